package conditions

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model"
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
// parameters, the origin first. It solves only factors that are quadratic in a
// state, or linear in a state, an exponential or a power, so there may be others.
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
		if inverse, ok := inverted(root); ok {
			with := map[expr.Expr]expr.Expr{root.Name: root.Value}
			e.solve(append(expr.Substitute(with, rest...), inverse), point)
			continue
		}
		with := map[expr.Expr]expr.Expr{root.Name: root.Value}
		e.solve(expr.Substitute(with, rest...), expr.Substitute(with, point...))
	}
}

// inverted returns what is 0 if an exponential or a power has the given value.
func inverted(d Definition) (expr.Expr, bool) {
	switch a, b := d.Name.Operands(); d.Name.Op() {
	case expr.OpExp:
		return a.Sub(expr.Apply(expr.OpLog, d.Value)), true
	case expr.OpPow:
		return a.Sub(d.Value.Pow(expr.Int(1).Div(b))), true
	}
	return expr.Expr{}, false
}

// roots solves what factors of an equation it can. The cost is lower the more
// promising the equation is.
func (e *elimination) roots(equation expr.Expr) (roots []Definition, cost int) {
	finished := e.try(func(r *ratfunc.Ring) {
		for _, factor := range newSpeller(r).factorize(r.From(equation).Numerator()).Factors() {
			if !e.readsStates(r.Expr(factor.Poly.Frac())) {
				continue
			}
			if root, ok := e.root(r, factor.Poly); ok {
				roots, cost = append(roots, root), cost+size(root.Value)
			} else if pair := e.quadratic(r, factor.Poly); pair != nil {
				roots, cost = append(roots, pair...), cost+vast/2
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

// root solves p = 0 for a state, or for an exponential or power of states, that it holds linearly.
func (e *elimination) root(r *ratfunc.Ring, p *ratfunc.Poly) (best Definition, ok bool) {
	for _, v := range p.Symbols() {
		unknown := r.Symbols()[v].Expr
		c := r.Coefficients(p, v)
		n := len(c) - 1
		// The ring writes exp(4u) as exp(u)⁴.
		if exponent, _ := unknown.Operands(); unknown.Op() == expr.OpExp && !slices.ContainsFunc(c[1:n], func(f ratfunc.Frac) bool { return !f.IsZero() }) {
			unknown, c = expr.Apply(expr.OpExp, expr.Int(int64(n)).Mul(exponent)), []ratfunc.Frac{c[0], c[n]}
		}
		if len(c) != 2 || !e.readsStates(unknown) {
			continue
		}
		value := r.Expr(r.Div(c[0], c[1]).Neg())
		solvable := unknown.Op() == expr.OpVar && !slices.Contains(expr.Variables(value), unknown) ||
			(unknown.Op() == expr.OpExp || unknown.Op() == expr.OpPow) && !e.readsStates(value) && !value.IsZero()
		if solvable && (!ok || size(value) < size(best.Value)) {
			best, ok = Definition{unknown, value}, true
		}
	}
	return best, ok
}

// quadratic solves p = 0 if it is of degree 2 in one state, and holds no other.
func (e *elimination) quadratic(r *ratfunc.Ring, p *ratfunc.Poly) []Definition {
	for _, v := range p.Symbols() {
		unknown := r.Symbols()[v].Expr
		if p.Degree(v) != 2 || !slices.Contains(e.sys.States, unknown) {
			continue
		}
		c := r.Coefficients(p, v)
		if slices.ContainsFunc(c, func(f ratfunc.Frac) bool { return e.readsStates(r.Expr(f)) }) {
			continue
		}
		// Both signs are taken, so a square can leave the root whatever its own sign.
		discriminant, outside := newSpeller(r).factorize(r.Sub(r.Mul(c[1], c[1]), r.Mul(ratfunc.Int(4), r.Mul(c[0], c[2])))), ratfunc.Int(1)
		for _, factor := range discriminant.Factors() {
			outside = r.Mul(outside, r.Pow(factor.Poly.Frac(), factor.Power/2))
		}
		root := r.Expr(outside).Mul(expr.Apply(expr.OpSqrt, r.Expr(r.Div(discriminant, r.Mul(outside, outside)))))
		middle, width := r.Expr(c[1].Neg()), r.Expr(r.Mul(ratfunc.Int(2), c[2]))
		return []Definition{{unknown, middle.Add(root).Div(width)}, {unknown, middle.Sub(root).Div(width)}}
	}
	return nil
}

func (e *elimination) readsStates(f expr.Expr) bool {
	return slices.ContainsFunc(expr.Variables(f), func(v expr.Expr) bool { return slices.Contains(e.sys.States, v) })
}

// keep records a point if it is new, readable and fixed by every step, unless
// it is outside the state space whatever the parameters.
func (e *elimination) keep(point []expr.Expr) {
	point = e.tidyAll(e.plainPowers(point))
	for i, x := range point {
		if e.readsStates(x) || size(x) > 2*readableSize || outside(x, e.sys.Space[i]) {
			return
		}
	}
	for t := range e.sys.Period() {
		if !e.equal(e.plainPowers(e.sys.Step(t, point)), point) {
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
		w.try(func(r *ratfunc.Ring) { same = r.Sub(r.From(x), r.From(y)).IsZero() })
		return same && !undefined(x)
	})
}

func outside(x expr.Expr, r model.Range) bool {
	if len(expr.Variables(x)) > 0 {
		return false
	}
	below, _ := exact.Constant(x.Sub(r.Lo)).Sign()
	above, _ := exact.Constant(x.Sub(r.Hi)).Sign()
	return below < 0 || above > 0 || r.LoOpen && x == r.Lo || r.HiOpen && x == r.Hi
}

// undefined reports whether some part of e is undefined whatever its variables are.
func undefined(e expr.Expr) bool {
	return slices.ContainsFunc(expr.Nodes(e), func(f expr.Expr) bool {
		_, divisor := f.Operands()
		return f.Op() == expr.OpDiv && divisor.IsZero() ||
			!isRational(f) && !f.Total() && len(expr.Variables(f)) == 0 && exact.Constant(f).Undefined()
	})
}

// plainPowers simplifies what putting a point into x^θ leaves: 0^θ, 1^θ and
// (v^(1/θ))^(θ + k). Each rule holds where both sides are defined, unless θ = 0.
func (w *writer) plainPowers(list []expr.Expr) []expr.Expr {
	with, one := map[expr.Expr]expr.Expr{}, expr.Int(1)
	for _, f := range expr.Nodes(list...) {
		base, exponent := f.Operands()
		if f.Op() != expr.OpPow || exponent.Op() == expr.OpConst {
			continue
		}
		base = w.tidy(base.Substitute(with))
		switch v, inner := base.Operands(); {
		case base == one, base.IsZero() && exponent.Op() == expr.OpVar:
			with[f] = base
		case base.Op() == expr.OpPow:
			if k := w.tidy(exponent.Sub(one.Div(inner))); k.Op() == expr.OpConst {
				with[f] = v.Mul(base.Pow(k))
			}
		}
	}
	return expr.Substitute(with, list...)
}
