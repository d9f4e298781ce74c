package analysis

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/dynamics/krawczyk"
	"github.com/verdict/verdict/internal/dynamics/newton"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/parallel"
)

// maxMissed bounds the solutions that the proof of completeness may add to a
// list, since each costs a new attempt.
const maxMissed = 8

// An enclosure holds a solution, as points[time][state].
type enclosure struct {
	points    [][]exact.Number
	rounded   [][]float64
	certified bool
}

// enclose certifies each guess that it can. Two guesses may lead to one solution.
func (p *period) enclose(ctx context.Context, params []exact.Number, guesses []newton.Solution, workers int) []enclosure {
	all := make([]enclosure, len(guesses))
	parallel.Each(workers, len(all), func(i int) {
		e := &all[i]
		if ctx.Err() == nil {
			e.points, e.certified = p.certifier.Cycle(params, guesses[i].Points)
		}
		if !e.certified {
			e.points = guesses[i].Enclosure()
		}
		e.rounded = exact.FloatRows(e.points)
	})
	var list []enclosure
	for _, e := range all {
		if !slices.ContainsFunc(list, e.repeats) {
			list = append(list, e)
		}
	}
	return list
}

func (e enclosure) repeats(other enclosure) bool {
	return e.certified && other.certified && resembles(e.rounded, other.rounded) && krawczyk.Overlap(e.points, other.points)
}

// resembles reports whether a cycle's first point is close to any of another's.
// Enclosures are narrower than that, so most pairs differ at a glance.
func resembles(cycle, other [][]float64) bool {
	return slices.ContainsFunc(other, func(point []float64) bool {
		return slices.EqualFunc(point, cycle[0], func(x, y float64) bool { return math.Abs(x-y) <= printedError*max(1, math.Abs(x)) })
	})
}

// complete tries to prove that the list lacks nothing, and records the outcome
// in s. It returns the list with any solutions that the attempt turned up.
func (p *period) complete(ctx context.Context, params []exact.Number, list []enclosure, s *Search) []enclosure {
	if slices.ContainsFunc(list, func(e enclosure) bool { return !e.certified }) {
		return list
	}
	for range maxMissed {
		known := matrix.Map(list, func(e enclosure) [][]exact.Number { return e.points })
		c := p.certifier.Complete(ctx, params, known)
		if s.Complete = c.Proved; c.Proved && c.Whole {
			s.Doubt = ""
		} else if c.Proved {
			s.Box = c.Box
		}
		if c.Missed == nil {
			return list
		}
		points := p.leastRotation(c.Missed)
		list = append(list, enclosure{points, exact.FloatRows(points), true})
		slices.SortStableFunc(list, func(a, b enclosure) int { return slices.Compare(a.rounded[0], b.rounded[0]) })
	}
	s.Doubt = "there are more solutions than are listed"
	return list
}

// leastRotation starts a cycle at its least point among those that begin a forcing period.
func (p *period) leastRotation(points [][]exact.Number) [][]exact.Number {
	best := 0
	for t := p.forcing; t < len(points); t += p.forcing {
		if slices.Compare(exact.Floats(points[t]), exact.Floats(points[best])) < 0 {
			best = t
		}
	}
	return slices.Concat(points[best:], points[:best])
}
