package newton

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/eval/matrix"
)

// maxSeeds is the most roots of a lane that the search of a batch looks around.
const maxSeeds = 8

// search runs a plan in each of the lanes, and returns the roots that it
// finds, the origin included, lane by lane.
func (s *Solver) search(ctx context.Context, params [][]float64, lanes []int32, plan searchPlan, steps int) []root {
	seeds := matrix.Map(lanes, func(lane int32) trial { return trial{lane: lane} })
	ends := distinct(s.runGroups(ctx, params, seeds, plan.first, steps))
	seeds = seeds[:0]
	for _, t := range ends {
		crowded := len(seeds) >= maxSeeds && seeds[len(seeds)-maxSeeds].lane == t.lane
		if !crowded && !slices.ContainsFunc(t.x, func(x float64) bool { return x != 0 && math.Abs(x) < vanished }) {
			seeds = append(seeds, t)
		}
	}
	ends = append(ends, s.runGroups(ctx, params, seeds, plan.second, steps)...)
	origin := make([]float64, len(s.unknowns))
	for _, lane := range lanes {
		ends = append(ends, trial{lane, origin})
	}
	return s.assess(params, distinct(ends))
}

// runGroups runs the groups of starts from each seed, and returns the points that may be roots.
// A seed's values, if it has any, multiply the groups' starts.
func (s *Solver) runGroups(ctx context.Context, params [][]float64, seeds []trial, groups []startGroup, steps int) []trial {
	n := len(s.unknowns)
	var ends []trial
	for _, w := range groups {
		if n == 0 || len(w.starts) == 0 || len(seeds) == 0 || ctx.Err() != nil {
			continue
		}
		starts, memory := make([]trial, 0, len(seeds)*len(w.starts)), []float64(nil)
		for _, seed := range seeds {
			for _, x := range w.starts {
				if seed.x != nil {
					for i, factor := range x {
						memory = append(memory, factor*seed.x[i])
					}
					x = memory[len(memory)-n:]
				}
				starts = append(starts, trial{seed.lane, x})
			}
		}
		for range w.laps {
			for k, x := range evaluate(s.follow().Batch, n, params, starts) {
				starts[k].x = x
			}
		}
		ends = append(ends, s.iterate(w.method, params, starts, steps)...)
	}
	return ends
}

// distinct sorts the trials by lane, and drops those that repeat an earlier
// one, which spares them the cost of being assessed.
func distinct(trials []trial) []trial {
	slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(a.lane, b.lane) })
	kept, first := trials[:0], 0
	for _, t := range trials {
		if len(kept) > 0 && kept[len(kept)-1].lane != t.lane {
			first = len(kept)
		}
		repeats := func(old trial) bool {
			return slices.EqualFunc(old.x, t.x, func(a, b float64) bool { return math.Abs(a-b) <= settled*math.Abs(a) })
		}
		if !slices.ContainsFunc(kept[first:], repeats) {
			kept = append(kept, t)
		}
	}
	return kept
}
