package bifurcation

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/model"
)

// periods returns the least periods, up to the greatest, that a system's
// solutions have other than by accident: the forcing period's divisors and multiples.
func periods(sys *model.System, greatest int) []int {
	var periods []int
	for p := 1; p <= greatest; p++ {
		if p%sys.Period() == 0 || sys.Period()%p == 0 {
			periods = append(periods, p)
		}
	}
	return periods
}

// A departure is a place from which to follow a curve.
type departure struct {
	u    []float64
	span int
	// direction leads away from a bifurcation at u. It is nil for a seed, which
	// is followed both ways.
	direction []float64
}

type sweep struct {
	*family
	ctx      context.Context
	greatest int
	curves   []*curve
	pending  []departure
	Diagram
}

// Sweep follows the solutions up to the greatest period while one of the
// system's parameters, whose values are given, varies over a range. Orbits from
// the start help to find them.
func Sweep(ctx context.Context, sys *model.System, params, start []float64, vary Range, greatest int) (Diagram, error) {
	s := sweep{family: newFamily(sys, params, vary), ctx: ctx, greatest: greatest}
	seeds := s.seeds()
	s.measure(seeds)
	for _, seed := range append(seeds, s.attractors(start)...) {
		for s.pending = append(s.pending, seed); len(s.pending) > 0 && ctx.Err() == nil; {
			if len(s.curves) == mostBranches {
				s.note("Only the first %d branches were followed. Ask for a shorter period or range.", mostBranches)
				s.pending = nil
				break
			}
			d := s.pending[0]
			s.pending = s.pending[1:]
			s.follow(d)
		}
	}
	s.probe(vary.Lo)
	s.probe(vary.Hi)
	for _, c := range s.curves {
		s.Arcs = append(s.Arcs, c.arcs()...)
	}
	slices.SortStableFunc(s.Arcs, func(a, b Arc) int { return cmp.Or(a.Period-b.Period, cmp.Compare(a.Values[0], b.Values[0])) })
	slices.SortStableFunc(s.Bifurcations, func(a, b Bifurcation) int { return cmp.Compare(a.Value, b.Value) })
	return s.Diagram, ctx.Err()
}

// probe adds the bifurcations that lie exactly at an end of the range, by
// following the curves that are critical there a little beyond it.
func (s *sweep) probe(end float64) {
	wider, reach := *s.family, 3*longestStride*s.vary.pace(end)
	wider.vary.Lo, wider.vary.Hi, wider.vary.Log = end-reach, end+reach, false
	beyond := sweep{family: &wider, ctx: s.ctx}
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
				beyond.follow(departure{u: seed, span: c.span})
			}
		}
	}
	for _, b := range beyond.Bifurcations {
		if math.Abs(b.Value-end) <= converged*s.vary.pace(end) && !s.recorded(b, s.sys.Span(b.Period)) {
			b.Value = end
			s.Bifurcations = append(s.Bifurcations, b)
		}
	}
}

func (s *sweep) note(format string, args ...any) {
	const mostNotes = 8
	if text := fmt.Sprintf(format, args...); len(s.Notes) < mostNotes && !slices.Contains(s.Notes, text) {
		s.Notes = append(s.Notes, text)
	}
}

// known reports whether a solution is on a curve that has been followed.
func (s *sweep) known(u []float64, span int) bool {
	rotations := s.rotations(u, span)
	return slices.ContainsFunc(s.curves, func(c *curve) bool { return c.span == span && c.holds(rotations) })
}

// follow adds the curve that leaves from d, unless it is known.
func (s *sweep) follow(d departure) {
	c, units := &curve{family: s.family, span: d.span}, s.units(d.u)
	heading, guess := c.alongParameter(), d.u
	if d.direction != nil {
		heading, guess = d.direction, moved(d.u, d.direction, units, firstStep)
	}
	u, _ := c.correct(guess, heading, units)
	if u == nil || !(s.vary.Lo <= u[s.dim] && u[s.dim] <= s.vary.Hi) || distance(guess, u, units) > 100*firstStep {
		return
	}
	first, ok := c.describe(u, heading, units)
	if !ok || !first.inside || s.repeats(u, d.span, same) || s.known(u, d.span) {
		return
	}
	if d.direction != nil {
		origin, _ := c.describe(d.u, nil, nil)
		origin.crossing = true
		c.nodes = []node{origin, first}
		s.extend(c)
	} else {
		c.nodes = []node{first}
		if c.closed = s.extend(c); !c.closed {
			slices.Reverse(c.nodes)
			c.nodes[len(c.nodes)-1].tangent = scaled(first.tangent, -1)
			s.extend(c)
		}
	}
	s.curves = append(s.curves, c)
}

// extend follows a curve from its last node to an end, and reports whether that
// is its own beginning.
func (s *sweep) extend(c *curve) (closed bool) {
	h, begin, from := firstStep, c.nodes[0], len(c.nodes)
	again := s.rotations(begin.u, c.span)
	for a := c.nodes[from-1]; s.ctx.Err() == nil; {
		b, next, ok := c.advance(a, h)
		if !ok || len(c.nodes)-from > mostSteps {
			if value := a.u[s.dim]; min(value-s.vary.Lo, s.vary.Hi-value) > junction*s.vary.pace(value) && !s.repeats(a.u, c.span, collapsed) {
				s.note("A branch of period %d could not be followed beyond %s = %.8g.", c.span, s.vary.Name, value)
			}
			return false
		}
		if math.Abs(b.tangent[s.dim]) < upright && (s.piecewise || math.Abs(a.tangent[s.dim]) < upright) {
			return false // a continuum, which is no branch
		}
		if begin.tangent != nil && len(c.nodes) > from+1 {
			if k := slices.IndexFunc(again, func(u []float64) bool { return c.passes(a, b, u) }); k >= 0 {
				b, _ = c.describe(again[k], a.tangent, c.units(a.u))
				closed = b.tangent != nil
			}
		}
		for k, x := range c.crossings(a, b) {
			if k > 0 { // only a node between two crossings shows the stability there
				last := c.nodes[len(c.nodes)-1]
				if middle, ok := c.between(last, x.node, 0.5, a.tangent); ok {
					c.nodes = append(c.nodes, middle)
				}
			}
			if c.nodes = append(c.nodes, x.node); !s.cross(c, x, a, b) {
				return false
			}
		}
		c.nodes = append(c.nodes, b)
		if value := b.u[s.dim]; closed || value == s.vary.Lo || value == s.vary.Hi || s.remote(b.u) {
			return closed
		}
		a, h = b, next
	}
	return false
}

func (s *sweep) remote(u []float64) bool {
	for i, usual := range s.usual {
		if math.Abs(u[i]) > remotest*usual {
			return true
		}
	}
	return false
}

// cross records a crossing between the nodes a and b, with the curves that leave
// it, and reports whether this curve goes on.
func (s *sweep) cross(c *curve, x crossing, a, b node) bool {
	if (x.kink || len(x.critical(collapsed)) > 0) && s.repeats(x.u, c.span, collapsed) {
		return false // the cycle has shrunk onto a shorter one, whose bifurcation this is
	}
	found, doubling := c.bifurcations(x)
	for _, f := range found {
		f.Period, f.Unstable = s.leastPeriod(x.u, c.span, same), min(x.before.outside, x.after.outside) > 0
		cycle := s.path(x.u, f.Period)
		if f.Points = rotated(cycle, s.fromLeast(cycle)); s.recorded(f, c.span) {
			continue
		}
		var leaving []departure
		switch {
		case f.Kind == Flip && doubling != nil:
			leaving = []departure{{x.u, 2 * c.span, cleaned(doubling)}}
		case (f.Kind == Transcritical || f.Kind == Pitchfork) && x.branches:
			leaving = c.across(x.u, offset(a.u, b.u, s.units(x.u)))
		}
		if slices.ContainsFunc(leaving, s.isContinuum) {
			s.note("At %s = %.8g there is a continuum of solutions of period %d, which is not drawn.", s.vary.Name, f.Value, leaving[0].span)
			if leaving, f.Criticality = nil, Degenerate; f.Kind == Pitchfork {
				f.Kind = Transcritical
			}
		}
		s.Bifurcations = append(s.Bifurcations, f)
		s.pending = append(s.pending, slices.DeleteFunc(leaving, func(d departure) bool { return d.span > s.greatest })...)
	}
	if !x.after.inside {
		return false
	}
	// Past a branch point the curve may run into a part that has been followed.
	return !x.branches || !s.known(b.u, c.span) && !(&curve{family: c.family, span: c.span, nodes: c.nodes[:len(c.nodes)-1]}).holds(s.rotations(b.u, c.span))
}

// across returns the two ways onto the other curve through a branch point, which
// this one passes in the given direction.
func (c *curve) across(u, along []float64) []departure {
	_, slope := c.residual(u, c.units(u), c.span)
	first, second, _, ok := nullPlane(slope)
	if !ok {
		return nil
	}
	// The plane across this direction meets the other curve, and not this one.
	way := normalised(moved(scaled(first, dot(along, second)), second, slices.Repeat([]float64{1}, len(u)), -dot(along, first)))
	return []departure{{u, c.span, cleaned(way)}, {u, c.span, cleaned(scaled(way, -1))}}
}

// isContinuum reports whether the curve that leaves a bifurcation keeps the
// parameter's value, as the equilibria of x·exp(r(1 − x)) do at r = 0.
func (s *sweep) isContinuum(d departure) bool {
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
		if next == nil || math.Abs(next[s.dim]-d.u[s.dim]) > upright/h*max(units[s.dim], math.Abs(d.u[s.dim])) {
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

// recorded reports whether a bifurcation has been met on another curve.
func (s *sweep) recorded(b Bifurcation, span int) bool {
	u := append(slices.Clone(b.Points[0]), b.Value)
	return slices.ContainsFunc(s.Bifurcations, func(old Bifurcation) bool {
		v := append(slices.Clone(old.Points[0]), old.Value)
		return math.Abs(real(old.Multiplier-b.Multiplier)) < resonant && old.Period == b.Period &&
			slices.ContainsFunc(s.rotations(u, span), func(w []float64) bool { return distance(v, w, s.units(v)) < 10*same })
	})
}
