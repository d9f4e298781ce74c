package matrix

import (
	"math"
	"slices"
	"testing"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/jury"
)

// The map (x, y) → (y, xy), (x, y) → (2x, y) has Jacobians that do not commute.
func TestMonodromyPutsTheLatestStepOnTheLeft(t *testing.T) {
	x, y, zero, one := expr.Var("x"), expr.Var("y"), expr.Int(0), expr.Int(1)
	jacobians := []*tape.Tape{
		tape.Compile([]expr.Expr{x, y}, []expr.Expr{zero, one, y, x}),
		tape.Compile([]expr.Expr{x, y}, []expr.Expr{expr.Int(2), zero, zero, one}),
	}
	got := Monodromy(jury.Floats{}, (*tape.Tape).Float, jacobians, [][]float64{{3, 5}}, nil)
	if want := []float64{0, 2, 5, 3}; !slices.Equal(slices.Concat(got...), want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if r := Radius(got); math.Abs(r-5) > 1e-14 {
		t.Errorf("the roots of λ² − 3λ − 10 have the radius 5, not %v", r)
	}
}

func TestOnlySparseProductsForgetAnUndefinedFactor(t *testing.T) {
	undefined, zero := [][]float64{{math.NaN()}}, [][]float64{{0}}
	if got := Mul(jury.Floats{}, undefined, zero)[0][0]; !math.IsNaN(got) {
		t.Errorf("got %v, want NaN", got)
	}
	if got := Mul(Sparse[float64]{jury.Floats{}}, undefined, zero)[0][0]; got != 0 {
		t.Errorf("got %v, want 0", got)
	}
}
