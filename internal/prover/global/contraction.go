package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// maxUnsigned is the most terms of unknown sign in a sum of absolute values, as each doubles the cases.
const maxUnsigned = 3

// A scale is the one in which distances between states are measured.
type scale struct {
	logarithmic bool
	// distance and slope name the distance, and the derivative in this scale.
	distance, slope string
}

var scales = []scale{{true, "|log(x/y)|", "(x/f)·∂f/∂x"}, {false, "|x − y|", "∂f/∂x"}}

// contraction applies the contraction rule. Take two two-sided orbits of limit points, and let D be the greatest
// distance between a state on one and on the other, at the same time. If the slopes of each update add up to less
// than 1 in size, on a box that holds both orbits, the mean value theorem gives D ≤ θ·D with θ < 1. So D = 0: there
// is one such orbit alone, and it is periodic.
func (o *orbits) contraction() argument {
	return o.onSomeSubsystem(func(states set) argument {
		var ways []lemma
		for _, s := range scales {
			if s.logarithmic && !states.within(o.away) {
				continue
			}
			ways = append(ways, func() argument { return o.contracts(states, s) })
			if len(states.members()) == 1 {
				ways = append(ways, func() argument { return o.contractsInTwoSteps(states.members()[0], s) })
			}
		}
		a := chain(func() argument { return o.compact(states) }, func() argument { return either(ways...) })
		if a.holds() {
			o.settle(states)
			return a.then(step("By the contraction rule, %s converges, and to one limit for all the orbits.",
				o.names(states&o.heads)))
		}
		return a
	})
}

// boxOf returns the parameter region times the box that holds the limit points of some states.
func (o *orbits) boxOf(states set) *algebra.Prover {
	p := o.params
	for _, i := range states.members() {
		x := o.States[i]
		p = p.With([]claim.Variable{{Symbol: x, Range: o.limitRanges()[i]}}, o.withinBounds(i, x))
	}
	return p
}

// slopes returns the derivatives of an update in a scale, with the proof that the mean value theorem applies to them.
func (o *orbits) slopes(p *algebra.Prover, f expr.Expr, s scale) (slopes []expr.Expr, a argument) {
	for _, x := range o.statesIn(f).of(o.States) {
		slope := f.Diff(x)
		if s.logarithmic {
			slope = x.Mul(slope).Div(f)
		}
		slopes = append(slopes, slope)
	}
	smooth := algebra.Defined(slopes...)
	if s.logarithmic {
		smooth = allOf(smooth, positive(f), each(o.statesIn(f).of(o.States), positive))
	}
	a = chain(func() argument { return o.continuousOn(p, f, "an update") }, shows(p, smooth, "an update is not smooth"))
	for k := 0; k < len(slopes) && a.holds(); k++ {
		slopes[k] = tidy(o.params, slopes[k])
	}
	return slopes, a
}

// signedSums returns formulas whose greatest is the sum of the terms' absolute values, or nil if they are too many.
func signedSums(p *algebra.Prover, terms []expr.Expr) []expr.Expr {
	sums := []expr.Expr{zero}
	for _, term := range terms {
		options := []expr.Expr{term, term.Neg()}
		if k := slices.IndexFunc(options, func(e expr.Expr) bool { return p.Quick(nonNegative(e)) }); k >= 0 {
			options = options[k : k+1]
		}
		var longer []expr.Expr
		for _, total := range sums {
			for _, option := range options {
				longer = append(longer, total.Add(option))
			}
		}
		if sums = longer; len(sums) > 1<<maxUnsigned {
			return nil
		}
	}
	return sums
}

// contracts checks each update. One whose slopes only add up to 1, as for a delay, passes on what the states
// that it reads have gained.
func (o *orbits) contracts(states set, s scale) argument {
	p := o.boxOf(states)
	gained := make([]set, o.Period())
	var whole argument
	var totals []expr.Expr
	for t := range o.Steps {
		for _, i := range (states & o.heads).members() {
			slopes, a := o.slopes(p, o.limitStep(t)[i], s)
			if !a.holds() {
				return a
			}
			sums := signedSums(p, slopes)
			if sums == nil {
				return gap("too many slopes of %s change sign", o.next(i))
			}
			check := shown(p, each(sums, func(e expr.Expr) claim.Cond { return less(e, one) }), "")
			if check.holds() {
				gained[o.phase(t+1)] |= single(i)
			} else if check = shown(p, each(sums, func(e expr.Expr) claim.Cond { return atMost(e, one) }),
				""); !check.holds() {
				return gap("the slopes of %s may add up to more than 1 in size%s", o.next(i), o.during(t))
			}
			whole, totals = whole.then(a).then(check), append(totals, slopes...)
		}
	}
	for range len(states.members()) * o.Period() {
		for t := range o.Steps {
			updates := o.limitStep(t)
			gained[o.phase(t+1)] |= states.where(func(i int) bool { return o.statesIn(updates[i]).within(gained[t]) })
		}
	}
	if slices.ContainsFunc(gained, func(g set) bool { return g != states }) {
		return gap("the slopes may add up to exactly 1 in size")
	}
	return whole.then(step("Within the bounds above, the slopes %s of the updates are %v. In size, those of an "+
		"update add up to "+
		"less than 1, or to at most 1 if it reads only such states. So the greatest distance %s between two orbits "+
		"shrinks.",
		s.slope, proof.Formulas(totals...), s.distance))
}

// contractsInTwoSteps lets a step of one state expand, if the step before it has more than made up for that. Along
// an orbit in the box, the product of the slopes then falls into factors of one or two steps, each below some θ < 1.
// But the least interval J that holds two limit sets is the image, after any number of steps, of an interval of
// such orbits. So J is a point.
func (o *orbits) contractsInTwoSteps(i int, s scale) (whole argument) {
	x, p := o.States[i], o.boxOf(single(i))
	// Bounds make the algebra harder, so they come in only if they are needed.
	plain := o.params.With([]claim.Variable{{Symbol: x, Range: o.limitRanges()[i]}})
	var slopes []expr.Expr
	for t := range o.Steps {
		slope, a := o.slopes(p, o.limitStep(t)[i], s)
		if !a.holds() {
			return a
		}
		whole, slopes = whole.then(a), append(slopes, sum(slope))
	}
	for t, slope := range slopes {
		f := o.limitStep(t)[i]
		next := slopes[o.phase(t+1)].Substitute(with(x, f))
		stays := p.With(nil, algebra.Within(f, o.limitRanges()[i]), o.withinBounds(i, f))
		for _, expanding := range []expr.Expr{next, next.Neg()} {
			for _, before := range []expr.Expr{slope, slope.Neg()} {
				signs, goal := allOf(atMost(one, expanding), nonNegative(before)), less(before.Mul(expanding), one)
				denial := "two steps in a row expand" + o.during(t)
				a := require(plain.With(nil, signs), goal, denial)
				if a.firm {
					a = require(stays.With(nil, signs), goal, denial)
				}
				if !a.holds() {
					return a
				}
				whole = whole.then(a)
			}
		}
	}
	return whole.then(step("Within the bounds above, the slope %s is %v. Where it is 1 or more in size, its product "+
		"with the slope "+
		"one step before is less than 1 in size. So the distance %s between two orbits shrinks.", s.slope,
		proof.Formulas(slopes...), s.distance))
}
