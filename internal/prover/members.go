package prover

import (
	"context"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// assumingOfMembers takes in a comparison which says that a limit or a supremum
// of unknown functions is finite. That has no formula, so it becomes a variable.
func (s scope) assumingOfMembers(c claim.Cond) (scope, bool) {
	compare, ok := c.(*claim.Compare)
	if !ok {
		return s, false
	}
	mirrored := claim.Compare{Relation: compare.Relation.Mirror(), Left: compare.Right, Right: compare.Left}
	for _, side := range []claim.Compare{*compare, mirrored} {
		t := s.in.Definer(side.Left)
		if t == nil || s.full.Knows(side.Left) || !slices.ContainsFunc(t.Reads(), expr.Expr.IsFunction) {
			continue
		}
		if s.regionOf(t) != s.params || !s.boundsAbove(side) {
			continue
		}
		if named, ok := s.naming(t, side.Relation == claim.Equal); ok {
			return named.with(c), true
		}
	}
	return s, false
}

// boundsAbove reports whether a comparison keeps its left side from being +∞.
func (s scope) boundsAbove(c claim.Compare) bool {
	if c.Relation == claim.Greater || c.Relation == claim.GreaterEq {
		return false
	}
	return c.Relation == claim.Less && c.Right == expr.Inf() || s.params.Quick(algebra.Defined(c.Right))
}

// naming returns the scope with a variable for a limit or supremum that is below +∞.
func (s scope) naming(t claim.Term, finite bool) (scope, bool) {
	switch t := t.(type) {
	case *claim.Limit:
		beyondOne := model.Range{Lo: expr.Int(1), Hi: expr.Inf(), LoOpen: true, HiOpen: true}
		far := s.params.With([]claim.Variable{{Symbol: t.Var, Range: beyondOne}})
		if _, known := s.params.Limit(t.Of, t.Var); known {
			return s, false
		}
		// The limit might be −∞.
		if !finite && !far.Quick(algebra.Is("", t.Of, claim.GreaterEq, zero)) {
			return s, false
		}
		return s.change(func(p *algebra.Prover) *algebra.Prover { return p.WithLimit(t) }), true
	case *claim.Sup:
		below := &claim.Forall{Text: "the meaning of " + t.Text, Over: []claim.Variable{t.Over}}
		below.Body = algebra.Is("", t.Of, claim.LessEq, t.Value)
		value := []claim.Variable{{Symbol: t.Value, Range: model.Reals()}}
		return s.change(func(p *algebra.Prover) *algebra.Prover { return p.With(value, below) }), true
	}
	return s, false
}

// casesOfMembers splits an instance at an assumption that one of several things
// holds of unknown functions at all their arguments. Algebra can use such a
// thing only where it is certain. It returns nil if there is no such assumption.
func casesOfMembers(in *claim.Instance) (cases []*claim.Instance, options []claim.Cond) {
	for i, a := range in.Assumptions {
		either, ok := a.Cond.(*claim.Or)
		if !ok || !slices.ContainsFunc(either.Parts, func(c claim.Cond) bool { return isLaw(in, c) }) {
			continue
		}
		for _, option := range either.Parts {
			one := *in
			one.Assumptions = slices.Clone(in.Assumptions)
			one.Assumptions[i] = claim.Statement{Text: option.Wording(), Cond: option}
			cases = append(cases, &one)
		}
		return cases, either.Parts
	}
	return nil, nil
}

// isLaw reports whether a condition is about an unknown function at more than single points.
func isLaw(in *claim.Instance, c claim.Cond) bool {
	if forall, ok := c.(*claim.Forall); ok {
		return slices.ContainsFunc(forall.Reads(), expr.Expr.IsFunction)
	}
	for _, v := range c.Reads() {
		switch t := in.Definer(v).(type) {
		case *claim.Limit, *claim.Sup:
			if slices.ContainsFunc(t.Reads(), expr.Expr.IsFunction) {
				return true
			}
		}
	}
	return slices.ContainsFunc(claim.Parts(c), func(part claim.Cond) bool { return isLaw(in, part) })
}

// eachCase proves the instances that casesOfMembers has made.
func eachCase(ctx context.Context, cases []*claim.Instance, options []claim.Cond) claim.Attempt {
	whole := claim.Attempt{Proved: true}
	for i, one := range cases {
		a := Instance(ctx, one)
		if !a.Proved {
			return a
		}
		whole.Steps = append(whole.Steps, proof.Say("Suppose %v.", algebra.Statement(options[i])))
		whole.Steps = append(whole.Steps, a.Steps...)
	}
	return whole
}
