package floatcheck

import (
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/sample"
)

// A specialValue is a value of one of a quantifier's variables that is not left
// to chance. A body may fail there alone, and an exists around the quantifier
// would pick out whichever draw happened to miss it.
type specialValue struct {
	axis  int
	value float64
}

// specialValues returns the closed ends of the ranges, and then the constants
// in them that the body compares a variable with.
func specialValues(space *sample.Space, body claim.Cond) (values []specialValue) {
	add := func(axis int, x float64) {
		if v := (specialValue{axis, x}); space.Axes[axis].Contains(x) && !slices.Contains(values, v) {
			values = append(values, v)
		}
	}
	for i, axis := range space.Axes {
		add(i, axis.Lo)
		add(i, axis.Hi)
	}
	for i, axis := range space.Axes {
		for _, x := range comparedConstants(body, axis.Symbol) {
			add(i, x)
		}
	}
	return values
}

// comparedConstants returns the values of v at which the sides of a comparison
// meet, if it is linear in v and reads nothing else. For an inequality it
// returns whole numbers only, since floats could only say Close at the others.
func comparedConstants(c claim.Cond, v expr.Expr) (constants []float64) {
	switch c := c.(type) {
	case *claim.Forall:
		return comparedConstants(c.Body, v)
	case *claim.Compare:
		gap := c.Gap()
		if !slices.Equal(expr.Variables(gap), []expr.Expr{v}) {
			return nil
		}
		slope := gap.Diff(v)
		if len(expr.Variables(slope)) > 0 {
			return nil
		}
		x := tape.Constant(gap.Substitute(map[expr.Expr]expr.Expr{v: expr.Int(0)}).Div(slope).Neg())
		if c.Relation == claim.Equal || x == math.Trunc(x) {
			return []float64{x}
		}
	}
	for _, part := range claim.Parts(c) {
		constants = append(constants, comparedConstants(part, v)...)
	}
	return constants
}

// specialRows returns the drawn points that may take a special value: those aimed
// at closed ends, and then every other interior one, so that the rest stay random.
func specialRows(drawn int) []int {
	var faces, interior []int
	for j := range drawn {
		switch kind := sample.KindOf(j); {
		case kind == sample.Face:
			faces = append(faces, j)
		case kind == sample.Interior && j%4 == 2:
			interior = append(interior, j)
		}
	}
	return append(faces, interior...)
}
