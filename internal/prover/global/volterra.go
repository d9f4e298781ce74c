package global

import (
	"maps"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// volterra applies the Lyapunov rule with a function of Volterra's kind, to states
// that persist and have a positive fixed point E, as at an endemic equilibrium.
//
// Write each update as x′ = N/D, where N may read other next values. Then
//
//	0 = Σ c·(1 − E/x′)·(N − D·x′)
//
// for any weights c. These are chosen to cancel the positive terms that read two
// states. A negative term −T of that kind is at most −T(E)·(1 + log(T/T(E))), and if T is
// a product, that is a sum of functions of one state. So 0 ≤ Σ A(x) + Σ B(x′), with
// equality at E. If each H = A + B is greatest at E, then V = −Σ B never rises.
func (o *orbits) volterra() argument {
	if o.Period() > 1 || o.absent != 0 {
		return argument{}
	}
	return o.onSomeSubsystem(func(states set) argument {
		if n := len(states.members()); n < 2 || n > maxExtremes || !states.within(o.away&o.heads) {
			return inapplicable
		}
		b := o.newBalance(states)
		a := chain(func() argument { return o.compact(states) }, b.hasFixedPoint, b.findWeights)
		if a.holds() {
			o.settle(states)
		}
		return a
	})
}

// A balance is that identity, term by term.
type balance struct {
	*orbits
	states set
	// Each holds a variable for each of the states.
	now, next, fixed, weights []expr.Expr
	// terms are those of the sum, with like ones added up.
	terms []expr.Expr
	// atFixedPoint is the parameter region, with E and its equations.
	atFixedPoint *algebra.Prover
}

var positiveNumbers = model.Range{Lo: zero, Hi: expr.Inf(), LoOpen: true, HiOpen: true}

func (o *orbits) newBalance(states set) *balance {
	b := &balance{orbits: o, states: states, now: states.of(o.States), atFixedPoint: o.params}
	for _, x := range b.now {
		rename := func(name string) expr.Expr { return o.params.Rename(expr.Var(name)) }
		b.next, b.fixed = append(b.next, rename(x.Name()+"_next")), append(b.fixed, rename("E_"+x.Name()))
		b.weights = append(b.weights, rename("c_"+x.Name()))
	}
	updates := states.of(o.limitStep(0))
	b.atFixedPoint = o.params.With(positiveVariables(b.fixed),
		algebra.Same(expr.Substitute(b.atE(), updates...), b.fixed))
	for k, f := range updates {
		others := pairs(updates, b.next)
		maps.DeleteFunc(others, func(update, _ expr.Expr) bool { return update == f })
		numerator, denominator := f.Substitute(others), one
		if numerator.Op() == expr.OpDiv {
			numerator, denominator = numerator.Operands()
		}
		c, x, e := b.weights[k], b.next[k], b.fixed[k]
		b.add(c.Mul(numerator.Sub(denominator.Mul(x)).Add(e.Mul(denominator))), 1)
		// Sums in one state stay whole here, as 1 − exp(−I) is positive and its terms are not.
		b.add(c.Mul(e).Mul(numerator).Div(x).Neg(), 2)
	}
	return b
}

func positiveVariables(symbols []expr.Expr) (variables []claim.Variable) {
	for _, symbol := range symbols {
		variables = append(variables, claim.Variable{Symbol: symbol, Range: positiveNumbers})
	}
	return variables
}

func (b *balance) atE() map[expr.Expr]expr.Expr {
	return pairs(slices.Concat(b.now, b.next), slices.Concat(b.fixed, b.fixed))
}

// variablesIn returns the present and next values that e reads.
func (b *balance) variablesIn(e expr.Expr) []expr.Expr {
	return slices.DeleteFunc(expr.Variables(e), func(v expr.Expr) bool {
		return !slices.Contains(b.now, v) && !slices.Contains(b.next, v)
	})
}

// add multiplies out the parts of e that read at least so many variables, and adds the terms.
func (b *balance) add(e expr.Expr, variables int) {
	for _, term := range b.split(e, func(node expr.Expr) bool { return len(b.variablesIn(node)) >= variables }) {
		like := slices.IndexFunc(b.terms, func(known expr.Expr) bool {
			return len(b.variablesIn(term)) > 1 && len(b.variablesIn(b.params.Simplify(known.Div(term)))) == 0
		})
		if like < 0 {
			b.terms = append(b.terms, term)
		} else {
			b.terms[like] = b.terms[like].Add(term)
		}
	}
}

// hasFixedPoint shows that E exists, by a formula or by the index rule.
func (b *balance) hasFixedPoint() argument {
	updates := b.states.of(b.limitStep(0))
	for _, point := range b.params.Guess(differences(updates, b.now), b.now) {
		fixed := algebra.Same(expr.Substitute(pairs(b.now, point), updates...), point)
		if a := shown(b.params, allOf(each(point, positive), fixed), ""); a.holds() {
			return a.then(step("There is a positive fixed point %v = %v.", b.fixed,
				tidyMatrix(b.params, model.Matrix{point})[0]))
		}
	}
	if b.known() != 0 {
		return gap("found no positive fixed point")
	}
	return chain(b.unique, says("Call that point %v.", b.fixed))
}

// slopes returns H′ for each state, given the terms.
func (b *balance) slopes(terms []expr.Expr) []expr.Expr {
	slopes := make([]expr.Expr, len(b.now))
	for k, x := range b.now {
		slopes[k] = zero
		for _, term := range terms {
			read := b.variablesIn(term)
			for _, v := range []expr.Expr{x, b.next[k]} {
				slope := term.Diff(v)
				if len(read) > 1 && slices.Contains(read, v) {
					slope = term.Substitute(b.atE()).Mul(b.params.Simplify(slope.Div(term)))
				}
				slopes[k] = slopes[k].Add(slope.Substitute(with(v, x)))
			}
		}
	}
	return slopes
}

// findWeights cancels the terms in two states that several updates share. Each
// weight that is still free then makes H flat for one of the states.
func (b *balance) findWeights() argument {
	equations := []expr.Expr{b.weights[0].Sub(one)}
	var kept []expr.Expr
	for _, term := range b.terms {
		shared := slices.DeleteFunc(slices.Clone(b.weights), func(c expr.Expr) bool { return !reads(term, c) })
		if len(b.variablesIn(term)) > 1 && len(shared) > 1 {
			equations = append(equations, term.Substitute(b.atE()))
		} else {
			kept = append(kept, term)
		}
	}
	slopes := b.slopes(kept)
	for _, flat := range (single(len(b.now)) - 1).subsets() {
		all := slices.Clone(equations)
		for _, k := range flat.members() {
			all = append(all, slopes[k].Diff(b.now[k]).Substitute(b.atE()))
		}
		if len(all) != len(b.weights) {
			continue
		}
		for _, weights := range b.params.Guess(all, b.weights) {
			if a := b.check(weights); a.holds() {
				return a
			}
		}
	}
	return gap("found no weights for a function of Volterra's kind")
}

func (b *balance) check(weights []expr.Expr) argument {
	p := b.atFixedPoint.With(positiveVariables(slices.Concat(b.now, b.next)))
	var terms, mixed []expr.Expr
	whole := shown(b.atFixedPoint, algebra.Defined(weights...), "")
	for _, term := range expr.Substitute(pairs(b.weights, weights), b.terms...) {
		read := b.variablesIn(term)
		whole = chain(whole.restated, shows(p, algebra.Defined(term), ""),
			func() argument { return b.noJumps(p, term, read, "") })
		if !whole.holds() {
			return whole
		}
		if len(read) > 1 && p.Quick(isZero(term)) {
			continue
		}
		if terms = append(terms, term); len(read) < 2 {
			continue
		}
		for _, v := range read {
			if elasticity := b.params.Simplify(term.Diff(v).Div(term)); len(b.variablesIn(elasticity)) > 1 ||
				len(b.variablesIn(elasticity)) == 1 && !reads(elasticity, v) {
				return gap("a term is no product")
			}
			whole = chain(whole.restated, shows(p, algebra.Defined(term.Diff(v)), ""))
		}
		whole, mixed = chain(whole.restated, shows(p, negative(term), "")), append(mixed, tidy(b.params, term))
	}
	var pinned set
	var texts []proof.Text
	for k, slope := range b.slopes(terms) {
		x, e := b.now[k], b.fixed[k]
		away := p.With(nil, &claim.Not{Cond: equal(x, e)})
		whole = chain(whole.restated, shows(p, algebra.Defined(slope), ""), func() argument {
			if a := shown(away, negative(slope.Mul(x.Sub(e))), ""); a.holds() {
				pinned |= single(k)
				return a
			}
			return shown(away, atMost(slope.Mul(x.Sub(e)), zero), "")
		})
		texts = append(texts, proof.Textf("%v for %v", b.params.Simplify(slope), x))
	}
	return chain(whole.restated,
		says("Write each update as x′ = N/D. Then 0 = Σ c·(1 − E/x′)·(N − D·x′), for c = %v. The terms that read "+
			"two values cancel, "+
			"but for %v. Each is some −T < 0, and so at most −T(E)·(1 + log(T/T(E))).",
			tidyMatrix(b.params, model.Matrix{weights})[0], proof.Formulas(mixed...)),
		says("That leaves 0 ≤ Σ A(x) + Σ B(x′), in functions of one state. The slope of H = A + B is %v. "+
			"By the equations of E each H is greatest at E, so V = −Σ B never rises.", proof.Join(texts, ", and ")),
		func() argument { return b.staysOnlyAtE(p, pinned) })
}

// staysOnlyAtE shows that an orbit along which some states stay at E has the others there too.
func (b *balance) staysOnlyAtE(p *algebra.Prover, pinned set) (whole argument) {
	all, updates, first := single(len(b.now))-1, b.states.of(b.limitStep(0)), pinned
	for pinned != all {
		there := p.With(nil, algebra.Same(pinned.of(b.now), pinned.of(b.fixed)),
			algebra.Same(pinned.of(updates), pinned.of(b.fixed)))
		more := (all &^ pinned).where(func(k int) bool {
			a := shown(there, equal(b.now[k], b.fixed[k]), "")
			whole = whole.then(a.orElse())
			return a.holds()
		})
		if pinned |= more; more == 0 {
			return gap("V may stay constant away from the fixed point")
		}
	}
	return whole.then(step("V stays constant only while %v = %v, and by the updates only at E. By the Lyapunov "+
		"rule, all the orbits tend to E in %s.",
		first.of(b.now), first.of(b.fixed), b.names(b.states)))
}
