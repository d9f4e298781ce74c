package bifurcation

import (
	"math"
	"testing"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/normalform"
)

// A sweep takes its coefficients from numerical eigenvectors and jets. Package
// normalform takes them from adjugates and symbolic derivatives.
func TestCoefficientsAgreeWithTheirFormulas(t *testing.T) {
	seen := map[Kind]int{}
	for _, c := range []struct {
		model  string
		lo, hi float64
		period int
	}{
		{logistic, 2.5, 3.56, 4},
		{"x' = 1 - r*x^2 + y; y' = 0.3*x", 0.1, 1, 2},
		{quadrant + "x' = r*x*(1 - x) - x*y; y' = x*y/0.31", 1.1, 3.9, 2},
		{half + "x' = x*exp(r*(1 - x(t-3)))", 0.1, 2.5, 1},
		{half + "x' = x*exp(r*(1 - 0.7*x - 0.3*x(t-2)))", 1, 4, 2},
		{half + "x' = x*exp(r*periodic(0.9, 1.1) - x(t-1))", 0.5, 2, 2},
		{"state x, y, z in [0, inf); x' = r*z*exp(-x - z); y' = 0.8*x; z' = y*exp(-z/2) + 0.3*z", 1, 30, 1},
		{"x' = r*x - y + z*x - x^3; y' = x + 0.2*z^2 - 0.1*y; z' = 0.3*x + x*y - 0.4*z + w; w' = sin(y)/5 - x^2", -2, 2, 1},
		{"x' = r*x - x^3 + x*y; y' = y/2 + 0.3*x^2", 0.5, 1.2, 1},
	} {
		sys := system(t, c.model)
		e := func(steps int) *normalform.Expansion {
			return normalform.At(sys, sys.States, 0, steps, normalform.Parameter{})
		}
		for _, b := range sweepR(t, c.model, c.lo, c.hi, c.period).Bifurcations {
			var formula expr.Expr
			switch span := sys.Span(b.Period); {
			case b.Coefficient == nil:
				continue
			case b.Kind == Flip:
				formula = e(span).Flip().Value
			case b.Kind == NeimarkSacker:
				formula = e(span).NeimarkSacker().Value
			default:
				continue
			}
			seen[b.Kind]++
			got := make([]float64, 1)
			tape.Compile(append(sys.States[:sys.Dim():sys.Dim()], expr.Var("r")), []expr.Expr{formula}).
				Float(append(b.Points[0], b.Value), got)
			if !(math.Abs(got[0]-*b.Coefficient) <= 1e-7*math.Abs(got[0])+1e-12) {
				t.Errorf("%s: the %s at %v has %v, and the formula gives %v", c.model, b.Kind, b.Value, *b.Coefficient, got[0])
			}
		}
	}
	if seen[Flip] < 8 || seen[NeimarkSacker] < 5 {
		t.Errorf("only %v were compared", seen)
	}
}
