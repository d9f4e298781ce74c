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

// inOtherCoordinates applies the limit-set rule after a change of coordinates,
// in which a box may fit the limit sets better. It tries the claim's hints, or
// else each sum of states that the updates hold, in place of one of its terms.
func (o *orbits) inOtherCoordinates() argument {
	if o.settled == o.all || o.absent != 0 {
		return argument{}
	}
	attempt := attempt{finite: o.finite, away: o.away, settled: o.settled}
	if _, tried := o.attempts[attempt]; !tried {
		o.attempts[attempt] = o.tryCoordinates()
	}
	return o.attempts[attempt]
}

func (o *orbits) tryCoordinates() argument {
	var ways []lemma
	for _, hint := range o.hints.Coordinates {
		if hint[0].System == o.stated {
			ways = append(ways, func() argument {
				return o.inCoordinates(hint, unaided,
					thorough).under("by coordinates").withGaps(func(m *proof.Miss) { m.Met += hintPriority })
			})
		}
	}
	if len(ways) == 0 && len(o.heads.members())*o.Period() <= maxExtremes && o.offTheFaces(o.all, 0).holds() {
		for _, coordinates := range o.withSums() {
			ways = append(ways, func() argument { return o.inCoordinates(coordinates, unaided) })
		}
	}
	if len(ways) == 0 {
		return argument{}
	}
	return either(ways...)
}

// withSums returns the coordinates that the updates suggest.
func (o *orbits) withSums() (systems [][]claim.Quantity) {
	for _, node := range expr.Nodes(slices.Concat(o.Steps...)...) {
		terms := o.statesIn(node)
		if node.Op() != expr.OpAdd || !terms.within(o.heads) || len(terms.members()) < 2 ||
			!o.vanishes(node.Sub(sum(terms.of(o.States)))) {
			continue
		}
		for _, replaced := range terms.members() {
			coordinates := make([]claim.Quantity, o.Dim())
			for i, x := range o.States {
				coordinates[i].Of = []expr.Expr{x}
			}
			coordinates[replaced].Of[0] = node
			systems = append(systems, coordinates)
		}
	}
	return systems
}

func (o *orbits) inCoordinates(coordinates []claim.Quantity, efforts ...effort) argument {
	var formulas, variables []expr.Expr
	for _, c := range coordinates {
		if len(slices.Compact(slices.Clone(c.Of))) > 1 {
			return gap("%s changes with time", c.Text)
		}
		formulas, variables = append(formulas, c.Of[0]), append(variables, o.nameCoordinate(c, variables))
	}
	// Delayed copies need not be listed.
	for _, x := range (o.all &^ o.heads &^ o.statesIn(sum(formulas))).of(o.States) {
		formulas, variables = append(formulas, x), append(variables, x)
	}
	p := o.limitRegion()
	var changed *orbits
	a := chain(
		func() argument { return o.compact(o.all) },
		func() argument { return o.continuousOn(p, sum(formulas), "a coordinate") },
		func() (a argument) {
			changed, a = o.changeCoordinates(formulas, variables)
			return a
		},
		func() (whole argument) {
			for changed.settled != changed.all && whole.holds() {
				var ways []lemma
				for _, effort := range efforts {
					ways = append(ways, func() argument { return changed.closeIn(changed.all, 1, effort) })
				}
				whole = chain(whole.restated, func() argument { return either(ways...) })
			}
			return whole
		})
	if a.holds() {
		o.settle(o.all)
	}
	return a
}

// nameCoordinate returns the state that a coordinate is, or a new variable for it.
func (o *orbits) nameCoordinate(c claim.Quantity, taken []expr.Expr) expr.Expr {
	if slices.Contains(o.States, c.Of[0]) {
		return c.Of[0]
	}
	if named, err := expr.Parse(c.Text); err == nil && named.Op() == expr.OpVar {
		return o.params.Rename(named)
	}
	taken = slices.Concat(taken, o.States, claim.Symbols(o.params.Variables()))
	name := "W"
	for k := 1; slices.ContainsFunc(taken, func(v expr.Expr) bool { return v.Name() == name }); k++ {
		name = fmt.Sprint("W", k)
	}
	return o.params.Rename(expr.Var(name))
}

// changeCoordinates returns a store for the limit sets, as seen in new variables.
func (o *orbits) changeCoordinates(formulas, variables []expr.Expr) (*orbits, argument) {
	back, a := o.invert(formulas, variables)
	if !a.holds() {
		return nil, a
	}
	p := o.limitRegion()
	sys := &model.System{States: variables, Named: len(variables)}
	for k, formula := range formulas {
		r := model.Reals()
		if p.Quick(nonNegative(formula)) {
			r.Lo, r.LoOpen = zero, p.Quick(positive(formula))
		}
		sys.Copies, sys.Space = append(sys.Copies, k), append(sys.Space, r)
	}
	for _, updates := range o.Steps {
		sys.Steps = append(sys.Steps, expr.Substitute(back, expr.Substitute(o.At(updates), formulas...)...))
	}
	s := newStudy(o.params, sys, &premises{})
	changed := &orbits{study: s, search: newSearch(), box: sys.Space, finite: s.all}
	changed.nonNegative = s.all.where(func(k int) bool { return sys.Space[k].BoundedBelow() })
	changed.away = changed.nonNegative.where(func(k int) bool { return sys.Space[k].LoOpen })
	changed.takeEnds()

	var definitions, updates []proof.Text
	for k, y := range variables {
		if y != formulas[k] {
			definitions = append(definitions, proof.Textf("%v = %v", y, formulas[k]))
		}
		for t := range s.Steps {
			s.Steps[t][k] = s.collected(s.Steps[t][k])
			updates = append(updates, proof.Textf("%v′ = %v%s", y, s.Steps[t][k], s.during(t)))
		}
	}
	return changed, a.then(step("With %v, the map is %v.", proof.Join(definitions, " and "), proof.Join(updates, "; ")))
}

// invert returns the substitution that writes the states in the new variables,
// and shows that it is right on the limit sets.
func (o *orbits) invert(formulas, variables []expr.Expr) (map[expr.Expr]expr.Expr, argument) {
	forth := map[expr.Expr]expr.Expr{}
	var equations []expr.Expr
	for k, y := range variables {
		if y != formulas[k] {
			forth[y], equations = formulas[k], append(equations, formulas[k].Sub(y))
		}
	}
	replaced := o.all.where(func(i int) bool { return !slices.Contains(variables, o.States[i]) }).of(o.States)
	for _, values := range o.params.Guess(equations, replaced) {
		if slices.ContainsFunc(replaced, func(x expr.Expr) bool { return reads(sum(values), x) }) ||
			len(expr.Jumps(variables, values...)) > 0 {
			continue
		}
		if a := shown(o.limitRegion(), algebra.Same(expr.Substitute(forth, values...), replaced), ""); a.holds() {
			back := pairs(replaced, values)
			for y, formula := range forth {
				back[formula] = y
			}
			return back, a
		}
	}
	return nil, gap("the coordinates are not shown to determine the state")
}

// collected adds up the terms of e that read the same states.
func (s *study) collected(e expr.Expr) expr.Expr {
	groups := s.grouped(e)
	for k, group := range groups {
		groups[k] = tidy(s.params, group)
	}
	return sum(groups)
}
