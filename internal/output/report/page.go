package report

import (
	"bufio"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/command/check"
	"github.com/verdict/verdict/proofs"
)

// page lays the report out for a reader who was sent it and has never seen
// verdict: the findings, then each case in full, then what the verdicts mean.
func (r Checked) page() *document {
	d := &document{title: "Claims checked in " + counted(len(r.Cases), "case")}
	if c := r.Cases[0]; len(r.Cases) == 1 && c.Title() != "" {
		d.title = c.Title()
	} else if len(r.Cases) == 1 {
		d.title = "Claims checked in " + c.Name()
	}
	d.heading(1, d.title)
	d.paragraph(r.summaryLine() + " Each was checked by computer over its stated parameter region.")
	d.add(r.countTable(), paragraph{text: "What the verdicts mean", link: "verdicts"})
	r.addOverview(d, 4)

	d.add(heading{level: 2, text: span{text: "Findings"}, anchor: "findings"})
	r.addFindings(d, 3, func(c check.Claim) fields {
		d.add(failureFigures(c, "aside")...)
		// The rest is with the claim, a click away.
		brief := c
		if brief.Replay = ""; c.Result.Verdict == proofs.Refuted {
			brief.Result.Unknown, brief.Result.Excluded = 0, 0
		}
		return claimFields(brief, false)
	})
	for i, c := range r.Cases {
		addPage(c, d, i)
	}

	d.add(heading{level: 2, text: span{text: "What the verdicts mean"}, anchor: "verdicts"})
	var meanings fields
	for _, v := range verdicts {
		meanings.add(string(v.verdict), v.meaning)
	}
	d.add(meanings)
	d.paragraph("A margin is a signed distance from failure, positive where the claim holds. " +
		"Each verdict is on the claim as it is written out above, which a reader should compare with the paper.")
	d.paragraph(r.origin())
	return d
}

// addPage adds all that is known of case i.
func addPage(c check.Case, d *document, i int) {
	addCaseHeading(c, d, i)
	d.add(auditTable(c, i))
	d.heading(3, "The model as it was checked")
	updates, definitions := c.File().Equations()
	d.addEquations(updates)
	if len(updates) > 0 && len(definitions) > 0 {
		d.paragraph("It and its claims use these definitions. " +
			"A claim is checked for each alternative named in brackets, unless it sets one.")
	}
	d.addEquations(definitions)
	if declarations := c.File().Declarations(); len(declarations) > 0 {
		d.add(code(strings.TrimSpace(strings.Join(declarations, "\n"))))
	}
	d.add(markup("<details><summary>The case file in full</summary>" + htmlCode(c.Text) + "</details>"))
	for _, claim := range c.Claims {
		title := span{text: claim.ID + ": " + verdictText(claim), tone: verdictSpan(claim.Result.Verdict).tone}
		d.add(heading{level: 3, text: title, anchor: claimAnchor(i, claim.ID)})
		addClaim(d, c, i, claim)
		d.add(failureFigures(claim, "below")...)
	}
}

// addClaim adds a claim of case i: its lines, but for its notes, which follow in prose with all that was found.
func addClaim(d *document, c check.Case, i int, claim check.Claim) {
	isNote := func(line string) bool { return strings.HasPrefix(strings.TrimSpace(line), `note "`) }
	d.add(code(strings.Join(slices.DeleteFunc(slices.Clone(claim.Lines), isNote), "\n")))
	d.add(slices.Concat(claimFields(claim, true), repairFields(c, i, claim.ID)))
	d.add(shareTable(claim)...)
}

// writeLaTeX writes an appendix: each model as it was typed, and its claims with their whole proofs.
func (r Checked) writeLaTeX(out *bufio.Writer) {
	d := &document{}
	d.heading(1, "Claims and their proofs")
	d.paragraph(r.summaryLine() + " " + r.origin())
	r.addOverview(d, 3)
	for i, c := range r.Cases {
		addCaseHeading(c, d, i)
		d.add(modelSource(c))
		for _, claim := range c.Claims {
			d.heading(3, claim.ID+": "+verdictText(claim))
			addClaim(d, c, i, claim)
		}
	}
	writeLaTeX(out, d)
}

// modelSource returns the lines of a case file that stand outside its claims.
func modelSource(c check.Case) code {
	text := strings.ReplaceAll(c.Text, "\r\n", "\n")
	for _, claim := range c.Input.Claims() {
		text = strings.Replace(text, strings.Join(claim.Lines, "\n"), "", 1)
	}
	lines := slices.DeleteFunc(strings.Split(text, "\n"), func(line string) bool { return strings.TrimSpace(line) == "" })
	return code(strings.Join(lines, "\n"))
}

func (r Checked) origin() string {
	if r.Options == "" {
		return "Made by verdict " + r.Version + "."
	}
	return "Made by verdict " + r.Version + " with " + r.Options + "."
}

func (d *document) addEquations(mathML []string) {
	if len(mathML) > 0 {
		d.add(markup(`<div class="equations"><div>` + strings.Join(mathML, "</div>\n<div>") + "</div></div>"))
	}
}

// failureFigures shows where a refuted claim fails. The style sheet places them by their class.
func failureFigures(c check.Claim, class string) (figures []block) {
	if class == "below" {
		figures = memberFigures(c.Result)
	}
	if len(c.Section.Axes) > 0 {
		return append(figures, sectionFigure(c.Section, sectionCaption(c.Section, c.Result.At), "witness", class))
	}
	for _, s := range c.Result.Shares {
		if stated, err := expr.Parse(s.Stated); err == nil && c.Result.Verdict == proofs.Refuted {
			if value, ok := stated.Float(); ok && s.Low <= s.High {
				figures = append(figures, shareFigure(s, value, class))
			}
		}
	}
	return figures
}
