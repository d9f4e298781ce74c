package krawczyk

import (
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/growth"
	"github.com/verdict/verdict/internal/arith/interval"
)

// growthCost is the cost of an operation on growths, in operations on intervals.
const growthCost = 8

// excludesBeyond reports whether no solution starts at a state with an
// unbounded component of size radius or more.
//
// It works in the charts at infinity: the largest such component is ±s, and each
// other is s·u with |u| ≤ 1. A solution must come back to the same u.
func (s *search) excludesBeyond(radius float64) bool {
	directions := slices.Clone(s.whole)
	for i, side := range s.whole {
		if unbounded(side) {
			directions[i] = interval.New(-1, 1).Intersect(growth.Constant(side).Slope(radius))
		}
	}
	var charts []task
	for i, side := range s.whole {
		for _, sign := range [...]float64{-1, 1} {
			if unbounded(side) && directions[i].Contains(sign) {
				chart := slices.Clone(directions)
				chart[i] = interval.Point(sign)
				charts = append(charts, task{box: chart})
			}
		}
	}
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

func unbounded(side interval.Interval) bool { return math.IsInf(side.Mag(), 0) }

// widest returns the side of a chart's box that has been divided least.
func (s *search) widest(u box) int {
	widths := convert(u, interval.Interval.Width)
	for i, side := range s.whole {
		if !unbounded(side) && widths[i] > 0 {
			widths[i] /= side.Width()
		}
	}
	return slices.Index(widths, slices.Max(widths))
}

// returning narrows a chart's box to the part that one period can map into it.
func (s *search) returning(u box, radius float64) box {
	x, params := make([]growth.Value, s.dim), convert(s.rounded, growth.Constant)
	for i, side := range s.whole {
		if x[i] = growth.Bounded(u[i], radius); unbounded(side) {
			x[i] = growth.Proportional(u[i], radius)
		}
	}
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
			case unbounded(side):
				u[i] = u[i].Intersect(x[i].Slope(radius))
			default:
				u[i] = u[i].Intersect(x[i].Level())
			}
		}
	}
	return u.plain()
}
