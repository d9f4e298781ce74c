package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// The Lyapunov rule is LaSalle's: if a continuous V never rises on a compact
// invariant set, then V is constant along the orbits that the set's points come
// from and tend to. Here V is a weighted total, or a claim's hint.

// A lyapunovFunction holds V at each phase of the forcing.
type lyapunovFunction []expr.Expr

// after returns V some steps after phase t, in terms of the state at that phase.
func (o *orbits) after(v lyapunovFunction, t, steps int) expr.Expr {
	later := v[(t+steps)%len(v)]
	for k := steps - 1; k >= 0; k-- {
		later = later.Substitute(o.At(o.Steps[o.phase(t+k)]))
	}
	return later
}

// neverRises checks V at each step from a region.
func (o *orbits) neverRises(p *algebra.Prover, v lyapunovFunction, check checker) argument {
	var lemmas []lemma
	for t := range o.Span(len(v)) {
		lemmas = append(lemmas, func() argument {
			return check(p, atMost(o.after(v, t, 1), v[t%len(v)]), "V rises"+o.during(t))
		})
	}
	return chain(lemmas...)
}

// weightedTotals returns candidates for V on some states that stay 0 once they
// all are. The weights are those that suit the map's linear part where the other
// states favour growth most.
func (o *orbits) weightedTotals(states set) []lyapunovFunction {
	steps := make([]model.Matrix, o.Period())
	for t := range steps {
		steps[t] = block(o.Jacobian(t).Substitute(o.only(o.all&^states)), states)
		for _, row := range steps[t] {
			for j, entry := range row {
				if !o.varies(entry) {
					continue
				}
				greatest, a := o.extreme(entry, above)
				if row[j] = greatest; !a.holds() {
					return nil
				}
			}
		}
	}
	return o.totalsFor(states, steps)
}

// totalsFor returns the totals that suit some linear steps. Their weights are
// carried backwards through the period.
func (o *orbits) totalsFor(states set, steps []model.Matrix) (totals []lyapunovFunction) {
	for _, weights := range candidateWeights(product(steps)) {
		if weights = tidyMatrix(o.params, model.Matrix{weights})[0]; !o.params.Quick(each(weights, nonNegative)) {
			continue
		}
		v := make(lyapunovFunction, o.Period())
		v[0] = dot(weights, states.of(o.States))
		for t := o.Period() - 1; t > 0; t-- {
			weights = model.Matrix{weights}.Mul(steps[t])[0]
			v[t] = dot(weights, states.of(o.States))
		}
		if !v[0].IsZero() && !slices.ContainsFunc(totals,
			func(known lyapunovFunction) bool { return slices.Equal(known, v) }) {
			totals = append(totals, v)
		}
	}
	return totals
}

// weighted returns the states that have a positive weight in a total at every phase.
func (o *orbits) weighted(v lyapunovFunction) set {
	return o.statesIn(v[0]).where(func(i int) bool {
		return o.params.Quick(each(expr.Diff(o.States[i], v...), positive))
	})
}

// fallingTotal looks for a weighted total that never rises. It bounds its
// states, and they die out unless it can stay at a positive value.
func (o *orbits) fallingTotal() argument {
	if o.basic {
		return argument{}
	}
	states := o.keptFace(o.mayVanish()) &^ o.known()
	if states == 0 || o.keptFace(states|o.known()&o.mayVanish())&states != states {
		return argument{}
	}
	groups := []set{states}
	for _, i := range (states & o.heads).members() {
		if species := o.speciesOf(i); species.within(states) && !slices.Contains(groups, species) {
			groups = append(groups, species)
		}
	}
	for _, group := range groups {
		compact := o.compact(o.upstream(group))
		for _, v := range o.weightedTotals(group) {
			if a := chain(compact.restated, func() argument { return o.fallsToZero(v, group) }); a.holds() {
				return a
			}
			if loose := o.weighted(v) &^ o.finite; loose != 0 {
				if a := o.neverRises(o.region(), v, shown); a.holds() {
					o.addFinite(loose, false)
					return a.then(step("V = %v never rises, so along each orbit %s is bounded.", v[0],
						o.names(loose&o.heads)))
				}
			}
		}
	}
	return gap("found no weighted total of %s that falls to 0", o.names(states))
}

// fallsToZero shows that a weighted total is 0 on every limit set. Its greatest
// value there is also taken all along a two-sided orbit, on which each state that
// would make it fall must be 0.
func (o *orbits) fallsToZero(v lyapunovFunction, group set) argument {
	p, gone := o.limitRegion(), o.weighted(v)
	if gone == 0 {
		return gap("no weight is positive")
	}
	whole := o.neverRises(p, v, shown)
	follow := o.follower(p, o.away, o.upstream(group))
	for t := range o.Steps {
		for _, j := range (o.statesIn(v[t]) & group).members() {
			whole = chain(whole.restated, func() argument {
				return o.makesFall(p, v, follow, moment{t, single(j) | o.away})
			})
		}
	}
	if !whole.holds() {
		return whole
	}
	for _, i := range gone.members() {
		o.addLimit(i, zero)
	}
	return whole.then(step("On the limit sets V = %v never rises%s, and wherever it is positive it falls within a "+
		"few steps. "+
		"By the Lyapunov rule, %s tends to 0.", v[0], o.otherPhases(v), o.names(o.withCopies(gone)&o.heads)))
}

func (o *orbits) otherPhases(v lyapunovFunction) (text proof.Text) {
	for t := 1; t < len(v); t++ {
		text = proof.Textf("%v (taking %v%s)", text, v[t], o.during(t))
	}
	return text
}

// makesFall shows that V falls at some step after a moment at which some states are positive.
func (o *orbits) makesFall(p *algebra.Prover, v lyapunovFunction, follow func(moment) moment, now moment) argument {
	var path []moment
	for ; !slices.Contains(path, now); now = follow(now) {
		path = append(path, now)
	}
	for steps := 1; steps <= 2; steps++ {
		for _, m := range slices.Backward(path) {
			there := p.With(nil, each(m.present.of(o.States), positive))
			if a := shown(there, less(o.after(v, m.phase, steps), v[m.phase]), ""); a.holds() {
				return a
			}
		}
	}
	return gap("V may stay constant")
}

// hintedLyapunov tries each function that the claim offers.
func (o *orbits) hintedLyapunov() argument {
	var ways []lemma
	for _, hint := range o.hints.Lyapunov {
		if hint.System == o.stated && o.absent == 0 && o.limitPeriod() == 0 {
			ways = append(ways, func() argument { return o.useLyapunov(hint.Of).under("by lyapunov " + hint.Text) })
		}
	}
	if len(ways) == 0 {
		return argument{}
	}
	return either(ways...).withGaps(func(m *proof.Miss) { m.Met += hintPriority })
}

// fallingDistance tries the squared distance from the target, for states of either sign.
func (o *orbits) fallingDistance() argument {
	if o.nonNegative == o.all || o.absent != 0 || o.limitPeriod() != 0 || o.target == nil || len(o.target.Points) != 1 {
		return argument{}
	}
	squares := zero
	for i, x := range o.States {
		squares = squares.Add(x.Sub(o.target.Points[0][i]).Pow(expr.Int(2)))
	}
	if !o.region().Quick(atMost(o.after(lyapunovFunction{squares}, 0, 1), squares)) {
		return gap("the distance from the target may rise").advising("Give a function that never does with `by " +
			"lyapunov EXPR`.")
	}
	return o.useLyapunov(lyapunovFunction{squares})
}

// hintPriority puts a hint that fails first among the misses.
const hintPriority = 1000

func (o *orbits) useLyapunov(v lyapunovFunction) argument {
	region, read := o.region(), o.statesIn(sum(v))
	along := chain(shows(region, algebra.Defined(v...), "V is undefined"),
		func() argument { return o.neverRises(region, v, require) })
	if loose := read &^ o.finite; along.holds() && loose != 0 {
		if a := o.growsWith(v, loose); a.holds() {
			o.addFinite(loose, false)
			return along.then(a).then(step("V = %v never rises, and is large where %s is, so each orbit is bounded.",
				v[0], o.names(loose)))
		}
	}
	states, p := o.upstream(read), o.limitRegion()
	onLimitSets := along
	if !along.holds() {
		onLimitSets = o.neverRises(p, v, require)
	}
	a := chain(onLimitSets.restated,
		func() argument { return o.compact(states) },
		func() argument { return o.continuousOn(p, sum(v), "V at a limit point") },
		func() argument { return o.fallsUnlessFixed(p, v, states) },
		says("V = %v%v never rises, and stays constant only at fixed points.", v[0], o.otherPhases(v)))
	if !a.holds() {
		return a
	}
	if along.holds() && states|o.known() == o.all {
		o.tendToFixedPoints(o.Period())
		return a.then(step("By the Lyapunov rule, each limit point is a fixed point."))
	}
	// V is greatest and least on a limit set at fixed points, so one alone leaves V constant.
	return chain(a.restated, func() argument { return o.nameOnlyFixedPoint(states) },
		says("By the Lyapunov rule, %s tends to that point.", o.names(states)))
}

// fallsUnlessFixed shows that V falls within a few periods from each point of a
// region at which some states are not fixed.
func (o *orbits) fallsUnlessFixed(p *algebra.Prover, v lyapunovFunction, states set) (a argument) {
	fixed := algebra.Same(states.of(o.Path(o.States, o.Period())[o.Period()]), states.of(o.States))
	for periods := 1; periods <= min(len(states.members()), 3); periods++ {
		steps := periods * o.Span(len(v))
		if a = require(p, anyOf(fixed, less(o.after(v, 0, steps), v[0])),
			"V stays constant away from the fixed points"); a.holds() {
			break
		}
	}
	return a
}

// growsWith shows that V is large wherever one of some states is: it exceeds a
// small multiple of a sum of functions of one state, each of which is bounded
// below, and tends to infinity with those states.
func (o *orbits) growsWith(v lyapunovFunction, loose set) (whole argument) {
	closure := o.over(o.limitRanges())
	for _, phase := range v {
		own := o.Origin()
		for _, term := range o.summands(phase) {
			if read := o.statesIn(term).members(); len(read) == 1 {
				own[read[0]] = own[read[0]].Add(term)
			}
		}
		for i, x := range o.States {
			if !o.varies(own[i]) && !loose.has(i) {
				continue
			}
			if !o.continuousOn(closure, own[i], "").holds() || o.away.has(i) &&
				!o.params.Quick(algebra.Defined(own[i].Substitute(with(x, o.box[i].Lo)))) {
				return gap("V is not continuous")
			}
			for _, far := range []side{below, above} {
				if isFinite(pick(far, o.box[i].Lo, o.box[i].Hi)) {
					continue
				}
				if limit, ok := o.params.Limit(own[i].Substitute(with(x, pick(far, x.Neg(), x))), x); !ok ||
					limit != expr.Inf() {
					return gap("V does not grow")
				}
			}
		}
		constant := phase.Substitute(o.only(0))
		whole = chain(whole.restated, func() argument {
			return either(shows(o.region(), atMost(sum(own).Add(constant), phase), ""),
				shows(o.region(), atMost(sum(own).Div(expr.Int(1000)), phase), ""))
		})
	}
	return whole
}
