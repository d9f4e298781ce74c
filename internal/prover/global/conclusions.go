package global

import (
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// This file draws the conclusions that claims ask for from the facts.

func (s *study) bounded() argument {
	o := s.orbitsFrom(everywhere)
	return o.until(boundedness, o.allBounded)
}

// persistent shows that a quantity ends up above one δ > 0.
func (s *study) persistent(c *claim.Persistent) argument {
	from := c.From
	if claim.Everywhere(from) {
		from = s.isNonzero()
	}
	// The permanence rule also knows of stages that are empty out of season.
	direct := func() argument {
		if !s.startsWhere(from).Quick(s.isNonzero()) {
			return gap("the starts include the origin")
		}
		return s.persistentByPermanence(c.Of)
	}
	return either(direct, func() argument {
		o := s.orbitsFrom(from)
		return o.until(persistence, func() argument {
			var lemmas []lemma
			for _, quantity := range slices.Compact(slices.Clone(c.Of)) {
				lemmas = append(lemmas, func() argument { return o.staysPositive(quantity) })
			}
			return chain(lemmas...)
		})
	})
}

func (o *orbits) staysPositive(quantity expr.Expr) argument {
	read := o.statesIn(quantity)
	for _, x := range (read & o.persistent).of(o.States) {
		if quantity == x {
			return step("So %v persists.", x)
		}
		if a := shown(o.region(), atMost(x, quantity), ""); a.holds() {
			return a.then(step("So %v persists, as it is at least %v.", quantity, x))
		}
	}
	if least, a := o.extreme(quantity, below); a.holds() && o.params.Quick(positive(least)) {
		return a.then(step("These bounds give liminf %v ≥ %v > 0.", quantity, least))
	}
	p := o.limitRegion()
	if !read.within(o.bounded) || !o.uniform(o.all) || o.repeats != 0 && o.bounded != o.all {
		return gap("%v is not shown to stay away from 0", quantity)
	}
	return chain(
		func() argument { return o.continuousOn(p, quantity, "the quantity") },
		shows(p, positive(quantity), "the quantity is not positive at a limit point"),
		says("So %v persists: it is continuous and positive on a compact set that holds every limit set.", quantity))
}

// tends shows that a quantity tends to a value.
func (s *study) tends(c *claim.Tends) argument {
	o := s.orbitsFrom(c.From)
	if !isFinite(c.Value) {
		return o.until(boundedness, func() argument { return o.diverges(c.Of, c.Value) })
	}
	return o.until(convergence, func() argument {
		return either(func() argument { return o.tendsByBounds(c.Of, c.Value) }, func() argument {
			return o.holdsAtLimitPoints(each(c.Of,
				func(quantity expr.Expr) claim.Cond { return equal(quantity, c.Value) }))
		}, func() argument {
			return chain(o.converge, func() (whole argument) {
				p, path := o.periodic(o.params), o.limitPath()
				for t := range model.LCM(o.limitPeriod(), len(c.Of)) {
					quantity := c.Of[t%len(c.Of)]
					whole = chain(whole.restated,
						func() argument { return o.continuousOn(o.limitRegion(), quantity, "the quantity") },
						requires(p, equal(quantity.Substitute(o.At(path[t%o.limitPeriod()])), c.Value),
							"the limit has another value"))
				}
				return whole
			}, says("By the equations of that limit, the quantity is %v there.", c.Value))
		})
	})
}

func (o *orbits) tendsByBounds(of []expr.Expr, value expr.Expr) argument {
	var lemmas []lemma
	for _, quantity := range of {
		for _, side := range []side{below, above} {
			lemmas = append(lemmas, func() argument {
				bound, a := o.extreme(quantity, side)
				if a = chain(a.restated, shows(o.params, side.holds(bound, value), "")); !a.holds() {
					return gap("the bounds on %v are not shown to meet at %v", quantity, value)
				}
				return a
			})
		}
	}
	return chain(append(lemmas, says("So %v tends to %v.", of[0], value))...)
}

// attracts shows that the orbits converge, and that their limit is the target.
func (s *study) attracts(c *claim.Attracts, locate Locator) argument {
	var ways []lemma
	if s.Dim() == 1 && len(c.Target.Points) == 1 && len(s.Where) == 0 {
		ways = append(ways, func() argument { return s.scalar(c, locate) })
	}
	return either(append(ways, func() argument {
		o := s.orbitsFrom(c.From)
		o.target = c.Target
		return o.until(convergence, func() argument {
			return either(
				func() argument { return chain(o.converge, func() argument { return o.identify(c.Target, locate) }) },
				func() argument { return o.singerAtTarget(c.Target, locate) })
		})
	})...)
}

// identify shows that the target is the limit of orbits that converge.
func (o *orbits) identify(target *claim.Target, locate Locator) argument {
	if target.Orbit != nil {
		if o.settled != o.all || target.Orbit.System != o.stated {
			return gap("the orbits are not shown to share the target's limit")
		}
		return chain(requires(o.params, o.isStart(target.Orbit.Start), "the target's start is not one of the starts"),
			says("The target is the limit of one of these orbits."))
	}
	solution := target.Solution
	if solution != nil && solution.System != o.stated {
		solution = nil
	}
	var ways []lemma
	if solution != nil && !solution.Each {
		ways = append(ways, func() argument { return o.onlyMember(solution.Set) })
	}
	return either(append(ways, func() argument {
		p := locate()
		if p == nil {
			return gap("the target is not shown to exist")
		}
		return either(
			func() argument { return o.isAmongThem(p, target.Points, solution != nil) },
			func() argument {
				if solution == nil || solution.Each {
					return o.byEquations(p, target.Points)
				}
				return either(func() argument { return o.limitIsIn(solution.Set) },
					func() argument { return o.byEquations(p, target.Points) })
			})
	})...)
}

func (o *orbits) isStart(x []expr.Expr) claim.Cond { return allOf(o.inSpace(x), o.at(o.from, x)) }

// isAmongThem shows that the given points are one of the orbits, all of which have the same limit.
func (o *orbits) isAmongThem(p *algebra.Prover, points [][]expr.Expr, solves bool) argument {
	if o.settled != o.all {
		return gap("the orbits are not shown to share one limit")
	}
	follows := everywhere
	if !solves {
		follows = o.isPeriodicOrbit(points)
	}
	return chain(shows(p, o.isStart(points[0]), "the target is not among the starts"),
		requires(p, follows, "the target is no equilibrium or cycle"),
		says("The target is itself one of these orbits, so it is their limit."))
}

// isPeriodicOrbit says that each of the points leads to the next, and the last to the first.
func (s *study) isPeriodicOrbit(points [][]expr.Expr) claim.Cond {
	follows := &claim.And{}
	for t := range s.Span(len(points)) {
		follows.Parts = append(follows.Parts, algebra.Same(s.Step(t, points[t%len(points)]), points[(t+1)%len(points)]))
	}
	return follows
}

// byEquations shows that the given points are the only possible limit.
func (o *orbits) byEquations(p *algebra.Prover, points [][]expr.Expr) argument {
	path, same := o.limitPath(), &claim.And{}
	for t := range model.LCM(o.limitPeriod(), len(points)) {
		same.Parts = append(same.Parts, algebra.Same(path[t%o.limitPeriod()], points[t%len(points)]))
	}
	return chain(requires(o.periodic(p), same, "an orbit may tend to another fixed point"),
		says("By its equations and the bounds above, the limit is the target."))
}

// limitIsIn shows that each limit is a member of one of some sets of solutions.
func (o *orbits) limitIsIn(sets ...claim.Set) argument {
	var names []string
	member := &claim.Or{}
	for _, set := range sets {
		names, member.Parts = append(names, set.Text), append(member.Parts, o.isIn(set, o.limitPath()))
	}
	name := strings.Join(names, " or ")
	byEquations := requires(o.periodic(o.params), member, "an orbit may tend to a point that is not among "+name)
	if len(sets) > 1 || sets[0].Period != o.Period() || o.limitPeriod() != o.Period() {
		return chain(byEquations, says("By its equations, the limit is a member of %s.", name))
	}
	// What holds on the whole limit region holds at every phase, and needs no equations.
	lemmas := []lemma{shows(o.limitRegion(), allOf(o.inSpace(o.States), o.passes(sets[0].Filter, o.States)),
		"the limit lies on the boundary")}
	for shift := 1; shift < o.Period(); shift++ {
		if o.Period()%shift == 0 {
			lemmas = append(lemmas, func() argument { return o.stepsDiffer(shift) })
		}
	}
	return chain(func() argument { return either(chain(lemmas...).restated, byEquations) },
		says("The limit lies in the state space, has the least period %d, and %s.", o.Period(),
			passing[sets[0].Filter]))
}

var passing = map[model.Filter]string{model.All: "is a solution", model.Nonzero: "is not 0",
	model.Positive: "is positive"}

// passes says that the states at some times pass a filter.
func (s *study) passes(filter model.Filter, states []expr.Expr) claim.Cond {
	switch filter {
	case model.All:
		return everywhere
	case model.Positive:
		return each(states, positive)
	case model.Nonzero:
		return &claim.Not{Cond: each(states, isZero)}
	}
	panic(fmt.Sprintf("global: unknown filter %d", filter))
}

// isIn says that a closed path, whose last point is its first, is a solution in a set.
func (s *study) isIn(set claim.Set, path [][]expr.Expr) claim.Cond {
	path = path[:len(path)-1]
	if len(path)%set.Period != 0 {
		return impossible
	}
	flat := slices.Concat(path...)
	member := &claim.And{Parts: []claim.Cond{s.passes(set.Filter, flat)}}
	for _, x := range path {
		member.Parts = append(member.Parts, s.inSpace(x))
	}
	for shift := 1; shift <= set.Period && shift < len(path); shift++ {
		repeats := algebra.Same(flat, slices.Concat(slices.Concat(path[shift:], path[:shift])...))
		if shift == set.Period {
			member.Parts = append(member.Parts, repeats)
		} else if set.Period%shift == 0 {
			member.Parts = append(member.Parts, &claim.Not{Cond: repeats})
		}
	}
	return member
}

// stepsDiffer shows that no limit repeats after the given shift, because two
// steps that far apart agree at no limit point.
func (o *orbits) stepsDiffer(shift int) argument {
	repeats := o.limitRegion()
	for t, updates := range o.Steps {
		differ := &claim.Not{Cond: algebra.Same(updates, o.Steps[o.phase(t+shift)])}
		if a := shown(repeats, differ, ""); a.holds() {
			return a
		}
	}
	return gap("the limit may have period %d", shift)
}

// onlyMember shows that the limit which the orbits share is in a set, and that
// the set has no other member, as each would be one of the orbits.
func (o *orbits) onlyMember(set claim.Set) argument {
	if o.settled != o.all {
		return gap("the orbits are not shown to share one limit")
	}
	// A member's first point is not the origin if the map fixes that.
	members := o.startsWhere(everywhere)
	if set.Filter == model.Positive || o.keepsOrigin() {
		members = members.With(nil, o.passes(set.Filter, o.States))
	}
	return chain(o.someStart,
		func() argument { return o.limitIsIn(set) },
		func() argument {
			if a := shown(members, o.from, ""); a.holds() {
				return a
			}
			return shown(members.With(nil, algebra.Same(o.Path(o.States, o.Span(set.Period))[o.Span(set.Period)],
				o.States)), o.from, "a member is not among the starts")
		},
		says("Any other such solution would be one of these orbits, so there is none."))
}

func (s *study) keepsOrigin() bool {
	return s.params.Quick(each(expr.Substitute(s.only(0), slices.Concat(s.Steps...)...), isZero))
}

// someStart checks that there is an orbit at all.
func (o *orbits) someStart() argument {
	for _, size := range []expr.Expr{one, one.Div(expr.Int(1000)), expr.Int(1000)} {
		if o.params.Quick(o.isStart(slices.Repeat([]expr.Expr{size}, o.Dim()))) {
			return argument{}
		}
	}
	return gap("found no start")
}

// attractsSet shows that each orbit tends to some solution in one of the sets.
func (s *study) attractsSet(c *claim.AttractsSet) argument {
	o := s.orbitsFrom(c.From)
	return o.until(convergence, func() argument {
		return chain(o.converge, o.eachConverges, func() argument { return o.limitIsIn(c.Sets...) })
	})
}

// eachConverges checks that a limit set of fixed points is a single one. It is
// connected, as the steps tend to 0, so it is enough that they are isolated.
func (o *orbits) eachConverges() argument {
	if o.settled == o.all || o.eachHasALimit {
		return argument{}
	}
	p := o.periodic(o.params)
	equations := differences(o.limitPath()[o.limitPeriod()], o.States)
	listed := &claim.Or{}
	for _, x := range o.params.Guess(equations, o.States) {
		listed.Parts = append(listed.Parts, algebra.Same(o.States, x))
	}
	return chain(requires(p, listed, "the fixed points are not isolated"),
		says("There are only finitely many fixed points, so each orbit tends to one of them."))
}

// leavesOrigin shows that the origin does not attract the starts, since they
// include all positive ones and those persist.
func (s *study) leavesOrigin(c *claim.Attracts) argument {
	if !s.isOrigin(c.Target) {
		return gap("the global rules show a failure to attract only of the origin")
	}
	return chain(
		func() argument { _, a := s.permanence(); return a },
		requires(s.positiveOn(s.all), c.From, "the starts leave out a positive one"),
		says("So no positive orbit tends to the origin."))
}
