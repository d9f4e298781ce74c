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
			if len(args) == 0 {
				return a.printCatalog(cases.Builtin(), false)
			}
			if a.format != report.Table {
				return a.printCatalog(args, true)
			}
			in, err := command.Builtin(args[0])
			if err != nil {
				return err
			}
			return a.emit(func(w io.Writer) error {
				_, err := io.WriteString(w, in.Text)
				return err
			})
		},
	}
}

func (a *app) printCatalog(names []string, withText bool) error {
	inputs, err := loadEach(names, command.Builtin)
	if err != nil {
		return err
	}
	var catalog report.Catalog
	for _, in := range inputs {
		entry := report.CatalogEntry{Name: in.Name(), Title: in.Title(), Source: in.Citation(), Claims: len(in.Claims())}
		if withText {
			entry.Text = in.Text
		}
		catalog = append(catalog, entry)
	}
	return a.print(catalog)
}
