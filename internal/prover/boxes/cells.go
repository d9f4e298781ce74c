package boxes

import (
	"cmp"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/arith/interval"
)

// A forest has a tree of cells for each phase of the forcing. The root of each is the whole region.
type forest []*node

// A node is a cell, or a box that is cut in two. A nil node has been dropped. Cells are closed, so that
// neighbours share the cut between them.
type node struct {
	below, above *node
	cut          float64
	// index numbers a cell in the latest graph.
	index int32
	side  uint8
}

func (n *node) isCell() bool { return n.below == nil && n.above == nil }

// cover returns one cell for each phase.
func cover(phases int) forest {
	f := make(forest, phases)
	for t := range f {
		f[t] = &node{}
	}
	return f
}

// each visits the cells of a tree whose root is the given box, which it changes meanwhile.
func (n *node) each(box Box, visit func(*node, Box)) {
	if n == nil {
		return
	}
	if n.isCell() {
		visit(n, box)
		return
	}
	whole := box[n.side]
	box[n.side] = interval.New(whole.Lo, n.cut)
	n.below.each(box, visit)
	box[n.side] = interval.New(n.cut, whole.Hi)
	n.above.each(box, visit)
	box[n.side] = whole
}

// meeting appends the cells that meet a box, which must meet the tree's root.
func (n *node) meeting(box Box, found []int32) []int32 {
	for n != nil {
		if n.isCell() {
			if n.index != dropped {
				found = append(found, n.index)
			}
			break
		}
		switch side := box[n.side]; {
		case side.Hi < n.cut:
			n = n.below
		case side.Lo > n.cut:
			n = n.above
		default:
			found = n.below.meeting(box, found)
			n = n.above
		}
	}
	return found
}

// keep returns a forest with only the given cells of a graph. Unless halve is nil, it says where to cut each.
func (f forest) keep(g *graph, cells []int32, halve func(Box) (side int, cut float64)) forest {
	kept := make([]bool, g.size())
	for _, c := range cells {
		kept[c] = true
	}
	var rebuild func(n *node) *node
	rebuild = func(n *node) *node {
		switch {
		case n == nil || n.isCell() && (n.index == dropped || !kept[n.index]):
			return nil
		case n.isCell() && halve == nil:
			return &node{}
		case n.isCell():
			side, cut := halve(g.cell(n.index))
			return &node{below: &node{}, above: &node{}, side: uint8(side), cut: cut}
		}
		below, above := rebuild(n.below), rebuild(n.above)
		if below == nil && above == nil {
			return nil
		}
		return &node{below: below, above: above, side: n.side, cut: n.cut}
	}
	rebuilt := slices.Clone(f)
	for t, root := range f {
		rebuilt[t] = rebuild(root)
	}
	return rebuilt
}

// unitsOf returns a size for each state: a fraction of its value at the target, if it has one to speak of.
func unitsOf(target []float64, region Box) []float64 {
	const fraction = 0.25
	units := make([]float64, len(target))
	for i, x := range target {
		if units[i] = math.Abs(x); region[i].Lo < 0 || x == 0 {
			units[i] = min(cmp.Or(floatmath.MaxAbs(target), 1), cmp.Or(region[i].Mag(), 1))
		}
		units[i] *= fraction
	}
	return units
}

// width measures a range of state i: relative to its values where those are large, and to its unit near 0.
func (s *search) width(i int, x interval.Interval) float64 {
	return math.Asinh(x.Hi/s.units[i]) - math.Asinh(x.Lo/s.units[i])
}

// cut returns the point of a range that halves its width.
func (s *search) cut(i int, x interval.Interval) float64 {
	cut := s.units[i] * math.Sinh(math.Asinh(x.Lo/s.units[i])+float64(s.width(i, x)/2))
	if x.Lo < cut && cut < x.Hi {
		return cut
	}
	return x.Mid()
}
