package jury

// A Table is Jury's table for a polynomial of degree n.
//
// The first row is the polynomial, highest power first. A row a₀ … aₘ is
// followed by the m determinants a₀aⱼ − aₘaₘ₋ⱼ. From the fourth row on they are
// divided by the pivot, or first entry, of the row two above. That division is
// exact, so the pivots are polynomials in the coefficients: the Schur–Cohn
// determinants. Books also print each row reversed, which is left out here.
//
// All roots are inside the circle exactly when the n pivots below the first
// row are positive. If none is 0, the roots outside are as many as the changes
// of sign in 1 and those pivots.
type Table[T any] struct {
	Rows []Row[T]
	// Count is the result, if Decided. It is not decided if the sign of a pivot
	// is unknown. The table then goes on as if that pivot were not 0.
	Count   Count
	Decided bool
}

// A Row is a row of a [Table].
type Row[T any] struct {
	Entries []T
	Kind    RowKind
}

// A RowKind says how a row was made. After a singular row, whose pivot is 0,
// the table starts afresh from the row above that, scaled to begin with 1.
type RowKind uint8

const (
	// Regular is the first row, or the determinants of the row above.
	Regular RowKind = iota
	// Derivative follows a row of zeros. The row above those is a factor that
	// holds every root on the circle, and this row is its derivative.
	Derivative
	// Shifted follows any other singular row. It has the same count as the row
	// above that one, and a regular successor.
	Shifted
)

// Jury builds Jury's table for a polynomial, given highest power first.
// Leading zeros are dropped. The zero polynomial is not decided.
func Jury[T any](f Field[T], poly []T) Table[T] {
	start, sign := leading(f, poly)
	if start == len(poly) {
		return Table[T]{}
	}
	t := Table[T]{Decided: sign != 0}
	if count := t.extend(f, poly[start:], Regular); t.Decided {
		t.Count = count
	}
	return t
}

// extend adds the table of a polynomial, and returns its count.
//
// By Rouché's theorem, if |a₀| > |aₘ| a row has the roots of the next and one
// more inside. Otherwise the same is true once inside and outside are swapped.
func (t *Table[T]) extend(f Field[T], row []T, kind RowKind) Count {
	t.Rows = append(t.Rows, Row[T]{row, kind})
	var (
		count   Count
		pivots  []T
		signs   []int
		swapped bool
	)
	for len(row) > 1 {
		next, divisorSign := determinants(f, row), 1
		if k := len(pivots) - 2; k >= 0 {
			for j := range next {
				next[j] = f.Div(next[j], pivots[k])
			}
			divisorSign = signs[k]
		}
		t.Rows = append(t.Rows, Row[T]{next, Regular})
		zeros, sign := leading(f, next)
		if zeros == len(next) {
			return count.Add(selfInversive(t.extend(f, derivative(f, monic(f, row)), Derivative)))
		}
		t.Decided = t.Decided && sign != 0
		if zeros > 0 {
			if !t.Decided {
				break
			}
			rest := t.extend(f, shifted(f, monic(f, row), zeros), Shifted)
			if swapped {
				rest.Inside, rest.Outside = rest.Outside, rest.Inside
			}
			return count.Add(rest)
		}
		if swapped = swapped != (sign != divisorSign); swapped {
			count.Outside++
		} else {
			count.Inside++
		}
		row, pivots, signs = next, append(pivots, next[0]), append(signs, sign)
	}
	return count
}

func determinants[T any](r Ring[T], row []T) []T {
	m := len(row) - 1
	next := make([]T, m)
	for j := range next {
		next[j] = r.Sub(r.Mul(row[0], row[j]), r.Mul(row[m], row[m-j]))
	}
	return next
}

// shifted takes a monic p whose determinants d begin with q zeros, and returns
// 5p + (z^q + z^−q)·d.
//
// Up to a common factor, d is twice the imaginary part of p on the circle. So
// this multiplies the real part by 5 and the imaginary part by 5 + 4·cos qθ. As
// both are positive, the winding number and the roots on the circle stay.
func shifted[T any](r Ring[T], p []T, q int) []T {
	d := determinants(r, p)
	row := make([]T, len(p))
	for j := range row {
		row[j] = r.Mul(r.Int(5), p[j])
		for _, k := range [...]int{j - q, j + q} {
			if k >= 0 && k < len(d) {
				row[j] = r.Add(row[j], d[k])
			}
		}
	}
	return row
}
