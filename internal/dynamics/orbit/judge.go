package orbit

import (
	"math"
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/dynamics/newton"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// An Outcome is the answer for one set of parameter values.
type Outcome struct {
	Truth model.Truth
	// Margin is positive for True. For False it is negative, or 0 for a faint suspicion.
	Margin float64
	// Why is the cause of Unknown, or in a careful job the evidence in words.
	Why string
	// Start is the initial state that shows False.
	Start []float64
}

// A Job is a batch of N lanes. The answer for a lane depends on that lane alone.
type Job struct {
	// Params has a column for each of the system's parameters, then for each
	// extra variable. A float stands for its shortest decimal.
	Params [][]float64
	N      int
	// Careful asks for the effort that a refutation needs.
	Careful bool
	// Suspects are starts that a careful job tries before its own.
	Suspects [][]float64
	// Out receives the outcomes.
	Out []Outcome
}

// A Test evaluates a condition on states. Row i of the columns is a state for
// the job's lane lanes[i]. A margin is positive where the condition holds,
// negative where it fails, 0 if too close to tell and NaN if undefined.
type Test func(lanes []int32, states [][]float64, phase int, margin []float64)

// A Judge answers questions about one system. It is safe for concurrent use.
type Judge struct {
	sys         *model.System
	dim, period int
	params      []expr.Expr // the system's own, then the extra variables
	own         int
	space       []side

	// clamped holds each phase's step after clampExps, and steps its tape, from states and params to states.
	clamped func() [][]expr.Expr
	steps   func() []*tape.Tape
	// ranged also carries each state's least and greatest value so far.
	ranged func() *tape.Loop
	// tangent also carries the product of the Jacobians so far, row by row.
	tangent func() *tape.Loop

	// exactSteps holds the steps without clampExps, and jacobians their derivatives.
	exactSteps, jacobians func() []*tape.Tape

	quantities sync.Map // from an expression to its tape
	finders    sync.Map // from a period to its *finder
}

// NewJudge returns a judge for the system. The extra variables are those, other
// than its states and parameters, that quantities to be judged may read.
func NewJudge(sys *model.System, extra []expr.Expr) *Judge {
	return judges.Get(sys, extra, struct{}{}, func() *Judge { return newJudge(sys, extra) })
}

var judges model.Memo[struct{}, *Judge]

func newJudge(sys *model.System, extra []expr.Expr) *Judge {
	own := sys.Params()
	j := &Judge{sys: sys, dim: sys.Dim(), period: sys.Period(), params: slices.Concat(own, extra), own: len(own)}
	j.space = matrix.Map(sys.Space, func(r model.Range) side { return side{newton.BoundsOf(r)} })
	j.clamped = sync.OnceValue(func() [][]expr.Expr { return matrix.Map(sys.Steps, clampExps) })
	j.steps = sync.OnceValue(func() []*tape.Tape { return tape.CompileEach(j.inputs(), j.clamped()) })
	j.ranged = sync.OnceValue(j.compileRanged)
	j.tangent = sync.OnceValue(j.compileTangent)
	j.exactSteps = sync.OnceValue(func() []*tape.Tape { return tape.CompileEach(j.inputs(), sys.Steps) })
	j.jacobians = sync.OnceValue(func() []*tape.Tape { return tape.CompileEach(j.inputs(), sys.Slopes(sys.States)) })
	return j
}

func (j *Judge) inputs() []expr.Expr { return slices.Concat(j.sys.States, j.params) }

// quantity returns the tapes of a quantity at each phase of the forcing.
func (j *Judge) quantity(of []expr.Expr) []*tape.Tape {
	tapes := make([]*tape.Tape, j.period)
	for phase := range tapes {
		e := of[phase%len(of)]
		t, ok := j.quantities.Load(e)
		if !ok {
			t, _ = j.quantities.LoadOrStore(e, tape.Compile(j.inputs(), []expr.Expr{e}))
		}
		tapes[phase] = t.(*tape.Tape)
	}
	return tapes
}

// clampExps returns the expressions with the argument of each exp kept within
// ±maxExpArgument. It also keeps 1 − exp(u) between −u·exp(u) and −u, where it truly
// lies, since it would otherwise cancel to 0 once parasites or cases are rare.
func clampExps(roots []expr.Expr) []expr.Expr {
	with, limit := map[expr.Expr]expr.Expr{}, expr.Int(maxExpArgument)
	between := func(lo, x, hi expr.Expr) expr.Expr { return expr.Apply(expr.OpMin, expr.Apply(expr.OpMax, x, lo), hi) }
	for _, e := range expr.Nodes(roots...) {
		switch a, b := e.Operands(); {
		case e.Op() == expr.OpExp:
			with[e] = expr.Apply(expr.OpExp, between(limit.Neg(), a.Substitute(with), limit))
		case e.Op() == expr.OpSub && a == expr.Int(1) && b.Op() == expr.OpExp:
			u, _ := with[b].Operands()
			if with[b].Op() == expr.OpExp {
				with[e] = between(u.Neg().Mul(with[b]), a.Sub(with[b]), u.Neg())
			}
		}
	}
	return expr.Substitute(with, roots...)
}

// privateVariables returns n variables that no user can name.
func privateVariables(name string, n int) []expr.Expr {
	vars := make([]expr.Expr, n)
	for i := range vars {
		vars[i] = expr.Tagged("orbit "+name, i+1)
	}
	return vars
}

func (j *Judge) compileRanged() *tape.Loop {
	lo, hi := privateVariables("least", j.dim), privateVariables("greatest", j.dim)
	phases := make([][]expr.Expr, j.period)
	for phase, step := range j.clamped() {
		next := slices.Concat(step, lo, hi)
		for i := range j.dim {
			next[j.dim+i] = expr.Apply(expr.OpMin, lo[i], next[i])
			next[2*j.dim+i] = expr.Apply(expr.OpMax, hi[i], next[i])
		}
		phases[phase] = next
	}
	return tape.CompileLoop(j.params[:j.own], slices.Concat(j.sys.States, lo, hi), phases)
}

func (j *Judge) compileTangent() *tape.Loop {
	entries := privateVariables("tangent", j.dim*j.dim)
	product := model.Matrix(matrix.Rows(entries, j.dim))
	phases := make([][]expr.Expr, j.period)
	for phase, step := range j.sys.Steps {
		phases[phase] = clampExps(slices.Concat(step, j.sys.Jacobian(phase).Mul(product).Entries()))
	}
	return tape.CompileLoop(j.params[:j.own], slices.Concat(j.sys.States, entries), phases)
}

// lane returns one lane's parameter values.
func (job Job) lane(lane int) []float64 { return tape.Row(nil, job.Params, lane) }

// only returns the job for one of its lanes.
func (job Job) only(lane int) Job {
	one := Job{Params: matrix.Rows(job.lane(lane), 1), N: 1, Careful: job.Careful}
	if job.Out != nil {
		one.Out = job.Out[lane : lane+1]
	}
	return one
}

// only returns the test for a job that is one lane of the test's own.
func (test Test) only(lane int) Test {
	if test == nil {
		return nil
	}
	return func(lanes []int32, states [][]float64, phase int, margin []float64) {
		test(slices.Repeat([]int32{int32(lane)}, len(lanes)), states, phase, margin)
	}
}

// at returns the test's margin at one state. A nil test holds everywhere.
func (test Test) at(lane int32, x []float64, phase int) float64 {
	margin := []float64{math.Inf(1)}
	if test != nil {
		test([]int32{lane}, matrix.Rows(x, 1), phase, margin)
	}
	return margin[0]
}
