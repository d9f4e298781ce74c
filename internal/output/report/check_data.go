package report

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"

	"github.com/verdict/verdict/internal/command/check"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/proofs"
)

type caseJSON struct {
	Name   string      `json:"name"`
	Title  string      `json:"title,omitempty"`
	Source string      `json:"source,omitempty"`
	Claims []claimJSON `json:"claims"`
}

type claimJSON struct {
	ID        string `json:"id"`
	Statement string `json:"statement,omitempty"`
	resultJSON
	Expect     string     `json:"expect,omitempty"`
	Unexpected bool       `json:"unexpected"`
	Replay     string     `json:"replay,omitempty"`
	Notes      []string   `json:"notes,omitempty"`
	Steps      []stepJSON `json:"steps,omitempty"`
}

type resultJSON struct {
	Verdict     proofs.Verdict `json:"verdict"`
	Reason      string         `json:"reason,omitempty"`
	ProvedEmpty bool           `json:"proved_empty,omitempty"`
	Samples     int            `json:"samples"`
	Undecided   int            `json:"undecided"`
	Causes      []causeJSON    `json:"causes,omitempty"`
	Excluded    int            `json:"excluded"`
	Margin      jsonFloat      `json:"margin"`
	At          pointJSON      `json:"at"`
	Witness     *pointJSON     `json:"witness"`
	Certified   bool           `json:"certified"`
	Failure     *failureJSON   `json:"failure,omitempty"`
	Estimate    jsonFloat      `json:"estimate"`
	Shares      []shareJSON    `json:"shares,omitempty"`
	Proof       []string       `json:"proof,omitempty"`
	Tried       []string       `json:"tried,omitempty"`
}

type causeJSON struct {
	Why     string `json:"why"`
	Samples int    `json:"samples"`
}

type failureJSON struct {
	Condition   string             `json:"condition"`
	Details     []string           `json:"details,omitempty"`
	Certificate string             `json:"certificate,omitempty"`
	Exact       jsonObject[string] `json:"exact"`
}

type shareJSON struct {
	Share    string    `json:"share"`
	Choices  pointJSON `json:"choices"`
	Stated   string    `json:"stated,omitempty"`
	Estimate jsonFloat `json:"estimate"`
	Low      jsonFloat `json:"low"`
	High     jsonFloat `json:"high"`
	Samples  int       `json:"samples"`
}

// A pointJSON is an object of numbers and of choices' labels.
type pointJSON proofs.Point

func (p pointJSON) MarshalJSON() ([]byte, error) {
	var o jsonObject[json.Marshaler]
	for _, c := range p {
		if math.IsNaN(c.Value) {
			label, _ := json.Marshal(c.Text)
			o.add(c.Name, json.RawMessage(label))
		} else {
			o.add(c.Name, jsonFloat(c.Value))
		}
	}
	return o.MarshalJSON()
}

func (r Checked) json() any {
	return struct {
		Stopped string     `json:"stopped,omitempty"`
		Cases   []caseJSON `json:"cases"`
	}{r.Stopped, jsonList(r.Cases, func(c check.Case) caseJSON {
		return caseJSON{c.Name(), c.Title(), c.Citation(), jsonList(c.Claims, func(claim check.Claim) claimJSON {
			out := newClaimJSON(claim)
			if r.Steps {
				out.Steps = jsonList(proof.WriteOut(claim.Result.Steps(), true), newStepJSON)
			}
			return out
		})}
	})}
}

func newClaimJSON(c check.Claim) claimJSON {
	return claimJSON{c.ID, c.Words, newResultJSON(c.Result), c.Expect, c.Unexpected(), c.Replay, c.Notes, nil}
}

func newResultJSON(r proofs.Result) resultJSON {
	out := resultJSON{
		Verdict: r.Verdict, Reason: r.Reason, ProvedEmpty: r.ProvedEmpty,
		Samples: r.Samples, Undecided: r.Unknown, Excluded: r.Excluded,
		Causes: jsonList(r.Causes, func(c proofs.Cause) causeJSON { return causeJSON(c) }),
		Margin: jsonFloat(r.Margin), At: pointJSON(r.At),
		Estimate: jsonFloat(firstShare(r).Estimate),
		Shares: jsonList(r.Shares, func(s proofs.Share) shareJSON {
			estimate, low, high := jsonFloat(s.Estimate), jsonFloat(s.Low), jsonFloat(s.High)
			return shareJSON{s.Text, pointJSON(s.Choices), s.Stated, estimate, low, high, s.Samples}
		}),
		Proof: r.Proof, Tried: r.Tried,
	}
	if f := r.Failure; f != nil {
		out.Witness, out.Certified = &out.At, f.Certified
		out.Failure = &failureJSON{Condition: f.Condition, Details: f.Details, Certificate: f.Certificate}
		for _, c := range r.At {
			out.Failure.Exact.add(c.Name, c.Text)
		}
	}
	return out
}

// firstShare returns the result's first share, or one whose figures are NaN.
func firstShare(r proofs.Result) proofs.Share {
	if len(r.Shares) == 0 {
		return proofs.Share{Estimate: math.NaN(), Low: math.NaN(), High: math.NaN()}
	}
	return r.Shares[0]
}

func (r Checked) records() [][]string {
	rows := [][]string{append(append([]string{"case", "id"}, resultHeader()...), "statement", "expect", "replay")}
	for _, c := range r.Cases {
		for _, claim := range c.Claims {
			row := append([]string{c.Name(), claim.ID}, resultRecord(claim.Result)...)
			rows = append(rows, append(row, claim.Words, claim.Expect, claim.Replay))
		}
	}
	return rows
}

func resultHeader() []string {
	return strings.Fields("verdict samples undecided margin at certified fails reason estimate low high")
}

func resultRecord(r proofs.Result) []string {
	var certified, condition string
	if r.Failure != nil {
		certified, condition = strconv.FormatBool(r.Failure.Certified), r.Failure.Condition
	}
	share := firstShare(r)
	return []string{
		string(r.Verdict), strconv.Itoa(r.Samples), strconv.Itoa(r.Unknown), fullNumber(r.Margin), pointExact(r.At),
		certified, condition, r.Reason, fullNumber(share.Estimate), fullNumber(share.Low), fullNumber(share.High),
	}
}
