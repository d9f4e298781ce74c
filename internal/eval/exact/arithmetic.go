package exact

import (
	"math/big"

	"github.com/verdict/verdict/internal/arith/multiprec"
)

// result returns a number of the given kind, in the precision of an operation on x and y.
func (x Number) result(y Number, k kind) Number { return Number{kind: k, extra: max(x.extra, y.extra)} }

// exactly returns r as the result of an operation on x and y.
func (x Number) exactly(y Number, r *big.Rat) Number {
	z := x.result(y, exact)
	if bitLen(r) > z.exactBits() {
		return Enclosed(multiprec.Rat(r, z.Precision()))
	}
	z.rat = r
	return z
}

func (x Number) exactBits() int { return exactFactor * int(x.Precision()) }

func bitLen(r *big.Rat) int {
	if r.IsInt() {
		return r.Num().BitLen()
	}
	return r.Num().BitLen() + r.Denom().BitLen()
}

// inPrecisionOf returns x in the precision of an operation with y.
func (x Number) inPrecisionOf(y Number) Number {
	x.extra = max(x.extra, y.extra)
	return x
}

// combine applies an operation to two finite numbers.
func (x Number) combine(y Number, rational func(z, a, b *big.Rat) *big.Rat,
	enclosing func(a, b multiprec.Interval) multiprec.Interval) Number {
	if x.kind == exact && y.kind == exact {
		return x.exactly(y, rational(new(big.Rat), x.value(), y.value()))
	}
	return Enclosed(enclosing(x.inPrecisionOf(y).Enclosure(), y.inPrecisionOf(x).Enclosure()))
}

// undefinedBy returns the result of any operation on x and y if one may be undefined.
func (x Number) undefinedBy(y Number) (Number, bool) {
	worst := max(x.kind, y.kind)
	return x.result(y, worst), worst >= perhapsUndefined
}

// Neg returns −x.
func (x Number) Neg() Number {
	switch x.kind {
	case exact:
		return Number{rat: new(big.Rat).Neg(x.value()), extra: x.extra}
	case enclosed:
		x.enclosure = x.enclosure.Neg()
	case plusInf:
		x.kind = minusInf
	case minusInf:
		x.kind = plusInf
	}
	return x
}

// Add returns x + y.
func (x Number) Add(y Number) Number {
	switch z, mayBeUndefined := x.undefinedBy(y); {
	case mayBeUndefined:
		return z
	case x.IsInf()*y.IsInf() < 0:
		return x.result(y, undefined)
	case !x.Finite() || y.IsZero():
		return x.inPrecisionOf(y)
	case !y.Finite() || x.IsZero():
		return y.inPrecisionOf(x)
	}
	return x.combine(y, (*big.Rat).Add, multiprec.Interval.Add)
}

// Sub returns x − y.
func (x Number) Sub(y Number) Number { return x.Add(y.Neg()) }

// Mul returns x·y. It is exactly 0 if one is and the other is finite.
func (x Number) Mul(y Number) Number {
	switch z, mayBeUndefined := x.undefinedBy(y); {
	case mayBeUndefined:
		return z
	case !x.Finite() || !y.Finite():
		return x.infiniteProduct(y)
	case x.IsZero() || y.IsZero():
		return x.result(y, exact)
	}
	return x.combine(y, (*big.Rat).Mul, multiprec.Interval.Mul)
}

func (x Number) infiniteProduct(y Number) Number {
	xSign, xSure := x.Sign()
	ySign, ySure := y.Sign()
	if !xSure || !ySure {
		return x.result(y, perhapsUndefined)
	}
	return x.result(y, [...]kind{minusInf, undefined, plusInf}[xSign*ySign+1])
}

// Div returns x/y, which is undefined if y is 0.
func (x Number) Div(y Number) Number {
	_, sure := y.Sign()
	switch z, mayBeUndefined := x.undefinedBy(y); {
	case y.IsZero(), x.IsInf()*y.IsInf() != 0:
		return x.result(y, undefined)
	case mayBeUndefined:
		return z
	case !sure:
		return x.result(y, perhapsUndefined)
	case !x.Finite():
		return x.infiniteProduct(y)
	case !y.Finite() || x.IsZero():
		return x.result(y, exact)
	}
	return x.combine(y, (*big.Rat).Quo, multiprec.Interval.Div)
}

// Abs returns |x|.
func (x Number) Abs() Number {
	if x.kind == enclosed {
		x.enclosure = x.enclosure.Abs()
	} else if sign, _ := x.Sign(); sign < 0 {
		return x.Neg()
	}
	return x
}

// Min returns the lesser of x and y.
func (x Number) Min(y Number) Number {
	switch z, mayBeUndefined := x.undefinedBy(y); {
	case mayBeUndefined:
		return z
	case x.kind == y.kind && !x.Finite():
		return x.inPrecisionOf(y)
	}
	switch sign, sure := x.Sub(y).Sign(); {
	case !sure:
		return Enclosed(x.Enclosure().Min(y.Enclosure()))
	case sign > 0:
		return y.inPrecisionOf(x)
	}
	return x.inPrecisionOf(y)
}

// Max returns the greater of x and y.
func (x Number) Max(y Number) Number { return x.Neg().Min(y.Neg()).Neg() }

// Floor returns the greatest integer that is at most x.
func (x Number) Floor() Number {
	switch x.kind {
	case exact:
		return x.exactly(x, new(big.Rat).SetInt(new(big.Int).Div(x.value().Num(), x.value().Denom())))
	case enclosed:
		floors := x.Enclosure().Floor()
		if lo, hi := floors.Ends(); lo.Cmp(hi) == 0 && floors.Exponent() < x.exactBits() {
			n, _ := lo.Rat(nil)
			return x.exactly(x, n)
		}
		return Enclosed(floors)
	}
	return x
}

// If returns above if x is at least 0, and otherwise below.
func (x Number) If(above, below Number) Number {
	switch sign, sure := x.Sign(); {
	case !x.Defined():
		return x
	case sign < 0:
		return below.inPrecisionOf(x)
	case sure || x.Enclosure().NonNegative():
		return above.inPrecisionOf(x)
	case !above.Finite() || !below.Finite():
		return above.result(below, perhapsUndefined)
	case above.Sub(below).IsZero():
		return above.inPrecisionOf(x)
	}
	return Enclosed(above.inPrecisionOf(x).Enclosure().Hull(below.inPrecisionOf(x).Enclosure()))
}

// Field is this arithmetic in the form that package jury takes.
type Field struct{}

func (Field) Int(n int) Number                    { return Number{rat: new(big.Rat).SetInt64(int64(n))} }
func (Field) Add(a, b Number) Number              { return a.Add(b) }
func (Field) Sub(a, b Number) Number              { return a.Sub(b) }
func (Field) Mul(a, b Number) Number              { return a.Mul(b) }
func (Field) Div(a, b Number) Number              { return a.Div(b) }
func (Field) IsZero(a Number) bool                { return a.IsZero() }
func (Field) Sign(a Number) (sign int, sure bool) { return a.Sign() }
