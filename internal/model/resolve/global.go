package resolve

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// This file holds the terms that speak of all orbits, or of the whole state space.

func (e env) attracts(c call) value {
	s := e.solution(c.args[0])
	var from claim.Cond = &claim.And{}
	if len(c.args) > 1 {
		e.frame, e.time = s.frame.world.general(s.system, 0), 0
		from = e.conditionOnStates(s.system, c.args[1])
	}
	return &claim.Attracts{Text: c.Text(), Target: s.target, From: from}
}

func (e env) bounded(c call) value {
	return &claim.Bounded{Text: c.Text(), System: e.world.systemAt(c).System}
}

func (e env) persistent(c call) value {
	sys := e.world.systemAt(c)
	of := inPhases(e, sys, c, func(e env) expr.Expr { return e.quantityOnStates(sys, c.args[0]) })
	return &claim.Persistent{Text: c.Text(), System: sys.System, Of: of, From: &claim.And{}}
}

func (e env) permanent(c call) value {
	sys := e.world.systemAt(c)
	total := expr.Int(0)
	for _, x := range sys.States[:sys.Named] {
		total = total.Add(x)
	}
	of := inPhases(e, sys, c, func(env) expr.Expr { return total })
	return all(&claim.Bounded{Text: "bounded", System: sys.System},
		&claim.Persistent{Text: "persistent(" + total.String() + ")", System: sys.System, Of: of, From: &claim.And{}})
}

func (e env) monotone(c call) value {
	sys := e.world.systemAt(c)
	e.run().spendOnJacobians(sys.Period(), sys.System, c)
	body, zero := &claim.And{}, expr.Int(0)
	for t := range sys.Period() {
		for i, row := range sys.Jacobian(t) {
			// A derivative may be defined where the update is not.
			first := max(0, slices.IndexFunc(row, func(slope expr.Expr) bool { return !slope.IsZero() }))
			row[first] = e.keepDomain(row[first], c, sys.Steps[t][i])
			for j, slope := range row {
				if slope.IsZero() {
					continue
				}
				text := fmt.Sprintf("∂%s′/∂%s >= 0", sys.slots[i].name(), sys.slots[j].name())
				if sys.Period() > 1 {
					text += fmt.Sprintf(" at t = %d", t)
				}
				if part := (&claim.Compare{Text: text, Relation: claim.GreaterEq, Left: slope, Right: zero}); !surely(part, true) {
					body.Parts = append(body.Parts, part)
				}
			}
		}
	}
	return &claim.Forall{Text: c.Text(), Over: sys.over(), Body: body}
}

func (e env) invariant(c call) value {
	sys := e.world.systemAt(c)
	steps := inPhases(e, sys, c, func(e env) claim.Cond {
		now := e.condition(c.args[0])
		e.time++
		return either(&claim.Not{Text: "not (" + c.args[0].Where().Text() + ")", Cond: now}, e.condition(c.args[0]))
	})
	return &claim.Forall{Text: c.Text(), Over: sys.over(), Body: all(steps...)}
}

func (e env) absorbing(c call) value {
	sys := e.world.systemAt(c)
	a := &claim.Absorbing{Text: c.Text(), System: sys.System}
	a.Set = inPhases(e, sys, c, func(e env) claim.Cond { return e.conditionOnStates(sys, c.args[0]) })
	if len(c.args) == 1 {
		return a
	}
	if a.Steps = e.integer(c.args[1], "a count of steps"); a.Steps < 0 || a.Steps > maxSteps {
		panic(c.args[1].Where().Errorf("a count of steps lies between 0 and the limit of %d", maxSteps))
	}
	var entered []claim.Cond
	e.frame = e.world.general(sys, 0)
	for e.time = a.Steps; e.time < a.Steps+sys.Period(); e.time++ {
		entered = append(entered, e.condition(c.args[0]))
	}
	a.Entry = &claim.Forall{Text: c.Text(), Over: sys.over(), Body: all(entered...)}
	return a
}

// quantityOnStates evaluates a number that is to be followed along orbits.
func (e env) quantityOnStates(sys *system, n syntax.Node) expr.Expr {
	x := e.number(n)
	e.checkOnStates(sys, &claim.Compare{Left: x, Right: x}, n)
	return x
}

// conditionOnStates is quantityOnStates for a condition.
func (e env) conditionOnStates(sys *system, n syntax.Node) claim.Cond {
	c := e.condition(n)
	e.checkOnStates(sys, c, n)
	return c
}

// checkOnStates refuses a condition that takes more than algebra at each state.
func (e env) checkOnStates(sys *system, c claim.Cond, at syntax.Node) {
	var reads []expr.Expr
	switch c.(type) {
	case *claim.And, *claim.Or, *claim.Iff, *claim.Not:
		for _, part := range claim.Parts(c) {
			e.checkOnStates(sys, part, at)
		}
		return
	case claim.Global:
		reads = slices.Clone(sys.States)
	case *claim.Forall, *claim.Spectrum:
		reads = c.Reads()
	}
	_, terms := e.run().reach(at, c.Reads()...)
	for _, t := range terms {
		reads = append(reads, t.Reads()...)
	}
	if slices.ContainsFunc(reads, func(v expr.Expr) bool { return slices.Contains(sys.States, v) }) {
		panic(at.Where().Errorf("this is followed along orbits, so it must be a formula in the states").
			Hintf("it may look up to %d steps ahead, and hold terms that do not depend on the state", writtenOutSteps))
	}
}
