package analysis

import (
	"math"
	"strings"
	"testing"
)

func TestNetrepAwayFromTheOrigin(t *testing.T) {
	const rates = "param A = 0.6, d = 0.2, b = 0.3, g = 0.4, k = 0.5\n"
	const positive = "state S, I in [0, inf)\n"
	const infection = "I' = I + birth(b*S*I) - g*I\n"
	// S = exp(−S) at the omega constant.
	const omega = 0.5671432904097838
	for name, c := range map[string]struct {
		text string
		want float64
		why  string
	}{
		"SI":  {text: "S' = S + A - d*S - b*S*I\n" + infection, want: 2.25},
		"SIR": {text: "S' = S + A - d*S - b*S*I + k*R\n" + infection + "R' = R + (g - d)*I - (d + k)*R", want: 2.25},
		"SEIR with standard incidence": {text: `N = S + E + I + R
			S' = S + A - d*S - b*S*I/N
			E' = E + birth(b*S*I/N) - (d + k)*E
			I' = I + k*E - (d + g)*I
			R' = R + g*I - d*R`, want: 0.3 * 0.5 / (0.7 * 0.6)},
		"exponential incidence": {
			text: "S' = A + (1 - d)*S*exp(-b*I)\nI' = birth((1 - d)*S*(1 - exp(-b*I))) + (1 - g)*I", want: 0.8 * 2.25},
		"vector and host": {text: `S' = S + A - d*S - b*S*W
			I' = I + birth(b*S*W) - g*I
			V' = V + 1 - k*V - b*V*I
			W' = W + birth(b*V*I) - k*W`, want: math.Sqrt(0.3 * 3 / 0.5 * 0.3 * 2 / 0.4)},
		"saturated treatment": {text: "S' = S + A - d*S - b*S*I\nI' = I + birth(b*S*I) - g*I - d*I/(1 + I)", want: 1.5},
		"delayed infection":   {text: "S' = S + A - d*S - b*S*I\nI' = I + birth(b*S(t-1)*I(t-1)) - g*I", want: 2.25},
		"quadratic recruitment": {text: positive + "S' = A + S/(1 + S) - b*S*I\n" + infection,
			want: 0.75 * (0.3 + math.Sqrt(0.69))},
		"recruitment with no formula": {text: positive + "S' = exp(-S) - b*S*I\n" + infection, want: 0.75 * omega},
		// S alternates between 2 and 1, so that a case leaves (0.6 + 0.6)·(0.6 + 0.3) − 0.36 new ones a period.
		"seasonal recruitment": {text: "S' = pulse(2, 1.5) + k*S - b*S*I\n" + infection, want: 0.72 / 0.64},
		"immigrant cases":      {text: "S' = S + A - d*S - b*S*I\nI' = k + I + birth(b*S*I) - g*I", why: "there is none"},
		"negative recruitment": {text: positive + "S' = S - A - d*S - b*S*I\n" + infection, why: "there is none"},
		"two disease-free states": {
			text: "S' = S + A - d*S - b*S*I\n" + infection + "V' = 2*V/(1 + V)", why: "there are several"},
	} {
		t.Run(name, func(t *testing.T) {
			r := analyze(t, rates+c.text, 1).Netrep
			if c.why == "" && !near(r.Value, c.want, 1e-12) || !strings.Contains(r.Why, c.why) {
				t.Errorf("R0 = %v (%s), want %v (%s)", r.Value, r.Why, c.want, c.why)
			}
		})
	}
}

// With S = A·exp(−S), R0 = b·S/g has the elasticity 1/(1 + S) to A.
func TestElasticitiesFollowTheDiseaseFreeEquilibrium(t *testing.T) {
	const text = "param A = 1, b = 0.3, g = 0.4\nstate S, I in [0, inf)\nS' = A*exp(-S) - b*S*I\nI' = I + birth(b*S*I) - g*I"
	got := analyze(t, text, 1).Netrep.Elasticities
	for k, want := range []float64{1 / 1.5671432904097838, 1, -1} {
		if !near(got[k], want, 1e-9) {
			t.Errorf("elasticity %d is %v, want %v", k, got[k], want)
		}
	}
}
