package eliminate

import (
	"slices"

	"github.com/verdict/verdict/internal/poly"
)

// A root is where a fact's polynomial, which is linear in v, is zero.
type root struct {
	fact
	v            int
	slope, value poly.Frac
	// cost estimates the harm of using it.
	cost int
}

// The costs of a substitution, beside the growth of the other constraints.
const (
	// A slope that may vanish takes extra cases.
	unsettledSlopeCost = 1 << 24
	// A range that the value may leave stays as a further constraint.
	leftoverCost = 1 << 16
)

// roots returns the fact's root in each symbol in which it is linear.
func (s *System) roots(f fact) (roots []root) {
	for _, v := range f.p.Symbols() {
		if f.p.Degree(v) != 1 {
			continue
		}
		c := s.ring.Coefficients(f.p, v)
		r := root{fact: f, v: v, slope: c[1], value: s.ring.Div(c[0], c[1]).Neg()}
		for _, other := range s.constraints() {
			for _, factor := range other.F.Factors() {
				r.cost += factor.Poly.Degree(v) * factor.Poly.Len() * r.value.Len()
			}
		}
		r.cost = min(r.cost/8, leftoverCost-1)
		if !strict(s.Signs(r.slope)) {
			r.cost += unsettledSlopeCost + leftoverCost*r.slope.Len()
		}
		roots = append(roots, r)
	}
	return roots
}

// leftovers counts the constraints that the system is not known to imply.
func (s *System) leftovers(constraints ...Constraint) (n int) {
	for _, c := range constraints {
		if !s.Signs(c.F).Within(c.Signs) {
			n++
		}
	}
	return n
}

func cheapest(roots []root) root {
	return slices.MinFunc(roots, func(a, b root) int { return a.cost - b.cost })
}

// solve eliminates a symbol by an equation that is linear in it. The symbol's
// span becomes a constraint on its value.
func (h search) solve(s *System) (Result, bool) {
	var roots []root
	for _, f := range s.facts {
		if f.signs == poly.Zero {
			roots = append(roots, s.roots(f)...)
		}
	}
	for i, r := range roots {
		roots[i].cost += leftoverCost * s.leftovers(s.inside(r.value, s.box[r.v], "")...)
	}
	if len(roots) == 0 || cheapest(roots).cost >= unsettledSlopeCost {
		for _, c := range s.products {
			if c.Signs == poly.Zero {
				return h.bySign(s, c.F, c.Origin), true
			}
		}
	}
	if len(roots) == 0 {
		return Result{}, false
	}
	r := cheapest(roots)
	if r.cost >= unsettledSlopeCost {
		return h.flat(s, r), true
	}
	return h.all(Move{Solve, r.v, r.origin},
		h.replacing(s.without(r.p), r.v, r.value, s.box[r.v], s.inside(r.value, s.box[r.v], "")...)), true
}

// flat settles the sign of a root's slope. Where that is zero, the fact is
// about the rest of its polynomial.
func (h search) flat(s *System, r root) Result {
	if s.Signs(r.slope) != poly.Zero {
		return h.bySign(s, r.slope, r.origin)
	}
	return h.run(s.without(r.p).With(Constraint{s.ring.Coefficients(r.p, r.v)[0], r.signs, r.origin}))
}

// reduce replaces polynomials by their remainders on division by an equation.
func (h search) reduce(s *System) (Result, bool) {
	for _, f := range s.facts {
		if f.signs != poly.Zero {
			continue
		}
		for _, v := range f.p.Symbols() {
			lead, _ := s.ring.Leading(f.p.Frac(), v)
			if h.reduced&(1<<v) != 0 && len(f.p.Symbols()) > 1 || s.Signs(lead)&poly.Zero != 0 {
				continue
			}
			constraints, lowered := s.without(f.p).constraints(), false
			for i, c := range constraints {
				constraints[i].F = poly.Int(1)
				for _, factor := range c.F.Factors() {
					image := factor.Poly.Frac()
					if factor.Poly.Degree(v) >= f.p.Degree(v) {
						image, lowered = s.ring.Remainder(factor.Poly, f.p, v), true
					}
					constraints[i].F = s.ring.Mul(constraints[i].F, s.ring.Pow(image, factor.Power))
				}
			}
			if lowered {
				// Dividing in another symbol next could undo this.
				h.reduced = ^uint32(1 << v)
				return h.all(Move{Reduce, v, f.origin}, func() Result {
					return h.run(New(s.ring, s.box, append(constraints, f.constraint())...))
				}), true
			}
		}
	}
	return Result{}, false
}
