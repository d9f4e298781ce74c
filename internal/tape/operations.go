package tape

import (
	"math"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/scalar"
	"github.com/verdict/verdict/internal/vector"
)

// binaries holds each operation with two operands, on floats and on vectors.
var binaries = [...]struct {
	float  func(a, b float64) float64
	vector func(p *vector.Program, a, b vector.Value) vector.Value
}{
	expr.OpAdd: {scalar.Add, (*vector.Program).Add},
	expr.OpSub: {scalar.Sub, (*vector.Program).Sub},
	expr.OpMul: {scalar.Mul, (*vector.Program).Mul},
	expr.OpDiv: {scalar.Div, (*vector.Program).Div},
	expr.OpPow: {scalar.Pow, (*vector.Program).Pow},
	expr.OpMin: {scalar.Min, (*vector.Program).Min},
	expr.OpMax: {scalar.Max, (*vector.Program).Max},
}

// unaries holds each operation with one operand. Machine code calls the float
// form of one that has no vector form.
var unaries = [...]struct {
	float  func(float64) float64
	vector func(*vector.Program, vector.Value) vector.Value
}{
	expr.OpNeg:  {func(x float64) float64 { return -x }, (*vector.Program).Neg},
	expr.OpAbs:  {math.Abs, (*vector.Program).Abs},
	expr.OpSqrt: {math.Sqrt, (*vector.Program).Sqrt},
	expr.OpExp:  {scalar.Exp, (*vector.Program).Exp},
	expr.OpLog:  {scalar.Log, (*vector.Program).Log},
	expr.OpSin:  {float: scalar.Sin},
	expr.OpCos:  {float: scalar.Cos},
	expr.OpTan:  {float: scalar.Tan},
	expr.OpAtan: {float: scalar.Atan},
	expr.OpTanh: {float: scalar.Tanh},
}

// Exp returns e^x as tapes compute it, the same on every machine.
func Exp(x float64) float64 { return scalar.Exp(x) }

// Log returns the natural logarithm as tapes compute it, the same on every machine.
func Log(x float64) float64 { return scalar.Log(x) }

// float computes any instruction on one lane.
func (c instruction) float(a, b float64) float64 {
	switch {
	case c.op == opPowInt:
		return scalar.PowInt(a, int(c.exponent))
	case c.op.Arity() == 2:
		return binaries[c.op].float(a, b)
	}
	return unaries[c.op].float(a)
}
