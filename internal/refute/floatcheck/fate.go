package floatcheck

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/dynamics/orbit"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

// A simulator is an orbit judge with the variables whose columns it takes.
type simulator struct {
	params []expr.Expr
	judge  func() *orbit.Judge
}

// newSimulator prepares to follow a system's orbits, and the quantities along them.
func newSimulator(sys *model.System, quantities ...expr.Expr) simulator {
	params := sys.Params()
	extra := slices.DeleteFunc(expr.Variables(quantities...), func(v expr.Expr) bool {
		return slices.Contains(params, v) || slices.Contains(sys.States, v)
	})
	judge := sync.OnceValue(func() *orbit.Judge { return orbit.NewJudge(sys, extra) })
	return simulator{slices.Concat(params, extra), judge}
}

func (s simulator) job(f *frame) orbit.Job {
	return orbit.Job{Params: f.values(s.params), N: f.n, Careful: f.careful, Out: make([]orbit.Outcome, f.n)}
}

// complete returns the child of f with the lanes in which all variables have values.
func (f *frame) complete(vars []expr.Expr) *frame {
	values, rows := f.values(vars), f.indices.take(f.n)[:0]
	for lane := range f.n {
		if !slices.ContainsFunc(values, func(column []float64) bool { return !floatmath.Finite(column[lane]) }) {
			rows = append(rows, int32(lane))
		}
	}
	return f.child(rows)
}

// onStates turns a condition on states, given for each phase, into an orbit.Test.
func (f *frame) onStates(sys *model.System, phases []test) orbit.Test {
	return func(lanes []int32, states [][]float64, phase int, margin []float64) {
		f.scratch(func() {
			child := f.child(lanes)
			child.bind(sys.States, states)
			o := phases[phase%len(phases)].run(child)
			for row, t := range o.Truth {
				switch m := o.Margin[row]; {
				case t == model.True:
					margin[row] = max(cmp.Or(m, leastNormal), leastNormal)
				case t == model.False:
					margin[row] = min(cmp.Or(m, -leastNormal), -leastNormal)
				case math.IsNaN(m):
					margin[row] = m
				default:
					margin[row] = 0
				}
			}
		})
	}
}

// A question asks a judge about the orbits that start where from holds.
type question func(f *frame, judge *orbit.Judge, job orbit.Job, from orbit.Test)

// global returns the test of a condition on all orbits.
func (p *Program) global(c claim.Global) test {
	ask, quantities := p.question(c)
	sys, from := c.Model(), claim.Starts(c)
	s, starts, reads := newSimulator(sys, quantities...), []test{p.compile(from)}, c.Reads()
	p.blind = p.blind || claim.HasClosedEdge(from)
	return test{cost: Simulating, run: func(f *frame) Outcomes {
		o, g := f.outcomes(), f.complete(reads)
		for lane := range f.n {
			o.lacksValue(lane)
		}
		if g.n > 0 {
			var admitted orbit.Test
			if !claim.Everywhere(from) {
				admitted = g.onStates(sys, starts)
			}
			job := s.job(g)
			ask(g, s.judge(), job, admitted)
			for row, out := range job.Out {
				lane := int(g.rows[row])
				o.Truth[lane] = out.Truth
				o.Margin[lane] = out.Margin
				o.explain(lane, out.Why)
			}
		}
		f.blame(&o, reads)
		return o
	}}
}

// question returns what to ask about a condition, and the quantities that the judge must follow.
func (p *Program) question(c claim.Global) (question, []expr.Expr) {
	switch c := c.(type) {
	case *claim.Attracts:
		points, attracts := slices.Concat(c.Target.Points...), (*orbit.Judge).Attracts
		if c.Target.Orbit != nil {
			points, attracts = c.Target.Orbit.Start, (*orbit.Judge).AttractsOrbit
		}
		target := newFormulas(points...)
		return func(f *frame, judge *orbit.Judge, job orbit.Job, from orbit.Test) {
			attracts(judge, f.ctx, job, target.copies(f), from)
		}, nil
	case *claim.AttractsSet:
		var families []orbit.Family
		for _, set := range c.Sets {
			families = append(families, orbit.Family{Period: set.Period, Filter: set.Filter})
		}
		return func(f *frame, judge *orbit.Judge, job orbit.Job, from orbit.Test) {
			judge.AttractsSome(f.ctx, job, families, from)
		}, nil
	case *claim.Tends:
		value := newFormulas(c.Value)
		return func(f *frame, judge *orbit.Judge, job orbit.Job, from orbit.Test) {
			judge.Tends(f.ctx, job, c.Of, value.copies(f)[0], from)
		}, c.Of
	case *claim.Persistent:
		return func(f *frame, judge *orbit.Judge, job orbit.Job, from orbit.Test) {
			judge.Persistent(f.ctx, job, c.Of, from)
		}, c.Of
	case *claim.Bounded:
		return func(f *frame, judge *orbit.Judge, job orbit.Job, _ orbit.Test) { judge.Bounded(f.ctx, job) }, nil
	case *claim.Absorbing:
		set := matrix.Map(c.Set, p.compile)
		return func(f *frame, judge *orbit.Judge, job orbit.Job, _ orbit.Test) {
			judge.Absorbing(f.ctx, job, f.onStates(c.System, set))
		}, nil
	}
	panic(fmt.Sprintf("floatcheck: no question for %T", c))
}
