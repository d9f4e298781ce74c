package resolve

import (
	"math"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/text/syntax"
)

func (e env) binary(n *syntax.Binary) value {
	switch n.Op {
	case "+", "-":
		return e.add(n)
	case "*", syntax.Beside:
		if _, component := n.X.(*syntax.Field); component && n.Op == syntax.Beside {
			if _, whole := syntax.Integer(syntax.Bare(n.Y)); whole {
				panic(n.Errorf("%s is ambiguous", n.Brief()).Hintf("write C[1].x for a later time, or * for a product"))
			}
		}
		if n.Op == syntax.Beside {
			e.checkFlatPower(n.X)
		}
		if n.Op == syntax.Beside && len(e.updating) > 0 {
			e.checkFlatPower(n.Y)
		}
		return e.multiply(e.eval(n.X), e.eval(n.Y), n.X, n.Y)
	case "/":
		syntax.CheckQuotient(n, e.isProduct)
		top, bottom := e.eval(n.X), e.number(n.Y)
		return e.entrywise(top, n.X, func(x expr.Expr) expr.Expr { return x.Div(bottom) })
	case "^":
		return e.power(n)
	}
	return e.connective(n)
}

// checkFlatPower refuses a side of an implicit product if it ends in
// Euler's number. The text x e r(1 - x) is how a PDF gives x e^(r(1 - x)).
func (e env) checkFlatPower(side syntax.Node) {
	if product, ok := side.(*syntax.Binary); ok && product.Op != "^" {
		side = product.Y
	}
	if minus, ok := side.(*syntax.Unary); ok {
		side = minus.X
	}
	name, ok := side.(*syntax.Name)
	if !ok || name.Key != "e" {
		return
	}
	r, d := e.run(), e.lookup("e")
	s := slot{d, 0}
	assumed := d != nil && d.kind == parameter && d.declared == nil && e.scenario.find(s) == nil && r.plan.ranges[s] == nil && (r.asModel == nil || !r.asModel.free[d])
	if assumed || !e.declares("e") {
		r.remediable = assumed
		panic(name.Errorf("this looks like a power of e that has lost its raised type").Hintf("write exp(…), or e*… for a product; a parameter e needs a value"))
	}
}

// charged charges for a constant by its length, which its arithmetic costs.
func (e env) charged(x expr.Expr, at syntax.Node) expr.Expr {
	if x.Op() == expr.OpConst && !x.IsZero() {
		r := x.Rat()
		words := (r.Num().BitLen() + r.Denom().BitLen()) / 64
		e.run().spend(2+words+words*words/64, at)
	}
	return x
}

// entrywise applies f to a number, or to each entry of a matrix.
func (e env) entrywise(v value, at syntax.Node, f func(expr.Expr) expr.Expr) value {
	m, ok := v.(model.Matrix)
	if !ok {
		return e.charged(f(asNumber(v, at)), at)
	}
	return e.matrix(m, at, func(i, j int) expr.Expr { return f(m[i][j]) })
}

// matrix returns a matrix of the same shape as another.
func (e env) matrix(like model.Matrix, at syntax.Node, entry func(i, j int) expr.Expr) model.Matrix {
	e.run().spend(len(like)*len(like[0]), at)
	return model.NewMatrix(len(like), len(like[0]), func(i, j int) expr.Expr { return e.charged(entry(i, j), at) })
}

func (e env) add(n *syntax.Binary) value {
	op := expr.OpAdd
	if n.Op == "-" {
		op = expr.OpSub
	}
	x, y := e.eval(n.X), e.eval(n.Y)
	a, left := x.(model.Matrix)
	b, right := y.(model.Matrix)
	if !left || !right {
		return e.charged(expr.Apply(op, asNumber(x, n.X), asNumber(y, n.Y)), n)
	}
	checkShapes(a, b, n)
	return e.matrix(a, n, func(i, j int) expr.Expr { return expr.Apply(op, a[i][j], b[i][j]) })
}

func checkShapes(a, b model.Matrix, at syntax.Node) {
	if len(a) != len(b) || len(a[0]) != len(b[0]) {
		panic(at.Where().Errorf("%s does not match %s", describe(a), describe(b)))
	}
}

func (e env) multiply(x, y value, xAt, yAt syntax.Node) value {
	a, left := x.(model.Matrix)
	b, right := y.(model.Matrix)
	switch {
	case !left:
		return e.entrywise(y, yAt, asNumber(x, xAt).Mul)
	case !right:
		factor := asNumber(y, yAt)
		return e.entrywise(x, xAt, func(x expr.Expr) expr.Expr { return x.Mul(factor) })
	case len(a[0]) != len(b):
		panic(yAt.Where().Errorf("%s cannot be multiplied by %s", describe(a), describe(b)).Hintf("a row is [[u, v]], and a column is [[u], [v]]"))
	}
	// Unlike a Jacobian's, these zeros may stand beside undefined entries, so no product is dropped.
	e.run().spend(len(a)*len(b)*len(b[0])/4, yAt)
	return model.NewMatrix(len(a), len(b[0]), func(i, j int) expr.Expr {
		sum := a[i][0].Mul(b[0][j])
		for k := 1; k < len(b); k++ {
			if term := a[i][k].Mul(b[k][j]); !term.IsZero() {
				e.run().spend(1, yAt)
				sum = e.charged(sum.Add(term), yAt)
			}
		}
		return sum
	})
}

func (e env) power(n *syntax.Binary) value {
	name, _ := syntax.Bare(n.X).(*syntax.Name)
	if name != nil && name.Key == "e" && !e.declares("e") {
		return expr.Apply(expr.OpExp, e.number(n.Y))
	}
	base := e.eval(n.X)
	if _, ok := base.(model.Matrix); ok {
		return e.matrixPower(asSquare(base, n.X), n)
	}
	before := e.reads
	exponent := e.exponent(n.Y)
	if name != nil && name.Key == "e" && e.reads != before && len(e.updating) > 0 {
		panic(name.Errorf("e is also a name in this file, so this power is ambiguous").Hintf("write exp(…) for the exponential, or pow(e, …) for a power of that name"))
	}
	return e.charged(e.raise(asNumber(base, n.X), exponent, n.Y), n)
}

// exponent evaluates an exponent. One that comes from a name may be a sampled
// value, which is not the user's to limit.
func (e env) exponent(n syntax.Node) expr.Expr {
	x := e.number(n)
	named := false
	syntax.Walk(n, func(n syntax.Node) bool {
		_, isName := n.(*syntax.Name)
		named = named || isName
		e.run().spend(1, n)
		return !named
	})
	if named || model.IsUndefined(x) {
		return x
	}
	if math.Abs(tape.Constant(x)) > maxExponent {
		panic(n.Where().Errorf("this exponent is beyond the limit of %d", maxExponent))
	}
	return x
}

func (e env) matrixPower(m model.Matrix, n *syntax.Binary) value {
	k := e.integer(n.Y, "the power of a matrix")
	if max(k, -k) > maxExponent {
		panic(n.Y.Where().Errorf("this exponent is beyond the limit of %d", maxExponent))
	}
	if k < 0 {
		m, k = e.inverse(m, n), -k
	}
	identity := model.Identity(len(m))
	if k == 0 {
		identity[0][0] = e.keepDomain(identity[0][0], n, m.Entries()...)
	}
	var product, square value = identity, m
	for ; k > 0; k /= 2 {
		if k%2 == 1 {
			product = e.multiply(product, square, n, n)
		}
		if k > 1 {
			square = e.multiply(square, square, n, n)
		}
	}
	return product
}

func (e env) inverse(m model.Matrix, at syntax.Node) model.Matrix {
	e.run().spendOnDeterminants(len(m)*len(m), m, at)
	return m.Inverse()
}
