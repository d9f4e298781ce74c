package global

import (
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// Rules proves global conditions on one parameter region. It remembers what it
// has shown of each system, and is for one goroutine.
type Rules struct {
	*premises
	region *algebra.Prover
	// narrowing holds the cases that lead from the claim's region to this one.
	narrowing []part
	studies   map[*model.System]*study
	parts     map[part]*Rules
}

// premises are what a claim offers beside its region.
type premises struct {
	// given holds conditions on all orbits that are assumed, or already shown.
	given []claim.Cond
	hints claim.Hints
	// thorough says that the costly rules may be used.
	thorough bool
}

// New returns the rules for a region. Given are the global conditions that hold there.
func New(region *algebra.Prover, given []claim.Cond, hints claim.Hints) *Rules {
	return (&Rules{premises: &premises{given: given, hints: hints}}).on(region, nil)
}

// on returns rules with the same premises on another region.
func (r *Rules) on(region *algebra.Prover, narrowing []part) *Rules {
	return &Rules{r.premises, region, narrowing, map[*model.System]*study{}, map[part]*Rules{}}
}

// A Locator returns the region in which a target's components are known, as
// formulas or by their equations, or nil if the target may not exist.
type Locator func() *algebra.Prover

// Converges attempts convergence by the rules that must be told where the target is.
func (r *Rules) Converges(c *claim.Attracts, locate Locator) claim.Attempt {
	sys := c.Target.System
	if !r.admits(sys) {
		return claim.Attempt{}
	}
	locate = sync.OnceValue(locate)
	r.thorough = true
	converges := func(s *study) argument {
		return s.attracts(c, func() *algebra.Prover { return s.narrowed(locate()) })
	}
	rules, known := r, argument{}
	if solution := c.Target.Solution; solution != nil && solution.Each && solution.Period == 1 && sys.Period() == 1 &&
		locate() != nil {
		if signs := r.signsAt(solution, locate()); len(signs) > 0 {
			rules = r.on(r.region.With(nil, signs...), nil)
			known = chain(shows(locate(), allOf(signs...), ""),
				says("The target's equations and the assumptions give %v.", algebra.Statement(allOf(signs...))))
		}
	}
	a := chain(known.restated, func() argument { return rules.argue(sys, converges) })
	// What is assumed of one solution among several says something of the parameters
	// too, and a hint may read the solution.
	if solution := c.Target.Solution; !a.holds() && solution != nil && (solution.Each || len(r.hints.Lyapunov) > 0) &&
		locate() != nil {
		a = either(a.restated, func() argument { return converges(r.on(locate(), nil).study(sys)) })
	}
	return a.attempt()
}

// signsAt returns what is known of the parameters alone, where an equilibrium
// exists and meets the claim's assumptions: the signs of the factors in its formulas.
func (r *Rules) signsAt(solution *claim.Solution, located *algebra.Prover) (signs []claim.Cond) {
	sys := solution.System
	seen := map[expr.Expr]bool{}
	var visit func(e expr.Expr)
	visit = func(e expr.Expr) {
		switch a, b := e.Operands(); {
		case e.Op() == expr.OpMul || e.Op() == expr.OpDiv:
			visit(a)
			visit(b)
		case e.Op() == expr.OpNeg:
			visit(a)
		case !seen[e] && !r.region.Quick(&claim.Not{Cond: isZero(e)}):
			seen[e] = true
			options := []claim.Cond{positive(e), negative(e)}
			if k := slices.IndexFunc(options, located.Quick); k >= 0 {
				signs = append(signs, options[k])
			}
		}
	}
	for _, point := range r.region.Guess(differences(sys.Steps[0], sys.States), sys.States) {
		for _, e := range point {
			if !e.IsZero() {
				visit(r.region.Simplify(e))
			}
		}
	}
	return signs
}

// narrowed returns the part of a region that lies in the study's case.
func (s *study) narrowed(region *algebra.Prover) *algebra.Prover {
	for _, p := range s.narrowing {
		if region != nil {
			region = p.of(region)
		}
	}
	return region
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
		return c.Target.System, func(s *study) argument { return s.attractsDirectly(c) }
	case *claim.Bounded:
		return c.System, (*study).bounded
	case *claim.Persistent:
		return c.System, func(s *study) argument { return s.persistent(c) }
	case *claim.Tends:
		return c.System, func(s *study) argument { return s.tends(c) }
	case *claim.AttractsSet:
		return c.System, func(s *study) argument { return s.attractsSet(c) }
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
		return c.System, func(s *study) argument { return s.notPersistent(c) }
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
	// A rule may ask for a count, to learn where its target is.
	defer func(was bool) { r.thorough = was }(r.thorough)
	r.thorough = false
	a := r.argue(sys, g)
	if !a.holds() && !a.firm {
		r.thorough = true
		a = either(a.restated, func() argument { return g(r.study(sys)) })
	}
	return a.attempt()
}

// argue tries a goal on the whole region, and then face by face.
func (r *Rules) argue(sys *model.System, g goal) argument {
	a := g(r.study(sys))
	if !a.holds() && !a.firm {
		return r.byFaces(sys, g, a)
	}
	return a
}

// admits reports whether the system is small enough, and the region leaves its starts free.
func (r *Rules) admits(sys *model.System) bool {
	return sys.Dim() <= maxStates && !slices.ContainsFunc(sys.States, r.region.Knows)
}

func (r *Rules) study(sys *model.System) *study {
	if r.studies[sys] == nil {
		r.studies[sys] = newStudy(r.region, sys, r.premises)
		r.studies[sys].narrowing = r.narrowing
	}
	return r.studies[sys]
}
