package prover

import (
	"math/big"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// maxRadiusSize is the largest matrix whose characteristic polynomial is written out.
const maxRadiusSize = 12

var zero = expr.Int(0)

// radiusDomain says that a radius is defined.
func radiusDomain(t *claim.Radius) claim.Cond {
	return &claim.And{Parts: []claim.Cond{t.Needs, algebra.Defined(t.Matrix.Entries()...)}}
}

func (s *scope) defineRadius(t *claim.Radius) bool {
	region := s.regionOf(t)
	defined := region.Prove(radiusDomain(t))
	if !defined.Proved {
		s.log.take(defined)
		return s.log.fail("%s is not shown to be defined.", t.Text)
	}
	value, eigenvalues, ok := radius(region, t.Matrix)
	if !ok {
		return s.log.fail("%s has no closed form.", t.Text)
	}
	step := proof.Say("From the eigenvalues, %v is %v.", proof.Source(t.Text), value)
	if t.IsNetrep {
		step = proof.Say("The transitions T are stable by Jury's test, so %v is the spectral radius of F(I − T)⁻¹, "+
			"which is %v.", proof.Source(t.Text), value)
	}
	s.log.add(step.On(defined.Steps...).On(eigenvalues...))
	return s.let(t, value)
}

// radius returns the spectral radius of a matrix whose entries are defined, if
// the characteristic polynomial of each diagonal block, less its zero roots, is
// of degree 2 at most or has two terms.
func radius(p *algebra.Prover, m model.Matrix) (expr.Expr, []proof.Step, bool) {
	steps := []proof.Step{proof.Say("The matrix is %v.", m)}
	nonNegative := func(e expr.Expr) bool {
		shown, ok := p.Show(algebra.Is("", e, claim.GreaterEq, zero))
		steps = append(steps, shown...)
		return ok
	}
	abs := func(e expr.Expr) expr.Expr {
		if e = p.Simplify(e); nonNegative(e) {
			return e
		}
		return e.Abs()
	}
	largest, lambda := zero, expr.Var("λ")
	for _, block := range matrix.IrreducibleBlocks(m, expr.Expr.IsZero) {
		if len(block) > maxRadiusSize {
			return zero, nil, false
		}
		c, degree, terms := block.CharPoly(), 0, 0
		polynomial := lambda.Pow(expr.Int(int64(len(block))))
		for k := 1; k < len(c); k++ {
			if simple := p.Simplify(c[k]); !simple.IsZero() {
				degree, terms = k, terms+1
				polynomial = polynomial.Add(simple.Mul(lambda.Pow(expr.Int(int64(len(block) - k)))))
			}
		}
		if terms > 0 {
			steps = append(steps, proof.Say("Its characteristic polynomial has the factor %v.", polynomial))
		}
		var size expr.Expr
		switch {
		case terms == 0:
			continue
		case terms == 1:
			size = abs(c[degree].Neg()).Pow(expr.Rat(big.NewRat(1, int64(degree))))
		case degree == 2:
			// Real roots give the first value, and complex ones the second.
			discriminant := p.Simplify(c[1].Mul(c[1]).Sub(expr.Int(4).Mul(c[2])))
			real := func(d expr.Expr) expr.Expr { return abs(c[1].Neg()).Add(expr.Apply(expr.OpSqrt, d)).Div(expr.Int(2)) }
			if size = real(discriminant); !nonNegative(discriminant) {
				size = expr.Apply(expr.OpMax, real(expr.Apply(expr.OpMax, discriminant, zero)), expr.Apply(expr.OpSqrt, abs(c[2])))
			}
		default:
			return zero, nil, false
		}
		if largest != zero {
			size = expr.Apply(expr.OpMax, largest, size)
		}
		largest = size
	}
	return largest, steps, true
}

// compareRadius uses that, for c > 0, ρ(M) < c says that M/c is stable, and
// ρ(M) > c that it is unstable.
func (s scope) compareRadius(t *claim.Radius, c claim.Compare) claim.Cond {
	if c.Relation == claim.Equal || s.full.Sign(c.Right) != ratfunc.Positive || !s.full.Prove(radiusDomain(t)).Proved {
		return nil
	}
	scaled := &claim.Spectrum{Text: c.Text, Is: claim.Stable, Matrix: model.NewMatrix(len(t.Matrix), len(t.Matrix), func(i, j int) expr.Expr {
		if t.Matrix[i][j].IsZero() {
			return zero
		}
		return t.Matrix[i][j].Div(c.Right)
	})}
	if c.Relation == claim.Greater || c.Relation == claim.LessEq {
		scaled.Is = claim.Unstable
	}
	if c.Relation.Strict() {
		return scaled
	}
	return &claim.Not{Text: c.Text, Cond: scaled}
}
