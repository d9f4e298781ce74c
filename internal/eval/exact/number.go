// Package exact is the arithmetic that settles what floats cannot. A value
// is an exact rational while it can be, and otherwise a narrow interval.
package exact

import (
	"fmt"
	"math"
	"math/big"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/arith/multiprec"
	"github.com/verdict/verdict/internal/eval/tape"
)

const (
	// defaultPrecision, in bits, leaves some 60 digits after a typical calculation.
	defaultPrecision = 256
	// exactFactor times the precision is the size in bits from which a rational
	// gives way to an interval. An orbit's rationals double in length each step.
	exactFactor = 32
)

type kind uint8

const (
	exact            kind = iota // rat, and perhaps its enclosure too
	enclosed                     // a real in the enclosure
	plusInf                      // the language's inf
	minusInf                     // and its negative
	perhapsUndefined             // perhaps undefined; nothing is known of its value
	undefined                    // surely undefined
)

// A Number is an immutable value for a tape to compute with. The zero Number is 0.
//
// An operation works in the greater of its operands' precisions.
type Number struct {
	rat       *big.Rat
	enclosure multiprec.Interval
	extra     uint32 // bits of precision beyond the default
	kind      kind
}

var (
	zeroRat = new(big.Rat)
	one     = Int(1)
)

// Constant returns the value of an expression with no variables.
func Constant(e expr.Expr) Number {
	if r := e.Rat(); r != nil {
		return Number{}.FromRat(r)
	}
	var out [1]Number
	tape.Eval(tape.Compile(nil, []expr.Expr{e}), nil, out[:])
	return out[0]
}

// Int returns n.
func Int(n int) Number { return Number{}.FromRat(new(big.Rat).SetInt64(int64(n))) }

// Between returns a number of which only its bounds are known.
func Between(lo, hi *big.Rat) Number {
	x := Number{}.FromRat(lo)
	if lo.Cmp(hi) == 0 {
		return x
	}
	return Enclosed(x.Enclosure().Hull(multiprec.Rat(hi, defaultPrecision)))
}

// Around returns a number within err of x. It is exact if err is 0.
func Around(x, err float64) Number {
	centre, radius := new(big.Rat).SetFloat64(x), new(big.Rat).SetFloat64(err)
	if centre == nil || radius == nil {
		return Number{kind: perhapsUndefined}
	}
	return Between(new(big.Rat).Sub(centre, radius), new(big.Rat).Add(centre, radius))
}

// Enclosed returns a number of which only an enclosure is known.
func Enclosed(x multiprec.Interval) Number {
	return Number{kind: enclosed, enclosure: x}.WithPrecision(x.Precision())
}

// FromRat returns r, which the caller must not change afterwards.
func (Number) FromRat(r *big.Rat) Number {
	return Number{rat: r, enclosure: multiprec.Rat(r, defaultPrecision)}
}

// Pi returns π.
func (Number) Pi() Number { return Enclosed(multiprec.Pi(defaultPrecision)) }

// Inf returns +∞.
func (Number) Inf() Number { return Number{kind: plusInf} }

// WithPrecision returns the same number, on which operations keep the given
// number of bits, or the default if that is more.
func (x Number) WithPrecision(bits uint) Number {
	x.extra = uint32(max(bits, defaultPrecision) - defaultPrecision)
	return x
}

// Precision returns the number of bits that operations on x keep.
func (x Number) Precision() uint { return defaultPrecision + uint(x.extra) }

// Defined reports whether x is surely defined. An infinity is.
func (x Number) Defined() bool { return x.kind < perhapsUndefined }

// Undefined reports whether x is surely undefined.
func (x Number) Undefined() bool { return x.kind == undefined }

// Finite reports whether x is surely a real number.
func (x Number) Finite() bool { return x.kind <= enclosed }

// Exact reports whether x is known as a rational.
func (x Number) Exact() bool { return x.kind == exact }

// IsInf returns 1 for +∞, −1 for −∞, and otherwise 0.
func (x Number) IsInf() int {
	switch x.kind {
	case plusInf:
		return 1
	case minusInf:
		return -1
	}
	return 0
}

// IsZero reports whether x is surely 0.
func (x Number) IsZero() bool {
	sign, sure := x.Sign()
	return sure && sign == 0
}

// Sign returns the sign of x, and whether x surely is defined and has it.
func (x Number) Sign() (sign int, sure bool) {
	switch x.kind {
	case exact:
		return x.value().Sign(), true
	case enclosed:
		return x.enclosure.Sign()
	}
	return x.IsInf(), x.Defined()
}

// Rat returns a copy of x's value, if that is known exactly.
func (x Number) Rat() (*big.Rat, bool) {
	if x.kind != exact {
		return nil, false
	}
	return new(big.Rat).Set(x.value()), true
}

func (x Number) value() *big.Rat {
	if x.rat == nil {
		return zeroRat
	}
	return x.rat
}

// Enclosure returns an interval that holds x: the whole line unless x is finite.
func (x Number) Enclosure() multiprec.Interval {
	switch bits := x.Precision(); {
	case !x.Finite():
		return multiprec.Reals(bits)
	case x.kind == enclosed || x.enclosure.Precision() == bits:
		return x.enclosure.WithPrecision(bits)
	default:
		return multiprec.Rat(x.value(), bits)
	}
}

// Interval encloses x between two floats.
func (x Number) Interval() interval.Interval {
	switch x.kind {
	case plusInf, minusInf, undefined:
		return interval.Point(x.Float())
	case perhapsUndefined:
		return x.Enclosure().Floats().Partial()
	}
	return x.Enclosure().Floats()
}

// Float returns the float nearest x, or nearest the centre of its enclosure.
// It is NaN unless x is surely defined.
func (x Number) Float() (f float64) {
	switch x.kind {
	case exact:
		f, _ = x.value().Float64()
	case enclosed:
		// The centre of an enclosure of cos(π/2) is rounding error alone, and would print as a number.
		if lo, hi := x.enclosure.Ends(); lo.Sign() < 0 && hi.Sign() > 0 {
			return 0
		}
		mid, _ := x.enclosure.Mid().Ends()
		f, _ = mid.Float64()
	case plusInf, minusInf:
		f = math.Inf(x.IsInf())
	default:
		f = math.NaN()
	}
	return f
}

func (x Number) String() string {
	if x.kind == exact {
		return x.value().RatString()
	}
	return fmt.Sprint(x.Interval())
}
