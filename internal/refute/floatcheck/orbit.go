package floatcheck

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/dynamics/orbit"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/jury"
)

// orbitDoubt is the relative error allowed for a value at the end of a long
// float orbit. It is an estimate: on a chaotic orbit only the statistics are right.
const orbitDoubt = 1e-9

func (p *Program) iterate(t *claim.Iterate) *term {
	params, start, reads := t.System.Params(), newFormulas(t.Start...), t.Reads()
	loop := sync.OnceValue(func() *tape.Loop { return tape.CompileLoop(params, t.System.States, t.System.Steps) })
	// A run between two looks at the context is a whole number of periods.
	stride := t.System.Span(1 << 12)
	return &term{cost: Solving, compute: func(f *frame) []column {
		states, values := start.copies(f), f.values(params)
		for done := 0; done < t.Steps && f.ctx.Err() == nil; done += stride {
			loop().Run(values, states, f.n, min(stride, t.Steps-done))
		}
		columns := make([]column, len(states))
		for i, state := range states {
			c := column{value: state, err: f.floats.take(f.n)}
			for lane, x := range state {
				// A zero may be an underflow, so it is not exact.
				c.err[lane] = float64(orbitDoubt*math.Abs(x)) + leastNormal
				if !floatmath.Finite(x) {
					c.fail(lane, f.cause(reads, lane))
				}
			}
			columns[i] = c
		}
		return columns
	}}
}

// A cycleReader computes some values, and their errors, from a limit cycle.
type cycleReader func(params []float64, limit orbit.Limit, values, errs []float64)

// onCycle returns a term whose values fill computes from each lane's limit cycle.
func (p *Program) onCycle(o *claim.Orbit, size int, fill cycleReader) *term {
	s, start, reads := newSimulator(o.System), newFormulas(o.Start...), o.Reads()
	return &term{cost: Simulating, compute: func(f *frame) []column {
		g, columns := f.complete(reads), f.unknownColumns(size, reads)
		if g.n == 0 {
			return columns
		}
		job := s.job(g)
		if f.limits[o] == nil {
			if f.limits == nil {
				f.limits = map[*claim.Orbit][]orbit.Limit{}
			}
			f.limits[o] = s.judge().Limits(f.ctx, job, start.copies(g))
		}
		params, values, errs := make([]float64, 0, len(job.Params)), make([]float64, size), make([]float64, size)
		for row, limit := range f.limits[o] {
			lane := int(g.rows[row])
			if len(limit.Points) == 0 {
				failAll(columns, lane, cmp.Or(limit.Why, o.Text+" did not settle on an equilibrium or a cycle"))
				continue
			}
			fill(tape.Row(params, job.Params, row), limit, values, errs)
			for i, c := range columns {
				c.value[lane], c.err[lane] = values[i], errs[i]
			}
		}
		return columns
	}}
}

// unknownColumns returns columns with no values yet, which inherit the causes of the variables.
func (f *frame) unknownColumns(count int, vars []expr.Expr) []column {
	columns := f.newColumns(count)
	for lane := range f.n {
		failAll(columns, lane, f.cause(vars, lane))
	}
	return columns
}

func (p *Program) orbitState(t *claim.OrbitState) *term {
	return p.onCycle(t.Orbit, len(t.State), func(_ []float64, limit orbit.Limit, values, errs []float64) {
		for i, x := range limit.Points[t.Time%len(limit.Points)] {
			values[i], errs[i] = x, limit.Error+float64(orbitDoubt*math.Abs(x))
		}
	})
}

func (p *Program) orbitMonodromy(t *claim.OrbitMonodromy) *term {
	sys, n := t.Orbit.System, t.Orbit.System.Dim()
	jacobians := sync.OnceValue(func() []*tape.Tape {
		return tape.CompileEach(slices.Concat(sys.States, sys.Params()), sys.Slopes(sys.States))
	})
	return p.onCycle(t.Orbit, n*n, func(params []float64, limit orbit.Limit, values, errs []float64) {
		product := matrix.Monodromy(jury.Floats{}, (*tape.Tape).Float, jacobians(), limit.Points, params)
		copy(values, slices.Concat(product...))
		for i, x := range values {
			errs[i] = eigenDoubt * math.Abs(x)
		}
	})
}

func (p *Program) orbitMean(t *claim.OrbitMean) *term {
	s, start, reads := newSimulator(t.Orbit.System, t.Of...), newFormulas(t.Orbit.Start...), t.Reads()
	return &term{cost: Simulating, compute: func(f *frame) []column {
		g, columns := f.complete(reads), f.unknownColumns(1, reads)
		if g.n == 0 {
			return columns
		}
		values, errs, whys := s.judge().Mean(f.ctx, s.job(g), start.copies(g), t.Of)
		for row, lane := range g.rows {
			columns[0].value[lane], columns[0].err[lane] = values[row], errs[row]
			if !floatmath.Finite(values[row]) {
				columns[0].fail(int(lane), cmp.Or(whys[row], t.Orbit.Text+" did not settle"))
			}
		}
		return columns
	}}
}
