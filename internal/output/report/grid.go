package report

import (
	"fmt"
	"strings"
)

const (
	// gutter stands between columns.
	gutter = "  "
	// narrowestText is the least width to which a text column is wrapped.
	narrowestText = 14
)

// A panel is a run of a table's columns that fits the screen.
type panel struct{ columns, widths []int }

func (t terminal) table(tab *table) {
	for i, p := range tab.panels(t.Width) {
		if i > 0 {
			t.out.WriteByte('\n')
		}
		if tab.hasHeader() {
			header, rule := make([]span, len(tab.columns)), make([]span, len(tab.columns))
			for k, j := range p.columns {
				header[j] = span{text: tab.columns[j].name, tone: strong}
				rule[j].text = strings.Repeat("-", p.widths[k])
			}
			t.row(tab, p, header)
			t.row(tab, p, rule)
		}
		for _, row := range tab.rows {
			t.row(tab, p, row)
		}
	}
}

// row writes a panel's part of a row, on as many lines as its cells wrap to.
func (t terminal) row(tab *table, p panel, row []span) {
	cells, height := make([][]string, len(p.columns)), 0
	for k, j := range p.columns {
		cells[k] = wrap(oneLine(row[j].text), p.widths[k])
		height = max(height, len(cells[k]))
	}
	for i := range height {
		line := ""
		for k, j := range p.columns {
			text := ""
			if i < len(cells[k]) {
				text = strings.TrimSpace(cells[k][i])
			}
			padding := strings.Repeat(" ", max(p.widths[k]-width(text), 0))
			if tab.columns[j].kind == numberColumn {
				line += padding + t.paint(text, row[j].tone) + gutter
			} else {
				line += t.paint(text, row[j].tone) + padding + gutter
			}
		}
		fmt.Fprintln(t.out, strings.TrimRight(line, " "))
	}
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
