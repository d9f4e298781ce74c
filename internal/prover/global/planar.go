package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
)

// planarOrder applies the planar order rule, of de Mottoni and Schiaffino. On a rectangle, let the Jacobian, or its
// negative, be cooperative or competitive, and let its determinant keep one sign. Follow the difference of two points
// of an orbit that are a period apart. If it ever lies in the two quadrants that the signs favour, it stays in them.
// If not, it stays in the other two. In either case the signs decide whether a step keeps its quadrant or turns it
// into the opposite one: for the other two, by Gale and Nikaido's theorem on P-matrices. So every state is monotone
// in the end, at every period or at every second one, and a bounded orbit converges.
func (o *orbits) planarOrder() argument {
	if o.Dim() != 2 || o.eachHasALimit || o.settled == o.all {
		return argument{}
	}
	var ways []lemma
	for _, competitive := range []bool{true, false} {
		ways = append(ways, func() argument { return o.keepsOrder(competitive) })
	}
	return chain(func() argument { return o.compact(o.all) }, func() argument { return either(ways...) })
}

func (o *orbits) keepsOrder(competitive bool) (whole argument) {
	turnsFavoured, turnsOthers := false, false
	for t := range o.Steps {
		j := o.Jacobian(t)
		entries := []expr.Expr{j[0][0], j[1][1], j[0][1], j[1][0]}
		if competitive {
			entries[2], entries[3] = entries[2].Neg(), entries[3].Neg()
		}
		determinant := j[0][0].Mul(j[1][1]).Sub(j[0][1].Mul(j[1][0]))
		var negated, reverses bool
		a := chain(
			func() argument {
				return o.continuousOn(o.over(o.box), sum(slices.Concat(o.Steps[t], j.Entries())),
					"the Jacobian"+o.during(t))
			},
			func() (a argument) {
				negated, a = o.shareSign(entries, nonNegative,
					"the Jacobian is neither cooperative nor competitive"+o.during(t))
				return a
			},
			func() (a argument) {
				reverses, a = o.shareSign([]expr.Expr{determinant}, positive,
					"the Jacobian is singular somewhere"+o.during(t))
				return a
			})
		if !a.holds() {
			return a
		}
		turnsFavoured, turnsOthers = turnsFavoured != negated, turnsOthers != (negated != reverses)
		whole = whole.then(a).then(step("In the end the orbits lie in a rectangle on which the Jacobian %v%s has "+
			"the signs %s, "+
			"and its determinant is %s.", tidyMatrix(o.params, j), o.during(t), signPattern(competitive, negated),
			map[bool]string{false: "positive", true: "negative"}[reverses]))
	}
	o.eachHasALimit = true
	if !turnsFavoured && !turnsOthers {
		o.tendToFixedPoints(o.Period())
		return whole.then(step("By the planar order rule, each state is monotone in the end, so each orbit converges."))
	}
	if o.repeats != o.Period() {
		o.tendToFixedPoints(2 * o.Period())
	}
	return whole.then(step("By the planar order rule, each state is monotone in the end at every second period, "+
		"so each orbit tends to a solution whose period divides %d.", 2*o.Period()))
}

func signPattern(competitive, negated bool) string {
	diagonal, others := "+", "+"
	if negated {
		diagonal = "−"
	}
	if negated != competitive {
		others = "−"
	}
	return "[[" + diagonal + ", " + others + "], [" + others + ", " + diagonal + "]], or 0"
}

// shareSign shows that some formulas, or else their negatives, all have a sign where the orbits end up. A formula
// that is continuous and positive on the box of limit points is so near a limit set too.
func (o *orbits) shareSign(formulas []expr.Expr, sign func(expr.Expr) claim.Cond, denial string) (negated bool, a argument) {
	late, limit := o.over(o.box), o.boxOf(o.all)
	for _, negated := range []bool{false, true} {
		var lemmas []lemma
		for _, e := range formulas {
			if negated {
				e = e.Neg()
			}
			lemmas = append(lemmas, func() argument {
				return either(shows(late, sign(e), ""), shows(limit, positive(e), ""))
			})
		}
		if a = chain(lemmas...); a.holds() {
			return negated, a
		}
	}
	return false, gap("could not rule out: %s", denial)
}
