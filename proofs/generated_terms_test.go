package proofs

// This file gives the generated claims their terms on models. A new term joins here.

// A knownTarget is a solution as a claim names it. find reports whether it exists.
type knownTarget struct {
	phrase
	find func(knownScope) (knownSolution, bool)
}

func (w *claimWriter) positiveSet() string {
	if w.model.period == 2 {
		return "positive(cycles(2))"
	}
	return "positive(equilibria)"
}

func (w *claimWriter) target() knownTarget {
	only := func(s knownScope) (knownSolution, bool) {
		solutions := w.model.positive(s.oracle, s.r)
		if len(solutions) != 1 {
			return knownSolution{}, false
		}
		return solutions[0], true
	}
	if !w.hasMember || w.IntN(4) == 0 {
		return knownTarget{ofModel([]string{"equilibrium", "cycle(2)"}[w.model.period-1]), only}
	}
	return knownTarget{ofModel("E"), func(s knownScope) (knownSolution, bool) {
		if !s.moved {
			return s.member, true
		}
		// Among several, nothing says which one E has become.
		s.unspecified = s.unspecified || s.siblings > 1 || len(w.model.positive(s.oracle, s.r)) > 1
		return only(s)
	}}
}

func (w *claimWriter) modelQuantity() knownQuantity {
	target := w.target()
	on := func(form string, value func(knownScope, knownSolution) linear) knownQuantity {
		return knownQuantity{compose(form, target.phrase), func(s knownScope) knownValue {
			solution, exists := target.find(s)
			if !exists {
				return knownValue{}
			}
			return finiteValue(value(s, solution))
		}}
	}
	switch choice := w.IntN(9); {
	case choice == 0:
		return on("@.K", func(s knownScope, _ knownSolution) linear { return s.r.times(2, 1) })
	case choice == 1:
		return on("@.twice", func(_ knownScope, e knownSolution) linear { return e.x.times(2, 1) })
	case choice == 2:
		return on("mean(x, @)", func(_ knownScope, e knownSolution) linear { return e.mean })
	case choice == 3 && w.model.entry != "":
		return on("jacobian(@)"+w.model.entry, func(knownScope, knownSolution) linear { return ratio(1, 2) })
	case choice == 4:
		return knownQuantity{ofModel("count(" + w.positiveSet() + ")"), func(s knownScope) knownValue {
			return finiteValue(ratio(int64(len(w.model.positive(s.oracle, s.r))), 1))
		}}
	case choice == 5 && w.model.originSlope != nil:
		return knownQuantity{ofModel(w.pick("netrep", "rho(origin)")), func(s knownScope) knownValue {
			return finiteValue(w.model.originSlope(s.r))
		}}
	}
	return on("@.x", func(_ knownScope, e knownSolution) linear { return e.x })
}

func (w *claimWriter) modelCondition() knownCondition {
	target := w.target()
	on := func(form string, holds func(knownSolution) bool) knownCondition {
		return knownCondition{compose(form, target.phrase), func(s knownScope) knownTruth {
			solution, exists := target.find(s)
			if !exists {
				return knownUndefined
			}
			return known(holds(solution))
		}}
	}
	switch choice := w.IntN(28); {
	case choice == 24:
		// No positive solution here has eigenvalues on both sides of the circle.
		term := w.pick("sink", "source", "saddle", "hyperbolic")
		return on(term+"(@)", func(e knownSolution) bool {
			return map[string]bool{"sink": e.radius < 0, "source": e.radius > 0, "hyperbolic": e.radius != 0}[term]
		})
	case choice == 25:
		return w.placement()
	case choice == 26:
		return on("tends(x, @.x, x > 0)", func(knownSolution) bool { return w.model.period == 1 && !w.model.allee })
	case choice == 27 && w.model.keepsSpace:
		return w.fate()
	case choice < 4:
		return on("stable(@)", func(e knownSolution) bool { return e.radius < 0 })
	case choice < 6:
		return on("unstable(@)", func(e knownSolution) bool { return e.radius > 0 })
	case choice < 9 && (w.model.originSlope != nil || !w.model.fixesOrigin):
		return knownCondition{ofModel("stable(origin)"), func(s knownScope) knownTruth {
			if !w.model.fixesOrigin {
				return knownUndefined
			}
			return known(s.compare(w.model.originSlope(s.r), knownOne) < 0)
		}}
	case choice == 9:
		// An equilibrium at the origin is a rival; without one, the only solution attracts.
		return on("attracts(@)", func(knownSolution) bool { return !w.model.fixesOrigin })
	case choice == 10 && w.model.keepsSpace:
		return knownCondition{ofModel("attracts(origin)"), func(s knownScope) knownTruth {
			return known(len(w.model.positive(s.oracle, s.r)) == 0)
		}}
	case choice == 11 && w.model.keepsSpace:
		return knownCondition{ofModel("bounded"), func(knownScope) knownTruth { return known(w.model.bounded) }}
	case choice == 12:
		// The only bifurcation of a positive solution here is where two of them cross.
		term := w.pick("transcritical", "transcritical", "fold", "pitchfork", "flip", "neimark_sacker")
		c := on(term+"(@, r)", func(e knownSolution) bool { return term == "transcritical" && e.radius == 0 })
		c.readsR = true
		return c
	case choice < 16:
		return w.onArgument(compose("above(@)"), func(s knownScope, u linear) bool { return s.compare(u, ratio(2, 1)) > 0 })
	}
	return w.onArgument(ofModel("traps(@)"), func(s knownScope, u linear) bool {
		if side := s.compare(u, knownZero); side <= 0 {
			return side < 0 || w.model.fixesOrigin
		}
		return w.model.traps(s.oracle, s.r, u)
	})
}

// fate writes a condition on all orbits that names no solution.
func (w *claimWriter) fate() knownCondition {
	text := w.pick("persistent(x, x > 0)", "attracts(equilibria)", "attracts(union(equilibria, cycles(2)))", "tends(x, inf)")
	return knownCondition{ofModel(text), func(s knownScope) knownTruth {
		switch text {
		case "persistent(x, x > 0)":
			return known(!w.model.allee && len(w.model.positive(s.oracle, s.r)) > 0)
		case "attracts(equilibria)":
			return known(w.model.period == 1)
		}
		return known(text != "tends(x, inf)")
	}}
}

// placement classifies a triangular matrix, whose eigenvalues are its diagonal entries.
func (w *claimWriter) placement() knownCondition {
	term, a, b := w.pick("sink", "source", "saddle", "hyperbolic"), w.quantity(0), w.quantity(0)
	return knownCondition{compose(term+"([[@, 1], [0, -@]])", a.phrase, b.phrase), func(s knownScope) knownTruth {
		u, v := a.value(s), b.value(s)
		if !u.defined || !v.defined {
			return knownUndefined
		}
		side := func(x linear) int { return s.compare(greater(s.oracle, x, x.times(-1, 1)), knownOne) }
		p, q := side(u.linear), side(v.linear)
		return known(map[string]bool{"sink": p+q == -2, "source": p+q == 2, "saddle": p*q < 0, "hyperbolic": p*q != 0}[term])
	}}
}

// onArgument calls a function of the case file, whose own binders must not capture the argument.
func (w *claimWriter) onArgument(call phrase, holds func(knownScope, linear) bool) knownCondition {
	argument := w.quantity(w.IntN(2))
	p := compose(call.text, argument.phrase)
	p.readsR = p.readsR || call.readsR
	return knownCondition{p, func(s knownScope) knownTruth {
		u := argument.value(s)
		s.unspecified = s.unspecified || u.infinite != 0
		if !u.defined || u.infinite != 0 {
			return knownUndefined
		}
		return known(holds(s, u.linear))
	}}
}
