package boxes

import (
	"math"
	"math/bits"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/arith/interval"
)

const (
	// invasionSteps bounds the steps over which absent states must grow. A cycle on a face, or a population that
	// starts in its weakest stage, may fall for a while first.
	invasionSteps = 300
	// hopeless is the factor to which they may fall meanwhile.
	hopeless = 1e-6
)

// invariantFaces lists the sets of non-negative states that stay 0 once all of them are, the smallest first.
func (s *search) invariantFaces() (faces [][]int) {
	e := s.newEnclosure()
	for set := uint(1); set < 1<<len(s.Region); set++ {
		var states []int
		for rest := set; rest != 0; rest &= rest - 1 {
			states = append(states, bits.TrailingZeros(rest))
		}
		invariant := !slices.ContainsFunc(states, func(i int) bool { return s.Region[i].Lo != 0 })
		for t := 0; invariant && t < len(s.phases); t++ {
			image := e.image(t, 1, onFace(s.Region, states), s.Params)
			invariant = !slices.ContainsFunc(states, func(i int) bool { return image[i].Mag() != 0 })
		}
		if invariant {
			faces = append(faces, states)
		}
	}
	slices.SortStableFunc(faces, func(a, b []int) int { return len(a) - len(b) })
	return faces
}

// onFace returns a box with some states set to 0.
func onFace(box Box, states []int) Box {
	box = slices.Clone(box)
	for _, i := range states {
		box[i] = interval.Point(0)
	}
	return box
}

// invaded reports whether no orbit can stay in a component, because some states that it has would grow for ever.
func (s *search) invaded(p part, g *graph, component []int32) bool {
	if len(s.faces) == 0 {
		return false
	}
	hull := g.hull(component)
	if len(s.phases) == 1 && hull.holds(points(p.central.centre)) {
		return false
	}
	for _, states := range s.faces {
		if s.grows(p, g, component, states) && s.Present(states) {
			s.proof.addFace(states, hull)
			return true
		}
	}
	return false
}

// grows reports whether the sum of a face's states grows by a factor above 1, over some number of steps, along
// every path in a component. The cells are bounded, so that sum is then 0 on any orbit that stays there.
//
// Let z be those states. The map takes z = 0 to z = 0, so by the mean value theorem z′ ≥ Lz, where L holds the
// lower ends of the Jacobian between a cell and the face. For each cell, weights w ≥ 0 are kept such that the sum
// k steps later is at least w·z. One step earlier the weights are wL, with the least w among the cells that follow.
func (s *search) grows(p part, g *graph, component []int32, states []int) bool {
	n := len(states)
	slopes := s.leastSlopes(p, g, component, states)
	if slopes == nil {
		return false
	}
	place := make(map[int32]int, len(component))
	for k, c := range component {
		place[c] = k
	}
	follows, edges := make([][]int32, len(component)), 0
	for k, c := range component {
		for _, next := range g.edges[c] {
			if at, within := place[next]; within {
				follows[k], edges = append(follows[k], int32(at)), edges+1
			}
		}
	}
	weights, earlier := slices.Repeat([]float64{1}, n*len(component)), make([]float64, n*len(component))
	for range invasionSteps {
		for k := range component {
			var sums [MaxStates]interval.Interval
			for i := range n {
				least := math.MaxFloat64
				for _, next := range follows[k] {
					least = min(least, weights[int(next)*n+i])
				}
				for j, slope := range slopes[(k*n+i)*n:][:n] {
					sums[j] = sums[j].Add(interval.Point(least).Mul(interval.Point(slope)))
				}
			}
			for j := range n {
				earlier[k*n+j] = sums[j].Lo
			}
		}
		weights, earlier = earlier, weights
		if least := slices.Min(weights); least > 1 {
			return true
		} else if !(least > hopeless) || s.spend(n*(edges+2*len(weights))) != nil {
			break
		}
	}
	return false
}

// leastSlopes returns the matrix L of each cell, row by row, or nil if the map is not smooth from there to the face.
func (s *search) leastSlopes(p part, g *graph, component []int32, states []int) (slopes []float64) {
	e := s.newEnclosure()
	for _, c := range component {
		s.Work -= s.phases[0].cost
		reach := onFace(g.cell(c), states).widen(g.cell(c))
		if e.image(g.phase(c), 1, reach, p.params); !e.smooth || !reach.bounded() {
			return nil
		}
		for _, i := range states {
			for _, j := range states {
				slopes = append(slopes, e.jacobian[i*e.dim+j].Lo)
			}
		}
		latest := slopes[len(slopes)-len(states)*len(states):]
		if !floatmath.Finite(latest...) || slices.Max(latest) <= 0 {
			return nil
		}
	}
	return slopes
}
