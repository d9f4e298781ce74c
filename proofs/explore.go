package proofs

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/refute/sample"
)

const (
	// boundDigits is the precision of a proposed bound.
	boundDigits = 2
	// boundTries is how often a bound is tightened past a new witness before it is given up.
	boundTries = 4
)

// Explore checks a claim and then varies its hypotheses. If the claim is not
// refuted it drops each in turn. If it is, it maps the failures and looks for
// simple bounds that exclude them. If ctx ends, it returns what it has.
func Explore(ctx context.Context, c *cases.Case, id string, o Options) (e Exploration, err error) {
	defer guard(&err)
	o.Progress = nil
	if e.Result, err = Check(ctx, c, id, o); err != nil || ctx.Err() != nil {
		return e, err
	}
	if e.Result.Verdict == Refuted {
		return e, e.mapFailures(ctx, c, o)
	}
	hypotheses, err := Hypotheses(c, id, o)
	if err != nil {
		return e, err
	}
	for _, hypothesis := range hypotheses {
		weaker := o
		weaker.Without = append(slices.Clip(o.Without), hypothesis)
		r, err := Check(ctx, c, id, weaker)
		if err != nil {
			return e, fmt.Errorf("without %s: %w", hypothesis, err)
		}
		e.Dropped = append(e.Dropped, Dropped{hypothesis, r})
	}
	return e, nil
}

func (e *Exploration) mapFailures(ctx context.Context, c *cases.Case, o Options) error {
	id := e.Result.ID
	s, err := newStudy(c, id, o.fixing(e.Result.At))
	if err != nil || len(s.shares) > 0 {
		return err
	}
	failures := s.failures(ctx, e.Result.At)
	for _, choice := range s.failingChoices(failures) {
		e.Failing = append(e.Failing, choice.Span)
		for _, label := range choice.spared {
			with, setting := o, choice.Name+" = "+label
			with.Set = append(slices.Clip(o.Set), setting)
			if r, err := check(ctx, c, id, with); err == nil && r.holds() {
				e.Repairs = append(e.Repairs, Repair{setting, r})
			}
		}
	}
	for _, q := range s.quantities() {
		span, ok := s.span(ctx, q, failures)
		if !ok {
			continue
		}
		for _, b := range []*bound{{q, "<", &span.Low}, {q, ">", &span.High}} {
			if repair, ok := b.repair(ctx, c, id, o, s.choicesAt(e.Result.At)); ok {
				e.Repairs = append(e.Repairs, repair)
			}
		}
		e.Failing = append(e.Failing, span)
	}
	return nil
}

// choicesAt returns the settings that pin the claim's choices to those of a point.
func (s *study) choicesAt(p Point) []string {
	var settings []string
	if t, _ := s.locate(p); t != nil {
		for _, pick := range t.stated.Picks {
			settings = append(settings, pick.Name+" = "+pick.Text)
		}
	}
	return settings
}

func (r *Result) holds() bool { return r.Verdict == Proved || r.Verdict == Supported }

// A bound keeps a quantity on one side of its failures.
type bound struct {
	quantity
	relation string
	// failure is the most extreme one so far. Checking the bound may move it.
	failure *float64
}

// repair rounds the bound away from the failures, and checks the claim under it.
// It first spends all the samples on the choices under which the claim is known to fail.
func (b *bound) repair(ctx context.Context, c *cases.Case, id string, o Options, failing []string) (Repair, bool) {
	pinned := o
	pinned.Set, pinned.Prove = slices.Concat(o.Set, failing), false
	for range boundTries {
		limit, above := sample.Bracket(*b.failure, boundDigits)
		if b.relation == ">" {
			limit = above
		}
		if b.relation == "<" && !(limit > b.low) || b.relation == ">" && !(limit < b.high) {
			break
		}
		assumption := fmt.Sprintf("%s %s %s", b.name, b.relation, sample.Text(limit))
		var r Result
		var err error
		if len(failing) > 0 {
			r, err = check(ctx, c, id, pinned, assumption)
		}
		if r.Verdict != Refuted {
			r, err = check(ctx, c, id, o, assumption)
		}
		if err != nil || r.Verdict != Refuted {
			return Repair{assumption, r}, err == nil && r.holds()
		}
		if x := b.at(r.At); !math.IsNaN(x) {
			*b.failure = x
		}
	}
	return Repair{}, false
}
