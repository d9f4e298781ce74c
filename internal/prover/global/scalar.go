package global

import (
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// scalar applies the scalar rule. Let a continuous f of one state keep an
// interval I that holds the starts, and let E be a fixed point in I or at its
// end. Then E attracts all of I if, for every other x in I, any one of these holds:
//
//   - E is in I, x and f(x) are positive, and |x·f′(x)| < f(x);
//   - f(x) lies strictly between x and 2E − x, as it does if E is in I and |f′| < 1;
//   - E is in I, and f(f(x)) − x has the sign of E − x.
//
// In the first two, |log(x/E)| or |x − E| falls at each step. A limit point other
// than E would lie between E and the orbit, and so in I, where the distance falls
// further. The third rules out 2-cycles and outward spirals, and then Coppel's
// theorem leaves only convergence.
func (s *study) scalar(c *claim.Attracts, locate Locator) argument {
	x, f, e := s.States[0], s.Steps[0][0], c.Target.Points[0][0]
	ends := s.ends(c.From)
	return s.located(c.Target, locate, func(p *algebra.Prover) argument {
		inside := p.With(s.ranging(s.Space), ends.hold(x, true))
		below, above := inside.With(nil, less(x, e)), inside.With(nil, less(e, x))
		onEachSide := func(cond func(towards func(a, b expr.Expr) claim.Cond) claim.Cond, denial string) lemma {
			return func() argument {
				return chain(func() argument { return require(below, cond(less), denial) },
					func() argument {
						return require(above, cond(func(a, b expr.Expr) claim.Cond { return less(b, a) }), denial)
					})
			}
		}
		approaches := func(next expr.Expr, denial string) lemma {
			return onEachSide(func(towards func(a, b expr.Expr) claim.Cond) claim.Cond { return towards(x, next) }, denial)
		}
		holdsTarget := func() argument { return require(p, ends.hold(e, true), "the target is not among the starts") }

		a := chain(
			func() argument { return s.continuousOn(inside, f, s.next(0)) },
			func() argument { return require(p, ends.hold(e, false), "the target lies away from the starts") },
			func() argument {
				return require(inside, &claim.Or{Parts: []claim.Cond{equal(f, e), ends.hold(f, true)}}, s.next(0)+" leaves the interval of the starts")
			},
			says("f is continuous where %s, and keeps that interval. Write E for the target, which is a fixed point.", ends.text(x)))
		if !a.holds() {
			return a
		}
		elasticity := x.Mul(f.Diff(x))
		if inside.Quick(&claim.And{Parts: []claim.Cond{positive(x), less(elasticity, f), less(f.Neg(), elasticity)}}) && holdsTarget().holds() {
			return chain(a.restated, says("|%s·f′(%[1]s)| < f(%[1]s) there, so |log(%[1]s/E)| falls at each step.", x), scalarConclusion)
		}
		if slope := f.Diff(x); inside.Quick(&claim.And{Parts: []claim.Cond{less(slope, one), less(one.Neg(), slope)}}) && holdsTarget().holds() {
			return chain(a.restated, says("|f′(%s)| < 1 there, so |%[1]s − E| falls at each step.", x), scalarConclusion)
		}
		return chain(a.restated, approaches(f, s.next(0)+" does not move towards the target"), func() argument {
			mirrored := onEachSide(func(towards func(a, b expr.Expr) claim.Cond) claim.Cond { return towards(f, e.Add(e).Sub(x)) }, "")
			if mirrored().holds() {
				return step("For %s ≠ E, f(%[1]s) lies strictly between %[1]s and 2E − %[1]s, so |%[1]s − E| falls at each step.", x)
			}
			return chain(holdsTarget, approaches(s.Step(0, []expr.Expr{f})[0], "two steps overshoot the target"),
				says("f(f(%s)) − %[1]s has the sign of E − %[1]s, so there is no 2-cycle and no orbit spirals outwards.", x))
		}, scalarConclusion)
	}).under("scalar rule")
}

var scalarConclusion = says("By the scalar rule, E attracts every start in the interval.")

type ends []end

// ends returns those of an interval that holds the starts and lies in the state space.
func (s *study) ends(from claim.Cond) (found ends) {
	x, r := s.States[0], s.Space[0]
	for _, c := range conjuncts(from) {
		if _, e, ok := s.endOf(c); ok {
			found = append(found, e)
		}
	}
	// A bound is needed only where it cuts what the others leave.
	add := func(e end) {
		if !s.params.With(s.ranging([]model.Range{model.Reals()}), found.hold(x, true)).Quick(ends{e}.hold(x, true)) {
			found = append(found, e)
		}
	}
	if s.startsWhere(from).Quick(positive(x)) {
		add(end{zero, true, true})
	}
	if r.BoundedBelow() {
		add(end{r.Lo, true, r.LoOpen})
	}
	if r.BoundedAbove() {
		add(end{r.Hi, false, r.HiOpen})
	}
	return found
}

// hold says that v is in the interval, or unless exactly, in its closure.
func (es ends) hold(v expr.Expr, exactly bool) claim.Cond {
	all := &claim.And{}
	for _, e := range es {
		a, b, relation := v, e.at, atMost
		if e.lower {
			a, b = b, a
		}
		if e.strict && exactly {
			relation = less
		}
		all.Parts = append(all.Parts, relation(a, b))
	}
	return all
}

func (es ends) text(x expr.Expr) string {
	if len(es) == 0 {
		return x.Name() + " is any number"
	}
	texts := make([]string, len(es))
	for i, e := range es {
		relation := map[[2]bool]string{{true, true}: " > ", {true, false}: " ≥ ", {false, true}: " < ", {false, false}: " ≤ "}
		texts[i] = x.Name() + relation[[2]bool{e.lower, e.strict}] + algebra.Brief(e.at)
	}
	return strings.Join(texts, " and ")
}

// located argues on the region in which the target is known to be a fixed point.
func (s *study) located(target *claim.Target, locate Locator, argue func(*algebra.Prover) argument) argument {
	p := locate()
	if p == nil {
		return gap("the target is not shown to exist")
	}
	if target.Solution == nil || target.Solution.System != s.stated {
		if a := require(p, s.isPeriodicOrbit(target.Points), "the target is no equilibrium"); !a.holds() {
			return a
		}
	}
	return argue(p)
}
