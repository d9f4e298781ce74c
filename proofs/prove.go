package proofs

import (
	"context"
	"math"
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
	if r.Verdict == Undecided && s.provedEmpty(ctx) {
		r.Verdict, r.Reason, r.ProvedEmpty = Vacuous, "it is proved that no point meets the assumptions", true
	}
	if r.ProvedEmpty {
		return nil
	}
	var proofs [][]proof.Step
	var proved []*claim.Instance
	for _, in := range s.instances {
		if s.covering(in) != nil {
			continue
		}
		attempt := s.attempt(ctx, in)
		if w := attempt.trial.followAll(ctx, attempt.Attempt); w.Status >= claim.Undefined {
			t, w := s.preferInterior(ctx, attempt.trial, attempt.trial.bestWitness(ctx, w.x))
			// What the samples found stands, unless this says more.
			if fails := w.Status == claim.Fails; fails && (w.certain() || r.Verdict != Refuted) ||
				w.Status == claim.Undefined && provable && r.Verdict != Refuted {
				err := t.report(w, r)
				if r.Failure != nil {
					r.Failure.NeedsProver = len(t.sampled.Variables) > len(t.stated.Variables) || len(w.Steps) > 0
				}
				return err
			}
		}
		if !attempt.Proved {
			if provable && r.Verdict != Refuted {
				r.Tried = forChoices(proof.Explain(attempt.Tried), choices(in.Picks).words())
			}
			return nil
		}
		proofs, proved = append(proofs, attempt.Steps), append(proved, in)
	}
	if provable {
		if r.Verdict != Supported {
			r.Margin, r.At, r.Failure = math.NaN(), nil, nil
		}
		r.Verdict, r.Reason = Proved, ""
		r.setProof(s.writeUp(proved, proofs))
	}
	return nil
}

// By default a proved claim gets briefPart times fewer samples, among at most
// briefTrials combinations of its choices. They show that its region has a
// point, and would expose a fault of the prover.
const briefPart, briefTrials = 5, 16

// settleBriefly gives the verdict from few samples, if the user has not asked for
// a number of them and the claim can be proved.
func (s *study) settleBriefly(ctx context.Context) (r Result, settled bool, err error) {
	if !s.Prove || s.Samples != 0 || len(s.shares) > 0 {
		return r, false, nil
	}
	brief := *s
	brief.brief, brief.Progress = true, nil
	found := brief.survey(ctx, 0, 1)
	if found.Witness != nil || found.Undefined != nil || found.Admitted == 0 {
		return r, false, nil
	}
	for _, in := range s.instances {
		if s.covering(in) == nil && !s.attempt(ctx, in).Proved {
			return r, false, nil
		}
	}
	r, err = brief.conclude(ctx, gathered{Tally: found})
	if s.Progress != nil {
		s.Progress(1)
	}
	return r, true, err
}

// An attempted is an attempt at a proof, with the trial in which its suspect point lies.
type attempted struct {
	claim.Attempt
	trial *trial
}

// attempt tries, once, to prove an instance. A formula that is set in place of a
// class may be served by the proof for the class.
func (s *study) attempt(ctx context.Context, in *claim.Instance) attempted {
	a, done := s.attempts[in]
	if done {
		return a
	}
	if i := slices.IndexFunc(s.trials, func(t *trial) bool { return t.instance == in }); i < 0 {
		a.Attempt = prover.Instance(ctx, s.withoutProvedLines(in))
		a.Suspect = nil
	} else if a = (attempted{s.trials[i].attempt(ctx), s.trials[i]}); !a.Proved {
		if general := s.attemptForClass(ctx, in); general.Proved {
			a = attempted{Attempt: general}
		}
	}
	s.attempts[in] = a
	return a
}

// attempt tries to prove the trial. One with no variables may just be evaluated.
func (t *trial) attempt(ctx context.Context) claim.Attempt {
	evaluable := len(t.sampled.Variables) == 0
	if evaluable {
		if a := evaluated(t.checker().Unaided(ctx, nil)); a.Proved {
			return a
		}
	}
	a := prover.Instance(ctx, t.stated)
	if !a.Proved && evaluable {
		f := t.checker().Certify(ctx, nil)
		if b := evaluated(f); b.Proved {
			return b
		}
		if f.Status >= claim.Undefined {
			a.Suspect = map[expr.Expr]expr.Expr{}
		}
	}
	return a
}

// evaluated returns the proof, if there is one, in the finding for a trial with no variables.
func evaluated(f exactcheck.Finding) claim.Attempt {
	sentence := "Nothing varies, and exact or interval arithmetic confirms each conclusion."
	switch {
	case f.Basis != 0 || f.Status != claim.Holds && f.Status != claim.Outside:
		return claim.Attempt{}
	case f.Status == claim.Outside:
		sentence = "The assumptions are false, so there is nothing to show."
	case f.Solved:
		sentence = "Nothing varies. Krawczyk's test encloses each solution, there is no other, " +
			"and interval arithmetic confirms each conclusion there."
	}
	return claim.Attempt{Proved: true, Steps: append(f.Steps, proof.Say("%s", sentence))}
}

// maxSuspects bounds the points of one attempt that are tried as witnesses, as each needs the exact check.
const maxSuspects = 3

// followAll tries the prover's main lead, and then the points at which the hypotheses of other rules fail.
func (t *trial) followAll(ctx context.Context, a claim.Attempt) (w witness) {
	if a.Suspect == nil {
		return w
	}
	suspects := []map[expr.Expr]expr.Expr{a.Suspect}
	for _, miss := range slices.Backward(a.Tried) {
		same := func(known map[expr.Expr]expr.Expr) bool {
			return !slices.ContainsFunc(t.sampled.Variables, func(v claim.Variable) bool {
				return known[v.Symbol] != miss.At[v.Symbol]
			})
		}
		if miss.At != nil && len(suspects) < maxSuspects && !slices.ContainsFunc(suspects, same) {
			suspects = append(suspects, miss.At)
		}
	}
	for _, suspect := range suspects {
		if w = t.follow(ctx, suspect); w.Status >= claim.Undefined {
			break
		}
	}
	return w
}

// follow confirms the prover's lead like any sample.
func (t *trial) follow(ctx context.Context, suspect map[expr.Expr]expr.Expr) witness {
	if suspect == nil {
		return witness{}
	}
	x := make([]expr.Expr, len(t.sampled.Variables))
	for i, axis := range t.program().Space.Axes {
		var ok bool
		if x[i], ok = suspect[axis.Symbol]; !ok {
			x[i] = axis.Exact(axis.At(0))
		}
	}
	f := t.checker().Certify(ctx, x)
	if t.hasNoVolume(newWorker(ctx)) && !f.Basis.Certifies() {
		return witness{}
	}
	return witness{Finding: f, x: x}
}

// forChoices says, at the start of some lines, which choices they are about.
func forChoices(lines []string, label string) []string {
	if label == "" || len(lines) == 0 {
		return lines
	}
	return slices.Concat([]string{"For " + label + ": " + lines[0]}, lines[1:])
}
