package algebra

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// byLogarithms compares two positive products, with an exponential among their
// factors, by their logarithms. Calculus does better on the sums that result.
func (p *problem) byLogarithms(e effort) outcome {
	last := len(p.atoms) - 1
	if last < 0 || e.derivatives == 0 {
		return outcome{}
	}
	goal := p.atoms[last]
	a, b := goal.e.Operands()
	if goal.e.Op() != expr.OpSub || p.signs(a) != ratfunc.Positive || p.signs(b) != ratfunc.Positive {
		return outcome{}
	}
	exponential := false
	var log func(e expr.Expr) expr.Expr
	log = func(e expr.Expr) expr.Expr {
		x, y := e.Operands()
		switch op := e.Op(); {
		case !p.spend(nodeWork):
		case op == expr.OpExp:
			exponential = true
			return x
		case op == expr.OpMul && p.signs(x) == ratfunc.Positive:
			return log(x).Add(log(y))
		case op == expr.OpDiv && p.signs(x) == ratfunc.Positive:
			return log(x).Sub(log(y))
		case op == expr.OpPow && p.signs(x) == ratfunc.Positive:
			return y.Mul(log(x))
		}
		return expr.Apply(expr.OpLog, e)
	}
	gap := log(a).Sub(log(b))
	if !exponential {
		return outcome{}
	}
	e.derivatives--
	logarithmic := has(gap, goal.signs)
	o := p.only(p.atoms[:last]).and(logarithmic).refute(0, e).after(argument{
		{sign: &signOn{p.region, a}}, {sign: &signOn{p.region, b}},
		{method: "taking logarithms", format: "Take the logarithms of those two: %v.", args: []any{logarithmic}},
	})
	o.point = p.confirm(o.point)
	return o
}
