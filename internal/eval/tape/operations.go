package tape

import (
	"math"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/arith/simd"
)

// binaries holds each operation with two operands, on floats and on vectors.
var binaries = [...]struct {
	float  func(a, b float64) float64
	vector func(p *simd.Program, a, b simd.Value) simd.Value
}{
	expr.OpAdd: {floatmath.Add, (*simd.Program).Add},
	expr.OpSub: {floatmath.Sub, (*simd.Program).Sub},
	expr.OpMul: {floatmath.Mul, (*simd.Program).Mul},
	expr.OpDiv: {floatmath.Div, (*simd.Program).Div},
	expr.OpPow: {floatmath.Pow, (*simd.Program).Pow},
	expr.OpMin: {floatmath.Min, (*simd.Program).Min},
	expr.OpMax: {floatmath.Max, (*simd.Program).Max},
}

// unaries holds each operation with one operand. Machine code calls the float
// form of one that has no vector form.
var unaries = [...]struct {
	float  func(float64) float64
	vector func(*simd.Program, simd.Value) simd.Value
}{
	expr.OpNeg:  {func(x float64) float64 { return -x }, (*simd.Program).Neg},
	expr.OpAbs:  {math.Abs, (*simd.Program).Abs},
	expr.OpSqrt: {math.Sqrt, (*simd.Program).Sqrt},
	expr.OpExp:  {floatmath.Exp, (*simd.Program).Exp},
	expr.OpLog:  {floatmath.Log, (*simd.Program).Log},
	expr.OpSin:  {float: floatmath.Sin},
	expr.OpCos:  {float: floatmath.Cos},
	expr.OpTan:  {float: floatmath.Tan},
	expr.OpAtan: {float: floatmath.Atan},
	expr.OpTanh: {float: floatmath.Tanh},
}

// Exp returns e^x as tapes compute it, the same on every machine.
func Exp(x float64) float64 { return floatmath.Exp(x) }

// Log returns the natural logarithm as tapes compute it, the same on every machine.
func Log(x float64) float64 { return floatmath.Log(x) }

// float computes any instruction on one lane.
func (c instruction) float(a, b float64) float64 {
	switch {
	case c.op == opPowInt:
		return floatmath.PowInt(a, int(c.exponent))
	case c.op.Arity() == 2:
		return binaries[c.op].float(a, b)
	}
	return unaries[c.op].float(a)
}
