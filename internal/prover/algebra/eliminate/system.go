package eliminate

import (
	"math/big"
	"slices"

	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// A Constraint is a line that says that no factor of F's denominator is zero, and
// that F has one of the signs. Goal marks one that any refutation is likely to need.
type Constraint struct {
	*Line
	Goal bool
}

// Pose returns the constraint that f has one of the signs.
func Pose(f ratfunc.Frac, signs ratfunc.Signs, origin *Origin) Constraint {
	return Constraint{Line: &Line{Rule: Given, F: f, Signs: signs, Origin: origin}}
}

// A fact is a constraint on a single factor.
type fact struct {
	p *ratfunc.Poly
	Constraint
}

// A System is a conjunction of constraints on a box. It is never changed once built.
type System struct {
	ring   *ratfunc.Ring
	probes *probeSet
	*Scope
	// facts are those that the box is not known to imply.
	facts []fact
	// products have two or more factors of unknown sign, with powers 1 or 2.
	products []Constraint
	// contradiction is set if the system was seen to have no solution.
	contradiction *Line
	// changed says that what was read earlier may now simplify.
	changed bool
}

// New returns the system of the constraints. The box must cover their symbols.
func New(ring *ratfunc.Ring, box ratfunc.Box, constraints ...Constraint) *System {
	return (&System{ring: ring, probes: &probeSet{}}).in(&Scope{Box: box}, constraints)
}

// in returns the system of other constraints, in another scope.
func (s *System) in(scope *Scope, constraints []Constraint) *System {
	const maxPasses = 8 // later passes would only simplify further
	constraints = slices.Clone(constraints)
	for pass := 1; ; pass++ {
		s := &System{ring: s.ring, probes: s.probes, Scope: scope}
		// Short constraints go first, as they may settle the factors of long ones.
		slices.SortStableFunc(constraints, byLength)
		for _, c := range constraints {
			if s.require(c); s.contradiction != nil {
				return s
			}
		}
		if !s.changed || pass == maxPasses {
			return s
		}
		constraints, scope = s.constraints(), s.Scope
	}
}

func byLength(a, b Constraint) int { return a.F.Len() - b.F.Len() }

// only returns the system of other constraints, on the same box.
func (s *System) only(constraints ...Constraint) *System { return s.in(s.Scope, constraints) }

// With returns the system with further constraints.
func (s *System) With(more ...Constraint) *System {
	if s.contradiction != nil {
		return s
	}
	return s.only(append(s.constraints(), more...)...)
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
	signs := s.ring.Sign(p, &s.Box)
	if i := s.index(p); i >= 0 {
		signs &= s.facts[i].Signs
	}
	return signs
}

func (s *System) index(p *ratfunc.Poly) int {
	return slices.IndexFunc(s.facts, func(f fact) bool { return f.p == p })
}

func (s *System) constraints() []Constraint {
	all := make([]Constraint, 0, len(s.facts)+len(s.products))
	for _, f := range s.facts {
		all = append(all, f.Constraint)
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

// require adds a constraint, less its factors of known sign.
func (s *System) require(c Constraint) {
	c = s.refactored(c)
	f, signs := c.F, c.Signs
	if f.IsZero() {
		if signs&ratfunc.Zero == 0 {
			s.contradict(c)
		}
		return
	}
	if f.Scale().Sign() < 0 {
		signs = signs.Neg()
	}
	// From here on, signs are those allowed to the product of the open factors.
	var open []ratfunc.Factor
	possible := ratfunc.Positive
	for _, factor := range f.Factors() {
		if factor.Power < 0 || signs&ratfunc.Zero == 0 {
			if s.learn(c, factor.Poly, ratfunc.NonZero); s.contradiction != nil {
				return
			}
		}
		power := 2 - factor.Power&1
		switch known := s.known(factor.Poly).Pow(power); {
		case known == 0, known == ratfunc.Zero && signs&ratfunc.Zero == 0:
			s.contradict(c)
			return
		case known == ratfunc.Zero:
			return
		case known == ratfunc.Negative:
			signs = signs.Neg()
		case known == ratfunc.Positive, known == ratfunc.NonZero && signs == ratfunc.Zero:
		default:
			open = append(open, ratfunc.Factor{Poly: factor.Poly, Power: power})
			possible = possible.Times(known)
		}
	}
	switch signs &= possible; {
	case signs == possible:
	case signs == 0:
		s.contradict(c)
	case len(open) > 1:
		s.products = append(s.products, s.infer(c, ratfunc.Product(open...), signs))
	case open[0].Power == 2 && signs == ratfunc.Positive:
		s.learn(c, open[0].Poly, ratfunc.NonZero)
	default:
		s.learn(c, open[0].Poly, signs)
	}
}

// refactored splits a constraint by the factors that the ring has met since it was made.
func (s *System) refactored(c Constraint) Constraint {
	f := s.ring.Refactor(c.F)
	if !f.Same(c.F) {
		c.Line = s.line(Refactored, f, c.Signs, c.Line)
	}
	return c
}

// infer returns what follows from a constraint and the signs of its factors.
func (s *System) infer(c Constraint, f ratfunc.Frac, signs ratfunc.Signs) Constraint {
	if signs == c.Signs && f.Same(c.F) {
		return c
	}
	from := []*Line{c.Line}
	for _, premise := range s.signLines(c.F) {
		// What came from c itself is no further premise.
		if premise.Rule == FactorSigns && premise.From[0] == c.Line {
			from = append(from, premise.From[1:]...)
		} else {
			from = append(from, premise)
		}
	}
	c.Line = s.line(FactorSigns, f, signs, from...)
	return c
}

func (s *System) contradict(c Constraint) { s.contradiction = s.infer(c, c.F, 0).Line }

// learn adds the fact that p, a factor of c, has one of the signs. If p is
// linear and has one symbol, that narrows the box instead.
func (s *System) learn(c Constraint, p *ratfunc.Poly, signs ratfunc.Signs) {
	known := s.known(p)
	if signs &= known; signs == 0 {
		s.contradict(c)
		return
	}
	if signs == known {
		return
	}
	f := fact{p, s.infer(c, p.Frac(), signs)}
	s.changed = s.changed || len(s.products) > 0
	if v := p.Symbols()[0]; len(p.Symbols()) == 1 && p.Degree(v) == 1 && signs != ratfunc.NonZero {
		coefficients := s.ring.Coefficients(p, v)
		constant, slope := coefficients[0].Scale(), coefficients[1].Scale()
		root := new(big.Rat).Quo(constant, slope)
		// The signs of p on the box are exact, so some of the span is left.
		span := s.Box[v].Where(root.Neg(root), signs.Times(ratfunc.SignOf(slope.Sign())))
		s.Scope, s.changed = s.narrowed(f.Line, v, span), true
	} else if i := s.index(p); i >= 0 {
		f.Goal = f.Goal || s.facts[i].Goal
		s.facts[i] = f
	} else {
		s.facts = append(s.facts, f)
	}
}

// substitute returns the system with the value that a line gives its symbol, and with further constraints.
func (s *System) substitute(change *Line, more ...Constraint) *System {
	scope := s.Scope
	if change.Rule == Replaced {
		scope = s.After(change)
	}
	// The short constraints may refute the case before the long ones are touched.
	if short := s.in(scope, more); short.contradiction != nil {
		return short
	}
	constraints := s.constraints()
	for i, c := range constraints {
		if c.F.Has(change.Symbol) {
			f := s.ring.Substitute(c.F, change.Symbol, change.Value)
			constraints[i].Line = scope.line(Substituted, f, c.Signs, c.Line, change)
		}
	}
	return s.in(scope, append(constraints, more...))
}

// inRange returns the constraints that put the value which a line gives its symbol in that symbol's span.
func (s *System) inRange(solved *Line) (constraints []Constraint) {
	v, value := solved.Symbol, solved.Value
	add := func(room ratfunc.Frac, open bool) {
		line := s.line(InRange, room, above(open), append([]*Line{solved}, s.ranges(v)...)...)
		constraints = append(constraints, Constraint{Line: line.about(v, value)})
	}
	if span := s.Box[v]; span.Lo != nil {
		add(s.ring.Sub(value, ratfunc.Rat(span.Lo)), span.LoOpen)
	}
	if span := s.Box[v]; span.Hi != nil {
		add(s.ring.Sub(ratfunc.Rat(span.Hi), value), span.HiOpen)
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
