package newton

import (
	"math"
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/eval/tape"
)

// Beside a jump the residual can be as small as rounding with no root there, as
// it is just below 1 for mod(2x, 1). Only exact arithmetic can tell.

const (
	// jumpReach is the relative distance within which a jump puts a root in doubt.
	jumpReach = 10 * acceptedError
	// leastJump is the relative change of the residual within that distance that no slope accounts for.
	leastJump = 1e-4
	// lastDigits is the relative error of a float that stands for a short fraction.
	lastDigits = 0x1p-51
)

// newJumpTape returns the tape for the residual and then the borders at which it
// may jump, or nil if there are none.
func (s *Solver) newJumpTape() *jumpTape {
	outputs := slices.Clone(s.residual)
	for _, border := range expr.Borders(s.unknowns, s.residual...) {
		if border.MayJump {
			outputs = append(outputs, border.Zero)
		}
	}
	if len(outputs) == len(s.residual) {
		return nil
	}
	return &jumpTape{tape.Compile(s.inputs(), outputs), len(outputs)}
}

type jumpTape struct {
	*tape.Tape
	outputs int
}

// settleJump reports whether a point that floats take for a root may be kept. It
// may if no jump is near, or if a fraction near it is exactly a root, which then takes its place.
func (s *Solver) settleJump(params [][]float64, t trial) bool {
	program, n := s.jumps(), len(t.x)
	if program == nil {
		return true
	}
	var box []interval.Interval
	for _, column := range params {
		box = append(box, interval.Point(column[t.lane]))
	}
	for _, x := range t.x {
		box = append(box, interval.New(x-jumpReach*math.Abs(x), x+jumpReach*math.Abs(x)))
	}
	values := make([]interval.Interval, program.outputs)
	tape.Eval(program.Tape, box, values)
	crossed := slices.ContainsFunc(values[n:], func(border interval.Interval) bool { return border.Contains(0) })
	size := floatmath.MaxAbs(t.x)
	leaps := slices.ContainsFunc(values[:n], func(r interval.Interval) bool { return r.Width() > leastJump*size })
	if !crossed || !leaps || size == 0 {
		return true
	}

	for _, reach := range []float64{jumpReach, lastDigits} {
		var point []exact.Number
		for _, column := range params {
			point = append(point, fractionNear(column[t.lane], lastDigits))
		}
		for _, x := range t.x {
			point = append(point, fractionNear(x, reach))
		}
		residuals := make([]exact.Number, program.outputs)
		tape.Eval(program.Tape, point, residuals)
		if !slices.ContainsFunc(residuals[:n], func(r exact.Number) bool { return !r.IsZero() }) {
			copy(t.x, exact.Floats(point[len(params):]))
			return true
		}
	}
	return false
}

// fractionNear returns the simplest fraction within a relative distance of x.
func fractionNear(x, reach float64) exact.Number {
	lo, hi := new(big.Rat).SetFloat64(x-reach*math.Abs(x)), new(big.Rat).SetFloat64(x+reach*math.Abs(x))
	if lo == nil || hi == nil {
		return exact.Around(x, 0)
	}
	return exact.Number{}.FromRat(ratfunc.Simplest(lo, hi))
}
