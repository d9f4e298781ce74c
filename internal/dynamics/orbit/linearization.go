package orbit

import (
	"math"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/tape"
)

// A linearization iterates the linearisation of a map F at a state x. After h steps that
// has moved by (I + J + … + Jʰ⁻¹)(F(x) − x), which doubling h gives for the price
// of one matrix product. Unlike Newton's method it goes where the orbit would:
// away from an unstable solution, and nowhere along a neutral direction.
type linearization struct {
	dim     int
	x       []float64
	power   []float64 // Jʰ, row by row
	shift   []float64 // the movement after h steps
	noise   []float64 // its rounding error
	size    []float64 // each state's recent magnitude
	landing []float64 // the last point within reach
	doubled int       // log₂ h there, or 0 if there is none
	live    []bool

	spare, spareNoise, spareMat []float64
}

// A prediction is what a linearization foresees.
type prediction uint8

const (
	misfits   prediction = iota // it does not predict the real steps
	departs                     // it goes out of reach
	converges                   // it tends to x + shift
	rests                       // it moves no more than rounding, yet does not converge
)

func newLinearization(dim int) *linearization {
	v, m := tape.Columns(7, dim), tape.Columns(2, dim*dim)
	return &linearization{
		dim: dim, x: v[0], shift: v[1], noise: v[2], size: v[3], landing: v[4], spare: v[5], spareNoise: v[6],
		power: m[0], spareMat: m[1], live: make([]bool, dim),
	}
}

// set starts the linearization at x, from row i of columns that hold F(x) and then J.
func (l *linearization) set(x []float64, columns [][]float64, i int) {
	n := l.dim
	copy(l.x, x)
	l.power = tape.Row(l.power[:0], columns[n:], i)
	for s := range n {
		image := columns[s][i]
		l.shift[s], l.live[s] = image-x[s], x[s] != 0 || image != 0
	}
	l.keepToFace()
	for s := range n {
		terms := math.Abs(columns[s][i])
		for k, slope := range l.power[s*n:][:n] {
			terms = max(terms, math.Abs(float64(slope*x[k])))
		}
		l.noise[s] = stepRounding * terms
	}
}

// keepToFace removes from J the states that are 0 and that no live state feeds.
// The orbit stays on their face, whether or not they could invade it.
func (l *linearization) keepToFace() {
	n := l.dim
	for fed := true; fed; {
		fed = false
		for i := range n {
			for k := 0; k < n && !l.live[i]; k++ {
				if l.live[k] && l.power[i*n+k] != 0 {
					l.live[i], fed = true, true
				}
			}
		}
	}
	l.restrict()
}

// restrict clears the rows and columns of the states that are not live.
func (l *linearization) restrict() {
	n := l.dim
	for i, live := range l.live {
		for k := 0; k < n && !live; k++ {
			l.power[i*n+k], l.power[k*n+i] = 0, 0
		}
	}
}

// double takes the linearization from h steps to 2h, and returns the size of J²ʰ.
func (l *linearization) double() float64 {
	n := l.dim
	shifts, noises, newShifts, newNoises := l.shift[:n], l.noise[:n], l.spare[:n], l.spareNoise[:n]
	for i, move := range shifts {
		noise := noises[i]
		for k, a := range l.power[i*n:][:n] {
			move += float64(a * shifts[k])
			noise += float64(math.Abs(a) * noises[k])
		}
		newShifts[i], newNoises[i] = move, noise
	}
	l.shift, l.spare, l.noise, l.spareNoise = newShifts, shifts, newNoises, noises
	return l.square()
}

// square replaces the power by its square, and returns the sum of its magnitudes.
func (l *linearization) square() float64 {
	squareInto(l.spareMat, l.power, l.dim)
	l.power, l.spareMat = l.spareMat, l.power
	norm := 0.0
	for k, entry := range l.power {
		magnitude := math.Abs(entry)
		if norm += magnitude; magnitude < nearUnderflow { // subnormal numbers are slow
			l.power[k] = 0
		}
	}
	return norm
}

// squareInto sets dst to the square of the n×n matrix m. Most of the time on
// orbits is spent here, so the common sizes are written out.
func squareInto(dst, m []float64, n int) {
	switch n {
	case 2:
		a, b, c, d := m[0], m[1], m[2], m[3]
		*(*[4]float64)(dst) = [4]float64{
			float64(a*a) + float64(b*c), float64(a*b) + float64(b*d),
			float64(c*a) + float64(d*c), float64(c*b) + float64(d*d),
		}
	case 3:
		m, dst := (*[9]float64)(m), (*[9]float64)(dst)
		for i := 0; i < 7; i += 3 {
			a, b, c := m[i], m[i+1], m[i+2]
			dst[i] = float64(a*m[0]) + float64(b*m[3]) + float64(c*m[6])
			dst[i+1] = float64(a*m[1]) + float64(b*m[4]) + float64(c*m[7])
			dst[i+2] = float64(a*m[2]) + float64(b*m[5]) + float64(c*m[8])
		}
	default:
		clear(dst)
		for i := range n {
			sum := dst[i*n:][:n]
			for k, a := range m[i*n:][:n] {
				for c, b := range m[k*n:][:n] {
					sum[c] += float64(a * b)
				}
			}
		}
	}
}

// decay returns about −ln ρ(J): positive if J is stable, negative if it is
// unstable, 0 if floats cannot tell, and NaN if J is not finite.
func (l *linearization) decay() float64 {
	if !floatmath.Finite(l.power...) {
		return math.NaN()
	}
	h, last := 1.0, 1.0
	for range mostDoublings {
		norm := l.square()
		if !(decayedNorm < norm && norm < explodedNorm) {
			// The ratio of two norms is free of the units of the states.
			return floatmath.Log(last/min(max(norm, nearUnderflow), math.MaxFloat64)) / h
		}
		h, last = 2*h, norm
	}
	return 0
}

// project compares the linearization with the real state after the probe, which passed
// through the window, and then follows it for as long as that tells anything.
func (l *linearization) project(real []float64, window box, reach float64) prediction {
	if !l.fits(real, window) {
		return misfits
	}
	l.doubled = 0
	within, norm := true, 0.0
	for k := probeDoublings + 1; k <= mostDoublings && norm < explodedNorm; k++ {
		norm = l.double()
		scale, blurred, allowed := 0.0, false, true
		for i, d := range l.shift {
			y := l.x[i] + d
			if l.size[i] > 0 {
				scale = max(scale, math.Abs(y)/l.size[i])
				blurred = blurred || l.noise[i] > maxJumpError*max(l.size[i], math.Abs(y))
			}
			// A state that has kept its sign goes on doing so, clear of rounding.
			lo, hi := window.lo[i], window.hi[i]
			allowed = allowed && !(lo >= 0 && y < lo/noiseFloor) && !(hi <= 0 && y > hi/noiseFloor)
		}
		if blurred || !(scale <= reach) {
			break
		}
		if within = within && (scale*reach >= 1 || scale == 0 && floatmath.MaxAbs(l.x) == 0); within && allowed {
			l.doubled = k
			for i, d := range l.shift {
				l.landing[i] = l.x[i] + d
			}
		}
		if norm <= decayedNorm {
			return converges
		}
	}
	for i, d := range l.shift {
		// Along a long chaotic span the noise is as large as any movement.
		if !(math.Abs(d) <= 2*l.noise[i] && math.Abs(real[i]-l.x[i]) <= distinct*floatmath.MaxAbs(l.x)) {
			return departs
		}
	}
	return rests
}

// fits takes the linearization to the end of the probe, and reports whether the real state is there.
func (l *linearization) fits(real []float64, window box) bool {
	for i := range l.size {
		l.size[i] = max(-window.lo[i], window.hi[i], noiseFloor*l.noise[i])
	}
	for range probeDoublings {
		if !floatmath.Finite(l.double()) {
			return false
		}
	}
	moved, missed := 0.0, 0.0
	for i, y := range real {
		miss := math.Abs(l.x[i]+l.shift[i]-y) - float64(4*l.noise[i])
		if l.size[i] > 0 {
			moved, missed = max(moved, math.Abs(y-l.x[i])/l.size[i]), max(missed, miss/l.size[i])
		}
	}
	return missed <= maxMisfit*moved
}

// move returns the greatest change of a state so far, relative to its size.
func (l *linearization) move() float64 {
	move := 0.0
	for i, d := range l.shift {
		if l.size[i] > 0 {
			move = max(move, math.Abs(d)/l.size[i])
		}
	}
	return move
}

// jump moves the trajectory to the linearization's landing. While one rate of growth or decay
// holds from jump to jump the map is nearly linear, and the reach is squared.
func (t *trajectory) jump(l *linearization, reach float64) {
	if l.doubled == 0 {
		return
	}
	factor, far := 0.0, false
	for i, y := range l.landing {
		if l.x[i] != 0 {
			factor = max(factor, math.Abs(y/l.x[i]))
		}
		far = far || math.Abs(y-l.x[i]) > vanishing*l.size[i] && l.size[i] > t.tiny()
	}
	growth := math.Ldexp(floatmath.Log(factor), -l.doubled)
	if math.Abs(growth-t.growth) <= steadyRate*math.Abs(growth) {
		t.reach = min(t.reach*t.reach, longestReach)
	} else {
		t.reach = reach
	}
	t.growth, t.jumped = growth, t.jumped || far
	if far {
		t.soundFrom = t.epoch + 2
	}
	copy(t.x, l.landing)
}
