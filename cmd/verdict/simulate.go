package main

import (
	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/scenario"
	"github.com/verdict/verdict/internal/command/simulate"
	"github.com/verdict/verdict/internal/output/report"
)

func simulateCommand(a *app) *cobra.Command {
	var r scenario.Request
	steps := count(100)
	cmd := &cobra.Command{
		Use:     "simulate FILE",
		GroupID: modelGroup,
		Short:   "Follow an orbit, and say what it tends to",
		Long: `Simulate prints an orbit and what it tends to: an equilibrium, a cycle, an
invariant curve, chaos or infinity, with its largest Lyapunov exponent. It
follows the orbit for as long as that takes, whatever --steps is.

The start comes from the file's state line, or from --set.`,
		Example: `  verdict simulate model.case --set x=0.3 --steps 200 --plot orbit.png
  verdict simulate model.case --show A --plot adults.svg \
    --compare b=2 --compare b=20`,
		Args: operands(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.runOnModel(args[0], func(in *command.Input) (report.Report, error) {
				result, err := simulate.Run(cmd.Context(), a.env(), in, r, int(steps))
				return report.Simulation(result), err
			})
		},
	}
	cmd.Flags().Var(&steps, "steps", "print or draw `N` steps")
	addScenarioFlags(cmd, &r)
	a.addPlotFlag(cmd, "the time series")
	return cmd
}

func addScenarioFlags(cmd *cobra.Command, r *scenario.Request) {
	flags := cmd.Flags()
	flags.StringArrayVar(&r.Show, "show", nil, "show these `formulas`, as in J+A,A, not the states")
	flags.StringArrayVar(&r.Compare, "compare", nil, "run with these `settings`; repeat it for each run")
	flags.BoolVar(&r.Log, "log", false, "give the plot a logarithmic vertical axis")
}
