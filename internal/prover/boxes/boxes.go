// Package boxes proves that one equilibrium, or cycle of the forcing period, attracts a model's orbits, at given
// parameter values or on a small box of them. It needs no insight into the model, and rests on interval arithmetic
// alone. The method is that of Bartha, Garab and Krisztin (arXiv:1209.2406):
//
//  1. The caller gives a region in which all orbits end up. If it is unbounded, orbits are shown to return from
//     far away (far.go).
//  2. The map contracts on an ellipsoid about the target, so orbits that enter it converge (ellipsoid.go).
//  3. The region is covered with cells, and each is joined to those that its image may meet. An orbit is a path
//     in that graph, so in the end it stays in one strongly connected component (graph.go).
//  4. Cells in no component are dropped, and so are those inside the ellipsoid. So is a component along a face
//     of the orthant in which the absent states grow, since no orbit that has them stays there (invasion.go).
//  5. The other cells are halved (cells.go), and the last two steps are repeated.
//
// At all times, an orbit that does not converge to the target is in the cells from some step on. If none is
// left, there is no such orbit. Floats choose the ellipsoid and the cuts, and nothing rests on them.
package boxes

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model"
)

// MaxStates is the size beyond which the cells would be too many from the start.
const MaxStates = 6

const (
	// maxCells and maxEdges bound one graph, and so the memory, to some 300 MB.
	maxCells, maxEdges = 600_000, 30_000_000
	// Work is the usual budget, in operations on intervals and edges of graphs. It lasts some ten seconds.
	Work = 250_000_000
	// finestCell is the relative width at which halving stops. What is left then is a solution, or nearly one.
	finestCell = 1e-9
	// smallCell is the width below which the orbits from cells are worth following. Larger ones reach so far out
	// that floats underflow.
	smallCell = 0.25
	// With over manyCells, edges may stand for up to mostSteps steps. Growth on a face is seen only in single
	// steps, which one graph in singleStepRounds therefore has.
	manyCells, mostSteps, singleStepRounds = 200, 24, 5
	// A parameter's range is halved once it widens images by mostBlur of a cell's width.
	mostBlur = 0.4
	// graphCost is the work of one graph beside its cells and edges.
	graphCost = 2000
	// samples is the number of cells on which a choice is tried.
	samples = 8
)

// A Box has an interval for each state, or for each parameter.
type Box []interval.Interval

// A Problem asks whether the orbits of some starts all tend to one solution. The caller vouches that, at all
// values of the parameters, those orbits are defined for ever and are in Region from some step on.
type Problem struct {
	System *model.System
	// Params is in the order of the system's Params.
	Params, Region Box
	// Target encloses the target's state at time 0, for some of the parameters' values. The caller vouches that
	// it is a solution. If Target is nil, any solution of the forcing period will do.
	Target func(params Box) Box
	// Present reports whether each of those orbits has, at all late times, one of the given states above 0.
	Present func(states []int) bool
	// Work is the budget.
	Work int
}

// A Rival is an obstacle: a start whose orbit, in floating point, does not come to the target.
type Rival struct {
	Params, Start []float64
	where         string
}

func (r *Rival) Error() string {
	return "the orbit from " + r.where + " does not seem to tend to the target"
}

// A search is the state of one call of Prove.
type search struct {
	Problem
	ctx    context.Context
	phases []phase
	// faces lists the sets of states that stay 0 once all of them are.
	faces [][]int
	// units holds each state's size. Cells are even in the logarithm above it, and in the state itself below.
	units []float64
	proof *Proof
}

// Prove returns a proof that the target attracts the orbits, or else says what stood in the way.
func Prove(ctx context.Context, p Problem) (*Proof, error) {
	sys := p.System
	switch jumps := expr.Jumps(sys.States, slices.Concat(sys.Steps...)...); {
	case sys.Dim() > MaxStates:
		return nil, fmt.Errorf("it takes at most %d states", MaxStates)
	case len(jumps) > 0:
		return nil, fmt.Errorf("the map may jump, as it has the term %v", jumps[0])
	case !p.Params.bounded():
		return nil, errors.New("a parameter's range is unbounded")
	}
	p.Region, p.Params = p.Region.closed(), p.Params.closed()
	s := &search{Problem: p, ctx: ctx, phases: compile(sys), proof: &Proof{problem: p}}
	if !p.Region.bounded() {
		if err := s.boundRegion(); err != nil {
			return nil, err
		}
	}
	s.proof.region = s.Region
	s.faces = s.invariantFaces()
	guess := make([]float64, sys.Dim())
	for i, side := range s.Region {
		guess[i] = max(side.Lo, min(0, side.Hi-1)) + float64(min(side.Hi-side.Lo, 1)/(math.E+float64(i)))
	}
	part, err := s.newPart(p.Params, guess)
	if err != nil {
		return nil, err
	}
	if err := s.tryCorners(part); err != nil {
		return nil, err
	}
	s.units = unitsOf(part.central.centre, s.Region)
	var widths []float64
	for i, side := range s.Region {
		widths = append(widths, s.width(i, side))
	}
	if err := s.exhaust(part, cover(len(s.phases)), widths); err != nil {
		return nil, err
	}
	return s.proof, nil
}

// A part is a box of parameter values that are dealt with together.
type part struct {
	params Box
	// central is the ellipsoid at their middle. Whole is one that serves for all of them, or nil.
	central, whole *ellipsoid
}

func (s *search) newPart(params Box, guess []float64) (part, error) {
	middle := points(params.middle())
	central, err := s.findEllipsoid(middle, guess)
	if err != nil {
		return part{}, fmt.Errorf("%w%s", err, s.atParams(params))
	}
	return part{params, central, s.fit(central.shape, params)}, nil
}

// tryCorners gives up early on a box of parameter values that reaches beyond the target's stability.
func (s *search) tryCorners(whole part) error {
	for corner := 0; corner < 1<<len(s.Params) && len(s.Params) > 0; corner++ {
		values := make([]float64, len(s.Params))
		for k, side := range s.Params {
			values[k] = [...]float64{side.Lo, side.Hi}[corner>>k&1]
		}
		if _, err := s.newPart(points(values), whole.central.centre); err != nil {
			return err
		}
	}
	return nil
}

// exhaust drops and halves cells until none is left. All cells have the given widths, as s.width measures them.
func (s *search) exhaust(p part, cells forest, widths []float64) error {
	for round, steps := 1, 1; ; round++ {
		g, err := s.newGraph(p, cells, steps)
		if err != nil {
			return err
		}
		components := g.components()
		if steps == 1 {
			components = slices.DeleteFunc(components, func(c []int32) bool { return s.invaded(p, g, c) })
		}
		if len(components) == 0 && p.whole != nil {
			s.record(p)
			return nil
		}
		if slices.Max(widths) < smallCell {
			if rival := s.findRival(p, g, components); rival != nil {
				return rival
			}
		}
		kept := slices.Concat(components...)
		side := slices.Index(widths, slices.Max(widths))
		if len(kept) == 0 || widths[side] < finestCell {
			return fmt.Errorf("some cells remain however small they get%s", s.whereLeft(p, g, kept))
		}
		if param, blur := s.blurriest(p, g, kept); blur > mostBlur*widths[side] {
			return s.exhaustHalves(p, param, cells.keep(g, kept, nil), widths)
		}
		if 2*len(kept) > maxCells {
			return fmt.Errorf("it would need over %d cells%s", maxCells, s.whereLeft(p, g, kept))
		}
		cells = cells.keep(g, kept, func(cell Box) (int, float64) { return side, s.cut(side, cell[side]) })
		widths = slices.Clone(widths)
		widths[side] /= 2
		if steps = 1; len(kept) > manyCells && round%singleStepRounds != 0 {
			steps = s.bestSteps(p, g, kept, widths[side])
		}
	}
}

// exhaustHalves is exhaust for each half of one parameter's range.
func (s *search) exhaustHalves(p part, param int, cells forest, widths []float64) error {
	x := p.params[param]
	if !(x.Lo < x.Mid() && x.Mid() < x.Hi) {
		return errors.New("rounding errors are as large as the cells")
	}
	for _, half := range []interval.Interval{interval.New(x.Lo, x.Mid()), interval.New(x.Mid(), x.Hi)} {
		params := slices.Clone(p.params)
		params[param] = half
		next := part{params, p.whole, p.whole}
		if p.whole == nil {
			var err error
			if next, err = s.newPart(params, p.central.centre); err != nil {
				return err
			}
		}
		if err := s.exhaust(next, cells, widths); err != nil {
			return err
		}
	}
	return nil
}

// imageWidth returns the mean width of the images of a few of the cells, each of which is first passed to narrow.
func (s *search) imageWidth(g *graph, cells []int32, steps int, params Box, narrow func(Box) Box) (mean float64) {
	e := s.newEnclosure()
	for n := range samples {
		c, widest := cells[n*len(cells)/samples], 0.0
		for i, side := range e.image(g.phase(c), steps, narrow(g.cell(c)), params) {
			if width := s.width(i, side.Intersect(s.Region[i])); width > widest {
				widest = width
			}
		}
		mean += widest / samples
	}
	s.Work -= samples * steps * s.phases[0].cost
	return mean
}

// blurriest returns the parameter whose range widens the images of the cells most, and by how much.
func (s *search) blurriest(p part, g *graph, cells []int32) (param int, blur float64) {
	for k, x := range p.params {
		params := points(p.params.middle())
		params[k] = x
		if width := s.imageWidth(g, cells, 1, params, func(b Box) Box { return points(b.middle()) }); width > blur {
			param, blur = k, width
		}
	}
	return param, blur
}

// bestSteps chooses the steps of an edge. Each edge errs by the width of an image and a cell. About a weak sink,
// the cells that such errors keep from being dropped fill a disc whose radius is in proportion to the error for
// each step. So the work is in proportion to the square of the error, divided by the steps.
func (s *search) bestSteps(p part, g *graph, cells []int32, width float64) (best int) {
	least := math.Inf(1)
	for steps := 1; steps <= mostSteps; steps += 1 + steps/3 {
		err := width + s.imageWidth(g, cells, steps, p.params, slices.Clone)
		if work := err * err / float64(steps); work < least {
			best, least = steps, work
		}
	}
	return max(best, 1)
}

// findRival follows one orbit from each of a few components, to give up early on a target that does not attract.
func (s *search) findRival(p part, g *graph, components [][]int32) *Rival {
	const periods = 50_000
	params := p.params.middle()
	for n := range min(samples, len(components)) {
		component := components[n*len(components)/min(samples, len(components))]
		c := slices.Min(component) // which is at the start of a forcing period
		start := g.cell(c).middle()
		x := slices.Concat(start, params)
		arrived := false
		for t := 0; t < periods && !arrived && floatmath.Finite(x...); t++ {
			s.iterate(x, len(s.phases))
			s.Work -= len(s.phases)
			arrived = t%7 == 0 && p.central.holds(points(x[:len(start)]))
		}
		if !arrived && !s.isStranded(x[:len(start)], params) {
			return &Rival{params, start, describe(s.System.States, start) + s.atParams(p.params)}
		}
	}
	return nil
}

// isStranded reports whether a state may owe a zero to underflow, as it is on a face that does not attract there.
func (s *search) isStranded(x, params []float64) bool {
	e := s.newEnclosure()
	e.image(0, len(s.phases), points(x), points(params))
	return slices.Contains(x, 0) && !(e.smooth && matrix.Radius(matrix.Rows(e.jacobian.middle(), e.dim)) < 1)
}

// spend takes from the budget, and says if the search must stop.
func (s *search) spend(work int) error {
	if s.Work -= work; s.Work < 0 {
		return errors.New("its budget of work ran out")
	}
	return s.ctx.Err()
}

func (b Box) bounded() bool {
	for _, side := range b {
		if !floatmath.Finite(side.Lo, side.Hi) {
			return false
		}
	}
	return true
}

// closed returns the box with all of its boundary.
func (b Box) closed() Box {
	return matrix.Map(b, func(side interval.Interval) interval.Interval { return interval.New(side.Lo, side.Hi) })
}

func (b Box) defined() bool {
	for _, side := range b {
		if !side.Defined() {
			return false
		}
	}
	return true
}

func (b Box) middle() []float64 { return matrix.Map(b, interval.Interval.Mid) }

// points returns the box that holds x alone.
func points(x []float64) Box { return matrix.Map(x, interval.Point) }

// widen makes b hold another box too. A nil box holds nothing.
func (b Box) widen(other Box) Box {
	if b == nil {
		return slices.Clone(other)
	}
	for i, side := range other {
		b[i] = b[i].Hull(side)
	}
	return b
}

// holds reports whether another box lies in b.
func (b Box) holds(other Box) bool {
	for i, side := range other {
		if !(b[i].Lo <= side.Lo && side.Hi <= b[i].Hi) {
			return false
		}
	}
	return true
}
