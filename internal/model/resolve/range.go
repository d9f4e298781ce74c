package resolve

import (
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// declarations returns the entries of param, state and for lines about a slot.
func (p *plan) declarations(s slot) []*syntax.Variable {
	if s.decl.declared == nil || s.decl.kind == member {
		return p.ranges[s]
	}
	return append([]*syntax.Variable{s.decl.declared}, p.ranges[s]...)
}

// domains returns the ranges that a slot must lie in.
func (p *plan) domains(s slot) []syntax.Node {
	var domains []syntax.Node
	for _, v := range p.declarations(s) {
		if v.Domain != nil && !p.dropped[v] {
			domains = append(domains, v.Domain)
		}
	}
	return domains
}

// distribution returns the last distribution given for a slot, or nil.
func (p *plan) distribution(s slot) *syntax.Apply {
	for _, v := range slices.Backward(p.declarations(s)) {
		if v.Distribution != nil {
			return v.Distribution
		}
	}
	return nil
}

// mentions reports whether a show of the claim holds a name.
func (p *plan) mentions(key string) bool {
	return slices.ContainsFunc(p.lines, func(l line) bool {
		names := syntax.Names(l.Condition)
		for _, e := range l.Equations {
			names = append(names, syntax.Names(e)...)
		}
		return slices.ContainsFunc(names, func(n *syntax.Name) bool { return n.Key == key })
	})
}

// fileValue evaluates the value that the file gives a parameter, or returns nil.
func (e env) fileValue(d *decl) value {
	switch {
	case d.kind != parameter:
	case d.declared != nil && d.declared.Value != nil:
		return env{frame: e.frame, time: e.time}.eval(d.declared.Value)
	case d.declared == nil && d.name.Key == "e":
		return euler()
	}
	return nil
}

// unset returns a parameter, variable or initial state that no setting covers.
func (e env) unset(s slot, at syntax.Node) value {
	r := e.run()
	if v := r.variables[s]; v != nil {
		return v.Symbol
	}
	if p := r.picked(s); p != nil {
		return p.Value
	}
	domains, distribution := r.plan.domains(s), r.plan.distribution(s)
	// With no range, only a share lets a distribution move a parameter off its value.
	if len(domains) == 0 && (distribution == nil || !r.plan.mentions("share")) {
		if v := e.fileValue(s.decl); v != nil {
			return v
		}
	}
	if len(domains) == 0 && distribution == nil && s.decl.kind != state && !r.early {
		panic(r.plan.valueless(s.decl, at, "or a range, as in for "+s.name()+" in (0, 1)"))
	}
	for i, domain := range slices.Backward(domains) {
		if finite, ok := domain.(*syntax.Finite); ok {
			return r.pickFrom(s, finite, slices.Delete(domains, i, i+1))
		}
	}
	v := &claim.Variable{Symbol: expr.Var(s.name()), Range: model.Reals(), Typical: r.plan.typical(s)}
	r.variables[s] = v
	for _, domain := range domains {
		// An end that varies, or that would leave nothing, becomes an assumption instead.
		r.imply(&claim.And{Parts: r.rangeEnv(s, domain).cut(v, domain)}, "")
	}
	if distribution != nil {
		r.distribute(v, distribution, len(domains) == 0)
	}
	return v.Symbol
}

// valueless is the error for a parameter that has no value.
func (p *plan) valueless(d *decl, at syntax.Node, otherwise string) *syntax.Error {
	err := at.Where().Errorf("%s has no value", d.name.Spelling)
	err.Hintf("give it one, as in --set %s=0.5, %s", d.name.Spelling, otherwise)
	if guess := p.suggest(d.name, nil); guess != "" && d.declared == nil && len(d.name.Key) > 1 {
		err.Hint = guess + " If not, " + err.Hint
	}
	return err
}

// typical returns the number that the file gives a parameter, or NaN.
func (p *plan) typical(s slot) float64 {
	var n syntax.Node
	if s.decl.kind == parameter && s.decl.declared != nil {
		n = s.decl.declared.Value
	} else if s.decl.isConstant() {
		n = s.decl.formulas[0].body
	}
	if n != nil && len(syntax.Names(n)) == 0 {
		if x, err := expr.Parse(n.Where().Text()); err == nil {
			return tape.Constant(x)
		}
	}
	return math.NaN()
}

// rangeEnv returns where the ends of one of a slot's ranges are evaluated.
func (r *run) rangeEnv(s slot, domain syntax.Node) env {
	e := r.top()
	e.inClaim = s.decl.declared == nil || s.decl.declared.Domain != domain
	return e
}

func (r *run) pickFrom(s slot, finite *syntax.Finite, others []syntax.Node) expr.Expr {
	items := r.rangeEnv(s, finite).items(finite)
	admitted := slices.DeleteFunc(slices.Clone(items), func(x expr.Expr) bool {
		return slices.ContainsFunc(others, func(d syntax.Node) bool { return surely(r.rangeEnv(s, d).within(x, s.name(), d), false) })
	})
	if len(admitted) == 0 {
		admitted = items[:1] // which makes the claim vacuous
	}
	x := r.pick(s, len(admitted), func(i int) claim.Pick {
		return claim.Pick{Name: s.name(), Text: admitted[i].String(), Value: admitted[i]}
	}).Value
	for _, domain := range others {
		r.imply(r.rangeEnv(s, domain).within(x, s.name(), domain), s.name()+" in "+domain.Where().Text())
	}
	return x
}

// items returns the distinct values of a finite range. Plain numbers are
// evaluated once for all of a claim's instances.
func (e env) items(finite *syntax.Finite) []expr.Expr {
	known := e.run().shared.items
	if known[finite] != nil {
		return known[finite]
	}
	if len(finite.Items) > maxInstances {
		panic(finite.Errorf("this range has more than the limit of %d values", maxInstances))
	}
	var items []expr.Expr
	seen := map[expr.Expr]bool{}
	for _, item := range finite.Items {
		if x := e.constant(e.number(item), item, "a finite range", "list plain numbers"); !seen[x] {
			seen[x], items = true, append(items, x)
		}
	}
	if len(syntax.Names(finite)) == 0 {
		known[finite] = items
	}
	return items
}

// imply assumes what a range asks for, unless that goes without saying.
func (r *run) imply(c claim.Cond, text string) {
	if and, ok := c.(*claim.And); ok {
		for _, part := range and.Parts {
			r.imply(part, part.Wording())
		}
	} else if !surely(c, true) {
		if own := c.Wording(); own != "" {
			text = own
		}
		r.implied = append(r.implied, claim.Statement{Text: text, Cond: c})
	}
}

// interval evaluates a range, whose ends may still hold variables.
func (e env) interval(n *syntax.Interval) model.Range {
	i := model.Range{Lo: e.number(n.Lo), Hi: e.number(n.Hi), LoOpen: n.LoOpen, HiOpen: n.HiOpen}
	i.LoOpen, i.HiOpen = i.LoOpen || !i.BoundedBelow(), i.HiOpen || !i.BoundedAbove()
	if len(syntax.Names(n)) == 0 || i.Lo == expr.Inf() || i.Hi == expr.Inf().Neg() {
		if isEmpty(i) || i.Lo == expr.Inf() || i.Hi == expr.Inf().Neg() {
			panic(n.Errorf("the range %s is empty", n.Brief()).Hintf("put the lower end first, and write a decimal as 0.5"))
		}
	}
	return i
}

// isEmpty reports whether a range with constant ends holds no number.
func isEmpty(i model.Range) bool {
	sign, known := order(i.Lo, i.Hi)
	if !known {
		return i.Lo == i.Hi && (i.LoOpen || i.HiOpen) || i.Lo != i.Hi && !(tape.Constant(i.Lo) < tape.Constant(i.Hi))
	}
	return sign > 0 || sign == 0 && (i.LoOpen || i.HiOpen)
}

// bounds returns the conditions that x lies above and below the ends of a
// range. An infinite end gives nil.
func bounds(x expr.Expr, name string, i model.Range, n *syntax.Interval) (lo, hi claim.Cond) {
	bound := func(closed, open claim.Relation, isOpen bool, end expr.Expr, at syntax.Node) claim.Cond {
		if isOpen {
			closed = open
		}
		return &claim.Compare{Text: name + " " + closed.String() + " " + at.Where().Text(), Relation: closed, Left: x, Right: end}
	}
	if i.BoundedBelow() {
		lo = bound(claim.GreaterEq, claim.Greater, i.LoOpen, i.Lo, n.Lo)
	}
	if i.BoundedAbove() {
		hi = bound(claim.LessEq, claim.Less, i.HiOpen, i.Hi, n.Hi)
	}
	return lo, hi
}

// within returns the condition that x, called name, lies in a range.
func (e env) within(x expr.Expr, name string, domain syntax.Node) claim.Cond {
	var parts []claim.Cond
	if n, ok := domain.(*syntax.Interval); ok {
		lo, hi := bounds(x, name, e.interval(n), n)
		return all(slices.DeleteFunc(append(parts, lo, hi), func(c claim.Cond) bool { return c == nil })...)
	}
	finite, ok := domain.(*syntax.Finite)
	if !ok {
		panic(domain.Where().Errorf("a range is needed here").Hintf("write (0, 1), [0, inf) or {2, 3, 4}"))
	}
	for _, item := range finite.Items {
		parts = append(parts, &claim.Compare{Text: name + " == " + item.Where().Text(), Relation: claim.Equal, Left: x, Right: e.number(item)})
	}
	return either(parts...)
}

// cut narrows a variable's range as far as constants allow, and returns the
// bounds that are left over.
func (e env) cut(v *claim.Variable, domain syntax.Node) (left []claim.Cond) {
	n, ok := domain.(*syntax.Interval)
	if !ok {
		panic(domain.Where().Errorf("an interval is needed here").Hintf("write (0, 1) or [0, inf)"))
	}
	i := e.interval(n)
	lo, hi := bounds(v.Symbol, v.Symbol.Name(), i, n)
	try := func(bound claim.Cond, narrowed model.Range, end, old expr.Expr, open bool, inwards int) {
		if bound == nil {
			return
		}
		e.run().spendOn(1, n, end)
		sign, known := order(end, old)
		if len(expr.Variables(end)) == 0 && model.Infinity(old) != 0 && floatmath.Finite(tape.Constant(end)) {
			sign, known = inwards, true
		}
		switch tighter := sign == inwards || sign == 0 && open; {
		case !known || tighter && isEmpty(narrowed):
			left = append(left, bound)
		case tighter:
			v.Range = narrowed
		}
	}
	try(lo, model.Range{Lo: i.Lo, LoOpen: i.LoOpen, Hi: v.Range.Hi, HiOpen: v.Range.HiOpen}, i.Lo, v.Range.Lo, i.LoOpen, 1)
	try(hi, model.Range{Lo: v.Range.Lo, LoOpen: v.Range.LoOpen, Hi: i.Hi, HiOpen: i.HiOpen}, i.Hi, v.Range.Hi, i.HiOpen, -1)
	return left
}

func boundVariable(symbol expr.Expr, r model.Range) claim.Variable {
	return claim.Variable{Symbol: symbol, Range: r, Typical: math.NaN()}
}

var families = map[string]claim.Family{"uniform": claim.Uniform, "loguniform": claim.LogUniform, "normal": claim.Normal}

func familyOf(n *syntax.Apply) claim.Family {
	name := syntax.HeadName(n)
	family, ok := families[name.Key]
	if !ok {
		panic(name.Errorf("there is no distribution %s", name.Spelling).Hintf("%s", among(name.Spelling, sortedKeys(families), "distributions")))
	}
	if len(n.Args) != 2 {
		panic(n.Errorf("%s takes 2 arguments", name.Spelling).Hintf("write uniform(a, b), loguniform(a, b) or normal(mean, sd)"))
	}
	return family
}

// distribute gives a variable its distribution and, if it has no range, that distribution's.
func (r *run) distribute(v *claim.Variable, n *syntax.Apply, rangeless bool) {
	e := r.top()
	a := e.constant(e.number(n.Args[0]), n.Args[0], "a distribution", "use plain numbers")
	b := e.constant(e.number(n.Args[1]), n.Args[1], "a distribution", "use plain numbers")
	d := claim.Distribution{Family: familyOf(n), A: tape.Constant(a), B: tape.Constant(b)}
	switch {
	case math.IsNaN(d.A - d.A + d.B - d.B):
		panic(n.Errorf("a distribution needs finite numbers"))
	case d.Family == claim.Normal && d.B <= 0:
		panic(n.Args[1].Where().Errorf("a standard deviation must be positive"))
	case d.Family != claim.Normal && d.A >= d.B:
		panic(n.Errorf("the lower end must be below the upper one"))
	case d.Family == claim.LogUniform && d.A <= 0:
		panic(n.Args[0].Where().Errorf("loguniform needs positive ends"))
	case d.Family != claim.Normal && rangeless:
		v.Range = model.Range{Lo: a, Hi: b}
	case d.Family != claim.Normal && (d.B <= tape.Constant(v.Range.Lo) || d.A >= tape.Constant(v.Range.Hi)):
		panic(n.Errorf("this distribution lies outside the range of %s", v.Symbol.Name()))
	}
	v.Distribution = d
}

// constrain assumes that a setting lies in the ranges of what it sets.
func (r *run) constrain(set *setting) {
	s, at := set.slot, set.formula
	if s.lag > 0 {
		r.base.systemAt(at).position(s.decl, s.lag, at)
	}
	domains := r.plan.domains(s)
	if len(domains) == 0 {
		return
	}
	values := []expr.Expr{asNumber(r.top().slot(s, at), at)}
	if s.decl.kind != state && r.top().varies(s.decl, at) {
		values = r.seasons(s, at)
	}
	for _, x := range values {
		for _, domain := range domains {
			r.imply(r.rangeEnv(s, domain).within(x, s.name(), domain), s.name()+" in "+domain.Where().Text())
		}
	}
}

// seasons returns the values of a parameter that is set to change with time or
// with the state. It leaves out what its range cannot be meant for: the zeros
// between pulses, and functions of the state.
func (r *run) seasons(s slot, at syntax.Node) (values []expr.Expr) {
	f := r.base.probe()
	for time := 0; time < f.period; time++ {
		if x := asNumber(env{frame: f, time: time}.slot(s, at), at); !x.IsZero() && !slices.Contains(values, x) {
			values = append(values, x)
		}
	}
	return slices.DeleteFunc(values, func(x expr.Expr) bool {
		reached, _ := r.reach(at, x)
		return reached[anyState]
	})
}
