package orbit

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/tape"
)

// tracedPeriods is how long an orbit is traced in high precision, beyond one
// step for each state, for its exact zeros to appear.
const tracedPeriods = 24

func (j *Judge) compileExact() (steps, jacobians []*tape.Tape) {
	for phase, step := range j.sys.Steps {
		steps = append(steps, tape.Compile(j.inputs(), step))
		jacobians = append(jacobians, tape.Compile(j.inputs(), j.sys.Jacobian(phase).Entries()))
	}
	return steps, jacobians
}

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
	tapes, _ := j.exact()
	in, next := slices.Concat(x, params), make([]exact.Number, j.dim)
	for t := range steps {
		tape.Eval(tapes[(time+t)%j.period], in, next)
		copy(in, next)
	}
	return in[:j.dim:j.dim]
}

// A matrix is square, and held row by row.
type matrix [][]exact.Number

func (m matrix) apply(x []exact.Number) []exact.Number {
	y := make([]exact.Number, len(m))
	for i, row := range m {
		for k, a := range row {
			if !a.IsZero() && !x[k].IsZero() {
				y[i] = y[i].Add(a.Mul(x[k]))
			}
		}
	}
	return y
}

func (m matrix) transpose() matrix {
	t := make(matrix, len(m))
	for i := range m {
		for k := range m {
			t[i] = append(t[i], m[k][i])
		}
	}
	return t
}

func (m matrix) mul(n matrix) matrix {
	product, columns := make(matrix, len(m)), n.transpose()
	for i, row := range m {
		product[i] = columns.apply(row)
	}
	return product
}

// monodromy returns the product of the Jacobians at the states at times 0, 1, ….
func (j *Judge) monodromy(params []exact.Number, points [][]exact.Number) matrix {
	_, tapes := j.exact()
	var product matrix
	for t := range j.sys.Span(len(points)) {
		entries := make([]exact.Number, j.dim*j.dim)
		tape.Eval(tapes[t%j.period], slices.Concat(points[t%len(points)], params), entries)
		if step := matrix(slices.Collect(slices.Chunk(entries, j.dim))); t == 0 {
			product = step
		} else {
			product = step.mul(product)
		}
	}
	return product
}

// stableOn reports whether the part of m for the kept states is surely stable.
func (m matrix) stableOn(kept []int) bool {
	part := make(matrix, len(kept))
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
