package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// nameLimits finds formulas for the limits of settled states in an unforced
// system. The states downstream then have a simpler map of their own.
func (o *orbits) nameLimits() argument {
	states := o.settled &^ o.known()
	if o.Period() > 1 || o.settled == o.all || states == 0 || !o.upstream(states).within(o.settled) ||
		!o.compact(states).holds() {
		return argument{}
	}
	if a := o.nameOnlyFixedPoint(o.upstream(states)); a.holds() {
		return a
	}
	return argument{}
}

// nameOnlyFixedPoint shows that some states, with all those upstream, have only one
// fixed point that could be a limit. The caller vouches that it is then their limit.
func (o *orbits) nameOnlyFixedPoint(states set) argument {
	x, updates := states.of(o.States), states.of(o.limitStep(0))
	fixed := o.limitRegion().With(nil, algebra.Same(updates, x))
	for _, limit := range o.params.Guess(differences(updates, x), x) {
		a := chain(shows(o.params, algebra.Defined(limit...), ""), shows(fixed, algebra.Same(x, limit), ""))
		if o.Period() > 1 || !a.holds() {
			continue
		}
		for k, i := range states.members() {
			if limit[k] = tidy(o.params, limit[k]); o.heads.has(i) {
				o.addLimit(i, limit[k])
			}
		}
		return a.then(step("By its equations, the only fixed point that is left has %v = %v.", x, limit))
	}
	return gap("found no formula for the only fixed point of %s", o.names(states))
}

// converge checks that each limit point lies on a periodic orbit.
func (o *orbits) converge() argument {
	if o.limitPeriod() == 0 {
		return gap("the orbits are not shown to converge")
	}
	if o.known() == o.all {
		return argument{}
	}
	return o.compact(o.all)
}

// limitPeriod returns a number of steps after which each limit point comes back, or 0.
func (o *orbits) limitPeriod() int {
	if o.settled == o.all {
		return o.Period()
	}
	return o.repeats
}

// limitPath returns the states at times 0 to [orbits.limitPeriod], from a limit point.
func (o *orbits) limitPath() [][]expr.Expr {
	if o.known() == o.all {
		return slices.Repeat([][]expr.Expr{o.States}, o.limitPeriod()+1)
	}
	return o.Path(o.States, o.limitPeriod())
}

// periodic returns a parameter region times the limit points at phase 0, once [orbits.converge] holds.
func (o *orbits) periodic(params *algebra.Prover) *algebra.Prover {
	view, study := *o, *o.study
	view.study, study.params = &study, params
	return view.limitRegion().With(nil, algebra.Same(o.limitPath()[o.limitPeriod()], o.States))
}
