package interval

import "math"

// The series behind the elementary functions. Below, u = 2⁻⁵³ is one rounding
// error. Each series is cut off where the rest is under u/10, and its terms
// fall so fast that Horner's rule errs by less than 3u relative to the sum, the
// rounding of the coefficients and of a squared argument included.

var (
	// expm1Series is (eʳ − 1)/r, for |r| ≤ 0.35.
	expm1Series = coefficients(14, func(k int) float64 { return factorial(k + 1) })
	// sinSeries is sin(r)/r and cosSeries is cos r, in z = −r², for |r| ≤ 1.
	// At r = 1 the cosine's error reaches 5u.
	sinSeries = coefficients(10, func(k int) float64 { return factorial(2*k + 1) })
	cosSeries = coefficients(10, func(k int) float64 { return factorial(2 * k) })
	// atanSeries is atan(t)/t in z = −t², for |t| ≤ 0.42. Its first 12 terms
	// are atanh(s)/s in z = s², for |s| ≤ 0.172.
	atanSeries  = coefficients(22, func(k int) float64 { return float64(2*k + 1) })
	atanhSeries = atanSeries[:12]
)

func coefficients(n int, denominator func(k int) float64) []float64 {
	c := make([]float64, n)
	for k := range c {
		c[k] = 1 / denominator(k)
	}
	return c
}

// factorial is exact up to 22!.
func factorial(n int) float64 {
	f := 1.0
	for k := 2; k <= n; k++ {
		f *= float64(k)
	}
	return f
}

func horner(c []float64, z float64) float64 {
	sum := c[len(c)-1]
	for k := len(c) - 2; k >= 0; k-- {
		sum = float64(sum*z) + c[k]
	}
	return sum
}

// widen encloses a value that v approximates to within kernelError. If v is
// subnormal, it must be within one float of the value.
func widen(v float64) Interval {
	slack := mulUp(math.Abs(v), kernelError)
	return Interval{Lo: addDown(v, -slack), Hi: addUp(v, slack)}
}

// expPoint encloses eˣ as 2ᵏ·eʳ, where r = x − k·ln 2.
//
// The head of ln 2 has 32 bits, so that its product with k and the difference
// from x are exact. Then r is within 0.4u, and 1 + r·series within 4u in all.
func expPoint(x float64) Interval {
	const (
		head = 0x1.62e42feep-1
		tail = math.Ln2 - head
		// Beyond this size, eˣ is outside the range of floats.
		limit = 750
	)
	x = max(-limit, min(x, limit))
	k := math.Round(x * math.Log2E)
	r := (x - float64(k*head)) - float64(k*tail)
	y := widen(1 + float64(r*horner(expm1Series, r)))
	// 2ᵏ itself may not be a float, but its two halves are.
	half, rest := powerOfTwo(int(k)/2), powerOfTwo(int(k)-int(k)/2)
	y.Lo, y.Hi = mulDown(y.Lo*half, rest), mulUp(y.Hi*half, rest)
	if x >= 0 {
		y.Lo = max(y.Lo, 1)
	}
	if x <= 0 {
		y.Hi = min(y.Hi, 1)
	}
	return y
}

// powerOfTwo returns 2ᵏ for |k| ≤ 1022.
func powerOfTwo(k int) float64 { return math.Float64frombits(uint64(k+1023) << 52) }

// logPoint encloses log x, for finite x > 0, as k·ln 2 + 2·atanh((m − 1)/(m + 1)),
// where x = 2ᵏ·m and m is within a factor √2 of 1.
//
// The second term is within 4.5u and no larger than the sum. The first is
// within 1.5u and at most twice the sum. With the addition that makes 8.5u.
func logPoint(x float64) Interval {
	m, k := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, k = m+m, k-1
	}
	s := (m - 1) / (m + 1)
	return widen(float64(float64(k)*math.Ln2) + float64(2*s*horner(atanhSeries, s*s)))
}

// odd encloses an increasing function t·series(−t²) on the interval t.
func odd(series []float64, t Interval) Interval {
	at := func(t float64) Interval { return widen(float64(t * horner(series, -t*t))) }
	return New(at(t.Lo).Lo, at(t.Hi).Hi)
}

// cosNearZero encloses the cosine on r ⊂ [−1, 1].
func cosNearZero(r Interval) Interval {
	if r = r.Abs(); r.isZero() {
		return one
	}
	return New(widen(horner(cosSeries, -r.Hi*r.Hi)).Lo, min(1, widen(horner(cosSeries, -r.Lo*r.Lo)).Hi))
}
