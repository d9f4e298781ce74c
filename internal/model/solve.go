package model

import (
	"context"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/ratfunc"
)

const (
	// maxBranches bounds the cases that elimination looks at.
	maxBranches = 200
	// The budgets, in operations on terms, for one equation and for a whole system.
	equationWork = 1_000_000
	systemWork   = 20_000_000
	// unsolvedCost ranks an equation with a factor that cannot be solved after all others.
	unsolvedCost = 1 << 20
)

// Solve finds the states at which the equations are 0, as formulas, for generic
// values of the parameters. It solves one factor at a time: those that are
// quadratic in a state, or linear in a state, an exponential or a power.
//
// Every zero in the state space is one of solved, or else has the form of one of
// partial, whose points still hold the states that could not be eliminated.
func (s *System) Solve(ctx context.Context, equations []expr.Expr) (solved, partial [][]expr.Expr) {
	e := elimination{ctx: ctx, sys: s, work: systemWork}
	e.solve(equations, s.States)
	return e.solved, e.partial
}

type elimination struct {
	ctx             context.Context
	sys             *System
	work, branches  int
	solved, partial [][]expr.Expr
}

// A root gives a value to a state, or to an exponential or a power of states.
type root struct{ unknown, value expr.Expr }

// The roots of one equation.
type roots struct {
	list []root
	// identity says that the equation always holds, and incomplete that it may have other roots.
	identity, incomplete bool
	// cost is lower the more promising the equation is.
	cost int
}

// solve finds the zeros of the equations. The point gives each state in terms
// of those that are still unknown.
func (e *elimination) solve(equations, point []expr.Expr) {
	if e.sys.Excludes(point) || slices.ContainsFunc(equations, IsUndefined) {
		return
	}
	e.branches++
	if len(equations) == 0 && !slices.ContainsFunc(point, e.readsStates) {
		e.solved = append(e.solved, point)
		return
	}
	if len(equations) == 0 || e.branches > maxBranches {
		e.partial = append(e.partial, point)
		return
	}
	var best roots
	chosen := -1
	for i, equation := range equations {
		if r := e.roots(equation); chosen < 0 || r.cost < best.cost {
			best, chosen = r, i
		}
		if best.cost == 0 {
			break
		}
	}
	rest := slices.Delete(slices.Clone(equations), chosen, chosen+1)
	if best.identity {
		e.solve(rest, point)
	}
	if best.incomplete {
		e.partial = append(e.partial, point)
	}
	for _, r := range best.list {
		with := map[expr.Expr]expr.Expr{r.unknown: r.value}
		substituted := withoutZeroPowers(expr.Substitute(with, rest...))
		switch a, b := r.unknown.Operands(); {
		case r.unknown.Op() == expr.OpVar:
			e.solve(substituted, expr.Substitute(with, point...))
		case r.unknown.Op() == expr.OpExp:
			e.solve(append(substituted, a.Sub(expr.Apply(expr.OpLog, r.value))), point)
		case r.value.IsZero():
			e.solve(append(substituted, a), point)
		default:
			e.solve(append(substituted, a.Sub(r.value.Pow(expr.Int(1).Div(b)))), point)
		}
	}
}

// withoutZeroPowers writes 0 for 0^θ, which it is wherever it is defined, unless θ = 0.
func withoutZeroPowers(list []expr.Expr) []expr.Expr {
	with := map[expr.Expr]expr.Expr{}
	for _, f := range expr.Nodes(list...) {
		if base, exponent := f.Operands(); f.Op() == expr.OpPow && base.IsZero() && exponent.Op() == expr.OpVar {
			with[f] = base
		}
	}
	return expr.Substitute(with, list...)
}

// roots solves what factors of an equation it can.
func (e *elimination) roots(equation expr.Expr) (found roots) {
	r := ratfunc.NewRing()
	finished := r.Try(e.ctx, min(equationWork, e.work), func() {
		numerator := r.From(equation).Numerator()
		found.identity = numerator.IsZero()
		for _, factor := range ratfunc.NewFactorizer(r).Factorize(numerator).Factors() {
			if term := r.Expr(factor.Poly.Frac()); !e.readsStates(term) || term.Op() == expr.OpExp {
				continue
			}
			if one, complete, ok := e.linear(r, factor.Poly); ok {
				found.list = append(found.list, one)
				found.cost += len(expr.Nodes(one.value))
				found.incomplete = found.incomplete || !complete
			} else if pair := e.quadratic(r, factor.Poly); pair != nil {
				found.list = append(found.list, pair...)
				found.cost += unsolvedCost / 2
			} else {
				found.incomplete = true
				found.cost += unsolvedCost
			}
		}
	})
	e.work -= r.Spent()
	if !finished {
		return roots{incomplete: true, cost: 1000 * unsolvedCost}
	}
	return found
}

// linear solves p = c₀ + c₁u = 0, where u is a state, or an exponential or a power
// of states. The root is complete, the only one, unless c₀ and c₁ may vanish together.
func (e *elimination) linear(r *ratfunc.Ring, p *ratfunc.Poly) (best root, complete, ok bool) {
	nonzero := func(f ratfunc.Frac) bool { return !f.IsZero() }
	for _, v := range p.Symbols() {
		unknown := r.Symbols()[v].Expr
		c := r.Coefficients(p, v)
		n := len(c) - 1
		// The ring writes exp(4u) as exp(u)⁴.
		if exponent, _ := unknown.Operands(); unknown.Op() == expr.OpExp && !slices.ContainsFunc(c[1:n], nonzero) {
			unknown, c = expr.Apply(expr.OpExp, expr.Int(int64(n)).Mul(exponent)), []ratfunc.Frac{c[0], c[n]}
		}
		if len(c) != 2 || !e.readsStates(unknown) {
			continue
		}
		value := r.Expr(r.Div(c[0], c[1]).Neg())
		invertible := unknown.Op() == expr.OpExp || unknown.Op() == expr.OpPow
		solvable := unknown.Op() == expr.OpVar && !slices.Contains(expr.Variables(value), unknown) ||
			invertible && !e.readsStates(value)
		if solvable && (!ok || len(expr.Nodes(value)) < len(expr.Nodes(best.value))) {
			best, ok = root{unknown, value}, true
			complete = !e.readsStates(r.Expr(c[1])) || !c[0].IsZero() && !e.readsStates(r.Expr(c[0]))
		}
	}
	return best, complete, ok
}

// quadratic solves p = 0 if it is of degree 2 in one state, and holds no other.
func (e *elimination) quadratic(r *ratfunc.Ring, p *ratfunc.Poly) []root {
	for _, v := range p.Symbols() {
		unknown := r.Symbols()[v].Expr
		if p.Degree(v) != 2 || !slices.Contains(e.sys.States, unknown) {
			continue
		}
		c := r.Coefficients(p, v)
		if slices.ContainsFunc(c, func(f ratfunc.Frac) bool { return e.readsStates(r.Expr(f)) }) {
			continue
		}
		discriminant := r.Sub(r.Mul(c[1], c[1]), r.Mul(ratfunc.Int(4), r.Mul(c[0], c[2])))
		discriminant = ratfunc.NewFactorizer(r).Factorize(discriminant)
		// Both signs are taken, so a square can leave the root whatever its own sign.
		outside := ratfunc.Int(1)
		for _, factor := range discriminant.Factors() {
			outside = r.Mul(outside, r.Pow(factor.Poly.Frac(), factor.Power/2))
		}
		inside := r.Div(discriminant, r.Mul(outside, outside))
		radical := r.Expr(outside).Mul(expr.Apply(expr.OpSqrt, r.Expr(inside)))
		middle, width := r.Expr(c[1].Neg()), r.Expr(r.Mul(ratfunc.Int(2), c[2]))
		return []root{{unknown, middle.Add(radical).Div(width)}, {unknown, middle.Sub(radical).Div(width)}}
	}
	return nil
}

func (e *elimination) readsStates(f expr.Expr) bool {
	return slices.ContainsFunc(expr.Variables(f), func(v expr.Expr) bool { return slices.Contains(e.sys.States, v) })
}

// Excludes reports whether a point is undefined or outside the state space, whatever its variables are.
func (s *System) Excludes(point []expr.Expr) bool {
	for i, x := range point {
		if IsUndefined(x) {
			return true
		}
		if len(expr.Variables(x)) > 0 {
			continue
		}
		r := s.Space[i]
		below, _ := exact.Constant(x.Sub(r.Lo)).Sign()
		above, _ := exact.Constant(x.Sub(r.Hi)).Sign()
		if below < 0 || above > 0 || r.LoOpen && x == r.Lo || r.HiOpen && x == r.Hi {
			return true
		}
	}
	return false
}

// IsUndefined reports whether some part of e is undefined whatever its variables are.
func IsUndefined(e expr.Expr) bool {
	for _, f := range expr.Nodes(e) {
		_, divisor := f.Operands()
		if f.Op() == expr.OpDiv && divisor.IsZero() {
			return true
		}
		if !f.Total() && len(expr.Variables(f)) == 0 && exact.Constant(f).Undefined() {
			return true
		}
	}
	return false
}
