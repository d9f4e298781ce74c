package poly

import "math/big"

// Signs is a set of signs: those that a quantity may take.
type Signs uint8

const (
	Negative Signs = 1 << iota
	Zero
	Positive

	NonPositive = Negative | Zero
	NonNegative = Positive | Zero
	NonZero     = Negative | Positive
	AnySign     = Negative | Zero | Positive
)

// SignOf returns the set that holds only the sign of n.
func SignOf(n int) Signs { return Negative << (1 + max(-1, min(1, n))) }

// Within reports whether s is a subset of t.
func (s Signs) Within(t Signs) bool { return s&^t == 0 }

// Complement returns the signs that are not in s.
func (s Signs) Complement() Signs { return AnySign &^ s }

// Neg returns the signs of −x.
func (s Signs) Neg() Signs { return s&Zero | s&Negative<<2 | s&Positive>>2 }

// Times returns the signs of x·y.
func (s Signs) Times(t Signs) (product Signs) {
	if s&Positive != 0 {
		product |= t
	}
	if s&Negative != 0 {
		product |= t.Neg()
	}
	if s&Zero != 0 && t != 0 {
		product |= Zero
	}
	return product
}

// Plus returns the signs of x + y.
func (s Signs) Plus(t Signs) Signs {
	if (s|t)&NonZero == NonZero {
		return AnySign
	}
	return (s|t)&NonZero | s&t&Zero
}

// Pow returns the signs of xⁿ where it is defined.
func (s Signs) Pow(n int) Signs {
	if n == 0 {
		return Positive
	}
	if n < 0 {
		s &^= Zero
	}
	if n%2 == 0 && s&Negative != 0 {
		return s&Zero | Positive
	}
	return s
}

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
