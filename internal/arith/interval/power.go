package interval

import "math"

var nonNegative = New(0, inf)

// Sqrt returns the square root of x, which is undefined below 0.
func (x Interval) Sqrt() Interval {
	if !(x.Hi >= 0) {
		return empty
	}
	return x.image(sqrtPoint(max(0, x.Lo)).Lo, sqrtPoint(x.Hi).Hi).puncturedIf(x.punctured).partialIf(x.Lo < 0)
}

// PowInt returns xⁿ. 0⁰ is 1.
func (x Interval) PowInt(n int) Interval {
	if n < 0 {
		return one.Div(x.power(-uint64(n)))
	}
	return x.power(uint64(n))
}

func (x Interval) power(n uint64) Interval {
	switch {
	case x.Empty():
		return empty
	case n == 0:
		return x.image(1, 1)
	case n%2 == 0:
		x = x.Abs()
	}
	return x.image(-powerUp(-x.Lo, n), powerUp(x.Hi, n)).puncturedIf(x.nonzero())
}

// powerUp bounds sign(x)·|x|ⁿ from above, for n ≥ 1, by repeated squaring.
func powerUp(x float64, n uint64) float64 {
	size, result := math.Abs(x), x
	for n--; n > 0; n /= 2 {
		if n%2 == 1 {
			result = mulUp(result, size)
		}
		if n > 1 {
			size = math.Abs(mulUp(math.Copysign(size, x), size))
		}
	}
	return result
}

// Pow returns x^y. It is defined where x > 0, where x = 0 and y ≥ 0, and where
// x < 0 and y is an integer.
func (x Interval) Pow(y Interval) Interval {
	switch {
	case x.Empty() || y.Empty():
		return empty
	case y.Lo == y.Hi && isSmallInteger(y.Lo):
		return x.PowInt(int(y.Lo)).partialIf(y.partial)
	case x.infinite() || y.infinite():
		return unknown
	}
	z := x.Intersect(nonNegative).powNonNegative(y)
	if x.Lo >= 0 {
		return z
	}
	if math.Ceil(y.Lo) <= y.Hi {
		size := x.Neg().Intersect(nonNegative).powNonNegative(y)
		z = z.Hull(size).Hull(size.Neg())
	}
	return z.Partial()
}

func isSmallInteger(y float64) bool { return y == math.Trunc(y) && math.Abs(y) <= math.MaxInt32 }

// powNonNegative uses that x^y is monotone in each operand, so that its
// extremes are at corners.
func (x Interval) powNonNegative(y Interval) Interval {
	if x.Empty() || x.isZero() && y.Hi < 0 {
		return empty
	}
	lo, hi := inf, 0.0
	for _, base := range x.ends() {
		for _, exponent := range y.ends() {
			corner := powPoint(base, exponent)
			lo, hi = min(lo, corner.Lo), max(hi, corner.Hi)
		}
	}
	return x.join(y, lo, hi).puncturedIf(x.nonzero()).partialIf(!x.nonzero() && y.Lo < 0)
}

func (x Interval) ends() []float64 {
	if x.Lo == x.Hi {
		return []float64{x.Lo}
	}
	return []float64{x.Lo, x.Hi}
}

// powPoint encloses x^y for x ≥ 0, or its limit where that is undefined or an
// operand is infinite.
func powPoint(x, y float64) Interval {
	switch {
	case x == 1 || y == 0:
		return one
	case x == 0 || x == inf || math.IsInf(y, 0):
		if (x > 1) == (y > 0) {
			return New(math.MaxFloat64, inf)
		}
		return Point(0)
	case isSmallInteger(y):
		return Point(x).PowInt(int(y))
	case isSmallInteger(2 * y):
		return sqrtPoint(x).PowInt(int(2 * y))
	}
	return logPoint(x).Mul(Point(y)).Exp()
}
