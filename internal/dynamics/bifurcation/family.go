package bifurcation

import (
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// A Range is the interval over which a parameter varies.
type Range struct {
	Name string
	// Param is the parameter's index in the system's Params.
	Param  int
	Lo, Hi float64
	// Log spaces values evenly in their logarithm. Lo must then be positive.
	Log bool
}

// At returns the value that lies the given share of the way from Lo to Hi.
func (r Range) At(share float64) float64 {
	switch {
	case share == 0:
		return r.Lo
	case share == 1:
		return r.Hi
	case r.Log:
		return r.Lo * tape.Exp(share*tape.Log(r.Hi/r.Lo))
	}
	return r.Lo + float64(share*(r.Hi-r.Lo))
}

// Centres returns the middles of n equal parts of the range.
func (r Range) Centres(n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = r.At((float64(i) + 0.5) / float64(n))
	}
	return values
}

// pace returns the derivative of At where it has the given value.
func (r Range) pace(value float64) float64 {
	if r.Log {
		return max(value, r.Lo) * tape.Log(r.Hi/r.Lo)
	}
	return r.Hi - r.Lo
}

// A family is a system with one free parameter μ. A vector u holds a state and then μ.
type family struct {
	sys    *model.System
	dim    int
	params []float64
	vary   Range
	// steps holds each phase's map, and slopes the same followed by the rows of
	// its derivative with respect to u. Both take the states and then the parameters.
	steps, slopes []*tape.Tape
	lo, hi        []float64 // the state space
	usual         []float64 // each state's least size
	// piecewise says that the map has min, max or abs.
	piecewise bool
}

func newFamily(sys *model.System, params []float64, vary Range) *family {
	f := &family{sys: sys, dim: sys.Dim(), params: params, vary: vary, usual: slices.Repeat([]float64{1}, sys.Dim())}
	symbols := sys.Params()
	inputs, u := slices.Concat(sys.States, symbols), slices.Concat(sys.States, []expr.Expr{symbols[vary.Param]})
	for _, step := range sys.Steps {
		f.steps = append(f.steps, tape.Compile(inputs, step))
		f.slopes = append(f.slopes, tape.Compile(inputs, slices.Concat(step, model.Jacobian(step, u).Entries())))
	}
	f.piecewise = slices.ContainsFunc(expr.Nodes(slices.Concat(sys.Steps...)...), func(e expr.Expr) bool {
		return e.Op() == expr.OpMin || e.Op() == expr.OpMax || e.Op() == expr.OpAbs
	})
	for _, r := range sys.Space {
		f.lo, f.hi = append(f.lo, tape.Constant(r.Lo)), append(f.hi, tape.Constant(r.Hi))
	}
	return f
}

func (f *family) inputs(u []float64) []float64 {
	in := slices.Concat(u[:f.dim], f.params)
	in[f.dim+f.vary.Param] = u[f.dim]
	return in
}

// path returns the states at times 0 to steps − 1.
func (f *family) path(u []float64, steps int) [][]float64 {
	in, path := f.inputs(u), make([][]float64, steps)
	for t := range path {
		path[t] = slices.Clone(in[:f.dim])
		f.steps[t%len(f.steps)].Float(in, in[:f.dim])
	}
	return path
}

// shoot returns the state after the span, and its derivative with respect to u.
func (f *family) shoot(u []float64, span int) (image []float64, slope [][]float64) {
	n, in := f.dim, f.inputs(u)
	out, slope, next := make([]float64, n*(n+2)), newMatrix(n, n+1), newMatrix(n, n+1)
	for i := range n {
		slope[i][i] = 1
	}
	for t := range span {
		f.slopes[t%len(f.slopes)].Float(in, out)
		if !finite(out[n:]) && slices.Contains(in[:n], 0) {
			f.fromAbove(t, in, out[n:])
		}
		copy(in, out[:n])
		for i, row := range next {
			step := out[n+i*(n+1):][:n+1]
			clear(row)
			row[n] = step[n]
			for k, a := range step[:n] {
				for c := 0; a != 0 && c <= n; c++ {
					row[c] += float64(a * slope[k][c])
				}
			}
		}
		slope, next = next, slope
	}
	return in[:n], slope
}

// fromAbove computes a step's derivative as the states that are 0 tend to it. At
// 0 itself, the formula for the derivative of x/(1 + √x) is undefined.
func (f *family) fromAbove(t int, in, slope []float64) {
	near, out := slices.Clone(in), make([]float64, f.dim+len(slope))
	for i, x := range in[:f.dim] {
		if x == 0 {
			near[i] = hair
		}
	}
	f.slopes[t%len(f.slopes)].Float(near, out)
	for k, a := range out[f.dim:] {
		if slope[k] = a; math.Abs(a) < faint {
			slope[k] = 0
		}
	}
}

// units returns the length of a unit step in each component of u.
func (f *family) units(u []float64) []float64 {
	w := make([]float64, f.dim+1)
	for i, least := range f.usual {
		w[i] = max(math.Abs(u[i]), least)
	}
	w[f.dim] = f.vary.pace(u[f.dim])
	return w
}

// residual returns F(u) − x and its derivative, both in the given units.
func (f *family) residual(u, units []float64, span int) (g []float64, slope [][]float64) {
	g, slope = f.shoot(u, span)
	for i, row := range slope {
		g[i] = (g[i] - u[i]) / units[i]
		row[i]--
		for k := range row {
			row[k] *= units[k] / units[i]
		}
	}
	return g, slope
}

// inSpace reports whether every point of a cycle is in the closed state space.
func (f *family) inSpace(cycle [][]float64) bool {
	for _, x := range cycle {
		for i, v := range x {
			if !(f.lo[i] <= v && v <= f.hi[i]) {
				return false
			}
		}
	}
	return true
}

// leastPeriod returns the least period of the cycle through u, whose points
// count as equal within the tolerance.
func (f *family) leastPeriod(u []float64, span int, tolerance float64) int {
	path := f.path(u, span)
	for period := 1; period < span; period++ {
		repeats := span%period == 0
		for t := period; t < span && repeats; t++ {
			repeats = distance(path[t], path[t-period], f.units(append(slices.Clone(path[t]), u[f.dim]))) <= tolerance
		}
		if repeats {
			return period
		}
	}
	return span
}

// repeats reports whether the cycle through u has a shorter span than the given one.
func (f *family) repeats(u []float64, span int, tolerance float64) bool {
	return span > len(f.steps) && f.sys.Span(f.leastPeriod(u, span, tolerance)) < span
}

// rotations returns the vectors u for the cycle through one of them.
func (f *family) rotations(u []float64, span int) [][]float64 {
	var all [][]float64
	for t, x := range f.path(u, span) {
		if t%len(f.steps) == 0 {
			all = append(all, append(x, u[f.dim]))
		}
	}
	return all
}
