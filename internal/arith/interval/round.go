package interval

import "math"

// Directed rounding without changing the processor's mode: each operation is
// rounded to nearest, its exact error is recovered, and the result moves one
// float only if the error points that way.

const (
	// exactErrorAbove is the size from which the error of a product cannot
	// underflow, so that an error computed as 0 is 0. It is 2⁻¹⁰²² · 2⁵³, with
	// some room.
	exactErrorAbove = 0x1p-960

	// kernelError bounds the relative error of each series in series.go, with
	// its argument reduction. It is 16 rounding errors; the worst analysis,
	// that of the logarithm, comes to less than 9.
	kernelError = 0x1p-49

	// maxAngle is the size beyond which an angle is not reduced. Up to it the
	// reduced angle is known to 2⁻⁶, and so lies in [−1, 1].
	maxAngle = 0x1p45
)

// next returns the float above x. It leaves +∞ and NaN alone.
func next(x float64) float64 {
	switch {
	case x == 0:
		return math.SmallestNonzeroFloat64
	case x < 0:
		return math.Float64frombits(math.Float64bits(x) - 1)
	case x <= math.MaxFloat64:
		return math.Float64frombits(math.Float64bits(x) + 1)
	}
	return x
}

func previous(x float64) float64 { return -next(-x) }

// addUp rounds a + b up, by Dekker's two-sum. An overflow to −∞ has error +∞
// and so comes back to the least float; an infinite operand gives error NaN.
func addUp(a, b float64) float64 {
	if math.Abs(a) < math.Abs(b) {
		a, b = b, a
	}
	s := a + b
	if b-(s-a) > 0 {
		return next(s)
	}
	return s
}

func addDown(a, b float64) float64 { return -addUp(-a, -b) }

// mulUp rounds a·b up. As ends of intervals, 0 times ∞ is 0.
func mulUp(a, b float64) float64 {
	p := float64(a * b)
	if math.Abs(p) >= exactErrorAbove {
		if math.FMA(a, b, -p) > 0 {
			return next(p)
		}
		return p
	}
	if a == 0 || b == 0 {
		return 0
	}
	return aboveTiny(p)
}

func mulDown(a, b float64) float64 { return -mulUp(-a, b) }

// divUp rounds a/b up, for b ≥ 0 and operands that are not both infinite. As
// ends of intervals, 0/0 is 0.
func divUp(a, b float64) float64 {
	if a == 0 || b == inf {
		return 0
	}
	q := a / b
	switch {
	case b == 0:
		return q * math.Copysign(1, b)
	case math.Abs(a) < exactErrorAbove || math.Abs(q) < exactErrorAbove:
		return aboveTiny(q)
	case math.FMA(-q, b, a) > 0:
		return next(q)
	}
	return q
}

func divDown(a, b float64) float64 { return -divUp(-a, b) }

// aboveTiny bounds from above a nonzero result whose rounding error is
// unknown, keeping the sign of one that underflowed to −0.
func aboveTiny(rounded float64) float64 {
	if rounded == 0 && math.Signbit(rounded) {
		return 0
	}
	return next(rounded)
}

// sqrtPoint encloses the square root of x ≥ 0.
func sqrtPoint(x float64) Interval {
	s := math.Sqrt(x)
	switch excess := math.FMA(s, s, -x); {
	case x > 0 && x < exactErrorAbove:
		return New(previous(s), next(s))
	case excess > 0:
		return New(previous(s), s)
	case excess < 0:
		return New(s, next(s))
	}
	return Point(s)
}
