package sample

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
)

// MaxDigits is the most significant digits that every float can hold.
const MaxDigits = 15

// Bracket returns the numbers of so many significant digits that lie either side of x.
func Bracket(x float64, digits int) (below, above float64) {
	near := floatmath.RoundDigits(x, digits)
	if near == x {
		return x, x
	}
	_, exponent := decimal(x)
	other := floatmath.RoundDigits(near+math.Copysign(math.Pow10(exponent-digits+1), x-near), digits)
	return min(near, other), max(near, other)
}

// decimal returns the number of digits and the exponent of the shortest decimal of x.
func decimal(x float64) (digits, exponent int) {
	text := strconv.AppendFloat(nil, math.Abs(x), 'e', -1, 64)
	e := max(slices.Index(text, 'e'), 0)
	exponent, _ = strconv.Atoi(string(text[e+1:]))
	return max(1, e-1), exponent
}

// Text returns the shortest decimal of x.
func Text(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// Spell returns an expression with no variables as a setting would spell it:
// as a short decimal if it is one.
func Spell(x expr.Expr) string {
	if f, ok := x.Float(); ok {
		if r, ok := new(big.Rat).SetString(Text(f)); ok && expr.Rat(r) == x {
			return Text(f)
		}
	}
	return x.String()
}

// Snap returns x with so many significant digits, or a round number of the range
// that is about as near, or x itself if neither is in the range.
func (a *Axis) Snap(x float64, digits int) float64 {
	for _, round := range a.Simple {
		if math.Abs(x-round) <= math.Pow10(-digits)/2 {
			return round
		}
	}
	if y := floatmath.RoundDigits(x, digits); a.Contains(y) {
		return y
	}
	return x
}

// OnFace reports whether x is a closed end of a range that has an interior.
func (a *Axis) OnFace(x float64) bool { return a.Lo < a.Hi && slices.Contains(a.faces, x) }

// faceComplexity ranks a closed end after the numbers of a few digits. A reader
// may wave a failure there away as a degenerate case.
const faceComplexity = 80

// Complexity ranks the numbers of the range by how badly they serve in a witness.
func (a *Axis) Complexity(x float64) int {
	rank := slices.Index(a.Simple, x)
	switch {
	case a.OnFace(x):
		return faceComplexity + rank
	case rank >= 0:
		return rank
	}
	digits, exponent := decimal(x)
	return len(a.Simple) + 10*digits + 3*max(exponent, -exponent)
}

// Simpler returns numbers of the range that are easier to read than x, the
// easiest first: round ones, ones of a magnitude nearer 1, and roundings of x or,
// on a face, numbers beside it.
func (a *Axis) Simpler(x float64) []float64 {
	candidates := slices.Clone(a.Simple)
	if x != 0 && floatmath.Finite(x) {
		digits, exponent := decimal(x)
		for e := min(0, exponent); e <= max(0, exponent); e += 1 + max(exponent, -exponent)/20 {
			for _, lead := range []float64{1, 2, 5} {
				candidates = append(candidates, floatmath.RoundDigits(math.Copysign(lead*math.Pow10(e), x), 1))
			}
		}
		for d := 1; d < digits; d++ {
			below, above := Bracket(x, d)
			candidates = append(candidates, below, above)
		}
	}
	for _, step := range [...]float64{0.1, 0.01, 0.001, -0.1, -0.01, -0.001} {
		if a.OnFace(x) {
			candidates = append(candidates, floatmath.RoundDigits(x+step, MaxDigits-3))
		}
	}
	limit := a.Complexity(x)
	noSimpler := func(y float64) bool { return !a.Contains(y) || a.Complexity(y) >= limit }
	candidates = slices.DeleteFunc(candidates, noSimpler)
	slices.Sort(candidates)
	slices.SortStableFunc(candidates, func(y, z float64) int { return a.Complexity(y) - a.Complexity(z) })
	return slices.Compact(candidates)
}
