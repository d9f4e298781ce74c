package bifurcation

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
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
		return r.Lo * floatmath.Exp(share*floatmath.Log(r.Hi/r.Lo))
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

// slice returns the k-th of n values that reach nearly to both ends. They are not
// round, as bifurcations often are.
func (r Range) slice(k, n int) float64 {
	return r.At((float64(k) + 0.00731) / (float64(n-1) + 0.00743))
}

// rounded returns a value within the range, and without the digits that are
// rounding error, so that a bifurcation at r = 0 or r = 3 is reported there.
func (r Range) rounded(value float64) float64 {
	if math.Abs(value) < noise*r.Pace(value) {
		value = 0
	}
	return min(max(floatmath.RoundDigits(value, 13), r.Lo), r.Hi)
}

// Pace returns the derivative of At where it has the given value.
func (r Range) Pace(value float64) float64 {
	if r.Log {
		return max(value, r.Lo) * floatmath.Log(r.Hi/r.Lo)
	}
	return r.Hi - r.Lo
}

// A family is a system with one or two free parameters μ. A vector u holds a state and then μ.
type family struct {
	Problem
	dim    int
	ranges []Range // of the free parameters
	// steps holds each phase's map, and slopes the same followed by the rows of
	// its derivative with respect to u. Both take the states and then the parameters.
	steps, slopes []*tape.Tape
	// jets holds each phase's tape from compileJet.
	jets   func() []*tape.Tape
	lo, hi []float64 // the state space
	usual  []float64 // each state's least size
	// piecewise says that the map has a kink or a jump.
	piecewise bool
}

func newFamily(p Problem, ranges ...Range) *family {
	sys := p.System
	f := &family{Problem: p, dim: sys.Dim(), ranges: ranges, usual: ones(sys.Dim())}
	symbols := sys.Params()
	inputs, u := slices.Concat(sys.States, symbols), slices.Clone(sys.States)
	for _, r := range ranges {
		u = append(u, symbols[r.Param])
	}
	for _, step := range sys.Steps {
		f.steps = append(f.steps, tape.Compile(inputs, step))
		f.slopes = append(f.slopes, tape.Compile(inputs, slices.Concat(step, model.Jacobian(step, u).Entries())))
	}
	f.jets = sync.OnceValue(func() (jets []*tape.Tape) {
		for _, step := range sys.Steps {
			jets = append(jets, compileJet(sys, step))
		}
		return jets
	})
	f.piecewise = len(expr.Borders(u, slices.Concat(sys.Steps...)...)) > 0
	for _, r := range sys.Space {
		f.lo, f.hi = append(f.lo, tape.Constant(r.Lo)), append(f.hi, tape.Constant(r.Hi))
	}
	return f
}

func (f *family) inputs(u []float64) []float64 {
	in := slices.Concat(u[:f.dim], f.Params)
	for k, r := range f.ranges {
		in[f.dim+r.Param] = u[f.dim+k]
	}
	return in
}

// withState returns the vector with the state x and the parameters of u.
func (f *family) withState(x, u []float64) []float64 { return slices.Concat(x[:f.dim], u[f.dim:]) }

// margin returns the least distance of a parameter of u from an end of its range, as a
// share of that. It is negative outside.
func (f *family) margin(u []float64) float64 {
	least := math.Inf(1)
	for k, r := range f.ranges {
		value := u[f.dim+k]
		least = min(least, min(value-r.Lo, r.Hi-value)/r.Pace(value))
	}
	return least
}

// exceeds reports whether a state of u is more than some multiple of its usual size.
func (f *family) exceeds(u []float64, ratio float64) bool {
	for i, usual := range f.usual {
		if math.Abs(u[i]) > ratio*usual {
			return true
		}
	}
	return false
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
	n, width, in := f.dim, len(u), f.inputs(u)
	slope, next := tape.Columns(n, width), tape.Columns(n, width)
	for i := range n {
		slope[i][i] = 1
	}
	for t := range span {
		out := f.fromAbove(f.slopes[t%len(f.slopes)], in, n+n*width)
		copy(in, out[:n])
		for i, row := range next {
			step := out[n+i*width:][:width]
			clear(row)
			copy(row[n:], step[n:])
			for k, a := range step[:n] {
				for c := 0; a != 0 && c < width; c++ {
					row[c] += float64(a * slope[k][c])
				}
			}
		}
		slope, next = next, slope
	}
	return in[:n], slope
}

// fromAbove runs a tape that gives a step's image and then derivatives. If those are not
// finite, it takes their limits as the states that are 0 tend to it. At 0 itself,
// the formula for the derivative of x/(1 + √x) is undefined.
func (f *family) fromAbove(step *tape.Tape, in []float64, outputs int) []float64 {
	out := make([]float64, outputs)
	step.Float(in, out)
	if floatmath.Finite(out[f.dim:]...) || !slices.Contains(in[:f.dim], 0) {
		return out
	}
	near, limits := slices.Clone(in), make([]float64, outputs)
	for i, x := range in[:f.dim] {
		near[i] = cmp.Or(x, nearZero)
	}
	step.Float(near, limits)
	for k := f.dim; k < outputs; k++ {
		if out[k] = limits[k]; math.Abs(out[k]) < negligibleSlope {
			out[k] = 0
		}
	}
	return out
}

// units returns the length of a unit step in each component of u.
func (f *family) units(u []float64) []float64 {
	w := make([]float64, len(u))
	for i, least := range f.usual {
		w[i] = max(math.Abs(u[i]), least)
	}
	for k, r := range f.ranges {
		w[f.dim+k] = r.Pace(u[f.dim+k])
	}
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

// jacobian returns the derivative of the map over the span with respect to the state, in the given units.
func (f *family) jacobian(u, units []float64, span int) [][]float64 {
	_, slope := f.shoot(u, span)
	for i, row := range slope {
		slope[i] = row[:f.dim]
		for k := range f.dim {
			row[k] *= units[k] / units[i]
		}
	}
	return slope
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
			repeats = distance(path[t], path[t-period], f.units(f.withState(path[t], u))) <= tolerance
		}
		if repeats {
			return period
		}
	}
	return span
}

// repeats reports whether the cycle through u has a shorter span than the given one.
func (f *family) repeats(u []float64, span int, tolerance float64) bool {
	return span > len(f.steps) && f.System.Span(f.leastPeriod(u, span, tolerance)) < span
}

// rotations returns the vectors u for the cycle through one of them.
func (f *family) rotations(u []float64, span int) [][]float64 {
	var all [][]float64
	for t, x := range f.path(u, span) {
		if t%len(f.steps) == 0 {
			all = append(all, f.withState(x, u))
		}
	}
	return all
}
