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
func limitSet(depth int, check checker) func(*orbits) argument {
	return func(o *orbits) argument {
		return o.onSomeSubsystem(func(states set) argument { return o.closeIn(states, depth, check) })
	}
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
	given        *algebra.Prover
	trends       *trends
	inequalities []inequality
	checks       argument
}

// An inequality says that one of some formulas bounds an extreme.
type inequality struct {
	extreme expr.Expr
	side    side
	bounds  []expr.Expr
	// update is the formula that was bounded, in the state at phase since.
	update       expr.Expr
	since, depth int
}

func (o *orbits) closeIn(states set, depth int, check checker) argument {
	heads := states & o.heads
	if len(heads.members())*o.Period() > maxExtremes {
		return gap("it takes at most %d states, each counted once for each phase", maxExtremes)
	}
	if depth > 1 && len(heads.members()) > 2 {
		return gap("it follows two steps of at most two states")
	}
	var e *extremes
	var settled, gone set
	a := chain(
		func() argument { return o.compact(states) },
		func() argument { return o.offTheFaces(states) },
		func() argument {
			e = o.newExtremes(states, depth)
			return e.checks
		},
		func() argument { return e.describe(depth) },
		func() (a argument) {
			settled, gone, a = e.collapse(check)
			return a
		})
	if !a.holds() {
		if e == nil {
			return a
		}
		return a.advising("Other coordinates may help, as in `by coordinates x, x + y`; or give `by lyapunov EXPR`.")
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
func (o *orbits) offTheFaces(states set) argument {
	rare := states & o.nonNegative &^ o.away
	if rare&o.mayVanish() != 0 {
		return argument{}
	}
	if kept := o.keptFace(rare); kept != 0 {
		return gap("%s is not shown to persist", o.names(kept&o.heads))
	}
	return argument{}
}

func (o *orbits) newExtremes(states set, depth int) *extremes {
	e := &extremes{orbits: o, states: states, given: o.params}
	for range o.Steps {
		e.low, e.high = append(e.low, slices.Clone(o.lower)), append(e.high, slices.Clone(o.upper))
	}
	low, high := o.endVariables()
	for t := range o.Steps {
		for _, i := range (states & o.heads).members() {
			m, M := low[i], high[i]
			if o.Period() > 1 {
				m, M = o.params.Rename(expr.Var(fmt.Sprint(m.Name(), t))), o.params.Rename(expr.Var(fmt.Sprint(M.Name(), t)))
			}
			e.low[t][i], e.high[t][i] = m, M
			e.given = e.given.With([]claim.Variable{{Symbol: m, Range: o.limitRanges()[i]}, {Symbol: M, Range: o.limitRanges()[i]}})
		}
	}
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
				e.assume(atMost(m, M))
				if o.settled.has(i) {
					e.assume(equal(m, M))
				}
			}
		}
	}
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
	e.given = e.given.With(variable, atMost(e.low[t][j], z), atMost(z, e.high[t][j]))
	for k, p := range e.trends.regions {
		e.trends.regions[k] = p.With(variable)
	}
	return z
}

// addInequality bounds one extreme of state i at phase t.
func (e *extremes) addInequality(t, i int, want side, depth int) {
	since := e.phase(t - depth)
	update := e.atKnownLimits(e.lookingBack(e.Steps[e.phase(t-1)][i], t-1, depth-1))
	b := &bounder{trends: e.trends}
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
	extreme, options := pick(want, e.low, e.high)[t][i], &claim.Or{}
	for k, bound := range bounds {
		if bounds[k] = tidy(e.params, bound); len(expr.Calls(bound)) > 0 {
			bounds[k] = bound
		}
		options.Parts = append(options.Parts, want.holds(extreme, bounds[k]))
	}
	e.assume(options)
	e.checks = e.checks.then(b.proof)
	e.inequalities = append(e.inequalities, inequality{extreme, want, bounds, update, since, depth})
}

func (e *extremes) describe(depth int) argument {
	var names, inequalities []proof.Text
	for _, i := range (e.states & e.heads).members() {
		for t := range e.Steps {
			names = append(names, proof.Textf("%v ≤ %v for %v%s", e.low[t][i], e.high[t][i], e.States[i], e.during(t)))
		}
	}
	for _, q := range e.inequalities {
		options := make([]proof.Text, len(q.bounds))
		for k, bound := range q.bounds {
			options[k] = proof.Textf("%v %s %v", q.extreme, pick(q.side, "≥", "≤"), bound)
		}
		inequalities = append(inequalities, proof.Join(options, " or "))
	}
	how := "an update"
	if depth > 1 {
		how = "the update over two steps"
	}
	return step("Let the least and greatest values on the limit sets of any two orbits be %v.", proof.Join(names, ", ")).
		then(step("Each is the value of %s at a limit point. Moving each state to the end that the sign of its derivative picks, "+
			"term by term where need be, gives %v.", how, proof.Join(inequalities, "; ")))
}

// collapse shows of as many states as it can that they vanish, or that m = M.
func (e *extremes) collapse(check checker) (settled, gone set, whole argument) {
	open := e.states & e.heads &^ e.settled
	spread := func(i int) (conds []claim.Cond) {
		for t := range e.Steps {
			conds = append(conds, atMost(e.high[t][i], e.low[t][i]))
		}
		return conds
	}
	vanishes := func(i int) (conds []claim.Cond) {
		for t := range e.Steps {
			conds = append(conds, atMost(e.high[t][i], zero))
		}
		return conds
	}
	var failed argument
	for open != 0 {
		before := open
		for _, i := range (open & e.mayVanish()).members() {
			if a := e.force(allOf(vanishes(i)...), shown); a.holds() {
				whole = whole.then(a).then(step("These inequalities force limsup %v = 0.", e.States[i]))
				e.assume(vanishes(i)...)
				open, gone = open&^single(i), gone|single(i)
			}
		}
		if gone != 0 {
			// The other rules do better with a known limit.
			break
		}
		easy := open.where(func(i int) bool { return e.given.Quick(allOf(spread(i)...)) })
		for _, i := range cmp.Or(easy, open).members() {
			if failed = e.force(allOf(spread(i)...), check); failed.holds() {
				whole = whole.then(failed)
				for t := range e.Steps {
					e.assume(equal(e.low[t][i], e.high[t][i]))
				}
				open, settled = open&^single(i), settled|single(i)
				break
			} else if failed.firm {
				break
			}
		}
		if open == before {
			break
		}
	}
	if settled|gone == 0 {
		missed := gap("the bounds that the map puts on the liminf and the limsup of %s are not shown to meet", e.names(open))
		missed.suspect = failed.suspect
		return 0, 0, missed
	}
	if settled != 0 {
		whole = whole.then(step("These inequalities force the least and the greatest value of %s to agree. "+
			"By the limit-set rule, %[1]s converges, and to one limit for all the orbits.", e.names(settled)))
	}
	return settled, gone, whole
}

// force shows that the inequalities imply a goal. It brings in the known bounds
// only if they are needed, as they make the algebra longer. Last it looks at
// the inequalities that can only hold with equality.
func (e *extremes) force(goal claim.Cond, check checker) argument {
	plain := shown(e.given, goal, "")
	if plain.holds() {
		return plain
	}
	bounded := e.given
	for t := range e.Steps {
		for _, i := range (e.states & e.heads).members() {
			bounded = bounded.With(nil, e.withinBounds(i, e.low[t][i]), e.withinBounds(i, e.high[t][i]))
		}
	}
	return either(shows(bounded, goal, ""),
		func() argument { return e.byEquality(bounded, goal) },
		func() argument {
			if a := check(e.given, goal, ""); !a.firm {
				return a
			}
			return check(bounded, goal, "")
		})
}

// byEquality uses that a strictly monotone update attains its bound only at the
// corner. That corner is then a limit point, so the points after it and before it
// lie in the box too.
func (e *extremes) byEquality(p *algebra.Prover, goal claim.Cond) argument {
	trial := *e
	trial.given = p.With(nil, &claim.Not{Cond: goal})
	var whole argument
	var corners [][]expr.Expr
	var tight []inequality
	for _, q := range e.inequalities {
		if len(q.bounds) > 1 {
			continue
		}
		a := shown(trial.given, (-q.side).holds(q.extreme, q.bounds[0]), "")
		if !a.holds() {
			continue
		}
		if corner, strictly := trial.onlyCorner(q); strictly.holds() {
			whole = whole.then(a).then(strictly).then(step("Otherwise %v = %v, which is attained only where %v = %v.",
				q.extreme, q.bounds[0], e.statesIn(q.update).of(e.States), e.statesIn(q.update).of(corner)))
			corners, tight = append(corners, corner), append(tight, q)
		}
	}
	if len(tight) == 0 {
		return gap("no inequality is tight")
	}
	for k, q := range tight {
		trial.assume(equal(q.extreme, q.bounds[0]))
		if q.depth > 1 {
			trial.inBox(q.since+1, expr.Substitute(e.At(corners[k]), e.limitStep(q.since)...))
		}
	}
	const ahead = "The point after that one lies in the box too, which is impossible."
	if a := shown(trial.given, impossible, ""); a.holds() {
		return whole.then(a).then(step(ahead))
	}
	for k, q := range tight {
		if a := trial.withoutPreimage(q.since, corners[k]); a.holds() {
			return whole.then(a).then(step("But that is the image of no point in the box."))
		}
	}
	return gap("equality is possible")
}

// onlyCorner returns the point at which an inequality's update is extreme, if it
// is strictly monotone. States that it does not read get new variables.
func (e *extremes) onlyCorner(q inequality) (corner []expr.Expr, whole argument) {
	corner = e.Origin()
	for _, j := range (e.states &^ e.statesIn(q.update)).members() {
		corner[j] = e.between(q.since, j)
	}
	var trends []trend
	for _, j := range e.statesIn(q.update).members() {
		trend, _ := e.trends.of(q.update, j)
		if trend != rising && trend != falling {
			return nil, gap("not monotone")
		}
		corner[j], trends = pick(q.side*trend.side(), e.low, e.high)[q.since][j], append(trends, trend)
	}
	// A monotone function that is strictly so at the corner is extreme there alone.
	for k, j := range e.statesIn(q.update).members() {
		slope := q.update.Diff(e.States[j]).Substitute(e.At(corner))
		a := shown(e.given, pick(trends[k].side(), negative, positive)(slope), "")
		if !a.holds() {
			return nil, a
		}
		whole = whole.then(a)
	}
	return corner, whole
}

// inBox assumes that a point lies in the box of phase t.
func (e *extremes) inBox(t int, x []expr.Expr) {
	for _, j := range (e.states & e.heads).members() {
		e.assume(atMost(e.low[e.phase(t)][j], x[j]), atMost(x[j], e.high[e.phase(t)][j]))
	}
}

// withoutPreimage shows that a point at phase t is the image of none in the box.
func (e extremes) withoutPreimage(t int, x []expr.Expr) argument {
	t = e.phase(t - 1)
	before, updates := e.Origin(), e.limitStep(t)
	for _, j := range e.states.members() {
		if k := slices.Index(updates, e.States[j]); k >= 0 && e.states.has(k) {
			before[j] = x[k]
		} else {
			before[j] = e.between(t, j)
		}
	}
	e.assume(algebra.Same(e.states.of(expr.Substitute(e.At(before), updates...)), e.states.of(x)))
	return shown(e.given, impossible, "")
}
