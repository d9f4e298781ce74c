package resolve

import (
	"fmt"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// invariant(C) and absorbing(C, n) speak of every step of every orbit. The steps
// of one forcing period settle that if the map keeps the state space, since each
// later period then starts from a state that is a start in its own right.

// furtherSteps is how many more steps are searched for a failure if orbits leave the state space.
const furtherSteps = 4

// A stepwise is a condition that is followed along orbits, one step at a time.
type stepwise struct {
	observable
	sys  *system
	call call
}

func (e env) stepwise(c call) stepwise {
	return stepwise{e.alongOrbits(c.args[0]), e.scenario.systemAt(c), c}
}

func (e env) invariant(c call) value {
	s := e.stepwise(c)
	d := s.forEver(0, s.stays)
	if s.sys.Period() > 1 {
		// Taking each phase from any state asks for more, but is easier to prove.
		d.Criteria = append([]claim.Cond{all(s.sys.keepsSpace(), s.staysAtEachPhase(s.sys.Space))}, d.Criteria...)
	}
	if set := s.phases(s.sys, c); s.isOnStates(s.sys, all(set...)) {
		d.Implies = []claim.Global{&claim.Invariant{Text: c.Text(), System: s.sys.System, Set: set}}
	}
	return d
}

func (e env) absorbing(c call) value {
	s := e.stepwise(c)
	inTheLimit := &claim.Absorbing{Text: c.Text(), System: s.sys.System, Set: s.set(c)}
	if len(c.args) == 1 {
		return inTheLimit
	}
	steps := e.integer(c.args[1], "a count of steps")
	if steps < 0 || steps > maxSteps-maxPeriod-furtherSteps {
		panic(c.args[1].Where().Errorf("a count of steps lies between 0 and the limit of %d", maxSteps))
	}
	d := s.forEver(steps, s.holds)
	d.Implies = []claim.Global{inTheLimit}
	return d
}

func (s stepwise) holds(f *frame, time int) claim.Cond { return s.at(f, time).condition(s.node) }

func (s stepwise) stays(f *frame, time int) claim.Cond {
	return either(&claim.Not{Text: "not (" + s.node.Where().Text() + ")", Cond: s.holds(f, time)}, s.holds(f, time+1))
}

// forEver says that something holds on every orbit, at each time from first on.
func (s stepwise) forEver(first int, at func(*frame, int) claim.Cond) *claim.Derived {
	period := s.sys.Period()
	onePeriod := s.fromAnyState(s.sys.Space, 0, first, first+period, at)
	further := s.fromAnyState(s.sys.Space, 0, first+period, first+period+furtherSteps, at)
	keepsSpace := s.sys.keepsSpace()
	// A set that the map keeps even outside the state space needs no more.
	keepsSet := s.staysAtEachPhase(nil)
	unknown := &claim.Unknown{Why: s.call.Text() + " is about whole orbits, and the map does not keep the state space"}
	return &claim.Derived{
		Text:     s.call.Text(),
		Means:    all(onePeriod, either(keepsSpace, keepsSet, all(further, unknown))),
		Criteria: []claim.Cond{all(keepsSpace, onePeriod), all(onePeriod, keepsSet)},
	}
}

func (s stepwise) staysAtEachPhase(space []model.Range) claim.Cond {
	var phases []claim.Cond
	for phase := range s.sys.Period() {
		phases = append(phases, s.fromAnyState(space, phase, phase, phase+1, s.stays))
	}
	return all(phases...)
}

// fromAnyState says that something holds at the times from … to − 1, whatever the
// state is at the time start: in the state space, or with a nil space anywhere.
func (s stepwise) fromAnyState(space []model.Range, start, from, to int, at func(*frame, int) claim.Cond) claim.Cond {
	over := make([]claim.Variable, s.sys.Dim())
	for i, slot := range s.sys.slots {
		if over[i] = boundVariable(s.run().fresh(slot.name()), model.Reals()); space != nil {
			over[i].Range = space[i]
		}
	}
	x := claim.Symbols(over)
	f := newFrame(s.scenario, start, func(_ *frame, d *decl, time int, at syntax.Node) expr.Expr {
		return x[s.sys.position(d, start-time, at)]
	})
	var times []claim.Cond
	for time := from; time < to; time++ {
		times = append(times, at(f, time))
	}
	body := all(times...)
	if space != nil {
		body = implies(claim.Where(s.sys.System, x), body)
	}
	return s.run().forall(s.call.Text(), over, body, s.call)
}

// keepsSpace says that each step is defined on the state space, and stays in it.
func (sys *system) keepsSpace() claim.Cond {
	var steps []claim.Cond
	for t, step := range sys.Steps {
		suffix := "′"
		if sys.Period() > 1 {
			suffix = fmt.Sprintf("′ at t = %d", t)
		}
		steps = append(steps, claim.Defined("the map is defined", step...), claim.InSpace(sys.System, step, suffix))
	}
	return sys.everywhere("the map keeps the state space", all(steps...))
}
