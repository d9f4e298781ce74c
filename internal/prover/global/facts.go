package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// orbits is the store of facts about the orbits from some starts. Every rule
// reads it, and adds to it. A fact holds at every phase of the forcing.
type orbits struct {
	*study
	from claim.Cond
	// proof shows all the facts so far. Its gaps say why there can be none.
	proof argument

	// Each orbit meets within. It is in firstBox from its start, and in box from some time on.
	firstBox, box []model.Range
	within        []claim.Cond
	// nonNegative and positive hold the states that have that sign in box.
	nonNegative, positive set

	// Along each orbit the finite states are bounded, and those that are away
	// have a positive liminf.
	finite, away set
	// bounded and persistent are those for which one bound serves all the orbits.
	bounded, persistent set
	// lower ≤ liminf and limsup ≤ upper, for each state. They may be infinite.
	lower, upper []expr.Expr
	// inLimit holds further conditions that every limit point meets.
	inLimit []claim.Cond
	// settled holds the states that converge at each phase, to limits that all
	// the orbits share.
	settled set
	// repeats, unless 0, says that each limit point is a fixed point of the map
	// over that many steps, which are whole periods of the forcing.
	repeats int
	// eachHasALimit adds that each orbit tends to a single one of them.
	eachHasALimit bool

	// repelled holds the sets of states whose sum is known to stay away from 0.
	repelled []set

	// absent holds the states that are 0 throughout, if these orbits lie in a face.
	absent set
	search
}

// newOrbits returns a store that knows only where the orbits stay.
func newOrbits(s *study, from claim.Cond) *orbits {
	o := &orbits{study: s, from: from, search: newSearch()}
	o.proof = o.findRegion().under("invariant region")
	if o.proof.holds() {
		// The rules take a state with a known limit to be continuous there.
		o.proof = o.proof.then(o.takeGiven(len(expr.Jumps(s.States, slices.Concat(s.Steps...)...)) == 0))
	}
	return o
}

// orbitsInD returns a store for all the orbits in D, which the map must keep. It
// serves the rules on D, so it does not use those.
func (s *study) orbitsInD() *orbits {
	o := &orbits{study: s, from: everywhere, search: newSearch(), box: s.closed(0), nonNegative: s.all}
	o.within, o.basic = conjuncts(each(s.Gaps(), nonNegative)), true
	o.proof = chain(o.takeEnds, func() argument {
		// What is given concerns the state space, which may lack some faces of D.
		return o.takeGiven(slices.Equal(o.box, s.Space) && len(s.Where) == 0)
	})
	return o
}

// starts returns the region times the starts.
func (o *orbits) starts() *algebra.Prover { return o.startsWhere(o.from) }

// region returns the parameter region times the states that the orbits have from some time on.
func (o *orbits) region() *algebra.Prover { return o.over(o.box).With(nil, o.within...) }

// limitRanges returns the closure of the box, less the faces that no orbit comes near.
func (o *orbits) limitRanges() []model.Range {
	ranges := slices.Clone(o.box)
	for i, r := range ranges {
		ranges[i].LoOpen = !r.BoundedBelow() || o.away.has(i) && r.Lo.IsZero()
		ranges[i].HiOpen = !r.BoundedAbove()
	}
	return ranges
}

// withinBounds says that a value lies between the bounds on state i.
func (o *orbits) withinBounds(i int, value expr.Expr) claim.Cond {
	all := &claim.And{}
	if o.lower[i] != o.box[i].Lo {
		all.Parts = append(all.Parts, atMost(o.lower[i], value))
	}
	if o.upper[i] != o.box[i].Hi {
		all.Parts = append(all.Parts, atMost(value, o.upper[i]))
	}
	return all
}

// limitBox returns the parameter region times a box that holds every limit set.
// Only its finite states mean anything.
func (o *orbits) limitBox() *algebra.Prover {
	p := o.over(o.limitRanges())
	for i, x := range o.States {
		p = p.With(nil, o.withinBounds(i, x))
	}
	return p
}

// limitRegion is limitBox, cut by all else that is known of limit points.
func (o *orbits) limitRegion() *algebra.Prover {
	p := o.limitBox().With(nil, o.inLimit...)
	if o.repeats == 1 {
		moving := o.all &^ o.known()
		p = p.With(nil, algebra.Same(moving.of(o.limitStep(0)), moving.of(o.States)))
	}
	return p
}

// known returns the states whose limit has a formula.
func (o *orbits) known() set {
	return o.all.where(func(i int) bool { return o.lower[i] == o.upper[i] })
}

// atKnownLimits puts those formulas into an expression.
func (o *orbits) atKnownLimits(e expr.Expr) expr.Expr {
	return e.Substitute(pairs(o.known().of(o.States), o.known().of(o.upper)))
}

// limitStep returns the updates at a phase as they act on limit sets.
func (o *orbits) limitStep(t int) []expr.Expr {
	updates := slices.Clone(o.Steps[t%o.Period()])
	for i, f := range updates {
		updates[i] = o.atKnownLimits(f)
	}
	return updates
}

// upstream returns some states with all that act on them, other than through a known limit.
func (o *orbits) upstream(states set) set {
	for before := set(0); before != states; {
		before = states
		for t := range o.Steps {
			states |= o.statesIn(sum(states.of(o.limitStep(t))))
		}
	}
	return states
}

// compact checks that some states, which must include those upstream, form a
// system whose limit sets are compact and invariant. Each of its limit points
// then lies on a two-sided orbit of limit points.
func (o *orbits) compact(states set) argument {
	if loose := states &^ o.finite; loose != 0 {
		return gap("the orbits are not shown to be bounded in %s", o.names(loose&o.heads))
	}
	p := o.limitBox().With(nil, o.inLimit...)
	return o.everyUpdate(func(_, i int, f expr.Expr) argument {
		if !states.has(i) {
			return argument{}
		}
		return o.continuousOn(p, f, o.next(i)+" in the limit")
	})
}

// uniform reports whether what is known of some states holds with the same constants for all orbits.
func (o *orbits) uniform(states set) bool {
	return states&o.finite&^o.bounded == 0 && states&o.away&^o.persistent == 0
}

// addFinite records that some states, and so their delayed copies, are bounded.
func (o *orbits) addFinite(states set, uniformly bool) {
	if o.finite |= o.withCopies(states); uniformly {
		o.bounded |= o.withCopies(states)
	}
}

// addAway records that some states stay away from 0.
func (o *orbits) addAway(states set, uniformly bool) {
	if o.away |= o.withCopies(states); uniformly {
		o.persistent |= o.withCopies(states)
	}
}

// addBound records a bound on the liminf or the limsup of state i.
func (o *orbits) addBound(i int, side side, bound expr.Expr) {
	if other := o.bounds(-side)[i]; isFinite(other) && o.params.Quick(equal(bound, other)) {
		bound = other
		o.settled |= o.withCopies(single(i))
	}
	for _, j := range o.withCopies(single(i)).members() {
		o.bounds(side)[j] = bound
	}
	if isFinite(o.lower[i]) && isFinite(o.upper[i]) {
		o.addFinite(single(i), true)
	}
	if side == below && o.params.Quick(positive(bound)) {
		o.addAway(single(i), true)
	}
}

// addLimit records that state i tends to a value.
func (o *orbits) addLimit(i int, value expr.Expr) {
	o.addBound(i, above, value)
	o.addBound(i, below, value)
}

// settle records that some states converge at each phase, to limits that all
// the orbits share.
func (o *orbits) settle(states set) {
	o.settled |= o.withCopies(states)
	o.addFinite(states, true)
	o.addAway(states&o.away, true)
}

// tendToFixedPoints records that every limit point is a fixed point of the map
// over some steps, which must be whole periods of the forcing.
func (o *orbits) tendToFixedPoints(steps int) { o.repeats = steps }

// A side is that on which a bound lies.
type side int

const below, above side = -1, 1

func (o *orbits) bounds(side side) []expr.Expr {
	if side == below {
		return o.lower
	}
	return o.upper
}

// holds says that a bound on this side holds of a value.
func (s side) holds(value, bound expr.Expr) claim.Cond {
	if s == below {
		return atMost(bound, value)
	}
	return atMost(value, bound)
}

// pick returns the first of two things for below, and the second for above.
func pick[T any](s side, ifBelow, ifAbove T) T {
	if s == below {
		return ifBelow
	}
	return ifAbove
}

func isFinite(e expr.Expr) bool { return e != expr.Inf() && e != expr.Inf().Neg() }
