package ratfunc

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
