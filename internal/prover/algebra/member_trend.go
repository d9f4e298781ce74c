package algebra

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
)

// A trend says that a formula g in unknown functions, such as z·s(z), rises
// with the variable z. It follows from a law by the mean value theorem.
type trend struct {
	g, z   expr.Expr
	strict bool
	source claim.Cond
	// g is continuous on the ranges of these variables, of which z is one.
	over     []claim.Variable
	patterns []expr.Expr
	chord    *chord
	// What has been concluded from it so far.
	fromStart, toLimit, constant bool
}

// A chord describes a trend of one function s between any two points u and v.
// Write s(v) = s(u) + slope·(v − u). Then (g(v) − g(u))/(v − u) is the formula
// rise, which has the sign of the trend. That stays true where u = v, with
// s′(u) for the slope, so the two points need no order.
type chord struct {
	u, v, valueAtU, slope expr.Expr
	rise                  atom
}

// gain returns the signs of g(v) − g(u) for u < v.
func (t trend) gain() ratfunc.Signs {
	if t.strict {
		return ratfunc.Positive
	}
	return ratfunc.NonNegative
}

// normal returns e as a product of factors, which equals e wherever that is defined.
func (b *budget) normal(e expr.Expr) expr.Expr {
	b.inRing(false, estimateWork, func(r *ratfunc.Ring) { e = r.Expr(r.From(e)) })
	return e
}

// within returns the region in which variables lie in their ranges, or nil.
func (g *region) within(over []claim.Variable) *region {
	box := &problem{region: g}
	for _, v := range over {
		for _, a := range rangeAtoms(v.Symbol, v.Range) {
			box = box.and(has(a.e, a.signs))
		}
	}
	if box.empty {
		return nil
	}
	return box.region
}

// definedOn reports whether signs alone show e to be defined on some ranges.
func (g *region) definedOn(over []claim.Variable, e expr.Expr) bool {
	inside := g.within(over)
	if inside == nil {
		return false
	}
	_, undefined := inside.domain(e)
	undefined, _ = undefined.pruned(nil)
	return undefined.is(never)
}

// withEnds returns the variables with the finite ends of z's range open, or closed.
func withEnds(over []claim.Variable, z expr.Expr, open bool) []claim.Variable {
	over = slices.Clone(over)
	r := &over[slices.Index(claim.Symbols(over), z)].Range
	r.LoOpen, r.HiOpen = open || !r.BoundedBelow(), open || !r.BoundedAbove()
	return over
}

func (p *Prover) addTrend(l law) (trend, bool) {
	found, ok := p.trendOf(l)
	if ok {
		p.revise(func(t *theory) { t.trends = append(t.trends, found) })
	}
	return found, ok
}

// trendOf looks for a formula whose derivative is a law's left side times a
// factor of one sign.
func (p *Prover) trendOf(l law) (trend, bool) {
	a := l.body.atom
	if a == nil || a.signs&ratfunc.NonZero == ratfunc.NonZero || a.signs == ratfunc.Zero {
		return trend{}, false
	}
	z, candidates := antiderivatives(l)
	for _, g := range candidates {
		slope := g.Diff(z)
		interior, factor := withEnds(l.over, z, true), p.normal(slope.Div(a.e))
		if !p.given.definedOn(interior, slope.Add(factor)) || len(expr.Jumps([]expr.Expr{z}, g)) > 0 {
			continue
		}
		sign := p.given.within(interior).signs(factor)
		if sign != ratfunc.Positive && sign != ratfunc.Negative {
			continue
		}
		if sign.Times(a.signs)&ratfunc.Negative != 0 {
			g = opposite(g)
		}
		t := trend{g: g, z: z, strict: a.signs&ratfunc.Zero == 0, source: a.source}
		for _, over := range [][]claim.Variable{withEnds(l.over, z, false), l.over, interior} {
			if p.given.definedOn(over, g) {
				about := newLaw(over, has(g, ratfunc.AnySign))
				if !about.matchable() || !slices.Contains(about.bound(), z) {
					break
				}
				t.over, t.patterns = about.over, about.patterns
				// A chord needs the sign of the derivative at the ends too.
				if p.given.definedOn(l.over, factor) && p.given.within(l.over).signs(factor) == sign {
					t.chord = p.chordOf(t, l)
				}
				return t, true
			}
		}
	}
	return trend{}, false
}

func opposite(e expr.Expr) expr.Expr {
	if a, b := e.Operands(); e.Op() == expr.OpSub {
		return b.Sub(a)
	}
	return e.Neg()
}

// antiderivatives guesses formulas whose derivative by z is a multiple of a law's
// left side e. The calls of highest order in e must all be derivatives by that one variable.
func antiderivatives(l law) (z expr.Expr, guesses []expr.Expr) {
	e, patterns, order := l.body.atom.e, l.patterns, 0
	for _, pattern := range patterns {
		call, _ := pattern.Call()
		order = max(order, len(call.Partials))
	}
	if order == 0 {
		return z, nil
	}
	// If e is Σ A·s′ + B, then Σ A·s is the first guess, with B·z if B is a constant.
	sum, lowered, without := zero, zero, point{}
	for _, pattern := range patterns {
		call, _ := pattern.Call()
		if len(call.Partials) < order {
			continue
		}
		by := call.Arguments[call.Partials[order-1]]
		if z != (expr.Expr{}) && z != by || !slices.Contains(l.bound(), by) {
			return z, nil
		}
		call.Partials = call.Partials[:order-1]
		z, lowered, without[pattern] = by, call.Expr(), zero
		if _, coefficient, ok := linear(e, pattern); ok {
			if coefficient == one.Neg() {
				sum = sum.Sub(lowered)
			} else {
				sum = sum.Add(coefficient.Mul(lowered))
			}
		}
	}
	guesses = []expr.Expr{sum, lowered, z.Mul(lowered), lowered.Div(z), z.Mul(z).Mul(lowered)}
	if rest := e.Substitute(without); !slices.Contains(expr.Variables(rest), z) {
		guesses[0] = sum.Add(rest.Mul(z))
	}
	return z, guesses
}

// linear writes e as a + b·x, if its form shows that it can be. x may be any node.
func linear(e, x expr.Expr) (a, b expr.Expr, ok bool) {
	if e == x {
		return zero, one, true
	}
	if !slices.Contains(expr.Nodes(e), x) {
		return e, zero, true
	}
	left, right := e.Operands()
	op := e.Op()
	if op == expr.OpNeg {
		a, b, ok = linear(left, x)
		return a.Neg(), b.Neg(), ok
	}
	if !slices.Contains([]expr.Op{expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpDiv}, op) {
		return zero, zero, false
	}
	a1, b1, ok1 := linear(left, x)
	a2, b2, ok2 := linear(right, x)
	switch {
	case !ok1 || !ok2:
	case op == expr.OpAdd || op == expr.OpSub:
		return expr.Apply(op, a1, a2), expr.Apply(op, b1, b2), true
	case b2.IsZero():
		return scaled(op, a1, a2), scaled(op, b1, a2), true
	case b1.IsZero() && op == expr.OpMul:
		return scaled(op, a2, a1), scaled(op, b2, a1), true
	}
	return zero, zero, false
}

// scaled multiplies or divides by something that is known to be defined.
func scaled(op expr.Op, e, by expr.Expr) expr.Expr {
	if e.IsZero() {
		return zero
	}
	return expr.Apply(op, e, by)
}

// chordOf returns the chord of a trend that holds on the whole domain of one
// function of one argument, or else nil.
func (p *Prover) chordOf(t trend, l law) *chord {
	if len(t.patterns) != 1 || len(expr.Calls(t.g)) != 1 || len(p.given.conditions(l.over, t.patterns)) > 0 {
		return nil
	}
	call, _ := t.patterns[0].Call()
	if len(call.Arguments) > 1 || len(call.Partials) > 0 {
		return nil
	}
	c := &chord{u: p.Rename(t.z), v: p.Rename(t.z), valueAtU: p.Rename(t.z), slope: p.Rename(t.z)}
	step := c.v.Sub(c.u)
	before := t.g.Substitute(point{t.z: c.u, t.patterns[0]: c.valueAtU})
	after := t.g.Substitute(point{t.z: c.v, t.patterns[0]: c.valueAtU.Add(c.slope.Mul(step))})
	c.rise = atom{e: p.normal(after.Sub(before).Div(step)), signs: t.gain(), source: t.source}
	r := l.over[0].Range
	if !p.given.definedOn([]claim.Variable{{Symbol: c.u, Range: r}, {Symbol: c.v, Range: r}}, c.rise.e) {
		return nil // v − u did not cancel
	}
	return c
}

// conclude adds the laws that put each rising formula between its value at the
// lower end of its range and its limit. If those two are in the wrong order,
// the formula is a constant.
func (p *Prover) conclude() {
	for i := 0; !p.given.empty && i < len(p.given.trends); i++ {
		t := p.given.trends[i]
		r := t.over[slices.Index(claim.Symbols(t.over), t.z)].Range
		start, hasStart := zero, r.BoundedBelow() && !r.LoOpen
		if hasStart {
			start = p.normal(t.g.Substitute(point{t.z: r.Lo}).Substitute(p.given.fixed))
		}
		// A chord gives the same, at less cost, wherever a start that is a call matters.
		if hasStart && !t.fromStart && (t.chord == nil || len(expr.Calls(start)) == 0) {
			t.fromStart = true
			gain, because := t.g.Sub(start), t.saying("so it is never below its start %v", start)
			p.addConclusion(t, because, has(gain, ratfunc.NonNegative))
			if t.strict {
				p.addConclusion(t, because, or(has(t.z.Sub(r.Lo), ratfunc.Zero), has(gain, ratfunc.Positive)))
			}
		}
		if !r.BoundedAbove() && len(t.over) == 1 && !t.constant && !(t.toLimit && t.strict) {
			p.concludeFromLimit(&t, start, hasStart)
		}
		p.revise(func(th *theory) { th.trends[i] = t })
	}
}

func (p *Prover) concludeFromLimit(t *trend, start expr.Expr, hasStart bool) {
	limit, ok := p.Limit(t.g, t.z)
	if !ok || isInfinite(limit) || len(expr.Calls(limit)) > 0 {
		return
	}
	if !t.toLimit {
		t.toLimit = true
		because := t.saying("so it never passes its limit, which by the class is %v", limit)
		p.addConclusion(*t, because, has(limit.Sub(t.g), t.gain()))
	}
	if !hasStart || t.strict || !p.quickly(p.given.and(has(limit.Sub(start), ratfunc.Positive))).refuted {
		return
	}
	t.constant = true
	because := t.saying("from %v to a limit %v that is no greater, so it is a constant", start, limit)
	p.addConclusion(*t, because, has(t.g.Sub(limit), ratfunc.Zero))
	if slope := t.g.Diff(t.z); p.given.definedOn(t.over, slope) {
		p.addConclusion(*t, because, has(slope, ratfunc.Zero))
	}
}

func isInfinite(limit expr.Expr) bool { return slices.Contains(expr.Nodes(limit), expr.Inf()) }

// saying starts a sentence with the trend.
func (t trend) saying(rest string, args ...any) argument {
	verb := map[bool]string{true: "rises", false: "never falls"}[t.strict]
	return saying("", "By %v, %v %s as %v grows, %v.", givenBy{t.source}, t.g, verb, t.z, proof.Textf(rest, args...))
}

// addConclusion records a law that follows from a trend.
func (p *Prover) addConclusion(t trend, because argument, body formula) {
	body, _ = body.pruned(t.source)
	if l := newLaw(t.over, body); l.matchable() {
		l.because = because
		p.addLaw(l)
	}
}
