package boxes

import (
	"fmt"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/verdict/verdict/internal/parallel"
)

const (
	// dropped is the index of a cell that is left out of a graph.
	dropped = -1
	// batch is the number of cells that one thread takes at a time.
	batch = 512
)

// A graph has an edge from each cell to every cell that its image, after some steps, may meet. The states of an orbit
// at every so many steps are then a path, wherever it starts.
type graph struct {
	dim int
	// sides holds the cells one after another, and firsts the index of each phase's first.
	sides  Box
	firsts []int32
	edges  [][]int32
}

func (g *graph) size() int { return len(g.sides) / g.dim }

func (g *graph) cell(c int32) Box { return g.sides[int(c)*g.dim:][:g.dim] }

func (g *graph) phase(c int32) int {
	next, _ := slices.BinarySearch(g.firsts, c+1)
	return next - 1
}

// newGraph joins the cells. It leaves out those inside the ellipsoid, as an orbit that meets one converges.
func (s *search) newGraph(p part, cells forest, steps int) (*graph, error) {
	g := &graph{dim: s.System.Dim()}
	for t, root := range cells {
		g.firsts = append(g.firsts, int32(g.size()))
		root.each(slices.Clone(s.Region), func(n *node, cell Box) {
			if t == 0 && p.whole != nil && p.whole.holds(cell) {
				n.index = dropped
			} else {
				n.index, g.sides = int32(g.size()), append(g.sides, cell...)
			}
		})
	}
	s.proof.count(g.size())
	g.edges = make([][]int32, g.size())
	var edges atomic.Int64
	err := parallel.For(runtime.GOMAXPROCS(0), (g.size()+batch-1)/batch, func(b int) error {
		first, last := b*batch, min((b+1)*batch, g.size())
		e, ends := s.newEnclosure(), make([]int, 0, batch)
		var found []int32
		for c := int32(first); c < int32(last); c++ {
			t := g.phase(c)
			if image := e.image(t, steps, g.cell(c), p.params); s.Region.meets(image) {
				found = cells[(t+steps)%len(cells)].meeting(image, found)
			}
			if ends = append(ends, len(found)); len(found) > maxEdges {
				break
			}
		}
		if edges.Add(int64(len(found))) > maxEdges {
			return fmt.Errorf("its graph would have over %d edges", maxEdges)
		}
		found = slices.Clone(found)
		from := 0
		for k, end := range ends {
			g.edges[first+k], from = found[from:end], end
		}
		return s.ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	return g, s.spend(graphCost + g.size()*steps*s.phases[0].cost + int(edges.Load()))
}

// meets reports whether two boxes have a point in common.
func (b Box) meets(other Box) bool {
	for i, side := range other {
		if !(side.Lo <= b[i].Hi && side.Hi >= b[i].Lo) {
			return false
		}
	}
	return true
}

// components returns the strongly connected components that hold a cycle, by Tarjan's algorithm. It keeps its own
// stack, as a path may pass through all the cells.
func (g *graph) components() (found [][]int32) {
	const finished = 1<<31 - 1
	type visit struct {
		cell int32
		// number is its place in the order of visits, next its first edge not yet taken, and depth the size that
		// pending had before it.
		number, next, depth int32
	}
	// low is 0 for a cell not yet seen, and then the least number that it is known to reach.
	low := make([]int32, g.size())
	var path []visit
	var pending []int32
	seen := int32(0)
	enter := func(c int32) {
		seen++
		low[c] = seen
		path, pending = append(path, visit{c, seen, 0, int32(len(pending))}), append(pending, c)
	}
	for root := range int32(g.size()) {
		if low[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			v := &path[len(path)-1]
			edges := g.edges[v.cell]
			for ; int(v.next) < len(edges) && low[edges[v.next]] != 0; v.next++ {
				low[v.cell] = min(low[v.cell], low[edges[v.next]])
			}
			if int(v.next) < len(edges) {
				enter(edges[v.next]) // the loop above takes this edge again afterwards
				continue
			}
			path = path[:len(path)-1]
			if low[v.cell] < v.number {
				continue
			}
			component := pending[v.depth:]
			for _, c := range component {
				low[c] = finished
			}
			if len(component) > 1 || slices.Contains(edges, v.cell) {
				found = append(found, slices.Clone(component))
			}
			pending = pending[:v.depth]
		}
	}
	return found
}

// hull returns the least box that holds some cells.
func (g *graph) hull(cells []int32) (hull Box) {
	for _, c := range cells {
		hull = hull.widen(g.cell(c))
	}
	return hull
}
