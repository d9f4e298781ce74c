package orbit

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/tape"
)

// A plan says how long and how boldly to follow orbits.
type plan struct {
	// span is the period looked for, a multiple of the forcing period.
	span int
	// strides holds the real steps of each round, for each epoch.
	strides []int
	// Orbits are first linearised in round linearFrom, and first jump in round jumpFrom.
	linearFrom, jumpFrom int
	// reach is the factor by which a first jump may change a state.
	reach float64
	// accuracy is the relative distance from its limit at which an orbit has settled.
	accuracy float64
	// arrived, if not nil, says whether a trajectory needs to go no further.
	arrived func(t *trajectory) bool
	// stopConfined says whether to stop at a confined trajectory. If nil, or if it
	// never does, the trajectory goes on to the end.
	stopConfined func(t *trajectory, steady bool) bool
}

// epochRounds is the number of rounds in an epoch.
const epochRounds = 6

func (j *Judge) quickPlan() plan {
	return plan{span: j.period, strides: []int{32, 32, 48, 64, 128, 256, 512, 1024, 2048}, reach: 4, accuracy: near}
}

// carefulPlan takes about 40,000 real steps before it jumps, and 200,000 in all.
func (j *Judge) carefulPlan() plan {
	return plan{
		span: j.period, strides: []int{64, 512, 6144, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 4096, 8192, 12288},
		jumpFrom: 3 * epochRounds, reach: 2, accuracy: 1e-10,
	}
}

// An orbitBatch holds the columns on which trajectories take their steps together.
type orbitBatch struct {
	*Judge
	job            Job
	params, states [][]float64 // states has room for the ranged loop
	tangents       [][]float64
	window         box
	linearization  *linearization
}

func (j *Judge) newOrbitBatch(job Job, n int) *orbitBatch {
	return &orbitBatch{
		Judge: j, job: job, params: tape.Columns(j.own, n), states: tape.Columns(3*j.dim, n),
		window: emptyBox(j.dim), linearization: newLinearization(j.dim),
	}
}

// follow advances the trajectories until the fate of each is clear or the plan ends.
func (j *Judge) follow(ctx context.Context, job Job, trajectories []*trajectory, p plan) {
	f, active := j.newOrbitBatch(job, len(trajectories)), slices.Clone(trajectories)
	done := func(t *trajectory) bool { return t.fate != drifting }
	for round := 0; round < len(p.strides)*epochRounds && len(active) > 0 && ctx.Err() == nil; round++ {
		steps := (p.strides[round/epochRounds] + p.span - 1) / p.span * p.span
		f.load(active)
		f.run(active, steps)
		for i, t := range active {
			if f.read(t, i, steps) && p.arrived != nil && p.arrived(t) {
				t.fate = arrived
			}
		}
		if active = slices.DeleteFunc(active, done); round >= p.linearFrom && len(active) > 0 {
			f.extrapolate(active, &p, round >= p.jumpFrom)
		}
		if (round+1)%epochRounds == 0 {
			for _, t := range active {
				t.endEpoch(&p, round+1 == len(p.strides)*epochRounds, job.Careful)
			}
		}
		active = slices.DeleteFunc(active, done)
	}
}

func (t *trajectory) endEpoch(p *plan, last, careful bool) {
	if t.fate != drifting {
		return
	}
	// Jumps across a kink can overshoot again and again, which looks like an oscillation.
	sound := !careful || t.epoch >= t.soundFrom
	confined, steady := t.confined()
	if sound && confined && (last && steady || p.stopConfined != nil && p.stopConfined(t, steady)) {
		t.fate = wandering
		for i := range t.x {
			if t.diesOut(i) {
				t.x[i] = 0
			}
		}
	} else if !last {
		t.before, t.now, t.epoch = t.now, t.before, t.epoch+1
		t.now.empty()
	}
}

// load copies the trajectories' parameters to the columns.
func (f *orbitBatch) load(trajectories []*trajectory) {
	for k, column := range f.params {
		from := f.job.Params[k]
		for i, t := range trajectories {
			column[i] = from[t.lane]
		}
	}
}

// run takes real steps from the states of the loaded trajectories.
func (f *orbitBatch) run(trajectories []*trajectory, steps int) {
	for s := range f.dim {
		for i, t := range trajectories {
			f.states[s][i] = t.x[s]
		}
		copy(f.states[f.dim+s], f.states[s][:len(trajectories)])
		copy(f.states[2*f.dim+s], f.states[s][:len(trajectories)])
	}
	f.ranged().Run(f.params, f.states, len(trajectories), steps)
}

// read moves a trajectory to the state that run left in row i, and the window to the
// states on the way. It reports whether the trajectory goes on.
func (f *orbitBatch) read(t *trajectory, i, steps int) bool {
	least, sum := 0.0, 0.0
	for s := range f.dim {
		lo, hi := f.states[f.dim+s][i], f.states[2*f.dim+s][i]
		f.window.lo[s], f.window.hi[s] = lo, hi
		least, sum = max(least, lo, -hi), sum+(hi-lo)
	}
	if !floatmath.Finite(sum) {
		path := f.path(f.job.lane(int(t.lane)), t.x, steps+1)
		copy(t.x, path[len(path)-1])
		if t.fate = undefined; hasEscaped(t.x) {
			t.fate = escaped
		}
		// A map that divides by the population is undefined once that has underflowed.
		dwindled := floatmath.MaxAbs(t.start) >= flushable && floatmath.MaxAbs(path[max(len(path)-2, 0)]) < flushable
		if dwindled && floatmath.MaxAbs(t.x) < nearUnderflow {
			t.fate, t.span = settled, f.period
			clear(t.x)
		}
		return false
	}
	t.x = tape.Row(t.x[:0], f.states[:f.dim], i)
	t.now.include(f.window.lo, f.window.hi)
	if least > nearOverflow {
		t.fate = escaped
	}
	return t.fate == drifting
}

// linearise leaves in f.tangents the image of each loaded trajectory's state after
// the span, and then the Jacobian of that map.
func (f *orbitBatch) linearise(trajectories []*trajectory, span int) {
	if f.tangents == nil || len(f.tangents[0]) < len(trajectories) {
		f.tangents = tape.Columns(f.dim+f.dim*f.dim, len(trajectories))
	}
	for k, column := range f.tangents {
		for i, t := range trajectories {
			switch {
			case k < f.dim:
				column[i] = t.x[k]
			case (k-f.dim)%(f.dim+1) == 0:
				column[i] = 1
			default:
				column[i] = 0
			}
		}
	}
	f.tangent().Run(f.params, f.tangents, len(trajectories), span)
}

// decays returns the rate, for each step, at which orbits approach each trajectory's
// state, which repeats after the span: in the whole space, and within its face.
func (j *Judge) decays(job Job, trajectories []*trajectory, span int) (whole, face []float64) {
	f := j.newOrbitBatch(job, len(trajectories))
	f.load(trajectories)
	f.linearise(trajectories, span)
	whole, face = make([]float64, len(trajectories)), make([]float64, len(trajectories))
	for i, t := range trajectories {
		f.linearization.power = tape.Row(f.linearization.power[:0], f.tangents[j.dim:], i)
		whole[i] = f.linearization.decay() / float64(span)
		if face[i] = whole[i]; !(whole[i] > 0) && slices.Contains(t.x, 0) {
			f.linearization.set(t.x, f.tangents, i)
			face[i] = f.linearization.decay() / float64(span)
		}
	}
	return whole, face
}

// extrapolate tries each trajectory's linearisation against a few real steps, and
// where it holds lets it settle the trajectory or carry it ahead.
func (f *orbitBatch) extrapolate(trajectories []*trajectory, p *plan, mayJump bool) {
	probe, l := p.span<<probeDoublings, f.linearization
	f.load(trajectories)
	f.linearise(trajectories, p.span)
	f.run(trajectories, probe)
	for i, t := range trajectories {
		l.set(t.x, f.tangents, i)
		if !f.read(t, i, probe) {
			continue
		}
		if t.reach == 0 {
			t.reach = p.reach
		}
		prediction := l.project(t.x, f.window, t.reach)
		switch {
		case prediction == converges && f.settle(t, p):
			t.fate, t.span = settled, p.span
		case prediction == rests:
			t.fate, t.span = stuck, p.span
		case prediction == misfits:
			t.reach = p.reach
		case !f.touches(l.landing) && f.touches(t.x):
			t.reach = p.reach
		case mayJump || prediction == converges && l.move() < vanishing:
			t.jump(l, p.reach)
		}
	}
}

// settle moves the trajectory to the fixed point of its linearisation, if it is so
// near that the linearisation cannot be wrong about it.
func (f *orbitBatch) settle(t *trajectory, p *plan) bool {
	l, dies := f.linearization, false
	for i, d := range l.shift {
		y := l.x[i] + d
		// The size is no guide if the orbit has been far from x in the meantime.
		switch scale := min(l.size[i], max(math.Abs(l.x[i]), noiseFloor*l.noise[i])); {
		case math.Abs(d) <= float64(p.accuracy*scale)+float64(4*l.noise[i]):
		case l.size[i] <= t.tiny() && math.Abs(y) <= vanishing*l.size[i]:
			y, dies = 0, true
		default:
			return false
		}
		l.spare[i] = y
	}
	if dies { // a trickle of immigrants would keep the state from 0
		path := f.path(f.job.lane(int(t.lane)), l.spare, p.span+1)
		for i, y := range l.spare {
			if len(path) <= p.span || y == 0 && path[p.span][i] != 0 {
				return false
			}
		}
	}
	for i, y := range l.spare {
		if t.x[i], t.err[i] = y, 0; y != 0 {
			t.err[i] = float64(settledError*l.noise[i]) + float64(math.Abs(l.shift[i])*math.Sqrt(p.accuracy))
		}
	}
	return true
}
