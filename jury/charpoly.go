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
func CharPoly[T any](r Ring[T], m [][]T) []T {
	poly := []T{r.Int(1)}
	for k := range m {
		// moments holds m[k][k], then row·Aʲ·column for the leading k×k block A.
		moments := []T{m[k][k]}
		column := make([]T, k)
		for i := range column {
			column[i] = m[i][k]
		}
		for j := range k {
			moments = append(moments, dot(r, m[k], column))
			if j < k-1 {
				next := make([]T, k)
				for i := range next {
					next[i] = dot(r, m[i], column)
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

func dot[T any](r Ring[T], row, column []T) T {
	sum := r.Int(0)
	for i, c := range column {
		sum = r.Add(sum, r.Mul(row[i], c))
	}
	return sum
}
