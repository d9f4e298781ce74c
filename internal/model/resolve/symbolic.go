package resolve

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/text/syntax"
)

// A Symbolic is a Model whose System keeps the names of the user's functions:
// each call at a state is a variable. That takes a function of one number that
// reads no state or time by itself; any other is written out.
type Symbolic struct {
	*Model
	Calls     map[expr.Expr]Call
	Functions []Function
}

// A Call is a function at an argument, which may hold further calls.
type Call struct {
	Name string
	Arg  expr.Expr
	// ArgName is the name by which the file passes the argument, if any.
	ArgName string
}

// A Function has a Body in its Param and the model's parameters, with no calls.
type Function struct {
	Name        string
	Param, Body expr.Expr
}

// Symbolic is Model with the user's function names kept.
func (f *File) Symbolic(s Settings) (symbolic *Symbolic, err error) {
	defer syntax.Catch(&err)
	kept := &Symbolic{}
	r, err := f.modelRun(s, kept)
	if err != nil {
		return nil, err
	}
	r.asModel.symbolic = nil
	kept.Model = r.model()
	kept.Model.settings = s
	return kept, nil
}

// inline has calls written out until its result is called.
func (r *run) inline() (restore func()) {
	m := r.asModel
	if m == nil {
		return func() {}
	}
	symbolic := m.symbolic
	m.symbolic = nil
	return func() { m.symbolic = symbolic }
}

// opaque returns the variable that stands for a call, if it can be kept.
func (m *modelling) opaque(e env, d *decl, f *formula, a *syntax.Apply) (expr.Expr, bool) {
	r, name := e.run(), d.name.Spelling
	if len(a.Args) != 1 || e.world != r.base {
		return expr.Expr{}, false
	}
	arg, isNumber := e.eval(a.Args[0]).(expr.Expr)
	if !isNumber {
		return expr.Expr{}, false
	}
	r.spendOn(1, a, arg)
	if !slices.ContainsFunc(expr.Variables(arg), func(v expr.Expr) bool { return m.params[v] == nil }) || !m.define(r, name, f) {
		return expr.Expr{}, false
	}
	// The tag comes from the argument, so that equal calls are one variable.
	r.shared.key("", []expr.Expr{arg})
	symbol := expr.Tagged(fmt.Sprintf("%s(…)", name), -r.shared.ids[arg])
	call := Call{Name: name, Arg: arg}
	if passed, ok := a.Args[0].(*syntax.Name); ok {
		call.ArgName = passed.Spelling
	}
	m.symbolic.Calls[symbol] = call
	return symbol, true
}

// define lists a function, unless it is more than a formula in its argument.
func (m *modelling) define(r *run, name string, f *formula) bool {
	symbolic := m.symbolic
	if slices.ContainsFunc(symbolic.Functions, func(known Function) bool { return known.Name == name }) {
		return true
	}
	defer r.inline()()
	probe, param := r.base.probe(), r.fresh(f.params[0].Spelling)
	body, isNumber := env{frame: probe, inClaim: f.inClaim}.bind(f.params[0], param).eval(f.body).(expr.Expr)
	if !isNumber || probe.reads > 0 || probe.births {
		return false
	}
	symbolic.Functions = append(symbolic.Functions, Function{name, param, body})
	return true
}
