package report

import (
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strings"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/command/check"
	"github.com/verdict/verdict/proofs"
)

// verdicts lists the verdicts in the order in which reports count them.
var verdicts = []struct {
	verdict proofs.Verdict
	tone    tone
	meaning string
}{
	{proofs.Proved, good, "Established on the whole stated region by exact or interval arithmetic."},
	{proofs.Supported, fair, "No counterexample was found among the samples or in a search from them. " +
		"This is evidence, not proof."},
	{proofs.Refuted, bad, "A witness meets the assumptions and breaks the conclusion. It is certified if " +
		"exact or interval arithmetic confirms both at the values printed, and otherwise it is numerical evidence."},
	{proofs.Vacuous, doubtful, "No point was found that meets the assumptions, or only a set of no volume."},
	{proofs.Undecided, doubtful, "Too many samples could not be settled, or the work was cut short."},
}

func verdictSpan(v proofs.Verdict) span {
	s := span{text: string(v)}
	for _, known := range verdicts {
		if known.verdict == v {
			s.tone = known.tone
		}
	}
	return s
}

// verdictText returns the verdict, with how it compares with the expect line.
func verdictText(c check.Claim) string {
	verdict := string(c.Result.Verdict)
	switch {
	case c.Expect == "" || c.Result.Verdict == proofs.Undecided:
		return verdict
	case c.Unexpected():
		return fmt.Sprintf("%s, against the line %q", verdict, "expect "+c.Expect)
	case check.Holds(c.Result.Verdict):
		return verdict
	case c.IsSlip():
		return verdict + " (a known slip)"
	}
	return verdict + ", as expected"
}

// needsDetails reports whether there is more to say than a table's row does.
func needsDetails(c check.Claim, withProofs bool) bool {
	r := c.Result
	if c.CutShort {
		return false
	}
	return !check.Holds(r.Verdict) || c.Unexpected() || hasUnsettled(r) || r.Excluded > 0 || len(c.Notes) > 0 ||
		withProofs && len(r.Proof)+len(r.Tried) > 0
}

// claimFields tells all that is known of the claim.
func claimFields(c check.Claim, withProofs bool) fields {
	var f fields
	f.addIfAny("Claim", c.Words)
	f = append(f, resultFields(c.Result)...)
	if c.Replay != "" {
		f = append(f, field{label: "Replay", value: span{text: c.Replay, tone: verbatim}})
	}
	if withProofs || c.Result.Failure != nil { // a witness that took a proof to certify shows it
		f = append(f, proofFields(c.Result)...)
	}
	f.add("Note", c.Notes...)
	return f
}

// resultFields gives the grounds for a verdict, but for its proof.
func resultFields(r proofs.Result) fields {
	f := failureFields(r)
	f.addIfAny("Reason", r.Reason)
	if r.Verdict == proofs.Supported {
		f.add("Evidence", supportText(r))
	}
	if len(r.At) > 0 && r.Verdict == proofs.Vacuous {
		f.add("Nearest miss", pointBrief(r.At))
	}
	if len(r.At) > 0 && r.Verdict == proofs.Undecided {
		f.add("At", pointExact(r.At))
	}
	if hasUnsettled(r) {
		f.add("Unsettled", fmt.Sprintf("%s of %s", grouped(r.Unknown), counted(r.Samples, "sample")))
		for _, cause := range r.Causes {
			f.add("", grouped(cause.Samples)+": "+cause.Why)
		}
	}
	if r.Excluded > 0 {
		f.add("Left out", counted(r.Excluded, "point")+" where an assumption is undefined")
	}
	return f
}

// hasUnsettled reports whether unknown samples bear on the verdict. They do not on a proof or a witness.
func hasUnsettled(r proofs.Result) bool {
	return r.Unknown > 0 && r.Verdict != proofs.Refuted && r.Verdict != proofs.Proved
}

func supportText(r proofs.Result) string {
	text := "no counterexample in " + counted(r.Samples, "sample")
	if !math.IsNaN(r.Margin) {
		text += "; least margin " + marginText(r.Margin)
		if len(r.At) > 0 {
			text += " at " + pointBrief(r.At)
		}
	}
	return text
}

func failureFields(r proofs.Result) fields {
	if r.Failure == nil {
		return nil
	}
	var f fields
	f.addIfAny("Witness", pointExact(r.At))
	lines := r.Failure.Details
	if len(lines) == 0 || !strings.HasPrefix(lines[0], r.Failure.Condition+":") {
		lines = append([]string{r.Failure.Condition}, lines...)
	}
	f.add("Fails", lines...)
	evidence := "numerical evidence"
	if r.Failure.Certified {
		evidence = "certified"
	}
	if r.Failure.Certificate != "" {
		evidence += ": " + r.Failure.Certificate
	}
	f.add("Basis", evidence)
	return f
}

func proofFields(r proofs.Result) fields {
	var f fields
	if len(r.Proof) > 0 {
		f = append(f, field{label: "Proof", steps: r.Steps()})
	}
	f.add("Not proved", r.Tried...)
	return f
}

// marginDigits is enough for a margin, of which only the sign is a contract.
const marginDigits = 3

func marginText(margin float64) string {
	if math.IsNaN(margin) {
		return "-"
	}
	return digits(margin, marginDigits)
}

// pointExact writes a point as --set reads it.
func pointExact(p proofs.Point) string {
	return pointText(p, func(c proofs.Coordinate) string { return c.Text })
}

var longNumber = regexp.MustCompile(`\b(\d+\.\d{4,}(e-?\d+)?|\d+/\d{5,})`)

// pointBrief writes a point in few digits.
func pointBrief(p proofs.Point) string {
	return pointText(p, func(c proofs.Coordinate) string {
		const short = 6
		if c.Function != nil {
			return longNumber.ReplaceAllStringFunc(c.Text, func(text string) string {
				exact, _ := new(big.Rat).SetString(text)
				x, _ := exact.Float64()
				return digits(x, marginDigits)
			})
		}
		if len(c.Text) <= short || !floatmath.Finite(c.Value) {
			return c.Text
		}
		return briefNumber(c.Value)
	})
}

// briefNumber formats x in few digits. Since margins are often least just
// inside an open end, it writes 1-2e-9 and not 1.
func briefNumber(x float64) string {
	rounded, whole := digits(x, marginDigits), math.Round(x)
	switch gap := x - whole; {
	case gap == 0 || !(math.Abs(whole) < 10) || rounded != digits(whole, -1):
		return rounded
	case gap < 0:
		return rounded + digits(gap, 1)
	default:
		return rounded + "+" + digits(gap, 1)
	}
}

func pointText(p proofs.Point, value func(proofs.Coordinate) string) string {
	parts := make([]string, len(p))
	for i, c := range p {
		parts[i] = c.Head() + "=" + value(c)
	}
	return strings.Join(parts, ", ")
}

// shareTable lists the claims' shares, if they have any.
func shareTable(claims ...check.Claim) []block {
	t := &table{columns: []column{{"claim", labelColumn}, {"share", textColumn}}}
	t.columns = append(t.columns, numberColumns("stated", "estimate", "99.9% interval")...)
	for _, c := range claims {
		id := c.ID
		for _, s := range c.Result.Shares {
			text := s.Text
			if len(s.Choices) > 0 {
				text += " with " + pointExact(s.Choices)
			}
			interval := percent(s.Low, math.Floor) + " to " + percent(s.High, math.Ceil)
			t.add(spans(id, text, s.Stated, percent(s.Estimate, math.Round), interval)...)
			id = ""
		}
	}
	if len(t.rows) == 0 {
		return nil
	}
	return []block{t}
}

// percent formats a probability to two decimals, or to more if it is within a
// tenth of a percent of 0 or 1, rounding it with the given function.
func percent(p float64, round func(float64) float64) string {
	if math.IsNaN(p) {
		return "-"
	}
	const mostDecimals = 10
	decimals, scale := 2, 1e4
	for edge := min(p, 1-p); edge > 0 && edge*scale < 10 && decimals < mostDecimals; {
		decimals, scale = decimals+1, scale*10
	}
	return fmt.Sprintf("%.*f%%", decimals, round(p*scale)/(scale/100))
}
