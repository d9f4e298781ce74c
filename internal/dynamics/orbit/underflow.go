package orbit

import (
	"math"
	"slices"
)

const (
	// flushable is how small a state must be for one step with clamped exponentials to flush it to 0.
	flushable = 1e-100
	// crashPeriods is how far an orbit is retraced to find a crash.
	crashPeriods = 256
)

// withoutCrashes drops the trajectories that underflow has left on a face that repels
// them. Their true orbits come back from there, so they show nothing.
func (q *limitQuestion) withoutCrashes(trajectories []*trajectory) []*trajectory {
	suspects := slices.DeleteFunc(slices.Clone(trajectories), func(t *trajectory) bool {
		atRest := (t.fate == settled || t.fate == stuck) && t.span == q.plan.span
		return !atRest || !slices.Contains(t.x, 0) || slices.Equal(t.x, t.start)
	})
	if len(suspects) == 0 {
		return trajectories
	}
	var retraced, probes []*trajectory
	whole, _ := q.decays(q.job, suspects, q.plan.span)
	for i, t := range suspects {
		if !(whole[i] < 0) {
			continue
		}
		if x := q.beforeFlush(t); x != nil {
			retraced, probes = append(retraced, t), append(probes, q.newTrajectory(t.lane, x))
		}
	}
	if len(probes) == 0 {
		return trajectories
	}
	crashed := map[*trajectory]bool{}
	_, face := q.decays(q.job, probes, q.plan.span)
	for i, t := range retraced {
		crashed[t] = face[i] < 0
	}
	return slices.DeleteFunc(trajectories, func(t *trajectory) bool { return crashed[t] })
}

// beforeFlush returns a trajectory's limit with a trace of each state that underflow
// took on the way there, or nil if it took none.
func (q *limitQuestion) beforeFlush(t *trajectory) []float64 {
	var x []float64
	path := q.path(q.job.lane(int(t.lane)), t.start, crashPeriods*q.period)
	for time := 1; time < len(path); time++ {
		for i, was := range path[time-1] {
			if was == 0 || math.Abs(was) >= flushable || path[time][i] != 0 || t.x[i] != 0 {
				continue
			}
			if x == nil {
				x = slices.Clone(t.x)
			}
			x[i] = math.Copysign(flushable, was)
		}
	}
	return x
}
