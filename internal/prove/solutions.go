package prove

import (
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/algebra"
	"github.com/verdict/verdict/internal/claim"
	"github.com/verdict/verdict/internal/model"
)

// member says that the points, one for each time, are a solution in the set.
func member(set claim.Set, points [][]expr.Expr) claim.Cond {
	sys, all := set.System, &claim.And{}
	for _, x := range points {
		for i, e := range x {
			all.Parts = append(all.Parts, algebra.Within(e, sys.Space[i]))
			if set.Filter == model.Positive {
				all.Parts = append(all.Parts, algebra.Is("", e, claim.Greater, zero))
			}
		}
	}
	for t := range sys.Span(set.Period) {
		all.Parts = append(all.Parts, algebra.Same(sys.Step(t, points[t%set.Period]), points[(t+1)%set.Period]))
	}
	flat := slices.Concat(points...)
	if set.Filter == model.Nonzero {
		all.Parts = append(all.Parts, not(algebra.Same(flat, slices.Repeat([]expr.Expr{zero}, len(flat)))))
	}
	for shift := 1; shift < set.Period; shift++ {
		if set.Period%shift == 0 {
			all.Parts = append(all.Parts, not(algebra.Same(flat, slices.Concat(append(slices.Clone(points[shift:]), points[:shift]...)...))))
		}
	}
	return all
}

// anyMember returns the region in which the points are any solution in the set.
// For an unforced cycle that includes each rotation, which is more than a claim asks.
func anyMember(p *algebra.Prover, set claim.Set, points [][]expr.Expr) *algebra.Prover {
	var vars []claim.Variable
	for _, v := range slices.Concat(points...) {
		vars = append(vars, claim.Variable{Symbol: v, Range: model.Reals()})
	}
	return p.With(vars, member(set, points))
}

// forEach returns the scope in which a solution's variables meet its equations.
func (s scope) forEach(t *claim.Solution) scope {
	s.full = anyMember(s.full, t.Set, t.Points)
	return s
}

// defineOnly shows that a set has exactly one member, so that a claim may speak
// of "the" equilibrium or cycle.
func (s *scope) defineOnly(t *claim.Solution) bool {
	return s.log.first(func() bool {
		members, ok := s.members(t.Set)
		return ok && len(members) == 1 && s.let(t, members[0]...)
	}, func() bool {
		n, a := s.rules().Count(t.Set)
		if !s.log.take(a) || n != 1 {
			return s.log.fail("%s is not shown to exist and to be the only one.", t.Text)
		}
		*s = s.forEach(t)
		return true
	})
}

// count finds the size of a set, if it is the same on the whole scope.
func (s *scope) count(set claim.Set) (n int, ok bool) {
	ok = s.log.first(func() bool {
		members, ok := s.members(set)
		n = len(members)
		return ok
	}, func() bool {
		var a claim.Attempt
		n, a = s.rules().Count(set)
		return s.log.take(a) || s.log.fail("The size of %s is not established.", set.Text)
	})
	return n, ok
}

// members returns closed forms for all members of a set. It guesses them, and
// then proves that each is a member, that they differ, and that there is no other.
// It finds cycles only when there are none.
func (s *scope) members(set claim.Set) ([][]expr.Expr, bool) {
	sys := set.System
	unknowns := make([][]expr.Expr, set.Period)
	for t := range unknowns {
		for _, state := range sys.States {
			unknowns[t] = append(unknowns[t], s.params.Rename(state))
		}
	}
	var found [][]expr.Expr
	if set.Period == 1 {
		var equations []expr.Expr
		for t := range sys.Period() {
			for i, next := range sys.Step(t, unknowns[0]) {
				equations = append(equations, next.Sub(unknowns[0][i]))
			}
		}
		for _, x := range s.params.Guess(equations, unknowns[0]) {
			if s.params.Quick(member(set, [][]expr.Expr{x})) &&
				!slices.ContainsFunc(found, func(y []expr.Expr) bool { return !s.params.Quick(not(algebra.Same(x, y))) }) {
				found = append(found, x)
			}
		}
	}
	listed := &claim.Or{}
	var texts []string
	for _, x := range found {
		listed.Parts, texts = append(listed.Parts, algebra.Same(unknowns[0], x)), append(texts, pointText(s.params, x))
	}
	if !anyMember(s.params, set, unknowns).Quick(listed) {
		return nil, false
	}
	if len(found) == 0 {
		s.log.say("The equations of %s have no solution.", set.Text)
	} else {
		s.log.say("Solving the equations of %s gives %s, and nothing else.", set.Text, strings.Join(texts, " and "))
	}
	return found, true
}

func pointText(p *algebra.Prover, x []expr.Expr) string {
	texts := make([]string, len(x))
	for i, e := range x {
		texts[i] = algebra.Brief(p.Simplify(e))
	}
	if len(x) == 1 {
		return texts[0]
	}
	return "(" + strings.Join(texts, ", ") + ")"
}
