package proofs

import (
	"context"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover"
	"github.com/verdict/verdict/internal/refute/exactcheck"
)

// prove tries to prove every instance, and stops at the first that resists. A
// proof counts only if provable is set: of a vacuous claim it would say nothing.
func (s *study) prove(ctx context.Context, r *Result, provable bool) error {
	// Samples that could not be settled do not show that the region has a point.
	if r.Verdict == Undecided && !slices.ContainsFunc(s.trials, func(t *trial) bool { return !prover.Empty(ctx, t.stated) }) {
		r.Verdict, r.Reason = Vacuous, "exact algebra shows that no point meets the assumptions"
		return nil
	}
	var proofs [][]proof.Step
	for _, t := range s.trials {
		attempt, picks := t.attempt(ctx), choices(t.stated.Picks).words()
		if w, ok := t.follow(ctx, attempt.Suspect); ok && (w.Status == exactcheck.Fails || provable) {
			err := t.report(ctx, w, r)
			if r.Failure != nil {
				r.Failure.NeedsProver = len(t.sampled.Variables) > len(t.stated.Variables)
			}
			return err
		}
		if !attempt.Proved {
			if provable {
				r.Tried = forChoices(proof.Explain(attempt.Tried), picks)
			}
			return nil
		}
		proofs = append(proofs, attempt.Steps)
	}
	if provable {
		r.Verdict, r.Reason = Proved, ""
		r.setProof(s.writeUp(proofs))
	}
	return nil
}

// attempt tries to prove the trial. One with no variables may just be evaluated.
func (t *trial) attempt(ctx context.Context) claim.Attempt {
	if len(t.sampled.Variables) == 0 {
		switch f := t.checker().Careful(ctx, nil); {
		case f.Basis == exactcheck.Listing && f.Status == exactcheck.Holds:
			if a := prover.Unique(ctx, t.stated); a.Proved {
				a.Steps = append(a.Steps, proof.Say("Nothing varies. Krawczyk's test encloses each solution, "+
					"and interval arithmetic confirms each conclusion there."))
				return a
			}
		case f.Basis != 0:
		case f.Status == exactcheck.Outside:
			return provedBy("The assumptions are false, so there is nothing to show.")
		case f.Status == exactcheck.Holds:
			return provedBy("Nothing varies, and exact or interval arithmetic confirms each conclusion.")
		}
	}
	return prover.Instance(ctx, t.stated)
}

func provedBy(sentence string) claim.Attempt {
	return claim.Attempt{Proved: true, Steps: []proof.Step{proof.Say("%s", sentence)}}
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
	return witness{f, x}, f.Status == exactcheck.Fails || f.Status == exactcheck.Undefined
}

// forChoices says, at the start of some lines, which choices they are about.
func forChoices(lines []string, label string) []string {
	if label == "" || len(lines) == 0 {
		return lines
	}
	return slices.Concat([]string{"For " + label + ": " + lines[0]}, lines[1:])
}
