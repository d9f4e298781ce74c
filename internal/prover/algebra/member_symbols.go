package algebra

import (
	"cmp"
	"maps"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// A detail says how much is remembered of the unknown functions once each call
// is a variable. More detail proves more, but gives a harder problem.
type detail uint8

const (
	// eachPoint uses the laws at each argument by itself.
	eachPoint detail = iota
	// orderedPairs also compares values at two arguments, where that takes no cases.
	orderedPairs
	// allCases takes every ordering of the arguments, and every alternative of a law.
	allCases
)

const (
	// maxInstances bounds the points at which one law is used.
	maxInstances = 64
	// maxAlternatives bounds the facts that split a problem into cases.
	maxAlternatives = 6
)

// byLaws refutes a problem that has calls of unknown functions. Every solution
// gives one of the problem in which the calls are variables that obey the laws,
// so it is enough to refute that. The converse fails, so no point is returned.
func (p *problem) byLaws(e effort) outcome {
	if v, value, ok := p.equalArguments(); ok {
		q := p
		for _, end := range spanAtoms(value, p.span(v)) {
			q = q.only(append([]atom{end}, q.atoms...))
		}
		return q.replacing(point{v: value}).refute(0, e)
	}
	for level := eachPoint; level <= allCases && p.available() > 0; level++ {
		a := p.abstraction(level)
		if level > eachPoint && !a.usesDetail {
			continue
		}
		work, tried := p.available(), e
		if level < allCases && a.omits {
			work, tried.intervals = work/2, false
		}
		restore := p.limit(work)
		o := a.problem().refute(0, tried)
		if restore(); o.refuted {
			return o.after(a.said)
		}
		if !a.omits {
			break
		}
	}
	return outcome{}
}

// equalArguments finds an equation that makes a variable in the arguments of
// some call equal to the argument of another, as those of a cycle do. Putting
// that in lets calls be seen to be the same.
func (p *problem) equalArguments() (v, value expr.Expr, ok bool) {
	var arguments []expr.Expr
	for _, e := range expr.Calls(p.exprs()...) {
		call, _ := e.Call()
		arguments = merged(arguments, call.Arguments...)
	}
	for _, a := range p.atoms {
		if a.signs != ratfunc.Zero || a.e.Op() != expr.OpSub {
			continue
		}
		left, right := a.e.Operands()
		for _, sides := range [][2]expr.Expr{{left, right}, {right, left}} {
			v, value = sides[0], sides[1]
			if v.Op() != expr.OpVar || !slices.Contains(arguments, v) || slices.Contains(expr.Variables(value), v) {
				continue
			}
			if slices.ContainsFunc(arguments, func(u expr.Expr) bool { return p.signs(u.Sub(value)) == ratfunc.Zero }) {
				return v, value, true
			}
		}
	}
	return v, value, false
}

// An abstraction turns the calls of a problem into variables.
type abstraction struct {
	original *problem
	level    detail
	// usesDetail says that the level adds to the one before, and omits that a later one would add more.
	usesDetail, omits bool

	// arguments holds one spelling of each argument, and same maps calls to theirs in those.
	arguments []expr.Expr
	same      point
	calls     []expr.Expr
	// facts are the instances of the laws, and anchor holds the call from which a chord leads to each.
	facts  []formula
	anchor point

	// built is the new problem, and values holds each call in terms of its variables.
	built  *problem
	values point
	// said explains the new variables, and names holds the names that are taken.
	said  argument
	names map[string]bool
	// ranged is the variable that has just taken the place of two bounds, if one has.
	ranged expr.Expr
}

func (p *problem) abstraction(level detail) *abstraction {
	a := &abstraction{original: p, level: level, same: point{}, anchor: point{}, values: point{}}
	for _, e := range expr.Calls(p.exprs()...) {
		a.include(e)
	}
	a.includeEnds()
	a.includeCorners()
	// A law may bring in a further call, such as f(0, y), of which other laws speak.
	before := len(a.calls)
	if a.useLaws(); len(a.calls) > before {
		a.facts, a.said = nil, nil
		a.useLaws()
	}
	a.sortCalls()
	a.chooseAnchors()
	a.comparePairs()
	a.includeFacts()
	a.sortCalls()
	return a
}

// useLaws adds the instances of the laws at the calls so far.
func (a *abstraction) useLaws() {
	p := a.original
	for _, l := range p.laws {
		if !a.isRelevant(l) {
			continue
		}
		before := len(a.facts)
		for _, at := range a.matches(l.patterns, l.bound(), point{}) {
			a.addFact(or(a.unless(p.conditions(l.over, l.patterns), at), p.substituted(l.body, at)), l.level)
		}
		if len(a.facts) > before {
			a.said = append(a.said, l.because...)
		}
	}
	a.includeFacts()
}

func (a *abstraction) includeFacts() {
	for _, e := range expr.Calls(and(a.facts...).exprs()...) {
		a.include(e)
	}
}

// includeCorners joins two points of a function that is monotone in each of
// several arguments, by changing one argument at a time. The domain is a box, so
// the function is defined on the way.
func (a *abstraction) includeCorners() {
	for _, t := range a.original.trends {
		if len(t.over) < 2 || len(t.patterns) > 1 {
			continue
		}
		points := slices.DeleteFunc(slices.Clone(a.calls), func(e expr.Expr) bool { return head(e) != head(t.patterns[0]) })
		if len(points) != 2 || !a.allows(orderedPairs) {
			continue
		}
		from, _ := points[0].Call()
		to, _ := points[1].Call()
		for i := range from.Arguments {
			from.Arguments[i] = to.Arguments[i]
			a.include(from.Expr())
		}
	}
}

// allows reports whether the abstraction's level includes a detail that is on offer.
func (a *abstraction) allows(level detail) bool {
	a.usesDetail, a.omits = a.usesDetail || level == a.level, a.omits || level > a.level
	return level <= a.level
}

// include lists a call, after the lower derivatives at the same point.
func (a *abstraction) include(e expr.Expr) {
	if _, ok := a.same[e]; ok {
		return
	}
	call, _ := e.Call()
	for i, u := range call.Arguments {
		call.Arguments[i] = a.spelling(u)
	}
	if n := len(call.Partials); n > 0 {
		a.include(expr.Call{Function: call.Function, Partials: call.Partials[:n-1], Arguments: call.Arguments}.Expr())
	}
	known := call.Expr()
	if a.same[e], a.same[known] = known, known; !slices.Contains(a.calls, known) {
		a.calls = append(a.calls, known)
	}
}

// spelling returns the first argument so far that equals u.
func (a *abstraction) spelling(u expr.Expr) expr.Expr {
	if slices.Contains(a.arguments, u) {
		return u
	}
	if a.original.signs(u) == ratfunc.Zero {
		u = zero
	}
	for _, v := range a.arguments {
		if a.original.signs(u.Sub(v)) == ratfunc.Zero {
			return v
		}
	}
	a.arguments = append(a.arguments, u)
	return u
}

// includeEnds lists the values that an assumption fixes, such as f(0), to compare others with.
func (a *abstraction) includeEnds() {
	fixed := slices.SortedFunc(maps.Keys(a.original.fixed), func(x, y expr.Expr) int { return cmp.Compare(x.String(), y.String()) })
	for _, e := range fixed {
		if slices.ContainsFunc(a.calls, func(other expr.Expr) bool { return head(other) == head(e) }) {
			a.include(e)
		}
	}
}

// isRelevant leaves out a law such as z·s(z) < L if nothing else limits L.
func (a *abstraction) isRelevant(l law) bool {
	p := a.original
	present := slices.Concat(l.bound(), expr.Variables(p.exprs()...))
	for _, v := range expr.Variables(l.body.exprs()...) {
		if !v.IsFunction() && p.span(v).Hi == nil && !slices.Contains(present, v) {
			return false
		}
	}
	return true
}

// matches returns the values of the bound variables that make every pattern a listed call.
func (a *abstraction) matches(patterns, bound []expr.Expr, partial point) (found []point) {
	if len(patterns) == 0 {
		return []point{partial}
	}
	pattern, _ := patterns[0].Call()
	for _, e := range a.calls {
		if head(e) != head(patterns[0]) || len(found) >= maxInstances || !a.original.spend(nodeWork) {
			continue
		}
		call, _ := e.Call()
		at, fits := maps.Clone(partial), true
		for i, u := range pattern.Arguments {
			if _, taken := at[u]; !taken && slices.Contains(bound, u) {
				at[u] = call.Arguments[i]
			}
			fits = fits && cmp.Or(at[u], u) == call.Arguments[i]
		}
		if fits {
			found = append(found, a.matches(patterns[1:], bound, at)...)
		}
	}
	return found
}

// unless says that some of the conditions fails at a point.
func (a *abstraction) unless(conditions []atom, at point) formula {
	var failures []formula
	for _, c := range conditions {
		failures = append(failures, a.original.substituted(has(c.e, c.signs.Complement()), at))
	}
	return or(failures...)
}

func (a *abstraction) addFact(f formula, level detail) {
	if f.is(always) {
		return
	}
	if f.some && !f.is(never) {
		level = allCases
		alternatives := 0
		for _, earlier := range a.facts {
			if earlier.some {
				alternatives++
			}
		}
		if alternatives == maxAlternatives {
			return
		}
	}
	if !a.allows(level) {
		return
	}
	if f.atom == nil && !f.some {
		a.facts = append(a.facts, f.parts...)
	} else {
		a.facts = append(a.facts, f)
	}
}

// order returns the signs of v − u, as far as the box and the plain atoms show them.
func (a *abstraction) order(u, v expr.Expr) ratfunc.Signs {
	p := a.original
	signs := p.signs(v.Sub(u))
	for _, known := range p.atoms {
		if signs == ratfunc.AnySign && known.e.Op() == expr.OpSub && len(expr.Nodes(known.e)) <= len(expr.Nodes(u, v))+1 {
			if p.signs(known.e.Sub(v.Sub(u))) == ratfunc.Zero {
				signs &= known.signs
			} else if p.signs(known.e.Add(v.Sub(u))) == ratfunc.Zero {
				signs &= known.signs.Neg()
			}
		}
	}
	return signs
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
		earlier := slices.DeleteFunc(slices.Clone(a.calls[:i]), func(other expr.Expr) bool { return head(other) != head(e) })
		if _, fixed := a.original.fixed[e]; fixed || len(earlier) == 0 || a.original.chords(e) == nil || !a.allows(orderedPairs) {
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
