package resolve

import (
	"fmt"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// A frame gives the states a value at each time: given up to the time start,
// and by the updates after it.
type frame struct {
	scenario *scenario
	start    int
	given    history
	// endless says that given covers the times after start too.
	endless bool
	memo    map[moment]*memo
	twins   map[*scenario]*frame
	*trace
}

type history func(f *frame, d *decl, time int, at syntax.Node) expr.Expr

// A trace records what the evaluations in a frame have met.
type trace struct {
	// reads counts the readings of states and of the time.
	reads  int
	period int
	births bool
	// withoutBirths makes each birth term zero.
	withoutBirths bool
	// updating holds the times of the states whose updates are being evaluated.
	updating []int
}

type moment struct {
	slot
	time    int
	stepped bool // the state that an update gives, not a setting
}

type memo struct {
	value  value // nil while it is being evaluated
	varies bool
}

func newFrame(w *scenario, start int, given history) *frame {
	return &frame{scenario: w, start: start, given: given, memo: map[moment]*memo{}, trace: &trace{period: 1}}
}

// anyState stands for every state in a probe.
var anyState = expr.Tagged("state", -1)

// probe returns a frame that serves to find out what an expression reads.
func (w *scenario) probe() *frame {
	f := newFrame(w, 0, func(_ *frame, d *decl, time int, _ syntax.Node) expr.Expr {
		// Different states must not cancel.
		return anyState.Add(slot{d, -time}.symbol())
	})
	f.endless = true
	return f
}

// in returns the frame with the same history in another scenario.
func (f *frame) in(w *scenario) *frame {
	if f.twins[w] == nil {
		twin := *f
		twin.scenario, twin.memo, twin.twins = w, map[moment]*memo{}, nil
		if f.twins == nil {
			f.twins = map[*scenario]*frame{}
		}
		f.twins[w] = &twin
	}
	return f.twins[w]
}

// remember evaluates something once.
func (f *frame) remember(key moment, at syntax.Node, eval func() value) value {
	m := f.memo[key]
	switch {
	case m == nil:
		m = &memo{}
		f.memo[key] = m
		before := f.reads
		m.value = eval()
		m.varies = f.reads != before
	case m.value == nil:
		panic(circular(key, at))
	case m.varies:
		f.reads++
	}
	return m.value
}

func circular(key moment, at syntax.Node) *syntax.Error {
	err := at.Where().Errorf("%s is defined in terms of itself", key.name())
	switch {
	case key.stepped:
		err.Hintf("solve the equation for the newest state")
	case key.decl.kind == definition:
		err.Hintf("for an update, write %s(t+1) = …", key.name())
	}
	return err
}

// state returns the value of a state at a time.
func (f *frame) state(d *decl, time int, at syntax.Node) expr.Expr {
	f.reads++
	if time <= f.start || f.endless {
		if f.start-time > maxDelay {
			panic(at.Where().Errorf("this delay is beyond the limit of %d steps", maxDelay))
		}
		return f.given(f, d, time, at)
	}
	if n := len(f.updating); n > 0 && time > f.updating[n-1] {
		panic(at.Where().Errorf("an update cannot read a later time than it defines").Hintf("put the newest state on the left of the ="))
	}
	if steps := time - f.start; steps > writtenOutSteps && len(f.updating) == 0 {
		if steps > maxSteps {
			panic(at.Where().Errorf("this is beyond the limit of %d steps", maxSteps))
		}
		if sys := f.scenario.systemAt(at); !f.scenario.differentiating() && f.start%sys.Period() == 0 {
			return f.iterate(sys, steps, at).End[d.index]
		}
		// Going forwards keeps the recursion shallow.
		for t := f.start + 1; t < time; t++ {
			for _, s := range f.scenario.run.plan.file.states {
				f.step(s, t, at)
			}
		}
	}
	return f.step(d, time, at)
}

// step evaluates the update that gives a state at a time.
func (f *frame) step(d *decl, time int, at syntax.Node) expr.Expr {
	f.scenario.run.spend(1, at)
	return f.remember(moment{slot{d, 0}, time, true}, at, func() value {
		f.updating = append(f.updating, time)
		next := env{frame: f, time: time - syntax.Lead(d.update)}.update(d)
		f.updating = f.updating[:len(f.updating)-1]
		return next
	}).(expr.Expr)
}

// update evaluates the right side of a state's update, or its row of a column.
func (e env) update(d *decl) expr.Expr {
	u := d.update
	if u.Column == nil {
		return e.number(u.Body)
	}
	first := e.run().plan.file.states[d.index-u.Row]
	v := e.remember(moment{slot{first, -1}, e.time, true}, u.Body, func() value { return e.eval(u.Body) })
	column, ok := v.(model.Matrix)
	if !ok || len(column) != len(u.Column.Rows) || len(column[0]) != 1 {
		panic(mismatch(v, "a column of "+count(len(u.Column.Rows), "row"), u.Body))
	}
	return column[u.Row][0]
}

// vector returns all of a system's states at a time, the delayed copies included.
func (f *frame) vector(sys *system, time int, at syntax.Node) []expr.Expr {
	x := make([]expr.Expr, sys.Dim())
	for i, s := range sys.slots {
		x[i] = f.state(s.decl, time-s.lag, at)
	}
	return x
}

func (f *frame) iterate(sys *system, steps int, at syntax.Node) *claim.Iterate {
	r, start := f.scenario.run, f.vector(sys, f.start, at)
	return intern(r, r.shared.key(fmt.Sprint("iterate ", sys.key, " ", steps), start), func() *claim.Iterate {
		t := &claim.Iterate{Text: at.Where().Text(), System: sys.System, Start: start, Steps: steps}
		for _, s := range sys.slots {
			t.End = append(t.End, r.partial(s.at(steps)))
		}
		return t
	})
}

// cycle records that a value repeats with the given period, and returns its phase at a time.
func (t *trace) cycle(period, time int, at syntax.Node) int {
	t.reads++
	if period > maxPeriod || model.LCM(t.period, period) > maxPeriod {
		panic(at.Where().Errorf("the forcing period is beyond the limit of %d steps", maxPeriod))
	}
	t.period = model.LCM(t.period, period)
	return modulo(time, period)
}

func modulo(a, b int) int { return (a%b + b) % b }
