package tape_test

import (
	"cmp"
	"math"
	"testing"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/tape"
)

func unary(f func(float64) float64) func(x, _ float64) float64 {
	return func(x, _ float64) float64 { return f(x) }
}

// references computes each operator with the standard library.
var references = map[expr.Op]func(x, y float64) float64{
	expr.OpAdd: func(x, y float64) float64 { return x + y },
	expr.OpSub: func(x, y float64) float64 { return x - y },
	expr.OpMul: func(x, y float64) float64 { return x * y },
	expr.OpDiv: func(x, y float64) float64 { return x / y },
	expr.OpNeg: func(x, _ float64) float64 { return -x },
	expr.OpPow: math.Pow, expr.OpMin: math.Min, expr.OpMax: math.Max,
	expr.OpAbs: unary(math.Abs), expr.OpSqrt: unary(math.Sqrt), expr.OpExp: unary(math.Exp), expr.OpLog: unary(math.Log),
	expr.OpSin: unary(math.Sin), expr.OpCos: unary(math.Cos), expr.OpTan: unary(math.Tan),
	expr.OpAtan: unary(math.Atan), expr.OpTanh: unary(math.Tanh), expr.OpSinh: unary(math.Sinh),
	expr.OpCosh: unary(math.Cosh), expr.OpAsin: unary(math.Asin), expr.OpAcos: unary(math.Acos),
	expr.OpLog10: unary(math.Log10), expr.OpCbrt: unary(math.Cbrt), expr.OpFloor: unary(math.Floor), expr.OpCeil: unary(math.Ceil),
	expr.OpMod:       func(x, y float64) float64 { return x - y*math.Floor(x/y) },
	expr.OpSign:      func(x, _ float64) float64 { return float64(cmp.Compare(x, 0)) },
	expr.OpHeaviside: func(x, _ float64) float64 { return above(x, 1) },
	expr.OpAbove:     above,
	expr.OpBelow:     func(x, y float64) float64 { return y - above(x, y) },
}

func above(x, y float64) float64 {
	if x >= 0 {
		return y
	}
	return 0
}

// Each operator goes through floats, batches, error bounds, intervals, exact
// numbers and constant folding, and its row's properties are held to its values.
func TestEveryOperatorInEveryEvaluator(t *testing.T) {
	for _, op := range expr.Functions() {
		if references[op] == nil {
			t.Errorf("%v has no reference here", op)
		}
	}
	points := []float64{-30, -8, -2.5, -1, -0.75, -0x1p-40, 0, 0x1p-40, 0.25, 0.875, 1, 2, 3.5, 27, 100}
	for op, reference := range references {
		for _, y := range []float64{-3, -0.5, 0, 0.75, 2} {
			previous := math.Inf(-1)
			for _, x := range points {
				want := reference(x, y)
				defined := math.Abs(want) <= math.MaxFloat64
				checkEvaluators(t, op, x, y, want, defined)
				if !defined {
					continue
				}
				checkSlope(t, op, x, y)
				if bound, ok := op.Bound(); ok && math.Abs(want) > bound || op.Increasing() && want < previous {
					t.Errorf("%v(%v) = %v contradicts its row", op, x, want)
				}
				previous = want
			}
		}
	}
}

var operands = []expr.Expr{expr.Var("x"), expr.Var("y")}

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-13*math.Abs(want) }

func checkEvaluators(t *testing.T, op expr.Op, x, y, want float64, defined bool) {
	e := expr.Apply(op, operands[:op.Arity()]...)
	program := tape.Compile(operands, []expr.Expr{e})
	exactInputs := map[expr.Expr]expr.Expr{operands[0]: expr.Int(0), operands[1]: expr.Int(0)}
	floats, bounds := evaluate(operands, []expr.Expr{e}, exactInputs)(x, y)
	batch := [][]float64{{x}, {y}}
	program.Batch(batch, batch[:1], 1)
	boxes := []interval.Interval{interval.Point(x), interval.Point(y)}
	tape.Eval(program, boxes, boxes[:1])
	numbers := []exact.Number{exactly(x), exactly(y)}
	tape.Eval(program, numbers, numbers[:1])
	xRat, _ := exactly(x).Rat()
	yRat, _ := exactly(y).Rat()
	constant := e.Substitute(map[expr.Expr]expr.Expr{operands[0]: expr.Rat(xRat), operands[1]: expr.Rat(yRat)})
	folded := exact.Constant(constant)

	if boxes[0].Defined() != defined || numbers[0].Defined() != defined || folded.Defined() != defined {
		t.Fatalf("%v at %v, %v is %v, but %v, %v and %v", e, x, y, want, boxes[0], numbers[0], folded)
	}
	if meetsRequirement(e, x, y) != defined {
		t.Errorf("%v at %v, %v is %v, which contradicts its domain", e, x, y, want)
	}
	if !defined {
		if bounds[0] <= math.MaxFloat64 {
			t.Errorf("%v at %v, %v is undefined, but has the bound %v", e, x, y, bounds[0])
		}
		return
	}
	for _, got := range []float64{floats[0], batch[0][0], boxes[0].Lo, boxes[0].Hi, numbers[0].Float(), folded.Float()} {
		if !near(got, want) {
			t.Errorf("%v at %v, %v is %v, want %v", e, x, y, got, want)
		}
	}
	if miss := numbers[0].Sub(exactly(floats[0])).Abs().Float(); miss > bounds[0] {
		t.Errorf("%v at %v, %v is off by %v, beyond its bound %v", e, x, y, miss, bounds[0])
	}
}

func meetsRequirement(e expr.Expr, x, y float64) bool {
	of, requirement := e.Domain()
	if requirement == expr.Nothing {
		return true
	}
	values, _ := evaluate(operands, []expr.Expr{of}, nil)(x, y)
	v := values[0]
	return map[expr.Requirement]bool{
		expr.NonZero: v != 0, expr.NonNegative: v >= 0, expr.Positive: v > 0,
		expr.PowerBase: v > 0 || v == 0 && y >= 0 || v < 0 && y == math.Floor(y),
	}[requirement]
}

// checkSlope compares derivatives with central differences, and requires that
// a function which jumps is declared to, and has no derivative there.
func checkSlope(t *testing.T, op expr.Op, x, y float64) {
	const h = 0x1p-55
	e, reference := expr.Apply(op, operands[:op.Arity()]...), references[op]
	slopes, _ := evaluate(operands, []expr.Expr{e.Diff(operands[0]), e.Diff(operands[1])}, nil)(x, y)
	for i, step := range [][2]float64{{1e-6*math.Abs(x) + h, 0}, {0, 1e-6*math.Abs(y) + h}} {
		below, above := reference(x-step[0], y-step[1]), reference(x+step[0], y+step[1])
		size, width := math.Abs(below)+math.Abs(above), 2*(step[0]+step[1])
		want := (above - below) / width
		switch {
		case math.Abs(above-below) > 0.1+size/100:
			if op.Continuous() || !math.IsNaN(slopes[i]) && !math.IsInf(slopes[i], 0) {
				t.Errorf("%v jumps at %v, %v, but is called continuous or has the slope %v", e, x, y, slopes[i])
			}
		case !math.IsInf(slopes[i], 0) && math.Abs(slopes[i]-want) > 1e-5*math.Abs(want)+1e-15*size/width+1e-12:
			t.Errorf("%v at %v, %v has the slope %v in %v, want %v", e, x, y, slopes[i], operands[i], want)
		}
	}
}
