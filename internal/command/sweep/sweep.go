// Package sweep does the work of the sweep command: a bifurcation diagram for one varied parameter, or a map of
// stability for two.
package sweep

import (
	"cmp"
	"context"
	"fmt"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/scenario"
	"github.com/verdict/verdict/internal/dynamics/bifurcation"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/parallel"
)

const (
	// DiagramGrid and MapGrid are the numbers of values of each parameter, unless the request says otherwise.
	DiagramGrid, MapGrid = 500, 200
	maxGrid              = 2000
	// maxPeriod is past the point where doubling cycles can be told apart in floats.
	maxPeriod = 1024
	// Transient is the usual number of an orbit's first steps to leave out.
	Transient = 1000
)

// A Request holds the flags of the sweep command.
type Request struct {
	scenario.Request
	// Vary has a NAME=FROM:TO for each varied parameter.
	Vary                    []string
	Period, Grid, Transient int
	// Mean shows each solution by its average over time.
	Mean bool
	// Orbits asks for the orbit diagram too, which only plots and CSV show.
	Orbits bool
	// Lyapunov asks for the Lyapunov exponent at each value.
	Lyapunov bool
	// CellsOnly leaves the bifurcation curves out of a map.
	CellsOnly bool
}

// Diagrams is the result of a sweep of one parameter.
type Diagrams struct {
	Title    string
	Diagrams []Diagram
	// Mean and Log are those of the request.
	Mean, Log bool
}

// A Diagram is one scenario's branches and orbit diagram.
type Diagram struct {
	*scenario.Scenario
	Vary   bifurcation.Range
	Period int // the greatest that was looked for
	bifurcation.Diagram
	Cloud bifurcation.Cloud
	// Exponents, if asked for, holds the Lyapunov exponents at the centres of equal parts of the range.
	Exponents []float64
}

// Maps is the result of a sweep of two parameters.
type Maps struct {
	Title string
	Maps  []Map
}

// A Map is one scenario's grid.
type Map struct {
	*scenario.Scenario
	X, Y bifurcation.Range
	// Rows holds the cells, from the least Y up.
	Rows   [][]bifurcation.Cell
	Period int // the greatest that was looked for
	bifurcation.Plane
}

// prepare checks the request, and returns the scenarios with the ranges of each.
func (r Request) prepare(env command.Env, in *command.Input) ([]*scenario.Scenario, [][]bifurcation.Range, error) {
	if r.Period > maxPeriod {
		return nil, nil, fmt.Errorf("--period is above its limit of %d", maxPeriod)
	}
	if r.Grid > maxGrid {
		return nil, nil, fmt.Errorf("--grid is above its limit of %d", maxGrid)
	}
	scenarios, err := scenario.Build(env, in, r.Request, variedNames(r.Vary))
	if err != nil {
		return nil, nil, err
	}
	ranges := make([][]bifurcation.Range, len(scenarios))
	for i, s := range scenarios {
		if ranges[i], err = readRanges(s, r.Vary); err != nil {
			return nil, nil, err
		}
	}
	for _, given := range ranges[0] {
		p, err := scenarios[0].Model.Param(given.Name)
		if err == nil && (given.Lo < tape.Constant(p.Range.Lo) || given.Hi > tape.Constant(p.Range.Hi)) {
			env.Note(fmt.Sprintf("%s goes beyond its range in the file, %v", given.Name, p.Range))
		}
	}
	return scenarios, ranges, nil
}

// problem goes at least to the forcing period, where a forced model's solutions are.
func (r Request) problem(s *scenario.Scenario) bifurcation.Problem {
	period := max(r.Period, s.System.Period())
	return bifurcation.Problem{System: s.System, Params: s.Params, Start: s.Start, Period: period}
}

// FollowBranches sweeps the one parameter that the request varies.
func FollowBranches(ctx context.Context, env command.Env, in *command.Input, r Request) (Diagrams, error) {
	scenarios, ranges, err := r.prepare(env, in)
	if err != nil {
		return Diagrams{}, err
	}
	result := Diagrams{Title: in.Heading(), Mean: r.Mean, Log: r.Log, Diagrams: make([]Diagram, len(scenarios))}
	size := cmp.Or(r.Grid, DiagramGrid)
	defer env.Start("following branches", 0).Stop()
	parallel.Each(env.Jobs, len(scenarios), func(i int) {
		s, vary, p := scenarios[i], ranges[i][0], r.problem(scenarios[i])
		g := Diagram{Scenario: s, Vary: vary, Period: p.Period, Diagram: p.Sweep(ctx, vary)}
		if r.Lyapunov {
			g.Exponents = p.Exponents(ctx, vary, size, r.Transient)
		}
		if r.Orbits && r.Mean {
			g.Cloud = p.Means(ctx, vary, s.Show, size)
		} else if r.Orbits {
			g.Cloud = p.LateStates(ctx, vary, s.Show, size, r.Transient)
		}
		result.Diagrams[i] = g
	})
	return result, ctx.Err()
}

// MapStability sweeps the two parameters that the request varies.
func MapStability(ctx context.Context, env command.Env, in *command.Input, r Request) (Maps, error) {
	scenarios, ranges, err := r.prepare(env, in)
	if err != nil {
		return Maps{}, err
	}
	result := Maps{Title: in.Heading()}
	size := cmp.Or(r.Grid, MapGrid)
	progress := env.Start("mapping", len(scenarios)*size)
	defer progress.Stop()
	for i, s := range scenarios {
		box, p := [2]bifurcation.Range(ranges[i]), r.problem(s)
		m := Map{Scenario: s, X: box[0], Y: box[1], Period: p.Period}
		m.Rows = p.Map(ctx, box, size, env.Jobs, func() { progress.Add(1) })
		if !r.CellsOnly {
			m.Plane = p.FollowCurves(ctx, box, env.Jobs)
		}
		result.Maps = append(result.Maps, m)
	}
	return result, ctx.Err()
}
