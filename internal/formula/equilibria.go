package formula

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/poly"
	"github.com/verdict/verdict/internal/precise"
)

const (
	// maxEquilibria is the most that are written out.
	maxEquilibria = 8
	// maxBranches bounds the cases that elimination looks at.
	maxBranches = 200
)

// An elimination solves equations for the states, one factor at a time.
type elimination struct {
	*writer
	sys      *model.System
	branches int
	found    [][]expr.Expr
}

// equilibria returns those that elimination finds, for generic values of the
// parameters, the origin first. It solves only factors that are linear in a
// state or in an exponential, so there may be others.
func (w *writer) equilibria(sys *model.System) [][]expr.Expr {
	e := elimination{writer: w, sys: sys}
	e.keep(sys.Origin())
	equations := make([]expr.Expr, sys.Dim())
	for i, x := range sys.States {
		equations[i] = sys.Steps[0][i].Sub(x)
	}
	e.solve(equations, sys.States)
	return e.found
}

// solve finds the zeros of the equations. The point gives each state in terms
// of those that are still unknown.
func (e *elimination) solve(equations, point []expr.Expr) {
	if e.branches++; e.branches > maxBranches || len(e.found) == maxEquilibria {
		return
	}
	if len(equations) == 0 {
		e.keep(point)
		return
	}
	// The equation to use is the simplest of those whose factors can all be solved.
	var best []Definition
	chosen, bestCost := -1, 0
	for i, equation := range equations {
		roots, cost := e.roots(equation)
		if chosen < 0 || cost < bestCost {
			best, chosen, bestCost = roots, i, cost
		}
	}
	rest := slices.Delete(slices.Clone(equations), chosen, chosen+1)
	for _, root := range best {
		if root.Name.Op() == expr.OpExp {
			exponent, _ := root.Name.Operands()
			with := map[expr.Expr]expr.Expr{root.Name: root.Value}
			e.solve(append(expr.Substitute(with, rest...), exponent.Sub(expr.Apply(expr.OpLog, root.Value))), point)
			continue
		}
		with := map[expr.Expr]expr.Expr{root.Name: root.Value}
		e.solve(expr.Substitute(with, rest...), expr.Substitute(with, point...))
	}
}

// roots solves what factors of an equation it can. The cost is lower the more
// promising the equation is.
func (e *elimination) roots(equation expr.Expr) (roots []Definition, cost int) {
	finished := e.try(func(r *poly.Ring) {
		for _, factor := range newSpeller(r).factorize(r.From(equation).Numerator()).Factors() {
			if !e.readsStates(r.Expr(factor.Poly.Frac())) {
				continue
			}
			if root, ok := e.root(r, factor.Poly); ok {
				roots, cost = append(roots, root), cost+size(root.Value)
			} else if factor.Poly.Len() > 1 {
				cost += vast
			}
		}
	})
	if !finished {
		return nil, vast * vast
	}
	return roots, cost
}

// root solves p = 0 for a state, or for an exponential of states, that it holds linearly.
func (e *elimination) root(r *poly.Ring, p *poly.Poly) (best Definition, ok bool) {
	for _, v := range p.Symbols() {
		unknown := r.Symbols()[v].Expr
		if p.Degree(v) != 1 || !e.readsStates(unknown) {
			continue
		}
		c := r.Coefficients(p, v)
		value := r.Expr(r.Div(c[0], c[1]).Neg())
		solvable := unknown.Op() == expr.OpVar && !slices.Contains(expr.Variables(value), unknown) ||
			unknown.Op() == expr.OpExp && !e.readsStates(value) && !value.IsZero()
		if solvable && (!ok || size(value) < size(best.Value)) {
			best, ok = Definition{unknown, value}, true
		}
	}
	return best, ok
}

func (e *elimination) readsStates(f expr.Expr) bool {
	return slices.ContainsFunc(expr.Variables(f), func(v expr.Expr) bool { return slices.Contains(e.sys.States, v) })
}

// keep records a point if it is new, readable and fixed by every step, unless
// it is outside the state space whatever the parameters.
func (e *elimination) keep(point []expr.Expr) {
	point = e.tidyAll(point)
	for i, x := range point {
		if e.readsStates(x) || size(x) > 2*readableSize || outside(x, e.sys.Space[i]) {
			return
		}
	}
	for t := range e.sys.Period() {
		if !e.equal(vanishingPowers(e.sys.Step(t, point)), point) {
			return
		}
	}
	if !slices.ContainsFunc(e.found, func(other []expr.Expr) bool { return e.equal(other, point) }) {
		e.found = append(e.found, point)
	}
}

// equal reports whether two points are surely the same, and are not undefined throughout.
func (w *writer) equal(a, b []expr.Expr) bool {
	return slices.EqualFunc(a, b, func(x, y expr.Expr) (same bool) {
		w.try(func(r *poly.Ring) { same = r.Sub(r.From(x), r.From(y)).IsZero() })
		return same && !undefined(x)
	})
}

func outside(x expr.Expr, r model.Range) bool {
	if len(expr.Variables(x)) > 0 {
		return false
	}
	below, _ := precise.Constant(x.Sub(r.Lo)).Sign()
	above, _ := precise.Constant(x.Sub(r.Hi)).Sign()
	return below < 0 || above > 0 || r.LoOpen && x == r.Lo || r.HiOpen && x == r.Hi
}

// undefined reports whether some part of e is undefined whatever its variables are.
func undefined(e expr.Expr) bool {
	return slices.ContainsFunc(expr.Nodes(e), func(f expr.Expr) bool {
		_, divisor := f.Operands()
		return f.Op() == expr.OpDiv && divisor.IsZero() ||
			!isRational(f) && !f.Total() && len(expr.Variables(f)) == 0 && precise.Constant(f).Undefined()
	})
}

// vanishingPowers puts 0 for 0^θ, which is so wherever it is defined unless θ = 0.
func vanishingPowers(list []expr.Expr) []expr.Expr {
	with := map[expr.Expr]expr.Expr{}
	for _, f := range expr.Nodes(list...) {
		if base, exponent := f.Operands(); f.Op() == expr.OpPow && base.IsZero() && exponent.Op() == expr.OpVar {
			with[f] = base
		}
	}
	return expr.Substitute(with, list...)
}
