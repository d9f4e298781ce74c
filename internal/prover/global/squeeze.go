package global

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// maxSqueezed is the most named states for which algebra has a chance.
const maxSqueezed = 4

// squeeze applies the squeeze rule: if orbits are bounded, and the inequalities
// of a limit box force it to be a single point, then every orbit converges. Its
// limit is a fixed point, and must be the target.
func (s *study) squeeze(c *claim.Attracts, locate Locator) argument {
	if s.Named > maxSqueezed {
		return gap("squeeze rule: it takes at most %d states", maxSqueezed)
	}
	starts := s.startsWhere(c.From)
	vanishing := s.all.where(func(i int) bool { return c.Target.Points[0][s.Copies[i]].IsZero() })
	var b *limitBox
	var gone, invaders set
	return chain(s.kept,
		func() argument { return require(starts, s.inDomain(s.States), "it does not cover the negative start") },
		s.bound,
		says("Let m and M hold the liminf and the limsup of each state along an orbit. "+
			"Each state's update is at most its m, and at least its M, somewhere in the box from m to M."),
		func() argument {
			if vanishing == 0 || !s.dieOut(vanishing) {
				return argument{}
			}
			gone = vanishing
			return step("The updates of %s are at most their linear parts in those states, which forces M = 0 for them.", s.names(gone))
		},
		func() argument {
			b = s.newLimitBox(gone)
			if invaders = b.invade(starts); invaders != 0 {
				return step("In the box, each of %s grows by a factor above 1 while it is rare, so its m is positive.", s.names(invaders))
			}
			if s.params.Quick(algebra.Same(s.Step(0, s.Origin()), s.Origin())) && !s.isOrigin(c.Target) {
				return gap("no state is shown to stay away from 0")
			}
			return argument{}
		},
		func() argument { return b.collapse(vanishing) },
		says("The inequalities force m = M, so the orbit converges to a fixed point."),
		func() argument {
			return s.located(c.Target, locate, func(p *algebra.Prover) argument {
				absent := each(vanishing.of(s.States), func(x expr.Expr) claim.Cond { return equal(x, zero) })
				return s.onlyLimit(p.With(s.ranging(s.closed(invaders)), absent, algebra.Same(s.Steps[0], s.States)), c.Target)
			})
		},
		says("By the squeeze rule, the target attracts every start in question.")).under("squeeze rule")
}

// onlyLimit shows that the target is the only point of a region of fixed points.
func (s *study) onlyLimit(fixed *algebra.Prover, target *claim.Target) argument {
	if only := target.Solution; only != nil && !only.Each && only.System == s.stated && only.Filter == model.Positive {
		inSet := &claim.And{}
		for i, x := range s.States {
			inSet.Parts = append(inSet.Parts, positive(x), algebra.Within(x, s.Space[i]))
		}
		return chain(func() argument { return require(fixed, inSet, "an orbit may tend to a fixed point on the boundary") },
			says("That point is positive, so it is the target."))
	}
	return chain(func() argument {
		return require(fixed, algebra.Same(s.States, target.Points[0]), "an orbit may tend to another fixed point")
	},
		says("By its equations, that point is the target."))
}

// settles shows that every limit point of a bounded orbit meets the inequalities
// of a set. Where the gap g of one is least on the limit set, it is g(f(z)) for
// a limit point z, so that g(f(z)) ≤ g(z).
func (s *study) settles(within claim.Cond) argument {
	if s.Period() > 1 || s.Named > maxSqueezed {
		return gap("squeeze rule: it takes no forcing, and at most %d states", maxSqueezed)
	}
	lemmas := []lemma{s.bound}
	for _, c := range conjuncts(within) {
		compare, ok := c.(*claim.Compare)
		if !ok || compare.Relation == claim.Equal {
			return gap("squeeze rule: the set is not given by inequalities joined by `and`")
		}
		now := compare.Gap()
		next, holds := now.Substitute(s.At(s.Steps[0])), nonNegative
		if compare.Relation.Strict() {
			holds = positive
		}
		lemmas = append(lemmas, func() argument { return s.continuous(now, "a side of "+compare.Text) }, func() argument {
			if !s.inD.With(nil, atMost(next, now)).Quick(holds(next)) {
				b := s.newLimitBox(0)
				inBox := b.known.With(s.ranging(s.closed(0)), atMost(next, now))
				for i, x := range s.States {
					inBox = inBox.With(nil, atMost(b.low[i], x), atMost(x, b.high[i]))
				}
				if !require(inBox, holds(next), "").holds() {
					return gap("could not rule out a limit point that breaks %s", compare.Text)
				}
			}
			return step("Take the limit point of an orbit that is worst for %s. It is the image of one that is no worse, "+
				"and every such image meets the inequality.", compare.Text)
		})
	}
	return chain(append(lemmas, says("By the squeeze rule, every orbit tends to the set."))...).under("squeeze rule")
}
