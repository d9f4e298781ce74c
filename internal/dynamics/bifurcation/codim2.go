package bifurcation

import (
	"cmp"
	"math"
	"slices"
)

// A PointKind is a kind of bifurcation of codimension 2.
type PointKind string

const (
	Resonance1      PointKind = "1:1"
	Resonance2      PointKind = "1:2"
	Resonance3      PointKind = "1:3"
	Resonance4      PointKind = "1:4"
	Cusp            PointKind = "cusp"
	GeneralizedFlip PointKind = "generalized-flip"
	Chenciner       PointKind = "chenciner"
	FoldFlip        PointKind = "fold-flip"
)

// leavingCurves gives the curves that meet at each kind of point: those of the
// same solution, and that of the cycle of twice its period.
var leavingCurves = map[PointKind]struct {
	same    []Kind
	doubled Kind
}{
	Resonance1:      {same: []Kind{Fold, NeimarkSacker}},
	Resonance2:      {same: []Kind{Flip, NeimarkSacker}, doubled: NeimarkSacker},
	FoldFlip:        {same: []Kind{Fold, Flip}, doubled: NeimarkSacker},
	GeneralizedFlip: {doubled: Fold},
}

// A detector finds one kind of event along a bifurcation curve.
type detector struct {
	// kind is empty for an event that is no bifurcation.
	kind PointKind
	// test changes sign at the event.
	test func(node) float64
	// confirms, if set, tells the event from others at which the test is 0 too.
	confirms func(node) bool
	// ends says that the curve goes no further.
	ends bool
}

// detectors returns those for the curve's kind.
func (c *curve) detectors() []detector {
	root := func(z complex128, times int) func(node) float64 {
		return func(n node) float64 { return rootTest(n.multipliers, z)[times-1] }
	}
	cubic := func(n node) float64 { return c.coefficient(n).sum }
	angle := func(cos float64) func(node) float64 {
		return func(n node) float64 { return cosine(n.multipliers) - cos }
	}
	oneEigenvector := func(z float64) func(node) bool {
		return func(n node) bool { return c.hasOneEigenvector(n.u, c.span, z) }
	}
	// A multiplier of 1 at a branch point is no fold.
	folds := func(n node) bool { return !c.isBranchPoint(n) }
	doubleFold := func(n node) bool { return folds(n) && oneEigenvector(1)(n) }
	notResonant := func(n node) bool { return resonance(criticalPair(n)) == 0 }
	leaves := detector{ends: true, test: func(n node) float64 {
		if n.inside {
			return 1
		}
		return -1
	}}
	switch c.kind {
	case Fold:
		return []detector{leaves,
			{kind: Resonance1, test: root(1, 2), confirms: doubleFold},
			{kind: FoldFlip, test: root(-1, 1), confirms: folds},
		}
	case Flip:
		return []detector{leaves,
			{kind: Resonance2, test: root(-1, 2), confirms: oneEigenvector(-1)},
			{kind: FoldFlip, test: root(1, 1), confirms: folds},
			{kind: GeneralizedFlip, test: cubic},
		}
	case NeimarkSacker:
		return []detector{leaves,
			{kind: Resonance1, test: angle(1), confirms: oneEigenvector(1), ends: true},
			{kind: Resonance2, test: angle(-1), confirms: oneEigenvector(-1), ends: true},
			{kind: Resonance3, test: angle(-0.5)},
			{kind: Resonance4, test: angle(0)},
			{kind: Chenciner, test: cubic, confirms: notResonant},
		}
	case Transcritical:
		return []detector{leaves}
	}
	panic("no curve of the kind " + c.kind)
}

// criticalPair returns the upper multiplier of a Neimark–Sacker point, or NaN beyond the curve's end.
func criticalPair(n node) complex128 {
	cos := cosine(n.multipliers)
	return complex(cos, math.Sqrt(1-float64(cos*cos)))
}

// coefficient returns the one that decides the curve's bifurcation at a node. It may be NaN.
func (c *curve) coefficient(n node) coefficient {
	multiplier := map[Kind]complex128{Fold: 1, Flip: -1, NeimarkSacker: criticalPair(n)}[c.kind]
	g, _ := c.expand(n.u, c.span, multiplier)
	return g.decisive(c.kind)
}

// An event is a point between two nodes of a bifurcation curve.
type event struct {
	node
	kind PointKind // empty if it is no bifurcation
	ends bool
}

// events returns those between two successive nodes, in order.
func (c *curve) events(a, b node) []event {
	var found []event
	for _, d := range c.detectors() {
		before, after := d.test(a), d.test(b)
		if !(before > 0 && after <= 0 || before < 0 && after >= 0) {
			continue
		}
		if (d.kind == GeneralizedFlip || d.kind == Chenciner) && c.coefficient(a).vanishes() && c.coefficient(b).vanishes() {
			continue // the coefficient is 0 all along, as in a map that keeps areas
		}
		n, exact := c.locate(a, b, d.test)
		// A test also changes sign through a pole, or a jump, where it does not get small.
		vanishes := exact && math.Abs(d.test(n)) < junction*max(math.Abs(before), math.Abs(after))
		if vanishes && (d.confirms == nil || d.confirms(n)) {
			found = append(found, event{n, d.kind, d.ends})
		} else if d.ends {
			found = append(found, event{n, "", true})
		}
	}
	if e, ok := c.reversal(a, b); ok {
		found = append(found, e)
	}
	units := c.units(a.u)
	slices.SortStableFunc(found, func(x, y event) int {
		return cmp.Compare(distance(a.u, x.u, units), distance(a.u, y.u, units))
	})
	return found
}

// reversal returns the point between two nodes at which the parameters stop and
// turn back. On a fold curve that is a cusp. Otherwise the solution has merged
// with a shorter or more symmetric one, and the curve would only retrace itself.
func (c *curve) reversal(a, b node) (event, bool) {
	forwards := func(n node) float64 { return dot(n.tangent[c.dim:], a.tangent[c.dim:]) }
	if forwards(b) >= 0 {
		return event{}, false
	}
	n, exact := c.locate(a, b, forwards)
	switch {
	case !exact || c.isBranchPoint(n) && c.kind == Fold || c.repeats(n.u, c.span, firstStep):
		return event{n, "", true}, true
	case length(n.tangent[c.dim:]) > junction:
		return event{}, false // only a sharp bend
	case c.kind == Fold:
		// Where a cycle is about to merge with a shorter one, rounding can turn the tangent.
		size := func(n node) float64 { return math.Abs(c.coefficient(n).sum) }
		isCusp := size(n) < firstStep*max(size(a), size(b))
		return event{n, Cusp, false}, isCusp
	}
	return event{n, "", true}, true
}

// locate returns the last node before a test changes sign between a and b, by
// bisection, and whether Newton's method could come close to the change.
func (c *curve) locate(a, b node, test func(node) float64) (n node, exact bool) {
	units, positive := c.units(a.u), test(a) > 0
	heading, width := normalised(offset(a.u, b.u, units)), distance(a.u, b.u, units)
	for width > located {
		middle, ok := c.bisect(a, b, heading)
		if !ok {
			break
		}
		if value := test(middle); value != 0 && value > 0 == positive {
			a = middle
		} else {
			b = middle
		}
		width = distance(a.u, b.u, units)
	}
	return a, width < same
}
