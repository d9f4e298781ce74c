package global

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// sublinear reports whether in the end |term| ≤ C(1 + |x|)^θ for some θ < 1, where
// x holds the states that it returns, and C and θ may depend on the parameters.
// The term must be defined on the orbits' region.
//
// Take the states that make the term large, and let M be the greatest of them.
// The cases are M ≤ 1, and each of them in turn being M ≥ 1. The other states
// may be of any size, which a denominator or an exp(−w) can afford.
func (o *orbits) sublinear(term expr.Expr) (growsWith set, ok bool) {
	if !o.varies(term) || o.vanishes(term) {
		return 0, true
	}
	region := o.region()
	drivers := o.drivers(region, term) &^ o.finite
	if o.newGrowth(region, drivers, expr.Expr{}).above(term) == unknown {
		return 0, false
	}
	for _, j := range drivers.members() {
		order := o.newGrowth(region, drivers, o.States[j]).above(term)
		if order == unknown || !o.params.Quick(positive(one.Sub(order))) {
			return 0, false
		}
		if !o.params.Quick(atMost(order, zero)) {
			growsWith |= single(j)
		}
	}
	return growsWith, true
}

// drivers returns the states in e other than in denominators and exponents.
func (s *study) drivers(region *algebra.Prover, e expr.Expr) set {
	found := map[expr.Expr]set{}
	for i, x := range s.States {
		found[x] = single(i)
	}
	for _, node := range expr.Nodes(e) {
		a, b := node.Operands()
		switch op := node.Op(); {
		case op == expr.OpExp, op == expr.OpCall, op == expr.OpPow && region.Quick(atMost(b, zero)):
		case op == expr.OpDiv, op == expr.OpPow:
			found[node] = found[a]
		case op.Arity() > 0:
			found[node] = found[a] | found[b]
		}
	}
	return found[e]
}

// An order is an exponent of M. It may depend on the parameters.
type order = expr.Expr

var (
	unknown order
	half    = one.Div(expr.Int(2))
	// An exponential beats every power and a logarithm none, so any large and
	// any small order is true of them.
	exponential = expr.Int(1 << 20)
	logarithmic = one.Div(exponential)
)

// A growth compares expressions with powers of M, in one of sublinear's cases.
type growth struct {
	*orbits
	region          *algebra.Prover
	drivers         set       // the states that are at most M
	greatest        expr.Expr // the state that is M ≥ 1, or none if M = 1
	atMost, atLeast map[expr.Expr]order
}

func (o *orbits) newGrowth(region *algebra.Prover, drivers set, greatest expr.Expr) *growth {
	return &growth{o, region, drivers, greatest, map[expr.Expr]order{}, map[expr.Expr]order{}}
}

// above returns a k for which |e| ≤ C·Mᵏ.
func (g *growth) above(e expr.Expr) order {
	k, ok := g.atMost[e]
	if !ok {
		if k = g.findAbove(e); k == unknown && g.onCompactSet(e, everywhere) {
			k = zero
		}
		g.atMost[e] = k
	}
	return k
}

// below returns a k for which e ≥ c·Mᵏ with c > 0.
func (g *growth) below(e expr.Expr) order {
	k, ok := g.atLeast[e]
	if !ok {
		if k = g.findBelow(e); k == unknown && (g.leastAtOrigin(e) || g.onCompactSet(e, positive(e))) {
			k = zero
		}
		g.atLeast[e] = k
	}
	return k
}

// onCompactSet reports whether e reads bounded states alone, and is continuous
// and meets a condition at their limit points.
func (g *growth) onCompactSet(e expr.Expr, c claim.Cond) bool {
	if !g.varies(e) || !g.statesIn(e).within(g.finite) {
		return false
	}
	p := g.limitBox()
	return g.noJumps(p, e, g.States, "").holds() && p.Quick(allOf(algebra.Defined(e), c))
}

func (g *growth) leastAtOrigin(e expr.Expr) bool {
	least := e.Substitute(g.only(0))
	return g.params.Quick(positive(least)) && (least == e || g.region.Quick(atMost(least, e)))
}

func (g *growth) findAbove(e expr.Expr) order {
	if !g.varies(e) {
		return zero
	}
	if _, a, b, ok := e.Choice(); ok {
		return combine(expr.OpMax, g.above(a), g.above(b))
	}
	a, b := e.Operands()
	switch e.Op() {
	case expr.OpFloor, expr.OpCeil:
		return combine(expr.OpMax, g.above(a), zero)
	case expr.OpVar:
		if g.statesIn(e).within(g.finite) {
			return zero
		}
		if g.statesIn(e).within(g.drivers) {
			return one
		}
	case expr.OpNeg, expr.OpAbs:
		return g.above(a)
	case expr.OpAdd, expr.OpSub, expr.OpMax:
		return combine(expr.OpMax, g.above(a), g.above(b))
	case expr.OpMin:
		if g.isNonNegative(a) && g.isNonNegative(b) {
			return best(expr.OpMin, g.above(a), g.above(b))
		}
		return combine(expr.OpMax, g.above(a), g.above(b))
	case expr.OpMul:
		return combine(expr.OpAdd, g.above(a), g.above(b))
	case expr.OpDiv:
		if !g.varies(b) {
			return g.above(a)
		}
		return combine(expr.OpSub, g.above(a), g.below(b))
	case expr.OpSqrt:
		return combine(expr.OpMul, half, g.above(a))
	case expr.OpPow:
		if !g.varies(b) && g.isNonNegative(b) {
			return combine(expr.OpMul, b, g.above(a))
		}
		if !g.varies(b) && g.isNonNegative(b.Neg()) {
			return combine(expr.OpMul, b, g.below(a))
		}
	case expr.OpExp:
		return combine(expr.OpSub, zero, g.belowExp(a.Neg()))
	case expr.OpCall:
		return g.aboveCall(e)
	case expr.OpLog:
		if g.above(a) != unknown && g.below(a) != unknown {
			return logarithmic
		}
	default:
		if _, bounded := e.Op().Bound(); bounded {
			return zero
		}
	}
	return unknown
}

// aboveCall is above for a member of a class, which may be bounded, and may fall as an argument grows.
func (g *growth) aboveCall(e expr.Expr) order {
	bounded, inverse := g.region.Decay(e)
	if !bounded {
		return unknown
	}
	k := zero
	for _, u := range inverse {
		k = best(expr.OpMin, k, combine(expr.OpSub, zero, g.below(u)))
	}
	return k
}

func (g *growth) findBelow(e expr.Expr) order {
	if e == g.greatest {
		return one
	}
	if !g.varies(e) {
		return unknown
	}
	if e.Op() == expr.OpVar && g.statesIn(e).within(g.away) {
		return zero
	}
	a, b := e.Operands()
	switch e.Op() {
	case expr.OpAdd, expr.OpMax:
		if g.isNonNegative(a) && g.isNonNegative(b) {
			return best(expr.OpMax, g.below(a), g.below(b))
		}
	case expr.OpMul:
		return combine(expr.OpAdd, g.below(a), g.below(b))
	case expr.OpDiv:
		if g.isNonNegative(b) {
			return combine(expr.OpSub, g.below(a), g.above(b))
		}
	case expr.OpSqrt:
		return combine(expr.OpMul, half, g.below(a))
	case expr.OpPow:
		if !g.varies(b) && g.isNonNegative(b) {
			return combine(expr.OpMul, b, g.below(a))
		}
	case expr.OpExp:
		return g.belowExp(a)
	}
	return unknown
}

// belowExp is below for exp(w). Each term of w must be non-negative or bounded.
func (g *growth) belowExp(w expr.Expr) order {
	k := zero
	for _, term := range g.summands(w) {
		if !g.varies(term) {
			continue
		}
		if g.isNonNegative(term) {
			magnitude, _ := withoutSigns(term)
			if rate := g.below(magnitude); rate != unknown && g.params.Quick(positive(rate)) {
				k = exponential
			}
		} else if rate := g.above(term); rate == unknown || !g.params.Quick(atMost(rate, zero)) {
			return unknown
		}
	}
	return k
}

func (g *growth) isNonNegative(e expr.Expr) bool { return g.region.Quick(nonNegative(e)) }

// combine needs both orders.
func combine(op expr.Op, k, l order) order {
	if k == unknown || l == unknown {
		return unknown
	}
	return expr.Apply(op, k, l)
}

// best needs either order.
func best(op expr.Op, k, l order) order {
	switch {
	case k == unknown:
		return l
	case l == unknown:
		return k
	}
	return expr.Apply(op, k, l)
}
