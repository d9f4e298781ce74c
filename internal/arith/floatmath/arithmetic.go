// Package floatmath defines the float operations of tapes. Each gives the same
// bits on every machine, which those of package math do not: it uses only
// correctly rounded steps, and never leaves the compiler a product to fuse.
//
// Results below the normal range are flushed to zero, exactly as x86
// processors do in their flush-to-zero mode. Operands may be subnormal.
package floatmath

import "math"

// MinNormal is the least positive normal float.
const MinNormal = 0x1p-1022

// Add returns a + b.
func Add(a, b float64) float64 { return flush(a + b) }

// Sub returns a − b.
func Sub(a, b float64) float64 { return flush(a - b) }

func flush(x float64) float64 {
	if bits := math.Float64bits(x); bits<<1 < 1<<53 {
		return math.Float64frombits(bits & (1 << 63))
	}
	return x
}

// Mul returns a·b.
//
// The processor flushes what would round below MinNormal if exponents had no
// limit. Doubling an operand shows that for a result at the very edge.
func Mul(a, b float64) float64 {
	x := float64(a * b)
	if size := math.Abs(x); size < MinNormal || size == MinNormal && math.Abs(2*a*b) < 2*MinNormal {
		return 0 * x
	}
	return x
}

// Div returns a/b, flushed as in [Mul].
func Div(a, b float64) float64 {
	x := a / b
	if size := math.Abs(x); size < MinNormal || size == MinNormal && math.Abs(2*a/b) < 2*MinNormal {
		return 0 * x
	}
	return x
}

// Min returns the lesser of a and b, or NaN if either is. A tie gives b.
func Min(a, b float64) float64 {
	if a < b || math.IsNaN(a) {
		return a
	}
	return b
}

// Max returns the greater of a and b, or NaN if either is. A tie gives b.
func Max(a, b float64) float64 {
	if a > b || math.IsNaN(a) {
		return a
	}
	return b
}

// If returns above if the margin is at least 0, below if it is less, and NaN if it is NaN.
func If(margin, above, below float64) float64 {
	switch {
	case margin >= 0:
		return above
	case margin < 0:
		return below
	}
	return margin
}

// PowInt returns x^n by repeated squaring. For n = 0 it is NaN unless x is finite.
func PowInt(x float64, n int) float64 {
	switch {
	case n < 0:
		return Div(1, PowInt(x, -n))
	case n == 0:
		return x - x + 1
	case n == 1:
		return x
	case n%2 == 1:
		return Mul(PowInt(x, n-1), x)
	}
	return PowInt(Mul(x, x), n/2)
}

// horner evaluates a polynomial whose coefficients come highest power first.
func horner(coefficients []float64, x float64) float64 {
	sum := coefficients[0]
	for _, c := range coefficients[1:] {
		sum = math.FMA(sum, x, c)
	}
	return sum
}
