package bifurcation

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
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
	// level is the exponent that the last round can tell from 0.
	level = 4e-3
	// escaped is the size, and runaway the growth from the start, of an orbit that diverges.
	escaped, runaway = 1e100, 1e12
)

// A runner is the orbit in one cell of a map.
type runner struct {
	u []float64 // the state and the parameter along the row
	// stable holds the solutions that are known to attract.
	stable [][][]float64
	// recent holds the states at the start of successive forcing periods, and
	// earlier the same a round before.
	recent, earlier [][]float64
	// found is the attractor that it adds to those, if any.
	found *attractor
	// cycle holds that attractor's points, if it is a cycle.
	cycle [][]float64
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

// A course is what all the orbits of a map share.
type course struct {
	start   []float64
	least   []float64 // the size below which each state is extinct
	plain   *tape.Loop
	tangent func() *tape.Loop
}

func newCourse(sys *model.System, start []float64) *course {
	c := &course{
		start: start, plain: tape.CompileLoop(sys.Params(), sys.States, sys.Steps),
		tangent: sync.OnceValue(func() *tape.Loop { return compileTangent(sys) }),
	}
	for _, x := range start {
		c.least = append(c.least, extinct*min(cmp.Or(math.Abs(x), greatest(start), 1), 1))
	}
	return c
}

// A race follows the orbits of one row of a map together.
type race struct {
	*course
	*family
}

func newRace(f family, start []float64) race {
	c := newCourse(f.sys, start)
	f.usual = c.least
	return race{c, &f}
}

// lineUp returns a runner for each value of the varied parameter.
func (r race) lineUp(values []float64) []*runner {
	runners := make([]*runner, len(values))
	for k, value := range values {
		runners[k] = &runner{u: append(slices.Clone(r.start), value)}
	}
	return runners
}

// settle finds the runners that come to a cycle or diverge, and returns the others.
func (r race) settle(ctx context.Context, runners []*runner) []*runner {
	for steps := firstRound; steps <= lastRound && len(runners) > 0 && ctx.Err() == nil; steps *= 2 {
		r.advance(runners, r.plain, 0, steps)
		runners = slices.DeleteFunc(slices.Clone(runners), func(o *runner) bool { return r.settles(o, steps) })
	}
	return runners
}

// run finds what each runner tends to.
func (r race) run(ctx context.Context, runners []*runner) {
	runners = r.settle(ctx, runners)
	for _, length := range []int{lastRound, longRound} {
		if len(runners) == 0 || ctx.Err() != nil {
			return
		}
		growth, steps := r.advance(runners, r.tangent(), r.dim+1, length)
		var doubtful []*runner
		for k, o := range runners {
			if o.found = nil; r.settles(o, steps) {
				continue
			}
			exponent := growth[k] / float64(steps)
			if o.found = r.wanders(o, exponent); level < math.Abs(exponent) && math.Abs(growth[k]) < swing {
				doubtful = append(doubtful, o)
			}
		}
		runners = doubtful
	}
}

// advance takes at least the given steps with a loop that carries extra columns,
// and then the snapshots. It returns the last column, and the steps taken.
func (r race) advance(runners []*runner, loop *tape.Loop, extra, steps int) ([]float64, int) {
	n, period := len(runners), r.sys.Period()
	params, states := lanes(r.params, n), newMatrix(r.dim+extra, n)
	for k, o := range runners {
		if o.recent != nil {
			copy(o.u, o.recent[snapshots-1])
		}
		for i := range r.dim {
			if states[i][k] = o.u[i]; extra > 0 {
				states[r.dim+i][k] = 1 / (math.Pi + float64(i)) // in no special direction
			}
		}
		if params[r.vary.Param][k], o.earlier, o.recent = o.u[r.dim], o.recent, o.earlier; o.recent == nil {
			o.recent = newMatrix(snapshots, r.dim)
		}
	}
	steps = (steps + period - 1) / period * period
	loop.Run(params, states, n, steps)
	for t := range snapshots {
		r.plain.Run(params, states[:r.dim], n, period)
		for k, o := range runners {
			for i := range r.dim {
				o.recent[t][i] = states[i][k]
			}
		}
	}
	return states[len(states)-1], steps
}

// settles reports whether a runner's fate is clear after a round of the given steps.
func (r race) settles(o *runner, steps int) bool {
	last := o.recent[snapshots-1]
	if !(greatest(last) < escaped) {
		// An overflow often ends in NaN too, so the last finite state decides.
		in := r.inputs(o.u)
		for t := 0; t < steps+(snapshots+1)*len(r.steps) && greatest(in[:r.dim]) < escaped; t++ {
			r.steps[t%len(r.steps)].Float(in, in[:r.dim])
		}
		if !math.IsNaN(greatest(in[:r.dim])) {
			o.found = &unbounded
		}
		return true
	}
	if slices.ContainsFunc(o.stable, func(cycle [][]float64) bool { return r.gap(cycle, last) < reached }) {
		return true
	}
	k := r.recurrence(o.recent, recurs)
	return k > 0 && r.closes(o, k)
}

// greatest returns the greatest magnitude, or NaN.
func greatest(x []float64) (size float64) {
	for _, v := range x {
		size = max(size, math.Abs(v))
	}
	return size
}

// apart returns the relative distance of x from y. An extinct state is within the
// tolerance of 0.
func (r race) apart(y, x []float64, tolerance float64) (distance float64) {
	for i, v := range y {
		distance = max(distance, math.Abs(x[i]-v)/max(math.Abs(v), r.least[i]/tolerance))
	}
	return distance
}

// gap returns the relative distance of a state from a cycle.
func (r race) gap(cycle [][]float64, x []float64) float64 {
	gap := math.Inf(1)
	for t := 0; t < len(cycle); t += len(r.steps) {
		gap = min(gap, r.apart(cycle[t], x, reached))
	}
	return gap
}

// recurrence returns the least number of forcing periods after which snapshots repeat, or 0.
func (r race) recurrence(states [][]float64, tolerance float64) int {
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
// forcing periods, where a runner is. It may be shorter than the orbit's swing suggests.
func (r race) closes(o *runner, k int) bool {
	u := append(slices.Clone(o.recent[snapshots-1]), o.u[r.dim])
	c, units := curve{family: r.family, span: k * len(r.steps)}, slices.Repeat([]float64{1}, len(u))
	for i, least := range r.least {
		if math.Abs(u[i]) < least {
			u[i] = 0
		}
		units[i] = max(math.Abs(u[i]), least)
	}
	if u, _ = c.correct(u, c.alongParameter(), units); u == nil {
		return false
	}
	cycle := r.path(u, r.leastPeriod(u, c.span, recurs))
	if !r.attracts(cycle, u[r.dim]) {
		return false
	}
	if !slices.ContainsFunc(o.stable, func(known [][]float64) bool { return r.gap(known, cycle[0]) < reached }) {
		o.found, o.cycle = new(r.name(cycle)), cycle
	}
	return true
}

// wanders names what a runner that has not settled is doing, given its Lyapunov
// exponent. It returns nil if that cannot be told, or is nothing new.
func (r race) wanders(o *runner, exponent float64) *attractor {
	size, before := greatest(slices.Concat(o.recent...)), greatest(slices.Concat(o.earlier...))
	if size > 2*before && size > runaway*max(greatest(r.start), 1) {
		return &unbounded
	}
	for _, cycle := range o.stable {
		// Spiralling in, an orbit contracts at the solution's own rate.
		if rate := r.exponent(cycle, o.u[r.dim]); rate > -2*level && exponent < level && r.nears(o, cycle, rate) {
			return nil
		}
	}
	if r.recurrence(o.recent, recurs) > 0 {
		return nil // it rests on a cycle that does not attract
	}
	if exponent > level {
		return &chaos
	}
	for _, tolerance := range []float64{nearlyRecurs / 100, nearlyRecurs} {
		if k := r.recurrence(o.recent, tolerance); k > 0 && r.closes(o, k) {
			return o.found
		}
	}
	switch {
	case exponent < -level:
		return &longCycle
	case exponent <= level && r.dim > 1 && !drifts(o):
		return &invariantCurve
	}
	return nil
}

// nears reports whether a runner may be on its way to a cycle that attracts at
// a slow rate: if it is closer than a round ago, or cannot be expected to be.
func (r race) nears(o *runner, cycle [][]float64, rate float64) bool {
	distance := func(states [][]float64) (sum float64) {
		for _, x := range states {
			sum += r.gap(cycle, x)
		}
		return sum
	}
	return rate*lastRound > -1 || distance(o.recent) < distance(o.earlier)*0.9
}

// drifts reports whether some state has moved one way through both sets of snapshots.
func drifts(o *runner) bool {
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
