package resolve

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// A derivative is taken by evaluating afresh with a new symbol in the place of
// the name, and putting the name's value back afterwards. So it works for a
// name that is set to a number, and is total through settings and definitions.

func (e env) diff(c call) value {
	by := c.args[1]
	name := syntax.HeadName(by)
	_, applied := by.(*syntax.Apply)
	if name == nil || !e.declares(name.Key) || applied && (e.lookup(name.Key) == nil || e.lookup(name.Key).kind != state) {
		panic(by.Where().Errorf("diff needs a parameter, variable or state here").Hintf("write diff(EXPR, x)"))
	}
	defer e.run().inline()()
	m := totalDerivative{run: e.run(), at: c, symbol: e.run().fresh(name.Spelling), value: e.number(by)}
	inner := e.bind(name, m.symbol)
	if d := e.lookup(name.Key); d != nil {
		if d.kind != state && e.varies(d, by) {
			panic(by.Where().Errorf("%s changes with the state or with time, so diff cannot move it alone", name.Spelling).
				Hintf("differentiate by a state or a parameter, or write a function and use f'(%s)", name.Spelling))
		}
		move := func(from env) env {
			// Where the name stands for something else, it does not move.
			if (env{frame: from.frame, time: e.time, inClaim: e.inClaim}).number(by) != m.value {
				return from
			}
			return from.moved(slotOf(d, by), m.symbol, e.time, false)
		}
		inner = move(e).rereading(move)
		m.from, m.to = inner.scenario, e.scenario
	}
	return m.differentiate(inner.eval(c.args[0]), 1, c.args[0])
}

// moved returns e with a symbol in the place of a name, or of a state at the time
// now. It is for a binder if bound is set, and otherwise for a derivative.
func (e env) moved(s slot, symbol expr.Expr, now int, bound bool) env {
	w := &scenario{run: e.run(), parent: e.scenario, moving: s, symbol: symbol}
	if s.decl.kind != state {
		if !bound {
			w = e.scenario.move(s, symbol)
			w.beforeDiff = e.scenario
		}
		e.frame = e.frame.in(w)
		return e
	}
	// The layer sets nothing; it has later states written out.
	w.moving, w.bindsState = slot{s.decl, -1}, bound
	outer := e.frame
	e.frame = newFrame(w, now, func(_ *frame, d *decl, time int, at syntax.Node) expr.Expr {
		if (slot{d, now - time}) == s {
			return symbol
		}
		return outer.state(d, time, at)
	})
	e.frame.trace = outer.trace
	return e
}

// derivative evaluates f′(x), or a higher derivative.
func (e env) derivative(f *formula, order int, x expr.Expr, at syntax.Node) value {
	defer e.run().inline()()
	m := totalDerivative{run: e.run(), at: at, symbol: e.run().fresh(f.params[0].Spelling), value: x}
	return m.differentiate(e.bind(f.params[0], m.symbol).eval(f.body), order, f.body)
}

// A totalDerivative is the change of one symbol, with the terms that it drags along.
type totalDerivative struct {
	*run
	at            syntax.Node
	symbol, value expr.Expr
	// from, if set, is the scenario that is to with the symbol in a slot.
	from, to *scenario

	moving []expr.Expr             // the terms' variables that depend on the symbol
	slopes map[expr.Expr]expr.Expr // their derivatives
	rest   map[expr.Expr]expr.Expr // what they, and the symbol, are once it has its value
}

func (m *totalDerivative) differentiate(v value, order int, at syntax.Node) value {
	matrix, isMatrix := v.(model.Matrix)
	if !isMatrix {
		matrix = model.Matrix{{asNumber(v, at)}}
	}
	m.slopes, m.rest = map[expr.Expr]expr.Expr{}, map[expr.Expr]expr.Expr{m.symbol: m.value}
	f := matrix.Entries()
	if len(m.terms) > 0 {
		_, terms := m.reach(m.at, f...)
		for _, t := range terms {
			m.follow(t)
		}
	}
	slopes := f
	for range order {
		slopes = m.total(slopes)
	}
	for i := range slopes {
		slopes[i] = m.top().keepDomain(slopes[i], m.at, f[i])
	}
	m.spendOn(1, m.at, slopes...)
	slopes = expr.Substitute(m.rest, slopes...)
	if !isMatrix {
		return slopes[0]
	}
	return model.Matrix(slices.Collect(slices.Chunk(slopes, len(matrix[0]))))
}

// total applies the chain rule through the moving terms.
func (m *totalDerivative) total(f []expr.Expr) []expr.Expr {
	m.spendOn(2*(1+len(m.moving)), m.at, f...)
	sum := expr.Diff(m.symbol, f...)
	for _, v := range m.moving {
		for i, partial := range expr.Diff(v, f...) {
			sum[i] = sum[i].Add(model.Symbols{}.Mul(partial, m.slopes[v]))
		}
	}
	return sum
}

// follow works out how a term moves.
func (m *totalDerivative) follow(t claim.Term) {
	reads := t.Reads()
	if share, ok := t.(*claim.Share); ok {
		reads = share.Of.Reads()
	}
	if !slices.ContainsFunc(reads, func(v expr.Expr) bool { return m.rest[v] != expr.Expr{} }) {
		return
	}
	var slopes []expr.Expr
	var twin claim.Term
	switch t := t.(type) {
	case *claim.Solution:
		slopes, twin = m.solutionSlopes(t), m.restingSolution(t)
	case *claim.Radius:
		if radius, ok := t.Matrix.Radius(); ok {
			resting := *t
			resting.Matrix, resting.Needs = t.Matrix.Substitute(m.rest), claim.Substitute(t.Needs, m.rest)
			slopes, twin = m.total([]expr.Expr{radius}), m.radius(resting)
		}
	}
	if twin == nil {
		panic(m.at.Where().Errorf("diff cannot go through %s", t.Defines()[0].Name()).
			Hintf("it goes through formulas, equilibria, cycles and x(n), and through rho and netrep where they have a formula"))
	}
	resting := twin.Defines()
	for i, v := range t.Defines() {
		m.moving = append(m.moving, v)
		m.slopes[v], m.rest[v] = slopes[i], resting[i]
	}
}

// solutionSlopes differentiates x(t+1) = f(x(t)) along a cycle. The slopes obey
// δ(t+1) = A(t) δ(t) + b(t) and are periodic, so (I − monodromy) δ(0) is what
// that recurrence makes of zero over one period.
func (m *totalDerivative) solutionSlopes(t *claim.Solution) []expr.Expr {
	sys, n := t.System, t.System.Dim()
	span := sys.Span(t.Period)
	m.spendOnJacobians(2*span, sys, m.at)
	m.spendOnProducts(span, sys.Jacobian(0), m.at)
	advance := func(time int, delta model.Matrix) model.Matrix {
		at := sys.At(t.Points[time%t.Period])
		b := expr.Substitute(at, m.total(sys.Steps[time%sys.Period()])...)
		next := sys.Jacobian(time).Substitute(at).Mul(delta)
		return model.NewMatrix(n, 1, func(i, _ int) expr.Expr { return next[i][0].Add(b[i]) })
	}
	delta := model.NewMatrix(n, 1, func(int, int) expr.Expr { return expr.Int(0) })
	for time := range span {
		delta = advance(time, delta)
	}
	delta = m.top().inverse(model.Identity(n).Sub(sys.Monodromy(t.Points)), m.at).Mul(delta)
	slopes := delta.Entries()
	for time := range t.Period - 1 {
		delta = advance(time, delta)
		slopes = append(slopes, delta.Entries()...)
	}
	return slopes
}

// restingSolution returns the same solution of the system without the symbol.
func (m *totalDerivative) restingSolution(t *claim.Solution) *claim.Solution {
	resting := &set{Set: t.Set, scenario: m.base}
	if m.from != nil && m.from.system != nil && m.from.system.System == t.System {
		resting.system = m.to.systemAt(m.at)
	} else {
		resting.system = m.share(t.System.Substitute(m.rest), m.shared.slots[t.System])
	}
	resting.System = resting.system.System
	return resting.term(m.owner[t], m.at)
}

// keepDomain is claim.Strict, and charges for it.
func (e env) keepDomain(x expr.Expr, at syntax.Node, sources ...expr.Expr) expr.Expr {
	if !slices.ContainsFunc(sources, func(source expr.Expr) bool { return !source.Total() }) {
		return x
	}
	e.run().spend(len(expr.Nodes(append(slices.Clip(sources), x)...))/2, at)
	return claim.Strict(x, sources...)
}
