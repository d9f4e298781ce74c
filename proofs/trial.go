package proofs

import (
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover"
	"github.com/verdict/verdict/internal/refute/exactcheck"
	"github.com/verdict/verdict/internal/refute/floatcheck"
	"github.com/verdict/verdict/internal/refute/sample"
)

// A trial is one instance of a claim, ready to be sampled. It is safe for concurrent use.
type trial struct {
	index int
	// A trial is either of a whole instance, or of a drawing of one that has unknown functions.
	instance *claim.Instance
	drawing  drawing
	// stated is the instance as the claim states it. The one that is sampled may
	// have further variables after its own, which no setting can name.
	stated, sampled *claim.Instance
	stream          sample.Stream
	program         func() *floatcheck.Program
	checker         func() *exactcheck.Checker

	anchoring sync.Once
	anchors   [][]float64
}

// The streams that a trial forks from its own. Samples take the small indices.
const (
	anchorStream = math.MaxUint64 - iota
	searchStream
	shrinkStream
)

func newTrial(stated, sampled *claim.Instance, shares floatcheck.Estimates, stream sample.Stream) *trial {
	t := &trial{stated: stated, sampled: sampled, stream: stream}
	t.program = sync.OnceValue(func() *floatcheck.Program { return floatcheck.Compile(sampled, shares) })
	t.checker = sync.OnceValue(func() *exactcheck.Checker { return exactcheck.New(t.program(), prover.Instance) })
	return t
}

// variant returns the trial of the same variables under other statements.
func (t *trial) variant(assumptions, shows []claim.Statement) *trial {
	in := *t.stated
	in.Assumptions, in.Shows = assumptions, shows
	v := newTrial(&in, &in, nil, t.stream)
	v.drawing = t.drawing
	return v
}

// An effort says how much is spent on each step, for conditions of one cost.
type effort struct {
	// rechecks and confirmations bound the samples of a unit that floats could
	// not settle, and that seem to fail, which get a closer look.
	rechecks, confirmations int
	// A local search moves walkers for some rounds, trying some candidates for each step.
	walkers, rounds, candidates int
	// shrinks bounds the closer looks at simpler witnesses.
	shrinks int
}

var efforts = [...]effort{
	floatcheck.Algebra:    {unitSize, 64, 16, 60, 24, 400},
	floatcheck.Scanning:   {64, 8, 8, 20, 12, 100},
	floatcheck.Solving:    {32, 8, 8, 20, 12, 80},
	floatcheck.Simulating: {8, 4, 4, 8, 8, 50},
}

// Binders may nest without limit. Beyond heavyWork formulas at each point, a trial
// gets the heavyEffort, and fewer samples by default.
const heavyWork = 1000

var heavyEffort = effort{8, 2, 2, 4, 4, 12}

func (t *trial) effort() effort {
	if t.program().InnerWork > heavyWork {
		return heavyEffort
	}
	return efforts[t.program().Cost]
}

// point names the trial's choices and the values of its stated variables.
func (t *trial) point(x []expr.Expr) Point {
	p, values := choices(t.stated.Picks), map[expr.Expr]expr.Expr{}
	for i, v := range t.stated.Variables {
		if values[v.Symbol] = x[i]; !t.drawing.isShape(v.Symbol) {
			p = append(p, coordinate(v.Symbol.Name(), x[i]))
		}
	}
	p = append(p, choices(t.stated.Pinned)...)
	if t.drawing.of != nil {
		for _, member := range t.drawing.of.Members() {
			p = slices.DeleteFunc(p, func(c Coordinate) bool { return c.Name == member.Symbol.Name() })
			p = append(p, t.drawing.spell(member, values))
		}
	}
	return p
}

func choices(picks []claim.Pick) Point {
	var p Point
	for _, pick := range picks {
		c := Coordinate{Name: pick.Name, Text: pick.Text, Value: math.NaN()}
		if pick.Value != (expr.Expr{}) && len(expr.Variables(pick.Value)) == 0 {
			c.Value = tape.Constant(pick.Value)
		}
		p = append(p, c)
	}
	return p
}

func coordinate(name string, x expr.Expr) Coordinate {
	return Coordinate{Name: name, Text: sample.Spell(x), Value: tape.Constant(x)}
}

func (p Point) words() string {
	parts := make([]string, len(p))
	for i, c := range p {
		parts[i] = c.Head() + " = " + c.Text
	}
	return strings.Join(parts, ", ")
}

// pruned returns the instance with only the variables that it reads.
func pruned(in claim.Instance) *claim.Instance {
	reads := claim.ReadBy(claim.Conds(slices.Concat(in.Assumptions, in.Shows))...)
	for _, set := range in.Sets() {
		reads = append(reads, set.Reads()...)
	}
	reach := in.Reach(reads)
	isUnread := func(v claim.Variable) bool { return !slices.Contains(reach, v.Symbol) }
	in.Variables = slices.DeleteFunc(slices.Clone(in.Variables), isUnread)
	return &in
}
