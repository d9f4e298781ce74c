package expr

import "testing"

func TestCallsFollowTheChainRule(t *testing.T) {
	x, y, u, v := Var("x"), Var("y"), Var("u"), Var("v")
	s, f := Function("s", 0, true), Function("f", 0, true)
	inner := Call{Function: s, Arguments: []Expr{x.Mul(y)}}.Expr()
	e := Call{Function: f, Arguments: []Expr{inner, x.Mul(x), y}}.Expr().Mul(inner)

	bodyOfS, bodyOfF := Apply(OpSin, u), u.Mul(v).Mul(v).Add(Apply(OpExp, u.Mul(Var("w"))))
	define := func(e Expr) Expr {
		return Define(f, []Expr{u, v, Var("w")}, bodyOfF, Define(s, []Expr{u}, bodyOfS, e)...)[0]
	}
	for _, by := range [][]Expr{{x}, {y}, {x, y}, {y, x, x}} {
		unknown, known := e, define(e)
		for _, variable := range by {
			unknown, known = unknown.Diff(variable), known.Diff(variable)
		}
		if got, want := evaluate(define(unknown), 0.7, 1.3), evaluate(known, 0.7, 1.3); !near(got, want, 1e-12) {
			t.Errorf("the derivative by %v is %v, want %v", by, got, want)
		}
	}
}

func TestCallsPrintAsAPaperWould(t *testing.T) {
	x, y := Var("x"), Var("y")
	s := Call{Function: Function("s1", 0, true), Arguments: []Expr{x.Add(y)}}.Expr()
	f := Call{Function: Function("f", 0, true), Arguments: []Expr{x, y}}.Expr()
	for _, test := range []struct {
		e           Expr
		text, latex string
	}{
		{s.Diff(x), "s1'(x + y)", `s_{1}'\left(x + y\right)`},
		{f.Diff(y).Diff(x), "∂1∂2f(x, y)", `\partial_{1} \partial_{2} f\left(x, y\right)`},
	} {
		if test.e.String() != test.text || test.e.LaTeX() != test.latex {
			t.Errorf("got %s and %s, want %s and %s", test.e, test.e.LaTeX(), test.text, test.latex)
		}
	}
}

func TestACallKeepsItsDomain(t *testing.T) {
	at := func(definedAtZero bool, argument Expr) Expr {
		return Call{Function: Function("s", 0, definedAtZero), Arguments: []Expr{argument}}.Expr().Mul(zero)
	}
	if !at(true, zero).IsZero() || at(false, zero).IsZero() || at(true, Var("x")).IsZero() {
		t.Error("0*s(u) must be 0 only where s(u) is known to be defined")
	}
}
