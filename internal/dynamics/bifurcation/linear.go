package bifurcation

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
)

func newMatrix(rows, columns int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, rows*columns), columns))
}

func finite(x []float64) bool {
	return !slices.ContainsFunc(x, func(v float64) bool { return !(math.Abs(v) <= math.MaxFloat64) })
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for i, x := range a {
		sum += float64(x * b[i])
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

// solve returns the x with ax = b, by elimination with partial pivoting, or nil
// if there is no finite one. It overwrites its arguments. Unlike gonum's, its
// rounding is the same on every machine, so that branches are too.
//
// There may be more equations than unknowns, if they are consistent. Those that
// give no pivot are ignored.
func solve(a [][]float64, b []float64) []float64 {
	n := len(a[0])
	for k := range n {
		pivot := k
		for i := k + 1; i < len(b); i++ {
			if math.Abs(a[i][k]) > math.Abs(a[pivot][k]) {
				pivot = i
			}
		}
		a[k], a[pivot], b[k], b[pivot] = a[pivot], a[k], b[pivot], b[k]
		for i := k + 1; i < len(b); i++ {
			if factor := a[i][k] / a[k][k]; factor != 0 {
				for c := k; c < n; c++ {
					a[i][c] -= float64(factor * a[k][c])
				}
				b[i] -= float64(factor * b[k])
			}
		}
	}
	x := b[:n]
	for k := n - 1; k >= 0; k-- {
		x[k] = (x[k] - dot(a[k][k+1:], x[k+1:])) / a[k][k]
	}
	if !finite(x) {
		return nil
	}
	return x
}

// shifted returns the matrix zI − A of the leading square part of a.
func shifted(a [][]float64, z complex128) [][]complex128 {
	m := make([][]complex128, len(a))
	for i := range m {
		for k := range m {
			m[i] = append(m[i], complex(-a[i][k], 0))
		}
		m[i][i] += z
	}
	return m
}

// realForm returns the real matrix of twice the size that acts as m does on
// real parts followed by imaginary parts.
func realForm(m [][]complex128) *mat.Dense {
	n := len(m)
	r := mat.NewDense(2*n, 2*n, nil)
	for i, row := range m {
		for k, z := range row {
			r.Set(i, k, real(z))
			r.Set(i, n+k, -imag(z))
			r.Set(n+i, k, imag(z))
			r.Set(n+i, n+k, real(z))
		}
	}
	return r
}

func fromReal(v mat.Vector) []complex128 {
	z := make([]complex128, v.Len()/2)
	for i := range z {
		z[i] = complex(v.AtVec(i), v.AtVec(len(z)+i))
	}
	return z
}

// solveComplex returns the x with mx = b, or NaNs if m is singular.
func solveComplex(m [][]complex128, b []complex128) []complex128 {
	n, r := len(b), realForm(m)
	rhs := make([]float64, 2*n)
	for i, z := range b {
		rhs[i], rhs[n+i] = real(z), imag(z)
	}
	x := solve(slices.Collect(slices.Chunk(r.RawMatrix().Data, 2*n)), rhs)
	if x == nil {
		return slices.Repeat([]complex128{cmplx.NaN()}, n)
	}
	return fromReal(mat.NewVecDense(2*n, x))
}

// inner returns Σ conj(p)·q.
func inner(p, q []complex128) complex128 {
	var sum complex128
	for i, z := range p {
		sum += cmplx.Conj(z) * q[i]
	}
	return sum
}

// eigenvectors returns the right and left eigenvectors q and p of a finite
// matrix for an eigenvalue z. The largest entry of q is 1, and ⟨p, q⟩ = 1.
func eigenvectors(a [][]float64, z complex128) (q, p []complex128, ok bool) {
	var svd mat.SVD
	if !svd.Factorize(realForm(shifted(a, z)), mat.SVDFull) {
		return nil, nil, false
	}
	var left, right mat.Dense
	svd.UTo(&left)
	svd.VTo(&right)
	last := 2*len(a) - 1
	q, p = fromReal(right.ColView(last)), fromReal(left.ColView(last))
	largest := slices.MaxFunc(q, func(a, b complex128) int { return int(math.Copysign(1, cmplx.Abs(a)-cmplx.Abs(b))) })
	for i := range q {
		q[i] /= largest
	}
	overlap := inner(q, p)
	for i := range p {
		p[i] /= overlap
	}
	return q, p, true
}

// nullPlane returns two orthonormal vectors that an n × (n + 1) matrix of rank
// n − 1 takes to 0, and the unit vector that it takes to 0 from the left.
func nullPlane(a [][]float64) (first, second, left []float64, ok bool) {
	n, entries := len(a), slices.Concat(a...)
	var svd mat.SVD
	if !finite(entries) || !svd.Factorize(mat.NewDense(n, n+1, entries), mat.SVDFull) {
		return nil, nil, nil, false
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	return mat.Col(nil, n-1, &v), mat.Col(nil, n, &v), mat.Col(nil, n-1, &u), true
}

// leastSingular returns the singular values of a matrix that is no taller than
// wide, the least first, and the unit left singular vector of that one.
func leastSingular(a [][]float64) (values, left []float64, ok bool) {
	entries := slices.Concat(a...)
	var svd mat.SVD
	if !finite(entries) || !svd.Factorize(mat.NewDense(len(a), len(a[0]), entries), mat.SVDThinU) {
		return nil, nil, false
	}
	var u mat.Dense
	svd.UTo(&u)
	values = svd.Values(nil)
	slices.Reverse(values)
	return values, mat.Col(nil, len(a)-1, &u), true
}
