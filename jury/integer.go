package jury

import (
	"math/big"
	"slices"
)

type integers struct{}

func (integers) Int(n int) *big.Int         { return big.NewInt(int64(n)) }
func (integers) Add(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }
func (integers) Sub(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }
func (integers) Mul(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }
func (integers) IsZero(a *big.Int) bool     { return a.Sign() == 0 }

// clearDenominators returns the numbers times their least common denominator, and that.
func clearDenominators(list []*big.Rat) (whole []*big.Int, denominator *big.Int) {
	denominator = big.NewInt(1)
	for _, r := range list {
		shared := new(big.Int).GCD(nil, nil, denominator, r.Denom())
		denominator.Mul(denominator, shared.Quo(r.Denom(), shared))
	}
	return convert(list, func(r *big.Rat) *big.Int {
		n := new(big.Int).Quo(denominator, r.Denom())
		return n.Mul(n, r.Num())
	}), denominator
}

func bitLen(list []*big.Int) int { return slices.Max(convert(list, (*big.Int).BitLen)) }

// mersenne lists some e for which 2ᵉ − 1 is prime.
var mersenne = [...]int{127, 521, 1279, 2281, 4423, 9941, 19937}

// splitSelfInversive writes p as shared·rest, where shared is ± its own reverse.
//
// It finds the gcd of p and its reverse modulo a prime that is larger than the
// coefficients of any factor, and then checks it in integers. If the prime is
// unlucky or p too large, shared is nil: that costs time, never truth.
func splitSelfInversive(p []*big.Int) (shared, rest []*big.Int) {
	// Mignotte's bound, with room for the sign.
	i, _ := slices.BinarySearch(mersenne[:], bitLen(p)+len(p)+16)
	if i == len(mersenne) {
		return nil, p
	}
	prime := new(big.Int).Lsh(big.NewInt(1), uint(mersenne[i]))
	prime.Sub(prime, big.NewInt(1))

	gcd, half := modularGCD(p, reversed(p), prime), new(big.Int).Rsh(prime, 1)
	scale, content := new(big.Int).ModInverse(gcd[0], prime), new(big.Int)
	scale.Mul(scale, p[0])
	for _, c := range gcd {
		if c.Mod(c.Mul(c, scale), prime).Cmp(half) > 0 {
			c.Sub(c, prime)
		}
		content.GCD(nil, nil, content, c)
	}
	shared = convert(gcd, func(c *big.Int) *big.Int { return c.Quo(c, content) })
	mirrored := func(sign int) bool {
		return slices.EqualFunc(shared, reversed(shared), func(a, b *big.Int) bool {
			return a.CmpAbs(b) == 0 && a.Sign() == sign*b.Sign()
		})
	}
	if rest, exact := quotient(p, shared); exact && (mirrored(1) || mirrored(-1)) {
		return shared, rest
	}
	return nil, p
}

func reversed(p []*big.Int) []*big.Int {
	r := slices.Clone(p)
	slices.Reverse(r)
	return r
}

// modularGCD is Euclid's algorithm on polynomials modulo a prime.
func modularGCD(a, b []*big.Int, prime *big.Int) []*big.Int {
	reduce := func(p []*big.Int) []*big.Int {
		p = convert(p, func(c *big.Int) *big.Int { return new(big.Int).Mod(c, prime) })
		for len(p) > 0 && p[0].Sign() == 0 {
			p = p[1:]
		}
		return p
	}
	for a, b = reduce(a), reduce(b); len(b) > 0; a, b = b, reduce(a) {
		inverse := new(big.Int).ModInverse(b[0], prime)
		for ; len(a) >= len(b); a = a[1:] {
			factor := new(big.Int).Mul(a[0], inverse)
			subtractMultiple(a, b, factor.Mod(factor, prime))
		}
	}
	return a
}

// quotient divides a by b, and reports whether nothing is left over.
func quotient(a, b []*big.Int) (q []*big.Int, exact bool) {
	a = convert(a, func(c *big.Int) *big.Int { return new(big.Int).Set(c) })
	for i := 0; i+len(b) <= len(a); i++ {
		q = append(q, new(big.Int).Quo(a[i], b[0]))
		if subtractMultiple(a[i:], b, q[i]); a[i].Sign() != 0 {
			return nil, false
		}
	}
	return q, bitLen(a) == 0
}

// subtractMultiple takes factor·b from the leading coefficients of a, in place.
func subtractMultiple(a, b []*big.Int, factor *big.Int) {
	var product big.Int
	for j, c := range b {
		a[j].Sub(a[j], product.Mul(factor, c))
	}
}
