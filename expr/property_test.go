package expr

import (
	"cmp"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
)

// A sample is an expression with a function of (x, y) that was built beside it,
// and so shares nothing with the constructors' simplifications.
type sample struct {
	Expr
	at func(x, y float64) float64
}

var unary = map[Op]func(float64) float64{
	OpNeg: func(a float64) float64 { return -a }, OpAbs: math.Abs, OpSqrt: math.Sqrt, OpExp: math.Exp, OpLog: math.Log,
	OpSin: math.Sin, OpCos: math.Cos, OpTan: math.Tan, OpAtan: math.Atan, OpTanh: math.Tanh,
	OpSinh: math.Sinh, OpCosh: math.Cosh, OpAsin: math.Asin, OpAcos: math.Acos, OpLog10: math.Log10, OpCbrt: math.Cbrt,
	OpFloor: math.Floor, OpCeil: math.Ceil,
	OpSign:      func(a float64) float64 { return float64(cmp.Compare(a, 0)) },
	OpHeaviside: func(a float64) float64 { return pick(a >= 0, 1, 0) },
}

var binary = map[Op]func(a, b float64) float64{
	OpAdd: func(a, b float64) float64 { return a + b }, OpSub: func(a, b float64) float64 { return a - b },
	OpMul: func(a, b float64) float64 { return a * b }, OpDiv: func(a, b float64) float64 { return a / b },
	OpPow: math.Pow, OpMin: math.Min, OpMax: math.Max,
	OpMod:   func(a, b float64) float64 { return a - b*math.Floor(a/b) },
	OpIf:    func(a, b float64) float64 { return a + b },
	OpAbove: func(a, b float64) float64 { return pick(a >= 0, b, 0) },
	OpBelow: func(a, b float64) float64 { return pick(a < 0, b, 0) },
}

func pick(first bool, a, b float64) float64 {
	if first {
		return a
	}
	return b
}

// operate gives NaN where an operand or the result is undefined.
func operate(op Op, a, b float64) float64 {
	var value float64
	if op.Arity() == 1 {
		value = unary[op](a)
	} else {
		value = binary[op](a, b) + 0*b
	}
	return value + 0*value + 0*a
}

func draw(random *rand.Rand, depth int) sample {
	if depth == 0 || random.IntN(6) == 0 {
		switch random.IntN(7) {
		case 0, 1, 2:
			return sample{Var("x"), func(x, _ float64) float64 { return x }}
		case 3:
			return sample{Var("y"), func(_, y float64) float64 { return y }}
		case 4:
			return sample{Pi(), func(_, _ float64) float64 { return math.Pi }}
		}
		p, q := random.Int64N(9)-4, 1+random.Int64N(4)
		return sample{Rat(big.NewRat(p, q)), func(_, _ float64) float64 { return float64(p) / float64(q) }}
	}
	if random.IntN(8) == 0 {
		c, holds := drawCondition(random, depth-1)
		a, b := draw(random, depth-1), draw(random, depth-1)
		return sample{If(c, a.Expr, b.Expr), func(x, y float64) float64 {
			return pick(holds(x, y) == 1, a.at(x, y), b.at(x, y)) + 0*holds(x, y)
		}}
	}
	all := append(Functions(), OpNeg)
	op := all[random.IntN(len(all))]
	if random.IntN(2) == 0 {
		op = OpAdd + Op(random.IntN(5))
	}
	a, b := draw(random, depth-1), draw(random, depth-1)
	return sample{Apply(op, []Expr{a.Expr, b.Expr}[:op.Arity()]...), func(x, y float64) float64 { return operate(op, a.at(x, y), b.at(x, y)) }}
}

// drawCondition returns a condition, with a function that is 1 where it holds, 0 where it fails, and else NaN.
func drawCondition(random *rand.Rand, depth int) (Condition, func(x, y float64) float64) {
	if kind := random.IntN(8); kind < 3 && depth > 0 {
		c, first := drawCondition(random, depth-1)
		d, second := drawCondition(random, depth-1)
		switch kind {
		case 0:
			return c.And(d), func(x, y float64) float64 { return pick(first(x, y) == 1, second(x, y), first(x, y)) }
		case 1:
			return c.Or(d), func(x, y float64) float64 { return pick(first(x, y) == 0, second(x, y), first(x, y)) }
		}
		return c.Not(), func(x, y float64) float64 { return 1 - first(x, y) }
	}
	a, b := draw(random, min(depth, 1)), draw(random, min(depth, 1))
	relation := []string{"<", "<=", ">", ">=", "==", "!="}[random.IntN(6)]
	c, _ := Compare(a.Expr, relation, b.Expr)
	return c, func(x, y float64) float64 {
		u, v := a.at(x, y), b.at(x, y)
		holds := map[string]bool{"<": u < v, "<=": u <= v, ">": u > v, ">=": u >= v, "==": u == v, "!=": u != v}
		return pick(holds[relation], 1, 0) + 0*u + 0*v
	}
}

// The graph is evaluated at every node, while the sample skips the pieces that are not taken.
func TestAPieceThatIsNotTakenMayBeUndefined(t *testing.T) {
	random, undefined := rand.New(rand.NewPCG(5, 5)), 0
	for range 4000 {
		s, x, y := draw(random, 4), 4*random.Float64()-2, 4*random.Float64()-2
		got, want := evaluate(s.Expr, x, y), s.at(x, y)
		if math.IsNaN(want) {
			undefined++
		}
		if math.IsNaN(got) != math.IsNaN(want) && !nearAnEdge(s.Expr, x, y) {
			t.Fatalf("%v at x = %v, y = %v: got %v, want %v", s.Expr, x, y, got, want)
		}
	}
	if undefined < 400 || undefined > 3000 {
		t.Errorf("%d samples were undefined", undefined)
	}
}

// nearAnEdge reports whether floats may overflow in e, or round across a jump.
func nearAnEdge(e Expr, x, y float64) bool {
	for _, n := range Nodes(e) {
		if size := math.Abs(evaluate(n, x, y)); size > 1e4 || size > 0 && size < 1e-9 {
			return true
		}
	}
	return false
}

func evaluate(e Expr, x, y float64) float64 {
	values := map[Expr]float64{Var("x"): x, Var("y"): y, Pi(): math.Pi}
	for _, n := range Nodes(e) {
		if constant, ok := n.Float(); ok {
			values[n] = constant
		} else if a, b := n.Operands(); n.Op().Arity() > 0 {
			values[n] = operate(n.Op(), values[a], values[b])
		}
	}
	return values[e]
}

func near(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance*(1+math.Abs(b)) }

func TestPrintingAndParsingRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		e := draw(random, 5).Expr
		if got, err := Parse(e.String()); got != e {
			t.Fatalf("%v was read as %v, %v", e, got, err)
		}
	}
}

// LaTeX drops brackets that only group, so the values are compared.
func TestLaTeXReadsBack(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		s := draw(random, 3)
		got, err := Parse(s.LaTeX())
		if err != nil {
			t.Fatal(err)
		}
		if want := evaluate(s.Expr, 0.7, 1.3); math.Abs(want) < 1e6 && !near(evaluate(got, 0.7, 1.3), want, 1e-7) {
			t.Fatalf("%s was read as %v, not as %v", s.LaTeX(), got, s.Expr)
		}
	}
}

func TestDerivativesAgreeWithFiniteDifferences(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(3, 3)), 0
	for range 4000 {
		s, x, y := draw(random, 4), 4*random.Float64()-1, 4*random.Float64()-1
		slope := func(step float64) float64 {
			return fd.Derivative(func(x float64) float64 { return s.at(x, y) }, x, &fd.Settings{Formula: fd.Central, Step: step})
		}
		// Near a kink or a pole, two steps disagree.
		want, got := slope(1e-5), evaluate(s.Diff(Var("x")), x, y)
		if !near(slope(1e-4), want, 1e-6) || !moderate(s.Expr, x, y) || math.IsNaN(got) && mayLackASlope(s.Expr) {
			continue
		}
		if compared++; !near(got, want, 1e-5) || !near(evaluate(s.Expr, x, y), s.at(x, y), 1e-7) {
			t.Fatalf("%v at x = %v, y = %v: got the slope %v, want %v", s.Expr, x, y, got, want)
		}
	}
	if compared < 2000 {
		t.Errorf("only %d slopes were compared", compared)
	}
}

// moderate reports whether no part of e is so large as to swallow a small step in x.
func moderate(e Expr, x, y float64) bool {
	for _, n := range Nodes(e) {
		if !(math.Abs(evaluate(n, x, y)) < 1e4) {
			return false
		}
	}
	return true
}

// mayLackASlope reports whether e has an operation whose slope is undefined at
// a point of its domain, where an operand such as x/x - 1 may stay.
func mayLackASlope(e Expr) bool {
	for _, n := range Nodes(e) {
		if op := n.Op(); op == OpAbs || op == OpMin || op == OpMax || op == OpSqrt || !op.Continuous() || op > OpCosh {
			return true
		}
	}
	return false
}

func TestSlopesAtSpecialPoints(t *testing.T) {
	nan := math.NaN()
	for text, want := range map[string]float64{"x^2": 0, "x^1": 1, "(x - 2)^3": 12, "max(x, y)": 0, "min(x, y)": 1, "abs(x)": nan, "sqrt(x)": nan, "max(x, 0)": nan} {
		if got := evaluate(parse(t, text).Diff(Var("x")), 0, 1); got != want && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Errorf("%s at x = 0, y = 1: got %v, want %v", text, got, want)
		}
	}
}

func TestSubstitutionIsSimultaneous(t *testing.T) {
	random, x, y := rand.New(rand.NewPCG(4, 4)), Var("x"), Var("y")
	for range 1000 {
		e := draw(random, 4).Expr
		got, want := evaluate(e.Substitute(map[Expr]Expr{x: y, y: x}), 0.7, 1.3), evaluate(e, 1.3, 0.7)
		if got != want && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Fatalf("%v: got %v, want %v", e, got, want)
		}
	}
}
