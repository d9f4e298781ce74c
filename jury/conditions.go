package jury

// Conditions returns Jury's stability conditions for a monic polynomial p of
// degree n, highest power first. Each is a polynomial in the coefficients.
//
// All roots are strictly inside the unit circle exactly when all conditions
// are positive. A negative one shows that a root is strictly outside, since a
// polynomial with none outside is a limit of stable ones.
//
// They are p(1), then (−1)ⁿp(−1), then the inner determinants Δ⁻ and Δ⁺ of
// sizes …, n − 3, n − 1. The last Δ⁻ vanishes where a complex pair crosses the
// circle. For n = 2 the first two imply Δ⁺ > 0, so it is left out.
//
// The work grows as n⁵, so this is for formulas and small degrees.
func Conditions[T any](r Ring[T], poly []T) []T {
	n := len(poly) - 1
	if n < 1 {
		return nil
	}
	atOne, atMinusOne := poly[0], poly[0]
	for i := 1; i <= n; i++ {
		atOne = r.Add(atOne, poly[i])
		if i%2 == 0 {
			atMinusOne = r.Add(atMinusOne, poly[i])
		} else {
			atMinusOne = r.Sub(atMinusOne, poly[i])
		}
	}
	conditions := []T{atOne, atMinusOne}
	for size := 1 + n%2; size < n; size += 2 {
		conditions = append(conditions, inner(r, poly, size, r.Sub))
		if n > 2 {
			conditions = append(conditions, inner(r, poly, size, r.Add))
		}
	}
	return conditions
}

// inner returns det(X ± Y), where X is the triangular Toeplitz matrix of the
// highest coefficients and Y the triangular Hankel matrix of the lowest.
func inner[T any](r Ring[T], poly []T, size int, combine func(a, b T) T) T {
	m := make([][]T, size)
	for i := range m {
		m[i] = make([]T, size)
		for j := range m[i] {
			m[i][j] = r.Int(0)
			if j >= i {
				m[i][j] = poly[j-i]
			}
			if power := i + j - (size - 1); power >= 0 {
				m[i][j] = combine(m[i][j], poly[len(poly)-1-power])
			}
		}
	}
	switch {
	case size == 1:
		return m[0][0]
	case size == 2:
		return r.Sub(r.Mul(m[0][0], m[1][1]), r.Mul(m[0][1], m[1][0]))
	case size%2 == 1:
		return r.Sub(r.Int(0), CharPoly(r, m)[size])
	}
	return CharPoly(r, m)[size]
}
