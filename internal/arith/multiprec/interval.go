// Package multiprec is interval arithmetic in any precision, with binary
// exponents up to 2²⁸.
//
// It knows only real values: its callers keep operands inside each function's
// domain. The elementary functions are series summed in this same arithmetic,
// with a bound on the rest, so that they need no analysis of rounding.
package multiprec

import (
	"math"
	"math/big"

	"github.com/verdict/verdict/internal/arith/interval"
)

// An Interval is an immutable, non-empty set of reals between two ends, which
// may be infinite. An operation rounds outwards, to the greater of its
// operands' precisions. The zero Interval is not valid.
type Interval struct {
	lo, hi    *big.Float
	precision uint32
	// sign is that of every member, or 0 if they are not known to share one. It
	// outlives an underflow, so that exp(−10¹⁰⁰) is still positive.
	sign int8
}

func between(lo, hi *big.Float, precision uint) Interval {
	x := Interval{lo: lo, hi: hi, precision: uint32(precision)}
	if lo.Sign() > 0 {
		x.sign = 1
	} else if hi.Sign() < 0 {
		x.sign = -1
	}
	return x
}

// signed records a sign that is known otherwise than from the ends, if not 0.
func (x Interval) signed(sign int8) Interval {
	if sign != 0 {
		x.sign = sign
	}
	return x
}

func point(x *big.Float, precision uint) Interval { return between(x, x, precision) }

// Float returns the interval that holds the finite number x alone.
func Float(x float64, precision uint) Interval { return point(big.NewFloat(x), precision) }

// Rat encloses r.
func Rat(r *big.Rat, precision uint) Interval {
	lo := down.float(precision).SetRat(r)
	if lo.Acc() == big.Exact {
		return point(lo, precision)
	}
	return between(lo, up.add(lo, signedPower(1, exponent(lo)-int(precision)), precision), precision)
}

// Reals returns the whole line.
func Reals(precision uint) Interval { return between(minusInf, plusInf, precision) }

// Precision returns the number of bits to which operations on x round.
func (x Interval) Precision() uint { return uint(x.precision) }

// WithPrecision returns the same set, for operations of another precision.
func (x Interval) WithPrecision(bits uint) Interval {
	x.precision = uint32(bits)
	return x
}

func (x Interval) shared(y Interval) uint { return uint(max(x.precision, y.precision)) }

// Sign returns the sign of x's members, and whether they all have it.
func (x Interval) Sign() (sign int, sure bool) {
	return int(x.sign), x.sign != 0 || x.lo.Sign() == 0 && x.hi.Sign() == 0
}

// NonNegative reports whether no member is below 0.
func (x Interval) NonNegative() bool { return x.lo.Sign() >= 0 }

// Bounded reports whether both ends are finite.
func (x Interval) Bounded() bool { return !x.lo.IsInf() && !x.hi.IsInf() }

// Ends returns the ends, which the caller must not change.
func (x Interval) Ends() (lo, hi *big.Float) { return x.lo, x.hi }

// Inside reports whether x lies in the interior of y.
func (x Interval) Inside(y Interval) bool { return y.lo.Cmp(x.lo) < 0 && x.hi.Cmp(y.hi) < 0 }

// Hull returns the narrowest interval that holds x and y.
func (x Interval) Hull(y Interval) Interval {
	z := between(least(x.lo, y.lo), greatest(x.hi, y.hi), x.shared(y))
	if x.sign == y.sign {
		return z.signed(x.sign)
	}
	return z
}

// Mid returns a point between the ends: about the centre, or the one nearest 0
// if x is unbounded.
func (x Interval) Mid() Interval {
	mid := zero
	if x.Bounded() {
		mid = scaled(down.add(x.lo, x.hi, x.Precision()), -1)
	}
	return point(greatest(x.lo, least(x.hi, mid)), x.Precision())
}

// Floats encloses x between two floats.
func (x Interval) Floats() interval.Interval {
	lo, accuracy := x.lo.Float64()
	if accuracy == big.Above {
		lo = math.Nextafter(lo, math.Inf(-1))
	}
	hi, accuracy := x.hi.Float64()
	if accuracy == big.Below {
		hi = math.Nextafter(hi, math.Inf(1))
	}
	if x.sign != 0 {
		return interval.New(lo, hi).WithoutZero()
	}
	return interval.New(lo, hi)
}

// Exponent returns an e for which |x| < 2ᵉ, the least one unless x is 0 or unbounded.
func (x Interval) Exponent() int {
	e := -2 * maxExponent
	for _, end := range [...]*big.Float{x.lo, x.hi} {
		if end.IsInf() {
			return 2 * maxExponent
		}
		if end.Sign() != 0 {
			e = max(e, exponent(end))
		}
	}
	return e
}

// Scale returns x·2ᵏ, for |k| ≤ 2³⁰.
func (x Interval) Scale(k int) Interval {
	return between(down.clamp(scaled(x.lo, k)), up.clamp(scaled(x.hi, k)), x.Precision()).signed(x.sign)
}

func scaled(x *big.Float, k int) *big.Float { return new(big.Float).SetMantExp(x, k) }
