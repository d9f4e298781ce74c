// Package analysis describes a model at given parameter values: its equilibria
// and cycles, their stability, and its growth when rare.
//
// Solutions are found in floats and then certified. Stability is decided on
// the certified enclosure, so rounding never moves a root across the circle.
package analysis

import (
	"context"
	"runtime"
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/dynamics/krawczyk"
	"github.com/verdict/verdict/internal/dynamics/newton"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/parallel"
	"github.com/verdict/verdict/jury"
)

// maxOffbeatSpan bounds the steps in the equations of a period that neither
// divides the forcing period nor is a multiple of it. Such a cycle exists only
// where the forcing has no effect on it.
const maxOffbeatSpan = 60

// MaxPeriod bounds Options.Period, unless the forcing period is longer. A chaotic
// map has more cycles than anyone could read well before that.
const MaxPeriod = 64

// Options say what an Analyzer computes.
type Options struct {
	// Period is the greatest least period that is sought.
	Period int
	// Sensitivity asks for elasticities.
	Sensitivity bool
	// Quick makes no attempt to prove the lists complete.
	Quick bool
}

// An Analyzer analyses one system, for any parameter values, which come in the
// order of its Params. It is safe for concurrent use.
type Analyzer struct {
	Options
	sys     *model.System
	periods []*period
	skipped []int
	// jacobians and parameterSlopes have a tape for each phase of the forcing,
	// from the states and then the parameters.
	jacobians, parameterSlopes func() []*tape.Tape
	origin                     func() *origin
	// originSplit reads the parameters, and splitOnStates those and then an equilibrium.
	originSplit, splitOnStates func() splitJacobian
	birthFree                  func() *birthFree
}

type period struct {
	length, forcing int
	solver          func() *newton.Solver
	certifier       *krawczyk.Certifier
}

// New returns the analyzer of a system.
func New(sys *model.System, o Options) *Analyzer {
	a := &Analyzer{Options: o, sys: sys, origin: sync.OnceValue(func() *origin { return newOrigin(sys) })}
	for p := 1; p <= o.Period; p++ {
		if span := sys.Span(p); span > max(p, sys.Period(), maxOffbeatSpan) {
			a.skipped = append(a.skipped, p)
			continue
		}
		solver := sync.OnceValue(func() *newton.Solver { return newton.NewSolver(sys, p, model.All) })
		a.periods = append(a.periods, &period{p, sys.Period(), solver, krawczyk.New(sys, p)})
	}
	params := sys.Params()
	a.originSplit = sync.OnceValue(func() splitJacobian {
		return newSplitJacobian(sys, [][]expr.Expr{sys.Origin()}, params)
	})
	a.birthFree = sync.OnceValue(func() *birthFree { return newBirthFree(sys, o) })
	a.splitOnStates = sync.OnceValue(func() splitJacobian {
		return newSplitJacobian(sys, [][]expr.Expr{sys.States}, slices.Concat(params, sys.States))
	})
	inputs := slices.Concat(sys.States, params)
	a.jacobians = sync.OnceValue(func() []*tape.Tape { return tape.CompileEach(inputs, sys.Slopes(sys.States)) })
	a.parameterSlopes = sync.OnceValue(func() []*tape.Tape { return tape.CompileEach(inputs, sys.Slopes(params)) })
	return a
}

// A Result describes the system at one set of parameter values.
type Result struct {
	// Netrep is the net reproductive number, and Growth the factor by which a
	// rare population grows in a step.
	Netrep, Growth Rate
	// Solutions are in order of period, and then of their first points.
	Solutions []Solution
	// Searches has an entry for each period that was searched, and Skipped lists the others.
	Searches []Search
	Skipped  []int
}

// A Rate is a number that describes a rare population.
type Rate struct {
	// Value is NaN if there is none, and Why then gives the reason.
	Value float64
	Why   string
	// Elasticities has ∂log(Value)/∂log(p) for each parameter, or NaN.
	Elasticities []float64
}

// A Solution is an equilibrium or a cycle.
type Solution struct {
	// Points holds the state at each time of the least period.
	Points [][]float64
	// Certified says that a true solution is proved to lie there.
	Certified bool
	// Count places the eigenvalues. Unless Certain, those on the circle are
	// only too close to it to tell.
	Count   jury.Count
	Certain bool
	// Jacobian is the product over the cycle and the forcing period. It is nil
	// where the map has no derivative, and then nothing below is set.
	Jacobian    [][]float64
	Eigenvalues []complex128
	Radius      float64
	// Margin is positive if the solution is stable, and negative if it is unstable.
	Margin float64
	// Polynomial is the characteristic polynomial, highest power first. It and
	// the table are left out for a very large system.
	Polynomial []float64
	Table      jury.Table[float64]
	// Netrep is given at a solution on a face other than the origin, such as
	// one that is free of disease, if births are marked. Otherwise it is NaN.
	Netrep float64
	// Elasticities holds ∂log(x)/∂log(p) at [time][state][parameter], or NaN.
	Elasticities [][][]float64
}

// Type classifies a solution by its eigenvalues: all inside the unit circle, all
// outside, or some of each. It is non-hyperbolic if one is on the circle or too
// close to it to tell, or if the map has no derivative there.
func (s Solution) Type() string {
	switch {
	case s.Count.On > 0:
		return "non-hyperbolic"
	case s.Count.Outside == 0:
		return "sink"
	case s.Count.Inside == 0:
		return "source"
	}
	return "saddle"
}

// A Search says how far the list of one period can be relied on.
type Search struct {
	Period int
	// Complete says that the list is proved to lack no solution that starts in
	// Box, or in the whole state space if Box is nil.
	Complete bool
	Box      []interval.Interval
	// Continuum holds points of solutions that are not isolated, if there are any.
	Continuum [][]float64
	// Doubt is "", or why solutions may be missing.
	Doubt string
}

// Analyze searches thoroughly, and tries to prove its lists complete.
func (a *Analyzer) Analyze(ctx context.Context, params []exact.Number) Result {
	r := a.rates(ctx, params)
	rounded := exact.Floats(params)
	for _, p := range a.periods {
		found := p.solver().All(ctx, rounded)
		if len(found.Solutions) > manySolutions && a.sys.Dim() > maxConditions && a.sys.Dim() <= maxQuick && !found.Continuum {
			r.Searches = append(r.Searches, Search{Period: p.length, Doubt: found.Doubt})
			r.Solutions = append(r.Solutions, a.describeMany(ctx, p, params, found.Solutions)...)
			continue
		}
		list := p.enclose(ctx, params, found.Solutions, runtime.GOMAXPROCS(0))
		search := Search{Period: p.length, Doubt: found.Doubt}
		for _, example := range found.Examples {
			search.Continuum = append(search.Continuum, example.Points[0])
		}
		if !found.Continuum && !a.Quick {
			list = p.complete(ctx, params, list, &search)
		}
		r.Searches = append(r.Searches, search)
		described := make([]Solution, len(list))
		parallel.Each(runtime.GOMAXPROCS(0), len(list), func(i int) { described[i] = a.describe(ctx, params, list[i]) })
		r.Solutions = append(r.Solutions, described...)
	}
	return r
}

// Survey analyses many sets of parameter values at once. It searches as claims
// do, from fewer starts, and leaves to Analyze only the sets where that is in
// doubt. It makes no attempt to prove a list complete.
func (a *Analyzer) Survey(ctx context.Context, sets [][]exact.Number) []Result {
	columns := tape.Columns(len(sets[0]), len(sets))
	results := make([]Result, len(sets))
	for lane, params := range sets {
		results[lane] = a.rates(ctx, params)
		tape.SetRow(columns, lane, exact.Floats(params))
	}
	doubted := make([]bool, len(sets))
	var found newton.Found
	for _, p := range a.periods {
		p.solver().Batch(columns, len(sets), &found)
		guesses := make([][]newton.Solution, len(sets))
		for row, lane := range found.Lane {
			guesses[lane] = append(guesses[lane], found.Solution(row, a.sys.Dim()))
		}
		for lane, params := range sets {
			if doubted[lane] = doubted[lane] || found.Doubt[lane] != ""; doubted[lane] {
				continue
			}
			r := &results[lane]
			r.Searches = append(r.Searches, Search{Period: p.length})
			if rough, ok := a.roughly(p, params, guesses[lane]); ok {
				r.Solutions = append(r.Solutions, rough...)
				continue
			}
			for _, e := range p.enclose(ctx, params, guesses[lane], 1) {
				r.Solutions = append(r.Solutions, a.describe(ctx, params, e))
			}
		}
	}
	for lane, params := range sets {
		if doubted[lane] {
			results[lane] = a.Analyze(ctx, params)
		}
	}
	return results
}
