package bifurcation

import (
	"math"
	"math/cmplx"
	"slices"
)

// A signature is what stays the same along a curve between bifurcations.
type signature struct {
	outside int
	// above and below say whether an odd number of real multipliers are above 1, and below −1.
	above, below bool
	rising       bool // the parameter grows along the curve
	inside       bool
}

func (n node) signature(threshold float64) signature {
	s := signature{rising: n.tangent[len(n.tangent)-1] > 0, inside: n.inside}
	for _, z := range n.multipliers {
		if cmplx.Abs(z) > 1+threshold {
			s.outside++
			s.above = s.above != (imag(z) == 0 && real(z) > 0)
			s.below = s.below != (imag(z) == 0 && real(z) < 0)
		}
	}
	return s
}

// branchesBefore reports whether there is a branch point between two signatures. At a fold
// a multiplier passes 1 and the curve turns. Either alone is a branch point.
func (s signature) branchesBefore(next signature) bool {
	return (s.above != next.above) != (s.rising != next.rising)
}

func (n node) critical(within float64) []complex128 {
	isOff := func(z complex128) bool { return !(math.Abs(cmplx.Abs(z)-1) <= within) }
	return slices.DeleteFunc(slices.Clone(n.multipliers), isOff)
}

func (n node) trace() (sum complex128) {
	for _, z := range n.multipliers {
		sum += z
	}
	return sum
}

// A crossing is a point of a curve where its signature changes.
type crossing struct {
	node
	before, after signature
	// branches says that another curve of the same span goes through it.
	branches bool
	// kink says that the multipliers jump there, as the map is not smooth.
	kink bool
}

// crossings returns those between two successive nodes, in order, by bisection.
func (c *curve) crossings(a, b node) []crossing {
	threshold := offCircle
	if len(a.critical(neutral/100)) > 0 && len(b.critical(neutral/100)) > 0 {
		threshold = neutral
	}
	units := c.units(a.u)
	heading := normalised(offset(a.u, b.u, units))
	var found []crossing
	var search func(a, b node, tryJunction bool)
	search = func(a, b node, tryJunction bool) {
		before, after := a.signature(threshold), b.signature(threshold)
		if before == after || len(found) > 2*c.dim+2 {
			return
		}
		width := distance(a.u, b.u, units)
		branches := before.branchesBefore(after)
		kink := c.piecewise && width < junction && cmplx.Abs(a.trace()-b.trace()) > jump
		if branches && tryJunction && width < junction && !kink {
			if n, ok := c.junction(a, b); ok {
				found = append(found, crossing{n, before, after, true, false})
				return
			}
			tryJunction = false
		}
		if width > located {
			if middle, ok := c.bisect(a, b, heading); ok {
				search(a, middle, tryJunction)
				search(middle, b, tryJunction)
				return
			}
		}
		if !a.inside {
			a = b
		}
		found = append(found, crossing{a, before, after, branches && !kink, kink})
	}
	search(a, b, true)
	found = c.merged(found)
	for k, x := range found {
		found[k].u, found[k].crossing = c.rounded(x.u), true
	}
	return found
}

// rounded returns a crossing without the digits that are rounding error.
func (f *family) rounded(u []float64) []float64 {
	u, units := slices.Clone(u), f.units(u)
	for i, x := range u[:f.dim] {
		// A population that is tiny is not extinct.
		if math.Abs(x) < noise*units[i] && f.lo[i] < 0 {
			u[i] = 0
		}
	}
	for k, r := range f.ranges {
		u[f.dim+k] = r.rounded(u[f.dim+k])
	}
	return u
}

// merged joins crossings that only rounding has set apart.
func (c *curve) merged(found []crossing) []crossing {
	var all []crossing
	for _, x := range found {
		if last := len(all) - 1; last >= 0 && distance(x.u, all[last].u, c.units(x.u)) < same {
			joined := &all[last]
			joined.after, joined.kink = x.after, joined.kink || x.kink
			joined.branches = !joined.kink && joined.before.branchesBefore(x.after)
		} else {
			all = append(all, x)
		}
	}
	return slices.DeleteFunc(all, func(x crossing) bool { return x.before == x.after })
}

// junction returns the branch point between two near nodes. It has equations of its
// own, since those of the curve are singular there.
func (c *curve) junction(a, b node) (node, bool) {
	point, units := &curve{family: c.family, span: c.span, kind: Transcritical}, c.units(a.u)
	u, _ := point.correct(a.u, make([]float64, len(a.u)), units)
	if u == nil || distance(a.u, u, units) > 4*junction {
		return node{}, false
	}
	u = slices.Clone(u)
	for i := range c.dim {
		if math.Abs(u[i]) < converged*units[i] || a.u[i] == 0 && b.u[i] == 0 {
			u[i] = 0
		}
	}
	g, _ := point.equations(u, units)
	n, ok := c.describe(u, nil, nil)
	return n, ok && length(g) < same
}

// bifurcations returns what happens at a crossing: one for each way in which a
// multiplier is on the unit circle.
func (c *curve) bifurcations(x crossing) []Bifurcation {
	if x.kink && x.before.inside == x.after.inside {
		return []Bifurcation{{Kind: BorderCollision}}
	} else if x.kink {
		return nil
	}
	// Multipliers that are on the circle before and after have no part in it.
	critical, moves := x.critical(onCircle), x.after.outside-x.before.outside
	var plus, minus int
	var pairs []complex128
	for _, z := range critical {
		switch {
		case cmplx.Abs(z-1) < resonant:
			plus++
		case cmplx.Abs(z+1) < resonant:
			minus++
		case imag(z) > 0:
			pairs = append(pairs, z)
		}
	}
	var all []Bifurcation
	addReal := func(kind Kind, multiplier complex128, count int) {
		b := Bifurcation{Kind: kind, Multiplier: multiplier, simple: len(critical) == 1}
		if count == 2 && c.hasOneEigenvector(x.u, c.span, real(multiplier)) {
			b.Resonance = resonance(multiplier)
		}
		all = append(all, c.classified(b, x.u, count))
	}
	turns := x.before.rising != x.after.rising
	switch {
	case plus > 0 && turns && !x.branches:
		addReal(Fold, 1, plus)
	case plus > 0 && (x.branches || plus > 1 && moves != 0 && x.before.below == x.after.below && !c.rotates(x)):
		addReal(Transcritical, 1, plus)
	}
	if minus > 0 && (x.before.below != x.after.below || minus > 1 && moves != 0 && !c.rotates(x)) {
		addReal(Flip, -1, minus)
	}
	if len(all) == 0 && moves != 0 && len(pairs) == 0 && c.rotates(x) {
		pairs = critical[:1] // a complex pair that crosses just where it is real
	}
	for _, z := range pairs {
		if moves >= 2 || moves <= -2 {
			b := Bifurcation{Kind: NeimarkSacker, Multiplier: z, Resonance: resonance(z)}
			b.simple = len(critical) == 2 && b.Resonance == 0
			all = append(all, c.classified(b, x.u, 1))
		}
	}
	return all
}

// classified returns a bifurcation at u with its criticality, given how often its multiplier is repeated.
func (c *curve) classified(b Bifurcation, u []float64, repeated int) Bifurcation {
	g, ok := c.expand(u, c.span, b.Multiplier)
	switch {
	case !ok || b.Kind == Fold:
		return b
	case b.Kind == Transcritical && repeated == 1:
		b.Kind, b.Criticality = g.branchPoint()
		if b.Criticality == "" {
			return b
		}
	case b.Kind != Transcritical:
		b.Criticality = g.decisive(b.Kind).criticality()
	}
	if !b.simple {
		b.Criticality = Degenerate
	}
	return b
}

// rotates reports whether the multipliers that are critical at a crossing are
// not real on either side of it.
func (c *curve) rotates(x crossing) bool {
	if x.tangent == nil || len(x.critical(onCircle)) != 2 {
		return false
	}
	units := c.units(x.u)
	for _, h := range []float64{-junction, junction} {
		n, _ := c.nodeNear(moved(x.u, x.tangent, units, h), x.tangent, units)
		if !slices.ContainsFunc(n.critical(0.1), func(z complex128) bool { return imag(z) > onCircle }) {
			return false
		}
	}
	return true
}
