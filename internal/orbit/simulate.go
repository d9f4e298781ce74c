package orbit

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/dynamics"
	"github.com/verdict/verdict/internal/precise"
	"github.com/verdict/verdict/internal/tape"
)

// A Behavior names what an orbit tends to.
type Behavior string

const (
	ToEquilibrium Behavior = "equilibrium"
	ToCycle       Behavior = "cycle"
	ToCurve       Behavior = "invariant curve"
	Chaos         Behavior = "chaos"
	Divergence    Behavior = "divergence"
	Undefined     Behavior = "undefined"
	Undecided     Behavior = "undecided"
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
	// lyapunovBatches of lyapunovSteps each estimate an exponent and its error.
	lyapunovBatches, lyapunovSteps = 32, 8192
	// flat is the least exponent that is told from 0. On an invariant curve the
	// estimate errs by about one over the number of steps.
	flat = 2e-4
)

// Simulate takes the given steps from a start, and goes on from there for as
// long as it takes to see what the orbit tends to.
func (j *Judge) Simulate(ctx context.Context, params, start []float64, steps int) (Simulation, error) {
	columns := func(x []float64) [][]float64 { return slices.Collect(slices.Chunk(x, 1)) }
	job := Job{Params: columns(params), N: 1, Careful: true}
	limit := j.Limits(ctx, job, columns(start))[0]
	s := Simulation{Behavior: Undecided, Points: limit.Points, Lyapunov: math.NaN(), Why: limit.Why}
	further := steps
	if limit.Kind == Escape || limit.Why == whyUndefined {
		further = max(steps, lookahead)
	}
	j.record(ctx, &s, params, start, steps, further)
	switch {
	case limit.Why == whyUndefined:
		s.Behavior = Undefined
	case limit.Kind == Escape:
		s.Behavior = Divergence
	case limit.Kind == Cycle:
		if s.Behavior = ToCycle; len(limit.Points) == 1 {
			s.Behavior = ToEquilibrium
		}
		s.Lyapunov = j.cycleExponent(params, limit.Points)
	case limit.Kind == Aperiodic:
		s.Lyapunov, s.LyapunovError, s.Why = j.lyapunov(ctx, params, limit.Last)
		switch doubt := max(s.LyapunovError, flat); {
		case s.Lyapunov > doubt:
			s.Behavior = Chaos
		case s.Lyapunov < -doubt:
			s.Behavior = ToCycle
		case s.LyapunovError <= 10*flat:
			s.Behavior = ToCurve
		case s.Why == "":
			s.Why = whyAperiodic
		}
	}
	if s.Behavior != Undecided {
		s.Why = ""
	}
	return s, ctx.Err()
}

// record fills in the path, and watches the orbit for further steps in all.
func (j *Judge) record(ctx context.Context, s *Simulation, params, start []float64, steps, further int) {
	tapes, _ := j.exact()
	in, gentle := slices.Concat(start, params), make([]float64, j.dim)
	x := in[:j.dim]
	for t := 0; t <= further && (t%lyapunovSteps != 0 || ctx.Err() == nil); t++ {
		if !finite(x...) {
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

func (j *Judge) cycleExponent(params []float64, points [][]float64) float64 {
	states := make([][]precise.Number, len(points))
	for t, x := range points {
		states[t] = rounded(decimals(x), 0)
	}
	product := j.monodromy(rounded(decimals(params), 0), states)
	m := make([][]float64, j.dim)
	for i, row := range product {
		m[i] = floats(row)
	}
	return tape.Log(dynamics.Radius(m)) / float64(j.sys.Span(len(points)))
}

// lyapunov returns the mean logarithmic growth of a tangent vector along the
// orbit from x, with three standard errors of its batch means.
func (j *Judge) lyapunov(ctx context.Context, params, x []float64) (exponent, err float64, why string) {
	_, jacobians := j.exact()
	in, entries := slices.Concat(x, params), make([]float64, j.dim*j.dim)
	v, next := make([]float64, j.dim), make([]float64, j.dim)
	for i := range v {
		v[i] = 1 / (math.Pi + float64(i)) // in no special direction
	}
	steps, means := j.period*((lyapunovSteps+j.period-1)/j.period), []float64(nil)
	for batch := 0; batch <= lyapunovBatches && ctx.Err() == nil; batch++ {
		growth := 0.0
		for t := range steps {
			jacobians[t%j.period].Float(in, entries)
			j.steps()[t%j.period].Float(in, in[:j.dim])
			for i := range next {
				next[i] = 0
				for k, a := range entries[i*j.dim:][:j.dim] {
					next[i] += float64(a * v[k])
				}
			}
			norm := size(next)
			for i := range v {
				v[i] = next[i] / norm
			}
			growth += tape.Log(norm)
		}
		if batch > 0 { // in the first the vector turns to the direction of greatest growth
			means = append(means, growth/float64(steps))
		}
	}
	exponent, err = meanAndError(means)
	if !finite(exponent) {
		return math.NaN(), math.NaN(), whyAperiodic + ", and its Lyapunov exponent is not finite"
	}
	return exponent, 3 * err, ""
}

// meanAndError returns the mean of a sample and its standard error.
func meanAndError(sample []float64) (mean, err float64) {
	n := float64(len(sample))
	for _, x := range sample {
		mean += x / n
	}
	for _, x := range sample {
		err += float64((x - mean) * (x - mean))
	}
	return mean, math.Sqrt(err / (n * (n - 1)))
}
