package matrix

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/verdict/verdict/internal/arith/floatmath"
)

// tie is the relative difference within which moduli count as equal in
// sorting, so that rounding does not order the roots of a cyclic matrix.
const tie = 1e-10

// Eigenvalues returns the eigenvalues of a square matrix, the largest in
// modulus first and, among equals, the rightmost. It returns nil if an entry
// is not finite, on which gonum may never return, or if the iteration fails.
func Eigenvalues(m [][]float64) []complex128 {
	entries := slices.Concat(m...)
	if len(m) == 0 || !floatmath.Finite(entries...) {
		return nil
	}
	var eigen mat.Eigen
	if !eigen.Factorize(mat.NewDense(len(m), len(m), entries), mat.EigenNone) {
		return nil
	}
	values := eigen.Values(nil)
	if slices.ContainsFunc(values, cmplx.IsNaN) {
		return nil
	}
	slices.SortFunc(values, func(a, b complex128) int {
		if x, y := cmplx.Abs(a), cmplx.Abs(b); math.Abs(x-y) > tie*max(x, y) {
			return cmp.Compare(y, x)
		}
		return cmp.Or(cmp.Compare(real(b), real(a)), cmp.Compare(imag(b), imag(a)))
	})
	return values
}

// Radius returns the spectral radius of a square matrix, or NaN where
// Eigenvalues gives none. Near 1 it is too rough to decide stability.
func Radius(m [][]float64) float64 {
	values := Eigenvalues(m)
	if values == nil {
		return math.NaN()
	}
	radius := 0.0
	for _, v := range values {
		radius = max(radius, cmplx.Abs(v))
	}
	return radius
}
