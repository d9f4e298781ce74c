package newton

import (
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// A root is a point that satisfies the equations as far as floats can tell.
type root struct {
	trial
	err []float64
	// degenerate says that the Jacobian is singular within the error, or that
	// another root may hide within it.
	degenerate bool
	// atJump says that it may be no root at all, but a jump of the map.
	atJump bool
}

// newResidualKernel returns the kernel whose outputs make up a residualInfo.
func (s *Solver) newResidualKernel() *kernel {
	e := s.equations
	n := len(e.unknowns)
	isZero, nudged := e.nudged()
	rounding := tape.ErrorBound(nil, e.residual...)
	slopes := model.Jacobian(e.residual, e.unknowns).Substitute(nudged)
	scale := func(i int) expr.Expr { return e.unknowns[i].Abs().Add(isZero[i]) }
	system := model.NewMatrix(n, 2*n, func(i, j int) expr.Expr {
		switch {
		case j < n:
			return times(times(slopes[i][j], scale(j)), one.Div(scale(i)))
		case j == n+i:
			return one
		}
		return zero
	})
	return newKernel(e.inputs(), system, func(inverse model.Matrix) []expr.Expr {
		errs, drifts, norm := make([]expr.Expr, n), make([]expr.Expr, n), zero
		for i, row := range inverse {
			errs[i], drifts[i] = zero, zero
			for j, entry := range row {
				term := times(entry, e.residual[j].Abs().Add(rounding[j]).Div(scale(j)))
				errs[i], drifts[i], norm = errs[i].Add(term.Abs()), drifts[i].Add(term), norm.Add(entry.Abs())
			}
			errs[i] = errs[i].Mul(scale(i))
		}
		return slices.Concat(e.residual, rounding, errs, drifts, []expr.Expr{norm})
	})
}

// A residualInfo tells how near a point is to a root.
type residualInfo struct {
	residual, rounding []float64
	// err is |J⁻¹|(|residual| + rounding), the distance to the root to first
	// order, and drift has the signs of the direction that is least certain.
	err, drift []float64
	// norm is the size of J⁻¹, in relative terms.
	norm float64
}

func (s *Solver) read(params [][]float64, trials []trial) []residualInfo {
	n := len(s.unknowns)
	residuals := make([]residualInfo, len(trials))
	if n == 0 || len(trials) == 0 {
		return residuals
	}
	for i, out := range evaluate(s.residualKernel().run, 4*n+1, params, trials) {
		residuals[i] = residualInfo{out[:n], out[n : 2*n], out[2*n : 3*n], out[3*n : 4*n], out[4*n]}
	}
	return residuals
}

// isWithinRounding reports whether the residual is defined, and no more than rounding.
func (r *residualInfo) isWithinRounding() bool {
	for i, residual := range r.residual {
		if !(math.Abs(residual) <= slack*r.rounding[i]) || math.IsInf(r.rounding[i], 0) {
			return false
		}
	}
	return true
}

// isAccurate reports whether the error of x is negligible.
func (r *residualInfo) isAccurate(x []float64) bool {
	for i, err := range r.err {
		size := math.Abs(x[i])
		if size == 0 && r.residual[i] == 0 && floatmath.Finite(r.rounding[i]) {
			size = floatmath.MaxAbs(x)
		}
		// A slope that overflows makes any error seem 0, however large the residual.
		if !(err <= acceptedError*size && math.Abs(r.residual[i]) <= floatmath.MaxAbs(x)) {
			return false
		}
	}
	return true
}

// underflows reports whether some equation holds at x only because all of its
// terms are too small for floats.
func (r *residualInfo) underflows(x []float64) bool {
	for i, rounding := range r.rounding {
		if x[i] != 0 && 0 < rounding && rounding < flushed {
			return true
		}
	}
	return false
}

// assess returns those of the trials that are roots. A component within its
// error of 0, or of the edge of the state space, is moved there if that is a
// root too.
func (s *Solver) assess(params [][]float64, trials []trial) []root {
	residuals := s.read(params, trials)
	unresolved := make([]bool, len(trials))
	var moved []trial
	var places []int
	for k, t := range trials {
		if x := s.snap(t.x, &residuals[k]); x != nil {
			moved, places = append(moved, trial{t.lane, x}), append(places, k)
		}
	}
	for m, after := range s.read(params, moved) {
		k := places[m]
		if after.isWithinRounding() || after.isAccurate(moved[m].x) {
			// Where the equations hold beside a face as well as on it, floats
			// cannot tell whether a second root is about to leave the face.
			ambiguous := residuals[k].isWithinRounding() && !(after.norm < illConditioned)
			unresolved[k] = ambiguous && s.leavesFace(trials[k].x, moved[m].x, &after)
			trials[k], residuals[k] = moved[m], after
		}
	}

	var roots []root
	var shifted []trial
	var norms []float64
	for k, t := range trials {
		r := &residuals[k]
		if !r.isWithinRounding() && !r.isAccurate(t.x) || r.underflows(t.x) {
			continue
		}
		beside := slices.Clone(t.x)
		for i := range t.x {
			if s.isStructuralZero(t.x, r, i) {
				r.err[i] = 0
			}
			// A zero stays, since the Jacobian is scaled differently there.
			if t.x[i] != 0 {
				beside[i] += math.Copysign(slack*r.err[i], r.drift[i])
			}
		}
		roots = append(roots, root{t, r.err, unresolved[k], !s.settleJump(params, t)})
		shifted, norms = append(shifted, trial{t.lane, beside}), append(norms, r.norm)
	}
	// As in Kantorovich's theorem, a root is simple if the Jacobian hardly
	// changes within the error.
	for k, beside := range s.read(params, shifted) {
		r := &roots[k]
		simple := norms[k] < singular && max(norms[k], beside.norm) <= maxInverseChange*min(norms[k], beside.norm)
		for i, x := range r.x {
			sharpZero := x == 0 && r.err[i] <= acceptedError*max(1, floatmath.MaxAbs(r.x))
			simple = simple && (sharpZero || slack*r.err[i] < math.Abs(x))
		}
		if simple {
			continue
		}
		r.degenerate = true
		for i, x := range r.x {
			if !(r.err[i] <= multipleRootWidth*math.Abs(x)) {
				r.err[i] = multipleRootWidth * math.Abs(x)
			}
		}
	}
	return slices.DeleteFunc(roots, func(r root) bool { return r.degenerate && floatmath.MaxAbs(r.x) > vast })
}

// snap returns x with its components moved to any 0 or edge within their
// error, or nil if there is none.
func (s *Solver) snap(x []float64, r *residualInfo) []float64 {
	var moved []float64
	for i, value := range x {
		reach := slack * r.err[i]
		if !(slack*slack*reach < math.Abs(value)) {
			// An estimate to first order means little once it is this large.
			reach = min(math.Abs(value), multipleRootWidth)
		}
		space := s.space[s.state[i]]
		for _, mark := range [...]float64{0, space.Lo, space.Hi} {
			if value == mark {
				break
			}
			if math.Abs(value-mark) <= reach {
				if moved == nil {
					moved = slices.Clone(x)
				}
				moved[i] = mark
				break
			}
		}
	}
	return moved
}

// isStructuralZero reports whether the form of the equations, and not chance, makes
// component i of the root x zero.
func (s *Solver) isStructuralZero(x []float64, r *residualInfo, i int) bool {
	return x[i] == 0 && r.residual[i] == 0 && (r.rounding[i] == 0 || s.faces()[faceOf(x)])
}

func (s *Solver) leavesFace(before, after []float64, r *residualInfo) bool {
	for i := range after {
		if math.Abs(before[i]) > vanished && s.isStructuralZero(after, r, i) {
			return true
		}
	}
	return false
}
