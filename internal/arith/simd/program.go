// Package simd turns straight-line float programs into AVX2 or AVX-512
// machine code at run time, and runs it over columns of numbers.
//
// Each operation gives the same bits as its namesake in package floatmath, but for
// the payloads of NaNs.
package simd

import (
	"math"

	"github.com/verdict/verdict/internal/arith/floatmath"
)

// A Value is a column of floats that a [Program] has computed.
type Value int32

// none fills the places of absent operands.
const none Value = -1

// An operation is a value's source: one machine instruction, or one of the
// first few here.
type operation uint8

const (
	opConstant operation = iota
	opInput
	opCall
	opCopy
	opAdd
	opSub
	opMul
	opDiv
	opSqrt
	opFMA     // a·b + c, rounded once
	opLesser  // a if a < b, else b
	opGreater // a if a > b, else b
	opRound
	opCompare // all bits set where the predicate holds
	opAnd
	opOr
	opXor
	opAddBits
	opShiftLeft
	opShiftRight
)

type step struct {
	op   operation
	args [3]Value
	// detail indexes the constants, inputs or functions, or is the
	// instruction's immediate byte.
	detail int32
}

// A Program is a sequence of operations on columns. The zero value is empty.
type Program struct {
	steps     []step
	inputs    int
	constants []uint64
	known     map[uint64]Value
	functions []func(float64) float64
}

// cost returns about how many machine instructions each vector of lanes takes.
func (p *Program) cost() int { return len(p.steps) - len(p.constants) }

func (p *Program) append(op operation, detail int, a, b, c Value) Value {
	p.steps = append(p.steps, step{op, [3]Value{a, b, c}, int32(detail)})
	return Value(len(p.steps) - 1)
}

func (p *Program) unary(op operation, a Value, detail int) Value {
	return p.append(op, detail, a, none, none)
}

func (p *Program) binary(op operation, a, b Value) Value { return p.append(op, 0, a, b, none) }

func (p *Program) fma(a, b, c Value) Value { return p.append(opFMA, 0, a, b, c) }

func (p *Program) compare(a Value, how predicate, b Value) Value {
	return p.append(opCompare, int(how), a, b, none)
}

// where returns x where the mask is set, and +0 elsewhere.
func (p *Program) where(mask Value, x float64) Value { return p.binary(opAnd, mask, p.Constant(x)) }

// Input returns the next input column.
func (p *Program) Input() Value {
	p.inputs++
	return p.unary(opInput, none, p.inputs-1)
}

// Constant returns x in every lane.
func (p *Program) Constant(x float64) Value { return p.bits(math.Float64bits(x)) }

func (p *Program) bits(bits uint64) Value {
	v, ok := p.known[bits]
	if !ok {
		if p.known == nil {
			p.known = map[uint64]Value{}
		}
		v = p.unary(opConstant, none, len(p.constants))
		p.known[bits] = v
		p.constants = append(p.constants, bits)
	}
	return v
}

func (p *Program) constantValue(v Value) (float64, bool) {
	if s := p.steps[v]; s.op == opConstant {
		return math.Float64frombits(p.constants[s.detail]), true
	}
	return 0, false
}

// Call returns f(a). The machine code pauses while Go computes it, lane by lane.
func (p *Program) Call(f func(float64) float64, a Value) Value {
	p.functions = append(p.functions, f)
	return p.unary(opCall, a, len(p.functions)-1)
}

// Add returns a + b.
func (p *Program) Add(a, b Value) Value { return p.binary(opAdd, a, b) }

// Sub returns a − b.
func (p *Program) Sub(a, b Value) Value { return p.binary(opSub, a, b) }

// Mul returns a·b.
func (p *Program) Mul(a, b Value) Value { return p.binary(opMul, a, b) }

// Div returns a/b.
func (p *Program) Div(a, b Value) Value {
	if x, ok := p.constantValue(b); ok {
		// A normal power of two has an exact reciprocal.
		if fraction, _ := math.Frexp(x); fraction == 0.5 && x >= floatmath.MinNormal {
			return p.Mul(a, p.Constant(1/x))
		}
	}
	return p.binary(opDiv, a, b)
}

const signBit = 1 << 63

// Neg returns −a.
func (p *Program) Neg(a Value) Value { return p.binary(opXor, a, p.bits(signBit)) }

// Abs returns |a|.
func (p *Program) Abs(a Value) Value { return p.binary(opAnd, a, p.bits(signBit-1)) }

// Sqrt returns √a.
func (p *Program) Sqrt(a Value) Value { return p.unary(opSqrt, a, 0) }

// Min returns the lesser of a and b, or NaN if either is.
func (p *Program) Min(a, b Value) Value { return p.extreme(opLesser, a, b) }

// Max returns the greater of a and b, or NaN if either is.
func (p *Program) Max(a, b Value) Value { return p.extreme(opGreater, a, b) }

// extreme makes up for the instruction passing on only its second operand's NaN.
func (p *Program) extreme(op operation, a, b Value) Value {
	if x, ok := p.constantValue(a); ok && !math.IsNaN(x) {
		return p.binary(op, a, b)
	}
	// The order matters only between zeros of opposite sign.
	if x, ok := p.constantValue(b); ok && math.Abs(x) > 0 {
		return p.binary(op, b, a)
	}
	return p.binary(opOr, p.binary(op, a, b), p.compare(a, unordered, a))
}

// Floor returns the greatest integer that is at most a.
func (p *Program) Floor(a Value) Value { return p.unary(opRound, a, roundDown) }

// If returns above where the margin is at least 0, below where it is less, and NaN where it is NaN.
func (p *Program) If(margin, above, below Value) Value {
	change := p.binary(opAnd, p.binary(opXor, above, below), p.compare(margin, less, p.Constant(0)))
	return p.binary(opOr, p.binary(opXor, above, change), p.compare(margin, unordered, margin))
}

// PowInt returns a^n.
func (p *Program) PowInt(a Value, n int) Value {
	switch {
	case n < 0:
		return p.Div(p.Constant(1), p.PowInt(a, -n))
	case n == 0:
		return p.Add(p.Sub(a, a), p.Constant(1))
	case n == 1:
		return a
	case n%2 == 1:
		return p.Mul(p.PowInt(a, n-1), a)
	}
	return p.PowInt(p.Mul(a, a), n/2)
}
