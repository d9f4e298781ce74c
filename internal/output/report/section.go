package report

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/verdict/verdict/proofs"
)

// sectionCells gives each outcome its words and a colour. The colours differ in
// lightness too, for colour-blind readers and for print.
var sectionCells = [...]struct{ words, color string }{
	proofs.Outside:   {"assumptions not met", "#ffffff"},
	proofs.Holds:     {"holds", "#a9d3ee"},
	proofs.Fails:     {"fails", "#d55e00"},
	proofs.Unsettled: {"unsettled", "#f0e442"},
}

// The layout of a section's picture, in pixels.
const (
	sectionLeft, sectionTop  = 68, 12
	sectionWidth             = 300
	sectionHeight            = 230
	sectionStripHeight       = 36 // for one variable
	sectionRight, sectionLow = 24, 46
	sectionTicks             = 5 // at most, on each axis
)

// sectionFigure draws where a claim holds and fails, around its witness.
func sectionFigure(s proofs.Section, witness proofs.Point, class string) markup {
	return drawSection(s, sectionCaption(s, witness), "witness", class)
}

// shareFigure draws the figures that would agree with a share's estimate, and the stated one.
func shareFigure(s proofs.Share, stated float64, class string) markup {
	const cells, leastMargin = sectionWidth, 1e-6
	lo, hi := min(s.Low, stated), max(s.High, stated)
	margin := max((hi-lo)/4, leastMargin)
	lo, hi = max(lo-margin, min(lo, 0)), min(hi+margin, max(hi, 1))
	section, half := proofs.Section{Axes: []proofs.Axis{{Name: "share in %", Witness: 100 * stated}}}, (hi-lo)/cells/2
	for i := range cells {
		x, cell := lo+half*float64(2*i+1), proofs.Fails
		if s.Low <= x+half && x-half <= s.High {
			cell = proofs.Holds
		}
		section.Axes[0].Values, section.Cells = append(section.Axes[0].Values, 100*x), append(section.Cells, cell)
	}
	return drawSection(section, "The claim would hold for a figure within the 99.9% interval of "+s.Text+".", "stated figure", class)
}

// drawSection draws the cells, with a dot of the given name at the witness.
func drawSection(s proofs.Section, caption, dot, class string) markup {
	x, rows, height := s.Axes[0], 1, float64(sectionStripHeight)
	if len(s.Axes) > 1 {
		rows, height = len(s.Axes[1].Values), sectionHeight
	}
	across := func(v float64) float64 { return axisFraction(x, v) * sectionWidth }
	up := func(v float64) float64 { return (1 - axisFraction(s.Axes[1], v)) * height }
	caption = htmlText(caption)

	var b strings.Builder
	fmt.Fprintf(&b, `<figure class="%s"><svg role="img" aria-label="%s" viewBox="%d %d %d %g">`+"\n",
		class, caption, -sectionLeft, -sectionTop, sectionLeft+sectionWidth+sectionRight, sectionTop+height+sectionLow)
	// Within this group a cell is a unit square, and rows run upwards.
	fmt.Fprintf(&b, `<g shape-rendering="crispEdges" transform="matrix(%.6g 0 0 %.6g 0 %g)">`, sectionWidth/float64(len(x.Values)), -height/float64(rows), height)
	for cell, kind := range sectionCells {
		if path := cellRuns(s.Cells, len(x.Values), proofs.Cell(cell)); path != "" {
			fmt.Fprintf(&b, `<path fill="%s" d="%s"/>`, kind.color, path)
		}
	}
	fmt.Fprintf(&b, "</g>\n"+`<rect class="frame" width="%d" height="%g"/>`+"\n", sectionWidth, height)
	for _, tick := range axisTicks(x) {
		fmt.Fprintf(&b, `<path class="frame" d="M%.1f %gv4"/><text x="%.1[1]f" y="%[3]g" text-anchor="middle">%s</text>`+"\n", across(tick), height, height+18, digits(tick, 6))
	}
	fmt.Fprintf(&b, `<text class="name" x="%d" y="%g" text-anchor="middle">%s</text>`+"\n", sectionWidth/2, height+38, axisName(x))
	level := height / 2
	if len(s.Axes) > 1 {
		y := s.Axes[1]
		level = up(y.Witness)
		for _, tick := range axisTicks(y) {
			fmt.Fprintf(&b, `<path class="frame" d="M0 %.1fh-4"/><text x="-7" y="%.1f" text-anchor="end">%s</text>`+"\n", up(tick), up(tick)+4, digits(tick, 6))
		}
		fmt.Fprintf(&b, `<text class="name" transform="translate(%d %g) rotate(-90)" text-anchor="middle">%s</text>`+"\n", 14-sectionLeft, height/2, axisName(y))
	}
	fmt.Fprintf(&b, `<circle cx="%.1f" cy="%.1f" r="5" fill="#000" stroke="#fff" stroke-width="2"/>`+"\n</svg>\n<figcaption>", across(x.Witness), level)
	for cell, kind := range sectionCells {
		if slices.Contains(s.Cells, proofs.Cell(cell)) {
			fmt.Fprintf(&b, `<span class="key"><i style="background:%s"></i>%s</span> `, kind.color, kind.words)
		}
	}
	fmt.Fprintf(&b, `<span class="key">● %s</span><br>%s</figcaption></figure>`, dot, caption)
	return markup(b.String())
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

// cellRuns returns an SVG path that covers the cells with the given outcome.
func cellRuns(cells []proofs.Cell, columns int, outcome proofs.Cell) string {
	var path strings.Builder
	for i := 0; i < len(cells); i++ {
		if cells[i] != outcome {
			continue
		}
		start := i
		for (i+1)%columns != 0 && cells[i+1] == outcome {
			i++
		}
		fmt.Fprintf(&path, "M%d %dh%dv1h-%[3]dz", start%columns, start/columns, i+1-start)
	}
	return path.String()
}

func axisName(a proofs.Axis) string {
	if a.Log {
		return htmlText(typeset(a.Name)) + " (log scale)"
	}
	return htmlText(typeset(a.Name))
}

// axisFraction places v between 0 and 1 on an axis whose values stand at the
// centres of equal cells.
func axisFraction(a proofs.Axis, v float64) float64 {
	n := len(a.Values)
	if n < 2 {
		return 0.5
	}
	i := min(max(sort.SearchFloat64s(a.Values, v), 1), n-1)
	lo, hi := a.Values[i-1], a.Values[i]
	within := (v - lo) / (hi - lo)
	if a.Log && lo > 0 && v > 0 {
		within = math.Log(v/lo) / math.Log(hi/lo)
	}
	if math.IsNaN(within) {
		within = 0
	}
	return min(max((float64(i)-0.5+within)/float64(n), 0), 1)
}

// axisTicks returns round values along an axis: powers of ten on a wide
// logarithmic one, or else multiples of 1, 2 or 5 times a power of ten.
func axisTicks(a proofs.Axis) []float64 {
	lo, hi := a.Values[0], a.Values[len(a.Values)-1]
	var ticks []float64
	if a.Log && lo > 0 && hi/lo >= 100 {
		// The slack admits an end that is a power of ten but for rounding.
		first, last := int(math.Ceil(math.Log10(lo)-0.01)), int(math.Floor(math.Log10(hi)+0.01))
		for power := first; power <= last; power += (last-first)/sectionTicks + 1 {
			ticks = append(ticks, math.Pow10(power))
		}
		return ticks
	}
	// An open end lies up to half a cell beyond the last value.
	slack := (hi - lo) / float64(max(len(a.Values)-1, 1)) * 0.51
	lo, hi = lo-slack, hi+slack
	if !(hi-lo > 0) || math.IsInf(hi-lo, 0) {
		return a.Values[:1]
	}
	unit := math.Pow10(int(math.Floor(math.Log10((hi - lo) / sectionTicks))))
	for _, factor := range []float64{1, 2, 5, 10} {
		step := unit * factor
		if first, last := math.Ceil(lo/step), math.Floor(hi/step); last-first <= sectionTicks {
			for k := range int(last-first) + 1 {
				ticks = append(ticks, (first+float64(k))*step)
			}
			break
		}
	}
	return ticks
}
