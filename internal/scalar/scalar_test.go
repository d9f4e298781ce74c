package scalar_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/verdict/verdict/internal/precise"
	"github.com/verdict/verdict/internal/scalar"
)

func exact(x float64) precise.Number { return precise.Number{}.FromRat(new(big.Rat).SetFloat64(x)) }

// ulps returns the error of got, in units of its last place.
func ulps(got float64, want precise.Number) float64 {
	_, exponent := math.Frexp(got)
	return math.Abs(exact(got).Sub(want).Div(exact(math.Ldexp(1, exponent-53))).Float())
}

// spread returns a number of either sign whose logarithm is uniform.
func spread(r *rand.Rand, least, most float64) float64 {
	size := math.Exp2(math.Log2(least) + r.Float64()*(math.Log2(most)-math.Log2(least)))
	return math.Copysign(size, r.Float64()-0.5)
}

func TestAccuracy(t *testing.T) {
	angle := func(r *rand.Rand) float64 { return spread(r, 1e-3, 0x1p45) }
	quarterTurn := func(r *rand.Rand) float64 { return float64(1+r.IntN(1<<20)) * (math.Pi / 2) }
	moderate := func(r *rand.Rand) float64 { return spread(r, 0.05, 20) }
	anySize := func(r *rand.Rand) float64 { return spread(r, 1e-300, 1e300) }
	type draws = []func(*rand.Rand) float64
	tests := []struct {
		name  string
		got   func(float64) float64
		want  func(precise.Number) precise.Number
		ulps  float64
		draws draws
	}{
		{"exp", scalar.Exp, precise.Number.Exp, 1, draws{moderate, func(r *rand.Rand) float64 { return 1417.7*r.Float64() - 708 }}},
		{"log", scalar.Log, precise.Number.Log, 1, draws{
			func(r *rand.Rand) float64 { return math.Abs(spread(r, 1e-322, 1e308)) },
			func(r *rand.Rand) float64 { return 1 + spread(r, 1e-15, 0.9) },
			func(r *rand.Rand) float64 { return 0.5 + r.Float64() },
		}},
		{"sin", scalar.Sin, precise.Number.Sin, 2, draws{moderate, angle, quarterTurn}},
		{"cos", scalar.Cos, precise.Number.Cos, 2, draws{moderate, angle, quarterTurn}},
		{"tan", scalar.Tan, precise.Number.Tan, 4, draws{moderate, angle, quarterTurn}},
		{"atan", scalar.Atan, precise.Number.Atan, 2, draws{moderate, anySize}},
		{"tanh", scalar.Tanh, precise.Number.Tanh, 3, draws{moderate, func(r *rand.Rand) float64 { return spread(r, 1e-30, 1e3) }}},
	}
	for _, test := range tests {
		r, worst := rand.New(rand.NewPCG(1, 2)), 0.0
		for i := range 1000 {
			x := test.draws[i%len(test.draws)](r)
			off := ulps(test.got(x), test.want(exact(x)))
			if worst = max(worst, off); !(off <= test.ulps) {
				t.Errorf("%s(%v) is off by %.3g ulp, want at most %v", test.name, x, off, test.ulps)
			}
		}
		t.Logf("%s: %.2f ulp", test.name, worst)
	}
}

func TestPowAccuracy(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for i := range 1000 {
		a := []float64{math.Abs(spread(r, 1e-300, 1e300)), 1 + spread(r, 1e-15, 0.9), 0.5 + r.Float64()}[i%3]
		logarithm := spread(r, 0.01, 700)
		b := logarithm / math.Log(a)
		if off := ulps(scalar.Pow(a, b), exact(a).Pow(exact(b))); !(off <= 1.5+math.Abs(logarithm)/32) {
			t.Errorf("%v^%v is off by %.3g ulp", a, b, off)
		}
	}
}

func TestEdges(t *testing.T) {
	inf, nan, minusZero := math.Inf(1), math.NaN(), math.Copysign(0, -1)
	for i, test := range [][2]float64{
		{scalar.Exp(-inf), 0}, {scalar.Exp(-709), 0}, {scalar.Exp(709.79), inf}, {scalar.Exp(nan), nan},
		{scalar.Log(0), -inf}, {scalar.Log(1), 0}, {scalar.Log(inf), inf}, {scalar.Log(-inf), nan},
		{scalar.Pow(0, 0), 1}, {scalar.Pow(0, 0.5), 0}, {scalar.Pow(0, -0.5), inf}, {scalar.Pow(1, 1e300), 1},
		{scalar.Pow(-2, 3), -8}, {scalar.Pow(-2, -2), 0.25}, {scalar.Pow(-2, 0.5), nan}, {scalar.Pow(nan, 0), nan},
		{scalar.PowInt(3, 5), 243}, {scalar.PowInt(inf, 0), nan},
		{scalar.Sin(inf), nan}, {scalar.Tanh(-inf), -1}, {scalar.Tanh(nan), nan},
		{scalar.Sub(scalar.MinNormal, 1.5*scalar.MinNormal), minusZero},
		{scalar.Mul(scalar.MinNormal, 1-0x1p-53), 0}, {scalar.Div(-1, 0x1p1023), minusZero},
	} {
		got, want := test[0], test[1]
		if math.Float64bits(got) != math.Float64bits(want) && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Errorf("case %d: got %v, want %v", i, got, want)
		}
	}
}
