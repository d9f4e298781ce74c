package proofs_test

import (
	"math"
	"strings"
	"testing"

	"github.com/verdict/verdict/proofs"
)

// Published models, with results that their papers prove.
const (
	// Amleh, Grove, Ladas and Georgiou: 2-cycles at a = 1, and unbounded orbits below.
	quotient = "state x in (0, inf)\nparam a in (0, inf)\nx(t+1) = a + x(t-1)/x\n"
	// Levin and May: stable for r < 1.
	delayed = "state N in [0, inf)\nparam r in (0, 1)\nparam K in [0.1, 1000]\nN(t+1) = N*exp(r*(1 - N(t-1)/K))\n"
	// Beddington, Free and Lawton.
	parasitoid = "state H, P in [0, inf)\nparam r in (0, 1)\nparam K in (1, 100)\nparam a in (0.01, 1)\n" +
		"H(t+1) = H*exp(r*(1 - H/K) - a*P)\nP(t+1) = H*(1 - exp(-a*P))\n"
	// Leslie and Gower.
	competition = "state x, y in [0, inf)\nparam b1, b2 in (1, inf)\nparam c1, c2 in (0, inf)\n" +
		"x(t+1) = b1*x/(1 + x + c1*y)\ny(t+1) = b2*y/(1 + c2*x + y)\n"
	// Maynard Smith.
	predation = "state x, y in [0, inf)\nparam a in (0, 4]\nparam b in (0, 6]\nx(t+1) = a*x*(1 - x) - x*y\ny(t+1) = b*x*y\n"
	// Caspari and Watson: the threshold f/h is an unstable equilibrium.
	wolbachia = "state p in [0, 1]\nparam f, h in (0, 1)\np(t+1) = p*(1 - f)/(1 - f*p - h*p*(1 - p))\n"
	// Kopel: four equilibria for m > 3.
	duopoly = "state x, y in [0, 1]\nparam m in (3, 4]\nparam s in (0, 1]\nx(t+1) = (1 - s)*x + s*m*y*(1 - y)\ny(t+1) = (1 - s)*y + s*m*x*(1 - x)\n"
	// Juveniles never die, and mature at the rate m.
	stalled = "state x, y in [0, inf)\nparam s in (0, 1)\nchoice m = ricker: exp(-x - y) | holt: 1/(1 + x + y)\n" +
		"choice births = crowded: y/(1 + x + y) | free: y\nx(t+1) = (1 - m)*x + births\ny(t+1) = m*x + s*y\n"
)

func TestOrbitsSupportTrueClaims(t *testing.T) {
	for _, c := range [][2]string{
		{quotient, "assume a > 1; show attracts(point(x = a + 1)) and bounded"},
		// Large starts underflow to 0 here, without going extinct.
		{delayed, "show attracts(point(N = K), N > 0)"},
		{parasitoid, "assume a*K < 1; show attracts(point(H = K, P = 0), H > 0)"},
		{competition, "assume b1 - 1 > c1*(b2 - 1) and b2 - 1 > c2*(b1 - 1); show attracts(equilibrium, x > 0 and y > 0)"},
		{competition, "assume c1*c2 > 1; for E in positive(equilibria); show unstable(E)"},
		{predation, "show count(positive(equilibria)) == 1 iff a*(1 - 1/b) > 1"},
		{logistic, "for r in (3, 3.44); show mean(x, orbit(x = 0.3)) == (r + 1)/(2*r)"},
		// At r = 4 the invariant density is symmetric about 1/2.
		{logistic, "set r = 4; show abs(mean(x, orbit(x = 0.3)) - 0.5) < 0.03"},
		// The orbit closes in as 1/√t, and its mean is 1 for any r.
		{ricker, "set r = 2; for u in (0.999, 1.001); show mean(x, orbit(x = u)) == 1"},
		{ricker, "for r in (0, 50); show permanent"},
		{"state x in [0, inf)\nparam a in (0, 1)\nx(t+1) = x - a*x/(1 + x^2)\n", "show bounded"},
		{"state x, y in [0, inf)\nparam r in (1, inf)\nx(t+1) = r*x*exp(-y)\ny(t+1) = x*(1 - exp(-y))\n", "show not bounded"},
		{wolbachia, "assume f < h; show attracts(point(p = 1), p > f/h) and attracts(point(p = 1), p >= (1 + f/h)/2)"},
		{duopoly, "show count(equilibria) == 4"},
		{allee, "assume r > 2; for E, F in positive(equilibria); assume E.x < F.x; show unstable(E)"},
		{"state w in [0, inf)\nparam a in (0, 2)\nw(t+1) = a*w^2/(w + w)*exp(-w)\n", "show attracts(origin, w > 0)"},
		{"state x in [0, inf)\nparam a in (0, 0.9)\nx(t+1) = a*x + 1e-40\n", "show not attracts(origin)"},
		{logistic, "show absorbing(x <= r/4)"},
		{holt, "for r in (1, 1.000001); show attracts(equilibrium, x > 0)"},
	} {
		if r := check(t, parse(t, c[0], c[1]), proofs.Options{Samples: 1000}); r.Verdict != proofs.Supported {
			t.Errorf("%s: %+v %+v", c[1], r, r.Failure)
		}
	}
}

func TestOrbitsRefuteWithAnExhibit(t *testing.T) {
	for _, c := range []struct {
		model, claim, exhibit string
		name                  string
		lo, hi                float64 // of the witness's value of that name
	}{
		{quotient, "for a in (0.1, 1); show bounded", "at intervals of 2 steps", "a", 0.1, 1},
		{quotient, "for a in [1, 2]; show attracts(point(x = a + 1))", "2-cycle", "a", 1, 1},
		{wolbachia, "assume f < h; show attracts(point(p = 1), p >= f/h)", "stays there", "f", 0, 1},
		{ricker, "show attracts(equilibrium, x > 0)", "", "r", 2, math.Inf(1)},
		{allee, "assume r > 2; show attracts(origin)", "the equilibrium", "r", 2, math.Inf(1)},
		{logistic, "for r in (1, 4]; show persistent(x)", "from x = 1", "r", 1, 4},
		{parasitoid, "assume a*K > 1.1; show attracts(equilibrium, H > 0 and P > 0)", "", "r", 0, 1},
		{stalled, "set m = holt, births = free; show bounded", "moves out by about", "s", 0, 1},
	} {
		file := parse(t, c.model, c.claim)
		r := check(t, file, proofs.Options{})
		if x := value(r.At, c.name); r.Verdict != proofs.Refuted || x < c.lo || x > c.hi || !strings.Contains(strings.Join(r.Failure.Details, " "), c.exhibit) {
			t.Errorf("%s: %+v %+v", c.claim, r, r.Failure)
		} else if again := check(t, file, proofs.Options{Set: settings(r.At)}); again.Verdict != proofs.Refuted {
			t.Errorf("%s: the replay at %v gives %+v", c.claim, r.At, again)
		}
	}
}

func TestATransientIsNoEscape(t *testing.T) {
	for _, s := range []string{"0", "0.5", "0.9", "0.999"} {
		for model, lines := range map[string]string{
			// Far out, each juvenile that matures has fewer than one child, so x falls for
			// ever, if imperceptibly. The adults of the start first push it up a little.
			stalled: "set m = ricker, births = crowded; show bounded",
			// x grows only while y lasts, however long that is.
			"state x, y in [0, inf)\nx(t+1) = 100*x*y/(1 + y)\ny(t+1) = s*y\n":               "show bounded",
			"state x, y in [0, inf)\nx(t+1) = 100*x*min(y, 1)\ny(t+1) = s*y\n":               "show attracts(origin)",
			"state x, y in [0, inf)\nx(t+1) = x/2 + x*tanh(y)\ny(t+1) = max(y - 1 + s, 0)\n": "show bounded",
		} {
			if r := check(t, parse(t, model, lines), proofs.Options{Set: []string{"s=" + s}}); r.Verdict == proofs.Refuted {
				t.Errorf("%s at s = %s: %+v", model, s, r.Failure)
			}
		}
	}
}

// Near r = 1 orbits creep up to the tent's peak, and a leap would carry them past it.
func TestLeapsMakeNoOscillation(t *testing.T) {
	for _, r := range []string{"1.0000057358813566", "1.00001", "1.0000001"} {
		c := parse(t, "state x in [0, 1]\nx(t+1) = "+r+"*min(x, 1 - x)\n", "show absorbing(x <= "+r+"/2)")
		if result := check(t, c, proofs.Options{}); result.Verdict == proofs.Refuted {
			t.Errorf("r = %s: %+v", r, result.Failure)
		}
	}
}
