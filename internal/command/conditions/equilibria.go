package conditions

import (
	"cmp"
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
	solved, _ := sys.Solve(w.ctx, model.Matrix(sys.Steps[:1]).Sub(model.Matrix{sys.States})[0])
	var found [][]expr.Expr
	for _, point := range slices.Insert(solved, 0, sys.Origin()) {
		point = w.tidyAll(w.plainPowers(point))
		isBad := func(x expr.Expr) bool { return size(x) > 2*readableSize || model.IsUndefined(x) }
		isIt := func(other []expr.Expr) bool { return model.SamePoint(w.ctx, other, point) }
		isNew := !slices.ContainsFunc(point, isBad) && !sys.Excludes(point) && !slices.ContainsFunc(found, isIt)
		for t := 0; t < sys.Period() && isNew; t++ {
			isNew = isIt(w.plainPowers(sys.Step(t, point)))
		}
		if isNew && len(found) < maxEquilibria {
			found = append(found, point)
		}
	}
	return found
}

// plainPowers simplifies what putting a point into x^θ leaves: 0^θ, 1^θ and
// (v^(1/θ))^(θ + k). Each rule holds where both sides are defined, unless θ = 0.
func (w *writer) plainPowers(list []expr.Expr) []expr.Expr {
	list = w.takenPieces(list)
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

// takenPieces makes each choice between pieces that the parameters' ranges settle.
func (w *writer) takenPieces(list []expr.Expr) []expr.Expr {
	for _, e := range expr.Nodes(list...) {
		margin, above, below, ok := e.Choice()
		if !ok || e.Op() != expr.OpIf {
			continue
		}
		signs := ratfunc.AnySign
		w.try(func(r *ratfunc.Ring) {
			f, box := r.From(margin), ratfunc.Box{}
			for v, symbol := range r.Symbols() {
				box[v] = cmp.Or(w.ranges[symbol.Expr], ratfunc.Line)
			}
			signs = r.Signs(f, &box)
		})
		if signs == ratfunc.Negative {
			above = below
		} else if !signs.Within(ratfunc.NonNegative) {
			continue
		}
		return w.takenPieces(expr.Substitute(map[expr.Expr]expr.Expr{e: above}, list...))
	}
	return list
}
