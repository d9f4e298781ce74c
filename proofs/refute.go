package proofs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/exactcheck"
	"github.com/verdict/verdict/internal/refute/secondopinion"
)

// errStray can come only from a shard, since confirmation is deterministic.
var errStray = errors.New("a recorded counterexample does not fail here; " +
	"the shards were changed, or come from another case or release")

// A witness is a point at which a show is false or undefined, or seems to be.
type witness struct {
	exactcheck.Finding
	x []expr.Expr
	// note says how a witness on a face stands to the inside of the ranges.
	note string
}

// certain reports whether the finding rests on nothing but proofs and exact arithmetic.
func (w witness) certain() bool { return w.Status >= claim.Undefined && w.Basis.Certifies() }

// weight ranks witnesses by what they show.
func (w witness) weight() int {
	if w.certain() {
		return 2*int(w.Status) + 1
	}
	return 2 * int(w.Status)
}

// reportSample reports a sample at which a show was found false or undefined, and
// whether that is certain. It confirms it afresh, so nothing is taken on a shard's word.
func (s *study) reportSample(ctx context.Context, at lead, r *Result) (certain bool, err error) {
	t := s.trials[at.Instance]
	x := t.program().Space.Exact(at.X)
	w := t.bestWitness(ctx, x)
	if w.Status < claim.Doubtful {
		// A proof may overturn what orbits or samples suggested, but nothing else can.
		if t.checker().Unaided(ctx, x).Status < claim.Unsettled {
			return false, fmt.Errorf("claim %s: %w", s.id, errStray)
		}
		r.Verdict, r.Margin, r.At = Undecided, math.NaN(), t.point(x)
		r.Reason = "it seemed to fail at " + r.At.words() + ", but a closer look did not bear that out"
		return false, nil
	}
	if len(s.shares) == 0 {
		t, w = s.preferInterior(ctx, t, w)
	}
	t, w = s.milder(ctx, t, w)
	return w.certain(), t.report(w, r)
}

// bestWitness simplifies a point, as far as that loses none of the certainty.
func (t *trial) bestWitness(ctx context.Context, x []expr.Expr) witness {
	check := t.checker()
	// Proofs are slow, so at first they are sought only where the simplifying ends.
	simple := t.shrink(ctx, witness{Finding: check.Unaided(ctx, x), x: x}, check.Unaided, t.effort().shrinks)
	simple.Finding = check.Certify(ctx, simple.x)
	if simple.certain() && simple.Status == claim.Fails || slices.Equal(simple.x, x) {
		return simple
	}
	if first := (witness{Finding: check.Certify(ctx, x), x: x}); first.weight() > simple.weight() {
		return t.shrink(ctx, first, check.Certify, provedShrinks)
	}
	return simple
}

// provedShrinks bounds the looks at simpler witnesses, if each takes a proof.
const provedShrinks = 12

// report makes a witness the result.
func (t *trial) report(w witness, r *Result) error {
	r.At, r.Tried, r.Failure = t.point(w.x), nil, nil
	r.setProof(nil)
	var inner Point
	for i := len(t.stated.Variables); i < len(w.x); i++ {
		if v := t.sampled.Variables[i].Symbol; slices.Contains(t.sampled.Reach(w.Show.Cond.Reads()), v) {
			inner = append(inner, coordinate(v.Name(), w.x[i]))
		}
	}
	if w.Status != claim.Fails {
		r.Verdict, r.Margin, r.Reason = Undecided, math.NaN(), undecidedReason(w, slices.Concat(r.At, inner))
		return nil
	}
	for _, figure := range w.Figures {
		if err := secondopinion.Review(figure); err != nil {
			return fmt.Errorf("%w: claim %s at %s: %w", ErrInternal, r.ID, r.At.words(), err)
		}
	}
	r.Verdict, r.Margin, r.Reason = Refuted, min(w.Margin, 0), ""
	r.Failure = &Failure{Condition: w.Show.Text, Details: w.Details}
	r.Failure.Certified, r.Failure.Certificate = w.certain(), certificate(w)
	if len(inner) > 0 {
		r.Failure.Details = append(r.Failure.Details, "at "+inner.words())
	}
	if w.note != "" {
		r.Failure.Details = append(r.Failure.Details, w.note)
	}
	r.Failure.Details = append(r.Failure.Details, t.startsNote(w.Show.Cond)...)
	if w.certain() {
		r.setProof(w.Steps)
	}
	return nil
}

// startsNote warns of a witness whose initial state has nothing to do with the orbit that fails.
func (t *trial) startsNote(c claim.Cond) []string {
	global, ok := c.(claim.Global)
	if !ok {
		for _, part := range claim.Parts(c) {
			if note := t.startsNote(part); note != nil {
				return note
			}
		}
		return nil
	}
	isStart := func(v expr.Expr) bool {
		named := func(state expr.Expr) bool { return expr.Var(state.Name()) == v }
		return slices.ContainsFunc(global.Model().States, named) && !slices.Contains(c.Reads(), v)
	}
	var assumed []string
	for _, a := range t.stated.Assumptions {
		if slices.ContainsFunc(a.Cond.Reads(), isStart) {
			assumed = append(assumed, a.Text)
		}
	}
	if assumed == nil {
		return nil
	}
	note := "assume does not restrict where the orbits of " + c.Wording() + " start"
	switch c.(type) {
	case *claim.Bounded, *claim.Absorbing:
	default:
		if claim.Everywhere(claim.Starts(global)) {
			unclosed := strings.TrimSuffix(c.Wording(), ")")
			note += fmt.Sprintf("; for that, write %s, %s)", unclosed, strings.Join(assumed, " and "))
		}
	}
	return []string{note}
}

// undecidedReason says where a show is undefined, or seems to fail.
func undecidedReason(w witness, at Point) string {
	reason := w.Show.Text + " is undefined"
	if w.SeemsToFail {
		reason = w.Show.Text + " seems to fail"
	} else if !w.certain() {
		reason = w.Show.Text + " seems to be undefined"
	}
	if len(at) > 0 {
		reason += " at " + at.words()
	}
	reason = strings.Join(append([]string{reason}, w.Details...), "; ")
	if w.SeemsToFail {
		reason += "; but that rests on " + w.Basis.String() + ", which refutes nothing"
	}
	return reason
}

// certificate says how a failure was confirmed, or what it rests on.
func certificate(w witness) string {
	switch {
	case !w.certain():
		return "it rests on " + w.Basis.String()
	case len(w.Steps) > 0:
		return "the assumptions and the failure are proved at these values"
	case w.Solved:
		return confirmedExactly + ", with Krawczyk's test for each solution"
	}
	return confirmedExactly
}

const confirmedExactly = "exact or interval arithmetic confirms the assumptions and the failure at these values"
