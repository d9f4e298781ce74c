package global

import (
	"slices"

	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

// linearMap uses that if some states obey x′ = Ax + c over one period, with A stable,
// then all orbits tend to the same limit in them. That holds for states of any sign.
// If they are bounded, it is enough that they do so once others are at their limits.
func (o *orbits) linearMap() argument {
	return o.onSomeSubsystem(func(states set) argument {
		x := states.of(o.States)
		exact := true
		steps := make([]model.Matrix, o.Period())
		for t := range steps {
			updates := states.of(o.limitStep(t))
			if steps[t] = model.Jacobian(updates, x); slices.ContainsFunc(steps[t].Entries(), o.varies) {
				return inapplicable
			}
			exact = exact && slices.Equal(updates, states.of(o.Steps[t]))
		}
		region, lemmas := o.region(), []lemma{}
		if !exact {
			region, lemmas = o.limitBox(), append(lemmas, func() argument { return o.compact(states) })
		}
		for t, rows := range steps {
			for k, f := range states.of(o.limitStep(t)) {
				lemmas = append(lemmas,
					requires(region, equal(f, dot(rows[k], x).Add(f.Substitute(o.only(0)))), "the map is not linear"))
			}
		}
		a := chain(append(lemmas,
			requires(o.params, &claim.Spectrum{Is: claim.Stable, Matrix: product(steps)}, "ρ(A) ≥ 1"),
			says("In the limit the map on %s is Ax + c over one period, with A = %v, and ρ(A) < 1 by Jury's test. "+
				"So all the orbits tend to one limit in %[1]s.", o.names(states),
				tidyMatrix(o.params, product(steps))))...)
		if a.holds() {
			o.settle(states)
		}
		return a
	})
}
