package growth

import (
	"slices"

	"github.com/verdict/verdict/internal/arith/interval"
)

// Charts covers the far part of a box, where s ≥ from is the greatest magnitude among its unbounded sides. In each
// chart one of those is ±s, and each other is s·u with |u| ≤ 1. A chart holds these ratios, and the bounded sides.
func Charts(box []interval.Interval, from float64) (charts [][]interval.Interval) {
	whole := slices.Clone(box)
	for i, side := range box {
		if side.Unbounded() {
			ratios := interval.New(-1, 1).Intersect(Constant(side).Slope(from))
			whole[i] = interval.New(ratios.Lo, ratios.Hi)
		}
	}
	for i, side := range box {
		for _, sign := range [...]float64{-1, 1} {
			if side.Unbounded() && whole[i].Contains(sign) {
				chart := slices.Clone(whole)
				chart[i] = interval.Point(sign)
				charts = append(charts, chart)
			}
		}
	}
	return charts
}

// InChart returns the states of a box that lie in a part of one of its charts.
func InChart(box, part []interval.Interval, from float64) []Value {
	states := make([]Value, len(box))
	for i, side := range box {
		if side.Unbounded() {
			states[i] = proportional(part[i], from).Within(side)
		} else {
			states[i] = bounded(part[i], from)
		}
	}
	return states
}

// Near returns the rest of the box: its unbounded sides are cut off at a radius.
func Near(box []interval.Interval, radius float64) []interval.Interval {
	near := slices.Clone(box)
	for i, side := range box {
		if side.Unbounded() {
			near[i] = interval.New(max(side.Lo, -radius), min(side.Hi, radius))
		}
	}
	return near
}
