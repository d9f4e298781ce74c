package orbit

import (
	"math"
	"math/rand/v2"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/dynamics/newton"
	"github.com/verdict/verdict/internal/eval/tape"
)

// A side is one state's range, from which starts are drawn.
type side struct{ newton.Bounds }

// base returns the point that sizes are measured from, and the direction into the range.
func (s side) base(r *rand.PCG) (at, direction float64) {
	switch {
	case s.Lo >= 0:
		return s.Lo, 1
	case s.Hi <= 0:
		return s.Hi, -1
	case r.Uint64()%3 == 0: // an undeclared range mostly holds a population
		return 0, -1
	}
	return 0, 1
}

// place returns a point of the range at the given distance from its base, or
// anywhere in it if it ends sooner.
func (s side) place(r *rand.PCG, distance float64) float64 {
	at, direction := s.base(r)
	if x := at + float64(direction*distance); s.Holds(x) {
		return x
	}
	if s.Finite() {
		return s.Lo + float64((s.Hi-s.Lo)*float64(1+r.Uint64()%99))/100
	}
	if s.Hi > 0 && !floatmath.Finite(s.Hi) {
		return max(2*s.Lo, 1)
	}
	return min(2*s.Hi, -1)
}

// face returns a closed end of the range, or 0, if it has one of those.
func (s side) face(r *rand.PCG) (float64, bool) {
	at, _ := s.base(r)
	if s.Finite() && r.Uint64()%4 == 0 {
		at = s.Hi
	}
	return at, s.Holds(at)
}

func (j *Judge) inSpace(x []float64) bool {
	for i, s := range j.space {
		if !s.Holds(x[i]) {
			return false
		}
	}
	return true
}

// A region is a kind of initial state.
type region uint8

const (
	inside     region = iota // within a few decades of the centre
	boundary                 // the same, with some states on a face
	remote                   // many decades above or below it
	beside                   // within a few percent of it, or just off a face
	nearOrigin               // just off the origin
	diagonal                 // all states equal
)

// regions is the order in which starts are drawn, over and over. A quick job
// takes the first few that the claim admits.
var regions = [...]region{inside, boundary, inside, beside, remote, boundary, nearOrigin, diagonal}

// randomSource returns the random numbers for a lane's k-th start. In a quick job they
// depend on its parameter values, so that a batch tries many different starts.
// In a careful one they do not, so that a replay with those values set tries the same.
func (j *Judge) randomSource(job Job, lane, k int) rand.PCG {
	hash := uint64(k)
	for _, column := range job.Params[:j.own] {
		if job.Careful {
			break
		}
		hash = (hash ^ math.Float64bits(column[lane])) * 0x9e3779b97f4a7c15
		hash ^= hash >> 29
	}
	return *rand.NewPCG(hash, uint64(k))
}

// between returns an integer from −n to n.
func between(r *rand.PCG, n int) int { return int(r.Uint64()%uint64(2*n+1)) - n }

// digit returns a one-digit number in the given decade, which reads well in a report.
func digit(r *rand.PCG, decade int) float64 {
	d := [...]float64{1, 1, 2, 2, 3, 4, 5, 7}[r.Uint64()%8]
	if decade < 0 {
		return d / math.Pow10(min(-decade, 300))
	}
	return d * math.Pow10(min(decade, 300))
}

// decadeOf returns about log₁₀|x|, and 0 for 0.
func decadeOf(x float64) int {
	if x == 0 {
		return 0
	}
	_, exponent := math.Frexp(x)
	return (exponent - 2) * 3 / 10
}

// draw sets x to a state of the region around the centre.
func (j *Judge) draw(x []float64, r *rand.PCG, where region, centre []float64) {
	shift := between(r, 2)
	switch where {
	case remote:
		shift = between(r, 9)
	case nearOrigin:
		shift = -9 + between(r, 3)
	}
	kept := int(r.Uint64() % uint64(j.dim)) // a boundary start leaves this state off its face
	if j.dim == 1 || r.Uint64()%8 == 0 {
		kept = -1
	}
	for i, s := range j.space {
		scale := centre[i]
		if scale == 0 {
			scale = floatmath.MaxAbs(centre)
		}
		x[i] = s.place(r, digit(r, decadeOf(scale)+shift+between(r, 1)))
		switch where {
		case inside:
			if s.Finite() && r.Uint64()%4 != 0 {
				x[i] = s.place(r, math.Inf(1))
			}
		case boundary:
			if at, ok := s.face(r); ok && i != kept && (kept < 0 || j.dim == 2 || r.Uint64()%3 != 0) {
				x[i] = at
			}
		case beside:
			y := centre[i] * (1 + float64(between(r, 30))/1024)
			if centre[i] == 0 {
				y = s.place(r, digit(r, decadeOf(scale)-4+shift))
			}
			if s.Holds(y) {
				x[i] = y
			}
		case diagonal:
			if s.Holds(x[0]) {
				x[i] = x[0]
			}
		}
	}
}

const (
	quickStarts, carefulStarts = 3, 32
	// mostDraws times the wanted number of starts may be drawn for a lane, when
	// the claim admits few of them.
	mostDraws = 16
)

// starts returns up to want trajectories for each of the lanes, from states that the
// test admits, around a centre that has one column for each state.
func (j *Judge) starts(job Job, lanes []int32, centre [][]float64, want int, from Test) []*trajectory {
	var trajectories []*trajectory
	have, around := make([]int, job.N), make([]float64, j.dim)
	states, margin := tape.Columns(j.dim, len(lanes)), make([]float64, len(lanes))
	pool, x := j.newTrajectories(want*len(lanes)), make([]float64, j.dim)
	lanes = append([]int32(nil), lanes...)
	for k := 0; k < mostDraws*want && len(lanes) > 0; k++ {
		for i, lane := range lanes {
			if centre != nil {
				around = tape.Row(around[:0], centre[:j.dim], int(lane))
			}
			r := j.randomSource(job, int(lane), k)
			where := regions[k%len(regions)]
			if k == quickStarts-1 { // so that a batch of quick lanes tries every region
				where = regions[r.Uint64()%uint64(len(regions))]
			}
			j.draw(x, &r, where, around)
			tape.SetRow(states, i, x)
			margin[i] = 1
		}
		if from != nil {
			from(lanes, states, 0, margin[:len(lanes)])
		}
		short := lanes[:0]
		for i, lane := range lanes {
			if margin[i] > 0 {
				t := &pool[len(trajectories)]
				t.begin(lane, tape.Row(x[:0], states, i))
				trajectories = append(trajectories, t)
				have[lane]++
			}
			if have[lane] < want {
				short = append(short, lane)
			}
		}
		lanes = short
	}
	return trajectories
}
