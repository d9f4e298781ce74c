package resolve

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// This file holds the terms that speak of where all orbits end up. Each runs the
// model of the place where it stands.

func (e env) attracts(c call) value {
	sys, v := e.scenario.systemAt(c), e.eval(c.args[0])
	otherSettings := c.args[0].Where().Errorf("this belongs to other settings than the orbits that attracts follows").
		Hintf("put the whole term inside the with, as in let c = attracts(…) with …")
	if sets, ok := v.(union); ok {
		a := &claim.AttractsSet{Text: c.Text(), System: sys.System, From: e.starts(c, 1)}
		for _, s := range sets {
			if a.Sets = append(a.Sets, s.Set); s.System != sys.System {
				panic(otherSettings)
			}
		}
		return a
	}
	s := as[*solution](v, "a solution, such as origin or equilibrium,", c.args[0])
	target := s.target
	if target.System != sys.System {
		if target.Orbit != nil || !slices.Equal(s.system.slots, sys.slots) {
			panic(otherSettings)
		}
		target = &claim.Target{System: sys.System, Points: target.Points}
	}
	return &claim.Attracts{Text: c.Text(), Target: target, From: e.starts(c, 1)}
}

// starts evaluates the argument, if it is given, that restricts where orbits start.
func (e env) starts(c call, i int) claim.Cond {
	if i >= len(c.args) {
		return &claim.And{}
	}
	return e.alongOrbits(c.args[i]).set(c)[0]
}

func (e env) bounded(c call) value {
	return &claim.Bounded{Text: c.Text(), System: e.scenario.systemAt(c).System}
}

func (e env) persistent(c call) value {
	of := e.alongOrbits(c.args[0]).quantity(e.scenario, c)
	return &claim.Persistent{Text: c.Text(), System: e.scenario.systemAt(c).System, Of: of, From: e.starts(c, 1)}
}

func (e env) tends(c call) value {
	of, limit := e.alongOrbits(c.args[0]).quantity(e.scenario, c), e.number(c.args[1])
	return &claim.Tends{Text: c.Text(), System: e.scenario.systemAt(c).System, Of: of, Value: limit, From: e.starts(c, 2)}
}

func (e env) permanent(c call) value {
	sys := e.scenario.systemAt(c)
	total := expr.Int(0)
	for _, x := range sys.States[:sys.Named] {
		total = total.Add(x)
	}
	of := slices.Repeat([]expr.Expr{total}, sys.Period())
	return all(&claim.Bounded{Text: "bounded", System: sys.System},
		&claim.Persistent{Text: "persistent(" + total.String() + ")", System: sys.System, Of: of, From: &claim.And{}})
}

func (e env) monotone(c call) value {
	sys := e.scenario.systemAt(c)
	e.run().spendOnJacobians(sys.Period(), sys.System, c)
	body, zero := &claim.And{}, expr.Int(0)
	for t := range sys.Period() {
		for i, row := range sys.Jacobian(t) {
			// A derivative may be defined where the update is not.
			first := max(0, slices.IndexFunc(row, func(slope expr.Expr) bool { return !slope.IsZero() }))
			row[first] = e.keepDomain(row[first], c, sys.Steps[t][i])
			for j, slope := range row {
				text := fmt.Sprintf("∂%s′/∂%s >= 0", sys.slots[i].name(), sys.slots[j].name())
				if sys.Period() > 1 {
					text += fmt.Sprintf(" at t = %d", t)
				}
				part := &claim.Compare{Text: text, Relation: claim.GreaterEq, Left: slope, Right: zero}
				if !slope.IsZero() && !surely(part, true) {
					body.Parts = append(body.Parts, part)
				}
			}
		}
	}
	return sys.everywhere(c.Text(), body)
}

// everywhere says that a formula in the system's own states holds on the state space.
func (sys *system) everywhere(text string, body claim.Cond) *claim.Forall {
	return &claim.Forall{Text: text, Over: sys.over(), Body: implies(claim.Where(sys.System, sys.States), body)}
}

// An observable is a quantity or a condition that a term follows along orbits.
type observable struct {
	env
	node syntax.Node
	// isArgument says that it reads no state but through a function's arguments,
	// as in average(u) = mean(u, C). Those are then what is followed.
	isArgument bool
}

func (e env) alongOrbits(n syntax.Node) observable {
	o := observable{env: e, node: n}
	if e.args != nil && !e.scenario.hasBoundState() {
		probe := e.scenario.probe()
		o.at(probe, 0).eval(n)
		o.isArgument = probe.reads == 0
	}
	return o
}

// at returns where to evaluate the observable at a time in a frame.
func (o observable) at(f *frame, time int) env {
	e := o.env
	if e.frame, e.time = f, time; !o.isArgument {
		return e
	}
	return e.rereading(func(caller env) env {
		if caller.scenario == o.scenario {
			caller.frame, caller.time = f, time
		}
		return caller
	})
}

// quantity returns a number in the states of a scenario's system, at each phase of its forcing.
func (o observable) quantity(w *scenario, at syntax.Node) []expr.Expr {
	sys := w.systemAt(at)
	return inPhases(env{frame: w.initial()}, sys, at, func(phase env) expr.Expr {
		x := o.at(phase.frame, phase.time).number(o.node)
		o.checkOnStates(sys, &claim.Compare{Left: x, Right: x})
		return x
	})
}

// set is quantity for a condition.
func (o observable) set(at syntax.Node) []claim.Cond {
	sys := o.scenario.systemAt(at)
	set := o.phases(sys, at)
	o.checkOnStates(sys, all(set...))
	return set
}

func (o observable) phases(sys *system, at syntax.Node) []claim.Cond {
	return inPhases(o.env, sys, at, func(phase env) claim.Cond { return o.at(phase.frame, phase.time).condition(o.node) })
}

func (o observable) checkOnStates(sys *system, c claim.Cond) {
	if !o.isOnStates(sys, c) {
		panic(o.node.Where().Errorf("this is followed along orbits, so it must be a formula in the states").
			Hintf("it may look up to %d steps ahead, and hold terms that do not depend on the state", writtenOutSteps))
	}
}

// isOnStates reports whether a condition takes no more than algebra at each state.
func (o observable) isOnStates(sys *system, c claim.Cond) bool {
	var reads []expr.Expr
	switch c.(type) {
	case claim.Global:
		return false
	case *claim.Forall, *claim.Spectrum:
		reads = c.Reads()
	case *claim.Compare, *claim.Approx:
	default:
		return !slices.ContainsFunc(claim.Parts(c), func(part claim.Cond) bool { return !o.isOnStates(sys, part) })
	}
	_, terms := o.run().reach(o.node, c.Reads()...)
	for _, t := range terms {
		reads = append(reads, t.Reads()...)
	}
	return !slices.ContainsFunc(reads, func(v expr.Expr) bool { return slices.Contains(sys.States, v) })
}
