package newton

import (
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// A shortcut solves equations that have at most one solution, from a single start. It does without
// pivoting, faces and tests between steps: a lane that it fails on goes to the
// full search.
type shortcut struct {
	steps [len(shortcutMethods)]func() *tape.Loop
	// acceptance gives the points, their errors, and a value that is positive
	// if they are the solution.
	acceptance *tape.Tape
	// noSolution gives a value that is positive if there is no solution.
	noSolution func() *tape.Tape
}

// shortcutMethods holds the methods to try in turn, each with its start and its steps
// between tests. From above, the plain method falls straight to the solution
// of a map that saturates. The guided one is for those that overcompensate.
var shortcutMethods = [...]struct {
	method method
	start  float64
	runs   []int
}{
	{plain, 1e12, []int{6, 2, 8, 16, 20}},
	{guided, 1, []int{10, 10, 20}},
}

// subcritical is the factor by which the origin's Jacobian could grow and stay
// stable, in a lane that is said to have no solution. It is well above rounding.
const subcritical = 1 + 1e-12

// newShortcut returns nil unless the equations seem to have at most one solution.
func (s *Solver) newShortcut() *shortcut {
	if !s.seemsUnique() {
		return nil
	}
	c := &shortcut{acceptance: s.newAcceptance(), noSolution: sync.OnceValue(s.newNoSolutionTest)}
	for m, choice := range shortcutMethods {
		c.steps[m] = sync.OnceValue(func() *tape.Loop {
			return tape.CompileLoop(s.params, s.unknowns, [][]expr.Expr{s.bareStep(choice.method)})
		})
	}
	return c
}

func (s *Solver) bareStep(m method) []expr.Expr {
	n := len(s.unknowns)
	next := make([]expr.Expr, n)
	if m != plain {
		system, _ := s.linearize(m, slices.Repeat([]expr.Expr{zero}, n), nil)
		for i, step := range backSubstitute(triangulate(system, eliminate)) {
			next[i] = s.advance(m, i, step[0])
		}
		return next
	}
	slopes := model.Jacobian(s.residual, s.unknowns)
	for i := range slopes {
		slopes[i] = append(slopes[i], s.residual[i])
	}
	for i, step := range backSubstitute(triangulate(slopes, eliminate)) {
		x := s.unknowns[i]
		next[i] = greater(x.Sub(step[0]).Abs(), x.Mul(number(leastFactor)))
	}
	return next
}

func (s *Solver) newAcceptance() *tape.Tape {
	n := len(s.unknowns)
	rounding := tape.ErrorBound(nil, s.residual...)
	system, identity := model.Jacobian(s.residual, s.unknowns), model.Identity(n)
	for i := range system {
		system[i] = append(system[i], identity[i]...)
	}
	errs, margins := make([]expr.Expr, n), []expr.Expr{s.ordinary()}
	for i, row := range backSubstitute(triangulate(system, eliminate)) {
		errs[i] = zero
		for j, entry := range row {
			errs[i] = errs[i].Add(times(entry.Abs(), s.residual[j].Abs().Add(rounding[j])))
		}
		x := s.unknowns[i]
		margins = append(margins, number(slack).Mul(rounding[i]).Sub(s.residual[i].Abs()),
			x.Mul(number(multipleRootWidth)).Sub(errs[i]), x.Sub(number(vanished)))
	}
	return tape.Compile(s.inputs(), slices.Concat(s.points, s.pointErrors(errs), []expr.Expr{least(margins)}))
}

// newNoSolutionTest tests that the Jacobian J at the origin is stable, which it is if
// (I − J)v = 1 has a positive solution. Such a map lies below J, so that every
// orbit then dies out.
func (s *Solver) newNoSolutionTest() *tape.Tape {
	n, origin, beside := len(s.unknowns), map[expr.Expr]expr.Expr{}, map[expr.Expr]expr.Expr{}
	for _, x := range s.unknowns {
		origin[x], beside[x] = zero, number(nudge)
	}
	slopes := model.Jacobian(s.image, s.unknowns).Substitute(beside)
	grown := matrix.MapRows(slopes, func(slope expr.Expr) expr.Expr { return times(slope, number(subcritical)) })
	system := model.Identity(n).Sub(grown)
	for i := range system {
		system[i] = append(system[i], one)
	}
	margins := append(backSubstitute(triangulate(system, eliminate)).Entries(), s.ordinary())
	if !vanishes(largest(expr.Substitute(origin, s.image...))) {
		margins = []expr.Expr{zero}
	}
	return tape.Compile(s.params, []expr.Expr{least(margins)})
}

// What has become of a lane.
type fate uint8

const (
	open fate = iota
	solved
	unsolvable
)

// scratch is the shortcut's memory.
type scratch struct {
	// answers holds the points and then the errors of the solved lanes.
	answers [][]float64
	fates   []fate
	// The lanes that are still open have a row in each of these.
	lanes       []int32
	in, outputs [][]float64
}

// tryShortcut tries the shortcut in n lanes. It leaves the open ones in w.lanes.
func (s *Solver) tryShortcut(c *shortcut, params [][]float64, n int, w *scratch) {
	size := 2 * len(s.points)
	w.answers, w.outputs = resize(w.answers, size+1, n), resize(w.outputs, size+1, n)
	w.in = resize(w.in, len(params)+len(s.unknowns), n)
	known, x := w.in[:len(params)], w.in[len(params):]
	for i, column := range params {
		copy(known[i], column[:n])
	}
	for m, choice := range shortcutMethods {
		for _, column := range x {
			for row := range w.lanes {
				column[row] = choice.start
			}
		}
		for run, steps := range choice.runs {
			rows := len(w.lanes)
			if rows == 0 {
				return
			}
			c.steps[m]().Run(known, x, rows, steps)
			// Until a lane leaves, rows are lanes and nothing need be copied.
			out := w.answers
			if rows < n {
				out = w.outputs
			}
			c.acceptance.Batch(w.in, out, rows)
			for row, lane := range w.lanes {
				if rows < n && out[size][row] > 0 {
					for k, column := range out {
						w.answers[k][lane] = column[row]
					}
				}
			}
			w.settle(out[size], solved)
			if m == 0 && run == 0 && len(w.lanes) > 0 {
				c.noSolution().Batch(known, w.outputs[:1], len(w.lanes))
				w.settle(w.outputs[0], unsolvable)
			}
		}
	}
}

// settle gives their fate to the open lanes whose margin is positive.
func (w *scratch) settle(margin []float64, f fate) {
	kept := 0
	for row, lane := range w.lanes {
		if margin[row] > 0 {
			w.fates[lane] = f
			continue
		}
		for _, column := range w.in {
			column[kept] = column[row]
		}
		w.lanes[kept] = lane
		kept++
	}
	w.lanes = w.lanes[:kept]
}

// resize returns columns of the given shape, in the old ones' memory if it fits.
func resize(columns [][]float64, count, rows int) [][]float64 {
	columns = slices.Grow(columns[:0], count)[:count]
	for k, column := range columns {
		columns[k] = slices.Grow(column[:0], rows)[:rows]
	}
	return columns
}
