package proofs

import (
	"math"

	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/refute/floatcheck"
	"github.com/verdict/verdict/internal/refute/sample"
)

const (
	// wantedAnchors is how many points that meet the assumptions the random walks start from.
	wantedAnchors = 32
	// anchorUnits is how many units are drawn for them before a search takes over.
	anchorUnits = 4
	// spreadSteps is the walk that separates the anchors of a region that is hard to hit.
	spreadSteps = 200
	// anchorChecks bounds the careful looks at points that pass a sampled assumption.
	anchorChecks = 24
)

// hasNoVolume reports whether no point was found that meets the cheap assumptions with
// room around it. It uses the worker's columns.
func (t *trial) hasNoVolume(w *worker) bool {
	if len(t.program().Filters) == 0 {
		return false
	}
	t.anchoring.Do(func() { t.anchors = t.findAnchors(w) })
	return len(t.anchors) == 0
}

// An anchorSearch collects points that meet the assumptions.
type anchorSearch struct {
	*worker
	trial  *trial
	found  [][]float64
	checks int
}

func (t *trial) findAnchors(w *worker) [][]float64 {
	a, c, space := &anchorSearch{worker: w, trial: t}, t.movingPoints(w), t.program().Space
	r := t.stream.Fork(anchorStream)
	var nearest []lead
	for unit := 0; unit < anchorUnits && len(a.found) < wantedAnchors; unit++ {
		for lane := range unitSize {
			space.Draw([...]sample.Kind{sample.Interior, sample.Approach}[unit/2%2], &r, c.points, lane)
		}
		for lane, score := range a.score(c.points, unitSize) {
			if improves(nearest, score) {
				nearest = keep(nearest, lead{X: tape.Row(nil, c.points, lane), Margin: score})
			}
		}
	}
	if len(a.found) == 0 {
		descend(space, &r, nearest, efforts[t.program().FilterCost], func(points [][]float64, n int) []float64 {
			if scores := a.score(points, n); len(a.found) == 0 && w.ctx.Err() == nil {
				return scores
			}
			return nil
		})
	}
	if len(a.found) == 0 || len(a.found) >= wantedAnchors {
		return a.found
	}
	for lane := range wantedAnchors {
		w.streams[lane] = r.Fork(uint64(lane))
		tape.SetRow(c.points, lane, a.found[lane%len(a.found)])
	}
	c.walk(tape.Indices[int](wantedAnchors), spreadSteps)
	spread := make([][]float64, wantedAnchors)
	for lane := range spread {
		spread[lane] = tape.Row(nil, c.points, lane)
	}
	return spread
}

// score returns how far each point is from meeting the assumptions, and keeps those that do.
func (a *anchorSearch) score(points [][]float64, n int) []float64 {
	o := a.Admit(a.trial.program(), points, n)
	for lane, truth := range o.Truth {
		if truth == model.True && len(a.found) < wantedAnchors {
			if x := tape.Row(nil, points, lane); a.hasInterior(x) {
				a.found = append(a.found, x)
			}
		}
		if o.Margin[lane] = -o.Margin[lane]; math.IsInf(o.Margin[lane], 0) {
			o.Margin[lane] = math.NaN()
		}
	}
	return o.Margin
}

// hasInterior reports whether a point that floats admit has admissible points all
// around it. It does if no coordinate is an integer, since floats then allow for
// an error in each. A sampled forall needs a careful look too, once.
func (a *anchorSearch) hasInterior(x []float64) bool {
	p := a.trial.program()
	for i, axis := range p.Space.Axes {
		if x[i] == float64(int32(x[i])) && axis.Lo < axis.Hi {
			return false
		}
	}
	if p.FilterCost == floatcheck.Algebra || len(a.found) > 0 {
		return true
	}
	a.checks++
	return a.checks <= anchorChecks && a.trial.checker().Admits(a.ctx, p.Space.Exact(x))
}
