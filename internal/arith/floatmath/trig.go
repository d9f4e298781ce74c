package floatmath

import "math"

const (
	// π/2 as a sum of three floats.
	halfPi1 = 0x1.921fb54442d18p0
	halfPi2 = 0x1.1a62633145c07p-54
	halfPi3 = -0x1.f1976b7ed8fbcp-110

	// maxAngle is the largest angle whose count of quarter turns a float
	// product still gives to a small fraction of one.
	maxAngle = 0x1p45
)

// Taylor series in x², highest power first, of (sin x − x)/x³ and (cos x − 1)/x²
// for |x| ≤ π/4, and of (atan x − x)/x³ for |x| ≤ tan(π/8).
var (
	sinSeries = []float64{
		1. / 355687428096000, -1. / 1307674368000, 1. / 6227020800, -1. / 39916800,
		1. / 362880, -1. / 5040, 1. / 120, -1. / 6,
	}
	cosSeries = []float64{
		1. / 20922789888000, -1. / 87178291200, 1. / 479001600, -1. / 3628800,
		1. / 40320, -1. / 720, 1. / 24, -1. / 2,
	}
	atanSeries = []float64{
		1. / 41, -1. / 39, 1. / 37, -1. / 35, 1. / 33, -1. / 31, 1. / 29, -1. / 27, 1. / 25, -1. / 23,
		1. / 21, -1. / 19, 1. / 17, -1. / 15, 1. / 13, -1. / 11, 1. / 9, -1. / 7, 1. / 5, -1. / 3,
	}
)

// Sin returns the sine of x to a few ulp. For |x| > 2⁴⁵ it is the sine of a
// number within half an ulp of x.
func Sin(x float64) float64 { return sineAfter(reduceAngle(x)) }

// Cos returns the cosine of x, as accurately as [Sin].
func Cos(x float64) float64 {
	quarters, r := reduceAngle(x)
	return sineAfter(quarters+1, r)
}

// Tan returns the tangent of x, as accurately as [Sin].
func Tan(x float64) float64 {
	quarters, r := reduceAngle(x)
	return sineAfter(quarters, r) / sineAfter(quarters+1, r)
}

// reduceAngle writes x as quarters·π/2 + r, with |r| ≤ π/4 or barely more.
func reduceAngle(x float64) (quarters int64, r float64) {
	if !(math.Abs(x) <= maxAngle) {
		if x = math.Mod(x, 2*math.Pi); math.IsNaN(x) {
			return 0, x
		}
	}
	k := math.RoundToEven(x * (2 / math.Pi))
	return int64(k), math.FMA(-k, halfPi3, math.FMA(-k, halfPi2, math.FMA(-k, halfPi1, x)))
}

func sineAfter(quarters int64, r float64) float64 {
	var y float64
	if quarters&1 == 0 {
		y = oddSeries(sinSeries, r)
	} else {
		y = math.FMA(r*r, horner(cosSeries, r*r), 1)
	}
	if quarters&2 != 0 {
		return -y
	}
	return y
}

// oddSeries returns x + x³·series(x²).
func oddSeries(series []float64, x float64) float64 {
	return flush(math.FMA(x*(x*x), horner(series, x*x), x))
}

// Atan returns the arctangent of x to a few ulp.
func Atan(x float64) float64 {
	var y float64
	switch size := math.Abs(x); {
	case size > math.Sqrt2+1:
		y = halfPi1 + (halfPi2 - oddSeries(atanSeries, 1/size))
	case size > math.Sqrt2-1:
		y = halfPi1/2 + (halfPi2/2 + oddSeries(atanSeries, (size-1)/(size+1)))
	default:
		y = oddSeries(atanSeries, size)
	}
	return math.Copysign(y, x)
}
