package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

const (
	// maxImprovements is how often one bound is replaced by a better one. Bounds
	// that improve each other without end are left to the limit-set rule.
	maxImprovements = 3
	// maxBoundSize keeps out bounds so long that they would hinder the algebra.
	maxBoundSize = 60
)

// comparison applies the comparison rule to some state x. Let x′ ≤ φ(u) whenever
// x and its delayed copies are at most u, and the other states are within their
// bounds, for a continuous φ. If M = limsup x is finite then M ≤ φ(M), so M ≤ c
// if φ(u) < u for all u > c. Likewise from below.
//
// With depth 2, x′ is written in terms of the state one step earlier.
func comparison(depth int) func(*orbits) argument {
	return func(o *orbits) argument {
		for _, i := range (o.heads &^ o.known()).members() {
			for _, side := range []side{above, below} {
				// Two steps are worth their longer formulas only for a first bound, on few states.
				few := len((o.upstream(single(i)) & o.heads).members()) <= 2
				if depth > 1 && (!few || pick(side, o.away.has(i), isFinite(o.upper[i]))) {
					continue
				}
				// Where the envelope has no simple crossing, a constant may still bound the update.
				own := o.finite.has(i) || side == below && isFinite(o.lower[i])
				a := o.compare(i, side, depth, own)
				if !a.holds() && own && !o.hasBound(i, side) {
					a = o.compare(i, side, depth, false)
				}
				if a.holds() {
					return a
				}
			}
		}
		return argument{}
	}
}

// hasBound reports whether state i has a bound on one side that its range does not give.
func (o *orbits) hasBound(i int, side side) bool {
	return o.bounds(side)[i] != pick(side, o.box[i].Lo, o.box[i].Hi)
}

// compare bounds state i. If own is set, the envelope may read the state's own liminf or limsup.
func (o *orbits) compare(i int, side side, depth int, own bool) argument {
	low, high := o.endVariables()
	u := pick(side, low, high)[i]
	var free []expr.Expr
	if own {
		free = []expr.Expr{u}
	}
	c := o.newComparer(free...)
	var envelopes, solutions []expr.Expr
	for t := range o.Steps {
		corners := c.corners(o.lookingBack(o.Steps[t][i], t, depth-1), side)
		if corners == nil {
			return gap("no envelope")
		}
		for _, corner := range corners {
			envelopes = append(envelopes, c.atBounds(corner, free...))
		}
	}
	if o.Period() > 1 && len(envelopes) == o.Period() && depth == 1 && o.withCopies(single(i)) == single(i) {
		envelopes = o.overOnePeriod(envelopes, i, u)
	}
	for _, φ := range envelopes {
		solution, a := o.lastCrossing(φ, u, i, side)
		if !a.holds() {
			return a
		}
		solutions, c.proof = append(solutions, solution), c.proof.then(a)
	}
	bound := o.outermost(solutions, side)
	if !o.improves(i, side, bound) {
		return gap("no better")
	}
	o.improved[u]++
	o.addBound(i, side, bound)
	return c.proof.then(o.describeComparison(i, side, depth, u, envelopes))
}

// compareTogether applies the rule from above to states that feed one another in
// a cycle. One by one, their bounds would only creep towards the solution.
func (o *orbits) compareTogether() argument {
	_, high := o.endVariables()
	for _, i := range (o.heads &^ o.known()).members() {
		cycle := o.speciesOf(i) & o.heads
		attempt := attempt{states: cycle, settled: o.known(),
			away: o.all.where(func(j int) bool { return o.hasBounds(single(j)) }) &^ o.withCopies(cycle)}
		if n := len(cycle.members()); n < 2 || n > maxExtremes || o.Period() > 1 || !cycle.within(o.finite) ||
			o.comparedTogether[attempt] {
			continue
		}
		o.comparedTogether[attempt] = true
		if a := o.compareCycle(cycle, cycle.of(high)); a.holds() {
			return a
		}
	}
	return argument{}
}

func (o *orbits) compareCycle(cycle set, ends []expr.Expr) argument {
	c, p := o.newComparer(ends...), o.params
	for k, i := range cycle.members() {
		p = p.With([]claim.Variable{{Symbol: ends[k], Range: o.limitRanges()[i]}})
	}
	var equations []expr.Expr
	var texts []proof.Text
	for k, i := range cycle.members() {
		corners := c.corners(o.Steps[0][i], above)
		if len(corners) != 1 {
			return gap("no envelope")
		}
		φ := tidy(o.params, c.atBounds(corners[0], ends...))
		if !p.Quick(algebra.Defined(c.atBounds(corners[0], ends...))) {
			return gap("undefined")
		}
		equations, texts = append(equations, φ.Sub(ends[k])), append(texts, proof.Textf("%v ≤ %v", ends[k], φ))
	}
	p = p.With(nil, each(equations, nonNegative))
	for _, root := range o.params.Guess(equations, ends) {
		bounds, better := &claim.And{}, false
		for k, i := range cycle.members() {
			root[k] = tidy(o.params, root[k])
			bounds.Parts, better = append(bounds.Parts, atMost(ends[k], root[k])), better ||
				o.improves(i, above, root[k])
		}
		if !better || len(expr.Nodes(root...)) > maxBoundSize*len(root) || !o.params.Quick(each(root, nonNegative)) {
			continue
		}
		if a := shown(p, bounds, ""); a.holds() {
			for k, i := range cycle.members() {
				o.improved[ends[k]] = maxImprovements
				o.addBound(i, above, root[k])
			}
			return c.proof.then(a).then(step("By comparison, the limsups %v of %s are at most %v, as the updates "+
				"give %v.",
				ends, o.names(cycle), root, proof.Join(texts, "; ")))
		}
	}
	return gap("no solution")
}

// compareTotal applies the rule from above to the sum of some states between which
// individuals move. At a limit point where it is greatest it has not just fallen.
func (o *orbits) compareTotal() argument {
	for _, i := range (o.heads &^ o.known()).members() {
		states := o.upstream(single(i))
		attempt := attempt{depth: 1, states: states}
		if !states.within(o.heads&o.nonNegative&o.finite) || states == single(i) || o.Period() > 1 ||
			o.comparedTogether[attempt] {
			continue
		}
		o.comparedTogether[attempt] = true
		if a := o.boundTotal(states); a.holds() {
			return a
		}
	}
	return argument{}
}

func (o *orbits) boundTotal(states set) argument {
	total, next := sum(states.of(o.States)), o.params.Simplify(sum(states.of(o.limitStep(0))))
	inflow := next.Substitute(o.only(0))
	if !o.params.Quick(positive(inflow)) {
		return gap("no inflow")
	}
	for _, x := range states.of(o.States) {
		survival := tidy(o.params, next.Diff(x).Substitute(o.only(0)))
		bound := tidy(o.params, inflow.Div(one.Sub(survival)))
		a := chain(
			shows(o.params, allOf(nonNegative(survival), less(survival, one)), ""),
			shows(o.limitRegion(), atMost(next, survival.Mul(total).Add(inflow)), ""),
			func() argument { return o.compact(states) })
		if !a.holds() {
			continue
		}
		o.inLimit = append(o.inLimit, atMost(total, bound))
		for _, i := range states.members() {
			if o.improves(i, above, bound) {
				o.addBound(i, above, bound)
			}
		}
		if exact := shown(o.limitRegion(), equal(next, survival.Mul(total).Add(inflow)), ""); exact.holds() {
			o.inLimit = append(o.inLimit, equal(total, bound))
			return a.then(exact).then(step("The total %v tends to %v, as its next value is %v.", total, bound,
				survival.Mul(total).Add(tidy(o.params, inflow))))
		}
		return a.then(step("By comparison, limsup (%v) ≤ %v, as its next value is at most %v.",
			total, bound, survival.Mul(total).Add(tidy(o.params, inflow))))
	}
	return gap("the total may grow")
}

// overOnePeriod composes the envelopes of a state without delays, once for each
// phase at which to end, if they all rise. Otherwise it leaves them as they are.
func (o *orbits) overOnePeriod(envelopes []expr.Expr, i int, u expr.Expr) []expr.Expr {
	r := o.limitRanges()[i]
	p := o.params.With([]claim.Variable{{Symbol: u, Range: r}})
	for _, φ := range envelopes {
		if !p.Quick(allOf(nonNegative(φ.Diff(u)), algebra.Within(φ, r))) {
			return envelopes
		}
	}
	composed := make([]expr.Expr, len(envelopes))
	for first := range composed {
		composed[first] = u
		for t := range envelopes {
			composed[first] = envelopes[(first+t)%len(envelopes)].Substitute(with(u, composed[first]))
		}
	}
	return composed
}

// lastCrossing returns a bound on the values u of the liminf or limsup of state i that φ(u) bounds.
func (o *orbits) lastCrossing(φ, u expr.Expr, i int, side side) (expr.Expr, argument) {
	if !reads(φ, u) {
		return φ, shown(o.params, algebra.Defined(φ), "")
	}
	p := o.params.With([]claim.Variable{{Symbol: u, Range: o.limitRanges()[i]}}, o.withinBounds(i, u))
	if !p.Quick(algebra.Defined(φ)) {
		return u, gap("undefined")
	}
	var candidates []expr.Expr
	for _, root := range o.params.Guess([]expr.Expr{φ.Sub(u)}, []expr.Expr{u}) {
		if o.params.Quick(algebra.Defined(root[0])) {
			candidates = append(candidates, root[0])
		}
	}
	// The tightest come first.
	if side == above {
		candidates = slices.DeleteFunc(candidates, expr.Expr.IsZero)
		for _, root := range candidates {
			candidates = append(candidates, expr.Apply(expr.OpMax, root, zero))
		}
		candidates = slices.Insert(candidates, 0, zero)
	} else {
		candidates = slices.DeleteFunc(candidates, func(root expr.Expr) bool {
			return o.params.Quick(atMost(root, o.lower[i]))
		})
	}
	for _, c := range candidates {
		if a := shown(p.With(nil, side.holds(u, φ)), side.holds(u, c), ""); a.holds() {
			return c, a
		}
	}
	return u, gap("no crossing")
}

// improves reports whether a bound is worth putting in place of the known one.
func (o *orbits) improves(i int, side side, bound expr.Expr) bool {
	old, other := o.bounds(side)[i], o.bounds(-side)[i]
	low, high := o.endVariables()
	switch {
	case !isFinite(old):
		return len(expr.Nodes(bound)) <= maxBoundSize*maxImprovements
	case isFinite(other) && o.params.Quick(equal(bound, other)):
		return true
	case o.improved[pick(side, low, high)[i]] >= maxImprovements || len(expr.Nodes(bound)) > maxBoundSize:
		return false
	}
	return o.params.Quick(side.holds(bound, old)) && !o.params.Quick(equal(bound, old))
}

func (o *orbits) describeComparison(i int, side side, depth int, u expr.Expr, envelopes []expr.Expr) argument {
	name, relation := pick(side, "liminf", "limsup"), pick(side, "≥", "≤")
	x, bound, how := o.States[i], o.bounds(side)[i], "its update"
	if depth > 1 {
		how = "its update over two steps"
	}
	if !reads(sum(envelopes), u) {
		return step("By comparison, %s %v %s %v: that bounds %s, once the states are within their bounds so far.",
			name, x, relation, bound, how)
	}
	options := make([]proof.Text, len(envelopes))
	for k, φ := range envelopes {
		options[k] = proof.Textf("%v %s %v", u, relation, tidy(o.params, φ))
	}
	return step("By comparison, %s %v %s %v: for %v = %[1]s %[2]v, %[6]s gives %v.",
		name, x, relation, bound, u, how, proof.Join(options, " or "))
}

// lookingBack writes a formula in the state at phase t in terms of the state some steps earlier.
func (s *study) lookingBack(e expr.Expr, t, steps int) expr.Expr {
	for k := 1; k <= steps; k++ {
		e = e.Substitute(s.At(s.Steps[s.phase(t-k)]))
	}
	if steps > 0 {
		return tidy(s.params, e)
	}
	return e
}
