package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// linearMap uses that if f(x) = Ax + c over one period, with A stable, then every
// orbit tends to the same limit. That holds for states of any sign.
func (o *orbits) linearMap() argument {
	if o.settled == o.all {
		return argument{}
	}
	whole := o.Jacobian(0)
	for t := range o.Steps {
		if slices.ContainsFunc(o.Jacobian(t).Entries(), o.varies) {
			return argument{}
		}
		if t > 0 {
			whole = o.Jacobian(t).Mul(whole)
		}
	}
	region := o.region()
	a := chain(
		func() argument {
			return o.everyUpdate(func(t, i int, f expr.Expr) argument {
				affine := dot(o.Jacobian(t)[i], o.States).Add(f.Substitute(o.only(0)))
				return require(region, algebra.Same([]expr.Expr{f}, []expr.Expr{affine}), "the map is not linear")
			})
		},
		requires(o.params, &claim.Spectrum{Is: claim.Stable, Matrix: whole}, "ρ(A) ≥ 1"),
		says("f(x) = Ax + c with A = %v, and ρ(A) < 1 by Jury's test. So every orbit tends to (I − A)⁻¹c.", tidyMatrix(o.params, whole)))
	if a.holds() {
		o.settle(o.all)
	}
	return a
}
