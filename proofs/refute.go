package proofs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover"
	"github.com/verdict/verdict/internal/refute/exactcheck"
	"github.com/verdict/verdict/internal/refute/secondopinion"
)

// errStray can come only from a shard, since confirmation is deterministic.
var errStray = errors.New("a recorded counterexample does not fail here; the shards were changed, or come from another case or release")

// reportSample reports a sample at which a show was found false or undefined.
// It confirms that afresh, so nothing is taken on a shard's word.
func (s *study) reportSample(ctx context.Context, at lead, r *Result) error {
	t := s.trials[at.Instance]
	x := t.program().Space.Exact(at.X)
	w := witness{t.checker().Careful(ctx, x), x}
	if w.Status != exactcheck.Fails && w.Status != exactcheck.Undefined {
		return fmt.Errorf("claim %s: %w", s.id, errStray)
	}
	return t.report(ctx, w, r)
}

// report shrinks a witness and makes it the result.
func (t *trial) report(ctx context.Context, w witness, r *Result) error {
	w = t.shrink(newWorker(ctx), w)
	r.At, r.Tried = t.point(w.x), nil
	r.setProof(nil)
	var inner Point
	for i := len(t.stated.Variables); i < len(w.x); i++ {
		if v := t.sampled.Variables[i].Symbol; slices.Contains(t.sampled.Reach(w.Show.Cond.Reads()), v) {
			inner = append(inner, coordinate(v.Name(), w.x[i]))
		}
	}
	if w.Status == exactcheck.Undefined {
		r.Verdict, r.Margin, r.Reason = Undecided, math.NaN(), undefinedReason(w, slices.Concat(r.At, inner))
		return nil
	}
	for _, figure := range w.Figures {
		if err := secondopinion.Review(figure); err != nil {
			return fmt.Errorf("%w: claim %s at %s: %w", ErrInternal, r.ID, r.At.words(), err)
		}
	}
	r.Verdict, r.Margin, r.Reason = Refuted, min(w.Margin, 0), ""
	r.Failure = &Failure{Condition: w.Show.Text, Details: w.Details}
	if len(inner) > 0 {
		r.Failure.Details = append(r.Failure.Details, "at "+inner.words())
	}
	r.setProof(t.certify(ctx, w, r.Failure))
	return nil
}

func undefinedReason(w witness, at Point) string {
	reason := w.Show.Text + " is undefined"
	if len(at) > 0 {
		reason += " at " + at.words()
	}
	// The first detail only names the part that is undefined.
	for _, detail := range w.Details[min(1, len(w.Details)):] {
		reason += "; " + detail
	}
	return reason
}

// certify records what a failure rests on. Where that is sampling or simulation,
// it asks the prover for the same facts at the witness, and returns its steps.
func (t *trial) certify(ctx context.Context, w witness, f *Failure) []proof.Step {
	if f.Certified = w.Basis.Certifies(); f.Certified {
		if f.Certificate = "exact or interval arithmetic confirms the assumptions and the failure at these values"; w.Solved {
			f.Certificate += ", with Krawczyk's test for each solution"
		}
		return nil
	}
	if w.Basis&exactcheck.Statistics == 0 {
		if a := t.proveFailure(ctx, w); a.Proved {
			f.Certified, f.Certificate = true, "the assumptions and the failure are proved at these values"
			return a.Steps
		}
	}
	f.Certificate = "it rests on " + (w.Basis &^ exactcheck.Listing).String()
	return nil
}

func (t *trial) proveFailure(ctx context.Context, w witness) claim.Attempt {
	var plain, atSolutions []claim.Statement
	for _, a := range t.sampled.Assumptions {
		if t.program().Stage(a.Cond) == 0 {
			plain = append(plain, a)
		} else {
			atSolutions = append(atSolutions, a)
		}
	}
	if len(plain) > 0 {
		assumed := t.proveAt(ctx, w.x, plain)
		if !assumed.Proved {
			return assumed
		}
		rest := *t.sampled
		rest.Assumptions = atSolutions
		if f := newTrial(&rest, &rest, nil, t.stream).checker().Careful(ctx, w.x); f.Status == exactcheck.Fails && f.Basis.Certifies() {
			return assumed
		}
	}
	// A proof about every solution in a set would not show that there is one.
	if len(t.sampled.Sets()) > 0 {
		return claim.Attempt{}
	}
	if not, ok := w.Show.Cond.(*claim.Not); ok {
		return t.proveAt(ctx, w.x, []claim.Statement{{Text: strings.TrimPrefix(w.Show.Text, "not "), Cond: not.Cond}})
	}
	return t.proveAt(ctx, w.x, []claim.Statement{{Text: "not " + w.Show.Text, Cond: &claim.Not{Text: "not " + w.Show.Text, Cond: w.Show.Cond}}})
}

// proveAt tries to prove statements, which read no member of a set, at one point.
func (t *trial) proveAt(ctx context.Context, x []expr.Expr, statements []claim.Statement) claim.Attempt {
	in := claim.Instance{Variables: slices.Clone(t.sampled.Variables), Shows: statements}
	for i := range in.Variables {
		in.Variables[i].Range = model.Range{Lo: x[i], Hi: x[i]}
	}
	reach := t.sampled.Reach((&claim.And{Parts: claim.Conds(statements)}).Reads())
	in.Terms = slices.DeleteFunc(slices.Clone(t.sampled.Terms), func(term claim.Term) bool {
		s, ok := term.(*claim.Solution)
		return ok && s.Each && !slices.Contains(reach, s.Points[0][0])
	})
	return prover.Instance(ctx, &in)
}
