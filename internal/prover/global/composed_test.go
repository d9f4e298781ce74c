package global_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/internal/prover"
)

// A drawnModel is stated twice: with its class, if it has one, and with a member in its place.
type drawnModel struct{ stated, simulated string }

// interactingModel returns a delay equation or two species, perhaps forced, and
// perhaps with crowding from a class.
func interactingModel(r *rand.Rand) drawnModel {
	number := func() string { return pick(r, "0.2", "0.5", "0.8", "1", "1.3", "2", "3", "6") }
	rate := func() string { return pick(r, number(), number(), number(), "periodic("+number()+", "+number()+")") }
	updates := pick(r,
		x+"x(t+1) = (# + @*x)/(# + x(t-1))",
		x+"x(t+1) = (@*x + #*x(t-1))/(# + #*x + x(t-1))",
		x+"x(t+1) = @*x*s(#*x + x(t-1))",
		x+"x(t+1) = x/3 + @*x(t-2)*s(#*x + x(t-2))",
		x+"x(t+1) = # + @*x(t-1)*exp(-x)",
		open+"x(t+1) = # + @*x(t-1)/x",
		open+"x(t+1) = (# + @*x)/(#*x + x(t-1))",
		xy+"x' = @*x*s(x + #*y); y' = #*y*s(#*x + y)",
		xy+"x' = x*exp(@ - 1/2 - x - #*y); y' = y*exp(# - 1/2 - #*x - y)",
		xy+"x' = @*x*s(x + #*y); y' = (1 + #*x)*y/(1 + #)",
		xy+"x' = @*x*exp(-y)*s(x); y' = #*x*(1 - exp(-y))",
		xy+"x(t+1) = (x + @)/(1 + # + #*y); y(t+1) = (y + #*x(t+1)*y/(1 + #*y))/(1 + #)",
		xy+"x' = @*y + x*s(x)/2; y' = x*s(x + y)/2 + y*s(x + y)")
	for strings.ContainsAny(updates, "#@") {
		updates = strings.Replace(strings.Replace(updates, "#", number(), 1), "@", rate(), 1)
	}
	member := "s(z) = " + pick(r, "0.9/(1 + z)", "0.5/(1 + z/5)", "0.99/(1 + z/50 + z^8)^(1/8)") + "; "
	if strings.Contains(updates, "s(") && r.IntN(2) == 0 {
		at0, _, _ := strings.Cut(strings.TrimPrefix(member, "s(z) = "), "/")
		class := stageClass + saturating + "\tassume " + at0 + " <= s(0) <= " + at0 + " + 1/200; function s in S; "
		return drawnModel{class + updates, member + updates}
	}
	return drawnModel{member + updates, member + updates}
}

func TestSimulationContradictsNoComposedProof(t *testing.T) {
	models, proved := rounds(8), map[string]int{}
	for seed := range uint64(models) {
		r := rand.New(rand.NewPCG(seed, 7))
		m := interactingModel(r)
		sys, run := simulator(t, m.simulated)
		starts := [][]float64{{1e-3, 1e-3, 1e-3}, {0.3, 7, 1}, {7, 0.3, 2}, {1.1, 1.2, 0.1}, {9, 1e-3, 9}, {1e-3, 9, 1e-3}}
		for i := range starts {
			starts[i] = starts[i][:sys.Dim()]
		}
		ends := run(starts...)
		all := func(test func(end []float64) bool) bool {
			return !slices.ContainsFunc(ends, func(end []float64) bool { return !test(end) })
		}
		const slack = 0.03 // on a threshold, orbits converge like 1/t, or its root
		from, last := "x > 0", sys.States[sys.Named-1].Name()
		if sys.Named == 2 {
			from = openSquare
		}
		target := "equilibrium"
		if sys.Period() > 1 {
			target = "cycle(2)"
		}
		claims := []struct {
			kind, show string
			seen       bool
		}{
			{"bounded", "bounded", all(func(end []float64) bool { return size(end) < 1e3 })},
			{"persistent", fmt.Sprintf("persistent(%s, %s)", last, from), all(func(end []float64) bool { return !(end[sys.Named-1] < 1e-200) })},
			{"tends", fmt.Sprintf("tends(%s, 0, %s)", last, from), all(func(end []float64) bool { return end[sys.Named-1] < slack })},
			{"attracts", fmt.Sprintf("attracts(%s, %s)", target, from), ends[0][sys.Named-1] > 1e-200 && all(func(end []float64) bool {
				return slices.EqualFunc(end, ends[0], func(a, b float64) bool { return math.Abs(a-b) < slack })
			})},
		}
		for _, c := range claims {
			if prover.Instance(t.Context(), instance(t, m.stated, "show "+c.show)).Proved {
				if proved[c.kind]++; !c.seen {
					t.Errorf("seed %d: %s is proved of\n%s\nbut orbits end at %v", seed, c.show, m.stated, ends)
				}
			}
		}
	}
	t.Log(proved)
	for _, kind := range []string{"bounded", "persistent", "tends", "attracts"} {
		if proved[kind] < models/8 {
			t.Errorf("only %d claims of the kind %q are proved, which tests too little", proved[kind], kind)
		}
	}
}
