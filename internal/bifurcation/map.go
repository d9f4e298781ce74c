package bifurcation

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/dynamics"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/orbit"
)

// namedCycles, in forcing periods, is the longest cycle that a map names when
// it was not asked to look for it.
const namedCycles = 8

// A Map finds what is stable on a grid of two parameters. It is safe for concurrent use.
type Map struct {
	*family
	X, Y   Range
	Size   int
	start  []float64
	judge  *orbit.Judge
	longer int // the greatest period that is solved for

	solvers []*dynamics.Solver
}

// NewMap returns a map of size × size cells. In each it solves for the solutions
// up to the greatest period, and follows the orbit from start for whatever else attracts.
func NewMap(sys *model.System, params, start []float64, x, y Range, size, greatest int) *Map {
	m := &Map{
		family: newFamily(sys, params, x), X: x, Y: y, Size: size, start: start,
		judge: orbit.NewJudge(sys, nil), longer: greatest,
	}
	for _, period := range Periods(sys, greatest) {
		m.solvers = append(m.solvers, dynamics.NewSolver(sys, period, model.All))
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
	longCycle = attractor{1 << 20, "longer cycle"}
	aperiodic = attractor{1<<20 + 1, "aperiodic"}
	unbounded = attractor{1<<20 + 2, "divergence"}
	nothing   = attractor{1<<20 + 3, NoneFound}
)

// NoneFound is the name of a cell in which nothing was seen to attract.
const NoneFound = "none found"

// A Cell names what attracts at one point of a map.
type Cell struct {
	// Name joins the attractors with " + ".
	Name string
	// Rank sorts cells by their number of attractors, and then the simplest first.
	Rank int
}

// Row returns the cells at the k-th value of Y.
func (m *Map) Row(ctx context.Context, k int) []Cell {
	params := m.Y.With(m.params, m.Y.Centres(m.Size)[k])
	f, values := *m.family, m.X.Centres(m.Size)
	f.params = params
	columns := lanes(params, m.Size)
	columns[m.X.Param] = values

	all := make([][]attractor, m.Size)
	var found dynamics.Found
	for _, solver := range m.solvers {
		solver.Batch(columns, m.Size, &found)
		for r, lane := range found.Lane {
			flat := make([]float64, len(found.Points))
			for c, column := range found.Points {
				flat[c] = column[r]
			}
			if cycle := slices.Collect(slices.Chunk(flat, f.dim)); f.attracts(cycle, values[lane]) {
				all[lane] = append(all[lane], f.name(cycle))
			}
		}
	}
	cells := make([]Cell, m.Size)
	for lane, limit := range m.judge.Limits(ctx, orbit.Job{Params: columns, N: m.Size}, lanes(m.start, m.Size)) {
		reached := nothing
		switch {
		case limit.Kind == orbit.Aperiodic:
			reached = aperiodic
		case limit.Kind == orbit.Escape:
			reached = unbounded
		case len(limit.Points) > max(m.longer, namedCycles*f.sys.Period()):
			reached = longCycle
		case limit.Kind == orbit.Cycle && f.attracts(limit.Points, values[lane]):
			reached = f.name(limit.Points)
		}
		if len(all[lane]) == 0 || reached != nothing && !slices.Contains(all[lane], reached) {
			all[lane] = append(all[lane], reached)
		}
		cells[lane] = cellOf(all[lane])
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

func (f *family) attracts(cycle [][]float64, value float64) bool {
	_, slope := f.shoot(append(slices.Clone(cycle[0]), value), f.sys.Span(len(cycle)))
	for i := range slope {
		slope[i] = slope[i][:f.dim]
	}
	return dynamics.Radius(slope) < 1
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
		return "origin"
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
