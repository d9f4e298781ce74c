// Package interval encloses the values of the language's functions between
// two float64 ends.
//
// A result contains the function's value at every point of the operands where
// it is defined, and records whether that is surely every point. Results that
// floats can hold stay exact, so that a closed face of a region can be decided.
//
// A term is smooth on a box if it and its derivatives from expr.Diff are
// defined there, since those are undefined at every kink and cusp.
//
// Only the correctly rounded operations of IEEE 754 are trusted: +, −, ×, ÷,
// square root and fused multiply-add. Every machine gives the same bits.
package interval

import (
	"fmt"
	"math"
	"math/big"
)

// An Interval is a set of reals from Lo to Hi, of which an infinite end is not
// a member. The exceptions are [+∞, +∞] and [−∞, −∞], which stand for the
// language's inf and its negative, and the empty interval, whose ends are NaN
// so that every comparison with them fails. The zero value is the point 0.
//
// The ends are for reading: make a changed interval with [New].
type Interval struct {
	Lo, Hi float64
	// partial is set if the value may be undefined at some point.
	partial bool
	// punctured is set if 0 is not a value though the ends allow it, as for
	// exp(−x) on a half line.
	punctured bool
}

var (
	inf = math.Inf(1)

	empty   = Interval{Lo: math.NaN(), Hi: math.NaN(), partial: true}
	unknown = Interval{Lo: -inf, Hi: inf, partial: true}
	one     = Point(1)

	// math.Pi rounds down to a float.
	pi = Interval{Lo: math.Pi, Hi: next(math.Pi)}
)

// New returns the interval from lo to hi, which is empty unless lo ≤ hi.
func New(lo, hi float64) Interval {
	if lo <= hi {
		return Interval{Lo: lo, Hi: hi}
	}
	return empty
}

// Point returns the interval that holds x alone.
func Point(x float64) Interval { return New(x, x) }

// FromRat returns the narrowest interval that holds r.
func (Interval) FromRat(r *big.Rat) Interval {
	f, exact := r.Float64()
	switch {
	case exact:
		return Point(f)
	case f == -inf, f != inf && new(big.Rat).SetFloat64(f).Cmp(r) < 0:
		return New(f, next(f)).WithoutZero()
	}
	return New(previous(f), f).WithoutZero()
}

// Pi returns an enclosure of π.
func (Interval) Pi() Interval { return pi }

// Inf returns +∞.
func (Interval) Inf() Interval { return Point(inf) }

// Defined reports whether the value is surely defined on all of the input.
func (x Interval) Defined() bool { return !x.partial }

// Empty reports whether the value is surely defined nowhere on the input.
func (x Interval) Empty() bool { return math.IsNaN(x.Lo) }

// Positive reports whether the value is surely defined and above 0. This can
// hold although Lo is 0.
func (x Interval) Positive() bool { return !x.partial && x.Lo >= 0 && x.nonzero() }

// Negative reports whether the value is surely defined and below 0.
func (x Interval) Negative() bool { return x.Neg().Positive() }

// Contains reports whether v may be a value.
func (x Interval) Contains(v float64) bool {
	return x.Lo <= v && v <= x.Hi && !(v == 0 && x.punctured)
}

// WithoutZero returns x less the point 0. It makes an end at 0 open.
func (x Interval) WithoutZero() Interval {
	if x.isZero() {
		return empty
	}
	return x.puncturedIf(true)
}

// Partial returns x, marked as perhaps undefined somewhere.
func (x Interval) Partial() Interval {
	x.partial = true
	return x
}

// Hull returns the narrowest interval that holds both x and y. It is defined
// if both are.
func (x Interval) Hull(y Interval) Interval {
	switch {
	case x.Empty():
		return y.Partial()
	case y.Empty():
		return x.Partial()
	}
	return x.join(y, min(x.Lo, y.Lo), max(x.Hi, y.Hi)).puncturedIf(x.nonzero() && y.nonzero())
}

// Intersect returns the values of x that are also in y. It is defined if both are.
func (x Interval) Intersect(y Interval) Interval {
	z := x.join(y, max(x.Lo, y.Lo), min(x.Hi, y.Hi))
	if x.punctured || y.punctured {
		return z.WithoutZero()
	}
	return z
}

// Mid returns a finite member of x: the centre, or the member nearest 0 if x
// is unbounded.
func (x Interval) Mid() float64 {
	if x.Lo == -inf || x.Hi == inf {
		return max(x.Lo, min(x.Hi, 0))
	}
	return max(x.Lo, min(x.Hi, float64(x.Lo/2)+float64(x.Hi/2)))
}

// Width returns an upper bound on Hi − Lo.
func (x Interval) Width() float64 { return addUp(x.Hi, -x.Lo) }

// Unbounded reports whether an end is infinite.
func (x Interval) Unbounded() bool { return x.Mag() == inf }

// Mag returns the greatest absolute value in x.
func (x Interval) Mag() float64 { return max(-x.Lo, x.Hi) }

func (x Interval) String() string {
	switch {
	case x.Empty():
		return "undefined"
	case x.partial:
		return fmt.Sprintf("[%v, %v] where defined", x.Lo, x.Hi)
	}
	return fmt.Sprintf("[%v, %v]", x.Lo, x.Hi)
}

func (x Interval) isZero() bool   { return x.Lo == 0 && x.Hi == 0 }
func (x Interval) nonzero() bool  { return x.Lo > 0 || x.Hi < 0 || x.punctured }
func (x Interval) infinite() bool { return x.Lo == inf || x.Hi == -inf }

// ordinary reports whether x holds reals, being neither empty nor an infinity.
func (x Interval) ordinary() bool { return x.Lo <= math.MaxFloat64 && x.Hi >= -math.MaxFloat64 }

// join returns [lo, hi] as the result of an operation on x and y.
func (x Interval) join(y Interval, lo, hi float64) Interval {
	if lo <= hi {
		return Interval{Lo: lo, Hi: hi, partial: x.partial || y.partial}
	}
	return empty
}

// image returns [lo, hi] as the result of a function of x.
func (x Interval) image(lo, hi float64) Interval { return x.join(x, lo, hi) }

func (x Interval) puncturedIf(nonzero bool) Interval {
	x.punctured = nonzero && x.Lo <= 0 && x.Hi >= 0
	return x
}

func (x Interval) partialIf(partial bool) Interval {
	x.partial = x.partial || partial
	return x
}
