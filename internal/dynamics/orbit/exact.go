package orbit

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/jury"
)

// tracedPeriods is how long an orbit is traced in high precision, beyond one
// step for each state, for its exact zeros to appear.
const tracedPeriods = 24

// decimals returns the numbers that finite floats print as.
func decimals(x []float64) []exact.Number {
	numbers := make([]exact.Number, len(x))
	for i, v := range x {
		if r, ok := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64)); ok {
			numbers[i] = numbers[i].FromRat(r)
		} else {
			numbers[i] = exact.Around(v, 0)
		}
	}
	return numbers
}

// rounded turns nonzero rationals into narrow intervals, whose cost stays the same along an orbit.
func rounded(x []exact.Number, bits uint) []exact.Number {
	numbers := slices.Clone(x)
	for i, v := range x {
		if v.Finite() && !v.IsZero() {
			numbers[i] = exact.Enclosed(v.WithPrecision(bits).Enclosure())
		}
	}
	return numbers
}

// iterate returns the state some steps after x, which is the state at the given time.
func (j *Judge) iterate(params, x []exact.Number, time, steps int) []exact.Number {
	in, next := slices.Concat(x, params), make([]exact.Number, j.dim)
	for t := range steps {
		tape.Eval(j.exactSteps()[(time+t)%j.period], in, next)
		copy(in, next)
	}
	return in[:j.dim:j.dim]
}

// sparse is exact arithmetic in which an absent state adds nothing, whatever its slope.
var sparse jury.Ring[exact.Number] = matrix.Sparse[exact.Number]{Field: exact.Field{}}

// monodromy returns the product of the Jacobians at the states at times 0, 1, ….
func (j *Judge) monodromy(params []exact.Number, points [][]exact.Number) [][]exact.Number {
	return matrix.Monodromy(sparse, tape.Eval[exact.Number], j.jacobians(), points, params)
}

// stableOn reports whether the part of m for the kept states is surely stable.
func stableOn(m [][]exact.Number, kept []int) bool {
	part := make([][]exact.Number, len(kept))
	for i, r := range kept {
		for _, c := range kept {
			if !m[r][c].Finite() {
				return false
			}
			part[i] = append(part[i], m[r][c])
		}
	}
	if len(kept) == 0 {
		return true
	}
	count, _ := exact.Roots(part)
	return count.Inside == len(kept)
}

// closes reports whether the orbit from x, as printed, is exactly x again after the span.
func (j *Judge) closes(params []exact.Number, x []float64, span int) bool {
	start := decimals(x)
	return slices.EqualFunc(j.iterate(params, start, 0, span), start, func(a, b exact.Number) bool { return a.Sub(b).IsZero() })
}

// present returns the states that are not known to be exactly 0, for good, at
// multiples of the span on the orbit from a start as printed.
func (j *Judge) present(params []exact.Number, start []float64, span int) []int {
	x := decimals(start)
	for t := range (tracedPeriods*j.period + j.dim + span - 1) / span * span {
		// The first steps are exact, so that 1 − x can be 0.
		if x = j.iterate(params, x, t, 1); t >= 2 {
			x = rounded(x, 0)
		}
	}
	next := j.iterate(params, x, 0, span)
	var kept []int
	for i := range x {
		if !x[i].IsZero() || !next[i].IsZero() {
			kept = append(kept, i)
		}
	}
	return kept
}
