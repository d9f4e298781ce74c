package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

var zero, one = expr.Int(0), expr.Int(1)

func atMost(a, b expr.Expr) claim.Cond   { return algebra.Is("", a, claim.LessEq, b) }
func less(a, b expr.Expr) claim.Cond     { return algebra.Is("", a, claim.Less, b) }
func equal(a, b expr.Expr) claim.Cond    { return algebra.Is("", a, claim.Equal, b) }
func positive(e expr.Expr) claim.Cond    { return algebra.Is("", e, claim.Greater, zero) }
func negative(e expr.Expr) claim.Cond    { return less(e, zero) }
func nonNegative(e expr.Expr) claim.Cond { return algebra.Is("", e, claim.GreaterEq, zero) }
func isZero(e expr.Expr) claim.Cond      { return equal(e, zero) }

func allOf(parts ...claim.Cond) claim.Cond { return &claim.And{Parts: parts} }
func anyOf(parts ...claim.Cond) claim.Cond { return &claim.Or{Parts: parts} }

// impossible holds only on an empty region.
var impossible = anyOf()

func each(es []expr.Expr, cond func(expr.Expr) claim.Cond) claim.Cond {
	all := &claim.And{}
	for _, e := range es {
		all.Parts = append(all.Parts, cond(e))
	}
	return all
}

func conjuncts(c claim.Cond) []claim.Cond {
	and, ok := c.(*claim.And)
	if !ok {
		return []claim.Cond{c}
	}
	var all []claim.Cond
	for _, part := range and.Parts {
		all = append(all, conjuncts(part)...)
	}
	return all
}

func sum(es []expr.Expr) expr.Expr {
	total := zero
	for _, e := range es {
		total = total.Add(e)
	}
	return total
}

func dot(a, b []expr.Expr) expr.Expr {
	total := zero
	for i := range a {
		total = total.Add(model.Symbols{}.Mul(a[i], b[i]))
	}
	return total
}

// with is the substitution of one value.
func with(x, value expr.Expr) map[expr.Expr]expr.Expr { return map[expr.Expr]expr.Expr{x: value} }

// pairs is the substitution of several.
func pairs(xs, values []expr.Expr) map[expr.Expr]expr.Expr {
	all := map[expr.Expr]expr.Expr{}
	for k, x := range xs {
		all[x] = values[k]
	}
	return all
}

// differences returns a − b, entry by entry.
func differences(a, b []expr.Expr) []expr.Expr {
	gaps := make([]expr.Expr, len(a))
	for k := range a {
		gaps[k] = a[k].Sub(b[k])
	}
	return gaps
}

func reads(e, x expr.Expr) bool { return slices.Contains(expr.Variables(e), x) }

// maxTidied is the size beyond which simplifying a formula, only to print it, costs too much.
const maxTidied = 240

// tidy returns the shorter of e and its simplified form, which agree where e is defined.
func tidy(p *algebra.Prover, e expr.Expr) expr.Expr {
	if len(expr.Nodes(e)) > maxTidied {
		return e
	}
	e, negated := withoutSigns(e)
	if negated {
		e = e.Neg()
	}
	if simple := p.Simplify(e); writtenSize(simple) <= writtenSize(e) {
		return simple
	}
	return e
}

// writtenSize counts the nodes of e, each as often as it is printed.
func writtenSize(e expr.Expr) int {
	const endless = 1 << 20
	sizes := map[expr.Expr]int{}
	for _, node := range expr.Nodes(e) {
		a, b := node.Operands()
		sizes[node] = min(1+sizes[a]+sizes[b], endless)
	}
	return sizes[e]
}

// tidyMatrix is tidy for each entry.
func tidyMatrix(p *algebra.Prover, m model.Matrix) model.Matrix {
	return model.NewMatrix(len(m), len(m[0]), func(i, j int) expr.Expr { return tidy(p, m[i][j]) })
}

// withoutSigns moves the minus signs of e's factors and terms outwards. It
// returns what is left, and whether e is the negative of that.
func withoutSigns(e expr.Expr) (expr.Expr, bool) {
	plain, minus := map[expr.Expr]expr.Expr{}, map[expr.Expr]bool{}
	for _, node := range expr.Nodes(e) {
		a, b := node.Operands()
		switch op := node.Op(); op {
		case expr.OpNeg:
			plain[node], minus[node] = plain[a], !minus[a]
		case expr.OpConst:
			plain[node], minus[node] = node.Abs(), node.Rat().Sign() < 0
		case expr.OpMul, expr.OpDiv:
			plain[node], minus[node] = expr.Apply(op, plain[a], plain[b]), minus[a] != minus[b]
		case expr.OpAdd, expr.OpSub:
			switch subtracted := minus[b] != (op == expr.OpSub); {
			case minus[a] == subtracted:
				plain[node], minus[node] = plain[a].Add(plain[b]), subtracted
			case subtracted:
				plain[node] = plain[a].Sub(plain[b])
			default:
				plain[node] = plain[b].Sub(plain[a])
			}
		default:
			plain[node] = node
		}
	}
	return plain[e], minus[e]
}
