package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// For a non-negative matrix M the spectral radius is an eigenvalue, and the
// principal minors of I − M place it (the theory of M-matrices):
//
//   - ρ(M) < 1 if and only if every leading one is positive;
//   - ρ(M) ≤ 1 if they are, except that the last may be zero;
//   - ρ(M) > 1 if any is negative, since that block then has a real eigenvalue
//     above 1, and no block has a greater radius than the whole.

// product multiplies the matrices of the steps in time order.
func product(steps []model.Matrix) model.Matrix {
	whole := steps[0]
	for _, m := range steps[1:] {
		whole = m.Mul(whole)
	}
	return whole
}

// block returns the rows and columns of the given states.
func block(m model.Matrix, states set) model.Matrix {
	var rows model.Matrix
	for _, i := range states.members() {
		rows = append(rows, states.of(m[i]))
	}
	return rows
}

// blocks is block for each step.
func blocks(steps []model.Matrix, states set) []model.Matrix {
	picked := make([]model.Matrix, len(steps))
	for t, m := range steps {
		picked[t] = block(m, states)
	}
	return picked
}

// unaffordable stands for a value that is too much work. It is undefined, so
// nothing can be proved of it.
var unaffordable = one.Div(zero)

// determinant is Det, charged for the products of m and a vector that it takes.
func determinant(p *algebra.Prover, m model.Matrix) expr.Expr {
	entries := len(slices.DeleteFunc(m.Entries(), expr.Expr.IsZero))
	if !p.Build(entries * len(m) * len(m) / 2) {
		return unaffordable
	}
	return m.Det()
}

// characteristic returns det(I − m).
func characteristic(p *algebra.Prover, m model.Matrix) expr.Expr {
	return determinant(p, model.Identity(len(m)).Sub(m))
}

// leadingMinors returns those of I − m, smallest first.
func leadingMinors(p *algebra.Prover, m model.Matrix) []expr.Expr {
	minors := make([]expr.Expr, len(m))
	for k := range minors {
		minors[k] = characteristic(p, block(m, single(k+1)-1))
	}
	return minors
}

// contracts shows that ρ(m) < 1, for a non-negative m.
func contracts(p *algebra.Prover, name string, m model.Matrix) argument {
	denial := "ρ(" + name + ") ≥ 1"
	if diagonal, ok := m.Triangular(); ok {
		below := each(diagonal, func(e expr.Expr) claim.Cond { return positive(one.Sub(e)) })
		return chain(requires(p, below, denial),
			says("ρ(%s) < 1, as its eigenvalues are its diagonal entries.", name))
	}
	minors := leadingMinors(p, m)
	slices.Reverse(minors) // the determinant is the likeliest to fail
	return chain(requires(p, each(minors, positive), denial),
		func() argument {
			slices.Reverse(minors)
			return step("ρ(%s) < 1, as %[1]s ≥ 0 and the leading principal minors of I − %[1]s are positive on the "+
				"region: %v.", name, proof.Formulas(tidyMatrix(p, model.Matrix{minors})[0]...))
		})
}

// negativeDeterminant says that det(I − m) < 0.
func negativeDeterminant(p *algebra.Prover, m model.Matrix) claim.Cond {
	return positive(characteristic(p, m).Neg())
}

// expands shows that ρ(m) > 1, for a non-negative m.
func expands(p *algebra.Prover, name string, m model.Matrix) argument {
	if len(m) == 1 {
		return chain(requires(p, less(one, m[0][0]), "ρ("+name+") > 1 fails"),
			says("ρ(%s) = %v > 1.", name, tidy(p, m[0][0])))
	}
	if a := shown(p, negativeDeterminant(p, m), ""); a.holds() {
		return a.then(step("ρ(%s) > 1, as det(I − %[1]s) = %v is negative on the region.", name,
			tidy(p, characteristic(p, m))))
	}
	minors := leadingMinors(p, m)
	for i := 1; i < len(m); i++ {
		minors = append(minors, one.Sub(m[i][i]))
	}
	some := &claim.Or{}
	for _, minor := range minors {
		some.Parts = append(some.Parts, positive(minor.Neg()))
	}
	for i, negative := range some.Parts {
		if a := shown(p, negative, ""); a.holds() {
			return a.then(step("ρ(%s) > 1, as %[1]s ≥ 0 and the principal minor %v of I − %[1]s is negative.", name,
				tidy(p, minors[i])))
		}
	}
	return chain(requires(p, some, "no minor of I − "+name+" shows that ρ("+name+") > 1"),
		says("ρ(%s) > 1, as %[1]s ≥ 0 and one of these principal minors of I − %[1]s is negative: %v.", name,
			proof.Formulas(minors...)))
}
