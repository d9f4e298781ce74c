package bifurcation

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/model"
)

// A Problem is a system at given values of its parameters, some of which are then varied.
type Problem struct {
	System *model.System
	Params []float64
	// Start is the state from which orbits are followed.
	Start []float64
	// Period is the greatest of the cycles that are solved for.
	Period int
}

// periods returns the least periods that the solutions have other than by
// accident: the forcing period's divisors and multiples.
func (p Problem) periods() (periods []int) {
	for period := 1; period <= p.Period; period++ {
		if period%p.System.Period() == 0 || p.System.Period()%period == 0 {
			periods = append(periods, period)
		}
	}
	return periods
}

// A branchStart is a place from which to follow a curve.
type branchStart struct {
	u    []float64
	span int
	// direction leads away from a bifurcation at u. It is nil for a seed, which
	// is followed both ways.
	direction []float64
}

type sweep struct {
	*family
	vary    Range
	ctx     context.Context
	curves  []*curve
	pending []branchStart
	Diagram
}

// Sweep follows the solutions while one parameter varies over a range.
func (p Problem) Sweep(ctx context.Context, vary Range) Diagram {
	s := sweep{family: newFamily(p, vary), vary: vary, ctx: ctx}
	s.followAll(s.seeds(seedSlices))
	for _, c := range s.curves {
		s.Arcs = append(s.Arcs, c.arcs()...)
	}
	slices.SortStableFunc(s.Arcs, func(a, b Arc) int {
		return cmp.Or(a.Period-b.Period, cmp.Compare(a.Values[0], b.Values[0]))
	})
	slices.SortStableFunc(s.Bifurcations, func(a, b Bifurcation) int { return cmp.Compare(a.Value, b.Value) })
	return s.Diagram
}

// followAll follows the branches through the seeds and through the cycles that
// orbits from the start reach, and all that leave from them.
func (s *sweep) followAll(seeds []branchStart) {
	s.measure(seeds)
	for _, seed := range append(seeds, s.attractors()...) {
		for s.pending = []branchStart{seed}; len(s.pending) > 0 && s.ctx.Err() == nil; s.pending = s.pending[1:] {
			if len(s.curves) == mostBranches {
				s.Notes.add(tooMany, mostBranches, "branches")
				break
			}
			s.follow(s.pending[0])
		}
	}
	s.checkEnd(s.vary.Lo)
	s.checkEnd(s.vary.Hi)
	s.dropContinuumEdges()
}

// checkEnd adds the bifurcations that lie exactly at an end of the range, by
// following the curves that are critical there a little beyond it.
func (s *sweep) checkEnd(end float64) {
	wider, reach := *s.family, 3*longestStride*s.vary.Pace(end)
	wider.ranges = []Range{{Param: s.vary.Param, Lo: end - reach, Hi: end + reach}}
	beyond := sweep{family: &wider, vary: wider.ranges[0], ctx: s.ctx}
	for _, c := range s.curves {
		for _, inwards := range []iter.Seq2[int, node]{slices.All(c.nodes), slices.Backward(c.nodes)} {
			var seed []float64
			for _, n := range inwards {
				if math.Abs(n.u[s.dim]-end) >= reach || seed == nil && len(n.critical(jump)) == 0 {
					break
				}
				seed = n.u
			}
			if seed != nil {
				beyond.follow(branchStart{u: seed, span: c.span})
			}
		}
	}
	for _, b := range beyond.Bifurcations {
		if math.Abs(b.Value-end) <= converged*s.vary.Pace(end) && s.recorded(b, s.System.Span(b.Period)) == nil {
			b.Value = end
			s.Bifurcations = append(s.Bifurcations, b)
		}
	}
}

// follow adds the curve that leaves from d, unless it is known.
func (s *sweep) follow(d branchStart) {
	c, units := &curve{family: s.family, span: d.span}, s.units(d.u)
	heading, guess := c.alongParameter(0), d.u
	if d.direction != nil {
		heading, guess = d.direction, moved(d.u, d.direction, units, firstStep)
	}
	first, ok := c.nodeNear(guess, heading, units)
	ok = ok && first.inside && s.margin(first.u) >= 0 && distance(guess, first.u, units) <= 100*firstStep
	if !ok || s.repeats(first.u, d.span, same) || c.isAmong(s.curves, first.u) {
		return
	}
	c.nodes = []node{first}
	if d.direction != nil {
		origin, _ := c.describe(d.u, nil, nil)
		origin.crossing = true
		c.nodes = []node{origin, first}
	}
	c.trace(s.ctx, func(a, b node) bool { return s.visit(c, a, b) }, func(a node) { s.endEarly(c, a) })
	s.curves = append(s.curves, c)
}

// visit adds the crossings between two successive nodes, and reports whether the curve goes on.
func (s *sweep) visit(c *curve, a, b node) bool {
	for k, x := range c.crossings(a, b) {
		if k > 0 { // only a node between two crossings shows the stability there
			if middle, ok := c.between(c.nodes[len(c.nodes)-1], x.node, 0.5, a.tangent); ok {
				c.nodes = append(c.nodes, middle)
			}
		}
		c.nodes = append(c.nodes, x.node)
		if !s.cross(c, x, a, b) {
			return false
		}
	}
	return true
}

// endEarly accounts for a curve that cannot be followed beyond a: by a border collision, or else by a note.
func (s *sweep) endEarly(c *curve, a node) {
	if s.repeats(a.u, c.span, collapsed) {
		// A cycle that is born at a border collision cannot be followed all the way into it.
		for _, b := range s.Bifurcations {
			if b.Kind == BorderCollision && math.Abs(b.Value-a.u[s.dim]) < 10*same*s.vary.Pace(b.Value) {
				a.u[s.dim] = b.Value
			}
		}
		return
	}
	if end, ok := c.border(a); ok {
		c.nodes[len(c.nodes)-1] = end
		b := s.placed(Bifurcation{Kind: BorderCollision, Unstable: a.radius() > 1+neutral}, end.u, c.span)
		if old := s.recorded(b, c.span); old != nil {
			old.Unstable = old.Unstable && b.Unstable // two branches end here
		} else {
			s.Bifurcations = append(s.Bifurcations, b)
		}
	} else if s.margin(a.u) > junction {
		s.Notes.add("A branch of period %d could not be followed beyond %s = %.8g.", c.span, s.vary.Name, a.u[s.dim])
	}
}

// placed returns a bifurcation with its value, its solution, which goes through u, and its coefficient.
func (s *sweep) placed(b Bifurcation, u []float64, span int) Bifurcation {
	b.Value, b.Period = u[s.dim], s.leastPeriod(u, span, same)
	cycle := s.path(u, b.Period)
	b.Points = rotated(cycle, s.fromLeast(cycle))
	if g, ok := s.expand(s.withState(b.Points[0], u), span, b.Multiplier); ok && b.simple {
		if value := g.normalForm(b.Kind); floatmath.Finite(value) {
			b.Coefficient = new(value + 0) // never −0
		}
	}
	return b
}

// dropContinuumEdges drops the border collisions that only mark where a continuum ends.
func (s *sweep) dropContinuumEdges() {
	for _, origin := range slices.Clone(s.Bifurcations) {
		s.Bifurcations = slices.DeleteFunc(s.Bifurcations, func(b Bifurcation) bool {
			return b.Kind == BorderCollision && s.System.Span(b.Period) == origin.Continuum &&
				math.Abs(b.Value-origin.Value) < same*s.vary.Pace(b.Value)
		})
	}
}

// cross records a crossing between the nodes a and b, with the curves that leave
// it, and reports whether this curve goes on.
func (s *sweep) cross(c *curve, x crossing, a, b node) bool {
	if (x.kink || len(x.critical(collapsed)) > 0) && s.repeats(x.u, c.span, collapsed) {
		return false // the cycle has shrunk onto a shorter one, whose bifurcation this is
	}
	for _, f := range c.bifurcations(x) {
		f = s.placed(f, x.u, c.span)
		f.Unstable = min(x.before.outside, x.after.outside) > 0
		if s.recorded(f, c.span) != nil {
			continue
		}
		var leaving []branchStart
		switch {
		case f.Kind == Flip:
			leaving = c.doubling(x.u)
		case (f.Kind == Transcritical || f.Kind == Pitchfork) && x.branches:
			leaving = c.across(x.u, offset(a.u, b.u, s.units(x.u)))
		}
		if slices.ContainsFunc(leaving, s.isContinuum) {
			s.Notes.add("At %s = %.8g there is a continuum of solutions of period %d, which is not drawn.",
				s.vary.Name, f.Value, leaving[0].span)
			f.Continuum, f.Criticality, leaving = leaving[0].span, Degenerate, nil
			if f.Kind == Pitchfork {
				f.Kind = Transcritical
			}
		}
		s.Bifurcations = append(s.Bifurcations, f)
		if len(leaving) > 0 && leaving[0].span <= s.Period {
			s.pending = append(s.pending, leaving...)
		}
	}
	// Past a branch point the curve may run into a part that has been followed.
	earlier := &curve{family: c.family, span: c.span, nodes: c.nodes[:len(c.nodes)-1]}
	return x.after.inside && !(x.branches && c.isAmong(append(slices.Clip(s.curves), earlier), b.u))
}

// doubling returns the way onto the cycle that is born at a flip.
func (c *curve) doubling(u []float64) []branchStart {
	g, ok := c.expand(u, c.span, -1)
	if !ok {
		return nil
	}
	direction := make([]float64, len(u))
	for i, z := range g.q {
		direction[i] = real(z)
	}
	return []branchStart{{u, 2 * c.span, cleaned(normalised(direction))}}
}

// across returns the two ways onto the other curve through a branch point, which
// this one passes in the given direction.
func (c *curve) across(u, along []float64) []branchStart {
	_, slope := c.residual(u, c.units(u), c.span)
	values, _, tangents := singular(slope)
	if values == nil {
		return nil
	}
	// Both curves lie in the plane of those. The way across this one meets the other.
	way := scaled(tangents[0], dot(along, tangents[1]))
	way = cleaned(normalised(moved(way, tangents[1], ones(len(u)), -dot(along, tangents[0]))))
	return []branchStart{{u, c.span, way}, {u, c.span, scaled(way, -1)}}
}

// isContinuum reports whether the curve that leaves a bifurcation keeps the
// parameter's value, as the equilibria of x·exp(r(1 − x)) do at r = 0.
func (s *sweep) isContinuum(d branchStart) bool {
	c, u, heading := &curve{family: s.family, span: d.span}, d.u, d.direction
	// A high power shows only far away. A continuum goes on that far unless the map has kinks.
	const nearSteps, farSteps = 8, 120
	for k, h := 0, firstStep; k < farSteps; k, h = k+1, min(2*h, 4*longestStep) {
		units := c.units(u)
		next, _ := c.correct(moved(u, heading, units, h), heading, units)
		if k >= nearSteps && (s.piecewise || next == nil || !c.inSpace(c.path(next, c.span))) {
			break
		}
		// Rounding moves the parameter further the closer the other curve is.
		if next == nil || math.Abs(next[s.dim]-d.u[s.dim]) > verticalSlope/h*max(units[s.dim], math.Abs(d.u[s.dim])) {
			return false
		}
		heading, u = normalised(offset(u, next, units)), next
	}
	return true
}

// cleaned returns a direction without the rounding errors that would lead off a face.
func cleaned(direction []float64) []float64 {
	for i, x := range direction {
		if math.Abs(x) < converged {
			direction[i] = 0
		}
	}
	return direction
}

// recorded returns the record of a bifurcation that has been met on another curve, or nil.
func (s *sweep) recorded(b Bifurcation, span int) *Bifurcation {
	rotations := s.rotations(append(slices.Clone(b.Points[0]), b.Value), span)
	for k, old := range s.Bifurcations {
		if old.Period != b.Period || math.Abs(real(old.Multiplier-b.Multiplier)) >= resonant {
			continue
		}
		v := append(slices.Clone(old.Points[0]), old.Value)
		if slices.ContainsFunc(rotations, func(u []float64) bool { return distance(v, u, s.units(v)) < 10*same }) {
			return &s.Bifurcations[k]
		}
	}
	return nil
}
