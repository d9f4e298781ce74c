package global

import "github.com/verdict/verdict/expr"

// exclusion applies the Lyapunov rule to V = y/xᶜ, for two states with positive
// growth rates and some c ≥ 0. If x is positive and V falls on the limit sets,
// then V tends to 0, and as x is bounded so does y.
func (o *orbits) exclusion() argument {
	if o.Period() > 1 {
		return argument{}
	}
	for _, loser := range (o.mayVanish() & o.heads &^ o.known()).members() {
		for _, winner := range (o.positive & o.heads & o.statesIn(o.Steps[0][loser]) &^ single(loser)).members() {
			if a := o.excludes(winner, loser); a.holds() {
				o.addLimit(loser, zero)
				return a
			}
		}
	}
	return argument{}
}

func (o *orbits) excludes(winner, loser int) argument {
	x, y, p := o.States[winner], o.States[loser], o.limitBox()
	states := o.upstream(single(winner) | single(loser))
	gain, ok := o.logRate(0, winner)
	loss, alsoOK := o.logRate(0, loser)
	if !ok || !alsoOK || !states.within(o.finite) {
		return gap("no growth rates")
	}
	// Each power cancels the effect of one of the two states, to first order.
	var powers []expr.Expr
	for _, z := range []expr.Expr{x, y} {
		powers = append(powers, tidy(o.params, loss.Diff(z).Div(gain.Diff(z)).Substitute(o.only(0))))
	}
	for _, c := range []expr.Expr{one, powers[0], powers[1], expr.Apply(expr.OpMin, powers[0], powers[1])} {
		change := loss.Sub(c.Mul(gain))
		if a := chain(shows(o.params, nonNegative(c), ""), shows(p, negative(change), "")); a.holds() {
			return a.then(step("The logarithm of V = %v changes by %v in a step, which is negative on the limit sets. "+
				"So V tends to 0, and as %v is bounded so does %v.", y.Div(x.Pow(c)), change, x, y))
		}
	}
	return gap("no power")
}

// logRate returns log(x′/x) for state i, if that is continuous on the limit sets.
func (o *orbits) logRate(t, i int) (expr.Expr, bool) {
	p, f := o.limitBox(), o.Steps[t][i]
	rate := o.params.Simplify(f.Div(o.States[i]))
	// The rate may be defined where the state is 0, and must then keep it there.
	if !o.continuousOn(p, rate, "").holds() || !o.over(o.box).Quick(equal(f, rate.Mul(o.States[i]))) {
		return zero, false
	}
	log := logarithm(p, o.atKnownLimits(rate))
	return log, o.continuousOn(p, log, "").holds()
}
