package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/conditions"
	"github.com/verdict/verdict/internal/output/report"
)

func conditionsCommand(a *app) *cobra.Command {
	var latex bool
	cmd := &cobra.Command{
		Use:     "conditions FILE",
		GroupID: modelGroup,
		Short:   "Print the Jacobian, Jury's conditions and R0 as formulas",
		Long: `Conditions prints a model's Jacobian, its characteristic polynomial, Jury's
conditions and the net reproductive number as formulas, and does the same at
each equilibrium that it can solve for. Parameters stay symbols unless --set or
--use gives them a value.`,
		Example: `  verdict conditions model.case --set a=1
  verdict conditions model.case --latex --output conditions.tex`,
		Args: operands(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if latex && cmd.Flags().Changed("format") {
				return usageError(cmd, errors.New("give --latex or --format, not both"))
			} else if latex {
				a.format = report.LaTeX
			}
			return a.runOnModel(args[0], func(in *command.Input) (report.Report, error) {
				result, err := conditions.Run(cmd.Context(), a.env(), in)
				return report.Derivation(result), err
			})
		},
	}
	cmd.Flags().BoolVar(&latex, "latex", false, "write a LaTeX document")
	return cmd
}
