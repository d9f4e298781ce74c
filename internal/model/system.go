// Package model describes a difference equation once its names are resolved:
// a first-order, periodically forced map on a box, as expressions.
package model

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/matrix"
)

// A System is the map x(t+1) = Steps[t mod period](x(t)).
//
// Delays and higher orders are already turned into extra states. Every
// variable in Steps that is not a state is a parameter.
type System struct {
	// States holds the user's states in the order of their updates, then the
	// extra ones, which have names such as "x(-1)".
	States []expr.Expr
	// Named counts the user's states.
	Named int
	// Copies gives, for each state, the index of the user's state that it is a
	// shifted copy of. For those states it is their own index.
	Copies []int
	// Space is the range of each state.
	Space []Range
	// Where cuts the state space down to the part of that box that meets each inequality.
	Where []Inequality
	// Steps holds one update for each phase of the forcing period.
	Steps [][]expr.Expr
	// Survival is Steps without the birth terms, or nil if none is marked.
	Survival [][]expr.Expr
}

// An Inequality says that Gap is at least 0, or above 0 if it is Strict.
type Inequality struct {
	Gap    expr.Expr
	Strict bool
}

// Gaps returns the gap of each inequality in Where.
func (s *System) Gaps() []expr.Expr {
	return matrix.Map(s.Where, func(w Inequality) expr.Expr { return w.Gap })
}

// Dim returns the number of states, the extra ones included.
func (s *System) Dim() int { return len(s.States) }

// Period returns the forcing period, which is 1 for an autonomous system.
func (s *System) Period() int { return len(s.Steps) }

// Span returns the steps after which both the forcing and a cycle of the given
// period repeat.
func (s *System) Span(period int) int { return LCM(period, s.Period()) }

// LCM returns the least common multiple of two positive periods.
func LCM(p, q int) int {
	m := p
	for m%q != 0 {
		m += p
	}
	return m
}

// Params returns the variables of Steps and Where that are not states. Numerical
// routines take parameter values in this order. It walks the whole system, so
// callers keep the result.
func (s *System) Params() []expr.Expr {
	formulas := append(slices.Concat(s.Steps...), s.Gaps()...)
	return slices.DeleteFunc(expr.Variables(formulas...), func(v expr.Expr) bool {
		return slices.Contains(s.States, v)
	})
}

// At returns the substitution that puts the system in state x.
func (s *System) At(x []expr.Expr) map[expr.Expr]expr.Expr {
	with := make(map[expr.Expr]expr.Expr, len(x))
	for i, state := range s.States {
		with[state] = x[i]
	}
	return with
}

// Origin returns the zero state.
func (s *System) Origin() []expr.Expr {
	return slices.Repeat([]expr.Expr{expr.Int(0)}, s.Dim())
}

// Step returns the state that follows x, if x is the state at time t.
func (s *System) Step(t int, x []expr.Expr) []expr.Expr {
	return expr.Substitute(s.At(x), s.Steps[t%s.Period()]...)
}

// Path returns the states at times 0 to n, starting from x.
func (s *System) Path(x []expr.Expr, n int) [][]expr.Expr {
	path := [][]expr.Expr{x}
	for t := range n {
		path = append(path, s.Step(t, path[t]))
	}
	return path
}

// Jacobian returns the derivative of the step at time t, in terms of States.
func (s *System) Jacobian(t int) Matrix { return Jacobian(s.Steps[t%s.Period()], s.States) }

// Slopes returns, for each phase, the derivatives of its step by some variables, row by row.
func (s *System) Slopes(by []expr.Expr) [][]expr.Expr {
	return matrix.Map(s.Steps, func(step []expr.Expr) []expr.Expr { return Jacobian(step, by).Entries() })
}

// Monodromy returns the product of the Jacobians, in time order, along the
// states at times 0, 1, …, which repeat until the forcing does too.
func (s *System) Monodromy(points [][]expr.Expr) Matrix { return s.product(s.Steps, points) }

// Transitions is Monodromy without the birth terms. Survival must not be nil.
func (s *System) Transitions(points [][]expr.Expr) Matrix { return s.product(s.Survival, points) }

func (s *System) product(steps, points [][]expr.Expr) Matrix {
	product := Identity(s.Dim())
	for t := range s.Span(len(points)) {
		product = Jacobian(steps[t%len(steps)], s.States).Substitute(s.At(points[t%len(points)])).Mul(product)
	}
	return product
}

// Substitute returns the system with parameters replaced.
func (s *System) Substitute(with map[expr.Expr]expr.Expr) *System {
	out := *s
	out.Steps = Matrix(s.Steps).Substitute(with)
	out.Where = nil
	for _, w := range s.Where {
		out.Where = append(out.Where, Inequality{w.Gap.Substitute(with), w.Strict})
	}
	if s.Survival != nil {
		out.Survival = Matrix(s.Survival).Substitute(with)
	}
	return &out
}

// A Filter selects among a system's equilibria or cycles.
type Filter uint8

const (
	All      Filter = iota
	Nonzero         // some component is not zero at some time
	Positive        // every component is positive at every time
)
