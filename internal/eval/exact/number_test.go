package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/arith/multiprec"
	"github.com/verdict/verdict/internal/eval/tape"
)

var variables = []expr.Expr{expr.Var("x"), expr.Var("y")}

var allOperations = append([]expr.Op{expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpDiv, expr.OpPow, expr.OpNeg}, expr.Functions()...)

func eval[T tape.Number[T]](t *tape.Tape, x, y T) T {
	var out [1]T
	tape.Eval(t, []T{x, y}, out[:])
	return out[0]
}

func rat(text string) Number {
	r, _ := new(big.Rat).SetString(text)
	return one.FromRat(r)
}

func TestAgainstMpmath(t *testing.T) {
	text, err := os.ReadFile("testdata/values.txt")
	if err != nil {
		t.Fatal(err)
	}
	tapes := map[string]*tape.Tape{}
	for op := expr.OpSqrt; op <= expr.OpTanh; op++ {
		tapes[op.String()] = tape.Compile(variables, []expr.Expr{expr.Apply(op, variables[0])})
	}
	tapes["pow"] = tape.Compile(variables, []expr.Expr{variables[0].Pow(variables[1])})
	for line := range strings.Lines(string(text)) {
		words := strings.Fields(line)
		x, _ := strconv.ParseFloat(words[1], 64)
		y, _ := strconv.ParseFloat(words[len(words)-2], 64)
		want := Enclosed(rat(words[len(words)-1]).Enclosure())
		got := eval(tapes[words[0]], Around(x, 0), Around(y, 0))
		if miss := got.Div(want).Sub(one).Interval(); !(miss.Mag() < 1e-70) {
			t.Errorf("%s: the relative error is in %v", line, miss)
		}
		// A narrower enclosure of the same value must be inside this one.
		finer := eval(tapes[words[0]], Around(x, 0).WithPrecision(1500), Around(y, 0))
		if sign, sure := got.Sub(finer).Sign(); sure && sign != 0 {
			t.Errorf("%s: two precisions disagree", line)
		}
		box := eval(tapes[words[0]], interval.Point(x), interval.Point(y))
		if tightest := want.Interval(); !box.Contains(want.Float()) && want.Float() != 0 || box.Lo > tightest.Lo || box.Hi < tightest.Hi {
			t.Errorf("%s: the float enclosure is %v", line, box)
		}
	}
}

func TestExactValues(t *testing.T) {
	third, inexact := rat("1/3"), one.Pi()
	for want, numbers := range map[string][]Number{
		"3/10": {rat("0.1").Add(rat("0.2")), rat("0.09").Sqrt(), rat("0.027").Pow(third), rat("0.3").Min(inexact), rat("-0.3").Abs()},
		"0":    {{}, inexact.Mul(Number{}), Number{}.Div(inexact), one.Log(), Number{}.Pow(inexact), one.Div(one.Inf()), one.Inf().Neg().Exp()},
		"1":    {Number{}.Exp(), Number{}.Cos(), Number{}.PowInt(0), one.Pow(inexact), inexact.PowInt(0), rat("-1").PowInt(1 << 30)},
		"-1/8": {rat("-2").Pow(rat("-3")), rat("1/4").Pow(rat("3/2")).Neg()},
	} {
		for i, x := range numbers {
			if r, ok := x.Rat(); !ok || r.RatString() != want {
				t.Errorf("number %d is %v, want exactly %s", i, x, want)
			}
		}
	}
}

func TestDefinedness(t *testing.T) {
	zero, inf, nearZero := Number{}, one.Inf(), one.Pi().Sin()
	for i, x := range []Number{
		one.Div(zero), zero.Div(zero), zero.Log(), rat("-1").Sqrt(), rat("-8").Pow(rat("1/3")), zero.PowInt(-1),
		zero.Mul(one.Div(zero)), zero.Log().PowInt(0), inf.Sub(inf), inf.Mul(zero), inf.Sin(), rat("-2").Pow(one.Pi()),
	} {
		if !x.Undefined() || x.Defined() {
			t.Errorf("number %d is %v, want undefined", i, x)
		}
	}
	for i, x := range []Number{one.Div(nearZero), nearZero.Sqrt(), nearZero.Log(), zero.Div(nearZero), one.Pi().Div(Int(2)).Tan()} {
		if _, sure := x.Sign(); x.Undefined() || x.Defined() || sure {
			t.Errorf("number %d is %v, want it in doubt", i, x)
		}
	}
}

func TestExtremeSizes(t *testing.T) {
	vast := rat("1e100")
	tiny := vast.Neg().Exp()
	for i, x := range []Number{
		tiny, tiny.Mul(tiny).Add(tiny), vast.Exp().Sub(vast), one.Div(tiny), one.Sub(tiny), tiny.Sqrt(),
		rat("-1e6").Exp().Sub(rat("-1000001").Exp()), Int(2).Pow(vast), vast.Exp().Log(), tiny.Atan(), tiny.Log().Neg(),
	} {
		if sign, sure := x.Sign(); !sure || sign != 1 || !x.Finite() {
			t.Errorf("number %d is %v, want it positive and finite", i, x)
		}
	}
}

func TestLongOrbitLeavesTheRationals(t *testing.T) {
	x := rat("0.3")
	for range 80 {
		x = rat("2.5").Mul(x).Mul(one.Sub(x))
	}
	if gap := x.Sub(rat("0.6")).Interval(); x.Exact() || !(gap.Mag() < 1e-20) {
		t.Errorf("the orbit is %v from its limit", gap)
	}
}

func randomExpr(random *rand.Rand, depth int) expr.Expr {
	switch {
	case depth > 0:
	case random.IntN(3) == 0:
		return expr.Rat(big.NewRat(int64(random.IntN(13)-6), int64(1+random.IntN(3))))
	default:
		return variables[random.IntN(len(variables))]
	}
	op := allOperations[random.IntN(len(allOperations))]
	operands := []expr.Expr{randomExpr(random, depth-1), randomExpr(random, random.IntN(depth))}
	return expr.Apply(op, operands[:op.Arity()]...)
}

// At a point of a box, the float value and the precise one are both in the
// box's enclosures, and no arithmetic is surer of definedness than is true.
func TestEnclosuresHoldEveryPoint(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	ends := []float64{-40, -2, -1, -0.3, 0, 0, 1e-9, 0.5, 1, 2, 3.7, 600}
	side := func() (box interval.Interval, wide Number, point float64) {
		a, b := ends[random.IntN(len(ends))], ends[random.IntN(len(ends))]
		if random.IntN(2) == 0 {
			b = a + random.Float64()/100
		}
		box = interval.New(min(a, b), max(a, b))
		point = []float64{a, b, box.Mid()}[random.IntN(3)]
		return box, Enclosed(multiprec.Float(a, defaultPrecision).Hull(multiprec.Float(b, defaultPrecision))), point
	}
	compared := 0
	for i := range 6000 {
		e := randomExpr(random, 1+i%4)
		program := tape.Compile(variables, []expr.Expr{e})
		xBox, xWide, x := side()
		yBox, yWide, y := side()
		box, wide, at := eval(program, xBox, yBox), eval(program, xWide, yWide), eval(program, Around(x, 0), Around(y, 0))
		if at.Undefined() && (box.Defined() || wide.Defined()) || at.Defined() && (box.Empty() || wide.Undefined()) {
			t.Fatalf("%v is %v at (%v, %v), but %v and %v on %v × %v", e, at, x, y, box, wide, xBox, yBox)
		}
		if !at.Defined() {
			continue
		}
		compared++
		if sign, sure := wide.Sub(at).Sign(); sure && sign != 0 || box.Intersect(at.Interval()).Empty() {
			t.Fatalf("%v is %v at (%v, %v), but %v and %v on %v × %v", e, at, x, y, box, wide, xBox, yBox)
		}
		// Tapes flush subnormal numbers, and an overflow may turn into NaN.
		var float [1]float64
		program.Float([]float64{x, y}, float[:])
		tight := eval(program, interval.Point(x), interval.Point(y)).Add(interval.New(-1e-100, 1e-100))
		if !math.IsNaN(float[0]) && tight.Defined() && !tight.Contains(float[0]) {
			t.Errorf("%v at (%v, %v) is %v in floats, outside %v", e, x, y, float[0], tight)
		}
	}
	if compared < 4000 {
		t.Errorf("only %d values were defined", compared)
	}
}

func BenchmarkFunctions(b *testing.B) {
	x := one.Pi()
	for name, f := range map[string]func(Number) Number{"add": x.Add, "mul": x.Mul, "div": x.Div, "sqrt": Number.Sqrt, "exp": Number.Exp, "log": Number.Log, "sin": Number.Sin} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				f(x)
			}
		})
	}
}
