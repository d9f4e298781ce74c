package ratfunc

import "math/big"

// A Span is a non-empty interval with rational ends. It must not change once
// it is used. A nil end is infinite, and open.
type Span struct {
	Lo, Hi         *big.Rat
	LoOpen, HiOpen bool
}

// Signs returns the signs of the span's members.
func (s *Span) Signs() (signs Signs) {
	lo, hi := -1, 1
	if s.Lo != nil {
		lo = s.Lo.Sign()
	}
	if s.Hi != nil {
		hi = s.Hi.Sign()
	}
	if lo < 0 {
		signs |= Negative
	}
	if hi > 0 {
		signs |= Positive
	}
	if (lo < 0 || lo == 0 && !s.LoOpen) && (hi > 0 || hi == 0 && !s.HiOpen) {
		signs |= Zero
	}
	return signs
}

// A Box gives each symbol in use its span.
type Box [MaxSymbols]*Span

// The spans that occur most. Sharing them lets a ring remember its signs.
var (
	Line           = &Span{LoOpen: true, HiOpen: true}
	OpenHalfLine   = &Span{Lo: new(big.Rat), LoOpen: true, HiOpen: true}
	ClosedHalfLine = &Span{Lo: new(big.Rat), HiOpen: true}
)

func (s *Span) loClosed() bool { return s.Lo != nil && !s.LoOpen }
func (s *Span) hiClosed() bool { return s.Hi != nil && !s.HiOpen }

// HasClosedEnd reports whether an end of the span is a member.
func (s *Span) HasClosedEnd() bool { return s.loClosed() || s.hiClosed() }

// Single reports whether the span has one member.
func (s *Span) Single() bool { return s.Lo != nil && s.Hi != nil && s.Lo.Cmp(s.Hi) == 0 }

// Where returns the members x for which x − c has one of the signs, or nil if
// there are none. For NonZero it can take out only an end.
func (s *Span) Where(c *big.Rat, signs Signs) *Span {
	t, open := *s, signs&Zero == 0
	atLo, atHi := s.Lo != nil && c.Cmp(s.Lo) == 0, s.Hi != nil && c.Cmp(s.Hi) == 0
	if atLo {
		t.LoOpen = t.LoOpen || open
	} else if signs&Negative == 0 && (s.Lo == nil || c.Cmp(s.Lo) > 0) {
		t.Lo, t.LoOpen = c, open
	}
	if atHi {
		t.HiOpen = t.HiOpen || open
	} else if signs&Positive == 0 && (s.Hi == nil || c.Cmp(s.Hi) < 0) {
		t.Hi, t.HiOpen = c, open
	}
	switch {
	case t == *s:
		return s
	case t.Lo != nil && t.Hi != nil && t.Lo.Cmp(t.Hi) > 0, t.Single() && (t.LoOpen || t.HiOpen):
		return nil
	}
	return &t
}

// Middle returns a simple member that splits the span usefully: near its
// centre, or its centre in magnitude if it covers many. It is an end only if
// the span is single.
func (s *Span) Middle() *big.Rat {
	switch {
	case s.Single():
		return s.Lo
	case s.Signs() == AnySign:
		return new(big.Rat)
	case s.Signs().Within(NonPositive):
		mirror := Span{Lo: new(big.Rat).Neg(s.Hi)}
		if s.Lo != nil {
			mirror.Hi = new(big.Rat).Neg(s.Lo)
		}
		return new(big.Rat).Neg(mirror.Middle())
	case s.Hi == nil:
		next := new(big.Int).Quo(s.Lo.Num(), s.Lo.Denom())
		if next.Cmp(big.NewInt(2)) < 0 {
			return new(big.Rat).SetInt(next.Add(next, big.NewInt(1)))
		}
		return new(big.Rat).SetInt(next.Mul(next, next))
	}
	const wide = 6 // bits between the ends
	size := func(c *big.Rat) int { return c.Num().BitLen() - c.Denom().BitLen() }
	if lo, hi := max(size(s.Lo), 0), size(s.Hi); hi-lo > wide {
		return new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(lo+hi)/2))
	}
	quarter := new(big.Rat).Sub(s.Hi, s.Lo)
	quarter.Quo(quarter, big.NewRat(4, 1))
	return Simplest(new(big.Rat).Add(s.Lo, quarter), new(big.Rat).Sub(s.Hi, quarter))
}

// Simplest returns the fraction of least denominator from lo to hi, by
// following their continued fractions until they part.
func Simplest(lo, hi *big.Rat) *big.Rat {
	// The ends are a/b and c/d. Each round takes off a whole part and inverts what is left.
	a, b := new(big.Int).Set(lo.Num()), new(big.Int).Set(lo.Denom())
	c, d := new(big.Int).Set(hi.Num()), new(big.Int).Set(hi.Denom())
	top, bottom, lastTop, lastBottom := big.NewInt(1), new(big.Int), new(big.Int), big.NewInt(1)
	var term, product big.Int
	for done := false; !done; a, b, c, d = d, c, b, a {
		term.Div(a, b)
		a.Sub(a, product.Mul(&term, b))
		c.Sub(c, product.Mul(&term, d))
		done = a.Sign() == 0
		if !done && c.Cmp(d) >= 0 {
			term.Add(&term, big.NewInt(1))
			done = true
		}
		top, lastTop = lastTop.Add(lastTop, product.Mul(&term, top)), top
		bottom, lastBottom = lastBottom.Add(lastBottom, product.Mul(&term, bottom)), bottom
	}
	return new(big.Rat).SetFrac(top, bottom)
}
