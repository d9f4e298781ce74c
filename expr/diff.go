package expr

// Diff returns the exact partial derivatives of the roots with respect to the
// variable x.
//
// A result is the derivative wherever both it and its root are defined. Terms
// that vanish are dropped, so it may be defined where the root is not. It is
// undefined on every border between pieces, such as the kink of abs or a jump of floor.
func Diff(x Expr, roots ...Expr) []Expr {
	d := derivatives{x, map[Expr]Expr{{}: zero, x: one}}
	slopes := make([]Expr, len(roots))
	for i, root := range roots {
		slopes[i] = d.of(root)
	}
	return slopes
}

// derivatives holds those by x that are known so far.
type derivatives struct {
	x     Expr
	known map[Expr]Expr
}

func (d derivatives) of(e Expr) Expr {
	slope, ok := d.known[e]
	if !ok {
		slope = d.find(e)
		d.known[e] = slope
	}
	return slope
}

func (d derivatives) find(e Expr) Expr {
	if c, a, b, ok := e.Pieces(); ok {
		da, db, border := d.of(a), d.of(b), d.ofStep(zeroExceptAt(c.margin), c.margin)
		switch {
		case da == zero && db == zero:
			return border
		case isFlat(da) && isFlat(db):
			return flat(If(c, da, db).Add(border))
		}
		return If(c, da, db).Add(border)
	}
	a, b := e.Operands()
	row, da, db := &ops[e.Op()], d.of(a), d.of(b)
	switch {
	case da == zero && db == zero:
		return zero
	case isFlat(da) && isFlat(db):
		return flat(da.Add(db))
	case row.arity == 2:
		return row.derivative(e, da, db)
	}
	slope := row.slope(a, e)
	if isFlat(slope) {
		return d.ofStep(slope, a)
	}
	return times(slope, da)
}

// ofStep differentiates a step function of u, given its slope. A kink of u does
// not matter there, but a jump of u may leap over a step.
func (d derivatives) ofStep(slope, u Expr) Expr {
	switch du := d.of(u); {
	case isFlat(du):
		return du
	case len(Jumps([]Expr{d.x}, u)) > 0:
		return flat(slope.Add(du))
	}
	return slope
}

// flat returns a slope that is 0 wherever e is defined.
func flat(e Expr) Expr { return zero.Mul(e).Abs() }

// zeroExceptAt returns the slope of a step: 0, but undefined where the border is 0.
// The abs keeps it from being dropped as a term that vanishes.
func zeroExceptAt(border Expr) Expr { return zero.Div(border).Abs() }

// isFlat recognises the slope of a function that is constant between its jumps.
// Any function of such functions has no other jumps, even if it sits on a border of its own.
func isFlat(slope Expr) bool {
	inner, _ := slope.Operands()
	return slope == zero || slope.Op() == OpAbs && vanishes(inner)
}

// stepSlope differentiates floor and ceil.
func stepSlope(a, e Expr) Expr { return zeroExceptAt(a.Sub(e)) }

func remainderRule(e, da, db Expr) Expr {
	a, b := e.Operands()
	return da.Sub(times(Apply(OpFloor, a.Div(b)), db)).Add(zeroExceptAt(e))
}

// Diff is [Diff] for a single expression.
func (e Expr) Diff(x Expr) Expr { return Diff(x, e)[0] }

func productRule(e, da, db Expr) Expr {
	a, b := e.Operands()
	return times(da, b).Add(times(a, db))
}

func quotientRule(e, da, db Expr) Expr {
	a, b := e.Operands()
	if top := da.Sub(times(e, db)); top != zero && !vanishes(a) {
		return top.Div(b)
	}
	return zero
}

func powerRule(e, da, db Expr) Expr {
	a, b := e.Operands()
	return times(times(b, a.Pow(b.Sub(one))), da).Add(times(times(e, Apply(OpLog, a)), db))
}

// extremeRule differentiates min and max.
func extremeRule(e, da, db Expr) Expr {
	a, b := e.Operands()
	if da == db {
		return da
	}
	// side is exactly ±1, so one of the two weights is exactly 0.
	side := a.Sub(b).Div(a.Sub(b).Abs())
	if e.Op() == OpMin {
		side = side.Neg()
	}
	return times(one.Add(side).Div(two), da).Add(times(one.Sub(side).Div(two), db))
}

// times multiplies, dropping a product that is zero wherever it is defined.
func times(a, b Expr) Expr {
	switch {
	case vanishes(a) || vanishes(b):
		return zero
	case isFlat(b):
		return b
	case a == minusOne:
		return b.Neg()
	case b == minusOne:
		return a.Neg()
	}
	return a.Mul(b)
}

// vanishes recognises 0 and the products 0·u·v… that are kept for their domain.
func vanishes(e Expr) bool {
	for e.Op() == OpMul || e.Op() == OpDiv {
		a, b := e.Operands()
		if b == zero && e.Op() == OpMul {
			return true
		}
		e = a
	}
	return e == zero
}
