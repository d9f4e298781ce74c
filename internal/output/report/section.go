package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/output/plot"
	"github.com/verdict/verdict/proofs"
)

// sectionKinds gives each outcome its words and a colour. The colours differ in
// lightness too, for colour-blind readers and for print.
var sectionKinds = [...]plot.Kind{
	proofs.Outside:   {Label: "assumptions not met", Color: plot.Pale},
	proofs.Holds:     {Label: "holds", Color: plot.SkyBlue},
	proofs.Fails:     {Label: "fails", Color: plot.Vermilion},
	proofs.Unsettled: {Label: "unsettled", Color: plot.Yellow},
}

// The size of a section's picture, in points. That of one variable is a strip.
const sectionWidth, sectionHeight, stripHeight = 280, 200, 60

// shareFigure draws the figures that would agree with a share's estimate, and the stated one.
func shareFigure(s proofs.Share, stated float64, class string) markup {
	const cells, leastMargin = 300, 1e-6
	lo, hi := min(s.Low, stated), max(s.High, stated)
	margin := max((hi-lo)/4, leastMargin)
	lo, hi = max(lo-margin, min(lo, 0)), min(hi+margin, max(hi, 1))
	section := proofs.Section{Axes: []proofs.Axis{{Name: "share in %", Witness: 100 * stated}}}
	half := (hi - lo) / cells / 2
	for i := range cells {
		x, cell := lo+half*float64(2*i+1), proofs.Fails
		if s.Low <= x+half && x-half <= s.High {
			cell = proofs.Holds
		}
		section.Axes[0].Values = append(section.Axes[0].Values, 100*x)
		section.Cells = append(section.Cells, cell)
	}
	caption := "The claim would hold for a figure within the 99.9% interval of " + s.Text + "."
	return sectionFigure(section, caption, "stated figure", class)
}

// sectionFigure draws where a claim holds and fails, with a dot of the given name at the witness.
func sectionFigure(s proofs.Section, caption, dot, class string) markup {
	regions := &plot.Regions{Columns: len(s.Axes[0].Values), Kinds: slices.Clone(sectionKinds[:])}
	for _, cell := range s.Cells {
		regions.Cells = append(regions.Cells, int(cell))
	}
	for kind := range regions.Kinds {
		if !slices.Contains(regions.Cells, kind) {
			regions.Kinds[kind].Label = ""
		}
	}
	figure := plot.Figure{Width: sectionWidth, Height: stripHeight}
	panel := plot.Panel{X: sectionAxis(s.Axes[0]), Y: plot.Axis{Min: -1, Max: 1, Hidden: true}, Regions: regions}
	witness := plot.Series{Label: dot, Style: plot.Disc, Color: plot.Black}
	witness.X, witness.Y = []float64{s.Axes[0].Witness}, []float64{0}
	if len(s.Axes) > 1 {
		figure.Height = sectionHeight
		panel.Y = sectionAxis(s.Axes[1])
		witness.Y[0] = s.Axes[1].Witness
	}
	if !panel.X.Drawable() || !panel.Y.Drawable() {
		return ""
	}
	panel.Series = []plot.Series{witness}
	figure.Panels = []plot.Panel{panel}
	const layout = `<figure class="%s"><div role="img" aria-label="%s">%s</div><figcaption>%[2]s</figcaption></figure>`
	return markup(fmt.Sprintf(layout, class, htmlText(caption), figure.SVG()))
}

// sectionAxis reaches half a cell beyond the values, which stand at the centres of equal cells.
func sectionAxis(a proofs.Axis) plot.Axis {
	first, last := a.Values[0], a.Values[len(a.Values)-1]
	share := 0.5 / float64(len(a.Values)-1)
	if a.Log {
		factor := math.Pow(last/first, share)
		return plot.Axis{Label: Typeset(a.Name), Log: true, Min: first / factor, Max: last * factor}
	}
	return plot.Axis{Label: Typeset(a.Name), Min: first - share*(last-first), Max: last + share*(last-first)}
}

func sectionCaption(s proofs.Section, witness proofs.Point) string {
	var names []string
	held := slices.Clone(witness)
	for _, axis := range s.Axes {
		names = append(names, axis.Name)
		held = slices.DeleteFunc(held, func(c proofs.Coordinate) bool { return c.Name == axis.Name })
	}
	caption := "The claim on a grid of " + strings.Join(names, " and ")
	if len(held) > 0 {
		caption += ", with " + pointExact(held)
	}
	if !slices.Contains(s.Cells, proofs.Fails) {
		return caption + ". The failure is narrower than the grid."
	}
	return caption + "."
}
