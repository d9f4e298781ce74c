package exact

import (
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/arith/multiprec"
	"github.com/verdict/verdict/internal/eval/matrix"
)

// Floats rounds each number as [Number.Float] does.
func Floats(list []Number) []float64 { return matrix.Map(list, Number.Float) }

// AllFinite reports whether each number is surely real.
func AllFinite(list []Number) bool {
	return !slices.ContainsFunc(list, func(x Number) bool { return !x.Finite() })
}

// FloatRows is Floats for each row.
func FloatRows(rows [][]Number) [][]float64 { return matrix.MapRows(rows, Number.Float) }

// FromInterval returns a number of which only that enclosure is known. It is
// not finite unless x is defined and bounded.
func FromInterval(x interval.Interval) Number {
	if !x.Defined() || math.IsInf(x.Mag(), 0) {
		return Number{}.Inf()
	}
	return Enclosed(multiprec.Float(x.Lo, defaultPrecision).Hull(multiprec.Float(x.Hi, defaultPrecision)))
}
