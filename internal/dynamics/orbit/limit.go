package orbit

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model"
)

// A Limit is what an orbit tends to.
type Limit struct {
	// fate is stuck only if floats cannot tell what the orbit tends to.
	fate fate
	// Points holds a cycle's states at times 0, 1, … of its least period.
	// Without forcing the first is the lexicographically least.
	Points [][]float64
	// Error estimates the greatest absolute error in Points.
	Error float64
	// Why says, where there are no Points, what happened instead.
	Why string
	// Last is a late state of a wandering orbit, at a multiple of the forcing period.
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
	// Real steps come first, since a jump might cross into another basin.
	p.jumpFrom = max(p.jumpFrom, 2*epochRounds)
	p.stopConfined = func(t *trajectory, steady bool) bool { return steady && t.epoch >= 2 }
	trajectories := j.trajectoriesAt(start, job.N)
	j.follow(ctx, job, trajectories, p)
	j.findCycles(ctx, job, trajectories, p)
	return matrix.Map(trajectories, func(t *trajectory) Limit { return j.limit(job, t) })
}

// findCycles follows further, with the period that they nearly have, the trajectories
// that have not settled with the plan's.
func (j *Judge) findCycles(ctx context.Context, job Job, trajectories []*trajectory, p plan) {
	bySpan := make([][]*trajectory, longestCycle+1)
	for _, t := range trajectories {
		if t.fate == wandering || t.fate == drifting {
			k := j.nearPeriod(job.lane(int(t.lane)), t)
			bySpan[k] = append(bySpan[k], t)
		}
	}
	for k := 2; k <= longestCycle; k++ {
		if len(bySpan[k]) == 0 {
			continue
		}
		trials := matrix.Map(bySpan[k], func(t *trajectory) *trajectory { return j.newTrajectory(t.lane, t.x) })
		j.follow(ctx, job, trials, plan{span: k * j.period, strides: []int{32, 32, 64, 256}, reach: 2, accuracy: p.accuracy})
		for i, t := range bySpan[k] {
			if trial := trials[i]; trial.fate == settled || trial.fate == stuck {
				t.fate, t.span, t.x, t.err = trial.fate, trial.span, trial.x, trial.err
			}
		}
	}
}

// nearPeriod returns the number of forcing periods after which a trajectory comes
// back much nearer than at any time before, or 0.
func (j *Judge) nearPeriod(params []float64, t *trajectory) int {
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

func (j *Judge) limit(job Job, t *trajectory) Limit {
	params := job.lane(int(t.lane))
	slow := t.fate == drifting || t.fate == stuck
	far := floatmath.MaxAbs(t.x) > farSizes[1]*max(floatmath.MaxAbs(t.start), 1)
	if slow && far && job.Careful && j.escape(params, t.x).truth == model.False {
		t.fate = escaped
	}
	switch t.fate {
	case drifting:
		return Limit{fate: drifting, Why: whyDrifting}
	case undefined:
		return Limit{fate: undefined, Why: whyUndefined}
	case escaped:
		return Limit{fate: escaped, Why: whyEscape}
	case wandering:
		return Limit{fate: wandering, Why: whyAperiodic, Last: t.x}
	case stuck:
		if !j.closes(decimals(params), t.x, t.span) || t.jumped {
			return Limit{fate: stuck, Why: whySlow}
		}
	}
	points := j.cycleOf(params, t)
	if j.underflowed(job, t, points) {
		return Limit{fate: stuck, Why: whyUnderflow}
	}
	return Limit{fate: settled, Points: j.fromLeast(points), Error: floatmath.MaxAbs(t.err)}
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
func (j *Judge) underflowed(job Job, t *trajectory, points [][]float64) bool {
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
	rate, _ := j.decays(job, []*trajectory{t}, t.span)
	isLost, params := func(i int) bool { return t.x[i] == 0 }, decimals(job.lane(int(t.lane)))
	return !(rate[0] > 0) && slices.ContainsFunc(j.present(params, t.start, t.span), isLost)
}

func isUnderflowing(x []float64) bool { return hasBelow(x, nearUnderflow) }

// hasBelow reports whether a state other than 0 is below the given size.
func hasBelow(x []float64, size float64) bool {
	return slices.ContainsFunc(x, func(v float64) bool { return v != 0 && math.Abs(v) < size })
}

// cycleOf returns one least period of a settled or stuck trajectory.
func (j *Judge) cycleOf(params []float64, t *trajectory) [][]float64 {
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
