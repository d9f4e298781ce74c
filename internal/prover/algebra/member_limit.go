package algebra

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

// WithLimit returns the region in which a formula in unknown functions tends to
// a finite limit, and the term's value is a variable that stands for it.
func (p *Prover) WithLimit(t *claim.Limit) *Prover {
	q := p.With([]claim.Variable{{Symbol: t.Value, Range: model.Reals()}})
	far := q.beyondOne(t.Var)
	if far.given.empty {
		return q
	}
	values, known := far.scope().lookup(t.Of)
	if !known {
		return q
	}
	// If A + B·f tends to L, then f behaves like (L − A)/B.
	if calls := expr.Calls(values[0]); len(calls) == 1 && isCallAt(calls[0], t.Var) {
		if a, b, ok := linear(values[0], calls[0]); ok {
			q.learnTail(head(calls[0]), t, a, b)
		}
	}
	q.conclude()
	return q
}

// beyondOne returns the region with a further variable z > 1.
func (p *Prover) beyondOne(z expr.Expr) *Prover {
	far := model.Range{Lo: one, Hi: expr.Inf(), LoOpen: true, HiOpen: true}
	return p.With([]claim.Variable{{Symbol: z, Range: far}})
}

func isCallAt(e, z expr.Expr) bool {
	call, _ := e.Call()
	return slices.Equal(call.Arguments, []expr.Expr{z})
}

// learnTail records the growth of f, given that a + b·f has a limit, unless a sharper one is known.
func (p *Prover) learnTail(f expr.Expr, t *claim.Limit, a, b expr.Expr) {
	top, ok := p.growth(a, t.Var)
	if ok {
		top, ok = p.sumGrowth(expr.OpSub, growth{scale: t.Value, power: zero}, top)
	}
	bottom, known := p.growth(b, t.Var)
	if !ok || !known || bottom.negligible || p.Sign(bottom.scale)&ratfunc.Zero != 0 {
		return
	}
	tail := growth{scale: top.scale.Div(bottom.scale), power: top.power.Sub(bottom.power)}
	if old, ok := p.given.tails[f]; !ok || p.Sign(tail.power.Sub(old.power)) == ratfunc.Negative {
		p.revise(func(t *theory) { t.tails[f] = tail })
	}
}

// callGrowth gives the growth of a call whose arguments depend on z.
func (p *Prover) callGrowth(e, z expr.Expr) (growth, bool) {
	call, _ := e.Call()
	limits, finite := slices.Clone(call.Arguments), true
	for i, argument := range call.Arguments {
		g, ok := p.growth(argument, z)
		if ok && len(limits) == 1 && p.order(g) == ratfunc.Positive && p.Sign(g.scale) == ratfunc.Positive {
			if tail, known := p.tail(head(e)); known {
				return growth{scale: tail.scale.Mul(g.scale.Pow(tail.power)), power: tail.power.Mul(g.power)}, true
			}
		}
		if ok {
			limits[i], ok = p.finiteLimit(g)
		}
		finite = finite && ok
	}
	if call.Arguments = limits; finite && p.Quick(Defined(call.Expr())) {
		return growth{scale: call.Expr(), power: zero}, true // the function is continuous
	}
	span := p.given.callSpan(e)
	return growth{scale: zero, power: slowly}, span.Lo != nil && span.Hi != nil
}

// tail gives the growth of a function of one argument: from an assumed limit,
// or from a lower and an upper bound that have one limit.
func (p *Prover) tail(f expr.Expr) (growth, bool) {
	if g, ok := p.given.tails[f]; ok {
		return g, true
	}
	limits := map[ratfunc.Signs][]expr.Expr{} // by the sign of f less the bound
	if span, ok := p.given.spans[f]; ok {
		for _, end := range spanAtoms(zero, span) {
			if end.signs&ratfunc.Positive != 0 {
				limits[ratfunc.Positive] = []expr.Expr{end.e.Neg()}
			} else {
				limits[ratfunc.Negative] = []expr.Expr{end.e.Neg()}
			}
		}
	}
	for _, l := range p.given.laws {
		if side, limit, ok := p.boundAtInfinity(l, f); ok {
			limits[side] = append(limits[side], limit)
		}
	}
	for _, below := range limits[ratfunc.Positive] {
		for _, above := range limits[ratfunc.Negative] {
			if p.given.signs(above.Sub(below)) == ratfunc.Zero {
				return growth{scale: below, power: zero}, true
			}
		}
	}
	return growth{}, false
}

// boundAtInfinity reads a law as a bound on f for large arguments, and returns
// the side of it on which f lies, and its finite limit.
func (p *Prover) boundAtInfinity(l law, f expr.Expr) (side ratfunc.Signs, limit expr.Expr, ok bool) {
	a := l.body.atom
	if !l.isAbout(f) || len(l.over) != 1 || l.over[0].Range.BoundedAbove() {
		return 0, zero, false
	}
	rest, coefficient, ok := linear(a.e, l.patterns[0])
	if !ok {
		return 0, zero, false
	}
	z := l.over[0].Symbol
	sign := p.beyondOne(z).Sign(coefficient)
	side = sign.Times(a.signs) &^ ratfunc.Zero
	if sign&ratfunc.Zero != 0 || side != ratfunc.Positive && side != ratfunc.Negative {
		return 0, zero, false
	}
	limit, ok = p.Limit(rest.Neg().Div(coefficient), z)
	return side, limit, ok && !isInfinite(limit)
}

// spanAtoms says that x lies in a span. Each atom is about x less an end.
func spanAtoms(x expr.Expr, span *ratfunc.Span) (ends []atom) {
	closed := map[bool]ratfunc.Signs{false: ratfunc.Zero}
	if span.Lo != nil {
		ends = append(ends, atom{e: x.Sub(expr.Rat(span.Lo)), signs: ratfunc.Positive | closed[span.LoOpen]})
	}
	if span.Hi != nil {
		ends = append(ends, atom{e: x.Sub(expr.Rat(span.Hi)), signs: ratfunc.Negative | closed[span.HiOpen]})
	}
	return ends
}

// Decay reports whether the unknown function in a call is bounded on its whole
// domain. If so, it lists each argument u for which u times the function is bounded too.
func (p *Prover) Decay(e expr.Expr) (bounded bool, inverse []expr.Expr) {
	call, _ := e.Call()
	span, domain := p.given.callSpan(e), p.given.domains[call.Function]
	tail, hasTail := p.given.tails[head(e)]
	// A continuous function on a closed half-line is bounded if it is so at infinity.
	hasTail = hasTail && domain[0].Range.BoundedBelow() && !domain[0].Range.LoOpen
	decays := func(power int64) bool { return p.Quick(Is("", tail.power, claim.LessEq, expr.Int(-power))) }
	switch {
	case hasTail && decays(1):
		return true, call.Arguments
	case span.Lo == nil || span.Hi == nil:
		return hasTail && decays(0), nil
	case span.Lo.Sign() < 0:
		return true, nil
	}
	for _, l := range p.given.laws {
		if i := p.cappedArgument(l, head(e)); i >= 0 {
			inverse = append(inverse, call.Arguments[i])
		}
	}
	return true, inverse
}

// cappedArgument reads a law as u·f ≤ C for an argument u ≥ 0 of f, everywhere, and returns its index or −1.
func (p *Prover) cappedArgument(l law, f expr.Expr) int {
	a := l.body.atom
	if !l.isAbout(f) || len(p.given.conditions(l.over, l.patterns)) > 0 {
		return -1
	}
	call, _ := l.patterns[0].Call()
	rest, coefficient, ok := linear(a.e, l.patterns[0])
	isConstant := func(e expr.Expr) bool {
		return !slices.ContainsFunc(expr.Variables(e), func(v expr.Expr) bool { return slices.Contains(l.bound(), v) })
	}
	if !ok || !isConstant(rest) || len(call.Arguments) != len(l.over) {
		return -1
	}
	return slices.IndexFunc(call.Arguments, func(u expr.Expr) bool {
		weight := p.normal(coefficient.Div(u))
		sign := p.given.signs(weight)
		return isConstant(weight) && sign&ratfunc.Zero == 0 && sign.Times(a.signs).Within(ratfunc.NonPositive) &&
			p.given.within(l.over).signs(u).Within(ratfunc.NonNegative)
	})
}
