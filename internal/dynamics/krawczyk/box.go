package krawczyk

import (
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/matrix"
)

const (
	// worthRepeating is the fraction of its width to which a side must shrink for
	// the same narrowing to be tried again.
	worthRepeating = 0.7
	// spread is the ratio of a side's ends beyond which it is cut on a log scale.
	spread = 8
)

// A box has one interval for each state.
type box []interval.Interval

func (b box) empty() bool { return slices.ContainsFunc(b, interval.Interval.Empty) }

// plain forgets where the values that gave the box were defined.
func (b box) plain() box {
	return matrix.Map(b, func(x interval.Interval) interval.Interval { return interval.New(x.Lo, x.Hi) })
}

func (b box) intersect(c box) box { return b.combine(c, interval.Interval.Intersect).plain() }

func (b box) combine(c box, op func(x, y interval.Interval) interval.Interval) box {
	out := make(box, len(b))
	for i := range b {
		out[i] = op(b[i], c[i])
	}
	return out
}

// A task is a box that may hold the start of a solution not accounted for.
type task struct {
	box box
	// depth counts the tasks that led to it, and streak those since the last cut.
	depth, streak int
	// regular counts how often they were found to hold at most one solution.
	regular int
}

// next returns what is to be done once the task's box is narrowed to x: x again
// if that went well, or else its halves across the given side. It returns nil
// if neither can make progress.
//
// A side can close in on 0 for a thousand rounds, so a streak is kept to what
// it takes to pass through a chain of all the states.
func (t task) next(x box, side int) []task {
	shrunk := false
	for i, before := range t.box {
		shrunk = shrunk || x[i].Width() < worthRepeating*before.Width()
	}
	halves := x.bisect(side)
	if shrunk && (t.streak < 2*len(x)+4 || halves == nil) {
		return []task{{x, t.depth + 1, t.streak + 1, t.regular}}
	}
	return matrix.Map(halves, func(half box) task { return task{half, t.depth + 1, 0, t.regular} })
}

// exhaust works through tasks, depth first. For each, narrow returns those that
// replace it, or false to give up. It reports whether none was left within the budget.
func (s *search) exhaust(pending []task, narrow func(task) ([]task, bool)) bool {
	for len(pending) > 0 {
		last := len(pending) - 1
		more, ok := narrow(pending[last])
		if !ok || s.work <= 0 || s.ctx.Err() != nil {
			return false
		}
		pending = append(pending[:last], more...)
	}
	return true
}

// bisect cuts the box across side i. It returns nil if that side is too narrow.
func (b box) bisect(i int) []box {
	x := b[i]
	near, far := x.Abs().Lo, x.Mag()
	cut := x.Mid()
	switch {
	case x.Lo < 0 && x.Hi > 0:
		cut = 0
	case near == 0:
		cut = math.Copysign(min(far/4, math.Sqrt(far)), cut)
	case far > spread*near:
		cut = math.Copysign(math.Sqrt(near)*math.Sqrt(far), cut)
	}
	if !(x.Lo < cut && cut < x.Hi) {
		return nil
	}
	lower, upper := slices.Clone(b), slices.Clone(b)
	lower[i], upper[i] = interval.New(x.Lo, cut), interval.New(cut, x.Hi)
	return []box{lower, upper}
}
