package prover

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
)

// A log collects what a proof says.
type log struct {
	steps   []proof.Step
	tried   []proof.Miss
	suspect map[expr.Expr]expr.Expr
	// The steps from part on are about one case of one system, so none is repeated there.
	part   int
	system *model.System
}

func (l *log) say(format string, args ...any) {
	l.add(proof.Say(format, args...))
}

func (l *log) add(steps ...proof.Step) {
	l.steps = slices.Concat(l.steps[:l.part], proof.AppendNew(l.steps[l.part:], steps...))
}

// begin opens a part, in which earlier words may have a new meaning.
func (l *log) begin(format string, args ...any) {
	l.part = len(l.steps)
	l.say(format, args...)
}

// about notes which system the next steps call f.
func (l *log) about(sys *model.System) {
	if l.system != nil && l.system != sys {
		l.begin("Now take the model under the claim's other settings.")
	}
	l.system = sys
}

func (l *log) fail(format string, args ...any) bool {
	l.tried = append(l.tried, proof.Miss{Obstacle: fmt.Sprintf(format, args...)})
	return false
}

// take records an attempt, and reports whether it is a proof.
func (l *log) take(a claim.Attempt) bool {
	if a.Proved {
		l.add(a.Steps...)
		return true
	}
	l.tried = append(l.tried, a.Tried...)
	if a.Suspect != nil {
		l.suspect = a.Suspect
	}
	return false
}

// first keeps the steps of the first way that succeeds, or else the reasons of all.
func (l *log) first(ways ...func() bool) bool {
	before := *l
	for _, way := range ways {
		if way() {
			l.tried, l.suspect = before.tried, before.suspect
			return true
		}
		l.steps, l.part, l.system = before.steps, before.part, before.system
	}
	return false
}
