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
		if o := p.withWork(work, func() outcome { return a.problem().refute(0, tried) }); o.refuted {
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
		points := like(t.patterns[0], a.calls)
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
	byText := func(x, y expr.Expr) int { return cmp.Compare(x.String(), y.String()) }
	for _, e := range slices.SortedFunc(maps.Keys(a.original.fixed), byText) {
		if len(like(e, a.calls)) > 0 {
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
