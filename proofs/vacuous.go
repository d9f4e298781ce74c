package proofs

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover"
)

// reportVacuous names a least set of assumptions that clash under the first
// choice, and the point that comes nearest to meeting them.
func (s *study) reportVacuous(ctx context.Context, r *Result) {
	t, w := s.trials[0], newWorker(ctx)
	clash := slices.Clone(t.stated.Assumptions)
	for i := len(clash) - 1; i >= 0; i-- {
		rest := slices.Delete(slices.Clone(clash), i, i+1)
		if t.variant(rest, nil).survey(w, 0, unitSize).Admitted == 0 {
			clash = rest
		}
	}
	r.Verdict, r.Margin, r.At = Vacuous, math.NaN(), nil
	var texts, sets []string
	for _, a := range clash {
		texts = append(texts, a.Text)
	}
	for _, set := range t.stated.Sets() {
		sets = append(sets, set.Text)
	}
	assumed, members := strings.Join(slices.Compact(texts), " together with "), strings.Join(sets, " or of ")
	var met bool
	if len(clash) > 0 {
		var nearest *lead
		if nearest, met = t.variant(nil, clash).nearestMiss(w); nearest != nil {
			r.Margin, r.At = min(-nearest.Margin, 0), t.point(t.program().Space.Exact(nearest.X))
		}
	}
	const unproved = "; that there is none is not proved"
	switch r.ProvedEmpty = s.provedEmpty(ctx); {
	case r.ProvedEmpty && len(clash) == 0:
		r.Reason = "it is proved that there is no member of " + members + " at any point"
	case r.ProvedEmpty:
		r.Reason = "it is proved that no point meets the assumptions; none was found even for " + assumed
		if len(s.instances) == 1 && prover.Empty(ctx, t.variant(clash, nil).stated) {
			r.Reason = "it is proved that no point meets " + assumed
		}
	case len(clash) == 0:
		r.Reason = "no member of " + members + " was found at any point" + unproved
	case met && t.hasNoVolume(w):
		r.Reason = "only a set of no volume meets " + assumed + "; if that is meant, state it with set"
	case met && len(sets) > 0:
		r.Reason = "no member of " + members + " was found where " + strings.Join(texts, " and ") + unproved
	default:
		r.Reason = "no point was found that meets " + assumed + unproved
	}
}

// provedEmpty reports whether the prover shows, under every choice, that nothing meets the assumptions.
func (s *study) provedEmpty(ctx context.Context) bool {
	for _, in := range s.instances {
		if !prover.Empty(ctx, in) {
			return false
		}
	}
	return true
}

// nearestMiss returns the point at which the trial's shows come nearest to
// holding, with the shortfall as its margin, and whether they hold there.
func (t *trial) nearestMiss(w *worker) (nearest *lead, met bool) {
	p, n := t.program(), unitSize
	if len(p.Space.Axes) == 0 {
		n = 1
	}
	var exact *lead
	looks := t.effort().confirmations
	score := func(points [][]float64, n int) []float64 {
		j := w.Judge(p, points, n)
		for lane, status := range j.Status {
			if status == claim.Recheck && exact == nil && looks > 0 {
				if looks--; t.checker().Quick(w.ctx, p.Space.Exact(tape.Row(nil, points, lane))).Status == claim.Holds {
					status = claim.Holds
				}
			}
			if status == claim.Holds && exact == nil {
				exact = &lead{X: tape.Row(nil, points, lane)}
			}
			if j.Margin[lane] = -j.Margin[lane]; status != claim.Fails {
				j.Margin[lane] = math.NaN()
			}
		}
		return j.Margin
	}
	points := t.draw(w, 0, n)
	var walkers []lead
	for lane, shortfall := range score(points, n) {
		walkers = keep(walkers, lead{X: tape.Row(nil, points, lane), Margin: shortfall})
	}
	if exact != nil {
		return exact, true
	}
	if len(walkers) == 0 {
		return nil, false
	}
	r := t.stream.Fork(searchStream)
	descend(p.Space, &r, walkers, t.effort(), score)
	best := slices.MinFunc(walkers, byMargin)
	return &best, false
}
