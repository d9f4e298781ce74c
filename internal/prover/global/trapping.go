package global

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// growthWhenRare shows that a positive state persists. Let x′ ≥ φ(u) whenever x
// and its delayed copies are at least u, where φ(0) > 0, or φ(u)/u tends to a
// limit above 1 as u → 0. Then the least of them rises by a fixed factor until it
// passes a fixed level. The orbits need not be bounded.
func (o *orbits) growthWhenRare() argument {
	for _, i := range (o.heads & o.positive &^ o.persistent).members() {
		if a := o.growsWhenRare(i); a.holds() {
			o.addAway(single(i), true)
			return a
		}
		if species := o.speciesOf(i); len((species&o.heads).members()) > 1 && species.within(o.positive) &&
			species.members()[0] == i {
			if a := o.allGrowWhenRare(species & o.heads); a.holds() {
				o.addAway(species, true)
				return a
			}
		}
	}
	return argument{}
}

// allGrowWhenRare does the same for positive states with x′ ≥ φ(m) whenever x ≥ m.
// If Dφ(0) is irreducible and has a radius above 1, then with w its Perron vector
// the least of the ratios x/w rises. The stages need not mix, as cohorts do not.
func (o *orbits) allGrowWhenRare(states set) argument {
	low, _ := o.endVariables()
	ends := states.of(low)
	c, rare := o.newComparer(ends...), pairs(ends, o.Origin())
	rates := model.NewMatrix(o.Dim(), o.Dim(), func(_, _ int) expr.Expr { return zero })
	for _, i := range states.members() {
		corners := c.corners(o.Steps[0][i], below)
		if len(corners) != 1 || o.Period() > 1 {
			return gap("no envelope")
		}
		atZero := func(e expr.Expr) expr.Expr { return c.atBounds(e, ends...).Substitute(rare) }
		for _, j := range states.members() {
			rates[i][j] = atZero(corners[0].Diff(low[j]))
		}
		// The bounds hold only up to ε, so φ(0) must not be negative near them either.
		if !c.region.Quick(nonNegative(corners[0].Substitute(rare))) ||
			!o.params.Quick(allOf(algebra.Defined(atZero(corners[0])), each(rates[i], nonNegative))) {
			return gap("not smooth")
		}
	}
	pattern := o.positivePattern(o.params, []model.Matrix{rates})[0]
	if pattern.core(states) != states {
		return gap("reducible")
	}
	rates = tidyMatrix(o.params, block(rates, states))
	return chain(c.proof.restated,
		says("While (%s) is at least a small vector m, in the limit its next value is at least Am, with the "+
			"irreducible A = %v.", o.names(states), rates),
		func() argument { return expands(o.params, "A", rates) },
		says("So each of %s persists.", o.names(states)))
}

func (o *orbits) growsWhenRare(i int) argument {
	low, _ := o.endVariables()
	u := low[i]
	c := o.newComparer(u)
	var envelopes []expr.Expr
	for t := range o.Steps {
		corners := c.corners(o.Steps[t][i], below)
		if corners == nil {
			return gap("no envelope")
		}
		for _, φ := range corners {
			atZero := func(e expr.Expr) expr.Expr { return c.atBounds(e, u).Substitute(with(u, zero)) }
			a := either(shows(o.params, positive(atZero(φ)), ""),
				shows(o.params, less(one, atZero(o.params.Simplify(φ.Div(u)))), ""))
			if !a.holds() {
				return a
			}
			c.proof, envelopes = c.proof.then(a), append(envelopes, tidy(o.params, c.atBounds(φ, u)))
		}
	}
	return c.proof.then(step("While the recent values of %v are at least %v, in the limit the next is at least the "+
		"least of %v. "+
		"For small %[2]v that exceeds %[2]v by a fixed factor, so %[1]v persists.", o.States[i], u,
		proof.Formulas(envelopes...)))
}

// trappingIntervals shows that a positive state which depends on its own past
// alone stays in a compact part of (0, ∞). Let x′ ≤ Φ(u) whenever its recent values
// are at least u, with Φ(u) → ∞ as u → 0. If for each small u the map also keeps
// x ≥ u on [u, Φ(u)], then those intervals are invariant, and each orbit starts in one.
func (o *orbits) trappingIntervals() argument {
	for _, i := range (o.heads & o.positive &^ o.finite &^ o.away).members() {
		f := o.Steps[0][i]
		if o.Period() > 1 || !o.statesIn(f).within(o.withCopies(single(i))) {
			continue
		}
		if a := o.trapped(i, f); a.holds() {
			o.addFinite(single(i), false)
			o.addAway(single(i), false)
			return a
		}
	}
	return argument{}
}

func (o *orbits) trapped(i int, f expr.Expr) argument {
	low, high := o.endVariables()
	u := low[i]
	upwards, downwards := o.newComparer(u), o.newComparer(u, high[i])
	tops, bottoms := upwards.corners(f, above), downwards.corners(f, below)
	if tops == nil || bottoms == nil || reads(sum(tops), high[i]) {
		return gap("no envelope")
	}
	nearZero := func(e expr.Expr) (expr.Expr, bool) { return o.params.Limit(e.Substitute(with(u, one.Div(u))), u) }
	// Of several bounds from above, one must outgrow the rest.
	var Φ expr.Expr
	for _, top := range tops {
		limit, ok := nearZero(top)
		if !ok || limit == expr.Inf() && Φ != (expr.Expr{}) {
			return gap("no greatest bound")
		}
		if limit == expr.Inf() {
			Φ = top
		}
	}
	if Φ == (expr.Expr{}) {
		return gap("the intervals do not fill the range")
	}
	p := o.params.With(positiveVariables([]expr.Expr{u}))
	lemmas := []lemma{upwards.proof.restated, downwards.proof.restated, shows(p, algebra.Defined(Φ), "")}
	for _, bottom := range expr.Substitute(with(high[i], Φ), bottoms...) {
		lemmas = append(lemmas, func() argument {
			if rate, ok := nearZero(bottom.Div(u)); ok && (rate == expr.Inf() || o.params.Quick(less(one, rate))) {
				return step("As %v → 0, %v tends to %v > 1.", u, tidy(o.params, bottom.Div(u)), rate).asCheck()
			}
			return shown(p.With(nil, less(u, Φ)), atMost(u, bottom), "")
		})
	}
	return chain(append(lemmas,
		says("For each small %v > 0 the map keeps %v between %[1]v and %[3]v. These intervals fill (0, ∞), "+
			"so each orbit is bounded and stays away from 0.", u, o.States[i], tidy(o.params, Φ)))...)
}

// positiveImage uses that a limit point is the image of another: a state persists
// if its update is positive at all of them.
func (o *orbits) positiveImage() argument {
	p := o.limitBox().With(nil, o.inLimit...)
	for _, i := range (o.heads & o.nonNegative &^ o.persistent).members() {
		var updates []expr.Expr
		for _, f := range o.Steps {
			updates = append(updates, f[i])
		}
		read := o.statesIn(sum(updates))
		uniformly := o.uniform(o.all)
		if !read.within(o.finite) || o.away.has(i) && !uniformly {
			continue
		}
		a := chain(shows(p, each(updates, positive), ""),
			func() argument { return o.continuousOn(p, sum(updates), "") })
		if a.holds() {
			o.addAway(single(i), uniformly)
			return a.then(step("The update of %v is continuous and positive at each limit point, so %[1]v persists.",
				o.States[i]))
		}
	}
	return argument{}
}
