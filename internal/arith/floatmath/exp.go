package floatmath

import "math"

// The constants of Exp, Log and Pow, which their vector forms share.
const (
	// Ln2High + Ln2Low is log 2. The first has 32 bits, so that its product
	// with any exponent is exact.
	Ln2High = 0x1.62e42feep-1
	Ln2Low  = math.Ln2 - Ln2High

	// ExpLeast and ExpMost are arguments at which Exp is already 0 and +Inf.
	ExpLeast = -708.4
	ExpMost  = 710
	// ExpShifter, added to a number, rounds it to an integer k and leaves the
	// exponent field of 2^(k−1) in the low bits of the sum.
	ExpShifter = 0x1.8p52 + 1022

	// SubnormalShift is an exponent that makes any subnormal number normal.
	SubnormalShift = 54
	// SqrtHalfBits is √½, the least significand that Log reduces to.
	SqrtHalfBits = 0x3fe6a09e667f3bcd
)

// ExpSeries is the Taylor series of 2e^r, highest power first. For |r| ≤ ½ log 2
// the first term left out is below 2⁻⁵⁷ of the sum.
var ExpSeries = []float64{
	2. / 6227020800, 2. / 479001600, 2. / 39916800, 2. / 3628800, 2. / 362880, 2. / 40320,
	2. / 5040, 2. / 720, 2. / 120, 2. / 24, 2. / 6, 1, 2, 2,
}

// LogSeries is the Taylor series of (2 atanh s − 2s)/s³ in s², highest power
// first. For |s| ≤ 3 − 2√2 the first term left out is below 2⁻⁶⁰ of 2 atanh s.
var LogSeries = []float64{2. / 21, 2. / 19, 2. / 17, 2. / 15, 2. / 13, 2. / 11, 2. / 9, 2. / 7, 2. / 5, 2. / 3}

// Exp returns e^x to about one ulp, and 0 if that is below √2·MinNormal.
func Exp(x float64) float64 {
	r, scale := reduceExp(x)
	return float64(horner(ExpSeries, r) * scale)
}

// reduceExp writes e^x as 2e^r·scale, with |r| ≤ ½ log 2. The factor 2 keeps
// scale finite wherever e^x is.
func reduceExp(x float64) (r, scale float64) {
	if x < ExpLeast {
		x = ExpLeast
	} else if x > ExpMost {
		x = ExpMost
	}
	shifted := math.FMA(x, math.Log2E, ExpShifter)
	k := shifted - ExpShifter
	r = math.FMA(k, -Ln2Low, math.FMA(k, -Ln2High, x))
	return r, math.Float64frombits(math.Float64bits(shifted) << 52)
}

// Log returns the natural logarithm of x to within one ulp.
func Log(x float64) float64 {
	switch {
	case x == 0:
		return math.Inf(-1)
	case x < 0:
		return math.NaN()
	case !(x <= math.MaxFloat64):
		return x
	}
	high, low := logParts(x)
	return high + low
}

// logParts returns the logarithm of a positive finite x as a sum that is good
// to about 58 bits. With x = 2^k·(1 + f) it is k log 2 + 2 atanh(f/(2 + f)).
func logParts(x float64) (high, low float64) {
	k := 0.0
	if x < MinNormal {
		x, k = x*(1<<SubnormalShift), -SubnormalShift
	}
	bits := math.Float64bits(x) + (1023<<52 - SqrtHalfBits)
	k += float64(int(bits>>52) - 1023)
	f := math.Float64frombits(bits&(1<<52-1)+SqrtHalfBits) - 1

	inverse := 1 / (2 + f)
	s := float64(f * inverse)
	residual := math.FMA(-s, f, math.FMA(s, -2, f))
	square := float64(s * s)
	// The residual is that of the division, and 2 + 2s² the slope of 2 atanh s.
	correction := float64(float64(residual*inverse) * math.FMA(square, 2, 2))
	tail := math.FMA(float64(s*square), horner(LogSeries, square), math.FMA(k, Ln2Low, correction))

	whole := float64(k * Ln2High)
	sum := math.FMA(s, 2, whole)
	tail += math.FMA(s, 2, whole-sum)
	high = sum + tail
	return high, tail + (sum - high)
}

// Pow returns a^b. Its error is about one ulp, plus at most |b log a|/32 ulp.
// It is NaN if either operand is, or if a is negative and b is not an integer.
func Pow(a, b float64) float64 {
	if math.IsNaN(a) || math.IsNaN(b) || a < 0 && b != math.Floor(b) {
		return math.NaN()
	}
	// A vast logarithm in place of an infinite one makes 0^0 come out as 1.
	high, low := logParts(math.Abs(a))
	if a == 0 {
		high = -math.MaxFloat64
	} else if math.IsInf(a, 0) {
		high = math.MaxFloat64
	}
	product := float64(b * high)
	r, scale := reduceExp(product)
	if math.Abs(product) < ExpMost {
		r += math.FMA(b, low, math.FMA(b, high, -product))
	}
	size := float64(horner(ExpSeries, r) * scale)
	if half := float64(b / 2); a < 0 && half != math.Floor(half) {
		return -size
	}
	return size
}

// Tanh returns the hyperbolic tangent of x to a few ulp.
func Tanh(x float64) float64 {
	// With e^2|x| = 2e^r·scale, this is e^2|x| − 1 without the cancellation.
	// Past 20 the result is 1 anyway.
	r, scale := reduceExp(2 * min(math.Abs(x), 20))
	growth := float64(r * horner(ExpSeries[:len(ExpSeries)-1], r))
	t := math.FMA(growth, scale, math.FMA(scale, 2, -1))
	return flush(math.Copysign(t/(t+2), x))
}
