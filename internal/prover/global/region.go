package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// findRegion finds a part of the state space that holds the starts, on which
// the map is defined, and which the map keeps. Its ends are the first bounds.
func (o *orbits) findRegion() argument {
	starts, narrowed := o.starts(), slices.Clone(o.Space)
	for i, x := range o.States {
		if o.belowZero(o.Space[i]) && starts.Quick(nonNegative(x)) {
			narrowed[i].Lo, narrowed[i].LoOpen = zero, false
		}
	}
	keeps := func(box []model.Range, conds ...claim.Cond) lemma {
		return func() argument {
			o.box, o.within = box, slices.Concat(o.inequalities(), conds)
			return o.keeps(box, o.within...)
		}
	}
	var ways []lemma
	if !claim.Everywhere(o.from) {
		ways = append(ways, keeps(narrowed, conjuncts(o.from)...))
	}
	// That the starts are positive is better left to findPositive.
	if len(ways) == 0 || o.positiveOn(o.all).Quick(o.from) {
		ways = slices.Insert(ways, 0, keeps(narrowed))
	} else {
		ways = append(ways, keeps(narrowed))
	}
	if !slices.Equal(narrowed, o.Space) {
		ways = append(ways, keeps(slices.Clone(o.Space)))
	}
	return chain(func() argument { return either(ways...) }, o.describeRegion, o.findPositive, o.takeEnds)
}

func (o *orbits) describeRegion() argument {
	if len(o.within) > len(o.Where) {
		return step("The map f is defined on the states with %v, and keeps them.", algebra.Statement(o.from))
	}
	if !slices.Equal(o.box, o.Space) {
		return step("The map f is defined on the non-negative states, and keeps them.")
	}
	return step("The map f is defined on the state space, and keeps it.")
}

// findPositive finds the states that are positive from some time on.
func (o *orbits) findPositive() argument {
	region := o.region()
	o.nonNegative = o.all.where(func(i int) bool { return !o.belowZero(o.box[i]) })
	always := o.all.where(func(i int) bool { return o.nonNegative.has(i) && region.Quick(positive(o.States[i])) })
	starts := o.starts()
	atFirst := o.nonNegative.where(func(i int) bool { return starts.Quick(positive(o.States[i])) })
	spread := o.spreader(region, always, o.all)
	o.positive = spread(atFirst)
	// A start may be known only to have one of several states positive.
	helpful, common := set(0), o.all
	for _, j := range (o.nonNegative &^ atFirst).members() {
		if reached := spread(atFirst | single(j)); reached != o.positive {
			helpful, common = helpful|single(j), common&reached
		}
	}
	if helpful != 0 && starts.Quick(positive(sum(helpful.of(o.States)))) {
		o.positive |= common
	}
	o.firstBox, o.box = o.box, slices.Clone(o.box)
	for _, i := range o.positive.members() {
		o.box[i].LoOpen = o.box[i].LoOpen || o.box[i].Lo.IsZero()
	}
	for i, head := range o.head {
		o.box[i] = o.box[head]
	}
	o.positive, o.nonNegative = o.withCopies(o.positive&o.heads), o.withCopies(o.nonNegative&o.heads)
	if o.positive&^always == 0 {
		return argument{}
	}
	return step("Following which positive states make which updates positive, from some step on %s > 0.",
		o.names(o.positive&o.heads))
}

// A moment is a phase of the forcing, with states that are positive then.
type moment struct {
	phase   int
	present set
}

// follower returns the function from one moment to the next, for an orbit that
// stays in a region in which some states are always positive. It looks at
// the states among which the region holds the whole orbit.
func (o *orbits) follower(region *algebra.Prover, always, among set) func(moment) moment {
	following := map[moment]set{}
	return func(now moment) moment {
		if _, ok := following[now]; !ok {
			p := region.With(nil, each(now.present.of(o.States), positive))
			following[now] = always | (o.nonNegative & among).where(func(i int) bool {
				return p.Quick(positive(o.Steps[now.phase][i]))
			})
		}
		return moment{o.phase(now.phase + 1), following[now]}
	}
}

// spreader returns a function from the states that are positive at a multiple
// of the period, to those that are then positive at every late time.
func (o *orbits) spreader(region *algebra.Prover, always, among set) func(first set) set {
	follow := o.follower(region, always, among)
	return func(first set) set {
		var path []moment
		now := moment{0, first | always}
		for ; !slices.Contains(path, now); now = follow(now) {
			if path = append(path, now); region.Exhausted() {
				return always
			}
		}
		throughout := o.all
		for _, m := range path[slices.Index(path, now):] {
			throughout &= m.present
		}
		return throughout
	}
}

// takeEnds records what the region says of limit points, which lie in its closure.
func (o *orbits) takeEnds() argument {
	o.lower, o.upper = o.Origin(), o.Origin()
	for i, r := range o.box {
		o.lower[i], o.upper[i] = r.Lo, r.Hi
		if r.BoundedBelow() && r.BoundedAbove() {
			o.finite, o.bounded = o.finite|single(i), o.bounded|single(i)
		}
		if r.BoundedBelow() && o.params.Quick(positive(r.Lo)) {
			o.away, o.persistent = o.away|single(i), o.persistent|single(i)
		}
	}
	for _, c := range o.within {
		o.addInLimit(c)
	}
	return argument{}
}

// addInLimit records an inequality that the orbits meet in the end, or in the limit.
func (o *orbits) addInLimit(c claim.Cond) {
	compare, ok := c.(*claim.Compare)
	if !ok || compare.Relation == claim.Equal {
		return
	}
	if i, e, ok := o.endOf(c); ok {
		side := above
		if e.lower {
			side = below
		}
		if old := o.bounds(side)[i]; e.at != old && (!isFinite(old) || o.params.Quick(side.holds(e.at, old))) {
			o.addBound(i, side, e.at)
		}
		return
	}
	slack := compare.Gap()
	if !o.continuousOn(o.over(o.limitRanges()), slack, "").holds() {
		return
	}
	// An inequality that is linear and falls in each of its states, as for a total, bounds them.
	read := o.statesIn(slack)
	falls := read.where(func(i int) bool {
		slope := slack.Diff(o.States[i])
		return o.nonNegative.has(i) && !o.varies(slope) && o.params.Quick(negative(slope))
	})
	if falls == read {
		for _, i := range (read &^ o.finite).members() {
			o.addBound(i, above, tidy(o.params, slack.Substitute(o.only(0)).Div(slack.Diff(o.States[i]).Neg())))
		}
	}
	if read.within(o.finite) {
		o.inLimit = append(o.inLimit, nonNegative(slack))
	}
}

// takeGiven records the global conditions that the claim assumes, or has already shown:
// all of them, or else only that the orbits are bounded.
func (o *orbits) takeGiven(all bool) (used argument) {
	for _, c := range o.given {
		if _, bounded := c.(*claim.Bounded); !all && !bounded {
			continue
		}
		if global, ok := c.(claim.Global); ok && global.Model() == o.stated && o.take(global) {
			used = used.then(step("It is given that %v holds.", algebra.Statement(c)))
		}
	}
	return used
}

// take records one condition, and reports whether it is of any use.
func (o *orbits) take(c claim.Global) bool {
	switch c := c.(type) {
	case *claim.Bounded:
		o.addFinite(o.all, true)
		return true
	case *claim.Absorbing:
		return o.takeSet(c.Set)
	case *claim.Invariant:
		return o.starts().Quick(c.Set[0]) && o.takeSet(c.Set)
	case *claim.Persistent:
		i, isState := o.stateThroughout(c.Of)
		if !isState || !o.starts().Quick(allOf(c.From, o.isNonzero())) {
			return false
		}
		o.addAway(single(i), true)
		return true
	case *claim.Tends:
		i, isState := o.stateThroughout(c.Of)
		return isState && o.takeLimits(single(i), []expr.Expr{c.Value}, c.From)
	case *claim.Attracts:
		return len(c.Target.Points) == 1 && o.takeLimits(o.all, c.Target.Points[0], c.From)
	}
	return false
}

// takeSet records a condition that holds in the limit, if it is the same at every phase.
func (o *orbits) takeSet(phases []claim.Cond) bool {
	if len(slices.Compact(slices.Clone(phases))) > 1 {
		return false
	}
	for _, part := range conjuncts(phases[0]) {
		o.addInLimit(part)
	}
	return true
}

// takeLimits records the limits of some states, if they hold for all the starts and have formulas.
func (o *orbits) takeLimits(states set, values []expr.Expr, from claim.Cond) bool {
	if !isFinite(values[0]) || !o.params.Quick(algebra.Defined(values...)) || !o.starts().Quick(from) {
		return false
	}
	for k, i := range states.members() {
		o.addLimit(i, values[k])
	}
	return true
}

// stateThroughout returns the state that a quantity is at every phase, if there is one.
func (s *study) stateThroughout(phases []expr.Expr) (int, bool) {
	i := slices.Index(s.States, phases[0])
	return i, i >= 0 && len(slices.Compact(slices.Clone(phases))) == 1
}

// isNonzero says that the state is not the origin.
func (s *study) isNonzero() claim.Cond {
	if s.inOrthant().holds() {
		return positive(sum(s.States))
	}
	return &claim.Not{Cond: each(s.States, isZero)}
}

// inequalities returns those that cut the state space.
func (s *study) inequalities() []claim.Cond {
	conds := make([]claim.Cond, len(s.Where))
	for i, w := range s.Where {
		if conds[i] = nonNegative(w.Gap); w.Strict {
			conds[i] = positive(w.Gap)
		}
	}
	return conds
}

// startsWhere returns the region times the starts in the state space that meet a condition.
func (s *study) startsWhere(from claim.Cond) *algebra.Prover {
	return s.over(s.Space).With(nil, s.inequalities()...).With(nil, algebra.Unless(&claim.Not{Cond: from}))
}

// inSpace says that a point lies in the state space.
func (s *study) inSpace(x []expr.Expr) claim.Cond {
	inside := &claim.And{Parts: []claim.Cond{s.at(allOf(s.inequalities()...), x)}}
	for i, r := range s.Space {
		inside.Parts = append(inside.Parts, algebra.Within(x[i], r))
	}
	return inside
}

// at returns a condition on the state as one on the point x. What is not made
// of comparisons becomes false.
func (s *study) at(c claim.Cond, x []expr.Expr) claim.Cond {
	understood := true
	var move func(c claim.Cond) claim.Cond
	move = func(c claim.Cond) claim.Cond {
		if compare, ok := c.(*claim.Compare); ok {
			sides := expr.Substitute(s.At(x), compare.Left, compare.Right)
			return algebra.Is("", sides[0], compare.Relation, sides[1])
		}
		if len(claim.Parts(c)) == 0 && s.varies(sum(c.Reads())) {
			understood = false
		}
		return claim.MapParts(c, move)
	}
	if moved := move(c); understood {
		return moved
	}
	return impossible
}

// An end bounds one state from below or above.
type end struct {
	at            expr.Expr
	lower, strict bool
}

// endOf recognises a comparison of state i with a constant.
func (s *study) endOf(c claim.Cond) (i int, e end, ok bool) {
	compare, ok := c.(*claim.Compare)
	if !ok || compare.Relation == claim.Equal {
		return 0, e, false
	}
	e = end{compare.Right, compare.Relation == claim.Greater || compare.Relation == claim.GreaterEq,
		compare.Relation.Strict()}
	if i = slices.Index(s.States, compare.Left); i < 0 {
		i, e.at, e.lower = slices.Index(s.States, compare.Right), compare.Left, !e.lower
	}
	return i, e, i >= 0 && !s.varies(e.at) && s.params.Quick(algebra.Defined(e.at))
}
