package secondopinion

import (
	"math"
	"testing"

	"github.com/verdict/verdict/expr"
)

func TestReview(t *testing.T) {
	x, two := expr.Var("x"), expr.Int(2)
	long := x
	for range 60 {
		long = long.Add(long).Div(two)
	}
	// The first four are what govaluate misreads or rejects without brackets.
	for _, c := range []struct {
		of   expr.Expr
		want float64
	}{
		{x.Pow(two).Neg(), -9},
		{two.Pow(x.Pow(two)), 512},
		{x.Mul(expr.Int(-1)), -3},
		{x.Mul(expr.Int(1).Div(expr.Int(1e9))), 3e-9},
		{expr.Apply(expr.OpMin, expr.Apply(expr.OpExp, x), expr.Pi()), math.Pi},
		{long, 3},
	} {
		at := map[expr.Expr]float64{x: 3}
		if err := Review(Figure{c.of, at, c.want, c.want}); err != nil {
			t.Errorf("the right value %v: %v", c.want, err)
		}
		if wrong := c.want * (1 + 1e-9); Review(Figure{c.of, at, wrong, wrong}) == nil {
			t.Errorf("%v passed for %v", wrong, c.want)
		}
	}
}

func TestReviewAllowsForCancellation(t *testing.T) {
	x := expr.Var("x")
	// In floats (1 + x) − 1 is 0.
	if err := Review(Figure{expr.Int(1).Add(x).Sub(expr.Int(1)), map[expr.Expr]float64{x: 1e-20}, 1e-20, 1e-20}); err != nil {
		t.Error(err)
	}
}
