package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/analyze"
	"github.com/verdict/verdict/internal/output/atomicfile"
	"github.com/verdict/verdict/internal/output/report"
)

func analyzeCommand(a *app) *cobra.Command {
	var o analyze.Options
	var params string
	cmd := &cobra.Command{
		Use:     "analyze FILE",
		GroupID: modelGroup,
		Short:   "Find the equilibria and cycles, their stability, and R0",
		Long: `Analyze finds the equilibria and cycles in the state space, at the parameters'
values. It certifies each, decides its stability by Jury's test, and tries to
prove that none is missing.`,
		Example: `  verdict analyze model.case --sensitivity
  verdict analyze model.case --global
  verdict analyze model.case --set r=3.2 --period 4 --plot eigenvalues.png
  verdict analyze model.case --params sites.csv --output results.csv`,
		Args: operands(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("period") && o.Period < 1 {
				return fmt.Errorf("--period must be at least 1, not %d", o.Period)
			}
			if cmd.Flags().Changed("params") {
				if a.plot != "" {
					return errors.New("--plot draws one set of values, so it cannot go with --params")
				}
				return a.analyzeTable(cmd.Context(), args[0], params, o)
			}
			return a.runOnModel(args[0], func(in *command.Input) (report.Report, error) {
				r, err := analyze.Run(cmd.Context(), a.env(), in, o)
				return report.Analysis{Analysis: r}, err
			})
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&o.Period, "period", 0, "find cycles up to period `P` (default: the forcing's)")
	flags.StringVar(&params, "params", "", "analyse each row of this CSV, TSV or .xlsx `table`")
	flags.BoolVar(&o.Sensitivity, "sensitivity", false, "add the elasticities to each parameter")
	flags.BoolVar(&o.Global, "global", false, "say if the stable solution attracts all positive orbits")
	a.addPlotFlag(cmd, "the eigenvalues")
	return cmd
}

func (a *app) analyzeTable(ctx context.Context, operand, tableOperand string, o analyze.Options) error {
	if a.output != "" {
		if err := atomicfile.Check(a.output, tableOperand); err != nil {
			return err
		}
	}
	in, err := a.load(operand)
	if err != nil {
		return err
	}
	limitGarbage(tableGarbage)
	t, err := a.loadTable(tableOperand, in.File().Settable())
	if err != nil {
		return err
	}
	for _, note := range t.Notes {
		a.note(note)
	}
	r, err := analyze.RunTable(ctx, a.env(), in, t, o)
	if err != nil {
		return err
	}
	if err := a.print(report.Analyses{Analyses: r}); err != nil {
		return err
	}
	return r.Failures(command.DisplayName(tableOperand))
}
