// Package krawczyk proves that a system has an equilibrium or cycle near a
// guess, and that a list of them is complete.
//
// A cycle of period p is found by multiple shooting: its points are laid end to
// end in one vector x, and the equations are fₜ(xₜ) − xₜ₊₁ = 0, with t + 1 taken
// modulo p.
package krawczyk

import (
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// A Certifier deals with the solutions of one system that have one least
// period. It is safe for concurrent use. Parameter values are always in the
// order of the system's Params.
type Certifier struct {
	*equations
	period int
}

// equations is what all periods share.
type equations struct {
	sys    *model.System
	dim    int
	params []expr.Expr
	phases []func() phase
	space  []side
	gaps   *tape.Tape // of the inequalities that cut the state space
	jumps  bool       // the map may jump
}

// A phase is one step of the map and its Jacobian, as tapes that read the
// states and then the parameters.
type phase struct {
	step, jacobian *tape.Tape
	size           int // operations in both
}

// A side is the range of one state.
type side struct {
	ends [2]exact.Number
	open [2]bool
}

// New returns the certifier for solutions of the given least period.
func New(sys *model.System, period int) *Certifier {
	e := &equations{sys: sys, dim: sys.Dim(), params: sys.Params()}
	inputs := slices.Concat(sys.States, e.params)
	e.jumps = len(expr.Jumps(sys.States, slices.Concat(sys.Steps...)...)) > 0
	if len(sys.Where) > 0 {
		e.gaps = tape.Compile(inputs, sys.Gaps())
	}
	for t, step := range sys.Steps {
		e.phases = append(e.phases, sync.OnceValue(func() phase {
			jacobian := sys.Jacobian(t).Entries()
			return phase{tape.Compile(inputs, step), tape.Compile(inputs, jacobian), len(expr.Nodes(slices.Concat(step, jacobian)...))}
		}))
	}
	for _, r := range sys.Space {
		e.space = append(e.space, side{[2]exact.Number{exact.Constant(r.Lo), exact.Constant(r.Hi)}, [2]bool{r.LoOpen, r.HiOpen}})
	}
	return &Certifier{e, period}
}

func (e *equations) phase(t int) phase { return e.phases[t%len(e.phases)]() }

// step returns the state that follows x, if x is the state at time t.
func step[T tape.Number[T]](e *equations, t int, x, params []T) []T {
	next := make([]T, e.dim)
	tape.Eval(e.phase(t).step, slices.Concat(x, params), next)
	return next
}

// jacobian returns the derivative of that step.
func jacobian[T tape.Number[T]](e *equations, t int, x, params []T) [][]T {
	entries := make([]T, e.dim*e.dim)
	tape.Eval(e.phase(t).jacobian, slices.Concat(x, params), entries)
	return matrix.Rows(entries, e.dim)
}

// at returns the point of the cycle x at time t.
func at[T any](c *Certifier, x []T, t int) []T { return x[t%c.period*c.dim:][:c.dim] }

// image returns the vector that holds fₜ(xₜ) in the place of xₜ₊₁.
func (c *Certifier) image(x, params []exact.Number) []exact.Number {
	y := make([]exact.Number, len(x))
	for t := range c.period {
		copy(at(c, y, t+1), step(c.equations, t, at(c, x, t), params))
	}
	return y
}

// holds reports whether x is surely in the range, and whether it is surely not.
func (s side) holds(x exact.Number) (inside, outside bool) {
	inside = true
	for k, inwards := range [2]int{1, -1} {
		sign, sure := x.Sub(s.ends[k]).Sign()
		within := sign == inwards || sign == 0 && !s.open[k]
		inside, outside = inside && sure && within, outside || sure && !within
	}
	return inside, outside
}

// InSpace reports whether all of a cycle is surely in the state space, and
// whether some of it is surely not.
func (e *equations) InSpace(x, params []exact.Number) (inside, outside bool) {
	inside = true
	for k, v := range x {
		in, out := e.space[k%e.dim].holds(v)
		inside, outside = inside && in, outside || out
	}
	gaps := make([]exact.Number, len(e.sys.Where))
	for first := 0; first < len(x) && len(gaps) > 0; first += e.dim {
		tape.Eval(e.gaps, slices.Concat(x[first:first+e.dim], params), gaps)
		for k, gap := range gaps {
			in, out := side{[2]exact.Number{{}, gap.Inf()}, [2]bool{e.sys.Where[k].Strict, true}}.holds(gap)
			inside, outside = inside && in, outside || out
		}
	}
	return inside, outside
}

func differ(a, b exact.Number) bool {
	sign, sure := a.Sub(b).Sign()
	return sure && sign != 0
}
