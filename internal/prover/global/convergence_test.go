package global_test

import (
	"strings"
	"testing"

	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover"
)

func TestConvergenceRulesProvePublishedResults(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ by, model, lines string }{
		{"scalar rule", x + "param a, b, c in (0, 2]; x' = x*exp(periodic(a, b, c)*(1 - x))", "show attracts(point(x = 1), x > 0)"},
		{"contraction rule", x + "param a, b, c in (0, 2); x' = x*exp(periodic(a, b, c) - x)",
			"assume a < b; show attracts(cycle(3), x > 0)"},
		{"contraction rule", xy + "param a, b in (0, 1); x' = periodic(1, 2, 3) + a*cos(y)/2; y' = 1 + b*sin(x)/2",
			"show attracts(cycle(3))"},
		{"Singer's minimum principle", x + "param s in (0, 1); param r in (0, 2]; x(t+1) = s*x + (1 - s)*x(t-3)*exp(r - x(t-3))",
			"assume r > 1; show attracts(point(x = r), x > 0)"},
		{"Singer's minimum principle", x + "param a, b in (0, inf); x' = x*exp(periodic(a, b) - x)",
			"assume count(cycles(2)) == 1; show stable(cycle(2)) implies attracts(cycle(2), x > 0)"},
		{"Singer's minimum principle", x + "param r, k in (1, inf); x' = r*x/(1 + x^k)",
			"assume k*(r - 1) < 2*r; show attracts(equilibrium, x > 0)"},
		{"competition rule", xy + "param r, s in (1, 2); param a, b in (0, 1/2); x' = x*exp(r - x - a*y); y' = y*exp(s - b*x - y)",
			"show attracts(equilibria)"},
		{"planar order rule", "state x in (0, inf); param p in (0, 8); x(t+1) = (p + 8*x(t-1))/(1 + 9*x + x(t-1))",
			"show attracts(union(equilibria, cycles(2)))"},
	} {
		a := prover.Instance(t.Context(), instance(t, c.model, c.lines))
		if outline := strings.Join(proof.Outline(a.Steps), "\n"); !a.Proved || !strings.Contains(outline, c.by) {
			t.Errorf("%s; %s: want a proof by %s, got\n%s%s", c.model, c.lines, c.by, outline, proof.Explain(a.Tried))
		}
	}
}

// Each model breaks one hypothesis of a rule. Two of its orbits are then seen to stay apart, or one not to settle.
func TestEachHypothesisOfTheConvergenceRulesIsNeeded(t *testing.T) {
	t.Parallel()
	type state = []float64
	const fromOne, anyLimit = "attracts(orbit(x = 1), x > 0)", "attracts(equilibria)"
	for _, c := range []struct {
		name, model, show string
		start, other      state
	}{
		{"scalar/every step", x + "x' = x*exp(periodic(1.9, 2.9)*(1 - x))", "attracts(point(x = 1), x > 0)", state{1}, state{2}},
		{"scalar/a fixed point of each step", x + "x' = x/2 + periodic(1/2, 1)", "attracts(point(x = 1))", state{1}, nil},

		{"contraction/the sum of the slopes", "state x in [0, 1]; x(t+1) = 1/2 + tanh(1.2*(x + x(t-1) - 1))/2",
			"attracts(orbit(x = 1))", state{1, 1}, state{0, 0}},
		{"contraction/their sizes", xy + "x' = 2 + tanh(0.8*(x - y)); y' = 2 + tanh(0.8*(y - x))",
			"attracts(orbit(x = 1, y = 2))", state{1, 2}, state{2, 1}},
		{"contraction/strictly", "state x, y in [0, 1]; x' = (x + y)/2; y' = x", "attracts(orbit(x = 1, y = 1))", state{1, 1}, state{0, 0}},
		{"contraction/no jump", x + "x' = x/4 + heaviside(x - 0.9)", "attracts(orbit(x = 1))", state{1}, state{0.1}},
		{"contraction/a compact box", x + "x' = x + 1/(1 + x)", "attracts(orbit(x = 1))", state{1}, nil},
		{"contraction/two steps", x + "x' = x*exp(periodic(2.3, 2.301) - x)", fromOne, state{1}, state{3}},

		{"Singer/a stable fixed point", x + "x' = x*exp(2.1 - x)", fromOne, state{1}, nil},
		{"Singer/one fixed point", x + "x' = 1/10 + 3*x^2/(2 + x^2)", fromOne, state{1}, state{0.1}},
		{"Singer/the Schwarzian derivative", "state x in [-2, 2]; x' = -(x/2 + 3*x^3)/(1 + 2*x^2)^(3/2)*1.9",
			"attracts(origin)", state{0}, state{1}},
		{"Singer/one turning point", "state x in [-4, 4]; x' = -2*sin(x)^3", "attracts(origin)", state{0}, state{1.6}},
		{"Singer/the only cycle", x + "x' = x*exp(periodic(2.2, 2.21) - x)", "stable(cycle(2)) implies attracts(cycle(2), x > 0)",
			state{1}, state{3}},
		{"Singer/rising in the other values", x + "x(t+1) = x*exp(1.2 - x(t-1))", "attracts(equilibrium, x > 0)", state{1, 1}, nil},

		{"competition/no overshoot", xy + "x' = x*exp(2.2 - x - y/10); y' = y*exp(2.2 - x/10 - y)", anyLimit, state{1, 2}, nil},
		{"competition/symmetry", "state x, y, z in [0, inf); x' = x*exp(1 - x - 1.8*y - z/10); y' = y*exp(1 - y - 1.8*z - x/10); " +
			"z' = z*exp(1 - z - 1.8*x - y/10)", anyLimit, state{0.1, 0.2, 0.5}, nil},
		{"competition/no species gains", xy + "x' = x*exp(1.5 - x - 3*y); y' = y*exp(0.1 + 5*x - y)", anyLimit, state{0.2, 0.2}, nil},

		{"planar/signs", x + "x(t+1) = 1 + 3*x/(1 + x(t-1)^3)", "attracts(union(equilibria, cycles(2)))", state{1, 1}, nil},
		{"planar/orientation", xy + "x' = 4*y/(1 + y); y' = x/2", anyLimit, state{1, 0}, nil},
		{"planar/determinant", xy + "x' = x/100 + 4/(1 + y^3); y' = y/100 + 4/(1 + x^3)", anyLimit, state{1, 1}, nil},
		{"planar/bounded", xy + "x' = 1 + 2*x/(1 + y); y' = y/(2 + x)", anyLimit, state{1, 1}, nil},
	} {
		t.Run(c.name, func(t *testing.T) {
			if a := prover.Instance(t.Context(), instance(t, c.model, "show "+c.show)); a.Proved {
				t.Fatalf("a false claim is proved:\n%s", strings.Join(proof.Outline(a.Steps), "\n"))
			}
			sys, run := simulator(t, c.model)
			end := run(c.start)[0]
			if c.other != nil {
				if near(end, run(c.other)[0]) {
					t.Errorf("the orbits from %v and %v both end at %v", c.start, c.other, end)
				}
				return
			}
			after := 1
			if strings.Contains(c.show, "cycles(2)") {
				after = 2
			}
			if size(end) < 1e100 && near(end, stepped(sys, end, after)) {
				t.Errorf("the orbit from %v settles at %v", c.start, end)
			}
		})
	}
}

// stepped follows a model without parameters for some steps.
func stepped(sys *model.System, x []float64, n int) []float64 {
	states := transpose([][]float64{x})
	tape.CompileLoop(nil, sys.States, sys.Steps).Run(nil, states, 1, n)
	return transpose(states)[0]
}
