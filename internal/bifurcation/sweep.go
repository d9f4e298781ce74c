package bifurcation

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/dynamics"
	"github.com/verdict/verdict/internal/model"
)

// A Kind is a kind of bifurcation.
type Kind string

const (
	Fold          Kind = "fold"
	Transcritical Kind = "transcritical"
	Pitchfork     Kind = "pitchfork"
	Flip          Kind = "flip"
	NeimarkSacker Kind = "neimark-sacker"
)

// Criticality says whether what is born at a bifurcation attracts along the
// critical direction. It is empty where that has no meaning.
type Criticality string

const (
	Supercritical Criticality = "supercritical"
	Subcritical   Criticality = "subcritical"
	// Degenerate says that the normal form does not decide.
	Degenerate Criticality = "degenerate"
)

// A Bifurcation is a solution with a multiplier that crosses the unit circle.
type Bifurcation struct {
	Kind        Kind
	Criticality Criticality
	Period      int
	Value       float64
	Points      [][]float64 // the states at times 0 to Period − 1
	Multiplier  complex128
	// Resonance is k if the multiplier of a Neimark–Sacker point is a k-th root
	// of unity for a k up to 4, and otherwise 0.
	Resonance int
}

// An Arc is a part of a branch along which stability does not change.
type Arc struct {
	Period    int
	Stability Stability
	Values    []float64
	Points    [][][]float64 // for each value, the states at times 0 to Period − 1
}

// Stability is "stable", "unstable" or "marginal".
type Stability string

const (
	Stable   Stability = "stable"
	Unstable Stability = "unstable"
	Marginal Stability = "marginal"
)

// A Diagram is the result of a sweep.
type Diagram struct {
	Arcs         []Arc
	Bifurcations []Bifurcation // in order of the parameter
	// Notes says where the diagram may be incomplete.
	Notes []string
}

// Periods returns the least periods, up to the greatest, that a system's
// solutions have other than by accident: the forcing period's divisors and multiples.
func Periods(sys *model.System, greatest int) []int {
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
	u            []float64
	period, span int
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
// system's parameters, whose values are given, varies over a range.
func Sweep(ctx context.Context, sys *model.System, params []float64, vary Range, greatest int) (Diagram, error) {
	s := sweep{family: newFamily(sys, params, vary), ctx: ctx, greatest: greatest}
	seeds := s.seeds()
	s.measure(seeds)
	for _, seed := range seeds {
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
	for _, c := range s.curves {
		s.Arcs = append(s.Arcs, c.arcs()...)
	}
	slices.SortStableFunc(s.Arcs, func(a, b Arc) int { return cmp.Or(a.Period-b.Period, cmp.Compare(a.Values[0], b.Values[0])) })
	slices.SortStableFunc(s.Bifurcations, func(a, b Bifurcation) int { return cmp.Compare(a.Value, b.Value) })
	return s.Diagram, ctx.Err()
}

func (s *sweep) note(format string, args ...any) {
	const mostNotes = 8
	if text := fmt.Sprintf(format, args...); len(s.Notes) < mostNotes && !slices.Contains(s.Notes, text) {
		s.Notes = append(s.Notes, text)
	}
}

// seeds returns every solution at several values of the parameter, the shortest first.
func (s *sweep) seeds() []departure {
	var seeds []departure
	params := slices.Clone(s.params)
	for _, period := range Periods(s.sys, s.greatest) {
		solver, continua := dynamics.NewSolver(s.sys, period, model.All), 0
		for k := 0; k < seedSlices && s.ctx.Err() == nil; k++ {
			// The shares reach nearly to both ends, and are not round, as bifurcations often are.
			params[s.vary.Param] = s.vary.At((float64(k) + 0.00731) / (seedSlices - 1 + 0.0159))
			result := solver.All(s.ctx, params)
			if result.Continuum {
				continua++
				continue
			}
			for _, solution := range result.Solutions {
				seeds = append(seeds, departure{u: append(slices.Clone(solution.Points[0]), params[s.vary.Param]), period: period, span: s.sys.Span(period)})
			}
		}
		if continua > 0 {
			s.note("The solutions of period %d are not isolated, so they are left out.", period)
		}
	}
	return seeds
}

// measure sets each state's usual size to the least that it has on a solution,
// within reason, so that steps resolve the smallest branch.
func (s *sweep) measure(seeds []departure) {
	const widestRatio = 1e6
	least, most := slices.Repeat([]float64{math.Inf(1)}, s.dim), make([]float64, s.dim)
	for _, seed := range seeds {
		path := s.path(seed.u, seed.period)
		for i := range s.dim {
			size := 0.0
			for _, x := range path {
				size = max(size, math.Abs(x[i]))
			}
			if most[i] = max(most[i], size); size > 0 {
				least[i] = min(least[i], size)
			}
		}
	}
	for i := range s.usual {
		// On the whole line a state that is tiny may be 0 but for rounding.
		if rounding := s.lo[i] < 0 && most[i] < converged*slices.Max(most); most[i] > 0 && !rounding {
			s.usual[i] = max(least[i], most[i]/widestRatio)
		} else if slices.Max(most) > 0 {
			s.usual[i] = slices.Max(most)
		}
	}
}

// known reports whether a solution is on a curve that has been followed.
func (s *sweep) known(u []float64, period, span int) bool {
	rotations := s.rotations(u, span)
	return slices.ContainsFunc(s.curves, func(c *curve) bool { return c.period == period && c.holds(rotations) })
}

// follow adds the curve that leaves from d, unless it is known.
func (s *sweep) follow(d departure) {
	c, units := &curve{family: s.family, period: d.period, span: d.span}, s.units(d.u)
	heading, guess := c.alongParameter(), d.u
	if d.direction != nil {
		heading, guess = d.direction, moved(d.u, d.direction, units, firstStep)
	}
	u, _ := c.correct(guess, heading, units)
	if u == nil || !(s.vary.Lo <= u[s.dim] && u[s.dim] <= s.vary.Hi) || distance(guess, u, units) > 100*firstStep {
		return
	}
	c.period = s.leastPeriod(u, d.span, same)
	first, ok := c.describe(u, heading, units)
	if !ok || !first.inside || s.sys.Span(c.period) != d.span || c.period > s.greatest || s.known(u, c.period, c.span) {
		return
	}
	if d.direction != nil {
		origin, _ := c.describe(d.u, nil, nil)
		c.nodes = []node{origin, first}
		s.extend(c)
	} else if c.nodes = []node{first}; !s.extend(c) {
		slices.Reverse(c.nodes)
		c.nodes[len(c.nodes)-1].tangent = scaled(first.tangent, -1)
		s.extend(c)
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
			if value := a.u[s.dim]; min(value-s.vary.Lo, s.vary.Hi-value) > junction*s.vary.pace(value) {
				s.note("A branch of period %d could not be followed beyond %s = %.8g.", c.period, s.vary.Name, value)
			}
			return false
		}
		if begin.tangent != nil && len(c.nodes) > from+1 {
			if k := slices.IndexFunc(again, func(u []float64) bool { return c.passes(a, b, u) }); k >= 0 {
				b, _ = c.describe(again[k], a.tangent, c.units(a.u))
				closed = b.tangent != nil
			}
		}
		for _, x := range c.crossings(a, b) {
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
	if len(x.critical(collapsed)) > 0 && s.sys.Span(s.leastPeriod(x.u, c.span, collapsed)) < c.span {
		return false // the cycle has shrunk onto a shorter one, whose bifurcation this is
	}
	found, doubling := c.bifurcations(x)
	if len(found) == 0 && x.before.outside != x.after.outside && x.after.inside && len(x.critical(10*onCircle)) == 0 {
		s.note("At %s = %.8g a multiplier of period %d jumps across the unit circle, where the map has a kink.", s.vary.Name, x.u[s.dim], c.period)
	}
	fresh := false
	for _, f := range found {
		f.Period = s.leastPeriod(x.u, c.span, same)
		if f.Points = s.path(x.u, f.Period); !s.recorded(f, c.span) {
			s.Bifurcations, fresh = append(s.Bifurcations, f), true
		}
	}
	if fresh && doubling != nil && 2*c.span <= s.greatest {
		s.pending = append(s.pending, departure{x.u, 2 * c.span, 2 * c.span, cleaned(doubling)})
	}
	if units := s.units(x.u); fresh && x.branches {
		_, slope := s.residual(x.u, units, c.span)
		if first, second, _, ok := nullPlane(slope); ok {
			// The plane across this direction meets the other curve, and not this one.
			along := offset(a.u, b.u, units)
			across := normalised(moved(scaled(first, dot(along, second)), second, slices.Repeat([]float64{1}, len(units)), -dot(along, first)))
			for _, side := range []float64{1, -1} {
				s.pending = append(s.pending, departure{x.u, c.period, c.span, cleaned(scaled(across, side))})
			}
		}
	}
	if !x.after.inside {
		return false
	}
	// Past a branch point the curve may run into a part that has been followed.
	return !x.branches || !s.known(b.u, c.period, c.span) && !(&curve{c.family, c.period, c.span, c.nodes[:len(c.nodes)-1]}).holds(s.rotations(b.u, c.span))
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

// arcs splits the curve where its stability changes.
func (c *curve) arcs() []Arc {
	var arcs []Arc
	add := func(arc *Arc, n node) {
		arc.Values, arc.Points = append(arc.Values, n.u[c.dim]), append(arc.Points, c.path(n.u, c.period))
	}
	for k := 1; k < len(c.nodes); k++ {
		// One end may be a bifurcation, so the end that is further from the circle decides.
		a, b := radius(c.nodes[k-1].multipliers)-1, radius(c.nodes[k].multipliers)-1
		if jumps := a*b < 0 && min(math.Abs(a), math.Abs(b)) > onCircle; jumps || math.Abs(b) > math.Abs(a) {
			a = b
		}
		stability := Marginal
		if a < -converged {
			stability = Stable
		} else if a > converged {
			stability = Unstable
		}
		brief := distance(c.nodes[k-1].u, c.nodes[k].u, c.units(c.nodes[k].u)) < junction && stability == Marginal
		if len(arcs) == 0 || arcs[len(arcs)-1].Stability != stability && !brief {
			arcs = append(arcs, Arc{Period: c.period, Stability: stability})
			add(&arcs[len(arcs)-1], c.nodes[k-1])
		}
		add(&arcs[len(arcs)-1], c.nodes[k])
	}
	for _, arc := range arcs {
		if arc.Values[0] > arc.Values[len(arc.Values)-1] {
			slices.Reverse(arc.Values)
			slices.Reverse(arc.Points)
		}
	}
	return arcs
}
