package orbit

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// Attracts decides whether every orbit that starts where from holds tends to
// the target, whose column t*Dim+i holds state i at time t. A nil from holds
// everywhere. The margin of True is the target's rate of attraction.
func (j *Judge) Attracts(ctx context.Context, job Job, target [][]float64, from Test) {
	g := j.newTargets(job, target)
	q := limitQuestion{Judge: j, job: job, from: from, set: g.test, centre: target, plan: j.plan(job)}
	q.success, q.plan.span, q.plan.arrived = "tends to the target", g.span, g.reached
	q.repels = func(lane int32) bool { return g.faceRate[lane] < -slowRate }
	if !job.Careful {
		q.plan.linearFrom = 2
		// Near a stable target a swing may yet die down.
		q.plan.stopConfined = func(t *trajectory, steady bool) bool { return steady && g.rate[t.lane] < 0 }
	}
	lanes := slices.DeleteFunc(tape.Indices[int32](job.N), func(lane int32) bool {
		job.Out[lane] = Outcome{Why: whySlow}
		return job.Careful && math.Abs(g.rate[lane]) < slowRate && !g.sharpen(int(lane))
	})
	q.run(ctx, lanes)
	for _, lane := range lanes {
		o, rate := &job.Out[lane], g.rate[lane]
		switch {
		case o.Truth == model.True && (g.faceRate[lane] < 0 || job.Careful && g.faceRate[lane] == 0):
			// Orbits have stopped too near a target that repels to tell them from it.
			*o = Outcome{Why: whySlow}
		case o.Truth == model.True && g.faceRate[lane] > 0:
			o.Margin = min(g.faceRate[lane], 1)
		case o.Truth == model.True:
			o.Margin = nearUnderflow
		case o.Truth == model.False && !job.Careful && 0 < rate && rate < imperceptible:
			*o = Outcome{Why: whySlow}
		case o.Truth == model.False && rate < 0:
			o.Margin = max(rate, -1)
		}
	}
}

// AttractsOrbit is Attracts for the limit of the orbit from start.
func (j *Judge) AttractsOrbit(ctx context.Context, job Job, start [][]float64, from Test) {
	for lane, limit := range j.Limits(ctx, job, start) {
		if limit.fate != settled {
			job.Out[lane] = Outcome{Why: limit.Why}
			continue
		}
		target := matrix.Rows(slices.Concat(limit.Points...), 1)
		j.Attracts(ctx, job.only(lane), target, from.only(lane))
	}
}

// targets holds the target in each lane of a job.
type targets struct {
	*Judge
	job    Job
	points [][]float64
	// cycle is the target's period, and span that of the target and the forcing.
	cycle, span int
	// rate is that at which orbits approach the target, and faceRate the same
	// for orbits in which its zero states stay zero.
	rate, faceRate []float64
	// leaks says that a state which is 0 on the target does not stay so, as with
	// a trickle of immigrants. No size then counts as gone.
	leaks []bool
}

func (j *Judge) newTargets(job Job, target [][]float64) *targets {
	g := &targets{Judge: j, job: job, points: target, cycle: len(target) / j.dim}
	g.span = j.sys.Span(g.cycle)
	trajectories := j.trajectoriesAt(target, job.N)
	g.rate, g.faceRate = j.decays(job, trajectories, g.span)
	f := j.newOrbitBatch(job, job.N)
	f.load(trajectories)
	f.run(trajectories, g.span)
	g.leaks = make([]bool, job.N)
	for lane, t := range trajectories {
		for i, x := range t.x {
			g.leaks[lane] = g.leaks[lane] || x == 0 && j.space[i].Lo >= 0 && f.states[i][lane] > 0
		}
	}
	return g
}

// sharpen replaces an ill-conditioned target by the solution that it stands for.
func (g *targets) sharpen(lane int) bool {
	guess := matrix.Rows(tape.Row(nil, g.points, lane), g.dim)
	points, ok := g.certified(decimals(g.job.lane(lane)), guess)
	if ok {
		sharp := tape.Columns(len(g.points), g.job.N)
		for k := range sharp {
			copy(sharp[k], g.points[k])
			sharp[k][lane] = points[k/g.dim%len(points)][k%g.dim].Float()
		}
		g.points = sharp
	}
	return ok
}

// distance returns how far x is from the target, in units of the distance at
// which they count as the same. A state that is 0 on the target may be up to gone.
func (g *targets) distance(lane int, x []float64, phase int, gone float64) float64 {
	tolerance := near
	if g.job.Careful {
		tolerance = 10 * distinct
	}
	if rate := math.Abs(g.faceRate[lane]); rate < 1 {
		tolerance = min(max(tolerance, 32*stepRounding/rate), 0.5)
	}
	// Forcing ties a cycle's points to the phases; without it any point will do.
	stride, least := g.cycle*g.period/g.span, math.Inf(1)
	for t := phase % stride; t < g.cycle; t += stride {
		scale, distance := 0.0, 0.0
		for i := range x {
			scale = max(scale, math.Abs(g.points[t*g.dim+i][lane]))
		}
		for i, v := range x {
			want := g.points[t*g.dim+i][lane]
			allowed := tolerance * math.Abs(want)
			if want == 0 && !g.leaks[lane] {
				allowed = gone
			}
			if g.space[i].Lo < 0 { // it may be 0 by cancellation
				allowed += float64(negligible * scale)
			}
			if gap := math.Abs(v - want); gap > 0 {
				distance = max(distance, gap/allowed)
			}
		}
		least = min(least, distance)
	}
	return least
}

// reached reports whether a trajectory is so near a stable target that it must tend to it.
func (g *targets) reached(t *trajectory) bool {
	lane := int(t.lane)
	return g.rate[lane] > 0 && g.distance(lane, t.x, 0, t.tiny()) <= 1
}

// test is the Test for being on the target.
func (g *targets) test(lanes []int32, states [][]float64, phase int, margin []float64) {
	x := make([]float64, g.dim)
	for i, lane := range lanes {
		gone := negligible
		if g.rate[lane] < 0 { // a rival may have just branched off
			gone = 0
		}
		distance := g.distance(int(lane), tape.Row(x[:0], states, i), phase, gone)
		margin[i] = 1 - min(distance, 2)
	}
}
