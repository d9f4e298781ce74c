package proofs

import (
	"context"
	"fmt"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/dynamics/analysis"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/jury"
)

// Solutions lists a model's equilibria, or its cycles of one period.
type Solutions struct {
	// States names the coordinates of each point.
	States []string
	List   []Solution
	// Complete says that the list is proved to lack no solution in the state space.
	Complete bool
	// Continuum says that there are also solutions that are not isolated, which no list could hold.
	Continuum bool
}

// A Solution is an equilibrium or a cycle.
type Solution struct {
	// Points holds the state at each time of the period.
	Points [][]float64
	// Certified says that a true solution is proved to lie there.
	Certified bool
	// Jacobian is the product over the cycle and the forcing period. It is nil where the map has no derivative, and
	// so are its Eigenvalues.
	Jacobian    [][]float64
	Eigenvalues []complex128
	// Count places the eigenvalues about the unit circle, and its Stability method names the outcome. Unless Certain,
	// those that it puts on the circle are only too close to it to tell.
	Count   jury.Count
	Certain bool
}

// Equilibria finds a model's equilibria at its parameters' values, as the analyze command does. Of the options, only
// Set and Use count.
func Equilibria(ctx context.Context, c *cases.Case, o Options) (Solutions, error) {
	return Cycles(ctx, c, 1, o)
}

// Cycles is like [Equilibria], for the solutions with the given least period.
func Cycles(ctx context.Context, c *cases.Case, period int, o Options) (s Solutions, err error) {
	defer guard(&err)
	m, err := (*resolve.File)(c).Model(resolve.Settings{Set: o.Set, Use: o.Use})
	if err != nil {
		return s, err
	}
	if most := max(analysis.MaxPeriod, m.System.Period()); period < 1 || period > most {
		return s, fmt.Errorf("the period must be from 1 to %d, not %d", most, period)
	}
	constants, err := m.Values(m.System.Params())
	if err != nil {
		return s, err
	}
	values := matrix.Map(constants, exact.Constant)
	found := analysis.New(m.System, analysis.Options{Period: period}).Analyze(ctx, values)
	s.States = matrix.Map(m.System.States, expr.Expr.Name)
	for _, search := range found.Searches {
		if search.Period == period {
			s.Complete, s.Continuum = search.Complete && search.Box == nil, search.Continuum != nil
		}
	}
	for _, x := range found.Solutions {
		if len(x.Points) == period {
			s.List = append(s.List, Solution{x.Points, x.Certified, x.Jacobian, x.Eigenvalues, x.Count, x.Certain})
		}
	}
	return s, ctx.Err()
}
