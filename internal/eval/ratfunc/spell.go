package ratfunc

import (
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
)

// Names gives the expression that each symbol is written as.
type Names func(v int) expr.Expr

// Name returns the expression that symbol v stands for.
func (r *Ring) Name(v int) expr.Expr { return r.symbols[v].Expr }

// Expr returns f as an expression, which is defined where f's symbols are and
// its denominator is not zero.
func (r *Ring) Expr(f Frac) expr.Expr {
	const workPerNode = 20
	for _, factor := range f.factors {
		r.Spend(workPerNode * factor.Poly.Len() * (1 + len(factor.Poly.symbols)))
	}
	return f.Spell(r.Name, nil)
}

// Spell returns f as an expression in the given names. If short is not nil, it
// may give a factor a name of its own, which then stands for that factor.
func (f Frac) Spell(names Names, short func(*Poly) (expr.Expr, bool)) expr.Expr {
	top, bottom := absolute(f.scale.Num()), absolute(f.scale.Denom())
	negative := f.scale.Sign() < 0
	for _, factor := range f.factors {
		var e expr.Expr
		named := false
		if short != nil {
			e, named = short(factor.Poly)
		}
		if !named {
			// A minus sign reads best inside a difference: a − 1, not −(1 − a).
			flip := negative && factor.Power%2 != 0 && factor.Poly.terms[0].c.sign() < 0
			negative = negative != flip
			e = factor.Poly.terms.spell(flip, names.power)
		}
		if factor.Power > 0 {
			top = top.Mul(raised(e, factor.Power))
		} else {
			bottom = bottom.Mul(raised(e, -factor.Power))
		}
	}
	if negative {
		top = top.Neg()
	}
	return top.Div(bottom)
}

func whole(n *big.Int) expr.Expr    { return expr.Rat(new(big.Rat).SetInt(n)) }
func absolute(n *big.Int) expr.Expr { return whole(new(big.Int).Abs(n)) }

func raised(e expr.Expr, n int) expr.Expr {
	if n == 1 {
		return e
	}
	return e.Pow(expr.Int(int64(n)))
}

// power multiplies a product by the k-th power of symbol v.
func (names Names) power(product expr.Expr, v, k int) expr.Expr {
	if k == 0 {
		return product
	}
	return product.Mul(raised(names(v), k))
}

// spell writes out p or −p, with its positive terms first. For each symbol of a
// term, times multiplies the product so far by what that power of it stands for.
func (p terms) spell(negate bool, times func(product expr.Expr, v, k int) expr.Expr) expr.Expr {
	sum := expr.Int(0)
	for _, op := range []expr.Op{expr.OpAdd, expr.OpSub} {
		for _, t := range slices.Backward(p) {
			if added := t.c.sign() > 0 != negate; added != (op == expr.OpAdd) {
				continue
			}
			product := absolute(t.c.big())
			for v := range MaxSymbols {
				product = times(product, v, t.m.exponent(v))
			}
			sum = expr.Apply(op, sum, product)
		}
	}
	return sum
}
