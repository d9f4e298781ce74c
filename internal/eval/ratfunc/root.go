package ratfunc

import (
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
)

// IsRoot reports whether a ring writes powers with this exponent in terms of a root.
func IsRoot(exponent expr.Expr) bool {
	c := exponent.Rat()
	return c != nil && !c.IsInt() && smallExponent(c)
}

// Root returns the non-negative n-th root of f, for the points at which f ≥ 0.
//
// Whole n-th powers come out of f's constant, so sqrt(8) is 2·sqrt(2). With
// SplitExponents the root of a number is a product of roots of primes.
func (r *Ring) Root(f Frac, n int) Frac {
	if f.IsZero() {
		return f
	}
	// As a/b = a·bⁿ⁻¹/bⁿ, only a whole number stays under the root.
	bottom := wholeNumber(f.scale.Denom())
	whole := r.Mul(Rat(new(big.Rat).Abs(f.scale)), r.Pow(bottom, n))
	root := r.Pow(bottom, -1)
	var left []primePower
	for _, p := range r.primePowers(whole.scale.Num()) {
		if root = r.Mul(root, r.Pow(p.base, p.exponent/n)); p.exponent%n > 0 {
			left = append(left, primePower{p.base, p.exponent % n})
		}
	}
	if len(f.factors) > 0 || f.scale.Sign() < 0 {
		inside := Frac{big.NewRat(int64(f.scale.Sign()), 1), f.factors}
		return r.Mul(root, r.rootSymbol(r.Mul(inside, r.multiplied(left, 1)), n))
	}
	together := max(len(left), 1)
	if r.SplitExponents {
		together = 1
	}
	for primes := range slices.Chunk(left, together) {
		// The root of a k-th power is the k-th power of a root, perhaps of a lower order.
		k := 0
		for _, p := range primes {
			k = gcd(k, p.exponent)
		}
		root = r.Mul(root, r.Pow(r.rootSymbol(r.multiplied(primes, k), n/gcd(k, n)), k/gcd(k, n)))
	}
	return root
}

// multiplied returns the k-th root of a product of powers, whose exponents k divides.
func (r *Ring) multiplied(powers []primePower, k int) Frac {
	product := Int(1)
	for _, p := range powers {
		product = r.Mul(product, r.Pow(p.base, p.exponent/k))
	}
	return product
}

func (r *Ring) rootSymbol(f Frac, n int) Frac {
	e := expr.Apply(expr.OpSqrt, r.Expr(f))
	if n > 2 {
		e = r.Expr(f).Pow(expr.Rat(big.NewRat(1, int64(n))))
	}
	return r.symbol(Symbol{Expr: e, Operand: f, Root: n})
}

func wholeNumber(n *big.Int) Frac { return Rat(new(big.Rat).SetInt(n)) }

func gcd[T int | uint64](a, b T) T {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

type primePower struct {
	base     Frac
	exponent int
}

// maxTrialDivisor bounds the primes that are sought. What is left counts as one prime, or as the square of one.
const maxTrialDivisor = 100

// primePowers writes a positive integer as a product of powers.
func (r *Ring) primePowers(n *big.Int) (powers []primePower) {
	rest := fromBig(n)
	for p := int64(2); p < maxTrialDivisor && rest != one; p++ {
		exponent := 0
		for {
			quotient, exact := r.over(rest, integer{small: p})
			if !exact {
				break
			}
			rest, exponent = quotient, exponent+1
		}
		if exponent > 0 {
			powers = append(powers, primePower{Int(p), exponent})
		}
	}
	if rest == one {
		return powers
	}
	if root := fromBig(new(big.Int).Sqrt(rest.big())); r.times(root, root).equal(rest) {
		return append(powers, primePower{wholeNumber(root.big()), 2})
	}
	return append(powers, primePower{wholeNumber(rest.big()), 1})
}

// RootRelation returns a function that is 0, if symbols v and w are roots of
// one function whose orders have a common divisor, as those of sqrt(x) and x^(1/4) have.
func (r *Ring) RootRelation(v, w int) (Frac, bool) {
	s, t := r.symbols[v], r.symbols[w]
	common := gcd(s.Root, t.Root)
	if s.Root == 0 || t.Root == 0 || common == 1 || !s.Operand.Same(t.Operand) {
		return Frac{}, false
	}
	return r.Sub(r.Pow(r.Symbol(v), s.Root/common), r.Pow(r.Symbol(w), t.Root/common)), true
}

// lowerRoots replaces the n-th power of each n-th root by its operand.
func (r *Ring) lowerRoots(f Frac) Frac {
	for v, s := range slices.Backward(r.symbols) {
		if s.Root == 0 || !f.Has(v) {
			continue
		}
		lowered := func(k int) Frac { return r.Mul(r.Pow(s.Operand, k/s.Root), r.Pow(r.Symbol(v), k%s.Root)) }
		f = r.mapFactors(f, v, func(factor Factor) Frac {
			if factor.Poly == s.poly {
				return lowered(factor.Power)
			}
			if factor.Poly.Degree(v) < s.Root {
				return Product(factor)
			}
			sum := Int(0)
			for k, c := range r.Coefficients(factor.Poly, v) {
				sum = r.Add(sum, r.Mul(c, lowered(k)))
			}
			return r.Pow(sum, factor.Power)
		})
	}
	return f
}
