package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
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
		func() argument { return s.repels(s.params, "Df(0)", s.linearised(), s.face()[0]) },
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

// permanent adds the rule's conclusion to the facts. A limit point has a past of
// any length without the origin, so each state that all others lead to persists.
func (o *orbits) permanent() argument {
	if o.basic || o.absent != 0 || o.nonNegative != o.all || o.all.within(o.persistent) ||
		slices.Contains(o.repelled, o.all) || !o.fixesOrigin().holds() {
		return argument{}
	}
	if o.positive == 0 && !o.starts().Quick(o.isNonzero()) {
		return argument{}
	}
	_, a := o.permanence()
	if !a.holds() {
		return a
	}
	o.addFinite(o.all, true)
	o.repelled = append(o.repelled, o.all)
	return a.then(o.addPersistentTotal(o.all))
}

// addPersistentTotal records that the sum of some states stays away from 0, and
// with it each state that any one of them makes positive in time. That says
// nothing of a state whose limit sets may not be compact.
func (o *orbits) addPersistentTotal(states set) argument {
	compact := o.all.where(func(i int) bool { return states.has(i) || o.compact(o.upstream(single(i))).holds() })
	uniformly := o.uniform(o.upstream(compact))
	spread := o.spreader(o.limitBox().With(nil, o.inLimit...), o.away, compact)
	filled := compact
	for _, j := range states.members() {
		filled &= spread(single(j))
	}
	news := filled &^ o.away
	if len(states.members()) == 1 {
		filled, news = filled|states, news&^states
	}
	if o.addAway(filled, uniformly); uniformly && states&o.away == 0 {
		o.inLimit = append(o.inLimit, positive(sum(states.of(o.States))))
	}
	if news&o.heads == 0 {
		return argument{}
	}
	return step("Each limit point has a past of any length in which that holds, and any one of %s that is positive "+
		"makes %s positive in time. So each of those persists.", o.names(states), o.names(news&o.heads))
}

// repels shows that on a face that f keeps there are weights v > 0 and a λ > 1
// with vA ≥ λv. For an irreducible A with ρ(A) > 1, v is the left Perron vector.
//
// Otherwise each state leads to a class that leads to no other. If ρ > 1 on each
// of those, their Perron vectors u have uA ≥ ρu. So have the uAᵏ, and v is their sum.
func (s *study) repels(p *algebra.Prover, name string, steps []model.Matrix, face set) argument {
	if face == 0 {
		return gap("every orbit reaches the origin")
	}
	classes := s.positivePattern(p, steps).whole().finalClasses(face)
	if classes[0] == face && len(face.members()) == 1 {
		return expands(p, name, block(product(steps), face))
	}
	if classes[0] == face {
		return chain(says("%s is irreducible: its entries that are positive everywhere link each state to every other.",
			name), func() argument {
			return expands(p, name, block(product(steps), face))
		})
	}
	lemmas := []lemma{says("In %s each state leads to one of the irreducible blocks below.", name)}
	for _, class := range classes {
		lemmas = append(lemmas, func() argument {
			a := expands(p, name+"["+s.names(class)+"]", block(product(steps), class))
			a.firm = false // part of the region may have more paths
			return a.under(name + " may be reducible, with no path from " + s.names(class) + " to " +
				s.names(face&^class))
		})
	}
	return chain(lemmas...)
}

// positivePattern has an edge j → i where that entry of a step's matrix is positive on a whole region.
func (s *study) positivePattern(p *algebra.Prover, steps []model.Matrix) schedule {
	pattern := make(schedule, len(steps))
	for t, step := range steps {
		for j := range step {
			pattern[t] = append(pattern[t], s.all.where(func(i int) bool {
				return !step[i][j].IsZero() && p.Quick(positive(step[i][j]))
			}))
		}
	}
	return pattern
}

func (s *study) survives(feeds graph) argument {
	if j := slices.Index(feeds, 0); j >= 0 && s.Period() > 1 {
		return gap("a population with %v > 0 may die out within one period", s.States[j])
	}
	var lemmas []lemma
	for j, x := range s.States {
		if s.Period() == 1 {
			lemmas = append(lemmas,
				requires(s.positiveOn(single(j)), positive(sum(s.Steps[0])), "f(x) = 0 although "+x.Name()+" > 0"))
		}
	}
	return chain(append(lemmas, says("f(x) ≠ 0 for x ≠ 0."))...)
}

// persistentByPermanence shows that a quantity is persistent: it is continuous, and positive
// on the rule's compact set.
//
// A limit point has a past of any length in that set. If the feeding pattern is
// primitive, every stage of it is therefore positive.
func (s *study) persistentByPermanence(of []expr.Expr) argument {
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
