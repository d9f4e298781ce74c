package proofs_test

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/proofs"
)

// Models that the tests share.
const (
	logistic = "state x in [0, 1]\nparam r in (0, 4]\nx(t+1) = r*x*(1 - x)\n"
	holt     = "state x in [0, inf)\nparam r in (1, 2)\nx(t+1) = r*x/(1 + x)\n"
	ricker   = "state x in [0, inf)\nparam r in (0, inf)\nx(t+1) = x*exp(r*(1 - x))\n"
	allee    = "state x in [0, inf)\nparam r in (0, inf)\nx(t+1) = r*x^2/(1 + x^2)\n"
	linear   = "state x in [0, inf)\nparam s in [0, 1]\nx(t+1) = s*x + 1\n"
	stages   = "state J, A in [0, inf)\nparam b in (0, inf)\nparam p, q in (0, 1)\n" +
		"choice G(w) = holt: 1/(1 + w) | ricker: exp(-w)\n" +
		"J(t+1) = birth(b*A*G(A))\nA(t+1) = p*J + q*A\nR0 = b*p/(1 - q)\n"
)

// parse makes a case of a model and one claim, c, whose lines are separated by semicolons.
func parse(t testing.TB, model, lines string) *cases.Case {
	t.Helper()
	c, err := cases.Parse("test.case", []byte(model+"claim c\n  "+strings.ReplaceAll(lines, "; ", "\n  ")+"\n"))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func check(t testing.TB, c *cases.Case, o proofs.Options) proofs.Result {
	t.Helper()
	r, err := proofs.Check(context.Background(), c, "c", o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func value(p proofs.Point, name string) float64 {
	for _, c := range p {
		if c.Name == name {
			return c.Value
		}
	}
	return math.NaN()
}

func settings(p proofs.Point) (set []string) {
	for _, c := range p {
		set = append(set, c.Name+"="+c.Text)
	}
	return set
}

func TestTrueClaimsAreSupported(t *testing.T) {
	for _, c := range [][2]string{
		{"", "show 0.1 + 0.2 == 0.3"},
		{"", "for x in [0, 1]; show x*(1 - x) <= 0.25"},
		{"", "for x in (0, 1); show x^2 < x"},
		{"", "for x in (0, inf); show 1 + x > 1 and x/(1 + x) < 1"},
		{"", "for x in (0, 1); show exp(x) > 1 + x"},
		{"", "for x, y in (-inf, inf); show (x + y)^2 == x^2 + 2*x*y + y^2"},
		{"", "for x, y in (0, inf); show log(x*y) == log(x) + log(y)"},
		{"", "for x in [-1, 1]; assume sqrt(x) < 0.5; show x < 0.25"},
		{"", "for x in [-1, 1]; show x > 0 implies log(x) <= 0"},
		{"", "for x, y in (0, 1); assume 0.7 < x + y < 0.700001; show x*y < 0.123"},
		{"", "for k in (0, inf); show sup(z in [0, inf), z*exp(-k*z)) == 1/(k*e)"},
		{"", "for k in (0, inf); show limit(z/(1 + k*z), z) == 1/k"},
		{"", "for a in (0, 1); show not forall(z in (0, inf), a*z < 1)"},
		{"", "for a, b in (-inf, inf); show stable([[0, 1], [-b, -a]]) iff abs(a) < 1 + b < 2"},
		{logistic, "for r in (1, 3); show stable(equilibrium) and equilibrium.x == 1 - 1/r"},
		{logistic, "for r in (3, 3.449); for C in cycles(2); show stable(C)"},
		{logistic, "show invariant(0 <= x <= 1) and absorbing(x <= r/4, 1)"},
		{holt, "show attracts(equilibrium, x > 0)"},
		{holt, "show orbit(x = 1).x == r - 1"},
		{ricker, "for r in (0, 8); show permanent"},
		{linear, "assume s < 1; show bounded"},
		{stages, "show R0 == netrep"},
		{stages, "assume R0 > 1; show count(positive(equilibria)) == 1"},
	} {
		for seed := range uint64(2) {
			if r := check(t, parse(t, c[0], c[1]), proofs.Options{Samples: 1500, Seed: seed}); r.Verdict != proofs.Supported || r.Samples == 0 {
				t.Errorf("%s: %+v %+v", c[1], r, r.Failure)
			}
		}
	}
}

func TestFalseClaimsAreRefutedWithAWitnessThatReplays(t *testing.T) {
	type point = func(name string) float64
	for _, c := range []struct {
		model, claim string
		certified    bool
		fails        func(point) bool // worked out by hand
	}{
		{"", "for x in [0, 1]; show x*(1 - x) < 0.25", true, func(v point) bool { return v("x") == 0.5 }},
		{"", "for x in (0, 1]; show x^2 < x", true, func(v point) bool { return v("x") == 1 }},
		{"", "for x in (0, 1/3]; show 3*x < 1", true, func(v point) bool { return v("x") == 1.0/3 }},
		{"", "for x in [0, 1]; show (x - 0.3)^2 > 1e-20", true, func(v point) bool { return v("x") == 0.3 }},
		{"", "for x in (0, inf); show x < 1e30", true, func(v point) bool { return v("x") >= 1e30 }},
		{"", "for x in (1, 2); show x + 1e-25 == x", true, func(v point) bool { return v("x") == 1.5 }},
		{"", "for x, y in (0, 1); show (x - 0.371)^2 + (y - 0.829)^2 > 1e-9", true, func(v point) bool { return v("x") == 0.371 && v("y") == 0.829 }},
		{"", "for a, b in (0, inf); assume a*b > 1; show a*b > 1.00001", true, func(v point) bool { return v("a")*v("b") > 1 && v("a")*v("b") < 1.000011 }},
		{"", "for k in (0, inf); show forall(z in (0, inf), z/(1 + k*z) < 10)", true, func(v point) bool { return v("k") < 0.1 }},
		{"", "for k in (0, inf); show sup(z in [0, inf), z*exp(-k*z)) <= 1", true, func(v point) bool { return v("k") < 1/math.E }},
		{logistic, "for r in (1, 3]; show stable(equilibrium)", true, func(v point) bool { return v("r") == 3 }},
		{logistic, "for r in (3, 3.46); for C in cycles(2); show stable(C)", true, func(v point) bool { return v("r") > 1+math.Sqrt(6) }},
		{logistic, "show monotone", true, func(v point) bool { return v("r") > 0 }},
		{ricker, "for E in positive(equilibria); show stable(E)", true, func(v point) bool { return v("r") >= 2 }},
		{allee, "assume r > 2; show count(positive(equilibria)) == 1", true, func(v point) bool { return v("r") > 2 }},
		// Only the same member of a set may compare as equal to itself.
		{allee, "assume r > 2; for E, F in positive(equilibria); show E.x == F.x", true, func(v point) bool { return v("r") > 2 }},
		{allee, "assume r > 2; for E, F in positive(equilibria); assume E.x < F.x; show unstable(F)", true, func(v point) bool { return v("r") > 2 }},
		{allee, "assume r > 2; show persistent(x)", false, func(v point) bool { return v("r") > 2 }},
		{linear, "show bounded", false, func(v point) bool { return v("s") == 1 }},
		{stages, "assume R0 > 1; show stable(equilibrium)", true, func(v point) bool { return v("b")*v("p")/(1-v("q")) > math.E*math.E }},
	} {
		file := parse(t, c.model, c.claim)
		r := check(t, file, proofs.Options{})
		if r.Verdict != proofs.Refuted || !c.fails(func(name string) float64 { return value(r.At, name) }) || c.certified && !r.Failure.Certified || !(r.Margin <= 0) {
			t.Errorf("%s: %+v %+v", c.claim, r, r.Failure)
			continue
		}
		if again := check(t, file, proofs.Options{Set: settings(r.At), Seed: 7}); again.Verdict != proofs.Refuted {
			t.Errorf("%s: the replay at %v gives %+v", c.claim, r.At, again)
		}
	}
}

func TestClaimsWithNoVerdictSayWhy(t *testing.T) {
	for _, c := range []struct {
		model, claim string
		verdict      proofs.Verdict
		reason       string
	}{
		{"", "for x in [-1, 1]; show sqrt(x) >= 0", proofs.Undecided, "undefined at x = -0.5"},
		{"", "for x in [-1, 1]; show x/x == 1", proofs.Undecided, "undefined at x = 0"},
		{"x(t+1) = x/2 + 0/x\n", "show rho(origin) < 1", proofs.Undecided, "undefined"},
		{"param a in [-1, 1]\nx(t+1) = x/2 + log(a)\n", "show stable(point(x = 1))", proofs.Undecided, "undefined at a = "},
		{"x(t+1) = log(x)\n", "show stable(point(x = -2))", proofs.Undecided, "undefined"},
		{"", "for a in (0, 1); assume a > 2; show a > 0", proofs.Vacuous, "a > 2"},
		{"", "for a, b in (0, 1); assume b > 0.1; assume a > 2*b; assume b > a; show a > 0", proofs.Vacuous, "meets a > 2*b together with b > a"},
		{"", "for k in (1e-14, 1e-12); assume forall(z in (0, inf), (k*z - 3)^2 > 0.1); show k > 0", proofs.Vacuous, "forall"},
		{"", "for a, b in (0, 2); assume a >= b and b >= a; show a > 0", proofs.Vacuous, "no volume"},
		{holt, "for C in cycles(2); show stable(C)", proofs.Vacuous, "cycles(2)"},
		{allee, "assume r > 2; show stable(equilibrium)", proofs.Undecided, "several solutions"},
		{allee, "assume r < 2; show stable(equilibrium)", proofs.Undecided, "no solution"},
	} {
		r := check(t, parse(t, c.model, c.claim), proofs.Options{Samples: 2000, Prove: true})
		if r.Verdict != c.verdict || !strings.Contains(r.Reason, c.reason) {
			t.Errorf("%s: %s because %q, want %s because of %q", c.claim, r.Verdict, r.Reason, c.verdict, c.reason)
		}
	}
}

func TestTheNearestMissIsReported(t *testing.T) {
	r := check(t, parse(t, "", "for a in (0, 1); assume a*(1 - a) > 0.3; show a > 0"), proofs.Options{})
	if r.Verdict != proofs.Vacuous || math.Abs(value(r.At, "a")-0.5) > 1e-4 || math.Abs(r.Margin+0.05) > 1e-8 {
		t.Errorf("%+v", r)
	}
}

func TestTheSearchFindsTheLeastMargin(t *testing.T) {
	r := check(t, parse(t, "", "for x, y in (0, inf); show x + y + 8/(x*y) > 5"), proofs.Options{})
	if math.Abs(r.Margin-1) > 1e-6 || math.Abs(value(r.At, "x")-2) > 1e-2 {
		t.Errorf("the least margin is 1, at x = y = 2: %+v", r)
	}
}

func TestUndefinedAssumptionsAreCounted(t *testing.T) {
	r := check(t, parse(t, "", "for x in [-1, 1]; assume sqrt(x) < 2; show x >= 0"), proofs.Options{Samples: 1000})
	if r.Verdict != proofs.Supported || r.Excluded < 300 || r.Excluded+r.Samples != 1000 {
		t.Errorf("%+v", r)
	}
}

func TestSharesCoverTheirProbabilities(t *testing.T) {
	for _, c := range []struct {
		claim   string
		want    float64
		verdict proofs.Verdict
	}{
		{"for x, y in (0, 1); show share(x^2 + y^2 < 1) approx 78.5%", math.Pi / 4, proofs.Supported},
		{"for x, y in (0, 1); show share(x^2 + y^2 < 1) approx 77%", math.Pi / 4, proofs.Refuted},
		{"for x, y in (0, 1); assume x < y; show share(x < 0.5) > 0.7", 0.75, proofs.Supported},
		{"for x in (0, 1); show share(x < 0.5) > 0.5", 0.5, proofs.Undecided},
		{"for x in (0, inf) ~ normal(0, 1); show share(x < 1) < 0.6", math.Erf(1 / math.Sqrt2), proofs.Refuted},
	} {
		r := check(t, parse(t, "", c.claim), proofs.Options{Prove: true})
		if s := r.Shares[0]; r.Verdict != c.verdict || s.Low > c.want || s.High < c.want || s.High-s.Low > 0.015 || r.Failure != nil && r.Failure.Certified {
			t.Errorf("%s: %+v", c.claim, r)
		}
	}
}

func TestACancelledCheckIsUndecided(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	o := proofs.Options{Samples: 1e9, Progress: func(float64) { cancel() }}
	r, err := proofs.Check(ctx, parse(t, "", "for x in (0, 1); show x^2 < x"), "c", o)
	if err != nil || r.Verdict != proofs.Undecided || r.Samples == 0 {
		t.Errorf("%+v, %v", r, err)
	}
}

func BenchmarkStability(b *testing.B) {
	c := parse(b, stages, "set G = holt; assume R0 > 1; show stable(equilibrium)")
	for b.Loop() {
		check(b, c, proofs.Options{Jobs: 1})
	}
}
