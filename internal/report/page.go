package report

import (
	"slices"
	"strings"
)

// page lays the report out for a reader who was sent it and has never seen
// verdict: the findings, then each case in full, then what the verdicts mean.
func (r *Checked) page() *document {
	d := &document{title: "Claims checked in " + counted(len(r.Cases), "case")}
	if c := r.Cases[0]; len(r.Cases) == 1 && c.Title != "" {
		d.title = c.Title
	} else if len(r.Cases) == 1 {
		d.title = "Claims checked in " + c.Name
	}
	d.heading(1, d.title)
	d.paragraph(r.tally() + " Each was checked by computer over its stated parameter region.")
	d.add(r.countTable(), paragraph{text: "What the verdicts mean", link: "verdicts"})

	d.add(heading{level: 2, text: span{text: "Findings"}, anchor: "findings"})
	r.addFindings(d, 3, func(c *Claim) fields {
		// The command that replays it is with the claim, a click away.
		brief := *c
		brief.Replay = ""
		return brief.account(false)
	})
	for i := range r.Cases {
		r.Cases[i].addPage(d, i)
	}

	d.add(heading{level: 2, text: span{text: "What the verdicts mean"}, anchor: "verdicts"})
	var meanings fields
	for _, v := range verdicts {
		meanings.add(string(v.verdict), v.meaning)
	}
	d.add(meanings)
	d.paragraph("A margin is a signed distance from failure, positive where the claim holds. " +
		"Each verdict is on the claim as it is written out above, which a reader should compare with the paper.")
	origin := "Made by verdict " + r.Version
	if r.Options != "" {
		origin += " with " + r.Options
	}
	d.paragraph(origin + ".")
	return d
}

// addPage adds all that is known of case i.
func (c *Case) addPage(d *document, i int) {
	c.introduce(d, i)
	if len(c.Equations) > 0 {
		d.add(markup(`<div class="scroll equations">` + strings.Join(c.Equations, "\n") + "</div>"))
	}
	if len(c.Declarations) > 0 {
		d.add(code(strings.Join(c.Declarations, "\n")))
	}
	d.add(markup("<details><summary>The case file in full, with its ranges and hypotheses</summary>" + htmlCode(c.Text) + "</details>"))
	d.add(c.auditTable(i))
	for _, claim := range c.Claims {
		d.add(heading{level: 3, text: span{text: claim.ID + ": " + claim.standing(), tone: verdictSpan(claim.Result.Verdict).tone}, anchor: claimAnchor(i, claim.ID)})
		d.add(code(strings.Join(claim.Lines, "\n")))
		d.add(slices.Concat(claim.account(true), c.repairFields(i, claim.ID)))
		if shares := shareTable(claim); shares != nil {
			d.add(shares)
		}
		if len(claim.Section.Axes) > 0 {
			d.add(sectionFigure(claim.Section, claim.Result.At))
		}
	}
}
