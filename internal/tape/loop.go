package tape

import (
	"slices"

	"github.com/verdict/verdict/expr"
)

// loopLanes is the number of orbits that are stepped together, few enough for
// their columns to stay in the cache.
const loopLanes = 256

// A Loop iterates a periodic map on many orbits at once. It is safe for
// concurrent use.
type Loop struct {
	setup  *Tape   // from the parameters to the terms that no step changes
	phases []*Tape // from the states and those terms to the next states
}

// CompileLoop returns the loop whose step at time t is phases[t mod len(phases)].
func CompileLoop(params, states []expr.Expr, phases [][]expr.Expr) *Loop {
	fixed := invariants(states, slices.Concat(phases...))
	l := &Loop{setup: Compile(params, fixed)}
	inputs := slices.Concat(states, fixed)
	for _, phase := range phases {
		l.phases = append(l.phases, Compile(inputs, phase))
	}
	return l
}

// invariants returns the largest terms of the roots that are free of the
// states, other than plain constants.
func invariants(states, roots []expr.Expr) []expr.Expr {
	moves := map[expr.Expr]bool{}
	for _, state := range states {
		moves[state] = true
	}
	var fixed []expr.Expr
	taken := map[expr.Expr]bool{{}: true}
	take := func(terms ...expr.Expr) {
		for _, e := range terms {
			if !taken[e] && !moves[e] && (e.Op() == expr.OpVar || e.Op().Arity() > 0) {
				taken[e] = true
				fixed = append(fixed, e)
			}
		}
	}
	for _, e := range expr.Nodes(roots...) {
		if a, b := e.Operands(); moves[a] || moves[b] {
			moves[e] = true
			take(a, b)
		}
	}
	take(roots...)
	return fixed
}

// Run advances n orbits in place by the given number of steps, starting in
// phase 0. It takes one column for each parameter and each state.
func (l *Loop) Run(params, states [][]float64, n, steps int) {
	width := min(n, loopLanes)
	buffer := borrow(len(l.setup.outputs) * width)
	columns := make([][]float64, l.setup.inputs+l.phases[0].inputs)
	given, inputs := columns[:l.setup.inputs], columns[l.setup.inputs:]
	dim := len(l.phases[0].outputs)
	moving, fixed := inputs[:dim], inputs[dim:]
	for i := range fixed {
		fixed[i] = (*buffer)[i*width:][:width]
	}
	for first := 0; first < n; first += width {
		end := min(n, first+width)
		for i := range given {
			given[i] = params[i][first:end]
		}
		for i := range moving {
			moving[i] = states[i][first:end]
		}
		l.setup.Batch(given, fixed, end-first)
		for t := range steps {
			l.phases[t%len(l.phases)].Batch(inputs, moving, end-first)
		}
	}
	buffers.Put(buffer)
}
