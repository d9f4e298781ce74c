package tape

import (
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
	// unary or binary comes from package expr.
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
	expr.OpAdd:   {binaryVector: (*simd.Program).Add, bound: sumError},
	expr.OpSub:   {binaryVector: (*simd.Program).Sub, bound: sumError},
	expr.OpMul:   {binaryVector: (*simd.Program).Mul, bound: productError},
	expr.OpDiv:   {binaryVector: (*simd.Program).Div, bound: quotientError},
	expr.OpPow:   {binaryVector: (*simd.Program).Pow, bound: powerError},
	expr.OpMin:   {binaryVector: (*simd.Program).Min, bound: extremeError},
	expr.OpMax:   {binaryVector: (*simd.Program).Max, bound: extremeError},
	expr.OpNeg:   {unaryVector: (*simd.Program).Neg, bound: sameError},
	expr.OpAbs:   {unaryVector: (*simd.Program).Abs, bound: sameError},
	expr.OpSqrt:  {unaryVector: (*simd.Program).Sqrt, bound: sqrtError},
	expr.OpExp:   {unaryVector: (*simd.Program).Exp, bound: expError},
	expr.OpLog:   {unaryVector: (*simd.Program).Log, bound: logError},
	expr.OpSin:   {bound: sinError},
	expr.OpCos:   {bound: cosError},
	expr.OpTan:   {bound: tanError},
	expr.OpAtan:  {bound: sigmoidError},
	expr.OpTanh:  {bound: sigmoidError},
	expr.OpFloor: {unaryVector: (*simd.Program).Floor, bound: floorError},

	expr.OpSinh: {formula: func(a, _ expr.Expr) expr.Expr {
		return expr.Apply(expr.OpTanh, a).Mul(expr.Apply(expr.OpCosh, a))
	}},
}

func init() {
	for op := range operations {
		operations[op].unary, operations[op].binary = expr.Op(op).Floats()
	}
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
