package prover

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
	"github.com/verdict/verdict/internal/prover/global"
)

func not(c claim.Cond) claim.Cond {
	if n, ok := c.(*claim.Not); ok {
		return n.Cond
	}
	return &claim.Not{Cond: c}
}

func negated(parts []claim.Cond) []claim.Cond {
	opposite := make([]claim.Cond, len(parts))
	for i, part := range parts {
		opposite[i] = not(part)
	}
	return opposite
}

// inward moves a leading "not" inside a connective.
func inward(c claim.Cond) claim.Cond {
	if n, ok := c.(*claim.Not); ok {
		switch c := n.Cond.(type) {
		case *claim.Not:
			return inward(c.Cond)
		case *claim.And:
			return &claim.Or{Parts: negated(c.Parts)}
		case *claim.Or:
			return &claim.And{Parts: negated(c.Parts)}
		case *claim.Iff:
			return &claim.Iff{A: c.A, B: not(c.B)}
		case *claim.Provided:
			return &claim.Provided{Needs: c.Needs, Body: not(c.Body), Otherwise: c.Otherwise}
		case *claim.Derived:
			return inward(not(c.Means))
		}
	}
	return c
}

// prove shows that c is true on the whole scope. It keeps in s what it learns
// of the terms.
func (s *scope) prove(c claim.Cond) bool {
	c = inward(c)
	switch c := s.spelledOut(c).(type) {
	case *claim.And:
		// Goals that algebra gets together may share a step.
		if len(c.Parts) > 0 && s.plain(c) && !slices.ContainsFunc(c.Parts, isNoComparison) {
			return s.byAlgebra(c)
		}
		return !slices.ContainsFunc(c.Parts, func(part claim.Cond) bool { return !s.prove(part) })
	case *claim.Or, *claim.Iff:
		byParts := func() bool { return s.some(claim.Parts(c)) }
		if iff, ok := c.(*claim.Iff); ok {
			byParts = func() bool { return s.together(iff.A, iff.B) }
		}
		if !s.plain(c) {
			return s.log.first(byParts, func() bool { return algebraic(c) && s.byAlgebra(c) })
		}
	case *claim.Provided:
		return s.meets(c) && s.prove(c.Body)
	case *claim.Derived:
		return s.derived(c)
	case *claim.Unknown:
		return s.log.fail("%s.", c.Why)
	case *claim.Forall:
		if algebraic(c) {
			break
		}
		if inner, ok := s.within(c.Over); ok {
			return s.log.first(s.empty, func() bool {
				s.log.begin("Take any values of the variables of %v.", proof.Source(c.Text))
				return inner.prove(c.Body)
			})
		}
	}
	byAlgebra := func() bool { return s.byAlgebra(c) }
	byRules := func() bool {
		*s = s.knowing(s.withoutSolutions(c.Reads()))
		if !s.knowsInputs(c) {
			return false
		}
		s.log.about(global.Subject(c))
		return s.log.take(s.rules().Prove(c))
	}
	switch target := targetOf(c); {
	case !algebraic(c):
		return s.log.first(s.empty, byRules, func() bool { return s.converges(c) })
	case target == nil:
		return byAlgebra()
	case target.Solution != nil && !target.Solution.Each:
		return s.log.first(byRules, byAlgebra)
	}
	return s.log.first(byAlgebra, byRules)
}

func isNoComparison(c claim.Cond) bool {
	_, ok := c.(*claim.Compare)
	return !ok
}

// spelledOut gives formulas to the radii, limits and suprema in the parts of an
// "or" or "iff", so that such a part can serve as a hypothesis for the others.
func (s *scope) spelledOut(c claim.Cond) claim.Cond {
	switch c.(type) {
	case *claim.Or, *claim.Iff:
		*s = s.knowing(slices.DeleteFunc(c.Reads(), func(v expr.Expr) bool {
			return slices.ContainsFunc(s.in.Reach([]expr.Expr{v}), func(w expr.Expr) bool {
				switch s.in.Definer(w).(type) {
				case nil, *claim.Radius, *claim.Limit, *claim.Sup:
					return false
				}
				return true
			})
		}))
		return s.rewrite(c)
	}
	return c
}

// converges tries the rules for attraction that must be told where the target is.
func (s *scope) converges(c claim.Cond) bool {
	attracts, ok := c.(*claim.Attracts)
	if !ok {
		return false
	}
	// What is learnt of the target stays here, as its steps are kept only with a proof.
	inner := *s
	return s.log.take(s.rules().Converges(attracts, func() *algebra.Prover {
		reads := attracts.Target.Reads()
		if inner = inner.knowing(reads); !knowsAll(inner.full, reads) {
			return nil
		}
		return inner.full
	}))
}

// targetOf returns the solution whose stability or attraction c asserts or denies, or nil.
func targetOf(c claim.Cond) *claim.Target {
	switch c := c.(type) {
	case *claim.Not:
		return targetOf(c.Cond)
	case *claim.Spectrum:
		return c.Of
	case *claim.Attracts:
		return c.Target
	}
	return nil
}

// withoutSolutions drops the variables of solutions, which the rules find themselves.
func (s scope) withoutSolutions(vars []expr.Expr) []expr.Expr {
	return slices.DeleteFunc(vars, func(v expr.Expr) bool {
		_, ok := s.in.Definer(v).(*claim.Solution)
		return ok
	})
}

// empty reports whether the scope is quickly seen to have no points.
func (s *scope) empty() bool {
	if !s.full.Quick(&claim.Or{}) {
		return false
	}
	s.log.say("The assumptions cannot all hold here.")
	return true
}

func (s *scope) byAlgebra(c claim.Cond) bool {
	*s = s.knowing(c.Reads())
	c = s.rewrite(c)
	if !s.plain(c) && len(claim.Parts(c)) == 0 {
		return s.empty()
	}
	return s.log.take(s.full.Prove(c))
}

// some proves a disjunction by showing that one of its harder parts is true
// wherever none of the plain ones is.
func (s *scope) some(options []claim.Cond) bool {
	rest := *s
	var ways []func() bool
	var excluded []claim.Cond
	for _, option := range options {
		if s.plain(option) {
			rest, excluded = rest.with(algebra.Unless(option)), append(excluded, option)
			continue
		}
		ways = append(ways, func() bool {
			inner := rest
			return inner.prove(option)
		})
	}
	if len(excluded) > 0 {
		s.log.begin("Suppose %v.", algebra.Statement(&claim.And{Parts: negated(excluded)}))
	}
	return s.log.first(ways...)
}

// together proves that two conditions are both true or both false.
func (s *scope) together(a, b claim.Cond) bool {
	if !s.plain(a) {
		a, b = b, a
	}
	if !s.plain(a) {
		return s.log.first(
			func() bool { return s.prove(a) && s.prove(b) },
			func() bool { return s.prove(not(a)) && s.prove(not(b)) })
	}
	if !s.full.Quick(&claim.Or{Parts: []claim.Cond{a, not(a)}}) {
		return s.log.fail("%s may be undefined.", algebra.Wording(a))
	}
	return s.some([]claim.Cond{not(a), b}) && s.some([]claim.Cond{a, not(b)})
}

// meets proves that a condition has what it needs to be defined.
func (s *scope) meets(c *claim.Provided) bool {
	if s.prove(c.Needs) {
		return true
	}
	return c.Otherwise != "" && s.log.fail("It is not ruled out that %s.", c.Otherwise)
}

// derived proves a term of the language by one of its criteria, or else by its meaning.
func (s *scope) derived(c *claim.Derived) bool {
	if len(c.Criteria) == 0 {
		return s.prove(c.Means)
	}
	ways := make([]func() bool, len(c.Criteria))
	furthest := 0
	for i, criterion := range c.Criteria {
		ways[i] = func() bool {
			first := *s.log
			if i > 0 {
				s.log.suspect = nil
			}
			proved := s.prove(criterion)
			// The obstacles to report are those of the natural criterion, or of the case that seems to apply.
			switch progress := len(s.log.steps) - len(first.steps); {
			case proved:
			case i == 0:
				furthest = progress
			case c.Exclusive && (progress > furthest || progress == furthest && s.log.suspect == nil):
				s.log.tried, furthest = s.log.tried[len(first.tried):], progress
			default:
				s.log.tried, s.log.suspect = first.tried, first.suspect
			}
			return proved
		}
	}
	return s.log.first(ways...)
}

// knowsInputs reports whether all that a goal for the rules reads is known to be
// defined, but for the solution that it is about, which they find themselves.
func (s *scope) knowsInputs(c claim.Cond) bool {
	reads := c.Reads()
	if target := targetOf(c); target != nil && target.Solution != nil {
		own := target.Solution.Defines()
		reads = slices.DeleteFunc(reads, func(v expr.Expr) bool { return slices.Contains(own, v) })
	}
	return knowsAll(s.full, reads)
}
