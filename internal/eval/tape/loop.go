package tape

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/simd"
)

const (
	// loopLanes is the number of orbits that are stepped together, few enough
	// for their columns to stay in the cache.
	loopLanes = 128
	// A short map is written out for up to unrolledPeriods periods and
	// unrolledSize instructions, or loading and storing would be much of its cost.
	unrolledPeriods = 4
	unrolledSize    = 64
)

// A Loop iterates a periodic map on many orbits at once. It is safe for
// concurrent use.
type Loop struct {
	setup  *Tape   // from the parameters to the terms that no step changes
	phases []*Tape // from the states and those terms to the next states

	native lazyKernel
	stride int // the steps in one pass of the kernel, a multiple of the period
	size   int // their instructions
}

// CompileLoop returns the loop whose step at time t is phases[t mod len(phases)].
func CompileLoop(params, states []expr.Expr, phases [][]expr.Expr) *Loop {
	fixed := invariants(states, slices.Concat(phases...))
	l := &Loop{setup: Compile(params, fixed)}
	inputs := slices.Concat(states, fixed)
	for _, phase := range phases {
		l.phases = append(l.phases, Compile(inputs, phase))
		l.size += len(l.phases[len(l.phases)-1].code)
	}
	periods := max(1, min(unrolledPeriods, unrolledSize/(l.size+1)))
	l.native.isa, l.stride, l.size = best, periods*len(phases), periods*l.size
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
			if margin, above, below, ok := e.Choice(); ok {
				take(margin, above, below)
			} else {
				take(a, b)
			}
		}
	}
	take(roots...)
	return fixed
}

// Run advances n orbits in place by the given number of steps, starting in
// phase 0. It takes one column for each parameter and each state.
func (l *Loop) Run(params, states [][]float64, n, steps int) {
	if n == 0 {
		return
	}
	kernel := l.native.get(n*(steps/l.stride), l.size, l.build)
	width := min(loopLanes, padded(n))
	columns := make([][]float64, l.setup.inputs+l.phases[0].inputs)
	buffer := borrow(len(columns) * width)
	for i := range columns {
		columns[i] = (*buffer)[i*width:][:width]
	}
	given, inputs := columns[:l.setup.inputs], columns[l.setup.inputs:]
	dim := len(l.phases[0].outputs)
	moving, fixed := inputs[:dim], inputs[dim:]
	for first := 0; first < n; first += width {
		lanes := min(width, n-first)
		gather(given, params, first, lanes)
		gather(moving, states, first, lanes)
		count, left := lanes, steps
		if kernel != nil {
			count, left = padded(lanes), steps%l.stride
		}
		l.setup.Batch(given, fixed, count)
		if kernel != nil {
			kernel.Run(inputs, moving, count, steps/l.stride)
		}
		for t := range left {
			l.phases[t%len(l.phases)].Batch(inputs, moving, count)
		}
		for i, column := range moving {
			copy(states[i][first:first+lanes], column)
		}
	}
	buffers.Put(buffer)
}

func padded(lanes int) int {
	return (lanes + simd.LaneMultiple - 1) / simd.LaneMultiple * simd.LaneMultiple
}

// gather copies some lanes to the start of each column, and zeroes the rest.
func gather(to, from [][]float64, first, lanes int) {
	for i, column := range to {
		clear(column[copy(column, from[i][first:first+lanes]):])
	}
}

// build writes stride steps as one program, so that the states between them
// stay in registers.
func (l *Loop) build(p *simd.Program) []simd.Value {
	values := inputs(p, l.phases[0].inputs)
	for t := range l.stride {
		copy(values, l.phases[t%len(l.phases)].emit(p, values))
	}
	return values[:len(l.phases[0].outputs)]
}
