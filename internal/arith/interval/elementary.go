package interval

import "math"

var (
	halfPi    = pi.Mul(Point(0.5))
	quarterPi = pi.Mul(Point(0.25))
)

// increasing encloses an increasing function on x, given its enclosure at a point.
func (x Interval) increasing(at func(float64) Interval) Interval {
	if x.Empty() {
		return empty
	}
	y := at(x.Lo)
	if x.Hi != x.Lo {
		y.Hi = at(x.Hi).Hi
	}
	return x.image(y.Lo, y.Hi)
}

// Exp returns eˣ.
func (x Interval) Exp() Interval {
	if x.infinite() {
		return x.Max(Point(0))
	}
	return x.increasing(expPoint).puncturedIf(true)
}

// Log returns the natural logarithm of x, which is undefined unless x > 0.
func (x Interval) Log() Interval {
	if !(x.Hi > 0) {
		return empty
	}
	return x.increasing(func(v float64) Interval {
		switch {
		case v <= 0:
			return Point(-inf)
		case v == inf:
			return Point(inf)
		}
		return logPoint(v)
	}).partialIf(!x.Positive())
}

// Atan returns the arc tangent of x.
func (x Interval) Atan() Interval { return x.increasing(atanPoint).puncturedIf(x.nonzero()) }

func atanPoint(x float64) Interval {
	const tanEighth = 0.4142 // just under tan(π/8), where the reductions meet
	t := Point(x)
	switch {
	case x < 0:
		return atanPoint(-x).Neg()
	case x <= tanEighth:
		return odd(atanSeries, t)
	case x <= 2+tanEighth:
		return quarterPi.Add(odd(atanSeries, t.Sub(one).Div(t.Add(one))))
	}
	return halfPi.Sub(odd(atanSeries, one.Div(t)))
}

// Tanh returns the hyperbolic tangent of x.
func (x Interval) Tanh() Interval { return x.increasing(tanhPoint).puncturedIf(x.nonzero()) }

func tanhPoint(x float64) Interval {
	const seriesLimit = 0.35
	two := Point(2)
	switch r := x + x; {
	case x < 0:
		return tanhPoint(-x).Neg()
	case r <= seriesLimit:
		expm1 := widen(float64(r * horner(expm1Series, r)))
		return expm1.Div(expm1.Add(two))
	default:
		return one.Sub(two.Div(expPoint(r).Add(one)))
	}
}

// An angle is quarters·π/2 + rest, with rest in [−1, 1].
type angle struct {
	quarters int64
	rest     Interval
}

// reduce needs |x| ≤ maxAngle. It takes π/2 in three parts, of which the first
// two are short enough to have exact products for moderate x.
func reduce(x float64) angle {
	const (
		first  = 0x1.921fb544p0
		second = 0x1.0b4611a6p-34
		third  = math.Pi/2 - first - second
	)
	k := math.Round(x * (2 / math.Pi))
	rest := Point(x)
	for _, part := range [...]Interval{Point(first), Point(second), New(previous(third), next(third))} {
		rest = rest.Sub(Point(k).Mul(part))
	}
	return angle{int64(k), rest}
}

// sin encloses the sine of the angle plus some quarter turns.
func (a angle) sin(quarters int64) Interval {
	quarters += a.quarters
	var y Interval
	if quarters&1 == 0 {
		y = odd(sinSeries, a.rest)
	} else {
		y = cosNearZero(a.rest)
	}
	if quarters&2 != 0 {
		return y.Neg()
	}
	return y
}

// quartersBetween returns the range of the k for which kπ/2 may lie from a to b.
func quartersBetween(a, b angle) (first, last int64) {
	first, last = a.quarters, b.quarters
	if a.rest.Lo > 0 {
		first++
	}
	if b.rest.Hi < 0 {
		last--
	}
	return first, last
}

// Sin returns the sine of x.
func (x Interval) Sin() Interval { return x.sin(0) }

// Cos returns the cosine of x.
func (x Interval) Cos() Interval { return x.sin(1) }

func (x Interval) sin(quarters int64) Interval {
	switch {
	case !x.ordinary():
		return empty
	case x.Mag() > maxAngle:
		return x.image(-1, 1)
	}
	a, b := reduce(x.Lo), reduce(x.Hi)
	y := a.sin(quarters).Hull(b.sin(quarters))
	first, last := quartersBetween(a, b)
	for k := first; k <= min(last, first+3); k++ {
		switch (k + quarters) & 3 {
		case 1:
			y.Hi = 1
		case 3:
			y.Lo = -1
		}
	}
	return x.image(y.Lo, y.Hi)
}

// Tan returns the tangent of x, which is undefined at the odd multiples of π/2.
func (x Interval) Tan() Interval {
	switch {
	case !x.ordinary():
		return empty
	case x.Mag() > maxAngle:
		return unknown
	}
	a, b := reduce(x.Lo), reduce(x.Hi)
	if first, last := quartersBetween(a, b); first|1 <= last {
		return unknown
	}
	return x.image(a.sin(0).Div(a.sin(1)).Lo, b.sin(0).Div(b.sin(1)).Hi)
}
