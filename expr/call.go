package expr

import (
	"slices"
	"strconv"
	"strings"
)

// Function returns a variable that stands for an unknown function, and is used
// through [Call]. [Variables] lists it like any other, so an expression such as
// s(0) is never taken for a number. definedAtZero promises that the function
// and its derivatives are defined where all its arguments are 0.
func Function(name string, tag int, definedAtZero bool) Expr {
	return intern(node{op: OpVar, total: definedAtZero, function: true, text: name, tag: tag})
}

// IsFunction reports whether e was made by [Function].
func (e Expr) IsFunction() bool { return e.h.Value().function }

// A Call is an unknown function, or one of its derivatives, at some arguments.
// The function is taken to be smooth, on a domain that only the caller knows.
type Call struct {
	Function Expr
	// Partials lists, from 0, the arguments by which it is differentiated.
	Partials  []int
	Arguments []Expr
}

// Expr returns the call as an expression, whose operation is [OpCall].
func (c Call) Expr() Expr {
	head := c.Function
	for _, i := range slices.Sorted(slices.Values(c.Partials)) {
		head = Apply(OpPartial, head, Int(int64(i)))
	}
	last := len(c.Arguments) - 1
	list := c.Arguments[last]
	for _, argument := range slices.Backward(c.Arguments[:last]) {
		list = Apply(OpArguments, argument, list)
	}
	return Apply(OpCall, head, list)
}

// Call takes e apart, if it is a call.
func (e Expr) Call() (Call, bool) {
	if e.Op() != OpCall {
		return Call{}, false
	}
	head, list := e.Operands()
	c := Call{Arguments: listed(list)}
	for head.Op() == OpPartial {
		var index Expr
		head, index = head.Operands()
		i, _ := index.Int()
		c.Partials = slices.Insert(c.Partials, 0, i)
	}
	c.Function = head
	return c, true
}

// Calls returns the calls under the roots, inner ones first.
func Calls(roots ...Expr) []Expr {
	return slices.DeleteFunc(Nodes(roots...), func(e Expr) bool { return e.Op() != OpCall })
}

// Define returns the roots with a formula in place of the unknown function f:
// f(parameters…) = body.
func Define(f Expr, parameters []Expr, body Expr, roots ...Expr) []Expr {
	return rewrite(roots, func(e, a, b Expr) Expr {
		if e.Op().Arity() == 0 {
			return e
		}
		e = build(e.Op(), a, b)
		c, ok := e.Call()
		if !ok || c.Function != f {
			return e
		}
		value := body
		for _, i := range c.Partials {
			value = value.Diff(parameters[i])
		}
		at := map[Expr]Expr{}
		for i, parameter := range parameters {
			at[parameter] = c.Arguments[i]
		}
		return value.Substitute(at)
	})
}

// listed returns the items of a list of arguments.
func listed(list Expr) []Expr {
	var items []Expr
	for list.Op() == OpArguments {
		var first Expr
		first, list = list.Operands()
		items = append(items, first)
	}
	return append(items, list)
}

// callIsTotal reports whether a call is known to be defined.
func callIsTotal(head, list Expr) bool {
	return head.Total() && !slices.ContainsFunc(listed(list), func(e Expr) bool { return e != zero })
}

// chainRule differentiates a call, given the derivative of its list of arguments.
func chainRule(e, _, slopes Expr) Expr {
	c, _ := e.Call()
	sum := zero
	for i, slope := range listed(slopes) {
		partial := Call{c.Function, append(slices.Clone(c.Partials), i), c.Arguments}
		sum = sum.Add(times(partial.Expr(), slope))
	}
	return sum
}

// listRule differentiates a list of arguments item by item. The rest of the
// list has the derivative 0 if all of it is constant.
func listRule(_, first, rest Expr) Expr { return Apply(OpArguments, first, rest) }

// print writes s'(z), or ∂2f(x, y) for a function of several arguments.
func (c Call) print(w *strings.Builder) {
	w.WriteString(c.head(c.Function.Name(), "∂", "") + "(")
	for i, argument := range c.Arguments {
		if i > 0 {
			w.WriteString(", ")
		}
		argument.print(w, sumLevel)
	}
	w.WriteByte(')')
}

func (c Call) typeset(w *strings.Builder) {
	w.WriteString(c.head(typesetName(c.Function.Name()), `\partial_{`, "} ") + `\left(`)
	for i, argument := range c.Arguments {
		if i > 0 {
			w.WriteString(", ")
		}
		argument.typeset(w, sumLevel)
	}
	w.WriteString(`\right)`)
}

// head adds the marks of the derivatives to the function's name.
func (c Call) head(name, beforeIndex, afterIndex string) string {
	if len(c.Arguments) == 1 {
		return name + strings.Repeat("'", len(c.Partials))
	}
	for _, i := range slices.Backward(c.Partials) {
		name = beforeIndex + strconv.Itoa(i+1) + afterIndex + name
	}
	return name
}
