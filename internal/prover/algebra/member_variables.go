package algebra

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/prover/algebra/explain"
)

// problem returns the problem without calls.
func (a *abstraction) problem() *problem {
	p := a.original
	a.built, a.names = p.only(nil), map[string]bool{}
	for _, v := range expr.Variables(p.exprs()...) {
		a.names[v.Name()] = true
	}
	// A fact belongs to the last of its calls.
	owned := map[expr.Expr][]atom{}
	var others []formula
	for _, f := range a.facts {
		last := -1
		for _, e := range expr.Calls(f.exprs()...) {
			last = max(last, slices.Index(a.calls, a.same[e]))
		}
		if f.atom != nil && last >= 0 {
			owned[a.calls[last]] = append(owned[a.calls[last]], *f.atom)
		} else {
			others = append(others, f)
		}
	}
	for _, e := range a.calls {
		if a.replace(e, owned[e]); a.built.empty {
			return a.built
		}
	}
	for _, f := range others {
		a.say("By the lines of the class, and the mean value theorem, %v.", f)
		a.assume(f)
	}
	for _, goal := range p.atoms {
		goal.e = p.substitute(a.values, goal.e)[0]
		a.built = a.built.andPruned(formula{atom: &goal}, nil)
	}
	return a.built
}

func (a *abstraction) say(format string, args ...any) {
	a.said = append(a.said, saying("the lines of the class", format, args...)...)
}

// assume adds a fact about calls that have their values.
func (a *abstraction) assume(f formula) {
	if f.atom == nil {
		a.built = a.built.andPruned(a.built.substituted(f, a.values), nil)
		return
	}
	e := a.built.substitute(a.values, f.atom.e)[0]
	a.built = a.built.andPruned(a.built.says(e, f.atom.signs).pruned(f.atom.source))
}

func allOf(atoms []atom) formula {
	parts := make([]formula, len(atoms))
	for i := range atoms {
		parts[i] = formula{atom: &atoms[i]}
	}
	return and(parts...)
}

func (a *abstraction) assumeAll(atoms []atom) {
	for i := range atoms {
		a.assume(formula{atom: &atoms[i]})
	}
}

// variable returns a new variable with a span. Its name is a letter and a number.
func (a *abstraction) variable(letter string, span *ratfunc.Span) expr.Expr {
	name := letter + "1"
	for n := 2; a.names[name]; n++ {
		name = letter + strconv.Itoa(n)
	}
	a.names[name] = true
	x, built := a.built.Rename(expr.Var(name)), *a.built
	built.region = built.with(x, span)
	a.built = &built
	return x
}

func (a *abstraction) setValue(call, value expr.Expr) {
	for spelling, known := range a.same {
		if known == call {
			a.values[spelling] = value
		}
	}
}

// replace gives a call its value in new variables, and assumes its facts.
func (a *abstraction) replace(e expr.Expr, facts []atom) {
	p := a.original
	a.assumeAll(p.callDomain(e))
	ends, start := spanAtoms(e, p.callSpan(e)), len(a.said)
	if known := slices.Concat(ends, facts); len(known) > 0 {
		a.say("Of %v it is known that %v.", e, allOf(known))
	}
	call, _ := e.Call()
	value, fixed := p.fixed[e]
	switch anchor, joined := a.anchor[e]; {
	case fixed:
	case joined:
		value = a.alongChord(anchor, e)
	case len(call.Partials) > 0:
		x := a.variable("d", ratfunc.Line)
		a.setValue(e, x)
		value, facts = a.between(x, a.rewritten(slices.Concat(ends, facts), a.values))
		ends = nil
	default:
		value, ends = a.variable("v", p.callSpan(e)), nil
	}
	a.setValue(e, value)
	if a.ranged == (expr.Expr{}) {
		a.say("Write %v = %v.", e, value)
		for i := start; i < len(a.said) && value.Op() == expr.OpVar; i++ {
			a.said[i].introduces = []expr.Expr{e, value}
		}
	} else {
		a.say("So %v = %v, for some %v.", e, value, explain.InSpan(a.ranged, a.built.span(a.ranged)))
		a.ranged = expr.Expr{}
	}
	a.assumeAll(slices.Concat(ends, facts))
}

func (a *abstraction) rewritten(atoms []atom, with point) []atom {
	result := slices.Clone(atoms)
	for i := range result {
		result[i].e = a.built.substitute(with, result[i].e)[0]
	}
	return result
}

// alongChord writes the value s(v) as s(u) plus the slope of the chord times v − u.
func (a *abstraction) alongChord(from, to expr.Expr) expr.Expr {
	ends := a.built.substitute(a.values, firstArgument(from), firstArgument(to))
	u, v, x := ends[0], ends[1], a.variable("m", ratfunc.Line)
	var rises []atom
	for _, c := range a.original.chords(to) {
		at := point{c.u: u, c.v: v, c.valueAtU: a.values[from], c.slope: x}
		rises = append(rises, a.rewritten([]atom{c.rise}, at)...)
	}
	a.say("Let %v be the slope of the chord from %v to %v, or of the tangent if they are at one point. "+
		"The signs of the derivatives in the class give %v, by the mean value theorem.", x, from, to, allOf(rises))
	slope, rest := a.between(x, rises)
	a.assumeAll(rest)
	return a.original.normal(a.values[from].Add(slope.Mul(v.Sub(u))))
}

// A side is an inequality a + b·x > 0, or ≥ 0, in which b has one sign or is 0.
type side struct {
	a, b   expr.Expr
	strict bool
	// exact says that b is never 0.
	exact bool
	index int
}

// between changes variables so that a lower and an upper bound on x become the
// ends of a range, which is far easier for the algebra. It returns x in the new
// variable, and the facts that are left, with that put in.
func (a *abstraction) between(x expr.Expr, facts []atom) (expr.Expr, []atom) {
	sides := map[ratfunc.Signs]side{}
	for i, f := range slices.Backward(facts) {
		if f.signs&ratfunc.Positive == 0 {
			f = atom{e: f.e.Neg(), signs: f.signs.Neg()}
		}
		constant, coefficient, ok := linear(f.e, x)
		if ok && f.signs&ratfunc.NonZero == ratfunc.Positive {
			signs := a.built.signs(coefficient)
			strict, exact := f.signs == ratfunc.Positive, signs&ratfunc.Zero == 0
			sides[signs&^ratfunc.Zero] = side{constant, coefficient, strict, exact, i}
		}
	}
	lower, below := sides[ratfunc.Positive]
	upper, above := sides[ratfunc.Negative]
	if !below || !above {
		return x, facts
	}
	value, ok := a.fraction(lower, upper)
	if !ok {
		value, ok = a.ratio(lower, upper)
	}
	if !ok {
		value, ok = a.ratio(upper, lower)
	}
	if !ok {
		return x, facts
	}
	var rest []atom
	for i, f := range facts {
		if i != lower.index && i != upper.index {
			rest = append(rest, f)
		}
	}
	value = a.built.normal(value)
	return value, a.rewritten(rest, point{x: value})
}

// fraction writes x as lying a fraction of the way from its lower bound to its
// upper one. For a falling s with a rising z·s, that fraction is (z·s)′/s.
func (a *abstraction) fraction(lower, upper side) (expr.Expr, bool) {
	if !lower.exact || !upper.exact {
		return zero, false
	}
	low, high := lower.a.Neg().Div(lower.b), upper.a.Neg().Div(upper.b)
	span := &ratfunc.Span{Lo: new(big.Rat), Hi: big.NewRat(1, 1), LoOpen: lower.strict, HiOpen: upper.strict}
	a.ranged = a.variable("e", span)
	return low.Add(high.Sub(low).Mul(a.ranged)), true
}

// ratio writes x in terms of the ratio of the two inequalities' left sides. That
// also serves where the second bound goes to infinity, as −s/z does at z = 0.
// The two coefficients have opposite signs, so the divisor is not 0.
func (a *abstraction) ratio(top, bottom side) (expr.Expr, bool) {
	if !top.exact || !bottom.strict {
		return zero, false
	}
	span := ratfunc.ClosedHalfLine
	if top.strict {
		span = ratfunc.OpenHalfLine
	}
	r := a.variable("r", span)
	a.ranged = r
	return r.Mul(bottom.a).Sub(top.a).Div(top.b.Sub(r.Mul(bottom.b))), true
}
