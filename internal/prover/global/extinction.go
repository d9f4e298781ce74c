package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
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

// notPersistent shows that a quantity is not persistent: the origin
// attracts some nonzero orbit, and the quantity is at most 0 there.
func (s *study) notPersistent(of []expr.Expr) argument {
	return chain(s.fixesOrigin,
		func() argument {
			if a := s.stableOrigin(); a.holds() || !s.extinction().holds() {
				return a
			}
			return s.extinction()
		},
		func() argument { return s.continuous(of[0], "the quantity") },
		func() argument {
			return require(s.params, atMost(of[0].Substitute(s.only(0)), zero), "the quantity is positive at the origin")
		},
		says("So small populations tend to the origin, and do not persist.")).under("extinction rule")
}
