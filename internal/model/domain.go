package model

import (
	"slices"

	"github.com/verdict/verdict/expr"
)

// DefinedWith returns a matrix of the same value that is undefined wherever one
// of the terms is. A derivative can be defined where its function is not, as
// that of log(x) is below 0.
func (m Matrix) DefinedWith(terms ...expr.Expr) Matrix {
	covered := map[restriction]bool{}
	for _, e := range expr.Nodes(m.Entries()...) {
		covered[restrictionOf(e)] = true
	}
	guarded := append(Matrix{slices.Clone(m[0])}, m[1:]...)
	for _, e := range expr.Nodes(terms...) {
		if h := restrictionOf(e); h != (restriction{}) && !covered[h] {
			covered[h], guarded[0][0] = true, guarded[0][0].Add(expr.Int(0).Mul(e))
		}
	}
	return guarded
}

// A restriction is what one operation needs, to be defined. The zero restriction is none.
type restriction struct {
	of          expr.Expr
	requirement expr.Requirement
}

func restrictionOf(e expr.Expr) restriction {
	of, requirement := e.Domain()
	return restriction{of, requirement}
}
