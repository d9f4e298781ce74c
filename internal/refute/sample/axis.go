package sample

import (
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

const (
	// bulkDecades is how far either side of its scale an unbounded variable's
	// interior samples reach. The approach to its ends covers the rest.
	bulkDecades = 3
	// wideRatio is the span beyond which uniform samples would miss most orders
	// of magnitude of a bounded range.
	wideRatio = 500
)

// An Axis is one variable's range, in floats.
type Axis struct {
	claim.Variable
	// Lo and Hi are the floats nearest the ends.
	Lo, Hi float64
	// Simple holds the round numbers in the range, the simplest first.
	Simple []float64

	least, greatest float64   // the extreme floats that belong to the range
	faces           []float64 // the closed ends
	scale           float64   // the unit of distance from a lone finite end
	wide            bool
}

// NewAxis returns the axis of a variable.
func NewAxis(v claim.Variable) Axis {
	a := Axis{Variable: v, Lo: math.Inf(-1), Hi: math.Inf(1), scale: 1}
	if v.Range.BoundedBelow() {
		a.Lo = tape.Constant(v.Range.Lo)
		a.scale = max(1, math.Abs(a.Lo))
	}
	if v.Range.BoundedAbove() {
		a.Hi = tape.Constant(v.Range.Hi)
		a.scale = max(1, math.Abs(a.Hi))
	}
	a.least, a.greatest = math.Nextafter(a.Lo, a.Hi), math.Nextafter(a.Hi, a.Lo)
	if !v.Range.LoOpen {
		a.least, a.faces = a.Lo, append(a.faces, a.Lo)
	}
	if !v.Range.HiOpen {
		a.greatest, a.faces = a.Hi, append(a.faces, a.Hi)
	}
	nearest := max(a.Lo, -a.Hi)
	if nearest <= 0 {
		nearest = 1
	}
	a.wide = a.Bounded() && a.Hi-a.Lo > wideRatio*nearest
	round := []float64{1, 0.5, 0, 2, -1, 0.1, 10, 0.9, 3, 0.2, 0.8, 5, -0.5, -2, 0.25, 4, 100, 0.01, 0.99}
	for _, x := range slices.Concat(round, a.faces, []float64{a.Lo/2 + a.Hi/2, v.Typical}) {
		if a.Contains(x) && !slices.Contains(a.Simple, x) {
			a.Simple = append(a.Simple, x)
		}
	}
	return a
}

// Bounded reports whether both ends are finite.
func (a *Axis) Bounded() bool { return a.Hi-a.Lo < math.Inf(1) }

// Contains reports whether x belongs to the range.
func (a *Axis) Contains(x float64) bool { return a.least <= x && x <= a.greatest }

// Clamp returns the float of the range that is nearest x.
func (a *Axis) Clamp(x float64) float64 {
	if x > a.greatest {
		return a.greatest
	}
	if x >= a.least {
		return x
	}
	return a.least
}

// Exact returns the number that the float x stands for: an end of the range if
// it is the float of one, and otherwise its shortest decimal, as it is printed.
func (a *Axis) Exact(x float64) expr.Expr {
	switch x {
	case a.Lo:
		return a.Range.Lo
	case a.Hi:
		return a.Range.Hi
	}
	return model.Decimal(x)
}

func (a *Axis) interior(r *Stream) float64 {
	if a.Bounded() {
		if a.wide && r.Chance(0.5) {
			return a.anyMagnitude(r)
		}
		return a.Clamp(r.Between(a.Lo, a.Hi))
	}
	end, side := a.Lo, 1.0
	switch {
	case math.IsInf(a.Lo, 0) && math.IsInf(a.Hi, 0):
		end, side = 0, r.Sign()
	case math.IsInf(a.Lo, 0):
		end, side = a.Hi, -1
	}
	scale, decades := a.scale, float64(bulkDecades*(r.Float()-r.Float()))
	if typical := math.Abs(a.Typical - end); typical > 0 && r.Chance(0.3) {
		scale, decades = typical, decades/2
	}
	return a.Clamp(end + float64(side*scale*Decades(decades)))
}

// anyMagnitude draws log-uniformly from a wide bounded range.
func (a *Axis) anyMagnitude(r *Stream) float64 {
	side, near, far := 1.0, a.Lo, a.Hi
	if a.Hi <= 0 || a.Lo < 0 && r.Chance(0.5) {
		side, near, far = -1, -a.Hi, -a.Lo
	}
	if near <= 0 {
		near = min(1, far) * Decades(-bulkDecades)
	}
	return a.Clamp(side * floatmath.Exp(r.Between(floatmath.Log(near), floatmath.Log(far))))
}

// near returns the point that lies the given number of decades towards one end.
func (a *Axis) near(r *Stream, decades float64) float64 {
	t := float64(r.Sign() * decades * math.Ln10)
	if math.IsInf(a.Lo, 0) && math.IsInf(a.Hi, 0) {
		return r.Sign() * floatmath.Exp(t)
	}
	return a.At(t)
}

// At maps the real line onto the range, so that equal steps in t multiply the
// distance to the nearer end, or the size, by about equal factors.
func (a *Axis) At(t float64) float64 {
	switch {
	case a.Bounded() && t < 0:
		return a.Clamp(a.Lo + (a.Hi-a.Lo)/(1+floatmath.Exp(-t)))
	case a.Bounded():
		return a.Clamp(a.Hi - (a.Hi-a.Lo)/(1+floatmath.Exp(t)))
	case !math.IsInf(a.Lo, 0):
		return a.Clamp(a.Lo + float64(a.scale*floatmath.Exp(t)))
	case !math.IsInf(a.Hi, 0):
		return a.Clamp(a.Hi - float64(a.scale*floatmath.Exp(-t)))
	}
	return a.Clamp((floatmath.Exp(t) - floatmath.Exp(-t)) / 2)
}

// Chart is the inverse of At. It is infinite on a face.
func (a *Axis) Chart(x float64) float64 {
	switch {
	case a.Lo == a.Hi:
		return 0
	case a.Bounded():
		return floatmath.Log((x - a.Lo) / (a.Hi - x))
	case !math.IsInf(a.Lo, 0):
		return floatmath.Log((x - a.Lo) / a.scale)
	case !math.IsInf(a.Hi, 0):
		return -floatmath.Log((a.Hi - x) / a.scale)
	}
	size := math.Abs(x)
	if size > 1e100 {
		return math.Copysign(floatmath.Log(size)+math.Ln2, x)
	}
	return math.Copysign(floatmath.Log(size+math.Sqrt(float64(size*size)+1)), x)
}

// Middle returns a point between x and y, halfway in magnitude if they differ
// in it, so that bisection finds a boundary at any scale.
func (a *Axis) Middle(x, y float64) float64 {
	if ratio := x / y; ratio > 4 && y != 0 || 0 < ratio && ratio < 0.25 {
		return math.Copysign(math.Sqrt(math.Abs(x))*math.Sqrt(math.Abs(y)), x)
	}
	return a.Clamp(float64(x/2) + float64(y/2))
}

// Decades returns 10 to the power d.
func Decades(d float64) float64 { return floatmath.Exp(d * math.Ln10) }
