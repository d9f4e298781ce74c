package orbit

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// A limitQuestion asks whether the limit set of every orbit from some starts lies in
// a set. Attraction, persistence and absorption differ in that set.
type limitQuestion struct {
	*Judge
	job       Job
	from, set Test
	// open says that a limit on the edge of the set, to within rounding, is not in it.
	open bool
	// centre has a column for each state, or is nil. Starts are drawn around it.
	centre [][]float64
	plan   plan
	// failure completes "… tends to the equilibrium x = 1", where that is outside the set.
	failure string
	// success completes "every orbit that was tried …", where all is well.
	success string
	// repels, if not nil, says whether the set is a target that surely repels.
	repels func(lane int32) bool
}

const (
	whyNoStart   = "no initial state was found that meets the condition"
	whyDrifting  = "an orbit had not settled when the steps ran out"
	whySlow      = "orbits move too slowly here to be told from rounding"
	whyUndefined = "an orbit reached a state where the model is undefined"
	whyCondition = "the condition is undefined on an orbit"
	whyEdge      = "an orbit tends to within rounding of failing"
	whyUnproven  = "an orbit seemed to fail, but no rival limit set or escape could be confirmed"
	whyCancelled = "stopped before the orbits had settled"
)

// wanderingStates is how many of a wandering orbit's states stand for its limit
// set in a quick job.
const wanderingStates = 48

// run decides the given lanes.
func (q *limitQuestion) run(ctx context.Context, lanes []int32) {
	q.from = q.from.and(q.where(q.job))
	if q.job.Careful {
		for _, lane := range lanes {
			q.job.Out[lane] = q.checkCarefully(ctx, lane)
		}
		return
	}
	for _, lane := range lanes {
		q.job.Out[lane] = Outcome{Why: whyNoStart}
	}
	trajectories := q.starts(q.job, lanes, q.centre, quickStarts, q.from)
	for _, t := range trajectories {
		q.job.Out[t.lane] = Outcome{Why: whyUnderflow}
	}
	q.follow(ctx, q.job, trajectories, q.plan)
	trajectories = q.withoutCrashes(trajectories)
	for _, t := range trajectories {
		q.job.Out[t.lane] = Outcome{Truth: model.True, Margin: math.Inf(1)}
	}
	trajectories = append(trajectories, q.someSolutions(lanes)...)
	for i, o := range q.outcomes(trajectories, wanderingStates) {
		q.job.Out[trajectories[i].lane].conjoin(o)
	}
}

// conjoin makes o the outcome for all its orbits so far and one more.
func (o *Outcome) conjoin(other Outcome) {
	if other.Truth < o.Truth || other.Truth == o.Truth && other.Margin < o.Margin {
		*o = other
	}
}

// outcomes returns what each trajectory's limit set says, at face value.
func (q *limitQuestion) outcomes(trajectories []*trajectory, wandered int) []Outcome {
	out := make([]Outcome, len(trajectories))
	for i, worst := range q.leastMargins(trajectories, wandered) {
		t := trajectories[i]
		switch {
		case t.fate == arrived:
			out[i] = Outcome{Truth: model.True, Margin: math.Inf(1)}
		case t.fate == drifting:
			out[i].Why = whyDrifting
		case t.fate == undefined:
			out[i].Why = whyUndefined
		case math.IsNaN(worst.margin):
			out[i].Why = whyCondition
		case t.fate == escaped && worst.margin >= 0 && slices.Min(q.marginsAround(t, t.x, 0)) < -magnified:
			out[i].Why = whyEdge
		case worst.margin > 0:
			out[i] = Outcome{Truth: model.True, Margin: worst.margin}
		case worst.margin < 0 && q.failsClearly(t, worst):
			out[i] = Outcome{Truth: model.False, Margin: worst.margin, Start: t.start}
		case q.open:
			out[i].Why = whyEdge
		default:
			out[i] = Outcome{Truth: model.True, Margin: nearUnderflow}
		}
	}
	return out
}

// A leastMargin is the least margin on a limit set, with the state that has it.
type leastMargin struct {
	margin float64
	state  []float64 // kept only where the margin is negative
	phase  int
}

// leastMargins tests the states of each trajectory's limit set: one period of a cycle, or
// the given number of a wandering orbit's.
func (q *limitQuestion) leastMargins(trajectories []*trajectory, wandered int) []leastMargin {
	margins := make([]leastMargin, len(trajectories))
	length := func(i int) int {
		switch t := trajectories[i]; t.fate {
		case settled, stuck:
			return t.span
		case wandering:
			return q.period * ((wandered + q.period - 1) / q.period)
		case escaped:
			return 1
		}
		return 0
	}
	var rows []int
	for i := range trajectories {
		if margins[i].margin = math.Inf(1); length(i) > 0 {
			rows = append(rows, i)
		}
	}
	// With the longest first, the rows that are still to be tested are a prefix.
	slices.SortStableFunc(rows, func(a, b int) int { return length(b) - length(a) })
	columns, lanes, margin := tape.Columns(q.dim, len(rows)), make([]int32, len(rows)), make([]float64, len(rows))
	for r, i := range rows {
		lanes[r] = trajectories[i].lane
		tape.SetRow(columns, r, trajectories[i].x)
	}
	columns = append(columns, tape.Gather(q.job.Params, lanes)...)
	states := make([][]float64, q.dim)
	for step, n := 0, len(rows); n > 0; step++ {
		for s := range states {
			states[s] = columns[s][:n]
		}
		phase := step % q.period
		q.set(lanes[:n], states, phase, margin[:n])
		for r, m := range margin[:n] {
			if worst := &margins[rows[r]]; m < worst.margin || math.IsNaN(m) {
				if worst.margin, worst.phase = m, phase; m < 0 {
					worst.state = tape.Row(worst.state[:0], states, r)
				}
			}
		}
		for n > 0 && length(rows[n-1]) <= step+1 {
			n--
		}
		if n > 0 {
			q.steps()[phase].Batch(columns, columns[:q.dim], n)
		}
	}
	return margins
}

// failsClearly reports whether the set's test still fails when the state is moved by its error.
func (q *limitQuestion) failsClearly(t *trajectory, worst leastMargin) bool {
	return slices.Max(q.marginsAround(t, worst.state, worst.phase)) < 0
}

// magnified is a margin that rounding reaches only where a growing state
// multiplies it, as in (x − 1)·y. The rounded state then says nothing.
const magnified = 1e6

// marginsAround tests a state moved by a trajectory's error: each component
// alone, and all together, either way.
func (q *limitQuestion) marginsAround(t *trajectory, state []float64, phase int) []float64 {
	relative := slowRate
	for i, x := range t.x {
		if x != 0 {
			relative = max(relative, min(4*t.err[i]/math.Abs(x), 0.5))
		}
	}
	n := 2 * (q.dim + 1)
	states, margin := tape.Columns(q.dim, n), make([]float64, n)
	for s, x := range state {
		for r := range n {
			if states[s][r] = x; r/2 == s || r/2 == q.dim {
				states[s][r] = x * (1 + float64(relative*float64(r%2*2-1)))
			}
		}
	}
	q.set(slices.Repeat([]int32{t.lane}, n), states, phase, margin)
	return margin
}

// admitted returns the trajectories whose starts the claim is about.
func (q *limitQuestion) admitted(trajectories []*trajectory) []*trajectory {
	trajectories = slices.DeleteFunc(trajectories, func(t *trajectory) bool { return !q.inSpace(t.start) })
	if q.from == nil || len(trajectories) == 0 {
		return trajectories
	}
	n := len(trajectories)
	states, lanes, margin := tape.Columns(q.dim, n), make([]int32, n), make([]float64, n)
	for i, t := range trajectories {
		lanes[i] = t.lane
		tape.SetRow(states, i, t.start)
	}
	q.from(lanes, states, 0, margin)
	kept := trajectories[:0]
	for i, t := range trajectories {
		if margin[i] > 0 {
			kept = append(kept, t)
		}
	}
	return kept
}

func (j *Judge) plan(job Job) plan {
	if job.Careful {
		return j.carefulPlan()
	}
	return j.quickPlan()
}

// trajectoriesAt returns a trajectory for each lane, from its entries in the columns.
func (j *Judge) trajectoriesAt(columns [][]float64, n int) []*trajectory {
	pool, trajectories := j.newTrajectories(n), make([]*trajectory, n)
	for lane := range trajectories {
		t := &pool[lane]
		t.begin(int32(lane), tape.Row(t.x[:0], columns[:j.dim], lane))
		trajectories[lane] = t
	}
	return trajectories
}
