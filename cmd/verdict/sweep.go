package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/scenario"
	"github.com/verdict/verdict/internal/command/sweep"
	"github.com/verdict/verdict/internal/output/report"
)

func sweepCommand(a *app) *cobra.Command {
	r := sweep.Request{Transient: sweep.Transient}
	cmd := &cobra.Command{
		Use:     "sweep FILE --vary NAME=FROM:TO [--vary NAME=FROM:TO]",
		GroupID: modelGroup,
		Short:   "Find bifurcations in one parameter, or map stability in two",
		Long: `With one --vary, sweep follows the equilibria and cycles as the parameter
changes, and locates their folds, transcritical and pitchfork points, flips and
Neimark-Sacker points. With two, it maps where each attractor is stable, follows
the bifurcation curves, and locates the points of codimension 2 on them.

A range that ends in :log has a logarithmic scale.`,
		Example: `  echo 'x(t+1) = r*x*(1 - x)' | verdict sweep - --vary r=0.5:4 --period 4
  verdict sweep model.case --vary b=1:1e6:log --show J+A --plot N.png
  verdict sweep model.case --vary b=1:60 --vary s=0:1`,
		Args: operands(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			r.Vary = scenario.SplitFormulas(r.Vary)
			if err := checkVaried(cmd, len(r.Vary)); err != nil {
				return err
			}
			return a.runOnModel(args[0], func(in *command.Input) (report.Report, error) {
				if len(r.Vary) == 2 {
					r.CellsOnly = a.plot == "" && a.format == report.CSV
					maps, err := sweep.MapStability(cmd.Context(), a.env(), in, r)
					return report.StabilityMaps(maps), err
				}
				r.Orbits = a.plot != "" || a.format == report.CSV || a.format == report.HTML
				diagrams, err := sweep.FollowBranches(cmd.Context(), a.env(), in, r)
				return report.Sweep(diagrams), err
			})
		},
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&r.Vary, "vary", nil, "vary a parameter over a `range`, as in b=1:20")
	flags.Var((*count)(&r.Period), "period", "go up to period `P` (default: the forcing's)")
	flags.Var((*count)(&r.Grid), "grid",
		fmt.Sprintf("take `N` values (default %d; %d for a map)", sweep.DiagramGrid, sweep.MapGrid))
	flags.Var((*count)(&r.Transient), "transient", "leave out an orbit's first `N` steps")
	flags.BoolVar(&r.Mean, "mean", false, "show averages over time")
	flags.BoolVar(&r.Lyapunov, "lyapunov", false, "add the Lyapunov exponent")
	addScenarioFlags(cmd, &r.Request)
	a.addPlotFlag(cmd, "the result")
	return cmd
}

// checkVaried refuses flags that make no sense for that many varied parameters.
func checkVaried(cmd *cobra.Command, varied int) error {
	if varied == 0 || varied > 2 {
		return usageError(cmd, errors.New("give --vary once or twice, as in --vary b=1:20"))
	}
	for _, name := range []string{"show", "mean", "log", "transient", "lyapunov"} {
		if varied == 2 && cmd.Flags().Changed(name) {
			return fmt.Errorf("--%s is for a sweep of one parameter, not a map of two", name)
		}
	}
	return nil
}
