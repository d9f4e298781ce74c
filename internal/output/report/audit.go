package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/command/check"
	"github.com/verdict/verdict/proofs"
)

// findingKinds sorts the claims that need a reader's attention, the gravest first.
var findingKinds = []struct {
	title, lead string
	includes    func(check.Claim) bool
}{
	{
		"Claims that fail",
		"As printed in the text checked, these claims do not hold in full. " +
			"Each witness meets the claim's assumptions but not its conclusion.",
		func(c check.Claim) bool { return c.Result.Verdict == proofs.Refuted && !c.IsSlip() },
	},
	{
		"Claims that cover no case",
		"As printed in the text checked, the assumptions of these claims leave no room for them to apply. " +
			"That does not make them false.",
		func(c check.Claim) bool { return c.Result.Verdict == proofs.Vacuous },
	},
	{
		"Expected failures that were not found",
		"The case file expects these claims to fail, but they held.",
		func(c check.Claim) bool {
			return check.Holds(c.Result.Verdict) && c.Unexpected() && c.Expect != string(proofs.Proved)
		},
	},
	{
		"Expected proofs that were not found",
		"The case file expects these claims to be proved, but they are only supported.",
		func(c check.Claim) bool {
			return check.Holds(c.Result.Verdict) && c.Unexpected() && c.Expect == string(proofs.Proved)
		},
	},
	{
		"Claims left undecided",
		"These claims could not be settled, which says nothing against them.",
		func(c check.Claim) bool { return c.Result.Verdict == proofs.Undecided && !c.CutShort },
	},
	{
		"Slips that harm no conclusion",
		"These steps do not hold as printed in the text checked, but the results that rest on them stand. " +
			"Some may come from typesetting, or from the conversion of the text.",
		func(c check.Claim) bool { return c.IsSlip() },
	},
}

// repairSuffix ends the ID of the claim that mends another.
const repairSuffix = "-repaired"

// auditTable is the compact table of case i.
func auditTable(c check.Case, i int) *table {
	t := resultTable(column{"claim", labelColumn}, column{"statement", textColumn})
	for k, claim := range c.Claims {
		t.addResult(span{text: claim.ID, link: claimAnchor(i, claim.ID)}, claim.Result, claim.Words)
		if claim.IsSlip() {
			t.rows[k][1] = span{text: "refuted (slip)", tone: doubtful}
		}
	}
	return t
}

func countVerdicts(c check.Case, v proofs.Verdict) int { return len(claimIDs(c, v, isAny)) }

// claimAnchor returns the HTML anchor of case i, or of its claim with the given ID.
// It goes by position, since two files may share a name.
func claimAnchor(i int, id string) string {
	if id == "" {
		return fmt.Sprint("case", i+1)
	}
	return fmt.Sprint("case", i+1, "-", id)
}

// countTable counts each case's claims by verdict.
func (r Checked) countTable() *table {
	t := &table{columns: []column{{"case", labelColumn}}}
	for _, v := range verdicts {
		t.columns = append(t.columns, column{string(v.verdict), numberColumn})
	}
	for i, c := range r.Cases {
		row := []span{{text: c.Name(), link: claimAnchor(i, "")}}
		for _, v := range verdicts {
			row = append(row, span{text: grouped(countVerdicts(c, v.verdict))})
		}
		t.add(row...)
	}
	return t
}

type finding struct {
	check.Claim
	caseIndex int
}

// numberedResult matches IDs such as theorem2.1b.
var numberedResult = regexp.MustCompile(`(?i)^(theorem|thm|corollary|cor|proposition|prop|lemma)[-.]?[\d.]*[a-z]?$`)

// findings returns the claims of one kind, the numbered results first.
func (r Checked) findings(includes func(check.Claim) bool) []finding {
	var results, others []finding
	for i, c := range r.Cases {
		for _, claim := range c.Claims {
			if includes(claim) && isNumbered(claim) {
				results = append(results, finding{claim, i})
			} else if includes(claim) {
				others = append(others, finding{claim, i})
			}
		}
	}
	return append(results, others...)
}

// addFindings adds the findings under headings of the given level, each with
// the fields that tell gives it.
func (r Checked) addFindings(d *document, level int, tell func(check.Claim) fields) {
	found := 0
	for _, kind := range findingKinds {
		for k, f := range r.findings(kind.includes) {
			if found++; k == 0 {
				d.heading(level, kind.title)
				d.paragraph(kind.lead)
			}
			c := r.Cases[f.caseIndex]
			title := fmt.Sprintf("%d. %s, %s", found, c.Name(), f.ID)
			d.add(heading{level: level + 1, text: span{text: title, link: claimAnchor(f.caseIndex, f.ID)}})
			d.add(slices.Concat(tell(f.Claim), repairFields(c, f.caseIndex, f.ID)))
		}
	}
	if found == 0 && r.Stopped != "" {
		d.paragraph("There are no findings among the claims that were settled.")
	} else if found == 0 {
		d.paragraph("There are no findings: every claim is proved or supported.")
	}
}

// repairFields names the claims that mend the one with the given ID, in case i.
func repairFields(c check.Case, i int, id string) fields {
	var f fields
	for _, repair := range c.Claims {
		if strings.HasPrefix(repair.ID, id+repairSuffix) {
			text := fmt.Sprintf("%s is %s", repair.ID, repair.Result.Verdict)
			if repair.Words != "" {
				text += ": " + repair.Words
			}
			f = append(f, field{label: "Repair", value: span{text: text, link: claimAnchor(i, repair.ID)}})
		}
	}
	return f
}
