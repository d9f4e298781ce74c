package proofs

import (
	"math"
	"slices"

	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/refute/floatcheck"
	"github.com/verdict/verdict/internal/refute/sample"
)

const (
	// redraws is how often a sample that breaks the assumptions is drawn afresh,
	// before it is made by a random walk from a point that meets them.
	redraws = 12
	// walkSteps is the length of that walk.
	walkSteps = 16
	// exitTries is how often a boundary sample looks for a way out of the assumptions.
	exitTries = 4
	// coarseHalvings find the magnitude of a boundary, before its digits.
	coarseHalvings = 4
)

// movingPoints are points that move under a trial's assumptions. Each lane
// has its own stream, and what happens to it depends on that alone.
type movingPoints struct {
	*worker
	program       *floatcheck.Program
	points, spare [][]float64
}

func (t *trial) movingPoints(w *worker) movingPoints {
	points, spare := w.columns(t.program().Space)
	return movingPoints{w, t.program(), points, spare}
}

// draw returns samples first … first + n − 1, as columns that the worker owns.
func (t *trial) draw(w *worker, first, n int) [][]float64 {
	steered := len(t.program().Filters) > 0 && !t.hasNoVolume(w)
	c, space := t.movingPoints(w), t.program().Space
	for lane := range n {
		w.streams[lane] = t.stream.Fork(uint64(first + lane))
		space.Draw(sample.KindOf(first+lane), &w.streams[lane], c.points, lane)
	}
	if !steered {
		return c.points
	}
	outside := c.rejected(tape.Indices[int](n))
	for round := 0; round < redraws && len(outside) > 0; round++ {
		for _, lane := range outside {
			space.Draw(sample.KindOf(first+lane), &w.streams[lane], c.points, lane)
		}
		outside = c.rejected(outside)
	}
	for _, lane := range outside {
		tape.SetRow(c.points, lane, t.anchors[w.streams[lane].Below(len(t.anchors))])
	}
	c.walk(outside, walkSteps)
	stays := func(lane int) bool { return sample.KindOf(first+lane) != sample.Boundary }
	c.approachBoundary(slices.DeleteFunc(tape.Indices[int](n), stays))
	return c.points
}

// try tests the assumptions on a copy of each lane, which move may first change.
// The copies stay in the first rows of spare.
func (c movingPoints) try(lanes []int, move func(row, lane int)) []model.Truth {
	if len(lanes) == 0 {
		return nil
	}
	for i, column := range c.points {
		for row, lane := range lanes {
			c.spare[i][row] = column[lane]
		}
	}
	for row := 0; move != nil && row < len(lanes); row++ {
		move(row, lanes[row])
	}
	return c.Admit(c.program, c.spare, len(lanes)).Truth
}

// rejected returns those of the lanes that surely break the assumptions.
func (c movingPoints) rejected(lanes []int) []int {
	kept := lanes[:0]
	for row, truth := range c.try(lanes, nil) {
		if truth == model.False {
			kept = append(kept, lanes[row])
		}
	}
	return kept
}

// walk moves the lanes at random, by steps that keep the assumptions.
func (c movingPoints) walk(lanes []int, steps int) {
	space := c.program.Space
	for range steps {
		for row, truth := range c.try(lanes, func(row, lane int) {
			r := &c.streams[lane]
			axis := r.Below(len(space.Axes))
			c.spare[axis][row] = space.Wander(axis, c.spare[axis][row], r)
		}) {
			for i := 0; truth == model.True && i < len(c.points); i++ {
				c.points[i][lanes[row]] = c.spare[i][row]
			}
		}
	}
}

// An exit is a value of one axis that takes a lane out of the assumptions.
type exit struct {
	axis, halvings int
	value          float64
}

// approachBoundary moves each lane along one axis towards the edge of the
// assumptions, by bisection, and stops at a random depth.
func (c movingPoints) approachBoundary(lanes []int) {
	var (
		exits  [unitSize]exit
		moving []int
		space  = c.program.Space
	)
	for range exitTries {
		stuck := lanes[:0]
		for row, truth := range c.try(lanes, func(row, lane int) {
			r := &c.streams[lane]
			axis := r.Below(len(space.Axes))
			exits[lane] = exit{axis, coarseHalvings + int(space.Reach.Depth(r)*math.Log2(10)), space.Redraw(axis, r)}
			c.spare[axis][row] = exits[lane].value
		}) {
			if truth == model.False {
				moving = append(moving, lanes[row])
			} else {
				stuck = append(stuck, lanes[row])
			}
		}
		lanes = stuck
	}
	for len(moving) > 0 {
		further := moving[:0]
		for row, truth := range c.try(moving, func(row, lane int) {
			e := exits[lane]
			c.spare[e.axis][row] = space.Axes[e.axis].Middle(c.points[e.axis][lane], e.value)
		}) {
			lane := moving[row]
			e := &exits[lane]
			middle := c.spare[e.axis][row]
			if e.halvings--; middle == e.value || middle == c.points[e.axis][lane] || truth == model.Close {
				continue
			}
			if truth == model.True {
				c.points[e.axis][lane] = middle
			} else {
				e.value = middle
			}
			if e.halvings > 0 {
				further = append(further, lane)
			}
		}
		moving = further
	}
}
