// Package normalform writes, as formulas, the quantities that decide a local
// bifurcation of a map: those of Kuznetsov, Elements of Applied Bifurcation
// Theory, chapters 4 and 5.
//
// A, B and C are the map's first three derivatives at a fixed point. For a simple
// multiplier λ, q and p are its right and left eigenvectors with ⟨p, q⟩ = 1. Neither
// has a formula that is nonzero everywhere, but their projector P = qpᵀ has:
// adj(λI − A)/χ′(λ), where χ is the characteristic polynomial. So ⟨p, Mq⟩ is
// written as the trace of PM, and each column of the adjugate serves in turn as q.
// All are multiples of q, and not all are 0.
package normalform

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model"
)

// An Expansion is a map near one of its fixed points, as a parameter moves.
type Expansion struct {
	// symbols stand for the states and then the parameter, and point gives their values.
	symbols []expr.Expr
	point   map[expr.Expr]expr.Expr
	image   vector
	// general is χ at any state, and charPoly at the point, highest power first.
	general, charPoly []expr.Expr
	// adjugates holds the coefficients of adj(zI − A), highest power first.
	adjugates []model.Matrix
}

// A Parameter is a variable of a system, and its value. Neither that nor the point may read the variable.
type Parameter struct{ Symbol, Value expr.Expr }

// At expands the map that takes some steps of a system, from the given time on, at its fixed
// point x. The parameter may be the zero value if nothing is asked about its motion.
func At(sys *model.System, x []expr.Expr, time, steps int, p Parameter) *Expansion {
	// New symbols keep the states apart from any that x is written in.
	e := &Expansion{point: map[expr.Expr]expr.Expr{}}
	for i, value := range x {
		e.symbols = append(e.symbols, expr.Tagged("expanded state", -1-i))
		e.point[e.symbols[i]] = value
	}
	image := slices.Clone(e.symbols)
	for t := range steps {
		image = sys.Step(time+t, image)
	}
	jacobian := model.Jacobian(image, e.symbols)
	if p != (Parameter{}) {
		e.symbols, e.point[p.Symbol] = append(e.symbols, p.Symbol), p.Value
	}
	e.image, e.general = realVector(image), jacobian.CharPoly()
	e.charPoly = expr.Substitute(e.point, e.general...)
	// The recurrence of Faddeev and LeVerrier.
	a := jacobian.Substitute(e.point)
	e.adjugates = []model.Matrix{model.Identity(len(x))}
	for k := 1; k < len(x); k++ {
		next := a.Mul(e.adjugates[k-1])
		for i := range next {
			next[i][i] = next[i][i].Add(e.charPoly[k])
		}
		e.adjugates = append(e.adjugates, next)
	}
	return e
}

// CharPoly returns χ, highest power first.
func (e *Expansion) CharPoly() []expr.Expr { return e.charPoly }

// Derivatives returns formulas that are all defined only if the map has three
// continuous derivatives at the point, in the states and the parameter.
func (e *Expansion) Derivatives() []expr.Expr {
	var all vector
	f, everyWay := e.image, slices.Repeat(vector{integer(1)}, len(e.symbols))
	for range 4 {
		all = append(all, e.at(f)...)
		f = e.along(arithmetic{zero}, f, everyWay)
	}
	return realParts(all)
}

func realParts(v vector) []expr.Expr { return matrix.Map(v, func(x number) expr.Expr { return x.a }) }

// at returns the value at the point of a function of the symbols.
func (e *Expansion) at(f vector) vector {
	return f.transform(func(parts ...expr.Expr) []expr.Expr { return expr.Substitute(e.point, parts...) })
}

func (e *Expansion) partial(f vector, j int) vector {
	return f.transform(func(parts ...expr.Expr) []expr.Expr { return expr.Diff(e.symbols[j], parts...) })
}

// along differentiates a function of the symbols in a direction, which may leave out the parameter.
func (e *Expansion) along(r arithmetic, f, direction vector) vector {
	sum := slices.Repeat(vector{integer(0)}, len(f))
	for j, x := range direction {
		if x != integer(0) {
			sum = sum.add(r.scale(x, e.partial(f, j)))
		}
	}
	return sum
}

// parameterSlope returns the derivative of the map by the parameter, at the point.
func (e *Expansion) parameterSlope() vector { return e.at(e.partial(e.image, len(e.image))) }

// adjugate returns adj(zI − A), or with derived its derivative by z.
func (e *Expansion) adjugate(r arithmetic, z number, derived bool) numberMatrix {
	m := make(numberMatrix, len(e.image))
	for i := range m {
		for j := range m {
			poly := matrix.Map(e.adjugates, func(coefficient model.Matrix) expr.Expr { return coefficient[i][j] })
			if derived {
				poly = derivative(poly)
			}
			m[i] = append(m[i], r.evaluate(poly, z))
		}
	}
	return m
}

func derivative(poly []expr.Expr) []expr.Expr {
	d := make([]expr.Expr, len(poly)-1)
	for i := range d {
		d[i] = times(expr.Int(int64(len(d)-i)), poly[i])
	}
	return d
}

// speed returns the derivative of a function of the symbols as the fixed point
// follows the parameter. No multiplier may be 1.
func (e *Expansion) speed(f expr.Expr) expr.Expr {
	r, unit := arithmetic{zero}, integer(1)
	drift := r.scale(r.inverse(r.evaluate(e.charPoly, unit)), r.apply(e.adjugate(r, unit, false), e.parameterSlope()))
	return e.at(e.along(r, vector{realNumber(f)}, append(drift, unit)))[0].a
}

// An eigenspace is that of a simple multiplier.
type eigenspace struct {
	*Expansion
	arithmetic
	// P is adjugate divided by slope, which is χ′(λ).
	adjugate numberMatrix
	slope    number
}

// eigenvectors returns multiples of q that are not all 0: one, if some entry shows
// that it is not, and otherwise all columns of the adjugate.
func (v eigenspace) eigenvectors() []vector {
	var all []vector
	for j := range v.adjugate {
		column := v.adjugate.column(j)
		if slices.ContainsFunc(column, number.isSurelyNonzero) {
			return []vector{column}
		}
		if slices.ContainsFunc(column, func(x number) bool { return x != integer(0) }) {
			all = append(all, column)
		}
	}
	return all
}

// project returns ⟨p, Mq⟩ for the matrix M with the given columns.
func (v eigenspace) project(column func(j int) vector) number {
	trace := integer(0)
	for j, row := range v.adjugate {
		trace = trace.add(v.dot(row, column(j)))
	}
	return v.mul(trace, v.inverse(v.slope))
}

// slopeOf returns ⟨p, f′q⟩ for a function f of the symbols.
func (v eigenspace) slopeOf(f vector) number {
	return v.project(func(j int) vector { return v.at(v.partial(f, j)) })
}

// derive differentiates the map in each of the directions.
func (v eigenspace) derive(directions ...vector) vector {
	f := v.image
	for _, direction := range directions {
		f = v.along(v.arithmetic, f, direction)
	}
	return f
}

// A Coefficient is the cubic one of a normal form.
type Coefficient struct {
	// Parts are multiples of it by factors that are not negative, and not all 0. Sum is their sum.
	Parts []expr.Expr
	Sum   expr.Expr
	// Value is the coefficient for an eigenvector of length 1.
	Value expr.Expr
}

// coefficient gathers a coefficient that is proportional to |q|².
func (v eigenspace) coefficient(of func(q vector) expr.Expr) Coefficient {
	c, squares := Coefficient{Sum: zero}, zero
	for _, q := range v.eigenvectors() {
		part := of(q)
		c.Parts, c.Sum = append(c.Parts, part), c.Sum.Add(part)
		for _, x := range q {
			squares = squares.Add(v.squaredModulus(x))
		}
	}
	c.Value = c.Sum.Div(squares)
	return c
}
