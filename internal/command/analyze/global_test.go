package analyze_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/analyze"
	"github.com/verdict/verdict/proofs"
)

var rounds = flag.Int("planted", 1, "the number of models with a planted attractor")

func analyzeGlobally(t *testing.T, text string) *analyze.Analysis {
	t.Helper()
	in, err := command.Parse("test", []byte(strings.ReplaceAll(text, ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	a, err := analyze.Run(t.Context(), command.Env{Jobs: 1}, in, analyze.Options{Global: true})
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestGlobalVerdicts(t *testing.T) {
	for _, c := range []struct {
		text    string
		verdict proofs.Verdict
		// first is the attractor's first state, and rival that of the rival.
		first, rival float64
	}{
		{"x' = x*exp(0.9 - x(t-1))", proofs.Proved, 0.9, 0},
		{"x' = (9 + 2*x)/(1 + x(t-1))", proofs.Proved, (1 + math.Sqrt(37)) / 2, 0},
		{"x' = x*exp(1.8 - x - 0.3*y); y' = y*exp(1.6 - 0.3*x - y)", proofs.Proved, (1.8 - 0.48) / 0.91, 0},
		// Carter and Predescu's model, with R0 = 4.
		{"x' = 8*z*exp(-x/10 - y/10 - z); y' = x/2; z' = (y + z)/2", proofs.Proved, math.Log(4) / 0.65, 0},
		// On a face, and with no formula in fractions.
		{"x' = 3*x*exp(-x - y/2); y' = y*exp(0.4 - 0.8*x - y)", proofs.Proved, math.Log(3), 0},
		{"state x in [0, 1]; x' = 2.5*x*(1 - x)", proofs.Proved, 0.6, 0},
		{"x' = x/2 - 1", proofs.Proved, -2, 0},
		{"x' = 3*x^2/(1 + x^2)", proofs.Refuted, (3 + math.Sqrt(5)) / 2, 0},
		{"x' = x*exp(1.5 - x - 1.4*y); y' = y*exp(1.2 - 1.9*x - y)", proofs.Refuted, 0, 1.5},
		// It is true, but no rule crosses a jump.
		{"state x in [0, 4]; x' = if(x > 1, x/2 + 1, 2*x + 0.3)", proofs.Supported, 2, 0},
	} {
		a := analyzeGlobally(t, c.text)
		g := a.Global
		switch {
		case g.Verdict != c.verdict:
			t.Errorf("%s: %s, want %s; %s %q", c.text, g.Verdict, c.verdict, g.Reason, g.Tried)
		case math.Abs(a.Solutions[g.Attractor].Points[0][0]-c.first) > 1e-9:
			t.Errorf("%s: the attractor is %v", c.text, a.Solutions[g.Attractor].Points)
		case g.Verdict == proofs.Refuted && (g.Rival < 0 || a.Solutions[g.Rival].Points[0][0] != c.rival):
			t.Errorf("%s: the rival is number %d, from %v", c.text, g.Rival, g.Start)
		case g.Verdict == proofs.Supported && len(g.Tried) == 0:
			t.Errorf("%s: no reason is given", c.text)
		}
	}
}

// Narrow bumps about p and q send each to the other. That 2-cycle is in no list of equilibria, so that only the
// prover stands between it and a wrong proof.
func TestAPlantedCycleIsNeverProvedAway(t *testing.T) {
	random := rand.New(rand.NewPCG(18, 2))
	for range *rounds {
		r, p, q := 0.5+random.Float64(), 0.1+0.3*random.Float64(), 2+math.Pow(10, 6*random.Float64())
		sharpness := math.Pow(10, 8+20*random.Float64())
		text := fmt.Sprintf("state x in [0, inf); u = 1/(1 + %.1[4]e*(x - %.3[2]f)^4); v = 1/(1 + %.1[4]e*(x - %.3[3]f)^4);"+
			"x' = (1 - u)*(1 - v)*x*exp(%.2[1]f - x) + u*%.3[3]f + v*%.3[2]f", r, p, q, sharpness)
		if analyzeGlobally(t, text).Global.Verdict == proofs.Proved {
			t.Errorf("proved: %s", text)
		}
	}
}
