package ratfunc

import "slices"

// maxFactorized is the most terms of a polynomial whose factors are sought.
const maxFactorized = 60

// A Factorizer splits the polynomials of one ring further than arithmetic does.
type Factorizer struct {
	*Ring
	factored map[*Poly]Frac
}

// NewFactorizer returns a factorizer for the ring.
func NewFactorizer(r *Ring) *Factorizer { return &Factorizer{r, map[*Poly]Frac{}} }

// Factorize splits off what the coefficients of a symbol's powers have in common.
func (s *Factorizer) Factorize(f Frac) Frac {
	product := Rat(f.Scale())
	for _, factor := range f.Factors() {
		product = s.Mul(product, s.Pow(s.factors(factor.Poly), factor.Power))
	}
	return product
}

func (s *Factorizer) factors(p *Poly) Frac {
	if known, ok := s.factored[p]; ok {
		return known
	}
	s.factored[p] = p.Frac()
	// A product of polynomials in different symbols has at least four terms.
	if p.Len() < 4 || p.Len() > maxFactorized {
		return p.Frac()
	}
	for _, v := range p.Symbols() {
		coefficients := slices.DeleteFunc(s.Coefficients(p, v), Frac.IsZero)
		shortest := slices.MinFunc(coefficients, func(a, b Frac) int { return a.Len() - b.Len() })
		for _, candidate := range s.Factorize(shortest).Factors() {
			if rest, divides := s.cofactor(p, v, candidate.Poly); divides {
				s.factored[p] = s.Mul(candidate.Poly.Frac(), s.Factorize(rest))
				return s.factored[p]
			}
		}
	}
	return p.Frac()
}

// cofactor returns p/d, if d is a factor of each coefficient of p as a polynomial in v.
func (s *Factorizer) cofactor(p *Poly, v int, d *Poly) (Frac, bool) {
	rest := Int(0)
	for k, c := range s.Coefficients(p, v) {
		if c.IsZero() {
			continue
		}
		if c = s.Factorize(c); !slices.ContainsFunc(c.Factors(), func(f Factor) bool { return f.Poly == d }) {
			return rest, false
		}
		rest = s.Add(rest, s.Mul(s.Div(c, d.Frac()), s.Pow(s.Symbol(v), k)))
	}
	return rest, true
}
