package algebra

import (
	"maps"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

// An unknown function is known only through assumptions that hold for all its
// arguments, such as the lines of its class. This file collects them as laws.
// member_trend.go draws conclusions from laws about derivatives, member_limit.go
// from limits, and member_symbols.go uses them all to remove the function from
// a problem.

// A theory is what a region knows of its unknown functions. It is copied to be changed.
type theory struct {
	// domains holds the ranges of each function's arguments.
	domains map[expr.Expr][]claim.Variable
	// spans holds the values of a function or a derivative, by the head of its calls.
	spans map[expr.Expr]*ratfunc.Span
	// fixed holds calls at constants, such as f(0), that an assumption fixes.
	fixed  point
	laws   []law
	trends []trend
	// tails holds how functions of one argument behave at infinity.
	tails map[expr.Expr]growth
}

// A law says that a formula holds for all values of some variables.
type law struct {
	over []claim.Variable
	body formula
	// patterns are its calls at those variables. The law is used wherever a problem has them all.
	patterns []expr.Expr
	// because explains a law that is a conclusion, and not an assumption.
	because argument
	// level is the least detail at which it is used.
	level detail
}

// revise changes the prover's theory, and leaves that of other provers alone.
func (p *Prover) revise(change func(*theory)) {
	old := p.given.theory
	t := theory{
		domains: cloned(old.domains), spans: cloned(old.spans), fixed: cloned(old.fixed), tails: cloned(old.tails),
		laws: slices.Clone(old.laws), trends: slices.Clone(old.trends),
	}
	change(&t)
	given, g := *p.given, *p.given.region
	g.theory, g.known = t, map[expr.Expr]estimate{}
	given.region = &g
	p.given = &given
}

func cloned[V any](m map[expr.Expr]V) map[expr.Expr]V {
	c := make(map[expr.Expr]V, len(m))
	maps.Copy(c, m)
	return c
}

func head(call expr.Expr) expr.Expr {
	h, _ := call.Operands()
	return h
}

// callSpan returns a span that holds the values of a call.
func (t *theory) callSpan(call expr.Expr) *ratfunc.Span {
	if span, ok := t.spans[head(call)]; ok {
		return span
	}
	return ratfunc.Line
}

// rangeAtoms says that x lies in a range.
func rangeAtoms(x expr.Expr, r model.Range) (ends []atom) {
	inward := map[bool]ratfunc.Signs{true: ratfunc.Positive, false: ratfunc.NonNegative}
	if r.BoundedBelow() {
		ends = append(ends, atom{e: x.Sub(r.Lo), signs: inward[r.LoOpen]})
	}
	if r.BoundedAbove() {
		ends = append(ends, atom{e: r.Hi.Sub(x), signs: inward[r.HiOpen]})
	}
	return ends
}

// callDomain says where a call is defined, given that its arguments are.
// For any other node it returns nothing.
func (t *theory) callDomain(e expr.Expr) (needs []atom) {
	call, _ := e.Call()
	for i, argument := range t.domains[call.Function] {
		needs = append(needs, rangeAtoms(call.Arguments[i], argument.Range)...)
	}
	return needs
}

// declare adds an unknown function.
func (p *Prover) declare(v claim.Variable) {
	p.revise(func(t *theory) { t.domains[v.Symbol] = v.Member.Arguments })
}

// learn takes in an assumption about unknown functions. It reports whether the
// theory now holds all of it.
func (p *Prover) learn(c claim.Cond) bool {
	switch c := c.(type) {
	case *claim.Forall:
		return p.learnLaws(c, c.Over, c.Body)
	case *claim.Compare:
		return c.Relation == claim.Equal && (p.learnValue(c.Left, c.Right) || p.learnValue(c.Right, c.Left))
	}
	return false
}

// learnValue records an assumption such as f(0) == 1.
func (p *Prover) learnValue(call, value expr.Expr) bool {
	sides, ok := p.scope().lookup(call, value)
	if !ok || sides[0].Op() != expr.OpCall || len(expr.Variables(sides[0])) > 1 || len(expr.Calls(sides[0])) > 1 {
		return false
	}
	if len(expr.Calls(sides[1])) > 0 || !sides[1].Total() || slices.Contains(expr.Nodes(sides[1]), expr.Inf()) {
		return false
	}
	p.revise(func(t *theory) { t.fixed[sides[0]] = sides[1] })
	return true
}

// ranging returns the scope in which new variables stand for the bound ones,
// and lists them. It fails if a range is empty or has an end that varies.
func (p *Prover) ranging(bound []claim.Variable) (inner scope, over []claim.Variable, ok bool) {
	values, box := maps.Clone(p.values), &problem{region: p.given.region}
	for _, v := range bound {
		fresh := p.Rename(v.Symbol)
		values[v.Symbol], values[fresh] = fresh, fresh
		over = append(over, claim.Variable{Symbol: fresh, Range: v.Range})
		for _, a := range rangeAtoms(fresh, v.Range) {
			box = box.and(has(a.e, a.signs))
		}
		if box.empty || len(box.atoms) > 0 {
			return scope{}, nil, false
		}
	}
	return scope{box.region, values}, over, true
}

// learnLaws records each part of an assumption that holds for all values of some variables.
func (p *Prover) learnLaws(source claim.Cond, bound []claim.Variable, body claim.Cond) (whole bool) {
	if nested, ok := body.(*claim.Forall); ok {
		return p.learnLaws(source, slices.Concat(bound, nested.Over), nested.Body)
	}
	inner, over, ok := p.ranging(bound)
	if !ok {
		return false
	}
	truth, _ := inner.read(body).yes.pruned(source)
	parts := []formula{truth}
	if truth.atom == nil && !truth.some {
		parts = truth.parts
	}
	whole = true
	for _, part := range parts {
		l := newLaw(over, part)
		if !l.matchable() {
			whole = false
			continue
		}
		p.addLaw(l)
		p.differentiate(l)
		if found, ok := p.addTrend(l); ok {
			p.addTangents(found)
		}
	}
	return whole
}

func (p *Prover) addLaw(l law) {
	switch span, ok := p.given.asSpan(l); {
	case !ok:
		p.revise(func(t *theory) { t.laws = append(t.laws, l) })
		p.learnSigns(l)
	case span == nil:
		p.given = p.given.andPruned(never, saying("", "No function meets %v besides.", givenBy{l.source()}))
	default:
		p.revise(func(t *theory) { t.spans[head(l.patterns[0])] = span })
	}
}

func newLaw(over []claim.Variable, body formula) law {
	l, roots := law{body: body}, body.exprs()
	read := expr.Variables(roots...)
	for _, v := range over {
		if slices.Contains(read, v.Symbol) {
			l.over = append(l.over, v)
		}
	}
	for _, e := range expr.Calls(roots...) {
		call, _ := e.Call()
		moving := slices.DeleteFunc(call.Arguments, func(u expr.Expr) bool { return u.Op() == expr.OpConst })
		if len(moving) > 0 && containsAll(l.bound(), moving) {
			l.patterns = append(l.patterns, e)
		}
	}
	// In f(x, y) ≥ f(0, y), the first call is enough to say where the law is wanted.
	general := l
	general.patterns = slices.DeleteFunc(slices.Clone(l.patterns), func(e expr.Expr) bool {
		call, _ := e.Call()
		return !containsAll(l.bound(), call.Arguments)
	})
	if general.matchable() {
		return general
	}
	return l
}

// source returns the assumption that the law comes from.
func (l law) source() claim.Cond {
	f := l.body
	for f.atom == nil {
		f = f.parts[0]
	}
	return f.atom.source
}

func (l law) bound() []expr.Expr { return claim.Symbols(l.over) }

// isAbout reports whether the law is a comparison whose only call is one of f.
func (l law) isAbout(f expr.Expr) bool {
	return l.body.atom != nil && len(expr.Calls(l.body.atom.e)) == 1 && head(l.patterns[0]) == f
}

// matchable reports whether the patterns give every variable its value.
func (l law) matchable() bool {
	return len(l.patterns) > 0 && containsAll(expr.Variables(l.patterns...), l.bound())
}

func containsAll(list, items []expr.Expr) bool {
	for _, item := range items {
		if !slices.Contains(list, item) {
			return false
		}
	}
	return true
}

// substituted returns the formula with nodes replaced by their values, and
// without the atoms that signs then settle.
func (g *region) substituted(f formula, with point) formula {
	if f.atom != nil {
		settled, _ := g.says(g.substitute(with, f.atom.e)[0], f.atom.signs).pruned(f.atom.source)
		return settled
	}
	parts := make([]formula, len(f.parts))
	for i, part := range f.parts {
		parts[i] = g.substituted(part, with)
	}
	return join(f.some, parts)
}

// conditions lists what a law asks of its variables beyond that its patterns be defined.
func (t *theory) conditions(over []claim.Variable, patterns []expr.Expr) (needs []atom) {
	var given []atom
	for _, call := range patterns {
		given = append(given, t.callDomain(call)...)
	}
	for _, v := range over {
		for _, end := range rangeAtoms(v.Symbol, v.Range) {
			if !slices.ContainsFunc(given, func(a atom) bool { return a.e == end.e && a.signs.Within(end.signs) }) {
				needs = append(needs, end)
			}
		}
	}
	return needs
}

// asSpan reads a law such as s(z) < 1 as a narrower span for all calls of s.
func (g *region) asSpan(l law) (*ratfunc.Span, bool) {
	if l.body.atom == nil || len(l.patterns) != 1 || len(g.conditions(l.over, l.patterns)) > 0 {
		return nil, false
	}
	call, _ := l.patterns[0].Call()
	x := expr.Var("value")
	plain := atom{e: l.body.atom.e.Substitute(point{l.patterns[0]: x}), signs: l.body.atom.signs}
	v, c, signs, ok := plain.bound()
	if !ok || v != x || signs == ratfunc.NonZero || len(call.Arguments) != len(l.over) {
		return nil, false
	}
	return g.callSpan(l.patterns[0]).Where(c, signs), true
}

// learnSigns finds what a law implies of the signs of the parameters in it: if
// z·s(z) ≤ M and s > 0, then M > 0. Problems with no call need to know that too.
func (p *Prover) learnSigns(l law) {
	bound, middle := claim.Symbols(l.over), point{}
	inner, over, ok := p.ranging(l.over)
	if !ok {
		return
	}
	for i, v := range over {
		middle[bound[i]] = expr.Rat(inner.span(v.Symbol).Middle())
	}
	for _, v := range expr.Variables(l.body.exprs()...) {
		if p.given.empty || v.IsFunction() || slices.Contains(bound, v) {
			continue
		}
		there := p.given.and(p.given.substituted(l.body, middle))
		for _, sign := range []ratfunc.Signs{ratfunc.Negative, ratfunc.Positive, ratfunc.Zero} {
			if !p.given.empty && p.given.signs(v)&sign != 0 && p.quickly(there.and(has(v, sign))).refuted {
				f := has(v, sign.Complement())
				p.assumed = append(p.assumed, assumption{l.source(), f})
				p.given = p.given.andPruned(f.pruned(l.source()))
			}
		}
	}
}

// quickly tries to refute a problem with little work.
func (b *budget) quickly(p *problem) outcome {
	defer b.limit(quickWork)()
	return p.refute(0, effort{})
}
