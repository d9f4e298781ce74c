package global

import (
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// scalar applies the scalar rule. Let each step f of one state be continuous and
// keep an interval I that holds the starts, and let E be a fixed point of them
// all, in I or at its end. Then E attracts all of I if, for every other x in I,
// any one of these holds for every step:
//
//   - E is in I, x and f(x) are positive, and |x·f′(x)| < f(x);
//   - E is in I, and |f′(x)| < 1;
//   - f(x) lies strictly between x and its mirror image, 2E − x or else E²/x (Cull);
//   - there is no forcing, E is in I, and f(x) − x and f(f(x)) − x have the sign of E − x.
//
// In the first three, |log(x/E)| or |x − E| falls at each step. A limit point other
// than E would lie between E and the orbit, and so in I, where the distance falls
// further. The last rules out 2-cycles and outward spirals, and then Coppel's
// theorem leaves only convergence.
func (s *study) scalar(c *claim.Attracts, locate Locator) argument {
	x, e := s.States[0], c.Target.Points[0][0]
	ends := s.ends(c.From)
	return s.located(c.Target, locate, func(p *algebra.Prover) argument {
		inside := p.With(s.ranging(s.Space), ends.hold(x, true))
		everyStep := func(check func(f expr.Expr) argument) lemma {
			return func() argument { return s.everyUpdate(func(_, _ int, f expr.Expr) argument { return check(f) }) }
		}
		// beyond checks that, seen from x, b lies further in the direction of E than a does.
		beyond := func(a, b expr.Expr, denial string) argument {
			return chain(requires(inside.With(nil, less(x, e)), less(a, b), denial),
				requires(inside.With(nil, less(e, x)), less(b, a), denial))
		}
		holdsTarget := requires(p, ends.hold(e, true), "the target is not among the starts")
		keepsInterval := everyStep(func(f expr.Expr) argument {
			return chain(func() argument { return s.continuousOn(inside, f, s.next(0)) },
				requires(inside, anyOf(equal(f, e), ends.hold(f, true)),
					s.next(0)+" leaves the interval of the starts"))
		})
		byElasticity := everyStep(func(f expr.Expr) argument {
			slope := x.Mul(f.Diff(x))
			return chain(shows(inside, allOf(positive(x), less(slope, f), less(f.Neg(), slope)), ""), holdsTarget,
				says("|%s·f′(%[1]s)| < f(%[1]s) there, so |log(%[1]s/E)| falls at each step.", x))
		})
		bySlope := everyStep(func(f expr.Expr) argument {
			return chain(shows(inside, allOf(less(f.Diff(x), one), less(one.Neg(), f.Diff(x))), ""), holdsTarget,
				says("|f′(%s)| < 1 there, so |%[1]s − E| falls at each step.", x))
		})
		approaches := everyStep(func(f expr.Expr) argument {
			return beyond(x, f, s.next(0)+" does not move towards the target")
		})
		byMirror := func(image expr.Expr, needs claim.Cond, name, distance string) lemma {
			return everyStep(func(f expr.Expr) argument {
				return chain(shows(inside, needs, ""), func() argument {
					return beyond(f, image, s.next(0)+" overshoots the target")
				},
					says("For %s ≠ E, f(%[1]s) lies strictly between %[1]s and "+name+", so "+distance+" falls at "+
						"each step.", x))
			})
		}
		ways := []lemma{
			byMirror(e.Add(e).Sub(x), everywhere, "2E − %[1]s", "|%[1]s − E|"),
			byMirror(e.Mul(e).Div(x), allOf(positive(x), positive(e)), "E²/%[1]s", "|log(%[1]s/E)|"),
		}
		if f := s.Steps[0]; s.Period() == 1 {
			ways[1] = func() argument {
				return chain(holdsTarget, func() argument {
					return beyond(x, s.Step(0, f)[0], "two steps overshoot the target")
				},
					says("f(f(%s)) − %[1]s has the sign of E − %[1]s, so there is no 2-cycle and no orbit spirals "+
						"outwards.", x))
			}
		}
		return chain(requires(p, ends.hold(e, false), "the target lies away from the starts"), keepsInterval,
			says("Each step f is continuous where %s, and keeps that interval. Write E for the target, which is a "+
				"fixed point.", ends.text(x)),
			func() argument {
				for _, quick := range []lemma{byElasticity, bySlope} {
					if a := quick(); a.holds() {
						return a
					}
				}
				return chain(approaches, func() argument { return either(ways...) })
			},
			says("By the scalar rule, E attracts every start in the interval."))
	}).under("scalar rule")
}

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
		relation := map[[2]bool]string{{true, true}: " > ", {true, false}: " ≥ ", {false, true}: " < ",
			{false, false}: " ≤ "}
		texts[i] = x.Name() + relation[[2]bool{e.lower, e.strict}] + proof.Brief(e.at)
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
