package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

// aboveFloor argues for a conclusion about the far future of all orbits of a map
// that D does not suit, such as a + x(t-1)/x. If each update is at least its
// constant term c, then x − c soon lies in the orthant, and obeys a map of its own.
//
// It returns failed unless that gives a proof.
func (s *study) aboveFloor(failed argument, argue func(raised *study, floor []expr.Expr) argument) argument {
	if failed.holds() || s.Period() > 1 || s.kept().holds() || slices.ContainsFunc(s.Space, model.Range.BoundedAbove) {
		return failed
	}
	floor, shifted := s.Origin(), s.Origin()
	for i, original := range s.Copies {
		floor[i] = sum(slices.DeleteFunc(s.summands(s.Steps[0][original]), s.varies))
		shifted[i] = s.States[i].Add(floor[i])
	}
	raised := *s.System
	raised.Space = slices.Repeat([]model.Range{{Lo: zero, Hi: expr.Inf(), HiOpen: true}}, s.Dim())
	raised.Steps = [][]expr.Expr{s.Step(0, shifted)}
	for i, f := range raised.Steps[0] {
		raised.Steps[0][i] = f.Sub(floor[i])
	}
	above := &claim.And{}
	for i, f := range s.Steps[0][:s.Named] {
		above.Parts = append(above.Parts, atMost(floor[i], f))
	}
	a := chain(
		func() argument { return s.keeps(s.Space) },
		func() argument { return require(s.over(s.Space), above, "") },
		says("Each update is at least its constant term. From here on, measure the states from %s.",
			spell(s.params, "c", model.Matrix{floor[:s.Named]})),
		func() argument { return argue(newStudy(s.params, &raised, false), floor) })
	if !a.holds() {
		return failed
	}
	return a
}

// squeezeAboveFloor is the squeeze rule, in whichever coordinates suit it.
func (s *study) squeezeAboveFloor(c *claim.Attracts, locate Locator) argument {
	return s.aboveFloor(s.squeeze(c, locate), func(raised *study, floor []expr.Expr) argument {
		e := slices.Clone(c.Target.Points[0])
		for i := range e {
			e[i] = e[i].Sub(floor[i])
		}
		return raised.squeeze(&claim.Attracts{Target: &claim.Target{System: raised.stated, Points: [][]expr.Expr{e}}, From: &claim.And{}}, locate)
	})
}
