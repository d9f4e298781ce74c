package model

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/jury"
)

// A Matrix is a list of rows of expressions. Callers check that shapes agree.
type Matrix [][]expr.Expr

// Symbols is the ring of expressions, for the generic routines of package jury.
type Symbols struct{}

func (Symbols) Int(n int) expr.Expr          { return expr.Int(int64(n)) }
func (Symbols) Add(a, b expr.Expr) expr.Expr { return a.Add(b) }
func (Symbols) Sub(a, b expr.Expr) expr.Expr { return a.Sub(b) }

// Mul drops products with a zero factor, which keeps sparse matrices sparse.
// Whoever needs a matrix to be defined therefore checks its entries.
func (Symbols) Mul(a, b expr.Expr) expr.Expr {
	if a.IsZero() {
		return a
	}
	if b.IsZero() {
		return b
	}
	return a.Mul(b)
}

// NewMatrix returns the matrix with the given entries.
func NewMatrix(rows, columns int, entry func(i, j int) expr.Expr) Matrix {
	m := make(Matrix, rows)
	for i := range m {
		m[i] = make([]expr.Expr, columns)
		for j := range m[i] {
			m[i][j] = entry(i, j)
		}
	}
	return m
}

// Identity returns the n×n identity matrix.
func Identity(n int) Matrix {
	zero, one := expr.Int(0), expr.Int(1)
	return NewMatrix(n, n, func(i, j int) expr.Expr {
		if i == j {
			return one
		}
		return zero
	})
}

// Jacobian returns the matrix of ∂f[i]/∂x[j].
func Jacobian(f, x []expr.Expr) Matrix {
	columns := matrix.Map(x, func(v expr.Expr) []expr.Expr { return expr.Diff(v, f...) })
	return NewMatrix(len(f), len(x), func(i, j int) expr.Expr { return columns[j][i] })
}

// Entries returns the entries row by row.
func (m Matrix) Entries() []expr.Expr { return slices.Concat(m...) }

// Substitute substitutes in every entry.
func (m Matrix) Substitute(with map[expr.Expr]expr.Expr) Matrix {
	return slices.Collect(slices.Chunk(expr.Substitute(with, m.Entries()...), len(m[0])))
}

// Sub returns m − n, with 0 wherever their entries are the same expression.
func (m Matrix) Sub(n Matrix) Matrix {
	return NewMatrix(len(m), len(m[0]), func(i, j int) expr.Expr {
		if m[i][j] == n[i][j] {
			return expr.Int(0)
		}
		return m[i][j].Sub(n[i][j])
	})
}

// Mul returns the product mn.
func (m Matrix) Mul(n Matrix) Matrix { return matrix.Mul(Symbols{}, m, n) }

// CharPoly returns the coefficients of det(λI − m), highest power first.
func (m Matrix) CharPoly() []expr.Expr { return jury.CharPoly(Symbols{}, m) }

// Det returns the determinant.
func (m Matrix) Det() expr.Expr {
	if len(m) == 0 {
		return expr.Int(1)
	}
	// Expanding along a line with one entry keeps triangular determinants as
	// products, which read well and lose nothing to cancellation.
	if i, j, ok := m.loneEntry(); ok {
		return Symbols{}.Mul(m[i][j], m.cofactor(i, j))
	}
	det := m.CharPoly()[len(m)]
	if len(m)%2 == 1 {
		return det.Neg()
	}
	return det
}

// loneEntry finds a position whose row or column is otherwise zero.
func (m Matrix) loneEntry() (int, int, bool) {
	for line := range m {
		var inRow, inColumn, column, row int
		for k := range m {
			if !m[line][k].IsZero() {
				inRow, column = inRow+1, k
			}
			if !m[k][line].IsZero() {
				inColumn, row = inColumn+1, k
			}
		}
		if inRow <= 1 {
			return line, column, true
		}
		if inColumn <= 1 {
			return row, line, true
		}
	}
	return 0, 0, false
}

func (m Matrix) cofactor(row, column int) expr.Expr {
	det := m.without(row, column).Det()
	if (row+column)%2 == 1 {
		return det.Neg()
	}
	return det
}

func (m Matrix) without(row, column int) Matrix {
	minor := slices.Delete(slices.Clone(m), row, row+1)
	for i := range minor {
		minor[i] = slices.Delete(slices.Clone(minor[i]), column, column+1)
	}
	return minor
}

// Inverse returns the inverse by Cramer's rule. Its nonzero entries are
// undefined where m is singular.
func (m Matrix) Inverse() Matrix {
	det := m.Det()
	return NewMatrix(len(m), len(m), func(i, j int) expr.Expr { return m.inverseEntry(i, j, det) })
}

func (m Matrix) inverseEntry(i, j int, det expr.Expr) expr.Expr {
	cofactor := m.cofactor(j, i)
	if cofactor.IsZero() && !det.IsZero() {
		return cofactor
	}
	return cofactor.Div(det)
}
