package orbit

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/dynamics/newton"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model"
)

const (
	// lyapunovBatches of lyapunovSteps each estimate an exponent and its error.
	lyapunovBatches, lyapunovSteps = 32, 8192
	// An orbit that is still drifting after those gets a run this many times as long.
	longerRun = 16
	// rangeChange is the fraction of its width by which a recurring state's range may move.
	rangeChange = 0.05
	// dither is the most, relatively, by which a watched state is shrunk at each
	// step. Without it the floats' orbit of 4x(1 − x) can hit 1/2 and stay at 0.
	dither = 0x1p-50
	// ditherFrom is the logarithmic growth of errors after which an orbit is dithered.
	ditherFrom = 20
	// repeatDistance is the relative distance within which a watched orbit repeats.
	repeatDistance = 1e-8
	// approachFactor bounds the factor by which the distance to a marginal solution falls
	// as time doubles. It is 1/2 at a fold, and 1/√2 at a flip.
	approachFactor = 0.9
	// marginal is the exponent up to which a solution does not repel, as far as
	// a multiple root in floats can tell.
	marginal = 1e-7
	// longestMarginal, in forcing periods, is the longest such cycle that is solved for.
	longestMarginal = 4
)

// A longRun is what plain iteration shows of an orbit.
type longRun struct {
	// exponent is the mean logarithmic growth of a tangent vector, and err is
	// three standard errors of its batch means.
	exponent, err float64
	// stretches holds runs of states after a quarter, a half and all of the steps.
	stretches [][][]float64
	// underflowed says that a state came near the end of the range of floats.
	underflowed bool
	// ranges holds the states visited in the third quarter of the steps, and in the last.
	ranges [2]box
}

// longRun iterates from x, for lyapunovBatches of the given length and one before them.
func (j *Judge) longRun(ctx context.Context, params, x []float64, length int) longRun {
	jacobians := j.jacobians()
	in, entries := slices.Concat(x, params), make([]float64, j.dim*j.dim)
	v, next := make([]float64, j.dim), make([]float64, j.dim)
	for i := range v {
		v[i] = 1 / (math.Pi + float64(i)) // in no special direction
	}
	w := longRun{ranges: [2]box{emptyBox(j.dim), emptyBox(j.dim)}}
	var means []float64
	total := 0.0
	steps, random, tapes := j.period*((length+j.period-1)/j.period), rand.New(rand.NewPCG(0, 0)), j.steps()
	for batch := 0; batch <= lyapunovBatches && ctx.Err() == nil; batch++ {
		growth := 0.0
		for t := range steps {
			jacobians[t%j.period].Float(in, entries)
			tapes[t%j.period].Float(in, in[:j.dim])
			// One factor for all keeps the orbit on its face, and equal states equal.
			factor := 1.0
			if total+growth > ditherFrom {
				factor -= float64(dither * random.Float64())
			}
			w.underflowed = w.underflowed || hasBelow(in[:j.dim], flushable)
			if quarter := 4 * (batch - 1) / lyapunovBatches; quarter >= 2 {
				w.ranges[quarter-2].include(in, in)
			}
			for i := range next {
				in[i], next[i] = in[i]*factor, 0
				for k, a := range entries[i*j.dim:][:j.dim] {
					next[i] += float64(a * v[k])
				}
			}
			norm := floatmath.MaxAbs(next)
			for i := range v {
				v[i] = next[i] / norm
			}
			growth += floatmath.Log(norm)
		}
		total += growth
		if batch > 0 { // in the first the vector turns to the direction of greatest growth
			means = append(means, growth/float64(steps))
		}
		if batch == lyapunovBatches/4 || batch == lyapunovBatches/2 || batch == lyapunovBatches {
			w.stretches = append(w.stretches, j.path(params, in[:j.dim], max(longestCycle, 2*longestMarginal*j.period)+1))
		}
	}
	w.exponent, w.err = meanAndError(means)
	w.err *= 3
	return w
}

// recurs reports whether each state kept to the same range, which shows that
// the orbit is on its limit set however slow some of its states are.
func (w longRun) recurs() bool {
	before, now := w.ranges[0], w.ranges[1]
	for i := range now.lo {
		moved := max(math.Abs(now.lo[i]-before.lo[i]), math.Abs(now.hi[i]-before.hi[i]))
		if !(moved <= rangeChange*(now.hi[i]-now.lo[i])+nearUnderflow) {
			return false
		}
	}
	return true
}

// whole reports whether the orbit was followed to the end, and stayed finite.
func (w longRun) whole() bool {
	return len(w.stretches) == 3 && len(w.stretches[2]) > longestCycle && floatmath.Finite(slices.Concat(w.stretches[2]...)...)
}

// cycle returns the cycle on which the orbit has come to rest, or nil. It need
// not be isolated: an epidemic ends at one of a continuum of equilibria. A state
// that stays below the range of floats counts as 0.
func (w longRun) cycle() [][]float64 {
	middle, late := w.stretches[1], matrix.MapRows(w.stretches[2], func(x float64) float64 {
		if math.Abs(x) < nearUnderflow {
			return 0
		}
		return x
	})
	same := func(x, y []float64) bool {
		return slices.EqualFunc(x, y, func(a, b float64) bool { return math.Abs(a-b) <= repeatDistance*math.Abs(a)+nearUnderflow })
	}
	for period := 1; 2*period < len(late); period++ {
		// Standing still for a while may be slow drift, which the earlier stretch shows.
		if slices.EqualFunc(late[period:], late[:len(late)-period], same) &&
			slices.ContainsFunc(middle, func(x []float64) bool { return same(late[0], x) }) {
			return late[:period]
		}
	}
	return nil
}

// approaches reports whether the orbit's distance from a cycle keeps falling.
func (w longRun) approaches(cycle [][]float64) bool {
	before := math.Inf(1)
	for _, stretch := range w.stretches {
		distance := 0.0
		for _, x := range stretch {
			distance = max(distance, distanceTo(cycle, x))
		}
		if !(distance < approachFactor*before) {
			return false
		}
		before = distance
	}
	return true
}

func distanceTo(cycle [][]float64, x []float64) float64 {
	least := math.Inf(1)
	for _, y := range cycle {
		gap := 0.0
		for i := range x {
			gap = max(gap, math.Abs(x[i]-y[i]))
		}
		least = min(least, gap)
	}
	return least
}

// approached returns the shortest solution that does not repel and that the orbit
// nears, or nil. At a bifurcation it does so too slowly ever to arrive.
func (j *Judge) approached(ctx context.Context, params []float64, w longRun) [][]float64 {
	for period := 1; period <= longestMarginal*j.period; period++ {
		if period%j.period != 0 && j.period%period != 0 {
			continue
		}
		for _, s := range newton.NewSolver(j.sys, period, model.All).All(ctx, params).Solutions {
			if w.approaches(s.Points) && j.cycleExponent(params, s.Points) <= marginal {
				return s.Points
			}
		}
	}
	return nil
}

// meanAndError returns the mean of a sample and its standard error.
func meanAndError(sample []float64) (mean, err float64) {
	n := float64(len(sample))
	for _, x := range sample {
		mean += x / n
	}
	for _, x := range sample {
		err += float64((x - mean) * (x - mean))
	}
	return mean, math.Sqrt(err / (n * (n - 1)))
}
