package orbit

import (
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/tape"
)

// A fate is how far an orbit's future is known.
type fate uint8

const (
	drifting  fate = iota // still on its way
	arrived               // it has done what the question asks
	settled               // x is on the attracting cycle that it tends to
	stuck                 // x moves no more than rounding, but does not attract
	wandering             // it keeps moving within one box
	escaped               // x is its last finite state, and is huge
	undefined             // the map is undefined at x
)

// A box is a range for each state.
type box struct{ lo, hi []float64 }

func emptyBox(dim int) box {
	b := box{make([]float64, dim), make([]float64, dim)}
	b.empty()
	return b
}

func (b box) empty() {
	for i := range b.lo {
		b.lo[i], b.hi[i] = math.Inf(1), math.Inf(-1)
	}
}

// size returns the greatest magnitude of a state in the box.
func (b box) size() float64 { return max(floatmath.MaxAbs(b.lo), floatmath.MaxAbs(b.hi)) }

func (b box) include(lo, hi []float64) {
	for i := range b.lo {
		b.lo[i], b.hi[i] = min(b.lo[i], lo[i]), max(b.hi[i], hi[i])
	}
}

// A trajectory is an orbit that is being followed. Its state x is always that at a
// multiple of the span, until it escapes or is undefined.
type trajectory struct {
	lane     int32
	fate     fate
	start, x []float64
	span     int       // the steps after which a settled trajectory repeats
	err      []float64 // of a settled x
	// jumped says that x was reached by a jump through nonlinear territory, so it
	// may belong to the orbit of another start.
	jumped bool
	// onContinuum says that x is among solutions that are not isolated, and so have no certificate.
	onContinuum bool
	// reach is the factor that the next jump may change x by, and growth the
	// last jump's logarithmic growth for each span.
	reach, growth float64
	// before and now hold the states visited in the last two epochs.
	before, now box
	epoch       int
	// soundFrom is the first epoch at whose end those boxes owe nothing to a jump.
	soundFrom int
}

func (j *Judge) newTrajectories(n int) []trajectory {
	const vectors = 7
	trajectories, all := make([]trajectory, n), make([]float64, n*vectors*j.dim)
	next := func() []float64 {
		v := all[:j.dim:j.dim]
		all = all[j.dim:]
		return v
	}
	for i := range trajectories {
		trajectories[i] = trajectory{start: next(), x: next(), err: next(),
			before: box{next(), next()}, now: box{next(), next()}}
	}
	return trajectories
}

func (j *Judge) newTrajectory(lane int32, start []float64) *trajectory {
	t := &j.newTrajectories(1)[0]
	t.begin(lane, start)
	return t
}

func (t *trajectory) begin(lane int32, start []float64) {
	t.lane, t.jumped = lane, false
	clear(t.err)
	copy(t.start, start)
	copy(t.x, start)
	t.resume()
}

// resume readies the trajectory to be followed further.
func (t *trajectory) resume() {
	t.fate, t.reach, t.growth, t.epoch, t.soundFrom = drifting, 0, 0, 0, 0
	t.before.empty()
	t.now.empty()
}

// tiny returns the size below which a state that is dying out counts as gone.
func (t *trajectory) tiny() float64 {
	if s := floatmath.MaxAbs(t.start); 0 < s && s < 1 {
		return negligible * s
	}
	return negligible
}

// diesOut reports whether state i is negligible beside the others, and still falling.
func (t *trajectory) diesOut(i int) bool {
	scale := max(-t.now.lo[i], t.now.hi[i])
	minute := scale < min(t.tiny(), vanishing*floatmath.MaxAbs(t.now.hi))
	return minute && scale <= max(-t.before.lo[i], t.before.hi[i])/2
}

// confined reports whether the last epoch went over much the same ground as the
// one before, and whether it did so with undiminished swing.
func (t *trajectory) confined() (confined, steady bool) {
	for i := range t.x {
		lo, hi, oldLo, oldHi := t.now.lo[i], t.now.hi[i], t.before.lo[i], t.before.hi[i]
		width, oldWidth, scale := hi-lo, oldHi-oldLo, max(-lo, hi)
		if width <= distinct*scale && oldWidth <= near*scale || t.diesOut(i) {
			continue
		}
		overlap := min(hi, oldHi) - max(lo, oldLo)
		// A positive state may sink by half the decades that it spans already.
		sinks := oldLo > 0 && lo < oldLo*math.Sqrt(oldLo/oldHi)
		if !(overlap >= width/2) || sinks || scale < max(-oldLo, oldHi)/2 {
			return false, false
		}
		confined = true
		steady = steady || width >= 0.97*oldWidth
	}
	return confined, steady
}

// hasEscaped reports whether a state is so large that its square or cube may overflow.
func hasEscaped(x []float64) bool { return floatmath.MaxAbs(x) > math.Sqrt(nearOverflow) }

// path returns the states at times 0 to steps − 1 from x, at a multiple of the
// forcing period. It ends early at the last finite one.
func (j *Judge) path(params, x []float64, steps int) [][]float64 {
	return j.sample(params, x, steps, 1)
}

// Strobe is like path, for the states at the start of each of some forcing periods.
func (j *Judge) Strobe(params, x []float64, periods int) [][]float64 {
	return j.sample(params, x, periods, j.period)
}

// sample returns up to n states of an orbit, a stride apart.
func (j *Judge) sample(params, x []float64, n, stride int) [][]float64 {
	in, tapes, states := slices.Concat(x, params), j.steps(), tape.Columns(n, j.dim)
	for k, state := range states {
		if !floatmath.Finite(in[:j.dim]...) {
			return states[:k]
		}
		copy(state, in)
		for t := k * stride; t < (k+1)*stride && k+1 < n; t++ {
			tapes[t%j.period].Float(in, in[:j.dim])
		}
	}
	return states
}
