package interval

import "math"

// Neg returns −x.
func (x Interval) Neg() Interval {
	x.Lo, x.Hi = -x.Hi, -x.Lo
	return x
}

// Add returns x + y.
func (x Interval) Add(y Interval) Interval {
	if !x.ordinary() || !y.ordinary() {
		return x.addInfinite(y)
	}
	z := x.join(y, addDown(x.Lo, y.Lo), addUp(x.Hi, y.Hi))
	if x.punctured || y.punctured {
		return z.puncturedIf(x.Lo >= 0 && y.Lo >= 0 || x.Hi <= 0 && y.Hi <= 0)
	}
	return z
}

func (x Interval) addInfinite(y Interval) Interval {
	switch {
	case x.ordinary():
		return x.join(y, y.Lo, y.Hi)
	case y.ordinary():
		return x.join(y, x.Lo, x.Hi)
	}
	return x.join(y, x.Lo+y.Lo, x.Hi+y.Hi)
}

// Sub returns x − y.
func (x Interval) Sub(y Interval) Interval { return x.Add(y.Neg()) }

// Mul returns x·y.
func (x Interval) Mul(y Interval) Interval {
	if !x.ordinary() || !y.ordinary() {
		return x.mulInfinite(y)
	}
	if x.Hi <= 0 {
		x, y = x.Neg(), y.Neg()
	}
	var lo, hi float64
	switch {
	case x.Lo < 0:
		lo = min(mulDown(x.Lo, y.Hi), mulDown(x.Hi, y.Lo))
		hi = max(mulUp(x.Lo, y.Lo), mulUp(x.Hi, y.Hi))
	case y.Lo >= 0:
		lo, hi = mulDown(x.Lo, y.Lo), mulUp(x.Hi, y.Hi)
	case y.Hi <= 0:
		lo, hi = mulDown(x.Hi, y.Lo), mulUp(x.Lo, y.Hi)
	default:
		lo, hi = mulDown(x.Hi, y.Lo), mulUp(x.Hi, y.Hi)
	}
	return x.join(y, lo, hi).puncturedIf(x.nonzero() && y.nonzero())
}

func (x Interval) mulInfinite(y Interval) Interval {
	switch {
	case x.Empty() || y.Empty() || x.isZero() || y.isZero():
		return empty
	case x.Positive() && y.Positive(), x.Negative() && y.Negative():
		return Point(inf)
	case x.Positive() && y.Negative(), x.Negative() && y.Positive():
		return Point(-inf)
	}
	return unknown
}

// Div returns x/y, which is undefined where y is 0.
func (x Interval) Div(y Interval) Interval {
	switch {
	case x.Empty() || y.Empty() || y.isZero():
		return empty
	case x.infinite():
		return x.mulInfinite(one.Div(y))
	case y.infinite():
		return x.join(y, 0, 0)
	case y.Hi <= 0:
		x, y = x.Neg(), y.Neg()
	}
	lo, hi := -inf, inf
	switch {
	case x.isZero():
		lo, hi = 0, 0
	case y.Lo < 0:
	case x.Lo >= 0:
		lo, hi = divDown(x.Lo, y.Hi), divUp(x.Hi, y.Lo)
	case x.Hi <= 0:
		lo, hi = divDown(x.Lo, y.Lo), divUp(x.Hi, y.Hi)
	default:
		lo, hi = divDown(x.Lo, y.Lo), divUp(x.Hi, y.Lo)
	}
	return x.join(y, lo, hi).puncturedIf(x.nonzero()).partialIf(!y.nonzero())
}

// Abs returns |x|.
func (x Interval) Abs() Interval {
	return x.image(max(0, x.Lo, -x.Hi), x.Mag()).puncturedIf(x.punctured)
}

// Min returns the lesser of x and y.
func (x Interval) Min(y Interval) Interval {
	nonzero := x.nonzero() && y.nonzero() || x.Negative() || y.Negative()
	return x.join(y, min(x.Lo, y.Lo), min(x.Hi, y.Hi)).puncturedIf(nonzero)
}

// Max returns the greater of x and y.
func (x Interval) Max(y Interval) Interval { return x.Neg().Min(y.Neg()).Neg() }

// Floor returns the greatest integer that is at most x.
func (x Interval) Floor() Interval {
	if x.Hi == 0 && x.punctured {
		return x.image(math.Floor(x.Lo), -1)
	}
	return x.image(math.Floor(x.Lo), math.Floor(x.Hi))
}

// If returns above where x is at least 0, and below elsewhere.
func (x Interval) If(above, below Interval) Interval {
	switch {
	case x.Empty():
		return empty
	case x.Lo >= 0:
		return above.partialIf(x.partial)
	case x.Hi <= 0 && x.nonzero():
		return below.partialIf(x.partial)
	case above.infinite() || below.infinite():
		return unknown
	}
	return above.Hull(below).partialIf(x.partial)
}
