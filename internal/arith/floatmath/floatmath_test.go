package floatmath_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/exact"
)

func exactly(x float64) exact.Number { return exact.Number{}.FromRat(new(big.Rat).SetFloat64(x)) }

// ulps returns the error of got, in units of its last place.
func ulps(got float64, want exact.Number) float64 {
	_, exponent := math.Frexp(got)
	return math.Abs(exactly(got).Sub(want).Div(exactly(math.Ldexp(1, exponent-53))).Float())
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
		want  func(exact.Number) exact.Number
		ulps  float64
		draws draws
	}{
		{"exp", floatmath.Exp, exact.Number.Exp, 1, draws{moderate, func(r *rand.Rand) float64 { return 1417.7*r.Float64() - 708 }}},
		{"log", floatmath.Log, exact.Number.Log, 1, draws{
			func(r *rand.Rand) float64 { return math.Abs(spread(r, 1e-322, 1e308)) },
			func(r *rand.Rand) float64 { return 1 + spread(r, 1e-15, 0.9) },
			func(r *rand.Rand) float64 { return 0.5 + r.Float64() },
		}},
		{"sin", floatmath.Sin, exact.Number.Sin, 2, draws{moderate, angle, quarterTurn}},
		{"cos", floatmath.Cos, exact.Number.Cos, 2, draws{moderate, angle, quarterTurn}},
		{"tan", floatmath.Tan, exact.Number.Tan, 4, draws{moderate, angle, quarterTurn}},
		{"atan", floatmath.Atan, exact.Number.Atan, 2, draws{moderate, anySize}},
		{"tanh", floatmath.Tanh, exact.Number.Tanh, 3, draws{moderate, func(r *rand.Rand) float64 { return spread(r, 1e-30, 1e3) }}},
	}
	for _, test := range tests {
		r, worst := rand.New(rand.NewPCG(1, 2)), 0.0
		for i := range 1000 {
			x := test.draws[i%len(test.draws)](r)
			off := ulps(test.got(x), test.want(exactly(x)))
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
		if off := ulps(floatmath.Pow(a, b), exactly(a).Pow(exactly(b))); !(off <= 1.5+math.Abs(logarithm)/32) {
			t.Errorf("%v^%v is off by %.3g ulp", a, b, off)
		}
	}
}

func TestEdges(t *testing.T) {
	inf, nan, minusZero := math.Inf(1), math.NaN(), math.Copysign(0, -1)
	for i, test := range [][2]float64{
		{floatmath.Exp(-inf), 0}, {floatmath.Exp(-709), 0}, {floatmath.Exp(709.79), inf}, {floatmath.Exp(nan), nan},
		{floatmath.Log(0), -inf}, {floatmath.Log(1), 0}, {floatmath.Log(inf), inf}, {floatmath.Log(-inf), nan},
		{floatmath.Pow(0, 0), 1}, {floatmath.Pow(0, 0.5), 0}, {floatmath.Pow(0, -0.5), inf}, {floatmath.Pow(1, 1e300), 1},
		{floatmath.Pow(-2, 3), -8}, {floatmath.Pow(-2, -2), 0.25}, {floatmath.Pow(-2, 0.5), nan}, {floatmath.Pow(nan, 0), nan},
		{floatmath.PowInt(3, 5), 243}, {floatmath.PowInt(inf, 0), nan},
		{floatmath.Sin(inf), nan}, {floatmath.Tanh(-inf), -1}, {floatmath.Tanh(nan), nan},
		{floatmath.Sub(floatmath.MinNormal, 1.5*floatmath.MinNormal), minusZero},
		{floatmath.Mul(floatmath.MinNormal, 1-0x1p-53), 0}, {floatmath.Div(-1, 0x1p1023), minusZero},
	} {
		got, want := test[0], test[1]
		if math.Float64bits(got) != math.Float64bits(want) && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Errorf("case %d: got %v, want %v", i, got, want)
		}
	}
}
