package expr

// Diff returns the exact partial derivatives of the roots with respect to the
// variable x.
//
// A result is the derivative wherever both it and its root are defined. Terms
// that vanish are dropped, so it may be defined where the root is not. It is
// undefined at the kinks of abs, min and max.
func Diff(x Expr, roots ...Expr) []Expr {
	return rewrite(roots, func(e, da, db Expr) Expr {
		op := e.Op()
		switch {
		case e == x:
			return one
		case op.Arity() == 0, da == zero && (op.Arity() == 1 || db == zero):
			return zero
		case op.Arity() == 1:
			a, _ := e.Operands()
			return times(ops[op].slope(a, e), da)
		}
		return ops[op].derivative(e, da, db)
	})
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
