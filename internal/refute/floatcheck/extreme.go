package floatcheck

import (
	"math"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/sample"
)

const (
	// A supremum is sought on a grid of the chart, gridStep apart, and then by
	// zooming in on the best point.
	gridPoints, gridStep   = 113, 0.5
	zoomPoints, zoomRounds = 7, 12

	// converging is the ratio of successive differences below which a sequence
	// counts as settling. 1/log z, the slowest that matters, has 0.5.
	converging = 0.6
	// trusted is the relative rounding error up to which a value joins a sequence.
	trusted = 1e-3
)

// rungs are the decades at which an end is approached. Each squares the last distance.
var rungs = [...]float64{1, 2, 4, 8, 16, 32, 64, 128, 256}

// A curve is an expression in one bound variable.
type curve struct {
	over expr.Expr
	of   *formulas
}

// at evaluates the curve at m points for each lane.
func (c curve) at(f *frame, m int, point func(lane, j int) float64) column {
	points := f.floats.take(f.n * m)
	for i := range points {
		points[i] = point(i/m, i%m)
	}
	child := f.repeat(m)
	child.bind([]expr.Expr{c.over}, [][]float64{points})
	return c.of.eval(child)[0]
}

// limit estimates the curve's limit along points that approach an end.
func (c curve) limit(f *frame, point func(decades float64) float64) column {
	var points []float64
	for _, decades := range rungs {
		if x := point(decades); len(points) == 0 || x != points[len(points)-1] {
			points = append(points, x)
		}
	}
	m := len(points)
	values, out := c.at(f, m, func(_, j int) float64 { return points[j] }), f.newColumn(f.n)
	for lane := range f.n {
		out.value[lane], out.err[lane] = extrapolate(values.value[lane*m:][:m], values.err[lane*m:][:m])
	}
	return out
}

// extrapolate judges a sequence by its last three trustworthy values. It
// returns NaN unless they settle or run off to infinity.
func extrapolate(values, errs []float64) (limit, err float64) {
	a, b, c := math.NaN(), math.NaN(), math.NaN()
	var size float64
	for i, v := range values {
		if size = max(size, math.Abs(v)); math.IsInf(v, 0) && math.Abs(c) > math.Abs(b) && v*c > 0 && !(math.Abs(c-b) < math.Abs(b-a)) {
			return v, 0
		}
		if !finite(v) || !(errs[i] <= trusted*size) {
			break
		}
		a, b, c, err = b, c, v, errs[i]
	}
	earlier, later := math.Abs(b-a), math.Abs(c-b)
	switch {
	case later <= converging*earlier || later <= 4*err:
		return c, 2*later + 4*err
	case later > 1.5*earlier && (c-b)*(b-a) > 0 && c*(c-b) > 0:
		return math.Copysign(math.Inf(1), c), 0
	}
	return math.NaN(), math.NaN()
}

func (p *Program) limit(t *claim.Limit) *term {
	c := curve{t.Var, newFormulas(t.Of)}
	return &term{cost: Scanning, compute: func(f *frame) []column {
		return []column{c.limit(f, sample.Decades)}
	}}
}

func (p *Program) supremum(t *claim.Sup) *term {
	c, axis := curve{t.Over.Symbol, newFormulas(t.Of)}, sample.NewAxis(t.Over)
	return &term{cost: Scanning, compute: func(f *frame) []column {
		top := c.peak(f, &axis)
		for _, side := range []float64{-1, 1} {
			end := c.limit(f, func(decades float64) float64 { return axis.At(side * decades * math.Ln10) })
			for lane, v := range end.value {
				if v+end.err[lane] > top.value[lane]+top.err[lane] {
					top.value[lane], top.err[lane] = v, end.err[lane]
				}
			}
		}
		return []column{top}
	}}
}

// peak finds the curve's greatest value inside the range. Its error is the drop
// to the neighbouring points at the last zoom, which stays large at a pole.
func (c curve) peak(f *frame, axis *sample.Axis) column {
	top, centre := f.newColumn(f.n), f.floats.take(f.n)
	clear(centre)
	m, step := gridPoints, gridStep
	for range 1 + zoomRounds {
		offset := func(j int) float64 { return float64(float64(j-m/2) * step) }
		f.scratch(func() {
			values := c.at(f, m, func(lane, j int) float64 { return axis.At(centre[lane] + offset(j)) })
			for lane := range f.n {
				v, errs := values.value[lane*m:][:m], values.err[lane*m:][:m]
				best := m / 2
				for j := range v {
					if low := v[j] - errs[j]; finite(low) && !(low <= v[best]-errs[best]) {
						best = j
					}
				}
				centre[lane] += offset(best)
				top.value[lane] = v[best]
				top.err[lane] = errs[best] + math.Abs(v[best]-min(v[max(best-1, 0)], v[min(best+1, m-1)]))
			}
		})
		m, step = zoomPoints, step/(zoomPoints/2+1)
	}
	return top
}
