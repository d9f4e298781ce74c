package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
)

// unbounded shows that orbits do not all end up in one bounded set: there are
// weights v ≥ 0, positive for some unbounded state, with v·f(x) ≥ v·x on D.
//
// The weighted total then never falls, and it can start as large as one likes.
func (s *study) unbounded() argument {
	return chain(s.isBox, s.kept, func() argument {
		b := s.orbitsInD().newLinearBound()
		steps := b.steps
		if slices.ContainsFunc(b.rows, func(a argument) bool { return !a.holds() }) {
			steps = s.linearised()
		}
		for _, v := range candidateWeights(product(steps)) {
			if s.neverFalls(v, steps) {
				return step("With v = %v, v·f(x) ≥ v·x for all x ≥ 0. So v·x never falls, however large it starts, "+
					"and no bounded set attracts every orbit.", tidyMatrix(s.params, model.Matrix{v})[0])
			}
		}
		return gap("found no weighted total of the states that never falls")
	}).under("escape rule")
}

// maxAdjugate is the most states for which all cofactors are worth writing out.
const maxAdjugate = 8

// candidateWeights returns the rows of the adjugate of I − l, for which
// vl − v is −det(I − l) in one place and zero elsewhere; then each state alone,
// and the plain total.
func candidateWeights(l model.Matrix) [][]expr.Expr {
	n := len(l)
	identity := model.Identity(n)
	var adjugate model.Matrix
	if rest := identity.Sub(l); n <= maxAdjugate {
		adjugate = model.NewMatrix(n, n, func(i, j int) expr.Expr {
			m := slices.Clone(rest)
			m[j] = identity[i]
			return m.Det()
		})
	}
	return slices.Concat(adjugate, identity, model.Matrix{slices.Repeat([]expr.Expr{one}, n)})
}

// neverFalls checks the weights v. Within the period they are carried backwards
// by the steps' matrices.
func (s *study) neverFalls(v []expr.Expr, steps []model.Matrix) bool {
	unbounded := s.all.where(func(i int) bool { return !s.Space[i].BoundedAbove() })
	if !s.params.Quick(each(v, nonNegative)) || !s.params.Quick(positive(sum(unbounded.of(v)))) {
		return false
	}
	after := v
	for t := s.Period() - 1; t >= 0; t-- {
		before := v
		if t > 0 {
			before = model.Matrix{after}.Mul(steps[t])[0]
		}
		if !s.inD.Quick(atMost(dot(before, s.States), dot(after, s.Steps[t]))) {
			return false
		}
		after = before
	}
	return true
}
