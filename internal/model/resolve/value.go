package resolve

import (
	"fmt"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// A value is an expr.Expr, a model.Matrix, a claim.Cond, a *solution, a union
// or a polynomial. The first three belong to other packages, so no method can
// tie them together.
type value interface{}

// A polynomial holds coefficients, highest power first.
type polynomial []expr.Expr

func describe(v value) string {
	switch v := v.(type) {
	case expr.Expr:
		return "a number"
	case model.Matrix:
		return fmt.Sprintf("a %d×%d matrix", len(v), len(v[0]))
	case *solution:
		return "a solution"
	case union:
		return "a set of solutions"
	case polynomial:
		return "a polynomial"
	}
	return "a condition"
}

// mismatch is the error for a value of the wrong type.
func mismatch(v value, want string, at syntax.Node) *syntax.Error {
	err := at.Where().Errorf("%s is %s, where %s is needed", at.Where().Brief(), describe(v), want)
	switch v.(type) {
	case *solution:
		err.Hintf("E.x is a component of the solution E, and stable(E) a condition")
	case union:
		err.Hintf("write for E in %s on a line of its own, or count(%[1]s)", at.Where().Brief())
	case polynomial:
		err.Hintf("%s[k] is the coefficient of the power k", at.Where().Brief())
	case claim.Cond:
		if want == "a number" {
			err.Hintf("write if(CONDITION, A, B) for a number that depends on it")
		}
	case expr.Expr:
		if want == "a condition" {
			err.Hintf("compare it with something, as in %s > 0", at.Where().Brief())
		}
	}
	return err
}

func asNumber(v value, at syntax.Node) expr.Expr {
	if m, ok := v.(model.Matrix); ok && len(m) == 1 && len(m[0]) == 1 {
		return m[0][0]
	}
	return as[expr.Expr](v, "a number", at)
}

func as[T value](v value, want string, at syntax.Node) T {
	t, ok := v.(T)
	if !ok {
		panic(mismatch(v, want, at))
	}
	return t
}

func (e env) number(n syntax.Node) expr.Expr { return asNumber(e.eval(n), n) }

func (e env) condition(n syntax.Node) claim.Cond { return as[claim.Cond](e.eval(n), "a condition", n) }

func (e env) solution(n syntax.Node) *solution {
	return as[*solution](e.eval(n), "a solution, such as origin or equilibrium,", n)
}

func asSquare(v value, at syntax.Node) model.Matrix {
	m := as[model.Matrix](v, "a square matrix", at)
	if len(m) != len(m[0]) {
		panic(mismatch(v, "a square matrix", at))
	}
	return m
}

// constant returns x, which must not vary. A Model's parameters are put in.
func (e env) constant(x expr.Expr, at syntax.Node, what, hint string) expr.Expr {
	r := e.run()
	if x.Op() == expr.OpConst {
		return x
	}
	r.spendOn(1, at, x)
	if r.asModel != nil {
		x = r.asModel.fix(r, x, at, what)
	}
	if vars := expr.Variables(x); len(vars) > 0 {
		r.remediable = true
		panic(at.Where().Errorf("%s cannot depend on %s, which varies", what, vars[0].Name()).Hintf("%s", hint))
	}
	return x
}

// integer evaluates a period, a count of steps or an index.
func (e env) integer(n syntax.Node, what string) int { return e.whole(e.number(n), n, what) }

func (e env) whole(x expr.Expr, at syntax.Node, what string) int {
	x = e.constant(x, at, what, "give it a value and no range, or a finite range such as {2, 3, 4}")
	if k, ok := x.Int(); ok {
		return k
	}
	if r := x.Rat(); r != nil && r.IsInt() {
		return r.Sign() << 30 // beyond every limit
	}
	e.run().remediable = len(syntax.Names(at)) > 0
	panic(at.Where().Errorf("%s must be a whole number", what))
}

// period evaluates the length of a cycle.
func (e env) period(n syntax.Node) int {
	p := e.integer(n, "a period")
	if p < 1 || p > maxPeriod {
		panic(n.Where().Errorf("a period lies between 1 and the limit of %d steps", maxPeriod))
	}
	return p
}
