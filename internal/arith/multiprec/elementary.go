package multiprec

import (
	"math"
	"math/big"
	"sync"
)

const (
	// guardBits covers the digits that a function's own steps lose. The most go
	// to the exponential's squarings, one bit each.
	guardBits = 60
	// expReduction is how small, as a power of 2, the exponential makes its
	// argument. Near it a further squaring costs as much as the terms it saves.
	expReduction = 20
	// maxRoots is the most square roots that the logarithm takes, each at the cost of a bit.
	maxRoots = 24
	// maxAngleExponent bounds the size of an angle that is reduced, which takes
	// as many more bits of π.
	maxAngleExponent = 1 << 12
)

func (x Interval) constant(v float64) Interval { return Float(v, x.Precision()) }

// series sums 1 + t₁ + t₂ + …, where tₖ = tₖ₋₁·z·top/bottom for ratio(k). That
// factor must never exceed ½ in size, so that the rest is less than the last term.
func series(z Interval, ratio func(k float64) (top, bottom float64)) Interval {
	term := z.constant(1)
	sum := term
	for k := 1.0; term.Exponent() > -int(z.precision); k++ {
		top, bottom := ratio(k)
		if term = term.Mul(z).Div(z.constant(bottom)); top != 1 {
			term = term.Mul(z.constant(top))
		}
		sum = sum.Add(term)
	}
	return sum.Add(term.Hull(term.Neg()))
}

// expm1 is eˣ − 1, for |x| ≤ 1.
func expm1(x Interval) Interval {
	return x.Mul(series(x, func(k float64) (float64, float64) { return 1, k + 1 }))
}

// oddRatio gives atanh(x)/x in z = x², and atan(x)/x in z = −x².
func oddRatio(k float64) (top, bottom float64) { return 2*k - 1, 2*k + 1 }

func atanh(x Interval) Interval { return x.Mul(series(x.Power(2), oddRatio)) }

// increasing encloses an increasing function on x. The function f gets a point
// or a narrow interval, with guard bits. Its limits at ∓∞ are in below and above.
func (x Interval) increasing(f func(Interval) Interval, below, above *big.Float) Interval {
	p := x.Precision()
	if x.narrow() {
		return f(x.WithPrecision(p + guardBits)).WithPrecision(p)
	}
	if !x.lo.IsInf() {
		below = f(point(x.lo, p+guardBits)).lo
	}
	if !x.hi.IsInf() {
		above = f(point(x.hi, p+guardBits)).hi
	}
	return between(below, above, p)
}

// narrow reports whether the ends share so many digits that one evaluation on
// x is as good as one at each end.
func (x Interval) narrow() bool {
	return x.Bounded() && x.sign != 0 && x.width().Exponent() < min(0, x.Exponent())-guardBits
}

// width is an interval from 0 to the width of x, which must be bounded.
func (x Interval) width() Interval {
	return between(zero, up.add(x.hi, negated(x.lo), guardBits), x.Precision())
}

// Exp returns eˣ.
func (x Interval) Exp() Interval { return x.increasing(exp, zero, plusInf).signed(1) }

func exp(x Interval) Interval {
	one := x.constant(1)
	if x.sign < 0 {
		return one.Div(exp(x.Neg()))
	}
	if x.lo.Cmp(big.NewFloat(maxExponent)) > 0 {
		return between(signedPower(1, maxExponent-1), plusInf, x.Precision())
	}
	halvings := max(0, x.Exponent()+expReduction)
	y := one.Add(expm1(x.Scale(-halvings)))
	for range halvings {
		y = y.Mul(y)
	}
	return y
}

// Log returns the natural logarithm of x > 0.
func (x Interval) Log() Interval { return x.increasing(log, minusInf, plusInf) }

// log is k·ln 2 + 2·atanh((m − 1)/(m + 1)), where x = 2ᵏ·m and m is near 1.
func log(x Interval) Interval {
	if x.lo.Sign() == 0 {
		return Reals(x.Precision())
	}
	k := x.Mul(x.constant(math.Sqrt2)).Exponent() - 1
	k = min(k, maxExponent) // the product may have overflowed
	m, one := x.Scale(-k), x.constant(1)
	// Each square root shortens the series, which pays in high precision.
	roots := max(0, min(int(x.Precision()/128), maxRoots)+m.Sub(one).Exponent())
	for range roots {
		m = m.Sqrt()
	}
	return ln2.at(x.Precision()).Mul(x.constant(float64(k))).Add(atanh(m.Sub(one).Div(m.Add(one))).Scale(1 + roots))
}

// Atan returns the arc tangent of x.
func (x Interval) Atan() Interval {
	limit := Pi(x.Precision()).Scale(-1).hi
	return x.increasing(atan, negated(limit), limit).signed(x.sign)
}

// atan halves the angle until its tangent is below 0.1.
func atan(x Interval) Interval {
	const halvings = 4
	one := x.constant(1)
	if x.Exponent() > 1 {
		return Pi(x.Precision()).Mul(x.constant(float64(x.sign) / 2)).Sub(atan(one.Div(x)))
	}
	for range halvings {
		x = x.Div(one.Add(one.Add(x.Power(2)).Sqrt()))
	}
	return x.Mul(series(x.Power(2).Neg(), oddRatio)).Scale(halvings)
}

// Tanh returns the hyperbolic tangent of x.
func (x Interval) Tanh() Interval {
	return x.increasing(tanh, big.NewFloat(-1), big.NewFloat(1)).signed(x.sign)
}

func tanh(x Interval) Interval {
	one, two := x.constant(1), x.constant(2)
	if x.Exponent() < 0 {
		e := expm1(x.Scale(1))
		return e.Div(e.Add(two))
	}
	return one.Sub(two.Div(x.Scale(1).Exp().Add(one)))
}

// Sin returns the sine of x.
func (x Interval) Sin() Interval { return x.sin(0) }

// Cos returns the cosine of x.
func (x Interval) Cos() Interval { return x.sin(1) }

// sin encloses the sine of x plus some quarter turns. It takes the value at the
// centre and a slope of at most 1, which is tight only for a narrow x.
func (x Interval) sin(quarters uint) Interval {
	p := x.Precision()
	unit := between(big.NewFloat(-1), big.NewFloat(1), p)
	if x.Exponent() > maxAngleExponent {
		return unit
	}
	centre := x.Mid().WithPrecision(p + guardBits + uint(max(0, x.Exponent())))
	quarter := Pi(centre.Precision()).Scale(-1)
	k, _ := centre.Div(quarter).Add(centre.constant(float64(centre.sign) / 2)).lo.Int(nil)
	rest := centre.Sub(quarter.Mul(point(new(big.Float).SetInt(k), p))).WithPrecision(p + guardBits)
	quarters += k.Bit(0) + 2*k.Bit(1)

	odd := float64(1 - quarters%2)
	y := series(rest.Power(2).Neg(), func(k float64) (float64, float64) { return 1, (2*k + odd) * (2*k + odd - 1) })
	if odd == 1 {
		y = y.Mul(rest)
	}
	if quarters&2 != 0 {
		y = y.Neg()
	}
	offset := x.Sub(centre)
	y = y.Add(offset.Hull(offset.Neg()))
	return between(greatest(y.lo, unit.lo), least(y.hi, unit.hi), p)
}

// A constant is computed once for each precision that is a power of 2.
type constant struct {
	compute func(one Interval) Interval
	known   sync.Map
}

var (
	ln2 = constant{compute: func(one Interval) Interval { return atanh(one.Div(one.constant(3))).Scale(1) }}
	// Machin's formula.
	pi = constant{compute: func(one Interval) Interval {
		arccot := func(n float64) Interval {
			x := one.Div(one.constant(n))
			return x.Mul(series(x.Power(2).Neg(), oddRatio))
		}
		return arccot(5).Scale(4).Sub(arccot(239).Scale(2))
	}}
)

func (c *constant) at(precision uint) Interval {
	bits := uint(64)
	for bits < precision {
		bits *= 2
	}
	value, ok := c.known.Load(bits)
	if !ok {
		value, _ = c.known.LoadOrStore(bits, c.compute(Float(1, bits+guardBits)))
	}
	return value.(Interval).WithPrecision(precision)
}

// Pi encloses π.
func Pi(precision uint) Interval { return pi.at(precision) }
