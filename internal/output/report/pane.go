package report

import (
	"bufio"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/check"
)

// A Pane is a report in pieces of HTML, which the workbench lays out. The Details start folded.
type Pane struct {
	Summary string `json:"summary"`
	Figure  string `json:"figure"`
	Details string `json:"details"`
}

// The size, in points, of a figure that shares the screen with others, and the height of each of its stacked panels.
const paneWidth, paneHeight, paneStackedHeight = 190, 165, 65

// PaneOf splits a report into what is seen at a glance and the rest.
func PaneOf(r Report) Pane {
	// The page shows the title and the values already.
	var blocks []block
	for _, b := range r.document().blocks[1:] {
		if f, ok := b.(fields); ok {
			b = slices.DeleteFunc(f, func(f field) bool { return f.label == "With" })
		}
		blocks = append(blocks, b)
	}
	split := len(blocks)
	var figure string
	switch r := r.(type) {
	case Analysis, Portrait:
		figure = smallFigure(r.(Illustrated))
		if first := slices.IndexFunc(blocks, is[heading]); first >= 0 {
			split = first
		}
	case Simulation:
		figure, split = smallFigure(r), 1
	case Illustrated:
		// These figures have too many points for SVG. A map drawn in letters is for terminals.
		figure, blocks = string(pngFigure(r.Figure())), slices.DeleteFunc(blocks, is[code])
		split = len(blocks)
	}
	return Pane{htmlOf(blocks[:split]...), figure, htmlOf(blocks[split:]...)}
}

func is[B block](b block) bool {
	_, ok := b.(B)
	return ok
}

func smallFigure(r Illustrated) string {
	f := r.Figure()
	f.Title, f.Width, f.Height = "", paneWidth, max(paneHeight/vg.Length(len(f.Panels)), paneStackedHeight)
	return f.SVG()
}

// ClaimPane gives the grounds for a claim's verdict. The page shows the claim's words and its witness itself.
func ClaimPane(c check.Claim) Pane {
	c.Words, c.Replay = "", ""
	summary := slices.DeleteFunc(claimFields(c, false), func(f field) bool { return f.label == "Witness" })
	if c.Expect != "" && c.Unexpected() || c.IsSlip() {
		summary.add("Verdict", verdictText(c))
	}
	p := Pane{Summary: htmlOf(summary), Figure: htmlOf(failureFigures(c, "below")...)}
	p.Summary += htmlOf(shareTable(c)...)
	if proof := proofFields(c.Result); len(proof) > 0 {
		p.Details = htmlOf(proof)
	}
	return p
}

// ModelHTML typesets a case's equations as they were read.
func ModelHTML(in *command.Input) string {
	var d document
	updates, definitions := in.File().Equations()
	d.addEquations(updates)
	d.addEquations(definitions)
	return htmlOf(d.blocks...)
}

func htmlOf(blocks ...block) string {
	var text strings.Builder
	out := bufio.NewWriter(&text)
	htmlBlocks(out, blocks)
	out.Flush()
	return text.String()
}
