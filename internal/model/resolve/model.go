package resolve

import (
	"fmt"
	"maps"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// A Model is a file's equations under one alternative of each choice. Its
// parameters stay symbols, even those that are set to a number.
type Model struct {
	System *model.System
	// Params holds the parameters, in the order of the file. One whose value is
	// a formula in others is replaced by it, and is not listed.
	Params []Param
	// Start holds a constant for each of System.States, or the zero Expr where
	// none is given. A history that is not given is constant.
	Start []expr.Expr
	// Definitions are the file's numbers that depend on parameters alone, such as R0.
	Definitions []Definition
	// Picks are the alternatives taken for the choices that the equations read.
	Picks []claim.Pick

	plan     *plan
	settings Settings
}

// A Param is a parameter of a Model.
type Param struct {
	Symbol expr.Expr
	// Value is a constant, or the zero Expr if there is none.
	Value expr.Expr
	// Range is the whole line unless the file gives an interval.
	Range model.Range
	// Fixed says that the parameter shapes the model, as a period does, so that
	// its value stands in place of its symbol.
	Fixed bool
	// Set says that the value comes from the settings, not from the file.
	Set bool

	decl *decl
}

// A Definition is a named formula in a Model's parameters.
type Definition struct {
	Name    string
	Formula expr.Expr
}

// modelling is the state of a run that makes a Model.
type modelling struct {
	file   *File
	free   map[*decl]bool
	fixed  map[*decl]bool
	params map[expr.Expr]*Param
	// again says that a parameter turned out to be fixed after it was used as a symbol.
	again bool
	// keepsUnknowns allows functions that are known only by their class.
	keepsUnknowns bool
	// symbolic, if set, collects the calls that are kept as symbols.
	symbolic *Symbolic
}

// Model lowers the file's equations. Of a given in s.Use, only the settings count.
func (f *File) Model(s Settings) (m *Model, err error) {
	defer syntax.Catch(&err)
	r, err := f.modelRun(s, nil)
	if err != nil {
		return nil, err
	}
	return r.model(s), nil
}

// modelRun returns a run whose system is built.
func (f *File) modelRun(s Settings, symbolic *Symbolic) (*run, error) {
	if len(f.states) == 0 {
		return nil, fmt.Errorf("%s has no update, such as x(t+1) = r*x*(1 - x)", f.name)
	}
	p, err := f.plan(nil, s)
	if err != nil {
		return nil, err
	}
	m := &modelling{file: f, free: map[*decl]bool{}, fixed: map[*decl]bool{}, symbolic: symbolic, keepsUnknowns: s.Unknowns}
	for _, name := range s.Free {
		d := p.settable(syntax.Canonical(name))
		switch {
		case d == nil:
			return nil, p.noParameter(name)
		case d.kind == state || d.kind == choice || d.arity() > 0:
			return nil, fmt.Errorf("%s is %v, not a number that can vary", name, d.kind)
		}
		m.free[d] = true
	}
	for common := newShared(); ; {
		m.params, m.again = map[expr.Expr]*Param{}, false
		if symbolic != nil {
			*symbolic = Symbolic{ArgumentNames: map[expr.Expr]string{}}
		}
		r := newRun(p, common, nil)
		r.asModel = m
		if r.base.systemAt(f.states[0].name); !m.again {
			return r, nil
		}
	}
}

func (p *plan) noParameter(name string) error {
	params := slices.DeleteFunc(slices.Clone(p.file.order), func(d *decl) bool { return d.kind != parameter && !d.isConstant() })
	return fmt.Errorf("%s has no parameter %q; %s", p.file.name, name, among(name, spellings(params), "parameters"))
}

func (r *run) model(settings Settings) *Model {
	file, sys := r.plan.file, r.base.system
	m := &Model{System: sys.System, plan: r.plan, settings: settings}
	for _, d := range file.order {
		s := slot{d, 0}
		if p := r.picked(s); p != nil {
			m.Picks = append(m.Picks, p.Pick)
		} else if set := r.plan.settings[s]; d.kind == choice && slices.Contains(r.read, set) {
			m.Picks = append(m.Picks, claim.Pick{Name: s.name(), Text: set.formula.text()})
		}
	}
	for s := range file.starts {
		sys.position(s.decl, s.lag, file.starts[s])
	}
	for _, s := range r.plan.setOrder {
		if s.lag > 0 {
			sys.position(s.decl, s.lag, r.plan.settings[s].formula)
		}
	}
	for _, s := range sys.slots {
		m.Start = append(m.Start, r.asModel.start(r.top(), s))
	}
	for _, d := range file.order {
		if r.asModel.isParameter(slot{d, 0}) {
			r.top().slot(slot{d, 0}, d.name)
		}
	}
	for _, d := range file.order {
		if d.kind == definition && d.arity() == 0 && !r.asModel.isParameter(slot{d, 0}) {
			if x, ok := r.formulaInParameters(d); ok {
				m.Definitions = append(m.Definitions, Definition{d.name.Spelling, x})
			}
		}
	}
	for _, p := range slices.SortedFunc(maps.Values(r.asModel.params), func(a, b *Param) int { return compareSlots(slot{a.decl, 0}, slot{b.decl, 0}) }) {
		p.Range, p.Set = r.declaredRange(p.decl), r.plan.settings[slot{p.decl, 0}] != nil
		m.Params = append(m.Params, *p)
	}
	return m
}

// formulaInParameters evaluates a definition that is plain algebra in the
// parameters. Any other may serve claims only, and is no reason to fail.
func (r *run) formulaInParameters(d *decl) (x expr.Expr, ok bool) {
	var err error
	defer syntax.Catch(&err)
	r.depth = 0
	e := env{frame: r.base.general(r.base.system, 0)}
	x, ok = e.slot(slot{d, 0}, d.name).(expr.Expr)
	return x, ok && e.reads == 0 && !slices.ContainsFunc(expr.Variables(x), func(v expr.Expr) bool { return r.asModel.params[v] == nil && !v.IsFunction() })
}

func (r *run) declaredRange(d *decl) model.Range {
	v := boundVariable(expr.Var(d.name.Spelling), model.Reals())
	if d.declared != nil {
		if interval, ok := d.declared.Domain.(*syntax.Interval); ok {
			env{frame: r.base.initial()}.cut(&v, interval)
		}
	}
	return v.Range
}

// isParameter reports whether a slot may stand as a symbol. In a file with no
// param line, a definition like r = 3.2 does.
func (m *modelling) isParameter(s slot) bool {
	d := s.decl
	return d.kind == parameter || d.kind == variable || m.free[d] || len(m.file.tree.Params) == 0 && d.isConstant()
}

// parameter returns a parameter's symbol, or the formula that replaces it.
func (m *modelling) parameter(e env, s slot, at syntax.Node) value {
	before := e.reads
	v := e.fileValueOrSetting(s)
	x, isNumber := v.(expr.Expr)
	if e.scenario.find(s) != nil && e.scenario.find(s) != e.run().base {
		return v
	}
	constant := isNumber && e.reads == before && len(expr.Variables(x)) == 0
	if v != nil && !constant && !m.free[s.decl] {
		return v
	}
	p := &Param{Symbol: expr.Var(s.name()), Fixed: m.fixed[s.decl], decl: s.decl}
	if v != nil && e.reads == before {
		p.Value = m.valueOf(asNumber(v, at))
	}
	if m.params[p.Symbol] = p; p.Fixed {
		return p.Value
	}
	return p.Symbol
}

func (e env) fileValueOrSetting(s slot) value {
	if f, inner := e.formula(s); f != nil {
		return inner.eval(f.body)
	}
	return e.fileValue(s.decl)
}

// valueOf puts the parameters' values into x. It returns the zero Expr if one has none.
func (m *modelling) valueOf(x expr.Expr) expr.Expr {
	values := map[expr.Expr]expr.Expr{}
	for _, v := range expr.Variables(x) {
		if m.params[v] == nil || m.params[v].Value == (expr.Expr{}) {
			return expr.Expr{}
		}
		values[v] = m.params[v].Value
	}
	return x.Substitute(values)
}

// fix puts in the values of the parameters that something constant depends on.
func (m *modelling) fix(r *run, x expr.Expr, at syntax.Node, what string) expr.Expr {
	for _, v := range expr.Variables(x) {
		switch p := m.params[v]; {
		case p == nil:
			return x
		case m.free[p.decl]:
			panic(at.Where().Errorf("%s cannot vary, because %s depends on it", v.Name(), what).Hintf("run once for each value, with --set"))
		case p.Value == expr.Expr{}:
			panic(r.plan.valueless(p.decl, at, "or in its param line"))
		default:
			m.fixed[p.decl], m.again = true, true
		}
	}
	return m.valueOf(x)
}

// start returns the constant that a state starts from, or the zero Expr.
func (m *modelling) start(e env, s slot) expr.Expr {
	f, inner := e.formula(s)
	n := m.file.starts[s]
	if f != nil {
		n = f.body
	}
	if n == nil && s.lag > 0 {
		return m.start(e, slot{s.decl, 0})
	} else if n == nil {
		return expr.Expr{}
	}
	inner.frame = newFrame(e.scenario, 0, func(_ *frame, d *decl, time int, at syntax.Node) expr.Expr {
		other := e.frame.remember(moment{slot{d, -time}, -1, false}, at, func() value { return m.start(e, slot{d, -time}) }).(expr.Expr)
		if other == (expr.Expr{}) {
			panic(at.Where().Errorf("%s has no start", d.name.Spelling).Hintf("give it one, as in --set %s=0.1", d.name.Spelling))
		}
		return other
	})
	x := inner.number(n)
	for _, v := range expr.Variables(x) {
		if m.params[v] == nil {
			panic(n.Where().Errorf("a start cannot use %s", v.Name()).Hintf("write a number, or a formula in the parameters"))
		}
	}
	return m.valueOf(x)
}

// Param returns the parameter with a name, in any of its spellings.
func (m *Model) Param(name string) (Param, error) {
	key := syntax.Canonical(name)
	for _, p := range m.Params {
		if p.decl.name.Key == key {
			return p, nil
		}
	}
	return Param{}, m.plan.noParameter(name)
}

// Values returns the constant value of each symbol, such as those of
// System.Params(), or an error that says how to give a missing one.
func (m *Model) Values(symbols []expr.Expr) ([]expr.Expr, error) {
	values := make([]expr.Expr, len(symbols))
	for i, symbol := range symbols {
		at := slices.IndexFunc(m.Params, func(p Param) bool { return p.Symbol == symbol })
		if at < 0 {
			return nil, m.plan.noParameter(symbol.Name())
		}
		p := m.Params[at]
		if p.Value == (expr.Expr{}) {
			return nil, m.plan.valueless(p.decl, p.decl.name, "or in a param line")
		}
		if x := tape.Constant(p.Value); x-x != 0 {
			return nil, fmt.Errorf("the value of %s is not a finite number", symbol.Name())
		}
		values[i] = p.Value
	}
	return values, nil
}

// Quantity evaluates an expression such as "J + A" at each phase of the forcing,
// in terms of the System's states and the parameters. Errors name its origin,
// such as a flag.
func (m *Model) Quantity(origin, text string) (phases []expr.Expr, err error) {
	file := m.plan.file
	n, err := file.tree.ParseExpr(origin, text)
	if err != nil {
		return nil, err
	}
	defer syntax.Catch(&err)
	r, err := file.modelRun(m.settings, nil)
	if err != nil {
		return nil, err
	}
	values := inPhases(r.top(), r.base.system, n, func(e env) expr.Expr { return e.number(n) })
	if _, terms := r.reach(n, values...); len(terms) > 0 {
		panic(n.Where().Errorf("%s is not a formula in the states and parameters", terms[0].Defines()[0].Name()))
	}
	return values, nil
}
