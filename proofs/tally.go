package proofs

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
)

// keptLeads is how many of the least margins are kept, inside the region and at its edges.
const keptLeads = 8

// Counts says what became of some samples. Its JSON form is part of a shard.
type counts struct {
	Admitted int            `json:"admitted"`
	Unknown  int            `json:"unknown,omitempty"`
	Excluded int            `json:"excluded,omitempty"`
	Causes   map[string]int `json:"causes,omitempty"`
	// Interior and InteriorUnknown leave out the samples aimed at edges, where
	// slow convergence and rounding are to be expected.
	Interior        int `json:"interior"`
	InteriorUnknown int `json:"interior_unknown,omitempty"`
}

func (c *counts) admit(interior bool) {
	if c.Admitted++; interior {
		c.Interior++
	}
}

func (c *counts) unsettled(interior bool, why string) {
	if c.Unknown++; interior {
		c.InteriorUnknown++
	}
	c.admit(interior)
	c.blame(cmp.Or(why, "the condition could not be settled"), 1)
}

func (c *counts) blame(why string, n int) {
	if c.Causes == nil {
		c.Causes = map[string]int{}
	}
	c.Causes[why] += n
}

func (c *counts) add(d *counts) {
	c.Admitted, c.Unknown, c.Excluded = c.Admitted+d.Admitted, c.Unknown+d.Unknown, c.Excluded+d.Excluded
	c.Interior, c.InteriorUnknown = c.Interior+d.Interior, c.InteriorUnknown+d.InteriorUnknown
	for why, n := range d.Causes {
		c.blame(why, n)
	}
}

// causes lists the causes, the commonest first.
func (c *counts) causes() []Cause {
	var causes []Cause
	for why, n := range c.Causes {
		causes = append(causes, Cause{why, n})
	}
	slices.SortFunc(causes, func(a, b Cause) int { return cmp.Or(b.Samples-a.Samples, cmp.Compare(a.Why, b.Why)) })
	return causes
}

// weighed returns the samples that the verdict goes by: the interior ones if there are any.
func (c *counts) weighed() (unknown, all int) {
	if c.Interior == 0 {
		return c.Unknown, c.Admitted
	}
	return c.InteriorUnknown, c.Interior
}

func (c *counts) doubtful() bool {
	unknown, all := c.weighed()
	return unknown*100 > all*unknownPercent
}

func (c *counts) doubt() string {
	why := c.causes()[0].Why
	unknown, all := c.weighed()
	if all == 1 {
		return why
	}
	if len(c.Causes) > 1 {
		why = "most often, " + why
	}
	percent := 100 * float64(unknown) / float64(all)
	return fmt.Sprintf("%.3g%% of the interior samples could not be settled: %s", percent, why)
}

// A lead is a point of one of a study's trials.
type lead struct {
	Instance int       `json:"instance"`
	X        []float64 `json:"x"`
	Margin   float64   `json:"margin,omitempty"`
}

// A tally sums up consecutive units of samples, as far as the first that holds a witness.
type tally struct {
	counts
	// Inner and Outer hold the least margins of interior and of other samples, in order.
	Inner []lead `json:"inner,omitempty"`
	Outer []lead `json:"outer,omitempty"`
	// Open holds the most ordinary points that lack a solution, a supremum or a limit.
	Open []lead `json:"open,omitempty"`
	// Undefined is the first point at which a show is undefined or doubtful, and
	// Witness the first at which one is false.
	Undefined *lead `json:"undefined,omitempty"`
	Witness   *lead `json:"witness,omitempty"`
}

// add appends a later tally, and reports whether more can change the sum.
func (t *tally) add(u tally) bool {
	if t.Witness != nil {
		return false
	}
	t.counts.add(&u.counts)
	t.Inner = keep(t.Inner, u.Inner...)
	t.Outer = keep(t.Outer, u.Outer...)
	t.Open = keep(t.Open, u.Open...)
	t.Undefined, t.Witness = cmp.Or(t.Undefined, u.Undefined), u.Witness
	return t.Witness == nil
}

// improves reports whether a margin would be kept among the leads.
func improves(leads []lead, margin float64) bool {
	if len(leads) < keptLeads {
		return floatmath.Finite(margin)
	}
	return margin < leads[keptLeads-1].Margin && margin >= -math.MaxFloat64
}

// keep inserts each lead after those of equal margin, so that the earlier sample wins.
func keep(leads []lead, more ...lead) []lead {
	for _, l := range more {
		if improves(leads, l.Margin) {
			leads = append(leads, l)
			slices.SortStableFunc(leads, byMargin)
			leads = leads[:min(len(leads), keptLeads)]
		}
	}
	return leads
}
