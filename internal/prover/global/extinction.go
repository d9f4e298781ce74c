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
	return chain(s.fixesOrigin, s.decays, says("By the extinction rule, every orbit tends to the origin.")).
		under("extinction rule")
}

// dieOut adds the rule's conclusion to the facts.
func (o *orbits) dieOut() argument {
	if o.basic || o.nonNegative != o.all || o.known() == o.all || o.away != 0 || !o.fixesOrigin().holds() {
		return argument{}
	}
	a := o.extinction()
	if !a.holds() {
		return argument{}
	}
	for _, i := range o.heads.members() {
		o.addLimit(i, zero)
	}
	return a
}

func (s *study) stableOrigin() argument { return contracts(s.params, "Df(0)", product(s.linearised())) }

func (s *study) decays() argument {
	stable := s.stableOrigin()
	if !stable.holds() && s.Period() == 1 && nonExpanding(s.params, s.linearised()[0]) {
		return chain(s.belowTangent, s.atThreshold)
	}
	return chain(stable.restated, s.belowTangent)
}

func (s *study) belowTangent() argument {
	tangents := s.linearised()
	return chain(func() argument {
		return s.everyUpdate(func(t, i int, f expr.Expr) argument {
			denial := s.next(i) + " exceeds its linear part" + s.during(t)
			return require(s.inD, atMost(f, dot(tangents[t][i], s.States)), denial)
		})
	}, says("f(x) ≤ Df(0)x for all x ≥ 0."))
}

// atThreshold extends the rule to ρ(A) ≤ 1, if A is irreducible and f(x) ≠ Ax
// whenever some one state is positive.
//
// With v > 0 the left Perron vector, v·x never rises, so it is constant on an
// orbit's limit set. There f(x) = Ax. Unless the set is the origin, the powers
// of A then make that one state positive, which is a contradiction.
func (s *study) atThreshold() argument {
	a := s.linearised()[0]
	pattern := s.schedule(func(_, i, j int) bool { return s.params.Quick(positive(a[i][j])) })
	if pattern[0].core(s.all) != s.all {
		return gap("ρ(Df(0)) may be 1 where Df(0) is reducible")
	}
	loss := zero
	for i, f := range s.Steps[0] {
		loss = loss.Add(dot(a[i], s.States).Sub(f))
	}
	j := slices.IndexFunc(s.all.members(), func(j int) bool { return s.positiveOn(single(j)).Quick(positive(loss)) })
	if j < 0 {
		return gap("ρ(Df(0)) may be 1, and no state makes f(x) fall short of Df(0)x")
	}
	return step("Df(0) is irreducible, ρ(Df(0)) ≤ 1 by the leading minors of I − Df(0), and f(x) ≠ Df(0)x where %s > 0.", s.States[j].Name())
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
				return a.then(step("The map keeps the states in which only %s may be positive, and there V = %v never rises%v.",
					s.names(present), v[0], o.otherPhases(v)))
			}
		}
	}
	return gap("found no total with positive weights that never rises")
}
