// Package exactcheck evaluates a claim at one point, in exact or high-precision
// interval arithmetic.
//
// It settles the samples that floats could not, and it alone may say that a
// claim fails. What it cannot compute rigorously it takes from package
// floatcheck, and it records that the answer rests on it. Before such an answer
// refutes anything, it asks for a proof at that point.
package exactcheck

import (
	"context"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/refute/floatcheck"
	"github.com/verdict/verdict/internal/refute/secondopinion"
)

// A Prover attempts to prove an instance.
type Prover func(context.Context, *claim.Instance) claim.Attempt

// A Checker confirms points of one program. It is safe for concurrent use.
type Checker struct {
	program *floatcheck.Program
	prover  Prover
	tapes   sync.Map // formulaKey to *formula
	cycles  sync.Map // claim.Set to *finder
}

// New returns the checker of a program.
func New(p *floatcheck.Program, prover Prover) *Checker { return &Checker{program: p, prover: prover} }

// An effort says how closely a point is looked at.
type effort struct {
	// careful asks for details, and for thorough searches.
	careful bool
	// proving holds the kinds of evidence that are replaced by proofs, if they can be.
	proving Basis
	// noOrbits leaves the conditions on all orbits unknown.
	noOrbits bool
}

// Quick settles a point that floats could not. It gives no details, and if the
// point seems to fail, or to be undefined, it looks again with Careful.
func (c *Checker) Quick(ctx context.Context, x []expr.Expr) Finding {
	f := c.check(ctx, x, effort{})
	if f.Status >= claim.Doubtful && c.program.Cost > floatcheck.Algebra {
		return c.Careful(ctx, x)
	}
	return f
}

// Unaided looks at a point carefully, and asks for no proof.
func (c *Checker) Unaided(ctx context.Context, x []expr.Expr) Finding {
	return c.check(ctx, x, effort{careful: true})
}

// Careful settles a point with the effort that a refutation needs.
func (c *Checker) Careful(ctx context.Context, x []expr.Expr) Finding {
	f := c.Unaided(ctx, x)
	// No proof certifies a root, and those of a count take long.
	if f.Status >= claim.Doubtful || f.SeemsToFail && f.Basis&(Counting|Uncertified) == 0 {
		return c.withProofs(ctx, x, f, effort{careful: true, proving: reversible})
	}
	return f
}

// Certify is Careful, and tries to prove all that the outcome rests on.
func (c *Checker) Certify(ctx context.Context, x []expr.Expr) Finding {
	f := c.Unaided(ctx, x)
	proving := reversible | Uniqueness | Simulation
	if f.Status <= claim.Holds {
		proving |= Listing
	}
	return c.withProofs(ctx, x, f, effort{careful: true, proving: proving})
}

// Resolve asks for proofs at a point that is unsettled for want of a solution, a
// supremum or a limit, and reports whether there was anything to ask. It follows no orbit.
func (c *Checker) Resolve(ctx context.Context, x []expr.Expr) (f Finding, asked bool) {
	f = c.check(ctx, x, effort{careful: true, noOrbits: true})
	if f.Status != claim.Unsettled && f.Status != claim.Doubtful || f.Basis&(Sampling|Uniqueness) == 0 {
		return f, false
	}
	return c.withProofs(ctx, x, f, effort{careful: true, proving: reversible | Uniqueness, noOrbits: true}), true
}

// withProofs looks again at a point whose finding rests on something that the effort may prove.
func (c *Checker) withProofs(ctx context.Context, x []expr.Expr, f Finding, e effort) Finding {
	if f.Basis&e.proving == 0 || f.Basis&Statistics != 0 {
		return f
	}
	return c.check(ctx, x, e)
}

// Admits reports whether a point meets the program's Filters, on a careful look.
func (c *Checker) Admits(ctx context.Context, x []expr.Expr) bool {
	s, inside := c.enter(ctx, x, effort{careful: true})
	if !inside {
		return false
	}
	o, _ := s.all(claim.Conds(c.program.Filters), false)
	return o.truth == model.True
}

// enter returns the scope of a point, and whether the point is in the variables' ranges.
func (c *Checker) enter(ctx context.Context, x []expr.Expr, e effort) (*scope, bool) {
	s := &scope{visit: &visit{Checker: c, ctx: ctx, effort: e}, values: map[expr.Expr]value{}}
	for i, v := range c.program.Instance.Variables {
		if !s.assign(v, x[i]) {
			return nil, false
		}
	}
	return s, true
}

func (c *Checker) check(ctx context.Context, x []expr.Expr, e effort) Finding {
	s, inside := c.enter(ctx, x, e)
	if !inside {
		return Finding{Status: claim.Outside, Margin: math.NaN()}
	}
	f := s.judge(c.program.Instance.Sets(), 0, 0)
	f.Solved, f.Figures, f.Steps = s.solved, s.figures, proof.AppendNew(s.steps, f.Steps...)
	if ctx.Err() != nil {
		return Finding{Status: claim.Unsettled, Margin: math.NaN(), Why: "interrupted"}
	}
	return f
}

// A visit is the state of one point's evaluation.
type visit struct {
	*Checker
	effort
	ctx     context.Context
	solved  bool
	figures []secondopinion.Figure
	worker  *floatcheck.Worker
	// attempts counts the calls of the prover, and steps holds what it has shown of terms.
	attempts int
	steps    []proof.Step
}

// A scope gives values to variables, and computes those of terms on first use.
type scope struct {
	*visit
	values map[expr.Expr]value
	// twins maps the variables of a solution to those of an earlier one, where both are the same member of a set.
	twins map[expr.Expr]expr.Expr
}

// rebinding returns a scope in which the variables can take new values.
func (s *scope) rebinding(vars []expr.Expr) *scope {
	inner := &scope{s.visit, maps.Clone(s.values), s.twins}
	maps.DeleteFunc(inner.values, func(v expr.Expr, _ value) bool {
		reach := s.program.Instance.Reach([]expr.Expr{v})
		return slices.ContainsFunc(reach, func(u expr.Expr) bool { return slices.Contains(vars, u) })
	})
	return inner
}

// judge tests the assumptions of one stage, and then each member of the next
// set or, after the last, the shows. The earlier stages rest on the given basis.
func (s *scope) judge(sets []*claim.Solution, stage int, earlier Basis) Finding {
	var assumptions []claim.Cond
	for _, a := range s.program.Instance.Assumptions {
		if s.program.Stage(a.Cond) == stage {
			assumptions = append(assumptions, a.Cond)
		}
	}
	admitted, _ := s.all(assumptions, false)
	f := Finding{Margin: math.NaN(), Basis: earlier | admitted.basis}
	switch {
	case admitted.truth == model.False:
	case admitted.truth == model.Undefined:
		f.Status = claim.Excluded
	case admitted.truth == model.Unknown:
		f.Status, f.Why = claim.Unsettled, admitted.why
	case stage == len(sets):
		f = s.conclude(f.Basis)
	default:
		f = s.judgeMembers(sets, stage, f.Basis)
	}
	f.Steps = slices.Concat(admitted.steps, f.Steps)
	return f
}

func (s *scope) judgeMembers(sets []*claim.Solution, stage int, earlier Basis) Finding {
	set := &sets[stage].Set
	members, failure := s.members(set)
	worst := Finding{Margin: math.NaN(), Basis: earlier}
	if failure != nil {
		worst.Status, worst.Why = claim.Unsettled, failure.why
	}
	var all Basis
	for _, m := range members {
		inner := s.rebinding(sets[stage].Defines())
		inner.place(sets[stage], m)
		inner.pair(sets[stage], m, sets[:stage])
		f := inner.judge(sets, stage+1, earlier|m.basis&^CycleStart)
		if all |= f.Basis; f.Status >= claim.Doubtful {
			f.Details = append(f.Details, m.describe(set))
		}
		better := f.Status == claim.Fails && f.Basis.Certifies() && !worst.Basis.Certifies() ||
			f.Status == claim.Holds && f.Margin < worst.Margin
		if f.Status > worst.Status || f.Status == worst.Status && better {
			worst = f
		}
	}
	if worst.Status > claim.Holds {
		return worst
	}
	if worst.Basis |= all; s.proving&Listing == 0 || s.size(set, members) != len(members) {
		worst.Basis |= Listing
	}
	return worst
}

var statuses = map[model.Truth]claim.Status{
	model.False: claim.Fails, model.Undefined: claim.Undefined, model.Unknown: claim.Unsettled, model.True: claim.Holds,
}

// conclude tests the shows, where the assumptions hold on the given basis.
func (s *scope) conclude(assumed Basis) Finding {
	shows := s.program.Instance.Shows
	o, decisive := s.all(claim.Conds(shows), false)
	f := Finding{
		Status: statuses[o.truth],
		Margin: o.margin, Basis: assumed | o.basis, Why: o.why, Details: o.details, Steps: o.steps,
	}
	if o.truth != model.True {
		f.Show = shows[decisive]
	}
	switch f.SeemsToFail = f.Status == claim.Fails; {
	case f.Status < claim.Undefined:
	case f.Basis&Uncertified != 0:
		f.Status, f.Why = claim.Unsettled, "it fails at a solution that floats found, but that could not be certified"
	case o.basis&Counting != 0:
		f.Status, f.Why = claim.Unsettled, "too few solutions were found, by a search that is not known to be complete"
	case o.basis&Rounding != 0:
		f.Status, f.Why = claim.Unsettled, tooClose
	case f.Status == claim.Fails && f.Basis&reversible != 0, assumed&reversible != 0:
		f.Status = claim.Doubtful
	}
	return f
}
