package sample

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

func variable(lo, hi expr.Expr, loOpen, hiOpen bool) claim.Variable {
	return claim.Variable{Symbol: expr.Var("x"), Range: model.Range{Lo: lo, Hi: hi, LoOpen: loOpen, HiOpen: hiOpen}, Typical: math.NaN()}
}

var (
	zero, one, inf = expr.Int(0), expr.Int(1), expr.Inf()

	halfOpen = variable(zero, one, true, false)
	positive = variable(zero, inf, true, true)
	ranges   = []claim.Variable{
		halfOpen, positive, variable(inf.Neg(), inf, true, true), variable(inf.Neg(), expr.Int(-2), true, false),
		variable(expr.Int(3), expr.Int(3), false, false), variable(expr.Int(-1e9), expr.Int(1e9), true, true),
		variable(one.Div(expr.Int(3)), expr.Pi(), false, true),
	}
)

func draws(vars []claim.Variable, n int) (*Space, [][]float64) {
	s := NewSpace(vars, Reach{4, 14, 150})
	columns := s.Columns(n)
	for i := range n {
		r := NewStream(1, "test").Fork(uint64(i))
		s.Draw(KindOf(i), &r, columns, i)
	}
	return s, columns
}

func TestSamplesAndMovesStayInRange(t *testing.T) {
	s, columns := draws(ranges, 5000)
	r := NewStream(2, "moves")
	for lane := range columns[0] {
		x := tape.Row(nil, columns, lane)
		for range 3 {
			if !s.Contains(x) {
				t.Fatalf("%v is out of range", x)
			}
			for i := range x {
				x[i] = s.Wander(i, s.Nudge(i, x[i], 4, &r), &r)
			}
		}
	}
}

func TestSamplesReachFacesEndsAndMagnitudes(t *testing.T) {
	_, columns := draws([]claim.Variable{halfOpen, positive}, 10_000)
	for name, want := range map[string]func(x, y float64) bool{
		"the closed face":            func(x, _ float64) bool { return x == 1 },
		"just inside the face":       func(x, _ float64) bool { return 1-1e-9 < x && x < 1 },
		"near the open end":          func(x, _ float64) bool { return x < 1e-12 },
		"a huge value":               func(_, y float64) bool { return y > 1e50 },
		"a corner":                   func(x, y float64) bool { return x == 1 && y < 1e-3 },
		"a pair of round numbers":    func(x, y float64) bool { return x == 0.5 && y == 2 },
		"a narrow ordinary interval": func(_, y float64) bool { return 70 < y && y < 75 },
	} {
		hit := false
		for i, x := range columns[0] {
			hit = hit || want(x, columns[1][i])
		}
		if !hit {
			t.Errorf("no sample at %s", name)
		}
	}
}

func TestAFaceStandsForItsExactValue(t *testing.T) {
	a := NewAxis(ranges[6])
	if got, want := a.Exact(a.Lo), one.Div(expr.Int(3)); got != want {
		t.Errorf("the lower face is %v, want %v", got, want)
	}
	if got, want := a.Exact(0.7), expr.Int(7).Div(expr.Int(10)); got != want {
		t.Errorf("0.7 stands for %v, want %v", got, want)
	}
}

func TestQuantilesHaveTheMeansOfTheirDistributions(t *testing.T) {
	for _, c := range []struct {
		v    claim.Variable
		d    claim.Distribution
		mean float64
	}{
		{halfOpen, claim.Distribution{}, 0.5},
		{halfOpen, claim.Distribution{Family: claim.Uniform, A: 0.5, B: 7}, 0.75},
		{positive, claim.Distribution{Family: claim.LogUniform, A: 1, B: math.E}, math.E - 1},
		{positive, claim.Distribution{Family: claim.Normal, A: 0, B: 2}, 2 * math.Sqrt(2/math.Pi)},
		// Far in the tail the mean excess is about σ²/(distance from the mean).
		{positive, claim.Distribution{Family: claim.Normal, A: -30, B: 1}, 0.03326},
	} {
		c.v.Distribution = c.d
		quantile, err := NewQuantile(c.v)
		if err != nil {
			t.Fatal(err)
		}
		column := make([]float64, 20_000)
		for i := range column {
			column[i] = (float64(i) + 0.5) / float64(len(column))
		}
		quantile(column)
		if got := stat.Mean(column, nil); math.Abs(got/c.mean-1) > 1e-3 {
			t.Errorf("%+v has mean %v, want %v", c.d, got, c.mean)
		}
	}
	if _, err := NewQuantile(positive); err == nil {
		t.Error("an unbounded range got a uniform distribution")
	}
}

func TestSimplerValues(t *testing.T) {
	a := NewAxis(variable(zero, one, true, true))
	simpler := a.Simpler(0.99973)
	for _, want := range []float64{0.5, 0.999, 0.9997, 0.9998} {
		if !slices.Contains(simpler, want) {
			t.Errorf("%v is not among %v", want, simpler)
		}
	}
	if simpler[0] != 0.5 || slices.Contains(simpler, 1) || len(a.Simpler(0.5)) > 0 {
		t.Errorf("simpler than 0.99973: %v; simpler than 0.5: %v", simpler, a.Simpler(0.5))
	}
	for _, c := range [][3]float64{{7.389, 7.3, 7.4}, {-0.0996, -0.1, -0.099}, {99.7, 99, 100}, {2, 2, 2}} {
		if below, above := Bracket(c[0], 2); below != c[1] || above != c[2] {
			t.Errorf("Bracket(%v) = %v, %v", c[0], below, above)
		}
	}
}
