package main

import (
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/output/atomicfile"
	"github.com/verdict/verdict/internal/output/plot"
	"github.com/verdict/verdict/internal/output/report"
)

// A plotFile is the value of a command's --plot flag, or "" for no plot.
type plotFile string

// declare adds the flag to a command that draws the given thing.
func (p *plotFile) declare(cmd *cobra.Command, what string) {
	cmd.Flags().StringVar((*string)(p), "plot", "", "draw "+what+" in this .png, .svg or .pdf `file`")
}

// loadForPlot loads a FILE operand. Before any work is done, it refuses a plot that could not be written.
func (a *app) loadForPlot(operand string, p plotFile) (*command.Input, error) {
	if p == "" {
		return a.load(operand)
	}
	if _, err := plot.FormatOf(string(p)); err != nil {
		return nil, err
	}
	if path := filepath.Clean(string(p)); path == filepath.Clean(operand) || path == filepath.Clean(a.output) {
		return nil, fmt.Errorf("cannot write the plot to %s: the command already uses that file", p)
	}
	if err := atomicfile.Check(string(p), operand, a.output); err != nil {
		return nil, err
	}
	return a.load(operand)
}

// printAndPlot draws a report's figure, if a plot was asked for, and then prints the report.
func (a *app) printAndPlot(r report.Illustrated, p plotFile) error {
	if a.ctx.Err() != nil {
		// The work was cut short, and has a result all the same.
		if p != "" {
			a.note(command.StopReason(a.ctx) + ", so no plot is drawn")
		}
		return a.print(r)
	}
	return a.unlessStopped(func() error {
		if p != "" {
			format, _ := plot.FormatOf(string(p)) // loadForPlot has checked it
			draw := func(w io.Writer) error { return r.Figure().Write(w, format) }
			if err := atomicfile.Replace(string(p), draw); err != nil {
				return err
			}
		}
		return a.print(r)
	})
}
