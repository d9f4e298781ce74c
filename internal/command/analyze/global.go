package analyze

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/dynamics/analysis"
	"github.com/verdict/verdict/internal/dynamics/orbit"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover"
	"github.com/verdict/verdict/internal/prover/algebra"
	"github.com/verdict/verdict/proofs"
)

// sameSolution is the relative distance within which floats stand for one solution.
const sameSolution = 1e-14

// Global says whether the stable solution attracts every positive orbit.
type Global struct {
	Verdict proofs.Verdict
	// Attractor is the index of the solution in question, or −1 if none is stable or marginal.
	Attractor int
	// Starts says which orbits are meant, as in "x > 0, y > 0". It is empty for all of them.
	Starts string
	// Reason says why the verdict is refuted or undecided.
	Reason string
	// Start is one whose orbit refutes, and Rival the index of the solution that it tends to, or −1.
	Start []float64
	Rival int
	// Proof is set if the verdict is proved. Otherwise Tried may say what stood in the way of one.
	Proof []proof.Step
	Tried []string
}

// A globalStudy settles one Global, for a system with numbers in place of its parameters.
type globalStudy struct {
	Global
	sys       *model.System
	solutions []analysis.Solution
	judge     *orbit.Judge
	// from holds the inequalities on the starts, and margins computes how far a state is from breaking each.
	from    *claim.And
	margins *tape.Tape
}

// studyGlobally looks for a rival of the most likely attractor, and if there is none, for a proof.
func studyGlobally(ctx context.Context, sys *model.System, solutions []analysis.Solution) *Global {
	g := &globalStudy{sys: sys, solutions: solutions, judge: orbit.NewJudge(sys, nil)}
	g.Verdict, g.Attractor, g.Rival = proofs.Undecided, likeliestAttractor(solutions), -1
	g.chooseStarts()
	if g.Attractor < 0 {
		g.Reason = "none of the solutions that were found is stable"
		g.findListedRival()
		return &g.Global
	}
	if g.tryOrbits(ctx); g.Verdict != proofs.Refuted && !g.findListedRival() {
		g.prove(ctx)
	}
	if ctx.Err() != nil && g.Verdict != proofs.Refuted && g.Verdict != proofs.Proved {
		g.Verdict, g.Reason, g.Tried = proofs.Undecided, command.StopReason(ctx), nil
	}
	return &g.Global
}

// likeliestAttractor prefers a stable solution to a marginal one, and then one with more positive states.
func likeliestAttractor(solutions []analysis.Solution) int {
	best, most := -1, math.Inf(-1)
	for k, s := range solutions {
		score := 0.0
		for _, x := range s.Points[0] {
			if x != 0 {
				score += math.Copysign(0.25, x) / float64(len(s.Points[0]))
			}
		}
		if s.Count.Stability() == "stable" {
			score++
		}
		if s.Count.Outside == 0 && score > most {
			best, most = k, score
		}
	}
	return best
}

// chooseStarts takes the states that are positive. Where a range reaches 0, its upper end is left out too, since
// that often leads to 0 in one step. If the attractor has a negative state, the model is no population's, and
// all states count.
func (g *globalStudy) chooseStarts() {
	g.from = &claim.And{}
	var margins []expr.Expr
	var texts []string
	require := func(lesser, greater expr.Expr) {
		g.from.Parts = append(g.from.Parts, algebra.Is("", lesser, claim.Less, greater))
		margins = append(margins, greater.Sub(lesser))
	}
	signed := g.Attractor >= 0 && slices.Min(slices.Concat(g.solutions[g.Attractor].Points...)) < 0
	for i, x := range g.sys.States {
		r := g.sys.Space[i]
		if signed || tape.Constant(r.Hi) <= 0 {
			continue
		}
		switch reachesZero := tape.Constant(r.Lo) <= 0; {
		case reachesZero && r.BoundedAbove():
			require(expr.Int(0), x)
			require(x, r.Hi)
			texts = append(texts, fmt.Sprintf("0 < %s < %v", x.Name(), r.Hi))
		case reachesZero:
			require(expr.Int(0), x)
			texts = append(texts, x.Name()+" > 0")
		}
	}
	g.margins, g.Starts = tape.Compile(g.sys.States, append(margins, g.sys.Gaps()...)), strings.Join(texts, ", ")
}

// margin is positive if a state is one of the starts, and not on the edge of those.
func (g *globalStudy) margin(x []float64) float64 {
	margins := make([]float64, len(g.from.Parts)+len(g.sys.Where))
	g.margins.Float(x, margins)
	return slices.Min(append(margins, 1))
}

// areStarts is margin as a test of many states.
func (g *globalStudy) areStarts(lanes []int32, states [][]float64, _ int, margin []float64) {
	for k := range lanes {
		margin[k] = g.margin(tape.Row(nil, states, k))
	}
}

// tryOrbits follows the orbits from any suspects and then from all scales, as for a claim with attracts.
func (g *globalStudy) tryOrbits(ctx context.Context, suspects ...[]float64) {
	job := orbit.Job{N: 1, Careful: true, Out: make([]orbit.Outcome, 1), Suspects: suspects}
	g.judge.Attracts(ctx, job, matrix.Rows(slices.Concat(g.solutions[g.Attractor].Points...), 1), g.areStarts)
	switch outcome := job.Out[0]; outcome.Truth {
	case model.True:
		g.Verdict, g.Reason = proofs.Supported, ""
	case model.False:
		g.refute(ctx, outcome)
	default:
		g.Verdict, g.Reason = proofs.Undecided, outcome.Why
	}
}

func (g *globalStudy) refute(ctx context.Context, outcome orbit.Outcome) {
	g.Verdict, g.Reason, g.Start, g.Tried = proofs.Refuted, outcome.Why, outcome.Start, nil
	limit := g.judge.Limits(ctx, orbit.Job{N: 1}, matrix.Rows(g.Start, 1))[0]
	g.Rival = slices.IndexFunc(g.solutions, func(s analysis.Solution) bool {
		return passesThrough(s, g.Start) || limit.Points != nil && passesThrough(s, limit.Points[0])
	})
}

func passesThrough(s analysis.Solution, x []float64) bool {
	const reached = 1e-6
	return slices.ContainsFunc(s.Points, func(point []float64) bool {
		return slices.EqualFunc(point, x, func(a, b float64) bool { return math.Abs(a-b) <= reached*math.Abs(a) })
	})
}

// findListedRival looks for another certified solution that is itself one of the orbits.
func (g *globalStudy) findListedRival() bool {
	for k, s := range g.solutions {
		if k == g.Attractor || !s.Certified || !(g.margin(s.Points[0]) > 0) {
			continue
		}
		g.Verdict, g.Rival, g.Start = proofs.Refuted, k, s.Points[0]
		g.Reason = fmt.Sprintf("an orbit that starts on this %s solution stays there", s.Count.Stability())
		return true
	}
	return false
}

// prove tries the global rules, which end with the method of boxes. Rules differ in how they must be told of the
// target, so it is put in each way that is sure to mean the attractor.
func (g *globalStudy) prove(ctx context.Context) {
	s, in := g.solutions[g.Attractor], &claim.Instance{}
	show := func(target *claim.Target) {
		target.System = g.sys
		attracts := &claim.Attracts{Text: "attraction", Target: target, From: g.from}
		in.Shows = append(in.Shows, claim.Statement{Cond: attracts})
	}
	if point, ok := fractions(s.Points[0]); ok && len(s.Points) == 1 && s.Certified {
		show(&claim.Target{Points: [][]expr.Expr{point}})
	}
	if s.Certified && slices.Min(slices.Concat(s.Points...)) > 0 {
		only := g.positiveSolution(len(s.Points))
		in.Terms = append(in.Terms, only)
		show(&claim.Target{Points: only.Points, Solution: only})
	}
	// If all the orbits share a limit, then it is any solution that one of them tends to.
	isStart, isSink := g.margin(s.Points[0]) > 0, s.Type() == "sink"
	start, shared := g.startNear(s.Points[0]), len(in.Shows)
	if s.Certified && start != nil && (isStart || isSink) {
		show(&claim.Target{Orbit: &claim.Orbit{Text: "the limit", System: g.sys, Start: start}})
	}
	proved, attempt := prover.Any(ctx, in)
	if !attempt.Proved {
		g.Tried = proof.Explain(attempt.Tried)
		g.trySuspect(ctx, attempt.Suspect)
		return
	}
	g.Verdict, g.Reason, g.Proof = proofs.Proved, "", attempt.Steps
	if proved == shared {
		g.Proof = append(g.Proof, proof.Say("The solution is one of the starts or a sink beside them, so it "+
			"attracts some of these orbits. As they share one limit, it attracts them all."))
	}
}

// fractions returns the simple fractions that a state's floats stand for, if there are any. The prover checks them.
func fractions(x []float64) (point []expr.Expr, ok bool) {
	const mostBits = 16
	for _, v := range x {
		size, r := math.Abs(v), new(big.Rat)
		if v != 0 {
			lo, hi := size*(1-sameSolution), size*(1+sameSolution)
			r = ratfunc.Simplest(new(big.Rat).SetFloat64(lo), new(big.Rat).SetFloat64(hi))
		}
		if r.Denom().BitLen() > mostBits {
			return nil, false
		}
		if v < 0 {
			r.Neg(r)
		}
		point = append(point, expr.Rat(r))
	}
	return point, true
}

// positiveSolution returns the term for the only positive solution of a period.
func (g *globalStudy) positiveSolution(period int) *claim.Solution {
	set := claim.Set{Text: "the positive equilibria", System: g.sys, Period: period, Filter: model.Positive}
	only := &claim.Solution{Set: set}
	if period > 1 {
		only.Text = fmt.Sprintf("the positive %d-cycles", period)
	}
	for t := range period {
		var point []expr.Expr
		for i, x := range g.sys.States {
			point = append(point, expr.Partial("E."+x.Name(), 1+t*g.sys.Dim()+i))
		}
		only.Points = append(only.Points, point)
	}
	return only
}

// startNear returns a start with few digits, if there are starts as near to a state as one likes. The starts are a
// box, so that is so unless an inequality cuts the state space at that state.
func (g *globalStudy) startNear(x []float64) (start []expr.Expr) {
	const step, digits, clearGap = 1e-3, 5, 1e-9
	moved := slices.Clone(x)
	for i, r := range g.sys.Space {
		lo, hi := tape.Constant(r.Lo), tape.Constant(r.Hi)
		if x[i] == hi {
			moved[i] -= step * min(hi-lo, max(math.Abs(hi), 1))
		} else if x[i] == lo || x[i] == 0 {
			moved[i] += step * min(hi-x[i], max(math.Abs(x[i]), 1))
		}
		start = append(start, model.Decimal(floatmath.RoundDigits(moved[i], digits)))
	}
	gaps := make([]float64, len(g.sys.Where))
	tape.Compile(g.sys.States, g.sys.Gaps()).Float(x, gaps)
	if slices.ContainsFunc(gaps, func(gap float64) bool { return !(gap > clearGap*floatmath.MaxAbs(x)) }) {
		return nil
	}
	return start
}

// trySuspect follows the orbit at which a proof failed.
func (g *globalStudy) trySuspect(ctx context.Context, suspect map[expr.Expr]expr.Expr) {
	var start []float64
	for _, x := range g.sys.States {
		value, ok := suspect[x]
		if !ok {
			return
		}
		start = append(start, tape.Constant(value))
	}
	g.tryOrbits(ctx, start)
}
