// Package unitcircle locates the roots of a polynomial, or the eigenvalues of a
// matrix, that a user has typed, relative to the unit circle.
package unitcircle

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/jury"
)

const (
	// MaxDetailed is the highest degree for which the table, the recursion and the radius are given.
	MaxDetailed = exact.MaxTabled
	// workingBits keeps rationals exact to 65,536 bits, which tables of that degree seldom pass.
	workingBits = 2048
	// estimateError is the relative error that would show in a root's printed digits.
	estimateError = 1e-7
)

// ErrDisagree is the fault of two checkers giving different counts.
var ErrDisagree = errors.New("Jury's table and the Schur–Cohn recursion disagree") //lint:ignore ST1005 it starts with a name

// A Location says where the roots are.
type Location struct {
	// Coefficients is the polynomial, highest power first, rounded.
	Coefficients []float64
	Count        jury.Count
	// Certain is false if the roots that Count has on the circle are only too
	// close to it to tell. That needs a coefficient that is not rational.
	Certain bool

	// The rest is set up to degree MaxDetailed.
	Table     jury.Table[float64]
	Recursion jury.Recursion[float64]
	// Radius is the greatest modulus of a root, or NaN.
	Radius float64
	// Estimates are the roots in floating point. There are none if they belie
	// the radius, as they do around a repeated root.
	Estimates []complex128
}

// Locate finds where the roots are, for a problem with no free symbols.
func Locate(ctx context.Context, p Problem) (Location, error) {
	poly, err := p.numbers()
	if err != nil {
		return Location{}, err
	}
	l := Location{Coefficients: matrix.Map(poly, exact.Number.Float), Certain: true, Radius: math.NaN()}
	if fractions, ok := rationals(poly); ok {
		l.Count, err = jury.RootsRat(fractions)
	} else if p.Matrix != nil {
		l.Count, l.Certain = exact.Roots(matrix.Map(p.Matrix, values))
	} else {
		l.Count, l.Certain = exact.PolynomialRoots(poly)
	}
	if err != nil || len(poly)-1 > MaxDetailed {
		return l, err
	}
	l.Table = exact.RoundedTable(jury.Jury(exact.Field{}, poly))
	recursion := jury.SchurCohn(exact.Field{}, poly)
	l.Recursion = jury.Recursion[float64]{Reflections: matrix.Map(recursion.Reflections, reflection), Count: recursion.Count, Decided: recursion.Decided}
	if l.Certain && (l.Table.Decided && l.Table.Count != l.Count || recursion.Decided && recursion.Count != l.Count) {
		return l, fmt.Errorf("%w: %v, %v and %v", ErrDisagree, l.Table.Count, recursion.Count, l.Count)
	}
	if l.Radius = 1; l.Count.Stability() != "marginal" {
		l.Radius = exact.RootRadius(ctx, poly)
	}
	if roots := estimates(poly); len(roots) > 0 && math.Abs(cmplx.Abs(roots[0])-l.Radius) <= estimateError*l.Radius {
		l.Estimates = roots
	}
	return l, ctx.Err()
}

// reflection rounds k, but never onto ±1.
func reflection(k exact.Number) float64 {
	f := k.Float()
	if side, _ := k.Sub(exact.Around(f, 0)).Sign(); math.Abs(f) == 1 && side != 0 {
		return math.Nextafter(f, math.Inf(side))
	}
	return f
}

// estimates returns the eigenvalues of the companion matrix, the largest first.
func estimates(poly []exact.Number) []complex128 {
	companion := make([][]float64, len(poly)-1)
	companion[0] = matrix.Map(poly[1:], func(c exact.Number) float64 { return -c.Div(poly[0]).Float() })
	for i := 1; i < len(companion); i++ {
		companion[i] = make([]float64, len(companion))
		companion[i][i-1] = 1
	}
	return matrix.Eigenvalues(companion)
}

// numbers returns the polynomial's coefficients, of which the first is not 0.
func (p Problem) numbers() ([]exact.Number, error) {
	if p.Matrix == nil {
		poly := values(p.Coefficients)
		if poly = poly[max(0, slices.IndexFunc(poly, func(c exact.Number) bool { return !c.IsZero() })):]; poly[0].IsZero() {
			return nil, errZero
		}
		if _, sure := poly[0].Sign(); !sure {
			return nil, errors.New("the first coefficient is too close to 0 to tell the degree")
		}
		return poly, nil
	}
	m := matrix.Map(p.Matrix, values)
	fractions, ok := rationals(slices.Concat(m...))
	if !ok {
		if len(m) > MaxDetailed {
			return nil, fmt.Errorf("the limit is %d rows for a matrix whose entries are not all rational", MaxDetailed)
		}
		return jury.CharPoly(exact.Field{}, m), nil
	}
	poly, err := jury.CharPolyRat(slices.Collect(slices.Chunk(fractions, len(m))))
	return matrix.Map(poly, func(r *big.Rat) exact.Number { return exact.Number{}.FromRat(r).WithPrecision(workingBits) }), err
}

// values evaluates constant expressions. Their numerals are the tape's inputs,
// so that all of the work is in high precision.
func values(list []expr.Expr) []exact.Number {
	numerals := slices.DeleteFunc(expr.Nodes(list...), func(e expr.Expr) bool { return e.Op() != expr.OpConst })
	out := make([]exact.Number, len(list))
	tape.Eval(tape.Compile(numerals, list), matrix.Map(numerals, func(e expr.Expr) exact.Number {
		return exact.Constant(e).WithPrecision(workingBits)
	}), out)
	return out
}

func rationals(list []exact.Number) ([]*big.Rat, bool) {
	exact := matrix.Map(list, func(x exact.Number) *big.Rat {
		r, _ := x.Rat()
		return r
	})
	return exact, !slices.Contains(exact, nil)
}
