package report

import (
	"fmt"
	"slices"
	"strings"
)

// Checked is the report of the commands check, merge and audit.
type Checked struct {
	Cases []Case
	// Audit asks for compact tables and then the findings.
	Audit bool
	// Proofs asks for each proof, which JSON and HTML have in any case.
	Proofs bool
	// Stopped says why the work was cut short, if it was.
	Stopped string
	// Version and Options say how the report was made. Only HTML shows them.
	Version, Options string
}

// A Case is a case file with the claims that were checked.
type Case struct {
	Name, Title, Source string
	Claims              []Claim
	// Updates and Definitions are MathML, Declarations holds the ranges and given
	// blocks, and Text is the whole file. Only HTML shows them.
	Updates, Definitions, Declarations []string
	Text                               string
}

func (r *Checked) document() *document {
	d := &document{}
	for i, c := range r.Cases {
		c.introduce(d, i)
		if r.Audit {
			d.add(c.auditTable(i))
		} else {
			d.add(c.checkTable())
		}
		if shares := shareTable(c.Claims...); shares != nil {
			d.add(shares)
		}
		for _, claim := range c.Claims {
			// An audit tells of the other claims among its findings.
			if r.Audit && r.Proofs && holds(claim.Result.Verdict) || !r.Audit && claim.remarkable(r.Proofs) {
				d.heading(3, claim.ID+": "+claim.standing())
				d.add(slices.Concat(claim.account(r.Proofs), c.repairFields(i, claim.ID)))
			}
		}
	}
	if r.Audit {
		d.heading(1, "Summary")
		d.add(r.countTable())
	}
	d.paragraph(r.tally())
	if r.Audit {
		d.heading(1, "Findings")
		r.addFindings(d, 2, func(c *Claim) fields { return c.account(false) })
	}
	return d
}

// introduce adds the heading and source of case i.
func (c *Case) introduce(d *document, i int) {
	title := c.Name
	if c.Title != "" {
		title += ": " + c.Title
	}
	d.add(heading{level: 2, text: span{text: title}, anchor: claimAnchor(i, "")})
	if c.Source != "" {
		d.paragraph(c.Source)
	}
}

func (c *Case) checkTable() *table {
	t := &table{columns: []column{
		{"claim", labelColumn}, {"verdict", labelColumn}, {"samples", numberColumn}, {"margin", numberColumn}, {"least at", textColumn},
	}}
	for _, claim := range c.Claims {
		r := claim.Result
		t.add(span{text: claim.ID}, verdictSpan(r.Verdict), span{text: grouped(r.Samples)}, span{text: marginText(r.Margin)}, span{text: pointBrief(r.At)})
	}
	return t
}

// tally counts the claims by verdict, in a sentence.
func (r *Checked) tally() string {
	total := 0
	var parts []string
	for _, v := range verdicts {
		n := 0
		for _, c := range r.Cases {
			n += c.count(v.verdict)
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
