package normalform

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model"
)

// A Factoring splits critical multipliers from a characteristic polynomial.
type Factoring struct {
	// Gap is 0 exactly where they are multipliers. All else has a meaning only there.
	Gap expr.Expr
	// Others is the monic polynomial of the other multipliers, highest power first.
	Others []expr.Expr
	// Sum, for a pair, is λ + 1/λ. That is 2 cos θ if they are on the unit circle.
	Sum expr.Expr
}

// FactorReal splits the multiplier z from a monic polynomial, by synthetic division.
func FactorReal(poly []expr.Expr, z int) Factoring {
	quotient := []expr.Expr{poly[0]}
	for k, c := range poly[1:] {
		if z > 0 {
			quotient = append(quotient, c.Add(quotient[k]))
		} else {
			quotient = append(quotient, c.Sub(quotient[k]))
		}
	}
	return Factoring{Gap: quotient[len(poly)-1], Others: quotient[:len(poly)-1]}
}

// PairEquations returns a matrix that is singular exactly if two roots of a polynomial χ, of
// degree 2 or more, have the product 1. It is Jury's last inner matrix.
//
// With a star for the reversed polynomial, χ = (z² − sz + 1)g gives χg* = χ*g. The
// matrix holds those linear equations for the coefficients of g.
func PairEquations(poly []expr.Expr) model.Matrix {
	n := len(poly) - 1
	coefficient := func(k int) expr.Expr {
		if k < 0 || k > n {
			return zero
		}
		return poly[k]
	}
	return model.NewMatrix(n-1, n-1, func(power, k int) expr.Expr {
		return coefficient(power + k - (n - 2)).Sub(coefficient(n + k - power))
	})
}

// FactorPair splits two multipliers whose product is 1 from a monic polynomial of degree 2
// or more. Others and Sum are undefined if more pairs have that product.
func FactorPair(poly []expr.Expr) Factoring {
	n, equations := len(poly)-1, PairEquations(poly)
	f := Factoring{Gap: equations.Det(), Others: []expr.Expr{one}, Sum: poly[1].Neg()}
	// The last equation follows from the others, unless the pair is a double 1 or −1.
	if n > 2 {
		square := model.NewMatrix(n-2, n-2, func(i, j int) expr.Expr { return equations[i][j+1] })
		known := model.NewMatrix(n-2, 1, func(i, _ int) expr.Expr { return equations[i][0].Neg() })
		f.Others = append(f.Others, square.Inverse().Mul(known).Entries()...)
		f.Sum = f.Others[1].Sub(poly[1])
	}
	return f
}

func (e *Expansion) realEigenspace(z int) eigenspace {
	r := arithmetic{zero}
	slope := r.evaluate(FactorReal(e.charPoly, z).Others, integer(z))
	return eigenspace{e, r, e.adjugate(r, integer(z), false), slope}
}

// solve returns (zI − A)⁻¹w, given χ(z).
func (v eigenspace) solve(z, determinant number, w vector) vector {
	return v.scale(v.inverse(determinant), v.apply(v.Expansion.adjugate(v.arithmetic, z, false), w))
}

// cubic returns ⟨p, C(q, q, q)/6 + B(q, h)/2⟩ for a real multiplier, where h is found from B(q, q).
func (v eigenspace) cubic(solve func(vector) vector) Coefficient {
	return v.coefficient(func(q vector) expr.Expr {
		square := v.derive(q, q)
		return v.slopeOf(square.add(v.scale(integer(3), v.derive(solve(v.at(square)))))).a.Div(expr.Int(6))
	})
}

// Flip returns c in the normal form ξ ↦ −ξ + cξ³, where −1 is a simple multiplier and 1 is none.
func (e *Expansion) Flip() Coefficient {
	v, unit := e.realEigenspace(-1), integer(1)
	atOne := v.mul(integer(2), v.evaluate(FactorReal(e.charPoly, -1).Others, unit))
	return v.cubic(func(w vector) vector { return v.solve(unit, atOne, w) })
}

// FlipSpeed is a nonzero multiple of the speed at which that multiplier moves with the parameter.
func (e *Expansion) FlipSpeed() expr.Expr { return e.speed(FactorReal(e.general, -1).Gap) }

// NeimarkSacker returns Re d in the normal form z ↦ λz(1 + d|z|²), where λ and its conjugate
// are simple, are the only multipliers on the circle, and are no cube roots of 1.
func (e *Expansion) NeimarkSacker() Coefficient {
	pair := FactorPair(e.charPoly)
	r, unit, lambda := arithmetic{pair.Sum}, integer(1), number{zero, one}
	factor, square := []expr.Expr{one, pair.Sum.Neg(), one}, r.mul(lambda, lambda)
	chi := func(z number) number { return r.mul(r.evaluate(factor, z), r.evaluate(pair.Others, z)) }
	slope := r.mul(r.evaluate(derivative(factor), lambda), r.evaluate(pair.Others, lambda))
	v := eigenspace{e, r, e.adjugate(r, lambda, false), slope}
	return v.coefficient(func(q vector) expr.Expr {
		conjugate := matrix.Map(q, r.conjugate)
		// B(q, q̄) is real, so its part with λ is 0.
		mixed := realVector(realParts(v.derive(q, conjugate)))
		shift := v.solve(unit, chi(unit), v.at(mixed))
		sum := v.slopeOf(mixed.add(v.scale(integer(2), v.derive(shift))))
		sum = sum.add(v.project(func(j int) vector {
			return v.at(v.derive(conjugate, v.solve(square, chi(square), v.at(v.partial(v.derive(q), j)))))
		}))
		return r.realPart(r.mul(r.conjugate(lambda), sum)).Div(expr.Int(2))
	})
}

// NeimarkSackerSpeed is a nonzero multiple of the speed at which |λ| moves with the parameter.
func (e *Expansion) NeimarkSackerSpeed() expr.Expr { return e.speed(FactorPair(e.general).Gap) }

// A UnitMultiplier describes a fixed point with the simple multiplier 1. On the centre
// manifold, with μ for the change in the parameter, the map moves ξ by
//
//	αμ + (aξ² + 2bξμ + kμ²)/2 + cξ³ + …
type UnitMultiplier struct {
	// Drift holds multiples of α, and Quadratic of a, by factors that are not all 0.
	Drift, Quadratic []expr.Expr
	// Mixed is b, and Discriminant is b² − ak. They have a meaning where α = 0.
	Mixed, Discriminant expr.Expr
	// Cubic is c. It has a meaning where a = 0.
	Cubic Coefficient
}

// Unit expands the map at a simple multiplier 1.
func (e *Expansion) Unit() UnitMultiplier {
	v := e.realEigenspace(1)
	// Where Pw = 0, the derivative of (zI − A) adj(zI − A) = χ(z)I shows that this h has (I − A)h = w.
	solve := func(w vector) vector {
		return v.scale(v.inverse(v.slope), v.apply(e.adjugate(v.arithmetic, integer(1), true), w))
	}
	u := UnitMultiplier{Drift: realParts(v.apply(v.adjugate, e.parameterSlope())), Cubic: v.cubic(solve)}
	for _, q := range v.eigenvectors() {
		u.Quadratic = append(u.Quadratic, v.slopeOf(v.derive(q)).a)
	}
	way := append(solve(e.parameterSlope()), integer(1))
	bend := v.scale(v.inverse(v.slope), v.apply(v.adjugate, v.at(v.derive(way, way)))) // this is kq
	u.Mixed = v.slopeOf(v.derive(way)).a
	u.Discriminant = times(u.Mixed, u.Mixed).Sub(v.slopeOf(v.derive(bend)).a)
	return u
}
