package eliminate

import (
	"cmp"
	"slices"

	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// A root is where a fact's polynomial, which is linear in v, is zero.
type root struct {
	fact
	v            int
	slope, value ratfunc.Frac
	// unsettled says that the slope is not known to have one strict sign.
	unsettled bool
	// cost estimates the harm of using it.
	cost int
}

// The costs of a substitution, beside the growth of the other constraints.
const (
	// A slope that may vanish takes extra cases.
	unsettledSlopeCost = 1 << 24
	// A range that the value may leave stays as a further constraint.
	leftoverCost = 1 << 16
)

// roots returns the fact's root in each symbol in which it is linear.
func (s *System) roots(f fact) (roots []root) {
	for _, v := range f.p.Symbols() {
		if f.p.Degree(v) != 1 {
			continue
		}
		c := s.ring.Coefficients(f.p, v)
		r := root{fact: f, v: v, slope: c[1], value: s.ring.Div(c[0], c[1]).Neg()}
		for _, other := range s.constraints() {
			for _, factor := range other.F.Factors() {
				r.cost += factor.Poly.Degree(v) * factor.Poly.Len() * r.value.Len()
			}
		}
		r.cost = min(r.cost/8, leftoverCost-1)
		if r.unsettled = !strict(s.Signs(r.slope)); r.unsettled {
			r.cost += unsettledSlopeCost + leftoverCost*r.slope.Len()
		}
		roots = append(roots, r)
	}
	return roots
}

// rootLine returns a line that follows from solving a root's fact for its symbol.
func (s *System) rootLine(rule Rule, r root) *Line {
	from := append([]*Line{r.Line}, s.signLines(r.slope)...)
	return &Line{Rule: rule, From: from, Scope: s.Scope, Symbol: r.v, Value: r.value}
}

// leftovers counts the constraints that the system is not known to imply.
func (s *System) leftovers(constraints ...Constraint) (n int) {
	for _, c := range constraints {
		if !s.Signs(c.F).Within(c.Signs) {
			n++
		}
	}
	return n
}

// maxRoots is the number of roots that are tried in one system.
const maxRoots = 3

// cheapest returns the few roots that promise most. One whose slope may vanish
// is used only if there is nothing better.
func cheapest(roots []root) []root {
	slices.SortStableFunc(roots, func(a, b root) int { return cmp.Compare(a.cost, b.cost) })
	n := min(len(roots), 1)
	for n < min(len(roots), maxRoots) && (roots[0].unsettled || !roots[n].unsettled) {
		n++
	}
	return roots[:n]
}

// solve eliminates a symbol by an equation that is linear in it. The symbol's
// span becomes a constraint on its value.
func (h search) solve(s *System) (ways []func() Result) {
	var roots []root
	for _, f := range s.facts {
		if f.Signs == ratfunc.Zero {
			roots = append(roots, s.roots(f)...)
		}
	}
	for i, r := range roots {
		roots[i].cost += leftoverCost * s.leftovers(s.inRange(s.rootLine(Solved, r))...)
	}
	if roots = cheapest(roots); len(roots) == 0 || roots[0].unsettled {
		for _, c := range s.products {
			if c.Signs == ratfunc.Zero {
				return only(func() Result { return h.bySign(s, c.F, c.Goal) })
			}
		}
	}
	for _, r := range roots {
		ways = append(ways, func() Result {
			if r.unsettled {
				return h.flat(s, r)
			}
			solved := s.rootLine(Solved, r)
			return h.replace(s.without(r.p), solved, s.inRange(solved)...)
		})
	}
	return ways
}

// flat settles the sign of a root's slope. Where that is zero, the fact is
// about the rest of its polynomial.
func (h search) flat(s *System, r root) Result {
	if s.Signs(r.slope) != ratfunc.Zero {
		return h.bySign(s, r.slope, r.Goal)
	}
	rest := s.rootLine(SlopeIsZero, r)
	rest.F, rest.Signs = s.ring.Coefficients(r.p, r.v)[0], r.Signs
	return h.run(s.without(r.p).With(Constraint{rest, r.Goal}))
}

// reduce replaces polynomials by their remainders on division by an equation.
func (h search) reduce(s *System) []func() Result {
	for _, f := range s.facts {
		for _, v := range f.p.Symbols() {
			if f.Signs != ratfunc.Zero || h.reduced&(1<<v) != 0 && len(f.p.Symbols()) > 1 {
				continue
			}
			constraints := s.without(f.p).constraints()
			divisible := func(c Constraint) bool {
				return slices.ContainsFunc(c.F.Factors(), func(g ratfunc.Factor) bool {
					return g.Poly.Degree(v) >= f.p.Degree(v)
				})
			}
			if !slices.ContainsFunc(constraints, divisible) {
				continue
			}
			lead, _ := s.ring.Leading(f.p.Frac(), v)
			if s.Signs(lead)&ratfunc.Zero != 0 {
				continue
			}
			// Dividing in another symbol next could undo this.
			h.reduced = ^uint32(1 << v)
			return only(func() Result {
				for i, c := range constraints {
					if divisible(c) {
						from := append([]*Line{c.Line, f.Line}, s.signLines(lead)...)
						constraints[i].Line = s.line(Remainder, s.ring.Reduce(c.F, f.p, v), c.Signs, from...)
						constraints[i].Symbol = v
					}
				}
				return h.run(s.only(append(constraints, f.Constraint)...))
			})
		}
	}
	return nil
}

// weaken replaces an equation by the inequality that no probe meets.
func (h search) weaken(s *System) (ways []func() Result) {
	for _, f := range s.facts {
		if f.Signs != ratfunc.Zero {
			continue
		}
		if seen := s.seen(f.p); strict(seen) && s.ring.Sign(f.p, &s.Box) == ratfunc.AnySign {
			ways = append(ways, func() Result {
				result := h.run(s.only(Constraint{s.line(Weakened, f.F, seen.Complement(), f.Line), true}))
				result.Solution = nil
				return result
			})
		}
	}
	return ways
}

// separate takes the two signs of a goal that says only that a polynomial is
// not zero. Each is an inequality, which the other moves can set against the equations.
func (h search) separate(s *System) []func() Result {
	for _, f := range s.facts {
		if f.Goal && f.Signs == ratfunc.NonZero && s.hasEquation() && !h.separated {
			h.separated = true
			return only(func() Result { return h.bySign(s, f.F, true) })
		}
	}
	return nil
}
