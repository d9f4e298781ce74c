package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// count finds the size of a set of solutions from a rule that accounts for all orbits.
func (s *study) count(set claim.Set) (n int, a argument) {
	if set.Filter != model.Positive {
		if a := s.inOrthant(); !a.holds() {
			return 0, a
		}
	}
	origin := 0
	if set.Filter == model.All && set.Period == 1 &&
		!slices.ContainsFunc(s.Space, func(r model.Range) bool { return r.LoOpen }) {
		origin = 1
	}
	n = origin
	converges := func() argument {
		e, a := s.monotone()
		if e.core == 0 {
			n = 0 // an inflow moves the origin
		}
		return chain(a.restated, func() argument { return s.noneBut(e, set) }, func() argument {
			member, a := s.includes(set, e)
			if member {
				n++
			}
			return a
		})
	}
	if s.fixesOrigin().holds() && !s.params.Quick(negativeDeterminant(s.params, product(s.linearised()))) {
		a = either(s.extinction, converges)
	} else {
		a = converges()
	}
	if !a.holds() && set.Period == 1 && s.Period() == 1 {
		var byIndex argument
		n, byIndex = s.countByIndex(set, origin)
		a = either(a.restated, byIndex.restated)
	}
	a.firm = false // the last method waits for the costly rules
	if !a.holds() && s.thorough {
		var byLimits argument
		n, byLimits = s.countByLimits(set)
		a = either(a.restated, byLimits.restated)
	}
	return n, chain(a.restated, says("So the number of solutions for %s is %d.", set.Text, n))
}

// countByLimits uses that each member of a set is the limit of its own orbit.
func (s *study) countByLimits(set claim.Set) (n int, a argument) {
	from := everywhere
	if set.Filter == model.Positive || set.Filter == model.Nonzero && s.keepsOrigin() {
		from = s.passes(set.Filter, s.States)
	}
	o := s.orbitsFrom(from)
	// Unless the origin is shown to be at its threshold or below, no state is expected to vanish.
	if set.Filter == model.Positive &&
		(!s.fixesOrigin().holds() || !s.params.Quick(nonNegative(characteristic(s.params, product(s.linearised()))))) {
		o.target = &claim.Target{Points: [][]expr.Expr{s.States}}
	}
	a = o.until(persistence, func() argument {
		return chain(o.converge, func() argument {
			if o.limitPeriod()%set.Period != 0 {
				n = 0
				return step("Every cycle is the limit of its own orbit, so none has period %d.", set.Period)
			}
			if set.Filter != model.All && o.known() == o.all && slices.Equal(o.upper, o.Origin()) {
				n = 0
				return step("Every solution is the limit of its own orbit, so there is none but the origin.")
			}
			only := o.onlyMember(set)
			if only.holds() {
				n = 1
			}
			return only
		})
	})
	return n, a
}

// noneBut checks that E is the only nonzero solution that a set can hold.
func (s *study) noneBut(e attractor, set claim.Set) argument {
	face := e.filled[0]
	fixed := s.Period()%set.Period == 0 // then its members are fixed points of f
	if e.core == 0 || set.Filter == model.Positive || face.within(e.seeds) || e.core == face && fixed {
		return argument{}
	}
	return gap("monotone rule: other solutions may lie on the boundary of the state space")
}

// includes decides whether E is in a set.
func (s *study) includes(set claim.Set, e attractor) (bool, argument) {
	if s.Period()%set.Period != 0 {
		return false, argument{}
	}
	if set.Filter == model.Positive {
		if slices.ContainsFunc(s.face(), s.lacks) {
			return false, argument{}
		}
		if slices.ContainsFunc(e.filled, s.lacks) {
			return false, gap("monotone rule: some state may be zero during the period")
		}
	}
	if s.Period() == 1 {
		return true, argument{}
	}
	for shift := 1; shift < s.Period(); shift++ {
		if s.Period()%shift == 0 && !s.differs(e, shift) {
			return false, gap("monotone rule: the orbit of E may have period %d", shift)
		}
	}
	return set.Period == s.Period(), step("The steps differ at E, so its orbit has least period %d.", s.Period())
}

func (s *study) lacks(states set) bool { return states != s.all }

// differs reports whether E's orbit cannot repeat after the given shift, because
// two steps that far apart send its state to different places.
func (s *study) differs(e attractor, shift int) bool {
	for t, updates := range s.Steps {
		inside := s.positiveOn(e.filled[t])
		for i, f := range updates {
			if g := s.Steps[(t+shift)%s.Period()][i]; f != g && inside.Quick(&claim.Not{Cond: equal(f, g)}) {
				return true
			}
		}
	}
	return false
}

// isOrigin reports whether a target is given as the origin.
func (s *study) isOrigin(target *claim.Target) bool {
	return target.Solution == nil && target.Points != nil &&
		s.params.Quick(each(slices.Concat(target.Points...), func(e expr.Expr) claim.Cond { return equal(e, zero) }))
}

// isAttractor shows that the monotone rule applies, and that a target is its E.
func (s *study) isAttractor(target *claim.Target) (attractor, argument) {
	e, a := s.monotone()
	return e, chain(a.restated, func() argument {
		switch {
		case target.Solution != nil && target.Solution.System == s.stated:
			return s.isMember(e, target.Solution)
		case target.Orbit != nil && target.Orbit.System == s.stated:
			return require(s.params, s.inBasin(e, target.Orbit.Start),
				"monotone rule: the target's start is outside that basin")
		case target.Solution == nil && target.Orbit == nil:
			return s.isPeriodic(e, target.Points)
		}
		return gap("monotone rule: the target belongs to another scenario")
	})
}

// isMember shows that a solution, which ranges over a set or is its only
// member, is E.
func (s *study) isMember(e attractor, solution *claim.Solution) argument {
	if solution.Filter != model.Positive {
		if a := s.inOrthant(); !a.holds() {
			return a
		}
	}
	if solution.Filter == model.All && solution.Period == 1 && e.core != 0 {
		return gap("monotone rule: the origin is an equilibrium too")
	}
	if a := s.noneBut(e, solution.Set); !a.holds() || solution.Each {
		return a
	}
	member, a := s.includes(solution.Set, e)
	if a.holds() && !member {
		return gap("monotone rule: %s is empty", solution.Text)
	}
	return a
}

// isPeriodic shows that given points are a periodic orbit in E's basin.
func (s *study) isPeriodic(e attractor, points [][]expr.Expr) argument {
	follows := s.isPeriodicOrbit(points)
	return chain(
		requires(s.params, follows, "the target is not a solution"),
		requires(s.params, s.inBasin(e, points[0]), "the target is outside that basin"),
		says("The target is a solution in that basin, so it is E.")).under("monotone rule")
}

// inDomain says that x is in D.
func (s *study) inDomain(x []expr.Expr) claim.Cond {
	inside := &claim.And{}
	for i, r := range s.Space {
		inside.Parts = append(inside.Parts, algebra.Within(x[i], model.Range{Lo: zero, Hi: r.Hi}))
	}
	return inside
}

func (s *study) inBasin(e attractor, x []expr.Expr) claim.Cond {
	started := each(e.core.of(x), positive)
	if e.seeds != 0 {
		started = positive(sum(e.seeds.of(x)))
	}
	return &claim.And{Parts: []claim.Cond{s.inDomain(x), started}}
}

// attractsByOrder shows that the target is the monotone rule's E, whose basin holds the starts.
func (s *study) attractsByOrder(c *claim.Attracts) argument {
	e, a := s.isAttractor(c.Target)
	if !a.holds() {
		return a
	}
	denial := "E attracts " + s.basin(e) + ", which leaves out the start"
	return chain(a.restated, func() argument {
		return require(s.startsWhere(c.From), s.inBasin(e, s.States), denial).under("monotone rule")
	})
}

// attractsDirectly tries the rules that find the target themselves.
func (s *study) attractsDirectly(c *claim.Attracts) argument {
	if !s.isOrigin(c.Target) {
		return s.attractsByOrder(c)
	}
	covered := require(s.startsWhere(c.From), s.inDomain(s.States), "it does not cover the negative start")
	return chain(covered.under("extinction rule").restated,
		s.extinction).withGaps(func(m *proof.Miss) { m.Met += 2 * stagePriority })
}

func (s *study) stable(target *claim.Target) argument {
	if s.isOrigin(target) {
		return chain(s.fixesOrigin, s.definedOnBoundary, s.stableOrigin)
	}
	e, a := s.isAttractor(target)
	if a.holds() && slices.ContainsFunc(e.filled, s.lacks) {
		return chain(s.definedOnBoundary, a.restated)
	}
	return a
}

// definedOnBoundary checks that a claim can speak of the Jacobian at a point with a zero state.
func (s *study) definedOnBoundary() argument {
	if s.mended {
		return gap("the formula for the Jacobian is undefined where a state is 0")
	}
	return argument{}
}

func (s *study) unstable(target *claim.Target) argument {
	if !s.isOrigin(target) {
		return gap("the global rules show instability only of the origin")
	}
	return chain(s.fixesOrigin, s.definedOnBoundary, func() argument {
		return expands(s.params, "Df(0)", product(s.linearised()))
	})
}
