package algebra

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// This file compares the values of an unknown function at two of its arguments.

// order returns the signs of v − u, as far as the box and the plain atoms show them.
func (a *abstraction) order(u, v expr.Expr) ratfunc.Signs {
	p := a.original
	signs := p.signs(v.Sub(u))
	for _, known := range p.atoms {
		mayCompareThem := known.e.Op() == expr.OpSub && len(expr.Nodes(known.e)) <= len(expr.Nodes(u, v))+1
		if signs == ratfunc.AnySign && mayCompareThem {
			if p.signs(known.e.Sub(v.Sub(u))) == ratfunc.Zero {
				signs &= known.signs
			} else if p.signs(known.e.Add(v.Sub(u))) == ratfunc.Zero {
				signs &= known.signs.Neg()
			}
		}
	}
	return signs
}

// like returns those of the calls that are of the same function, or the same derivative, as e.
func like(e expr.Expr, calls []expr.Expr) []expr.Expr {
	return slices.DeleteFunc(slices.Clone(calls), func(other expr.Expr) bool { return head(other) != head(e) })
}

func firstArgument(e expr.Expr) expr.Expr {
	call, _ := e.Call()
	return call.Arguments[0]
}

// sortCalls puts each call after those in its arguments and after its lower
// derivatives. Otherwise constant arguments go first.
func (a *abstraction) sortCalls() {
	ranks := map[expr.Expr][]int{}
	var depth func(e expr.Expr) int
	depth = func(e expr.Expr) (deepest int) {
		call, _ := e.Call()
		if rank, ok := ranks[e]; ok {
			return rank[0]
		}
		for _, inner := range expr.Calls(call.Arguments...) {
			deepest = max(deepest, 1+depth(a.same[inner]))
		}
		ranks[e] = []int{deepest, len(call.Partials), min(1, len(expr.Variables(call.Arguments...)))}
		return deepest
	}
	for _, e := range a.calls {
		depth(e)
	}
	slices.SortStableFunc(a.calls, func(x, y expr.Expr) int { return slices.Compare(ranks[x], ranks[y]) })
}

// chords returns the chords of the function that e calls.
func (t *theory) chords(e expr.Expr) (chords []*chord) {
	for _, trend := range t.trends {
		if trend.chord != nil && head(trend.patterns[0]) == head(e) {
			chords = append(chords, trend.chord)
		}
	}
	return chords
}

// chooseAnchors joins each value of a monotone function to an earlier one: the
// nearest that is known to lie on one side, if there is any but a constant.
func (a *abstraction) chooseAnchors() {
	for i, e := range a.calls {
		earlier := like(e, a.calls[:i])
		_, fixed := a.original.fixed[e]
		if fixed || len(earlier) == 0 || a.original.chords(e) == nil || !a.allows(orderedPairs) {
			continue
		}
		best := earlier[len(earlier)-1]
		for _, other := range earlier {
			u := firstArgument(other)
			if u.Op() != expr.OpConst && a.order(u, firstArgument(e))&ratfunc.NonZero != ratfunc.NonZero {
				best = other
			}
		}
		a.anchor[e] = best
	}
}

// comparePairs says that each trend is ordered as its arguments are, and that
// equal arguments give equal values, where no chord says so.
func (a *abstraction) comparePairs() {
	p := a.original
	for _, t := range p.trends {
		points := a.matches(t.patterns, law{over: t.over}.bound(), point{})
		for i, v := range points {
			for _, u := range points[:i] {
				if t.chord == nil || !a.joined(t.patterns[0].Substitute(u), t.patterns[0].Substitute(v)) {
					ordered, _ := a.compare(t, u, v).pruned(t.source)
					a.addFact(ordered, orderedPairs)
				}
			}
		}
	}
	for i, e := range a.calls {
		for _, other := range a.calls[:i] {
			if head(other) == head(e) && !a.joined(e, other) {
				equal, _ := a.congruence(e, other).pruned(nil)
				a.addFact(equal, orderedPairs)
			}
		}
	}
}

func (a *abstraction) joined(x, y expr.Expr) bool { return a.anchor[x] == y || a.anchor[y] == x }

// compare orders the values of a trend at two points that differ in its variable alone.
func (a *abstraction) compare(t trend, u, v point) formula {
	for x := range u {
		if x != t.z && u[x] != v[x] {
			return always
		}
	}
	p := a.original
	conditions := p.conditions(t.over, t.patterns)
	outside := or(a.unless(conditions, u), a.unless(conditions, v))
	step, gain := v[t.z].Sub(u[t.z]), t.g.Substitute(v).Sub(t.g.Substitute(u))
	switch order := a.order(u[t.z], v[t.z]); {
	case order&ratfunc.NonZero != ratfunc.NonZero && (a.level < allCases || order&ratfunc.Zero == 0 || !t.strict):
		if order&ratfunc.Zero != 0 && t.strict {
			a.allows(allCases)
		}
		return or(outside, has(gain, order.Times(t.gain())))
	default:
		cases := []formula{outside}
		for _, sign := range []ratfunc.Signs{ratfunc.Positive, ratfunc.Negative, ratfunc.Zero} {
			if order&sign != 0 {
				cases = append(cases, and(has(step, sign), has(gain, sign.Times(t.gain()))))
			}
		}
		return or(cases...)
	}
}

// congruence says that two calls of one function differ in an argument, or else
// are equal. A trend's cases say so already.
func (a *abstraction) congruence(x, y expr.Expr) formula {
	p := a.original
	first, _ := x.Call()
	second, _ := y.Call()
	// Cases for derivatives would cost much, and seldom help.
	unforced := len(first.Partials) > 0 && a.order(first.Arguments[0], second.Arguments[0]) != ratfunc.Zero
	if unforced || len(first.Arguments) == 1 && p.chords(x) != nil {
		return always
	}
	cases := []formula{has(x.Sub(y), ratfunc.Zero)}
	for i, u := range first.Arguments {
		if a.order(u, second.Arguments[i])&ratfunc.Zero == 0 {
			return always
		}
		cases = append(cases, p.says(u.Sub(second.Arguments[i]), ratfunc.NonZero))
	}
	return or(cases...)
}
