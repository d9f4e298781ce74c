package model

import "github.com/verdict/verdict/expr"

// A Range is an interval whose ends hold no variables. An infinite end is
// expr.Inf() or its negative, and is open.
type Range struct {
	Lo, Hi         expr.Expr
	LoOpen, HiOpen bool
}

// Reals returns the whole line.
func Reals() Range { return Range{expr.Inf().Neg(), expr.Inf(), true, true} }

// Infinity returns 1 if x is expr.Inf(), −1 if it is its negative, and otherwise 0.
func Infinity(x expr.Expr) int {
	switch {
	case x.Op() == expr.OpInf:
		return 1
	case x.Op() == expr.OpNeg && x.Neg().Op() == expr.OpInf:
		return -1
	}
	return 0
}

// BoundedBelow reports whether the lower end is finite.
func (r Range) BoundedBelow() bool { return r.Lo != expr.Inf().Neg() }

// BoundedAbove reports whether the upper end is finite.
func (r Range) BoundedAbove() bool { return r.Hi != expr.Inf() }

// String returns the range as a case file spells it.
func (r Range) String() string {
	left, right := "[", "]"
	if r.LoOpen {
		left = "("
	}
	if r.HiOpen {
		right = ")"
	}
	return left + r.Lo.String() + ", " + r.Hi.String() + right
}
