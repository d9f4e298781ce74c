package bifurcation

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/dynamics/newton"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/parallel"
)

const (
	// namedCycles, in forcing periods, is the longest cycle that a map recognises in an orbit.
	namedCycles = 8
	// thoroughCells, along each side of a map, get the solver's slow and thorough search.
	thoroughCells = 6
	// adjacent is the relative distance within which cycles in adjacent cells are taken to be one.
	adjacent = 0.05
)

// A grid finds what is stable in each of its cells: first in each row on its own,
// and then by carrying every attractor into the adjacent cells. One that is found
// in any cell is thus shown in all of its connected region.
type grid struct {
	tracker
	size    int
	xs, ys  []float64 // the centres of the columns and rows
	solvers []*newton.Solver
	found   []findings // row by row
}

// findings holds the attractors of one cell.
type findings struct {
	cycles [][][]float64
	// other is an attractor that is not among the cycles, or divergence. state is a point on it.
	other attractor
	state []float64
}

// Map returns size × size cells over a box, by rows from the least value of the second parameter
// up. In each it solves for the cycles, and follows the orbit from the start for whatever else
// attracts. It searches as many rows at once as jobs says, and calls done after each.
func (p Problem) Map(ctx context.Context, box [2]Range, size, jobs int, done func()) [][]Cell {
	m := &grid{
		tracker: newTracker(*newFamily(p, box[:]...)),
		size:    size, xs: box[0].Centres(size), ys: box[1].Centres(size), found: make([]findings, size*size),
	}
	for _, period := range p.periods() {
		m.solvers = append(m.solvers, newton.NewSolver(p.System, period, model.All))
	}
	parallel.Each(jobs, size, func(row int) {
		m.searchRow(ctx, row)
		done()
	})
	m.spread(ctx)
	return matrix.Rows(matrix.Map(m.found, m.cell), size)
}

// at returns the vector u with a state and the parameters of a cell.
func (m *grid) at(cell int, state []float64) []float64 {
	return append(slices.Clone(state), m.xs[cell%m.size], m.ys[cell/m.size])
}

// searchRow searches the cells at one value of the second parameter.
func (m *grid) searchRow(ctx context.Context, row int) {
	first := row * m.size
	columns := lanes(m.ranges[1].With(m.Params, m.ys[row]), m.size)
	columns[m.ranges[0].Param] = m.xs
	var batch newton.Found
	for _, solver := range m.solvers {
		if ctx.Err() != nil {
			return
		}
		solver.Batch(columns, m.size, &batch)
		for k, column := range batch.Lane {
			m.addIfStable(first+int(column), batch.Solution(k, m.dim).Points)
		}
		for column := range m.size {
			if m.isThorough(row) && m.isThorough(column) {
				for _, solution := range solver.All(ctx, m.inputs(m.at(first+column, m.Start))[m.dim:]).Solutions {
					m.addIfStable(first+column, solution.Points)
				}
			}
		}
	}
	orbits := make([]*trackedOrbit, m.size)
	for column := range orbits {
		orbits[column] = &trackedOrbit{u: m.at(first+column, m.Start), stable: m.found[first+column].cycles}
	}
	m.run(ctx, orbits)
	for column, o := range orbits {
		m.addLimit(first+column, o)
	}
}

// isThorough reports whether a row or column is one of a few that are evenly spaced.
func (m *grid) isThorough(k int) bool {
	spacing := (m.size + thoroughCells - 1) / thoroughCells
	return k%spacing == spacing/2
}

func (m *grid) addIfStable(cell int, cycle [][]float64) {
	if m.attracts(cycle, m.at(cell, m.Start)) {
		m.addCycle(cell, cycle)
	}
}

// addCycle gives a cell a stable cycle, and reports whether it is new there.
func (m *grid) addCycle(cell int, cycle [][]float64) bool {
	f := &m.found[cell]
	if m.among(f.cycles, cycle[0], collapsed) {
		return false
	}
	f.cycles = append(f.cycles, cycle)
	return true
}

// addLimit gives a cell the limit set of an orbit, and reports whether it is new there.
func (m *grid) addLimit(cell int, o *trackedOrbit) bool {
	f := &m.found[cell]
	switch {
	case o.found.cycle != nil:
		return m.addCycle(cell, o.found.cycle)
	case o.found.name == "" || f.state != nil:
		return false
	case o.found.name == Divergence:
		f.other = unbounded
		return false
	}
	f.other, f.state = o.found, slices.Clone(o.recent[snapshots-1])
	return true
}

// neighbours returns the cells that share a side with one.
func (m *grid) neighbours(cell int) []int {
	var cells []int
	for _, next := range []int{cell - 1, cell + 1, cell - m.size, cell + m.size} {
		if 0 <= next && next < len(m.found) && (next/m.size == cell/m.size || next%m.size == cell%m.size) {
			cells = append(cells, next)
		}
	}
	return cells
}

// spread carries attractors into adjacent cells until no cell gains one: a cycle
// by Newton's method, and any other by following an orbit from a point on it.
func (m *grid) spread(ctx context.Context) {
	changed := tape.Indices[int](len(m.found))
	followed := map[int]bool{} // each cell gets at most one more orbit
	for len(changed) > 0 && ctx.Err() == nil {
		var gained, targets []int
		var orbits []*trackedOrbit
		for _, cell := range changed {
			for _, next := range m.neighbours(cell) {
				if ctx.Err() == nil && m.carryCycles(cell, next) {
					gained = append(gained, next)
				}
				if state := m.found[cell].state; state != nil && m.found[next].state == nil && !followed[next] {
					followed[next] = true
					targets = append(targets, next)
					orbits = append(orbits, &trackedOrbit{u: m.at(next, state)})
				}
			}
		}
		for k, o := range orbits {
			o.stable = m.found[targets[k]].cycles
		}
		m.run(ctx, orbits)
		for k, o := range orbits {
			if m.addLimit(targets[k], o) {
				gained = append(gained, targets[k])
			}
		}
		changed = gained
	}
}

// carryCycles continues one cell's cycles into another, and reports whether that gains any.
func (m *grid) carryCycles(from, to int) (gained bool) {
	for _, cycle := range m.found[from].cycles {
		known := m.found[to].cycles
		if len(known) >= len(m.found[from].cycles) && m.among(known, cycle[0], adjacent) {
			continue
		}
		next := m.stableCycleNear(m.at(to, cycle[0]), m.System.Span(len(cycle)))
		if next != nil && m.inSpace(next) && m.addCycle(to, next) {
			gained = true
		}
	}
	return gained
}

// A Cell names what attracts at one point of a map.
type Cell struct {
	// Name joins the attractors with " + ".
	Name string
	// Rank sorts cells by their number of attractors, and then the simplest first.
	Rank int
}

func (m *grid) cell(f findings) Cell {
	all := matrix.Map(f.cycles, m.cycleAttractor)
	// Beside an attractor, divergence says only that the start is outside its basin.
	if f.state != nil || len(all) == 0 && f.other.name != "" {
		all = append(all, f.other)
	} else if len(all) == 0 {
		all = append(all, nothing)
	}
	slices.SortFunc(all, func(a, b attractor) int { return cmp.Or(a.rank-b.rank, cmp.Compare(a.name, b.name)) })
	names := make([]string, len(all))
	for i, a := range all {
		names[i] = a.name
	}
	return Cell{strings.Join(names, " + "), len(all)<<21 + all[0].rank}
}
