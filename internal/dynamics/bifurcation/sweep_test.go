package bifurcation

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/resolve"
)

// system reads a model whose lines are joined by semicolons.
func system(t testing.TB, text string) *model.System {
	t.Helper()
	c, err := cases.Parse("test", []byte(strings.ReplaceAll(text, ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	m, err := (*resolve.File)(c).Model(resolve.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return m.System
}

func over(sys *model.System, name string, lo, hi float64) Range {
	return Range{Name: name, Param: slices.Index(sys.Params(), expr.Var(name)), Lo: lo, Hi: hi}
}

// sweepR sweeps a model whose only parameter is r.
func sweepR(t testing.TB, text string, lo, hi float64, period int) Diagram {
	t.Helper()
	sys := system(t, text)
	p := Problem{sys, []float64{0}, slices.Repeat([]float64{0.1}, sys.Dim()), period}
	return p.Sweep(t.Context(), over(sys, "r", lo, hi))
}

type point struct {
	value       float64
	kind        Kind
	criticality Criticality
	period      int
}

func wantPoints(t *testing.T, d Diagram, want ...point) {
	t.Helper()
	var got []point
	for _, b := range d.Bifurcations {
		got = append(got, point{b.Value, b.Kind, b.Criticality, b.Period})
	}
	if !slices.EqualFunc(got, want, func(a, b point) bool {
		near := math.Abs(a.value-b.value) <= 1e-9
		a.value = b.value
		return near && a == b
	}) {
		t.Errorf("got  %v\nwant %v\n%q", got, want, d.Notes)
	}
}

const (
	logistic       = "x' = r*x*(1 - x)"
	half, quadrant = "state x in [0, inf);", "state x, y in [0, inf);"
	super, sub     = Supercritical, Subcritical
)

// rotation has the multipliers r·exp(±iθ) at the origin, and scales by r + c|z|².
func rotation(theta string, c float64) string {
	return fmt.Sprintf("state x, y in [-0.1, 0.1]; g = r + (%v)*(x^2 + y^2); x' = g*(cos(%s)*x - sin(%[2]s)*y); y' = g*(sin(%[2]s)*x + cos(%[2]s)*y)", c, theta)
}

func TestClosedForms(t *testing.T) {
	for name, c := range map[string]struct {
		model  string
		lo, hi float64
		period int
		want   []point
	}{
		"logistic":           {logistic, 0.5, 3.5, 2, []point{{1, Transcritical, super, 1}, {3, Flip, super, 1}, {1 + math.Sqrt(6), Flip, super, 2}}},
		"logistic 3-cycle":   {logistic, 3.8, 3.84, 3, []point{{1 + math.Sqrt(8), Fold, "", 3}}},
		"ends of the range":  {logistic, 1, 3, 1, []point{{1, Transcritical, super, 1}, {3, Flip, super, 1}}},
		"delayed logistic":   {"x' = r*x*(1 - x(t-1))", 1.5, 2.2, 1, []point{{2, NeimarkSacker, super, 1}}},
		"Allee":              {half + "x' = r*x^2/(1 + x^2)", 1, 4, 1, []point{{2, Fold, "", 1}}},
		"fold at an end":     {half + "x' = r*x^2/(1 + x^2)", 2, 4, 1, []point{{2, Fold, "", 1}}},
		"backward":           {half + "x' = r*x*(1 + 2*x)/(1 + x^2)", 0.1, 3, 1, []point{{(math.Sqrt(5) - 1) / 2, Fold, "", 1}, {1, Transcritical, sub, 1}}},
		"cubic, falling":     {"x' = r*x - x^3", -1.5, 1.5, 2, []point{{-1, Flip, sub, 1}, {1, Pitchfork, super, 1}}},
		"cubic, rising":      {"x' = r*x + x^3", -1.5, 1.5, 2, []point{{-1, Flip, super, 1}, {1, Pitchfork, sub, 1}}},
		"quintic":            {"x' = r*x - x^5", 0.5, 1.4, 1, []point{{1, Pitchfork, Degenerate, 1}}},
		"circle that repels": {rotation("1", 1), 0.5, 1.5, 1, []point{{1, NeimarkSacker, sub, 1}}},
		"circle attracting":  {rotation("1", -1), 0.5, 1.5, 1, []point{{1, NeimarkSacker, super, 1}}},
		"exchange":           {"x' = x + (r - x)*(x - 1)", 0, 2, 1, []point{{1, Transcritical, "", 1}}},
		// With b = 0.3 these are −(1 − b)²/4, 3(1 − b)²/4 and (5 − 6b + 5b²)/4.
		"Hénon": {"x' = 1 - r*x^2 + y; y' = 0.3*x", -0.2, 1, 2, []point{{-0.1225, Fold, "", 1}, {0.3675, Flip, super, 1}, {0.9125, Flip, super, 2}}},
		// Levin and May's bound for a delay of T is 2 cos(Tπ/(2T + 1)).
		"delayed Ricker": {half + "x' = x*exp(r*(1 - x(t-3)))", 0.1, 1, 1, []point{{2 * math.Cos(3*math.Pi/7), NeimarkSacker, super, 1}}},
		"Hassell":        {half + "x' = r*x/(1 + x)^5", 2, 20, 1, []point{{math.Pow(5.0/3, 5), Flip, super, 1}}},
		"predator and prey": {quadrant + "x' = r*x*(1 - x) - x*y; y' = x*y/0.31", 0.5, 2.9, 1,
			[]point{{1, Transcritical, super, 1}, {1 / 0.69, Transcritical, super, 1}, {1 / 0.38, NeimarkSacker, super, 1}}},
		"forced":      {half + "x' = r*periodic(0.5, 8)*x/(1 + x)", 0.1, 2, 2, []point{{0.5, Transcritical, super, 1}}},
		"huge units":  {half + "x' = r*x/(1 + 1e-9*x)", 0.5, 2, 1, []point{{1, Transcritical, super, 1}}},
		"tiny units":  {half + "x' = r*x/(1 + 1e9*x)", 0.5, 2, 1, []point{{1, Transcritical, super, 1}}},
		"square root": {half + "x' = r*x/(1 + sqrt(x))", 0.5, 3, 1, []point{{1, Transcritical, "", 1}}},
		"high power":  {half + "x' = r*x/(1 + x^10)", 0.5, 1.2, 1, []point{{1, Pitchfork, Degenerate, 1}}},
		"Ricker from 0": {half + "x' = x*exp(r*(1 - x))", -1, 2.2, 1,
			[]point{{0, Transcritical, Degenerate, 1}, {0, Transcritical, Degenerate, 1}, {2, Flip, super, 1}}},
		"linear":  {"x' = r*x + 1", -2, 0.5, 2, []point{{-1, Flip, Degenerate, 1}}},
		"ceiling": {half + "x' = min(r, 20*x*exp(-x))", 0.5, 4, 2, []point{{math.Log(20), BorderCollision, "", 1}}},
		"tent":    {"x' = r*min(x, 1 - x)", 0.5, 1.9, 2, []point{{1, Transcritical, Degenerate, 1}}},
	} {
		t.Run(name, func(t *testing.T) { wantPoints(t, sweepR(t, c.model, c.lo, c.hi, c.period), c.want...) })
	}
}

func TestStrongResonance(t *testing.T) {
	for theta, want := range map[string]int{"2*pi/3": 3, "pi/2": 4, "2*pi/5": 0} {
		found := sweepR(t, rotation(theta, -1), 0.5, 1.5, 1).Bifurcations
		if len(found) != 1 || found[0].Resonance != want || (found[0].Criticality == Degenerate) != (want > 0) {
			t.Errorf("θ = %s: got %+v, want the resonance %d", theta, found, want)
		}
	}
}

// The flip of −x + ax² + cx³ is supercritical exactly if a² + c > 0. A shear
// hides that map in a plane.
func TestRandomFlips(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 12 {
		a, c, shear := random.NormFloat64(), 2*random.NormFloat64(), random.NormFloat64()
		text := fmt.Sprintf("state x, y in [-0.001, 0.001]; u = x + (%v)*y^2; v = y + u^2; "+
			"U = -r*u + (%v)*u^2 + (%v)*u^3; Y = v/2 - U^2; x' = U - (%[1]v)*Y^2; y' = Y", shear, a, c)
		wantPoints(t, sweepR(t, text, 0.9, 1.1, 1), point{1, Flip, map[bool]Criticality{true: super, false: sub}[a*a+c > 0], 1})
	}
}

// The logistic map has 1, 1, 1, 2, 3, 5 and 9 stable windows of the periods 1 to 7.
func TestEveryWindow(t *testing.T) {
	windows := make([]int, 7)
	for _, arc := range sweepR(t, logistic, 2.5, 4, 7).Arcs {
		if arc.Stability == Stable {
			windows[arc.Period-1]++
		}
	}
	if want := []int{1, 1, 1, 2, 3, 5, 9}; !slices.Equal(windows, want) {
		t.Errorf("got %v, want %v", windows, want)
	}
}

func TestBranchesRoundAFold(t *testing.T) {
	arcs := sweepR(t, half+"x' = r*x^2/(1 + x^2)", 1, 4, 1).Arcs
	if len(arcs) != 3 {
		t.Fatalf("got %d arcs, want 3", len(arcs))
	}
	for _, arc := range arcs[1:] {
		sign := map[Stability]float64{Stable: 1, Unstable: -1}[arc.Stability]
		for k, r := range arc.Values {
			if got, want := arc.Points[k][0][0], (r+sign*math.Sqrt(r*r-4))/2; !(math.Abs(got-want) < 1e-7) {
				t.Fatalf("at r = %v the %s branch has %v, want %v", r, arc.Stability, got, want)
			}
		}
	}
}

// The equilibria of this map lie on the unit circle in r and x.
func TestIsola(t *testing.T) {
	d := sweepR(t, "x' = x + (1 - r^2 - x^2)/2", -2, 2, 1)
	if wantPoints(t, d, point{-1, Fold, "", 1}, point{1, Fold, "", 1}); len(d.Arcs) != 2 {
		t.Errorf("got %d arcs, want a stable one and an unstable one", len(d.Arcs))
	}
}

// This circle has the radius 0.1, and lies between the values that are solved at.
func TestNarrowIsola(t *testing.T) {
	d := sweepR(t, "x' = x + (0.01 - (r - 5)^2 - x^2)/2", 0, 10, 1)
	wantPoints(t, d, point{4.9, Fold, "", 1}, point{5.1, Fold, "", 1})
}

func TestMapTellsCurvesFromChaos(t *testing.T) {
	sys := system(t, "x' = r*x*(1 - (1 - d)*x - d*x(t-1))")
	for want, at := range map[string][2]float64{
		"equilibrium": {1.999, 1}, "invariant curve": {2.1, 1}, "7-cycle": {2.18, 1},
		"2-cycle": {3.001, 0}, "longer cycle": {3.566, 0}, "chaos": {3.9, 0}, "divergence": {4.1, 0},
	} {
		rows := cells(t, Problem{sys, make([]float64, 2), []float64{0.1, 0.1}, 1}, over(sys, "r", at[0], at[0]), over(sys, "d", at[1], at[1]), 1)
		if got := rows[0][0].Name; got != want {
			t.Errorf("at %v got %s, want %s", at, got, want)
		}
	}
}

// One cohort on each of these cycles falls below 1e-20.
func TestCyclesWithDeepTroughs(t *testing.T) {
	for text, end := range map[string]float64{
		"state x, y, z in [0, inf); x' = r*z*exp(-1.4*x - z/4); y' = 0.42*x; z' = y*exp(-0.62*z) + 0.675*z": 60,
		half + "x' = x*exp(r*(1 - x))":              30,
		half + "x' = x*exp(periodic(r, 1 - r) - x)": 60,
		half + "x' = x*exp(periodic(1 - r, r) - x)": 60,
		half + "x' = x*exp(periodic(r, 1) - x)":     60,
	} {
		d := sweepR(t, text, 6, end, 2)
		arcs := slices.DeleteFunc(d.Arcs, func(a Arc) bool { return a.Period != 2 })
		if len(arcs) != 1 || arcs[0].Values[0] != 6 || slices.Max(arcs[0].Values) != end || len(d.Notes) > 0 {
			t.Errorf("%s: got %d arcs of period 2 and the notes %q, want one over the whole range", text, len(arcs), d.Notes)
		}
	}
}

func TestForcedCycleKeepsItsPeriod(t *testing.T) {
	var stable []int
	for _, arc := range sweepR(t, half+"x' = x*exp(r*periodic(0.8, 1.2) - x)", -0.5, 1.5, 2).Arcs {
		if arc.Stability == Stable {
			stable = append(stable, arc.Period)
		}
	}
	if !slices.Equal(stable, []int{1, 2}) {
		t.Errorf("the stable branches have the periods %v, want 1 and 2", stable)
	}
}

func TestContinuumIsNoted(t *testing.T) {
	d := sweepR(t, quadrant+"x' = x - r*x/2 + y/4; y' = y + r*x/2 - y/4", 0.1, 1, 1)
	if len(d.Arcs) > 0 || !strings.Contains(strings.Join(d.Notes, ""), "not isolated") {
		t.Errorf("got %d arcs and the notes %q", len(d.Arcs), d.Notes)
	}
}

// The equilibrium of x(t+1) = a·x + b·x(t−1) is stable in the triangle |a| < 1 − b, b > −1.
func TestMapOfTheStabilityTriangle(t *testing.T) {
	const size = 21
	sys := system(t, "x' = a*x + b*x(t-1)")
	x, y := over(sys, "a", -2.5, 2.4), over(sys, "b", -1.5, 1.3)
	rows := cells(t, Problem{sys, make([]float64, 2), []float64{1, 0.3}, 1}, x, y, size)
	for row, b := range y.Centres(size) {
		for column, cell := range rows[row] {
			a, want := x.Centres(size)[column], "divergence"
			if math.Abs(a) < 1-b && b > -1 {
				want = "origin"
			}
			if cell.Name != want {
				t.Errorf("a = %v, b = %v: got %s, want %s", a, b, cell.Name, want)
			}
		}
	}
}

func TestMapFindsCoexistingAttractors(t *testing.T) {
	sys := system(t, half+"x' = r*x^2/(k^2 + x^2)")
	x, y := over(sys, "r", 0.1, 5), over(sys, "k", 0.5, 2)
	rows := cells(t, Problem{sys, make([]float64, 2), []float64{0.01}, 1}, x, y, 9)
	for row, k := range y.Centres(9) {
		for column, cell := range rows[row] {
			r := x.Centres(9)[column]
			if want := map[bool]string{true: "origin + equilibrium", false: "origin"}[r > 2*k]; cell.Name != want {
				t.Errorf("r = %v, k = %v: got %s, want %s", r, k, cell.Name, want)
			}
		}
	}
}

func BenchmarkSweep(b *testing.B) {
	for b.Loop() {
		sweepR(b, "state x, y, z in [0, inf); x' = r*z*exp(-0.1*x - 0.1*y - z); y' = x/2; z' = y/2 + z/10", 1, 500, 2)
	}
}

func TestCoefficients(t *testing.T) {
	for _, c := range []struct {
		model        string
		lo, hi, want float64
	}{
		{logistic, 2.5, 3.2, 9},
		{"x' = r*x*(1 - x(t-1))", 1.5, 2.2, -1},
		{half + "x' = x*exp(r*(1 - x))", 1, 2.2, 2.0 / 3}, // f″ = 0 and f‴ = 4
		{rotation("1", 0.7), 0.5, 1.5, 1.4},               // x² + y² = 2|z|² for a unit eigenvector
		{"x' = r + x - 3*x^2", -0.01, 0.01, -3},
		{"x' = r*x - 5*x^3", 0.5, 1.5, -5},
	} {
		found := sweepR(t, c.model, c.lo, c.hi, 1).Bifurcations
		if len(found) != 1 || found[0].Coefficient == nil || math.Abs(*found[0].Coefficient-c.want) > 1e-8 {
			t.Errorf("%s: got %+v, want the coefficient %v", c.model, found, c.want)
		}
	}
}

// The multipliers solve z² − sz + r = 0, so at r = 1 they are a double 1 or −1.
func TestDoubleMultipliersAreResonances(t *testing.T) {
	for trace, want := range map[string]int{"2*r": 1, "-2*r": 2} {
		found := sweepR(t, "state x, y in [-0.1, 0.1]; x' = y; y' = "+trace+"*y - r*x - x^3", 0.9, 1.1, 1).Bifurcations
		if len(found) == 0 || found[0].Resonance != want || found[0].Coefficient != nil {
			t.Errorf("the trace %s: got %+v, want the resonance 1:%d", trace, found, want)
		}
	}
}

// The tent map has the exponent log r. The logistic map has log|2 − r| below r = 3, and diverges above 4.
func TestExponents(t *testing.T) {
	for _, c := range []struct {
		model  string
		lo, hi float64
		want   func(r float64) float64
	}{
		{"x' = r*min(x, 1 - x)", 0.2, 1.9, math.Log},
		{logistic, 1.1, 2.9, func(r float64) float64 { return math.Log(math.Abs(2 - r)) }},
		{logistic, 4.1, 5, func(float64) float64 { return math.NaN() }},
	} {
		sys := system(t, c.model)
		vary := over(sys, "r", c.lo, c.hi)
		for i, got := range (Problem{sys, []float64{0}, []float64{0.1234}, 1}).Exponents(t.Context(), vary, 8, 1000) {
			r := vary.Centres(8)[i]
			if want := c.want(r); math.Abs(got-want) > 1e-9 || math.IsNaN(got) != math.IsNaN(want) {
				t.Errorf("%s at r = %v: got %v, want %v", c.model, r, got, want)
			}
		}
	}
}
