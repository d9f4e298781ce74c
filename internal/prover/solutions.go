package prover

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// member says that the points, one for each time, are a solution in the set.
func member(set claim.Set, points [][]expr.Expr) claim.Cond {
	sys, all := set.System, &claim.And{}
	for _, x := range points {
		all.Parts = append(all.Parts, claim.Where(sys, x).Parts...)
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

// withOnlyMembers returns the scope in which "the" member of a set is known, if c says that the set has just one.
func (s scope) withOnlyMembers(c *claim.Compare) scope {
	counted, size := c.Left, c.Right
	if counted.Rat() != nil {
		counted, size = size, counted
	}
	count, ok := s.in.Definer(counted).(*claim.Count)
	if !ok || c.Relation != claim.Equal || size != expr.Int(1) {
		return s
	}
	// A cycle is never zero.
	filter := func(set claim.Set) model.Filter {
		if set.Period > 1 && set.Filter == model.All {
			return model.Nonzero
		}
		return set.Filter
	}
	for _, t := range s.in.Terms {
		only, ok := t.(*claim.Solution)
		if ok && !only.Each && only.System == count.System && only.Period == count.Period &&
			filter(only.Set) == filter(count.Set) && !s.full.Knows(only.Points[0][0]) {
			s = s.forEach(only)
		}
	}
	return s
}

// defineOnly shows that a set has exactly one member, so that a claim may speak
// of "the" equilibrium or cycle.
func (s *scope) defineOnly(t *claim.Solution) bool {
	s.log.about(t.System)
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
	s.log.about(set.System)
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

// maxSolved is the most unknowns for which a cycle's closed form is looked for.
const maxSolved = 2

// members returns closed forms for all members of a set, with their points laid
// end to end. It guesses them, and then proves that each is a member, that they
// differ, and that there is no other.
func (s *scope) members(set claim.Set) ([][]expr.Expr, bool) {
	sys := set.System
	var unknowns []expr.Expr
	for t := range set.Period {
		for _, state := range sys.States {
			if set.Period > 1 {
				state = expr.Var(fmt.Sprintf("%v[%d]", state, t))
			}
			unknowns = append(unknowns, s.params.Rename(state))
		}
	}
	points := func(x []expr.Expr) [][]expr.Expr { return slices.Collect(slices.Chunk(x, sys.Dim())) }
	// An unforced cycle starts at its least point.
	starts := func(x []expr.Expr, r claim.Relation) claim.Cond {
		least := &claim.And{}
		for t := 1; t < set.Period && sys.Period() == 1; t++ {
			least.Parts = append(least.Parts, algebra.Is("", x[0], r, x[t*sys.Dim()]))
		}
		return least
	}
	var found [][]expr.Expr
	var checks []proof.Step
	for _, x := range s.guess(set, points(unknowns)) {
		x = simplified(s.params, x)
		isNew := &claim.And{Parts: []claim.Cond{starts(x, claim.Less), member(set, points(x))}}
		for _, y := range found {
			isNew.Parts = append(isNew.Parts, not(algebra.Same(x, y)))
		}
		if steps, ok := s.params.Show(isNew); ok {
			found = append(found, x)
			checks = append(checks, proof.Say("%v is a solution in the set.", x).On(steps...))
		}
	}
	listed := &claim.Or{}
	var texts []proof.Text
	for _, x := range found {
		listed.Parts, texts = append(listed.Parts, algebra.Same(unknowns, x)), append(texts, proof.Textf("%v", x))
	}
	region := anyMember(s.params, set, points(unknowns))
	var complete claim.Attempt
	if set.Period > 1 && (len(found) > 0 || sys.Period() == 1 && len(unknowns) <= 2*maxSolved) {
		complete = region.With(nil, starts(unknowns, claim.LessEq)).Prove(listed)
	} else {
		complete.Steps, complete.Proved = region.Show(listed)
	}
	if !complete.Proved {
		return nil, false
	}
	name := proof.Source(set.Text)
	step := proof.Say("The equations of %v have no solution.", name)
	if len(found) > 0 {
		step = proof.Say("Solving the equations of %v gives %v, and nothing else.", name, proof.Join(texts, " and "))
	}
	s.log.add(step.On(checks...).On(complete.Steps...))
	return found, true
}

// guess returns candidates for the members of a set. It leaves out the cycles
// that are too long, and forced ones that have rotations.
func (s *scope) guess(set claim.Set, points [][]expr.Expr) [][]expr.Expr {
	sys := set.System
	if set.Period > 1 && (set.Period*sys.Dim() > maxSolved || sys.Period() > 1 && sys.Period()%set.Period != 0) {
		return nil
	}
	var equations []expr.Expr
	for t := range sys.Span(set.Period) {
		x := points[t%set.Period]
		for i, next := range sys.Step(t, x) {
			equations = append(equations, next.Sub(points[(t+1)%set.Period][i]))
			// Once the equilibria's equation is known, it divides that of the cycles.
			s.params.Simplify(next.Sub(x[i]))
		}
	}
	return s.params.Guess(equations, slices.Concat(points...))
}

func simplified(p *algebra.Prover, x []expr.Expr) []expr.Expr {
	simple := make([]expr.Expr, len(x))
	for i, e := range x {
		simple[i] = p.Simplify(e)
	}
	return simple
}
