package newton

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/resolve"
)

func system(t testing.TB, text string) *model.System {
	t.Helper()
	file, err := resolve.Load("test.case", text)
	if err != nil {
		t.Fatal(err)
	}
	m, err := file.Model(resolve.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return m.System
}

func all(t *testing.T, text string, period int) Result {
	t.Helper()
	return NewSolver(system(t, text), period, model.All).All(context.Background(), nil)
}

const (
	halfLine = "state x in [0, inf)\n"
	quadrant = "state x, y in [0, inf)\n"
)

func TestAllListsTheSolutions(t *testing.T) {
	root5, ln2 := math.Sqrt(5), math.Ln2
	// The logistic 2-cycle is (r + 1 ± √((r − 3)(r + 1)))/2r.
	young := 3.000001
	split := math.Sqrt((young - 3) * (young + 1))
	for _, c := range []struct {
		text       string
		period     int
		want       [][]float64
		degenerate bool
	}{
		{"x' = 3.2*x*(1 - x)", 1, [][]float64{{0}, {0.6875}}, false},
		{"x' = 3.2*x*(1 - x)", 2, [][]float64{{0.5130445095, 0.7994554905}}, false},
		{"x' = 3.2*x*(1 - x)", 3, nil, false},
		{"x' = 3.2*x*(1 - x)", 4, nil, false},
		{"x' = 3*x*(1 - x)", 1, [][]float64{{0}, {2.0 / 3}}, false},
		{"x' = 3*x*(1 - x)", 2, nil, true},
		{"x' = 3.000001*x*(1 - x)", 2, [][]float64{{(young + 1 - split) / (2 * young), (young + 1 + split) / (2 * young)}}, false},
		{"x' = x*exp(2.2*(1 - x))", 2, [][]float64{{0.4970594251, 1.5029405749}}, false},
		{"x' = x*exp(2.2*(1 - x/1e9))", 2, [][]float64{{0.4970594251e9, 1.5029405749e9}}, false},
		{"x' = x*exp(2.2*(1 - x/1e-9))", 2, [][]float64{{0.4970594251e-9, 1.5029405749e-9}}, false},
		{halfLine + "x' = 3*x^2/(1 + x^2)", 1, [][]float64{{0}, {(3 - root5) / 2}, {(3 + root5) / 2}}, false},
		{halfLine + "x' = 2*x^2/(1 + x^2)", 1, [][]float64{{0}, {1}}, true},
		{"x' = x + 2*(x - 1)^2", 1, [][]float64{{1}}, true},
		{"x' = 2*x^2 - 3*x + 2", 1, [][]float64{{1}}, true},
		{"x' = x^3 - 3*x^2 + 4*x - 1", 1, [][]float64{{1}}, true},
		{"x' = x - x^3", 1, [][]float64{{0}}, true},
		{"x' = sin(x)", 1, [][]float64{{0}}, true},
		{"x' = x + (x - 1)*(x - 1.000001)", 1, [][]float64{{1}, {1.000001}}, false},
		{"state x in [0, 10]\nx' = x + tan(x)", 1, [][]float64{{0}, {math.Pi}, {2 * math.Pi}, {3 * math.Pi}}, false},
		{"state x in [-1, 1]\nx' = 2*x + 0/x", 1, nil, false},
		{"x' = 2*x - 1 + 0/(x - 1)", 1, nil, false},
		{"x' = x + 1/(x - 1)", 1, nil, false},
		{halfLine + "x' = 2*x/(1 + 1e-9*x)", 1, [][]float64{{0}, {1e9}}, false},
		{halfLine + "x' = 2*x/(1 + 1e9*x)", 1, [][]float64{{0}, {1e-9}}, false},
		{halfLine + "x' = 2*x/(1 + 1e-30*x)", 1, [][]float64{{0}, {1e30}}, false},
		{halfLine + "x' = 2*x/(1 + 1e30*x)", 1, [][]float64{{0}, {1e-30}}, false},
		{halfLine + "x' = 1.000000001*x/(1 + x)", 1, [][]float64{{0}, {1e-9}}, false},
		{halfLine + "x' = 0.999999999*x/(1 + x)", 1, [][]float64{{0}}, false},
		{halfLine + "x' = x/(1 + x)", 1, [][]float64{{0}}, true},
		{halfLine + "x' = x/(1 + (x/1e9)^2)", 1, [][]float64{{0}}, true},
		{halfLine + "x' = x*exp(exp(-x))", 1, [][]float64{{0}}, true},
		{halfLine + "x' = 3*x/(1 + sqrt(x))", 1, [][]float64{{0}, {4}}, false},
		{"x' = x + 1", 1, nil, false},
		{"x' = x^2 + 1", 1, nil, false},
		{"x' = x + exp(-x)", 1, nil, false},
		{"x' = x*(2 + x)/(1 + x)", 1, [][]float64{{0}}, false},
		{"x' = 1 - 2*abs(x)", 1, [][]float64{{-1}, {1.0 / 3}}, false},
		{"state x in (0, 1)\nx' = 1.5*x/(1 + 0.5*x)", 1, nil, false},
		{"state x in [0, 1]\nx' = 1.1*x/(1 + 0.1*x)", 1, [][]float64{{0}, {1}}, false},
		{"state x in [-5, -1]\nx' = x^2 - 6", 1, [][]float64{{-2}}, false},
		{"x' = 0.5*x + y - 0.3\ny' = 0.21 + 0.3*y + x", 1, [][]float64{{0, 0.3}}, false},
		{"x' = 2.1*x*(1 - x(t-1))", 1, [][]float64{{0, 0}, {11.0 / 21, 11.0 / 21}}, false},
		// Hénon, Nicholson–Bailey and Leslie–Gower.
		{"x' = 1 - 1.4*x^2 + y\ny' = 0.3*x", 1, [][]float64{{-1.1313544771, -0.3394063431}, {0.6313544771, 0.1894063431}}, false},
		{quadrant + "x' = 2*x*exp(-0.01*y)\ny' = x*(1 - exp(-0.01*y))", 1, [][]float64{{0, 0}, {200 * ln2, 100 * ln2}}, false},
		{quadrant + "x' = 2*x/(1 + x + 0.5*y)\ny' = 2*y/(1 + 0.5*x + y)", 1, [][]float64{{0, 0}, {0, 1}, {2.0 / 3, 2.0 / 3}, {1, 0}}, false},
		// In 1/x this map is affine. A forced cycle starts at t = 0, least or not.
		{halfLine + "x' = 2*x/(1 + x/periodic(1, 2))", 2, [][]float64{{1.5, 1.2}}, false},
		{halfLine + "x' = 2*x/(1 + x/periodic(1, 2))", 1, [][]float64{{0}}, false},
		{halfLine + "x' = 2*x/(1 + x/periodic(1, 2))", 4, nil, false},
		{halfLine + "x' = x*exp(periodic(0.5, 1)*(1 - x))", 1, [][]float64{{0}, {1}}, false},
		{"x' = x^2 - 1", 2, [][]float64{{-1, 0}}, false},
		// The third root of these equations is (0.5, −0.4).
		{quadrant + "x' = 1.2*x*(1 - x) - x*y\ny' = 2*x*y", 1, [][]float64{{0, 0}, {1.0 / 6, 0}}, false},
		// One cohort at a time.
		{quadrant + "x' = 4*y/(1 + x + y)\ny' = x/2", 2, [][]float64{{0, 1, 2, 0}}, false},
	} {
		got := all(t, c.text, c.period)
		// A multiple root is known only to a root of the rounding error.
		tolerance := 1e-9
		if c.degenerate {
			tolerance = 1e-4
		}
		matches := func(s Solution, want []float64) bool {
			errors := slices.Concat(s.Errors...)
			for i, x := range slices.Concat(s.Points...) {
				if want[i] == 0 && x != 0 || math.Abs(x-want[i]) > tolerance*math.Abs(want[i])+errors[i] || errors[i] > 1e-3*math.Abs(x)+1e-14 {
					return false
				}
			}
			return true
		}
		if !slices.EqualFunc(got.Solutions, c.want, matches) || got.Continuum || (got.Doubt != "") != c.degenerate {
			t.Errorf("%s, period %d:\ngot %v, continuum %v, doubt %q\nwant %v", c.text, c.period, got.Solutions[:min(5, len(got.Solutions))], got.Continuum, got.Doubt, c.want)
		}
	}
}

func TestAllCountsTheCyclesOfChaoticMaps(t *testing.T) {
	for text, want := range map[string][]int{
		// Full shifts on two symbols have as many cycles as there are Lyndon words.
		"x' = 4*x*(1 - x)":          {2, 1, 2, 3, 6, 9, 18, 30, 56, 99},
		"x' = 1 - 2*abs(x)":         {2, 1, 2, 3, 6, 9},
		"x' = 6 - x^2 - 0.3*x(t-1)": {2, 1, 2, 3, 6, 9, 18},
		// Hénon's map at its classical values, as counted by Biham and Wenzel.
		"x' = 1 - 1.4*x^2 + y\ny' = 0.3*x": {2, 1, 0, 1, 0, 2, 4, 7},
	} {
		for i, count := range want {
			if got := all(t, text, i+1); len(got.Solutions) != count || got.Doubt != "" {
				t.Errorf("%s has %d cycles of period %d (doubt %q), want %d", text, len(got.Solutions), i+1, got.Doubt, count)
			}
		}
	}
}

func TestAllReportsAContinuum(t *testing.T) {
	for _, c := range []struct {
		text             string
		period, isolated int
	}{
		{"x' = x + x*y\ny' = y", 1, 0},
		{"x' = x", 1, 0},
		{"x' = 1/x", 2, 0},
		{quadrant + "x' = x - 0.3*x*y\ny' = y + 0.3*x*y", 1, 0},
		{"state x in [0, inf)\nx' = min(x, 1)", 1, 0},
		{"x' = x + (x - 5)*(x^2 + y^2 - 1)\ny' = y + (y - 7)*(x^2 + y^2 - 1)", 1, 1},
		{quadrant + "x' = 2*x/(1 + x + y)\ny' = 2*y/(1 + x + y)", 1, 1},
		{"state S, I, R in [0, inf)\nS' = S*exp(-0.3*I)\nI' = S*(1 - exp(-0.3*I)) + 0.9*I\nR' = R + 0.1*I", 1, 0},
		{"state S, I in [0, inf)\nS' = S - 0.3*S*I/(S + I) + 0.1*I\nI' = 0.9*I + 0.3*S*I/(S + I)", 1, 0},
		{"x' = (1 + x)/x(t-1)", 5, 0},
	} {
		if got := all(t, c.text, c.period); !got.Continuum || len(got.Examples) == 0 || len(got.Solutions) != c.isolated {
			t.Errorf("%s: continuum %v and %d isolated solutions, want one and %d", c.text, got.Continuum, len(got.Solutions), c.isolated)
		}
	}
}

func TestAllDoubtsAnUnfinishedSearch(t *testing.T) {
	if got := all(t, "x' = x + sin(x)", 1); got.Doubt == "" || got.Continuum {
		t.Errorf("infinitely many equilibria: doubt %q, continuum %v", got.Doubt, got.Continuum)
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if got := NewSolver(system(t, "x' = 2*x*(1 - x)"), 1, model.All).All(ctx, nil); got.Doubt != doubtStopped {
		t.Errorf("cancelled: doubt %q", got.Doubt)
	}
}

func TestZerosOfTheFormAreExact(t *testing.T) {
	got := all(t, quadrant+"x' = 2*x*exp(-x - y)\ny' = 0.1*x*(1 - exp(-y))", 1).Solutions
	if len(got) != 2 || got[1].Points[0][1] != 0 || got[1].Errors[0][1] != 0 || got[1].Errors[0][0] == 0 {
		t.Errorf("got %v, want the origin and (ln 2, exactly 0)", got)
	}
}
