package newton

import (
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

const (
	// probes is the number of points at which a map is tested for having one solution at most.
	probes = 4096
	// probeNoise is what rounding may add to a sum or determinant of elasticities.
	probeNoise = 1e-9
)

// coefficients returns the parameters, and the differences such as 1 − γ that
// the map forms from them.
func (e *equations) coefficients() []expr.Expr {
	varies := map[expr.Expr]bool{}
	for _, x := range e.unknowns {
		varies[x] = true
	}
	list := slices.Clone(e.params)
	for _, node := range expr.Nodes(e.image...) {
		if a, b := node.Operands(); varies[a] || varies[b] {
			varies[node] = true
		} else if node.Op() == expr.OpSub {
			list = append(list, node)
		}
	}
	return list
}

// ordinary is positive where all the coefficients are. For positive solutions
// they may be 0 too: a second simple root there would survive a small change.
func (s *Solver) ordinary() expr.Expr {
	lowest := least(append(s.coefficients(), one))
	if s.filter == model.Positive {
		return lowest.Add(number(nudge))
	}
	return lowest
}

// seemsUnique reports whether, for ordinary parameters, the equations seem to have
// at most one solution of the kind sought, so that one start is enough.
//
// It tests the matrix E of elasticities ∂log(image)/∂log(x) at random
// parameters and positive points. If no row of E sums to more than 1, crowding
// never helps: there is no Allee effect, and no solution unless the origin is
// unstable. If also det(I − E) > 0, every positive solution has index 1, and
// their indices sum to 1. A map that can have two solutions, however rarely,
// breaks one of these conditions over wide ranges.
func (s *Solver) seemsUnique() bool {
	n := len(s.unknowns)
	if n == 0 || s.filter == model.All || s.period != s.forcing || s.signed() || len(s.boundaryFaces()) > 0 ||
		slices.ContainsFunc(s.space, func(b Bounds) bool { return b.Lo > 0 || !math.IsInf(b.Hi, 1) }) {
		return false
	}
	slopes := model.Jacobian(s.image, s.unknowns)
	rest := model.Identity(n).Sub(model.NewMatrix(n, n, func(i, j int) expr.Expr {
		return times(times(slopes[i][j], s.unknowns[j]), one.Div(s.image[i]))
	}))
	if rotations(rest) > maxInlined {
		return false
	}
	det, worst := one, one
	for i, row := range triangulate(rest, rotate) {
		sum, size := zero, one
		for _, entry := range rest[i] {
			sum, size = sum.Add(entry), size.Add(entry.Abs())
		}
		det, worst = det.Mul(row[i].Div(size)), lesser(worst, sum.Div(size))
	}

	out := tape.Columns(3, probes)
	tape.Compile(s.inputs(), []expr.Expr{s.ordinary(), least(s.image), lesser(det, worst)}).Batch(s.probePoints(), out, probes)
	tested := 0
	for k := range probes {
		switch ordinary, image, margin := out[0][k], out[1][k], out[2][k]; {
		case !(ordinary > 0):
		case image < 0 || image > vanished && margin < -probeNoise:
			return false
		case image > vanished && floatmath.Finite(margin):
			tested++
		}
	}
	return tested >= probes/8
}

// probePoints returns columns of parameters, most of them ordinary, and of
// positive unknowns.
func (s *Solver) probePoints() [][]float64 {
	sampler, columns := s.newStartSampler(), tape.Columns(len(s.params)+len(s.unknowns), probes)
	ordinary := tape.Compile(s.params, []expr.Expr{s.ordinary()})
	for i, column := range columns[:len(s.params)] {
		values, sign := slices.Repeat([]float64{0.1}, len(s.params)), []float64{0}
		values[i] = 1e3
		ordinary.Float(values, sign)
		for k := range column {
			if sign[0] > 0 {
				column[k] = sampler.power(0, float64(1+k%4))
			} else {
				column[k] = sampler.uniform(0, 1)
			}
		}
	}
	for k := range probes {
		// Most features lie within a few decades of 1.
		reach := float64(int(2) << (k / 4 % 4))
		decade := sampler.uniform(-reach, reach)
		for _, column := range columns[len(s.params):] {
			column[k] = sampler.power(decade, reach/4)
		}
	}
	return columns
}
