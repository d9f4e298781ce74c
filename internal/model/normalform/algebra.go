package normalform

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model"
)

// A number is a + bλ, where λ is a multiplier on the unit circle. Writing complex
// numbers so keeps every formula rational. A real number has b = 0.
type number struct{ a, b expr.Expr }

type (
	vector       []number
	numberMatrix []vector
)

var (
	zero, one = expr.Int(0), expr.Int(1)
	times     = model.Symbols{}.Mul
)

func realNumber(a expr.Expr) number { return number{a, zero} }
func integer(n int) number          { return realNumber(expr.Int(int64(n))) }

func realVector(entries []expr.Expr) vector { return matrix.Map(entries, realNumber) }

func (x number) add(y number) number { return number{x.a.Add(y.a), x.b.Add(y.b)} }

// isSurelyNonzero reports whether a part is a constant other than 0. As λ is not
// real, the other part cannot cancel it.
func (x number) isSurelyNonzero() bool {
	return x.a.Op() == expr.OpConst && !x.a.IsZero() || x.b.Op() == expr.OpConst && !x.b.IsZero()
}

// An arithmetic is that of the numbers for one λ, given by s = λ + 1/λ. Real
// numbers never read s.
type arithmetic struct{ s expr.Expr }

// mul uses λ² = sλ − 1.
func (r arithmetic) mul(x, y number) number {
	squares := times(x.b, y.b)
	return number{times(x.a, y.a).Sub(squares), times(x.a, y.b).Add(times(x.b, y.a)).Add(times(squares, r.s))}
}

func (r arithmetic) conjugate(x number) number { return number{x.a.Add(times(x.b, r.s)), x.b.Neg()} }

func (r arithmetic) realPart(x number) expr.Expr { return x.a.Add(times(x.b, r.s.Div(expr.Int(2)))) }

// squaredModulus returns |x|².
func (r arithmetic) squaredModulus(x number) expr.Expr { return r.mul(x, r.conjugate(x)).a }

func (r arithmetic) inverse(x number) number {
	if x.b.IsZero() {
		return realNumber(one.Div(x.a))
	}
	return r.mul(r.conjugate(x), realNumber(one.Div(r.squaredModulus(x))))
}

// evaluate returns the value at z of a polynomial, given highest power first.
func (r arithmetic) evaluate(poly []expr.Expr, z number) number {
	value := integer(0)
	for _, c := range poly {
		value = r.mul(value, z).add(realNumber(c))
	}
	return value
}

func (r arithmetic) dot(u, v vector) number {
	sum := integer(0)
	for i, x := range u {
		sum = sum.add(r.mul(x, v[i]))
	}
	return sum
}

func (r arithmetic) scale(factor number, v vector) vector {
	return matrix.Map(v, func(x number) number { return r.mul(factor, x) })
}

// apply returns the product mv.
func (r arithmetic) apply(m numberMatrix, v vector) vector {
	return matrix.Map(m, func(row vector) number { return r.dot(row, v) })
}

func (m numberMatrix) column(j int) vector {
	return matrix.Map(m, func(row vector) number { return row[j] })
}

func (u vector) add(v vector) vector {
	sum := make(vector, len(u))
	for i, x := range u {
		sum[i] = x.add(v[i])
	}
	return sum
}

// transform applies a linear operation on real formulas to both parts of each entry.
func (u vector) transform(f func(...expr.Expr) []expr.Expr) vector {
	a := f(matrix.Map(u, func(x number) expr.Expr { return x.a })...)
	b := f(matrix.Map(u, func(x number) expr.Expr { return x.b })...)
	v := make(vector, len(u))
	for i := range v {
		v[i] = number{a[i], b[i]}
	}
	return v
}
