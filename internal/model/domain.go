package model

import (
	"slices"

	"github.com/verdict/verdict/expr"
)

// DefinedWith returns a matrix of the same value that is undefined wherever one
// of the terms is. A derivative can be defined where its function is not, as
// that of log(x) is below 0.
func (m Matrix) DefinedWith(terms ...expr.Expr) Matrix {
	covered := map[hazard]bool{}
	for _, e := range expr.Nodes(m.Entries()...) {
		covered[hazardOf(e)] = true
	}
	guarded := append(Matrix{slices.Clone(m[0])}, m[1:]...)
	for _, e := range expr.Nodes(terms...) {
		if h := hazardOf(e); h != (hazard{}) && !covered[h] {
			covered[h], guarded[0][0] = true, guarded[0][0].Add(expr.Int(0).Mul(e))
		}
	}
	return guarded
}

// A hazard is an operation with the operand that can make it undefined. The zero hazard is none.
type hazard struct {
	op      expr.Op
	operand expr.Expr
}

func hazardOf(e expr.Expr) hazard {
	a, b := e.Operands()
	switch op := e.Op(); {
	case e.Total():
	case op == expr.OpDiv:
		if x, constant := b.Float(); !constant || x == 0 {
			return hazard{op, b}
		}
	case op == expr.OpPow:
		if n, whole := b.Int(); !whole || n < 0 {
			return hazard{op, a}
		}
	case op == expr.OpLog, op == expr.OpSqrt, op == expr.OpTan:
		return hazard{op, a}
	}
	return hazard{}
}
