package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// unbounded shows that orbits do not all end up in one bounded set.
func (s *study) unbounded() argument {
	if s.assumesBounded() {
		a := gap("the orbits are assumed to be bounded")
		a.firm = true
		return a
	}
	return chain(s.isBox, func() argument {
		return either(s.totalNeverFalls, s.escapesAlongAnAxis)
	}).under("escape rule")
}

// totalNeverFalls finds weights v ≥ 0, positive for some unbounded state, with v·f(x) ≥ v·x on D.
//
// The weighted total then never falls, and it can start as large as one likes.
func (s *study) totalNeverFalls() argument {
	return chain(s.kept, func() argument {
		b := s.orbitsInD().newLinearBound()
		steps := b.steps
		if slices.ContainsFunc(b.rows, func(a argument) bool { return !a.holds() }) {
			steps = s.linearised()
		}
		o := b.orbits
		for _, v := range o.totalsFor(s.all, steps) {
			large := s.all.where(func(i int) bool { return !s.Space[i].BoundedAbove() })
			a := chain(shows(s.params, positive(sum(large.of(model.Jacobian(v[:1], s.States)[0]))), ""),
				func() argument { return o.neverRises(s.inD, negated(v), shown) })
			if a.holds() {
				return a.then(step("V = %v never falls%v, however large it starts. So no bounded set attracts every "+
					"orbit.", v[0], o.otherPhases(v)))
			}
		}
		return gap("found no weighted total of the states that never falls")
	})
}

// maxAdjugate is the most states for which all cofactors are worth writing out.
const maxAdjugate = 8

// candidateWeights returns the rows of the adjugate of I − l, for which
// vl − v is −det(I − l) in one place and zero elsewhere; then each state alone,
// and the plain total.
func candidateWeights(l model.Matrix) [][]expr.Expr {
	n := len(l)
	identity := model.Identity(n)
	var adjugate model.Matrix
	if rest := identity.Sub(l); n <= maxAdjugate {
		adjugate = model.NewMatrix(n, n, func(i, j int) expr.Expr {
			m := slices.Clone(rest)
			m[j] = identity[i]
			return m.Det()
		})
	}
	return slices.Concat(adjugate, identity, model.Matrix{slices.Repeat([]expr.Expr{one}, n)})
}

// escapesAlongAnAxis shows that one state tends to infinity along some orbits,
// looking at one period or at two, as odd and even steps may go different ways.
func (s *study) escapesAlongAnAxis() argument {
	o := s.orbitsFrom(everywhere)
	if !o.proof.holds() {
		return o.proof
	}
	for _, steps := range []int{s.Period(), 2 * s.Period()} {
		if steps > 1 && steps*len(s.heads.members()) > maxLookBack {
			break
		}
		next := s.Path(s.States, steps)[steps]
		for _, j := range s.all.where(func(j int) bool { return !s.Space[j].BoundedAbove() }).members() {
			if a := o.escapes(j, next, steps); a.holds() {
				return o.proof.then(a)
			}
		}
	}
	return gap("found no state that goes on growing once it is large")
}

// escapes lets state j tend to infinity in a map F. Let the other states' updates
// tend to a map G with a stable fixed point c, and F[j]/x[j] to a limit above 1 at c.
// Each limit is monotone, and so by Dini's theorem uniform near c. Then F keeps a
// neighbourhood of c with x[j] large, in which x[j] grows by a fixed factor.
func (o *orbits) escapes(j int, next []expr.Expr, steps int) (whole argument) {
	x, others := o.States[j], o.all&^single(j)
	// The others may tend to an open end of their range, if the map extends to it.
	box := slices.Clone(o.box)
	for _, i := range others.members() {
		box[i].LoOpen = !box[i].BoundedBelow()
	}
	c, region := o.newComparer(), o.over(box)
	if !region.With(nil, less(one, x)).Quick(algebra.Defined(next...)) {
		box, region = o.box, o.over(o.box)
	}
	limits := o.Origin()
	var uniform []lemma // checked last, as they cost most
	for i, f := range next {
		if i == j {
			f = f.Div(x)
		}
		uniform = append(uniform, func() argument { return o.continuousOn(region.With(nil, less(one, x)), f, "") })
		if limits[i] = f; !reads(f, x) {
			continue
		}
		limit, ok := region.Limit(f, x)
		if !ok || !isFinite(limit) && (i != j || limit != expr.Inf()) {
			return gap("no limit")
		}
		if limits[i] = limit; !isFinite(limit) {
			limits[i] = expr.Int(2) // any factor above 1 is then exceeded
		}
		uniform = append(uniform, func() argument {
			if trend, a := c.of(f, j); trend != irregular {
				return a
			}
			return gap("not monotone")
		})
	}
	y, g := others.of(o.States), others.of(limits)
	jacobian := model.Jacobian(g, y)
	if len(expr.Jumps(y, slices.Concat(limits, jacobian.Entries())...)) > 0 {
		return gap("not continuous")
	}
	for _, point := range o.params.Guess(differences(g, y), y) {
		at, fixed := pairs(y, point), &claim.And{}
		for k, i := range others.members() {
			fixed.Parts = append(fixed.Parts, algebra.Within(point[k], box[i]))
		}
		fixed.Parts = append(fixed.Parts, algebra.Same(expr.Substitute(at, g...), point),
			less(one, limits[j].Substitute(at)))
		if len(y) > 0 {
			fixed.Parts = append(fixed.Parts, &claim.Spectrum{Is: claim.Stable, Matrix: jacobian.Substitute(at)})
		}
		a := chain(append([]lemma{shows(o.params, fixed, "")}, uniform...)...)
		if !a.holds() {
			continue
		}
		if whole = whole.then(a); len(y) > 0 {
			whole = whole.then(step("As %v → ∞, the map over %d steps on %v tends monotonically to %v, which has "+
				"the stable fixed point %v.",
				x, steps, y, g, point))
		}
		return whole.then(step("There %v is multiplied by about %v > 1 in %d steps, so from a large enough start it "+
			"tends to infinity.",
			x, tidy(o.params, limits[j].Substitute(at)), steps))
	}
	return gap("no growth")
}

// diverges shows that a quantity tends to an infinite value: in the limit it moves
// that way by a fixed amount or factor in each period, or in every two.
func (o *orbits) diverges(of []expr.Expr, value expr.Expr) argument {
	g := lyapunovFunction(slices.Clone(of))
	if value != expr.Inf() {
		g = negated(g)
	}
	period := o.Span(len(g))
	for steps := period; steps <= min(2*period, max(period, maxLookBack)); steps += period {
		var lemmas []lemma
		for t := range period {
			lemmas = append(lemmas, func() argument { return o.keepsGrowing(g[t%len(g)], o.after(g, t, steps), steps) })
		}
		if a := chain(lemmas...); a.holds() {
			return a.then(step("By the escape rule, %v tends to %v.", of[0], value))
		}
	}
	return gap("escape rule: %v is not shown to grow by a fixed amount or factor", g[0])
}

func (o *orbits) keepsGrowing(now, later expr.Expr, steps int) argument {
	region := o.region()
	beyond := func(change, still expr.Expr, how string) argument {
		least, a := o.extreme(o.params.Simplify(change), below)
		return chain(a.restated, shows(o.params, less(still, least), ""),
			says("In the limit, %v grows by %s of at least %v in %d steps.", now, how, least, steps))
	}
	return chain(shows(region, algebra.Defined(now), ""), func() argument {
		return either(
			func() argument { return beyond(later.Sub(now), zero, "an amount") },
			func() argument {
				return chain(shows(region, positive(now), ""), func() argument {
					return beyond(later.Div(now), one, "a factor")
				})
			})
	})
}
