package floatcheck

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

// A Judgement holds a claim's status in each lane of a batch, with the shows' margins.
type Judgement struct {
	Status []claim.Status
	Outcomes
}

// Judge evaluates the claim at n points, given as one column for each variable.
func (w *Worker) Judge(p *Program, points [][]float64, n int) Judgement {
	w.careful = false
	return p.judge(w.root(p, p.vars, points, n), 0)
}

// Reconsider judges again, with a wider search for solutions, the lanes of the
// last judgement that a missed solution may have made fail or left unsettled.
func (w *Worker) Reconsider(p *Program, points [][]float64, j *Judgement) {
	var rows []int32
	for lane, status := range j.Status {
		if p.Cost == Solving && p.solves && (status == claim.Fails || status == claim.Unsettled) {
			rows = append(rows, int32(lane))
		}
	}
	if rows == nil {
		return
	}
	all := &frame{Worker: w, program: p, n: len(j.Status), columns: map[expr.Expr]column{}}
	all.bind(p.vars, points)
	w.found.Wide = true
	defer func() { w.found.Wide = false }()
	for some := range slices.Chunk(rows, reconsidered) {
		again, changed := p.judge(all.child(some), 0), false
		for row, lane := range some {
			changed = changed || j.Status[lane] != again.Status[row]
			j.Status[lane], j.Truth[lane], j.Margin[lane] = again.Status[row], again.Truth[row], again.Margin[row]
			j.explain(int(lane), again.Why(row))
		}
		if !changed {
			return
		}
	}
}

// reconsidered is how many lanes in a row may get a wider search in vain.
const reconsidered = 32

func (p *Program) judge(f *frame, at int) Judgement {
	admitted := f.always()
	c := f.cursor().require(p.stages[at].assumptions, &admitted).narrow(&admitted)
	j := Judgement{f.statuses.take(f.n), f.always()}
	clear(j.Status)
	switch each := p.stages[at].each; {
	case c.n == 0:
	case each == nil:
		c.require(p.shows, &j.Outcomes)
		for _, lane := range c.lanes {
			j.Status[lane] = statusOf(j.Truth[lane])
		}
	default:
		members, doubts := each.expand(c.frame)
		inner := p.judge(members, at+1)
		for i, row := range members.rows {
			if lane := int(c.lanes[row]); inner.Status[i] != claim.Outside {
				j.Status[lane] = max(j.Status[lane], inner.Status[i])
				j.conjoin(lane, &inner.Outcomes, i)
			}
		}
		for row, why := range doubts {
			if lane := int(c.lanes[row]); why != "" && j.Status[lane] <= claim.Holds {
				j.Status[lane], j.Truth[lane] = claim.Unsettled, model.Unknown
				j.explain(lane, why)
			}
		}
	}
	for lane, t := range admitted.Truth {
		switch {
		case t == model.True || j.Status[lane] == claim.Outside:
		case t == model.Close:
			j.Status[lane] = claim.Recheck
		default:
			j.Status[lane], j.Truth[lane] = claim.Unsettled, model.Unknown
			j.explain(lane, admitted.Why(lane))
		}
	}
	return j
}

// Admit evaluates the conjunction of the program's Filters at n points.
func (w *Worker) Admit(p *Program, points [][]float64, n int) Outcomes {
	w.careful = false
	f := w.root(p, p.vars, points, n)
	o := f.always()
	f.cursor().require(p.filters, &o)
	return o
}

// A Single is one point, at which another evaluator asks for what it cannot
// compute itself. It is valid until its worker's next call.
type Single struct{ f *frame }

// Single gives values to the variables, which may be those of terms too. If
// careful is set, orbits and quantifiers get the effort that a refutation needs.
func (w *Worker) Single(p *Program, vars []expr.Expr, values []float64, careful bool) Single {
	w.careful = careful
	return Single{w.root(p, vars, slices.Collect(slices.Chunk(values, 1)), 1)}
}

// Test evaluates one of the instance's conditions.
func (s Single) Test(c claim.Cond) (truth model.Truth, margin float64, why string) {
	o := s.f.program.tests[c].run(s.f)
	return o.Truth[0], o.Margin[0], o.Why(0)
}

// Value returns the value of a term's variable with its error, or else NaN and perhaps a cause.
func (s Single) Value(v expr.Expr) (value, err float64, why string) {
	c := s.f.column(v)
	return c.value[0], c.err[0], s.f.cause([]expr.Expr{v}, 0)
}

func statusOf(t model.Truth) claim.Status {
	switch t {
	case model.True:
		return claim.Holds
	case model.False:
		return claim.Fails
	case model.Close:
		return claim.Recheck
	}
	return claim.Unsettled
}
