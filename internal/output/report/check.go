package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/command/check"
	"github.com/verdict/verdict/proofs"
)

// Checked is the report of the commands check, merge and audit.
type Checked struct {
	*check.Report
	// Audit asks for the findings first, and then compact tables.
	Audit bool
	// Proofs asks for each proof, which JSON and HTML have in any case.
	Proofs bool
	// Steps asks for every step of each proof, which HTML and LaTeX have in any case.
	Steps bool
}

func (r Checked) document() *document {
	d := &document{wholeProofs: r.Steps}
	if r.Audit {
		d.heading(1, "Summary")
		d.paragraph(r.summaryLine())
		r.addOverview(d, 3)
		d.heading(1, "Findings")
		r.addFindings(d, 2, func(c check.Claim) fields { return claimFields(c, false) })
		d.heading(1, "All claims")
	}
	for i, c := range r.Cases {
		addCaseHeading(c, d, i)
		if r.Audit {
			d.add(auditTable(c, i))
		} else {
			d.add(checkTable(c))
		}
		d.add(shareTable(c.Claims...)...)
		for _, claim := range c.Claims {
			// An audit tells of the other claims among its findings.
			if r.Audit && r.Proofs && check.Holds(claim.Result.Verdict) || !r.Audit && needsDetails(claim, r.Proofs) {
				d.heading(3, claim.ID+": "+verdictText(claim))
				d.add(slices.Concat(claimFields(claim, r.Proofs), repairFields(c, i, claim.ID)))
			}
		}
	}
	if r.Audit {
		d.add(r.countTable())
		return d
	}
	if r.mightBeProved() {
		d.paragraph("Supported is not proved. Add --prove to try for proofs.")
	}
	d.paragraph(r.summaryLine())
	return d
}

// mightBeProved reports whether some claim is only supported, and no proof was sought. A share is never proved.
func (r Checked) mightBeProved() bool {
	for _, c := range r.Cases {
		for _, claim := range c.Claims {
			if found := claim.Result; found.Verdict == proofs.Supported && !found.ProofSought && len(found.Shares) == 0 {
				return true
			}
		}
	}
	return false
}

// addCaseHeading adds the heading and source of case i.
func addCaseHeading(c check.Case, d *document, i int) {
	title := c.Name()
	if c.Title() != "" {
		title += ": " + c.Title()
	}
	d.add(heading{level: 2, text: span{text: title}, anchor: claimAnchor(i, "")})
	if c.Citation() != "" {
		d.paragraph(c.Citation())
	}
}

func checkTable(c check.Case) *table {
	t := resultTable(column{"claim", labelColumn}, column{"margin", numberColumn}, column{"least at", textColumn})
	for _, claim := range c.Claims {
		t.addResult(span{text: claim.ID}, claim.Result, marginText(claim.Result.Margin), pointBrief(claim.Result.At))
	}
	return t
}

// resultTable returns a table with the columns "verdict" and "samples" after its first.
func resultTable(first column, last ...column) *table {
	return &table{columns: append([]column{first, {"verdict", labelColumn}, {"samples", numberColumn}}, last...)}
}

// addResult adds a row to a resultTable.
func (t *table) addResult(first span, r proofs.Result, last ...string) {
	t.add(append([]span{first, verdictSpan(r.Verdict), {text: grouped(r.Samples)}}, spans(last...)...)...)
}

// summaryLine counts the claims by verdict, in a sentence.
func (r Checked) summaryLine() string {
	total := 0
	var parts []string
	for _, v := range verdicts {
		n := 0
		for _, c := range r.Cases {
			n += countVerdicts(c, v.verdict)
		}
		if total += n; n > 0 {
			parts = append(parts, fmt.Sprint(grouped(n), " ", v.verdict))
		}
	}
	return counted(total, "claim") + ": " + strings.Join(parts, ", ") + "." + stoppedText(r.Stopped)
}

func stoppedText(why string) string {
	if why == "" {
		return ""
	}
	return " The work is not finished, as " + why + "."
}
