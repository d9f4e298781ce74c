package orbit

import (
	"context"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// Persistent decides whether a quantity, given for each phase of the forcing,
// ends up above some δ > 0 on every orbit from a nonzero state where from holds.
// The margin is its least value on the limit sets found.
func (j *Judge) Persistent(ctx context.Context, job Job, of []expr.Expr, from Test) {
	q := limitQuestion{Judge: j, job: job, from: Test(nonzero).and(from), set: j.positive(job, of), plan: j.plan(job)}
	q.open, q.failure, q.success = true, ", where the quantity is not positive", "persists"
	if !job.Careful {
		q.plan.stopConfined = func(*trajectory, bool) bool { return true }
	}
	// An origin that attracts does so too faintly, near a threshold, for a start to find it.
	origins := j.trajectoriesAt(tape.Columns(j.dim, job.N), job.N)
	f := j.newOrbitBatch(job, job.N)
	f.load(origins)
	f.run(origins, j.period)
	for i, t := range origins {
		if f.read(t, i, j.period) && floatmath.MaxAbs(t.x) == 0 {
			t.fate, t.span = settled, j.period
		}
	}
	rates, _ := j.decays(job, origins, j.period)
	extinct := q.leastMargins(origins, 0)
	nearsOrigin := func(lane int32) bool {
		origin := origins[lane].x
		return j.touches(origin) && from.and(j.where(job)).at(lane, j.offset(origin, negligible), 0) > 0
	}
	lanes := slices.DeleteFunc(tape.Indices[int32](job.N), func(lane int32) bool {
		if job.Careful || !(extinct[lane].margin < 0 && rates[lane] > 0) || !nearsOrigin(lane) {
			return false
		}
		job.Out[lane] = Outcome{Truth: model.False, Margin: -min(rates[lane], 1)}
		return true
	})
	q.run(ctx, lanes)
	for _, lane := range lanes {
		if job.Out[lane].Truth == model.True && extinct[lane].margin < 0 && rates[lane] >= 0 && nearsOrigin(lane) {
			job.Out[lane] = Outcome{Why: whySlow}
		}
	}
}

// touches reports whether x is in the state space or on its edge.
func (j *Judge) touches(x []float64) bool {
	for i, s := range j.space {
		if x[i] < s.Lo || x[i] > s.Hi {
			return false
		}
	}
	return true
}

func nonzero(lanes []int32, states [][]float64, _ int, margin []float64) {
	for i := range lanes {
		margin[i] = -1
		for _, column := range states {
			if column[i] != 0 {
				margin[i] = 1
			}
		}
	}
}

// positive returns the Test that the quantity is positive.
func (j *Judge) positive(job Job, of []expr.Expr) Test {
	tapes := j.quantity(of)
	return func(lanes []int32, states [][]float64, phase int, margin []float64) {
		tapes[phase].Batch(slices.Concat(states, tape.Gather(job.Params, lanes)), [][]float64{margin}, len(lanes))
		for i, m := range margin {
			if m == 0 {
				margin[i] = -nearUnderflow
			}
		}
	}
}

// Absorbing decides whether every orbit tends to the set, or to its edge.
func (j *Judge) Absorbing(ctx context.Context, job Job, set Test) {
	q := limitQuestion{Judge: j, job: job, set: set, plan: j.plan(job)}
	q.failure, q.success = ", which is not within the set", "tends to the set"
	if !job.Careful {
		q.plan.stopConfined = func(_ *trajectory, steady bool) bool { return steady }
	}
	q.run(ctx, tape.Indices[int32](job.N))
}
