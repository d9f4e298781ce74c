package boxes

import (
	"errors"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/arith/growth"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
)

// farRadii are tried in turn as the size from which a state is far away.
var farRadii = [...]float64{1e2, 1e4, 1e8, 1e16}

const (
	// leastFall is the factor by which a far state must come nearer.
	leastFall = 0.9999
	// farStepsPerState bounds the steps that it may take over that, and farSteps those of all cells for one radius.
	farStepsPerState, farSteps = 12, 40_000
	// finestDirection is the relative width at which halving a direction stops.
	finestDirection = 1e-9
)

// A farReturn shows that orbits end up in a bounded box. Let s be the greatest magnitude among the states that are
// unbounded in the region. At the start of a forcing period:
//   - if s ≥ radius, then after some whole periods, of at most so many steps, s has fallen by leastFall, and
//     meanwhile it has risen by a factor of at most rise;
//   - otherwise s is at most reach throughout the period.
//
// So s comes down to the greater of radius and reach, and from then on stays below rise times that, which is bound.
type farReturn struct {
	radius, rise, reach, bound float64
	steps                      int
}

// boundRegion narrows the region to a bounded one in which all orbits end up.
func (s *search) boundRegion() error {
	for _, radius := range farRadii {
		far := &farReturn{radius: radius, rise: 1, reach: s.reachFrom(radius)}
		if !floatmath.Finite(far.reach) || !s.returnsFromAfar(far) {
			continue
		}
		far.bound = roundUp(roundUp(far.rise) * max(radius, roundUp(far.reach)))
		if floatmath.Finite(far.bound) {
			s.Region, s.proof.far = Box(growth.Near(s.Region, far.bound)), far
			return nil
		}
	}
	return errors.New("orbits are not shown to return from far away")
}

// reachFrom bounds s during one period that starts within a radius. It is NaN if the region lies beyond that.
func (s *search) reachFrom(radius float64) (reach float64) {
	e, box := s.newEnclosure(), Box(growth.Near(s.Region, radius))
	for t := range s.phases {
		for i, side := range e.image(t, 1, box, s.Params) {
			if box[i] = side.Intersect(s.Region[i]); s.Region[i].Unbounded() {
				reach = max(reach, box[i].Mag())
			}
		}
		if box = box.closed(); !box.bounded() {
			return math.NaN()
		}
	}
	return reach
}

// returnsFromAfar checks the case s ≥ radius. A direction is a part of a chart, and is halved until it returns.
func (s *search) returnsFromAfar(far *farReturn) bool {
	pending := growth.Charts(s.Region, far.radius)
	for steps := 0; len(pending) > 0; {
		direction := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		taken, returns := s.follow(direction, far)
		if steps += taken; steps > farSteps || s.ctx.Err() != nil {
			return false
		}
		if returns {
			continue
		}
		side, widest := 0, 0.0
		for i, x := range direction {
			width := x.Width()
			if !s.Region[i].Unbounded() {
				width /= s.Region[i].Width()
			}
			if width > widest {
				side, widest = i, width
			}
		}
		if widest < finestDirection {
			return false
		}
		below, above, x := slices.Clone(direction), direction, direction[side]
		below[side], above[side] = interval.New(x.Lo, x.Mid()), interval.New(x.Mid(), x.Hi)
		pending = append(pending, below, above)
	}
	return true
}

// follow iterates the far states of one direction until s has fallen, and then adds that to the record.
func (s *search) follow(direction Box, far *farReturn) (steps int, returns bool) {
	in := append(growth.InChart(s.Region, direction, far.radius), matrix.Map(s.Params, growth.Constant)...)
	x, rise := in[:len(direction)], 1.0
	for steps < max(farStepsPerState*len(x), 2*len(s.phases)) {
		tape.Eval(s.phases[steps%len(s.phases)].step, in, x)
		steps++
		ratio := 0.0
		for i, side := range s.Region {
			x[i] = x[i].Within(side)
			switch slope := x[i].Slope(far.radius); {
			case x[i].Level().Empty() || slope.Empty():
				return steps, true // no orbit that stays in the region has such a state
			case side.Unbounded():
				ratio = max(ratio, slope.Mag())
			}
		}
		if rise = max(rise, ratio); !floatmath.Finite(rise) {
			break
		}
		if ratio <= leastFall && steps%len(s.phases) == 0 {
			far.rise, far.steps = max(far.rise, rise), max(far.steps, steps)
			return steps, true
		}
	}
	return steps, false
}
