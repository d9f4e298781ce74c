package newton

import (
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// A method is one form of Newton's method. Each multiplies the unknowns by
// factors, so zeros stay zeros and an iteration keeps to its face.
type method uint8

const (
	// plain solves image − x = 0. It is exact for linear terms, however nearly
	// they cancel, and can change a component's sign.
	plain method = iota
	// logarithmic solves log(image/x) = 0 for log|x|. It is exact for power
	// laws, so it crosses many orders of magnitude, and the origin is no root.
	logarithmic
	// guided is logarithmic with enough damping to move as orbits do while it
	// is far from a root. That carries it through ranges where the map is
	// linear, but away from thresholds such as that of an Allee effect.
	guided
	methods
)

const (
	// leastFactor bounds what one step may shrink a positive component by.
	leastFactor = 1e-12
	// longestStride bounds a logarithmic step, and longestClimb one upwards,
	// where too long a step makes exp(−x) underflow.
	longestStride, longestClimb = 30, 4
	// retreat is what a point shrinks by where no logarithmic step is defined.
	retreat = 1.0 / 16
)

// linearize returns the augmented matrix for a step in relative terms, and the
// relative residual. It takes what nudged returns.
func (e *equations) linearize(m method, isZero []expr.Expr, nudged map[expr.Expr]expr.Expr) (model.Matrix, expr.Expr) {
	n, x, f := len(e.unknowns), e.unknowns, e.residual
	if m != plain {
		f = e.image
	}
	slopes, f := model.Jacobian(f, x).Substitute(nudged), expr.Substitute(nudged, f...)

	// The row and the column of a zero hold nothing but 1 on the diagonal.
	misfits, weights := make([]expr.Expr, n), make([]expr.Expr, n)
	for i := range n {
		free := one.Sub(isZero[i])
		if m != plain {
			image := f[i].Mul(free).Add(isZero[i])
			misfits[i], weights[i] = expr.Apply(expr.OpLog, image.Div(x[i].Add(isZero[i]))), free.Div(image)
		} else {
			weights[i] = free.Div(x[i].Abs().Add(f[i].Abs()).Add(isZero[i]))
			misfits[i] = f[i].Mul(weights[i])
		}
	}
	misfit := largest(misfits)
	return model.NewMatrix(n, n+1, func(i, j int) expr.Expr {
		if j == n {
			return misfits[i]
		}
		entry := times(times(slopes[i][j], x[j]), weights[i]).Neg()
		switch {
		case i != j:
			return entry
		case m == logarithmic:
			return entry.Add(one)
		case m == guided:
			// This much damping keeps the step of a monotone, concave map within
			// longestStride, even where the map is linear and the matrix singular.
			return entry.Add(one).Add(misfit.Mul(number(1.0 / longestStride)))
		}
		return entry.Add(isZero[i]).Add(misfit.Mul(number(damping)).Add(number(nudge)).Mul(x[i].Mul(weights[i])))
	}), misfit
}

// advance returns unknown i after a relative step.
func (s *Solver) advance(m method, i int, step expr.Expr) expr.Expr {
	factor := one.Add(step)
	if m != plain {
		factor = expr.Apply(expr.OpExp, greater(lesser(step, number(longestClimb)), number(-longestStride)))
	} else if s.unsigned(i) {
		factor = greater(factor.Abs(), number(leastFactor))
	}
	return s.unknowns[i].Mul(factor)
}

// newStep returns the kernel for one step. Its outputs are the new unknowns,
// the step's relative length, the relative residual before the step, and the
// least and greatest magnitudes of the new unknowns, zeros left out.
func (s *Solver) newStep(m method) *kernel {
	isZero, nudged := s.nudged()
	system, misfit := s.linearize(m, isZero, nudged)
	return newKernel(s.inputs(), system, func(solution model.Matrix) []expr.Expr {
		var next, sizes []expr.Expr
		for i, step := range solution {
			next = append(next, s.advance(m, i, step[0]))
			sizes = append(sizes, next[i].Abs().Add(isZero[i]))
		}
		return append(next, largest(solution.Entries()), misfit, least(sizes), largest(next))
	})
}

// blockRows is the number of iterations that run side by side.
const blockRows = 256

// A trial is a point for one lane: a start, or the point that it led to.
type trial struct {
	lane int32
	x    []float64
}

// iterate runs Newton's method from each start, for at most the given number
// of steps. It returns, in the same order, the points that may be roots.
func (s *Solver) iterate(m method, params [][]float64, starts []trial, steps int) []trial {
	step, n, width := s.steps[m](), len(s.unknowns), min(blockRows, len(starts))
	known, x, next := tape.Columns(len(params), width), tape.Columns(n, width), tape.Columns(n, width)
	gauges := tape.Columns(5, width)
	length, misfit, smallest, most, previous := gauges[0], gauges[1], gauges[2], gauges[3], gauges[4]
	in, out := slices.Concat(known, x), slices.Concat(next, gauges[:4])
	start, age := make([]int, width), make([]int, width)
	ends := make([][]float64, len(starts))

	rows, waiting := 0, 0
	load := func(row int) {
		t := starts[waiting]
		for i, column := range known {
			column[row] = params[i][t.lane]
		}
		tape.SetRow(x, row, t.x)
		start[row], age[row], previous[row] = waiting, 0, math.Inf(1)
		waiting++
	}
	for ; rows < width; rows++ {
		load(rows)
	}
	for rows > 0 {
		step.run(in, out, rows)
		x, next = next, x
		copy(in[len(known):], x)
		copy(out, next)
		for row := rows - 1; row >= 0; row-- {
			age[row]++
			outOfSteps := age[row] >= steps
			converged := length[row] < settled
			stalledOnRoot := misfit[row] < noise && !(length[row] < progress*previous[row])
			noLogarithm := m != plain && math.IsNaN(most[row])
			leftRange := !(extinct < most[row] && most[row] < escaped)
			reachedFace := smallest[row] < vanished
			// A component that is 0 by cancellation never settles in relative terms.
			cancels := m == plain && smallest[row] < settled*most[row]
			nearRoot := misfit[row] < promising || length[row] < promising || cancels
			// After the swap above, x holds the new point and next the one before the step.
			switch {
			case converged:
				ends[start[row]] = tape.Row(nil, x, row)
			case stalledOnRoot:
				ends[start[row]] = tape.Row(nil, next, row)
			case noLogarithm && !outOfSteps && retreats(next, x, row):
				continue
			case leftRange:
			case reachedFace:
				ends[start[row]] = tape.Row(nil, x, row)
			case !outOfSteps:
				previous[row] = length[row]
				continue
			case nearRoot:
				ends[start[row]] = tape.Row(nil, next, row)
			}
			// This iteration is over. Its row goes to a waiting start, or else to the last iteration.
			if waiting < len(starts) {
				load(row)
				continue
			}
			rows--
			for _, column := range in {
				column[row] = column[rows]
			}
			start[row], age[row], previous[row] = start[rows], age[rows], previous[rows]
		}
	}

	var found []trial
	for i, end := range ends {
		if end != nil {
			found = append(found, trial{starts[i].lane, end})
		}
	}
	return found
}

// retreats puts in x a point nearer the origin than old, unless that is near
// enough already. Far out, an image may underflow or change sign, and then has
// no logarithm. The largest solution lies just inside that limit.
func retreats(old, x [][]float64, row int) bool {
	most := 0.0
	for i, column := range old {
		x[i][row] = column[row] * retreat
		most = max(most, math.Abs(x[i][row]))
	}
	return most > 1/vast
}

// evaluate runs a tape or kernel, whose inputs are the parameters and then a
// trial's values, and returns each trial's outputs.
func evaluate(run func(in, out [][]float64, n int), outputs int, params [][]float64, trials []trial) [][]float64 {
	if len(trials) == 0 {
		return nil
	}
	width := min(blockRows, len(trials))
	in, out := tape.Columns(len(params)+len(trials[0].x), width), tape.Columns(outputs, width)
	results := tape.Columns(len(trials), outputs)
	for first := 0; first < len(trials); first += width {
		block := trials[first:min(len(trials), first+width)]
		for row, t := range block {
			for i, column := range params {
				in[i][row] = column[t.lane]
			}
			tape.SetRow(in[len(params):], row, t.x)
		}
		run(in, out, len(block))
		for i, column := range out {
			for row := range block {
				results[first+row][i] = column[row]
			}
		}
	}
	return results
}
