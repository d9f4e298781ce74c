package orbit

import (
	"math"
	"slices"
)

const (
	// brink is how small a state must be for one cushioned step to flush it to 0.
	brink = 1e-100
	// crashPeriods is how far an orbit is retraced to find a crash.
	crashPeriods = 256
)

// withoutCrashes drops the tracks that underflow has left on a face that repels
// them. Their true orbits come back from there, so they show nothing.
func (q *inquiry) withoutCrashes(tracks []*track) []*track {
	suspects := slices.DeleteFunc(slices.Clone(tracks), func(t *track) bool {
		return t.fate != settled && t.fate != stuck || t.span != q.plan.span || !slices.Contains(t.x, 0) || slices.Equal(t.x, t.start)
	})
	if len(suspects) == 0 {
		return tracks
	}
	var retraced, probes []*track
	whole, _ := q.decays(q.job, suspects, q.plan.span)
	for i, t := range suspects {
		if !(whole[i] < 0) {
			continue
		}
		if x := q.beforeFlush(t); x != nil {
			retraced, probes = append(retraced, t), append(probes, q.newTrack(t.lane, x))
		}
	}
	if len(probes) == 0 {
		return tracks
	}
	crashed := map[*track]bool{}
	_, face := q.decays(q.job, probes, q.plan.span)
	for i, t := range retraced {
		crashed[t] = face[i] < 0
	}
	return slices.DeleteFunc(tracks, func(t *track) bool { return crashed[t] })
}

// beforeFlush returns a track's limit with a trace of each state that underflow
// took on the way there, or nil if it took none.
func (q *inquiry) beforeFlush(t *track) []float64 {
	var x []float64
	path := q.path(q.job.lane(int(t.lane)), t.start, crashPeriods*q.period)
	for time := 1; time < len(path); time++ {
		for i, was := range path[time-1] {
			if was == 0 || math.Abs(was) >= brink || path[time][i] != 0 || t.x[i] != 0 {
				continue
			}
			if x == nil {
				x = slices.Clone(t.x)
			}
			x[i] = math.Copysign(brink, was)
		}
	}
	return x
}
