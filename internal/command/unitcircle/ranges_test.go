package unitcircle

import (
	"math"
	"slices"
	"testing"

	"github.com/verdict/verdict/expr"
)

func TestStableRanges(t *testing.T) {
	inf := math.Inf(1)
	// Levin and May's bound for a delay of T.
	delayed := func(T float64) []Range { return []Range{{0, 2 * math.Cos(T*math.Pi/(2*T+1))}} }
	for text, c := range map[string]struct {
		want     []Range
		complete bool
	}{
		"z - k":                   {[]Range{{-1, 1}}, true},
		"z^2 - z + k":             {[]Range{{0, 1}}, true},
		"z^4 - z^3 + k":           {delayed(3), true},
		"z^8 - z^7 + k":           {delayed(7), true},
		"z^21 - z^20 + k":         {delayed(20), false},
		"k*z - 1":                 {[]Range{{-inf, -1}, {1, inf}}, true},
		"z - (1 - k^2)":           {[]Range{{-math.Sqrt2, 0}, {0, math.Sqrt2}}, true},
		"z - 1/(2 + k^2)":         {[]Range{{-inf, inf}}, true},
		"z - k/(2*k)":             {[]Range{{-inf, 0}, {0, inf}}, true},
		"z^2 + k*z + 1":           {nil, true},
		"(z - 2)*(z - k)":         {nil, true},
		"z - 1e9*(k - 3)":         {[]Range{{3 - 1e-9, 3 + 1e-9}}, true},
		"z - (1 - exp(-k))":       {[]Range{{-math.Ln2, inf}}, false},
		"z - sqrt(k)":             {[]Range{{0, 1}}, false},
		"z^2 - sqrt(2)*z + k":     {[]Range{{math.Sqrt2 - 1, 1}}, false},
		"z^2 - 2*log(k)*z + 0.25": {[]Range{{math.Exp(-0.625), math.Exp(0.625)}}, false},
	} {
		e, err := expr.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		coefficients, err := expand(e, expr.Var("z"))
		if err != nil {
			t.Fatal(err)
		}
		got := StableRanges(t.Context(), Problem{Coefficients: coefficients})
		near := func(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-12 }
		same := func(a, b Range) bool { return near(a.From, b.From) && near(a.To, b.To) }
		if !slices.EqualFunc(got.Stable, c.want, same) || got.Complete != c.complete {
			t.Errorf("%s: got %v, want %v", text, got, c)
		}
	}
}
