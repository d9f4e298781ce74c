package newton

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

type values = map[string]float64

// A family is a model whose solutions can be counted by hand.
type family struct {
	name, text string
	period     int
	filter     model.Filter
	// fractions names the parameters in (0, 1). The others are positive.
	fractions string
	// gain is proportional to the parameter b. The model has no solution where
	// it is below 1, and count of them above.
	gain  func(p values) float64
	count int
}

const (
	holt       = "s1(u) = a1/(1 + k1*u)\ns2(u) = a2/(1 + k2*u)\ns3(u) = a3/(1 + k3*u)\n"
	mixed      = "s1(u) = a1*(1 + k1*u/2)/(1 + k1*u)^2\ns2(u) = a2*(1 + k2*u/2)/(1 + k2*u)^2\ns3(u) = a3*(1 + k3*u/2)/(1 + k3*u)^2\n"
	threeStage = `state J, N, B in [0, inf)
J' = b*B + (1 - g1)*s1(J)*J
N' = g1*s1(J)*J + (1 - g2)*s2(N + B)*N
B' = s2(N + B)*(g2*N + B)`
	seasonal = `state x, y, z in [0, inf)
x' = pulse(%d, b)*z
y' = s1(x)*x
z' = s2(y)*y + s3(z)*z`
	juvenileAdult = `state J, A in [0, inf)
J' = (1 - g1)*s1(J)*J + pulse(2, b)*A
A' = g1*s1(J)*J + s2(A)*A`
	crowded = `state x, y, z in [0, inf)
x' = b*z*%s
y' = g1*x
z' = g1*y + a1*z`
	twoStage = `state x, y in [0, inf)
N = x + y
x' = a1*%[1]s*(1 - g1*%[3]s)*x + b*%[4]s*y
y' = a1*%[1]s*g1*%[3]s*x + a2*%[2]s*y`
	fractions = "a1 a2 a3 g1 g2 c1 c2"
)

func families() []family {
	threeStageGain := func(p values) float64 {
		return p["b"] * p["g1"] * p["g2"] * p["a1"] * p["a2"] / ((1 - (1-p["g1"])*p["a1"]) * (1 - (1-p["g2"])*p["a2"]) * (1 - p["a2"]))
	}
	seasonalGain := func(period, waits float64) func(values) float64 {
		return func(p values) float64 {
			return p["b"] * p["a1"] * p["a2"] * math.Pow(p["a3"], waits) / (1 - math.Pow(p["a3"], period))
		}
	}
	juvenileAdultGain := func(p values) float64 {
		stay := (1 - p["g1"]) * p["a1"]
		return p["b"] * p["g1"] * p["a1"] * (1 + stay*p["a2"]) / ((1 - p["a2"]*p["a2"]) * (1 - stay*stay))
	}
	crowdedGain := func(p values) float64 { return p["b"] * p["g1"] * p["g1"] / (1 - p["a1"]) }
	twoStageGain := func(p values) float64 {
		return p["b"] * p["a1"] * p["g1"] / ((1 - p["a2"]) * (1 - p["a1"]*(1-p["g1"])))
	}
	b := func(p values) float64 { return p["b"] }
	list := []family{
		{"three stages", holt + threeStage, 1, model.Positive, fractions, threeStageGain, 1},
		{"three stages, mixed", mixed + threeStage, 1, model.Positive, fractions, threeStageGain, 1},
		{"three stages, nonzero", holt + threeStage, 1, model.Nonzero, fractions, threeStageGain, 1},
		{"season 2", holt + fmt.Sprintf(seasonal, 2), 2, model.Nonzero, fractions, seasonalGain(2, 1), 1},
		{"season 3", mixed + fmt.Sprintf(seasonal, 3), 3, model.Nonzero, fractions, seasonalGain(3, 0), 1},
		{"season 5", mixed + fmt.Sprintf(seasonal, 5), 5, model.Nonzero, fractions, seasonalGain(5, 2), 1},
		{"juveniles and adults", mixed + juvenileAdult, 2, model.Nonzero, fractions, juvenileAdultGain, 1},
		{"Ricker births", fmt.Sprintf(crowded, "exp(-(c1*x + c2*y + z))"), 1, model.Positive, fractions, crowdedGain, 1},
		{"rational births", fmt.Sprintf(crowded, "1/(1 + c1*x + c2*y + z)"), 1, model.Positive, fractions, crowdedGain, 1},
		{"square root", "state x in [0, inf)\nx' = b*x/(1 + sqrt(x))", 1, model.Positive, "", b, 1},
		{"logistic", "x' = b*x*(1 - x/k)", 1, model.Positive, "", b, 1},
		{"Allee", "state x in [0, inf)\nx' = b*x^2/(k^2 + x^2)", 1, model.Positive, "", func(p values) float64 { return p["b"] / (2 * p["k"]) }, 2},
		{"Allee with stages", "state x, y in [0, inf)\nx' = b*y^2*exp(-k*y)\ny' = g1*x + a1*y", 1, model.Positive, fractions,
			func(p values) float64 { return p["b"] * p["g1"] / ((1 - p["a1"]) * p["k"] * math.E) }, 2},
		{"Ricker 2-cycle", "state x in [0, inf)\nx' = x*exp(2*b/(1 + b)*2*(1 - x/k))", 2, model.Nonzero, "", b, 1},
		{"host and parasitoid", "state H, P in [0, inf)\nH' = b*H*exp(-k*P)\nP' = c*H*(1 - exp(-k*P))", 1, model.Positive, "", b, 1},
	}
	ricker, rational := "exp(-N)", "1/(1 + N)"
	for i, f := range [][]any{
		{ricker, "1", "1", "1"}, {"1", "1", ricker, "1"}, {"1", "1", "1", ricker},
		{ricker, ricker, ricker, ricker}, {rational, ricker, rational, "1"},
	} {
		list = append(list, family{fmt.Sprint("two stages ", i), fmt.Sprintf(twoStage, f...), 1, model.Positive, fractions, twoStageGain, 1})
	}
	return list
}

// sample draws parameters over twelve decades, near the ends of (0, 1), and
// near the threshold. It returns their columns and each lane's gain.
func (f family) sample(sys *model.System, n int) ([][]float64, []float64) {
	random, params := rand.New(rand.NewPCG(3, 4)), sys.Params()
	decades := func(lo, hi float64) float64 { return math.Pow(10, lo+(hi-lo)*random.Float64()) }
	columns, gains := tape.Columns(len(params), n), make([]float64, n)
	for lane := range n {
		p := values{}
		for _, param := range params {
			switch name, kind := param.Name(), random.IntN(16); {
			case !slices.Contains(strings.Fields(f.fractions), name):
				p[name] = decades(-6, 6)
			case kind == 0:
				p[name] = decades(-9, 0)
			case kind == 1:
				p[name] = 1 - decades(-9, 0)
			default:
				p[name] = random.Float64()
			}
		}
		if lane%8 == 0 {
			p["b"] *= (1 + decades(-9, 0)) / f.gain(p)
		}
		for i, param := range params {
			columns[i][lane] = p[param.Name()]
		}
		gains[lane] = f.gain(p)
	}
	return columns, gains
}

func counts(found *Found, n int) []int {
	counts := make([]int, n)
	for _, lane := range found.Lane {
		counts[lane]++
	}
	return counts
}

func TestBatchFindsTheSolutionsAtEveryScale(t *testing.T) {
	const n = 2000
	for _, f := range families() {
		t.Run(f.name, func(t *testing.T) {
			sys := system(t, f.text)
			params, gains := f.sample(sys, n)
			var found Found
			NewSolver(sys, f.period, f.filter).Batch(params, n, &found)
			missed, doubted := 0, 0
			for lane, got := range counts(&found, n) {
				want := 0
				if gains[lane] > 1 {
					want = f.count
				}
				switch {
				case found.Doubt[lane] != "":
					doubted++
				case got > want:
					t.Fatalf("%d solutions, want %d, at %v", got, want, tape.Row(nil, params, lane))
				case got < want:
					missed++
				}
			}
			if missed > n/500 || doubted > n/100 {
				t.Errorf("of %d lanes, %d missed a solution and %d were in doubt", n, missed, doubted)
			}
		})
	}
}

func BenchmarkBatch(b *testing.B) {
	const n = 512
	run := func(name string, s *Solver, params [][]float64) {
		var found Found
		s.Batch(params, n, &found)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				s.Batch(params, n, &found)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/lane")
		})
	}
	for _, f := range families() {
		sys := system(b, f.text)
		params, _ := f.sample(sys, n)
		run(f.name, NewSolver(sys, f.period, f.filter), params)
	}

	sys, random := system(b, holt+threeStage), rand.New(rand.NewPCG(5, 6))
	ranges := map[byte][2]float64{'b': {20, 100}, 'g': {0.5, 1}, 'a': {0.4, 0.9}, 'k': {0.001, 0.1}}
	params := tape.Columns(len(sys.Params()), n)
	for i, p := range sys.Params() {
		for lane := range n {
			r := ranges[p.Name()[0]]
			params[i][lane] = r[0] + (r[1]-r[0])*random.Float64()
		}
	}
	run("moderate ranges", NewSolver(sys, 1, model.Positive), params)
}
