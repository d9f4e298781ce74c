package rules

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/algebra"
	"github.com/verdict/verdict/internal/claim"
	"github.com/verdict/verdict/internal/model"
)

// proveUnique applies the index rule to an unforced C¹ map. Let orbits in D be
// bounded, and let the origin repel or be no fixed point. If every other fixed
// point lies inside D and has det(I − Df) > 0, then there is exactly one.
//
// The fixed-point indices in D add up to 1, as for any map of a convex set with
// a compact attractor. A repelling origin has index 0, because v·f(x) > v·x near
// it, and an inner point has the sign of det(I − Df).
func (s *study) proveUnique() argument {
	if s.Period() > 1 || s.assumedBounded {
		return gap("index rule: it takes no forcing, and needs the bound rule")
	}
	inside := &claim.And{}
	for i, x := range s.States {
		if inside.Parts = append(inside.Parts, positive(x)); s.Space[i].BoundedAbove() {
			inside.Parts = append(inside.Parts, less(x, s.Space[i].Hi))
		}
	}
	fixed := algebra.Same(s.Steps[0], s.States)
	return chain(s.smooth, s.bound,
		func() argument {
			if s.hasInflow() {
				return step("f is C¹, and the origin is no fixed point.")
			}
			return chain(s.fixesOrigin, func() argument { return s.repels(s.all) })
		},
		func() argument {
			return require(s.inD.With(nil, fixed, positive(sum(s.States))), inside, "a nonzero fixed point lies on the boundary")
		},
		func() argument {
			return require(s.positiveOn(s.all).With(nil, fixed), positive(characteristic(s.jacobians()[0])), "det(I − Df) ≤ 0 at a fixed point")
		},
		says("Every nonzero fixed point lies inside the state space, and its equations make det(I − Df) positive there."),
		says("By the index rule, there is exactly one such point: each has index 1, and so has the whole.")).under("index rule")
}

func (s *study) hasInflow() bool {
	return s.params.Quick(positive(sum(s.Step(0, s.Origin()))))
}

// characteristic returns det(I − m).
func characteristic(m model.Matrix) expr.Expr { return model.Identity(len(m)).Sub(m).Det() }
