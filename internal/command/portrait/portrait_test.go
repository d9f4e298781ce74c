package portrait_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/portrait"
	"github.com/verdict/verdict/internal/eval/tape"
)

func run(t *testing.T, text string, vary ...string) (*portrait.Portrait, error) {
	t.Helper()
	in, err := command.Parse("test", []byte(strings.ReplaceAll(text, ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return portrait.Run(t.Context(), command.Env{Jobs: 2}, in, portrait.Request{Vary: vary, Grid: 100})
}

// Each basin is known in closed form.
func TestAttractorsAndTheirShares(t *testing.T) {
	for _, c := range []struct{ text, vary, want string }{
		// The threshold is (3 − √5)/2.
		{"x' = 3*x^2/(1 + x^2)", "x=0:1", "equilibrium 1 62%; equilibrium 1 38%"},
		// The unit disc takes π/16 of the box.
		{"x' = x^2 - y^2; y' = 2*x*y", "x=-2:2,y=-2:2", "divergence 0 80%; equilibrium 1 20%"},
		// By symmetry. No start may keep to the diagonal.
		{"x' = x*exp(1 - x - 2*y); y' = y*exp(1 - 2*x - y)", "x=0:2,y=0:2", "equilibrium 1 50%; equilibrium 1 50%"},
		{"x' = 3.9*x*(1 - x); y' = y/2", "x=0:1.25,y=0:1", "chaos 0 80%; divergence 0 20%"},
		{"x' = 3.2*x*(1 - x); y' = y/2 + sqrt(x)", "x=-1:1,y=0:1", "undefined 0 50%; cycle 2 50%"},
		{"x' = x*exp(1.2 - x(t-1))", "x=0.1:2,x(t-1)=0.1:2", "invariant curve 0 100%"},
		{"x' = periodic(2, 4)*x/(1 + x)", "x=0:5", "cycle 2 100%"},
		// Both are too slow to arrive in the steps that all orbits take.
		{"x' = x + x*(1 - x^2)/2000; y' = y/2", "x=-1:3,y=0:1", "equilibrium 1 75%; equilibrium 1 25%"},
		{"x' = x + 1; y' = y/2", "x=0:1,y=0:1", "divergence 0 100%"},
		{"S' = S*exp(-1.5*I); I' = I/2 + S*(1 - exp(-1.5*I))", "S=0:1,I=0:1", "family of equilibrium 1 100%"},
		{"x' = (2 + x)/x(t-1)", "x=0.1:10,x(-1)=0.1:10", "family of invariant curve 0 100%"},
		// Beyond the triangle, orbits would diverge.
		{"state I, R in [0, 1] where I + R <= 1; I' = 0.7*I + 0.8*I*(1 - I - R); R' = 0.9*R + I/5", "", "equilibrium 1 100%"},
		// A slice, in which z starts below its threshold.
		{"state x, y, z = 0.3; x' = x/2; y' = y/2; z' = 3*z^2/(1 + z^2)", "y=0:1", "equilibrium 1 100%"},
	} {
		p, err := run(t, c.text, c.vary)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, a := range p.Attractors {
			share := 100 * p.Share(a)
			if math.Abs(share-50) < 0.6 { // the diagonal's cells go to one side
				share = 50
			}
			got = append(got, fmt.Sprintf("%s %d %.0f%%", a.Behavior, a.Period, share))
			if a.Family {
				got[len(got)-1] = "family of " + got[len(got)-1]
			}
		}
		if text := strings.Join(got, "; "); text != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.text, text, c.want)
		}
	}
}

// Hosts crash below the range of floats, but the origin repels them.
func TestUnderflowMakesNoBasin(t *testing.T) {
	p, err := run(t, "H' = 2*H*exp(-P); P' = H*(1 - exp(-P))", "H=0:2.5,P=0:1.5")
	if err != nil {
		t.Fatal(err)
	}
	for _, a := range p.Attractors {
		if a.Period > 0 {
			t.Errorf("%d starts are said to tend to %v", a.Starts, a.Points)
		}
	}
}

func TestADelayedStateOffTheAxesHasAConstantHistory(t *testing.T) {
	p, err := run(t, "x' = x(t-1)/2; y' = y/2", "x=0:1", "y=0:2")
	if err != nil {
		t.Fatal(err)
	}
	if start := tape.Row(nil, p.Starts, 101); start[0] != 0.015 || math.Abs(start[1]-0.03) > 1e-4 || start[2] != 0.015 {
		t.Errorf("the second start of the second row is %v", start)
	}
}

func TestBadAxes(t *testing.T) {
	for vary, want := range map[string]string{
		"r=0:1":             "r is no state",
		"x=0:1,x=0:2":       "twice",
		"x=-1:1":            "beyond the state's range",
		"x=1:0":             "below the second",
		"x=0:1,y=0:1,x=0:1": "at most twice",
	} {
		_, err := run(t, "state x, y in [0, inf); param r = 0.5; x' = r*x; y' = r*y", vary)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", vary, err, want)
		}
	}
}
