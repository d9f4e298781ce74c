package krawczyk

import (
	"slices"

	"github.com/verdict/verdict/internal/arith/growth"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/matrix"
)

// growthCost is the cost of an operation on growths, in operations on intervals.
const growthCost = 8

// excludesBeyond reports whether no solution starts at a state with an
// unbounded component of size radius or more.
// A solution must come back to the same place in its chart.
func (s *search) excludesBeyond(radius float64) bool {
	charts := matrix.Map(growth.Charts(s.whole, radius), func(u []interval.Interval) task { return task{box: u} })
	return s.exhaust(charts, func(t task) ([]task, bool) {
		s.work -= growthCost * s.stepCost
		u := s.returning(t.box, radius)
		if u.empty() {
			return nil, true
		}
		more := t.next(u, s.widest(u))
		return more, len(more) > 0
	})
}

// widest returns the side of a chart's box that has been divided least.
func (s *search) widest(u box) int {
	widths := matrix.Map(u, interval.Interval.Width)
	for i, side := range s.whole {
		if !side.Unbounded() && widths[i] > 0 {
			widths[i] /= side.Width()
		}
	}
	return slices.Index(widths, slices.Max(widths))
}

// returning narrows a chart's box to the part that one period can map into it.
func (s *search) returning(u box, radius float64) box {
	x, params := growth.InChart(s.whole, u, radius), matrix.Map(s.rounded, growth.Constant)
	u = slices.Clone(u)
	for t := range s.sys.Span(s.period) {
		for i, side := range s.whole {
			x[i] = x[i].Within(side)
		}
		x = step(s.equations, t, x, params)
		for i, side := range s.whole {
			switch {
			case x[i].Level().Intersect(side).Empty():
				u[i] = x[i].Level().Intersect(side)
			case (t+1)%s.period != 0:
			case side.Unbounded():
				u[i] = u[i].Intersect(x[i].Slope(radius))
			default:
				u[i] = u[i].Intersect(x[i].Level())
			}
		}
	}
	return u.plain()
}
