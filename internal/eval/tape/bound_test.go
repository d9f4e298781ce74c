package tape_test

import (
	"flag"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/tape"
)

var seeds = flag.Int("seeds", 300, "random cases for the error bounds")

func exactly(x float64) exact.Number { return exact.Number{}.FromRat(new(big.Rat).SetFloat64(x)) }

// evaluate returns the float value and the error bound of each root.
func evaluate(vars, roots []expr.Expr, inputError map[expr.Expr]expr.Expr) func(at ...float64) (values, bounds []float64) {
	program := tape.Compile(vars, slices.Concat(roots, tape.ErrorBound(inputError, roots...)))
	return func(at ...float64) (values, bounds []float64) {
		out := make([]float64, 2*len(roots))
		program.Float(at, out)
		return out[:len(roots)], out[len(roots):]
	}
}

// Each true input is moved off its float by as much as its error allows. The
// first is exact, the second has a stated error, and the third is rounded.
func TestTrueValuesAreWithinTheBounds(t *testing.T) {
	const lanes = 6
	finite, total := 0, 0
	for seed := range *seeds {
		vars, roots, columns := tape.RandomCase(seed, lanes)
		stated := expr.Var("error")
		floats := evaluate(append(vars, stated), roots, map[expr.Expr]expr.Expr{vars[0]: expr.Int(0), vars[1]: stated})
		program, truth := tape.Compile(vars, roots), make([]exact.Number, len(roots))
		for lane := range lanes {
			x, y, z := columns[0][lane], columns[1][lane], columns[2][lane]
			err, sign := math.Abs(y)*[]float64{1e-12, 1e-3, 0.3}[lane%3], float64(lane%2*2-1)
			values, bounds := floats(x, y, z, err)
			rounding := exactly(z).Mul(exactly(sign * 0x1p-54))
			tape.Eval(program, []exact.Number{exactly(x), exactly(y).Add(exactly(sign * err)), exactly(z).Add(rounding)}, truth)
			for i, bound := range bounds {
				if total++; !(bound <= math.MaxFloat64) {
					continue
				}
				finite++
				if truth[i].Undefined() || !(math.Abs(values[i]) <= math.MaxFloat64) {
					t.Fatalf("seed %d: %v at %v, %v ± %v, %v is undefined, with bound %v", seed, roots[i], x, y, err, z, bound)
				}
				if sign, sure := truth[i].Sub(exactly(values[i])).Abs().Sub(exactly(bound)).Sign(); sure && sign > 0 {
					t.Fatalf("seed %d: %v at %v, %v ± %v, %v is %v, not %v ± %v",
						seed, roots[i], x, y, err, z, truth[i].Float(), values[i], bound)
				}
			}
		}
	}
	if finite < total*3/4 {
		t.Errorf("only %d of %d bounds are finite", finite, total)
	}
}

func TestBoundsAreUseful(t *testing.T) {
	x, y, one := expr.Var("x"), expr.Var("y"), expr.Int(1)
	for _, test := range []struct {
		e          expr.Expr
		x, y, most float64
	}{
		{x.Mul(y).Div(one.Add(y)).Add(x), 0, 3, 0},
		{x.Pow(y), 0, 0.5, 0},
		{x.Mul(expr.Apply(expr.OpExp, y.Neg())), 2, 1, 1e-14},
		{x.Mul(y), 1e-100, 1e-100, 1e-214},
		{expr.Apply(expr.OpMin, x, y), 1, 1e100, 1e-15},
	} {
		if _, bounds := evaluate([]expr.Expr{x, y}, []expr.Expr{test.e}, nil)(test.x, test.y); !(bounds[0] <= test.most) {
			t.Errorf("%v at %v, %v has bound %v, want at most %v", test.e, test.x, test.y, bounds[0], test.most)
		}
	}
}

// The float value of each of these is finite, though the expression is undefined.
func TestHiddenPolesVoidTheBound(t *testing.T) {
	x, one := expr.Var("x"), expr.Int(1)
	pole := one.Div(x)
	roots := []expr.Expr{
		one.Div(pole), expr.Apply(expr.OpMin, pole, one), expr.Apply(expr.OpAtan, pole),
		expr.Apply(expr.OpTanh, pole), expr.Apply(expr.OpExp, expr.Apply(expr.OpLog, x)),
	}
	values, bounds := evaluate([]expr.Expr{x}, roots, nil)(0)
	for i, bound := range bounds {
		if bound <= math.MaxFloat64 {
			t.Errorf("%v at 0 is %v ± %v", roots[i], values[i], bound)
		}
	}
}
