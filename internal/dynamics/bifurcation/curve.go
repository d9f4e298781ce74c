package bifurcation

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
)

// A node is a solution on a curve.
type node struct {
	u []float64
	// tangent is a unit vector in the node's own units. It is nil at a branch point.
	tangent     []float64
	multipliers []complex128
	inside      bool // the cycle is in the state space
	// crossing says that its multipliers tell nothing of the curve beside it.
	crossing bool
}

// A curve is a set of solutions, as it is being followed.
type curve struct {
	*family
	span int
	// kind is empty for a branch of solutions in one parameter. In two parameters
	// it is the bifurcation that every solution on the curve is at.
	kind   Kind
	nodes  []node
	closed bool // its last node is its first
}

// bordered returns the matrix of a derivative and one more row. A state
// that is 0 and that nothing feeds gets the equation that it stay 0, which keeps
// it exact, and keeps the matrix regular where another branch leaves its face.
// A nil border holds all the parameters fixed.
func (f *family) bordered(u, g []float64, slope [][]float64, border []float64) [][]float64 {
	m := slope
	if border != nil {
		m = append(m, slices.Clone(border))
	}
	for k := 0; border == nil && k < len(f.ranges); k++ {
		m = append(m, f.alongParameter(k))
	}
	held := make([]bool, len(u))
	for i := range f.dim {
		held[i] = u[i] == 0 && g[i] == 0
	}
	for freed := true; freed; {
		freed = false
		for i := range f.dim {
			for k := 0; held[i] && k < len(u); k++ {
				if !held[k] && m[i][k] != 0 {
					held[i], freed = false, true
				}
			}
		}
	}
	for i := range f.dim {
		if held[i] {
			for _, row := range m {
				row[i] = 0
			}
			clear(m[i])
			m[i][i] = 1
		}
	}
	return m
}

// correct returns the solution in the plane through a guess with the given
// normal, in the given units, and the Newton steps that it took; or nil.
func (c *curve) correct(guess, normal, units []float64) ([]float64, int) {
	u, last := guess, math.Inf(1)
	for steps := range mostNewtonSteps {
		g, slope := c.equations(u, units)
		if length(g) == 0 {
			return u, steps
		}
		m, steepest := c.bordered(u, g, slope, normal), floatmath.MaxAbs(slices.Concat(slope...))
		step := solve(m, slices.Concat(g, make([]float64, len(m)-len(g))))
		if step == nil {
			break
		}
		size := length(step)
		if size >= last {
			// Beside a kink, Newton's method can hop between two pieces that have no solution.
			if last < same && length(g) < roundingResidual*max(steepest, 1) {
				return c.polished(u, units), steps
			}
			break
		}
		next := moved(u, step, units, -1)
		for i, x := range next[:c.dim] {
			// A state that a step cancels is 0, which Newton's method would only approach.
			if math.Abs(x) < cancelled*math.Abs(u[i]) && math.Abs(x) < located*units[i] {
				next[i] = 0
			}
		}
		if u, last = next, size; size < converged {
			return c.polished(u, units), steps + 1
		}
	}
	return nil, 0
}

// polished solves, each by its own equation, for the states that are too
// small to count in the length of a step. A cohort of 1e-40 would otherwise get
// the sign of rounding error, and seem to leave the state space.
func (c *curve) polished(u, units []float64) []float64 {
	for round, moving := 0, true; moving && round < mostNewtonSteps; round++ {
		var image []float64
		var slope [][]float64
		moving = false
		for i, x := range u[:c.dim] {
			if x == 0 || math.Abs(x) >= same*units[i] {
				continue
			}
			if image == nil {
				image, slope = c.shoot(u, c.span)
			}
			// Near a branch point the state's own equation does not determine it.
			own := slope[i][i]
			y := (image[i] - float64(own*x)) / (1 - own)
			if math.Abs(y-x) < converged*units[i] && math.Abs(1-own) > firstStep {
				u[i], moving = y, moving || math.Abs(y-x) > same*math.Abs(x)
			}
		}
	}
	return u
}

// describe returns the node at a solution, with its tangent on the side of a
// heading that is given in some units.
func (c *curve) describe(u, heading, headingUnits []float64) (node, bool) {
	units := c.units(u)
	g, slope := c.equations(u, units)
	if !floatmath.Finite(slices.Concat(slope...)...) {
		return node{}, false
	}
	jacobian := tape.Columns(c.dim, c.dim)
	for i, row := range jacobian {
		copy(row, slope[i])
		row[i]++
	}
	n := node{u: u, multipliers: matrix.Eigenvalues(jacobian), inside: c.inSpace(c.path(u, c.span))}
	if heading != nil {
		border, rhs := make([]float64, len(u)), make([]float64, len(g)+1)
		for i := range border {
			border[i] = heading[i] * headingUnits[i] / units[i]
		}
		rhs[len(g)] = 1
		if n.tangent = solve(c.bordered(u, g, slope, border), rhs); n.tangent == nil {
			return n, false
		}
		n.tangent = normalised(n.tangent)
	}
	return n, len(n.multipliers) == c.dim
}

// alongParameter returns the direction in which only the k-th free parameter grows.
func (f *family) alongParameter(k int) []float64 {
	d := make([]float64, f.dim+len(f.ranges))
	d[f.dim+k] = 1
	return d
}

// trace follows the curve from its last node to an end, and then from its first,
// unless that is a bifurcation which the curve leaves. At each step from a to b,
// visit adds any nodes between them, and reports whether to go on. stuck is told
// of a node beyond which the curve cannot be followed.
func (c *curve) trace(ctx context.Context, visit func(a, b node) bool, stuck func(node)) {
	first := c.nodes[0]
	c.extend(ctx, visit, stuck)
	if first.tangent != nil && !c.closed {
		slices.Reverse(c.nodes)
		c.nodes[len(c.nodes)-1].tangent = scaled(first.tangent, -1)
		c.extend(ctx, visit, stuck)
	}
}

func (c *curve) extend(ctx context.Context, visit func(a, b node) bool, stuck func(node)) {
	a, h, closes := c.nodes[len(c.nodes)-1], firstStep, false
	for steps := 0; ctx.Err() == nil; steps++ {
		b, next, ok := c.advance(a, h)
		if !ok || steps > mostSteps {
			stuck(a)
			return
		}
		if c.isVertical(a) && c.isVertical(b) {
			return // a continuum, which is no branch
		}
		if c.nodes[0].tangent != nil && steps > 1 {
			b, closes = c.closing(a, b)
		}
		if !visit(a, b) {
			return
		}
		c.nodes, c.closed = append(c.nodes, b), closes
		if closes || c.margin(b.u) <= 0 || c.exceeds(b.u, escapeRatio) {
			return
		}
		a, h = b, next
	}
}

// advance returns the node after a, about h further on, and the length to try
// next. At the end of a range it lands exactly on that.
func (c *curve) advance(a node, h float64) (b node, next float64, ok bool) {
	units := c.units(a.u)
	for h = min(h, longestStep, longestStride/floatmath.MaxAbs(a.tangent[c.dim:])); h >= shortestStep; h /= 2 {
		guess, normal := c.predict(a, h)
		u, steps := c.correct(guess, normal, units)
		if u == nil {
			continue
		}
		if k := slices.Index(normal, 1); k >= c.dim {
			u[k] = guess[k]
		}
		b, ok = c.describe(u, a.tangent, units)
		if !ok || c.margin(u) < 0 {
			continue
		}
		if c.piecewise && (c.repeats(u, c.span, same) || c.isVertical(b)) {
			continue // the curve has ended on a shorter cycle, or on a continuum
		}
		// At a corner no step is short enough to turn gently.
		miss := distance(guess, u, units)
		corner := h < 16*shortestStep && miss < 100*h
		gentle := dot(a.tangent, b.tangent) >= sharpestTurn && miss <= h/4 && !multipliersLeap(a, b, h)
		if corner || gentle {
			if steps <= 4 || c.kind != "" && miss <= h/50 {
				h *= 2
			}
			return b, h, true
		}
	}
	return node{}, 0, false
}

// isVertical reports whether the curve passes through a node with no change of the parameters.
func (c *curve) isVertical(n node) bool { return floatmath.MaxAbs(n.tangent[c.dim:]) < verticalSlope }

// border returns the point at which a curve that cannot be followed beyond a
// meets a kink or a jump of the map, if that is what stops it.
func (c *curve) border(a node) (node, bool) {
	// A smooth map is as good as linear over this length.
	const reach = 16 * shortestStep
	units := c.units(a.u)
	isBeyond := func(h, allowed float64) bool {
		g, _ := c.residual(moved(a.u, a.tangent, units, h), units, c.span)
		return length(g) > allowed
	}
	g, slope := c.residual(a.u, units, c.span)
	rounding := length(g) + located*max(floatmath.MaxAbs(slices.Concat(slope...)), 1)
	if !c.piecewise || !isBeyond(reach, rounding+reach*junction) {
		return a, false
	}
	before, beyond := 0.0, reach
	for beyond-before > located {
		if middle := (before + beyond) / 2; isBeyond(middle, rounding) {
			beyond = middle
		} else {
			before = middle
		}
	}
	a.u = c.rounded(moved(a.u, a.tangent, units, before))
	for i, x := range a.u[:c.dim] {
		if math.Abs(x) < noise*units[i] {
			a.u[i] = 0 // a border at 0, as that of mod is
		}
	}
	return a, true
}

// predict returns the point at the distance h along a's tangent, or where that
// leaves a range, and the normal of the plane in which to correct it.
func (c *curve) predict(a node, h float64) (guess, normal []float64) {
	units := c.units(a.u)
	guess, normal = moved(a.u, a.tangent, units, h), a.tangent
	for k, r := range c.ranges {
		i := c.dim + k
		end := min(max(guess[i], r.Lo), r.Hi)
		if c.kind != "" && math.Abs(a.tangent[i]) < rankDeficient {
			guess[i] = end // the curve runs along an edge of the box
		} else if end != guess[i] {
			h *= (end - a.u[i]) / (guess[i] - a.u[i])
			guess = moved(a.u, a.tangent, units, h)
			guess[i], normal = end, c.alongParameter(k)
		}
	}
	return guess, normal
}

// multipliersLeap reports whether the multipliers change so much in a step of length h
// that one might cross the unit circle and come back unseen.
func multipliersLeap(a, b node, h float64) bool {
	const greatestChange = 0.25
	before, after := min(a.radius(), 2), min(b.radius(), 2)
	return h > junction && math.Abs(before-after) > greatestChange
}

// radius returns the greatest modulus of a multiplier.
func (n node) radius() float64 {
	if n.multipliers == nil {
		return 0
	}
	return cmplx.Abs(n.multipliers[0])
}

// between returns the node that lies the given share of the way from a to b.
func (c *curve) between(a, b node, share float64, heading []float64) (node, bool) {
	units := c.units(a.u)
	return c.nodeNear(moved(a.u, offset(a.u, b.u, units), units, share), heading, units)
}

// nodeNear returns the node in the plane through a guess that lies across a heading.
func (c *curve) nodeNear(guess, heading, units []float64) (node, bool) {
	u, _ := c.correct(guess, heading, units)
	if u == nil {
		return node{}, false
	}
	return c.describe(u, heading, units)
}

// bisect returns a node about halfway between two, unless Newton's method finds none.
func (c *curve) bisect(a, b node, heading []float64) (node, bool) {
	middle, ok := c.between(a, b, bisection, heading)
	units := c.units(a.u)
	return middle, ok && max(distance(a.u, middle.u, units), distance(middle.u, b.u, units)) < distance(a.u, b.u, units)
}

// passes reports whether the arc from a to b goes through the solution u.
func (c *curve) passes(a, b node, u []float64) bool {
	units := c.units(a.u)
	chord, to := offset(a.u, b.u, units), offset(a.u, u, units)
	share := dot(chord, to) / dot(chord, chord)
	if !(share >= -same && share <= 1+same) || length(to) > 2*length(chord) {
		return false
	}
	v, _ := c.correct(moved(a.u, chord, units, share), normalised(chord), units)
	return v != nil && distance(u, v, units) < same
}

// closing returns the curve's first solution if the arc from a to b goes through it, and otherwise b.
func (c *curve) closing(a, b node) (end node, closed bool) {
	for _, u := range c.rotations(c.nodes[0].u, c.span) {
		if c.passes(a, b, u) {
			if end, ok := c.describe(u, a.tangent, c.units(a.u)); ok {
				return end, true
			}
		}
	}
	return b, false
}

// isAmong reports whether a solution on the curve is also on one of some others of its kind.
func (c *curve) isAmong(others []*curve, u []float64) bool {
	rotations, reach := c.rotations(u, c.span), 2*longestStride*c.ranges[0].Pace(u[c.dim])
	for _, other := range others {
		for k := 1; k < len(other.nodes) && other.span == c.span && other.kind == c.kind; k++ {
			a, b := other.nodes[k-1], other.nodes[k]
			passes := func(v []float64) bool { return other.passes(a, b, v) }
			if math.Abs(u[c.dim]-a.u[c.dim]) <= reach && slices.ContainsFunc(rotations, passes) {
				return true
			}
		}
	}
	return false
}
