package floatcheck

import (
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/sample"
)

const (
	// A supremum is sought on a grid of the chart, gridStep apart, and then by
	// zooming in on the best point.
	gridPoints, gridStep   = 113, 0.5
	zoomPoints, zoomRounds = 7, 12
	// The same for a curve that holds a solution or another binder.
	coarseGridPoints, coarseGridStep, coarseZoomRounds = 15, 2, 5

	// converging is the ratio of successive differences below which a sequence
	// counts as settling. 1/log z, the slowest that matters, has 0.5.
	converging = 0.6
	// trusted is the relative rounding error up to which a value joins a sequence.
	trusted = 1e-3
)

// rungs are the decades at which an end is approached. Each squares the last distance.
var rungs = [...]float64{1, 2, 4, 8, 16, 32, 64, 128, 256}

// farthestSolved is the last rung at which a solution is sought.
const farthestSolved = 8

// A curve is an expression in one bound variable.
type curve struct {
	over expr.Expr
	of   *formulas
	// solves says that it holds a solution, which floats do not find reliably far out.
	solves bool
}

func (p *Program) curve(over, of expr.Expr, inner []claim.Term) curve {
	return curve{over, newFormulas(of), p.scanCost(inner) >= Solving}
}

// at evaluates the curve at m points for each lane.
func (c curve) at(f *frame, m int, point func(lane, j int) float64) column {
	points := f.floats.take(f.n * m)
	for i := range points {
		points[i] = point(i/m, i%m)
	}
	child := f.repeat(m)
	child.bind([]expr.Expr{c.over}, [][]float64{points})
	values := c.of.eval(child)[0]
	for row, err := range values.err {
		if floatmath.Finite(err) {
			continue
		}
		if why := child.cause(c.of.reads, row); why != "" {
			values.fail(row, why)
		}
	}
	return values
}

// limit estimates the curve's limit along points that approach an end.
func (c curve) limit(f *frame, point func(decades float64) float64) column {
	var points []float64
	for _, decades := range rungs {
		if c.solves && decades > farthestSolved {
			break
		}
		if x := point(decades); len(points) == 0 || x != points[len(points)-1] {
			points = append(points, x)
		}
	}
	m := len(points)
	values, out := c.at(f, m, func(_, j int) float64 { return points[j] }), f.newColumn(f.n)
	for lane := range f.n {
		out.value[lane], out.err[lane] = extrapolate(values.value[lane*m:][:m], values.err[lane*m:][:m])
		if math.IsNaN(out.value[lane]) {
			out.fail(lane, values.cause(lane*m+m/3))
		}
	}
	return out
}

// extrapolate judges a sequence by its last three trustworthy values. It
// returns NaN unless they settle or run off to infinity.
func extrapolate(values, errs []float64) (limit, err float64) {
	a, b, c := math.NaN(), math.NaN(), math.NaN()
	var size float64
	for i, v := range values {
		growing := math.Abs(c) > math.Abs(b) && !(math.Abs(c-b) < math.Abs(b-a))
		if size = max(size, math.Abs(v)); math.IsInf(v, 0) && v*c > 0 && growing {
			return v, 0
		}
		if math.IsNaN(v) && math.IsNaN(c) {
			size = 0 // only what happens far out matters
			continue
		}
		if !floatmath.Finite(v) || !(errs[i] <= trusted*size) {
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
	c := p.curve(t.Var, t.Of, t.Terms)
	return &term{cost: p.scanCost(t.Terms), compute: func(f *frame) []column {
		return []column{c.limit(f, sample.Decades)}
	}}
}

// scanCost returns the cost of a binder with the given terms inside it.
func (p *Program) scanCost(inner []claim.Term) Cost {
	cost := Scanning
	for _, t := range inner {
		cost = max(cost, p.terms[t.Defines()[0]].cost)
	}
	return cost
}

// A supremum is a curve over a range.
type supremum struct {
	curve
	axis sample.Axis
	// ordinary holds the closed ends, round numbers and other points at which
	// floats should have a value. Where they have none, it may be undefined.
	ordinary []float64
	// coarse says that each point is costly, and that fewer are tried.
	coarse bool
}

func (p *Program) supremum(t *claim.Sup) *term {
	s := &supremum{curve: p.curve(t.Over.Symbol, t.Of, t.Terms), axis: sample.NewAxis(t.Over), coarse: len(t.Terms) > 0}
	s.ordinary = slices.Clone(s.axis.Simple)
	for _, position := range [...]float64{-7, -3, -1, 1, 3, 7} {
		s.ordinary = append(s.ordinary, s.axis.At(position))
	}
	p.suprema[t] = s
	return &term{cost: p.scanCost(t.Terms), compute: func(f *frame) []column {
		top, m := f.constant(math.NaN(), math.NaN()), len(s.ordinary)
		f.inChunks(gridPoints, func(g *frame, first int) {
			part, _ := s.estimate(g)
			copy(top.value[first:], part.value)
			copy(top.err[first:], part.err)
			values := s.atOrdinary(g)
			for row, err := range values.err {
				if !floatmath.Finite(err) {
					top.fail(first+row/m, values.cause(row))
				}
			}
		})
		return []column{top}
	}}
}

func (s *supremum) atOrdinary(f *frame) column {
	return s.at(f, len(s.ordinary), func(_, j int) float64 { return s.ordinary[j] })
}

// estimate returns the supremum, as far as floats have values, and the chart
// position of the greatest value found inside the range.
func (s *supremum) estimate(f *frame) (top column, position []float64) {
	top, position = s.peak(f)
	for _, side := range []float64{-1, 1} {
		end := s.limit(f, func(decades float64) float64 { return s.axis.At(side * decades * math.Ln10) })
		for lane, v := range end.value {
			if v+end.err[lane] > top.value[lane]+top.err[lane] {
				top.value[lane], top.err[lane] = v, end.err[lane]
			}
		}
	}
	return top, position
}

// peak finds the curve's greatest value inside the range. Its error is the drop
// to the neighbouring points at the last zoom, which stays large at a pole.
func (s *supremum) peak(f *frame) (top column, centre []float64) {
	top, centre = f.newColumn(f.n), f.floats.take(f.n)
	clear(centre)
	m, step, rounds := gridPoints, gridStep, zoomRounds
	if s.coarse {
		m, step, rounds = coarseGridPoints, coarseGridStep, coarseZoomRounds
	}
	for range 1 + rounds {
		offset := func(j int) float64 { return float64(float64(j-m/2) * step) }
		f.scratch(func() {
			values := s.at(f, m, func(lane, j int) float64 { return s.axis.At(centre[lane] + offset(j)) })
			for lane := range f.n {
				v, errs := values.value[lane*m:][:m], values.err[lane*m:][:m]
				best := m / 2
				for j := range v {
					if low := v[j] - errs[j]; floatmath.Finite(low) && !(low <= v[best]-errs[best]) {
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
	return top, centre
}

// A Scan is what floats see of a supremum at one point.
type Scan struct {
	Value, Err float64
	// Peak is where the greatest value was found, and Gaps holds ordinary points with no value.
	Peak float64
	Gaps []float64
}

// Scan estimates a supremum from the points at which floats have a value.
func (s Single) Scan(t *claim.Sup) Scan {
	sup := s.f.program.suprema[t]
	top, position := sup.estimate(s.f)
	scan := Scan{Value: top.value[0], Err: top.err[0], Peak: sup.axis.At(position[0])}
	for j, err := range sup.atOrdinary(s.f).err {
		if !floatmath.Finite(err) {
			scan.Gaps = append(scan.Gaps, sup.ordinary[j])
		}
	}
	return scan
}
