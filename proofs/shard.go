package proofs

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/verdict/verdict/cases"
)

// A Partial is what one shard found out about a claim. It travels as JSON.
type Partial struct{ g gathered }

// Gathered is the outcome of the work that grows with the number of samples.
type gathered struct {
	Tally  tally         `json:"tally,omitzero"`
	Shares []shareCounts `json:"shares,omitempty"`
}

// MarshalJSON implements [json.Marshaler].
func (p Partial) MarshalJSON() ([]byte, error) { return json.Marshal(p.g) }

// UnmarshalJSON implements [json.Unmarshaler].
func (p *Partial) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, &p.g) }

// CheckShard does part i of n of a claim's sampling, for i from 0 to n − 1.
// If ctx ends first, it returns ctx's error.
func CheckShard(ctx context.Context, c *cases.Case, id string, o Options, i, n int) (p Partial, err error) {
	defer guard(&err)
	if i < 0 || i >= n {
		return p, fmt.Errorf("there is no part %d of %d; parts count from 0", i, n)
	}
	s, err := newStudy(c, id, o)
	if err != nil {
		return p, err
	}
	if p.g = s.gather(ctx, i, n); ctx.Err() != nil {
		return Partial{}, ctx.Err()
	}
	return p, nil
}

// Merge joins all the parts of a claim's sampling, given in order, and finishes
// the work. The result is that of [Check] with the same options.
func Merge(ctx context.Context, c *cases.Case, id string, o Options, parts []Partial) (r Result, err error) {
	defer guard(&err)
	s, err := newStudy(c, id, o)
	if err != nil {
		return r, err
	}
	if len(parts) == 0 {
		return r, fmt.Errorf("claim %s: there are no parts to merge", id)
	}
	sum := gathered{Shares: make([]shareCounts, len(s.shares))}
	for i, p := range parts {
		if !s.fits(&p.g) {
			return r, fmt.Errorf("claim %s: part %d of %d does not fit this claim", id, i+1, len(parts))
		}
		sum.Tally.add(p.g.Tally)
		for k := range sum.Shares {
			sum.Shares[k].add(&p.g.Shares[k])
		}
	}
	if sum.Tally.Witness == nil && sum.Tally.Undefined == nil {
		if r, settled, err := s.settleBriefly(ctx); settled {
			return r, err
		}
	}
	return s.conclude(ctx, sum)
}

// fits reports whether what was read from outside has the shape of this study.
func (s *study) fits(g *gathered) bool {
	leads := slices.Concat(g.Tally.Inner, g.Tally.Outer, g.Tally.Open)
	for _, l := range []*lead{g.Tally.Undefined, g.Tally.Witness} {
		if l != nil {
			leads = append(leads, *l)
		}
	}
	for _, l := range leads {
		if l.Instance < 0 || l.Instance >= len(s.trials) || !s.trials[l.Instance].program().Space.Contains(l.X) {
			return false
		}
	}
	impossible := func(v shareCounts) bool { return !v.consistent() || v.Holds < 0 || v.Holds > v.Admitted-v.Unknown }
	return len(g.Shares) == len(s.shares) && g.Tally.consistent() && !slices.ContainsFunc(g.Shares, impossible)
}

func (c *counts) consistent() bool {
	blamed := 0
	for _, n := range c.Causes {
		blamed += n
	}
	return blamed == c.Unknown && 0 <= c.Excluded && int64(c.Admitted) <= 2*maxSamples &&
		0 <= c.InteriorUnknown && c.InteriorUnknown <= min(c.Unknown, c.Interior) &&
		max(c.Unknown, c.Interior) <= c.Admitted
}
