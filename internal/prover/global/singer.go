package global

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// A covering is a sequence of maps of one variable, one for each phase. Let J(t)
// be the least interval that holds a state's values at phase t on the limit sets
// of any two orbits. Then the image of J(t) under map t covers J(t + 1).
type covering struct {
	*orbits
	state int
	maps  []expr.Expr
	// parameters is their region, with any facts about it that help the algebra.
	parameters *algebra.Prover
	// sides says which of the state's bounds are used. Each one makes the algebra harder.
	sides []side
	// facts hold of the variable on the whole interval.
	facts []claim.Cond
	// why shows that the maps cover.
	why argument
}

// variable returns the maps' variable.
func (c covering) variable() expr.Expr { return c.States[c.state] }

// within returns a region with further variables, each in the interval that holds every J(t).
func (c covering) within(p *algebra.Prover, values ...expr.Expr) *algebra.Prover {
	for _, v := range values {
		p = p.With([]claim.Variable{{Symbol: v, Range: c.limitRanges()[c.state]}})
		for _, fact := range c.facts {
			p = p.With(nil, c.at(fact, slices.Repeat([]expr.Expr{v}, c.Dim())))
		}
		for _, side := range c.sides {
			p = p.With(nil, side.holds(v, c.bounds(side)[c.state]))
		}
	}
	return p
}

// coverings returns those of a subsystem that has one state, with any delays.
func (o *orbits) coverings(states set, sides []side) (found []covering) {
	own := covering{orbits: o, state: (states & o.heads).members()[0], parameters: o.params, sides: sides}
	for t := range o.Steps {
		own.maps = append(own.maps, o.limitStep(t)[own.state])
	}
	if states == single(own.state) {
		own.why = step("The limit sets of any two orbits are invariant, so the map sends the least interval J that " +
			"holds them " +
			"onto an interval that contains J.")
		return []covering{own}
	}
	if o.Period() == 1 {
		for _, j := range o.statesIn(own.maps[0]).members() {
			found = append(found, own.withoutDelays(j))
		}
	}
	return found
}

// withoutDelays reduces a delay equation to one map. Let the update rise with each delayed value but the j-th, and
// be B(z) + A(z)·u where those are all u and that one is z, with A < 1. The limsup M then has M ≤ B(z) + A(z)·M for
// some z in J, and the liminf likewise. So g = B/(1 − A) sends J onto an interval that contains it.
func (c covering) withoutDelays(j int) covering {
	f, z := c.maps[0], c.variable()
	u := c.params.Rename(expr.Var("u"))
	values := map[expr.Expr]expr.Expr{c.States[j]: z}
	box := c.within(c.parameters, c.statesIn(f).of(c.States)...)
	lemmas := []lemma{func() argument { return c.continuousOn(box, f, "the update") }}
	for _, other := range (c.statesIn(f) &^ single(j)).of(c.States) {
		values[other] = u
		lemmas = append(lemmas, shows(box, nonNegative(f.Diff(other)), "the update falls with "+other.Name()))
	}
	whole := f.Substitute(values)
	A, B := tidy(c.params, whole.Diff(u)), whole.Substitute(with(u, zero))
	if reads(A, u) {
		c.why = gap("the update is not linear in all but one of its values")
		return c
	}
	// That A < 1 is easier to show once it is known at the ends of the interval.
	for _, side := range c.sides {
		atEnd := less(A.Substitute(with(z, c.bounds(side)[c.state])), one)
		if a := require(c.parameters, atEnd, ""); a.holds() {
			c.parameters, lemmas = c.parameters.With(nil, atEnd), append(lemmas, a.restated)
		}
	}
	c.maps = []expr.Expr{B.Div(one.Sub(A))}
	c.why = chain(append(lemmas,
		requires(c.within(c.parameters, u, z), equal(whole, B.Add(A.Mul(u))), "the update is not linear"),
		requires(c.within(c.parameters, z), less(A, one), "the update grows with its own past"),
		says("Let J be the least interval that holds the limit sets of any two orbits. The update rises with each "+
			"value "+
			"but %v. With %v for that and u for the others it is B + A·u, where B = %v and A = %v < 1. So at J's "+
			"upper end "+
			"u ≤ B + A·u for some %[2]v in J, and at its lower end the reverse: the map %[5]v sends J onto an "+
			"interval "+
			"that contains it.", c.States[j], z, B, A, c.maps[0]))...)
	c.facts = []claim.Cond{less(A, one)}
	return c
}

// singer applies Singer's rule to a state that depends on itself alone, or to the map that its delays reduce to.
func (o *orbits) singer() argument {
	return o.onSomeSubsystem(func(states set) argument {
		if len((states & o.heads).members()) > 1 {
			return gap("it takes a single state")
		}
		return chain(func() argument { return o.compact(states) }, func() argument {
			var ways []lemma
			for _, sides := range o.boundsToTry((states & o.heads).members()[0]) {
				for _, c := range o.coverings(states, sides) {
					ways = append(ways, func() argument { return c.shrinks(c.everyCycleIsStable) })
				}
			}
			a := either(ways...)
			if a.holds() {
				o.settle(states)
			}
			return a
		})
	})
}

// boundsToTry returns ever longer lists of the sides on which a state has a bound beyond its range.
func (o *orbits) boundsToTry(i int) [][]side {
	lists := [][]side{nil}
	for _, side := range []side{below, above} {
		if bound := o.bounds(side)[i]; isFinite(bound) && bound != pick(side, o.box[i].Lo, o.box[i].Hi) {
			lists = append(lists, append(slices.Clone(lists[len(lists)-1]), side))
		}
	}
	return lists
}

// shrinks shows that J is a point. Let each map have at most one critical point and no positive Schwarzian
// derivative, and let each fixed point of their composition F have −1 < F′ < 1. Singer's theorem is for one map;
// this proof serves for any period.
//
// A map with one turning point takes all its values on one side of it. So there is an interval K in J that F maps
// onto J monotonically, with no critical point inside. If F rises, then F(x) − x rises through 0 in K, and F′ ≥ 1
// there. If F falls, its fixed point E lies inside K, and (F²)′ ≥ 1 at a point on each side of E, by the mean value
// theorem. But with no positive Schwarzian derivative, (F²)′ is least at an end, so (F²)′(E) ≥ 1. With a negative
// one it is strictly so, and F′ = −1 may be allowed.
//
// None of this depends on the scale of x, but the Schwarzian derivative does, so the logarithmic scale is tried too.
func (c covering) shrinks(stable func(strictly bool) argument) argument {
	var negatively bool
	inScale := func(logarithmic bool) lemma {
		return func() (a argument) {
			negatively, a = c.haveSingersShape(logarithmic)
			return a
		}
	}
	return chain(c.why.restated,
		func() argument { return either(inScale(false), inScale(true)) },
		func() argument { return stable(!negatively) },
		says("If J were no point, the map F over one period would send a part of it monotonically onto it. F′ ≥ 1 "+
			"at a "+
			"fixed point if F rose there, and by Singer's minimum principle a fixed point would be unstable if F "+
			"fell. "+
			"So %v converges, and to one limit for all the orbits.", c.variable()))
}

// haveSingersShape checks the maps' critical points and Schwarzian derivatives, and reports whether those are negative.
func (c covering) haveSingersShape(logarithmic bool) (negatively bool, a argument) {
	x, p := c.variable(), c.within(c.parameters, c.variable())
	derivative, smooth, inScale := func(e expr.Expr) expr.Expr { return e.Diff(x) }, everywhere, ""
	if logarithmic {
		derivative = func(e expr.Expr) expr.Expr { return c.params.Simplify(x.Mul(e.Diff(x))) }
		smooth, inScale = allOf(positive(x), each(c.maps, positive)),
			" Here f is written in logarithms, as log f(exp y)."
	}
	negatively = true
	lemmas := []lemma{shows(p, smooth, "the state is not positive")}
	for t, f := range c.maps {
		if slices.Contains(c.maps[:t], f) {
			continue
		}
		lemmas = append(lemmas,
			func() argument { return c.continuousOn(p, f, "the map") },
			requires(p, algebra.Defined(f.Diff(x).Diff(x).Diff(x), f.Diff(x).Diff(x), f.Diff(x)),
				"the map is not smooth"),
			func() argument {
				first := f.Diff(x)
				if logarithmic {
					first = c.params.Simplify(x.Mul(first).Div(f))
				}
				second := derivative(first)
				// This has the sign of the Schwarzian derivative. With one map, it matters only where that falls.
				schwarzian := expr.Int(2).Mul(first).Mul(derivative(second)).Sub(expr.Int(3).Mul(second).Mul(second))
				critical, falling := p.With(nil, isZero(first)), p
				if len(c.maps) == 1 {
					falling = p.With(nil, negative(first))
				}
				const denial = "the map has several turning points"
				return chain(func() argument {
					return either(shows(critical, negative(second), denial), shows(critical, positive(second), denial),
						requires(critical, negative(second), denial))
				}, func() argument {
					if a := shown(falling, negative(schwarzian), ""); a.holds() {
						return a
					}
					negatively = false
					return require(falling, atMost(schwarzian, zero),
						"the Schwarzian derivative is positive"+c.during(t))
				})
			})
	}
	where := ""
	if len(c.maps) == 1 {
		where = " where it falls"
	}
	a = chain(append(lemmas, says("Within the bounds above, each map f among %v has at most one critical point, "+
		"and 2f′f‴ − 3f″² ≤ 0%s.%s", proof.Formulas(c.maps...), where, inScale))...)
	return negatively, a
}

// cycle returns the region of the solutions whose period divides the given one, their values at
// each phase, and the multiplier.
func (c covering) cycle(params *algebra.Prover, period int) (p *algebra.Prover, values []expr.Expr, multiplier expr.Expr) {
	x := c.variable()
	values = []expr.Expr{x}
	for t := 1; t < period; t++ {
		values = append(values, c.params.Rename(expr.Var(fmt.Sprintf("%v_%d", x, t))))
	}
	p, multiplier = c.within(params, values...), one
	for t, f := range c.maps {
		p = p.With(nil, equal(values[(t+1)%period], f.Substitute(with(x, values[t%period]))))
		multiplier = multiplier.Mul(f.Diff(x).Substitute(with(x, values[t%period])))
	}
	return p, values, multiplier
}

func (c covering) everyCycleIsStable(strictly bool) argument {
	p, values, multiplier := c.cycle(c.parameters, len(c.maps))
	// At a fixed point, the slope of log f in log x has the same product, and is often simpler.
	if p.Quick(each(values, positive)) {
		x, product := c.variable(), one
		for t, f := range c.maps {
			product = product.Mul(c.params.Simplify(x.Mul(f.Diff(x)).Div(f)).Substitute(with(x, values[t])))
		}
		multiplier = product
	}
	relation, text := atMost, "≤"
	if strictly {
		relation, text = less, "<"
	}
	return chain(
		requires(p, less(multiplier, one), "a fixed point has a multiplier of 1 or more"),
		requires(p, relation(one.Neg(), multiplier), "a fixed point has a multiplier below -1"),
		says("At each fixed point there of the map over one period, the multiplier μ = %v has −1 %s μ < 1.", multiplier,
			text))
}

// singerAtTarget applies Singer's rule where the claim itself says that the target is the only solution of its
// period, and is stable. That may hold on a part of the region alone, so it adds nothing to the store.
func (o *orbits) singerAtTarget(target *claim.Target, locate Locator) argument {
	solution := target.Solution
	if !o.thorough || o.Dim() > 1 || solution == nil || solution.Each || solution.System != o.stated ||
		solution.Period != o.Period() {
		return gap("the target is not the only solution with the period of the forcing")
	}
	c := o.coverings(o.all, nil)[0]
	return chain(func() argument { return o.compact(o.all) }, func() argument {
		return c.shrinks(func(bool) argument {
			p := locate()
			if p == nil {
				return gap("the target is not shown to exist")
			}
			multiplier := o.Monodromy(target.Points)[0][0]
			return chain(
				shows(p, allOf(less(one.Neg(), multiplier), less(multiplier, one)), "the target is unstable"),
				func() argument { return c.everyCycleIsIn(solution.Set, p) },
				says("So the stable target is the only fixed point there of the map over one period."))
		})
	}, says("That limit is the target.")).under("Singer's rule")
}

// everyCycleIsIn shows that the fixed points of the map over one period are in a set that has one member.
func (c covering) everyCycleIsIn(set claim.Set, params *algebra.Prover) argument {
	p, values, _ := c.cycle(params, len(c.maps))
	x := c.variable()
	inside := each(values, func(v expr.Expr) claim.Cond { return c.inSpace([]expr.Expr{v}) })
	if set.Filter != model.All {
		inside = allOf(inside, each(values, positive))
	}
	lemmas := []lemma{requires(p, inside, "a limit is not among "+set.Text)}
	z := c.params.Rename(expr.Var("z"))
	for shift := 1; shift < len(values); shift++ {
		if len(values)%shift != 0 {
			continue
		}
		shorter, _, _ := c.cycle(c.parameters, shift)
		shorter = shorter.With([]claim.Variable{{Symbol: z, Range: c.Space[0]}})
		maps := expr.Substitute(with(x, z), c.maps...)
		lemmas = append(lemmas,
			requires(shorter, algebra.Same(maps[shift:], maps[:len(maps)-shift]),
				fmt.Sprint("a limit has period ", shift)),
			says("No solution has period %d: the forcing would then have that period too, and the target, shifted "+
				"by it, "+
				"would be a second member of %s.", shift, set.Text))
	}
	return chain(lemmas...)
}
