package simd

import (
	"math"

	"github.com/verdict/verdict/internal/arith/floatmath"
)

// The functions here repeat those of package floatmath operation for operation,
// with masks in place of branches. The methods are explained there.

// Exp returns e^x.
func (p *Program) Exp(x Value) Value {
	r, scale := p.reduceExp(x)
	return p.Mul(p.horner(floatmath.ExpSeries, r), scale)
}

func (p *Program) reduceExp(x Value) (r, scale Value) {
	x = p.Min(p.Constant(floatmath.ExpMost), p.Max(p.Constant(floatmath.ExpLeast), x))
	shifted := p.fma(x, p.Constant(math.Log2E), p.Constant(floatmath.ExpShifter))
	k := p.Sub(shifted, p.Constant(floatmath.ExpShifter))
	r = p.fma(k, p.Constant(-floatmath.Ln2Low), p.fma(k, p.Constant(-floatmath.Ln2High), x))
	return r, p.unary(opShiftLeft, shifted, 52)
}

func (p *Program) horner(coefficients []float64, x Value) Value {
	sum := p.Constant(coefficients[0])
	for _, c := range coefficients[1:] {
		sum = p.fma(sum, x, p.Constant(c))
	}
	return sum
}

// Log returns the natural logarithm of x.
func (p *Program) Log(x Value) Value {
	y := p.withEnds(p.Add(p.logParts(x)), x, math.Inf(1))
	return p.binary(opOr, y, p.compare(x, notAtLeast, p.Constant(0)))
}

// withEnds replaces the logarithm y by −end where x is 0 and by end where x is
// +Inf. There y is finite and moderate, so adding the end absorbs it.
func (p *Program) withEnds(y, x Value, end float64) Value {
	below := p.where(p.compare(x, equal, p.Constant(0)), -end)
	above := p.where(p.compare(x, equal, p.Constant(math.Inf(1))), end)
	return p.Add(y, p.binary(opOr, below, above))
}

func (p *Program) logParts(x Value) (high, low Value) {
	one, two := p.Constant(1), p.Constant(2)
	subnormal := p.compare(x, less, p.Constant(floatmath.MinNormal))
	factor := p.binary(opAddBits, p.binary(opAnd, subnormal, p.bits(floatmath.SubnormalShift<<52)), one)
	bits := p.binary(opAddBits, p.Mul(x, factor), p.bits(1023<<52-floatmath.SqrtHalfBits))
	// An integer in the low bits of 2⁵² is that much more than 2⁵².
	biased := p.binary(opOr, p.unary(opShiftRight, bits, 52), p.Constant(1<<52))
	k := p.Sub(p.Sub(biased, p.Constant(1<<52+1023)), p.where(subnormal, floatmath.SubnormalShift))
	f := p.Sub(p.binary(opAddBits, p.binary(opAnd, bits, p.bits(1<<52-1)), p.bits(floatmath.SqrtHalfBits)), one)

	inverse := p.Div(one, p.Add(f, two))
	s := p.Mul(f, inverse)
	residual := p.fma(p.Neg(s), f, p.fma(s, p.Constant(-2), f))
	square := p.Mul(s, s)
	correction := p.Mul(p.Mul(residual, inverse), p.fma(square, two, two))
	correction = p.fma(k, p.Constant(floatmath.Ln2Low), correction)
	tail := p.fma(p.horner(floatmath.LogSeries, square), p.Mul(s, square), correction)

	whole := p.Mul(k, p.Constant(floatmath.Ln2High))
	sum := p.fma(s, two, whole)
	tail = p.Add(tail, p.fma(s, two, p.Sub(whole, sum)))
	high = p.Add(sum, tail)
	return high, p.Add(tail, p.Sub(sum, high))
}

// Pow returns a^b.
func (p *Program) Pow(a, b Value) Value {
	base := p.Abs(a)
	high, low := p.logParts(base)
	high = p.withEnds(high, base, math.MaxFloat64)
	product := p.Mul(b, high)
	rest := p.fma(b, low, p.fma(b, high, p.Neg(product)))
	rest = p.binary(opAnd, rest, p.compare(p.Abs(product), less, p.Constant(floatmath.ExpMost)))
	r, scale := p.reduceExp(product)
	size := p.Mul(p.horner(floatmath.ExpSeries, p.Add(r, rest)), scale)

	negative := p.compare(a, less, p.Constant(0))
	odd := p.binary(opAnd, negative, p.fractional(p.Mul(b, p.Constant(0.5))))
	signed := p.binary(opOr, size, p.binary(opAnd, odd, p.bits(signBit)))
	undefined := p.binary(opOr, p.binary(opAnd, negative, p.fractional(b)), p.compare(a, unordered, b))
	return p.binary(opOr, signed, undefined)
}

func (p *Program) fractional(x Value) Value {
	return p.compare(p.Floor(x), unequal, x)
}
