package conditions

import (
	"fmt"
	"maps"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/resolve"
)

// A Call is one of the user's functions, or its derivative, at an argument. In
// a formula it is a variable with a name such as s1'(J).
type Call struct {
	Name       string
	Derivative bool
	Arg        expr.Expr
}

// A chain differentiates through calls by the chain rule, and spells them.
type chain struct {
	*writer
	// calls holds the system's symbols for calls, and those made for their derivatives.
	calls  map[expr.Expr]resolve.Call
	slopes map[expr.Expr]expr.Expr
	// spelled holds the variables that stand for calls in finished formulas.
	spelled map[expr.Expr]Call
	// arguments holds the names given to long arguments.
	arguments []Definition
	// step names the unit step, once it is needed.
	step string
}

func newChain(w *writer, calls map[expr.Expr]resolve.Call) *chain {
	return &chain{writer: w, calls: maps.Collect(maps.All(calls)), slopes: map[expr.Expr]expr.Expr{}, spelled: map[expr.Expr]Call{}}
}

// diff returns the total derivative of e with respect to x.
func (c *chain) diff(e, x expr.Expr) expr.Expr {
	total, times := e.Diff(x), model.Symbols{}.Mul
	for _, v := range expr.Variables(e) {
		call, ok := c.calls[v]
		if !ok {
			continue
		}
		if _, ok := c.slopes[v]; !ok {
			c.slopes[v] = expr.Tagged("'", -1-len(c.slopes))
			c.calls[c.slopes[v]] = call
		}
		total = total.Add(times(e.Diff(v), times(c.slopes[v], c.diff(call.Arg, x))))
	}
	return total.Substitute(c.sides(e))
}

// sides writes, for each min and max in e, the sign that its derivative holds as
// a call of the unit step, which reads better than (a − b)/|a − b|.
func (c *chain) sides(e expr.Expr) map[expr.Expr]expr.Expr {
	with := map[expr.Expr]expr.Expr{}
	for _, f := range expr.Nodes(e) {
		if f.Op() != expr.OpMin && f.Op() != expr.OpMax {
			continue
		}
		if c.step == "" {
			c.step = c.freeLetter("H", "U", "Theta")
		}
		a, b := f.Operands()
		side, symbol, sign := a.Sub(b).Div(a.Sub(b).Abs()), expr.Tagged(c.step, -1-len(c.calls)), expr.Int(1)
		if a.Op() == expr.OpConst {
			a, b, sign = b, a, expr.Int(-1)
		}
		c.calls[symbol] = resolve.Call{Name: c.step, Arg: a.Sub(b)}
		with[side] = sign.Mul(expr.Int(2).Mul(symbol).Sub(expr.Int(1)))
	}
	return with
}

// unitStep defines the unit step, if it is used.
func (c *chain) unitStep() []resolve.Function {
	if c.step == "" {
		return nil
	}
	u := expr.Var("u")
	return []resolve.Function{{Name: c.step, Param: u, Body: expr.Int(1).Add(u.Div(u.Abs())).Div(expr.Int(2))}}
}

// A moment renames the states for one time, with a suffix such as "(1)".
type moment struct {
	states map[expr.Expr]expr.Expr
	suffix string
}

// spell returns e at a moment, with its calls under their printed names.
func (c *chain) spell(e expr.Expr, at moment) expr.Expr {
	with := map[expr.Expr]expr.Expr{}
	maps.Copy(with, at.states)
	for _, v := range expr.Variables(e) {
		if call, ok := c.calls[v]; ok {
			spelled := Call{call.Name, v.Name() == "'", c.argument(call, at)}
			with[v] = expr.Var(fmt.Sprintf("%s%s(%v)", call.Name, map[bool]string{true: "'"}[spelled.Derivative], spelled.Arg))
			c.spelled[with[v]], c.rank[with[v]] = spelled, callRank
		}
	}
	return e.Substitute(with)
}

// argument returns a call's argument, or a name for it if the file has one or it is long.
func (c *chain) argument(call resolve.Call, at moment) expr.Expr {
	arg := c.operand(c.spell(call.Arg, at))
	if k := slices.IndexFunc(c.arguments, func(d Definition) bool { return d.Value == arg }); k >= 0 {
		return c.arguments[k].Name
	}
	name := call.ArgName
	switch {
	case arg.Op().Arity() == 0, name == "" && size(arg) <= inlineSize:
		return arg
	case name == "" || c.taken[name+at.suffix]:
		name = c.freeLetter("w", "u", "v", "y")
	}
	c.taken[name+at.suffix] = true
	c.arguments = append(c.arguments, Definition{expr.Var(name + at.suffix), arg})
	return expr.Var(name + at.suffix)
}

// jacobian returns the derivative of a step at a moment.
func (c *chain) jacobian(step, states []expr.Expr, at moment) model.Matrix {
	return model.NewMatrix(len(step), len(step), func(i, j int) expr.Expr {
		if c.ctx.Err() != nil {
			return expr.Int(0)
		}
		return c.spell(c.diff(step[i], states[j]), at)
	})
}
