package report

import (
	"fmt"
	"strings"

	"github.com/verdict/verdict/internal/command/check"
	"github.com/verdict/verdict/proofs"
)

// addOverview says in a few lines, case by case, what holds, what fails and what is new.
func (r Checked) addOverview(d *document, level int) {
	for i, c := range r.Cases {
		d.add(heading{level: level, text: span{text: c.Name(), link: claimAnchor(i, "")}})
		var f fields
		f.addIfAny("Holds", strings.Join(whatHolds(c), "; "))
		f.addIfAny("Fails", strings.Join(whatFails(c), "; "))
		f.addIfAny("New", strings.Join(whatIsNew(c), "; "))
		d.add(f)
	}
}

// claimIDs returns the IDs of a case's claims that have a verdict and pass a test.
func claimIDs(c check.Case, v proofs.Verdict, test func(check.Claim) bool) (ids []string) {
	for _, claim := range c.Claims {
		if claim.Result.Verdict == v && test(claim) {
			ids = append(ids, claim.ID)
		}
	}
	return ids
}

// phrase appends the IDs in the format, if there are any.
func phrase(parts []string, format string, ids []string) []string {
	if len(ids) == 0 {
		return parts
	}
	return append(parts, fmt.Sprintf(format, strings.Join(ids, ", ")))
}

func isNumbered(c check.Claim) bool { return numberedResult.MatchString(c.ID) }
func isRepair(c check.Claim) bool   { return strings.Contains(c.ID, repairSuffix) }
func isAny(check.Claim) bool        { return true }

func isConjecture(c check.Claim) bool {
	return strings.Contains(strings.ToLower(c.ID), "conjecture") && !isRepair(c)
}

// whatHolds counts the claims that hold, and names the paper's main results among them.
func whatHolds(c check.Case) (parts []string) {
	for _, v := range []proofs.Verdict{proofs.Proved, proofs.Supported} {
		if n := countVerdicts(c, v); n > 0 {
			count := fmt.Sprint(grouped(n), " ", v)
			main := claimIDs(c, v, func(c check.Claim) bool { return isNumbered(c) || v != proofs.Proved && isConjecture(c) })
			if len(main) > 0 {
				count += " (" + strings.Join(main, ", ") + strings.Repeat(", …", min(1, n-len(main))) + ")"
			}
			parts = append(parts, count)
		}
	}
	return parts
}

func whatFails(c check.Case) (parts []string) {
	parts = phrase(parts, "%s", claimIDs(c, proofs.Refuted, func(c check.Claim) bool { return !c.IsSlip() }))
	parts = phrase(parts, "no case meets %s", claimIDs(c, proofs.Vacuous, isAny))
	parts = phrase(parts, "undecided: %s", claimIDs(c, proofs.Undecided, isAny))
	if slips := claimIDs(c, proofs.Refuted, func(c check.Claim) bool { return c.IsSlip() }); len(slips) > 0 {
		parts = append(parts, counted(len(slips), "harmless slip"))
	}
	return parts
}

// whatIsNew names what the paper does not have: proofs of its conjectures, and repairs of claims that fail.
func whatIsNew(c check.Case) (parts []string) {
	parts = phrase(parts, "a proof of %s", claimIDs(c, proofs.Proved, isConjecture))
	mended := claimIDs(c, proofs.Refuted, func(claim check.Claim) bool {
		mends := func(repair check.Claim) bool { return strings.HasPrefix(repair.ID, claim.ID+repairSuffix) }
		return !claim.IsSlip() && len(claimIDs(c, proofs.Proved, mends)) > 0
	})
	return phrase(parts, "a proved repair of %s", mended)
}
