package global

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// competition applies the competition rule, which uses MacArthur's function. Let each species have x′ = x·g(w),
// where w = Σ a·x is the crowding that it feels. Let a ≥ 0, with 1 on the diagonal, and let weights c > 0 make
// c·a symmetric, as they can for any two species that affect each other. Let w·g(w) lie strictly between w and
// 2r − w, for each w ≠ r. Then V = Σ c·x·(w/2 − r) falls at every step that moves the state, since
//
//	ΔV ≤ Σ c·x·(g − 1)·(w·g + w − 2r)/2,
//
// by 2hk ≤ h² + k² for the relative changes h and k of each two species. So each limit point is a fixed point.
func (o *orbits) competition() argument {
	if o.repeats == 1 || o.settled == o.all || o.Period() > 1 || o.Dim() < 2 || o.heads != o.all ||
		o.nonNegative != o.all {
		return argument{}
	}
	species := make([]competitor, o.Dim())
	for i := range species {
		var ok bool
		if species[i], ok = o.competitor(i); !ok {
			return argument{}
		}
	}
	weights, energy := []expr.Expr{one}, zero
	lemmas := []lemma{func() argument { return o.compact(o.all) }}
	for i, s := range species {
		if i > 0 {
			weights = append(weights, weightOf(species, weights))
		}
		symmetric := []claim.Cond{positive(weights[i]), each(s.effects, nonNegative)}
		for j := range i {
			symmetric = append(symmetric, equal(weights[i].Mul(s.effects[j]), weights[j].Mul(species[j].effects[i])))
		}
		energy = energy.Add(weights[i].Mul(o.States[i]).Mul(dot(s.effects, o.States).Div(expr.Int(2)).Sub(s.level)))
		lemmas = append(lemmas,
			requires(o.params, allOf(symmetric...), "the species do not compete symmetrically"),
			func() argument { return o.neverOvershoots(i, s) })
	}
	a := chain(append(lemmas, says("So V = %v falls at every step that moves the state: with weights c = %v, "+
		"ΔV ≤ Σ c·x·(g − 1)·(w·g + w − 2r)/2. By the competition rule, each limit point is a fixed point.", energy,
		weights))...)
	if a.holds() {
		o.tendToFixedPoints(1)
	}
	return a
}

// A competitor is a guess at the form x′ = x·g(w) of an update.
type competitor struct {
	// growth is g, in the variable crowding, and level is the r at which it is 1.
	growth, crowding, level expr.Expr
	// effects holds the coefficient of each state in w.
	effects []expr.Expr
}

func (o *orbits) competitor(i int) (c competitor, ok bool) {
	x := o.States[i]
	perCapita := o.params.Simplify(o.Steps[0][i].Div(x))
	if !reads(perCapita, x) {
		return c, false
	}
	for j, other := range o.States {
		effect := one
		if j != i {
			effect = o.params.Simplify(perCapita.Diff(other).Div(perCapita.Diff(x)))
		}
		if o.varies(effect) {
			return c, false
		}
		c.effects = append(c.effects, effect)
	}
	c.crowding = o.params.Rename(expr.Var("w"))
	c.growth = perCapita.Substitute(o.only(single(i))).Substitute(with(x, c.crowding))
	levels := o.params.Guess([]expr.Expr{c.growth.Sub(one)}, []expr.Expr{c.crowding})
	if len(levels) == 0 || reads(levels[0][0], c.crowding) {
		return c, false
	}
	c.level = tidy(o.params, levels[0][0])
	return c, true
}

// weightOf returns a weight for the next species that suits some earlier one which it affects.
func weightOf(species []competitor, weights []expr.Expr) expr.Expr {
	i := len(weights)
	for j, weight := range weights {
		if effect := species[i].effects[j]; !effect.IsZero() {
			return weight.Mul(species[j].effects[i]).Div(effect)
		}
	}
	return one
}

// neverOvershoots checks the guessed form of an update, and that w·g(w) lies between w and its mirror image in r.
func (o *orbits) neverOvershoots(i int, c competitor) argument {
	w, crowding := c.crowding, dot(c.effects, o.States)
	felt := model.Range{Lo: zero, Hi: expr.Inf(), LoOpen: true, HiOpen: true}
	p := o.params.With([]claim.Variable{{Symbol: w, Range: felt}})
	greatest, bounded := zero, true
	for j, r := range o.box {
		greatest, bounded = greatest.Add(c.effects[j].Mul(r.Hi)), bounded && r.BoundedAbove()
	}
	if bounded {
		p = p.With(nil, atMost(w, greatest))
	}
	next, mirrored := w.Mul(c.growth), c.level.Add(c.level).Sub(w)
	low, high := p.With(nil, less(w, c.level)), p.With(nil, less(c.level, w))
	denial := o.next(i) + " moves away from its level, or overshoots it"
	return chain(
		requires(o.region(), equal(o.Steps[0][i], o.States[i].Mul(c.growth.Substitute(with(w, crowding)))),
			o.next(i)+" depends on more than its crowding"),
		requires(o.params, algebra.Defined(c.level), denial),
		requires(p.With(nil, equal(w, c.level)), equal(c.growth, one), denial),
		requires(low, less(one, c.growth), denial), requires(high, less(c.growth, one), denial),
		requires(low, less(next, mirrored), denial), requires(high, less(mirrored, next), denial),
		says("%s = %v·g(w), where w = %v and g(w) = %v. For w other than r = %v, w·g(w) lies strictly between w and "+
			"2r − w.",
			o.next(i), o.States[i], crowding, c.growth, c.level))
}
