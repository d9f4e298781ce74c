package floatcheck

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
)

// Nested binders multiply their points, so the effort spent on a claim is
// scaled by an estimate of its work, in evaluations of a formula.

// pointWork is the work of one point, apart from the binders in it.
var pointWork = [...]int{Algebra: 1, Scanning: 1, Solving: 20, Simulating: 500}

// work returns the work of testing a compiled condition at one point.
func (p *Program) work(c claim.Cond) int { return pointWork[p.CostOf(c)] + p.innerWork(c) }

// innerWork returns the part of that which is spent inside binders.
func (p *Program) innerWork(c claim.Cond) int {
	if forall, ok := c.(*claim.Forall); ok {
		return quickInner * p.work(forall.Body)
	}
	parts, work := claim.Parts(c), 0
	for _, part := range parts {
		work += p.innerWork(part)
	}
	if len(parts) == 0 {
		work = p.termWork(p.Instance.Reach(c.Reads()))
	}
	return work
}

// termWork returns the work inside the suprema and limits that define some of the variables.
func (p *Program) termWork(vars []expr.Expr) (work int) {
	each := func(inner []claim.Term) int {
		var defined []expr.Expr
		for _, t := range inner {
			defined = append(defined, t.Defines()[0])
		}
		return pointWork[p.scanCost(inner)] + p.termWork(defined)
	}
	for _, v := range vars {
		switch t := p.Instance.Definer(v).(type) {
		case *claim.Sup:
			points := gridPoints + zoomPoints*zoomRounds
			if len(t.Terms) > 0 {
				points = coarseGridPoints + zoomPoints*coarseZoomRounds
			}
			work += (points + 2*len(rungs)) * each(t.Terms)
		case *claim.Limit:
			work += len(rungs) * each(t.Terms)
		}
	}
	return work
}
