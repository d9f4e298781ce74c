package rules

import (
	"fmt"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/algebra"
	"github.com/verdict/verdict/internal/claim"
	"github.com/verdict/verdict/internal/model"
)

// keeps checks that each step is defined on a box and maps it into itself.
func (s *study) keeps(box []model.Range) argument {
	inBox := s.over(box)
	return s.everyUpdate(func(t, i int, f expr.Expr) argument {
		if a := require(inBox, algebra.Defined(f), s.next(i)+" is undefined"+s.during(t)); !a.holds() {
			return a
		}
		return require(inBox, algebra.Within(f, box[i]), s.next(i)+" leaves its range"+s.during(t))
	})
}

// proveKept shows that D is a box with a corner at the origin, that the map is
// continuous on it, and that orbits in D stay there and in the state space.
func (s *study) proveKept() argument {
	closed, part := make([]model.Range, s.Dim()), make([]model.Range, s.Dim())
	open := false
	for i, r := range s.Space {
		if r.BoundedBelow() && !s.params.Quick(atMost(r.Lo, zero)) || r.BoundedAbove() && !s.params.Quick(positive(r.Hi)) {
			return gap("the range of %s does not start at 0", s.States[i].Name())
		}
		closed[i] = model.Range{Lo: zero, Hi: r.Hi, HiOpen: !r.BoundedAbove()}
		part[i] = model.Range{Lo: zero, Hi: r.Hi, LoOpen: r.LoOpen && !s.belowZero(r), HiOpen: r.HiOpen}
		open = open || part[i] != closed[i]
	}
	a := chain(
		func() argument { return s.keeps(closed) },
		func() argument {
			return s.everyUpdate(func(_, i int, f expr.Expr) argument { return s.continuous(f, s.next(i)) })
		},
		says("The map f is defined on the non-negative states, and keeps them%s.", s.stepwise()))
	if a.holds() && open {
		if inner := s.keeps(part); !inner.holds() {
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

// continuous checks that e is continuous on D. Each operation is continuous
// where it is defined, but for a power at 0^0.
func (s *study) continuous(e expr.Expr, name string) argument {
	for _, node := range expr.Nodes(e) {
		base, exponent := node.Operands()
		if node.Op() == expr.OpPow && s.varies(exponent) && !s.inD.Quick(positive(base)) {
			return gap("%s may jump where the base of %s is 0", name, node)
		}
	}
	return require(s.inD, algebra.Defined(e), name+" is undefined")
}

func (s *study) partial(i, j int) string {
	return fmt.Sprintf("∂%s/∂%s", s.next(i), s.States[j].Name())
}

// everyPartial checks a hypothesis on each entry of each step's Jacobian.
func (s *study) everyPartial(cond func(expr.Expr) claim.Cond, denial string) argument {
	return s.everyUpdate(func(t, i int, _ expr.Expr) argument {
		for j, entry := range s.jacobians()[t][i] {
			if entry.IsZero() {
				continue
			}
			if a := require(s.inD, cond(entry), fmt.Sprintf(denial, s.partial(i, j))+s.during(t)); !a.holds() {
				return a
			}
		}
		return argument{}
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
		return step("f is C¹ and f(0) = 0. Its Jacobian there is %s.", spell(s.params, "A", product(s.linearised())))
	})
}
