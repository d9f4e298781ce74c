package bifurcation

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/parallel"
)

// A Plane holds the bifurcations in two parameters.
type Plane struct {
	Curves []Curve
	Points []Point
	// Notes says where it may be incomplete.
	Notes Notes
}

// A Curve is a set of parameter values at which a solution bifurcates in one way.
type Curve struct {
	Kind   Kind
	Period int
	// Of names the solution, as [Name] does.
	Of     string
	Points [][2]float64
	// Unstable says, for each point but the last, whether another multiplier is
	// outside the circle from there to the next.
	Unstable []bool
}

// A Point is a bifurcation of codimension 2.
type Point struct {
	Kind   PointKind
	Period int
	At     [2]float64
	States [][]float64 // at times 0 to Period − 1
	// Unstable says that another multiplier is outside the circle.
	Unstable bool
}

// A curveStart is a place from which to follow a bifurcation curve.
type curveStart struct {
	branchStart
	kind Kind
	// fixed is the parameter to hold while the first solution is sought, if there is no direction.
	fixed int
	// tentative says that there may be no such curve.
	tentative bool
}

// A planeSearch finds a Plane. Its family's ranges are a little wider than the
// box, so that it finds what lies exactly on an edge.
type planeSearch struct {
	*family
	ctx     context.Context
	box     [2]Range
	curves  []*curve
	pending []curveStart
	Plane
}

// FollowCurves follows the bifurcation curves while two parameters vary. It starts from the
// bifurcations that sweeps find on some lines across the box, and runs as many of those at once as jobs says.
func (p Problem) FollowCurves(ctx context.Context, box [2]Range, jobs int) Plane {
	wider := box
	for k, r := range box {
		wider[k].Lo, wider[k].Hi = r.Lo-converged*r.Pace(r.Lo), r.Hi+converged*r.Pace(r.Hi)
	}
	s := planeSearch{family: newFamily(p, wider[:]...), ctx: ctx, box: box}
	for s.pending = s.starts(jobs); len(s.pending) > 0 && ctx.Err() == nil; s.pending = s.pending[1:] {
		if len(s.curves) == mostCurves {
			s.Notes.add(tooMany, mostCurves, "curves")
			break
		}
		s.follow(s.pending[0])
	}
	slices.SortStableFunc(s.Curves, func(a, b Curve) int {
		return cmp.Or(a.Period-b.Period, cmp.Compare(a.Kind, b.Kind))
	})
	slices.SortStableFunc(s.Points, func(a, b Point) int {
		return cmp.Or(a.Period-b.Period, slices.Compare(a.At[:], b.At[:]))
	})
	return s.Plane
}

// starts returns the bifurcations on lines across the box, those of the shortest
// cycles first. It also takes the states' usual sizes from those lines.
func (s *planeSearch) starts(jobs int) []curveStart {
	sweeps, remarks := make([]sweep, 2*planeLines), make([]Notes, 2*planeLines)
	fixedAt := func(line int) float64 { return s.box[line%2].slice(line/2, planeLines) }
	parallel.Each(jobs, len(sweeps), func(line int) {
		vary, w := s.box[1-line%2], &sweeps[line]
		along := s.Problem
		along.Params = s.box[line%2].With(s.Params, fixedAt(line))
		*w = sweep{family: newFamily(along, vary), vary: vary, ctx: s.ctx}
		seeds := w.seeds(planeLines)
		remarks[line] = slices.Clone(w.Notes) // later ones are about this line alone
		w.followAll(seeds)
	})
	var starts []curveStart
	for line, w := range sweeps {
		for _, remark := range remarks[line] {
			s.Notes.add("%s", remark)
		}
		for _, b := range w.Bifurcations {
			u := append(slices.Clone(b.Points[0]), b.Value, b.Value)
			u[s.dim+line%2] = fixedAt(line)
			if b.Kind == BorderCollision {
				s.Notes.add("There are also border collisions, whose curves are not followed.")
			} else {
				from := branchStart{u: u, span: s.System.Span(b.Period)}
				starts = append(starts, curveStart{from, b.Kind, line % 2, b.Criticality == Degenerate})
			}
		}
	}
	for i := range s.usual {
		var sizes []float64
		for _, w := range sweeps {
			sizes = append(sizes, w.usual[i])
		}
		slices.Sort(sizes)
		s.usual[i] = sizes[len(sizes)/2]
	}
	slices.SortStableFunc(starts, func(a, b curveStart) int { return a.span - b.span })
	return starts
}

// follow adds the curve through a bifurcation, unless it is known.
func (s *planeSearch) follow(from curveStart) {
	c := &curve{family: s.family, span: from.span, kind: from.kind}
	if c.kind == Pitchfork {
		c.kind = Transcritical // the two have the same equations
	}
	first, ok := c.begin(from)
	if !ok {
		if !from.tentative {
			s.noteEnd(c, from.u)
		}
		return
	}
	if c.isAmong(s.curves, first.u) {
		return
	}
	c.nodes = []node{first}
	c.trace(s.ctx, func(a, b node) bool { return s.visit(c, a, b) }, func(a node) {
		// A curve ends of itself at a kink, at infinity, and where its cycle shrinks to a shorter one.
		if !s.piecewise && s.margin(a.u) > junction && !s.exceeds(a.u, farRatio) && !s.repeats(a.u, c.span, adjacent) {
			s.noteEnd(c, a.u)
		}
	})
	if len(c.nodes) > 1 {
		s.curves = append(s.curves, c)
		s.addCurve(c, from.kind)
	}
}

// begin returns the first node of a curve.
func (c *curve) begin(from curveStart) (node, bool) {
	units := c.units(from.u)
	if from.direction == nil {
		heading := c.alongParameter(from.fixed)
		if n, ok := c.nodeNear(from.u, heading, units); ok && distance(from.u, n.u, units) <= junction {
			return n, true
		}
		return c.describe(from.u, heading, units)
	}
	// Too near the point that the curve leaves, Newton's method is singular.
	for h := 4 * firstStep; h < longestStep; h *= 2 {
		n, ok := c.nodeNear(moved(from.u, from.direction, units, h), from.direction, units)
		if ok && n.inside && c.margin(n.u) >= 0 && !c.repeats(n.u, c.span, firstStep) {
			// The equations of a Neimark–Sacker curve also hold for two real multipliers whose product is 1.
			return n, c.kind != NeimarkSacker || math.Abs(cosine(n.multipliers)) < 1
		}
	}
	return node{}, false
}

// leaving returns the starts of the curves that may leave a point of codimension 2.
func (s *planeSearch) leaving(c *curve, e event) []curveStart {
	var starts []curveStart
	for _, kind := range leavingCurves[e.kind].same {
		other := &curve{family: s.family, span: c.span, kind: kind}
		// Any heading that is in no special direction gives the tangent.
		heading := moved(s.alongParameter(0), s.alongParameter(1), ones(len(e.u)), math.Pi)
		if n, ok := other.describe(e.u, heading, s.units(e.u)); ok && kind != c.kind {
			for _, way := range [][]float64{n.tangent, scaled(n.tangent, -1)} {
				starts = append(starts, curveStart{branchStart{e.u, c.span, way}, kind, 0, true})
			}
		}
	}
	if kind := leavingCurves[e.kind].doubled; kind != "" && 2*c.span <= s.Period {
		for _, way := range c.doubling(e.u) {
			starts = append(starts, curveStart{way, kind, 0, true})
		}
	}
	return starts
}

// visit adds the events between two successive nodes, and reports whether the curve goes on.
func (s *planeSearch) visit(c *curve, a, b node) bool {
	for _, e := range c.events(a, b) {
		c.nodes = append(c.nodes, e.node)
		s.addPoint(c, e, s.leastPeriod(a.u, c.span, same))
		if e.ends {
			return false
		}
	}
	if s.exceeds(b.u, farRatio) && floatmath.MaxAbs(b.tangent[s.dim:]) < firstStep {
		return false // the solution leaves for infinity at one point of the plane
	}
	// At the tip of a tongue, the cycle shrinks to a shorter one.
	return !s.repeats(b.u, c.span, firstStep) || s.repeats(a.u, c.span, firstStep)
}

func (s *planeSearch) noteEnd(c *curve, u []float64) {
	s.Notes.add("A %s curve of period %d could not be followed beyond %s = %.8g, %s = %.8g.",
		c.kind.Words(), c.span, s.box[0].Name, u[s.dim], s.box[1].Name, u[s.dim+1])
}

// position returns the parameters of u, within the box and without the digits that are rounding error.
func (s *planeSearch) position(u []float64) [2]float64 {
	return [2]float64{s.box[0].rounded(u[s.dim]), s.box[1].rounded(u[s.dim+1])}
}

// shares returns b − a as shares of the box's sides.
func (s *planeSearch) shares(a, b [2]float64) []float64 {
	return offset(a[:], b[:], []float64{s.box[0].Pace(a[0]), s.box[1].Pace(a[1])})
}

// isUnstable reports whether a multiplier is outside the circle. Those that meet on it seem a little so.
func isUnstable(n node) bool { return n.radius() > 1+resonant }

// addPoint records an event if it is a bifurcation that no other curve has led to.
func (s *planeSearch) addPoint(c *curve, e event, period int) {
	if e.kind == "" || s.repeats(e.u, c.span, firstStep) {
		return
	}
	cycle := s.path(e.u, period)
	p := Point{e.kind, len(cycle), s.position(e.u), rotated(cycle, s.fromLeast(cycle)), isUnstable(e.node)}
	for _, x := range p.States {
		copy(x, s.rounded(s.withState(x, e.u)))
	}
	for _, old := range s.Points {
		if old.Kind == p.Kind && old.Period == p.Period && length(s.shares(old.At, p.At)) < 10*same {
			return
		}
	}
	s.Points = append(s.Points, p)
	s.pending = append(s.pending, s.leaving(c, e)...)
}

// addCurve records a curve, unless it lies on another of its kind, as that of a solution's mirror image does.
func (s *planeSearch) addCurve(c *curve, kind Kind) {
	middle := c.nodes[len(c.nodes)/2].u
	cycle := s.path(middle, s.leastPeriod(middle, c.span, same))
	drawn := Curve{Kind: kind, Period: len(cycle), Of: Name(s.System, cycle)}
	if slices.Compare(c.nodes[0].u[s.dim:], c.nodes[len(c.nodes)-1].u[s.dim:]) > 0 {
		slices.Reverse(c.nodes)
	}
	for k, n := range c.nodes {
		drawn.Points = append(drawn.Points, s.position(n.u))
		if k > 0 {
			drawn.Unstable = append(drawn.Unstable, isUnstable(n) || isUnstable(c.nodes[k-1]))
		}
	}
	for _, old := range s.Curves {
		if old.Kind == drawn.Kind && old.Of == drawn.Of && s.covers(old, drawn) {
			return
		}
	}
	s.Curves = append(s.Curves, drawn)
}

// covers reports whether every point of b is on a, as far as a plot could tell.
func (s *planeSearch) covers(a, b Curve) bool {
	for _, p := range b.Points {
		gap := math.Inf(1)
		for k := 1; k < len(a.Points) && gap > junction; k++ {
			chord, to := s.shares(a.Points[k-1], a.Points[k]), s.shares(a.Points[k-1], p)
			share := min(max(dot(chord, to)/max(dot(chord, chord), located*located), 0), 1)
			gap = math.Hypot(to[0]-float64(share*chord[0]), to[1]-float64(share*chord[1]))
		}
		if gap > junction {
			return false
		}
	}
	return true
}
