// Package matrix multiplies matrices, held as lists of rows, in any arithmetic,
// and finds the eigenvalues of those of floats.
package matrix

import (
	"slices"

	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/jury"
)

// Sparse is an arithmetic in which a product with a sure 0 is 0, even if the
// other factor is undefined. Mul skips those products.
type Sparse[T any] struct{ jury.Field[T] }

func (s Sparse[T]) isZero(x T) bool {
	sign, sure := s.Sign(x)
	return sure && sign == 0
}

// Mul returns the product ab.
func Mul[T any](ring jury.Ring[T], a, b [][]T) [][]T {
	sparse, skips := ring.(Sparse[T])
	product := make([][]T, len(a))
	for i := range a {
		product[i] = slices.Repeat([]T{ring.Int(0)}, len(b[0]))
	}
	for k, row := range b {
		for j, y := range row {
			if skips && sparse.isZero(y) {
				continue
			}
			for i := range a {
				if !skips || !sparse.isZero(a[i][k]) {
					product[i][j] = ring.Add(product[i][j], ring.Mul(a[i][k], y))
				}
			}
		}
	}
	return product
}

// Apply returns the product of a matrix and a vector.
func Apply[T any](ring jury.Ring[T], m [][]T, v []T) []T {
	return slices.Concat(Mul(ring, m, Rows(v, 1))...)
}

// Rows cuts a list of entries into rows of the given length, which share its memory.
func Rows[T any](entries []T, length int) [][]T { return slices.Collect(slices.Chunk(entries, length)) }

// Monodromy returns the product of the Jacobians along a cycle, with the latest
// on the left, until both the cycle and the forcing repeat. There is a tape for
// each phase of the forcing, which eval runs on a point and then the parameters.
func Monodromy[T any](
	ring jury.Ring[T], eval func(t *tape.Tape, in, out []T), jacobians []*tape.Tape, points [][]T, params []T,
) [][]T {
	var product [][]T
	for t := 0; t == 0 || t%len(points) != 0 || t%len(jacobians) != 0; t++ {
		x := points[t%len(points)]
		entries := make([]T, len(x)*len(x))
		eval(jacobians[t%len(jacobians)], slices.Concat(x, params), entries)
		if t == 0 {
			product = Rows(entries, len(x))
		} else {
			product = Mul(ring, Rows(entries, len(x)), product)
		}
	}
	return product
}

// IrreducibleBlocks returns the diagonal blocks of a square matrix in block
// triangular form, in the order of their first rows. They share out its eigenvalues.
func IrreducibleBlocks[M ~[][]T, T any](m M, isZero func(T) bool) (blocks []M) {
	reaches := make([][]bool, len(m))
	for i, row := range m {
		for j, entry := range row {
			reaches[i] = append(reaches[i], i == j || !isZero(entry))
		}
	}
	for k := range m {
		for i := range m {
			for j := 0; j < len(m) && reaches[i][k]; j++ {
				reaches[i][j] = reaches[i][j] || reaches[k][j]
			}
		}
	}
	for first := range m {
		var members []int
		for j := range m {
			if reaches[first][j] && reaches[j][first] {
				members = append(members, j)
			}
		}
		if members[0] != first {
			continue
		}
		block := make(M, len(members))
		for i, row := range members {
			for _, column := range members {
				block[i] = append(block[i], m[row][column])
			}
		}
		blocks = append(blocks, block)
	}
	return blocks
}

// Map applies f to each entry of a vector.
func Map[S, T any](v []S, f func(S) T) []T {
	out := make([]T, len(v))
	for i, x := range v {
		out[i] = f(x)
	}
	return out
}

// MapRows applies f to each entry of a matrix.
func MapRows[S, T any](m [][]S, f func(S) T) [][]T {
	return Map(m, func(row []S) []T { return Map(row, f) })
}

// PositivePivots reports whether Gaussian elimination meets only positive pivots in every matrix that m holds,
// which is to say that their leading principal minors are positive. It overwrites m.
func PositivePivots(m [][]interval.Interval) bool {
	for k, pivot := range m {
		if !pivot[k].Positive() {
			return false
		}
		for _, row := range m[k+1:] {
			factor := row[k].Div(pivot[k])
			for j := k + 1; j < len(row); j++ {
				row[j] = row[j].Sub(factor.Mul(pivot[j]))
			}
		}
	}
	return true
}
