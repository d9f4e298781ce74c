package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/portrait"
	"github.com/verdict/verdict/internal/output/report"
)

func portraitCommand(a *app) *cobra.Command {
	var r portrait.Request
	cmd := &cobra.Command{
		Use:     "portrait FILE [--vary STATE=FROM:TO] [--vary STATE=FROM:TO]",
		GroupID: modelGroup,
		Short:   "Draw the phase plane, with the attractors and their basins",
		Long: `Portrait follows the orbits from a grid of starts, and says what share of them
ends up at each attractor. Its plot shows those basins, the equilibria and
cycles by type, and a few orbits.

With more than two states it draws a slice: the others start where the file or
--set puts them. One state gives a cobweb.`,
		Example: `  verdict portrait model.case --plot basins.png
  verdict portrait model.case --vary x=0:5 --vary y=0:5 --grid 500
  echo 'x(t+1) = 3.2*x*(1 - x)' | verdict portrait - --plot cobweb.svg`,
		Args: operands(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.runOnModel(args[0], func(in *command.Input) (report.Report, error) {
				p, err := portrait.Run(cmd.Context(), a.env(), in, r)
				return report.Portrait{Portrait: p}, err
			})
		},
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&r.Vary, "vary", nil, "put a state and its `range` on an axis, as in x=0:5")
	flags.Var((*count)(&r.Grid), "grid", fmt.Sprintf("take `N` starts along each axis (default %d)", portrait.Grid))
	flags.Var((*count)(&r.Period), "period", "mark cycles up to period `P` (default: the forcing's)")
	a.addPlotFlag(cmd, "the portrait")
	return cmd
}
