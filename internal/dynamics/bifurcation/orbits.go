package bifurcation

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/dynamics/orbit"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

const (
	// An orbit of a map takes firstRound steps, and twice as many in each further
	// round up to lastRound. One more such round measures its Lyapunov exponent.
	firstRound, lastRound = 128, 2048
	// swing bounds the logarithmic growth that a tangent vector gains and loses
	// again in one boom and crash. An exponent within it is measured over longRound.
	swing, longRound = 60, 8 * lastRound
	// snapshots is how many successive forcing periods are looked at after a round.
	snapshots = 2*namedCycles + 1
	// reached is the relative distance within which an orbit is at a stable
	// solution, and recurs that within which it has closed a cycle of its own.
	reached, recurs = 1e-2, 1e-6
	// nearlyRecurs replaces recurs for an orbit that is still closing in at the end.
	nearlyRecurs = 1e-2
	// extinct is the share of its start below which a state may be 0 but for rounding.
	extinct = 1e-10
	// LeastExponent is the exponent that the last round can tell from 0.
	LeastExponent = 4e-3
	// escaped is the size, and runaway the growth from the start, of an orbit that diverges.
	escaped, runaway = 1e100, 1e12
)

// A trackedOrbit is one of the orbits that a tracker follows.
type trackedOrbit struct {
	u []float64 // the state and the free parameters
	// stable holds the solutions that are known to attract.
	stable [][][]float64
	// recent holds the states at the start of successive forcing periods, and
	// earlier the same a round before.
	recent, earlier [][]float64
	// found is the attractor that it adds to those, if any.
	found attractor
}

// compileTangent returns the loop that carries the states, a unit tangent
// vector, and the sum of the logarithms of its growth.
func compileTangent(sys *model.System) *tape.Loop {
	carried, column := slices.Clone(sys.States), make(model.Matrix, sys.Dim())
	for i := range sys.Dim() + 1 {
		carried = append(carried, expr.Tagged("map tangent", i+1))
	}
	for i := range column {
		column[i] = carried[sys.Dim()+i:][:1]
	}
	phases := make([][]expr.Expr, sys.Period())
	for t, step := range sys.Steps {
		image, norm := sys.Jacobian(t).Mul(column).Entries(), expr.Int(0)
		for _, v := range image {
			norm = norm.Add(v.Abs())
		}
		phases[t] = slices.Clone(step)
		for _, v := range image {
			phases[t] = append(phases[t], v.Mul(expr.Int(1).Div(norm)))
		}
		phases[t] = append(phases[t], carried[2*sys.Dim()].Add(expr.Apply(expr.OpLog, norm)))
	}
	return tape.CompileLoop(sys.Params(), carried, phases)
}

// withTangent returns what the loop of [compileTangent] carries at the start of an orbit.
func withTangent(state []float64) []float64 {
	carried := slices.Clone(state)
	for i := range state {
		carried = append(carried, 1/(math.Pi+float64(i))) // in no special direction
	}
	return append(carried, 0)
}

// A tracker follows many orbits at once, to find what they tend to. Its family's
// usual sizes are those below which each state is extinct.
type tracker struct {
	*family
	plain   *tape.Loop
	tangent func() *tape.Loop
}

func newTracker(f family) tracker {
	f.usual = nil
	for _, x := range f.Start {
		f.usual = append(f.usual, extinct*min(cmp.Or(math.Abs(x), floatmath.MaxAbs(f.Start), 1), 1))
	}
	return tracker{
		family: &f, plain: tape.CompileLoop(f.System.Params(), f.System.States, f.System.Steps),
		tangent: sync.OnceValue(func() *tape.Loop { return compileTangent(f.System) }),
	}
}

// settle finds the orbits that come to a cycle or diverge, and returns the others.
func (r tracker) settle(ctx context.Context, orbits []*trackedOrbit) []*trackedOrbit {
	for steps := firstRound; steps <= lastRound && len(orbits) > 0 && ctx.Err() == nil; steps *= 2 {
		r.advance(orbits, r.plain, 0, steps)
		orbits = slices.DeleteFunc(slices.Clone(orbits), func(o *trackedOrbit) bool { return r.settles(o, steps) })
	}
	return orbits
}

// run finds what each orbit tends to.
func (r tracker) run(ctx context.Context, orbits []*trackedOrbit) {
	orbits = r.settle(ctx, orbits)
	for _, length := range []int{lastRound, longRound} {
		if len(orbits) == 0 || ctx.Err() != nil {
			return
		}
		growth, steps := r.advance(orbits, r.tangent(), r.dim+1, length)
		var doubtful []*trackedOrbit
		for k, o := range orbits {
			o.found = attractor{}
			if r.settles(o, steps) {
				continue
			}
			exponent := growth[k] / float64(steps)
			o.found = r.aperiodic(o, exponent)
			if LeastExponent < math.Abs(exponent) && math.Abs(growth[k]) < swing {
				doubtful = append(doubtful, o)
			}
		}
		orbits = doubtful
	}
}

// advance takes at least the given steps with a loop that carries extra columns,
// and then the snapshots. It returns the last column, and the steps taken.
func (r tracker) advance(orbits []*trackedOrbit, loop *tape.Loop, extra, steps int) ([]float64, int) {
	n, period := len(orbits), r.System.Period()
	params, states := lanes(r.Params, n), tape.Columns(r.dim+extra, n)
	for k, o := range orbits {
		if o.recent != nil {
			copy(o.u, o.recent[snapshots-1])
		}
		tape.SetRow(states, k, withTangent(o.u[:r.dim])[:len(states)])
		for i, free := range r.ranges {
			params[free.Param][k] = o.u[r.dim+i]
		}
		o.earlier, o.recent = o.recent, o.earlier
		if o.recent == nil {
			o.recent = tape.Columns(snapshots, r.dim)
		}
	}
	steps = r.wholePeriods(steps)
	loop.Run(params, states, n, steps)
	for t := range snapshots {
		r.plain.Run(params, states[:r.dim], n, period)
		for k, o := range orbits {
			o.recent[t] = tape.Row(o.recent[t][:0], states[:r.dim], k)
		}
	}
	return states[len(states)-1], steps
}

// settles reports whether an orbit's fate is clear after a round of the given steps.
func (r tracker) settles(o *trackedOrbit, steps int) bool {
	last := o.recent[snapshots-1]
	if !(floatmath.MaxAbs(last) < escaped) {
		// An overflow often ends in NaN too, so the last finite state decides.
		in := r.inputs(o.u)
		for t := 0; t < steps+(snapshots+1)*len(r.steps) && floatmath.MaxAbs(in[:r.dim]) < escaped; t++ {
			r.steps[t%len(r.steps)].Float(in, in[:r.dim])
		}
		if !math.IsNaN(floatmath.MaxAbs(in[:r.dim])) {
			o.found = unbounded
		}
		return true
	}
	if r.among(o.stable, last, reached) {
		return true
	}
	k := r.recurrence(o.recent, recurs)
	return k > 0 && r.closes(o, k)
}

// apart returns the relative distance of x from y. An extinct state is within the
// tolerance of 0.
func (r tracker) apart(y, x []float64, tolerance float64) (distance float64) {
	for i, v := range y {
		distance = max(distance, math.Abs(x[i]-v)/max(math.Abs(v), r.usual[i]/tolerance))
	}
	return distance
}

// gap returns the relative distance of a state from a cycle.
func (r tracker) gap(cycle [][]float64, x []float64) float64 {
	gap := math.Inf(1)
	for t := 0; t < len(cycle); t += len(r.steps) {
		gap = min(gap, r.apart(cycle[t], x, reached))
	}
	return gap
}

// recurrence returns the least number of forcing periods after which snapshots repeat, or 0.
func (r tracker) recurrence(states [][]float64, tolerance float64) int {
search:
	for k := 1; k <= namedCycles; k++ {
		for t := len(states) - 1; t >= len(states)-k; t-- {
			if !(r.apart(states[t], states[t-k], tolerance) < tolerance) {
				continue search
			}
		}
		return k
	}
	return 0
}

// closes reports whether Newton's method finds an attracting cycle, of at most k
// forcing periods, where an orbit is.
func (r tracker) closes(o *trackedOrbit, k int) bool {
	cycle := r.stableCycleNear(r.withState(o.recent[snapshots-1], o.u), k*len(r.steps))
	if cycle != nil && !r.among(o.stable, cycle[0], reached) {
		o.found = r.cycleAttractor(cycle)
	}
	return cycle != nil
}

// stableCycleNear returns the cycle that Newton's method finds from a guess, if it
// attracts, or else nil. Its period may be a divisor of the span.
func (r tracker) stableCycleNear(guess []float64, span int) [][]float64 {
	u := slices.Clone(guess)
	for i, least := range r.usual {
		if math.Abs(u[i]) < least {
			u[i] = 0
		}
	}
	c, units := curve{family: r.family, span: span}, r.units(u)
	for k := range r.ranges {
		units[r.dim+k] = 1
	}
	u, _ = c.correct(u, nil, units)
	if u == nil {
		return nil
	}
	cycle := r.path(u, r.leastPeriod(u, span, recurs))
	if !r.attracts(cycle, u) {
		return nil
	}
	return cycle
}

// among reports whether a state is on one of the cycles, within a relative distance.
func (r tracker) among(cycles [][][]float64, x []float64, tolerance float64) bool {
	return slices.ContainsFunc(cycles, func(cycle [][]float64) bool { return r.gap(cycle, x) < tolerance })
}

// aperiodic names what an orbit that has not settled is doing, given its Lyapunov
// exponent. It returns the zero value if that cannot be told, or is nothing new.
func (r tracker) aperiodic(o *trackedOrbit, exponent float64) attractor {
	size, before := floatmath.MaxAbs(slices.Concat(o.recent...)), floatmath.MaxAbs(slices.Concat(o.earlier...))
	if size > 2*before && size > runaway*max(floatmath.MaxAbs(r.Start), 1) {
		return unbounded
	}
	for _, cycle := range o.stable {
		// Spiralling in, an orbit contracts at the solution's own rate.
		rate := r.exponent(cycle, o.u)
		if rate > -2*LeastExponent && exponent < LeastExponent && r.nears(o, cycle, rate) {
			return attractor{}
		}
	}
	if r.recurrence(o.recent, recurs) > 0 {
		return attractor{} // it rests on a cycle that does not attract
	}
	behavior := orbit.AperiodicBehavior(exponent, LeastExponent, r.dim)
	for _, tolerance := range []float64{nearlyRecurs / 100, nearlyRecurs} {
		if k := r.recurrence(o.recent, tolerance); behavior != orbit.Chaos && k > 0 && r.closes(o, k) {
			return o.found
		}
	}
	if behavior == orbit.ToCurve && drifts(o) {
		return attractor{}
	}
	return aperiodicAttractors[behavior]
}

// nears reports whether an orbit may be on its way to a cycle that attracts at
// a slow rate: if it is closer than a round ago, or cannot be expected to be.
func (r tracker) nears(o *trackedOrbit, cycle [][]float64, rate float64) bool {
	distance := func(states [][]float64) (sum float64) {
		for _, x := range states {
			sum += r.gap(cycle, x)
		}
		return sum
	}
	return rate*lastRound > -1 || distance(o.recent) < distance(o.earlier)*0.9
}

// drifts reports whether some state has moved one way through both sets of snapshots.
func drifts(o *trackedOrbit) bool {
	for i := range o.recent[0] {
		var values []float64
		for _, x := range slices.Concat(o.earlier, o.recent) {
			values = append(values, math.Abs(x[i]))
		}
		if slices.IsSorted(values) && values[len(values)-1] > values[0] {
			return true
		}
	}
	return false
}
