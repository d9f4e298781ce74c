// Package report turns results into terminal tables, JSON, CSV, Markdown, HTML and LaTeX.
//
// Each command's result is a [Report], which describes itself three ways: as a
// document for people to read, as records for a spreadsheet, and as JSON. A
// document holds plain text only. Every renderer escapes that text for its own
// format, so nothing that a user wrote can become markup, a terminal control
// sequence or a spreadsheet formula.
package report

import (
	"bufio"
	"io"
	"slices"

	"github.com/verdict/verdict/internal/output/plot"
)

// A Report is the result of a command. Only the method that the chosen format
// needs is called.
type Report interface {
	// document serves the table, Markdown, HTML and LaTeX formats.
	document() *document
	// records returns the rows of one CSV table, the header first.
	records() [][]string
	// json returns a value for encoding/json.
	json() any
}

// An Illustrated report has a figure, which --plot draws.
type Illustrated interface {
	Report
	Figure() plot.Figure
}

// A latexArticle is a Report that is laid out differently in LaTeX.
type latexArticle interface{ writeLaTeX(*bufio.Writer) }

// A streamer is a Report with too many records to hold at once.
type streamer interface {
	eachRecord(yield func([]string) bool)
}

// A Format is a way to write a Report.
type Format string

// The formats.
const (
	Table    Format = "table"
	JSON     Format = "json"
	CSV      Format = "csv"
	Markdown Format = "markdown"
	HTML     Format = "html"
	LaTeX    Format = "latex"
)

// Write writes r in the given format. Only the table format reads the screen.
func Write(w io.Writer, r Report, format Format, screen Screen) error {
	// A bufio.Writer keeps its first error, so renderers need not check each write.
	out := bufio.NewWriterSize(w, 1<<16)
	var err error
	switch format {
	case JSON:
		err = writeJSON(out, r.json())
	case CSV:
		if s, ok := r.(streamer); ok {
			err = writeCSV(out, s.eachRecord)
		} else {
			err = writeCSV(out, slices.Values(r.records()))
		}
	case Markdown:
		err = writeMarkdown(out, r.document())
	case HTML:
		writeHTML(out, pageOf(r))
	case LaTeX:
		if l, ok := r.(latexArticle); ok {
			l.writeLaTeX(out)
		} else {
			writeLaTeX(out, r.document())
		}
	default:
		writeTerminal(out, r.document(), screen)
	}
	if err != nil {
		return err
	}
	return out.Flush()
}
