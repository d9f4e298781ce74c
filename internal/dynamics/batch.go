package dynamics

import "context"

// Found holds the solutions of a batch. It can be reused, but not shared.
type Found struct {
	// Lane has one row for each solution, in order of lane.
	Lane []int32
	// Points and Errors have the column t*Dim+state, with one entry for each
	// row: the value, and an estimate of its absolute error, which is 0 for a
	// zero that the form of the equations makes exact.
	Points, Errors [][]float64
	// Doubt has one entry for each lane: "", or why its list cannot be relied on.
	Doubt []string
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
	found.reset(s.period*s.dim, n)
	lanes := make([]int32, n)
	for i := range lanes {
		lanes[i] = int32(i)
	}
	for i, t := range s.tallies(params, lanes) {
		found.Doubt[i] = t.doubt
		for _, c := range t.cycles {
			found.Lane = append(found.Lane, int32(i))
			for k := range found.Points {
				found.Points[k], found.Errors[k] = append(found.Points[k], c.x[k]), append(found.Errors[k], c.err[k])
			}
		}
	}
}

// tallies runs the routine search in the given lanes, which are in order.
func (s *Solver) tallies(params [][]float64, lanes []int32) []tally {
	starts := 1
	for _, w := range s.routine() {
		starts += len(w.starts)
	}
	tallies, group := make([]tally, len(lanes)), max(1, groupStarts/starts)
	for first := 0; first < len(lanes); first += group {
		roots := s.search(context.Background(), params, lanes[first:min(len(lanes), first+group)], s.routine(), routineSteps)
		i := first
		for k, c := range s.expand(params, roots) {
			for lanes[i] != roots[k].lane {
				i++
			}
			s.add(&tallies[i], c)
		}
	}
	for i := range tallies {
		tallies[i].close()
	}
	return tallies
}

func (f *Found) reset(columns, n int) {
	empty := func(old [][]float64) [][]float64 {
		old = append(old[:cap(old)], make([][]float64, max(0, columns-cap(old)))...)[:columns]
		for k := range old {
			old[k] = old[k][:0]
		}
		return old
	}
	f.Lane, f.Points, f.Errors = f.Lane[:0], empty(f.Points), empty(f.Errors)
	f.Doubt = append(f.Doubt[:0], make([]string, n)...)
}
