package eliminate

import (
	"math/big"

	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// A limit is a root read as a bound on its symbol, with the ends of the
// symbol's span: near is the end that the bound competes with.
type limit struct {
	root
	lower             bool
	near, far         *big.Rat
	nearOpen, farOpen bool
}

func (s *System) limit(r root) limit {
	span := s.Box[r.v]
	if r.Signs.Times(s.Signs(r.slope))&ratfunc.Positive != 0 {
		return limit{r, true, span.Lo, span.Hi, span.LoOpen, span.HiOpen}
	}
	return limit{r, false, span.Hi, span.Lo, span.HiOpen, span.LoOpen}
}

func (l limit) open() bool { return l.Signs&ratfunc.Zero == 0 }

// beyond returns how far a lies past b, in the direction that the bound allows.
func (s *System) beyond(l limit, a, b ratfunc.Frac) ratfunc.Frac {
	if l.lower {
		return s.ring.Sub(a, b)
	}
	return s.ring.Sub(b, a)
}

// conditions says that the bound is at least as tight as the near end, which
// is first if there is one, and that it leaves room before the far end.
func (s *System) conditions(l limit) (constraints []Constraint) {
	if l.near != nil {
		tighter := s.beyond(l, l.value, ratfunc.Rat(l.near))
		constraints = append(constraints, s.assume(tighter, above(l.nearOpen && !l.open()), l.Goal))
	}
	if l.far != nil {
		room := s.rootLine(InRange, l.root)
		room.F, room.Signs = s.beyond(l, ratfunc.Rat(l.far), l.value), above(l.farOpen || l.open())
		room.From = append(room.From, s.ranges(l.v)...)
		constraints = append(constraints, Constraint{room, l.Goal})
	}
	return constraints
}

// bound uses up the shortest inequality that is linear in some symbol, or else
// splits a product that is shorter still.
func (h search) bound(s *System) (ways []func() Result) {
	var roots []root
	shortest := 0
	for _, f := range s.facts {
		if f.Signs == ratfunc.Zero || f.Signs == ratfunc.NonZero || len(roots) > 0 && f.p.Len() > 4*shortest {
			continue
		}
		for _, r := range s.roots(f) {
			if len(roots) == 0 {
				shortest = f.p.Len()
			}
			if !r.unsettled {
				r.cost += leftoverCost * s.leftovers(s.conditions(s.limit(r))...)
			}
			// A symbol that an equation ties down is better left as it is.
			for _, other := range s.facts {
				if other.Signs == ratfunc.Zero && other.p.Degree(r.v) > 0 {
					r.cost += leftoverCost
				}
			}
			roots = append(roots, r)
		}
	}
	roots = cheapest(roots)
	for _, r := range roots {
		ways = append(ways, func() Result { return h.within(s, r) })
	}
	if len(s.products) == 0 {
		return ways
	}
	c := s.products[0]
	split := func() Result { return h.bySign(s, c.F, c.Goal) }
	if len(roots) == 0 || c.F.Len() < shortest || roots[0].unsettled {
		return only(split)
	}
	return append(ways, split)
}

// within makes a root an end of its symbol's span.
func (h search) within(s *System, r root) Result {
	if r.unsettled {
		return h.flat(s, r)
	}
	l, rest := s.limit(r), s.without(r.p)
	conditions := s.conditions(l)
	change := s.rootLine(Replaced, r)
	change.Value, change.Span = s.between(l)
	if l.far != nil {
		change.From = append(change.From, s.ranges(r.v)...)
	} else if change.Span.Lo.Sign() > 0 {
		change.From = append(change.From, s.signLines(l.value)...)
	}
	bounded := func() Result { return h.replace(rest, change, conditions...) }
	if l.near == nil {
		return bounded()
	}
	tight := conditions[0]
	if s.Signs(tight.F).Within(tight.Signs) {
		tight.Rule, tight.From = Product, s.signLines(tight.F)
		return bounded()
	}
	// In the other case the span implies the inequality.
	loose := s.assume(tight.F, tight.Signs.Complement(), tight.Goal)
	return all(&Line{Rule: Split, From: s.signLines(r.slope)}, branch{conditions[:1], bounded}, h.given(rest, loose))
}

// between writes the values from a bound to the far end in terms of a new
// meaning of the symbol, and gives that its span.
func (s *System) between(l limit) (ratfunc.Frac, *ratfunc.Span) {
	r, u := s.ring, s.ring.Symbol(l.v)
	zero, one := new(big.Rat), big.NewRat(1, 1)
	away := ratfunc.Positive
	if !l.lower {
		away = ratfunc.Negative
	}
	switch {
	case l.far != nil:
		far := ratfunc.Rat(l.far)
		return r.Add(far, r.Mul(r.Sub(l.value, far), u)), &ratfunc.Span{Lo: zero, Hi: one, LoOpen: l.farOpen, HiOpen: l.open()}
	case s.Signs(l.value) == away:
		// A multiple of the bound keeps its factors.
		return r.Mul(l.value, u), &ratfunc.Span{Lo: one, LoOpen: l.open(), HiOpen: true}
	case !l.lower:
		u = u.Neg()
	}
	if l.open() {
		return r.Add(l.value, u), ratfunc.OpenHalfLine
	}
	return r.Add(l.value, u), ratfunc.ClosedHalfLine
}
