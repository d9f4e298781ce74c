// Package secondopinion gives a second opinion on the numbers behind a counterexample.
//
// It writes an expression as fully parenthesised text and has govaluate
// evaluate it, so that neither our printer nor our compiler takes part.
package secondopinion

import (
	"cmp"
	"fmt"
	"math"

	"github.com/Knetic/govaluate"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
)

const (
	// slack multiplies an expression's own rounding error, because the standard
	// library's Pow is some tens of units in the last place less accurate than ours.
	slack = 64
	// floor covers the standard library's subnormal results, which we flush to zero.
	floor = 1e-290
	// longest is the length past which a subexpression is evaluated on its own,
	// which keeps the text of a heavily shared graph small.
	longest = 400
)

// A Figure is an expression at a point, with the bounds that we found for it.
type Figure struct {
	Of        expr.Expr
	At        map[expr.Expr]float64
	Low, High float64
}

// Review returns an error if govaluate's value lies outside the figure's bounds
// by more than the expression's own rounding error. Where floats overflow or
// cannot bound that error it has no opinion.
func Review(f Figure) error {
	vars := expr.Variables(f.Of)
	in, bound := make([]float64, len(vars)), []float64{0}
	for i, v := range vars {
		if in[i] = f.At[v]; in[i] != 0 && math.Abs(in[i]) < floor {
			return nil
		}
	}
	tape.Compile(vars, tape.ErrorBound(nil, f.Of)).Float(in, bound)
	if !(bound[0] <= math.MaxFloat64) {
		return nil
	}
	got, err := evaluate(f.Of, f.At)
	if err != nil {
		return fmt.Errorf("govaluate: %w", err)
	}
	tolerance := slack*(bound[0]+math.Abs(got)*0x1p-53) + floor
	if got < f.Low-tolerance || got > f.High+tolerance {
		// The expression is not printed, as a shared graph can be vast when written out.
		return fmt.Errorf("govaluate gives %v for an expression in %v, where verdict has %v", got, vars, f.Low)
	}
	return nil
}

func evaluate(root expr.Expr, at map[expr.Expr]float64) (float64, error) {
	parameters := map[string]any{}
	named := func(x float64) string {
		name := fmt.Sprint("v", len(parameters))
		parameters[name] = x
		return name
	}
	run := func(text string) (float64, error) {
		parsed, err := govaluate.NewEvaluableExpressionWithFunctions(text, functions)
		if err != nil {
			return 0, err
		}
		result, err := parsed.Evaluate(parameters)
		x, _ := result.(float64)
		return x, err
	}
	root = tape.Expand(root)
	texts := map[expr.Expr]string{}
	for _, e := range expr.Nodes(root) {
		a, b := e.Operands()
		var text string
		switch op := e.Op(); op {
		case expr.OpVar:
			text = named(at[e])
		case expr.OpConst:
			x, _ := e.Rat().Float64()
			text = named(x)
		case expr.OpPi:
			text = named(math.Pi)
		case expr.OpInf:
			text = named(math.Inf(1))
		case expr.OpNeg:
			text = "(0 - " + texts[a] + ")"
		case expr.OpPow:
			text = "(" + texts[a] + " ** " + texts[b] + ")"
		case expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpDiv:
			text = "(" + texts[a] + " " + op.String() + " " + texts[b] + ")"
		case expr.OpIf, expr.OpAbove, expr.OpBelow:
			margin, above, below, _ := e.Choice()
			text = "(" + texts[margin] + " >= 0 ? " + cmp.Or(texts[above], "0") + " : " + cmp.Or(texts[below], "0") + ")"
		case expr.OpMin, expr.OpMax:
			text = "(" + op.String() + "(" + texts[a] + ", " + texts[b] + "))"
		default:
			text = "(" + op.String() + "(" + texts[a] + "))"
		}
		if len(text) > longest {
			x, err := run(text)
			if err != nil {
				return 0, err
			}
			text = named(x)
		}
		texts[e] = text
	}
	return run(texts[root])
}

var functions = map[string]govaluate.ExpressionFunction{
	"abs": unary(math.Abs), "sqrt": unary(math.Sqrt), "exp": unary(math.Exp), "log": unary(math.Log),
	"sin": unary(math.Sin), "cos": unary(math.Cos), "tan": unary(math.Tan),
	"atan": unary(math.Atan), "tanh": unary(math.Tanh), "floor": unary(math.Floor),
	"min": binary(math.Min), "max": binary(math.Max),
}

func unary(f func(float64) float64) govaluate.ExpressionFunction {
	return func(args ...any) (any, error) { return f(args[0].(float64)), nil }
}

func binary(f func(x, y float64) float64) govaluate.ExpressionFunction {
	return func(args ...any) (any, error) { return f(args[0].(float64), args[1].(float64)), nil }
}
