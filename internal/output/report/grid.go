package report

import (
	"bytes"
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

const (
	// gutter stands between columns.
	gutter = "  "
	// narrowestText is the least width to which a text column is wrapped.
	narrowestText = 14
	// chunkRows bounds the rows that tablewriter holds at a time.
	chunkRows = 500
)

// A panel is a run of a table's columns that fits the screen.
type panel struct{ columns, widths []int }

func (t terminal) table(tab *table) error {
	for i, p := range tab.panels(t.Width) {
		if i > 0 {
			t.out.WriteByte('\n')
		}
		if err := t.panel(tab, p); err != nil {
			return err
		}
	}
	return nil
}

// panels lays the table out on a screen of the given width.
func (t *table) panels(screen int) []panel {
	natural, least := make([]int, len(t.columns)), make([]int, len(t.columns))
	for j, c := range t.columns {
		for _, row := range t.rows {
			natural[j] = max(natural[j], width(oneLine(row[j].text)))
		}
		least[j] = natural[j]
		if c.kind == textColumn {
			least[j] = min(least[j], narrowestText)
		}
		// A header may wrap between its words.
		for word := range strings.FieldsSeq(oneLine(c.name)) {
			least[j] = max(least[j], width(word))
		}
		natural[j] = max(natural[j], width(oneLine(c.name)), 1)
		// Any column must fit beside the first.
		least[j] = min(max(least[j], 1), (screen-len(gutter))/2)
	}
	var panels []panel
	for next := 1; next < len(t.columns) || len(panels) == 0 && len(t.columns) > 0; {
		p := panel{[]int{0}, []int{least[0]}}
		spare := screen - least[0]
		for ; next < len(t.columns) && len(gutter)+least[next] <= spare; next++ {
			p.columns, p.widths = append(p.columns, next), append(p.widths, least[next])
			spare -= len(gutter) + least[next]
		}
		p.widen(natural, spare)
		panels = append(panels, p)
	}
	return panels
}

// widen shares spare width evenly among the columns that would otherwise wrap.
func (p panel) widen(natural []int, spare int) {
	for grew := true; grew; {
		grew = false
		for k, j := range p.columns {
			if spare > 0 && p.widths[k] < natural[j] {
				p.widths[k], spare, grew = p.widths[k]+1, spare-1, true
			}
		}
	}
}

func (t terminal) panel(tab *table, p panel) error {
	var align tw.Alignment
	widths := tw.NewMapper[int, int]()
	for k, j := range p.columns {
		align = append(align, tab.columns[j].align())
		widths.Set(k, p.widths[k]+len(gutter))
	}
	rows := tab.rows
	if tab.hasHeader() {
		header, rule := make([]span, len(tab.columns)), make([]span, len(tab.columns))
		for k, j := range p.columns {
			header[j] = span{text: tab.columns[j].name, tone: strong}
			rule[j].text = strings.Repeat("-", p.widths[k])
		}
		rows = slices.Concat([][]span{header, rule}, rows)
	}
	var drawn bytes.Buffer
	for chunk := range slices.Chunk(rows, chunkRows) {
		drawn.Reset()
		grid := newGrid(&drawn, align, renderer.NewBlueprint(tw.Rendition{
			Borders:  tw.BorderNone,
			Settings: tw.Settings{Separators: tw.SeparatorsNone, Lines: tw.LinesNone},
		}), tablewriter.WithPadding(tw.Padding{Right: gutter, Overwrite: true}), tablewriter.WithColumnWidths(widths))
		for _, row := range chunk {
			if err := grid.Append(t.cells(row, p)); err != nil {
				return err
			}
		}
		if err := grid.Render(); err != nil {
			return err
		}
		for line := range bytes.Lines(drawn.Bytes()) {
			// tablewriter repeats the reset after a coloured cell's padding.
			line = bytes.ReplaceAll(line, []byte(" "+ansiReset), []byte(" "))
			t.out.Write(bytes.TrimRight(line, " \n"))
			t.out.WriteByte('\n')
		}
	}
	return nil
}

// cells returns a panel's part of a row, wrapped and coloured.
func (t terminal) cells(row []span, p panel) []string {
	cells := make([]string, len(p.columns))
	for k, j := range p.columns {
		lines := wrap(oneLine(row[j].text), p.widths[k])
		for i := range lines {
			lines[i] = t.paint(lines[i], row[j].tone)
		}
		cells[k] = strings.Join(lines, "\n")
	}
	return cells
}

// newGrid returns a table that leaves its cells' text alone. By default
// tablewriter would print R0 as "R 0" and λ as Λ.
func newGrid(out *bytes.Buffer, align tw.Alignment, r tw.Renderer, options ...tablewriter.Option) *tablewriter.Table {
	return tablewriter.NewTable(out, append(options,
		tablewriter.WithRenderer(r),
		tablewriter.WithAlignment(align),
		tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAutoWrap(tw.WrapNone),
		tablewriter.WithRowAutoWrap(tw.WrapNone),
	)...)
}

func (c column) align() tw.Align {
	if c.kind == numberColumn {
		return tw.AlignRight
	}
	return tw.AlignLeft
}
