package family

import (
	"math"
	"testing"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

// A line such as f(0) == 1 is solved for the scale, which takes the formula to be proportional to it.
func TestEachFamilyIsProportionalToItsScale(t *testing.T) {
	half := model.Range{Lo: expr.Int(2), Hi: expr.Inf(), HiOpen: true}
	for _, f := range For([]model.Range{half, Fraction}) {
		variables := append(claim.Symbols(f.Shape), f.Arguments...)
		if !IsScale(f.Shape[0]) || len(expr.Variables(append(variables, f.Body)...)) != len(variables) {
			t.Fatalf("%v has the shape %v", f.Body, f.Shape)
		}
		at := func(scale float64) float64 {
			x, y := make([]float64, len(variables)), []float64{0}
			for i := range x {
				x[i] = 0.3
			}
			x[0], x[len(f.Shape)] = scale, 2.5
			tape.Compile(variables, []expr.Expr{f.Body}).Float(x, y)
			return y[0]
		}
		if !(math.Abs(at(3)/at(1)-3) < 1e-12) {
			t.Errorf("%v is %v at the scale 1, and %v at 3", f.Body, at(1), at(3))
		}
	}
}

func TestRenamedFormulasShareNoShape(t *testing.T) {
	f := For([]model.Range{Positive})[0]
	first, second := Rename(f, "s1"), Rename(f, "s2")
	if len(expr.Variables(first.Body, second.Body)) != 2*len(f.Shape)+1 || Shared(first, "s1").Body != f.Body {
		t.Errorf("got %v and %v from %v", first.Body, second.Body, f.Body)
	}
}
