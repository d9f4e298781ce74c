package resolve

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// A system is a scenario's map, with the slot of each of its states.
type system struct {
	*model.System
	slots []slot
	key   string
}

// symbol returns the variable that stands for a state in every system.
func (s slot) symbol() expr.Expr { return expr.Tagged(s.name(), stateTag) }

// at names a state some steps later.
func (s slot) at(steps int) string { return fmt.Sprintf("%s(%d)", s.decl.name.Spelling, steps-s.lag) }

// position returns the index of a state, or of its delayed copy.
func (sys *system) position(d *decl, lag int, at syntax.Node) int {
	i := slices.Index(sys.slots, slot{d, lag})
	if i < 0 {
		panic(at.Where().Errorf("%s is not part of the state, as no update reaches back that far", slot{d, lag}.name()))
	}
	return i
}

// systemAt returns the scenario's system, which the node at needs.
func (w *scenario) systemAt(at syntax.Node) *system {
	if w.system != nil {
		return w.system
	}
	if len(w.run.plan.file.states) == 0 {
		panic(at.Where().Errorf("%s needs a model, and the file has no update", at.Where().Brief()).Hintf("write one, such as x(t+1) = r*x*(1 - x)"))
	}
	if w.building {
		panic(at.Where().Errorf("the model is defined in terms of %s, which depends on the model", at.Where().Brief()))
	}
	w.building = true
	w.system = w.buildSystem(at)
	return w.system
}

func (w *scenario) buildSystem(at syntax.Node) *system {
	states := w.run.plan.file.states
	lags := make([]int, len(states))
	steps, met := w.updates(lags, 1, false)
	m := &model.System{Named: len(states), Steps: steps}
	if met.births {
		m.Survival, _ = w.updates(lags, len(steps), true)
	}
	var slots []slot
	for lag := range slices.Max(lags) + 1 {
		for _, d := range states {
			if lag <= lags[d.index] {
				slots = append(slots, slot{d, lag})
			}
		}
	}
	if len(slots) > maxStates {
		panic(states[slices.Index(lags, slices.Max(lags))].name.Errorf("with its delays, the model has more than the limit of %d states", maxStates))
	}
	for _, s := range slots {
		m.States, m.Copies = append(m.States, s.symbol()), append(m.Copies, s.decl.index)
		m.Space = append(m.Space, w.space(s.decl))
		for _, phases := range [][][]expr.Expr{m.Steps, m.Survival} {
			for t := range phases {
				if s.lag > 0 {
					phases[t] = append(phases[t], slot{s.decl, s.lag - 1}.symbol())
				}
			}
		}
	}
	m.Where = w.inequalities(slots)
	w.checkTerms(m, at)
	return w.run.share(m, slots)
}

// updates evaluates the updates at each phase of the forcing, whose period it
// learns on the way, and raises lags to the delays that they use.
func (w *scenario) updates(lags []int, period int, withoutBirths bool) ([][]expr.Expr, *trace) {
	var steps [][]expr.Expr
	met := &trace{period: period, withoutBirths: withoutBirths}
	for phase := 0; phase < met.period; phase++ {
		f := newFrame(w, phase, func(f *frame, d *decl, time int, _ syntax.Node) expr.Expr {
			lags[d.index] = max(lags[d.index], phase-time)
			return slot{d, phase - time}.symbol()
		})
		f.trace = met
		var step []expr.Expr
		for _, d := range w.run.plan.file.states {
			step = append(step, f.state(d, phase+1, d.update.Head))
		}
		steps = append(steps, step)
	}
	return steps, met
}

// checkTerms refuses an update that is not algebra in the states.
func (w *scenario) checkTerms(m *model.System, at syntax.Node) {
	if len(w.run.terms) == 0 {
		return
	}
	_, terms := w.run.reach(at, append(slices.Concat(m.Steps...), m.Gaps()...)...)
	for _, t := range terms {
		_, share := t.(*claim.Share)
		if w.run.asModel != nil || share || slices.ContainsFunc(t.Reads(), func(v expr.Expr) bool { return slices.Contains(m.States, v) }) {
			panic(w.run.plan.file.states[0].update.Errorf("an update cannot use %s", t.Defines()[0].Name()).Hintf("write its formula instead"))
		}
	}
}

// space returns the range of a state.
func (w *scenario) space(d *decl) model.Range {
	if d.declared == nil || d.declared.Domain == nil {
		return model.Reals()
	}
	n, ok := d.declared.Domain.(*syntax.Interval)
	if !ok {
		panic(d.declared.Domain.Where().Errorf("the range of a state is an interval").Hintf("write in [0, inf)"))
	}
	e := env{frame: w.initial()}
	space := e.interval(n)
	for _, end := range []*expr.Expr{&space.Lo, &space.Hi} {
		*end = e.constant(*end, n, "the state space", "widen it, as in [0, inf), and claim the bound with invariant(…); or set the parameter")
	}
	return space
}

// share returns the one system that equals m.
func (r *run) share(m *model.System, slots []slot) *system {
	var ends []expr.Expr
	for _, space := range m.Space {
		ends = append(ends, space.Lo, space.Hi)
	}
	key := r.shared.key("", m.States, ends, m.Gaps(), slices.Concat(m.Steps...), slices.Concat(m.Survival...))
	if r.shared.systems[key] == nil {
		r.shared.systems[key], r.shared.slots[m] = m, slots
	}
	m = r.shared.systems[key]
	return &system{m, slots, fmt.Sprintf("%p", m)}
}

// general returns the frame in which the states at a phase are a system's own symbols.
func (w *scenario) general(sys *system, phase int) *frame {
	return newFrame(w, phase, func(_ *frame, d *decl, time int, at syntax.Node) expr.Expr {
		return sys.States[sys.position(d, phase-time, at)]
	})
}

// over returns a system's states as bound variables.
func (sys *system) over() []claim.Variable {
	vars := make([]claim.Variable, sys.Dim())
	for i := range vars {
		vars[i] = boundVariable(sys.States[i], sys.Space[i])
	}
	return vars
}

// inPhases evaluates something of the system's own states at each phase of its forcing.
func inPhases[T any](e env, sys *system, at syntax.Node, eval func(env) T) []T {
	results := make([]T, sys.Period())
	for phase := range results {
		e.frame, e.time = e.scenario.general(sys, phase), phase
		results[phase] = eval(e)
		if sys.Period()%e.frame.period != 0 {
			panic(at.Where().Errorf("this has the period %d, which does not divide the model's period %d", e.frame.period, sys.Period()))
		}
	}
	return results
}
