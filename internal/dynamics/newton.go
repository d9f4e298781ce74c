package dynamics

import (
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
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
	methods
)

const (
	// leastFactor bounds what one step may shrink a positive component by.
	leastFactor = 1e-12
	// longestStride bounds a logarithmic step, and longestClimb one upwards,
	// where too long a step makes exp(−x) underflow.
	longestStride, longestClimb = 30, 4
)

// newStep returns the kernel for one step. Its outputs are the new unknowns,
// the step's relative length, the relative residual before the step, and the
// least and greatest magnitudes of the new unknowns, zeros left out.
func (s *Solver) newStep(m method) *kernel {
	e := s.equations
	n := len(e.unknowns)
	isZero, nudged := e.nudged()
	x, image := e.unknowns, expr.Substitute(nudged, e.image...)
	residual := expr.Substitute(nudged, e.residual...)

	// The row of a zero has 1 on the diagonal and a column that is otherwise
	// 0, so what it asks for goes no further.
	misfits, weights := make([]expr.Expr, n), make([]expr.Expr, n)
	for i := range n {
		free := one.Sub(isZero[i])
		if m == logarithmic {
			ratio := image[i].Mul(free).Div(x[i].Add(isZero[i])).Add(isZero[i])
			misfits[i], weights[i] = expr.Apply(expr.OpLog, ratio), free.Div(image[i].Mul(free).Add(isZero[i]))
		} else {
			weights[i] = free.Div(x[i].Abs().Add(residual[i].Abs()).Add(isZero[i]))
			misfits[i] = residual[i].Mul(weights[i])
		}
	}
	misfit := largest(misfits)

	// With this much damping a logarithmic step of a monotone, concave map is
	// at most longestStride, even where the map is linear and the matrix singular.
	diagonal, slopes := one.Add(misfit.Mul(number(1.0/longestStride))), model.Jacobian(e.image, x)
	if m == plain {
		slopes = model.Jacobian(e.residual, x)
	}
	slopes = slopes.Substitute(nudged)
	system := model.NewMatrix(n, n+1, func(i, j int) expr.Expr {
		if j == n {
			return misfits[i]
		}
		entry := times(times(slopes[i][j], x[j]), weights[i]).Neg()
		switch {
		case i != j:
			return entry
		case m == logarithmic:
			return entry.Add(diagonal)
		}
		return entry.Add(isZero[i]).Add(misfit.Mul(number(damping)).Add(number(nudge)).Mul(x[i].Mul(weights[i])))
	})

	return newKernel(e.inputs(), system, func(solution model.Matrix) []expr.Expr {
		steps := solution.Entries()
		next, sizes := make([]expr.Expr, n), make([]expr.Expr, n)
		for i, step := range steps {
			factor := one.Add(step)
			if m == logarithmic {
				factor = expr.Apply(expr.OpExp, greater(lesser(step, number(longestClimb)), number(-longestStride)))
			} else if s.unsigned(i) {
				factor = greater(factor.Abs(), number(leastFactor))
			}
			next[i] = x[i].Mul(factor)
			sizes[i] = next[i].Abs().Add(isZero[i])
		}
		least := sizes[0]
		for _, size := range sizes[1:] {
			least = lesser(least, size)
		}
		return append(next, largest(steps), misfit, least, largest(next))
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
	known, x, next, gauges := newColumns(len(params), width), newColumns(n, width), newColumns(n, width), newColumns(5, width)
	length, misfit, least, most, previous := gauges[0], gauges[1], gauges[2], gauges[3], gauges[4]
	in, out := slices.Concat(known, x), slices.Concat(next, gauges[:4])
	start, age := make([]int, width), make([]int, width)
	ends := make([][]float64, len(starts))

	rows, waiting := 0, 0
	load := func(row int) {
		t := starts[waiting]
		for i, column := range known {
			column[row] = params[i][t.lane]
		}
		for i, column := range x {
			column[row] = t.x[i]
		}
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
			switch {
			case length[row] < settled:
				ends[start[row]] = rowOf(x, row)
			case misfit[row] < noise && !(length[row] < progress*previous[row]):
				ends[start[row]] = rowOf(next, row)
			case !(extinct < most[row] && most[row] < escaped):
			case least[row] < vanished:
				ends[start[row]] = rowOf(x, row)
			case age[row] < steps:
				previous[row] = length[row]
				continue
			case misfit[row] < promising || length[row] < promising:
				ends[start[row]] = rowOf(next, row)
			}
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

func rowOf(columns [][]float64, row int) []float64 {
	values := make([]float64, len(columns))
	for i, column := range columns {
		values[i] = column[row]
	}
	return values
}

// evaluate runs a tape or kernel, whose inputs are the parameters and then a
// trial's values, and returns each trial's outputs.
func evaluate(run func(in, out [][]float64, n int), outputs int, params [][]float64, trials []trial) [][]float64 {
	if len(trials) == 0 {
		return nil
	}
	width := min(blockRows, len(trials))
	in, out := newColumns(len(params)+len(trials[0].x), width), newColumns(outputs, width)
	results := newColumns(len(trials), outputs)
	for first := 0; first < len(trials); first += width {
		block := trials[first:min(len(trials), first+width)]
		for row, t := range block {
			for i, column := range params {
				in[i][row] = column[t.lane]
			}
			for i, value := range t.x {
				in[len(params)+i][row] = value
			}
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
