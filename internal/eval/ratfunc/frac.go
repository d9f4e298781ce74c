package ratfunc

import (
	"math/big"
	"slices"
)

// A Frac is an immutable rational function: a constant times powers of factors.
type Frac struct {
	scale   *big.Rat
	factors []Factor // by id; none if scale is zero
}

// A Factor is a polynomial to a nonzero power.
type Factor struct {
	Poly  *Poly
	Power int
}

// maxPower keeps powers of factors, and their products, far from overflow.
const maxPower = 1 << 14

// Int returns the constant n.
func Int(n int64) Frac {
	if magnitude(n) <= maxShared {
		return Frac{scale: sharedScales[n+maxShared]}
	}
	return Frac{scale: new(big.Rat).SetInt64(n)}
}

// maxShared bounds the whole numbers that are allocated once. Most constant factors are among them.
const maxShared = 64

var sharedScales = func() (scales [2*maxShared + 1]*big.Rat) {
	for i := range scales {
		scales[i] = big.NewRat(int64(i-maxShared), 1)
	}
	return scales
}()

// smallWhole returns c, if it is a whole number small enough to multiply by another such.
func smallWhole(c *big.Rat) (int64, bool) { return c.Num().Int64(), c.IsInt() && c.Num().BitLen() < 32 }

// Rat returns the constant c, which the caller must not change afterwards.
func Rat(c *big.Rat) Frac { return Frac{scale: c} }

// Frac returns p as a rational function.
func (p *Poly) Frac() Frac { return Product(Factor{p, 1}) }

// Product multiplies some of the factors of one Frac, taken in their order.
func Product(factors ...Factor) Frac { return Frac{Int(1).scale, factors} }

// IsZero reports whether f is the zero function.
func (f Frac) IsZero() bool { return f.scale.Sign() == 0 }

// Same reports whether f and g have the same constant and the same factors.
func (f Frac) Same(g Frac) bool {
	return slices.Equal(f.factors, g.factors) && (f.scale == g.scale || f.scale.Cmp(g.scale) == 0)
}

// Scale returns the constant factor. Callers must not change it.
func (f Frac) Scale() *big.Rat { return f.scale }

// Factors returns the other factors. Callers must not change it.
func (f Frac) Factors() []Factor { return f.factors }

// Len returns the number of terms in all factors.
func (f Frac) Len() (n int) {
	for _, factor := range f.factors {
		n += factor.Poly.Len()
	}
	return n
}

// Has reports whether symbol v occurs in f.
func (f Frac) Has(v int) bool {
	return slices.ContainsFunc(f.factors, func(factor Factor) bool { return factor.Poly.Degree(v) > 0 })
}

// Symbols returns the symbols that occur in f, in order.
func (f Frac) Symbols() (symbols []int) {
	for _, factor := range f.factors {
		symbols = append(symbols, factor.Poly.symbols...)
	}
	slices.Sort(symbols)
	return slices.Compact(symbols)
}

// Neg returns −f.
func (f Frac) Neg() Frac {
	if n, ok := smallWhole(f.scale); ok {
		return Frac{Int(-n).scale, f.factors}
	}
	return Frac{new(big.Rat).Neg(f.scale), f.factors}
}

// Numerator returns the constant factor and those with positive powers.
func (f Frac) Numerator() Frac {
	return Frac{f.scale, slices.DeleteFunc(slices.Clone(f.factors), func(factor Factor) bool { return factor.Power < 0 })}
}

// combine merges two lists of factors, with 0 as the power of an absent one.
func combine(a, b []Factor, power func(i, j int) int) []Factor {
	merged := make([]Factor, 0, len(a)+len(b))
	for len(a) > 0 || len(b) > 0 {
		var next Factor
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].Poly.id < b[0].Poly.id:
			next, a = Factor{a[0].Poly, power(a[0].Power, 0)}, a[1:]
		case len(a) == 0 || b[0].Poly.id < a[0].Poly.id:
			next, b = Factor{b[0].Poly, power(0, b[0].Power)}, b[1:]
		default:
			next, a, b = Factor{a[0].Poly, power(a[0].Power, b[0].Power)}, a[1:], b[1:]
		}
		if next.Power != 0 {
			merged = append(merged, next)
		}
	}
	return merged
}

func isOne(c *big.Rat) bool { return c.IsInt() && c.Num().IsInt64() && c.Num().Int64() == 1 }

// denominator spares the allocation that Denom makes for a whole number.
func denominator(c *big.Rat) integer {
	if c.IsInt() {
		return one
	}
	return fromBig(c.Denom())
}

func ratWords(c *big.Rat) int {
	if c.IsInt() {
		return c.Num().BitLen() / 64
	}
	return (c.Num().BitLen() + c.Denom().BitLen()) / 64
}

// Mul returns f·g.
func (r *Ring) Mul(f, g Frac) Frac {
	words := ratWords(f.scale) + ratWords(g.scale)
	r.Spend(12 + len(f.factors) + len(g.factors) + words*(4+words/4))
	if f.IsZero() || g.IsZero() {
		return Int(0)
	}
	scale := f.scale
	m, smallF := smallWhole(f.scale)
	switch n, smallG := smallWhole(g.scale); {
	case isOne(f.scale):
		scale = g.scale
	case isOne(g.scale):
	case smallF && smallG:
		scale = Int(m * n).scale
	default:
		scale = new(big.Rat).Mul(f.scale, g.scale)
	}
	return Frac{scale, combine(f.factors, g.factors, func(i, j int) int { return r.checked(i + j) })}
}

func (r *Ring) checked(power int) int {
	if max(power, -power) > maxPower {
		r.giveUp()
	}
	return power
}

// Pow returns fⁿ, with 0⁰ = 1.
func (r *Ring) Pow(f Frac, n int) Frac {
	size := r.checked(max(n, -n))
	switch {
	case n == 0:
		return Int(1)
	case n == 1:
		return f
	case n < 0 && f.IsZero():
		r.giveUp()
	}
	words := min((f.scale.Num().BitLen()+f.scale.Denom().BitLen()-2)/8*size/8, maxPower)
	r.Spend(16 + words*(4+words/4))
	scale := f.scale
	if c, small := smallWhole(scale); !small || c*c != 1 || size%2 == 0 && c < 0 {
		power := big.NewInt(int64(size))
		top, bottom := new(big.Int).Exp(scale.Num(), power, nil), new(big.Int).Exp(scale.Denom(), power, nil)
		if n < 0 {
			top, bottom = bottom, top
		}
		scale = new(big.Rat).SetFrac(top, bottom)
	}
	return Frac{scale, combine(f.factors, nil, func(i, _ int) int { return r.checked(i * n) })}
}

// Div returns f/g.
func (r *Ring) Div(f, g Frac) Frac { return r.Mul(f, r.Pow(g, -1)) }

// Sub returns f − g.
func (r *Ring) Sub(f, g Frac) Frac { return r.Add(f, g.Neg()) }

// Add returns f + g. Only the factors that they do not share are multiplied out.
func (r *Ring) Add(f, g Frac) Frac {
	if f.IsZero() {
		return g
	}
	if g.IsZero() {
		return f
	}
	defer r.release(r.used)
	shared := combine(f.factors, g.factors, func(i, j int) int { return min(i, j) })
	rest := func(f, other Frac) terms {
		scale := r.times(fromBig(f.scale.Num()), denominator(other.scale))
		return r.expand(scale, combine(f.factors, shared, func(i, j int) int { return i - j }))
	}
	sum := r.addScaled(rest(f, g), rest(g, f), term{c: one})
	bottom := r.times(denominator(f.scale), denominator(g.scale))
	common := Product(shared...)
	if bottom != one {
		common.scale = new(big.Rat).SetFrac(one.big(), bottom.big())
	}
	return r.Mul(r.factor(sum), common)
}

// expand multiplies out factors with positive powers, and may reorder them.
func (r *Ring) expand(scale integer, factors []Factor) terms {
	slices.SortStableFunc(factors, func(a, b Factor) int { return a.Poly.Len() - b.Poly.Len() })
	p := constant(scale)
	for _, factor := range factors {
		for range factor.Power {
			p = r.product(p, factor.Poly.terms)
		}
	}
	return p
}
