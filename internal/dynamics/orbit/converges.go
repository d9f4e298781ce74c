package orbit

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

const (
	// A quantity above unbounded has reached infinity, and one below its reciprocal
	// has reached 0 if the state is far out. Rounding stops an orbit that grows by
	// a constant step not long after that.
	unbounded = 1e9
)

// tolerance returns the relative distance within which a limit state is where it should be.
func (job Job) tolerance() float64 {
	if job.Careful {
		return 10 * distinct
	}
	return near
}

// converges decides whether the limit set of every orbit from some starts passes a test.
func (q *limitQuestion) converges(ctx context.Context) {
	if !q.job.Careful {
		q.plan.stopConfined = func(t *trajectory, steady bool) bool { return steady && t.epoch >= 2 }
	}
	q.run(ctx, tape.Indices[int32](q.job.N))
}

// eachState returns the Test that gives each state a margin, from the lane's parameters.
func (job Job) eachState(margin func(lane int32, x, params []float64, phase int) float64) Test {
	return func(lanes []int32, states [][]float64, phase int, margins []float64) {
		var x, params []float64
		for i, lane := range lanes {
			x, params = tape.Row(x[:0], states, i), tape.Row(params[:0], job.Params, int(lane))
			margins[i] = margin(lane, x, params, phase)
		}
	}
}

// Tends decides whether a quantity, given for each phase of the forcing, tends to
// each lane's value on every orbit that starts where from holds.
func (j *Judge) Tends(ctx context.Context, job Job, of []expr.Expr, values []float64, from Test) {
	tapes, tolerance := j.quantity(of), job.tolerance()
	set := job.eachState(func(lane int32, x, params []float64, phase int) float64 {
		in, out := slices.Concat(x, params), []float64{0}
		tapes[phase].Float(in, out)
		quantity, want, far := out[0], values[lane], floatmath.MaxAbs(x) > farSizes[1]
		if math.IsInf(want, 0) {
			switch reached := math.Copysign(1, want) * quantity; {
			case reached > unbounded:
				return 1
			case far && reached > -unbounded, math.IsNaN(reached):
				return math.NaN() // it may grow slowly
			}
			return -1
		}
		// What the error of each state does to the quantity is allowed for.
		allowed := float64(tolerance*math.Abs(want)) + nearUnderflow
		if far {
			allowed += 1 / unbounded
		}
		for i := range x {
			in[i] *= 1 - tolerance
			tapes[phase].Float(in, out)
			in[i], allowed = x[i], allowed+math.Abs(out[0]-quantity)
		}
		margin := 1 - min(math.Abs(quantity-want)/allowed, 2)
		if margin < 0 && far && math.Abs(quantity) < unbounded {
			return math.NaN() // the orbit has left the floats' range, perhaps before the quantity settled
		}
		return margin
	})
	q := limitQuestion{Judge: j, job: job, from: from, set: set, plan: j.plan(job)}
	q.failure, q.success = ", where the quantity has another value", "has that limit"
	q.converges(ctx)
}

// A Family is a system's solutions of one least period that pass a filter.
type Family struct {
	Period int
	Filter model.Filter
}

// AttractsSome decides whether every orbit that starts where from holds tends to
// a solution in one of the families.
func (j *Judge) AttractsSome(ctx context.Context, job Job, families []Family, from Test) {
	span := j.period
	for _, f := range families {
		span = model.LCM(span, f.Period)
	}
	set := job.eachState(func(_ int32, x, params []float64, phase int) float64 {
		if phase != 0 {
			return 1
		}
		path := j.path(params, x, 2*span)
		in := func(f Family) bool { return j.belongs(path, f, job.tolerance()) }
		if len(path) == 2*span && floatmath.MaxAbs(x) < farSizes[1] && slices.ContainsFunc(families, in) {
			return 1
		}
		return -1
	})
	q := limitQuestion{Judge: j, job: job, from: from, set: set, plan: j.plan(job)}
	q.failure, q.success, q.plan.span = ", which is not in the set", "tends to a solution in the set", span
	q.converges(ctx)
}

// belongs reports whether a path goes round a solution of the family, to within a tolerance.
func (j *Judge) belongs(path [][]float64, f Family, tolerance float64) bool {
	repeats := func(period int) bool {
		for t, x := range path[period:] {
			floor := nearUnderflow
			for i, v := range x {
				if j.space[i].Lo < 0 { // it may be 0 by cancellation
					floor = max(floor, negligible*floatmath.MaxAbs(x))
				}
				if math.Abs(v-path[t][i]) > float64(tolerance*math.Abs(v))+floor {
					return false
				}
			}
		}
		return true
	}
	for shorter := 1; shorter < f.Period; shorter++ {
		if f.Period%shorter == 0 && repeats(shorter) {
			return false
		}
	}
	states := slices.Concat(path...)
	switch {
	case f.Filter == model.Positive && slices.Min(states) < nearUnderflow,
		f.Filter == model.Nonzero && floatmath.MaxAbs(states) < nearUnderflow:
		return false
	}
	return j.inSpace(path[0]) && repeats(f.Period)
}

// and returns the test that both hold. A nil test holds everywhere.
func (test Test) and(other Test) Test {
	if test == nil {
		return other
	}
	if other == nil {
		return test
	}
	return func(lanes []int32, states [][]float64, phase int, margin []float64) {
		second := make([]float64, len(margin))
		test(lanes, states, phase, margin)
		other(lanes, states, phase, second)
		for i, m := range second {
			margin[i] = min(margin[i], m)
		}
	}
}

// where returns the test of the inequalities that cut the state space, or nil.
func (j *Judge) where(job Job) (all Test) {
	for _, w := range j.sys.Where {
		gap := j.quantity([]expr.Expr{w.Gap})[0]
		all = all.and(job.eachState(func(_ int32, x, params []float64, _ int) float64 {
			out := []float64{0}
			if gap.Float(slices.Concat(x, params), out); out[0] == 0 && !w.Strict {
				return nearUnderflow
			}
			return out[0]
		}))
	}
	return all
}
