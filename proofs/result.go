package proofs

import (
	"strings"

	"github.com/verdict/verdict/internal/model/proof"
)

// A Verdict is the answer to a claim.
type Verdict string

// The verdicts.
const (
	// Proved: established on the whole region by exact or interval arithmetic.
	Proved Verdict = "proved"
	// Supported: no counterexample among the samples or in a search from them.
	Supported Verdict = "supported"
	// Refuted: a witness meets the assumptions and breaks the conclusion.
	Refuted Verdict = "refuted"
	// Vacuous: no point was found that meets the assumptions, or only a set of no volume.
	Vacuous Verdict = "vacuous"
	// Undecided: too many samples could not be settled, or the work was cut short.
	Undecided Verdict = "undecided"
)

// A Result is what checking found out about one claim.
type Result struct {
	ID      string
	Verdict Verdict
	// Reason explains a vacuous or undecided verdict.
	Reason string
	// ProvedEmpty says of a vacuous claim that no point meets its assumptions, and not only that none was found.
	ProvedEmpty bool

	// Samples counts the admissible samples. Unknown of them could not be
	// settled, for the listed Causes.
	Samples, Unknown int
	Causes           []Cause
	// Excluded counts the points left out because an assumption is undefined there.
	Excluded int
	// NoInterior says that no sample from inside the ranges met the assumptions.
	NoInterior bool

	// Margin is the signed distance from failure at the point At, or NaN.
	// At is the witness of a refuted claim, the nearest miss of a vacuous one,
	// the point where a conclusion is undefined, or else where the margin is least.
	Margin float64
	At     Point

	// Failure is set for a refuted claim.
	Failure *Failure
	// Shares holds the estimate of each share, for each choice.
	Shares []Share

	// Proof holds the main steps of the proof of a proved claim, unnumbered. A refuted
	// one has them if it took a proof to certify its witness.
	Proof []string
	// ProofSought says that the claim was checked with Options.Prove.
	ProofSought bool
	// Tried says why an attempted proof did not succeed.
	Tried []string

	steps []proof.Step
}

// Steps returns the whole proof, of which Proof is the outline.
func (r Result) Steps() []proof.Step { return r.steps }

func (r *Result) setProof(steps []proof.Step) { r.steps, r.Proof = steps, proof.Outline(steps) }

// A Cause is a reason why samples could not be settled.
type Cause struct {
	Why     string
	Samples int
}

// A Point gives values to a claim's choices and variables.
type Point []Coordinate

// A Coordinate is one name's value at a point.
type Coordinate struct {
	Name string
	// Text is the exact value, or a choice's label, as a setting would spell it.
	Text string
	// Value is the float nearest a number, and NaN for a label.
	Value float64
	// Function is set for a member of a class. Text is then its formula.
	Function *Function
}

// Head returns the left side of the setting for a coordinate, such as b or s(z).
func (c Coordinate) Head() string {
	if c.Function == nil {
		return c.Name
	}
	return c.Name + "(" + strings.Join(c.Function.Arguments, ", ") + ")"
}

// A Failure says how a claim fails at its witness.
type Failure struct {
	// Condition is the conclusion that fails, in the user's words.
	Condition string
	// Details say which part of it fails and by how much.
	Details []string
	// Certified says that exact or interval arithmetic confirms the assumptions
	// and the failure at the witness as printed. Otherwise it is numerical evidence.
	Certified bool
	// Certificate says how it was confirmed, or what it rests on.
	Certificate string
	// NeedsProver says that replaying the witness takes Options.Prove.
	NeedsProver bool
}

// A Share is an estimated probability with its 99.9% confidence interval.
type Share struct {
	Text string
	// Stated is the figure that the claim gives for it with approx, if any.
	Stated              string
	Choices             Point
	Estimate, Low, High float64
	Samples             int
}

// An Exploration says how a claim depends on its hypotheses.
type Exploration struct {
	Result Result
	// Dropped holds, for a claim that is not refuted, the result without each
	// hypothesis in turn.
	Dropped []Dropped
	// Failing holds, for a refuted claim, the values at which failures were found.
	Failing []Span
	// Repairs are further assumptions, any one of which leaves no failure that was found.
	Repairs []Repair
}

// Dropped is the result of a claim without one hypothesis.
type Dropped struct {
	Hypothesis string
	Result     Result
}

// A Span is the extent of the failures along one variable or choice.
type Span struct {
	Name string
	// Low and High are the extremes of a variable, and Range is its whole range.
	Low, High float64
	Range     string
	// Labels are the failing alternatives of a choice.
	Labels []string
}

// A Repair is a simple bound with the result of the claim under it.
type Repair struct {
	Assumption string
	Result     Result
}

// A Section is a picture of where a claim fails: its outcome on a grid over one
// or two variables, with the others held at the witness.
type Section struct {
	// Axes has one or two entries, or none if the claim has no variable.
	Axes []Axis
	// Cells holds the outcomes, the first axis running fastest.
	Cells []Cell
}

// An Axis lists a variable's values along a Section, in increasing order.
type Axis struct {
	Name    string
	Values  []float64
	Log     bool
	Witness float64
}

// A Cell is a claim's outcome at one point of a Section, in floating point.
type Cell uint8

// The outcomes.
const (
	Outside Cell = iota // the assumptions do not hold
	Holds
	Fails
	Unsettled
)
