package orbit

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/eval/exact"
)

const (
	// company is the number of orbits that are followed together before any is
	// examined, which is one vector's worth.
	company = 8
	// examinedStates is how many of a wandering orbit's states stand for its limit set.
	examinedStates = 512
	// sluggishRate is the decay a step below which a swing that looks steady may
	// still be dying down.
	sluggishRate = 1e-4
	// mostExhibits bounds the failing orbits that are examined in vain.
	mostExhibits = 6
	// longestRival, in forcing periods, is the longest cycle that is solved for.
	longestRival = 3
)

// An exam is the careful inquiry into one lane.
type exam struct {
	*inquiry
	lane   int32
	values []float64
	exact  []exact.Number
	// sluggish says that some solution attracts too weakly for orbits to show it.
	sluggish bool
	exhibits int
}

func (q *inquiry) examine(ctx context.Context, lane int32) Outcome {
	e := exam{inquiry: q, lane: lane, values: q.job.lane(int(lane))}
	e.exact = decimals(e.values)
	// The cheapest evidence is sought first, but an orbit from a plain start reads best.
	known := e.solutions(ctx, 1)
	for _, t := range known {
		whole, face := q.decays(q.job, []*track{t}, t.span)
		e.sluggish = e.sluggish || slices.ContainsFunc(append(whole, face...), func(r float64) bool { return -slowRate < r && r < sluggishRate })
	}
	tracks := append(q.starts(q.job, []int32{lane}, q.centre, carefulStarts, q.from), e.neighbours(known)...)
	result := Outcome{Truth: True, Margin: math.Inf(1), Why: "every orbit that was tried " + q.virtue}
	if len(tracks) == 0 {
		result = Outcome{Why: whyNoStart}
	}
	first, p := tracks[:min(company, len(tracks))], q.plan
	p.content = func(t *track, steady bool) bool { return steady && t.epoch == 2 }
	brief := p
	brief.strides = p.strides[:1]
	q.follow(ctx, q.job, first, brief)
	e.orbits(ctx, slices.DeleteFunc(slices.Clone(first), func(t *track) bool { return t.fate != settled }), &result)
	e.rivals(known, &result)
	for multiple := 2; multiple <= longestRival && result.Truth != False; multiple++ {
		e.rivals(e.solutions(ctx, multiple), &result)
	}
	tracks = slices.DeleteFunc(tracks, func(t *track) bool { return t.fate == settled })
	for some := range slices.Chunk(tracks, company) {
		if result.Truth == False || e.exhibits >= mostExhibits {
			break
		}
		for _, t := range some {
			t.begin(lane, t.start)
		}
		q.follow(ctx, q.job, some, p)
		q.findCycles(ctx, q.job, some, p)
		e.orbits(ctx, some, &result)
	}
	if ctx.Err() != nil && result.Truth != False {
		return Outcome{Why: whyCancelled}
	}
	return result
}

// include adds evidence to the result so far, which keeps its words while it is True.
func (o *Outcome) include(evidence Outcome) {
	if evidence.Truth == True {
		evidence.Why = o.Why
	}
	if o.Truth != False {
		o.conjoin(evidence)
	}
}

// rivals includes in the result what known solutions show.
func (e *exam) rivals(known []*track, result *Outcome) {
	for i, o := range e.outcomes(known, 0) {
		if o.Truth == False && result.Truth != False {
			if o = e.cycle(known[i], false); o.Truth == False || e.admits(known[i].x) {
				result.include(o)
			}
		}
	}
}

// orbits includes in the result what followed tracks show.
func (e *exam) orbits(ctx context.Context, tracks []*track, result *Outcome) {
	tracks = e.withoutCrashes(slices.Clone(tracks))
	for i, o := range e.outcomes(tracks, examinedStates) {
		if t := tracks[i]; o.Truth == False || t.fate == drifting && size(t.x) > farSizes[1] {
			if o = (Outcome{Why: whyUnproven}); result.Truth != False && e.exhibits < mostExhibits {
				e.exhibits++
				o = e.exhibit(ctx, t)
			}
		}
		result.include(o)
	}
}

func (e *exam) admits(x []float64) bool { return e.inSpace(x) && e.from.at(e.lane, x, 0) > 0 }

// neighbours returns tracks that start just beside the known solutions, which
// is where the way to a rival is likeliest to begin.
func (e *exam) neighbours(known []*track) []*track {
	var tracks []*track
	for k, t := range known[:min(len(known), company)] {
		r, x := e.stream(e.job, int(e.lane), -k-1), make([]float64, e.dim)
		e.draw(x, &r, beside, t.x)
		tracks = append(tracks, e.newTrack(e.lane, x))
	}
	return e.admitted(tracks)
}

// exhibit returns False if a track that seems to fail surely does.
func (e *exam) exhibit(ctx context.Context, t *track) Outcome {
	o := Outcome{Why: whyUnproven}
	switch t.fate {
	case settled, stuck:
		o = e.cycle(t, t.fate == settled && !t.leapt)
	case wandering:
		return e.wanderer(ctx, t)
	}
	if o.Truth != False && size(t.x) > farSizes[1] {
		return e.runaway(t)
	}
	return o
}

// cycle confirms the solution that a track is on, and that it is the limit of
// an admissible start: of itself, of all that are near it, or of the track's own
// start if real steps have reached it.
func (e *exam) cycle(t *track, reached bool) Outcome {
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
	o := e.outcomes([]*track{sharp}, 0)[0]
	if o.Truth != False {
		return unproven
	}
	cycle := make([][]float64, len(points))
	for time, x := range points {
		cycle[time] = exact.Floats(x)
	}
	name := e.solution(cycle)
	fails := func(start []float64, why string) Outcome { return Outcome{False, o.Margin, why + e.fault, start} }
	stable := e.monodromy(e.exact, points).stableOn
	all := make([]int, e.dim)
	for i := range all {
		all[i] = i
	}
	switch {
	case reached && !slices.Equal(t.start, t.x) && (stable(all) || stable(e.present(e.exact, t.start, t.span))):
		return fails(t.start, "from "+e.state(t.start)+" the orbit tends to "+name)
	case e.admits(sharp.x):
		return fails(sharp.x, "an orbit that starts on "+name+" stays there")
	case stable(all) && e.admits(e.offset(sharp.x, 1e-9)) && e.admits(e.offset(sharp.x, 1e-100)):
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

// wanderer confirms an orbit that keeps moving outside the set, by following it
// for as long again, with leaps allowed. An orbit that leaves a chaotic set late
// is still a counterexample, since that set holds orbits that never do.
func (e *exam) wanderer(ctx context.Context, t *track) Outcome {
	unproven, start := Outcome{Why: whyUnproven}, t.start
	if t.leapt || slices.Contains(t.x, 0) && e.admits(t.x) {
		start = t.x
	}
	if e.sluggish || !e.admits(start) {
		return unproven
	}
	again := e.newTrack(e.lane, t.x)
	e.follow(ctx, e.job, []*track{again}, plan{span: e.plan.span, strides: []int{32, 32, 32, 2048, 4096, 8192}, reach: 2, accuracy: near})
	// A slow passage on each lap draws leaps, but must do without them in the end.
	if again.fate == drifting && again.leapt {
		again.resume()
		e.follow(ctx, e.job, []*track{again}, plan{span: e.plan.span, strides: []int{8192, 8192, 8192}, leapFrom: math.MaxInt, reach: 2, accuracy: near})
	}
	if again.fate != wandering {
		return unproven
	}
	o := e.outcomes([]*track{again}, examinedStates)[0]
	// After a crash below the range of floats, all that is known is that the
	// orbit cannot end on a target that repels.
	present := e.present(e.exact, start, e.period)
	for _, i := range present {
		crashes := math.Abs(again.now.lo[i]) < underflowing && (e.open || again.now.hi[i] > 0)
		if crashes && (e.repels == nil || !e.repels(e.lane)) {
			return unproven
		}
	}
	if o.Truth != False {
		return unproven
	}
	why := "from " + e.state(start) + " the orbit tends to a lasting oscillation with " + e.swing(again.now)
	return Outcome{False, o.Margin, why + e.fault, start}
}

// runaway confirms an orbit that leaves for infinity outside the set.
func (e *exam) runaway(t *track) Outcome {
	far, huge := slices.Clone(t.x), size(t.x)
	for i, x := range far {
		if math.Abs(x) >= math.Sqrt(huge) {
			far[i] = x / huge * 1e100
		}
	}
	reached := t.fate == escaped && !t.leapt
	if e.set.at(e.lane, far, 0) < 0 && (reached || e.admits(far)) {
		switch f := e.escape(e.values, t.x); {
		case f.truth == False && reached:
			return Outcome{False, -1, e.grows(t) + f.words, t.start}
		case f.truth == False:
			return Outcome{False, -1, f.words, far}
		}
	}
	return Outcome{Why: whyUnproven}
}
