// Package growth encloses values far from the origin, in terms of the size of the state.
package growth

import (
	"math"
	"math/big"

	"github.com/verdict/verdict/internal/arith/interval"
)

// A Value encloses a value v far from the origin, in terms of the size s of
// the state. Plain intervals cannot tell there that x/(1 + x) is bounded.
//
// Its three enclosures sharpen each other. They hold wherever v is defined, and
// do not say where that is.
type Value struct {
	level  interval.Interval // v
	slope  interval.Interval // v/s
	lead   interval.Interval // v/s^degree
	degree float64
	// from is the least value of s, or 0 for a constant, which has only a level.
	from float64
}

// Constant returns a value that does not depend on s.
func Constant(v interval.Interval) Value { return Value{level: v, lead: v} }

// sizePower encloses s^degree for s ≥ from.
func sizePower(from, degree float64) interval.Interval {
	return interval.New(from, math.Inf(1)).Pow(interval.Point(degree))
}

// bounded returns the growth of a value in level.
func bounded(level interval.Interval, from float64) Value {
	if from == 0 {
		return Constant(level)
	}
	return Value{level, level.Mul(sizePower(from, -1)), level, 0, from}
}

// proportional returns the growth of s times a value in slope.
func proportional(slope interval.Interval, from float64) Value {
	return Value{slope.Mul(sizePower(from, 1)), slope, slope, 1, from}
}

// Level encloses the value.
func (x Value) Level() interval.Interval { return x.level }

// Slope encloses the value divided by s, for s ≥ from.
func (x Value) Slope(from float64) interval.Interval { return x.beside(Value{from: from}).slope }

// Within returns x, where it is known to lie in a range.
func (x Value) Within(known interval.Interval) Value {
	x.level = x.level.Intersect(known)
	return x.sharpened()
}

func (x Value) sharpened() Value {
	if x.from == 0 {
		return Constant(x.level)
	}
	// Sums of short degrees are exact. Any other degree is forgotten.
	const finest, greatest = 1 << 10, 1 << 10
	if scaled := x.degree * finest; scaled != math.Trunc(scaled) || math.Abs(x.degree) > greatest {
		x.lead, x.degree = x.level, 0
	}
	x.level = x.level.Intersect(x.lead.Mul(sizePower(x.from, x.degree)))
	x.slope = x.slope.Intersect(x.lead.Mul(sizePower(x.from, x.degree-1))).Intersect(x.level.Mul(sizePower(x.from, -1)))
	return x
}

// beside gives a constant the range of s that another operand has.
func (x Value) beside(y Value) Value {
	if x.from == 0 {
		return bounded(x.level, y.from)
	}
	return x
}

// linear applies an operation that commutes with multiplying by a positive number.
func (x Value) linear(y Value, op func(a, b interval.Interval) interval.Interval) Value {
	x, y = x.beside(y), y.beside(x)
	degree := max(x.degree, y.degree)
	lead := op(x.lead.Mul(sizePower(x.from, x.degree-degree)), y.lead.Mul(sizePower(x.from, y.degree-degree)))
	return Value{op(x.level, y.level), op(x.slope, y.slope), lead, degree, x.from}.sharpened()
}

func (x Value) Add(y Value) Value { return x.linear(y, interval.Interval.Add) }
func (x Value) Sub(y Value) Value { return x.linear(y, interval.Interval.Sub) }
func (x Value) Min(y Value) Value { return x.linear(y, interval.Interval.Min) }
func (x Value) Max(y Value) Value { return x.linear(y, interval.Interval.Max) }

func (x Value) Neg() Value {
	return Value{x.level.Neg(), x.slope.Neg(), x.lead.Neg(), x.degree, x.from}
}

func (x Value) Abs() Value {
	return Value{x.level.Abs(), x.slope.Abs(), x.lead.Abs(), x.degree, x.from}
}

func (x Value) Mul(y Value) Value {
	x, y = x.beside(y), y.beside(x)
	slope := x.slope.Mul(y.level).Intersect(x.level.Mul(y.slope))
	return Value{x.level.Mul(y.level), slope, x.lead.Mul(y.lead), x.degree + y.degree, x.from}.sharpened()
}

func (x Value) Div(y Value) Value {
	x, y = x.beside(y), y.beside(x)
	return Value{x.level.Div(y.level), x.slope.Div(y.level), x.lead.Div(y.lead), x.degree - y.degree, x.from}.sharpened()
}

func (x Value) Pow(y Value) Value {
	z := bounded(x.level.Pow(y.level), max(x.from, y.from))
	// The product of a short degree and a float32 is exact.
	if n := y.level.Lo; n == y.level.Hi && n == float64(float32(n)) && !math.IsInf(n, 0) {
		z.lead, z.degree = x.lead.Pow(y.level), x.degree*n
	}
	return z.sharpened()
}

func (x Value) PowInt(n int) Value { return x.Pow(Constant(interval.Point(float64(n)))) }
func (x Value) Sqrt() Value        { return x.Pow(Constant(interval.Point(0.5))) }

// Log uses that log v = 2·log √v < 2·√v.
func (x Value) Log() Value {
	z := bounded(x.level.Log(), x.from)
	if x.from != 0 {
		z.slope = z.slope.Intersect(interval.New(math.Inf(-1), 2*x.Sqrt().slope.Hi))
	}
	return z
}

// Floor uses that v − 1 < floor(v) ≤ v.
func (x Value) Floor() Value {
	z := x.Sub(Constant(interval.New(0, 1)))
	z.level = x.level.Floor()
	return z
}

func (x Value) If(above, below Value) Value {
	return above.beside(x).linear(below.beside(x), x.level.If)
}

func (x Value) Exp() Value  { return bounded(x.level.Exp(), x.from) }
func (x Value) Sin() Value  { return bounded(x.level.Sin(), x.from) }
func (x Value) Cos() Value  { return bounded(x.level.Cos(), x.from) }
func (x Value) Tan() Value  { return bounded(x.level.Tan(), x.from) }
func (x Value) Atan() Value { return bounded(x.level.Atan(), x.from) }
func (x Value) Tanh() Value { return bounded(x.level.Tanh(), x.from) }

func (x Value) FromRat(r *big.Rat) Value { return Constant(x.level.FromRat(r)) }
func (x Value) Pi() Value                { return Constant(x.level.Pi()) }
func (x Value) Inf() Value               { return Constant(x.level.Inf()) }
