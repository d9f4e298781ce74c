package proofs

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/refute/floatcheck"
	"github.com/verdict/verdict/internal/refute/sample"
)

const (
	defaultSamples = 10_000
	// leastPerChoice raises the default, so that a claim with many choices still visits the faces of each.
	leastPerChoice = 256
	// maxSamples keeps every count within what JSON readers hold exactly.
	maxSamples int64 = 1e15
	// unknownPercent is the share of interior samples that may stay unsettled under a verdict.
	unknownPercent = 5
)

// A study is the checking of one claim under one set of options.
type study struct {
	Options
	id        string
	file      *resolve.File
	lowering  resolve.Settings
	stream    sample.Stream
	instances []*claim.Instance
	shares    []*shareTrial
	// trials are what is sampled of the instances, once the claim's shares are known.
	trials []*trial
	// members says which alternatives of a choice are proved to be in its class.
	members map[claim.Pick]bool
	// attempts holds the proofs that have been tried, and brief says that few samples are drawn.
	attempts map[*claim.Instance]attempted
	brief    bool
}

func (o Options) settings(assuming ...string) resolve.Settings {
	return resolve.Settings{Set: o.Set, Use: o.Use, Without: o.Without, Assuming: assuming}
}

func newStudy(c *cases.Case, id string, o Options, assuming ...string) (*study, error) {
	s, err := lower(c, id, o, assuming...)
	if err == nil && len(s.shares) == 0 {
		s.addTrials(nil)
	}
	return s, err
}

// lower returns a study that has its instances, but as yet no trials.
func lower(c *cases.Case, id string, o Options, assuming ...string) (*study, error) {
	if o.Samples < 0 || int64(o.Samples) > maxSamples {
		return nil, fmt.Errorf("the number of samples must be between 1 and %g, not %d", float64(maxSamples), o.Samples)
	}
	if o.Jobs <= 0 {
		o.Jobs = runtime.GOMAXPROCS(0)
	}
	instances, err := (*resolve.File)(c).Instances(id, o.settings(assuming...))
	if err != nil {
		return nil, err
	}
	s := &study{Options: o, id: id, stream: sample.NewStream(o.Seed, id), instances: instances}
	s.file, s.lowering, s.members = (*resolve.File)(c), o.settings(assuming...), map[claim.Pick]bool{}
	s.attempts = map[*claim.Instance]attempted{}
	if err := s.addShares(); err != nil {
		return nil, fmt.Errorf("%s: claim %s: %w", c.Name(), id, err)
	}
	return s, nil
}

func (s *study) addTrials(shares []floatcheck.Estimates) {
	for i, in := range s.instances {
		if len(in.Members()) > 0 {
			continue
		}
		var estimates floatcheck.Estimates
		stated := s.withoutProvedLines(in)
		if shares != nil {
			stated, estimates = beyondShares(stated), shares[i]
		}
		t := s.trialOf(stated, estimates, len(s.trials))
		t.instance = in
		s.trials = append(s.trials, t)
	}
	// Named members come first, as they give the simpler witnesses.
	for _, in := range s.instances {
		if len(in.Members()) > 0 && s.covering(in) == nil {
			for _, d := range s.drawings(in) {
				s.trials = append(s.trials, s.drawnTrial(d, len(s.trials)))
			}
		}
	}
}

func (s *study) trialOf(in *claim.Instance, shares floatcheck.Estimates, index int) *trial {
	t := newTrial(in, hoist(in), shares, s.stream.Fork(uint64(index)))
	t.index = index
	return t
}

// gather does part i of n of the work that grows with the number of samples.
func (s *study) gather(ctx context.Context, i, n int) gathered {
	if len(s.shares) > 0 {
		return gathered{Shares: s.count(ctx, i, n)}
	}
	return gathered{Tally: s.survey(ctx, i, n)}
}

// conclude turns all that was gathered into a verdict.
func (s *study) conclude(ctx context.Context, g gathered) (Result, error) {
	r := Result{ID: s.id, Margin: math.NaN(), ProofSought: s.Prove}
	var err error
	if len(s.shares) == 0 {
		r.count(&g.Tally.counts)
		err = s.decide(ctx, &g.Tally, &r)
	} else if s.estimate(g.Shares, &r) {
		s.Progress = nil
		t := s.survey(ctx, 0, 1)
		err = s.decide(ctx, &t, &r)
	}
	if ctx.Err() != nil {
		return interrupted(ctx, r), nil
	}
	return r, err
}

func (r *Result) count(c *counts) {
	r.Samples, r.Unknown, r.Excluded, r.Causes = c.Admitted, c.Unknown, c.Excluded, c.causes()
}

// decide looks for a failure near the samples, and otherwise weighs them. It then tries a proof.
func (s *study) decide(ctx context.Context, t *tally, r *Result) (err error) {
	if t.Admitted == 0 && t.Witness == nil {
		s.surveyEqualMembers(ctx, t)
		r.count(&t.counts)
	}
	if t.Witness == nil && (!s.brief || s.trials[0].program().Cost < floatcheck.Solving) {
		s.search(ctx, t)
	}
	if t.Witness == nil && !s.brief {
		s.resolveOpen(ctx, t)
	}
	r.Verdict, r.NoInterior = Supported, t.Interior == 0 && t.Witness == nil
	if least := slices.Concat(t.Inner, t.Outer); len(least) > 0 {
		best := slices.MinFunc(least, byMargin)
		trial := s.trials[best.Instance]
		r.Margin, r.At = best.Margin, trial.point(trial.program().Space.Exact(best.X))
	}
	// A proof counts only if the region is seen to have a point, and none is sure to be bad.
	provable := t.Admitted > 0
	switch bad := cmp.Or(t.Witness, t.Undefined); {
	case bad != nil:
		var sure bool
		if sure, err = s.reportSample(ctx, *bad, r); err != nil || sure && r.Verdict == Refuted {
			return err
		}
		provable = !sure
	case len(s.trials) == 0, t.Admitted > 0 && s.undrawn(ctx) != "":
		r.Verdict, r.Reason, r.Margin, r.At = Undecided, s.undrawn(ctx), math.NaN(), nil
	case t.Admitted == 0:
		s.reportVacuous(ctx, r)
	case t.doubtful():
		r.Verdict, r.Reason, r.Margin, r.At = Undecided, t.doubt(), math.NaN(), nil
	}
	if s.Prove && len(s.shares) == 0 {
		err = s.prove(ctx, r, provable)
	}
	if err == nil && r.Verdict == Supported {
		err = s.searchMembers(ctx, r)
	}
	return err
}

// openAttempts is how many unsettled points the prover is asked about.
const openAttempts = 2

// resolveOpen finds out whether the claim is undefined or false at points that
// lack a solution, a supremum or a limit.
func (s *study) resolveOpen(ctx context.Context, sum *tally) {
	attempts := 0
	for _, at := range sum.Open {
		t := s.trials[at.Instance]
		f, asked := t.checker().Resolve(ctx, t.program().Space.Exact(at.X))
		switch f.Status {
		case claim.Fails:
			sum.Witness = &at
			return
		case claim.Undefined:
			sum.Undefined = &at
		}
		if asked {
			attempts++
		}
		if attempts == openAttempts {
			return
		}
	}
}

func byMargin(a, b lead) int { return cmp.Compare(a.Margin, b.Margin) }
