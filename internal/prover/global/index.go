package global

import (
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// maxFaceStates is the most states for which each face of D is looked at.
const maxFaceStates = 6

// proveUnique applies the index rule to an unforced C¹ map with bounded orbits
// in D. Let det(I − Df) > 0 at each positive fixed point, and let none lie on an
// upper face. At each other fixed point, let the block of Df for the states that
// are 0 there have ρ > 1. Then there is exactly one positive fixed point.
//
// The fixed-point indices in D add up to 1, as for any map of a convex set with
// a compact attractor. Move f a little towards a positive constant. A fixed point
// near one on the boundary would have x ≥ (B − o(1))x > 0 for an irreducible block
// B with ρ(B) > 1, which cannot be. So only the positive ones count, each as 1.
func (s *study) proveUnique() argument {
	if s.Period() > 1 || s.assumesBounded() {
		return gap("index rule: it takes no forcing, and needs the bound rule")
	}
	below := &claim.And{}
	for i, x := range s.States {
		if s.Space[i].BoundedAbove() {
			below.Parts = append(below.Parts, less(x, s.Space[i].Hi))
		}
	}
	fixed := s.positiveOn(s.all).With(nil, s.isFixed())
	return chain(s.isBox, s.smooth, s.bound, s.boundaryRepels,
		requires(fixed, below, "a fixed point lies at the upper end of a range"),
		func() argument {
			return require(fixed, positive(characteristic(s.params, s.jacobians()[0])),
				"det(I − Df) ≤ 0 at a fixed point")
		},
		says("f is C¹, and at a positive fixed point the equations make det(I − Df) positive."),
		says("By the index rule, there is exactly one positive fixed point: each has index 1, and the indices add "+
			"up to 1.")).
		under("index rule")
}

func (s *study) assumesBounded() bool {
	return slices.ContainsFunc(s.given, func(c claim.Cond) bool {
		bounded, ok := c.(*claim.Bounded)
		return ok && bounded.System == s.stated
	})
}

func (s *study) isFixed() claim.Cond { return algebra.Same(s.Steps[0], s.States) }

// onlyOrigin shows that no other fixed point lies on the boundary of the orthant.
func (s *study) onlyOrigin() argument {
	return chain(func() argument {
		return require(s.inD.With(nil, s.isFixed(), positive(sum(s.States))), each(s.States, positive),
			"a nonzero fixed point lies on the boundary")
	}, says("Every nonzero fixed point is positive."))
}

// boundaryRepels shows that the absent states can invade each fixed point on the boundary.
func (s *study) boundaryRepels() argument {
	faces, a := []set{s.all}, s.onlyOrigin()
	if !a.holds() {
		if s.Dim() > maxFaceStates {
			return a
		}
		faces = slices.DeleteFunc(s.all.subsets(), func(absent set) bool { return absent == 0 })
		a = argument{}
	}
	lemmas := []lemma{a.restated}
	for _, absent := range faces {
		lemmas = append(lemmas, func() argument {
			there := s.only(s.all &^ absent)
			onFace := s.positiveOn(s.all&^absent).With(nil,
				algebra.Same(expr.Substitute(there, s.Steps[0]...), expr.Substitute(there, s.States...)))
			if onFace.Quick(&claim.Or{}) {
				return argument{}
			}
			where := "where " + strings.ReplaceAll(s.names(absent), ", ", " = ") + " = 0"
			a := expands(onFace, "Df["+s.names(absent)+"]", block(s.jacobians()[0].Substitute(there), absent))
			for i := range a.steps {
				a.steps[i].Goal = proof.Textf("At any fixed point %s, %v", where, a.steps[i].Goal)
			}
			return a.under("at a fixed point " + where)
		})
	}
	return chain(lemmas...)
}

// countByIndex finds the size of a set of equilibria, given whether the origin would count.
func (s *study) countByIndex(set claim.Set, origin int) (int, argument) {
	if set.Filter == model.Positive {
		return 1, s.unique()
	}
	if origin == 1 && s.params.Quick(positive(sum(s.Step(0, s.Origin())))) {
		origin = 0
	}
	return 1 + origin, chain(s.unique, func() argument { return s.onlyOrigin().under("index rule") }, func() argument {
		if origin == 0 {
			return argument{}
		}
		return s.fixesOrigin()
	})
}
