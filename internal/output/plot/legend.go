package plot

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const sampleWidth, entryGap = 20, 12

// A legend is rows of samples with their labels. It stands below the panels,
// where it hides nothing.
type legend [][]Series

func newLegend(panels []Panel, width vg.Length) legend {
	var entries []Series
	for _, p := range panels {
		if p.Regions != nil {
			for _, kind := range p.Regions.Kinds {
				entries = append(entries, Series{Label: kind.Label, Style: Box, Color: kind.Color, light: true})
			}
		}
		entries = append(entries, p.Series...)
	}
	var rows legend
	var seen []string
	used := width
	for _, e := range entries {
		if e.Label = printable(e.Label); e.Label == "" || slices.Contains(seen, e.Label) {
			continue
		}
		seen, e.Small = append(seen, e.Label), false
		if used += e.entryWidth(); used > width-3*margin {
			rows, used = append(rows, nil), e.entryWidth()
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], e)
	}
	return rows
}

func (s Series) entryWidth() vg.Length { return sampleWidth + 4 + textWidth(s.Label) + entryGap }

func (l legend) height() vg.Length {
	if len(l) == 0 {
		return 0
	}
	return lineHeight*vg.Length(len(l)) + margin/2
}

// draw centres the rows at the bottom of the canvas.
func (l legend) draw(c draw.Canvas) {
	for r, row := range l {
		at := vg.Point{X: c.Center().X + entryGap/2, Y: c.Min.Y + lineHeight*(vg.Length(len(l)-r)-0.5)}
		for _, e := range row {
			at.X -= e.entryWidth() / 2
		}
		for _, e := range row {
			along := func(share vg.Length) vg.Point { return vg.Point{X: at.X + share*sampleWidth, Y: at.Y} }
			switch e.Style {
			case Solid, Dashed, Thin, ThinDashed, Faint:
				e.draw(c, [][]vg.Point{{at, along(1)}})
			case Dots:
				e.draw(c, [][]vg.Point{{along(0.4), along(0.5), along(0.6), along(0.7), along(0.8), along(0.9)}})
			default:
				e.draw(c, [][]vg.Point{{along(0.75)}})
			}
			c.FillText(textStyle(draw.XLeft, draw.YCenter), along(1.2), e.Label)
			at.X += e.entryWidth()
		}
	}
}
