package orbit

import (
	"context"
	"strconv"

	"github.com/verdict/verdict/internal/precise"
)

func (q *inquiry) someSolutions(lanes []int32) []*track { return nil }

// solutions returns a settled track for each known equilibrium and cycle.
func (e *exam) solutions(ctx context.Context) []*track {
	var tracks []*track
	if origin := make([]float64, e.dim); e.touches(origin) && e.closes(e.exact, origin, e.period) {
		tracks = append(tracks, e.resting(e.lane, origin, e.period))
	}
	return tracks
}

// resting returns a track that starts on a solution.
func (j *Judge) resting(lane int32, x []float64, span int) *track {
	t := j.newTrack(lane, x)
	t.fate, t.span = settled, span
	return t
}

// certified returns the true solution near a guess, if it can show that there is one.
func (j *Judge) certified(params []precise.Number, guess [][]float64) ([][]precise.Number, bool) {
	// A solution on a continuum or a kink has no certificate, but may be a short decimal.
	for _, digits := range []int{10, 17} {
		x := make([]float64, j.dim)
		for i, v := range guess[0] {
			x[i], _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
		}
		if j.closes(params, x, j.sys.Span(len(guess))) {
			points := [][]precise.Number{decimals(x)}
			for t := range len(guess) - 1 {
				points = append(points, j.iterate(params, points[t], t, 1))
			}
			return points, true
		}
	}
	return nil, false
}
