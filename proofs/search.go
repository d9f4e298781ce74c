package proofs

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/sample"
)

// A walker's step, along an axis's chart, stays between these. One that has
// shrunk to nothing starts long again, to leave its local minimum.
const (
	longestStep  = 4.0
	shortestStep = 1e-15
)

// unclearLooks is how many points that floats cannot settle get a closer look at
// each stage of a search. It is few, as such points gather at open ends.
const unclearLooks = 3

// A scorer returns the margins of n points, with NaN for one that is out of bounds, or nil to end a descent.
type scorer func(points [][]float64, n int) []float64

// descend lowers each walker's margin by an evolution strategy: it tries some
// random steps, takes the best, and adapts its step to what worked. It needs
// no smoothness, and treats assumptions as walls.
func descend(space *sample.Space, r *sample.Stream, walkers []lead, e effort, score scorer) {
	n := len(walkers) * e.candidates
	if n == 0 || len(space.Axes) == 0 {
		return
	}
	points, tried := space.Columns(n), make([]float64, n)
	steps := slices.Repeat([]float64{1}, len(walkers))
	for range e.rounds {
		for lane := range n {
			k := lane / e.candidates
			tried[lane] = min(longestStep, steps[k]*sample.Decades(r.Between(-1.2, 0.6)))
			chosen, together := r.Below(len(points)), [...]float64{0, 0.5, 1}[r.Below(3)]
			for i, x := range walkers[k].X {
				if points[i][lane] = x; i == chosen || r.Chance(together) {
					points[i][lane] = space.Nudge(i, x, tried[lane], r)
				}
			}
		}
		scores := score(points, n)
		if scores == nil {
			return
		}
		for k := range walkers {
			if steps[k] /= 5; steps[k] < shortestStep {
				steps[k] = longestStep
			}
			for lane := k * e.candidates; lane < (k+1)*e.candidates; lane++ {
				if scores[lane] < walkers[k].Margin {
					walkers[k].X, walkers[k].Margin = tape.Row(nil, points, lane), scores[lane]
					steps[k] = 1.5 * tried[lane]
				}
			}
		}
	}
}

// search descends from the least margins, and adds what it finds to the tally.
func (s *study) search(ctx context.Context, sum *tally) {
	var starts []lead
	for rank := range keptLeads {
		for _, leads := range [][]lead{sum.Inner, sum.Outer} {
			if rank < len(leads) {
				starts = append(starts, leads[rank])
			}
		}
	}
	if len(starts) == 0 {
		return
	}
	starts = starts[:min(len(starts), s.trials[starts[0].Instance].effort().walkers)]
	w := newWorker(ctx)
	for _, t := range s.trials {
		walkers := slices.DeleteFunc(slices.Clone(starts), func(l lead) bool { return l.Instance != t.index })
		if len(walkers) > 0 && len(t.sampled.Variables) > 0 && sum.Witness == nil {
			(&localSearch{worker: w, trial: t, sum: sum}).run(walkers)
		}
	}
}

// A localSearch is the local search of one trial.
type localSearch struct {
	*worker
	trial *trial
	sum   *tally
	// looks holds the closer looks that are left for points that seem to fail, and
	// for those that floats cannot settle.
	looks [claim.Fails + 1]int
}

func (h *localSearch) run(walkers []lead) {
	r, space := h.trial.stream.Fork(searchStream), h.trial.program().Space
	h.looks[claim.Fails], h.looks[claim.Recheck] = h.trial.effort().confirmations, unclearLooks
	descend(space, &r, walkers, h.trial.effort(), h.score)
	// A margin that touches zero tends to do so at round numbers, which no descent hits exactly.
	for _, walker := range walkers {
		h.sum.Outer = keep(h.sum.Outer, walker)
		points := space.Columns(sample.MaxDigits)
		for lane := range sample.MaxDigits {
			for i, x := range walker.X {
				points[i][lane] = space.Axes[i].Snap(x, lane+1)
			}
		}
		h.looks[claim.Fails], h.looks[claim.Recheck] = unclearLooks, unclearLooks
		h.score(points, sample.MaxDigits)
	}
}

// score returns the margins of the points that hold. It ends the search at a confirmed failure.
func (h *localSearch) score(points [][]float64, n int) []float64 {
	if h.sum.Witness != nil || h.ctx.Err() != nil {
		return nil
	}
	p := h.trial.program()
	j := h.Judge(p, points, n)
	for lane, status := range j.Status {
		if status == claim.Holds {
			j.Margin[lane] = max(j.Margin[lane], 0)
			continue
		}
		if j.Margin[lane] = math.NaN(); h.looks[status] == 0 {
			continue
		}
		h.looks[status]--
		at := &lead{Instance: h.trial.index, X: tape.Row(nil, points, lane)}
		switch h.trial.checker().Quick(h.ctx, p.Space.Exact(at.X)).Status {
		case claim.Fails:
			h.sum.Witness = at
			return nil
		case claim.Undefined:
			if h.sum.Undefined == nil {
				h.sum.Undefined = at
			}
		}
	}
	return j.Margin
}
