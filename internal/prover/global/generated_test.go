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

func pick[T any](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

// stageModel returns a model of up to four stages, and its total population. It
// may have any of: crowding of several kinds, seasons, a delay, an inflow.
func stageModel(r *rand.Rand) (text, total string) {
	stages := []string{"u", "v", "w", "z"}[:1+r.IntN(4)]
	total = strings.Join(stages, " + ")
	gentle := r.IntN(2) == 0
	crowded := func(stage string) string {
		density := pick(r, stage, stage, "("+total+")", pick(r, stages...))
		shape := pick(r, "%[1]s", "%s/(1 + %s)", "%s*(1 + %[2]s/2)/(1 + %[2]s)^2", "%s*exp(-%s/4)", "%s*%[2]s/(1 + %[2]s^2)", "%s*(1 + 3*%[2]s)/(1 + %[2]s)")
		if gentle {
			density, shape = stage, pick(r, "%[1]s", "%s/(1 + %s)", "%s*(1 + %[2]s/2)/(1 + %[2]s)^2")
		}
		return fmt.Sprintf(shape, stage, density)
	}
	last := stages[len(stages)-1]
	births := pick(r, "b", "b", "pulse(2, 2*b)", "pulse(3, 3*b)", "periodic(b, b/3)") + "*" + crowded(pick(r, last, last, last, last+"(t-1)"))
	births += pick(r, "", "", "", "", " + 1/4", " + b/5*"+crowded(pick(r, stages...)))
	ends := pick(r, [2]float64{0, 0.1}, [2]float64{0.3, 0.4}, [2]float64{3, 4}, [2]float64{20, 30})
	b := pick(r, ends[0], ends[1], (ends[0]+ends[1])/2)
	text = fmt.Sprintf("state %s in [0, inf); param b = %g in [%g, %g]", strings.Join(stages, ", "), b, ends[0], ends[1])
	for i, stage := range stages {
		in := births
		if i > 0 {
			in = pick(r, "0.3", "0.6", "0.9") + "*" + crowded(stages[i-1])
		}
		text += fmt.Sprintf("; %s(t+1) = %s%s", stage, in, pick(r, "", " + 0.2*"+crowded(stage), " + 0.7*"+crowded(stage)))
	}
	return text, total
}

func TestSimulationContradictsNoProof(t *testing.T) {
	models := rounds(10)
	proved := map[string]int{}
	for seed := range uint64(models) {
		r := rand.New(rand.NewPCG(seed, 5))
		text, total := stageModel(r)
		sys, run := simulator(t, text)

		// Each user's state alone, then all of them, at three scales.
		var starts [][]float64
		for _, scale := range []float64{1e-6, 1, 1e9} {
			for alone := range sys.Named + 1 {
				start := make([]float64, sys.Dim())
				for i := range start {
					if i == alone || alone == sys.Named {
						start[i] = scale * (0.5 + r.Float64())
					}
				}
				starts = append(starts, start)
			}
		}
		ends := run(starts...)
		all := func(test func(end []float64) bool) bool {
			return !slices.ContainsFunc(ends, func(end []float64) bool { return !test(end) })
		}
		bounded := all(func(end []float64) bool { return size(end) < 1e8 })
		// exp(−w) underflows after a large start, which is no extinction.
		persists := func(of func(end []float64) float64) bool {
			moderate := ends[:2*(sys.Named+1)]
			return !slices.ContainsFunc(moderate, func(end []float64) bool { return of(end) < 1e-30 })
		}
		target := "equilibrium"
		if sys.Period() > 1 {
			target = fmt.Sprintf("cycle(%d)", sys.Period())
		}
		for _, c := range []struct {
			kind, show string
			seen       bool
		}{
			{"extinction", "attracts(origin)", all(func(end []float64) bool { return size(end) < 1e-3 })},
			{"bound", "bounded", bounded},
			{"escape", "not bounded", !bounded},
			{"permanence", "permanent", bounded && persists(size)},
			{"one stage", "persistent(u)", persists(func(end []float64) float64 { return end[0] })},
			{"monotone", fmt.Sprintf("attracts(%s, %s > 0)", target, total),
				size(ends[0]) > 0 && !math.IsInf(size(ends[0]), 0) && all(func(end []float64) bool { return near(end, ends[0]) })},
		} {
			if a := prover.Instance(t.Context(), instance(t, text, "show "+c.show)); a.Proved {
				if proved[c.kind]++; !c.seen {
					t.Errorf("seed %d: %s is proved of\n%s\nbut orbits end at %v", seed, c.show, text, ends)
				}
			}
		}
	}
	t.Log(proved)
	for _, kind := range []string{"extinction", "bound", "escape", "permanence", "one stage", "monotone"} {
		if proved[kind] < models/30 {
			t.Errorf("only %d claims of the kind %q are proved, which tests too little", proved[kind], kind)
		}
	}
}
