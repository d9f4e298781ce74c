package global

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
)

// semicycles applies the theorem of Kocic and Ladas to x′ = x·g(x, y), where y is x
// one step earlier and the orbits are bounded and persist. If g does not rise with x,
// falls with y, and u·g(u, u) rises, the orbits converge, and to one limit.
//
// Let m and M be the extremes on two limit sets, and g(E, E) = 1 between them. M
// follows a value x. If x ≤ E then M ≤ E·g(m, m). If not then y ≤ E, as g(x, y) ≥ 1,
// and so M ≤ y·g(m, m)·g(y, y) ≤ E·g(m, m) again. Hence m·M ≤ E², and likewise
// m·M ≥ E². One of the two is strict unless m = M.
func (o *orbits) semicycles() argument {
	if o.Period() > 1 {
		return argument{}
	}
	for _, i := range (o.heads & o.away & o.finite &^ o.settled).members() {
		f := o.limitStep(0)[i]
		past := o.statesIn(f) &^ single(i)
		if j := past.members(); len(j) != 1 || o.head[j[0]] != i || o.lag[j[0]] != 1 {
			continue
		}
		x, y := o.States[i], past.of(o.States)[0]
		g, p := o.params.Simplify(f.Div(x)), o.limitBox()
		level := x.Mul(g.Substitute(with(y, x)))
		// Its slope may vanish at the ends of the range.
		rises := anyOf(positive(level.Diff(x)), o.isAtABound(i, x))
		a := chain(
			func() argument { return o.compact(past | single(i)) },
			func() argument { return o.continuousOn(p, g, "the growth rate") },
			shows(p, allOf(atMost(g.Diff(x), zero), negative(g.Diff(y))), "the growth rate rises with a state"),
			shows(p, rises, "the update falls along the diagonal"),
			says("The update is %v·g, with g = %v. That does not rise with %[1]v and falls with %[3]v, while %v rises.",
				x, g, y, tidy(o.params, level)),
			says("By the theorem of Kocic and Ladas on semicycles, all the orbits tend to one limit in %v.", x))
		if a.holds() {
			o.settle(single(i))
		}
		return a
	}
	return argument{}
}

// isAtABound says that a value is one of the finite bounds on state i.
func (o *orbits) isAtABound(i int, value expr.Expr) claim.Cond {
	some := &claim.Or{}
	for _, bound := range []expr.Expr{o.lower[i], o.upper[i]} {
		if isFinite(bound) {
			some.Parts = append(some.Parts, equal(value, bound))
		}
	}
	return some
}
