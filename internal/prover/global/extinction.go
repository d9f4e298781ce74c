package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
)

// proveExtinction applies the extinction rule: if f(x) ≤ Ax on D and ρ(A) < 1,
// then every orbit in D tends to the origin.
//
// A is non-negative, because f is and f(0) = 0. So the inequality can be
// iterated, and 0 ≤ x(t) ≤ Aᵗx(0) → 0.
func (s *study) proveExtinction() argument {
	return chain(s.fixesOrigin, s.stableOrigin, s.belowTangent,
		says("By the extinction rule, every orbit tends to the origin.")).
		under("extinction rule")
}

func (s *study) stableOrigin() argument { return contracts(s.params, "Df(0)", product(s.linearised())) }

func (s *study) belowTangent() argument {
	tangents := s.linearised()
	return chain(func() argument {
		return s.everyUpdate(func(t, i int, f expr.Expr) argument {
			denial := s.next(i) + " exceeds its linear part" + s.during(t)
			return require(s.inD, atMost(f, dot(tangents[t][i], s.States)), denial)
		})
	}, says("f(x) ≤ Df(0)x for all x ≥ 0."))
}

// notPersistent shows that a quantity is not persistent: it is at most 0 at the
// origin, and some of the orbits stay as near to that as one likes.
func (s *study) notPersistent(c *claim.Persistent) argument {
	return chain(s.fixesOrigin,
		func() argument { return s.continuous(c.Of[0], "the quantity") },
		requires(s.params, atMost(c.Of[0].Substitute(s.only(0)), zero), "the quantity is positive at the origin"),
		func() argument {
			covers := func(present set) lemma {
				onFace := s.positiveOn(present).With(nil, each((s.all&^present).of(s.States), isZero))
				return shows(onFace, c.From, "the starts leave out a small population")
			}
			stable := s.params.Quick(each(leadingMinors(s.params, product(s.linearised())), positive))
			if stable {
				return chain(covers(s.all), s.stableOrigin)
			}
			return s.smallStaysSmall(covers)
		},
		says("So small populations stay small, and no one δ lies below them all.")).under("extinction rule")
}

// smallStaysSmall finds a face that the map keeps, with starts in it, and a total
// with positive weights that never rises there.
func (s *study) smallStaysSmall(covers func(present set) lemma) argument {
	o := s.orbitsInD()
	faces := []set{s.all}
	for i := range s.States {
		absent := o.speciesOf(i)
		inSpace := absent.where(func(j int) bool { return !s.Space[j].LoOpen || s.belowZero(s.Space[j]) }) == absent
		if present := s.all &^ absent; present != 0 && inSpace && !slices.Contains(faces, present) {
			faces = append(faces, present)
		}
	}
	for _, present := range faces {
		onFace := s.inD.With(nil, each((s.all&^present).of(s.States), isZero))
		for _, v := range o.totalsFor(present, blocks(s.linearised(), present)) {
			if o.weighted(v) != present {
				continue
			}
			if a := chain(covers(present), func() argument { return o.neverRises(onFace, v, shown) }); a.holds() {
				return a.then(step("The map keeps the states in which only %s may be positive, and there V = %v "+
					"never rises%v.",
					s.names(present), v[0], o.otherPhases(v)))
			}
		}
	}
	return gap("found no total with positive weights that never rises")
}
