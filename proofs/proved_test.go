package proofs_test

import (
	"strings"
	"testing"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/proofs"
)

func TestThePapersTheoremsAreProved(t *testing.T) {
	t.Parallel()
	for _, name := range cases.Builtin() {
		c := builtin(t, name, nil)
		for _, claim := range c.Claims() {
			if claim.Expect != "proved" {
				continue
			}
			t.Run(name+"/"+claim.ID, func(t *testing.T) {
				r, err := proofs.Check(t.Context(), c, claim.ID, proofs.Options{Prove: true, Samples: 100})
				if err != nil || r.Verdict != proofs.Proved || len(r.Proof) == 0 {
					t.Errorf("it is %v in %d steps, with error %v; tried %q", r.Verdict, len(r.Proof), err, r.Tried)
				}
			})
		}
	}
}

// Only a share, which is estimated, has no certificate.
func TestThePapersCounterexamplesAreCertified(t *testing.T) {
	t.Parallel()
	refuted := 0
	for _, name := range cases.Builtin() {
		c := builtin(t, name, nil)
		for _, claim := range c.Claims() {
			if claim.Expect != "refuted" && claim.Expect != "slip" || strings.Contains(strings.Join(claim.Lines, ""), "share(") {
				continue
			}
			refuted++
			r, err := proofs.Check(t.Context(), c, claim.ID, proofs.Options{Prove: true})
			if err != nil || r.Failure == nil || !r.Failure.Certified {
				t.Errorf("%s %s is %v, with failure %+v and error %v", name, claim.ID, r.Verdict, r.Failure, err)
			}
		}
	}
	if refuted < 20 {
		t.Errorf("only %d claims are expected to fail", refuted)
	}
}

func TestVerdictsWithTheProverOn(t *testing.T) {
	for _, test := range []struct {
		lines string
		want  proofs.Verdict
		x     string
	}{
		{"for x in [0, 1]; show (x - 0.3)^2 > 1e-20", proofs.Refuted, "0.3"},
		{"for x in [0, 1]; show x*(1 - x) < 0.25", proofs.Refuted, "0.5"},
		{"for x in [0, 1]; show x*(1 - x) <= 0.25", proofs.Proved, ""},
		{"for x in (0, 1); show x^2 < x", proofs.Proved, ""},
		{"for x in (0, 1]; show x^2 < x", proofs.Refuted, "1"},
		{"for x in [-1, 1]; show sqrt(x) >= 0", proofs.Undecided, ""},
		{"for x in [-1, 1]; show x/x == 1", proofs.Undecided, "0"},
		{"for x in (2, inf); for y in (-inf, -2]; show y/x > y", proofs.Proved, ""},
		{"for x in (0, 1); assume x > 2; show x < 0", proofs.Vacuous, ""},
		{"for x in [0, 1]; show 1 - 2*exp(-1e40*(x - 0.123456789)^2) > 0", proofs.Refuted, "0.123456789"},
		{"for x in [0, 1]; show 1/(x - 0.123456789)^2 > 0", proofs.Undecided, "0.123456789"},
	} {
		c, err := cases.Parse("test.case", []byte("claim c\n  "+strings.ReplaceAll(test.lines, "; ", "\n  ")))
		if err != nil {
			t.Fatal(err)
		}
		r, err := proofs.Check(t.Context(), c, "c", proofs.Options{Prove: true, Samples: 200})
		if err != nil || r.Verdict != test.want || test.x != "" && r.At[0].Text != test.x || r.Failure != nil && !r.Failure.Certified {
			t.Errorf("%s: %v at %v, with failure %+v and error %v; want %v at %q", test.lines, r.Verdict, r.At, r.Failure, err, test.want, test.x)
		}
	}
}

// Floats cannot rule out a positive solution of y = a·tanh(y) as a nears 1, and
// the orbits at such a sample settle nothing.
func TestAnEmptyRegionIsVacuousAndNotProved(t *testing.T) {
	c, err := cases.Parse("test.case", []byte(`
state x, y in [-1, inf)
param a in [-1, 1]
x' = 2*log(1 + x) + 2*log(1 + y)
y' = a*tanh(y)
claim c
  for E in positive(equilibria)
  show absorbing(x >= a)
`))
	if err != nil {
		t.Fatal(err)
	}
	if r, err := proofs.Check(t.Context(), c, "c", proofs.Options{Prove: true, Samples: 150}); err != nil || r.Verdict != proofs.Vacuous {
		t.Errorf("the verdict is %v (%s), with error %v", r.Verdict, r.Reason, err)
	}
}

// Both positive equilibria are above 0.3, and only one is above 1.
func TestAFigureAtFixedValuesNeedsEverySolution(t *testing.T) {
	for show, want := range map[string]proofs.Verdict{"E.x > 0.3": proofs.Proved, "E.x > 1": proofs.Refuted} {
		c, err := cases.Parse("test.case", []byte("state x in [0, inf)\nx' = 3*x^2/(1 + x^2)\nclaim c\n  for E in positive(equilibria)\n  show "+show))
		if err != nil {
			t.Fatal(err)
		}
		if r, err := proofs.Check(t.Context(), c, "c", proofs.Options{Prove: true}); err != nil || r.Verdict != want {
			t.Errorf("%s is %v, with error %v; want %v", show, r.Verdict, err, want)
		}
	}
}

func TestAStepNamesTheChoicesThatItIsFor(t *testing.T) {
	c, err := cases.Parse("test.case", []byte(`
choice f(u) = a: u | b: u | c: 2
choice g(u) = d: u | e: u
claim c
  for x in (0, 1)
  show f(x) > 0
  show g(x) > 0
`))
	if err != nil {
		t.Fatal(err)
	}
	r, err := proofs.Check(t.Context(), c, "c", proofs.Options{Prove: true, Samples: 10})
	starts := []string{"[f = a or b] f(x) > 0, by the signs", "[f = c] f(x) > 0, by its value", "g(x) > 0,", "That covers all 6"}
	if err != nil || len(r.Proof) != len(starts) {
		t.Fatalf("the proof is %q, with error %v", r.Proof, err)
	}
	for i, start := range starts {
		if !strings.HasPrefix(r.Proof[i], start) {
			t.Errorf("step %d is %q, want it to start with %q", i+1, r.Proof[i], start)
		}
	}
}
