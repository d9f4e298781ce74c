package prover

import (
	"maps"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// knowing returns the scope with a formula for each term that the variables
// depend on, where there is one that holds on all of the scope.
func (s scope) knowing(vars []expr.Expr) scope {
	reached := s.in.Reach(vars)
	isWanted := func(v expr.Expr) bool { return slices.Contains(reached, v) && !s.full.Knows(v) }
	for _, t := range s.in.Terms {
		if !slices.ContainsFunc(t.Defines(), isWanted) || slices.Contains(s.failed, t) {
			continue
		}
		if !s.log.first(func() bool { return s.define(t) }) {
			s.failed = append(slices.Clip(s.failed), t)
		}
	}
	return s
}

func (s *scope) define(t claim.Term) bool {
	switch t := t.(type) {
	case *claim.Limit:
		far := claim.Variable{Symbol: t.Var, Range: model.Reals()}
		far.Range.Lo = expr.Int(1)
		value, ok := s.regionOf(t).Limit(s.spelledInside(far, t.Terms, t.Of), t.Var)
		if !ok {
			return s.log.fail("%s: no one formula was found for the limit.", t.Text)
		}
		s.log.say("By its leading terms, %v is %v.", proof.Source(t.Text), value)
		return s.let(t, value)
	case *claim.Sup:
		value, a := s.regionOf(t).Sup(s.spelledInside(t.Over, t.Terms, t.Of), t.Over)
		if !a.Proved {
			return s.log.fail("%s: no one formula was found for the supremum.", t.Text)
		}
		step := proof.Say("%v is %v, which the function reaches or tends to, and never exceeds.",
			proof.Source(t.Text), value)
		s.log.add(step.On(a.Steps...))
		return s.let(t, value)
	case *claim.Radius:
		return s.defineRadius(t)
	case *claim.Cases:
		return s.defineCases(t)
	case *claim.Count:
		n, ok := s.count(t.Set)
		return ok && s.let(t, expr.Int(int64(n)))
	case *claim.Solution:
		return !t.Each && s.defineOnly(t)
	case *claim.Iterate:
		return s.log.fail("%s takes too many steps to write out.", t.Text)
	case *claim.Share:
		return s.log.fail("A share is estimated from samples, and is never proved.")
	}
	return s.log.fail("The limit of one orbit is found by simulation, and is never proved.")
}

// defineCases finds the one case that holds on the whole scope.
func (s *scope) defineCases(t *claim.Cases) bool {
	ways := make([]func() bool, len(t.Cases))
	for k, c := range t.Cases {
		ways[k] = func() bool {
			if !s.prove(c.When) || !s.prove(algebra.Defined(c.Is)) {
				return false
			}
			value := s.regionOf(t).Simplify(c.Is)
			s.log.say("So %v is %v.", proof.Source(t.Text), value)
			return s.let(t, value)
		}
	}
	return s.log.first(ways...)
}

// spelledInside returns the body of a binder with formulas in place of its terms,
// as far as they have ones that hold on the binder's whole range.
func (s scope) spelledInside(over claim.Variable, terms []claim.Term, body expr.Expr) expr.Expr {
	if len(terms) == 0 {
		return body
	}
	inner, ok := s.within([]claim.Variable{over})
	if !ok {
		return body
	}
	inner = inner.knowing(expr.Variables(body))
	for range terms { // each may read the ones before it
		body = body.Substitute(inner.formulas)
	}
	return body
}

// regionOf returns the wider of the two regions in which a term makes sense.
func (s scope) regionOf(t claim.Term) *algebra.Prover {
	if !knowsAll(s.params, t.Reads()) {
		return s.full
	}
	return s.params
}

// let gives a term its values.
func (s *scope) let(t claim.Term, values ...expr.Expr) bool {
	wide := s.regionOf(t) == s.params
	formulas := map[expr.Expr]expr.Expr{}
	maps.Copy(formulas, s.formulas)
	s.formulas = formulas
	for i, v := range t.Defines() {
		if formulas[v] = values[i]; wide {
			*s = s.change(func(p *algebra.Prover) *algebra.Prover { return p.Let(v, values[i]) })
		} else {
			s.full = s.full.Let(v, values[i])
		}
	}
	return true
}

// rewrite replaces comparisons with a radius or supremum that has no formula by
// conditions that mean the same.
func (s scope) rewrite(c claim.Cond) claim.Cond {
	if s.plain(c) {
		return c
	}
	if c, ok := c.(*claim.Compare); ok {
		mirrored := claim.Compare{Text: c.Text, Relation: c.Relation.Mirror(), Left: c.Right, Right: c.Left}
		for _, side := range []claim.Compare{*c, mirrored} {
			var same claim.Cond
			switch t := s.in.Definer(side.Left).(type) {
			case *claim.Radius:
				same = s.compareRadius(t, side)
			case *claim.Sup:
				same = s.compareSup(t, side)
			}
			if same != nil && !s.full.Knows(side.Left) {
				return same
			}
		}
	}
	return claim.MapParts(c, s.rewrite)
}

// compareSup uses that sup f ≤ c says f ≤ c everywhere, and that a continuous
// function is bounded on a closed range if it has a finite limit at infinity.
func (s scope) compareSup(t *claim.Sup, c claim.Compare) claim.Cond {
	r, over := t.Over.Range, []claim.Variable{t.Over}
	if !s.full.Quick(algebra.Is("", r.Lo, claim.Less, r.Hi)) ||
		!s.full.Quick(&claim.Forall{Over: over, Body: algebra.Defined(t.Of)}) {
		return nil
	}
	below := &claim.Forall{Text: c.Text, Over: over, Body: algebra.Is(c.Text, t.Of, claim.LessEq, c.Right)}
	switch {
	case c.Right == expr.Inf() && c.Relation == claim.Less:
		if r.BoundedAbove() && r.HiOpen || r.LoOpen || len(expr.Jumps(claim.Symbols(over), t.Of)) > 0 {
			return nil
		}
		if limit, ok := s.full.Limit(t.Of, t.Over.Symbol); !r.BoundedAbove() && (!ok || limit == expr.Inf()) {
			return nil
		}
		s.log.say("%v holds, as the function is continuous on a closed range and does not grow at infinity.",
			proof.Source(c.Text))
		return &claim.And{}
	case !s.full.Quick(algebra.Defined(c.Right)):
		return nil
	case c.Relation == claim.LessEq:
		return below
	case c.Relation == claim.Greater:
		return &claim.Not{Text: c.Text, Cond: below}
	}
	return nil
}
