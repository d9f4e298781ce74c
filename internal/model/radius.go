package model

import (
	"slices"

	"github.com/verdict/verdict/expr"
)

// NextGeneration returns a matrix with the nonzero eigenvalues of F(I − T)⁻¹,
// where T holds the transitions and F = whole − T the births. Its spectral
// radius is the net reproductive number, provided that T is stable.
//
// Only the rows of F that hold births matter, or else only its columns, since
// (I − T)⁻¹F has the same eigenvalues. The fewer of the two set the size.
func NextGeneration(whole, transitions Matrix) Matrix {
	f, rest := whole.Sub(transitions), Identity(len(whole)).Sub(transitions)
	kept := f.nonzeroRows()
	if columns := f.transpose().nonzeroRows(); len(columns) < len(kept) {
		f, rest, kept = f.transpose(), rest.transpose(), columns
	}
	if len(kept) == 0 {
		return Matrix{{expr.Int(0)}}
	}
	det := rest.Det()
	births := NewMatrix(len(kept), len(f), func(i, j int) expr.Expr { return f[kept[i]][j] })
	lifetimes := NewMatrix(len(f), len(kept), func(i, j int) expr.Expr { return rest.inverseEntry(i, kept[j], det) })
	return births.Mul(lifetimes)
}

func (m Matrix) transpose() Matrix {
	return NewMatrix(len(m[0]), len(m), func(i, j int) expr.Expr { return m[j][i] })
}

func (m Matrix) nonzeroRows() []int {
	var rows []int
	for i, row := range m {
		if slices.ContainsFunc(row, func(e expr.Expr) bool { return !e.IsZero() }) {
			rows = append(rows, i)
		}
	}
	return rows
}

// Triangular returns the eigenvalues of m if a reordering of the states makes
// it triangular.
func (m Matrix) Triangular() (eigenvalues []expr.Expr, ok bool) {
	for len(m) > 0 {
		i := 0
		for i < len(m) && slices.ContainsFunc(slices.Delete(slices.Clone(m[i]), i, i+1), func(e expr.Expr) bool { return !e.IsZero() }) {
			i++
		}
		if i == len(m) {
			return nil, false
		}
		eigenvalues = append(eigenvalues, m[i][i])
		m = m.without(i, i)
	}
	return eigenvalues, true
}

// Radius returns the spectral radius as an expression, if m is triangular in
// some order of the states.
func (m Matrix) Radius() (expr.Expr, bool) {
	eigenvalues, ok := m.Triangular()
	if !ok {
		return expr.Expr{}, false
	}
	radius := eigenvalues[0].Abs()
	for _, e := range eigenvalues[1:] {
		radius = expr.Apply(expr.OpMax, radius, e.Abs())
	}
	return radius, true
}
