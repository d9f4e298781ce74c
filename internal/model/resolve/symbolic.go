package resolve

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/text/syntax"
)

// A Symbolic is a Model whose System keeps the names of the user's functions:
// each call at a state is an [expr.Call]. That takes a function of one number that
// reads no state or time by itself; any other is written out.
type Symbolic struct {
	*Model
	Functions []Function
	// ArgumentNames holds the names by which the file passes arguments to them.
	ArgumentNames map[expr.Expr]string
}

// A Function has a Body in its Param and the model's parameters, with no calls.
type Function struct{ Symbol, Param, Body expr.Expr }

// Symbolic is Model with the user's function names kept.
func (f *File) Symbolic(s Settings) (symbolic *Symbolic, err error) {
	defer syntax.Catch(&err)
	kept := &Symbolic{}
	r, err := f.modelRun(s, kept)
	if err != nil {
		return nil, err
	}
	r.asModel.symbolic = nil
	kept.Model = r.model(s)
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

// opaque returns a call with the function's name in it, if it can be kept.
func (m *modelling) opaque(e env, d *decl, f *formula, a *syntax.Apply) (expr.Expr, bool) {
	r, function := e.run(), expr.Function(d.name.Spelling, 0, true)
	if len(a.Args) != 1 || e.scenario != r.base {
		return expr.Expr{}, false
	}
	arg, isNumber := e.eval(a.Args[0]).(expr.Expr)
	if !isNumber {
		return expr.Expr{}, false
	}
	r.spendOn(1, a, arg)
	readsState := slices.ContainsFunc(expr.Variables(arg), func(v expr.Expr) bool { return m.params[v] == nil })
	if !readsState || !m.define(r, function, f) {
		return expr.Expr{}, false
	}
	if passed, ok := a.Args[0].(*syntax.Name); ok {
		m.symbolic.ArgumentNames[arg] = passed.Spelling
	}
	return expr.Call{Function: function, Arguments: []expr.Expr{arg}}.Expr(), true
}

// define lists a function, unless it is more than a formula in its argument.
func (m *modelling) define(r *run, function expr.Expr, f *formula) bool {
	symbolic := m.symbolic
	if slices.ContainsFunc(symbolic.Functions, func(known Function) bool { return known.Symbol == function }) {
		return true
	}
	defer r.inline()()
	probe, param := r.base.probe(), r.fresh(f.params[0].Spelling)
	body, isNumber := env{frame: probe, inClaim: f.inClaim}.bind(f.params[0], param).eval(f.body).(expr.Expr)
	if !isNumber || probe.reads > 0 || probe.births {
		return false
	}
	symbolic.Functions = append(symbolic.Functions, Function{function, param, body})
	return true
}
