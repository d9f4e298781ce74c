package bifurcation

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/matrix"
)

func dot[T float64 | complex128](a, b []T) (sum T) {
	for i, x := range a {
		sum += T(x * b[i])
	}
	return sum
}

// offset returns b − a in the given units.
func offset(a, b, units []float64) []float64 {
	d := make([]float64, len(a))
	for i := range d {
		d[i] = (b[i] - a[i]) / units[i]
	}
	return d
}

// moved returns u after a step of length h in a direction, given in the units.
func moved(u, direction, units []float64, h float64) []float64 {
	v := make([]float64, len(u))
	for i := range v {
		v[i] = u[i] + float64(h*direction[i]*units[i])
	}
	return v
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func length(d []float64) float64 { return math.Sqrt(dot(d, d)) }

func distance(a, b, units []float64) float64 { return length(offset(a, b, units)) }

func normalised(d []float64) []float64 { return scaled(d, 1/length(d)) }

func scaled(d []float64, factor float64) []float64 {
	v := make([]float64, len(d))
	for i, x := range d {
		v[i] = x * factor
	}
	return v
}

func solve(a [][]float64, b []float64) []float64 { return eliminate(a, b, math.Abs) }

// eliminate returns the x with ax = b, by elimination with partial pivoting, or nil
// if there is no finite one. It overwrites its arguments. Unlike gonum's, its
// rounding is the same on every machine, so that branches are too.
//
// There may be more equations than unknowns, if they are consistent. Those that
// give no pivot are ignored.
func eliminate[T float64 | complex128](a [][]T, b []T, abs func(T) float64) []T {
	n := len(a[0])
	for k := range n {
		pivot := k
		for i := k + 1; i < len(b); i++ {
			if abs(a[i][k]) > abs(a[pivot][k]) {
				pivot = i
			}
		}
		a[k], a[pivot], b[k], b[pivot] = a[pivot], a[k], b[pivot], b[k]
		for i := k + 1; i < len(b); i++ {
			if factor := a[i][k] / a[k][k]; factor != 0 {
				for c := k; c < n; c++ {
					a[i][c] -= T(factor * a[k][c])
				}
				b[i] -= T(factor * b[k])
			}
		}
	}
	x := b[:n]
	for k := n - 1; k >= 0; k-- {
		x[k] = (x[k] - dot(a[k][k+1:], x[k+1:])) / a[k][k]
		if !floatmath.Finite(abs(x[k])) {
			return nil
		}
	}
	return x
}

// resolvent returns (zI − M)⁻¹b for the matrix M with the given entries, or NaNs if there is none.
func resolvent(z complex128, entry func(i, k int) complex128, b []complex128) []complex128 {
	m := matrix.Rows(make([]complex128, len(b)*len(b)), len(b))
	for i, row := range m {
		for k := range row {
			row[k] = -entry(i, k)
		}
		row[i] += z
	}
	if x := eliminate(m, slices.Clone(b), cmplx.Abs); x != nil {
		return x
	}
	return slices.Repeat([]complex128{cmplx.NaN()}, len(b))
}

// eigenvector returns that of a matrix with n rows for an eigenvalue z, by inverse
// iteration. Its largest entry is 1.
func eigenvector(z complex128, entry func(i, k int) complex128, n int) []complex128 {
	const rounds = 4
	var q []complex128
	for i := range n {
		q = append(q, complex(1/(math.Pi+float64(i)), 0)) // in no special direction
	}
	for range rounds {
		q = resolvent(z*(1+converged), entry, q) // z itself could make that singular
		largest := slices.MaxFunc(q, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a), cmplx.Abs(b)) })
		for i := range q {
			if q[i] /= largest; cmplx.Abs(q[i]) < converged*converged {
				q[i] = 0 // which keeps it on a face
			}
		}
	}
	return q
}

// singular returns the singular values of a matrix that is no taller than wide, the
// least first; the left singular vector of that one; and the last two on the right.
// The values are nil if an entry is not finite.
func singular(a [][]float64) (values, left []float64, right [2][]float64) {
	entries, rows, columns := slices.Concat(a...), len(a), len(a[0])
	var svd mat.SVD
	if !floatmath.Finite(entries...) || !svd.Factorize(mat.NewDense(rows, columns, entries), mat.SVDFull) {
		return nil, nil, right
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	values = svd.Values(nil)
	slices.Reverse(values)
	right = [2][]float64{mat.Col(nil, max(columns-2, 0), &v), mat.Col(nil, columns-1, &v)}
	return values, mat.Col(nil, rows-1, &u), right
}
