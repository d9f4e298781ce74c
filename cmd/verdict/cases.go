package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/output/report"
)

func casesCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "cases [NAME]",
		GroupID: claimGroup,
		Short:   "List the built-in cases, or print one to start from",
		Example: `  verdict cases
  verdict cases NAME --output mine.case`,
		Args:      operands(0, 1),
		ValidArgs: cases.Builtin(),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := refuseSettings(cmd); err != nil {
				return err
			}
			names := args
			if len(args) == 0 {
				names = cases.Builtin()
			}
			inputs, err := loadEach(names, command.Builtin)
			if err != nil {
				return err
			}
			if len(args) == 0 || a.format != report.Table {
				return a.print(report.Catalog{Cases: inputs, WithText: len(args) > 0})
			}
			return a.emit(func(w io.Writer) error {
				_, err := io.WriteString(w, inputs[0].Text)
				return err
			})
		},
	}
}
