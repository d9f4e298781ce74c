package krawczyk

import (
	"math"
	"math/big"

	"github.com/verdict/verdict/internal/arith/interval"
)

// A growth encloses a value v far from the origin, in terms of the size s of
// the state. Plain intervals cannot tell there that x/(1 + x) is bounded.
//
// Its three enclosures sharpen each other. They hold wherever v is defined, and
// do not say where that is.
type growth struct {
	level  interval.Interval // v
	slope  interval.Interval // v/s
	lead   interval.Interval // v/s^degree
	degree float64
	// from is the least value of s, or 0 for a constant, which has only a level.
	from float64
}

func constantGrowth(v interval.Interval) growth { return growth{level: v, lead: v} }

// sizePower encloses s^degree for s ≥ from.
func sizePower(from, degree float64) interval.Interval {
	return interval.New(from, math.Inf(1)).Pow(interval.Point(degree))
}

// bounded returns the growth of a value in level.
func bounded(level interval.Interval, from float64) growth {
	if from == 0 {
		return constantGrowth(level)
	}
	return growth{level, level.Mul(sizePower(from, -1)), level, 0, from}
}

// proportional returns the growth of s times a value in slope.
func proportional(slope interval.Interval, from float64) growth {
	return growth{slope.Mul(sizePower(from, 1)), slope, slope, 1, from}
}

func (x growth) sharpened() growth {
	if x.from == 0 {
		return constantGrowth(x.level)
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
func (x growth) beside(y growth) growth {
	if x.from == 0 {
		return bounded(x.level, y.from)
	}
	return x
}

// linear applies an operation that commutes with multiplying by a positive number.
func (x growth) linear(y growth, op func(a, b interval.Interval) interval.Interval) growth {
	x, y = x.beside(y), y.beside(x)
	degree := max(x.degree, y.degree)
	lead := op(x.lead.Mul(sizePower(x.from, x.degree-degree)), y.lead.Mul(sizePower(x.from, y.degree-degree)))
	return growth{op(x.level, y.level), op(x.slope, y.slope), lead, degree, x.from}.sharpened()
}

func (x growth) Add(y growth) growth { return x.linear(y, interval.Interval.Add) }
func (x growth) Sub(y growth) growth { return x.linear(y, interval.Interval.Sub) }
func (x growth) Min(y growth) growth { return x.linear(y, interval.Interval.Min) }
func (x growth) Max(y growth) growth { return x.linear(y, interval.Interval.Max) }

func (x growth) Neg() growth {
	return growth{x.level.Neg(), x.slope.Neg(), x.lead.Neg(), x.degree, x.from}
}

func (x growth) Abs() growth {
	return growth{x.level.Abs(), x.slope.Abs(), x.lead.Abs(), x.degree, x.from}
}

func (x growth) Mul(y growth) growth {
	x, y = x.beside(y), y.beside(x)
	slope := x.slope.Mul(y.level).Intersect(x.level.Mul(y.slope))
	return growth{x.level.Mul(y.level), slope, x.lead.Mul(y.lead), x.degree + y.degree, x.from}.sharpened()
}

func (x growth) Div(y growth) growth {
	x, y = x.beside(y), y.beside(x)
	return growth{x.level.Div(y.level), x.slope.Div(y.level), x.lead.Div(y.lead), x.degree - y.degree, x.from}.sharpened()
}

func (x growth) Pow(y growth) growth {
	z := bounded(x.level.Pow(y.level), max(x.from, y.from))
	// The product of a short degree and a float32 is exact.
	if n := y.level.Lo; n == y.level.Hi && n == float64(float32(n)) && !math.IsInf(n, 0) {
		z.lead, z.degree = x.lead.Pow(y.level), x.degree*n
	}
	return z.sharpened()
}

func (x growth) PowInt(n int) growth { return x.Pow(constantGrowth(interval.Point(float64(n)))) }
func (x growth) Sqrt() growth        { return x.Pow(constantGrowth(interval.Point(0.5))) }

// Log uses that log v = 2·log √v < 2·√v.
func (x growth) Log() growth {
	z := bounded(x.level.Log(), x.from)
	if x.from != 0 {
		z.slope = z.slope.Intersect(interval.New(math.Inf(-1), 2*x.Sqrt().slope.Hi))
	}
	return z
}

// Floor uses that v − 1 < floor(v) ≤ v.
func (x growth) Floor() growth {
	z := x.Sub(constantGrowth(interval.New(0, 1)))
	z.level = x.level.Floor()
	return z
}

func (x growth) If(above, below growth) growth {
	return above.beside(x).linear(below.beside(x), x.level.If)
}

func (x growth) Exp() growth  { return bounded(x.level.Exp(), x.from) }
func (x growth) Sin() growth  { return bounded(x.level.Sin(), x.from) }
func (x growth) Cos() growth  { return bounded(x.level.Cos(), x.from) }
func (x growth) Tan() growth  { return bounded(x.level.Tan(), x.from) }
func (x growth) Atan() growth { return bounded(x.level.Atan(), x.from) }
func (x growth) Tanh() growth { return bounded(x.level.Tanh(), x.from) }

func (x growth) FromRat(r *big.Rat) growth { return constantGrowth(x.level.FromRat(r)) }
func (x growth) Pi() growth                { return constantGrowth(x.level.Pi()) }
func (x growth) Inf() growth               { return constantGrowth(x.level.Inf()) }
