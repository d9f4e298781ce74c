package global

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// provePermanence applies the permanence rule: if orbits are bounded, f(x) ≠ 0
// for x ≠ 0, A is irreducible and ρ(A) > 1, then every nonzero orbit ends up in
// one compact set that does not hold the origin.
//
// With the weights v > 0 of repels, v·x grows by a factor above 1 while it
// is below some η. On the rest of the bounded set v·f(x) is continuous and
// positive, so it has a least value m > 0. In the end v·x ≥ min(η, m).
//
// The result has an edge j → i where x[j] > 0 alone makes the next x[i] positive.
func (s *study) provePermanence() (feeds schedule, a argument) {
	a = chain(s.fixesOrigin, s.onFace,
		func() argument { return s.repels(s.face()[0]) },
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

// repels shows that on a face that f keeps there are weights v > 0 and a λ > 1
// with vA ≥ λv. For an irreducible A with ρ(A) > 1, v is the left Perron vector.
//
// Otherwise each state leads to a class that leads to no other. If ρ > 1 on each
// of those, their Perron vectors u have uA ≥ ρu. So have the uAᵏ, and v is their sum.
func (s *study) repels(face set) argument {
	if face == 0 {
		return gap("every orbit reaches the origin")
	}
	steps := s.linearised()
	pattern := s.schedule(func(t, i, j int) bool { return s.params.Quick(positive(steps[t][i][j])) }).whole()
	classes := pattern.finalClasses(face)
	if classes[0] == face {
		return chain(says("Df(0) is irreducible."), func() argument { return expands(s.params, "Df(0)", block(product(steps), face)) })
	}
	lemmas := []lemma{says("In Df(0) each state leads to one of the irreducible blocks below.")}
	for _, class := range classes {
		lemmas = append(lemmas, func() argument {
			a := expands(s.params, "Df(0)["+s.names(class)+"]", block(product(steps), class))
			a.firm = false // part of the region may have more paths
			return a.under("Df(0) may be reducible, with no path from " + s.names(class) + " to " + s.names(face&^class))
		})
	}
	return chain(lemmas...)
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
	lemmas := []lemma{a.restated}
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
