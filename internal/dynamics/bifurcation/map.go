package bifurcation

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/dynamics/newton"
	"github.com/verdict/verdict/internal/model"
)

// namedCycles, in forcing periods, is the longest cycle that a map recognises in an orbit.
const namedCycles = 8

// A Map finds what is stable on a grid of two parameters. It is safe for concurrent use.
type Map struct {
	race
	x, y    Range
	size    int
	solvers []*newton.Solver
}

// NewMap returns a map of size × size cells. In each it solves for the solutions
// up to the greatest period, and follows the orbit from start for whatever else attracts.
func NewMap(sys *model.System, params, start []float64, x, y Range, size, greatest int) *Map {
	m := &Map{race: newRace(*newFamily(sys, params, x), start), x: x, y: y, size: size}
	for _, period := range periods(sys, greatest) {
		m.solvers = append(m.solvers, newton.NewSolver(sys, period, model.All))
	}
	return m
}

// An attractor is a kind of limit set. Rank orders the kinds, the simplest first.
type attractor struct {
	rank int
	name string
}

// The kinds that are not cycles.
var (
	longCycle      = attractor{1 << 20, "longer cycle"}
	invariantCurve = attractor{1<<20 + 1, "invariant curve"}
	chaos          = attractor{1<<20 + 2, "chaos"}
	unbounded      = attractor{1<<20 + 3, Divergence}
	nothing        = attractor{1<<20 + 4, NoneFound}
)

// The names of cells that hold no population.
const (
	Origin     = "origin"
	Divergence = "divergence"
	NoneFound  = "none found"
)

// A Cell names what attracts at one point of a map.
type Cell struct {
	// Name joins the attractors with " + ".
	Name string
	// Rank sorts cells by their number of attractors, and then the simplest first.
	Rank int
}

// Row returns the cells at the k-th value of Y.
func (m *Map) Row(ctx context.Context, k int) []Cell {
	row, values := race{m.course, new(*m.family)}, m.x.Centres(m.size)
	row.params = m.y.With(m.params, m.y.Centres(m.size)[k])
	columns, runners := lanes(row.params, m.size), row.lineUp(values)
	columns[m.x.Param] = values
	var found newton.Found
	for _, solver := range m.solvers {
		if ctx.Err() != nil {
			break
		}
		solver.Batch(columns, m.size, &found)
		for r, lane := range found.Lane {
			flat := make([]float64, len(found.Points))
			for c, column := range found.Points {
				flat[c] = column[r]
			}
			if cycle := slices.Collect(slices.Chunk(flat, m.dim)); row.attracts(cycle, values[lane]) {
				runners[lane].stable = append(runners[lane].stable, cycle)
			}
		}
	}
	row.run(ctx, runners)
	cells := make([]Cell, m.size)
	for lane, o := range runners {
		var all []attractor
		for _, cycle := range o.stable {
			all = append(all, m.name(cycle))
		}
		// Beside an attractor, divergence says only that the start is outside its basin.
		if o.found != nil && (*o.found != unbounded || all == nil) {
			all = append(all, *o.found)
		} else if all == nil {
			all = []attractor{nothing}
		}
		cells[lane] = cellOf(all)
	}
	return cells
}

func cellOf(attractors []attractor) Cell {
	slices.SortFunc(attractors, func(a, b attractor) int { return cmp.Or(a.rank-b.rank, cmp.Compare(a.name, b.name)) })
	names := make([]string, len(attractors))
	for i, a := range attractors {
		names[i] = a.name
	}
	return Cell{strings.Join(names, " + "), len(attractors)<<21 + attractors[0].rank}
}

// exponent returns the logarithm of a cycle's spectral radius, for each step.
func (f *family) exponent(cycle [][]float64, value float64) float64 {
	span := f.sys.Span(len(cycle))
	_, slope := f.shoot(append(slices.Clone(cycle[0]), value), span)
	for i := range slope {
		slope[i] = slope[i][:f.dim]
	}
	return math.Log(newton.Radius(slope)) / float64(span)
}

func (f *family) attracts(cycle [][]float64, value float64) bool {
	return f.exponent(cycle, value) < -converged
}

func (f *family) name(cycle [][]float64) attractor {
	return attractor{min(len(cycle), 1<<9)<<10 - len(absentOn(f.sys, cycle)), Name(f.sys, cycle)}
}

// absentOn returns the names of the states that are always 0 on a cycle.
func absentOn(sys *model.System, cycle [][]float64) []string {
	var absent []string
	for i, state := range sys.States[:sys.Named] {
		if !slices.ContainsFunc(cycle, func(x []float64) bool { return x[i] != 0 }) {
			absent = append(absent, state.Name())
		}
	}
	return absent
}

// Name returns "origin", "equilibrium" or "3-cycle", with the states that are
// always 0 on the solution, as in "equilibrium (y = 0)".
func Name(sys *model.System, cycle [][]float64) string {
	absent := absentOn(sys, cycle)
	name := PeriodName(len(cycle))
	switch len(absent) {
	case 0:
		return name
	case sys.Named:
		return Origin
	}
	return fmt.Sprintf("%s (%s = 0)", name, strings.Join(absent, " = "))
}

// PeriodName returns "equilibrium" or "3-cycle".
func PeriodName(period int) string {
	if period == 1 {
		return "equilibrium"
	}
	return fmt.Sprintf("%d-cycle", period)
}
