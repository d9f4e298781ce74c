package exactcheck

import (
	"math"
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
)

// maxAttempts bounds the calls of the prover at one point. It allows for the
// lines of several function classes.
const maxAttempts = 40

// proved replaces an outcome that rests on samples, orbits or rounding by a
// certain one, if the condition or its negation can be proved here.
func (s *scope) proved(c claim.Cond, o outcome) outcome {
	if compare, ok := c.(*claim.Compare); ok && o.basis&Sampling != 0 {
		if exceeded, ok := s.exceeded(compare); ok {
			return exceeded
		}
	}
	wanted := []model.Truth{model.True, model.False}
	if o.truth == model.False {
		wanted = []model.Truth{model.False, model.True}
	}
	// Samples often miss something, but orbits seldom mislead, and those proofs are long.
	if o.basis&Sampling == 0 {
		wanted = wanted[:1]
	}
	for _, t := range wanted {
		goal := c
		if t == model.False {
			goal = claim.Negation(c)
		}
		attempt, basis := s.prove(goal)
		if attempt.Proved {
			sure := outcome{truth: t, basis: basis, margin: o.margin, steps: attempt.Steps}
			if t != o.truth {
				sure.margin = 0
			}
			if sure.details = o.details; t != o.truth || t == model.True && o.basis&(Sampling|Simulation) != 0 {
				sure.details = []string{goal.Wording() + " holds here, by the proof"}
			}
			return sure
		}
		if forall, ok := c.(*claim.Forall); ok && t == model.True {
			if at := s.atSuspect(forall, attempt.Suspect); at.truth <= model.Undefined {
				return at
			}
		}
	}
	return o
}

// atSuspect tests a quantifier's body where the prover could not prove it.
func (s *scope) atSuspect(c *claim.Forall, suspect map[expr.Expr]expr.Expr) outcome {
	x := make([]expr.Expr, len(c.Over))
	for i, v := range c.Over {
		var ok bool
		if x[i], ok = suspect[v.Symbol]; !ok {
			return unsettled(tooClose)
		}
	}
	o := s.bodyAt(c, x)
	if o.truth == model.Undefined {
		o.basis |= Sampling // it may be false elsewhere
	}
	return o
}

// prove asks for a proof of a condition at this point, with some further terms.
// It also returns what the values that it passed on rest on.
func (s *scope) prove(c claim.Cond, further ...claim.Term) (claim.Attempt, Basis) {
	if s.attempts++; s.attempts > maxAttempts || s.prover == nil {
		return claim.Attempt{}, 0
	}
	whole := claim.Instance{Terms: slices.Concat(s.program.Instance.Terms, further)}
	in := claim.Instance{Shows: []claim.Statement{{Text: c.Wording(), Cond: c}}}
	var basis Basis
	var given []claim.Term
	for _, v := range whole.Reach(c.Reads()) {
		t := whole.Definer(v)
		solution, isSolution := t.(*claim.Solution)
		x, known := s.values[v]
		// The rules find "the" solution of a global condition for themselves.
		if t != nil && !(isSolution && solution.Each) && (isGlobal(c) || !known || !x.isSure()) {
			continue
		}
		in.Variables = append(in.Variables, claim.Variable{Symbol: v, Range: x.enclosure(), Typical: math.NaN()})
		given, basis = append(given, t), basis|x.basis
	}
	in.Terms = slices.DeleteFunc(whole.Terms, func(t claim.Term) bool {
		solution, isSolution := t.(*claim.Solution)
		return slices.Contains(given, t) || isSolution && solution.Each
	})
	return s.prover(s.ctx, &in), basis
}

func isGlobal(c claim.Cond) bool {
	_, global := c.(claim.Global)
	return global || slices.ContainsFunc(claim.Parts(c), isGlobal)
}

func (x value) isSure() bool { return x.failure == nil && x.basis.Certifies() && x.Finite() }

// enclosure returns a range that holds the value, and nothing else if that is rational.
func (x value) enclosure() model.Range {
	if x.written != (expr.Expr{}) {
		return model.Range{Lo: x.written, Hi: x.written}
	}
	if r, ok := x.Rat(); ok {
		return model.Range{Lo: expr.Rat(r), Hi: expr.Rat(r)}
	}
	box := x.Interval()
	lo, hi := new(big.Rat).SetFloat64(box.Lo), new(big.Rat).SetFloat64(box.Hi)
	if lo == nil || hi == nil {
		return model.Reals()
	}
	return model.Range{Lo: expr.Rat(lo), Hi: expr.Rat(hi)}
}

// provesSize reports whether the prover shows that a set has n members here.
func (s *scope) provesSize(set *claim.Set, n int) bool {
	count := &claim.Count{Set: *set, Value: expr.Partial("count("+set.Text+")", -1)}
	is := &claim.Compare{Relation: claim.Equal, Left: count.Value, Right: expr.Int(int64(n))}
	attempt, _ := s.prove(is, count)
	s.steps = proof.AppendNew(s.steps, attempt.Steps...)
	return attempt.Proved
}
