package analysis

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/resolve"
)

func load(t *testing.T, text string) (*model.System, []exact.Number) {
	t.Helper()
	file, err := resolve.Load("test.case", text)
	if err != nil {
		t.Fatal(err)
	}
	m, err := file.Model(resolve.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	values, err := m.Values(m.System.Params())
	if err != nil {
		t.Fatal(err)
	}
	var params []exact.Number
	for _, v := range values {
		params = append(params, exact.Constant(v))
	}
	return m.System, params
}

func analyze(t *testing.T, text string, period int) Result {
	t.Helper()
	sys, params := load(t, text)
	return New(sys, Options{Period: period, Sensitivity: true}).Analyze(context.Background(), params)
}

func near(x, want, tolerance float64) bool {
	return math.Abs(x-want) <= tolerance*max(math.Abs(want), 1e-3)
}

const halfLine = "state x in [0, inf)\n"

func TestSolutionsAndTheirStability(t *testing.T) {
	for _, c := range []struct {
		text   string
		period int
		want   string // each solution's first states to ten digits, its stability and its radius
	}{
		{"x' = 3.2*x*(1 - x)", 4, "[0] unstable 3.2; [0.6875] unstable 1.2; [0.5130445095 0.7994554905] stable 0.16"},
		{"x' = 3*x*(1 - x)", 2, "[0] unstable 3; [0.6666666667] marginal 1"},
		{"x' = 2.999999999999999999*x*(1 - x)", 1, "[0] unstable 3; [0.6666666667] stable 1"},
		{"x' = 3.000000000000000001*x*(1 - x)", 1, "[0] unstable 3; [0.6666666667] unstable 1"},
		{"x' = x*exp(2.2*(1 - x))", 2, "[0] unstable 9.02501; [1] unstable 1.2; [0.4970594251 1.502940575] stable 0.215726"},
		{halfLine + "x' = 3*x^2/(1 + x^2)", 1, "[0] stable 0; [0.3819660113] unstable 1.74536; [2.618033989] stable 0.254644"},
		{"x' = x + 2*(x - 1)^2", 1, "[1] marginal 1"},
		{"state x in [0, 10]\nx' = x + tan(x)", 1, "[0] unstable 2; [3.141592654] unstable 2; [6.283185307] unstable 2; [9.424777961] unstable 2"},
		{"state x in [-1, 1]\nx' = 2*x + 0/x", 1, ""},
		{halfLine + "x' = 2*x/(1 + 1e-9*x)", 1, "[0] unstable 2; [1000000000] stable 0.5"},
		{halfLine + "x' = 2*x/(1 + 1e9*x)", 1, "[0] unstable 2; [1e-09] stable 0.5"},
		{"state v in [-1, 1]\nstate u in [1, 2]\nv' = cos(u)/10\nu' = u + sin(2*u)/4 - v", 1, "[0] stable 0.653113"},
		// Near x = −700 the slope overflows before the map does.
		{"x' = x*exp(2.3 - x)", 1, "[0] unstable 9.97418; [2.3] unstable 1.3"},
		{"x' = x + 1", 1, ""},
		{"x' = x^2 + 1", 1, ""},
		// The delayed logistic map has the eigenvalues exp(±iπ/3) at r = 2.
		{"x' = 2*x*(1 - x(t-1))", 1, "[0] unstable 2; [0.5] marginal 1"},
		// In 1/x this map is affine, with the slope 1/2 at each step.
		{halfLine + "x' = 2*x/(1 + x/periodic(1, 2))", 2, "[0] unstable 4; [1.5 1.2] stable 0.25"},
		{halfLine + "x' = sqrt(x)", 1, "[0] marginal NaN; [1] stable 0.5"},
		// The triple eigenvalue 0.9, which an eigenvalue routine gets to five digits only.
		{"x(t+3) = 2.7*x(t+2) - 2.43*x(t+1) + 0.729*x(t)", 1, "[0] stable 0.9"},
	} {
		var got []string
		for _, s := range analyze(t, c.text, c.period).Solutions {
			var first []float64
			for _, point := range s.Points {
				first = append(first, point[0])
			}
			got = append(got, fmt.Sprintf("%.10g %s %.6g", first, s.Count.Stability(), s.Radius))
			if stability := s.Count.Stability(); !s.Certified || stability == "stable" && s.Margin < 0 || stability == "unstable" && s.Margin > 0 {
				t.Errorf("%s: %+v", c.text, s)
			}
		}
		if strings.Join(got, "; ") != c.want {
			t.Errorf("%s:\ngot  %s\nwant %s", c.text, strings.Join(got, "; "), c.want)
		}
	}
}

func TestListsSayHowCompleteTheyAre(t *testing.T) {
	if s := analyze(t, "x' = 3.2*x*(1 - x)", 3).Searches; len(s) != 3 || slices.ContainsFunc(s, func(s Search) bool { return !s.Complete }) {
		t.Errorf("the logistic map: %+v", s)
	}
	if r := analyze(t, "x' = x + x*y\ny' = y", 1); len(r.Solutions) > 0 || r.Searches[0].Continuum == nil || r.Searches[0].Complete {
		t.Errorf("a continuum: %+v", r)
	}
	if s := analyze(t, "state x in [0, 40]\nx' = x + tan(x)", 1).Searches[0]; s.Complete {
		t.Errorf("a map with poles: %+v", s)
	}
	if r := analyze(t, halfLine+"x' = (1 + pulse(12, 3))*x/(1 + x)", 12); !slices.Equal(r.Skipped, []int{7, 11}) || len(r.Solutions) != 2 {
		t.Errorf("a long forcing period: skipped %v, and found %d solutions", r.Skipped, len(r.Solutions))
	}
}

// Each subset of k weak competitors has an equilibrium at 1/(1 + (k − 1)/10), which the others can invade.
func TestEverySubsetOfCompetitorsHasItsEquilibrium(t *testing.T) {
	const species = "abcdfgh"
	text := "state " + strings.Join(strings.Split(species, ""), ", ") + " in [0, inf)\nN = " + strings.Join(strings.Split(species, ""), " + ") + "\n"
	for _, x := range species {
		text += fmt.Sprintf("%c' = %[1]c*exp(1 - %[1]c - (N - %[1]c)/10)\n", x)
	}
	solutions := analyze(t, text, 1).Solutions
	if len(solutions) != 1<<len(species) {
		t.Fatalf("%d equilibria", len(solutions))
	}
	for _, s := range solutions {
		present := slices.DeleteFunc(slices.Clone(s.Points[0]), func(x float64) bool { return x == 0 })
		wrong := func(x float64) bool { return !near(x, 1/(1+float64(len(present)-1)/10), 1e-12) }
		if !s.Certified || s.Count.On > 0 || s.Count.Outside != len(species)-len(present) || slices.ContainsFunc(present, wrong) {
			t.Errorf("%+v", s)
		}
	}
}

func TestRatesAtTheOrigin(t *testing.T) {
	for _, c := range []struct {
		text           string
		netrep, growth float64
		why            string
	}{
		{"x' = birth(10*z)\ny' = 0.6*x\nz' = 0.5*y", 3, math.Cbrt(3), ""},
		{"x' = birth(0.5*x)\ny' = birth(2*y)", 2, 2, ""},
		{"x' = birth(y)\ny' = 0.5*x + y", math.NaN(), (1 + math.Sqrt(3)) / 2, immortal},
		{"x' = birth(x) + 0.999999999999999*x", 1e15, 2, ""},
		{"x' = 2*x", math.NaN(), 2, Unmarked},
		// Over two steps, adults survive at 1/4 and bear 3/2.
		{"x' = 0.5*x + birth(pulse(2, 3)*x)", 2, math.Sqrt(1.75), ""},
	} {
		r := analyze(t, c.text, 1)
		if r.Netrep.Why != c.why || c.why == "" && !near(r.Netrep.Value, c.netrep, 1e-12) || !near(r.Growth.Value, c.growth, 1e-12) {
			t.Errorf("%s: %+v, %+v", c.text, r.Netrep, r.Growth)
		}
	}
	// At S = 10, a case makes 0.5 more in each of its 4 steps.
	sir := analyze(t, "state S, I in [0, inf)\nS' = 1 + 0.9*S - 0.05*S*I\nI' = birth(0.05*S*I) + 0.75*I", 1)
	if free := sir.Solutions[1]; free.Points[0][1] != 0 || !near(free.Netrep, 2, 1e-12) || !math.IsNaN(sir.Solutions[0].Netrep) {
		t.Errorf("an epidemic: %+v", sir.Solutions)
	}
	if r := analyze(t, "x' = 1 + x/2", 1); r.Growth.Why != notFixed {
		t.Errorf("with immigration: %+v", r.Growth)
	}
}

func TestElasticitiesInClosedForm(t *testing.T) {
	// R0 = b/(1 − s), the growth rate is b + s, and the equilibrium is (R0 − 1)/k.
	text := halfLine + "param b = 3, k = 2, s = 0.25\nx' = birth(b*x/(1 + k*x)) + s*x"
	r := analyze(t, text, 1)
	for what, c := range map[string][2][]float64{
		"R0":          {r.Netrep.Elasticities, {1, 0, 1.0 / 3}},
		"growth":      {r.Growth.Elasticities, {3 / 3.25, 0, 0.25 / 3.25}},
		"equilibrium": {r.Solutions[1].Elasticities[0][0], {4.0 / 3, -1, 4.0 / 9}},
	} {
		if !slices.EqualFunc(c[0], c[1], func(x, want float64) bool { return near(x, want, 1e-12) }) {
			t.Errorf("%s: got %v, want %v", what, c[0], c[1])
		}
	}
	// The growth rate is the cube root of a·b·c, though three eigenvalues share its modulus.
	cyclic := analyze(t, "param a = 10, b = 0.6, c = 0.5\nx' = a*z\ny' = b*x\nz' = c*y", 1).Growth.Elasticities
	if slices.ContainsFunc(cyclic, func(e float64) bool { return !near(e, 1.0/3, 1e-9) }) {
		t.Errorf("a cyclic matrix: %v", cyclic)
	}
	// max(a, b) has a corner where a = b.
	if tied := analyze(t, "param a = 2, b = 2\nx' = a*x\ny' = b*y", 1).Growth.Elasticities; !math.IsNaN(tied[0]) {
		t.Errorf("a tie: %v", tied)
	}
}

const seasonal = `state J, A in [0, inf)
param b = 20, g = 0.7, p = 0.5, q = 0.6, k = 0.1
J' = (1 - g)*p*J/(1 + k*J) + birth(periodic(0.2, 1)*b*A)
A' = g*p*J/(1 + k*J) + q*A*exp(-k*A)`

func TestElasticitiesAgreeWithFiniteDifferences(t *testing.T) {
	sys, params := load(t, seasonal)
	a := New(sys, Options{Period: 2, Sensitivity: true})
	figures := func(r Result) []float64 {
		return append(slices.Concat(r.Solutions[1].Points...), r.Netrep.Value, r.Growth.Value)
	}
	r := a.Analyze(context.Background(), params)
	computed := append(slices.Concat(r.Solutions[1].Elasticities...), r.Netrep.Elasticities, r.Growth.Elasticities)
	for k := range params {
		at := func(factor float64) []float64 {
			moved := slices.Clone(params)
			moved[k] = moved[k].Mul(exact.Around(factor, 0))
			return figures(a.Survey(context.Background(), [][]exact.Number{moved})[0])
		}
		const h = 1e-5
		up, down := at(math.Exp(h)), at(math.Exp(-h))
		for i := range up {
			if want := math.Log(up[i]/down[i]) / (2 * h); !near(computed[i][k], want, 1e-6) {
				t.Errorf("figure %d, parameter %v: got %v, want %v", i, sys.Params()[k], computed[i][k], want)
			}
		}
	}
}

func TestSurveyAgreesWithAnalyze(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for text, period := range map[string]int{seasonal: 2, halfLine + "param r = 3, s = 0.2\nx' = r*x^2/(1 + x^2) + s*x": 1} {
		sys, params := load(t, text)
		sets := make([][]exact.Number, 25)
		for i := range sets {
			for _, p := range params {
				sets[i] = append(sets[i], p.Mul(p.FromRat(big.NewRat(random.Int64N(100)+25, 100))))
			}
		}
		a := New(sys, Options{Period: period})
		for i, r := range a.Survey(context.Background(), sets) {
			if want := a.Analyze(context.Background(), sets[i]); !slices.EqualFunc(r.Solutions, want.Solutions, func(s, u Solution) bool {
				return s.Certified && s.Count == u.Count && slices.EqualFunc(s.Points[0], u.Points[0], func(x, y float64) bool { return near(x, y, 1e-12) })
			}) {
				t.Errorf("at %v:\n%+v\n%+v", exact.Floats(sets[i]), r.Solutions, want.Solutions)
			}
		}
	}
}
