package check

import (
	"slices"
	"strings"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/proofs"
)

// A Claim is a claim as its file states it, with what checking found.
type Claim struct {
	cases.Claim
	Result proofs.Result
	// CutShort says that it is undecided only because the run was stopped.
	CutShort bool
	// Replay is the command that reproduces a refutation.
	Replay string
	// Section is where a refuted claim fails, if that was asked for.
	Section proofs.Section
}

// expectSlip marks a refuted step that harms no conclusion.
const expectSlip = "slip"

// Unexpected reports whether the claim was decided, and not as its file expects.
func (c *Claim) Unexpected() bool {
	switch verdict := c.Result.Verdict; {
	case verdict == proofs.Undecided:
		return false
	case c.Expect == "":
		return !Holds(verdict)
	case c.Expect == expectSlip:
		return verdict != proofs.Refuted
	case c.Expect == string(proofs.Proved) && verdict == proofs.Supported:
		return c.Result.ProofSought
	case c.Expect == string(proofs.Vacuous) && Holds(verdict):
		return !c.Result.NoInterior
	default:
		return string(verdict) != c.Expect
	}
}

// IsSlip reports whether the claim is refuted, and its file says that this harms no conclusion.
func (c *Claim) IsSlip() bool { return c.Expect == expectSlip && c.Result.Verdict == proofs.Refuted }

// Holds reports whether a verdict is proved or supported.
func Holds(v proofs.Verdict) bool { return v == proofs.Proved || v == proofs.Supported }

func (p *Plan) describe(t Task, result proofs.Result) Claim {
	c := Claim{Claim: t.Claim, Result: result}
	if len(p.Without) > 0 {
		// It is no longer the claim that the file's notes and its expect line speak of.
		c.Expect, c.Notes = "", []string{"Checked without " + strings.Join(p.Without, ", and without ") + "."}
	}
	if result.Failure != nil {
		c.Replay = p.replay(t, result)
	}
	return c
}

// replay returns the command that checks a refuted claim at its witness alone.
func (p *Plan) replay(t Task, result proofs.Result) string {
	// A setting that is repeated in another spelling does no harm.
	settings := slices.Clone(p.Set)
	typed := strings.Split(strings.Join(p.Set, ","), ",")
	for _, c := range result.At {
		if setting := c.Head() + "=" + c.Text; !slices.Contains(typed, setting) {
			settings = append(settings, setting)
		}
	}
	words := append(t.Input.CommandWords("check"), "--claim", t.Claim.ID)
	return command.ShellWords(append(words, p.Flags(settings, result.Failure.NeedsProver)...))
}
