package proofs_test

import (
	"context"
	"flag"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/proofs"
)

var seeds = flag.Uint64("seeds", 1, "the number of seeds on which the built-in cases are checked")

// builtin parses a built-in case with the lines that match a pattern left out.
func builtin(t *testing.T, name string, without *regexp.Regexp) *cases.Case {
	t.Helper()
	source, _ := cases.Source(name)
	if without != nil {
		source = without.ReplaceAll(source, nil)
	}
	c, err := cases.Parse(name, source)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// With its expect lines and notes deleted, and with no help from the prover,
// each built-in claim gets the verdict that its file records.
func TestTheFindingsAreFoundUnaided(t *testing.T) {
	hints := regexp.MustCompile(`(?m)^\s+(expect|note) .*$`)
	for _, name := range cases.Builtin() {
		blind := builtin(t, name, hints)
		for _, claim := range builtin(t, name, nil).Claims() {
			want := map[string]proofs.Verdict{
				"": proofs.Supported, "proved": proofs.Supported,
				"refuted": proofs.Refuted, "slip": proofs.Refuted, "vacuous": proofs.Vacuous,
			}[claim.Expect]
			t.Run(name+"/"+claim.ID, func(t *testing.T) {
				t.Parallel()
				for seed := range *seeds {
					// The audit's own seed is 0, which other tests cover.
					r, err := proofs.Check(context.Background(), blind, claim.ID, proofs.Options{Seed: seed + 1, Jobs: 1})
					if err != nil || r.Verdict != want {
						t.Errorf("seed %d: want %s, got %+v %+v, %v", seed+1, want, r, r.Failure, err)
					}
				}
			})
		}
	}
}

// The reference shares come from quadrature, and from 20,000,000 samples in Python.
func TestTheRecomputedTableCoversIndependentFigures(t *testing.T) {
	c := builtin(t, "carter-predescu-2010", nil)
	for id, percent := range map[string]float64{
		"extinct-small": 25.338, "extinct-large": 10.837,
		"ricker-small": 72.06, "ricker-large": 55.36, "rational-small": 73.61, "rational-large": 85.04,
	} {
		r, err := proofs.Check(context.Background(), c, "table6.1-"+id, proofs.Options{})
		if err != nil || r.Verdict != proofs.Refuted || 100*r.Shares[0].Low > percent || 100*r.Shares[0].High < percent {
			t.Errorf("%s: want an interval around %v%%, got %+v, %v", id, percent, r.Shares, err)
		}
	}
}

func TestExploreWeighsThePapersHypotheses(t *testing.T) {
	c := builtin(t, "carter-predescu-2010", nil)
	for _, want := range []struct {
		id, hypothesis string
		verdict        proofs.Verdict
	}{
		{"theorem5.1", "<= (1 - sigma)/(1 - sigma^3)", proofs.Supported},
		{"theorem5.2", "c2*(1 + sigma)", proofs.Refuted},
	} {
		e, err := proofs.Explore(context.Background(), c, want.id, proofs.Options{Samples: 2000})
		at := slices.IndexFunc(e.Dropped, func(d proofs.Dropped) bool { return strings.Contains(d.Hypothesis, want.hypothesis) })
		if err != nil || at < 0 || e.Dropped[at].Result.Verdict != want.verdict {
			t.Errorf("%s without %s: %+v, %v", want.id, want.hypothesis, e.Dropped, err)
		}
	}
}
