package report

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"

	"github.com/verdict/verdict/internal/model/proof"
)

func writeMarkdown(out *bufio.Writer, d *document) error {
	separator := ""
	for b := range d.all {
		if _, hidden := b.(markup); hidden {
			continue
		}
		out.WriteString(separator)
		separator = "\n"
		switch b := b.(type) {
		case heading:
			fmt.Fprintln(out, strings.Repeat("#", b.level), markdownText(b.text.text))
		case paragraph:
			fmt.Fprintln(out, markdownSpan(span(b)))
		case code:
			text := strings.TrimRight(Printable(string(b)), "\n")
			fence := backticks(text, 3)
			fmt.Fprintf(out, "%s\n%s\n%s\n", fence, text, fence)
		case list:
			for _, item := range b {
				fmt.Fprintln(out, "-", markdownText(item))
			}
		case fields:
			markdownFields(out, b, d.wholeProofs)
		case *table:
			if err := markdownTable(out, b); err != nil {
				return err
			}
		}
	}
	return nil
}

func markdownFields(out *bufio.Writer, all fields, wholeProofs bool) {
	for _, f := range all {
		lead := "  -"
		if f.label != "" {
			lead = "- **" + markdownText(f.label) + ":**"
		}
		fmt.Fprintln(out, strings.TrimRight(lead+" "+markdownSpan(f.value), " "))
		plainProof(proof.WriteOut(f.steps, wholeProofs), "-", func(marker, text string) {
			fmt.Fprintln(out, "  "+marker+markdownText(text))
		})
	}
}

var alignments = [...]tw.Align{labelColumn: tw.AlignLeft, numberColumn: tw.AlignRight, textColumn: tw.AlignLeft}

// chunkRows bounds the rows that tablewriter holds at a time.
const chunkRows = 500

func markdownTable(out *bufio.Writer, t *table) error {
	var align tw.Alignment
	var header []string
	for _, c := range t.columns {
		align, header = append(align, alignments[c.kind]), append(header, markdownText(c.name))
	}
	if !t.hasHeader() {
		// Markdown has no table without a header.
		header[0] = "&nbsp;"
	}
	chunks := slices.Collect(slices.Chunk(t.rows, chunkRows))
	if len(chunks) == 0 {
		chunks = append(chunks, nil)
	}
	for i, chunk := range chunks {
		// By default tablewriter would print R0 as "R 0" and λ as Λ.
		grid := tablewriter.NewTable(out,
			tablewriter.WithRenderer(renderer.NewMarkdown()),
			tablewriter.WithAlignment(align),
			tablewriter.WithHeaderAutoFormat(tw.Off),
			tablewriter.WithHeaderAutoWrap(tw.WrapNone),
			tablewriter.WithRowAutoWrap(tw.WrapNone),
		)
		if i == 0 {
			grid.Header(header)
		}
		for _, row := range chunk {
			cells := make([]string, len(row))
			for j, cell := range row {
				cells[j] = markdownSpan(cell)
				if cell.tone == verbatim {
					// A bar ends a cell even within a code span.
					cells[j] = strings.ReplaceAll(cells[j], "|", `\|`)
				}
			}
			if err := grid.Append(cells); err != nil {
				return err
			}
		}
		if err := grid.Render(); err != nil {
			return err
		}
	}
	return nil
}

func markdownSpan(s span) string {
	switch {
	case strings.TrimSpace(s.text) == "":
		return ""
	case s.tone == verbatim:
		text := oneLine(s.text)
		fence := backticks(text, 1)
		if len(fence) > 1 {
			text = " " + text + " "
		}
		return fence + text + fence
	case s.tone == strong || s.tone == bad:
		return "**" + markdownText(s.text) + "**"
	}
	return markdownText(s.text)
}

// backticks returns a run of at least n backticks that the text does not hold.
func backticks(text string, n int) string {
	fence := strings.Repeat("`", n)
	for strings.Contains(text, fence) {
		fence += "`"
	}
	return fence
}

// markdownText escapes whatever could be read as markup, within a line or at its start.
func markdownText(text string) string {
	text = strings.TrimSpace(oneLine(text))
	var out strings.Builder
	leadingDigits := len(text) - len(strings.TrimLeft(text, "0123456789"))
	for i, r := range text {
		beforeSpace := i+1 == len(text) || text[i+1] == ' '
		switch {
		case r == '<' && !beforeSpace && text[i+1] != '=':
			out.WriteString("&lt;")
			continue
		case strings.ContainsRune("\\`*_[]|#~$&", r),
			i == 0 && r == '>',
			i == 0 && (r == '-' || r == '+') && (beforeSpace || text[1] == '-'),
			i > 0 && i == leadingDigits && (r == '.' || r == ')') && beforeSpace:
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}
