package resolve

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// A set is the equilibria or cycles of a scenario.
type set struct {
	claim.Set
	system   *system
	scenario *scenario
}

// A solution is a point, a cycle or the limit of an orbit, seen from the time shift.
type solution struct {
	target *claim.Target
	system *system
	frame  *frame
	shift  int
}

func (e env) cycles(c call) value {
	period := 1
	if len(c.args) > 0 {
		period = e.period(c.args[0])
	}
	sys := e.scenario.systemAt(c)
	if sys.Span(period) > maxPeriod {
		panic(c.Errorf("together with the forcing, this period is beyond the limit of %d steps", maxPeriod))
	}
	return union{{claim.Set{Text: c.Text(), System: sys.System, Period: period}, sys, e.scenario}}
}

// A union holds sets of one system that have different periods, and so no member in common.
type union []*set

func (e env) sets(n syntax.Node) union {
	return as[union](e.eval(n), "a range, or a set such as equilibria or cycles(2),", n)
}

// set evaluates the set of a for line.
func (e env) set(n syntax.Node) *set {
	sets := e.sets(n)
	if len(sets) > 1 {
		panic(n.Where().Errorf("for takes solutions of one period").Hintf("write a claim for each part of the union"))
	}
	return sets[0]
}

func (e env) union(c call) value {
	var sets union
	for _, arg := range c.args {
		for _, s := range e.sets(arg) {
			if len(sets) > 0 && s.System != sets[0].System {
				panic(arg.Where().Errorf("the sets of a union must have the same settings"))
			}
			// Each filter passes all that the later ones do.
			if i := slices.IndexFunc(sets, func(other *set) bool { return other.Period == s.Period }); i < 0 {
				sets = append(sets, s)
			} else if s.Filter < sets[i].Filter {
				sets[i] = s
			}
		}
	}
	return sets
}

func filter(f model.Filter) func(env, call) value {
	return func(e env, c call) value {
		sets := slices.Clone(e.sets(c.args[0]))
		for i, s := range sets {
			filtered := *s
			if filtered.Filter = max(s.Filter, f); len(sets) == 1 {
				filtered.Text = c.Text()
			}
			sets[i] = &filtered
		}
		return sets
	}
}

func only(f model.Filter) func(env, call) value {
	return func(e env, c call) value {
		s := e.cycles(c).(union)[0]
		s.Filter = f
		return s.member(nil, c)
	}
}

// each returns the solution that a line "for E in SET" names. Where other settings
// or a binder change the set, nothing says which member E has become, so it is
// the only one.
func (e env) each(d *decl) *solution {
	setIn := func(w *scenario) *set { return env{frame: w.initial(), inClaim: true}.set(d.declared.Domain) }
	var follows func(w *scenario) bool
	follows = func(w *scenario) bool {
		switch key := setIn(w).key(""); {
		case key == setIn(e.run().base).key(""):
			return true
		case w.beforeDiff != nil:
			return follows(w.beforeDiff) // a derivative follows the member as it moves
		default:
			return key == setIn(w.parent).key("") && follows(w.parent)
		}
	}
	if follows(e.scenario) {
		return setIn(e.scenario).member(d, d.name)
	}
	return setIn(e.scenario).member(nil, d.name)
}

func (s *set) key(label string) string { return fmt.Sprint(label, s.system.key, s.Period, s.Filter) }

// term returns each member of the set, under the name of owner, or with a nil
// owner its only member.
func (s *set) term(owner *decl, at syntax.Node) *claim.Solution {
	r := s.scenario.run
	return intern(r, s.key(fmt.Sprintf("solution %p ", owner)), func() *claim.Solution {
		r.spend(s.Period*s.system.Dim(), at)
		t := &claim.Solution{Set: s.Set, Each: owner != nil}
		r.owner[t] = owner
		for time := range s.Period {
			name, variable := s.Text, r.partial
			if owner != nil {
				name, variable = owner.name.Spelling, r.fresh
			}
			if time > 0 {
				name = fmt.Sprintf("%s[%d]", name, time)
			}
			t.Points = append(t.Points, s.system.named(variable, name))
		}
		return t
	})
}

// named returns a new variable for each state, such as E.x.
func (sys *system) named(variable func(string) expr.Expr, prefix string) []expr.Expr {
	point := make([]expr.Expr, sys.Dim())
	for i, s := range sys.slots {
		point[i] = variable(prefix + "." + s.name())
	}
	return point
}

func (s *set) member(owner *decl, at syntax.Node) *solution {
	t := s.term(owner, at)
	f := newFrame(s.scenario, 0, func(_ *frame, d *decl, time int, _ syntax.Node) expr.Expr {
		return t.Points[modulo(time, t.Period)][d.index]
	})
	f.endless = true
	return &solution{target: &claim.Target{System: t.System, Points: t.Points, Solution: t}, system: s.system, frame: f}
}

func (e env) count(c call) value {
	r, sum := e.run(), expr.Int(0)
	for _, s := range e.sets(c.args[0]) {
		build := func() *claim.Count { return &claim.Count{Set: s.Set, Value: r.partial("count(" + s.Text + ")")} }
		sum = sum.Add(intern(r, s.key("count"), build).Value)
	}
	return sum
}

func (e env) origin(c call) value {
	sys := e.scenario.systemAt(c)
	return e.given(sys, sys.Origin())
}

func (e env) point(c call) value {
	sys := e.scenario.systemAt(c)
	return e.given(sys, e.coordinates(sys, c))
}

func (e env) given(sys *system, x []expr.Expr) *solution {
	f := newFrame(e.scenario, 0, func(_ *frame, d *decl, time int, _ syntax.Node) expr.Expr {
		if i := slices.Index(sys.slots, slot{d, -time}); i >= 0 {
			return x[i]
		}
		return x[d.index]
	})
	return &solution{target: &claim.Target{System: sys.System, Points: [][]expr.Expr{x}}, system: sys, frame: f}
}

// coordinates reads the arguments of point and orbit. Earlier values that they
// leave out equal the present ones.
func (e env) coordinates(sys *system, c call) []expr.Expr {
	file := e.run().plan.file
	x := make([]expr.Expr, sys.Dim())
	for i, arg := range c.args {
		if eq, named := arg.(*syntax.Equation); named {
			name := syntax.HeadName(eq.Head)
			d := file.decls[name.Key]
			if d == nil || d.kind != state {
				panic(name.Errorf("%s is not a state", name.Spelling).Hintf("%s", among(name.Spelling, spellings(file.states), "states")))
			}
			i, arg = sys.position(d, slotOf(d, eq.Head).lag, eq.Head), eq.Body
		} else if len(c.args) != sys.Named {
			panic(c.Errorf("the model has %s", count(sys.Named, "state")).Hintf("name each, as in %s = 1", sys.slots[0].name()))
		}
		if x[i] != (expr.Expr{}) {
			panic(arg.Where().Errorf("%s is given twice", sys.slots[i].name()))
		}
		x[i] = e.number(arg)
	}
	for i, s := range sys.slots {
		if x[i] != (expr.Expr{}) {
			continue
		}
		if s.lag == 0 {
			panic(c.Errorf("this leaves out %s", s.name()).Hintf("give every state a value"))
		}
		x[i] = x[s.decl.index]
	}
	return x
}

func (e env) orbit(c call) value {
	r, sys := e.run(), e.scenario.systemAt(c)
	start := e.coordinates(sys, c)
	key := r.shared.key(sys.key, start)
	if r.orbits[key] == nil {
		r.orbits[key] = &claim.Orbit{Text: c.Text(), System: sys.System, Start: start}
	}
	o := r.orbits[key]
	f := newFrame(e.scenario, 0, func(_ *frame, d *decl, time int, at syntax.Node) expr.Expr {
		lag := max(0, -time)
		time += lag
		if time > maxPeriod {
			panic(at.Where().Errorf("this time is beyond the limit of %d steps on a cycle", maxPeriod))
		}
		return intern(r, fmt.Sprintf("state %p %d", o, time), func() *claim.OrbitState {
			name := o.Text
			if time > 0 {
				name = fmt.Sprintf("%s[%d]", name, time)
			}
			r.spend(sys.Dim(), at)
			return &claim.OrbitState{Orbit: o, Time: time, State: sys.named(r.partial, name)}
		}).State[sys.position(d, lag, at)]
	})
	f.endless = true
	return &solution{target: &claim.Target{System: sys.System, Orbit: o}, system: sys, frame: f}
}

func (e env) mean(c call) value {
	r, s := e.run(), e.solution(c.args[1])
	along := e.alongOrbits(c.args[0])
	if o := s.target.Orbit; o != nil {
		of := along.quantity(s.frame.scenario, c)
		return intern(r, r.shared.key(fmt.Sprintf("mean %p", o), of), func() *claim.OrbitMean {
			return &claim.OrbitMean{Orbit: o, Of: of, Value: r.partial(c.Text())}
		}).Value
	}
	sum, span := expr.Int(0), s.system.Span(len(s.target.Points))
	for time := 0; time < span; time++ {
		sum = sum.Add(along.at(s.frame, time).number(c.args[0]))
		span = model.LCM(span, s.frame.period)
	}
	return s.provided(sum.Div(expr.Int(int64(span))), c)
}

// provided returns a value that is read on the solution, made undefined where
// the solution does not exist.
func (s *solution) provided(v value, at syntax.Node) value {
	e := env{frame: s.frame}
	var sources []expr.Expr
	switch t := s.target; {
	case t.Orbit != nil:
		sources = s.frame.vector(s.system, s.shift, at)
	case t.Solution != nil:
		sources = t.Solution.Defines()
	default:
		sources = t.Points[0]
	}
	// The variables of one solution are defined together, so one stands for all.
	strict := func(x expr.Expr) expr.Expr {
		if s.isGiven() {
			return e.keepDomain(x, at, sources...)
		}
		if slices.ContainsFunc(expr.Variables(x), func(v expr.Expr) bool { return slices.Contains(sources, v) }) {
			return x
		}
		return e.keepDomain(x, at, sources[0])
	}
	switch v := v.(type) {
	case expr.Expr, model.Matrix:
		return e.entrywise(v, at, strict)
	case claim.Cond:
		return provided(claim.Defined(at.Where().Text(), sources...), v, "")
	}
	return v
}

// isGiven reports whether the solution is a point that the claim spells out.
func (s *solution) isGiven() bool { return s.target.Solution == nil && s.target.Orbit == nil }
