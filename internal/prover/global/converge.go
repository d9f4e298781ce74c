package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// A Locator returns the region in which a target's components are known, as
// formulas or by their equations, or nil if the target may not exist.
type Locator func() *algebra.Prover

// Converges attempts convergence to an equilibrium of an unforced system, by
// the rules that do not find the equilibrium themselves.
func (r *Rules) Converges(c *claim.Attracts, locate Locator) claim.Attempt {
	sys := c.Target.System
	if sys.Period() > 1 || len(c.Target.Points) != 1 || !r.admits(sys) {
		return claim.Attempt{}
	}
	s := r.study(sys)
	var ways []lemma
	if s.isLinear() {
		ways = append(ways, func() argument { return s.linearlyAttracts(c, locate) })
	}
	if sys.Dim() == 1 {
		ways = append(ways, func() argument { return s.scalar(c, locate) })
	}
	return either(append(ways, func() argument { return s.squeezeAboveFloor(c, locate) })...).attempt()
}

// located argues on the region in which the target is known to be a fixed point.
func (s *study) located(target *claim.Target, locate Locator, argue func(*algebra.Prover) argument) argument {
	p := locate()
	if p == nil {
		return gap("the target is not shown to exist")
	}
	if target.Solution == nil || target.Solution.System != s.stated {
		if a := require(p, algebra.Same(s.Step(0, target.Points[0]), target.Points[0]), "the target is no equilibrium"); !a.holds() {
			return a
		}
	}
	return argue(p)
}

// startsWhere returns the region times the starts in the state space that meet a condition.
func (s *study) startsWhere(from claim.Cond) *algebra.Prover {
	return s.over(s.Space).With(nil, algebra.Unless(&claim.Not{Cond: from}))
}

func (s *study) isLinear() bool {
	return s.Period() == 1 && !slices.ContainsFunc(s.Jacobian(0).Entries(), s.varies)
}

// affine returns Ax + c, where A is the Jacobian and c = f(0).
func (s *study) affine(x []expr.Expr) []expr.Expr {
	image := s.Step(0, s.Origin())
	for i, row := range s.Jacobian(0) {
		image[i] = dot(row, x).Add(image[i])
	}
	return image
}

// linear shows that f(x) = Ax + c with A stable. That holds for states of any sign.
func (s *study) linear() argument {
	a := s.Jacobian(0)
	return chain(
		func() argument { return s.keeps(s.Space) },
		func() argument {
			return require(s.over(s.Space), algebra.Same(s.Steps[0], s.affine(s.States)), "the map is not linear")
		},
		func() argument { return require(s.params, &claim.Spectrum{Is: claim.Stable, Matrix: a}, "ρ(A) ≥ 1") },
		says("f(x) = Ax + c with %s, and ρ(A) < 1 by Jury's test. So every orbit tends to (I − A)⁻¹c.", spell(s.params, "A", a)),
	).under("linear map")
}

func (s *study) linearlyAttracts(c *claim.Attracts, locate Locator) argument {
	return chain(s.linear, func() argument {
		return s.located(c.Target, locate, func(p *algebra.Prover) argument {
			e := c.Target.Points[0]
			return require(p, algebra.Same(s.affine(e), e), "the target is not that point")
		}).under("linear map")
	}, says("The target is a fixed point, so it is that one."))
}

// leavesOrigin shows that the origin does not attract the starts, since they
// include all positive ones and those persist.
func (s *study) leavesOrigin(c *claim.Attracts) argument {
	if !s.isOrigin(c.Target) {
		return gap("the global rules show a failure to attract only of the origin")
	}
	return chain(
		func() argument { _, a := s.permanence(); return a },
		func() argument { return require(s.positiveOn(s.all), c.From, "the starts leave out a positive one") },
		says("So no positive orbit tends to the origin."))
}
