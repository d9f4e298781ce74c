package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/output/atomicfile"
	"github.com/verdict/verdict/internal/output/plot"
	"github.com/verdict/verdict/internal/output/report"
)

// addPlotFlag adds --plot to a command that draws the given thing.
func (a *app) addPlotFlag(cmd *cobra.Command, what string) {
	cmd.Flags().StringVar(&a.plot, "plot", "", "draw "+what+" in this .png, .svg or .pdf `file`")
}

// runOnModel loads a FILE operand and does a command's work on it. Then it draws the report's figure, if --plot asks
// for that, and prints the report.
func (a *app) runOnModel(operand string, work func(*command.Input) (report.Report, error)) error {
	format, err := a.plotFormat(operand)
	if err != nil {
		return err
	}
	in, err := a.load(operand)
	if err != nil {
		return err
	}
	r, err := work(in)
	if err != nil {
		return err
	}
	if a.ctx.Err() != nil {
		// The work was cut short, and has a result all the same.
		if a.plot != "" {
			a.note(command.StopReason(a.ctx) + ", so no plot is drawn")
		}
		return a.print(r)
	}
	return a.unlessStopped(func() error {
		if a.plot != "" {
			draw := func(w io.Writer) error { return r.(report.Illustrated).Figure().Write(w, format) }
			if err := atomicfile.Replace(a.plot, draw); err != nil {
				return err
			}
		}
		return a.print(r)
	})
}

// plotFormat refuses, before any work is done, a plot that could not be written.
func (a *app) plotFormat(operand string) (plot.Format, error) {
	if a.plot == "" {
		return "", nil
	}
	if path := filepath.Clean(a.plot); path == filepath.Clean(operand) || path == filepath.Clean(a.output) {
		return "", fmt.Errorf("cannot write the plot to %s: the command already uses that file", a.plot)
	}
	format, err := plot.FormatOf(a.plot)
	return format, cmp.Or(err, atomicfile.Check(a.plot, operand, a.output))
}
