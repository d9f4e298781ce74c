package exactcheck

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/refute/floatcheck"
)

const (
	// maxDetails keeps the account of a long conjunction readable.
	maxDetails = 4
)

// An outcome is a condition's truth, with the evidence for it.
type outcome struct {
	truth   model.Truth
	margin  float64
	basis   Basis
	why     string
	details []string
	steps   []proof.Step
}

func unsettled(why string) outcome {
	return outcome{truth: model.Unknown, margin: math.NaN(), why: why}
}

func (o outcome) negated() outcome {
	o.truth, o.margin = o.truth.Not(), -o.margin
	return o
}

func (s *scope) test(c claim.Cond) outcome {
	switch c := c.(type) {
	case *claim.And:
		o, _ := s.all(c.Parts, false)
		return o
	case *claim.Or:
		o, _ := s.all(c.Parts, true)
		return o.negated()
	case *claim.Not:
		return s.test(c.Cond).negated()
	case *claim.Iff:
		return equivalence(s.test(c.A), s.test(c.B))
	case *claim.Provided:
		return s.provided(c)
	case *claim.Derived:
		return s.test(c.Means)
	case *claim.Unknown:
		return unsettled(c.Why)
	}
	o := s.testAtom(c)
	if o.truth != model.Undefined && o.basis&s.proving&(Sampling|Simulation|Rounding) != 0 {
		return s.proved(c, o)
	}
	return o
}

// testAtom tests a condition that is not made of others by logic alone.
func (s *scope) testAtom(c claim.Cond) outcome {
	switch c := c.(type) {
	case *claim.Compare:
		return s.compare(c)
	case *claim.Approx:
		return s.approx(c)
	case *claim.Spectrum:
		return s.spectrum(c)
	case *claim.Forall:
		return s.forall(c)
	case claim.Global:
		return s.global(c)
	}
	panic(fmt.Sprintf("exactcheck: no test for %T", c))
}

func (s *scope) provided(c *claim.Provided) outcome {
	needs := s.test(c.Needs)
	switch needs.truth {
	case model.True:
		o := s.test(c.Body)
		o.basis, o.steps = o.basis|needs.basis, slices.Concat(needs.steps, o.steps)
		return o
	case model.False:
		return *undefinedBecause(needs.basis, slices.Concat([]string{c.Otherwise}, needs.details)...)
	}
	return needs
}

// all returns the conjunction of the conditions, or of their negations, and the
// index of the part that decides it. It takes the cheap parts first, and goes on
// past a failure only in the hope of a surer one.
func (s *scope) all(conds []claim.Cond, negate bool) (outcome, int) {
	order := tape.Indices[int](len(conds))
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Compare(s.program.CostOf(conds[i]), s.program.CostOf(conds[j]))
	})
	whole, decisive := outcome{truth: model.True, margin: math.Inf(1)}, 0
	var open Basis // what it rests on that no part is false
	for _, i := range order {
		slow := s.program.CostOf(conds[i]) == floatcheck.Simulating
		goodEnough := whole.basis.Certifies() || whole.basis&reversible == 0 && slow && s.proving == 0
		if whole.truth == model.False && goodEnough {
			break
		}
		// Only a failure can still change an unknown whole, and orbits are slow to examine.
		if whole.truth == model.Unknown && s.careful && slow && s.seems(conds[i], !negate) {
			continue
		}
		part := s.test(conds[i])
		if negate {
			part = part.negated()
		}
		if open |= part.basis & (Sampling | Uniqueness); part.truth == model.Unknown {
			open |= OpenPart
		}
		switch {
		case part.truth == model.True && whole.truth == model.True:
			whole.margin, whole.basis = min(whole.margin, part.margin), whole.basis|part.basis
			whole.details, whole.steps = append(whole.details, part.details...), append(whole.steps, part.steps...)
			whole.details = whole.details[:min(len(whole.details), maxDetails)]
		case part.truth < whole.truth,
			part.truth == model.False && (part.basis.Certifies() || whole.basis&reversible != 0):
			whole, decisive = part, i
		}
	}
	// A disjunction is undefined only if no part is true.
	if whole.truth == model.Unknown || whole.truth == model.Undefined && negate {
		whole.basis |= open
	}
	return whole, decisive
}

// seems reports whether a quick look gives the condition that truth.
func (s *scope) seems(c claim.Cond, holds bool) bool {
	quick := s.rebinding(nil)
	quick.visit = &visit{Checker: s.Checker, ctx: s.ctx, effort: effort{noOrbits: s.noOrbits}}
	return quick.test(c).truth == model.TruthOf(holds)
}

func equivalence(a, b outcome) outcome {
	for _, t := range []model.Truth{model.Undefined, model.Unknown} {
		if a.truth == t {
			return a
		}
		if b.truth == t {
			return b
		}
	}
	o := outcome{
		truth: model.True, margin: min(math.Abs(a.margin), math.Abs(b.margin)),
		basis: a.basis | b.basis, details: slices.Concat(a.details, b.details), steps: slices.Concat(a.steps, b.steps),
	}
	if a.truth != b.truth {
		return o.negated()
	}
	return o
}

// single hands the values of the variables to the float evaluator, and returns
// what they rest on. One that has no value becomes NaN, and is the failure.
func (s *scope) single(vars []expr.Expr) (point floatcheck.Single, basis Basis, failure *outcome) {
	vars = s.program.Instance.Reach(vars)
	floats := make([]float64, len(vars))
	for i, v := range vars {
		x := s.value(v)
		if floats[i], basis = x.Float(), basis|x.basis; x.failure != nil {
			floats[i], failure = math.NaN(), cmp.Or(failure, x.failure)
		}
	}
	if s.worker == nil {
		s.worker = floatcheck.NewWorker(s.ctx)
	}
	return s.worker.Single(s.program, vars, floats, s.careful), basis, failure
}
