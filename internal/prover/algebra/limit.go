package algebra

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model/claim"
)

// Limit returns the limit of e as z → ∞, which may be infinite, if one formula
// gives it on the whole region. It needs e to be defined for all z > 1.
//
// Each function of z in e must grow like a power of z, or be a logarithm of one,
// or be an exponential that decays faster than the rest grows.
func (p *Prover) Limit(e, z expr.Expr) (expr.Expr, bool) {
	if p.Knows(z) {
		fresh := p.Rename(z)
		e, z = e.Substitute(point{z: fresh}), fresh
	}
	far := p.beyondOne(z)
	if !far.Quick(Defined(e)) || far.given.empty {
		return e, false
	}
	values, known := far.scope().lookup(e)
	if !known {
		return e, false
	}
	g, ok := p.growth(values[0], z)
	if !ok {
		return e, false
	}
	if value, finite := p.finiteLimit(g); finite || p.order(g) != ratfunc.Positive {
		return value, finite
	}
	switch p.Sign(g.scale) {
	case ratfunc.Positive:
		return expr.Inf(), true
	case ratfunc.Negative:
		return expr.Inf().Neg(), true
	}
	return e, false
}

// A growth says that a function, divided by zᵖᵒʷᵉʳ, tends to scale. If it is
// negligible the function tends to 0 even when multiplied by any power of z.
type growth struct {
	scale, power expr.Expr
	negligible   bool
}

// slowly is a power of z that every logarithm falls behind.
var slowly = one.Div(expr.Int(1 << 20))

// order returns the signs of a growth's power.
func (p *Prover) order(g growth) ratfunc.Signs {
	if g.negligible {
		return ratfunc.Negative
	}
	return p.Sign(g.power)
}

func (p *Prover) finiteLimit(g growth) (expr.Expr, bool) {
	order := p.order(g)
	if order == ratfunc.Zero {
		return g.scale, true
	}
	return zero, order == ratfunc.Negative
}

func (p *Prover) growth(e, z expr.Expr) (growth, bool) {
	if !slices.Contains(expr.Variables(e), z) {
		return growth{scale: e, power: zero}, true
	}
	if e.Op() == expr.OpCall {
		return p.callGrowth(e, z)
	}
	if g, ok := p.rationalGrowth(e, z); ok || !p.spend(nodeWork) {
		return g, ok
	}
	a, b := e.Operands()
	x, ok := p.growth(a, z)
	y := x
	if ok && e.Op().Arity() == 2 {
		y, ok = p.growth(b, z)
	}
	if !ok {
		return x, false
	}
	switch op := e.Op(); op {
	case expr.OpNeg:
		x.scale = x.scale.Neg()
		return x, true
	case expr.OpMul:
		return growth{x.scale.Mul(y.scale), x.power.Add(y.power), x.negligible || y.negligible}, true
	case expr.OpDiv:
		return growth{x.scale.Div(y.scale), x.power.Sub(y.power), x.negligible}, !y.negligible && p.Sign(y.scale)&ratfunc.Zero == 0
	case expr.OpAdd, expr.OpSub:
		return p.sumGrowth(op, x, y)
	}
	if g, ok := p.farGrowth(e, z, x); ok {
		return g, true
	}
	// What is left is a function of the limits of its operands, if it is continuous there.
	u, finiteU := p.finiteLimit(x)
	v, finiteV := p.finiteLimit(y)
	value := expr.Apply(e.Op(), []expr.Expr{u, v}[:e.Op().Arity()]...)
	continuous := e.Op().Continuous() || e.Op() == expr.OpPow && (b.Op() == expr.OpConst || p.Sign(u) == ratfunc.Positive)
	return growth{scale: value, power: zero}, finiteU && finiteV && continuous && p.Quick(Defined(value))
}

// sumGrowth keeps the leading one of two terms, or both if they are of one order.
func (p *Prover) sumGrowth(op expr.Op, x, y growth) (growth, bool) {
	switch lead := p.Sign(x.power.Sub(y.power)); {
	case x.negligible || !y.negligible && lead == ratfunc.Negative:
		x = growth{zero, y.power, y.negligible}
	case y.negligible || lead == ratfunc.Positive:
		y.scale = zero
	case lead != ratfunc.Zero:
		return x, false
	}
	x.scale = expr.Apply(op, x.scale, y.scale)
	return x, true
}

// farGrowth gives the growth of a function e whose operand, of growth x, tends
// to infinity, or to 0 as a power of z does.
func (p *Prover) farGrowth(e, z expr.Expr, x growth) (growth, bool) {
	order, sign := p.order(x), p.Sign(x.scale)
	if x.negligible || order == ratfunc.Zero || sign != ratfunc.Positive && sign != ratfunc.Negative {
		return x, false
	}
	_, exponent := e.Operands()
	switch op := e.Op(); {
	case op == expr.OpExp:
		return growth{zero, zero, true}, order == ratfunc.Positive && sign == ratfunc.Negative
	case sign == ratfunc.Negative:
	case op == expr.OpTanh:
		return growth{scale: one, power: zero}, order == ratfunc.Positive
	case op == expr.OpLog:
		return growth{scale: zero, power: slowly}, true
	case op == expr.OpSqrt:
		return growth{scale: expr.Apply(op, x.scale), power: x.power.Div(expr.Int(2))}, true
	case op == expr.OpPow && !slices.Contains(expr.Variables(exponent), z):
		return growth{scale: x.scale.Pow(exponent), power: x.power.Mul(exponent)}, true
	}
	return x, false
}

// rationalGrowth compares the leading terms of a function that is rational in z.
func (p *Prover) rationalGrowth(e, z expr.Expr) (g growth, ok bool) {
	p.inRing(false, goalWork, func(r *ratfunc.Ring) {
		v, f := r.From(z).Symbols()[0], r.From(e)
		for _, w := range f.Symbols() {
			if w != v && slices.Contains(expr.Variables(r.Symbols()[w].Expr), z) {
				return
			}
		}
		// The two are kept apart, as a leading coefficient below must not vanish
		// even where it would cancel.
		top, m := r.Leading(f.Numerator(), v)
		bottom, n := ratfunc.Int(1), 0
		if !f.IsZero() {
			bottom, n = r.Leading(r.Div(f.Numerator(), f), v)
		}
		g, ok = growth{scale: r.Expr(r.Div(top, bottom)), power: expr.Int(int64(m - n))}, true
		e = r.Expr(bottom)
	})
	return g, ok && p.Sign(e)&ratfunc.Zero == 0
}

// Sup returns the supremum of e over a variable's range, which may be infinite,
// if one formula gives it on the whole region. It must be the value at an end
// or at a critical point, or the limit at infinity.
func (p *Prover) Sup(e expr.Expr, over claim.Variable) (expr.Expr, claim.Attempt) {
	z, r := over.Symbol, over.Range
	inner := p.With([]claim.Variable{over})
	if p.Knows(z) || !p.Quick(Is("", r.Lo, claim.Less, r.Hi)) || !inner.Quick(Defined(e)) {
		return e, claim.Attempt{}
	}
	var candidates []expr.Expr
	for _, end := range []struct {
		bounded bool
		e       expr.Expr
	}{{r.BoundedAbove(), e}, {r.BoundedBelow(), e.Substitute(point{z: z.Neg()})}} {
		if end.bounded {
			continue
		}
		if limit, ok := p.Limit(end.e, z); ok && limit == expr.Inf() {
			return limit, claim.Attempt{Proved: true}
		} else if ok && limit != expr.Inf().Neg() {
			candidates = append(candidates, limit)
		}
	}
	continuous := len(expr.Jumps([]expr.Expr{z}, e)) == 0 // then a value at an open end is a limit
	closure := r
	closure.LoOpen, closure.HiOpen = r.LoOpen && !continuous, r.HiOpen && !continuous
	for _, at := range append(p.zeros(e.Diff(z), z), r.Lo, r.Hi) {
		if value := e.Substitute(point{z: at}); p.Quick(Defined(at, value)) && p.Quick(Within(at, closure)) {
			candidates = append(candidates, value)
		}
	}
	for _, c := range candidates {
		if a := inner.Prove(Is("", e, claim.LessEq, c)); a.Proved {
			return c, a
		}
	}
	return e, claim.Attempt{}
}
