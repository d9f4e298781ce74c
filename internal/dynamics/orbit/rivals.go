package orbit

import (
	"context"
	"slices"
	"sync"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/dynamics/krawczyk"
	"github.com/verdict/verdict/internal/dynamics/newton"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

const (
	// One quick lane in searchedLanes is searched for equilibria, and one for
	// cycles of twice the forcing period. Starts find the rivals that attract,
	// and one that repels usually does so over a wide range of parameters.
	searchedLanes = 32
	// mostUnknowns bounds the states times the period of a cycle that is sought
	// or certified, which takes time in proportion to their cube.
	mostUnknowns = 48
)

// A finder finds and certifies the solutions of one least period.
type finder struct {
	solver    func() *newton.Solver
	certifier func() *krawczyk.Certifier
}

func (j *Judge) finder(period int) *finder {
	f, ok := j.finders.Load(period)
	if !ok {
		f, _ = j.finders.LoadOrStore(period, &finder{
			sync.OnceValue(func() *newton.Solver { return newton.NewSolver(j.sys, period, model.All) }),
			sync.OnceValue(func() *krawczyk.Certifier { return krawczyk.New(j.sys, period) }),
		})
	}
	return f.(*finder)
}

// affordable reports whether cycles of the period are cheap enough to solve for.
func (j *Judge) affordable(period int) bool {
	return period <= j.period || period*j.dim <= mostUnknowns
}

// someSolutions returns a settled trajectory from each admissible point of the
// solutions of some of the lanes.
func (q *limitQuestion) someSolutions(lanes []int32) []*trajectory {
	var trajectories []*trajectory
	for turn, period := range []int{q.period, 2 * q.period} {
		chosen := slices.DeleteFunc(slices.Clone(lanes), func(lane int32) bool {
			r := q.randomSource(q.job, int(lane), -1)
			return r.Uint64()%searchedLanes != uint64(turn)
		})
		if len(chosen) == 0 || !q.affordable(period) {
			continue
		}
		var found newton.Found
		q.finder(period).solver().Batch(tape.Gather(q.job.Params[:q.own], chosen), len(chosen), &found)
		for r, i := range found.Lane {
			for time := 0; time < period && found.Doubt[i] == ""; time += q.period {
				t := q.resting(chosen[i], tape.Row(nil, found.Points[time*q.dim:][:q.dim], r), period)
				t.err = tape.Row(t.err[:0], found.Errors[time*q.dim:][:q.dim], r)
				trajectories = append(trajectories, t)
			}
		}
	}
	return q.admitted(trajectories)
}

// solutions returns a settled trajectory from each point, at the start of a forcing
// period, of the lane's solutions that last the given number of such periods.
func (e *carefulCheck) solutions(ctx context.Context, multiple int) []*trajectory {
	var trajectories []*trajectory
	period := multiple * e.period
	// The origin may be a limit without being in the state space.
	origin := make([]float64, e.dim)
	if multiple == 1 && e.touches(origin) && e.closes(e.exact, origin, e.period) {
		trajectories = append(trajectories, e.resting(e.lane, origin, e.period))
	}
	if !e.affordable(period) {
		return trajectories
	}
	result := e.finder(period).solver().All(ctx, e.values[:e.own])
	for k, s := range slices.Concat(result.Solutions, result.Examples) {
		for time := 0; time < period && (floatmath.MaxAbs(s.Points[0]) > 0 || len(trajectories) == 0); time += e.period {
			t := e.resting(e.lane, s.Points[time], period)
			t.onContinuum = k >= len(result.Solutions)
			trajectories = append(trajectories, t)
		}
	}
	return trajectories
}

// resting returns a trajectory that starts on a solution.
func (j *Judge) resting(lane int32, x []float64, span int) *trajectory {
	t := j.newTrajectory(lane, x)
	t.fate, t.span = settled, span
	return t
}

// certified returns the true solution near a guess, if it can show that there is one.
func (j *Judge) certified(params []exact.Number, guess [][]float64) ([][]exact.Number, bool) {
	// A solution on a continuum or a kink has no certificate, but may be a short decimal.
	for _, digits := range []int{10, 17} {
		x := matrix.Map(guess[0], func(v float64) float64 { return floatmath.RoundDigits(v, digits) })
		if j.closes(params, x, j.sys.Span(len(guess))) {
			points := [][]exact.Number{decimals(x)}
			for t := range len(guess) - 1 {
				points = append(points, j.iterate(params, points[t], t, 1))
			}
			return points, true
		}
	}
	if !j.affordable(len(guess)) {
		return nil, false
	}
	return j.finder(len(guess)).certifier().Cycle(params[:j.own], guess)
}
