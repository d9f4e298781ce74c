package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"golang.org/x/term"

	"github.com/verdict/verdict/internal/output/atomicfile"
	"github.com/verdict/verdict/internal/output/report"
)

// formats maps the names and file extensions of formats to them.
var formats = map[string]report.Format{
	"table":    report.Table,
	"json":     report.JSON,
	"csv":      report.CSV,
	"markdown": report.Markdown,
	"md":       report.Markdown,
	"html":     report.HTML,
	"htm":      report.HTML,
	"latex":    report.LaTeX,
	"tex":      report.LaTeX,
}

// chooseFormat returns the named format, or else the one that the output
// file's extension stands for, or else tables.
func chooseFormat(name, output string) (report.Format, error) {
	if name == "" {
		if format, ok := formats[strings.ToLower(strings.TrimPrefix(filepath.Ext(output), "."))]; ok {
			return format, nil
		}
		return report.Table, nil
	}
	format, ok := formats[strings.ToLower(name)]
	if !ok {
		return "", fmt.Errorf("unknown --format %q: use table, json, csv, markdown, html or latex", name)
	}
	return format, nil
}

// print writes a report as --format and --output ask.
func (a *app) print(r report.Report) error {
	return a.emit(func(w io.Writer) error { return report.Write(w, r, a.format, screenOf(w)) })
}

// emit sends what write produces to the --output file or to standard output.
func (a *app) emit(write func(io.Writer) error) error {
	if a.output == "" || a.output == "-" {
		return atomicfile.Explain("to standard output", write(a.stdout))
	}
	return atomicfile.Replace(a.output, func(w io.Writer) error { return cmp.Or(write(w), a.errIfStopped()) })
}

// note tells the user something that is not part of the result.
func (a *app) note(text string) { fmt.Fprintln(a.stderr, "note:", report.Printable(text)) }

// screenOf describes the terminal behind w. Where there is none, COLUMNS may
// give the width.
func screenOf(w io.Writer) report.Screen {
	if f, ok := terminalOf(w); ok {
		width, _, _ := term.GetSize(int(f.Fd()))
		wanted := os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
		return report.Screen{Width: width, Color: wanted && enableColor(f)}
	}
	width, _ := strconv.Atoi(os.Getenv("COLUMNS"))
	return report.Screen{Width: width}
}

func terminalOf(w io.Writer) (*os.File, bool) {
	f, ok := w.(*os.File)
	return f, ok && term.IsTerminal(int(f.Fd()))
}
