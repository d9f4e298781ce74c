package sample

import (
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/claim"
)

// A Kind is a part of a box that samples aim at.
type Kind uint8

const (
	Interior Kind = iota
	Face          // closed ends, alone or together
	Round         // round numbers, where strict inequalities often touch
	Approach      // the approach to ends, alone or together
	Boundary      // an interior point that its user moves to the edge of the assumptions
)

var schedule = [...]Kind{
	Interior, Face, Interior, Approach, Interior, Boundary, Interior, Round,
	Interior, Face, Interior, Approach, Interior, Boundary, Interior, Interior,
}

// KindOf returns the kind of the i-th sample.
func KindOf(i int) Kind { return schedule[i%len(schedule)] }

// A Reach says how closely ends and boundaries are approached, in decades. Most
// approaches go as far as the first entry, some the second, a few the third.
type Reach [3]float64

// Depth draws a number of decades.
func (reach Reach) Depth(r *Stream) float64 {
	switch u := r.Float(); {
	case u < 0.8:
		return r.Between(0.5, reach[0])
	case u < 0.98:
		return r.Between(reach[0], reach[1])
	}
	return r.Between(reach[1], reach[2])
}

// A Space is a box of variables.
type Space struct {
	Axes   []Axis
	Reach  Reach
	closed []int // the axes that have a face
}

// NewSpace returns the box of the given variables.
func NewSpace(vars []claim.Variable, reach Reach) *Space {
	s := &Space{Reach: reach}
	for i, v := range vars {
		s.Axes = append(s.Axes, NewAxis(v))
		if len(s.Axes[i].faces) > 0 {
			s.closed = append(s.closed, i)
		}
	}
	return s
}

// Draw puts a point of the given kind in one lane of the columns.
func (s *Space) Draw(kind Kind, r *Stream, columns [][]float64, lane int) {
	for i := range s.Axes {
		columns[i][lane] = s.Axes[i].interior(r)
	}
	if kind == Interior || kind == Boundary || len(s.Axes) == 0 {
		return
	}
	// One axis always moves, and each of the others does with this probability.
	together := [...]float64{0, 0.25, 0.6, 1}[r.Below(4)]
	chosen := r.Below(len(s.Axes))
	if kind == Face && len(s.closed) == 0 {
		kind, together = Approach, 1
	} else if kind == Face {
		chosen = s.closed[r.Below(len(s.closed))]
	}
	for i := range s.Axes {
		a := &s.Axes[i]
		if i != chosen && !r.Chance(together) {
			continue
		}
		switch {
		case kind == Round && len(a.Simple) > 0:
			columns[i][lane] = a.Simple[r.Early(len(a.Simple))]
		case len(a.faces) > 0 && (kind == Face || i != chosen && r.Chance(0.15)):
			columns[i][lane] = a.faces[r.Below(len(a.faces))]
		case kind == Approach:
			columns[i][lane] = a.near(r, s.Reach.Depth(r))
		}
	}
}

// Redraw gives one axis of a lane a new value, anywhere in its range.
func (s *Space) Redraw(axis int, r *Stream) float64 {
	if r.Chance(0.3) {
		return s.Axes[axis].near(r, s.Reach.Depth(r))
	}
	return s.Axes[axis].interior(r)
}

// Nudge returns x moved along an axis's chart by at most step. It lands on a
// face when it goes beyond the space's reach, and leaves one only by a long step.
func (s *Space) Nudge(axis int, x, step float64, r *Stream) float64 {
	a, limit := &s.Axes[axis], s.Reach[1]*math.Ln10
	t := a.Chart(x)
	if math.IsInf(t, 0) {
		if step < 1 {
			return x
		}
		return a.At(math.Copysign(r.Between(0, limit), t))
	}
	limit = max(limit, math.Abs(t))
	switch t += r.Between(-step, step); {
	case t < -limit && !a.Range.LoOpen:
		return a.Lo
	case t > limit && !a.Range.HiOpen:
		return a.Hi
	}
	return a.At(max(-limit, min(limit, t)))
}

// Wander returns the next value of a random walk along an axis. It turns down
// some steps outwards, which keeps a long walk among ordinary values.
func (s *Space) Wander(axis int, x float64, r *Stream) float64 {
	a, y := &s.Axes[axis], s.Nudge(axis, x, Decades(r.Between(-3, 0.7)), r)
	if r.Float() > floatmath.Exp((math.Abs(a.Chart(x))-math.Abs(a.Chart(y)))/2) {
		return x
	}
	return y
}

// Contains reports whether x is a point of the space.
func (s *Space) Contains(x []float64) bool {
	return slices.EqualFunc(s.Axes, x, func(a Axis, x float64) bool { return a.Contains(x) })
}

// Remoteness measures how far a point is from ordinary values. A face counts as
// fairly near, since its value is round.
func (s *Space) Remoteness(x []float64) float64 {
	var sum float64
	for i := range x {
		if t := math.Abs(s.Axes[i].Chart(x[i])); t <= math.MaxFloat64 {
			sum += t
		} else {
			sum += faceRemoteness
		}
	}
	return sum
}

// faceRemoteness is that of a value some two decades from the middle of its range.
const faceRemoteness = 5

// Columns returns empty columns for n points.
func (s *Space) Columns(n int) [][]float64 { return tape.Columns(len(s.Axes), n) }

// Exact returns the numbers that a point stands for.
func (s *Space) Exact(x []float64) []expr.Expr {
	exact := make([]expr.Expr, len(x))
	for i := range x {
		exact[i] = s.Axes[i].Exact(x[i])
	}
	return exact
}
