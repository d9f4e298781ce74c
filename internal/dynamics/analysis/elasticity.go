package analysis

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
)

const (
	// tie is the relative difference within which eigenvalues share the greatest
	// modulus, and within which their elasticities must then agree.
	tie = 1e-7
	// residue is what rounding leaves of an elasticity that is 0.
	residue = 1e-13
)

// radiusElasticities returns ∂log(ρ)/∂log(p) for each parameter, given a matrix
// and its derivatives. A simple eigenvalue λ with left and right eigenvectors u
// and v has the derivative u*·dM·v/(u*·v).
//
// An elasticity is NaN where ρ has a corner: where an eigenvalue of the
// greatest modulus is repeated, or two of them move at different rates.
func radiusElasticities(m *mat.Dense, slopes []*mat.Dense, params []float64) []float64 {
	elasticities := slices.Repeat([]float64{math.NaN()}, len(params))
	var eigen mat.Eigen
	if !eigen.Factorize(m, mat.EigenBoth) {
		return elasticities
	}
	var left, right mat.CDense
	eigen.LeftVectorsTo(&left)
	eigen.VectorsTo(&right)
	values, radius := eigen.Values(nil), 0.0
	for _, λ := range values {
		radius = max(radius, cmplx.Abs(λ))
	}
	var leading []complex128
	for k, λ := range values {
		if cmplx.Abs(λ) < radius*(1-tie) {
			continue
		}
		repeated := slices.ContainsFunc(leading, func(other complex128) bool { return cmplx.Abs(other-λ) <= tie*radius })
		for p, slope := range slopes {
			var top, bottom complex128
			for i := range values {
				u := cmplx.Conj(left.At(i, k))
				bottom += u * right.At(i, k)
				for j, entry := range slope.RawRowView(i) {
					top += u * complex(entry, 0) * right.At(j, k)
				}
			}
			e := clean(params[p] * real(top/(bottom*λ)))
			if repeated || leading != nil && !(math.Abs(e-elasticities[p]) <= tie*(1+math.Abs(e))) {
				elasticities[p] = math.NaN()
			} else if leading == nil {
				elasticities[p] = e
			}
		}
		leading = append(leading, λ)
	}
	return elasticities
}

// cycleElasticities differentiates the equations of a cycle. The derivatives
// obey s(t+1) = J(t)·s(t) + ∂f/∂p and return to s(0), which is a linear system.
func (a *Analyzer) cycleElasticities(params []float64, points [][]float64) [][][]float64 {
	n, span := a.sys.Dim(), a.sys.Span(len(points))
	if len(params) == 0 {
		return nil
	}
	jacobians, pushes := make([]*mat.Dense, span), make([]*mat.Dense, span)
	for t := range span {
		in, phase := slices.Concat(points[t%len(points)], params), t%a.sys.Period()
		jacobians[t], pushes[t] = mat.NewDense(n, n, nil), mat.NewDense(n, len(params), nil)
		a.jacobians()[phase].Float(in, jacobians[t].RawMatrix().Data)
		a.parameterSlopes()[phase].Float(in, pushes[t].RawMatrix().Data)
	}
	s, rest := mat.NewDense(n, len(params), nil), mat.NewDense(n, n, nil)
	advance := func(t int) {
		s.Mul(jacobians[t], s)
		s.Add(s, pushes[t])
	}
	for i := range n {
		rest.Set(i, i, -1)
	}
	for t := range span {
		advance(t)
		rest.Mul(jacobians[t], rest)
	}
	for i := range n {
		rest.Set(i, i, rest.At(i, i)+1)
	}
	// Where 1 is an eigenvalue, the solution does not depend smoothly on anything.
	c, ill := s.Solve(rest, s).(mat.Condition)
	singular := ill && math.IsInf(float64(c), 0)

	elasticities := make([][][]float64, len(points))
	for t, point := range points {
		for i, x := range point {
			row := make([]float64, len(params))
			for k, p := range params {
				if row[k] = clean(s.At(i, k) * p / x); singular {
					row[k] = math.NaN()
				}
			}
			elasticities[t] = append(elasticities[t], row)
		}
		advance(t)
	}
	return elasticities
}

func clean(elasticity float64) float64 {
	switch {
	case math.IsInf(elasticity, 0):
		return math.NaN()
	case math.Abs(elasticity) < residue:
		return 0
	}
	return elasticity
}
