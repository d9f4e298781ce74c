package newton

import (
	"context"
	"slices"

	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
)

// Found holds the solutions of a batch. It can be reused, but not shared.
type Found struct {
	// Wide, which the caller sets, asks for a search from several times as many starts.
	Wide bool

	// Lane has one row for each solution, in order of lane.
	Lane []int32
	// Points and Errors have the column t*Dim+state, with one entry for each
	// row: the value, and an estimate of its absolute error, which is 0 for a
	// zero that the form of the equations makes exact.
	Points, Errors [][]float64
	// Doubt has one entry for each lane: "", or why its list cannot be relied on.
	Doubt []string

	scratch scratch
}

const (
	// routineSteps lets an iteration halve its way down to a root that is 1e-12
	// of the model's scale, as it must just above R0 = 1.
	routineSteps = 60
	// groupStarts is about the number of starts whose results are held at once.
	groupStarts = 4096
)

// Batch finds the solutions in n lanes, given one column for each parameter.
// A lane's result depends on that lane alone.
func (s *Solver) Batch(params [][]float64, n int, found *Found) {
	w, size := &found.scratch, s.period*s.dim
	found.Doubt, w.fates = slices.Grow(found.Doubt[:0], n)[:n], slices.Grow(w.fates[:0], n)[:n]
	clear(found.Doubt)
	clear(w.fates)
	w.lanes = slices.Grow(w.lanes[:0], n)[:n]
	for lane := range w.lanes {
		w.lanes[lane] = int32(lane)
	}
	if c := s.shortcut(); c != nil && s.where == nil {
		s.tryShortcut(c, params, n, w)
	}
	plan := s.searchPlan
	if found.Wide {
		plan = s.widePlan
	}
	tallies := s.tallies(params, w.lanes, plan)

	found.Lane, found.Points, found.Errors = found.Lane[:0], resize(found.Points, size, 0), resize(found.Errors, size, 0)
	for lane := 0; lane < n; lane++ {
		switch {
		case w.fates[lane] == open:
			found.enter(lane, &tallies[0])
			tallies = tallies[1:]
		case w.fates[lane] == solved && s.span > 1:
			// It may have a shorter period, or zeros that the filter rules out.
			var t solutionList
			answer := tape.Row(nil, w.answers, lane)
			s.add(&t, cycle{x: answer[:size], err: answer[size : 2*size]})
			found.enter(lane, &t)
		case w.fates[lane] == solved:
			first := lane
			for found.Lane = append(found.Lane, int32(lane)); lane+1 < n && w.fates[lane+1] == solved; lane++ {
				found.Lane = append(found.Lane, int32(lane+1))
			}
			for k := range size {
				found.Points[k] = append(found.Points[k], w.answers[k][first:lane+1]...)
				found.Errors[k] = append(found.Errors[k], w.answers[size+k][first:lane+1]...)
			}
		}
	}
}

// Solution returns one row, of a system with dim states.
func (f *Found) Solution(row, dim int) Solution {
	return Solution{matrix.Rows(tape.Row(nil, f.Points, row), dim), matrix.Rows(tape.Row(nil, f.Errors, row), dim)}
}

func (f *Found) enter(lane int, t *solutionList) {
	f.Doubt[lane] = t.doubt
	for _, c := range t.cycles {
		f.Lane = append(f.Lane, int32(lane))
		for k := range f.Points {
			f.Points[k], f.Errors[k] = append(f.Points[k], c.x[k]), append(f.Errors[k], c.err[k])
		}
	}
}

// tallies runs the full search in the given lanes, which are in order.
func (s *Solver) tallies(params [][]float64, lanes []int32, plan func() searchPlan) []solutionList {
	if len(lanes) == 0 {
		return nil
	}
	starts := 1
	for _, w := range plan().first {
		starts += len(w.starts)
	}
	tallies, group := make([]solutionList, len(lanes)), max(1, groupStarts/starts)
	for first := 0; first < len(lanes); first += group {
		roots := s.search(context.Background(), params, lanes[first:min(len(lanes), first+group)], plan(), routineSteps)
		i := first
		for k, c := range s.expand(params, roots) {
			for lanes[i] != roots[k].lane {
				i++
			}
			if s.where == nil || s.where(&c, params, lanes[i]) {
				s.add(&tallies[i], c)
			}
		}
	}
	for i := range tallies {
		tallies[i].sort()
	}
	return tallies
}
