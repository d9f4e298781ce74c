package global

import (
	"strings"

	"github.com/verdict/verdict/expr"
)

// An attractor is the fixed point E of f that the monotone rule gives.
type attractor struct {
	// filled holds, for each phase, states that are positive on E's orbit. At
	// phase 0 they are the whole face.
	filled []set
	// E attracts each start that is positive on all of core, or anywhere in
	// seeds. An empty core means that it attracts everything.
	core, seeds set
}

// proveMonotone applies the monotone rule. Let orbits be bounded, Df ≥ 0 and
// Df(x)x ≤ f(x) on D. Draw an edge j → i where ∂f[i]/∂x[j] is positive on all of
// D, and let a path lead to every state from one whose inequality is strict for
// x > 0. Let there also be either
//
//   - a core of states that lead to all states, on which ρ(A) > 1, with f(0) = 0; or
//   - a path to every state from one that is positive in f(0).
//
// Then f has exactly one positive fixed point E. It is stable, and attracts each
// start that is positive on the core (in the second case, every start).
//
// The hypotheses make f order-preserving, with f(λx) ≥ λf(x) for λ < 1. If E and
// E′ were two such points, with λ < 1 the greatest for which λE ≤ E′, then the
// paths would make that inequality strict in every state, and λ could be raised.
// A small multiple of the core's Perron vector (or the origin) has a rising,
// bounded orbit, whose limit is E. Large multiples of E, cut to D, have falling
// orbits. Every start in question lies between the two. Lastly Df(E)E ≤ E, and
// the paths make that strict for a power of Df(E), so its radius is below 1.
//
// If the core's pattern is primitive, one positive state that leads to it is
// enough, since the whole core is then positive after some steps.
func (s *study) proveMonotone() (e attractor, a argument) {
	var pattern schedule
	a = chain(s.isBox, s.smooth, s.closedAbove,
		func() argument { return s.everyPartial(nonNegative, "not monotone: %s < 0") },
		says("f is monotone: it is C¹, and Df(x) ≥ 0 for all x ≥ 0."),
		s.onFace,
		func() argument {
			pattern = s.positivePattern(s.inD, s.jacobians())
			e.filled = pattern.spread(s.face()[0])[:s.Period()]
			return s.positiveEntries(pattern)
		},
		func() argument { return s.rises(pattern, &e) },
		func() argument { return s.subhomogeneous(pattern, e.filled) },
		s.bound,
		func() argument {
			return step("By the monotone rule, f has exactly one fixed point E with %s > 0. It is stable, and "+
				"attracts %s.",
				s.names(e.filled[0]), s.basin(e))
		})
	return e, a.under("monotone rule")
}

// positiveEntries shows the reader the signs that a pattern of Df was read from.
func (s *study) positiveEntries(pattern schedule) (whole argument) {
	var names []string
	for t, edges := range pattern {
		for j, fed := range edges {
			for _, i := range fed.members() {
				steps, _ := s.inD.Show(positive(s.jacobians()[t][i][j]))
				whole.checks = append(whole.checks, steps...)
				names = append(names, "∂"+s.next(i)+"/∂"+s.States[j].Name()+s.during(t))
			}
		}
	}
	if len(names) == 0 {
		return whole
	}
	return whole.then(step("These entries of Df are positive everywhere: %s.", strings.Join(names, ", ")))
}

// closedAbove checks that E cannot lie on an upper face that the state space leaves out.
func (s *study) closedAbove() argument {
	for i, r := range s.Space {
		if r.BoundedAbove() && r.HiOpen {
			return gap("the range of %s leaves out its upper end", s.States[i].Name())
		}
	}
	return argument{}
}

// rises shows that some orbit rises to a positive point, and fills in the basin.
func (s *study) rises(pattern schedule, e *attractor) argument {
	face, whole := s.face()[0], pattern.whole()
	inflow := pattern.gather(func(t int) set {
		first := expr.Substitute(s.only(0), s.Steps[t]...)
		return s.all.where(func(i int) bool { return s.params.Quick(positive(first[i])) })
	})
	if inflow != 0 && face.within(whole.reach(inflow)) {
		return step("f(0) is positive in %s, and positive entries of Df lead from there to any other state.",
			s.names(inflow))
	}
	return chain(s.fixesOrigin, func() argument {
		if e.core = whole.core(face); e.core == 0 {
			return gap("from no state do the entries of Df that are positive everywhere lead to all states")
		}
		shape := "an irreducible"
		if whole.primitive(e.core) {
			shape = "a primitive"
			e.seeds = s.all.where(func(j int) bool { return whole.reach(single(j))&e.core != 0 })
		}
		if e.core != face {
			return step("The entries of Df that are positive everywhere form %s pattern on %s, and lead from there "+
				"to %s.",
				shape, s.names(e.core), s.names(face&^e.core))
		}
		return step("The entries of Df that are positive everywhere form %s pattern.", shape)
	}, func() argument {
		name := "Df(0)"
		if e.core != face {
			name = "Df(0)[" + s.names(e.core) + "]"
		}
		return expands(s.params, name, block(product(s.linearised()), e.core))
	})
}

func (s *study) subhomogeneous(pattern schedule, filled []set) argument {
	slack := func(t, i int) expr.Expr { return s.Steps[t][i].Sub(dot(s.jacobians()[t][i], s.States)) }
	a := s.everyUpdate(func(t, i int, _ expr.Expr) argument {
		return require(s.inD, nonNegative(slack(t, i)), "not subhomogeneous: Df(x)x > f(x) in "+s.next(i)+s.during(t))
	})
	if !a.holds() {
		return a
	}
	strict := pattern.gather(func(t int) set {
		inside := s.positiveOn(filled[t])
		return s.all.where(func(i int) bool {
			steps, ok := inside.Show(positive(slack(t, i)))
			a.checks = append(a.checks, steps...)
			return ok
		})
	})
	if missed := filled[0] &^ pattern.whole().reach(strict); missed != 0 {
		return gap("not strictly subhomogeneous: no density dependence surely acts on %s", s.names(missed))
	}
	const found = "Df(x)x ≤ f(x) for all x ≥ 0, and at positive states the inequality is strict for %s."
	return a.then(step(found, s.names(strict)))
}

func (s *study) basin(e attractor) string {
	switch {
	case e.core == 0:
		return "every orbit"
	case e.seeds == s.all:
		return "every nonzero orbit"
	case e.seeds != 0:
		return "every start with one of " + s.names(e.seeds) + " positive"
	}
	return "every start with " + s.names(e.core) + " > 0"
}
