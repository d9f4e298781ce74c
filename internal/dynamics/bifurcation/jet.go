package bifurcation

import (
	"math"
	"math/big"

	"github.com/verdict/verdict/internal/arith/floatmath"
)

// A jet is a real number plus a polynomial in three infinitesimals whose squares
// are 0. Entry k is the coefficient of the product of those whose bits are set
// in k. A map takes x + ε₁u + ε₂v + ε₃w to a jet that holds its second
// derivative B(u, v) in entry 3, and its third, C(u, v, w), in entry 7.
type jet [8]complex128

func constant(x float64) jet { return jet{complex(x, 0)} }

func (a jet) value() float64 { return real(a[0]) }

func (a jet) Add(b jet) jet {
	for k := range a {
		a[k] += b[k]
	}
	return a
}

func (a jet) Mul(b jet) (product jet) {
	for i, x := range a {
		for k, y := range b {
			if i&k == 0 && x != 0 && y != 0 {
				product[i|k] += x * y
			}
		}
	}
	return product
}

// apply returns f(a), given f and its first three derivatives at a's value.
func (a jet) apply(f, f1, f2, f3 float64) jet {
	a[0] = 0
	return constant(f3 / 6).Mul(a).Add(constant(f2 / 2)).Mul(a).Add(constant(f1)).Mul(a).Add(constant(f))
}

func (a jet) Neg() jet      { return a.Mul(constant(-1)) }
func (a jet) Sub(b jet) jet { return a.Add(b.Neg()) }
func (a jet) Div(b jet) jet { return a.Mul(b.power(-1)) }
func (a jet) Abs() jet      { return a.Max(a.Neg()) }
func (a jet) Sqrt() jet     { return a.power(0.5) }
func (a jet) Tan() jet      { return a.Sin().Div(a.Cos()) }
func (a jet) Min(b jet) jet { return a.Neg().Max(b.Neg()).Neg() }

func (a jet) PowInt(n int) jet { return a.power(float64(n)) }

func (a jet) Max(b jet) jet {
	if a.value() < b.value() {
		return b
	}
	return a
}

func (a jet) Floor() jet { return constant(math.Floor(a.value())) }

func (a jet) If(above, below jet) jet {
	if a.value() < 0 {
		return below
	}
	return above
}

func (a jet) Pow(b jet) jet {
	if b == constant(b.value()) {
		return a.power(b.value())
	}
	return a.Log().Mul(b).Exp()
}

func (a jet) power(p float64) jet {
	var d [4]float64
	for k, factor := 0, 1.0; k < len(d) && factor != 0; k++ {
		d[k], factor = factor*floatmath.Pow(a.value(), p-float64(k)), factor*(p-float64(k))
	}
	return a.apply(d[0], d[1], d[2], d[3])
}

func (a jet) Exp() jet {
	e := floatmath.Exp(a.value())
	return a.apply(e, e, e, e)
}

func (a jet) Log() jet {
	r := 1 / a.value()
	return a.apply(floatmath.Log(a.value()), r, -r*r, 2*r*r*r)
}

func (a jet) Sin() jet {
	s, c := floatmath.Sin(a.value()), floatmath.Cos(a.value())
	return a.apply(s, c, -s, -c)
}

func (a jet) Cos() jet {
	s, c := floatmath.Sin(a.value()), floatmath.Cos(a.value())
	return a.apply(c, -s, -c, s)
}

func (a jet) Atan() jet {
	x := a.value()
	r := 1 / (1 + x*x)
	return a.apply(floatmath.Atan(x), r, -2*x*r*r, (6*x*x-2)*r*r*r)
}

func (a jet) Tanh() jet {
	t := floatmath.Tanh(a.value())
	s := 1 - t*t
	return a.apply(t, s, -2*t*s, (6*t*t-2)*s)
}

func (jet) FromRat(r *big.Rat) jet {
	x, _ := r.Float64()
	return constant(x)
}

func (jet) Pi() jet  { return constant(math.Pi) }
func (jet) Inf() jet { return constant(math.Inf(1)) }
