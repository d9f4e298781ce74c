package krawczyk

import (
	"math"
	"slices"

	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
)

const (
	// A solution may differ from its guess by maxDrift of the guess's size, or by
	// negligible of the larger of 1 and the largest component. Floats place a
	// solution near a bifurcation no better.
	maxDrift   = 0.1
	negligible = 1e-6
	// maxPreciseUnknowns is the largest system whose linear algebra is retried in
	// high precision, which takes a microsecond times the cube of this.
	maxPreciseUnknowns = 48
)

// Cycle encloses the solution near a guess, given as guess[time][state].
//
// If it succeeds, a true solution of the certifier's least period lies in the
// result and in the state space. The enclosure is some 60 digits narrow, and is
// exact on the faces of the state space and where the solution is a rational of
// moderate length. Two guesses may lead to the same solution.
func (c *Certifier) Cycle(params []exact.Number, guess [][]float64) ([][]exact.Number, bool) {
	x, ok := c.enclose(params, slices.Concat(guess...))
	if !ok || !c.hasLeastPeriod(x) {
		return nil, false
	}
	if inside, _ := c.InSpace(x, params); !inside {
		return nil, false
	}
	return matrix.Rows(x, c.dim), true
}

// enclose is Cycle for a solution that may have a lower period, or lie outside the state space.
func (c *Certifier) enclose(params []exact.Number, guess []float64) ([]exact.Number, bool) {
	start := matrix.Map(guess, func(g float64) exact.Number { return exact.Around(g, 0) })
	if len(start) != c.period*c.dim || !exact.AllFinite(start) {
		return nil, false
	}
	floor := negligible * max(1, slices.Max(guess), -slices.Min(guess))
	for _, attempt := range []func() ([]exact.Number, bool){
		func() ([]exact.Number, bool) { return onFaces(floats{}, c, params, start) },
		// A multiple root fails Krawczyk's test, but may be a simple fraction.
		func() ([]exact.Number, bool) { return c.simpleSolution(params, guess, 0) },
		func() ([]exact.Number, bool) {
			if len(start) > maxPreciseUnknowns {
				return nil, false
			}
			return onFaces(manyDigits{}, c, params, start)
		},
		func() ([]exact.Number, bool) { return c.simpleSolution(params, guess, floor) },
	} {
		x, ok := attempt()
		if ok && slices.EqualFunc(x, guess, func(v exact.Number, g float64) bool {
			return math.Abs(v.Float()-g) <= float64(maxDrift*math.Abs(g))+floor
		}) && c.solvesLaterPhases(x, params) {
			return x, true
		}
	}
	return nil, false
}

// onFaces applies Krawczyk's test with the components that seem to be 0, or at
// an end of their range, pinned there. No enclosure could show a solution to be
// on a face, and the map need not be smooth across one.
func onFaces[T number[T]](a arithmetic[T], c *Certifier, params, start []exact.Number) ([]exact.Number, bool) {
	start, pinned := c.pin(start)
	x, ok := krawczyk(a, c, params, start, pinned)
	if !ok && slices.Contains(pinned, true) {
		start, pinned = c.release(params, start, pinned)
		x, ok = krawczyk(a, c, params, start, pinned)
	}
	if !ok {
		return nil, false
	}
	if start, more := c.pin(x); !slices.Equal(more, pinned) {
		if onFace, ok := krawczyk(a, c, params, start, more); ok {
			x = onFace
		}
	}
	return c.sharpen(x, params), true
}

// pin makes each component that could be 0 or a rational end of its range exactly that.
func (c *Certifier) pin(x []exact.Number) (moved []exact.Number, pinned []bool) {
	moved, pinned = slices.Clone(x), make([]bool, len(x))
	for k, v := range x {
		ends := c.space[k%c.dim].ends
		for _, face := range [...]exact.Number{{}, ends[0], ends[1]} {
			if face.Exact() && (!differ(v, face) || v.Exact() && v.Float() == face.Float()) {
				moved[k], pinned[k] = face, true
				break
			}
		}
	}
	return moved, pinned
}

// release frees the pinned components that the map moves, and starts them where
// it puts them. A component that is too small for a float is guessed as 0.
func (c *Certifier) release(params, x []exact.Number, pinned []bool) ([]exact.Number, []bool) {
	x, pinned = slices.Clone(x), slices.Clone(pinned)
	for moved := true; moved; {
		moved = false
		for k, v := range c.image(x, params) {
			if pinned[k] && v.Finite() && !v.Sub(x[k]).IsZero() {
				x[k], pinned[k], moved = v, false, true
			}
		}
	}
	return x, pinned
}

// hasLeastPeriod reports whether the cycle surely does not repeat sooner.
func (c *Certifier) hasLeastPeriod(x []exact.Number) bool {
	for _, d := range properDivisors(c.period) {
		if shift := d * c.dim; slices.EqualFunc(x[shift:], x[:len(x)-shift], func(a, b exact.Number) bool { return !differ(a, b) }) {
			return false
		}
	}
	return true
}

func properDivisors(n int) (divisors []int) {
	for d := 1; d < n; d++ {
		if n%d == 0 {
			divisors = append(divisors, d)
		}
	}
	return divisors
}

// Overlap reports whether two results of [Certifier.Cycle] could enclose one
// solution, in any rotation.
func Overlap(a, b [][]exact.Number) bool {
	x := slices.Concat(a...)
	for shift := range b {
		rotated := slices.Concat(slices.Concat(b[shift:], b[:shift])...)
		if slices.EqualFunc(x, rotated, func(u, v exact.Number) bool { return !differ(u, v) }) {
			return true
		}
	}
	return false
}
