package report

import (
	"cmp"
	"fmt"

	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/proofs"
)

// global adds what is known of global stability, if that was asked for.
func (a Analysis) global(d *document) {
	g := a.Global
	if g == nil {
		return
	}
	orbits := "every orbit"
	if g.Starts != "" {
		orbits += " that starts with " + g.Starts
	}
	d.heading(2, "Global stability")
	f := fields{{label: "Verdict", value: verdictSpan(g.Verdict)}}
	f.add("Claim", fmt.Sprintf("%s attracts %s", cmp.Or(a.nameIfAny(g.Attractor), "A stable solution"), orbits))
	if g.Rival >= 0 {
		f.add("Rival", a.label(g.Rival))
	}
	if g.Start != nil {
		f.add("Start", namedValues(a.States, g.Start, readingDigits))
	}
	f.addIfAny("Reason", g.Reason)
	if g.Verdict == proofs.Supported {
		f.add("Evidence", "every orbit that was tried tends to it, and no other solution is among those starts")
	}
	if g.Proof != nil {
		f = append(f, field{label: "Proof", steps: g.Proof})
	}
	f.add("Not proved", g.Tried...)
	d.add(f)
}

// nameIfAny is name, or "" for the index −1.
func (a Analysis) nameIfAny(i int) string {
	if i < 0 {
		return ""
	}
	return a.name(i)
}

type globalJSON struct {
	Verdict   proofs.Verdict        `json:"verdict"`
	Attractor *int                  `json:"attractor"`
	Starts    string                `json:"starts"`
	Reason    string                `json:"reason,omitempty"`
	Rival     *int                  `json:"rival,omitempty"`
	Start     jsonObject[jsonFloat] `json:"start,omitempty"`
	Proof     []string              `json:"proof,omitempty"`
	Tried     []string              `json:"tried,omitempty"`
}

func (a Analysis) globalJSON() *globalJSON {
	g := a.Global
	if g == nil {
		return nil
	}
	j := &globalJSON{Verdict: g.Verdict, Starts: g.Starts, Reason: g.Reason, Proof: proof.Outline(g.Proof), Tried: g.Tried}
	if g.Attractor >= 0 {
		j.Attractor = &g.Attractor
	}
	if g.Rival >= 0 {
		j.Rival = &g.Rival
	}
	if g.Start != nil {
		j.Start = namedJSON(a.States, g.Start)
	}
	return j
}
