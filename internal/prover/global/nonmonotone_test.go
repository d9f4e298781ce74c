package global_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/verdict/verdict/internal/prover"
)

// unorderedModel returns a map that need not be monotone, on either side of its
// thresholds, with the starts and the targets to make claims about.
func unorderedModel(r *rand.Rand) (text, from string, targets []string) {
	number := func() string { return pick(r, "0.2", "0.5", "0.8", "1.5", "1.9", "2.3", "3", "3.3", "5", "9") }
	var format string
	from, targets = "x > 0", []string{"equilibrium", "origin"}
	a, b, c, d := number(), number(), number(), number()
	switch r.IntN(4) {
	case 0:
		format = x + "x' = " + pick(r, "x*exp(%[1]s*(1 - x))", "%[1]s*x/(1 + x)^4", "%[1]s*x/(1 + x^4)", "%s*x^2/(%s + x^2)", "(%s + %s*x)/(%s + x^2)", "%s*x*(%s + x)/(1 + x^3)")
	case 1:
		format = x + "x(t+1) = " + pick(r, "(%s + %s*x(t-1))/(1 + x)", "(%s + %s*x)/(1 + %s*x(t-1))", "%s*x/(1 + %s*x + %s*x(t-1))", "%s/(1 + x(t-1)^2) + x/(%s + 1)")
	case 2:
		format = xy + "x' = %s*x/(1 + x + %s*y); y' = %s*y/(1 + %s*x + y)"
		from = pick(r, "x > 0 and y > 0", "x > 0 and y > 0", "x > 0")
		targets = append(targets, fmt.Sprintf("point(x = %s - 1, y = 0)", a), fmt.Sprintf("point(x = 0, y = %s - 1)", c))
	case 3:
		format = xy + "x' = %s + x/2/(1 + %s*y); y' = %[2]s*x*y/(1 + %[2]s*y)/%s + y/(1 + %s)"
		targets = []string{"equilibrium", fmt.Sprintf("point(x = 2*%s, y = 0)", a)}
	}
	// An indexed verb at the end lets a format leave some numbers out.
	return fmt.Sprintf(format+"%.0[4]s", a, b, c, d), from, targets
}

func TestSimulationContradictsNoProofOfConvergence(t *testing.T) {
	models := rounds(12)
	proved := 0
	for seed := range uint64(models) {
		text, from, targets := unorderedModel(rand.New(rand.NewPCG(seed, 6)))
		sys, run := simulator(t, text)
		starts := [][]float64{{1e-3, 1e-3}, {0.3, 7}, {7, 0.3}, {1.1, 1.2}, {20, 1e-3}, {1e-3, 20}}
		if from == "x > 0" {
			starts = append(starts, []float64{1, 0})
		}
		for i := range starts {
			starts[i] = starts[i][:sys.Dim()]
		}
		ends := run(starts...)
		for _, target := range targets {
			show := fmt.Sprintf("show attracts(%s, %s)", target, from)
			if !prover.Instance(t.Context(), instance(t, text, show)).Proved {
				continue
			}
			proved++
			const slack = 0.02 // on a threshold, orbits converge like 1/t
			for _, end := range ends {
				for i, v := range end {
					if !(math.Abs(v-ends[0][i]) < slack) {
						t.Fatalf("seed %d: %s is proved of\n%s\nbut orbits end at %v", seed, show, text, ends)
					}
				}
			}
			if there := fmt.Sprintf("let T = %s; show abs(T.x - %g) < %g", target, ends[0][0], slack); !prover.Instance(t.Context(), instance(t, text, there)).Proved {
				t.Errorf("seed %d: %s is proved of\n%s\nbut orbits end at %v", seed, show, text, ends[0])
			}
		}
	}
	if t.Log(proved); proved < models/3 {
		t.Errorf("only %d claims are proved, which tests too little", proved)
	}
}
