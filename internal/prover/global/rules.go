package global

import (
	"slices"

	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// Rules proves global conditions on one parameter region. It remembers what it
// has shown of each system, and is for one goroutine.
type Rules struct {
	region  *algebra.Prover
	given   []claim.Cond
	studies map[*model.System]*study
	parts   map[part]*Rules
}

// New returns the rules for a region. Given are the claim's global assumptions.
func New(region *algebra.Prover, given []claim.Cond) *Rules {
	return &Rules{region, given, map[*model.System]*study{}, map[part]*Rules{}}
}

// Prove attempts a condition on all orbits of a system, the stability of one of
// its solutions, or the negation of either. An attempt with neither proof nor
// reasons means that no rule has such a conclusion.
func (r *Rules) Prove(c claim.Cond) claim.Attempt {
	sys, goal := goalOf(c)
	if goal == nil {
		return claim.Attempt{}
	}
	return r.attempt(sys, goal)
}

// Subject returns the system that Prove would argue about, or nil.
func Subject(c claim.Cond) *model.System {
	sys, _ := goalOf(c)
	return sys
}

// Count attempts to show that a set has n members on the whole region.
func (r *Rules) Count(set claim.Set) (n int, a claim.Attempt) {
	counts := map[int]bool{}
	a = r.attempt(set.System, func(s *study) argument {
		found, a := s.count(set)
		if a.holds() {
			n, counts[found] = found, true
		}
		return a
	})
	if len(counts) > 1 {
		return 0, gap("the size of %s changes on a face of the region", set.Text).attempt()
	}
	return n, a
}

// A goal argues for a conclusion on a study's region.
type goal func(*study) argument

func goalOf(c claim.Cond) (*model.System, goal) {
	switch c := c.(type) {
	case *claim.Attracts:
		return c.Target.System, func(s *study) argument { return s.attracts(c) }
	case *claim.Bounded:
		return c.System, (*study).bounded
	case *claim.Persistent:
		return c.System, func(s *study) argument { return s.persistent(c.Of) }
	case *claim.Absorbing:
		return c.System, func(s *study) argument { return s.absorbing(c.Set) }
	case *claim.Spectrum:
		if c.Of != nil && c.Is == claim.Stable {
			return c.Of.System, func(s *study) argument { return s.stable(c.Of) }
		}
		if c.Of != nil && c.Is == claim.Unstable && c.Of.Solution == nil {
			return c.Of.System, func(s *study) argument { return s.unstable(c.Of) }
		}
	case *claim.Not:
		return goalOfNot(c.Cond)
	}
	return nil, nil
}

func goalOfNot(c claim.Cond) (*model.System, goal) {
	switch c := c.(type) {
	case *claim.Not:
		return goalOf(c.Cond)
	case *claim.Attracts:
		return c.Target.System, func(s *study) argument { return s.leavesOrigin(c) }
	case *claim.Bounded:
		return c.System, (*study).unbounded
	case *claim.Persistent:
		return c.System, func(s *study) argument { return s.notPersistent(c.Of) }
	case *claim.Spectrum:
		opposite := map[*claim.Placement]*claim.Placement{claim.Stable: claim.Unstable, claim.Unstable: claim.Stable}
		return goalOf(&claim.Spectrum{Is: opposite[c.Is], Matrix: c.Matrix, Of: c.Of})
	}
	return nil, nil
}

func (r *Rules) attempt(sys *model.System, g goal) claim.Attempt {
	if sys.Dim() > maxStates {
		return gap("the global rules take at most %d states", maxStates).attempt()
	}
	if !r.admits(sys) {
		return claim.Attempt{}
	}
	a := g(r.study(sys))
	if !a.holds() && !a.firm {
		a = r.byFaces(sys, g, a)
	}
	return a.attempt()
}

// admits reports whether the system is small enough, and the region leaves its starts free.
func (r *Rules) admits(sys *model.System) bool {
	return sys.Dim() <= maxStates && !slices.ContainsFunc(sys.States, r.region.Knows)
}

func (r *Rules) study(sys *model.System) *study {
	if r.studies[sys] == nil {
		r.studies[sys] = newStudy(r.region, sys, slices.ContainsFunc(r.given, func(c claim.Cond) bool {
			bounded, ok := c.(*claim.Bounded)
			return ok && bounded.System == sys
		}))
	}
	return r.studies[sys]
}
