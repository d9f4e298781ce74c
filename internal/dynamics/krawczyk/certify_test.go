package krawczyk

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model/resolve"
)

const (
	logistic = "x(t+1) = r*x*(1 - x)"
	ricker   = "state x in [0, inf); x(t+1) = x*exp(r*(1 - x))"
	holt     = "state x in [0, inf); x(t+1) = r*x/(1 + k*x)"
	allee    = "state x in [0, inf); x(t+1) = 3*x^2/(1 + x^2)"
	stages   = "state J, A in [0, inf); J(t+1) = b*A; A(t+1) = 0.5*J/(1 + J) + 0.5*A"
	seasonal = "state J, A in [0, inf); J(t+1) = pulse(2, 10)*A; A(t+1) = 0.5*J/(1 + J) + 0.5*A/(1 + A)"
	rivals   = "state x, y in [0, inf); x(t+1) = x*exp(1 - x - y/2); y(t+1) = y*exp(1 - y - x/2)"
)

// load takes a model's lines, separated by semicolons, or a built-in case's name.
func load(t testing.TB, text, set string, period int) (*Certifier, []exact.Number) {
	t.Helper()
	source, builtin := cases.Source(text)
	if !builtin {
		source = []byte(strings.ReplaceAll(text, "; ", "\n"))
	}
	c, err := cases.Parse("test", source)
	if err != nil {
		t.Fatal(err)
	}
	m, err := (*resolve.File)(c).Model(resolve.Settings{Set: strings.Fields(set)})
	if err != nil {
		t.Fatal(err)
	}
	values, err := m.Values(m.System.Params())
	if err != nil {
		t.Fatal(err)
	}
	return New(m.System, period), matrix.Map(values, exact.Constant)
}

func constant(t *testing.T, text string) exact.Number {
	e, err := expr.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return exact.Constant(e)
}

func points(c *Certifier, flat []float64) [][]float64 {
	return matrix.Rows(flat, c.dim)
}

func TestCycleEnclosesClosedForms(t *testing.T) {
	for _, test := range []struct {
		model, set string
		period     int
		guess      []float64
		want       string
	}{
		{logistic, "r=3.2", 1, []float64{0.6875000001}, "11/16"},
		{logistic, "r=3.2", 1, []float64{1e-18}, "0"},
		{logistic, "r=3.2", 2, []float64{0.5130445095, 0.7994554905}, "(21-sqrt(21))/32 (21+sqrt(21))/32"},
		{logistic, "r=3", 1, []float64{0.6666666666666666}, "2/3"},
		{logistic, "r=1", 1, []float64{0}, "0"},
		{logistic, "r=1", 1, []float64{1e-9}, "0"},
		{logistic, "r=pi", 1, []float64{0.68}, "1-1/pi"},
		{"x(t+1) = x + 2*(x - 1)^2", "", 1, []float64{1.00000001}, "1"},
		{"state x in [0, 10]; x(t+1) = x + tan(x)", "", 1, []float64{2 * math.Pi}, "2*pi"},
		{"state x in [0, 1]; x(t+1) = sqrt(x)", "", 1, []float64{1}, "1"},
		{"state x, y in [0, inf); x(t+1) = sqrt(x); y(t+1) = 3*y*exp(-x - y)", "", 1, []float64{0, 1.0986}, "0 log(3)"},
		{"state x, y in [0, inf); x(t+1) = exp(-1000); y(t+1) = 0.1", "", 1, []float64{0, 0.1}, "exp(-1000) 0.1"},
		{allee, "", 1, []float64{0.3819660113}, "(3-sqrt(5))/2"},
		{holt, "r=2 k=1e-200", 1, []float64{1e200}, "1e200+0*pi"},
		{holt, "r=2 k=1e9", 1, []float64{1e-9}, "1e-9"},
		{holt, "r=1+pi*1e-30 k=1", 1, []float64{3.1e-30}, "pi*1e-30"},
		{stages, "b=4", 1, []float64{3, 0.75}, "3 0.75"},
		{seasonal, "", 1, []float64{0, 0}, "0 0"},
		{"x(t+1) = 2*x*exp(-x) + y*periodic(1, 2); y(t+1) = y/2", "", 1, []float64{0.693, 0}, "log(2) 0"},
	} {
		c, params := load(t, test.model, test.set, test.period)
		got, ok := c.Cycle(params, points(c, test.guess))
		if !ok {
			t.Errorf("%s, %s: %v is not certified", test.model, test.set, test.guess)
			continue
		}
		for k, text := range strings.Fields(test.want) {
			x, want := slices.Concat(got...)[k], constant(t, text)
			width := x.Sub(x).Div(want).Interval().Mag()
			if differ(x, want) || want.Exact() && math.Abs(want.Float()) < 1e20 && !x.Exact() || !x.Exact() && !(width < 1e-40) {
				t.Errorf("%s, %s: got %v of relative width %g, want %s", test.model, test.set, x, width, text)
			}
		}
	}
}

func TestCycleRefusesWhatIsNoSolution(t *testing.T) {
	for why, test := range map[string]struct {
		model, set string
		period     int
		guess      []float64
	}{
		"a lower period":          {logistic, "r=3.2", 2, []float64{0.6875, 0.6875}},
		"outside the space":       {holt, "r=0.5 k=1", 1, []float64{-0.5}},
		"just outside the space":  {holt, "r=1-1e-20 k=1", 1, []float64{-1e-20}},
		"at an open end":          {"state x in (0, 1); x(t+1) = x/2", "", 1, []float64{0}},
		"undefined there":         {"x(t+1) = 2*x + 0/x", "", 1, []float64{0}},
		"undefined all around":    {"x(t+1) = 1 + 0*log(-x)", "", 1, []float64{1}},
		"a near miss":             {"x(t+1) = x + (x - 1)^2 + 1e-70", "", 1, []float64{1}},
		"a pole":                  {"x(t+1) = x + tan(x)", "", 1, []float64{math.Pi / 2}},
		"a jump":                  {"x(t+1) = x + (x - 1)/abs(x - 1)", "", 1, []float64{1}},
		"fixed by only one phase": {"x(t+1) = periodic(2, 3)*x*exp(-x)", "", 1, []float64{math.Ln2}},
		"far from the guess":      {logistic, "r=3.2", 1, []float64{5}},
		"not a number":            {logistic, "r=3.2", 1, []float64{math.NaN()}},
	} {
		c, params := load(t, test.model, test.set, test.period)
		if got, ok := c.Cycle(params, points(c, test.guess)); ok {
			t.Errorf("%s: certified %v", why, got)
		}
		if got, ok := c.Rough(matrix.Map(params, exact.Number.Interval), points(c, test.guess)); ok {
			t.Errorf("%s: roughly certified %v", why, got)
		}
	}
}

func TestRoughEnclosesClosedForms(t *testing.T) {
	for _, test := range []struct {
		model, set string
		period     int
		want       string
	}{
		{logistic, "r=3.2", 2, "(21-sqrt(21))/32 (21+sqrt(21))/32"},
		{allee, "", 1, "(3-sqrt(5))/2"},
		{holt, "r=2 k=1e9", 1, "1e-9"},
		{rivals, "", 1, "1 0"},
		{rivals, "", 1, "2/3 2/3"},
	} {
		c, params := load(t, test.model, test.set, test.period)
		want := matrix.Map(strings.Fields(test.want), func(text string) exact.Number { return constant(t, text) })
		rough := func(factor float64) ([][]interval.Interval, bool) {
			guess := matrix.Map(want, func(x exact.Number) float64 { return factor * x.Float() })
			return c.Rough(matrix.Map(params, exact.Number.Interval), points(c, guess))
		}
		got, ok := rough(1 + 1e-13)
		if !ok || !slices.EqualFunc(slices.Concat(got...), want, func(x interval.Interval, w exact.Number) bool { return !differ(exact.FromInterval(x), w) }) {
			t.Errorf("%s: got %v, want %s", test.model, got, test.want)
		}
		if got, ok := rough(1 + 1e-9); ok {
			t.Errorf("%s: certified %v about a guess whose box holds no solution", test.model, got)
		}
	}
	// The first equation holds with y = 0, but the second moves y off that face.
	c, _ := load(t, "x(t+1) = x/2 + 1; y(t+1) = y/2 + 1e-30", "", 1)
	if got, ok := c.Rough(nil, [][]float64{{2, 0}}); ok {
		t.Errorf("certified %v on a face that leaks", got)
	}
}

func TestSimplestFraction(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		lo := big.NewRat(int64(50+random.IntN(5000)), 997)
		hi := new(big.Rat).Add(lo, big.NewRat(int64(1+random.IntN(40)), 997*13))
		var want *big.Rat
		for bottom := int64(1); want == nil || want.Cmp(hi) > 0; bottom++ {
			want = big.NewRat(lo.Num().Int64()*bottom/lo.Denom().Int64()+1, bottom)
		}
		if got, ok := simplest(exact.Between(lo, hi), 0); !ok || got.Cmp(want) != 0 && got.Cmp(lo) != 0 {
			t.Fatalf("between %v and %v: got %v, want %v", lo, hi, got, want)
		}
	}
}

// Each list is complete, and no longer is once any member is left out.
func TestComplete(t *testing.T) {
	for _, test := range []struct {
		model, set string
		period     int
		solutions  [][]float64
		whole      bool
	}{
		{logistic, "r=3.2", 1, [][]float64{{0}, {0.6875}}, true},
		{logistic, "r=3.2", 2, [][]float64{{0.513, 0.799}}, true},
		{logistic, "r=3.2", 3, nil, true},
		{logistic, "r=3.2", 4, nil, true},
		{logistic, "r=4", 3, [][]float64{{0.117, 0.413, 0.970}, {0.188, 0.611, 0.950}}, true},
		{ricker, "r=2.2", 1, [][]float64{{0}, {1}}, true},
		{ricker, "r=2.2", 2, [][]float64{{0.497, 1.503}}, true},
		{allee, "", 1, [][]float64{{0}, {0.382}, {2.618}}, true},
		{holt, "r=2 k=1e-9", 1, [][]float64{{0}, {1e9}}, true},
		{holt, "r=2 k=1e9", 1, [][]float64{{0}, {1e-9}}, true},
		{holt, "r=0.9 k=1", 1, [][]float64{{0}}, true},
		{"state x in (0, inf); x(t+1) = 2*x/(1 + x)", "", 1, [][]float64{{1}}, true},
		{"x(t+1) = x^2 + 1", "", 1, nil, true},
		{"x(t+1) = x + sin(x)/2 + 1", "", 1, nil, false},
		{stages, "b=4", 1, [][]float64{{0, 0}, {3, 0.75}}, true},
		{seasonal, "", 1, [][]float64{{0, 0}}, true},
		{rivals, "", 1, [][]float64{{0, 0}, {1, 0}, {0, 1}, {0.667, 0.667}}, true},
		{"state x in [0, inf); x(t+1) = 1.5*x*(1 - x(t-1))", "", 1, [][]float64{{0, 0}, {0.333, 0.333}}, true},
		{"x(t+1) = 1 - 1.4*x^2 + y; y(t+1) = 0.3*x", "", 2, [][]float64{{0.9758, -0.1427, -0.4758, 0.2927}}, false},
	} {
		c, params := load(t, test.model, test.set, test.period)
		name := fmt.Sprint(test.model, ", ", test.set, ", period ", test.period)
		known := matrix.Map(test.solutions, func(guess []float64) [][]exact.Number {
			cycle, ok := c.Cycle(params, points(c, guess))
			if !ok {
				t.Fatalf("%s: %v is not certified", name, guess)
			}
			return cycle
		})
		if got := c.Complete(t.Context(), params, known); !got.Proved || test.whole && !got.Whole {
			t.Errorf("%s: got %+v", name, got)
		}
		for i, left := range known {
			got := c.Complete(t.Context(), params, slices.Delete(slices.Clone(known), i, i+1))
			if got.Proved && (got.Whole || slices.EqualFunc(got.Box, left[0], func(side interval.Interval, x exact.Number) bool { return side.Contains(x.Float()) })) {
				t.Errorf("%s: complete without %v: %+v", name, left, got)
			} else if got.Missed == nil && !got.Proved {
				t.Errorf("%s: %v is not found", name, left)
			}
		}
	}
}

// A second equilibrium is planted at a random place, however far out or close by.
func TestCompleteNeverHidesAPlantedSolution(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for i, model := range slices.Repeat([]string{
		"x(t+1) = x + (x - 1)*(x - a)",
		"x(t+1) = x + (x - 1)*(1 - x/a)/(1 + x^2)",
		"x(t+1) = x + (x - 1)*(x - a)^2",
		"x(t+1) = x + (x - 1)*(1 - exp(-(x - a)^2))",
		"x(t+1) = y; y(t+1) = x + (x - 1)*(y - a)/(1 + abs(x))",
		"state x, y in [0, inf); x(t+1) = x + (y - 1)*(log(1 + x) - log(1 + a))/100; y(t+1) = x",
	}, 4) {
		a := fmt.Sprint("a=1+", []string{"3e", "7e-"}[i/6%2], random.IntN(1<<(2+i/4)))
		c, params := load(t, model, a, 1)
		one, ok := c.Cycle(params, [][]float64{slices.Repeat([]float64{1}, c.dim)})
		if !ok {
			t.Fatalf("%s, %s: 1 is not certified", model, a)
		}
		if got := c.Complete(t.Context(), params, [][][]exact.Number{one}); got.Proved && (got.Whole || got.Box[0].Contains(params[0].Float())) {
			t.Errorf("%s, %s: got %+v", model, a, got)
		}
	}
}

func TestCompleteStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if c, params := load(t, "x(t+1) = x^2 + 1", "", 1); c.Complete(ctx, params, nil).Proved {
		t.Error("a cancelled search proved something")
	}
}

func BenchmarkCycle(b *testing.B) {
	c, params := load(b, "ackleh-deleenheer-2008", "", 1)
	x := matrix.Map([]int{1, 1, 1}, func(n int) exact.Number { return centre(exact.Int(n)) })
	for range 300 {
		x = matrix.Map(c.image(x, params), centre)
	}
	guess := [][]float64{matrix.Map(x, exact.Number.Float)}
	for b.Loop() {
		if _, ok := c.Cycle(params, guess); !ok {
			b.Fatal("not certified")
		}
	}
}
