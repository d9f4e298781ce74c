package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// This file holds three ways to simplify the inequalities of the limit-set rule
// before the algebra sees them.

// isLinearIn reports whether the bounds on state i are linear in all the extremes.
func (e *extremes) isLinearIn(i int) bool {
	return !slices.ContainsFunc(e.inequalities, func(q inequality) bool {
		return q.state == i && slices.ContainsFunc(e.statesIn(q.update).of(e.States),
			func(x expr.Expr) bool { return e.varies(q.update.Diff(x)) })
	})
}

// eliminateAllBut returns the region of the inequalities, less each extreme X of
// another state whose own inequality is linear in X. The others only get weaker
// as X moves outwards, so it may be put at its bound.
func (e *extremes) eliminateAllBut(kept int) (*algebra.Prover, argument) {
	rest, order := slices.Clone(e.inequalities), e.order
	var whole argument
	var solved []proof.Text
	for _, i := range (e.states & e.heads &^ single(kept) &^ e.inner &^ e.settled).members() {
		fewer, checks := rest, argument{}
		var texts []proof.Text
		for _, q := range e.inequalities {
			if q.state == i && checks.holds() {
				var value expr.Expr
				var a argument
				fewer, value, a = e.eliminate(fewer, q.extreme)
				checks, texts = chain(checks.restated, a.restated),
					append(texts, inequality{i, q.extreme, q.side, []expr.Expr{value}, value, 0, 0}.text())
			}
		}
		if checks.holds() {
			rest, whole, solved = fewer, whole.then(checks), append(solved, texts...)
			order = slices.DeleteFunc(slices.Clone(order), func(c claim.Cond) bool {
				return slices.ContainsFunc(e.low,
					func(low []expr.Expr) bool { return slices.Contains(c.Reads(), low[i]) })
			})
		}
	}
	if len(solved) == 0 {
		return e.given, argument{}
	}
	p := e.ranges.With(nil, order...)
	var left []proof.Text
	for _, q := range rest {
		p, left = p.With(nil, q.cond()), append(left, q.text())
	}
	return p, whole.then(step("Putting in %v, one after another, leaves %v.", proof.Join(solved, "; "),
		proof.Join(left, "; ")))
}

// eliminate solves the inequality for one extreme, and puts the result into the others.
func (e *extremes) eliminate(all []inequality, x expr.Expr) (rest []inequality, value expr.Expr, whole argument) {
	own := all[slices.IndexFunc(all, func(q inequality) bool { return q.extreme == x })]
	slope := e.params.Simplify(own.bounds[0].Diff(x))
	value = tidy(e.params, own.bounds[0].Substitute(with(x, zero)).Div(one.Sub(slope)))
	if len(own.bounds) > 1 || reads(slope, x) {
		return nil, value, gap("not linear")
	}
	linear := equal(own.bounds[0], slope.Mul(x).Add(one.Sub(slope).Mul(value)))
	whole = shown(e.ranges, allOf(less(slope, one), linear, algebra.Within(value, rangeOf(e.ranges, x))), "")
	for _, q := range all {
		if q.extreme == x {
			continue
		}
		for _, bound := range q.bounds {
			if reads(bound, x) {
				weakens := allOf(algebra.Defined(bound), (-q.side*own.side).holds(bound.Diff(x), zero))
				whole = chain(whole.restated, shows(e.ranges, weakens, ""))
			}
		}
		q.bounds = expr.Substitute(with(x, value), q.bounds...)
		rest = append(rest, q)
	}
	return rest, value, whole
}

// byRatios suits a life cycle, in which each positive state is fed by another.
// Write its inequalities as M·(1 − a) ≤ R and m·(1 − a′) ≥ R′, where a and a′ are
// the terms that are proportional to the state, and divide one by the other. In
// the product of these ratios round the cycle, constants such as the birth rate
// cancel. What is left may be a product with one factor for each state.
func (e *extremes) byRatios() (settled set, whole argument) {
	heads := e.states & e.heads
	if len(heads.members()) < 2 || e.Period() > 1 || e.inner != 0 || !heads.within(e.away) ||
		len(e.inequalities) != 2*len(heads.members()) {
		return 0, gap("no life cycle")
	}
	ordered := e.ranges.With(nil, e.order...)
	product := one
	var ratios []proof.Text
	for pair := range slices.Chunk(e.inequalities, 2) {
		var left, right [2]expr.Expr
		for k, q := range pair {
			if left[k], right[k] = e.ownAndOthers(q); len(q.bounds) > 1 || right[k].IsZero() {
				return 0, gap("no life cycle")
			}
		}
		whole = chain(whole.restated, shows(ordered, each(slices.Concat(left[:], right[:]), positive), ""))
		growth, supply := tidy(e.params, left[1].Div(left[0])), tidy(e.params, right[1].Div(right[0]))
		product, ratios = product.Mul(growth).Div(supply), append(ratios, proof.Textf("%v ≤ %v", growth, supply))
	}
	if !whole.holds() {
		return 0, whole
	}
	factors, rest := make([]expr.Expr, e.Dim()), e.params.Simplify(product)
	for _, i := range heads.members() {
		// With m = M for the other states, their factors are 1.
		level := map[expr.Expr]expr.Expr{}
		for _, j := range (heads &^ single(i)).members() {
			level[e.high[0][j]] = e.low[0][j]
		}
		factors[i] = e.params.Simplify(product.Substitute(level))
		rest = rest.Div(factors[i])
	}
	divided := whole.then(step("For each state, move the terms proportional to it to the left, and divide the "+
		"inequality for M by that for m: %v.",
		proof.Join(ratios, "; ")))
	whole = shown(ordered, equal(rest, one), "")
	var named []proof.Text
	for _, i := range heads.members() {
		if !whole.holds() {
			return 0, whole
		}
		if factors[i] == one {
			continue
		}
		named = append(named, proof.Textf("%v for %v", factors[i], e.States[i]))
		a := shown(ordered.With(nil, less(e.low[0][i], e.high[0][i])), less(one, factors[i]), "")
		if a.holds() {
			settled |= single(i)
		}
		whole = chain(whole.restated, a.orElse, shows(ordered, atMost(one, factors[i]), ""))
	}
	if !whole.holds() || settled&^e.settled == 0 {
		return 0, gap("the ratios leave room")
	}
	return settled, divided.then(whole).then(step("Multiplying these leaves a product that is at most 1, with the "+
		"factors %v. "+
		"But each factor is at least 1, and for %s it exceeds 1 unless m = M.", proof.Join(named, ", and "),
		e.names(settled)))
}

// orElse is the proof, or the empty one if there is none.
func (a argument) orElse() argument {
	if a.holds() {
		return a
	}
	return argument{}
}

// ownAndOthers moves the terms that vanish with the extreme to its side of an inequality.
func (e *extremes) ownAndOthers(q inequality) (left, right expr.Expr) {
	right = e.params.Simplify(q.bounds[0].Substitute(with(q.extreme, zero)))
	return e.params.Simplify(q.extreme.Sub(q.bounds[0]).Add(right)), right
}

// byEquality uses that a strictly monotone update attains its bound only at the
// corner. That corner is then a limit point, so the points after it and before it
// lie in the box too.
func (e *extremes) byEquality(p *algebra.Prover, goal claim.Cond) argument {
	trial := *e
	trial.given = p.With(nil, &claim.Not{Cond: goal})
	strict := trial.given
	for _, q := range e.inequalities {
		if len(q.bounds) == 1 {
			strict = strict.With(nil, &claim.Not{Cond: (-q.side).holds(q.extreme, q.bounds[0])})
		}
	}
	if !strict.Quick(impossible) {
		return gap("the inequalities leave room")
	}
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
		for t, x := q.since, corners[k]; t < q.since+q.depth-1; t++ {
			x = expr.Substitute(e.At(x), e.limitStep(t)...)
			trial.inBox(t+1, x)
		}
	}
	if a := shown(trial.given, impossible, ""); a.holds() {
		return whole.then(a).then(step("The points that follow it lie in the box too, which is impossible."))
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
