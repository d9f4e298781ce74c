package orbit

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// farSizes are the sizes of the starts that stand for infinity in floats. A
// lesser one is tried where the map or its derivative overflows on a greater.
var farSizes = [...]float64{1e40, 1e12, 1e5}

const (
	// transientSteps is the number of steps in which a far orbit's fast modes die down.
	transientSteps = 24
	// growthSteps is the number of steps over which an orbit is watched for growth.
	growthSteps = 128
)

// Bounded decides whether all orbits end up in one bounded set: whether they
// return from far away, and do not escape from nearby. The margin is the rate
// at which they return.
func (j *Judge) Bounded(ctx context.Context, job Job) {
	lanes, where := tape.Indices[int32](job.N), j.where(job)
	for lane := range job.N {
		job.Out[lane] = Outcome{Truth: model.True, Margin: 1}
	}
	nearStarts, farStarts := 1, 1+min(j.dim, 3)
	if job.Careful {
		nearStarts, farStarts = carefulStarts, 2*min(j.dim, 4)
	}
	if j.dim == 1 && j.space[0].Lo >= 0 {
		farStarts = 1
	}
	near, far := j.starts(job, lanes, nil, nearStarts, where), j.farStarts(job, farStarts)
	f := j.newOrbitBatch(job, max(len(near), len(far)))
	f.advance(near, growthSteps*j.period)
	if job.Careful {
		f.advance(near, 32*growthSteps*j.period)
	}
	tried := 0
	for _, t := range near {
		switch {
		case t.fate == undefined:
			job.Out[t.lane].conjoin(Outcome{Why: whyUndefined})
		case t.fate == escaped && job.Careful && (job.Out[t.lane].Truth == model.False || tried >= mostAttempts):
		case t.fate == escaped && job.Careful:
			tried++
			job.Out[t.lane].conjoin(j.checkEscape(job, t, Outcome{Why: whyUnproven}))
		case t.fate == escaped:
			job.Out[t.lane].conjoin(Outcome{Truth: model.False, Margin: -1, Start: t.start})
		}
	}
	for i, o := range f.returns(far, 0) {
		t := far[i]
		if !(where.at(t.lane, t.start, 0) > 0) {
			continue
		}
		if job.Careful && job.Out[t.lane].Truth != model.False {
			if o.Truth == model.False {
				o = Outcome{Why: whyUnproven}
			}
			if ctx.Err() != nil {
				o = Outcome{Why: whyCancelled}
			} else {
				j.placeFar(t, job, t.lane, i%farStarts)
				o = j.checkEscape(job, t, o)
			}
		} else if job.Careful {
			continue
		}
		job.Out[t.lane].conjoin(o)
	}
	for lane := range job.N {
		if o := &job.Out[lane]; job.Careful && o.Truth == model.True {
			o.Why = "every orbit that was tried stays finite, and those from beyond 1e100 return"
		}
	}
}

// checkEscape returns what high precision says of the orbit that goes on from a
// trajectory's huge state, or the given outcome if that cannot tell.
func (j *Judge) checkEscape(job Job, t *trajectory, otherwise Outcome) Outcome {
	switch e := j.escape(job.lane(int(t.lane)), t.x); {
	case e.truth == model.False && t.fate == escaped:
		return Outcome{model.False, -1, j.grows(t) + e.words, t.start}
	case e.truth == model.False:
		return Outcome{model.False, -1, e.words, t.start}
	case e.truth == model.True && t.fate != escaped && otherwise.Truth != model.True:
		return Outcome{Truth: model.True, Margin: nearUnderflow}
	}
	return otherwise
}

// farStarts returns the given number of far trajectories for each lane, lane by lane,
// or none if the state space is bounded.
func (j *Judge) farStarts(job Job, count int) []*trajectory {
	if !slices.ContainsFunc(j.space, func(s side) bool { return !s.Finite() }) {
		return nil
	}
	pool, trajectories := j.newTrajectories(count*job.N), make([]*trajectory, count*job.N)
	for i := range pool {
		trajectories[i] = &pool[i]
		j.placeFar(trajectories[i], job, int32(i/count), i%count)
	}
	return trajectories
}

// placeFar begins a lane's k-th far trajectory. The first has every state far. The
// others take the states in turn, with the rest on a face or moderate.
func (j *Judge) placeFar(t *trajectory, job Job, lane int32, k int) {
	r := j.randomSource(job, int(lane), 0)
	chosen := (int(r.Uint64()%uint64(j.dim)) + k) % j.dim
	for j.space[chosen].Finite() {
		chosen = (chosen + 1) % j.dim
	}
	r = j.randomSource(job, int(lane), k)
	// A quick job has too few starts to try both kinds of the first in every lane.
	allFar := k == 0 && (job.Careful || r.Uint64()%4 != 0)
	for i, s := range j.space {
		at, onFace := s.face(&r)
		switch {
		case !s.Finite() && (allFar || i == chosen):
			t.x[i] = s.place(&r, farSizes[0])
		case onFace && 0 < k && k <= j.dim:
			t.x[i] = at
		default:
			t.x[i] = s.place(&r, digit(&r, between(&r, 1)))
		}
	}
	t.begin(lane, t.x)
}

// advance takes real steps on the trajectories that are still drifting.
func (f *orbitBatch) advance(trajectories []*trajectory, steps int) {
	trajectories = slices.DeleteFunc(slices.Clone(trajectories), func(t *trajectory) bool { return t.fate != drifting })
	f.load(trajectories)
	f.run(trajectories, steps)
	for i, t := range trajectories {
		f.read(t, i, steps)
	}
}

// returns says for each trajectory, whose start has the size farSizes[level], whether
// its orbit comes back. Far out most maps are linear, so that the states that
// are still far decide it by their Jacobian.
func (f *orbitBatch) returns(trajectories []*trajectory, level int) []Outcome {
	out, home := make([]Outcome, len(trajectories)), math.Sqrt(farSizes[level])
	f.advance(trajectories, transientSteps*f.period)
	probe, l := f.period<<probeDoublings, f.linearization
	f.load(trajectories)
	f.linearise(trajectories, f.period)
	f.run(trajectories, probe)
	var again, nonlinear, neutral []int
	for i, t := range trajectories {
		l.set(t.x, f.tangents, i)
		rate := math.NaN()
		switch {
		case t.fate != drifting || !f.read(t, i, probe):
			if floatmath.MaxAbs(t.x) > farSizes[level]*home {
				rate = -1
			}
		case f.window.size() < home:
			rate = 1
		case !floatmath.Finite(l.power...):
		case l.fits(t.x, f.window):
			l.power = tape.Row(l.power[:0], f.tangents[f.dim:], i)
			for s := range l.live {
				l.live[s] = max(-f.window.lo[s], f.window.hi[s]) >= home
			}
			l.restrict()
			if rate = l.decay() / float64(f.period); rate == 0 && level == 0 {
				neutral = append(neutral, i)
				continue
			}
		default:
			nonlinear = append(nonlinear, i)
			continue
		}
		if out[i] = returning(rate, t); math.IsNaN(rate) && level+1 < len(farSizes) {
			again = append(again, i)
		}
	}
	for k, rate := range f.shrinkage(pick(trajectories, nonlinear), home) {
		out[nonlinear[k]] = returning(rate, trajectories[nonlinear[k]])
	}
	if len(again) > 0 {
		for k, o := range f.returns(f.restart(pick(trajectories, again), level), level+1) {
			out[again[k]] = o
		}
	}
	// A neutral orbit moves by bounded steps, which show only at a lesser size.
	// One that is seen to move out is a far better suspect than one that stands still.
	for ; level+1 < len(farSizes) && len(neutral) > 0; level++ {
		slow, still := f.restart(pick(trajectories, neutral), level), neutral[:0]
		f.advance(slow, growthSteps*f.period)
		for k, rate := range f.shrinkage(slow, 0) {
			i := neutral[k]
			if out[i] = returning(rate, slow[k]); rate < 0 {
				out[i].Margin = -1
			} else if rate == 0 {
				still = append(still, i)
			}
		}
		neutral = still
	}
	return out
}

// restart begins the trajectories again, from the size after farSizes[level].
func (f *orbitBatch) restart(trajectories []*trajectory, level int) []*trajectory {
	for _, t := range trajectories {
		for s, x := range t.start {
			if math.Abs(x) >= farSizes[level] && !f.space[s].Finite() {
				t.start[s] = math.Copysign(farSizes[level+1], x)
			}
		}
		t.begin(t.lane, t.start)
	}
	return trajectories
}

// shrinkage returns the rate at which each trajectory's peaks fall over real steps.
func (f *orbitBatch) shrinkage(trajectories []*trajectory, home float64) []float64 {
	rates, steps := make([]float64, len(trajectories)), growthSteps*f.period
	for _, t := range trajectories {
		t.now.empty()
	}
	f.advance(trajectories, steps)
	for _, t := range trajectories {
		t.before, t.now = t.now, t.before
		t.now.empty()
	}
	f.advance(trajectories, steps)
	for i, t := range trajectories {
		before, now := t.before.size(), t.now.size()
		switch {
		case t.fate == escaped:
			rates[i] = -1
		case t.fate == undefined:
			rates[i] = math.NaN()
		case now < home:
			rates[i] = 1
		default:
			rates[i] = floatmath.Log(before/now) / float64(steps)
		}
	}
	return rates
}

func returning(rate float64, t *trajectory) Outcome {
	switch {
	case rate > 0:
		return Outcome{Truth: model.True, Margin: min(rate, 1)}
	case rate <= 0:
		return Outcome{Truth: model.False, Margin: max(rate, -1), Start: t.start}
	}
	return Outcome{Why: whyUndefined}
}

func pick(trajectories []*trajectory, indices []int) []*trajectory {
	return matrix.Map(indices, func(i int) *trajectory { return trajectories[i] })
}
