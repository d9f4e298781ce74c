package resolve

import (
	"maps"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// A scenario is a layer of settings on top of its parent's.
type scenario struct {
	run      *run
	parent   *scenario
	settings map[slot]*setting
	// scope holds the arguments that the right sides of a with may use.
	scope *argument
	// moving is a slot that stands as a symbol, which is bound or is to be differentiated by.
	moving slot
	symbol expr.Expr
	// beforeDiff is the scenario in which that derivative is taken.
	beforeDiff *scenario
	bindsState bool

	start    *frame
	withs    map[*syntax.With]*scenario
	system   *system
	building bool
}

// find returns the topmost layer that sets s, or nil.
func (w *scenario) find(s slot) *scenario {
	for w != nil && w.moving != s && w.settings[s] == nil {
		w = w.parent
	}
	return w
}

// with returns the scenario of "… with a = 1, b = 2".
func (w *scenario) with(n *syntax.With, scope *argument) *scenario {
	if known := w.withs[n]; known != nil && known.scope == scope {
		return known
	}
	child := &scenario{run: w.run, parent: w, settings: map[slot]*setting{}, scope: scope}
	for _, e := range n.Settings {
		s := w.run.plan.setting(e)
		if child.settings[s.slot] != nil {
			panic(e.Errorf("%s is set twice", s.name()))
		}
		child.settings[s.slot] = s
	}
	// A right side is read outside the with, so "b = 2*b" doubles b.
	for _, e := range n.Settings {
		s := w.run.plan.setting(e)
		for _, name := range syntax.Names(e.Body) {
			d := w.run.plan.lookup(name.Key, true)
			isParam := slices.ContainsFunc(s.formula.params, func(p *syntax.Name) bool { return p.Key == name.Key })
			if d != s.decl && child.settings[slot{d, 0}] != nil && s.formula.label == nil && !isParam && scope.find(name.Key) == nil {
				panic(name.Errorf("this could be %s before or after the with", name.Spelling).Hintf("write out the value that you mean"))
			}
		}
	}
	if w.withs == nil {
		w.withs = map[*syntax.With]*scenario{}
	}
	w.withs[n] = child
	return child
}

// under returns where the left side of a with is evaluated.
func (e env) under(n *syntax.With) env {
	w := e.scenario.with(n, e.args)
	inner := e
	inner.frame = e.frame.in(w)
	if slices.ContainsFunc(slices.Collect(maps.Keys(w.settings)), func(s slot) bool { return s.decl.kind == state }) {
		outer := inner.frame
		inner.frame = newFrame(w, outer.start, func(f *frame, d *decl, time int, at syntax.Node) expr.Expr {
			if set := w.settings[slot{d, outer.start - time}]; set != nil {
				return env{frame: e.frame, time: outer.start, args: e.args, inClaim: true}.number(set.formula.body)
			}
			return outer.given(f, d, time, at)
		})
		inner.frame.trace = outer.trace
	}
	// In "let f(u) = u with …", only the argument is there for the settings to act on.
	if name, ok := syntax.Bare(n.X).(*syntax.Name); ok && e.args.find(name.Key) != nil {
		return inner.rereading(func(caller env) env {
			caller.frame = inner.frame
			return caller
		})
	}
	return inner
}

// move returns w with a symbol in the slot s. The symbol goes beneath any with
// that leaves s alone, so that the right sides of that with move too.
func (w *scenario) move(s slot, symbol expr.Expr) *scenario {
	if w.parent != nil && w.moving != s && w.settings[s] == nil {
		return &scenario{
			run: w.run, parent: w.parent.move(s, symbol), settings: w.settings, scope: w.scope,
			moving: w.moving, symbol: w.symbol, bindsState: w.bindsState,
		}
	}
	return &scenario{run: w.run, parent: w, moving: s, symbol: symbol}
}

func (w *scenario) differentiating() bool {
	return w != nil && (w.moving.decl != nil || w.parent.differentiating())
}

func (w *scenario) hasBoundState() bool {
	return w != nil && (w.bindsState || w.parent.hasBoundState())
}

// initial returns the frame that starts from the claim's initial state.
func (w *scenario) initial() *frame {
	if w.start == nil {
		w.start = newFrame(w, 0, func(f *frame, d *decl, time int, at syntax.Node) expr.Expr {
			if time < 0 {
				f.scenario.systemAt(at).position(d, -time, at)
			}
			return asNumber(env{frame: f.scenario.initial()}.slot(slot{d, -time}, at), at)
		})
	}
	return w.start
}

// formula returns the formula in force for a slot, and where to evaluate it.
// It returns nil for a slot that is a number in its own right.
func (e env) formula(s slot) (*formula, env) {
	r, inner := e.run(), env{frame: e.frame, time: e.time}
	var f *formula
	switch layer := e.scenario.find(s); {
	case (layer == nil || layer == r.base) && slices.Contains(r.variant.Unknown, s.name()):
		f = s.decl.wholeClass()
	case layer == r.base:
		if set := layer.settings[s]; !slices.Contains(r.read, set) {
			r.read = append(r.read, set)
		}
		f = layer.settings[s].formula
	case layer != nil:
		if f = layer.settings[s].formula; f.label == nil {
			inner.frame, inner.args = e.frame.in(layer.parent), layer.scope
		}
	case len(r.plan.ranges[s]) > 0 && r.asModel == nil:
		return nil, inner
	case s.decl.kind == choice:
		alternatives := r.plan.alternatives(s.decl)
		f = alternatives[r.pick(s, len(alternatives), func(i int) claim.Pick {
			return claim.Pick{Name: s.name(), Text: alternatives[i].text()}
		}).index]
	case len(s.decl.formulas) > 0:
		f = s.decl.formulas[0]
	default:
		return nil, inner
	}
	inner.inClaim = f.inClaim
	return f, inner
}

// slot returns the value of a name that is not a function, or of an initial state.
func (e env) slot(s slot, at syntax.Node) value {
	return e.frame.remember(moment{s, e.time, false}, at, func() value {
		if layer := e.scenario.find(s); layer != nil && layer.moving == s {
			return layer.symbol
		}
		if m := e.run().asModel; m != nil && m.isParameter(s) {
			return m.parameter(e, s, at)
		}
		if f, inner := e.formula(s); f != nil {
			return inner.eval(f.body)
		}
		if s.decl.kind == member {
			return e.each(s.decl)
		}
		return e.unset(s, at)
	})
}
