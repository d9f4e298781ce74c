package orbit_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/dynamics/orbit"
	"github.com/verdict/verdict/internal/model/resolve"
)

// simulateText runs a model with no parameters, whose lines are joined by semicolons.
func simulateText(t *testing.T, text string, start ...float64) orbit.Simulation {
	t.Helper()
	c, err := cases.Parse("test", []byte(strings.ReplaceAll(text, ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	m, err := (*resolve.File)(c).Model(resolve.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	s, err := orbit.NewJudge(m.System, nil).Simulate(t.Context(), nil, start, 10)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestSimulatedCycles(t *testing.T) {
	root := math.Sqrt(4.2 * 0.2)
	for text, want := range map[string]struct {
		start, points []float64
		exponent      float64
	}{
		"x' = 2.5*x*(1 - x)":        {[]float64{0.1}, []float64{0.6}, math.Log(0.5)},
		"x' = 3.2*x*(1 - x)":        {[]float64{0.1}, []float64{(4.2 - root) / 6.4, (4.2 + root) / 6.4}, math.Log(0.16) / 2},
		"x' = 2*x*(1 - x)":          {[]float64{0.3}, []float64{0.5}, math.Inf(-1)},
		"x' = 4*x*(1 - x)":          {[]float64{0.5}, []float64{0}, math.Log(4)},
		"x' = 3*x*(1 - x)":          {[]float64{0.3}, []float64{2.0 / 3}, 0},
		"x' = x/(1 + x)":            {[]float64{1}, []float64{0}, 0},
		"x' = 2*x*(1 - x(t-1))":     {[]float64{0.3, 0.3}, []float64{0.5, 0.5}, 0},
		"x' = -x":                   {[]float64{1}, []float64{-1, 1}, 0},
		"x' = x/2/(1 + sqrt(x))":    {[]float64{1}, []float64{0}, math.Log(0.5)},
		"x' = x/2 + pulse(2, 0.75)": {[]float64{0}, []float64{1, 0.5}, math.Log(0.5)},
		// An epidemic in a constant population ends at one of a line of equilibria.
		"S' = S - S*I/2 + I/5; I' = I + S*I/2 - I/5": {[]float64{0.99, 0.01}, []float64{0.4, 0.6}, 0},
	} {
		s := simulateText(t, text, want.start...)
		near := func(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-9 }
		if !slices.EqualFunc(slices.Concat(s.Points...), want.points, near) || !near(s.Lyapunov, want.exponent) {
			t.Errorf("%s: got %s %v with the exponent %v (%s), want %v and %v", text, s.Behavior, s.Points, s.Lyapunov, s.Why, want.points, want.exponent)
		}
	}
}

func TestLyapunovExponents(t *testing.T) {
	for _, c := range []struct {
		text             string
		start            []float64
		behavior         orbit.Behavior
		exponent, within float64
	}{
		{"x' = 4*x*(1 - x)", []float64{0.1}, orbit.Chaos, math.Ln2, 1e-4},
		// In floats these two orbits fall onto 0.
		{"x' = 4*x*(1 - x)", []float64{0.3}, orbit.Chaos, math.Ln2, 1e-4},
		{"x' = 2*min(x, 1 - x)", []float64{0.123}, orbit.Chaos, math.Ln2, 1e-4},
		{"x' = 1 - 1.4*x^2 + y; y' = 0.3*x", []float64{0, 0}, orbit.Chaos, 0.4192, 3e-3},
		// Rulkov's map, whose y is a thousand or fifty thousand times slower than its x.
		{"x' = 4.1/(1 + x^2) + y; y' = y - (x + 1)/1000", []float64{1, 1}, orbit.Chaos, 0.325, 0.02},
		{"x' = 4.1/(1 + x^2) + y; y' = y - (x + 1)/50000", []float64{1, 1}, orbit.Chaos, 0.32, 0.05},
		{"x' = 2.1*x*(1 - x(t-1))", []float64{0.3, 0.3}, orbit.ToCurve, 0, 1e-4},
	} {
		if s := simulateText(t, c.text, c.start...); s.Behavior != c.behavior || !(math.Abs(s.Lyapunov-c.exponent) < c.within) {
			t.Errorf("%s: got %s with %v (%s), want %s with %v", c.text, s.Behavior, s.Lyapunov, s.Why, c.behavior, c.exponent)
		}
	}
}

func TestChaosBesideADriftIsNoLimitSet(t *testing.T) {
	if s := simulateText(t, "x' = 4*x*(1 - x); y' = y + x/1000", 0.1, 0); s.Behavior == orbit.Chaos {
		t.Error("y grows without bound, yet the orbit is said to tend to chaos")
	}
}

func TestAStateThatIsZeroButForRounding(t *testing.T) {
	s := simulateText(t, "u' = u + sin(2*u)/4 - v; v' = cos(u)/10", 1.5, 0)
	if len(s.Points) != 1 || s.Points[0][0] != math.Pi/2 || s.Points[0][1] != 0 {
		t.Errorf("got %v, want π/2 and 0", s.Points)
	}
}

func TestOrbitsThatBreak(t *testing.T) {
	// 0, 1, 2, 5, 26, … is about 1.2259^(2^t), which passes 1.8e308 at t = 12.
	if s := simulateText(t, "x' = x^2 + 1", 0); s.Behavior != orbit.Divergence || s.Breaks != 12 {
		t.Errorf("got %s at step %d, want divergence at step 12", s.Behavior, s.Breaks)
	}
	if s := simulateText(t, "x' = log(x)", 5); s.Behavior != orbit.Undefined || s.Breaks != 4 {
		t.Errorf("got %s at step %d, want undefined at step 4", s.Behavior, s.Breaks)
	}
}

// Each of these orbits stays positive, but its floats come to rest at a 0 that repels.
func TestUnderflowIsNoExtinction(t *testing.T) {
	for text, start := range map[string][]float64{
		"x' = x*exp(20*(1 - x))": {0.3},
		"x' = 8*z/(1 + z + x/10 + 3*y); y' = x/2/(1 + x + 3*z + y/10); z' = y/2/(1 + y + 3*x + z/10)": {1, 1, 1},
	} {
		if s := simulateText(t, text, start...); s.Behavior != orbit.Undecided {
			t.Errorf("%s: got %s %v", text, s.Behavior, s.Points)
		}
	}
}
