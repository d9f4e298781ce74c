package krawczyk

import (
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/jury"
)

type number[T any] interface {
	tape.Number[T]
	Defined() bool
}

// An arithmetic is a kind of interval in which to do linear algebra. Its zero value is 0.
type arithmetic[T any] interface {
	jury.Field[T]
	from(exact.Number) T
	to(T) exact.Number
	// mid returns a point of x.
	mid(x T) T
	// exponent is about log₂|x|.
	exponent(x T) int
	effort() effort
}

// An effort says how far Newton's method goes in an arithmetic.
type effort struct {
	extraBits   uint // of precision, for residuals
	steps       int
	maxExponent int // of an unknown, such that its last step does not underflow
}

// floats is quick, and serves unless a system is ill-conditioned or beyond the floats' range.
type floats struct{ interval.Field }

func (floats) from(x exact.Number) interval.Interval     { return x.Interval() }
func (floats) mid(x interval.Interval) interval.Interval { return interval.Point(x.Mid()) }
func (floats) exponent(x interval.Interval) int          { return math.Ilogb(x.Mag()) }
func (floats) effort() effort                            { return effort{0, 12, 750} }

func (floats) to(x interval.Interval) exact.Number { return exact.FromInterval(x) }

type manyDigits struct{ exact.Field }

func (manyDigits) from(x exact.Number) exact.Number { return x }
func (manyDigits) to(x exact.Number) exact.Number   { return x }
func (manyDigits) mid(x exact.Number) exact.Number  { return centre(x) }
func (manyDigits) exponent(x exact.Number) int      { return x.Enclosure().Exponent() }
func (manyDigits) effort() effort                   { return effort{256, 24, 1 << 27} }

func centre(x exact.Number) exact.Number { return exact.Enclosed(x.Enclosure().Mid()) }

func isZero[T any](a arithmetic[T], x T) bool {
	sign, sure := a.Sign(x)
	return sure && sign == 0
}

func allDefined[T number[T]](x []T) bool {
	return !slices.ContainsFunc(x, func(v T) bool { return !v.Defined() })
}

// approximateInverse inverts the centre of m by Gauss–Jordan elimination. Row i
// is taken to be in units of 2^scale[i] when pivots are chosen. The entries of
// the result are points; nothing rests on their accuracy.
func approximateInverse[T number[T]](a arithmetic[T], m [][]T, scale []int) ([][]T, bool) {
	n := len(m)
	rows, scale := make([][]T, n), slices.Clone(scale)
	for i := range rows {
		if !allDefined(m[i]) {
			return nil, false
		}
		rows[i] = append(matrix.Map(m[i], a.mid), make([]T, n)...)
		rows[i][n+i] = a.Int(1)
	}
	for k := range n {
		best := -1
		for i := k; i < n; i++ {
			if !isZero(a, rows[i][k]) && (best < 0 || a.exponent(rows[i][k])-scale[i] > a.exponent(rows[best][k])-scale[best]) {
				best = i
			}
		}
		if best < 0 {
			return nil, false
		}
		rows[k], rows[best], scale[best] = rows[best], rows[k], scale[k]
		var used []int
		for j := k + 1; j < 2*n; j++ {
			if !isZero(a, rows[k][j]) {
				rows[k][j], used = a.mid(rows[k][j].Div(rows[k][k])), append(used, j)
			}
		}
		for i, row := range rows {
			if i == k || isZero(a, row[k]) {
				continue
			}
			for _, j := range used {
				row[j] = a.mid(row[j].Sub(row[k].Mul(rows[k][j])))
			}
		}
	}
	return matrix.Map(rows, func(row []T) []T { return row[n:] }), true
}

// product returns y·m, and is quick if m is sparse. Its callers know that y is defined.
func product[T number[T]](a arithmetic[T], y, m [][]T) [][]T {
	return matrix.Mul(matrix.Sparse[T]{Field: a}, y, m)
}

// lessIdentity subtracts the identity from m, in place.
func lessIdentity[T number[T]](a arithmetic[T], m [][]T) [][]T {
	for i := range m {
		m[i][i] = m[i][i].Sub(a.Int(1))
	}
	return m
}
