package boxes_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/prover/boxes"
)

var rounds = flag.Int("planted", 24, "the number of models with a planted attractor")

// problem asks about the positive orbits of a model, which end up with each state between 0 and top.
func problem(t testing.TB, text string, top float64, params ...interval.Interval) boxes.Problem {
	t.Helper()
	c, err := cases.Parse("test", []byte(strings.ReplaceAll(text, ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	m, err := (*resolve.File)(c).Model(resolve.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	p := boxes.Problem{
		System: m.System, Params: params, Work: boxes.Work,
		Present: func([]int) bool { return true },
	}
	for range m.System.Dim() {
		p.Region = append(p.Region, interval.New(0, top))
	}
	return p
}

func at(x ...float64) func(boxes.Box) boxes.Box {
	return func(boxes.Box) (box boxes.Box) {
		for _, v := range x {
			box = append(box, interval.New(v*(1-1e-15), v*(1+1e-15)))
		}
		return box
	}
}

// Each is a theorem, or lies within the range of one: Bartha, Garab and Krisztin for the delayed Ricker map, Merino
// for the rational one, and Baigent and others for the planar Ricker map.
func TestKnownGlobalStability(t *testing.T) {
	for _, p := range []boxes.Problem{
		problem(t, "x' = x*exp(0.9 - x(t-1))", math.Inf(1)),
		problem(t, "x' = x*exp(0.5 - x(t-2))", math.Inf(1)),
		problem(t, "x' = (9 + 2*x)/(1 + x(t-1))", 1e6),
		problem(t, "x' = x*exp(1.8 - x - 0.3*y); y' = y*exp(1.6 - 0.3*x - y)", 10),
		problem(t, "x' = 8*z*exp(-0.1*x - 0.1*y - z); y' = x/2; z' = y/2 + z/2", 100),
		problem(t, "x' = x*exp(periodic(1, 1.5, 1, 0.3) - x)", 100),
		problem(t, "x' = x*exp(a - x(t-1))", 3, interval.New(0.5, 0.6)),
		// A kink away from the target is no obstacle.
		problem(t, "x' = min(2*x, 1 + x/3)", 5),
	} {
		done, err := boxes.Prove(t.Context(), p)
		if err != nil {
			t.Errorf("%v: %v", p.System.Steps, err)
			continue
		}
		lines := proof.Outline(done.Steps())
		if !strings.HasPrefix(lines[len(lines)-1], "No cell is left") {
			t.Errorf("%v: the proof is %q", p.System.Steps, lines)
		}
	}
}

// The bump makes a second sink, however narrow it is. It is too narrow to destroy the first.
func TestAPlantedAttractorIsNeverProvedAway(t *testing.T) {
	random := rand.New(rand.NewPCG(18, 1))
	for round := range *rounds {
		r, p, q := 0.4+0.3*random.Float64(), 0.8+2*random.Float64(), 0.1+2*random.Float64()
		sharpness := math.Pow(10, 4+26*random.Float64())
		text := fmt.Sprintf([]string{
			"w = exp(-%[4]g*(x - %.3[2]f)^2); x' = (1 - w)*x*exp(%.2[1]f - x) + w*%.3[2]f",
			"w = 1/(1 + %[4]g*((x - %.3[2]f)^2 + (y - %.3[3]f)^2));" +
				"x' = (1 - w)*x*exp(%.2[1]f - y) + w*%.3[2]f; y' = (1 - w)*x + w*%.3[3]f",
			// On a face, beside the place where the other species invades.
			"w = 1/(1 + %[4]g*((x - 1)^2 + y^2)); x' = x*exp(1 - x - y/4); y' = (1 - w*0.9)*y*exp(%.2[1]f - x/4 - y)",
			// Beside the target, where the ellipsoid would be.
			"w = exp(-1e12*%[4]g*(x - %.2[1]f - %.3[2]f/1e5)^2);" +
				"x' = (1 - w)*x*exp(%.2[1]f - x) + w*(%.2[1]f + %.3[2]f/1e5)",
		}[round%4], r, p, q, sharpness)
		planted := problem(t, text, 4)
		planted.Work /= 100
		if _, err := boxes.Prove(t.Context(), planted); err == nil {
			t.Errorf("proved: %s", text)
		}
	}
}

func TestWhatIsNotProved(t *testing.T) {
	absent := problem(t, "x' = x*exp(0.5 - x)", 3)
	absent.Present = func([]int) bool { return false }
	poor := problem(t, "x' = x*exp(0.9 - x(t-1))", 3)
	poor.Work = 100_000
	for _, c := range []struct {
		problem boxes.Problem
		why     string
	}{
		{absent, "some cells remain"},
		{poor, "budget"},
		{problem(t, "x' = x*exp(1.1 - x(t-1))", 4), "do not settle"},
		{problem(t, "x' = x*exp(a - x)", 4, interval.New(1.99, 2.01)), "a = "},
		{problem(t, "x' = 1 + x/2 + x^2/1e30", math.Inf(1)), "far away"},
		{problem(t, "x' = x*exp(0.5 - x) + x^3/(1e60 + x^2)", math.Inf(1)), "far away"},
		// A second sink at 1e12, beyond any box that simulation would suggest.
		{problem(t, "x' = 1 + x/2 + 1e12*x^8/(1e88 + x^8)", math.Inf(1)), "does not seem"},
		{problem(t, "x' = if(x > 1, 1 + x/2, 2*x + 0.3)", 5), "may jump"},
		{problem(t, "x' = 1 + x/2 + floor(x/100)", 5), "may jump"},
		// An Allee effect below 1e-9.
		{problem(t, "x' = x*exp(0.5 - x)*x/(x + 1e-9)", 3), ""},
		// Either species excludes the other.
		{problem(t, "x' = x*exp(1 - x - 2*y); y' = y*exp(1 - 2*x - y)", 3), ""},
	} {
		if _, err := boxes.Prove(t.Context(), c.problem); err == nil || !strings.Contains(err.Error(), c.why) {
			t.Errorf("%v: got %v, want %q", c.problem.System.Steps, err, c.why)
		}
	}
}

func TestARivalIsNamed(t *testing.T) {
	p := problem(t, "x' = 3*x^2/(1 + x^2)", 3)
	p.Target = at((3 + math.Sqrt(5)) / 2)
	_, err := boxes.Prove(t.Context(), p)
	if rival, ok := errors.AsType[*boxes.Rival](err); !ok || rival.Start[0] > (3-math.Sqrt(5))/2 {
		t.Errorf("got %v, want a start below the threshold", err)
	}
}
