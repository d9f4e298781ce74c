// Package exactcheck evaluates a claim at one point, in exact or high-precision
// interval arithmetic.
//
// It settles the samples that floats could not, and it alone may say that a
// claim fails. What it cannot compute rigorously it takes from package screen,
// and it records that the answer rests on it.
package exactcheck

import (
	"context"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/floatcheck"
	"github.com/verdict/verdict/internal/refute/secondopinion"
)

// A Status is a claim's outcome at one point. Over the members of a set of
// solutions, the greatest prevails.
type Status uint8

const (
	Outside   Status = iota // an assumption is false, or a set is empty
	Excluded                // an assumption is undefined
	Holds                   // the assumptions and the shows are true
	Unsettled               // neither true nor false could be established
	Undefined               // the assumptions are true and a show is undefined
	Fails                   // the assumptions are true and a show is false
)

// A Basis lists what an outcome rests on besides exact and interval arithmetic.
type Basis uint8

const (
	Simulation  Basis = 1 << iota // finite orbits
	Sampling                      // a sampled forall, sup or limit
	Statistics                    // a confidence interval
	Uncertified                   // a solution that Krawczyk's test did not confirm
	Rounding                      // an equation that holds as far as can be told
	Counting                      // a count that a fuller search could raise
	Listing                       // the solutions found being all that there are

	// unfit is what a failure may not rest on, as more work could reverse it.
	unfit = Rounding | Counting
)

// Certifies reports whether a failure with this basis is certain. A failure at
// one solution stands whatever other solutions there are.
func (b Basis) Certifies() bool { return b&^Listing == 0 }

func (b Basis) String() string {
	var parts []string
	for i, text := range [...]string{
		"simulated orbits", "a sampled forall, sup or limit", "a 99.9% confidence interval",
		"a solution that could not be certified", "an equation that holds to rounding", "a search for solutions",
	} {
		if b&(1<<i) != 0 {
			parts = append(parts, text)
		}
	}
	return strings.Join(parts, " and ")
}

// A Finding is the outcome at a point, with its evidence.
type Finding struct {
	Status Status
	Margin float64
	Basis  Basis
	// Why is the cause of Unsettled.
	Why string
	// Show is the conclusion that fails or is undefined, and Details say how.
	Show    claim.Statement
	Details []string
	// Solved says that Krawczyk's test took part.
	Solved bool
	// Figures are the values computed on the way, for a second opinion.
	Figures []secondopinion.Figure
}

// A Checker confirms points of one program. It is safe for concurrent use.
type Checker struct {
	program *floatcheck.Program
	tapes   sync.Map // formulaKey to *formula
	cycles  sync.Map // claim.Set to *finder
}

// New returns the checker of a program.
func New(p *floatcheck.Program) *Checker { return &Checker{program: p} }

// Quick settles a point that floats could not. It gives no details, and if the
// point seems to fail, or to be undefined, it looks again with Careful.
func (c *Checker) Quick(ctx context.Context, x []expr.Expr) Finding {
	f := c.check(ctx, x, false)
	if f.Status >= Undefined && c.program.Cost > floatcheck.Algebra {
		return c.Careful(ctx, x)
	}
	return f
}

// Careful settles a point with the effort that a refutation needs.
func (c *Checker) Careful(ctx context.Context, x []expr.Expr) Finding { return c.check(ctx, x, true) }

// Admits reports whether a point meets the program's Filters, on a careful look.
func (c *Checker) Admits(ctx context.Context, x []expr.Expr) bool {
	s, inside := c.enter(ctx, x, true)
	if !inside {
		return false
	}
	o, _ := s.all(claim.Conds(c.program.Filters), false)
	return o.truth == yes
}

// enter returns the scope of a point, and whether the point is in the variables' ranges.
func (c *Checker) enter(ctx context.Context, x []expr.Expr, careful bool) (*scope, bool) {
	s := &scope{visit: &visit{Checker: c, ctx: ctx, careful: careful}, values: map[expr.Expr]value{}}
	for i, v := range c.program.Instance.Variables {
		if !s.assign(v, x[i]) {
			return nil, false
		}
	}
	return s, true
}

func (c *Checker) check(ctx context.Context, x []expr.Expr, careful bool) Finding {
	s, inside := c.enter(ctx, x, careful)
	if !inside {
		return Finding{Status: Outside, Margin: math.NaN()}
	}
	f := s.judge(c.program.Instance.Sets(), 0)
	f.Solved, f.Figures = s.solved, s.figures
	if ctx.Err() != nil {
		return Finding{Status: Unsettled, Margin: math.NaN(), Why: "interrupted"}
	}
	return f
}

// A visit is the state of one point's evaluation.
type visit struct {
	*Checker
	ctx     context.Context
	careful bool
	solved  bool
	figures []secondopinion.Figure
	worker  *floatcheck.Worker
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
		return slices.ContainsFunc(s.program.Instance.Reach([]expr.Expr{v}), func(u expr.Expr) bool { return slices.Contains(vars, u) })
	})
	return inner
}

// judge tests the assumptions of one stage, and then each member of the next
// set or, after the last, the shows.
func (s *scope) judge(sets []*claim.Solution, stage int) Finding {
	var assumptions []claim.Cond
	for _, a := range s.program.Instance.Assumptions {
		if s.program.Stage(a.Cond) == stage {
			assumptions = append(assumptions, a.Cond)
		}
	}
	admitted, _ := s.all(assumptions, false)
	f := Finding{Margin: math.NaN()}
	switch {
	case admitted.truth == no:
		f.Basis = admitted.basis
		return f
	case admitted.truth == undefined:
		f.Status = Excluded
		return f
	case admitted.truth == unknown:
		f.Status, f.Why = Unsettled, admitted.why
		return f
	case stage == len(sets):
		f = s.conclude()
	default:
		f = s.judgeMembers(sets, stage)
	}
	f.Basis |= admitted.basis
	return f
}

func (s *scope) judgeMembers(sets []*claim.Solution, stage int) Finding {
	members, failure := s.members(&sets[stage].Set)
	worst := Finding{Margin: math.NaN()}
	if failure != nil {
		worst.Status, worst.Why = Unsettled, failure.why
	}
	for _, m := range members {
		inner := s.rebinding(sets[stage].Defines())
		inner.place(sets[stage], m)
		inner.pair(sets[stage], m, sets[:stage])
		f := inner.judge(sets, stage+1)
		f.Basis |= m.basis
		if f.Status == Fails {
			f.Details = append(f.Details, m.describe(&sets[stage].Set))
		}
		better := f.Status == Fails && f.Basis.Certifies() && !worst.Basis.Certifies() || f.Status == Holds && f.Margin < worst.Margin
		if f.Status > worst.Status || f.Status == worst.Status && better {
			worst = f
		}
	}
	worst.Basis |= Listing
	return worst
}

func (s *scope) conclude() Finding {
	shows := s.program.Instance.Shows
	o, decisive := s.all(claim.Conds(shows), false)
	f := Finding{
		Status: [...]Status{no: Fails, undefined: Undefined, unknown: Unsettled, yes: Holds}[o.truth],
		Margin: o.margin, Basis: o.basis, Why: o.why, Details: o.details,
	}
	if o.truth != yes {
		f.Show = shows[decisive]
	}
	switch {
	case o.truth != no:
	case o.basis&Counting != 0:
		f.Status, f.Why = Unsettled, "too few solutions were found, by a search that is not known to be complete"
	case o.basis&Rounding != 0:
		f.Status, f.Why = Unsettled, tooClose
	}
	return f
}
