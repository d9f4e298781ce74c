package global

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// maxExtremes is the most pairs m, M for which algebra has a chance.
const maxExtremes = 4

// limitSet applies the limit-set rule. Take the limit sets of any two orbits
// together, and let m and M be the least and the greatest value there of each
// state, at each phase. These sets are compact and invariant, so each extreme is
// the value of an update at a point of the box from m to M, and also of the
// update over depth steps. If the inequalities that follow force m = M, the
// orbits converge, and all to the same limit.
func limitSet(depth int, effort effort) func(*orbits) argument {
	return func(o *orbits) argument {
		return o.onSomeSubsystem(func(states set) argument {
			if effort == withBounds && depth < 3 && !o.hasBounds(states) {
				return inapplicable
			}
			// Without the bounds, most new facts change nothing.
			attempt := attempt{depth, effort, states, o.finite, o.away, o.settled}
			if a, tried := o.attempts[attempt]; tried && effort == unaided {
				return a
			}
			o.attempts[attempt] = o.closeIn(states, depth, effort)
			return o.attempts[attempt]
		})
	}
}

// An effort says how hard the algebra is tried.
type effort int

const (
	unaided    effort = iota // briefly, and without the known bounds, which make it longer
	withBounds               // briefly, with them
	thorough
)

// An attempt holds all that the outcome of the rule depends on, when it is unaided.
type attempt struct {
	depth                         int
	effort                        effort
	states, finite, away, settled set
}

// hasBounds reports whether one of some states has a bound that its range does not give.
func (o *orbits) hasBounds(states set) bool {
	return states.where(func(i int) bool { return o.hasBound(i, below) || o.hasBound(i, above) }) != 0
}

// A checker is [shown] or [require].
type checker func(*algebra.Prover, claim.Cond, string) argument

// onSomeSubsystem tries a rule on each set of states that has one which is not
// settled, and holds all that are upstream. The smallest go first.
func (o *orbits) onSomeSubsystem(rule func(states set) argument) argument {
	var systems []set
	for _, i := range (o.all &^ o.settled).members() {
		if states := o.upstream(single(i)); !slices.Contains(systems, states) {
			systems = append(systems, states)
		}
	}
	slices.SortStableFunc(systems, func(a, b set) int { return len(a.members()) - len(b.members()) })
	var ways []lemma
	for _, states := range systems {
		ways = append(ways, func() argument { return rule(states) })
	}
	if len(ways) == 0 {
		return argument{}
	}
	return either(ways...)
}

// extremes holds what is known of the least and the greatest values on some limit sets.
type extremes struct {
	*orbits
	states set
	// low and high hold m and M by phase and state.
	low, high [][]expr.Expr
	// given is the parameter region with those variables, and the inequalities.
	given *algebra.Prover
	// ranges is the same without the inequalities, and order holds those that come from no update.
	ranges       *algebra.Prover
	order        []claim.Cond
	trends       *trends
	inequalities []inequality
	checks       argument
	// inner holds the states that have a variable between their ends.
	inner      set
	termByTerm bool
}

// An inequality says that one of some formulas bounds an extreme.
type inequality struct {
	state   int
	extreme expr.Expr
	side    side
	bounds  []expr.Expr
	// update is the formula that was bounded, in the state at phase since.
	update       expr.Expr
	since, depth int
}

func (o *orbits) closeIn(states set, depth int, effort effort) argument {
	heads := states & o.heads
	if len(heads.members())*o.Period() > maxExtremes {
		return gap("it takes at most %d states, each counted once for each phase", maxExtremes)
	}
	if depth > 1 && len(heads.members()) > 2 || depth > 2 && (len(heads.members()) > 1 || states == heads) {
		return inapplicable // the formulas would be too long
	}
	var e *extremes
	var settled, gone set
	a := chain(
		func() argument { return o.compact(states) },
		func() argument { return o.offTheFaces(states, o.mayVanish()) },
		func() argument {
			e = o.newExtremes(states, depth, effort == unaided && len(heads.members()) > 2)
			return e.describe(depth)
		},
		func() (a argument) {
			settled, gone, a = e.collapse(effort)
			return a
		})
	if !a.holds() {
		return a
	}
	o.settle(settled)
	for _, i := range gone.members() {
		o.addLimit(i, zero)
	}
	return a
}

// mayVanish returns the states that are worth trying to show to tend to 0.
func (o *orbits) mayVanish() set {
	states, target := o.nonNegative&^o.away, o.target
	if target == nil || target.Orbit != nil || target.Solution != nil && target.Solution.Filter != model.Positive {
		return states
	}
	return states.where(func(i int) bool { return target.Points[0][i].IsZero() })
}

// offTheFaces spares a hopeless attempt: one in which the region still meets a
// face that the map keeps, and none of the states is to vanish.
func (o *orbits) offTheFaces(states, vanishing set) argument {
	rare := states & o.nonNegative &^ o.away
	if rare&vanishing != 0 {
		return argument{}
	}
	if kept := o.keptFace(rare); kept != 0 {
		return gap("persistence is not shown for %s", o.names(kept&o.heads))
	}
	return argument{}
}

func (o *orbits) newExtremes(states set, depth int, termByTerm bool) *extremes {
	e := &extremes{orbits: o, states: states, given: o.params, termByTerm: termByTerm}
	for range o.Steps {
		e.low, e.high = append(e.low, slices.Clone(o.lower)), append(e.high, slices.Clone(o.upper))
	}
	low, high := o.endVariables()
	for t := range o.Steps {
		for _, i := range (states & o.heads).members() {
			m, M := low[i], high[i]
			if o.Period() > 1 {
				m, M = o.params.Rename(expr.Var(fmt.Sprint(m.Name(), t))),
					o.params.Rename(expr.Var(fmt.Sprint(M.Name(), t)))
			}
			e.low[t][i], e.high[t][i] = m, M
			e.given = e.given.With([]claim.Variable{{Symbol: m, Range: o.limitRanges()[i]},
				{Symbol: M, Range: o.limitRanges()[i]}})
		}
	}
	e.ranges = e.given
	open := e.given.With(o.ranging(interior(o.box)))
	closed := e.given.With(o.ranging(o.limitRanges()))
	for i, x := range o.States {
		closed = closed.With(nil, o.withinBounds(i, x))
	}
	for t := range o.Steps {
		for _, i := range states.members() {
			earlier := o.phase(t - o.lag[i])
			m, M := e.low[earlier][o.head[i]], e.high[earlier][o.head[i]]
			if e.low[t][i], e.high[t][i] = m, M; o.heads.has(i) {
				closed = closed.With(nil, o.withinBounds(i, m), o.withinBounds(i, M))
				if o.settled.has(i) {
					e.order = append(e.order, equal(m, M))
				} else {
					e.order = append(e.order, atMost(m, M))
				}
			}
		}
	}
	e.assume(e.order...)
	e.trends = &trends{o.study, []*algebra.Prover{open, closed}, map[[2]expr.Expr]foundTrend{}}
	for t := range o.Steps {
		for _, i := range (states & o.heads).members() {
			e.addInequality(t, i, below, depth)
			e.addInequality(t, i, above, depth)
		}
	}
	return e
}

func (e *extremes) assume(facts ...claim.Cond) { e.given = e.given.With(nil, facts...) }

// between returns a new variable for a value of state j at phase t.
func (e *extremes) between(t, j int) expr.Expr {
	z := e.params.Rename(expr.Var(fmt.Sprintf("z%d", len(e.given.Variables())-len(e.params.Variables()))))
	variable := []claim.Variable{{Symbol: z, Range: e.limitRanges()[j]}}
	inside := []claim.Cond{atMost(e.low[t][j], z), atMost(z, e.high[t][j])}
	e.given, e.ranges, e.order = e.given.With(variable, inside...), e.ranges.With(variable),
		slices.Concat(e.order, inside)
	e.inner |= single(e.head[j])
	for k, p := range e.trends.regions {
		e.trends.regions[k] = p.With(variable)
	}
	return z
}

// addInequality bounds one extreme of state i at phase t.
func (e *extremes) addInequality(t, i int, want side, depth int) {
	since := e.phase(t - depth)
	update := e.limitStep(e.phase(t - 1))[i]
	for back := 2; back <= depth; back++ {
		update = tidy(e.params, update.Substitute(e.At(e.limitStep(e.phase(t-back)))))
	}
	b := &bounder{trends: e.trends, termByTerm: e.termByTerm}
	b.end = func(j int, side side) (expr.Expr, bool) { return pick(side, e.low, e.high)[since][j], true }
	b.otherwise = func(f expr.Expr, j int, _ side) (expr.Expr, bool) {
		return f.Substitute(with(e.States[j], e.between(since, j))), true
	}
	// The box may be larger than the region on which the map was shown to be continuous.
	if !e.continuousOn(e.limitBox(), update, "").holds() {
		return
	}
	bounds := b.bound(update, want)
	if bounds == nil {
		return
	}
	q := inequality{i, pick(want, e.low, e.high)[t][i], want, bounds, update, since, depth}
	e.assume(q.cond())
	e.checks, e.inequalities = e.checks.then(b.proof), append(e.inequalities, q)
}

func (q inequality) cond() claim.Cond {
	options := &claim.Or{}
	for _, bound := range q.bounds {
		options.Parts = append(options.Parts, q.side.holds(q.extreme, bound))
	}
	return options
}

func (q inequality) text() proof.Text {
	options := make([]proof.Text, len(q.bounds))
	for k, bound := range q.bounds {
		options[k] = proof.Textf("%v %s %v", q.extreme, pick(q.side, "≥", "≤"), bound)
	}
	return proof.Join(options, " or ")
}

func (e *extremes) describe(depth int) argument {
	var names, inequalities []proof.Text
	for _, i := range (e.states & e.heads).members() {
		for t := range e.Steps {
			names = append(names, proof.Textf("%v ≤ %v of %v%s", e.low[t][i], e.high[t][i], e.States[i], e.during(t)))
		}
	}
	for _, q := range e.inequalities {
		inequalities = append(inequalities, q.text())
	}
	how := "an update"
	if depth > 1 {
		how = fmt.Sprintf("the update over %d steps", depth)
	}
	return step("Let the least and greatest values on the limit sets of any two orbits be %v.",
		proof.Join(names, ", ")).
		then(e.checks).
		then(step("Each is the value of %s at a limit point. Moving each state to the end that the sign of its "+
			"derivative picks, "+
			"term by term where need be, gives %v.", how, proof.Join(inequalities, "; ")))
}

// collapse shows of as many states as it can that they vanish, or that m = M.
func (e *extremes) collapse(effort effort) (settled, gone set, whole argument) {
	open := e.states & e.heads &^ e.settled
	atEachPhase := func(cond func(t int) claim.Cond) claim.Cond {
		all := &claim.And{}
		for t := range e.Steps {
			all.Parts = append(all.Parts, cond(t))
		}
		return all
	}
	for _, i := range (open & e.mayVanish()).members() {
		vanishes := atEachPhase(func(t int) claim.Cond { return atMost(e.high[t][i], zero) })
		if a := e.force(vanishes, i, min(effort, withBounds)); a.holds() {
			// The other rules do better with a known limit, so stop here.
			return 0, single(i), a.then(step("These inequalities force limsup %v = 0.", e.States[i]))
		}
	}
	if a := e.offTheFaces(e.states, 0); !a.holds() {
		return 0, 0, a
	}
	meets := func(i int) claim.Cond {
		return atEachPhase(func(t int) claim.Cond { return equal(e.high[t][i], e.low[t][i]) })
	}
	closes := func(i int) claim.Cond {
		return atEachPhase(func(t int) claim.Cond { return atMost(e.high[t][i], e.low[t][i]) })
	}
	first := gap("no attempt")
	if effort == unaided {
		settled, first = e.byRatios()
	}
	if !first.holds() {
		// The others follow a state in which the map is not linear, so one attempt is enough.
		i := cmp.Or(open.where(func(i int) bool { return !e.isLinearIn(i) }), open).members()[0]
		settled, first = single(i), e.force(closes(i), i, effort)
	}
	if !first.holds() {
		missed := gap("the bounds that the map puts on the liminf and the limsup of %s are not shown to meet",
			e.names(open))
		missed.suspect, missed.gaps[0].At = first.suspect, first.suspect
		missed = missed.advising("A hint may help: `by lyapunov EXPR`, or `by coordinates` with other combinations " +
			"of the states.")
		return 0, 0, missed
	}
	whole = first
	for fresh := settled; fresh != 0; settled |= fresh {
		for _, i := range fresh.members() {
			e.assume(meets(i))
		}
		fresh = (open &^ settled).where(func(i int) bool {
			a := shown(e.given, closes(i), "")
			if a.holds() {
				whole = whole.then(a)
			}
			return a.holds()
		})
	}
	return settled, 0, whole.then(step("So the least and the greatest value of %s agree. "+
		"By the limit-set rule, all the orbits tend to one limit in %[1]s.", e.names(settled)))
}

// force shows that the inequalities imply a goal about state i.
func (e *extremes) force(goal claim.Cond, i int, effort effort) argument {
	reduced, reduction := e.eliminateAllBut(i)
	bounded := e.given
	for t := range e.Steps {
		for _, i := range (e.states & e.heads).members() {
			bounded = bounded.With(nil, e.withinBounds(i, e.low[t][i]), e.withinBounds(i, e.high[t][i]))
		}
	}
	switch effort {
	case unaided:
		return either(chain(reduction.restated, shows(reduced, goal, "")).restated,
			func() argument { return e.byEquality(e.given, goal) })
	case withBounds:
		return either(shows(bounded, goal, ""), func() argument { return e.byEquality(bounded, goal) })
	}
	a := chain(reduction.restated, requires(reduced, goal, ""))
	if a.firm && e.hasBounds(e.states) {
		return require(bounded, goal, "")
	}
	return a
}
