package tape

import (
	"math"
	"math/big"

	"github.com/verdict/verdict/expr"
)

const (
	// roundoff is the relative error of one correctly rounded operation.
	roundoff = 0x1p-53
	// functionError bounds the relative error of an elementary function, and
	// what a power or a trigonometric function adds to the relative error of
	// its exponent or angle.
	functionError = 8 * roundoff
	// underflow stands for results that were flushed to zero. It is 2²² times
	// the most that one flush loses, which covers the flushes in sums and in
	// the bound's own arithmetic.
	underflow = 0x1p-1000
	// magnifier lifts even the least subnormal number above underflow.
	magnifier = 0x1p100
	// safety covers the rounding of the bound itself, and the terms of order
	// roundoff² that it leaves out.
	safety = 2
)

var (
	zero, one, two = expr.Int(0), expr.Int(1), expr.Int(2)

	roundoffTerm      = exactly(roundoff)
	functionErrorTerm = exactly(functionError)
	underflowTerm     = exactly(underflow)
	magnifierTerm     = exactly(magnifier)
	safetyTerm        = exactly(safety)
)

func exactly(x float64) expr.Expr { return expr.Rat(new(big.Rat).SetFloat64(x)) }

// ErrorBound returns, for each root, an expression whose float value bounds the
// distance from the root's float value to its true one.
//
// inputError gives the absolute error of inputs. A variable that it leaves out
// is taken to be rounded to the nearest float.
//
// A bound is NaN or infinite wherever a subterm is undefined, overflows, or is
// within its error of a pole or of the edge of its domain. It is exactly 0 for
// products and sums of exact zeros.
//
// This is running error analysis: each operation adds its own rounding to its
// operands' errors times its greatest slope within those errors.
func ErrorBound(inputError map[expr.Expr]expr.Expr, roots ...expr.Expr) []expr.Expr {
	a := analysis{inputError, map[expr.Expr]estimate{}}
	bounds := make([]expr.Expr, len(roots))
	for i, root := range roots {
		bounds[i] = safetyTerm.Mul(a.of(root).err)
	}
	return bounds
}

// An estimate is an expression with a bound on its error.
type estimate struct {
	value, err expr.Expr
	// flushError evaluates to 0 where the value is known to be an exact zero, and to
	// underflow elsewhere. Except for exact constants, err is at least that.
	flushError expr.Expr
}

type analysis struct {
	inputError map[expr.Expr]expr.Expr
	known      map[expr.Expr]estimate
}

func (an analysis) of(e expr.Expr) estimate {
	x, ok := an.known[e]
	if ok {
		return x
	}
	a, b := e.Operands()
	if err, ok := an.inputError[e]; ok {
		x = measured(e, err)
	} else if n, ok := integerExponent(e); ok {
		x = integerPowerError(e, an.of(a), n)
	} else if formula, ok := formulaOf(e); ok {
		x = an.of(formula)
	} else if margin, above, below, ok := e.Choice(); ok {
		x = choiceError(e, an.of(margin), an.of(above), an.of(below))
	} else if e.Op().Arity() == 0 {
		x = leaf(e)
	} else if e.Op().Arity() == 1 {
		x = operations[e.Op()].bound(e, an.of(a), estimate{})
	} else {
		x = operations[e.Op()].bound(e, an.of(a), an.of(b))
	}
	an.known[e] = x
	return x
}

func leaf(e expr.Expr) estimate {
	if e.Op() == expr.OpVar {
		return rounded(e, zero, roundoffTerm, flushErrorOf(e.Abs()))
	}
	size := math.Abs(nearest(e))
	switch {
	case e == zero:
		return estimate{e, zero, zero}
	case e.Op() == expr.OpInf:
		return estimate{e, zero, underflowTerm}
	case math.IsInf(size, 0):
		return estimate{e, expr.Inf(), underflowTerm}
	case e.Op() == expr.OpConst && size > magnifier*underflow && e == exactly(nearest(e)):
		return estimate{e, zero, underflowTerm}
	}
	return estimate{e, exactly(float64(size*roundoff) + underflow), underflowTerm}
}

// measured is the estimate for a value whose error is given, and which is
// tested for being an exact zero when it is evaluated.
func measured(e, err expr.Expr) estimate {
	size := e.Abs()
	if err != zero {
		size = greater(size, err)
	}
	flushError := flushErrorOf(size)
	return estimate{e, err.Add(flushError), flushError}
}

func flushErrorOf(size expr.Expr) expr.Expr {
	return expr.Apply(expr.OpMin, size.Mul(magnifierTerm), underflowTerm)
}

// rounded adds an operation's own error to the one that it inherits.
func rounded(e, inherited, relative, flushError expr.Expr) estimate {
	return estimate{e, inherited.Add(relative.Mul(e.Abs()).Add(flushError)), flushError}
}

func greater(a, b expr.Expr) expr.Expr { return expr.Apply(expr.OpMax, a, b) }

// clearance is a lower bound on a distance that is known to within err. It is
// 0 if the distance may be, so that dividing by it voids a bound.
func clearance(distance, err expr.Expr) expr.Expr {
	return greater(distance.Sub(two.Mul(err)), zero)
}

// elementary adds the error of an elementary function to the one that it inherits.
func elementary(e, inherited, flushError expr.Expr) estimate {
	return rounded(e, inherited, functionErrorTerm, flushError)
}

func sameError(e expr.Expr, a, _ estimate) estimate { return estimate{e, a.err, a.flushError} }

func sqrtError(e expr.Expr, a, _ estimate) estimate {
	least := expr.Apply(expr.OpSqrt, a.value.Sub(two.Mul(a.err)))
	return elementary(e, a.err.Div(least.Add(underflowTerm)), a.flushError)
}

func expError(e expr.Expr, a, _ estimate) estimate {
	return elementary(e, expr.Apply(expr.OpExp, a.value.Add(two.Mul(a.err))).Mul(a.err), underflowTerm)
}

func logError(e expr.Expr, a, _ estimate) estimate {
	return elementary(e, a.err.Div(clearance(a.value, a.err)), underflowTerm)
}

func angleError(a estimate) expr.Expr { return a.err.Add(functionErrorTerm.Mul(a.value.Abs())) }

func sinError(e expr.Expr, a, _ estimate) estimate { return elementary(e, angleError(a), a.flushError) }

func cosError(e expr.Expr, a, _ estimate) estimate {
	return elementary(e, angleError(a), underflowTerm)
}

func tanError(e expr.Expr, a, _ estimate) estimate {
	cosine := expr.Apply(expr.OpCos, a.value).Abs()
	return elementary(e, angleError(a).Div(clearance(cosine, angleError(a)).Pow(two)), a.flushError)
}

// sigmoidError serves atan and tanh, whose slopes are at most 1/(1 + x²).
func sigmoidError(e expr.Expr, a, _ estimate) estimate {
	return elementary(e, a.err.Div(one.Add(clearance(a.value.Abs(), a.err).Pow(two))), a.flushError)
}

func sumError(e expr.Expr, a, b estimate) estimate {
	flushError := underflowTerm
	if a.flushError != flushError && b.flushError != flushError {
		flushError = greater(a.flushError, b.flushError)
	}
	return estimate{e, a.err.Add(b.err).Add(roundoffTerm.Mul(e.Abs())), flushError}
}

func productError(e expr.Expr, a, b estimate) estimate {
	flushError := a.flushError
	if flushError == underflowTerm {
		flushError = b.flushError
	} else if b.flushError != underflowTerm {
		flushError = expr.Apply(expr.OpMin, a.flushError, b.flushError)
	}
	inherited := scaled(a.value.Abs().Add(a.err), b.err).Add(scaled(b.value.Abs(), a.err))
	return rounded(e, inherited, roundoffTerm, flushError)
}

// extremeError serves min and max. An operand's error counts only so far as it
// could make that operand win.
func extremeError(e expr.Expr, a, b estimate) estimate {
	reach := func(x estimate) expr.Expr {
		if x.err == zero {
			return zero
		}
		return x.err.Sub(e.Sub(x.value).Abs().Div(two))
	}
	return measured(e, greater(reach(a), reach(b)))
}

// choose picks by the sign of a margin. In floats the other value may be NaN.
func choose(margin, above, below expr.Expr) expr.Expr {
	return expr.Apply(expr.OpIf, expr.Apply(expr.OpAbove, margin, above), expr.Apply(expr.OpBelow, margin, below))
}

// choiceError is that of the piece that is taken. Within its error of the border,
// the margin may have picked the wrong one.
func choiceError(e expr.Expr, margin, above, below estimate) estimate {
	room := margin.value.Abs().Sub(two.Mul(margin.err))
	either := above.value.Sub(below.value).Abs().Add(above.err).Add(below.err)
	return measured(e, choose(room, choose(margin.value, above.err, below.err), either).Add(nanUnlessFinite(margin)))
}

// floorError is 0, unless the operand is within its error of an integer.
func floorError(e expr.Expr, a, _ estimate) estimate {
	distance := expr.Apply(expr.OpMin, a.value.Sub(e), e.Add(one).Sub(a.value))
	return measured(e, choose(distance.Sub(two.Mul(a.err)), zero, one.Add(a.err)))
}

// nanUnlessFinite is 0, or NaN if the error of x is not finite.
func nanUnlessFinite(x estimate) expr.Expr { return zero.Div(one.Div(one.Add(x.err))) }

func scaled(slope, err expr.Expr) expr.Expr {
	if err == zero {
		return zero
	}
	return slope.Mul(err)
}

func quotientError(e expr.Expr, a, b estimate) estimate {
	inherited := a.err.Add(scaled(e.Abs(), b.err)).Div(clearance(b.value.Abs(), b.err))
	return rounded(e, inherited, roundoffTerm, a.flushError)
}

// integerPowerError follows floatmath.PowInt, whose repeated squaring is off by fewer
// than n roundings.
func integerPowerError(e expr.Expr, a estimate, n int) estimate {
	switch {
	case n < 0:
		return quotientError(e, leaf(one), integerPowerError(a.value.Pow(expr.Int(int64(-n))), a, -n))
	case n == 0:
		return rounded(e, a.err, roundoffTerm, underflowTerm)
	case n == 1:
		return a
	}
	count := expr.Int(int64(n))
	slope := count.Mul(a.value.Abs().Add(a.err).Pow(count.Sub(one)))
	return rounded(e, scaled(slope, a.err), count.Mul(roundoffTerm), a.flushError)
}

// powerError bounds a^b through its logarithm t = b·log a, as e^δ − 1 ≤ δ/(1 − δ).
// A negative base voids the bound.
func powerError(e expr.Expr, a, b estimate) estimate {
	// An exact zero is moved off the pole of the logarithm. Its power is then
	// exact, provided that the exponent is surely positive.
	base := a.value.Add(underflowTerm.Sub(a.flushError))
	positive := zero.Div(clearance(b.value, b.err).Add(a.flushError))

	fromBase := b.value.Abs().Add(b.err).Mul(a.err.Div(clearance(base, a.err)))
	fromExponent := expr.Apply(expr.OpLog, base).Abs().Mul(b.err.Add(functionErrorTerm.Mul(b.value.Abs())))
	delta := fromBase.Add(fromExponent)
	inherited := e.Abs().Add(a.flushError).Mul(delta.Div(clearance(one, delta)))
	return elementary(e, inherited.Add(positive), a.flushError)
}
