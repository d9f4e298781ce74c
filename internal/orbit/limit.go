package orbit

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/tape"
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
	if j.period == 1 {
		least := slices.MinFunc(points, slices.Compare)
		first := slices.IndexFunc(points, func(x []float64) bool { return slices.Equal(x, least) })
		points = slices.Concat(points[first:], points[:first])
	}
	return Limit{Kind: Cycle, Points: points, Error: size(t.err)}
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

// Mean returns the average of a quantity, given for each phase of the forcing,
// over the limit set of each lane's orbit from start, with an estimate of its
// error. Where there is none, the value is NaN and why says so.
func (j *Judge) Mean(ctx context.Context, job Job, start [][]float64, of []expr.Expr) (value, err []float64, why []string) {
	value, err, why = make([]float64, job.N), make([]float64, job.N), make([]string, job.N)
	tapes := j.quantity(of)
	var aperiodic []int
	limits := j.Limits(ctx, job, start)
	for lane, limit := range limits {
		switch limit.Kind {
		case Cycle:
			value[lane], err[lane] = j.cycleMean(tapes, job.lane(lane), limit)
		case Aperiodic:
			aperiodic = append(aperiodic, lane)
		default:
			value[lane], why[lane] = math.NaN(), limit.Why
		}
	}
	columns := newColumns(j.dim+len(j.params), len(aperiodic))
	for i, lane := range aperiodic {
		for k, x := range slices.Concat(limits[lane].Last, job.lane(lane)) {
			columns[k][i] = x
		}
	}
	for i, m := range j.timeMeans(ctx, tapes, columns, len(aperiodic), job.Careful) {
		value[aperiodic[i]], err[aperiodic[i]], why[aperiodic[i]] = m.value, m.err, m.why
	}
	return value, err, why
}

func (j *Judge) cycleMean(tapes []*tape.Tape, params []float64, limit Limit) (mean, err float64) {
	span, out := j.sys.Span(len(limit.Points)), make([]float64, 1)
	for t := range span {
		in := slices.Concat(limit.Points[t%len(limit.Points)], params)
		tapes[t%j.period].Float(in, out)
		y := out[0]
		mean += y
		for i, x := range in[:j.dim] {
			in[i] = x + min(limit.Error, vanishing*math.Abs(x)) + float64(negligible*x)
			tapes[t%j.period].Float(in, out)
			in[i], err = x, err+math.Abs(out[0]-y)
		}
		err += float64(negligible * math.Abs(y))
	}
	return mean / float64(span), err / float64(span)
}

type estimate struct {
	value, err float64
	why        string
}

// timeMeans averages along n orbits, by the method of batch means.
func (j *Judge) timeMeans(ctx context.Context, tapes []*tape.Tape, columns [][]float64, n int, careful bool) []estimate {
	const (
		batches = 16
		// standardErrors makes a miss rarer than one in a million, by Student's t.
		standardErrors = 8
	)
	length := 256 * j.period
	if careful {
		length *= 32
	}
	means, sums, y := make([]estimate, n), newColumns(batches, n), newColumns(1, n)
	x := make([]float64, j.dim)
	for b := 0; b < batches && n > 0; b++ {
		for t := range length {
			tapes[t%j.period].Batch(columns, y, n)
			j.steps()[t%j.period].Batch(columns, columns[:j.dim], n)
			for i, v := range y[0] {
				sums[b][i] += v
				if isUnderflowing(row(x[:0], columns[:j.dim], i)) {
					means[i].why = whyUnderflow
				}
			}
		}
		if ctx.Err() != nil {
			return slices.Repeat([]estimate{{math.NaN(), 0, whyCancelled}}, n)
		}
	}
	for i := range means {
		m, variance := &means[i], 0.0
		for _, sum := range sums {
			m.value += sum[i] / float64(batches*length)
		}
		for _, sum := range sums {
			d := sum[i]/float64(length) - m.value
			variance += float64(d*d) / (batches * (batches - 1))
		}
		// A cycle too long to be found leaves a part of a period over, the same in each batch.
		m.err = float64(standardErrors*math.Sqrt(variance)) + math.Abs(m.value)/float64(batches*length)
		if m.why != "" {
			m.value = math.NaN()
		}
	}
	return means
}
