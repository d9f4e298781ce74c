package global_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/prover"
	"github.com/verdict/verdict/internal/prover/algebra"
	"github.com/verdict/verdict/internal/prover/global"
)

// instance reads a model and the lines of a claim, each separated by semicolons.
func instance(t *testing.T, model, lines string) *claim.Instance {
	t.Helper()
	text := strings.ReplaceAll(model, "; ", "\n") + "\nclaim c\n  " + strings.ReplaceAll(lines, "; ", "\n  ") + "\n"
	c, err := cases.Parse("test.case", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	instances, err := (*resolve.File)(c).Instances("c", resolve.Settings{})
	if err != nil || len(instances) != 1 {
		t.Fatalf("%d instances, error %v", len(instances), err)
	}
	return instances[0]
}

// simulator iterates a model at its parameters' values, from several starts.
func simulator(t *testing.T, text string) (sys *model.System, run func(starts ...[]float64) [][]float64) {
	in := instance(t, text, "show bounded")
	sys = in.Shows[0].Cond.(*claim.Bounded).System
	loop := tape.CompileLoop(sys.Params(), sys.States, sys.Steps)
	return sys, func(starts ...[]float64) [][]float64 {
		var values [][]float64
		for _, p := range sys.Params() {
			value := in.Variables[slices.Index(claim.Symbols(in.Variables), p)].Typical
			values = append(values, slices.Repeat([]float64{value}, len(starts)))
		}
		states := transpose(starts)
		loop.Run(values, states, len(starts), steps)
		return transpose(states)
	}
}

func transpose(rows [][]float64) [][]float64 {
	columns := make([][]float64, len(rows[0]))
	for _, row := range rows {
		for j, v := range row {
			columns[j] = append(columns[j], v)
		}
	}
	return columns
}

const (
	x  = "state x in [0, inf); "
	xy = "state x, y in [0, inf); "

	holt    = x + "param r, k in (0, inf); x' = r*x/(1 + k*x)"
	ricker  = x + "param r, K in (0, inf); x' = x*exp(r*(1 - x/K))"
	inflow  = x + "param s in [0, 1]; x' = s*x + 1"
	delayed = x + "param s in [0, 1); param r in (0, inf); x(t+1) = s*x + r*x(t-2)/(1 + x(t-2))"
	leslie  = "state x, y, z in [0, inf); param f2, f3, c in (0, inf); param s1, s2 in (0, 1]; R0 = s1*(f2 + s2*f3); " +
		"x' = (f2*y + f3*z)/(1 + c*(f2*y + f3*z)); y' = s1*x; z' = s2*y"
	lpa = "state L, P, A in [0, inf); param b, cea in (0, inf); param cel, cpa in [0, inf); param ml, ma in (0, 1); " +
		"L' = b*A*exp(-cel*L - cea*A); P' = (1 - ml)*L; A' = P*exp(-cpa*A) + (1 - ma)*A"
	// The second stage reproduces and dies, so odd and even years never meet.
	biennial = xy + "x' = 4*y/(1 + y); y' = x/2"
)

func TestTextbookResultsAreProved(t *testing.T) {
	for _, c := range []struct{ name, model, lines string }{
		{"Beverton–Holt converges", holt, "assume r > 1; show attracts(equilibrium, x > 0) and stable(equilibrium)"},
		{"to its closed form", holt, "assume r > 1; show attracts(point(x = (r - 1)/k), x > 0)"},
		{"to where any orbit goes", holt, "assume r > 1; show attracts(orbit(x = 1), x > 0)"},
		{"and has two equilibria", holt, "assume r > 1; show count(equilibria) == 2 and count(cycles(2)) == 0"},
		{"Beverton–Holt dies out", holt, "assume r < 1; show attracts(origin) and not permanent and count(equilibria) == 1"},
		{"at the threshold too", holt, "assume r <= 1; show attracts(origin) and count(nonzero(equilibria)) == 0"},
		{"with no state line", "param r in (1, inf); x' = r*x/(1 + x)", "show attracts(equilibrium, x > 0)"},
		{"on an open half line", "state x in (0, inf); x' = 2*x/(1 + x)", "show attracts(equilibrium) and count(equilibria) == 1"},
		{"an inflow", inflow, "assume s < 1; show bounded and attracts(equilibrium) and count(equilibria) == 1"},
		{"its limiting box", inflow, "assume s < 1; show absorbing(0 <= x <= 1/(1 - s)) and absorbing(x < 2/(1 - s))"},
		{"with no losses", inflow, "set s = 1; show not bounded"},
		{"Ricker", ricker, "show permanent"},
		{"Hassell", x + "param r in (1, inf); param a, b in (0, inf); x' = r*x/(1 + a*x)^b", "show bounded"},
		{"Maynard Smith and Slatkin", x + "param r, b in (1, inf); x' = r*x/(1 + x^b)", "show bounded"},
		{"a square root", x + "param r in (1, inf); x' = r*x/(1 + sqrt(x))", "show attracts(equilibrium, x > 0)"},
		{"a hockey stick", x + "param r, K in (0, inf); x' = min(r*x, K) + x/2", "show bounded"},
		{"logistic", "state x in [0, 1]; param r in (1, 4); x' = r*x*(1 - x)", "show bounded"},
		{"an epidemic", "state I in [0, 1]; param b, g in (0, 1/2); I' = (1 - g)*I + b*I*(1 - I)",
			"assume b > g; show attracts(point(I = 1 - g/b), I > 0)"},
		{"a delay", delayed, "assume s > 0 and r > 1 - s; show attracts(equilibrium, x > 0) and permanent"},
		{"a delay, dying out", delayed, "assume r < 1 - s; show attracts(origin)"},
		{"two seasons", x + "param a, b in (1, inf); x' = periodic(a, b)*x/(1 + x)",
			"assume a < b; show attracts(cycle(2), x > 0) and count(positive(cycles(2))) == 1 and count(nonzero(equilibria)) == 0"},
		{"stages that fill in turn", "state x, y, z in [0, inf); x' = pulse(2, 30)*z/(1 + z); y' = x/(2 + x); z' = y/(2 + y) + z/(2 + z)",
			"show permanent and persistent(x + y)"},
		{"a good season that a bad one cancels", x + "x' = periodic(3, 1/4)*x/(1 + x)", "show attracts(origin)"},
		{"or does not", x + "x' = periodic(3, 1/2)*x", "show not bounded"},
		{"Leslie", leslie, "assume R0 > 1; show attracts(equilibrium, x + y + z > 0) and persistent(z)"},
		{"Leslie, dying out", leslie, "assume R0 <= 1; show attracts(origin)"},
		{"flour beetles", lpa, "assume b*(1 - ml) > ma; show permanent and persistent(P)"},
		{"flour beetles, dying out", lpa, "assume b*(1 - ml) < ma; show attracts(origin)"},
		{"an imprimitive pattern", biennial, "show attracts(equilibrium, x > 0 and y > 0) and permanent"},
		{"a stage past breeding", xy + "x' = 2*x/(1 + x); y' = x/3 + y/2", "show attracts(equilibrium, x > 0)"},
		{"host and parasitoid", xy + "param r, a, c in (0, inf); x' = x*exp(r*(1 - x) - a*y); y' = c*x*(1 - exp(-a*y))", "show bounded"},
		{"a saturating predator", xy + "param c, h in (0, inf); x' = 2*x/(1 + x + y); y' = c*x*y/(1 + h*x)", "assume c < h; show bounded"},
		{"crowding that moves with a parameter", x + "param g in [0, 1]; x' = 2*x/(1 + g*x)/(1 + (1 - g)*x^2)", "show permanent"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if a := prover.Instance(t.Context(), instance(t, c.model, c.lines)); !a.Proved || len(a.Steps) == 0 {
				t.Errorf("not proved; tried:\n%s", strings.Join(proof.Explain(a.Tried), "\n"))
			} else {
				t.Log("\n" + strings.Join(proof.Outline(a.Steps), "\n"))
			}
		})
	}
}

// Each model breaks one hypothesis, and the orbit from start shows by its end
// that the conclusion is false.
func TestEachHypothesisIsNeeded(t *testing.T) {
	type state = []float64
	escapes := state(nil) // to infinity, or to where the map is undefined
	for _, c := range []struct {
		name, model, show, tried string
		start, end               state
	}{
		{"extinction/below the tangent", x + "x' = 3*x^2/(1 + x^2)", "attracts(origin)", "x′ exceeds its linear part at x = ", state{2}, state{(3 + math.Sqrt(5)) / 2}},
		{"extinction/A stable", x + "x' = 2*x/(1 + x)", "attracts(origin)", "ρ(Df(0)) ≥ 1", state{3}, state{1}},
		{"extinction/A stable over the period", xy + "x' = periodic(2, 0)*y; y' = periodic(0, 2)*x/(1 + x)", "attracts(origin)", "ρ(Df(0)) ≥ 1", state{0, 1}, state{0, 1.5}},
		{"extinction/A stable on a face", x + "param r = 1 in (0, 1]; x' = r*x", "attracts(origin)", "ρ(Df(0)) ≥ 1 at r = 1", state{3}, state{3}},
		{"extinction/A irreducible at the threshold", xy + "x' = x/(2 + x); y' = y", "attracts(origin)", "no weighted total", state{0, 3}, state{0, 3}},
		{"extinction/origin fixed", x + "x' = x/2 + 1", "attracts(origin)", "the origin is no equilibrium", state{0}, state{2}},
		{"extinction/orthant kept", x + "x' = x/2 - x^2", "attracts(origin)", "x′ leaves its range at x = ", state{3}, escapes},
		{"extinction/starts in the orthant", "x' = x/(2 + x)", "attracts(origin)", "negative start", state{-1}, state{-1}},
		{"extinction/defined", x + "x' = x/2*(x - 1)/(x - 1)", "attracts(origin)", "x′ is undefined", state{2}, escapes},

		{"bound/linear", x + "x' = x/2 + x^2", "bounded", "no linear bound on the term x^2", state{1}, escapes},
		{"bound/L stable", x + "param s = 1 in [0, 1]; x' = s*x + 1", "bounded", "ρ(L) ≥ 1", state{0}, state{steps}},
		{"bound/L stable over the period", x + "x' = periodic(4, 1/2)*x + 1", "bounded", "ρ(L) ≥ 1", state{0}, escapes},
		{"bound/L stable as a whole", xy + "x' = 0.9*(x + y); y' = 0.9*(x + y)", "bounded", "ρ(L) ≥ 1", state{1, 0}, escapes},
		{"bound/crowding by the state itself", xy + "x' = 2*x/(1 + y); y' = y/2", "bounded", "ρ(L) ≥ 1", state{1, 1}, escapes},
		{"bound/crowding on a face", x + "param c = 0 in [0, 1]; x' = 2*x*exp(-c*x)", "bounded", "where c = 0", state{1}, escapes},
		{"bound/a power on a face", x + "param b = 0 in [0, 1]; x' = 2*x/(1 + x)^b", "bounded", "bound rule", state{1}, escapes},
		{"bound/orthant kept", x + "x' = 1 - 2*x", "bounded", "x′ leaves its range", state{1}, escapes},
		{"bound/starts in the orthant", "x' = min(2*x, 1)", "bounded", "x may be negative", state{-1}, escapes},
		{"bound/the box", x + "x' = x/2 + 1", "absorbing(x <= 1.9)", "breaks x <= 1.9", state{0}, state{2}},
		{"bound/the box's lower side", x + "x' = x/2 + 1", "absorbing(2.5 <= x <= 3)", "breaks 2.5 <= x", state{0}, state{2}},
		{"bound/the set reads no unbounded state", xy + "x' = x/2 + 1/2; y' = 4*y", "absorbing(x <= 1 and (x - 1)*y <= 1)", "reads y", state{2, 1}, escapes},
		{"escape/never falls", x + "x' = 2*x/(1 + x/1000)", "not bounded", "never falls", state{1e100}, state{1000}},

		{"permanence/bounded", x + "x' = 2*x", "permanent", "ρ(L) ≥ 1", state{1}, escapes},
		{"permanence/no sudden death", "state x in [0, 1]; x' = 4*x*(1 - x)", "permanent", "f(x) = 0 although x > 0 at x = 1", state{0.5}, state{0}},
		{"permanence/A irreducible", xy + "x' = 2*x/(1 + x); y' = x + y/2", "permanent", "from y to x", state{0, 1}, state{0, 0}},
		{"permanence/A irreducible on a face", xy + "param g = 0 in [0, 1]; x' = 2*x/(1 + x) + g*y/9; y' = x + y/2", "permanent", "where g = 0", state{0, 1}, state{0, 0}},
		{"permanence/A unstable", x + "x' = x/(2 + x)", "permanent", "ρ(Df(0)) > 1", state{1}, state{0}},
		{"permanence/primitive, for one stage", biennial, "persistent(x)", "take turns", state{0, 3}, state{0, 1}},
		{"permanence/in season, for one stage", xy + "x' = periodic(3, 0)*y/(1 + y); y' = x/2 + y/2", "persistent(x)", "not positive for t mod 2 = 0", state{0, 3}, state{0, 1}},
		{"permanence/a positive quantity", x + "x' = 2*x/(1 + x)", "persistent(x - 1)", "not positive", state{3}, state{1}},
		{"permanence/each final block unstable", xy + "x' = 2*x/(1 + x + y); y' = y/(2 + x + y)", "permanent", "ρ(Df(0)[y]) > 1", state{0, 1}, state{0, 0}},
		{"permanence/some positive start", x + "x' = 2*x/(1 + x)", "not attracts(origin, x == 0)", "leave out a positive one", state{0}, state{0}},

		{"bound/the total", xy + "x' = 1 + x*exp(-y); y' = x*(1 - exp(-y)) + y", "bounded", "bound rule", state{0, 0}, state{steps, 0}},
		{"bound/a delay that crowds", xy + "x(t+1) = 2*x/(1 + y(t-1)); y(t+1) = y/2", "bounded", "bound rule", state{1, 1, 1}, escapes},
		{"bound/above a floor", "state x in (0, inf); x(t+1) = 1/2 + x(t-1)/x", "bounded", "ρ(L) ≥ 1", state{9, 0.6}, escapes},
		{"linear/A stable", "x' = 1 - 2*x", "bounded", "ρ(A) ≥ 1", state{1}, escapes},
		{"linear/the right target", "x' = 1 - x/4", "attracts(point(x = 1))", "no equilibrium", state{1}, state{0.8}},

		{"scalar/towards the target", x + "x' = 3*x^2/(1 + x^2)", "attracts(point(x = (3 + sqrt(5))/2), x > 0)", "does not move towards", state{0.1}, state{0}},
		{"scalar/no overshoot", "state x in [0, 1]; x' = 3.2*x*(1 - x)", "attracts(equilibrium, 0 < x < 1)", "two steps overshoot", state{0.5}, state{0.5130445095}},
		{"scalar/no neutral overshoot", "state x in (0, inf); x' = 1/x", "attracts(point(x = 1))", "two steps overshoot", state{2}, state{2}},
		{"scalar/the interval is kept", "x' = min(-x/2, 3*x + 7)", "attracts(origin, -2 < x < 100)", "leaves the interval", state{99}, escapes},
		{"scalar/the target is at the interval", x + "x' = (x + 1)/2", "attracts(origin, x > 1)", "no equilibrium", state{2}, state{1}},
		{"scalar/no gap before the target", x + "x' = x*(1 - (x - 1)^2/(9 + x^2))", "attracts(origin, x > 1)", "away from the starts", state{1}, state{1}},
		{"scalar/continuous", x + "x' = (x + 0^abs(x - 1))/2", "attracts(origin)", "may jump", state{2}, state{1}},

		{"limit set/bounded", xy + "x' = x^2/2; y' = y/2", "attracts(origin)", "not shown to be bounded in x", state{3, 0}, escapes},
		{"limit set/the bounds meet", xy + "x' = 3*x/(1 + x + 2*y); y' = 3*y/(1 + 2*x + y)", "attracts(equilibrium, x > 0 and y > 0)", "persistence is not shown", state{2, 1}, state{2, 0}},
		{"limit set/the bounds meet, with an inflow", xy + "x' = 5/2/(1 + y^2); y' = 5/2/(1 + x^2)", "attracts(equilibrium)", "not shown to meet", state{9, 0}, state{2, 0.5}},
		{"limit set/the invader starts positive", xy + "x' = 3*x/(1 + x + y/2); y' = 3*y/(1 + x/2 + y)", "attracts(equilibrium, x > 0)", "persistence is not shown for y", state{1, 0}, state{2, 0}},
		{"limit set/the infection dies out", xy + "x' = 1 + x/2/(1 + y); y' = x*y/(1 + y)", "attracts(point(x = 2, y = 0))", "no weighted total of y", state{2, 1}, state{1.5, 0.5}},
		{"limit set/the set holds the limit", xy + "x' = 1 + x/4 + y/4; y' = x/4 + y/4", "absorbing(x + y < 2)", "breaks x + y < 2", state{0, 0}, state{1.5, 0.5}},

		{"monotone/bounded", x + "x' = 2*x + x/(1 + x)", "attracts(equilibrium, x > 0)", "ρ(L) ≥ 1", state{1}, escapes},
		{"monotone/Df non-negative", x + "x' = x*exp(2.2*(1 - x))", "attracts(equilibrium, x > 0)", "not monotone: ∂x′/∂x < 0 at x = ", state{0.5}, state{0.4970594251}},
		{"monotone/primitive", biennial, "attracts(equilibrium, x + y > 0)", "leaves out the start", state{0, 3}, state{0, 1}},
		{"monotone/irreducible", xy + "x' = 2*x/(1 + x); y' = 2*y/(1 + y)", "attracts(equilibrium, x + y > 0)", "lead to all states", state{3, 0}, state{1, 0}},
		{"monotone/irreducible, for a count", xy + "x' = 2*x/(1 + x); y' = x + 2*y/(1 + y)", "count(nonzero(equilibria)) == 1", "on the boundary", state{0, 3}, state{0, 1}},
		{"monotone/irreducible on a face", xy + "param g = 0 in [0, 1]; x' = 2*x/(1 + x); y' = g*x + y/2", "count(positive(equilibria)) == 1", "where g = 0", state{3, 3}, state{1, 0}},
		{"monotone/subhomogeneous", "state x in [0, 4]; x' = x + x*(1 - x)*(2 - x)*(3 - x)/100", "attracts(point(x = 1), x > 0)", "not subhomogeneous", state{4}, state{3}},
		// Only a map made of pieces can meet the other hypotheses and not be strict.
		{"monotone/smooth and strict", x + "x' = min(min(2*x, max(1, x)), 2)", "attracts(point(x = 1), x > 0)", "not smooth", state{1.5}, state{1.5}},
		{"monotone/A unstable", x + "x' = x/(2 + x)", "attracts(equilibrium, x > 0)", "ρ(Df(0)) > 1", state{1}, state{0}},
		{"monotone/a nonzero start", x + "x' = 2*x/(1 + x)", "attracts(equilibrium)", "leaves out the start at x = 0", state{0}, state{0}},
		{"monotone/the right target", x + "x' = 2*x/(1 + x)", "attracts(point(x = 2), x > 0)", "not a solution", state{2}, state{1}},
		{"monotone/the least period", x + "param a = 2, b = 2 in (1, 3); x' = periodic(a, b)*x/(1 + x)", "count(nonzero(cycles(2))) == 1", "may have period 1", state{3}, state{1}},
	} {
		t.Run(c.name, func(t *testing.T) {
			a := prover.Instance(t.Context(), instance(t, c.model, "show "+c.show))
			if a.Proved {
				t.Fatalf("a false claim is proved:\n%s", strings.Join(proof.Outline(a.Steps), "\n"))
			}
			if tried := fmt.Sprint(a.Tried); !strings.Contains(tried, c.tried) {
				t.Errorf("the reasons do not say %q:\n%s", c.tried, tried)
			}
			_, run := simulator(t, c.model)
			if end := run(c.start)[0]; c.end == nil && size(end) < 1e100 || c.end != nil && !near(end, c.end) {
				t.Errorf("the orbit from %v ends at %v, want %v", c.start, end, c.end)
			}
		})
	}
}

// Each model breaks one hypothesis, and has no positive equilibrium or several.
// The rule is asked directly, since algebra would count them first.
func TestEachHypothesisOfTheIndexRuleIsNeeded(t *testing.T) {
	for model, tried := range map[string]string{
		x + "x' = 2*x + x/(1 + x)":                                    "index rule: bound rule",
		x + "x' = 3*x^2/(1 + x^2)":                                    "at a fixed point where x = 0",
		xy + "x' = 3*x/(1 + x + y/2); y' = 2*y/(1 + x + y)":           "at a fixed point where y = 0",
		"state x in [0, 4]; x' = x + x*(1 - x)*(2 - x)*(3 - x)/100":   "det(I − Df) ≤ 0",
		"state x in [0, 3]; x' = x + x*(1 - x)*(2 - x)^2*(3 - x)/100": "upper end",
		x + "x' = min(min(2*x, max(1, x)), 2)":                        "index rule: not smooth",
	} {
		in := instance(t, model, "show count(positive(equilibria)) == 1")
		_, a := global.New(algebra.New(t.Context(), nil, nil), nil, claim.Hints{}).Count(in.Terms[0].(*claim.Count).Set)
		if a.Proved || !strings.Contains(fmt.Sprint(a.Tried), tried) {
			t.Errorf("%s: proved %v; the reasons %q do not say %q", model, a.Proved, a.Tried, tried)
		}
	}
}

// steps is a multiple of every forcing period here.
const steps = 6000

func size(x []float64) (total float64) {
	for _, v := range x {
		total += math.Abs(v)
	}
	return total
}

func near(x, y []float64) bool {
	return slices.EqualFunc(x, y, func(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(1+math.Abs(b)) })
}

// The map has a second fixed point only where mu is exactly at its bound, which no sample hits.
func TestAFailedHypothesisGivesASuspect(t *testing.T) {
	wolbachia := "state x in [0, 1]; param sf, sh in (0, 1); param mu in [0, 1); " +
		"x' = (1 - mu)*(1 - sf)*x/(sh*x^2 - (sf + sh)*x + 1)"
	in := instance(t, wolbachia, "assume sf < sh and mu >= (sh - sf)^2/(4*sh*(1 - sf)); show attracts(origin)")
	a := prover.Instance(t.Context(), in)
	bound, err := expr.Parse("mu - (sh - sf)^2/(4*sh*(1 - sf))")
	if err != nil || a.Proved || !bound.Substitute(a.Suspect).IsZero() {
		t.Errorf("proved %v, with the suspect %v; error %v", a.Proved, a.Suspect, err)
	}
}
