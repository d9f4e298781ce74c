package check

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/proofs"
)

// A Report holds the results of a plan.
type Report struct {
	Cases []Case
	// Stopped says why the work was cut short, if it was.
	Stopped string
	// Version and Options say how the report was made.
	Version, Options string
	// Fault joins the internal errors. Each costs the user one claim's verdict, and not the others.
	Fault error
}

// A Case is a case file with the claims that were checked.
type Case struct {
	*command.Input
	Claims []Claim
}

func (t Task) decide(ctx context.Context, o proofs.Options) (proofs.Result, error) {
	if t.Parts != nil {
		return proofs.Merge(ctx, t.Input.Case, t.Claim.ID, o, t.Parts)
	}
	return proofs.Check(ctx, t.Input.Case, t.Claim.ID, o)
}

// Run decides every task. With sections, it also finds where each refuted claim fails, for a picture.
func (p *Plan) Run(ctx context.Context, sections bool) (*Report, error) {
	claims := make([]Claim, len(p.Tasks))
	faults := make([]error, len(p.Tasks))
	err := p.ForEach(func(i int, t Task, o proofs.Options) error {
		result, err := t.decide(ctx, o)
		if errors.Is(err, proofs.ErrInternal) {
			faults[i] = fmt.Errorf("%s, claim %s: %w", t.Input.Name(), t.Claim.ID, err)
			result = proofs.Result{ID: t.Claim.ID, Verdict: proofs.Undecided, Reason: "an internal error"}
			result.Margin = math.NaN()
		} else if err != nil {
			return err
		}
		claims[i] = p.describe(t, result)
		claims[i].CutShort = result.Verdict == proofs.Undecided && ctx.Err() != nil
		if sections && result.Verdict == proofs.Refuted {
			// Without its picture a refutation still stands.
			claims[i].Section, err = proofs.Slice(ctx, t.Input.Case, t.Claim.ID, p.options(), result.At)
			if errors.Is(err, proofs.ErrInternal) {
				faults[i] = err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	r := &Report{Stopped: command.StopReason(ctx), Version: p.Env.Version, Fault: errors.Join(faults...)}
	r.Options = command.ShellWords(p.Flags(p.Set, p.Prove))
	for i, t := range p.Tasks {
		if i == 0 || t.Input != p.Tasks[i-1].Input {
			r.Cases = append(r.Cases, Case{Input: t.Input})
		}
		last := &r.Cases[len(r.Cases)-1]
		last.Claims = append(last.Claims, claims[i])
	}
	return r, nil
}

// An Exploration says which assumptions a claim needs, or where it fails.
type Exploration struct {
	// Case is the name of the claim's file.
	Case  string
	Claim Claim
	proofs.Exploration
	// Stopped says why the work was cut short, if it was.
	Stopped string
}

// Explore explores the one claim that the request selects.
func Explore(ctx context.Context, env command.Env, in *command.Input, r Request) (*Exploration, error) {
	if len(r.Claims) > 1 || len(r.Claims) == 0 && len(in.Claims()) > 1 {
		var ids []string
		for _, claim := range in.Claims() {
			ids = append(ids, claim.ID)
		}
		return nil, errors.New("explore takes one claim; choose it with --claim from " + strings.Join(ids, ", "))
	}
	p, err := NewPlan(env, []*command.Input{in}, r)
	if err != nil {
		return nil, err
	}
	var found proofs.Exploration
	err = p.ForEach(func(_ int, t Task, o proofs.Options) (err error) {
		found, err = proofs.Explore(ctx, in.Case, t.Claim.ID, o)
		return err
	})
	if err != nil {
		return nil, err
	}
	return &Exploration{in.Name(), p.describe(p.Tasks[0], found.Result), found, command.StopReason(ctx)}, nil
}
