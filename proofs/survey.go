package proofs

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/exactcheck"
	"github.com/verdict/verdict/internal/refute/sample"
)

const (
	unrechecked = "floats could not settle it, and the budget for exact arithmetic ran out"
	unconfirmed = "it seemed to fail in floats, but no such failure was confirmed"
)

// mostUnsettledInARow is the run of unsettled samples after which a unit tries no more exact arithmetic.
const mostUnsettledInARow = 64

// samplesOf returns the number of samples that go to trial k.
func (s *study) samplesOf(k int) int {
	// Multiples of a large prime spread the trials of a brief survey over all the choices.
	const prime = 100_003
	trials, place := len(s.trials), k
	total := defaultSamples / max(1, s.trials[0].program().InnerWork/(4*heavyWork))
	if s.brief {
		trials, place, total = min(trials, briefTrials), k*prime%trials, total/briefPart
	} else {
		total = cmp.Or(s.Samples, max(total, leastPerChoice*trials))
	}
	switch {
	case place >= trials:
		return 0
	case len(s.trials[k].sampled.Variables) == 0:
		return 1
	}
	return max(1, (total-place+trials-1)/trials)
}

// units returns the number of units. Unit u is block u/K of trial u mod K, and may be empty.
func (s *study) units() int {
	most := 0
	for k := range s.trials {
		most = max(most, s.samplesOf(k))
	}
	return (most + unitSize - 1) / unitSize * len(s.trials)
}

func (s *study) unit(u int) (t *trial, first, n int) {
	k := u % len(s.trials)
	first = u / len(s.trials) * unitSize
	return s.trials[k], first, min(unitSize, s.samplesOf(k)-first)
}

// survey samples part i of n of the units.
func (s *study) survey(ctx context.Context, i, n int) tally {
	var sum tally
	from, to := portion(s.units(), i, n)
	fold(ctx, s.Options, from, to, func(w *worker, u int) tally {
		t, first, n := s.unit(u)
		return t.survey(w, first, n)
	}, sum.add)
	return sum
}

// A batch is a unit of samples on its way to a tally.
type batch struct {
	tally
	trial  *trial
	ctx    context.Context
	points [][]float64
	first  int
	// hasNoVolume says that the assumptions leave no volume. Nothing is then counted,
	// and only a certified failure matters.
	hasNoVolume bool
}

// survey draws and settles samples first … first + n − 1.
func (t *trial) survey(w *worker, first, n int) tally {
	if n <= 0 {
		return tally{}
	}
	p := t.program()
	b := &batch{trial: t, ctx: w.ctx, first: first}
	if len(p.Space.Axes) == 0 {
		b.settle(0, t.checker().Careful(w.ctx, nil))
		return b.tally
	}
	b.hasNoVolume, b.points = t.hasNoVolume(w), t.draw(w, first, n)
	j := w.Judge(p, b.points, n)
	w.Reconsider(p, b.points, &j)
	var suspects, unclear []int
	// Some failures are too fine for floats, so one sample that they pass is evaluated exactly too.
	spotCheck := p.HasBlindSpot()
	for lane, status := range j.Status {
		switch {
		case status == claim.Fails:
			suspects = append(suspects, lane)
		case status == claim.Recheck, status == claim.Holds && spotCheck:
			unclear, spotCheck = append(unclear, lane), spotCheck && status != claim.Holds
		case status == claim.Holds:
			b.holds(lane, j.Margin[lane])
		case status == claim.Unsettled:
			if b.open(lane, j.Why(lane)); p.LacksSolution(j.Why(lane)) {
				b.keepOpen(lane)
			}
		}
	}
	b.confirmFailures(suspects, j.Margin)
	b.recheck(unclear, j.Status)
	return b.tally
}

// confirmFailures looks closely at the lanes that seem to fail, until one is confirmed.
func (b *batch) confirmFailures(lanes []int, margins []float64) {
	space, budget := b.trial.program().Space, b.trial.effort().confirmations
	// If the first units have confirmed nothing, the rest would mostly repeat their efforts.
	if b.first >= 2*unitSize {
		budget = max(1, budget/4)
	}
	var seen [][]float64
	for _, lane := range b.bestSuspectsFirst(lanes, margins) {
		x := tape.Row(nil, b.points, lane)
		switch {
		case b.Witness != nil:
			b.admit(b.interior(lane))
		// A failure with no margin is only a faint suspicion, and there may be many alike.
		case len(seen) >= budget, margins[lane] == 0 && len(seen) > budget/8,
			slices.ContainsFunc(seen, func(y []float64) bool { return slices.Equal(x, y) }):
			b.open(lane, unconfirmed)
		default:
			seen = append(seen, x)
			b.settle(lane, b.trial.checker().Careful(b.ctx, space.Exact(x)))
		}
	}
}

// bestSuspectsFirst orders lanes that seem to fail, the plainest first. Those
// may all resist confirmation for one reason, so two with a large and with a
// small margin come next. Lanes with no margin come last.
func (b *batch) bestSuspectsFirst(lanes []int, margins []float64) []int {
	space, rank := b.trial.program().Space, make([]float64, len(margins))
	var marked []int
	for _, lane := range lanes {
		if rank[lane] = math.MaxFloat64; margins[lane] != 0 {
			rank[lane], marked = space.Remoteness(tape.Row(nil, b.points, lane)), append(marked, lane)
		}
	}
	slices.SortStableFunc(lanes, func(i, j int) int { return cmp.Compare(rank[i], rank[j]) })
	slices.SortStableFunc(marked, func(i, j int) int { return cmp.Compare(margins[i], margins[j]) })
	for _, tenths := range [...]int{9, 2} {
		if len(marked) == 0 {
			break
		}
		if at := slices.Index(lanes, marked[len(marked)*tenths/10]); at > 1 {
			lane := lanes[at]
			lanes = slices.Insert(slices.Delete(lanes, at, at+1), 1, lane)
		}
	}
	return lanes
}

// recheck settles lanes in exact arithmetic, the interior ones first.
func (b *batch) recheck(lanes []int, statuses []claim.Status) {
	kind := func(lane int) sample.Kind { return sample.KindOf(b.first + lane) }
	slices.SortStableFunc(lanes, func(i, j int) int { return cmp.Compare(kind(i), kind(j)) })
	space, budget, unsettledInARow := b.trial.program().Space, b.trial.effort().rechecks, 0
	obstacle := ""
	for _, lane := range lanes {
		switch {
		case b.Witness != nil:
			return
		// The verdict rests on the interior samples, so those are not left to the budget.
		case budget <= 0 && (b.hasNoVolume || !b.interior(lane)):
			b.open(lane, cmp.Or(obstacle, unrechecked))
		case obstacle != "":
			b.open(lane, obstacle)
		default:
			f := b.trial.checker().Quick(b.ctx, space.Exact(tape.Row(nil, b.points, lane)))
			if statuses[lane] == claim.Holds && f.Status == claim.Unsettled {
				f = exactcheck.Finding{Status: claim.Holds, Margin: math.Inf(1)}
			}
			if unsettledInARow++; f.Status != claim.Unsettled {
				unsettledInARow = 0
			} else if unsettledInARow == mostUnsettledInARow {
				obstacle = cmp.Or(f.Why, unrechecked)
			}
			// A point that breaks an algebraic assumption has cost next to nothing.
			if b.settle(lane, f); f.Status != claim.Outside || f.Basis != 0 {
				budget--
			}
		}
	}
}

func (b *batch) settle(lane int, f exactcheck.Finding) {
	switch {
	case f.Status == claim.Excluded:
		b.Excluded++
	case b.hasNoVolume && (f.Status != claim.Fails || !f.Basis.Certifies()):
	case f.Status == claim.Holds:
		b.holds(lane, f.Margin)
	case f.Status == claim.Unsettled:
		if b.open(lane, f.Why); f.Basis&(exactcheck.Sampling|exactcheck.Uniqueness) != 0 {
			b.keepOpen(lane)
		}
	case f.Status == claim.Doubtful:
		// Near the edges, samples of a binder are bound to miss things.
		if b.open(lane, f.Show.Text+" seemed to fail, but that rests on "+f.Basis.String()); b.interior(lane) {
			b.Undefined = cmp.Or(b.Undefined, b.lead(lane, 0))
		}
	case f.Status == claim.Undefined:
		b.open(lane, f.Show.Text+" is undefined")
		b.Undefined = cmp.Or(b.Undefined, b.lead(lane, 0))
	case f.Status == claim.Fails:
		b.admit(b.interior(lane))
		b.Witness = b.lead(lane, 0)
	}
}

func (b *batch) holds(lane int, margin float64) {
	if b.hasNoVolume {
		return
	}
	interior, leads := b.interior(lane), &b.Outer
	if b.admit(interior); interior {
		leads = &b.Inner
	}
	if improves(*leads, margin) {
		*leads = keep(*leads, *b.lead(lane, max(margin, 0)))
	}
}

func (b *batch) open(lane int, why string) {
	if !b.hasNoVolume {
		b.unsettled(b.interior(lane), why)
	}
}

// keepOpen keeps an unsettled lane for the prover, if it is among the most ordinary.
func (b *batch) keepOpen(lane int) {
	if at := b.lead(lane, 0); !b.hasNoVolume {
		at.Margin = b.trial.program().Space.Remoteness(at.X)
		b.Open = keep(b.Open, *at)
	}
}

func (b *batch) interior(lane int) bool { return sample.KindOf(b.first+lane) == sample.Interior }

func (b *batch) lead(lane int, margin float64) *lead {
	return &lead{b.trial.index, tape.Row([]float64{}, b.points, lane), margin}
}
