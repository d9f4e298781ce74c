package ratfunc

import (
	"cmp"
	"math/big"
	"math/bits"
)

// An integer is a machine word while it is below 2^smallBits in size, and an
// immutable big.Int otherwise. Each value has one form.
type integer struct {
	small int64
	large *big.Int
}

// smallBits leaves room for the sum of two small integers in an int64.
const smallBits = 62

func fromBig(x *big.Int) integer {
	if x.BitLen() <= smallBits {
		return integer{small: x.Int64()}
	}
	return integer{large: x}
}

func (a integer) big() *big.Int {
	if a.large != nil {
		return a.large
	}
	return big.NewInt(a.small)
}

func (a integer) frac() Frac {
	if a.large != nil {
		return wholeNumber(a.large)
	}
	return Int(a.small)
}

func (a integer) sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.small, 0)
}

func (a integer) words() int {
	if a.large != nil {
		return len(a.large.Bits()) * bits.UintSize / 64
	}
	return 1
}

func (a integer) equal(b integer) bool {
	return a == b || a.large != nil && b.large != nil && a.large.Cmp(b.large) == 0
}

func (a integer) neg() integer {
	if a.large != nil {
		return integer{large: new(big.Int).Neg(a.large)}
	}
	return integer{small: -a.small}
}

func magnitude(x int64) uint64 { return uint64(max(x, -x)) }

// spendLarge charges for one operation on big.Ints. The quadratic part also
// bounds how large a coefficient can grow.
func (r *Ring) spendLarge(a, b integer) {
	r.Spend(4 + (a.words()+b.words())/2 + a.words()*b.words()/16)
}

func (r *Ring) plus(a, b integer) integer {
	if a.large == nil && b.large == nil {
		if sum := a.small + b.small; magnitude(sum) < 1<<smallBits {
			return integer{small: sum}
		}
	}
	r.spendLarge(a, b)
	return fromBig(new(big.Int).Add(a.big(), b.big()))
}

func (r *Ring) times(a, b integer) integer {
	if a.large == nil && b.large == nil {
		if hi, lo := bits.Mul64(magnitude(a.small), magnitude(b.small)); hi == 0 && lo < 1<<smallBits {
			return integer{small: a.small * b.small}
		}
	}
	r.spendLarge(a, b)
	return fromBig(new(big.Int).Mul(a.big(), b.big()))
}

// over returns a/b, and whether b, which is not zero, divides a.
func (r *Ring) over(a, b integer) (integer, bool) {
	if a.large == nil && b.large == nil {
		return integer{small: a.small / b.small}, a.small%b.small == 0
	}
	r.spendLarge(a, b)
	q, rest := new(big.Int).QuoRem(a.big(), b.big(), new(big.Int))
	return fromBig(q), rest.Sign() == 0
}

func (r *Ring) gcd(a, b integer) integer {
	if a.large == nil && b.large == nil {
		return integer{small: int64(gcd(magnitude(a.small), magnitude(b.small)))}
	}
	r.Spend(16 + 4*(a.words()+b.words()) + a.words()*b.words()/4)
	return fromBig(new(big.Int).GCD(nil, nil, a.big(), b.big()))
}
