package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/output/plot"
)

// A plotFile is the value of a command's --plot flag, or "" for no plot.
type plotFile string

// declare adds the flag to a command that draws the given thing.
func (p *plotFile) declare(cmd *cobra.Command, what string) {
	cmd.Flags().StringVar((*string)(p), "plot", "", "draw "+what+" in this .png, .svg or .pdf `file`")
}

// check refuses, before any work is done, a file that could not be written or
// that is one of the others that the command uses.
func (p plotFile) check(others ...string) error {
	if p == "" {
		return nil
	}
	if _, err := plot.FormatOf(string(p)); err != nil {
		return err
	}
	if slices.ContainsFunc(others, func(other string) bool { return filepath.Clean(other) == filepath.Clean(string(p)) }) {
		return fmt.Errorf("cannot write the plot to %s: the command already uses that file", p)
	}
	return checkDestination(string(p), others...)
}

// write draws the figure, if a plot was asked for.
func (p plotFile) write(figure func() plot.Figure) error {
	if p == "" {
		return nil
	}
	format, err := plot.FormatOf(string(p))
	if err != nil {
		return err
	}
	return replaceFile(string(p), func(w io.Writer) error { return figure().Write(w, format) })
}
