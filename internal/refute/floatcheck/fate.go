package floatcheck

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/dynamics/orbit"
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
	return simulator{slices.Concat(params, extra), sync.OnceValue(func() *orbit.Judge { return orbit.NewJudge(sys, extra) })}
}

func (s simulator) job(f *frame) orbit.Job {
	return orbit.Job{Params: f.values(s.params), N: f.n, Careful: f.careful, Out: make([]orbit.Outcome, f.n)}
}

// complete returns the child of f with the lanes in which all variables have values.
func (f *frame) complete(vars []expr.Expr) *frame {
	values, rows := f.values(vars), f.indices.take(f.n)[:0]
	for lane := range f.n {
		if !slices.ContainsFunc(values, func(column []float64) bool { return !finite(column[lane]) }) {
			rows = append(rows, int32(lane))
		}
	}
	return f.child(rows)
}

// fate returns the test of a condition on all orbits, which ask decides.
func fate(c claim.Cond, s simulator, ask func(*frame, *orbit.Judge, orbit.Job)) test {
	reads := c.Reads()
	return test{cost: Simulating, run: func(f *frame) Outcomes {
		o, g := f.outcomes(), f.complete(reads)
		for lane := range f.n {
			o.lacksValue(lane)
		}
		if g.n > 0 {
			job := s.job(g)
			ask(g, s.judge(), job)
			for row, out := range job.Out {
				lane := int(g.rows[row])
				o.Truth[lane], o.Margin[lane] = [...]Truth{orbit.Unknown: Unknown, orbit.True: True, orbit.False: False}[out.Truth], out.Margin
				o.explain(lane, out.Why)
			}
		}
		f.blame(&o, reads)
		return o
	}}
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
				case t == True:
					margin[row] = max(cmp.Or(m, leastNormal), leastNormal)
				case t == False:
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

func (p *Program) attracts(c *claim.Attracts) test {
	sys, from := c.Target.System, []test{p.compile(c.From)}
	points, attracts := slices.Concat(c.Target.Points...), (*orbit.Judge).Attracts
	if c.Target.Orbit != nil {
		points, attracts = c.Target.Orbit.Start, (*orbit.Judge).AttractsOrbit
	}
	target := newFormulas(points...)
	p.blind = p.blind || claim.HasClosedEdge(c.From)
	all, everywhere := c.From.(*claim.And)
	everywhere = everywhere && len(all.Parts) == 0
	return fate(c, newSimulator(sys), func(f *frame, judge *orbit.Judge, job orbit.Job) {
		var starts orbit.Test
		if !everywhere {
			starts = f.onStates(sys, from)
		}
		attracts(judge, f.ctx, job, target.copies(f), starts)
	})
}

func (p *Program) bounded(c *claim.Bounded) test {
	return fate(c, newSimulator(c.System), func(f *frame, judge *orbit.Judge, job orbit.Job) { judge.Bounded(f.ctx, job) })
}

func (p *Program) persistent(c *claim.Persistent) test {
	return fate(c, newSimulator(c.System, c.Of...), func(f *frame, judge *orbit.Judge, job orbit.Job) {
		judge.Persistent(f.ctx, job, c.Of)
	})
}

func (p *Program) absorbing(c *claim.Absorbing) test {
	set := p.compileAll(c.Set)
	return fate(c, newSimulator(c.System), func(f *frame, judge *orbit.Judge, job orbit.Job) {
		judge.Absorbing(f.ctx, job, f.onStates(c.System, set))
	})
}
