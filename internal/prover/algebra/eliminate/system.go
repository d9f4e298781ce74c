package eliminate

import (
	"math/big"
	"slices"

	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// A Constraint says that no factor of F's denominator is zero, and that F has
// one of the signs. Goal marks one that any refutation is likely to need.
type Constraint struct {
	F     ratfunc.Frac
	Signs ratfunc.Signs
	Goal  bool
}

// A fact is a constraint on a single factor.
type fact struct {
	p     *ratfunc.Poly
	signs ratfunc.Signs
	goal  bool
}

// A System is a conjunction of constraints on a box. It is never changed once
// built. The nil System is one that was seen to have no solution.
type System struct {
	ring *ratfunc.Ring
	box  ratfunc.Box
	// facts are those that the box is not known to imply.
	facts []fact
	// products have two or more factors of unknown sign, with powers 1 or 2.
	products []Constraint
	// changed says that what was read earlier may now simplify.
	changed bool
	sampled []sample
}

// New returns the system of the constraints. The box must cover their symbols.
func New(ring *ratfunc.Ring, box ratfunc.Box, constraints ...Constraint) *System {
	const maxPasses = 8 // later passes would only simplify further
	s := &System{ring: ring, box: box}
	for pass := 1; ; pass++ {
		// Short constraints go first, as they may settle the factors of long ones.
		constraints = slices.Clone(constraints)
		slices.SortStableFunc(constraints, func(a, b Constraint) int { return a.F.Len() - b.F.Len() })
		for _, c := range constraints {
			if !s.require(c) {
				return nil
			}
		}
		if !s.changed || pass == maxPasses {
			return s
		}
		constraints, s = s.constraints(), &System{ring: ring, box: s.box}
	}
}

// With returns the system with further constraints.
func (s *System) With(more ...Constraint) *System {
	if s == nil {
		return nil
	}
	return New(s.ring, s.box, append(s.constraints(), more...)...)
}

// Signs returns a set that holds the signs of f at the solutions where it is defined.
func (s *System) Signs(f ratfunc.Frac) ratfunc.Signs {
	signs := ratfunc.SignOf(f.Scale().Sign())
	for _, factor := range f.Factors() {
		signs = signs.Times(s.known(factor.Poly).Pow(factor.Power))
	}
	return signs
}

func (s *System) known(p *ratfunc.Poly) ratfunc.Signs {
	signs := s.ring.Sign(p, &s.box)
	if i := s.index(p); i >= 0 {
		signs &= s.facts[i].signs
	}
	return signs
}

func (s *System) index(p *ratfunc.Poly) int {
	return slices.IndexFunc(s.facts, func(f fact) bool { return f.p == p })
}

func (f fact) constraint() Constraint { return Constraint{f.p.Frac(), f.signs, f.goal} }

func (s *System) constraints() []Constraint {
	all := make([]Constraint, 0, len(s.facts)+len(s.products))
	for _, f := range s.facts {
		all = append(all, f.constraint())
	}
	return append(all, s.products...)
}

// without returns the system less the fact on p.
func (s *System) without(p *ratfunc.Poly) *System {
	t := *s
	t.facts = slices.DeleteFunc(slices.Clone(s.facts), func(f fact) bool { return f.p == p })
	return &t
}

// symbols returns those that occur in the constraints, in order.
func (s *System) symbols() (symbols []int) {
	for _, f := range s.facts {
		symbols = append(symbols, f.p.Symbols()...)
	}
	for _, c := range s.products {
		symbols = append(symbols, c.F.Symbols()...)
	}
	slices.Sort(symbols)
	return slices.Compact(symbols)
}

// uses counts the constraints in which symbol v occurs, other than those that
// only say that a factor is not zero.
func (s *System) uses(v int) (n int) {
	for _, c := range s.constraints() {
		if c.F.Has(v) && c.Signs != ratfunc.NonZero {
			n++
		}
	}
	return n
}

// require adds a constraint, and reports false if it contradicts what is known.
func (s *System) require(c Constraint) bool {
	f := ratfunc.Rat(c.F.Scale())
	for _, factor := range c.F.Factors() {
		f = s.ring.Mul(f, s.ring.Pow(s.ring.Refactor(factor.Poly), factor.Power))
	}
	if f.IsZero() {
		return c.Signs&ratfunc.Zero != 0
	}
	signs := c.Signs
	if f.Scale().Sign() < 0 {
		signs = signs.Neg()
	}
	var open []ratfunc.Factor
	possible := ratfunc.Positive
	for _, factor := range f.Factors() {
		if (factor.Power < 0 || signs&ratfunc.Zero == 0) && !s.learn(fact{factor.Poly, ratfunc.NonZero, c.Goal}) {
			return false
		}
		power := 2 - factor.Power&1
		switch known := s.known(factor.Poly).Pow(power); {
		case known == 0:
			return false
		case known == ratfunc.Zero:
			return signs&ratfunc.Zero != 0
		case known == ratfunc.Negative:
			signs = signs.Neg()
		case known == ratfunc.Positive, known == ratfunc.NonZero && signs == ratfunc.Zero:
		default:
			open, possible = append(open, ratfunc.Factor{Poly: factor.Poly, Power: power}), possible.Times(known)
		}
	}
	switch {
	case possible.Within(signs):
		return true
	case possible&signs == 0:
		return false
	case len(open) > 1:
		s.products = append(s.products, Constraint{ratfunc.Product(open...), signs & possible, c.Goal})
		return true
	case open[0].Power == 2 && signs&possible == ratfunc.Positive:
		signs = ratfunc.NonZero
	default:
		signs &= possible
	}
	return s.learn(fact{open[0].Poly, signs, c.Goal})
}

// learn adds a fact, and reports false if it contradicts what is known. One on
// a single symbol, and linear in it, narrows the box instead.
func (s *System) learn(f fact) bool {
	known := s.known(f.p)
	if f.signs &= known; f.signs == known || f.signs == 0 {
		return f.signs != 0
	}
	s.changed = s.changed || len(s.products) > 0
	if v := f.p.Symbols()[0]; len(f.p.Symbols()) == 1 && f.p.Degree(v) == 1 && f.signs != ratfunc.NonZero {
		c := s.ring.Coefficients(f.p, v)
		root := new(big.Rat).Quo(c[0].Scale(), c[1].Scale())
		s.box[v] = s.box[v].Where(root.Neg(root), f.signs.Times(ratfunc.SignOf(c[1].Scale().Sign())))
		s.changed = true
		return s.box[v] != nil
	}
	if i := s.index(f.p); i >= 0 {
		f.goal = f.goal || s.facts[i].goal
		s.facts[i] = f
	} else {
		s.facts = append(s.facts, f)
	}
	return true
}

// substitute returns the system with value in the place of v, which from then
// on ranges over span, and with further constraints.
func (s *System) substitute(v int, value ratfunc.Frac, span *ratfunc.Span, more ...Constraint) *System {
	box, constraints := s.box, s.constraints()
	box[v] = span
	// The short constraints may refute the case before the long ones are touched.
	if New(s.ring, box, more...) == nil {
		return nil
	}
	for i, c := range constraints {
		constraints[i].F = s.ring.Substitute(c.F, v, value)
	}
	return New(s.ring, box, append(constraints, more...)...)
}

// inside returns the constraints that put value in a span.
func (s *System) inside(value ratfunc.Frac, span *ratfunc.Span) (constraints []Constraint) {
	if span.Lo != nil {
		constraints = append(constraints, Constraint{s.ring.Sub(value, ratfunc.Rat(span.Lo)), above(span.LoOpen), false})
	}
	if span.Hi != nil {
		constraints = append(constraints, Constraint{s.ring.Sub(ratfunc.Rat(span.Hi), value), above(span.HiOpen), false})
	}
	return constraints
}

func above(strictly bool) ratfunc.Signs {
	if strictly {
		return ratfunc.Positive
	}
	return ratfunc.NonNegative
}

func strict(signs ratfunc.Signs) bool { return signs == ratfunc.Positive || signs == ratfunc.Negative }
