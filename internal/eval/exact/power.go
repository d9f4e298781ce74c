package exact

import (
	"math"
	"math/big"
)

// maxRootIndex bounds the n for which a rational is tested for being an n-th power.
const maxRootIndex = 64

// PowInt returns xⁿ. 0⁰ is 1.
func (x Number) PowInt(n int) Number {
	switch {
	case !x.Defined():
		return x
	case n < 0:
		return one.Div(x.PowInt(-n))
	case n == 0:
		return one.inPrecisionOf(x)
	case !x.Finite() && n%2 == 0:
		return x.Abs()
	case !x.Finite() || x.IsZero():
		return x
	case x.kind == exact && (bitLen(x.rat) == 1 || bitLen(x.rat) <= x.exactBits()/n):
		power := big.NewInt(int64(n))
		top, bottom := new(big.Int).Exp(x.rat.Num(), power, nil), new(big.Int).Exp(x.rat.Denom(), power, nil)
		return x.exactly(x, new(big.Rat).SetFrac(top, bottom))
	}
	return Enclosed(x.Enclosure().Power(uint(n)))
}

// Sqrt returns the square root of x, which is undefined below 0.
func (x Number) Sqrt() Number {
	sign, _ := x.Sign()
	switch {
	case sign < 0:
		return x.result(x, undefined)
	case !x.Finite():
		return x
	case !x.Enclosure().NonNegative():
		return x.result(x, perhapsUndefined)
	}
	if root, ok := x.exactRoot(2); ok {
		return root
	}
	return Enclosed(x.Enclosure().Sqrt())
}

// Pow returns x^y. It is defined where x > 0, where x = 0 and y ≥ 0, and where
// x < 0 and y is an integer.
func (x Number) Pow(y Number) Number {
	if z, mayBeUndefined := x.undefinedBy(y); mayBeUndefined {
		return z
	}
	x, y = x.inPrecisionOf(y), y.inPrecisionOf(x)
	if power, ok := x.rationalPower(y); ok {
		return power
	}
	xSign, _ := x.Sign()
	ySign, _ := y.Sign()
	switch {
	case !x.Finite() || !y.Finite():
		return x.result(y, perhapsUndefined)
	case xSign > 0:
		return x.Log().Mul(y).Exp()
	case xSign < 0 && y.kind == exact && y.value().IsInt():
		size := x.Neg().Pow(y)
		if y.value().Num().Bit(0) == 1 {
			return size.Neg()
		}
		return size
	case xSign < 0 && y.fractional(), x.IsZero() && ySign < 0:
		return x.result(y, undefined)
	case x.IsZero() && ySign > 0:
		return x.result(y, exact)
	}
	return x.result(y, perhapsUndefined)
}

// fractional reports whether the finite number x is surely no integer.
func (x Number) fractional() bool {
	if x.kind == exact {
		return !x.value().IsInt()
	}
	box := x.Interval()
	return math.Ceil(box.Lo) > box.Hi
}

// rationalPower returns x^y if y is an integer or a half, or if the root that
// it takes of x is rational.
func (x Number) rationalPower(y Number) (Number, bool) {
	if y.kind != exact {
		return Number{}, false
	}
	top, bottom := y.value().Num(), y.value().Denom()
	if top.BitLen() > 31 || bottom.Cmp(big.NewInt(maxRootIndex)) > 0 {
		return Number{}, false
	}
	root, ok := x, true
	if index := int(bottom.Int64()); index == 2 {
		root = x.Sqrt()
	} else if index > 2 {
		root, ok = x.exactRoot(index)
	}
	return root.PowInt(int(top.Int64())), ok
}

// exactRoot returns the n-th root of x if x is the n-th power of a rational ≥ 0.
func (x Number) exactRoot(n int) (Number, bool) {
	if x.kind != exact || x.value().Sign() < 0 {
		return Number{}, false
	}
	if bottom, ok := integerRoot(x.value().Denom(), n); ok {
		if top, ok := integerRoot(x.value().Num(), n); ok {
			return x.exactly(x, new(big.Rat).SetFrac(top, bottom)), true
		}
	}
	return Number{}, false
}

// integerRoot returns the floor of the n-th root of a ≥ 0, by Newton's method
// from above, and whether that is exact.
func integerRoot(a *big.Int, n int) (*big.Int, bool) {
	index, lower := big.NewInt(int64(n)), big.NewInt(int64(n-1))
	root := new(big.Int).Lsh(big.NewInt(1), uint(a.BitLen()/n+1))
	for {
		power := new(big.Int).Exp(root, lower, nil)
		if order := new(big.Int).Mul(power, root).Cmp(a); order <= 0 {
			return root, order == 0
		}
		root.Add(root.Mul(root, lower), power.Quo(a, power)).Quo(root, index)
	}
}
