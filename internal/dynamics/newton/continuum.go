package newton

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

const (
	// continuumCount is the number of distinct degenerate roots that suggest a continuum.
	continuumCount = 6
	// witnesses is how many of them are refined to find out.
	witnesses = 16
	// refinements is the number of steps, each of which gains at least the
	// digits between rounding and nullity.
	refinements = 5
	// nullity is the relative singular value below which a direction is free.
	nullity = 1e-10
	// rootResidual is a relative residual that only a true root reaches.
	rootResidual = 1e-40
)

// continuum returns some of the degenerate roots, of moderate size, if they are
// true ones, and otherwise nil. Rounding makes false ones wherever the map is
// very nearly the identity: about a multiple root, or far out along an
// asymptote. The least are the easiest to expose.
func (s *Solver) continuum(params []float64, cycles []cycle) []cycle {
	_, nudged := s.nudged()
	residual := tape.Compile(s.inputs(), s.residual)
	slopes := tape.Compile(s.inputs(), model.Jacobian(s.residual, s.unknowns).Substitute(nudged).Entries())
	tried := min(len(cycles), witnesses)
	// truest tries the first few by rank, each a stride after the last.
	truest := func(stride int, rank func(cycle) float64) []cycle {
		sorted := slices.Clone(cycles)
		slices.SortStableFunc(sorted, func(c, d cycle) int { return cmp.Compare(rank(c), rank(d)) })
		for k := range tried {
			sorted[k] = sorted[k*stride]
		}
		return slices.DeleteFunc(sorted[:tried], func(c cycle) bool {
			in := slices.Clone(params)
			for _, slot := range s.slot {
				in = append(in, c.x[slot])
			}
			return !refines(residual, slopes, in, len(s.unknowns))
		})
	}
	least := truest(1, cycle.size)
	// Refinement is slow where two branches of a continuum cross.
	if len(least) < tried-tried/4 {
		return nil
	}
	extremity := func(c cycle) float64 { return c.size() + 1/c.size() }
	if moderate := truest(max(1, len(cycles)/(2*tried)), extremity); len(moderate) > 0 {
		return moderate
	}
	return least
}

// refines reports whether least-squares steps in high precision take the last
// n of the inputs to a root. They leave zeros, and the free directions, alone.
func refines(residual, slopes *tape.Tape, in []float64, n int) bool {
	x, entries := in[len(in)-n:], make([]float64, n*n)
	slopes.Float(in, entries)
	scale := func(i int) float64 { return cmp.Or(math.Abs(x[i]), 1) }
	for k := range entries {
		entries[k] *= x[k%n] / scale(k/n)
	}
	var svd mat.SVD
	rank := 0
	if floatmath.Finite(entries...) && svd.Factorize(mat.NewDense(n, n, entries), mat.SVDThin) {
		for _, value := range svd.Values(nil) {
			if value > nullity {
				rank++
			}
		}
	}

	point := matrix.Map(in, func(x float64) exact.Number { return exact.Around(x, 0) })
	out := make([]exact.Number, n)
	for step := 0; ; step++ {
		tape.Eval(residual, point, out)
		misfits := make([]float64, n)
		for i, r := range out {
			misfits[i] = r.Float() / scale(i)
		}
		worst := floatmath.MaxAbs(misfits)
		if !(worst > rootResidual) || rank == 0 || step == refinements {
			return worst <= rootResidual
		}
		var move mat.VecDense
		svd.SolveVecTo(&move, mat.NewVecDense(n, misfits), rank)
		for i := range n {
			p := &point[len(in)-n+i]
			*p = p.Sub(exact.Around(move.AtVec(i)*x[i], 0))
		}
	}
}
