package floatcheck

import (
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/dynamics/newton"
	"github.com/verdict/verdict/internal/model/claim"
)

// NoSolution is the cause given where the one solution that a set names was not found.
func NoSolution(s *claim.Set) string { return "no solution was found for " + s.Text }

// SeveralSolutions is the cause given where a set that names one solution has more.
func SeveralSolutions(s *claim.Set) string { return severalFound + s.Text }

const severalFound = "several solutions were found for "

// solve returns the set's members in each lane, valid until the worker solves again.
func (p *Program) solve(s *claim.Set) func(*frame) *newton.Found {
	params := s.System.Params()
	p.solves = true
	solver := sync.OnceValue(func() *newton.Solver { return newton.NewSolver(s.System, s.Period, s.Filter) })
	return func(f *frame) *newton.Found {
		solver().Batch(f.values(params), f.n, &f.found)
		return &f.found
	}
}

// counts returns the number of members in each lane.
func (f *frame) counts(found *newton.Found) []int32 {
	counts := f.indices.take(f.n)
	clear(counts)
	for _, lane := range found.Lane {
		counts[lane]++
	}
	return counts
}

func (p *Program) solution(t *claim.Solution) *term {
	solve, none, several := p.solve(&t.Set), NoSolution(&t.Set), SeveralSolutions(&t.Set)
	return &term{cost: Solving, compute: func(f *frame) []column {
		found := solve(f)
		columns := f.newColumns(len(found.Points))
		for k, c := range columns {
			points, errors := found.Points[k], found.Errors[k]
			for row, lane := range found.Lane {
				c.value[lane], c.err[lane] = points[row], errors[row]
			}
		}
		for lane, count := range f.counts(found) {
			why := found.Doubt[lane]
			switch {
			case why != "":
			case count == 0:
				why = none
			case count > 1:
				why = several
			default:
				continue
			}
			if failAll(columns, lane, why); !p.LacksSolution(why) {
				p.lacking.Store(why, true)
			}
		}
		return columns
	}}
}

func failAll(columns []column, lane int, why string) {
	for k := range columns {
		columns[k].fail(lane, why)
	}
}

func (p *Program) count(t *claim.Count) *term {
	solve := p.solve(&t.Set)
	return &term{cost: Solving, compute: func(f *frame) []column {
		found, c := solve(f), f.newColumn(f.n)
		for lane, count := range f.counts(found) {
			c.value[lane], c.err[lane] = float64(count), 0
			if why := found.Doubt[lane]; why != "" {
				c.fail(lane, why)
			}
		}
		return []column{c}
	}}
}

// A quantifier is "for E in SET".
type quantifier struct {
	points []expr.Expr
	solve  func(*frame) *newton.Found
}

// expand returns the frame with a lane for each member of the set in each lane
// of f, and the doubts about the lanes of f.
func (q *quantifier) expand(f *frame) (*frame, []string) {
	found := q.solve(f)
	members := f.child(append(f.indices.take(len(found.Lane))[:0], found.Lane...))
	members.bound = q.points
	for k, c := range members.newColumns(len(q.points)) {
		copy(c.value, found.Points[k])
		copy(c.err, found.Errors[k])
		members.columns[q.points[k]] = c
	}
	return members, slices.Clone(found.Doubt[:f.n])
}
