package resolve

import (
	"maps"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// inequalities evaluates the conditions of "state … where". With delays they
// hold for the history too, as far back as all their states are remembered.
func (w *scenario) inequalities(slots []slot) (where []model.Inequality) {
	for _, n := range w.run.plan.file.tree.Where {
		for lag, remembered := 0, true; remembered; lag++ {
			f := newFrame(w, 0, func(_ *frame, d *decl, time int, at syntax.Node) expr.Expr {
				s := slot{d, lag - time}
				if remembered = remembered && slices.Contains(slots, s); !remembered && lag == 0 {
					panic(at.Where().Errorf("%s is not part of the state, as no update reaches back that far", s.name()))
				}
				return s.symbol()
			})
			found := inequalitiesOf(env{frame: f}.condition(n), n)
			if f.reads == 0 || f.period > 1 {
				panic(n.Where().Errorf("where takes a condition on the states that does not change with time").
					Hintf("write it as in I + R <= 1; a condition on parameters goes in a claim, with assume"))
			}
			if remembered {
				where = append(where, found...)
			}
		}
	}
	return where
}

func inequalitiesOf(c claim.Cond, at syntax.Node) (list []model.Inequality) {
	switch c := c.(type) {
	case *claim.And:
		for _, part := range c.Parts {
			list = append(list, inequalitiesOf(part, at)...)
		}
		return list
	case *claim.Compare:
		if c.Relation != claim.Equal {
			return []model.Inequality{{Gap: c.Gap(), Strict: c.Relation.Strict()}}
		}
	}
	panic(at.Where().Errorf("where takes inequalities, joined by and").
		Hintf("for an equation such as S + I + R == 1, drop a state and define it, as in S = 1 - I - R"))
}

// startInSpace assumes those conditions of the initial state, if the claim has read it.
func (r *run) startInSpace(at syntax.Node) {
	slots := slices.Collect(maps.Keys(r.variables))
	for _, set := range r.read {
		slots = append(slots, set.slot)
	}
	if len(r.plan.file.tree.Where) == 0 || !slices.ContainsFunc(slots, func(s slot) bool { return s.decl.kind == state }) {
		return
	}
	sys := r.base.systemAt(at)
	r.imply(claim.Where(sys.System, r.base.initial().vector(sys, 0, at)), "")
}
