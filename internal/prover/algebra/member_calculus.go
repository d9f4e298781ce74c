package algebra

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model/claim"
)

// differentiate adds the derivatives of a law that is an identity: if f(x, 0) = 0
// for all x, then so is its derivative by x.
func (p *Prover) differentiate(l law) {
	a := l.body.atom
	if a == nil || a.signs != ratfunc.Zero || len(expr.Jumps(l.bound(), a.e)) > 0 {
		return
	}
	for _, v := range l.over {
		slope := a.e.Diff(v.Symbol)
		if !p.given.definedOn(l.over, slope) || p.given.within(l.over).span(v.Symbol).Single() {
			continue
		}
		derived := newLaw(l.over, formula{atom: &atom{slope, ratfunc.Zero, a.source}})
		if derived.matchable() {
			derived.because = saying("", "By %v, %v is 0 throughout, and so is its derivative.", givenBy{a.source}, a.e)
			p.addLaw(derived)
		}
	}
}

// addTangents adds that a function whose derivative rises lies above its tangents,
// and that one whose derivative falls lies below them.
func (p *Prover) addTangents(t trend) {
	slope, _ := t.patterns[0].Call()
	isSlope := len(t.patterns) == 1 && len(slope.Arguments) == 1 && len(slope.Partials) == 1
	if !isSlope || len(p.given.conditions(t.over, t.patterns)) > 0 {
		return
	}
	factor := p.normal(t.g.Div(t.patterns[0]))
	if factor.Op() != expr.OpConst || factor.IsZero() {
		return
	}
	at := func(u expr.Expr) expr.Expr {
		return expr.Call{Function: slope.Function, Arguments: []expr.Expr{u}}.Expr()
	}
	z, w, side := t.z, p.Rename(t.z), p.given.signs(factor)
	// excess is how far the function at v lies above its tangent at z.
	excess := func(v expr.Expr) expr.Expr { return at(v).Sub(at(z)).Sub(t.patterns[0].Mul(v.Sub(z))) }
	add := func(over []claim.Variable, level detail, body formula) law {
		body, _ = body.pruned(t.source)
		l := newLaw(over, body)
		l.level, l.because = level, t.saying("so the graph of %v keeps to one side of each tangent", at(z))
		p.addLaw(l)
		return l
	}
	pair := append(slices.Clone(t.over), claim.Variable{Symbol: w, Range: t.over[0].Range})
	add(pair, orderedPairs, has(excess(w), side|ratfunc.Zero))
	if t.strict {
		add(pair, orderedPairs, or(has(w.Sub(z), ratfunc.Zero), has(excess(w), side)))
	}
	// With f(0) = 0, the tangent's value at 0 tells whether f(z)/z rises or falls.
	if r := t.over[0].Range; r.Lo.IsZero() && !r.LoOpen {
		add(t.over, eachPoint, has(excess(zero), side|ratfunc.Zero))
		if t.strict {
			l := add(withEnds(t.over, z, true), eachPoint, has(excess(zero), side))
			l.body, _ = has(p.normal(excess(zero).Substitute(p.given.fixed)), side).pruned(t.source)
			p.addTrend(l)
		}
	}
}
