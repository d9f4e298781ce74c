package krawczyk

import (
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/matrix"
)

// roughRadius is the relative radius of the box about a guess that Rough tests.
const roughRadius = 1e-11

// Rough is Cycle in float intervals, which is many times quicker and gives some
// 14 digits. It needs an accurate guess at a well-conditioned solution, whose
// period the forcing's divides, and whose zeros are plain from the equations.
func (c *Certifier) Rough(params []interval.Interval, guess [][]float64) ([][]interval.Interval, bool) {
	x := matrix.Map(slices.Concat(guess...), interval.Point)
	if c.sys.Span(c.period) != c.period {
		return nil, false
	}
	box, free, scale := slices.Clone(x), []int(nil), []int(nil)
	for k, v := range x {
		if v.Lo != 0 {
			radius := roughRadius * v.Mag()
			box[k], free, scale = interval.New(v.Lo-radius, v.Lo+radius), append(free, k), append(scale, math.Ilogb(v.Lo))
		}
	}
	residual, slopes := make([]interval.Interval, len(x)), make([][][]interval.Interval, c.period)
	for t := range c.period {
		// A derivative can be defined where its function is not, and zeros must stay on the whole box.
		for i, y := range step(c.equations, t, at(c, box, t), params) {
			if !y.Defined() || at(c, x, t+1)[i].Lo == 0 && y.Mag() != 0 {
				return nil, false
			}
		}
		for i, y := range step(c.equations, t, at(c, x, t), params) {
			at(c, residual, t+1)[i] = y.Sub(at(c, x, t+1)[i])
		}
		slopes[t] = jacobian(c.equations, t, at(c, box, t), params)
	}
	a := floats{}
	derivative := assemble(a, c, slopes, free)
	inverse, ok := approximateInverse(a, derivative, scale)
	if !ok {
		return nil, false
	}
	// Krawczyk's test, as in shooting.contract.
	move := matrix.Apply(a, inverse, matrix.Map(free, func(k int) interval.Interval { return residual[k] }))
	offsets := matrix.Map(free, func(k int) interval.Interval { return box[k].Sub(x[k]) })
	spread := matrix.Apply(a, lessIdentity(a, product(a, inverse, derivative)), offsets)
	for i, k := range free {
		if x[k] = x[k].Sub(move[i].Add(spread[i])); !x[k].Defined() || !(box[k].Lo < x[k].Lo && x[k].Hi < box[k].Hi) {
			return nil, false
		}
	}
	exact := matrix.Map(x, a.to)
	if inside, _ := c.InSpace(exact, matrix.Map(params, a.to)); !inside || !c.hasLeastPeriod(exact) {
		return nil, false
	}
	return matrix.Rows(x, c.dim), true
}
