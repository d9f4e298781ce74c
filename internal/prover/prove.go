// Package prover attempts a proof of a whole claim. It turns the claim's terms
// into algebra where it can (terms.go, solutions.go, radius.go), and takes its
// conclusions apart into goals for packages algebra and global.
package prover

import (
	"context"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
	"github.com/verdict/verdict/internal/prover/global"
)

// Instance tries to show that the conclusions are defined and true wherever the
// assumptions are. Its work is bounded, and it stops early if ctx ends.
func Instance(ctx context.Context, in *claim.Instance) claim.Attempt {
	if cases, either := casesOfMembers(in); cases != nil {
		return eachCase(ctx, cases, either)
	}
	s := admissible(ctx, in)
	unused := s.useLemmas(in.Hints.Lemmas)
	for _, show := range in.Shows {
		if !s.prove(show.Cond) {
			if len(s.log.tried) == 0 {
				s.log.fail("%s: no method applies.", show.Text)
			}
			return claim.Attempt{Tried: append(s.log.tried, unused...), Suspect: s.log.suspect}
		}
		*s = s.learning(show.Cond)
	}
	return claim.Attempt{Proved: true, Steps: s.log.steps}
}

// Empty reports whether the assumptions are shown to have no solution.
func Empty(ctx context.Context, in *claim.Instance) bool {
	s := admissible(ctx, in)
	if s.full.Prove(&claim.Or{}).Proved {
		return true
	}
	for _, set := range in.Sets() {
		if n, ok := s.count(set.Set); ok && n == 0 {
			return true
		}
	}
	// What algebra cannot read as an assumption, the rules may refute.
	for _, a := range in.Assumptions {
		if !s.plain(a.Cond) && s.prove(claim.Negation(a.Cond)) {
			return true
		}
	}
	return false
}

// admissible returns the scope in which the assumptions hold.
func admissible(ctx context.Context, in *claim.Instance) *scope {
	s := scope{in: in, hints: in.Hints, log: &log{}, params: algebra.New(ctx, in.Variables, nil)}
	s.full = s.params
	// Plain assumptions go first, as the terms may need them.
	var later []claim.Cond
	for _, a := range in.Assumptions {
		if s.plain(a.Cond) {
			s = s.assuming(a.Cond)
		} else if bounded, ok := s.assumingOfMembers(a.Cond); ok {
			s = bounded
		} else {
			later = append(later, a.Cond)
		}
	}
	for _, t := range in.Terms {
		if solution, ok := t.(*claim.Solution); ok && solution.Each {
			s = s.knowing(solution.Reads()).forEach(solution)
		}
	}
	for _, c := range later {
		s = s.assuming(c)
	}
	s.log.tried = nil // an assumption that cannot be used is only a loss
	return &s
}

// A scope is the part of a claim's region on which a goal is to be proved.
type scope struct {
	in  *claim.Instance
	log *log
	// full is params with the variables of the solutions, and their equations.
	params, full *algebra.Prover
	// given holds the assumptions that are not algebra.
	given []claim.Cond
	// global is for params and given. It is made when first needed.
	global *global.Rules
	// failed holds the terms that have no formula here.
	failed []claim.Term
	// hints are the claim's own and those of its lemmas, and lemmas lists the ones that are proved.
	hints  claim.Hints
	lemmas []string
	// formulas holds the values of the terms that have one.
	formulas map[expr.Expr]expr.Expr
}

func (s *scope) rules() *global.Rules {
	if s.global == nil {
		s.global = global.New(s.params, s.given, s.hints)
	}
	return s.global
}

// change applies a step to both regions.
func (s scope) change(step func(*algebra.Prover) *algebra.Prover) scope {
	same := s.full == s.params
	if s.params, s.global = step(s.params), nil; same {
		s.full = s.params
	} else {
		s.full = step(s.full)
	}
	return s
}

func (s scope) with(c claim.Cond) scope {
	s.failed = nil
	return s.change(func(p *algebra.Prover) *algebra.Prover { return p.With(nil, c) })
}

// assuming returns the scope in which c is true.
func (s scope) assuming(c claim.Cond) scope {
	switch c := c.(type) {
	case *claim.And:
		for _, part := range c.Parts {
			s = s.assuming(part)
		}
		return s
	case *claim.Provided:
		return s.assuming(c.Needs).assuming(c.Body)
	case *claim.Derived:
		return s.learning(c).assuming(c.Means)
	case *claim.Compare:
		s = s.withOnlyMembers(c)
		// A comparison is true only where its terms are defined.
		for _, v := range c.Reads() {
			if radius, ok := s.in.Definer(v).(*claim.Radius); ok {
				s = s.knowing(radius.Reads()).with(radiusDomain(radius))
			}
		}
	}
	if bounded, ok := s.assumingOfMembers(c); ok {
		return bounded
	}
	if !algebraic(c) {
		s.given = append(slices.Clip(s.given), c)
	}
	s = s.knowing(c.Reads())
	return s.with(s.rewrite(c))
}

// learning returns the scope in which the rules know what a true condition implies for all orbits.
func (s scope) learning(c claim.Cond) scope {
	switch c := c.(type) {
	case *claim.And:
		for _, part := range c.Parts {
			s = s.learning(part)
		}
	case *claim.Derived:
		for _, fact := range c.Implies {
			s.given, s.global = append(slices.Clip(s.given), fact), nil
		}
	}
	return s
}

// within returns the scope inside a binder, unless one of its variables is in use.
func (s scope) within(over []claim.Variable) (scope, bool) {
	if slices.ContainsFunc(claim.Symbols(over), s.full.Knows) {
		return s, false
	}
	s.failed = nil
	return s.change(func(p *algebra.Prover) *algebra.Prover { return p.With(over) }), true
}

// plain reports whether algebra can read all of c as it stands.
func (s scope) plain(c claim.Cond) bool {
	return algebraic(c) && !hasCriteria(c) && knowsAll(s.full, c.Reads())
}

func knowsAll(region *algebra.Prover, vars []expr.Expr) bool {
	return !slices.ContainsFunc(vars, func(v expr.Expr) bool { return !region.Knows(v) })
}

// hasCriteria reports whether some part of c is best proved by its criteria.
func hasCriteria(c claim.Cond) bool {
	derived, ok := c.(*claim.Derived)
	return ok && len(derived.Criteria) > 0 || slices.ContainsFunc(claim.Parts(c), hasCriteria)
}

// algebraic reports whether c is free of conditions on all orbits, and of binders that hold more than algebra.
func algebraic(c claim.Cond) bool {
	switch c := c.(type) {
	case claim.Global:
		return false
	case *claim.Forall:
		return len(c.Terms) == 0 && algebraic(c.Body) && !hasCriteria(c.Body)
	}
	return !slices.ContainsFunc(claim.Parts(c), func(part claim.Cond) bool { return !algebraic(part) })
}
