package expr_test

import (
	"math"
	"testing"

	"github.com/verdict/verdict/expr"
)

func TestEval(t *testing.T) {
	const x = -0.3
	nan := math.NaN()
	for text, want := range map[string]float64{
		"pi*x^3 - 1/x":             math.Pi*x*x*x - 1/x,
		"sinh(x/1e20) / x":         1e-20,
		"cosh(x) + asin(x)":        math.Cosh(x) + math.Asin(x),
		"cbrt(x) + log10(-x)":      math.Cbrt(x) + math.Log10(-x),
		"mod(x, 1) + sign(x)":      -0.3,
		"if(x > 0, log(x), 2)":     2,
		"if(x < 0, log(x), 2)":     nan,
		"if(log(x) > 0, 1, 2)":     nan,
		"if(x < 0, 2, 3) + log(x)": nan,
		"1/(x - x)":                nan,
		"log(x - x)":               nan,
		"min(x, inf)":              x,
	} {
		e, err := expr.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		got, err := e.Eval(map[string]float64{"x": x})
		if err != nil || math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-14*math.Abs(want) {
			t.Errorf("%s is %v, %v; want %v", text, got, err, want)
		}
	}
	for _, op := range expr.Functions() {
		half := []expr.Expr{expr.Var("x"), expr.Var("x")}[:op.Arity()]
		if got, err := expr.Apply(op, half...).Eval(map[string]float64{"x": 0.5}); err != nil || math.IsNaN(got) {
			t.Errorf("%v at 0.5 is %v, %v", op, got, err)
		}
	}
}
