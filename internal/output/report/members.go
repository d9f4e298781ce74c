package report

import (
	"fmt"

	"github.com/verdict/verdict/internal/output/plot"
	"github.com/verdict/verdict/proofs"
)

// The size of each panel in the picture of a function, in points.
const memberWidth, memberHeight = 230, 120

// memberFigures draws each function of a witness along each of its arguments.
// Beneath a function of a density goes its product with that, such as the number of survivors.
func memberFigures(r proofs.Result) []block {
	pictures := ""
	for _, c := range r.At {
		if c.Function == nil || r.Verdict != proofs.Refuted {
			continue
		}
		figure := plot.Figure{Width: memberWidth, Height: memberHeight}
		graphs := c.Function.Graphs()
		for _, g := range graphs {
			figure.Panels = append(figure.Panels, memberPanel(g, c.Head()))
		}
		if len(graphs) == 1 && graphs[0].Log {
			g := graphs[0]
			g.Y = append([]float64(nil), g.Y...)
			for i, x := range g.X {
				g.Y[i] *= x
			}
			figure.Panels = append(figure.Panels, memberPanel(g, g.Argument+"·"+c.Head()))
		}
		const layout = `<figure><div role="img" aria-label="%s">%s</div><figcaption>%[1]s</figcaption></figure>`
		pictures += fmt.Sprintf(layout, htmlText(c.Head()+" = "+c.Text), figure.SVG())
	}
	if pictures == "" {
		return nil
	}
	return []block{markup(`<div class="members">` + pictures + `</div>`)}
}

func memberPanel(g proofs.Graph, label string) plot.Panel {
	return plot.Panel{
		X:      plot.Axis{Label: Typeset(g.Argument), Log: g.Log},
		Y:      plot.Axis{Label: Typeset(label)},
		Series: []plot.Series{{Style: plot.Solid, X: g.X, Y: g.Y}},
	}
}
