package exactcheck

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/floatcheck"
	"github.com/verdict/verdict/internal/refute/sample"
)

const (
	// maxDetails keeps the account of a long conjunction readable.
	maxDetails = 4
	// innerTries is how many suspect points of a quantifier are looked at exactly.
	innerTries = 12
)

// A truth is ordered so that a conjunction has the least of its parts'.
type truth uint8

const (
	no truth = iota
	undefined
	unknown
	yes
)

// An outcome is a condition's truth, with the evidence for it.
type outcome struct {
	truth   truth
	margin  float64
	basis   Basis
	why     string
	details []string
}

func unsettled(why string) outcome { return outcome{truth: unknown, margin: math.NaN(), why: why} }

func truthOf(holds bool) truth {
	if holds {
		return yes
	}
	return no
}

func (o outcome) negated() outcome {
	if o.truth == yes || o.truth == no {
		o.truth = yes - o.truth
	}
	o.margin = -o.margin
	return o
}

func (s *scope) test(c claim.Cond) outcome {
	switch c := c.(type) {
	case *claim.Compare:
		return s.compare(c)
	case *claim.Approx:
		return s.approx(c)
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
	case *claim.Spectrum:
		return s.spectrum(c)
	case *claim.Forall:
		return s.forall(c)
	case *claim.Attracts:
		return s.attracts(c)
	case *claim.Bounded:
		return s.simulated(c, c.System)
	case *claim.Persistent:
		return s.simulated(c, c.System)
	case *claim.Absorbing:
		if c.Entry != nil {
			return s.forall(c.Entry)
		}
		return s.simulated(c, c.System)
	}
	panic(fmt.Sprintf("confirm: no test for %T", c))
}

// simulated takes a condition's truth from orbits. The second opinion cannot
// follow those, so it gets the model's equations at one state instead.
func (s *scope) simulated(c claim.Cond, sys *model.System) outcome {
	state := make([]exact.Number, sys.Dim())
	for i := 0; s.careful && i < len(state); i++ {
		axis := sample.NewAxis(claim.Variable{Range: sys.Space[i]})
		state[i] = exact.Constant(axis.Exact(axis.At(float64(i+1) / float64(len(state)))))
	}
	s.recordSteps(sys, [][]exact.Number{state})
	return s.screened(c, Simulation)
}

// all returns the conjunction of the conditions, or of their negations, and the
// index of the part that decides it. It takes the cheap parts first, and goes on
// past a failure only in the hope of a certain one.
func (s *scope) all(conds []claim.Cond, negate bool) (outcome, int) {
	order := make([]int, len(conds))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Compare(s.program.CostOf(conds[i]), s.program.CostOf(conds[j]))
	})
	whole, decisive := outcome{truth: yes, margin: math.Inf(1)}, 0
	for _, i := range order {
		if whole.truth == no && (whole.basis.Certifies() || whole.basis&unfit == 0 && s.program.CostOf(conds[i]) == floatcheck.Simulating) {
			break
		}
		// Only a failure can still change an unknown whole, and orbits are slow to examine.
		if whole.truth == unknown && s.careful && s.program.CostOf(conds[i]) == floatcheck.Simulating && s.seems(conds[i], !negate) {
			continue
		}
		part := s.test(conds[i])
		if negate {
			part = part.negated()
		}
		switch {
		case part.truth == yes && whole.truth == yes:
			whole.margin, whole.basis = min(whole.margin, part.margin), whole.basis|part.basis
			whole.details = append(whole.details, part.details...)
			whole.details = whole.details[:min(len(whole.details), maxDetails)]
		case part.truth < whole.truth, part.truth == no && (part.basis.Certifies() || whole.basis&unfit != 0):
			whole, decisive = part, i
		}
	}
	return whole, decisive
}

// seems reports whether a quick look gives the condition that truth.
func (s *scope) seems(c claim.Cond, holds bool) bool {
	quick := &scope{&visit{Checker: s.Checker, ctx: s.ctx}, maps.Clone(s.values), s.twins}
	return quick.test(c).truth == truthOf(holds)
}

func equivalence(a, b outcome) outcome {
	for _, t := range []truth{undefined, unknown} {
		if a.truth == t {
			return a
		}
		if b.truth == t {
			return b
		}
	}
	o := outcome{
		truth: yes, margin: min(math.Abs(a.margin), math.Abs(b.margin)),
		basis: a.basis | b.basis, details: slices.Concat(a.details, b.details),
	}
	if a.truth != b.truth {
		return o.negated()
	}
	return o
}

// single hands the values of the variables to the float evaluator. It fails if
// one has no value, and otherwise returns what the values rest on.
func (s *scope) single(vars []expr.Expr) (floatcheck.Single, Basis, *outcome) {
	var (
		known  []expr.Expr
		floats []float64
		basis  Basis
	)
	// A term that reads an inner variable is left for the float evaluator to compute.
	for _, v := range s.program.Instance.Reach(vars) {
		if !s.determines(v) {
			continue
		}
		x := s.value(v)
		if x.failure != nil {
			return floatcheck.Single{}, 0, x.failure
		}
		known, floats, basis = append(known, v), append(floats, x.Float()), basis|x.basis
	}
	if s.worker == nil {
		s.worker = floatcheck.NewWorker(s.ctx)
	}
	return s.worker.Single(s.program, known, floats, s.careful), basis, nil
}

// determines reports whether the scope has all that the value of v needs.
func (s *scope) determines(v expr.Expr) bool {
	if _, ok := s.values[v]; ok {
		return true
	}
	t := s.program.Instance.Definer(v)
	return t != nil && !slices.ContainsFunc(t.Reads(), func(u expr.Expr) bool { return !s.determines(u) })
}

// screened takes a condition's truth from the float evaluator.
func (s *scope) screened(c claim.Cond, basis Basis) outcome {
	point, inputs, failure := s.single(c.Reads())
	if failure != nil {
		return *failure
	}
	t, margin, why := point.Test(c)
	if t != floatcheck.True && t != floatcheck.False {
		return unsettled(cmp.Or(why, tooClose))
	}
	o := outcome{truth: truthOf(t == floatcheck.True), margin: margin, basis: basis | inputs}
	if why != "" {
		o.details = []string{why}
	}
	return o
}

// forall is false, with certainty, if its body is at some inner point. It is
// true only as far as samples go.
func (s *scope) forall(c *claim.Forall) outcome {
	point, _, failure := s.single(c.Reads())
	if failure != nil {
		return *failure
	}
	var open *outcome
	for _, x := range point.Suspects(c, innerTries) {
		inner := s.rebinding(claim.Symbols(c.Over))
		inside, names := true, make([]string, len(x))
		for i, v := range c.Over {
			inside = inner.assign(v, x[i]) && inside
			names[i] = v.Symbol.Name() + " = " + sample.Spell(x[i])
		}
		if !inside {
			continue
		}
		o := inner.test(c.Body)
		o.details = append(o.details, "at "+strings.Join(names, ", "))
		if o.truth == no {
			return o
		}
		if o.truth == undefined && open == nil {
			open = &o
		}
	}
	if open != nil {
		return *open
	}
	o := s.screened(c, Sampling)
	if o.truth != yes {
		// Floats saw a failure or could not tell, and exact arithmetic found none.
		if s.program.CostOf(c.Body) > floatcheck.Algebra {
			return unsettled(cmp.Or(o.why, tooClose))
		}
		o = outcome{truth: yes, basis: Sampling}
	}
	o.details = []string{c.Text + " held at every point tried"}
	return o
}
