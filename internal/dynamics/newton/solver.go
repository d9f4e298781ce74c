package newton

import (
	"context"
	"slices"
	"sync"

	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// A Solver finds the solutions of one least period, for any parameter values.
// It is safe for concurrent use.
type Solver struct {
	// where is nil unless inequalities cut the state space.
	where func(c *cycle, params [][]float64, lane int32) bool
	*equations
	filter model.Filter
	space  []Bounds
	dim    int
	// The equations cover span steps, after which both the period and the
	// forcing repeat.
	period, forcing, span int

	// The rest is built on first use.
	steps          [methods]func() *kernel
	residualKernel func() *kernel
	follow         func() *tape.Tape
	expansion      func() *tape.Tape
	faces          func() map[face]bool
	searchPlan     func() searchPlan
	widePlan       func() searchPlan
	shortcut       func() *shortcut
	jumps          func() *jumpTape
}

// NewSolver returns the solver for the solutions of the given least period
// that pass the filter. Parameter values come in the order of sys.Params().
func NewSolver(sys *model.System, period int, filter model.Filter) *Solver {
	return solvers.Get(sys, nil, solverKey{period, filter}, func() *Solver { return newSolver(sys, period, filter) })
}

type solverKey struct {
	period int
	filter model.Filter
}

var solvers model.Memo[solverKey, *Solver]

func newSolver(sys *model.System, period int, filter model.Filter) *Solver {
	s := &Solver{filter: filter, dim: sys.Dim(), period: period, forcing: sys.Period(), span: sys.Span(period)}
	s.equations = newEquations(sys, s.span)
	s.space = matrix.Map(sys.Space, BoundsOf)
	for m := range methods {
		s.steps[m] = sync.OnceValue(func() *kernel { return s.newStep(m) })
	}
	s.residualKernel = sync.OnceValue(s.newResidualKernel)
	s.follow = sync.OnceValue(func() *tape.Tape { return tape.Compile(s.inputs(), s.lap) })
	s.expansion = sync.OnceValue(s.newExpansion)
	s.faces = sync.OnceValue(s.findFaces)
	s.searchPlan = sync.OnceValue(s.newPlan)
	s.widePlan = sync.OnceValue(s.newWidePlan)
	s.shortcut = sync.OnceValue(s.newShortcut)
	s.where = whereTest(sys)
	s.jumps = sync.OnceValue(s.newJumpTape)
	return s
}

// unsigned reports whether no solution is sought in which unknown i is negative.
func (s *Solver) unsigned(i int) bool {
	return s.filter == model.Positive || s.space[s.state[i]].Lo >= 0
}

// signed reports whether some unknown may be negative.
func (s *Solver) signed() bool {
	for i := range s.unknowns {
		if !s.unsigned(i) {
			return true
		}
	}
	return false
}

// A Solution is an equilibrium or a cycle.
type Solution struct {
	// Points holds the state at each time of the least period. An unforced
	// cycle starts at its lexicographically least point, a forced one at t = 0.
	Points [][]float64
	// Errors estimates the absolute error of each of Points. It is 0 for a
	// zero that the form of the equations makes exact.
	Errors [][]float64
}

// uncertifiedFactor widens the error estimates of a solution that could not be
// certified, as such a solution is usually a multiple root.
const uncertifiedFactor = 1000

// Enclosure returns intervals that should hold the solution. Nothing proves that they do.
func (s Solution) Enclosure() [][]exact.Number {
	points := make([][]exact.Number, len(s.Points))
	for t, point := range s.Points {
		for i, x := range point {
			points[t] = append(points[t], exact.Around(x, uncertifiedFactor*s.Errors[t][i]))
		}
	}
	return points
}

// A Result is what a thorough search found.
type Result struct {
	// Solutions holds the isolated solutions, in lexicographic order.
	Solutions []Solution
	// Continuum says that there are also solutions that are not isolated.
	// Examples holds some of those, each checked in high precision.
	Continuum bool
	Examples  []Solution
	// Doubt is "", or why the list cannot be relied on.
	Doubt string
}

const (
	// patientSteps lets an iteration close in on a root of order four.
	patientSteps = 120
	// roundStarts is the number of starts in a round of the thorough search,
	// before those that it adds for each solution already known.
	roundStarts, startsPerSolution = 256, 16
	// quietRounds that find nothing new end the search, and maxRounds do anyway.
	quietRounds, maxRounds = 2, 16
	// maxSolutions ends it too, since there may be no end to them.
	maxSolutions = 2000
)

// All searches thoroughly: at all scales, then around what it has found, until
// it finds nothing new.
func (s *Solver) All(ctx context.Context, params []float64) Result {
	columns := matrix.Rows(params, 1)
	var t solutionList
	var known []root
	enter := func(roots []root) (fresh int) {
		for k, c := range s.expand(columns, roots) {
			isNew := (s.where == nil || s.where(&c, columns, 0)) && s.add(&t, c)
			if isNew && !c.degenerate {
				fresh++
			}
			// Roots of other kinds show the model's scale too.
			if c.size() > 0 && (isNew || len(known) < roundStarts && s.inSpace(&c)) {
				known = append(known, roots[k])
			}
		}
		return fresh
	}

	enter(s.search(ctx, columns, []int32{0}, s.searchPlan(), patientSteps))
	sampler, quiet := s.newStartSampler(), 0
	for round := 0; quiet < quietRounds && round < maxRounds && len(t.cycles) < maxSolutions; round++ {
		groups := sampler.scatter(roundStarts)
		if len(known) > 0 {
			more := startsPerSolution * s.span * min(len(t.cycles), roundStarts/s.span)
			groups = append(groups, sampler.around(known, roundStarts+more)...)
		}
		quiet++
		ends := s.runGroups(ctx, columns, []trial{{}}, groups, patientSteps)
		if enter(s.assess(columns, distinct(ends))) > 0 {
			quiet = 0
		}
	}

	t.sort()
	var examples []cycle
	if crowded := t.removeDegenerate(); crowded != nil {
		examples = s.continuum(params, crowded)
		// Of the points that rounding cannot tell from roots, the origin is exact.
		if i := slices.IndexFunc(crowded, func(c cycle) bool { return c.size() == 0 }); examples == nil && i >= 0 {
			t.cycles = append(t.cycles, crowded[i])
			t.sort()
		}
	}
	switch {
	case ctx.Err() != nil:
		t.doubt = doubtStopped
	case examples != nil:
		t.doubt = doubtContinuum
	case quiet < quietRounds:
		t.doubt = doubtMany
	}
	return Result{s.solutions(t.cycles), examples != nil, s.solutions(examples), t.doubt}
}

func (s *Solver) solutions(cycles []cycle) []Solution {
	rows := func(values []float64) [][]float64 { return matrix.Rows(values[:s.period*s.dim], s.dim) }
	return matrix.Map(cycles, func(c cycle) Solution { return Solution{rows(c.x), rows(c.err)} })
}
