package report

import (
	"bufio"
	"fmt"

	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/output/mathtext"
)

// plainProof yields each step as plain text, with a number if it is in the
// outline and otherwise the bullet, after the indentation that its depth takes.
func plainProof(steps []proof.Passage, bullet string, yield func(marker, text string)) {
	var below func(indent string, steps []proof.Passage)
	below = func(indent string, steps []proof.Passage) {
		for _, step := range steps {
			yield(indent+bullet+" ", step.String())
			below(indent+"  ", step.Support)
		}
	}
	for i, step := range steps {
		marker := fmt.Sprintf("%*d. ", len(fmt.Sprint(len(steps))), i+1)
		yield(marker, step.String())
		below(blank(marker), step.Support)
	}
}

// htmlProof writes the outline as a numbered list, whose steps unfold.
func htmlProof(out *bufio.Writer, steps []proof.Step) {
	out.WriteString(`<ol class="proof">` + "\n")
	htmlSteps(out, proof.WriteOut(steps, true), false)
	out.WriteString("</ol>\n")
}

func htmlSteps(out *bufio.Writer, steps []proof.Passage, open bool) {
	for _, step := range steps {
		text := mathtext.HTML(step.Sentence, htmlText)
		for _, d := range step.Where {
			text += `<span class="where">` + mathtext.HTML(d.Text(), htmlText) + "</span>"
		}
		if len(step.Support) == 0 {
			fmt.Fprintf(out, "<li>%s</li>\n", text)
			continue
		}
		// A short calculation unfolds with its step, cases and all.
		const fewSteps = 25
		attribute := map[bool]string{true: " open"}[open]
		fmt.Fprintf(out, "<li><details%s><summary>%s</summary><ul>\n", attribute, text)
		htmlSteps(out, step.Support, countSteps(step.Support) <= fewSteps)
		out.WriteString("</ul></details></li>\n")
	}
}

func countSteps(steps []proof.Passage) int {
	n := len(steps)
	for _, step := range steps {
		n += countSteps(step.Support)
	}
	return n
}

// latexProof indents steps by their depth, since LaTeX's own lists do not nest deeply.
func latexProof(out *bufio.Writer, steps []proof.Passage, depth int) {
	const maxIndent = 8
	for i, step := range steps {
		marker := `$\bullet$`
		if depth == 0 {
			marker = fmt.Sprint(i+1, ".")
		}
		fmt.Fprintf(out, "\\step{%d}{%s}{%s", min(depth, maxIndent), marker, mathtext.LaTeX(step.Sentence))
		for _, d := range step.Where {
			fmt.Fprintf(out, "\n\\where %s", mathtext.LaTeX(d.Text()))
		}
		out.WriteString("}\n")
		latexProof(out, step.Support, depth+1)
	}
}

// A stepJSON is a step with all that it rests on.
type stepJSON struct {
	Text  string     `json:"text"`
	Steps []stepJSON `json:"steps,omitempty"`
}

func newStepJSON(p proof.Passage) stepJSON {
	return stepJSON{p.String(), jsonList(p.Support, newStepJSON)}
}
