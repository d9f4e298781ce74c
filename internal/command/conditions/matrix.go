package conditions

import (
	"context"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model"
)

const (
	// maxRowWidth is the most characters in a row of a matrix that is printed with
	// its entries in place.
	maxRowWidth = 68
	// The most rows, and entries other than 0, of a matrix whose characteristic
	// polynomial is formed.
	maxOrder, maxEntries = 40, 150
)

// A Matrix is written with names for its long entries.
type Matrix struct {
	Entries model.Matrix
	Where   []Definition
}

// A Spectrum is a matrix, and the criterion for its eigenvalues. That may use
// the matrix's abbreviations.
type Spectrum struct {
	Matrix Matrix
	// Eigenvalues is set if the matrix is triangular in some order of its rows.
	Eigenvalues []expr.Expr
	Criterion
	// Boundaries says where the eigenvalues of a model's Jacobian reach the circle.
	Boundaries []Boundary
}

// OfMatrix returns the criterion for a square matrix.
func OfMatrix(ctx context.Context, m model.Matrix) Spectrum {
	return newWriter(ctx, m.Entries()...).spectrum(m)
}

func (w *writer) tidyMatrix(m model.Matrix) model.Matrix { return matrix.MapRows(m, w.tidy) }

// abbreviate names each entry that is more than a name or a number.
func (w *writer) abbreviate(m model.Matrix) Matrix {
	var short Matrix
	letter := w.freeLetter("m", "j", "g")
	short.Entries = model.NewMatrix(len(m), len(m), func(i, j int) expr.Expr {
		if size(m[i][j]) <= 3 {
			return m[i][j]
		}
		short.Where = append(short.Where, Definition{indexed(letter, i+1, j+1, len(m)), m[i][j]})
		return short.Where[len(short.Where)-1].Name
	})
	return short
}

// display abbreviates a tidy matrix if it is too wide.
func (w *writer) display(m model.Matrix) Matrix {
	width := 0
	for j := range m {
		widest := 0
		for i := range m {
			if size(m[i][j]) > readableSize {
				widest = vast
			} else {
				widest = max(widest, utf8.RuneCountInString(m[i][j].String()))
			}
		}
		width += widest + len(", ")
	}
	if width > maxRowWidth {
		return w.abbreviate(m)
	}
	return Matrix{Entries: m}
}

func (w *writer) spectrum(m model.Matrix) Spectrum {
	m = w.tidyMatrix(m)
	shown := matrix.MapRows(m, w.brief)
	s := Spectrum{Matrix: w.display(shown)}
	if len(m) > maxOrder || len(slices.DeleteFunc(m.Entries(), expr.Expr.IsZero)) > maxEntries {
		s.Omitted = []string{fmt.Sprintf("the polynomial and its conditions, "+
			"as there are more than %d rows or %d nonzero entries", maxOrder, maxEntries)}
		return s
	}
	short := w.abbreviate(shown)
	s.Criterion = w.criterion(expr.Var(w.freeLetter("lambda", "mu", "z")), m.CharPoly(), short.Entries.CharPoly())
	used := expr.Variables(s.formulas()...)
	if slices.ContainsFunc(short.Where, func(d Definition) bool { return slices.Contains(used, d.Name) }) {
		s.Matrix = short
	}
	if len(m) > 1 {
		s.Eigenvalues, _ = s.Matrix.Entries.Triangular()
	}
	return s
}
