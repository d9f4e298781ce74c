package proofs

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/claim"
	"github.com/verdict/verdict/internal/confirm"
	"github.com/verdict/verdict/internal/prove"
)

// namedChoices is how many combinations of choices a shared proof lists.
const namedChoices = 3

// An argument is a proof, with the combinations of choices that it serves.
type argument struct {
	steps   []string
	choices []string
}

// prove tries to prove every instance, and stops at the first that resists. A
// proof counts only if provable is set: of a vacuous claim it would say nothing.
func (s *study) prove(ctx context.Context, r *Result, provable bool) error {
	var arguments []argument
	for _, t := range s.trials {
		attempt, picks := t.attempt(ctx), choices(t.stated.Picks).words()
		if w, ok := t.follow(ctx, attempt.Suspect); ok && (w.Status == confirm.Fails || provable) {
			err := t.report(ctx, w, r)
			if r.Failure != nil {
				r.Failure.NeedsProver = len(t.sampled.Variables) > len(t.stated.Variables)
			}
			return err
		}
		if !attempt.Proved {
			if provable {
				r.Tried = forChoices(attempt.Tried, picks)
			}
			return nil
		}
		i := slices.IndexFunc(arguments, func(a argument) bool { return slices.Equal(a.steps, attempt.Steps) })
		if i < 0 {
			i, arguments = len(arguments), append(arguments, argument{steps: attempt.Steps})
		}
		arguments[i].choices = append(arguments[i].choices, picks)
	}
	if provable {
		r.Verdict, r.Reason, r.Proof = Proved, "", writeOut(arguments)
	}
	return nil
}

// attempt tries to prove the trial. One with no variables may just be evaluated.
func (t *trial) attempt(ctx context.Context) claim.Attempt {
	if len(t.sampled.Variables) == 0 {
		switch f := t.checker().Careful(ctx, nil); {
		case f.Basis != 0:
		case f.Status == confirm.Outside:
			return claim.Attempt{Proved: true, Steps: []string{"The assumptions are false, so there is nothing to show."}}
		case f.Status == confirm.Holds:
			return claim.Attempt{Proved: true, Steps: []string{"Nothing varies, and exact or interval arithmetic confirms each conclusion."}}
		}
	}
	return prove.Instance(ctx, t.stated)
}

// follow confirms the prover's lead like any sample.
func (t *trial) follow(ctx context.Context, suspect map[expr.Expr]expr.Expr) (witness, bool) {
	if suspect == nil {
		return witness{}, false
	}
	x := make([]expr.Expr, len(t.sampled.Variables))
	for i, axis := range t.program().Space.Axes {
		var ok bool
		if x[i], ok = suspect[axis.Symbol]; !ok {
			x[i] = axis.Exact(axis.At(0))
		}
	}
	f := t.checker().Careful(ctx, x)
	if t.void(newWorker(ctx)) && !f.Basis.Certifies() {
		return witness{}, false
	}
	return witness{f, x}, f.Status == confirm.Fails || f.Status == confirm.Undefined
}

func writeOut(arguments []argument) []string {
	if len(arguments) == 1 {
		a := arguments[0]
		if len(a.choices) > 1 {
			return append(a.steps, fmt.Sprintf("These steps hold for each of the %d combinations of choices.", len(a.choices)))
		}
		return a.steps
	}
	var steps []string
	for _, a := range arguments {
		label := strings.Join(a.choices[:min(len(a.choices), namedChoices)], "; for ")
		if more := len(a.choices) - namedChoices; more > 0 {
			label += fmt.Sprintf("; and for %d more", more)
		}
		steps = append(steps, forChoices(a.steps, label)...)
	}
	return steps
}

// forChoices says, at the start of some lines, which choices they are about.
func forChoices(lines []string, label string) []string {
	if label == "" || len(lines) == 0 {
		return lines
	}
	return slices.Concat([]string{"For " + label + ": " + lines[0]}, lines[1:])
}
