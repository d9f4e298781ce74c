package global

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// A rule needs one pattern of positive entries on its whole region, and that
// pattern can change where a parameter reaches a closed end of its range. Such
// a face then gets an argument of its own.

// maxCuts bounds the nesting of cases, and so their number by 2^maxCuts.
const maxCuts = 5

// A part narrows one variable.
type part struct {
	symbol expr.Expr
	within model.Range
}

func (p part) of(region *algebra.Prover) *algebra.Prover {
	return region.With([]claim.Variable{{Symbol: p.symbol, Range: p.within}})
}

// A cut divides a range into a closed end and the rest.
type cut struct{ face, rest part }

func (r *Rules) narrow(p part) *Rules {
	if r.parts[p] == nil {
		r.parts[p] = r.on(p.of(r.region), append(slices.Clip(r.narrowing), p))
	}
	return r.parts[p]
}

// cuts returns the closed ends of a system's parameters.
func (r *Rules) cuts(sys *model.System) (cuts []cut) {
	params := sys.Params()
	for _, v := range r.region.Variables() {
		whole := v.Range
		if !slices.Contains(params, v.Symbol) || whole.Lo == whole.Hi {
			continue
		}
		at := func(end expr.Expr, rest model.Range) cut {
			return cut{part{v.Symbol, model.Range{Lo: end, Hi: end}}, part{v.Symbol, rest}}
		}
		if rest := whole; !whole.LoOpen {
			rest.LoOpen = true
			cuts = append(cuts, at(whole.Lo, rest))
		}
		if rest := whole; !whole.HiOpen {
			rest.HiOpen = true
			cuts = append(cuts, at(whole.Hi, rest))
		}
	}
	return cuts
}

// byFaces tries again, case by case, a goal that failed on the whole region.
func (r *Rules) byFaces(sys *model.System, g goal, failed argument) argument {
	interior := r
	for cuts := r.cuts(sys); len(cuts) > 0; cuts = interior.cuts(sys) {
		interior = interior.narrow(cuts[0].rest)
	}
	if interior == r || r.region.Exhausted() {
		return failed
	}
	if a := g(interior.study(sys)); !a.holds() {
		return a
	}
	return r.cases(sys, g, maxCuts)
}

func (r *Rules) cases(sys *model.System, g goal, depth int) argument {
	if r.region.Quick(&claim.Or{}) {
		return step("No point meets the assumptions.")
	}
	a, cuts := g(r.study(sys)), r.cuts(sys)
	if a.holds() || a.firm || depth == 0 || len(cuts) == 0 || r.region.Exhausted() {
		return a
	}
	c := cuts[max(0, slices.IndexFunc(cuts, func(c cut) bool { return g(r.narrow(c.rest).study(sys)).holds() }))]
	end := c.face.within.Lo
	onFace := r.narrow(c.face).cases(sys, g, depth-1)
	if !onFace.holds() {
		return onFace.under(fmt.Sprintf("where %s = %s", c.face.symbol, end))
	}
	elsewhere := r.narrow(c.rest).cases(sys, g, depth-1)
	if !elsewhere.holds() {
		return elsewhere
	}
	labels := []string{fmt.Sprintf("%s ≠ %s", c.face.symbol, end), fmt.Sprintf("%s = %s", c.face.symbol, end)}
	label := func(cases []int) string { return labels[cases[0]] }
	return argument{steps: proof.MergeCases(label, elsewhere.attempt().Steps, onFace.attempt().Steps)}
}
