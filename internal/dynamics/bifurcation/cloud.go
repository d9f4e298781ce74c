package bifurcation

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/dynamics/orbit"
	"github.com/verdict/verdict/internal/eval/tape"
)

// cloudStates is how many late states of each orbit an orbit diagram shows.
const cloudStates = 50

// A Cloud is an orbit diagram: where one start has got to, at many parameter values.
type Cloud struct {
	Values []float64
	// From is the time of the first row.
	From int
	// Rows holds, for each value, the quantities at successive times, or else one row of means.
	Rows [][][]float64
}

// lanes returns one column for each number, with n copies of it.
func lanes(numbers []float64, n int) [][]float64 {
	columns := make([][]float64, len(numbers))
	for k, x := range numbers {
		columns[k] = slices.Repeat([]float64{x}, n)
	}
	return columns
}

// LateStates returns the orbit diagram that shows the states after a transient.
// It leaves out an orbit that is running away, which would flatten all others.
func (p Problem) LateStates(ctx context.Context, vary Range, show *orbit.Readout, n, transient int) Cloud {
	period := p.System.Period()
	half, f := p.wholePeriods((transient+1)/2), newFamily(p, vary)
	cloud := Cloud{Values: vary.Centres(n), From: 2*half + 1}
	columns, states := lanes(p.Params, n), lanes(p.Start, n)
	columns[vary.Param] = cloud.Values
	loop := tape.CompileLoop(p.System.Params(), p.System.States, p.System.Steps)
	advance := func() (paths [][][]float64) {
		p.runLoop(ctx, loop, columns, states, half)
		for i, value := range cloud.Values {
			u := tape.Row(nil, states, i)
			paths = append(paths, f.path(append(u, value), max(cloudStates, period)+1))
		}
		return paths
	}
	early, late := advance(), advance()
	for i, value := range cloud.Values {
		rows := show.Along(vary.With(p.Params, value), late[i])[1:]
		if runsAway(p.Start, early[i], late[i]) {
			rows = nil
		}
		cloud.Rows = append(cloud.Rows, rows)
	}
	return cloud
}

// runsAway reports whether an orbit is far from its start, and still growing fast.
func runsAway(start []float64, early, late [][]float64) bool {
	const far, fast = 1e3, 4
	bound := max(far*floatmath.MaxAbs(start), fast*floatmath.MaxAbs(slices.Concat(early...)))
	return !slices.ContainsFunc(late, func(x []float64) bool { return floatmath.MaxAbs(x) <= bound })
}

// Means returns the orbit diagram that shows averages over limit sets.
func (p Problem) Means(ctx context.Context, vary Range, show *orbit.Readout, n int) Cloud {
	cloud, judge := Cloud{Values: vary.Centres(n), Rows: make([][][]float64, n)}, orbit.NewJudge(p.System, nil)
	job := orbit.Job{Params: lanes(p.Params, n), N: n}
	job.Params[vary.Param] = cloud.Values
	for i := range cloud.Rows {
		cloud.Rows[i] = make([][]float64, 1)
	}
	for _, of := range show.Of {
		means, _, _ := judge.Mean(ctx, job, lanes(p.Start, n), of)
		for i, mean := range means {
			cloud.Rows[i][0] = append(cloud.Rows[i][0], mean)
		}
	}
	return cloud
}

// Exponents returns the largest Lyapunov exponent, for each step, of the orbit from
// the start at each of the values. It is NaN where the orbit diverges, or loses
// all memory of its start.
func (p Problem) Exponents(ctx context.Context, vary Range, n, transient int) []float64 {
	loop, columns := compileTangent(p.System), lanes(p.Params, n)
	columns[vary.Param] = vary.Centres(n)
	carried := lanes(withTangent(p.Start), n)
	growth, steps := carried[len(carried)-1], p.wholePeriods(longRound)
	p.runLoop(ctx, loop, columns, carried, p.wholePeriods(transient))
	clear(growth)
	p.runLoop(ctx, loop, columns, carried, steps)
	for i := range growth {
		growth[i] /= float64(steps)
		for _, state := range carried[:p.System.Dim()] {
			if !(math.Abs(state[i]) < escaped) {
				growth[i] = math.NaN()
			}
		}
	}
	return growth
}

// wholePeriods rounds a number of steps up to a multiple of the forcing period.
func (p Problem) wholePeriods(steps int) int {
	return (steps + p.System.Period() - 1) / p.System.Period() * p.System.Period()
}

// runLoop takes the steps in parts, so that it can be interrupted.
func (p Problem) runLoop(ctx context.Context, loop *tape.Loop, params, carried [][]float64, steps int) {
	for part := p.System.Span(1 << 10); steps > 0 && ctx.Err() == nil; steps -= part {
		loop.Run(params, carried, len(carried[0]), min(part, steps))
	}
}

// With returns the parameter values with the varied one replaced.
func (r Range) With(params []float64, value float64) []float64 {
	params = slices.Clone(params)
	params[r.Param] = value
	return params
}
