package multiprec

import "math/big"

// maxExponent bounds the binary exponent of an end. It is far enough inside
// the range of a big.Float that no product or quotient of two ends leaves that.
const maxExponent = 1 << 28

// A direction is the way in which an end is rounded.
type direction int

const (
	down direction = -1
	up   direction = 1
)

var (
	zero     = new(big.Float)
	plusInf  = new(big.Float).SetInf(false)
	minusInf = new(big.Float).SetInf(true)
)

func (d direction) float(precision uint) *big.Float {
	mode := big.ToPositiveInf
	if d == down {
		mode = big.ToNegativeInf
	}
	return new(big.Float).SetMode(mode).SetPrec(precision)
}

func exponent(x *big.Float) int { return x.MantExp(nil) }

func signedPower(sign, exponent int) *big.Float {
	x := big.NewFloat(float64(sign))
	return x.SetMantExp(x, exponent)
}

// clamp moves x in the direction d until its exponent is in range.
func (d direction) clamp(x *big.Float) *big.Float {
	outwards := x.Sign() == int(d)
	switch e := exponent(x); {
	case e > maxExponent && outwards:
		return x.SetInf(d == down)
	case e > maxExponent:
		return signedPower(x.Sign(), maxExponent-1)
	case e < -maxExponent && outwards:
		return signedPower(x.Sign(), -maxExponent-1)
	case e < -maxExponent:
		return zero
	}
	return x
}

// add needs operands that are not opposite infinities.
//
// big.Float would write out every bit between a large and a tiny operand, so
// one that is far below the last place is first rounded to just below it.
func (d direction) add(a, b *big.Float, precision uint) *big.Float {
	if a.Sign() != 0 && b.Sign() != 0 && !a.IsInf() && !b.IsInf() {
		if exponent(a) < exponent(b) {
			a, b = b, a
		}
		if floor := exponent(a) - 2*int(precision); exponent(b) < floor {
			if b.Sign() == int(d) {
				b = signedPower(b.Sign(), floor)
			} else {
				b = zero
			}
		}
	}
	return d.clamp(d.float(precision).Add(a, b))
}

// mul takes 0 times ∞ to be 0, as it is for the ends of intervals.
func (d direction) mul(a, b *big.Float, precision uint) *big.Float {
	if a.Sign() == 0 || b.Sign() == 0 {
		return zero
	}
	return d.clamp(d.float(precision).Mul(a, b))
}

// quo divides by b ≥ 0. As ends of intervals, 0/0 is 0. The operands must not
// both be infinite.
func (d direction) quo(a, b *big.Float, precision uint) *big.Float {
	switch {
	case a.Sign() == 0:
		return zero
	case b.Sign() == 0:
		return new(big.Float).SetInf(a.Sign() < 0)
	}
	return d.clamp(d.float(precision).Quo(a, b))
}

// sqrt goes through integers, because big.Float's own root is not correctly rounded.
func (d direction) sqrt(x *big.Float, precision uint) *big.Float {
	if x.Sign() == 0 || x.IsInf() {
		return x
	}
	half := int(max(precision, x.Prec())) - exponent(x)/2 + 1
	n, _ := new(big.Float).SetMantExp(x, 2*half).Int(nil)
	root := new(big.Int).Sqrt(n)
	if d == up && new(big.Int).Mul(root, root).Cmp(n) != 0 {
		root.Add(root, big.NewInt(1))
	}
	y := d.float(precision).SetInt(root)
	return y.SetMantExp(y, -half)
}

func floor(x *big.Float) *big.Float {
	if x.IsInf() || x.IsInt() {
		return x
	}
	n, accuracy := x.Int(nil)
	if accuracy == big.Above {
		n.Sub(n, big.NewInt(1))
	}
	return new(big.Float).SetInt(n)
}

func negated(x *big.Float) *big.Float { return new(big.Float).Neg(x) }

func least(a, b *big.Float) *big.Float {
	if b.Cmp(a) < 0 {
		return b
	}
	return a
}

func greatest(a, b *big.Float) *big.Float {
	if b.Cmp(a) > 0 {
		return b
	}
	return a
}
