package bifurcation

import (
	"cmp"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/dynamics/newton"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// seeds returns every solution at some values of the parameter, the shortest first.
func (s *sweep) seeds(count int) []branchStart {
	var seeds []branchStart
	params := slices.Clone(s.Params)
	for _, period := range s.periods() {
		stride := 1
		if multiple := period / s.System.Period(); multiple > longestSought {
			s.Notes.add("Cycles above period %d are found only where they are born at a flip.",
				longestSought*s.System.Period())
			break
		} else if multiple > longestSought/2 {
			stride = (count - 1) / 3
		}
		solver, futile := newton.NewSolver(s.System, period, model.All), 0
		for k := 0; k < count && futile < 2 && s.ctx.Err() == nil; k += stride {
			params[s.vary.Param] = s.vary.slice(k, count)
			result := solver.All(s.ctx, params)
			solutions := result.Solutions
			if result.Doubt != "" && len(solutions) > mostDoubtful {
				s.Notes.add("There are too many solutions of period %d to follow. "+
					"Only the smallest are shown; a state line can narrow the search.", period)
				slices.SortStableFunc(solutions, func(a, b newton.Solution) int {
					return cmp.Compare(length(a.Points[0]), length(b.Points[0]))
				})
				solutions, futile = solutions[:mostDoubtful], futile+1
			} else if result.Continuum {
				s.Notes.add("Solutions of period %d that are not isolated are left out. "+
					"If the model conserves a total, use it to remove a state.", period)
			}
			if result.Continuum && len(solutions) == 0 {
				futile++
			}
			for _, solution := range solutions {
				u := append(slices.Clone(solution.Points[0]), params[s.vary.Param])
				seeds = append(seeds, branchStart{u: u, span: s.System.Span(period)})
			}
		}
	}
	return seeds
}

// measure sets each state's usual size to the least that it has on a solution,
// within reason, so that steps resolve the smallest branch.
func (s *sweep) measure(seeds []branchStart) {
	const widestRatio = 1e6
	least, most := slices.Repeat([]float64{math.Inf(1)}, s.dim), make([]float64, s.dim)
	for _, seed := range seeds {
		path := s.path(seed.u, seed.span)
		for i := range s.dim {
			size := floatmath.MaxAbs(tape.Row(nil, path, i))
			if most[i] = max(most[i], size); size > 0 {
				least[i] = min(least[i], size)
			}
		}
	}
	for i := range s.usual {
		// On the whole line a state that is tiny may be 0 but for rounding.
		if rounding := s.lo[i] < 0 && most[i] < converged*slices.Max(most); most[i] > 0 && !rounding {
			s.usual[i] = max(least[i], most[i]/widestRatio)
		} else if slices.Max(most) > 0 {
			s.usual[i] = slices.Max(most)
		}
	}
}

// attractors returns the cycles that the orbit from a start reaches, at many more
// values than are solved at. They show stable windows that lie between those.
func (s *sweep) attractors() []branchStart {
	var orbits []*trackedOrbit
	for _, value := range s.vary.Centres(seedOrbits) {
		orbits = append(orbits, &trackedOrbit{u: append(slices.Clone(s.Start), value)})
	}
	newTracker(*s.family).settle(s.ctx, orbits)
	var seeds []branchStart
	for _, o := range orbits {
		if cycle := o.found.cycle; cycle != nil && s.System.Span(len(cycle)) <= s.Period {
			seeds = append(seeds, branchStart{u: s.withState(cycle[0], o.u), span: s.System.Span(len(cycle))})
		}
	}
	return seeds
}
