package ratfunc

import (
	"math"
	"math/big"
	"slices"
)

// Coefficients returns the coefficients of the powers of v in p, lowest first.
func (r *Ring) Coefficients(p *Poly, v int) []Frac {
	defer r.release(r.used)
	parts := r.collect(p.terms, v, p.Degree(v))
	coefficients := make([]Frac, len(parts))
	for k, part := range slices.Backward(parts) {
		coefficients[k] = r.factor(part)
	}
	return coefficients
}

// mapFactors multiplies up the images of the factors in which v occurs.
func (r *Ring) mapFactors(f Frac, v int, image func(Factor) Frac) Frac {
	product := Rat(f.scale)
	for _, factor := range f.factors {
		if factor.Poly.Degree(v) > 0 {
			product = r.Mul(product, image(factor))
		} else {
			product = r.Mul(product, Product(factor))
		}
	}
	return product
}

// Substitute returns f with value in the place of v. The value may hold v.
func (r *Ring) Substitute(f Frac, v int, value Frac) Frac {
	if !f.Has(v) {
		return f
	}
	defer r.release(r.used)
	inverse := Int(1)
	if !value.IsZero() {
		inverse = r.Pow(value, -1)
	}
	below := Frac{new(big.Rat).SetInt(value.scale.Denom()), inverse.Numerator().factors}
	top, bottom := r.expand(fromBig(value.scale.Num()), value.Numerator().factors),
		r.expand(fromBig(value.scale.Denom()), slices.Clone(below.factors))
	return r.mapFactors(f, v, func(factor Factor) Frac {
		defer r.release(r.used)
		degree := factor.Poly.Degree(v)
		var sum terms
		power := constant(one)
		for k, part := range slices.Backward(r.collect(factor.Poly.terms, v, degree)) {
			sum = r.addScaled(r.product(sum, top), r.product(part, power), term{c: one})
			if k > 0 {
				power = r.product(power, bottom)
			}
		}
		return r.Pow(r.Mul(r.factor(sum), r.Pow(below, -degree)), factor.Power)
	})
}

// Stride returns the greatest n for which v occurs in the functions only as
// powers of vⁿ, factor by factor, or 0 if it does not occur.
func (r *Ring) Stride(v int, functions ...Frac) (n int) {
	for _, f := range functions {
		for _, factor := range f.factors {
			for i := 0; i < len(factor.Poly.terms) && n != 1; i++ {
				r.Spend(1)
				n = gcd(n, factor.Poly.terms[i].m.exponent(v))
			}
		}
	}
	return n
}

// Deflate returns f with v in the place of vⁿ, for an n that divides its stride.
func (r *Ring) Deflate(f Frac, v, n int) Frac {
	return r.mapFactors(f, v, func(factor Factor) Frac {
		p := slices.Clone(factor.Poly.terms)
		for i := range p {
			k := p[i].m.exponent(v)
			p[i].m = p[i].m.over(unit(v, k-k/n))
		}
		return r.Pow(r.factor(p), factor.Power)
	})
}

// Derivative returns ∂p/∂v.
func (r *Ring) Derivative(p *Poly, v int) Frac { return r.factor(r.derivative(p.terms, v)) }

func (r *Ring) derivative(p terms, v int) (slope terms) {
	r.Spend(len(p))
	for _, t := range p {
		if k := t.m.exponent(v); k > 0 {
			slope = append(slope, term{t.m.over(unit(v, 1)), r.times(t.c, integer{small: int64(k)})})
		}
	}
	return slope
}

// Reduce returns a function whose factors have lower degree in v than d, and
// which equals f wherever d is zero and its leading coefficient in v is not.
func (r *Ring) Reduce(f Frac, d *Poly, v int) Frac {
	return r.mapFactors(f, v, func(factor Factor) Frac {
		if factor.Poly.Degree(v) < d.Degree(v) {
			return Product(factor)
		}
		return r.Pow(r.remainder(factor.Poly, d, v), factor.Power)
	})
}

func (r *Ring) remainder(p, d *Poly, v int) Frac {
	defer r.release(r.used)
	n := d.Degree(v)
	divisor, rest := r.collect(d.terms, v, n), r.collect(p.terms, v, p.Degree(v))
	scalings := 0
	for top := len(rest) - 1; top >= n; top-- {
		if len(rest[top]) == 0 {
			continue
		}
		scalings++
		for k := range top {
			if rest[k] = r.product(rest[k], divisor[n]); k >= top-n {
				rest[k] = r.addScaled(rest[k], r.product(rest[top], divisor[k-top+n]), term{c: one.neg()})
			}
		}
	}
	var sum terms
	for k := range min(n, len(rest)) {
		sum = r.addScaled(sum, rest[k], term{unit(v, k), one})
	}
	scale := r.Pow(r.factor(divisor[n]), -scalings)
	return r.Mul(r.factor(sum), scale)
}

// Refactor splits each factor of f by those that the ring has met since it met that one.
func (r *Ring) Refactor(f Frac) Frac {
	defer r.release(r.used)
	whole := true
	for _, factor := range f.factors {
		p := factor.Poly
		if later := r.factors[max(p.id+1, p.tried):]; len(p.terms) > 1 && p.parts == nil && len(later) > 0 {
			if found := r.trialDivide(p.terms, p.degree, later); found[0].Poly != p {
				p.parts = sorted(found)
			}
			p.tried = len(r.factors)
		}
		whole = whole && p.parts == nil
	}
	if r.Spend(12 * len(f.factors)); whole {
		return f
	}
	product := Rat(f.scale)
	for _, factor := range f.factors {
		part := factor.Poly.Frac()
		if factor.Poly.parts != nil {
			part = r.Refactor(Product(factor.Poly.parts...))
		}
		product = r.Mul(product, r.Pow(part, factor.Power))
	}
	return product
}

// Leading returns the c and n for which f ~ c·vⁿ as v → ∞, at those values of
// the other symbols at which no factor's leading coefficient vanishes.
func (r *Ring) Leading(f Frac, v int) (c Frac, n int) {
	defer r.release(r.used)
	c = r.mapFactors(f, v, func(factor Factor) Frac {
		degree := factor.Poly.Degree(v)
		n += degree * factor.Power
		return r.Pow(r.factor(r.collect(factor.Poly.terms, v, degree)[degree]), factor.Power)
	})
	return c, n
}

// A Point gives each symbol in use a value.
type Point [MaxSymbols]*big.Rat

// Value returns f at a point, or nil if its denominator vanishes there.
func (r *Ring) Value(f Frac, point *Point) *big.Rat {
	value := Rat(f.scale)
	for _, factor := range f.factors {
		at := r.value(factor.Poly, point)
		if at.IsZero() && factor.Power < 0 {
			return nil
		}
		value = r.Mul(value, r.Pow(at, factor.Power))
	}
	return value.scale
}

func (r *Ring) value(p *Poly, point *Point) Frac {
	defer r.release(r.used)
	rest, below := p.terms, one
	for _, v := range p.symbols {
		top, bottom := fromBig(point[v].Num()), fromBig(point[v].Denom())
		var sum terms
		scale := one
		for k, part := range slices.Backward(r.collect(rest, v, p.Degree(v))) {
			if sum = r.addScaled(r.addScaled(nil, sum, term{c: top}), part, term{c: scale}); k > 0 {
				scale = r.times(scale, bottom)
			}
		}
		rest, below = sum, r.times(below, scale)
	}
	if len(rest) == 0 {
		return Int(0)
	}
	return Rat(new(big.Rat).SetFrac(rest[0].c.big(), below.big()))
}

// Guess returns the sign of p at a point in floating point, or AnySign if
// rounding leaves it unclear. It is for steering a search, never for proof.
func (r *Ring) Guess(p *Poly, point *[MaxSymbols]float64) Signs {
	const clear = 1e-11
	r.Spend(1 + len(p.terms)*len(p.symbols)/6)
	var sum, size float64
	for i := range p.terms {
		t := &p.terms[i]
		value := float64(t.c.small)
		if t.c.large != nil {
			value, _ = t.c.large.Float64()
		}
		for _, v := range p.symbols {
			for range t.m.exponent(v) {
				value = float64(value * point[v])
			}
		}
		sum, size = sum+value, size+math.Abs(value)
	}
	switch {
	case sum > clear*size:
		return Positive
	case sum < -clear*size:
		return Negative
	}
	return AnySign
}
