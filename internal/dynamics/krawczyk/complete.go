package krawczyk

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/growth"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
)

const (
	// The budgets, in operations on intervals, for one bounded box and for one try
	// at all that lies beyond a box. A million take some 25 ms.
	interiorWork = 6_000_000
	exteriorWork = 600_000
	// boxCost is the overhead of looking at a box, in the same unit.
	boxCost = 100
)

// margins are the factors by which a box is tried larger than the known
// solutions. The farther out, the more the leading terms decide.
var margins = [...]float64{1e1, 1e4, 1e10, 1e30}

// Completeness says where a list of solutions is proved to lack none.
type Completeness struct {
	// Proved says that every solution of the least period that starts in Box, and
	// stays in the state space, is in the list or is a rotation of one that is.
	Proved bool
	Box    []interval.Interval
	// Whole says that Box is the whole state space.
	Whole bool
	// Missed is a certified solution that the list lacks, if one was met.
	Missed [][]exact.Number
}

// A search is the state of one call of Complete.
type search struct {
	*Certifier
	ctx      context.Context
	params   []exact.Number
	rounded  []interval.Interval // the parameters again
	whole    box                 // the closure of the state space
	stepCost int                 // of all the steps of one span
	work     int                 // what is left of the budget
	// accounted holds the starts of the listed solutions, and of those that the
	// list need not have: of a lower period, or outside the state space.
	accounted []box
	missed    [][]exact.Number
}

// Complete tries to prove that there are no solutions but the known ones, which
// must be results of [Certifier.Cycle]. Where it cannot for the whole state
// space, it tries a box that reaches ten times as far as they do.
//
// It fails where a solution is degenerate, or the map has a pole.
func (c *Certifier) Complete(ctx context.Context, params []exact.Number, known [][][]exact.Number) Completeness {
	if !exact.AllFinite(params) {
		return Completeness{}
	}
	s := &search{Certifier: c, ctx: ctx, params: params, rounded: matrix.Map(params, exact.Number.Interval)}
	for t := range c.sys.Span(c.period) {
		s.stepCost += c.phase(t).size + boxCost
	}
	size := 1.0
	for _, side := range c.space {
		s.whole = append(s.whole, interval.New(side.ends[0].Interval().Lo, side.ends[1].Interval().Hi))
		for _, end := range side.ends {
			if end.Finite() && s.whole[len(s.whole)-1].Unbounded() {
				size = max(size, end.Interval().Mag())
			}
		}
	}
	for _, cycle := range known {
		s.account(cycle)
		for _, x := range slices.Concat(cycle...) {
			size = max(size, x.Interval().Mag())
		}
	}
	round := 1.0
	for round < size {
		round *= 10
	}
	for i, margin := range margins {
		if s.work = exteriorWork; math.IsInf(round*margin, 0) || !s.excludesBeyond(round*margin) {
			continue
		}
		if proved := s.covers(growth.Near(s.whole, round*margin)); proved || i == 0 || s.missed != nil {
			return Completeness{proved, s.whole, true, s.missed}
		}
		break
	}
	region := growth.Near(s.whole, min(round*margins[0], math.MaxFloat64))
	proved := s.covers(region)
	return Completeness{proved, region, false, s.missed}
}

// account records a solution, and its shifts by whole forcing periods.
func (s *search) account(cycle [][]exact.Number) {
	for t := 0; t < s.sys.Span(len(cycle)); t += s.sys.Period() {
		s.accounted = append(s.accounted, matrix.Map(cycle[t%len(cycle)], exact.Number.Interval))
	}
}
