package exact

import (
	"math/big"

	"github.com/verdict/verdict/internal/arith/multiprec"
)

// transcendental applies a function whose only rational value, at a rational,
// is the one at 0. It is undefined at the infinities.
func (x Number) transcendental(f func(multiprec.Interval) multiprec.Interval, atZero Number) Number {
	switch {
	case !x.Defined():
		return x
	case !x.Finite():
		return x.result(x, undefined)
	case x.IsZero():
		return atZero.inPrecisionOf(x)
	}
	return Enclosed(f(x.Enclosure()))
}

// Exp returns eˣ.
func (x Number) Exp() Number {
	if x.IsInf() != 0 {
		return x.Max(Number{})
	}
	return x.transcendental(multiprec.Interval.Exp, one)
}

// Log returns the natural logarithm of x, which is undefined unless x > 0.
func (x Number) Log() Number {
	switch sign, sure := x.Sign(); {
	case !x.Defined() || x.kind == plusInf:
		return x
	case !sure:
		return x.result(x, perhapsUndefined)
	case sign <= 0:
		return x.result(x, undefined)
	case x.kind == exact && x.rat.Cmp(one.rat) == 0:
		return x.result(x, exact)
	}
	return Enclosed(x.Enclosure().Log())
}

// Sin returns the sine of x.
func (x Number) Sin() Number { return x.transcendental(multiprec.Interval.Sin, Number{}) }

// Cos returns the cosine of x.
func (x Number) Cos() Number { return x.transcendental(multiprec.Interval.Cos, one) }

// Tan returns the tangent of x, which is undefined at the odd multiples of π/2.
func (x Number) Tan() Number { return x.Sin().Div(x.Cos()) }

// Atan returns the arc tangent of x.
func (x Number) Atan() Number {
	if sign := x.IsInf(); sign != 0 {
		return Enclosed(multiprec.Pi(x.Precision())).Mul(x.FromRat(big.NewRat(int64(sign), 2)))
	}
	return x.transcendental(multiprec.Interval.Atan, Number{})
}

// Tanh returns the hyperbolic tangent of x.
func (x Number) Tanh() Number {
	if sign := x.IsInf(); sign != 0 {
		return Int(sign).inPrecisionOf(x)
	}
	return x.transcendental(multiprec.Interval.Tanh, Number{})
}
