package tape

import (
	"math"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/arith/simd"
)

// An operation holds the code that computes an operator in floats. In other
// arithmetics, the operators with code here are the methods of [Number].
//
// An operator that has a definition in package expr needs no row. It may have
// one that holds only a formula.
type operation struct {
	unary  func(float64) float64
	binary func(a, b float64) float64
	// Machine code calls the float form of an operation that has no vector form.
	unaryVector  func(*simd.Program, simd.Value) simd.Value
	binaryVector func(p *simd.Program, a, b simd.Value) simd.Value
	// bound gives the error of the result e from those of its operands.
	bound func(e expr.Expr, a, b estimate) estimate
	// formula stands in for a definition that would lose digits.
	formula func(a, b expr.Expr) expr.Expr
}

var operations = [...]operation{
	expr.OpAdd:   {binary: floatmath.Add, binaryVector: (*simd.Program).Add, bound: sumError},
	expr.OpSub:   {binary: floatmath.Sub, binaryVector: (*simd.Program).Sub, bound: sumError},
	expr.OpMul:   {binary: floatmath.Mul, binaryVector: (*simd.Program).Mul, bound: productError},
	expr.OpDiv:   {binary: floatmath.Div, binaryVector: (*simd.Program).Div, bound: quotientError},
	expr.OpPow:   {binary: floatmath.Pow, binaryVector: (*simd.Program).Pow, bound: powerError},
	expr.OpMin:   {binary: floatmath.Min, binaryVector: (*simd.Program).Min, bound: extremeError},
	expr.OpMax:   {binary: floatmath.Max, binaryVector: (*simd.Program).Max, bound: extremeError},
	expr.OpNeg:   {unary: func(x float64) float64 { return -x }, unaryVector: (*simd.Program).Neg, bound: sameError},
	expr.OpAbs:   {unary: math.Abs, unaryVector: (*simd.Program).Abs, bound: sameError},
	expr.OpSqrt:  {unary: math.Sqrt, unaryVector: (*simd.Program).Sqrt, bound: sqrtError},
	expr.OpExp:   {unary: floatmath.Exp, unaryVector: (*simd.Program).Exp, bound: expError},
	expr.OpLog:   {unary: floatmath.Log, unaryVector: (*simd.Program).Log, bound: logError},
	expr.OpSin:   {unary: floatmath.Sin, bound: sinError},
	expr.OpCos:   {unary: floatmath.Cos, bound: cosError},
	expr.OpTan:   {unary: floatmath.Tan, bound: tanError},
	expr.OpAtan:  {unary: floatmath.Atan, bound: sigmoidError},
	expr.OpTanh:  {unary: floatmath.Tanh, bound: sigmoidError},
	expr.OpFloor: {unary: math.Floor, unaryVector: (*simd.Program).Floor, bound: floorError},

	expr.OpSinh: {formula: func(a, _ expr.Expr) expr.Expr {
		return expr.Apply(expr.OpTanh, a).Mul(expr.Apply(expr.OpCosh, a))
	}},
}

// formulaOf returns the expression that is computed in place of e, if e's
// operator has no code of its own.
func formulaOf(e expr.Expr) (expr.Expr, bool) {
	if op := e.Op(); int(op) < len(operations) && operations[op].formula != nil {
		return operations[op].formula(e.Operands()), true
	}
	return e.Definition()
}

// Expand returns e as tapes compute it, in the operators that have code of their own.
func Expand(e expr.Expr) expr.Expr {
	for _, node := range expr.Nodes(e) {
		if formula, ok := formulaOf(node); ok {
			return Expand(e.Substitute(map[expr.Expr]expr.Expr{node: formula}))
		}
	}
	return e
}

// Exp returns e^x as tapes compute it, the same on every machine.
func Exp(x float64) float64 { return floatmath.Exp(x) }

// Log returns the natural logarithm as tapes compute it, the same on every machine.
func Log(x float64) float64 { return floatmath.Log(x) }

// float computes any instruction but a choice on one lane.
func (c instruction) float(a, b float64) float64 {
	switch {
	case c.op == opPowInt:
		return floatmath.PowInt(a, int(c.third))
	case c.op.Arity() == 2:
		return operations[c.op].binary(a, b)
	}
	return operations[c.op].unary(a)
}
