package jury

// A Ring is the arithmetic of a kind of number: floats, rationals, intervals
// or symbols. Its methods must not change their arguments.
type Ring[T any] interface {
	Int(n int) T
	Add(a, b T) T
	Sub(a, b T) T
	Mul(a, b T) T
}

// CharPoly returns the coefficients of det(zI − m), highest power first, for a
// square matrix m. It uses Berkowitz's method, which never divides.
//
// The work grows as n⁴. If the ring has a method IsZero(T) bool, it grows only
// as n² times the number of nonzero entries.
func CharPoly[T any](r Ring[T], m [][]T) []T {
	support := supports(r, m)
	dot := func(i int, column []T) T {
		sum := r.Int(0)
		for _, j := range support[i] {
			if j >= len(column) {
				break
			}
			sum = r.Add(sum, r.Mul(m[i][j], column[j]))
		}
		return sum
	}
	poly := []T{r.Int(1)}
	for k := range m {
		// moments holds m[k][k], then row·Aʲ·column for the leading k×k block A.
		moments := []T{m[k][k]}
		column := make([]T, k)
		for i := range column {
			column[i] = m[i][k]
		}
		for j := range k {
			moments = append(moments, dot(k, column))
			if j < k-1 {
				next := make([]T, k)
				for i := range next {
					next[i] = dot(i, column)
				}
				column = next
			}
		}
		next := append(append([]T{}, poly...), r.Int(0))
		for i := 1; i < len(next); i++ {
			for j := range i {
				next[i] = r.Sub(next[i], r.Mul(moments[j], poly[i-1-j]))
			}
		}
		poly = next
	}
	return poly
}

// supports returns, for each row, the columns whose entries may not be 0.
func supports[T any](r Ring[T], m [][]T) [][]int {
	tester, canTell := r.(interface{ IsZero(T) bool })
	support := make([][]int, len(m))
	for i, row := range m {
		support[i] = make([]int, 0, len(row))
		for j, entry := range row {
			if !canTell || !tester.IsZero(entry) {
				support[i] = append(support[i], j)
			}
		}
	}
	return support
}
