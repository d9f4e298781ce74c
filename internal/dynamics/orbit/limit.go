package orbit

import (
	"context"
	"math"
	"slices"
)

// A Kind is a kind of limit set.
type Kind uint8

const (
	Unsettled Kind = iota
	Cycle          // an equilibrium too
	Aperiodic      // an invariant curve, chaos, or a cycle too long to be found
	Escape
)

// A Limit is what an orbit tends to.
type Limit struct {
	Kind Kind
	// Points holds a Cycle's states at times 0, 1, … of its least period.
	// Without forcing the first is the lexicographically least.
	Points [][]float64
	// Error estimates the greatest absolute error in Points.
	Error float64
	// Why says, for the other kinds, what happened instead.
	Why string
	// Last is a late state of an Aperiodic orbit, at a multiple of the forcing period.
	Last []float64
}

const (
	whyAperiodic = "the orbit tends to no equilibrium or short cycle"
	whyEscape    = "the orbit grows without bound"
	whyUnderflow = "the orbit falls below the range of floating-point numbers"
)

// longestCycle is the most forcing periods that a cycle is looked for over.
const longestCycle = 256

// Limits returns the limit set of each lane's orbit from start, which has a
// column for each state.
func (j *Judge) Limits(ctx context.Context, job Job, start [][]float64) []Limit {
	p := j.plan(job)
	p.reach, p.accuracy = 2, 1e-10
	// Real steps come first, since a leap might cross into another basin.
	p.leapFrom = max(p.leapFrom, 2*epochRounds)
	p.content = func(t *track, steady bool) bool { return steady && t.epoch >= 2 }
	tracks := j.tracksAt(start, job.N)
	j.follow(ctx, job, tracks, p)
	j.findCycles(ctx, job, tracks, p)
	limits := make([]Limit, job.N)
	for lane, t := range tracks {
		limits[lane] = j.limit(job, t)
	}
	return limits
}

// findCycles follows further, with the period that they nearly have, the tracks
// that have not settled with the plan's.
func (j *Judge) findCycles(ctx context.Context, job Job, tracks []*track, p plan) {
	bySpan := make([][]*track, longestCycle+1)
	for _, t := range tracks {
		if t.fate == wandering || t.fate == drifting {
			k := j.nearPeriod(job.lane(int(t.lane)), t)
			bySpan[k] = append(bySpan[k], t)
		}
	}
	for k := 2; k <= longestCycle; k++ {
		if len(bySpan[k]) == 0 {
			continue
		}
		trials := make([]*track, len(bySpan[k]))
		for i, t := range bySpan[k] {
			trials[i] = j.newTrack(t.lane, t.x)
		}
		j.follow(ctx, job, trials, plan{span: k * j.period, strides: []int{32, 32, 64, 256}, reach: 2, accuracy: p.accuracy})
		for i, t := range bySpan[k] {
			if trial := trials[i]; trial.fate == settled || trial.fate == stuck {
				t.fate, t.span, t.x, t.err = trial.fate, trial.span, trial.x, trial.err
			}
		}
	}
}

// nearPeriod returns the number of forcing periods after which a track comes
// back much nearer than at any time before, or 0.
func (j *Judge) nearPeriod(params []float64, t *track) int {
	const muchNearer = 0.01
	path := j.path(params, t.x, longestCycle*j.period+1)
	period, best := 0, 1.0
	for k := 1; k*j.period < len(path) && best > distinct; k++ {
		gap := 0.0
		for i, x := range path[k*j.period] {
			if width := t.now.hi[i] - t.now.lo[i]; width > 0 && !t.diesOut(i) {
				gap = max(gap, math.Abs(x-t.x[i])/max(width, near*math.Abs(x)))
			}
		}
		if gap < muchNearer*best {
			period, best = k, gap
		}
	}
	return period
}

func (j *Judge) limit(job Job, t *track) Limit {
	params := job.lane(int(t.lane))
	if slow := t.fate == drifting || t.fate == stuck; slow && job.Careful && size(t.x) > farSizes[1]*max(size(t.start), 1) && j.escape(params, t.x).truth == False {
		t.fate = escaped
	}
	switch t.fate {
	case drifting:
		return Limit{Why: whyDrifting}
	case undefined:
		return Limit{Why: whyUndefined}
	case escaped:
		return Limit{Kind: Escape, Why: whyEscape}
	case wandering:
		return Limit{Kind: Aperiodic, Why: whyAperiodic, Last: t.x}
	case stuck:
		if !j.closes(decimals(params), t.x, t.span) || t.leapt {
			return Limit{Why: whySlow}
		}
	}
	points := j.cycleOf(params, t)
	if j.underflowed(job, t, points) {
		return Limit{Why: whyUnderflow}
	}
	return Limit{Kind: Cycle, Points: j.fromLeast(points), Error: size(t.err)}
}

// fromLeast starts an unforced cycle at its lexicographically least point.
func (j *Judge) fromLeast(points [][]float64) [][]float64 {
	if j.period > 1 {
		return points
	}
	least := slices.MinFunc(points, slices.Compare)
	first := slices.IndexFunc(points, func(x []float64) bool { return slices.Equal(x, least) })
	return slices.Concat(points[first:], points[:first])
}

// underflowed reports whether a cycle may owe a zero, or its shape, to the end
// of the floats' range.
func (j *Judge) underflowed(job Job, t *track, points [][]float64) bool {
	if len(points) > j.period && slices.ContainsFunc(points, isUnderflowing) {
		return true
	}
	lost := false
	for i, x := range t.x {
		lost = lost || x == 0 && t.start[i] != 0
	}
	if !lost {
		return false
	}
	rate, _ := j.decays(job, []*track{t}, t.span)
	return !(rate[0] > 0) && slices.ContainsFunc(j.present(decimals(job.lane(int(t.lane))), t.start, t.span), func(i int) bool { return t.x[i] == 0 })
}

func isUnderflowing(x []float64) bool {
	return slices.ContainsFunc(x, func(v float64) bool { return v != 0 && math.Abs(v) < underflowing })
}

// cycleOf returns one least period of a settled or stuck track.
func (j *Judge) cycleOf(params []float64, t *track) [][]float64 {
	points := j.path(params, t.x, t.span)
	tolerance := distinct
	for i, x := range t.x {
		if x != 0 {
			tolerance = max(tolerance, min(4*t.err[i]/math.Abs(x), vanishing))
		}
	}
	for period := 1; period < len(points); period++ {
		repeats := len(points)%period == 0
		for k := period; k < len(points) && repeats; k++ {
			repeats = slices.EqualFunc(points[k], points[k-period], func(a, b float64) bool {
				return math.Abs(a-b) <= tolerance*math.Abs(a)
			})
		}
		if repeats {
			return points[:period]
		}
	}
	return points
}
