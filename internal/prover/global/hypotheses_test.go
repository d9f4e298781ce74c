package global_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover"
)

const (
	open        = "state x in (0, inf); "
	openSquare  = "x > 0 and y > 0"
	stageClass  = "class S(s); \tfor z in [0, inf); \tassume 0 < s(z) < 1 and s'(z) < 0; "
	saturating  = "\tassume diff(z*s(z), z) > 0 and limit(z*s(z), z) < inf; "
	threeStages = "state J, N, B in [0, inf); param b in (0, inf); param g1, g2 in (0, 1]; function s1, s2 in S; " +
		"J' = b*B + (1 - g1)*s1(J)*J; N' = g1*s1(J)*J + (1 - g2)*s2(N + B)*N; B' = g2*s2(N + B)*N + s2(N + B)*B; " +
		"R0 = b*g1*g2*s1(0)*s2(0)/((1 - (1 - g1)*s1(0))*(1 - (1 - g2)*s2(0))*(1 - s2(0)))"
)

// Each result needs the rule that is named, and facts from others.
func TestRulesCompose(t *testing.T) {
	const (
		rational = open + "param p, q in (0, inf); x(t+1) = "
		pielou   = x + "param a, b in (0, inf); x(t+1) = periodic(a, b)*x/(1 + x(t-1))"
		ricker2  = xy + "param r, s, a, b in (0, inf); x' = x*exp(r - x - a*y); y' = y*exp(s - b*x - y)"
		predator = xy + "param r, K, a, g, d in (0, inf); x' = (1 + r)*x/(1 + r*x/K + a*y); y' = (1 + g*x)*y/(1 + d)"
		seir     = "state S, E, I in [0, inf); param L, b, m, s, g in (0, inf); S(t+1) = (S + L)/(1 + m + b*I); " +
			"E(t+1) = (E + b*S(t+1)*I)/(1 + m + s); I(t+1) = (I + s*E(t+1))/(1 + m + g); R0 = b*L*s/(m*(m + s)*(m + g))"
		sir = "state I, R in [0, 1] where I + R <= 1; param b, g, m in (0, 1); " +
			"I' = (1 - m)*((1 - g)*I + (1 - I - R)*(1 - exp(-b*I))); R' = (1 - m)*(R + g*I); R0 = (1 - m)*b/(1 - (1 - m)*(1 - g))"
		delayed = x + "param a, b in (0, inf); x(t+1) = a + b*x(t-1)*exp(-x)"
	)
	for _, c := range []struct{ model, lines, says string }{
		{x + "x' = 1 + x/2", "show persistent(x) and tends(x, 2)", "persists"},
		{predator, "show absorbing(x <= K) and bounded", "bound"},
		{predator, "assume d >= g*K; show attracts(point(x = K, y = 0), x > 0)", "limsup y"},
		{predator, "assume d < g*K; show persistent(y, " + openSquare + ")", "invasion rule, y persists"},
		{ricker2, "assume r > a*s; show persistent(x, x > 0)", "has the mean 0"},
		{ricker2, "assume r > a*s and s < b*r; show tends(y, 0, x > 0)", "V tends to 0"},
		{pielou, "assume a*b <= 1; show attracts(origin)", "limsup x = 0"},
		{pielou, "assume a*b > 1 and a != b; show attracts(cycle(2), x > 0)", "attained only"},
		{x + "param r in (1, inf); x(t+1) = r*x/(1 + x(t-1))", "show count(positive(cycles(7))) == 0", "none has period 7"},
		{rational + "1/(p*x + x(t-1))", "show attracts(equilibrium) and bounded", "These intervals fill"},
		{rational + "p + x/x(t-1)", "show attracts(equilibrium)", "one limit"},
		{rational + "x(t-1)/(p + q*x + x(t-1))", "assume p < 1 and q < 1; show attracts(equilibrium)", "fixed factor"},
		{rational + "(1 + p)*x/(1 + q*x + x(t-1))", "show attracts(equilibrium)", "Kocic and Ladas"},
		{rational + "p + x(t-1)/x", "assume p < 1; show not bounded", "tends to infinity"},
		{delayed, "assume b < exp(a); show bounded", "liminf x"},
		{delayed, "assume b > exp(a); show not bounded", "tends to infinity"},
		{seir, "assume R0 <= 1; show attracts(point(S = L/m, E = 0, I = 0))", "0"},
		{seir, "assume R0 > 1; show persistent(I, E + I > 0)", "invasion rule"},
		{seir, "assume R0 > 1; show attracts(equilibrium, I > 0)", "each H is greatest at E"},
		{sir, "assume R0 > 1; show persistent(I, I > 0)", "invasion rule"},
		{"param a, b in (-1, 1); x' = a*y/(1 + x^2); y' = b*x/(1 + y^2)", "by lyapunov x^2 + y^2; show attracts(origin)", "Lyapunov rule"},
		{xy + "x' = x + 1/(1 + y); y' = y/2", "show tends(x, inf)", "escape rule"},
		{x + "param r in (0, inf); x' = r*x^2/(1 + x^2)", "show attracts(equilibria)", "monotone and bounded"},
		{x + "param r, p in (0, inf); x' = if(x > p, 1/2, 1)*r*x/(1 + x)", "show bounded", "bound rule"},
		{rational + "(p*x + x(t-1))/(q*x + x(t-1))", "show persistent(x)", "liminf x"},
		{xy + "x' = 1 + x*exp(-y)/2 + y/4; y' = x*(1 - exp(-y))/2 + y/4", "show tends(x + y, 2)", "tends to 2"},
		{xy + "param a in (0, 1); x' = a*x^2; y' = y/2 + x", "assume tends(x, 0); show attracts(origin)", "It is given"},
		{xy + "x' = x^2; y' = y/2 + x", "show invariant(x <= 1/2); show tends(y, 0, x <= 1/4 and y <= 1)", "It is given"},
		{xy + "x' = y/2; y' = 2*x/(1 + x)", "show not permanent", "never rises"},
		{stageClass + saturating + threeStages, "assume R0 > 1; show attracts(equilibrium, J + N + B > 0)", "Multiplying these"},
		{stageClass + saturating + threeStages, "assume R0 > 1; by coordinates J, N + B, B; show attracts(equilibrium, J > 0)", "With W = "},
	} {
		a := prover.Instance(t.Context(), instance(t, c.model, c.lines))
		if outline := strings.Join(proof.Outline(a.Steps), "\n"); !a.Proved || !strings.Contains(outline, c.says) {
			t.Errorf("%s\n%s\nwant a proof that says %q, got:\n%s\n%v", c.model, c.lines, c.says, outline, a.Tried)
		}
	}
}

// Each model breaks one hypothesis of a rule that uses the store, and the orbit
// from start shows by its end that the conclusion is false.
func TestEachHypothesisOnTheFactsIsNeeded(t *testing.T) {
	type state = []float64
	const competitors = xy + "x' = 3*x/(1 + x + y/2); y' = 3*y/(1 + x/2 + y)"
	checkFalseClaims(t, []falseClaim{
		{"region/the starts' region is kept", x + "x' = x/2 + 1/4", "persistent(x - 3/4, x > 1)", state{2}, state{0.5}},
		{"region/an inequality is kept", "state x, y in [0, 1] where x + y <= 1; x' = 3/4 + 0*x; y' = x", "absorbing(x + y <= 1)", state{0, 0}, state{0.75, 0.75}},
		{"region/positive at every late time", biennial, "persistent(x*y, x > 0)", state{3, 0}, state{2, 0}},

		{"comparison/finite first", x + "x' = x^2", "absorbing(x <= 0)", state{2}, nil},
		{"comparison/the last crossing", x + "x' = 3*x^2/(1 + x^2)", "absorbing(x <= 1)", state{1}, state{(3 + math.Sqrt(5)) / 2}},
		{"comparison/positive first", x + "x' = 2*x/(1 + x)", "absorbing(x >= 1)", state{0}, state{0}},
		{"comparison/continuous", x + "x' = if(x < 1, 1 + x/2, x/2)", "attracts(equilibria)", state{0}, state{2. / 3}},
		{"comparison/room to spare", xy + "x' = x*(1 + y) + 1; y' = y/(1 + y)", "bounded", state{1, 1}, state{}},
		{"comparison/every phase", x + "x' = periodic(1, 3)*x/(1 + x)", "absorbing(x <= 3/4)", state{3}, state{1}},
		{"comparison/the total has no source", xy + "x' = 1 + x/2; y' = x + y/2", "absorbing(x + y <= 2)", state{0, 0}, state{2, 4}},
		{"comparison/grows when rare", x + "x(t+1) = x(t-1)/(1/2 + 3*x + x(t-1))", "persistent(x, x > 0 and x(t-1) > 0)", state{0.01, 0.5}, state{0, 0.5}},
		{"comparison/each cohort grows when rare", xy + "x' = 3*y/(1 + 3*x + y); y' = x", "persistent(x, " + openSquare + ")", state{0.01, 2}, state{0, 2}},
		{"comparison/the intervals are kept", open + "x' = 1/x^2", "tends(x, 1)", state{2}, nil},
		{"comparison/one bound for all orbits", open + "x' = 1/x", "bounded", state{1e150}, nil},
		{"comparison/one floor for all orbits", open + "x' = 1/x", "persistent(x)", state{1e-150}, state{0}},

		{"invasion/present", competitors, "persistent(x, y > 0)", state{0, 1}, state{0, 2}},
		{"invasion/bounded", xy + "x' = 2*x/(1 + x + y); y' = y + 1", "persistent(x, x > 0)", state{1, 0}, state{0, steps}},
		{"invasion/no sudden death", "state x, y in [0, 1]; x' = 4*x*(1 - x); y' = 1/2 + y/4", "persistent(x, x > 0)", state{0.5, 0}, state{0, 2. / 3}},
		{"invasion/present after the first step", xy + "x' = 1 + x/4; y' = 2*x*y/(1 + y)", "persistent(y, y > 0)", state{0, 1}, state{4. / 3, 0}},
		{"invasion/what it feeds is compact", "state x, z, w in [0, inf); x' = 2*x/(1 + x); z' = x/(1 + w^2); w' = w + 1", "persistent(z, x > 0)", state{1, 1, 0}, state{1, 0, steps}},
		{"invasion/growth at the resident", xy + "x' = 2*x/(1 + x + y); y' = 3*y/(1 + x/4 + y)", "persistent(x, x > 0)", state{1, 1}, state{0, 2}},
		{"invasion/growth without the prey", xy + "x' = 3*x/(1 + x + y); y' = x*y/(1 + y)", "persistent(y, y > 0)", state{0, 1}, state{0, 0}},
		{"invasion/growth over the period", xy + "x' = periodic(4, 1/2)*x/(1 + x + y); y' = 1/4 + y/2", "persistent(x, x > 0)", state{1, 0}, state{0, 0.5}},
		{"invasion/the mean where the resident is absent", xy + "x' = x*exp(-1/4 - x - y); y' = y*exp(-1 - y)", "persistent(x, x > 0)", state{1, 1}, state{0, 0}},
		{"invasion/the mean where it is present", xy + "x' = x*exp(1 - x - y); y' = y*exp(3/2 - y)", "persistent(x, x > 0)", state{1, 1}, state{0, 1.5}},

		{"limit set/continuous at the limit", open + "x' = x/2", "attracts(equilibrium)", state{1}, state{0}},
		{"limit set/equality has a cycle", open + "x(t+1) = 1/x(t-1)", "attracts(equilibrium)", state{2, 2}, state{2, 2}},
		{"limit set/one limit for all orbits", "state x, y in [0, 1]; x' = (x + y)/2; y' = (x + y)/2", "attracts(orbit(x = 1, y = 1))", state{0, 0}, state{0, 0}},
		{"limit set/survivors rise with density", xy + "x' = 40*y; y' = x*exp(-x)/2 + y/100", "attracts(equilibrium, " + openSquare + ")", state{1, 1}, state{}},
		{"limit set/the least period", x + "x(t+1) = periodic(2, 4/2)*x/(1 + x(t-1))", "attracts(cycle(2), x > 0)", state{3, 3}, state{1, 1}},
		{"order on a line/the map rises", x + "x' = 10/(1 + x^2)", "attracts(equilibria)", state{0}, state{5 - math.Sqrt(24)}},
		{"bound/each piece", x + "x' = if(x > 1, 2*x, 1/2)", "bounded", state{2}, nil},
		{"semicycles/the update rises along the diagonal", x + "x(t+1) = x*exp(3/2 - x(t-1))", "attracts(equilibrium, x > 0)", state{1, 1}, state{}},
		{"semicycles/the delay is one step", x + "x(t+1) = 4*x/(1 + x(t-2))", "attracts(equilibrium, x > 0)", state{1, 1, 1}, state{}},

		{"Lyapunov/V falls somewhere", xy + "x' = x + y/2 - x/(1 + x); y' = y/2 + x/(1 + x)", "attracts(origin)", state{1, 1}, state{1, 1}},
		{"Lyapunov/a hint never rises", "x' = 2*x/(1 + x^2)", "attracts(origin); by lyapunov x^2", state{3}, state{1}},
		{"Lyapunov/a hint is large far away", "x' = 2*x", "attracts(origin); by lyapunov -x^2", state{1}, nil},
		{"Lyapunov/a hint is not constant on a cycle", "x' = -x", "attracts(origin); by lyapunov x^2", state{1}, state{1}},
		{"Lyapunov/one fixed point", x + "x' = 2*x/(1 + x)", "attracts(point(x = 1)); by lyapunov (x - 1)^2", state{0}, state{0}},
		{"Lyapunov/the winner is present", xy + "x' = 3*x/(1 + x + y); y' = 2*y/(1 + x + y)", "tends(y, 0)", state{0, 3}, state{0, 1}},
		{"Volterra/each H is greatest at E", xy + "x(t+1) = (x + 1)/(1 + y^3); y(t+1) = (y + 2*x*y)/2", "attracts(equilibrium, y > 0)", state{1, 1}, state{}},
		{"coordinates/they determine the state", "state x, y in [0, 1]; x' = y; y' = x", "attracts(point(x = 0, y = 0)); by coordinates x - x, y - y", state{1, 0}, state{1, 0}},

		{"escape/by a fixed amount", x + "x' = (x + 1)/2", "tends(x, inf, x < 1)", state{0}, state{1}},
		{"escape/from a positive start", x + "x' = 2*x", "tends(x, inf)", state{0}, state{0}},
		{"escape/the others stay put", xy + "x' = 2*x/(1 + y); y' = 3*x/(1 + x)", "not bounded", state{1e100, 0}, state{0.5, 1}},
		{"escape/the others' limit is stable", x + "state y in (0, inf); x' = 2*x/(1 + 9*y); y' = 2*y/(1 + y)", "not bounded", state{1e100, 1e-9}, state{0, 1}},
	})
}

// A falseClaim comes with an orbit that contradicts it. A nil end is an escape.
// An empty one says that the orbit does not come to rest, or else grows slowly.
type falseClaim struct {
	name, model, show string
	start, end        []float64
}

func checkFalseClaims(t *testing.T, claims []falseClaim) {
	for _, c := range claims {
		t.Run(c.name, func(t *testing.T) {
			if a := prover.Instance(t.Context(), instance(t, c.model, "show "+c.show)); a.Proved {
				t.Fatalf("a false claim is proved:\n%s", strings.Join(proof.Outline(a.Steps), "\n"))
			}
			_, run := simulator(t, c.model)
			switch end := run(c.start)[0]; {
			case c.end == nil && size(end) < 1e100, len(c.end) > 0 && !near(end, c.end):
				t.Errorf("the orbit from %v ends at %v, want %v", c.start, end, c.end)
			case c.end != nil && len(c.end) == 0 && near(end, run(end)[0]):
				t.Errorf("the orbit from %v comes to rest at %v", c.start, end)
			}
		})
	}
}

// Without saturation a class holds members for which orbits escape or cycle.
func TestAClassNeedsItsLines(t *testing.T) {
	if a := prover.Instance(t.Context(), instance(t, stageClass+threeStages, "show bounded")); a.Proved {
		t.Errorf("a false claim is proved:\n%s", strings.Join(proof.Outline(a.Steps), "\n"))
	}
}

// The miss that is shown names the first thing that a user must see to.
func TestTheNearestMissIsTheCause(t *testing.T) {
	for _, c := range []struct{ model, lines, want string }{
		{x + "param r in (0, 2); x' = r*x/(1 + x)", "show attracts(origin)", "ρ(Df(0)) ≥ 1"},
		{xy + "param r in (0, inf); x' = r*x/(1 + y); y' = y/2", "show persistent(x, x > 0)", "bound rule"},
		{xy + "param a in (0, inf); x' = 2*x/(1 + x + a*y); y' = 2*y/(1 + y)", "show persistent(x, x > 0)", "not shown to grow when rare"},
		{"param a in (0, 2); x' = a*x/(1 + x^2)", "by lyapunov x^2; show attracts(origin)", "by lyapunov x^2: V rises"},
	} {
		a := prover.Instance(t.Context(), instance(t, c.model, c.lines))
		if shown := fmt.Sprint(proof.Explain(a.Tried)); a.Proved || !strings.Contains(shown, c.want) {
			t.Errorf("%s; %s: proved %v, and the reason %s does not say %q", c.model, c.lines, a.Proved, shown, c.want)
		}
	}
}
