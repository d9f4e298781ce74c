package conditions

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model"
)

// maxEquilibria is the most that are written out.
const maxEquilibria = 8

// equilibria returns the readable ones that elimination finds, for generic
// values of the parameters, the origin first. There may be others.
func (w *writer) equilibria(sys *model.System) [][]expr.Expr {
	equations := make([]expr.Expr, sys.Dim())
	for i, x := range sys.States {
		equations[i] = sys.Steps[0][i].Sub(x)
	}
	solved, _ := sys.Solve(w.ctx, equations)
	var found [][]expr.Expr
	for _, point := range slices.Insert(solved, 0, sys.Origin()) {
		point = w.tidyAll(w.plainPowers(point))
		tooLong := slices.ContainsFunc(point, func(x expr.Expr) bool { return size(x) > 2*readableSize })
		if tooLong || sys.Excludes(point) || !w.isFixed(sys, point) {
			continue
		}
		known := slices.ContainsFunc(found, func(other []expr.Expr) bool { return w.equal(other, point) })
		if !known && len(found) < maxEquilibria {
			found = append(found, point)
		}
	}
	return found
}

// isFixed reports whether every step surely keeps the point.
func (w *writer) isFixed(sys *model.System, point []expr.Expr) bool {
	for t := range sys.Period() {
		if !w.equal(w.plainPowers(sys.Step(t, point)), point) {
			return false
		}
	}
	return true
}

// equal reports whether two points are surely the same, and are not undefined throughout.
func (w *writer) equal(a, b []expr.Expr) bool {
	return slices.EqualFunc(a, b, func(x, y expr.Expr) (same bool) {
		w.try(func(r *ratfunc.Ring) { same = r.Sub(r.From(x), r.From(y)).IsZero() })
		return same && !model.IsUndefined(x)
	})
}

// plainPowers simplifies what putting a point into x^θ leaves: 0^θ, 1^θ and
// (v^(1/θ))^(θ + k). Each rule holds where both sides are defined, unless θ = 0.
func (w *writer) plainPowers(list []expr.Expr) []expr.Expr {
	with, one := map[expr.Expr]expr.Expr{}, expr.Int(1)
	for _, f := range expr.Nodes(list...) {
		base, exponent := f.Operands()
		if f.Op() != expr.OpPow || exponent.Op() == expr.OpConst {
			continue
		}
		base = w.tidy(base.Substitute(with))
		switch v, inner := base.Operands(); {
		case base == one, base.IsZero() && exponent.Op() == expr.OpVar:
			with[f] = base
		case base.Op() == expr.OpPow:
			if k := w.tidy(exponent.Sub(one.Div(inner))); k.Op() == expr.OpConst {
				with[f] = v.Mul(base.Pow(k))
			}
		}
	}
	return expr.Substitute(with, list...)
}
