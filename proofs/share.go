package proofs

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/exactcheck"
	"github.com/verdict/verdict/internal/refute/floatcheck"
	"github.com/verdict/verdict/internal/refute/sample"
)

const (
	defaultShareSamples = 100_000
	// confidenceZ is the normal quantile of a two-sided 99.9% interval.
	confidenceZ = 3.2905267314919255
)

// A shareTrial estimates one share of one instance.
type shareTrial struct {
	*trial
	share     *claim.Share
	quantiles []sample.Quantile
}

// shareCounts counts the samples of a shareTrial. Its JSON form is part of a shard.
type shareCounts struct {
	counts
	Holds int `json:"holds"`
}

func (v *shareCounts) add(u *shareCounts) {
	v.counts.add(&u.counts)
	v.Holds += u.Holds
}

func (s *study) addShares() error {
	for i, in := range s.instances {
		for _, term := range in.Terms {
			share, ok := term.(*claim.Share)
			if !ok {
				continue
			}
			asked := *in
			asked.Shows = []claim.Statement{{Text: share.Text, Cond: share.Of}}
			// All shares take the same points, so a choice's estimate is the same when it is replayed alone.
			p := &shareTrial{trial: newTrial(in, pruned(asked), nil, s.stream), share: share}
			p.index = i
			for _, v := range p.sampled.Variables {
				quantile, err := sample.NewQuantile(v)
				if err != nil {
					return err
				}
				p.quantiles = append(p.quantiles, quantile)
			}
			s.shares = append(s.shares, p)
		}
	}
	return nil
}

// beyondShares returns what is left to check once an instance's shares are numbers.
func beyondShares(in *claim.Instance) *claim.Instance {
	for _, v := range claim.ReadBy(claim.Conds(in.Shows)...) {
		if _, isShare := in.Definer(v).(*claim.Share); !isShare {
			return pruned(*in)
		}
	}
	bare := *in
	bare.Variables, bare.Assumptions = nil, nil
	bare.Terms = slices.DeleteFunc(slices.Clone(in.Terms), func(t claim.Term) bool {
		_, isShare := t.(*claim.Share)
		return !isShare
	})
	return &bare
}

// count draws part i of n of the samples of every share.
func (s *study) count(ctx context.Context, i, n int) []shareCounts {
	type part struct {
		shareTrial int
		shareCounts
	}
	samples, sums := cmp.Or(s.Samples, defaultShareSamples), make([]shareCounts, len(s.shares))
	from, to := portion((samples+unitSize-1)/unitSize*len(s.shares), i, n)
	fold(ctx, s.Options, from, to, func(w *worker, u int) part {
		k, first := u%len(s.shares), u/len(s.shares)*unitSize
		return part{k, s.shares[k].count(w, first, min(unitSize, samples-first))}
	}, func(b part) bool {
		sums[b.shareTrial].add(&b.shareCounts)
		return true
	})
	return sums
}

func (p *shareTrial) count(w *worker, first, n int) shareCounts {
	program := p.program()
	points, _ := w.columns(program.Space)
	for lane := range n {
		w.streams[lane] = p.stream.Fork(uint64(first + lane))
	}
	for i, quantile := range p.quantiles {
		column := points[i][:n]
		for lane := range column {
			column[lane] = w.streams[lane].Float()
		}
		quantile(column)
	}
	var v shareCounts
	j, looks := w.Judge(program, points, n), p.effort().rechecks
	for lane, status := range j.Status {
		f := exactcheck.Finding{Status: status, Why: j.Why(lane)}
		if status == claim.Recheck {
			if f.Why = unrechecked; looks > 0 {
				looks--
				f = p.checker().Quick(w.ctx, program.Space.Exact(tape.Row(nil, points, lane)))
			}
		}
		v.record(&f)
	}
	return v
}

func (v *shareCounts) record(f *exactcheck.Finding) {
	switch f.Status {
	case claim.Holds:
		v.Holds++
		v.admit(true)
	case claim.Fails:
		v.admit(true)
	case claim.Excluded:
		v.Excluded++
	case claim.Unsettled, claim.Recheck, claim.Doubtful:
		v.unsettled(true, f.Why)
	case claim.Undefined:
		v.unsettled(true, "the condition is undefined")
	}
}

// estimate records the shares, and prepares the trials that compare them. It
// returns false if the verdict is settled without those.
func (s *study) estimate(counted []shareCounts, r *Result) bool {
	var all counts
	estimates := make([]floatcheck.Estimates, len(s.instances))
	for k, p := range s.shares {
		v := &counted[k]
		all.add(&v.counts)
		// An unsettled sample may go either way, so it widens the interval.
		low, _ := wilson(v.Holds, v.Admitted)
		_, high := wilson(v.Holds+v.Unknown, v.Admitted)
		r.Shares = append(r.Shares, Share{
			Text: p.share.Text, Stated: stated(p.stated, p.share), Choices: choices(p.stated.Picks),
			Samples: v.Admitted, Estimate: float64(v.Holds) / float64(v.Admitted-v.Unknown), Low: low, High: high,
		})
		if estimates[p.index] == nil {
			estimates[p.index] = floatcheck.Estimates{}
		}
		estimates[p.index][p.share] = floatcheck.Estimate{Low: low, High: high}
		switch {
		case r.Verdict != "":
		case v.Admitted == 0:
			r.Verdict, r.Reason = Vacuous, "no sample of "+p.share.Text+" met the assumptions"
		case v.doubtful():
			r.Verdict, r.Reason = Undecided, v.doubt()
		}
	}
	r.count(&all)
	s.addTrials(estimates)
	return r.Verdict == ""
}

// wilson returns Wilson's score interval for k successes in n trials.
func wilson(k, n int) (low, high float64) {
	const z2 = confidenceZ * confidenceZ
	x, m := float64(k), float64(n)
	half := float64(confidenceZ * math.Sqrt(float64(x*(m-x))/m+z2/4))
	return max(0, (x+z2/2-half)/(m+z2)), min(1, (x+z2/2+half)/(m+z2))
}

// stated returns the figure that a show of the form "share approx figure" gives.
func stated(in *claim.Instance, share *claim.Share) string {
	for _, show := range in.Shows {
		if a, ok := show.Cond.(*claim.Approx); ok && a.Value == share.Value {
			words := strings.Fields(strings.ReplaceAll(a.Text, "≈", " "))
			return words[len(words)-1]
		}
	}
	return ""
}
