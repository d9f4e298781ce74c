package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/dynamics/bifurcation"
	"github.com/verdict/verdict/internal/output/report"
	"github.com/verdict/verdict/internal/parallel"
)

func init() { commands = append(commands, sweepCommand) }

const (
	// The values of each parameter, unless --grid says otherwise.
	diagramGrid, mapGrid = 500, 200
	maxGrid              = 2000
	// maxSweepPeriod is past the point where doubling cycles can be told apart in floats.
	maxSweepPeriod = 1024
)

// A sweeping holds the flags of the sweep command.
type sweeping struct {
	view
	vary                    []string
	period, grid, transient count
	mean                    bool
}

func sweepCommand(a *app) *cobra.Command {
	w := sweeping{transient: 1000}
	cmd := &cobra.Command{
		Use:     "sweep FILE --vary NAME=FROM:TO [--vary NAME=FROM:TO]",
		GroupID: modelGroup,
		Short:   "Find bifurcations in one parameter, or map stability in two",
		Long: `With one --vary, sweep follows the equilibria and cycles as the parameter
changes, and locates their folds, transcritical and pitchfork points, flips and
Neimark-Sacker points. With two, it maps where each attractor is stable.

A range that ends in :log has a logarithmic scale.`,
		Example: `  echo 'x(t+1) = r*x*(1 - x)' | verdict sweep - --vary r=0.5:4 --period 4
  verdict sweep model.case --vary b=1:1e6:log --show J+A --plot N.png
  verdict sweep model.case --vary b=1:60 --vary s=0:1`,
		Args: operands(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := w.check(cmd); err != nil {
				return err
			}
			in, scenarios, err := a.scenarios(args[0], w.view, variedNames(w.vary))
			if err != nil {
				return err
			}
			ranges := make([][]bifurcation.Range, len(scenarios))
			for i, s := range scenarios {
				if ranges[i], err = s.ranges(w.vary); err != nil {
					return err
				}
			}
			a.noteExcess(scenarios[0], ranges[0])
			if len(w.vary) == 2 {
				return a.mapStability(cmd.Context(), w, in.heading(), scenarios, ranges)
			}
			return a.followBranches(cmd.Context(), w, in.heading(), scenarios, ranges)
		},
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&w.vary, "vary", nil, "vary a parameter over a `range`, as in b=1:20")
	flags.Var(&w.period, "period", "go up to period `P` (default: the forcing's)")
	flags.Var(&w.grid, "grid", fmt.Sprintf("take `N` values (default %d; %d for a map)", diagramGrid, mapGrid))
	flags.Var(&w.transient, "transient", "leave out an orbit's first `N` steps")
	flags.BoolVar(&w.mean, "mean", false, "show averages over time")
	w.declare(cmd, "the result")
	return cmd
}

// check refuses flags that make no sense, and fills in the grid.
func (w *sweeping) check(cmd *cobra.Command) error {
	switch w.vary = splitFormulas(w.vary); {
	case len(w.vary) == 0 || len(w.vary) > 2:
		return usageError(cmd, errors.New("give --vary once or twice, as in --vary b=1:20"))
	case w.period > maxSweepPeriod:
		return fmt.Errorf("--period is above its limit of %d", maxSweepPeriod)
	case w.grid > maxGrid:
		return fmt.Errorf("--grid is above its limit of %d", maxGrid)
	case w.grid == 0:
		w.grid = []count{diagramGrid, mapGrid}[len(w.vary)-1]
	}
	for _, name := range []string{"show", "mean", "log", "transient"} {
		if len(w.vary) == 2 && cmd.Flags().Changed(name) {
			return fmt.Errorf("--%s is for a sweep of one parameter, not a map of two", name)
		}
	}
	return nil
}

// greatestPeriod is never below the forcing period, where a forced model's solutions are.
func (w sweeping) greatestPeriod(s scenario) int { return max(int(w.period), s.System.Period()) }

func (a *app) followBranches(ctx context.Context, w sweeping, title string, scenarios []scenario, ranges [][]bifurcation.Range) error {
	r := report.Sweep{Title: title, Mean: w.mean, Log: w.log, Diagrams: make([]report.Diagram, len(scenarios))}
	bar := a.startProgress("following branches", 1)
	err := parallel.For(a.jobs, len(scenarios), func(i int) (err error) {
		s, g := scenarios[i], &r.Diagrams[i]
		g.Scenario, g.Vary, g.Period = s.Scenario, ranges[i][0], w.greatestPeriod(s)
		g.Diagram, err = bifurcation.Sweep(ctx, s.System, s.Params, s.Start, g.Vary, g.Period)
		switch {
		case err != nil || w.plot == "" && a.format != report.CSV && a.format != report.HTML:
		case w.mean:
			g.Cloud, err = bifurcation.Means(ctx, s.System, s.Params, s.Start, g.Vary, s.Show, int(w.grid))
		default:
			g.Cloud, err = bifurcation.LateStates(ctx, s.System, s.Params, s.Start, g.Vary, s.Show, int(w.grid), int(w.transient))
		}
		return err
	})
	if bar.stop(); err != nil {
		return err
	}
	if err := w.plot.write(r.Figure); err != nil {
		return err
	}
	return a.print(r)
}

func (a *app) mapStability(ctx context.Context, w sweeping, title string, scenarios []scenario, ranges [][]bifurcation.Range) error {
	r, size := report.StabilityMaps{Title: title}, int(w.grid)
	var maps []*bifurcation.Map
	for i, s := range scenarios {
		x, y := ranges[i][0], ranges[i][1]
		maps = append(maps, bifurcation.NewMap(s.System, s.Params, s.Start, x, y, size, w.greatestPeriod(s)))
		r.Maps = append(r.Maps, report.StabilityMap{Scenario: s.Scenario, X: x, Y: y, Rows: make([][]bifurcation.Cell, size)})
	}
	bar := a.startProgress("mapping", len(maps)*size)
	err := parallel.For(a.jobs, len(maps)*size, func(k int) error {
		defer bar.add(1)
		r.Maps[k/size].Rows[k%size] = maps[k/size].Row(ctx, k%size)
		return ctx.Err()
	})
	if bar.stop(); err != nil {
		return err
	}
	if err := w.plot.write(r.Figure); err != nil {
		return err
	}
	return a.print(r)
}
