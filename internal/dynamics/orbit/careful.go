package orbit

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

const (
	// vectorWidth is the number of orbits that are followed together before any is
	// examined, which is one vector's worth.
	vectorWidth = 8
	// carefulStates is how many of a wandering orbit's states stand for its limit set.
	carefulStates = 512
	// sluggishRate is the decay a step below which a swing that looks steady may
	// still be dying down.
	sluggishRate = 1e-4
	// mostAttempts bounds the failing orbits that are examined in vain.
	mostAttempts = 6
	// longestRival, in forcing periods, is the longest cycle that is solved for.
	longestRival = 3
)

// A carefulCheck answers a limitQuestion for one lane, with the effort that a refutation needs.
type carefulCheck struct {
	*limitQuestion
	lane   int32
	values []float64
	exact  []exact.Number
	// sluggish says that some solution attracts too weakly for orbits to show it.
	sluggish bool
	attempts int
}

func (q *limitQuestion) checkCarefully(ctx context.Context, lane int32) Outcome {
	e := carefulCheck{limitQuestion: q, lane: lane, values: q.job.lane(int(lane))}
	e.exact = decimals(e.values)
	// The cheapest evidence is sought first, but an orbit from a plain start reads best.
	known := e.solutions(ctx, 1)
	for _, t := range known {
		whole, face := q.decays(q.job, []*trajectory{t}, t.span)
		for _, rate := range append(whole, face...) {
			e.sluggish = e.sluggish || -slowRate < rate && rate < sluggishRate
		}
	}
	suspects := matrix.Map(q.job.Suspects, func(x []float64) *trajectory { return q.newTrajectory(lane, x) })
	drawn := q.starts(q.job, []int32{lane}, q.centre, carefulStarts, q.from)
	trajectories := slices.Concat(q.admitted(suspects), drawn, e.neighbours(known))
	result := Outcome{Truth: model.True, Margin: math.Inf(1), Why: "every orbit that was tried " + q.success}
	if len(trajectories) == 0 {
		result = Outcome{Why: whyNoStart}
	}
	first, p := trajectories[:min(vectorWidth, len(trajectories))], q.plan
	p.stopConfined = func(t *trajectory, steady bool) bool { return steady && t.epoch == 2 }
	isUnsettled := func(t *trajectory) bool { return t.fate != settled }
	brief := p
	brief.strides = p.strides[:1]
	q.follow(ctx, q.job, first, brief)
	e.orbits(ctx, slices.DeleteFunc(slices.Clone(first), isUnsettled), &result)
	e.rivals(known, &result)
	for multiple := 2; multiple <= longestRival && result.Truth != model.False; multiple++ {
		e.rivals(e.solutions(ctx, multiple), &result)
	}
	trajectories = slices.DeleteFunc(trajectories, func(t *trajectory) bool { return t.fate == settled })
	for some := range slices.Chunk(trajectories, vectorWidth) {
		if result.Truth == model.False || e.attempts >= mostAttempts {
			break
		}
		for _, t := range some {
			t.begin(lane, t.start)
		}
		q.follow(ctx, q.job, some, p)
		q.findCycles(ctx, q.job, some, p)
		e.orbits(ctx, some, &result)
	}
	if ctx.Err() != nil && result.Truth != model.False {
		return Outcome{Why: whyCancelled}
	}
	return result
}

// include adds evidence to the result so far, which keeps its words while it is True.
func (o *Outcome) include(evidence Outcome) {
	if evidence.Truth == model.True {
		evidence.Why = o.Why
	}
	if o.Truth != model.False {
		o.conjoin(evidence)
	}
}

// rivals includes in the result what known solutions show.
func (e *carefulCheck) rivals(known []*trajectory, result *Outcome) {
	for i, o := range e.outcomes(known, 0) {
		if o.Truth == model.False && result.Truth != model.False {
			if o = e.cycle(known[i], false); o.Truth == model.False || e.admits(known[i].x) {
				result.include(o)
			}
		}
	}
}

// orbits includes in the result what followed trajectories show.
func (e *carefulCheck) orbits(ctx context.Context, trajectories []*trajectory, result *Outcome) {
	trajectories = e.withoutCrashes(slices.Clone(trajectories))
	for i, o := range e.outcomes(trajectories, carefulStates) {
		if t := trajectories[i]; o.Truth == model.False || t.fate == drifting && floatmath.MaxAbs(t.x) > farSizes[1] {
			o = Outcome{Why: whyUnproven}
			if result.Truth != model.False && e.attempts < mostAttempts {
				e.attempts++
				o = e.confirm(ctx, t)
			}
		}
		result.include(o)
	}
}

func (e *carefulCheck) admits(x []float64) bool { return e.inSpace(x) && e.from.at(e.lane, x, 0) > 0 }

// neighbours returns trajectories that start just beside the known solutions, which
// is where the way to a rival is likeliest to begin.
func (e *carefulCheck) neighbours(known []*trajectory) []*trajectory {
	var trajectories []*trajectory
	for k, t := range known[:min(len(known), vectorWidth)] {
		r, x := e.randomSource(e.job, int(e.lane), -k-1), make([]float64, e.dim)
		e.draw(x, &r, beside, t.x)
		trajectories = append(trajectories, e.newTrajectory(e.lane, x))
	}
	return e.admitted(trajectories)
}

// confirm returns False if a trajectory that seems to fail surely does.
func (e *carefulCheck) confirm(ctx context.Context, t *trajectory) Outcome {
	o := Outcome{Why: whyUnproven}
	switch t.fate {
	case settled, stuck:
		o = e.cycle(t, t.fate == settled && !t.jumped)
	case wandering:
		return e.confirmOscillation(ctx, t)
	}
	if o.Truth != model.False && floatmath.MaxAbs(t.x) > farSizes[1] {
		return e.confirmEscape(t)
	}
	return o
}

// cycle confirms the solution that a trajectory is on, and that it is the limit of
// an admissible start: of itself, of all that are near it, or of the trajectory's own
// start if real steps have reached it.
func (e *carefulCheck) cycle(t *trajectory, reached bool) Outcome {
	unproven := Outcome{Why: whyUnproven}
	guess := e.cycleOf(e.values, t)
	points, ok := e.certified(e.exact, guess)
	if !ok && !t.onContinuum {
		return unproven
	}
	for _, x := range guess[len(points):] {
		points = append(points, decimals(x))
	}
	sharp := e.resting(e.lane, exact.Floats(points[0]), t.span)
	o := e.outcomes([]*trajectory{sharp}, 0)[0]
	if o.Truth != model.False {
		return unproven
	}
	name := e.solution(exact.FloatRows(points))
	fails := func(start []float64, why string) Outcome {
		return Outcome{model.False, o.Margin, why + e.failure, start}
	}
	product := e.monodromy(e.exact, points)
	stable := stableOn(product, tape.Indices[int](e.dim))
	switch {
	case reached && !slices.Equal(t.start, t.x) && (stable || stableOn(product, e.present(e.exact, t.start, t.span))):
		return fails(t.start, "from "+e.state(t.start)+" the orbit tends to "+name)
	case e.admits(sharp.x):
		return fails(sharp.x, "an orbit that starts on "+name+" stays there")
	case stable && e.admits(e.offset(sharp.x, 1e-9)) && e.admits(e.offset(sharp.x, 1e-100)):
		return fails(e.offset(sharp.x, 1e-9), "every orbit that starts close enough to it tends to "+name)
	}
	return unproven
}

// offset returns x with its zeros moved into the state space by the distance.
func (j *Judge) offset(x []float64, distance float64) []float64 {
	y := slices.Clone(x)
	for i, v := range x {
		if v == 0 {
			if y[i] = distance; !j.space[i].Holds(distance) {
				y[i] = -distance
			}
		}
	}
	return y
}

// confirmOscillation confirms an orbit that keeps moving outside the set, by following it
// for as long again, with jumps allowed. An orbit that leaves a chaotic set late
// is still a counterexample, since that set holds orbits that never do.
func (e *carefulCheck) confirmOscillation(ctx context.Context, t *trajectory) Outcome {
	unproven, start := Outcome{Why: whyUnproven}, t.start
	if t.jumped || slices.Contains(t.x, 0) && e.admits(t.x) {
		start = t.x
	}
	if e.sluggish || !e.admits(start) {
		return unproven
	}
	again := e.newTrajectory(e.lane, t.x)
	p := plan{span: e.plan.span, strides: []int{32, 32, 32, 2048, 4096, 8192}, reach: 2, accuracy: near}
	e.follow(ctx, e.job, []*trajectory{again}, p)
	// A slow passage on each lap draws jumps, but must do without them in the end.
	if again.fate == drifting && again.jumped {
		again.resume()
		p.strides, p.jumpFrom = []int{8192, 8192, 8192}, math.MaxInt
		e.follow(ctx, e.job, []*trajectory{again}, p)
	}
	if again.fate != wandering {
		return unproven
	}
	o := e.outcomes([]*trajectory{again}, carefulStates)[0]
	// After a crash below the range of floats, all that is known is that the
	// orbit cannot end on a target that repels.
	present := e.present(e.exact, start, e.period)
	for _, i := range present {
		crashes := math.Abs(again.now.lo[i]) < nearUnderflow && (e.open || again.now.hi[i] > 0)
		if crashes && (e.repels == nil || !e.repels(e.lane)) {
			return unproven
		}
	}
	if o.Truth != model.False {
		return unproven
	}
	why := "from " + e.state(start) + " the orbit tends to a lasting oscillation with " + e.swing(again.now)
	return Outcome{model.False, o.Margin, why + e.failure, start}
}

// confirmEscape confirms an orbit that leaves for infinity outside the set.
func (e *carefulCheck) confirmEscape(t *trajectory) Outcome {
	far, huge := slices.Clone(t.x), floatmath.MaxAbs(t.x)
	for i, x := range far {
		if math.Abs(x) >= math.Sqrt(huge) {
			far[i] = x / huge * 1e100
		}
	}
	reached := t.fate == escaped && !t.jumped
	if e.set.at(e.lane, far, 0) < 0 && (reached || e.admits(far)) {
		switch f := e.escape(e.values, t.x); {
		case f.truth == model.False && reached:
			return Outcome{model.False, -1, e.grows(t) + f.words, t.start}
		case f.truth == model.False:
			return Outcome{model.False, -1, f.words, far}
		}
	}
	return Outcome{Why: whyUnproven}
}
