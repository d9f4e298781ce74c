package global

import (
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// An argument is a proof, or else the reason why there is none.
type argument struct {
	steps []proof.Step
	// checks holds algebra that no step rests on yet. In a chain, the next step does.
	checks []proof.Step
	// gaps names the hypotheses that fail. It is empty in a proof.
	gaps []proof.Miss
	// firm says that a hypothesis is false at a known point, so that splitting
	// the region cannot help.
	firm bool
	// suspect is a point at which a hypothesis is false. The claim may fail there too.
	suspect map[expr.Expr]expr.Expr
}

// A lemma is an argument that is made only when it is needed.
type lemma func() argument

func (a argument) holds() bool { return len(a.gaps) == 0 }

// restated is the lemma of an argument that is already made.
func (a argument) restated() argument { return a }

func (a argument) attempt() claim.Attempt {
	if !a.holds() {
		return claim.Attempt{Tried: a.gaps, Suspect: a.suspect}
	}
	steps := slices.Clone(a.steps)
	if last := len(steps) - 1; last >= 0 {
		steps[last] = steps[last].On(a.checks...)
		return claim.Attempt{Proved: true, Steps: steps}
	}
	return claim.Attempt{Proved: true, Steps: a.checks}
}

func step(format string, args ...any) argument {
	return argument{steps: []proof.Step{proof.Say(format, args...)}}
}

func gap(format string, args ...any) argument {
	return argument{gaps: []proof.Miss{{Obstacle: proof.Textf(format, args...).String()}}}
}

// inapplicable is the gap of a rule that is not meant for a map of this form. No user is told of it.
var inapplicable = argument{gaps: []proof.Miss{{Obstacle: "it does not apply", Met: -1000}}}

// says is the lemma that needs no check beyond those before it.
func says(format string, args ...any) lemma {
	return func() argument { return step(format, args...) }
}

// chain joins lemmas, and stops at the first that fails.
func chain(lemmas ...lemma) (whole argument) {
	for met, l := range lemmas {
		part := l()
		if !part.holds() {
			return part.withGaps(func(m *proof.Miss) { m.Met += met })
		}
		whole = whole.then(part)
	}
	return whole
}

// then joins two proofs.
func (a argument) then(b argument) argument {
	if len(b.steps) == 0 {
		return argument{steps: a.steps, checks: slices.Concat(a.checks, b.checks)}
	}
	steps := slices.Clone(b.steps)
	steps[0] = steps[0].On(a.checks...)
	return argument{steps: proof.AppendNew(a.steps, steps...), checks: b.checks}
}

// asCheck moves a proof out of the outline, to where it supports the next step.
func (a argument) asCheck() argument {
	if !a.holds() {
		return a
	}
	return argument{checks: a.attempt().Steps}
}

// either returns the first lemma that holds, or else the gaps of all.
func either(lemmas ...lemma) argument {
	failed := argument{firm: true}
	for _, l := range lemmas {
		a := l()
		if a.holds() {
			return a
		}
		failed.gaps, failed.firm = slices.Concat(failed.gaps, a.gaps), failed.firm && a.firm
		if a.suspect != nil {
			failed.suspect = a.suspect
		}
	}
	if failed.holds() {
		return gap("there is nothing to try")
	}
	return failed
}

func (a argument) withGaps(change func(*proof.Miss)) argument {
	a.gaps = slices.Clone(a.gaps)
	for i := range a.gaps {
		change(&a.gaps[i])
	}
	return a
}

// under names the rule or the case in which the gaps arise.
func (a argument) under(label string) argument {
	return a.withGaps(func(m *proof.Miss) { m.Method, m.Obstacle = label, m.String() })
}

// advising adds what the user might try.
func (a argument) advising(advice string) argument {
	return a.withGaps(func(m *proof.Miss) { m.Advice = advice })
}

// shown checks a hypothesis with little work, as suits one of several candidates.
func shown(p *algebra.Prover, c claim.Cond, denial string) argument {
	if steps, ok := p.Show(c); ok {
		return argument{checks: steps}
	}
	return gap("could not rule out: %s", denial)
}

// require checks a hypothesis. If it is false somewhere, the gap is its denial
// followed by the point.
func require(p *algebra.Prover, c claim.Cond, denial string) argument {
	if a := shown(p, c, denial); a.holds() {
		return a
	}
	attempt := p.Prove(c)
	if attempt.Proved {
		return argument{checks: attempt.Steps}
	}
	if p.Exhausted() {
		return gap("the work budget ran out")
	}
	if attempt.Suspect == nil {
		return gap("could not rule out: %s", denial)
	}
	var point []string
	reads := c.Reads()
	for _, v := range p.Variables() {
		if value, ok := attempt.Suspect[v.Symbol]; ok && slices.Contains(reads, v.Symbol) {
			point = append(point, fmt.Sprintf("%s = %s", v.Symbol, value))
		}
	}
	if len(point) > 0 {
		denial += " at " + strings.Join(point, ", ")
	}
	a := gap("%s", denial)
	a.firm, a.suspect, a.gaps[0].At = true, attempt.Suspect, attempt.Suspect
	return a
}

// requires is the lemma of [require].
func requires(p *algebra.Prover, c claim.Cond, denial string) lemma {
	return func() argument { return require(p, c, denial) }
}

// shows is the lemma of [shown].
func shows(p *algebra.Prover, c claim.Cond, denial string) lemma {
	return func() argument { return shown(p, c, denial) }
}
