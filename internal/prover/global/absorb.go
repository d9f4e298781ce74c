package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// absorbing shows that every orbit tends to a set, which is given at each phase.
//
// It reads a corner u from the set's upper bounds on single states, and checks
// that the box 0 ≤ x ≤ u lies in the set. If f(x) − u ≤ L(x − u), with L ≥ 0 and
// ρ(L) < 1, then the excess over u is at most Lᵗ(x(0) − u), which tends to 0.
// States that the set does not bound are left out, so none may feed the others
// through L.
func (s *study) absorbing(sets []claim.Cond) argument {
	return chain(s.inOrthant, s.kept, func() argument {
		return either(
			func() argument { return s.shrinks(sets) },
			func() argument { return s.holdsOrigin(sets) },
			func() argument { return s.settles(&claim.And{Parts: sets}) })
	})
}

func (s *study) holdsOrigin(sets []claim.Cond) argument {
	origin := s.over(slices.Repeat([]model.Range{{Lo: zero, Hi: zero}}, s.Dim()))
	return chain(s.extinction,
		func() argument { return require(origin, &claim.And{Parts: sets}, "the set does not hold the origin") },
		says("The set holds the origin."))
}

func (s *study) shrinks(sets []claim.Cond) argument {
	corner, capped := s.Origin(), set(0)
	for _, c := range conjuncts(sets[0]) {
		if i, e, ok := s.endOf(c); ok && !e.lower {
			if corner[i], capped = e.at, capped|single(i); e.strict {
				corner[i] = inset.Mul(e.at)
			}
		}
	}
	if capped == 0 {
		return gap("bound rule: the set has no upper bound on a single state")
	}
	// A delayed copy of a state has that state's bound.
	for i, original := range s.Copies {
		if !capped.has(i) && capped.has(original) {
			corner[i], capped = corner[original], capped|single(i)
		}
	}
	steps, a := s.slopes()
	if !a.holds() {
		return a.under("bound rule")
	}
	var inBox []claim.Cond
	excess := s.Origin()
	for _, i := range capped.members() {
		inBox, excess[i] = append(inBox, atMost(s.States[i], corner[i])), s.States[i].Sub(corner[i])
	}
	blocks := make([]model.Matrix, len(steps))
	for t, l := range steps {
		blocks[t] = block(l, capped)
	}
	l := product(blocks)
	return chain(
		func() argument { return contracts(s.params, "L", l) },
		func() argument {
			return s.everyUpdate(func(t, i int, f expr.Expr) argument {
				if !capped.has(i) {
					return argument{}
				}
				denial := "f(x) − u > L(x − u), for the set's corner u, in " + s.next(i) + s.during(t)
				return require(s.inD, atMost(f.Sub(corner[i]), dot(steps[t][i], excess)), denial)
			})
		},
		func() argument {
			return require(s.inD.With(nil, inBox...), &claim.And{Parts: sets}, "the set does not hold the box below its corner")
		},
		func() argument { return s.judgedAtLimitPoints(sets, capped) },
		says("With %s for %s, f(x) − u ≤ L(x − u), where %s.", spell(s.params, "u", model.Matrix{capped.of(corner)}),
			s.names(capped), spell(s.params, "L", l)),
		says("So every orbit tends to the box 0 ≤ x ≤ u, which lies in the set.")).under("bound rule")
}

// judgedAtLimitPoints checks that nearness to a set decides its conditions in the
// limit. It does not if they read a state that may grow without bound: (x − 1)·y
// can stay large while x tends to 1.
func (s *study) judgedAtLimitPoints(sets []claim.Cond, finite set) argument {
	if read := s.statesIn(sum(claim.ReadBy(sets...))); !read.within(finite) {
		return s.bound().under("the set also reads " + s.names(read&^finite))
	}
	return argument{}
}

func conjuncts(c claim.Cond) []claim.Cond {
	and, ok := c.(*claim.And)
	if !ok {
		return []claim.Cond{c}
	}
	var all []claim.Cond
	for _, part := range and.Parts {
		all = append(all, conjuncts(part)...)
	}
	return all
}

// inset moves a strict bound inwards, so that the closed box fits in the set.
var inset = one.Sub(one.Div(expr.Int(1_000_000)))

// endOf recognises a comparison of state i with a constant.
func (s *study) endOf(c claim.Cond) (i int, e end, ok bool) {
	compare, ok := c.(*claim.Compare)
	if !ok || compare.Relation == claim.Equal {
		return 0, e, false
	}
	e = end{compare.Right, compare.Relation == claim.Greater || compare.Relation == claim.GreaterEq, compare.Relation.Strict()}
	if i = slices.Index(s.States, compare.Left); i < 0 {
		i, e.at, e.lower = slices.Index(s.States, compare.Right), compare.Left, !e.lower
	}
	return i, e, i >= 0 && !s.varies(e.at) && s.params.Quick(algebra.Defined(e.at))
}
