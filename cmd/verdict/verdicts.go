package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/output/report"
	"github.com/verdict/verdict/internal/parallel"
	"github.com/verdict/verdict/proofs"
)

// A judge finds the result of a plan's task i.
type judge func(ctx context.Context, i int, o proofs.Options) (proofs.Result, error)

// reportOn judges every task, completes and prints the report, and returns the
// exit status. An internal error in one claim does not cost the user the others.
func (a *app) reportOn(ctx context.Context, p *plan, r *report.Checked, decide judge) error {
	claims := make([]report.Claim, len(p.tasks))
	faults := make([]error, len(p.tasks))
	err := a.forEachTask(p, func(i int, o proofs.Options) error {
		t := p.tasks[i]
		result, err := decide(ctx, i, o)
		if errors.Is(err, proofs.ErrInternal) {
			faults[i] = fmt.Errorf("%s, claim %s: %w", t.in.Name(), t.claim.ID, err)
			result = proofs.Result{ID: t.claim.ID, Verdict: proofs.Undecided, Reason: "an internal error", Margin: math.NaN()}
		} else if err != nil {
			return err
		}
		claims[i] = p.describe(t, result)
		claims[i].CutShort = result.Verdict == proofs.Undecided && ctx.Err() != nil
		if a.format == report.HTML && result.Verdict == proofs.Refuted {
			// Without its picture a refutation still stands.
			if claims[i].Section, err = proofs.Slice(ctx, t.in.Case, t.claim.ID, p.options(), result.At); errors.Is(err, proofs.ErrInternal) {
				faults[i] = err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	if ctx.Err() != nil {
		r.Stopped = stopReason(ctx)
	}
	r.Version, r.Options = buildVersion(), shellWords(p.flags(p.Set, p.Prove))
	for i, t := range p.tasks {
		if i == 0 || t.in != p.tasks[i-1].in {
			r.Cases = append(r.Cases, a.describeCase(t.in))
		}
		last := &r.Cases[len(r.Cases)-1]
		last.Claims = append(last.Claims, claims[i])
	}
	if err := errors.Join(append(faults, a.print(r))...); err != nil {
		return err
	}
	return statusOf(claims...)
}

// forEachTask works through the plan under a progress bar. Tasks run side by
// side, and each may use every thread, so that a long one has the machine to
// itself once the others are done.
func (a *app) forEachTask(p *plan, do func(i int, o proofs.Options) error) error {
	bar := a.startProgress("checking", len(p.tasks)*taskUnits)
	defer bar.stop()
	return parallel.For(a.jobs, len(p.tasks), func(i int) error {
		o := p.options()
		o.Progress = bar.task()
		defer o.Progress(1)
		return do(i, o)
	})
}

func (p *plan) describe(t task, result proofs.Result) report.Claim {
	c := report.Claim{ID: t.claim.ID, Words: t.claim.Words, Lines: t.claim.Lines, Notes: t.claim.Notes, Expect: t.claim.Expect, Result: result}
	if result.Failure != nil {
		c.Replay = p.replay(t, result)
	}
	return c
}

func (a *app) describeCase(in *input) report.Case {
	c := report.Case{Name: in.Name(), Title: in.Title(), Source: in.Citation()}
	if a.format == report.HTML {
		c.Updates, c.Definitions = in.file().Equations()
		c.Declarations, c.Text = in.file().Declarations(), in.text
	}
	return c
}

// statusOf returns the exit status that the claims' verdicts call for.
func statusOf(claims ...report.Claim) error {
	switch {
	case slices.ContainsFunc(claims, func(c report.Claim) bool { return c.Unexpected() }):
		return exitUnexpected
	case slices.ContainsFunc(claims, func(c report.Claim) bool { return c.Result.Verdict == proofs.Undecided }):
		return exitUndecided
	}
	return nil
}
