package global

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// absorbing shows that a condition, given at each phase, holds in the limit.
func (s *study) absorbing(sets []claim.Cond) argument {
	o := s.orbitsFrom(everywhere)
	parts := make([][]claim.Cond, len(sets))
	for t, set := range sets {
		if parts[t] = conjuncts(set); len(parts[t]) != len(parts[0]) {
			return o.until(boundedness, func() argument { return o.holdsAtLimitPoints(allOf(sets...)) })
		}
	}
	var lemmas []lemma
	for k := range parts[0] {
		var phases []claim.Cond
		for t := range sets {
			phases = append(phases, parts[t][k])
		}
		lemmas = append(lemmas, func() argument {
			return o.until(boundedness, func() argument { return o.absorbs(phases) })
		})
	}
	return chain(lemmas...)
}

// absorbs shows one part of such a condition. Once shown, it is a fact for the next.
func (o *orbits) absorbs(phases []claim.Cond) argument {
	a := either(
		func() argument { return o.holdsByBounds(phases) },
		func() argument { return o.holdsAtLimitPoints(allOf(phases...)) },
		func() argument { return o.holdsAtWorst(phases) })
	if a.holds() && len(phases) == 1 {
		o.addInLimit(phases[0])
		o.proof = o.proof.then(a)
		clear(o.failures)
	}
	return a
}

// slackOf returns how far an inequality is from failing, and the condition that this must meet.
func slackOf(c claim.Cond) (slack expr.Expr, holds func(expr.Expr) claim.Cond, ok bool) {
	compare, ok := c.(*claim.Compare)
	if !ok || compare.Relation == claim.Equal {
		return slack, nil, false
	}
	if compare.Relation.Strict() {
		return compare.Gap(), positive, true
	}
	return compare.Gap(), nonNegative, true
}

// holdsByBounds shows an inequality from the bounds alone, whether or not its states are bounded.
func (o *orbits) holdsByBounds(phases []claim.Cond) (whole argument) {
	for _, c := range phases {
		slack, holds, ok := slackOf(c)
		if !ok {
			return gap("the set is not given by inequalities joined by `and`")
		}
		least, a := o.extreme(slack, below)
		if a = chain(a.restated, shows(o.params, holds(least), "")); !a.holds() {
			return gap("the bounds that were found do not give %v", algebra.Statement(c))
		}
		whole = whole.then(a).then(step("These bounds give %v in the limit.", algebra.Statement(c)))
	}
	return whole
}

// holdsAtLimitPoints shows a condition on the region that holds the limit sets.
// Nearness to a limit point decides nothing about a state that is not bounded:
// (x − 1)·y can stay large while x tends to 1.
func (o *orbits) holdsAtLimitPoints(c claim.Cond) argument {
	if loose := o.statesIn(sum(c.Reads())) &^ o.finite; loose != 0 {
		return gap("the set reads %s, which is not shown to be bounded", o.names(loose))
	}
	p := o.limitRegion()
	var lemmas []lemma
	for parts := []claim.Cond{c}; len(parts) > 0; parts = append(parts[1:], claim.Parts(parts[0])...) {
		if compare, ok := parts[0].(*claim.Compare); ok {
			lemmas = append(lemmas, func() argument { return o.continuousOn(p, compare.Gap(), "an edge of the set") })
		}
	}
	return chain(append(lemmas, shows(p, c, "a limit point lies outside the set"),
		says("So each limit point has %v.", algebra.Statement(c)))...)
}

// holdsAtWorst shows an inequality by the limit-set rule. Where its slack g is
// least on a limit set, it is g(f(z)) for a limit point z, so that g(f(z)) ≤ g(z).
func (o *orbits) holdsAtWorst(phases []claim.Cond) argument {
	states := o.upstream(o.statesIn(sum(claim.ReadBy(phases...))))
	lemmas := []lemma{func() argument { return o.compact(states) }}
	for t := range o.Span(len(phases)) {
		c := phases[(t+1)%len(phases)]
		now, _, ok := slackOf(phases[t%len(phases)])
		next, holds, okNext := slackOf(c)
		if !ok || !okNext {
			return gap("the set is not given by inequalities joined by `and`")
		}
		next = next.Substitute(o.At(o.limitStep(t)))
		lemmas = append(lemmas,
			func() argument { return o.continuousOn(o.limitRegion(), now, "an edge of the set") },
			func() argument {
				if a := o.atWorst(states, t, atMost(next, now), holds(next)); a.holds() {
					return a
				}
				return gap("could not rule out a limit point that breaks %v", algebra.Statement(c))
			})
	}
	return chain(append(lemmas, says("Take the limit point of an orbit that is worst for %v. It is the image of one "+
		"that is no worse, and every such image meets the inequality.",
		algebra.Statement(phases[0])))...).under("limit-set rule")
}

// atWorst shows a goal at each limit point of phase t that meets a condition.
func (o *orbits) atWorst(states set, t int, worst, goal claim.Cond) argument {
	a := require(o.limitRegion().With(nil, worst), goal, "")
	states &^= o.known()
	if a.holds() || !o.thorough || len((states&o.heads).members())*o.Period() > maxExtremes {
		return a
	}
	e, t := o.newExtremes(o.upstream(states), 1, false), o.phase(t)
	p := e.given.With(o.ranging(o.limitRanges()), worst)
	for i, x := range o.States {
		if p = p.With(nil, o.withinBounds(i, x)); states.has(i) {
			p = p.With(nil, atMost(e.low[t][i], x), atMost(x, e.high[t][i]))
		}
	}
	return chain(func() argument { return e.describe(1) }, shows(p, goal, ""))
}
