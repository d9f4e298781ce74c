package rules

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/algebra"
)

// provePermanence applies the permanence rule: if orbits are bounded, f(x) ≠ 0
// for x ≠ 0, A is irreducible and ρ(A) > 1, then every nonzero orbit ends up in
// one compact set that does not hold the origin.
//
// With v > 0 the left Perron vector of A, v·x grows by a factor above 1 while it
// is below some η. On the rest of the bounded set v·f(x) is continuous and
// positive, so it has a least value m > 0. In the end v·x ≥ min(η, m).
//
// The result has an edge j → i where x[j] > 0 alone makes the next x[i] positive.
func (s *study) provePermanence() (feeds schedule, a argument) {
	a = chain(s.fixesOrigin, s.onFace, s.irreducible,
		func() argument { return expands(s.params, "Df(0)", block(product(s.linearised()), s.face()[0])) },
		func() argument {
			present := make([]*algebra.Prover, s.Dim())
			for j := range present {
				present[j] = s.positiveOn(single(j))
			}
			feeds = s.schedule(func(t, i, j int) bool { return present[j].Quick(positive(s.Steps[t][i])) })
			return s.survives(feeds.whole())
		},
		s.bound,
		says("By the permanence rule, every nonzero orbit ends up in one compact set without the origin."))
	return feeds, a.under("permanence rule")
}

func (s *study) irreducible() argument {
	steps, face := s.linearised(), s.face()[0]
	if face == 0 {
		return gap("every orbit reaches the origin")
	}
	pattern := s.schedule(func(t, i, j int) bool { return s.params.Quick(positive(steps[t][i][j])) }).whole()
	for _, j := range face.members() {
		if missed := face &^ pattern.reach(single(j)); missed != 0 {
			return gap("Df(0) may be reducible: no path surely leads from %s to %s", s.names(single(j)), s.names(missed))
		}
	}
	return step("Df(0) is irreducible.")
}

func (s *study) survives(feeds graph) argument {
	for j, fed := range feeds {
		if fed != 0 {
			continue
		}
		name, alive := s.States[j].Name(), positive(sum(s.Steps[0]))
		if s.Period() > 1 {
			return gap("a population with %s > 0 may die out within one period", name)
		}
		if a := require(s.positiveOn(single(j)), alive, "f(x) = 0 although "+name+" > 0"); !a.holds() {
			return a
		}
	}
	return step("f(x) ≠ 0 for x ≠ 0.")
}

// persistent shows that a quantity is persistent: it is continuous, and positive
// on the rule's compact set.
//
// A limit point has a past of any length in that set. If the feeding pattern is
// primitive, every stage of it is therefore positive.
func (s *study) persistent(of []expr.Expr) argument {
	if a := s.inOrthant(); !a.holds() {
		return a
	}
	feeds, a := s.permanence()
	if !a.holds() {
		return a
	}
	face, whole := s.face(), feeds.whole()
	primitive := whole.core(face[0]) == face[0] && whole.primitive(face[0])
	filled := feeds.spread(face[0])
	lemmas := []lemma{func() argument { return a }}
	for t := range s.Span(len(of)) {
		quantity, phase := of[t%len(of)], t%s.Period()
		lemmas = append(lemmas, func() argument { return s.continuous(quantity, "the quantity") }, func() argument {
			there := positive(quantity.Substitute(s.only(face[phase])))
			failing := face[phase].where(func(j int) bool { return !s.positiveOn(single(j)).Quick(there) })
			switch {
			case failing == 0:
				return argument{}
			case !primitive:
				return gap("permanence rule: the total persists, but the stages may take turns to be empty")
			}
			return chain(says("The stages feed one another in a primitive pattern, so all are positive in the limit."),
				func() argument {
					return require(s.positiveOn(filled[phase]), there, "the quantity is not positive"+s.during(t))
				}).under("permanence rule")
		})
	}
	return chain(lemmas...)
}
