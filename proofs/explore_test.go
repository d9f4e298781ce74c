package proofs_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/verdict/verdict/proofs"
)

func explore(t *testing.T, model, lines string) proofs.Exploration {
	t.Helper()
	e, err := proofs.Explore(context.Background(), parse(t, model, lines), "c", proofs.Options{Samples: 2000})
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func repairs(e proofs.Exploration) (assumptions []string) {
	for _, r := range e.Repairs {
		assumptions = append(assumptions, r.Assumption)
	}
	return assumptions
}

func TestExploreTellsNeededHypothesesFromIdleOnes(t *testing.T) {
	e := explore(t, ricker, "assume 1 < r < 2; show stable(equilibrium)")
	if len(e.Dropped) != 2 || e.Dropped[0].Result.Verdict != proofs.Supported || e.Dropped[1].Result.Verdict != proofs.Refuted {
		t.Errorf("only r < 2 is needed: %+v", e)
	}
}

func TestExploreBoundsTheFailures(t *testing.T) {
	e := explore(t, logistic, "for r in (3, 4); for C in cycles(2); show stable(C)")
	if s := e.Failing[0]; math.Abs(s.Low-1-math.Sqrt(6)) > 1e-4 || s.High != 4 || !slices.Equal(repairs(e), []string{"r < 3.4"}) {
		t.Errorf("the 2-cycle is unstable from 1 + √6 on: %+v", e)
	}
	if e := explore(t, linear, "show bounded"); !slices.Equal(repairs(e), []string{"s < 1"}) {
		t.Errorf("only the face s = 1 fails: %+v", e)
	}
	// With Ricker births the equilibrium is stable at least up to R0 = e².
	e = explore(t, stages, "assume R0 > 1; show stable(equilibrium)")
	if got := repairs(e); !slices.Contains(got, "G = holt") || !slices.Contains(got, "R0 < 7.3") {
		t.Errorf("the repairs are %q", got)
	}
}

func TestSliceShowsWhereAClaimFails(t *testing.T) {
	c := parse(t, "", "for u, x, y in [0, 1]; assume x < 0.9; show x + y + u/1e9 < 1.3")
	s, err := proofs.Slice(context.Background(), c, "c", proofs.Options{}, check(t, c, proofs.Options{}).At)
	if err != nil || len(s.Axes) != 2 || s.Axes[0].Name != "x" || s.Axes[1].Name != "y" {
		t.Fatalf("%+v, %v", s.Axes, err)
	}
	for i, cell := range s.Cells {
		x, y, want := s.Axes[0].Values[i%len(s.Axes[0].Values)], s.Axes[1].Values[i/len(s.Axes[0].Values)], proofs.Holds
		if x >= 0.9 {
			want = proofs.Outside
		} else if x+y >= 1.3 {
			want = proofs.Fails
		}
		if cell != want {
			t.Errorf("the cell at (%v, %v) is %d, want %d", x, y, cell, want)
		}
	}
}
