package orbit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
)

// A Simulation is one orbit with its fate.
type Simulation struct {
	// Path holds the states at times 0, 1, …. It ends early at the last finite one.
	Path     [][]float64
	Behavior Behavior
	// Points holds an equilibrium or cycle, as in a Limit. It is nil for a cycle
	// too long to be found.
	Points [][]float64
	// Lyapunov is the largest Lyapunov exponent, for each step, or NaN. Its error
	// is 0 on a cycle.
	Lyapunov, LyapunovError float64
	// Breaks is the first step whose state is not finite, Leaves the first outside
	// the state space, and Underflows the first that has become too small for a
	// float. Each is 0 if none was seen.
	Breaks, Leaves, Underflows int
	// Why is the cause of Undecided.
	Why string
}

const (
	// lookahead is how many steps are searched for the one at which an orbit breaks.
	lookahead = 1 << 20
	// landing is the most steps after which an orbit that is exactly on an unstable
	// cycle is taken to be there by arithmetic, not by rounding.
	landing = 16
	// leastExponent is the least exponent that is told from 0. On an invariant curve the
	// estimate errs by about one over the number of steps.
	leastExponent = 2e-4
)

const (
	whyFragile    = "changes of the size of rounding errors make the orbit overflow or become undefined"
	whyNoExponent = whyAperiodic + ", and its Lyapunov exponent is not finite"
	whyBorderline = whyAperiodic + ", and its Lyapunov exponent is too near 0 to tell its sign"
)

// Simulate takes the given steps from a start, and goes on from there for as
// long as it takes to see what the orbit tends to.
func (j *Judge) Simulate(ctx context.Context, params, start []float64, steps int) (Simulation, error) {
	columns := func(x []float64) [][]float64 { return matrix.Rows(x, 1) }
	job := Job{Params: columns(params), N: 1, Careful: true}
	limit := j.Limits(ctx, job, columns(start))[0]
	s := Simulation{Behavior: Undecided, Lyapunov: math.NaN(), Why: limit.Why}
	further := steps
	if limit.fate == escaped || limit.fate == undefined {
		further = max(steps, lookahead)
	}
	j.record(ctx, &s, params, start, steps, further)
	switch {
	case limit.fate == undefined:
		s.Behavior = Undefined
	case limit.fate == escaped:
		s.Behavior = Divergence
	case limit.fate == settled && j.surelyReaches(params, start, limit.Points):
		j.tendTo(&s, params, limit.Points)
	case limit.fate == wandering:
		j.observe(ctx, &s, params, limit.Last, limit)
	default:
		j.observe(ctx, &s, params, start, limit)
	}
	if s.Behavior != Undecided {
		s.Why = ""
	}
	return s, ctx.Err()
}

// surelyReaches reports whether a cycle attracts firmly, or else the orbit lands on it exactly.
func (j *Judge) surelyReaches(params, start []float64, cycle [][]float64) bool {
	isOnCycle := func(x []float64) bool { return distanceTo(cycle, x) <= stepRounding*floatmath.MaxAbs(x) }
	return j.cycleExponent(params, cycle) < -leastExponent ||
		slices.ContainsFunc(j.path(params, start, landing), isOnCycle)
}

func (j *Judge) tendTo(s *Simulation, params []float64, cycle [][]float64) {
	cycle = j.withoutResidue(params, cycle)
	s.Behavior = CycleBehavior(len(cycle))
	s.Points, s.Lyapunov = j.fromLeast(cycle), j.cycleExponent(params, cycle)
	if 0 < s.Lyapunov && s.Lyapunov <= marginal || math.Abs(s.Lyapunov) < imperceptible {
		s.Lyapunov = 0
	}
}

// withoutResidue returns a cycle with 0 for each state that is 0 but for rounding, as cos(π/2) is.
func (j *Judge) withoutResidue(params []float64, cycle [][]float64) [][]float64 {
	values := slices.Concat(cycle...)
	limit := negligible * max(1, floatmath.MaxAbs(values))
	if !slices.ContainsFunc(values, func(x float64) bool { return x != 0 && math.Abs(x) < limit }) {
		return cycle
	}
	if points, ok := j.certified(decimals(params), cycle); ok {
		return exact.FloatRows(points)
	}
	return cycle
}

// observe decides by plain iteration what the linearised map could not: the
// limit is not a cycle that attracts firmly.
func (j *Judge) observe(ctx context.Context, s *Simulation, params, from []float64, limit Limit) {
	w := j.longRun(ctx, params, from, lyapunovSteps)
	if limit.fate == drifting && w.whole() && !w.recurs() && w.exponent > -leastExponent && w.err > leastExponent {
		w = j.longRun(ctx, params, w.stretches[2][0], longerRun*lyapunovSteps)
	}
	if !w.whole() {
		s.Why = whyFragile
		return
	}
	// A population that has crashed below the range of floats may still recover.
	cycle := w.cycle()
	if cycle != nil && w.underflowed && !(j.cycleExponent(params, cycle) <= marginal) {
		s.Why = whyUnderflow
		return
	}
	doubt := max(w.err, leastExponent)
	if cycle == nil && !(w.exponent > doubt) && limit.fate != wandering {
		cycle = j.approached(ctx, params, w)
	}
	if cycle == nil && limit.fate == settled && j.cycleExponent(params, limit.Points) <= 0 {
		cycle = limit.Points
	}
	switch {
	case cycle != nil:
		j.tendTo(s, params, cycle)
		return
	case !floatmath.Finite(w.exponent):
		s.Why = whyNoExponent
		if w.underflowed {
			s.Why = whyUnderflow
		}
		return
	case limit.fate == drifting && !w.recurs(),
		limit.fate != drifting && limit.fate != wandering && w.exponent <= doubt:
		s.Why = whyDrifting
		return
	}
	s.Behavior, s.Why = AperiodicBehavior(w.exponent, doubt, j.dim), whyBorderline
	if s.Behavior == ToCurve && w.err > 10*leastExponent {
		s.Behavior = Undecided
	}
	s.Lyapunov, s.LyapunovError = w.exponent, w.err
}

// record fills in the path, and watches the orbit for further steps in all.
func (j *Judge) record(ctx context.Context, s *Simulation, params, start []float64, steps, further int) {
	tapes := j.exactSteps()
	in, gentle := slices.Concat(start, params), make([]float64, j.dim)
	x := in[:j.dim]
	for t := 0; t <= further && (t%lyapunovSteps != 0 || ctx.Err() == nil); t++ {
		if !floatmath.Finite(x...) {
			s.Breaks = t
			return
		}
		if t <= steps {
			s.Path = append(s.Path, slices.Clone(x))
		}
		if s.Leaves == 0 && !j.touches(x) {
			s.Leaves = t
		}
		j.steps()[t%j.period].Float(in, gentle)
		tapes[t%j.period].Float(in, x)
		for i, y := range gentle {
			if s.Underflows == 0 && x[i] == 0 && y != 0 {
				s.Underflows = t + 1
			}
		}
	}
}

// cycleExponent returns the logarithm of a cycle's spectral radius, for each step.
func (j *Judge) cycleExponent(params []float64, points [][]float64) float64 {
	// Without its last digits, the 1/2 of 2x(1 − x) has the exact slope 0.
	exponent := j.exponentAt(params, points, func(x float64) float64 { return floatmath.RoundDigits(x, 15) })
	if math.IsNaN(exponent) { // the formula for the slope of x/(1 + √x) has only a limit at 0
		return j.exponentAt(params, points, func(x float64) float64 { return cmp.Or(x, nearUnderflow) })
	}
	return exponent
}

func (j *Judge) exponentAt(params []float64, points [][]float64, adjust func(float64) float64) float64 {
	enclose := func(x []float64) []exact.Number { return rounded(decimals(x), 0) }
	m := exact.FloatRows(j.monodromy(enclose(params), matrix.Map(matrix.MapRows(points, adjust), enclose)))
	return floatmath.Log(matrix.Radius(m)) / float64(j.sys.Span(len(points)))
}
