package global

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// keeps checks that each step is defined on the part of a box that meets some
// conditions, and maps that part into itself.
func (s *study) keeps(box []model.Range, conds ...claim.Cond) argument {
	inside := s.over(box).With(nil, conds...)
	return s.everyUpdate(func(t, i int, f expr.Expr) argument {
		lemmas := []lemma{
			requires(inside, algebra.Defined(f), s.next(i)+" is undefined"+s.during(t)),
			requires(inside, algebra.Within(f, box[i]), s.next(i)+" leaves its range"+s.during(t)),
		}
		if i == s.Dim()-1 && len(conds) > 0 {
			lemmas = append(lemmas,
				requires(inside, s.at(allOf(conds...), s.Steps[t]), "an orbit leaves the region"+s.during(t)))
		}
		return chain(lemmas...)
	})
}

// proveKept shows that D is a box with a corner at the origin, that the map is
// continuous on it, and that orbits in D stay there and in the state space.
func (s *study) proveKept() argument {
	closed, part := s.closed(0), make([]model.Range, s.Dim())
	open := false
	for i, r := range s.Space {
		if r.BoundedBelow() && !s.params.Quick(atMost(r.Lo, zero)) || r.BoundedAbove() &&
			!s.params.Quick(positive(r.Hi)) {
			return gap("the range of %s does not start at 0", s.States[i].Name())
		}
		part[i] = model.Range{Lo: zero, Hi: r.Hi, LoOpen: r.LoOpen && !s.belowZero(r), HiOpen: r.HiOpen}
		open = open || part[i] != closed[i]
	}
	if !s.params.Quick(each(expr.Substitute(s.only(0), s.Gaps()...), positive)) {
		return gap("the state space does not hold all small populations")
	}
	a := chain(
		func() argument { return s.continuous(sum(s.Gaps()), "the edge of the state space") },
		func() argument {
			a := s.keeps(closed, conjuncts(each(s.Gaps(), nonNegative))...)
			if !a.holds() && open && s.keeps(part).holds() {
				return a.under("it needs the map on the closed ranges")
			}
			return a
		},
		func() argument {
			return s.everyUpdate(func(_, i int, f expr.Expr) argument { return s.continuous(f, s.next(i)) })
		},
		func() argument {
			if s.Period() > 1 {
				return step("Let f be the map over %d steps, for which each inequality is proved step by step. "+
					"It is defined on the non-negative states, and keeps them.", s.Period())
			}
			if slices.Equal(part, s.Space) && !open {
				return step("The map f is defined on the state space, and keeps it.")
			}
			return step("The map f is defined on the non-negative states, and keeps them.")
		})
	if a.holds() && (open || len(s.Where) > 0) {
		if inner := s.keeps(part, s.inequalities()...); !inner.holds() {
			return inner
		}
	}
	return a
}

func (s *study) belowZero(r model.Range) bool {
	return !r.BoundedBelow() || s.params.Quick(positive(r.Lo.Neg()))
}

// inOrthant checks that D holds the whole state space.
func (s *study) inOrthant() argument {
	for i, r := range s.Space {
		if !r.BoundedBelow() || !s.params.Quick(nonNegative(r.Lo)) {
			name := s.States[s.Copies[i]].Name()
			return gap("%s may be negative, and the rules need `state %s in [0, inf)`", name, name)
		}
	}
	return argument{}
}

// continuous checks that e is continuous on D.
func (s *study) continuous(e expr.Expr, name string) argument { return s.continuousOn(s.inD, e, name) }

func (s *study) continuousOn(p *algebra.Prover, e expr.Expr, name string) argument {
	return chain(func() argument { return s.noJumps(p, e, s.States, name) },
		requires(p, algebra.Defined(e), name+" is undefined"))
}

// noJumps checks that e is continuous in some variables wherever it is defined.
func (s *study) noJumps(p *algebra.Prover, e expr.Expr, variables []expr.Expr, name string) argument {
	for _, node := range expr.Jumps(variables, e) {
		if margin, _, _, ok := node.Choice(); ok {
			if pasted := s.piecesMeet(p, e, margin, variables); pasted.holds() {
				return pasted
			}
		}
		if node.Op() != expr.OpPow {
			return gap("%s may jump with %v, and the theorem is for continuous maps", name, node)
		}
		if base, _ := node.Operands(); !p.Quick(positive(base)) {
			return gap("%s may jump where the base of %v is 0", name, node)
		}
	}
	return argument{}
}

// piecesMeet is the pasting lemma: e is continuous if its two pieces are continuous
// up to their border, and agree on it. The margin must be continuous.
func (s *study) piecesMeet(p *algebra.Prover, e, margin expr.Expr, variables []expr.Expr) argument {
	above, below := e.Assume(margin, true), e.Assume(margin, false)
	continuous := func(piece expr.Expr, side claim.Cond) lemma {
		on := p.With(nil, side)
		return func() argument {
			return chain(shows(on, algebra.Defined(piece), ""),
				func() argument { return s.noJumps(on, piece, variables, "") })
		}
	}
	return chain(
		shows(p.With(nil, equal(margin, zero)), equal(above, below), ""),
		continuous(above, nonNegative(margin)),
		continuous(below, atMost(margin, zero)))
}

// isBox checks that no inequality cuts the state space.
func (s *study) isBox() argument {
	if len(s.Where) > 0 {
		return gap("it needs a state space that is a box")
	}
	return argument{}
}

// findJacobians returns each step's Jacobian.
//
// The rules of differentiation can leave 0/0 on the boundary of D, as they do
// for x/(1 + √x). If the simplified entry is continuous up to the boundary, it
// is the derivative there too, and takes the entry's place.
func (s *study) findJacobians() []model.Matrix {
	jacobians := make([]model.Matrix, s.Period())
	for t := range jacobians {
		jacobians[t] = s.Jacobian(t)
		for _, row := range jacobians[t] {
			for j, entry := range row {
				if entry.Total() || s.inD.Quick(algebra.Defined(entry)) ||
					!s.positiveOn(s.all).Quick(algebra.Defined(entry)) {
					continue
				}
				if simple := s.cancelRoots(entry); s.continuous(simple, "").holds() {
					row[j], s.mended = simple, true
				}
			}
		}
	}
	return jacobians
}

// cancelRoots simplifies e as a function of the square roots of states in it.
func (s *study) cancelRoots(e expr.Expr) expr.Expr {
	squared, back := map[expr.Expr]expr.Expr{}, map[expr.Expr]expr.Expr{}
	nodes := expr.Nodes(e)
	for _, x := range s.States {
		if root := expr.Apply(expr.OpSqrt, x); slices.Contains(nodes, root) {
			squared[root], squared[x], back[x] = x, x.Mul(x), root
		}
	}
	return s.params.Simplify(e.Substitute(squared)).Substitute(back)
}

func (s *study) partial(i, j int) string {
	return fmt.Sprintf("∂%s/∂%s", s.next(i), s.States[j].Name())
}

// everyPartial checks a hypothesis on each entry of each step's Jacobian.
func (s *study) everyPartial(cond func(expr.Expr) claim.Cond, denial string) argument {
	return s.everyUpdate(func(t, i int, _ expr.Expr) argument {
		var lemmas []lemma
		for j, entry := range s.jacobians()[t][i] {
			if !entry.IsZero() {
				lemmas = append(lemmas, requires(s.inD, cond(entry), fmt.Sprintf(denial, s.partial(i, j))+s.during(t)))
			}
		}
		return chain(lemmas...)
	})
}

// proveSmooth shows that the map is C¹ on D. Derivatives are undefined at the
// kinks of abs, min and max, so it is enough that they are defined.
func (s *study) proveSmooth() argument {
	return chain(s.kept, func() argument {
		return s.everyPartial(func(e expr.Expr) claim.Cond { return algebra.Defined(e) }, "not smooth: %s is undefined")
	})
}

// fixesOrigin checks that f is C¹ and that f(0) = 0.
func (s *study) fixesOrigin() argument {
	return chain(s.smooth, func() argument {
		return s.everyUpdate(func(t, i int, f expr.Expr) argument {
			denial := "the origin is no equilibrium: " + s.next(i) + " > 0 there" + s.during(t)
			return require(s.params, equal(f.Substitute(s.only(0)), zero), denial)
		})
	}, func() argument {
		return step("f is C¹, f(0) = 0, and its Jacobian there is Df(0) = %v.",
			tidyMatrix(s.params, product(s.linearised())))
	})
}
