package conditions

import (
	"maps"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
)

// A moment renames the states for one time, with a suffix such as "(1)".
type moment struct {
	states map[expr.Expr]expr.Expr
	suffix string
}

// spell returns e at a moment, with names for the long arguments of its calls.
func (w *writer) spell(e expr.Expr, at moment) expr.Expr {
	with := maps.Clone(at.states)
	for _, node := range expr.Calls(e) {
		call, _ := node.Call()
		for i, arg := range call.Arguments {
			call.Arguments[i] = w.argument(w.operand(arg.Substitute(with)), w.argumentNames[arg], at)
		}
		with[node] = call.Expr()
	}
	return e.Substitute(with)
}

// argument returns a call's argument, or a name for it if the file has one or it is long.
func (w *writer) argument(arg expr.Expr, name string, at moment) expr.Expr {
	if k := slices.IndexFunc(w.arguments, func(d Definition) bool { return d.Value == arg }); k >= 0 {
		return w.arguments[k].Name
	}
	switch {
	case arg.Op().Arity() == 0, name == "" && size(arg) <= inlineSize:
		return arg
	case name == "" || w.taken[name+at.suffix]:
		name = w.freeLetter("w", "u", "v", "y")
	}
	w.taken[name+at.suffix] = true
	w.arguments = append(w.arguments, Definition{expr.Var(name + at.suffix), arg})
	return expr.Var(name + at.suffix)
}

// jacobian returns the derivative of a step at a moment. The derivatives of min and
// max are written with the unit step, which reads better than (a − b)/|a − b|.
func (w *writer) jacobian(step, states []expr.Expr, at moment) model.Matrix {
	steps := map[expr.Expr]expr.Expr{}
	for _, f := range expr.Nodes(step...) {
		if a, b := f.Operands(); f.Op() == expr.OpMin || f.Op() == expr.OpMax {
			side, sign := a.Sub(b).Div(a.Sub(b).Abs()), expr.Int(1)
			if a.Op() == expr.OpConst {
				a, b, sign = b, a, expr.Int(-1)
			}
			steps[side] = sign.Mul(expr.Int(2).Mul(expr.Apply(expr.OpHeaviside, a.Sub(b))).Sub(expr.Int(1)))
		}
	}
	m := model.Jacobian(step, states).Substitute(steps)
	return model.NewMatrix(len(m), len(m), func(i, j int) expr.Expr { return w.spell(m[i][j], at) })
}
