package algebra

import (
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
)

// A record collects the outline of an attempt, or the reason why it fails. A nil record keeps nothing.
type record struct {
	steps   []proof.Step
	tried   []proof.Miss
	suspect point
}

func (r *record) add(steps ...proof.Step) {
	if r != nil {
		r.steps = proof.AppendNew(r.steps, steps...)
	}
}

func (r *record) attempt() claim.Attempt {
	if len(r.tried) > 0 {
		return claim.Attempt{Tried: r.tried, Suspect: r.suspect}
	}
	return claim.Attempt{Proved: true, Steps: r.steps}
}

// proved adds the step for a goal, whose failure an argument has refuted.
func (r *record) proved(p *Prover, goal claim.Cond, failure formula, how argument) {
	compare, isCompare := goal.(*claim.Compare)
	_, isDomain := goal.(*defined)
	// What the ranges say themselves needs no step, unless the user asks for it.
	if r == nil || (isDomain || isCompare && compare.Text == "") && how.onlyRanges() {
		return
	}
	r.add(proof.Step{
		Goal:    proof.Textf("%v.", Statement(goal)),
		Method:  method(goal, failure, how),
		Algebra: &calculation{goal, p.assumed, failure, how},
	})
}

// method sums up an argument, in words that can follow "by".
func method(goal claim.Cond, failure formula, how argument) string {
	methods := how.methods()
	compare, _ := goal.(*claim.Compare)
	switch last := len(methods) - 1; {
	case last > 0:
		return strings.Join(methods[:last], ", ") + " and " + methods[last]
	case last == 0:
		return methods[0]
	case compare != nil && compare.Right == expr.Inf():
		return "being defined"
	case len(expr.Variables(failure.exprs()...)) == 0:
		return "its value"
	case compare != nil && compare.Relation == claim.Equal:
		return byExpansion
	}
	return "the signs of terms and factors"
}

const byExpansion = "multiplying out"

// failed says which goal resisted, and what might help.
func (r *record) failed(p *Prover, goal claim.Cond, suspect point, exhausted bool) {
	miss := proof.Miss{Advice: p.advice(goal)}
	why := "neither the signs of coefficients nor interval arithmetic settle it"
	switch {
	case suspect != nil:
		why, miss.Advice = "it appears to fail at a point of the region", ""
	case exhausted:
		why = "the polynomials grow too large for the work that is allowed"
	}
	miss.Obstacle = fmt.Sprintf("%s: %s.", Wording(goal), why)
	r.tried, r.suspect = append(r.tried, miss), suspect
}

// advice suggests how to make a goal smaller. Each variable fewer shrinks the
// polynomials, most of all the one that occurs most often.
func (p *Prover) advice(goal claim.Cond) string {
	uses := map[expr.Expr]int{}
	for _, e := range expr.Nodes(p.scope().read(goal).notYes.exprs()...) {
		a, b := e.Operands()
		uses[a]++
		uses[b]++
	}
	var busiest *claim.Variable
	for _, v := range p.variables {
		// A solution's coordinates, such as E.x, are not the user's to set.
		settable := v.Member == nil && !strings.ContainsAny(v.Symbol.Name(), ".[(")
		if settable && uses[v.Symbol] > 0 && (busiest == nil || uses[v.Symbol] > uses[busiest.Symbol]) {
			busiest = &v
		}
	}
	if busiest == nil {
		return ""
	}
	name, middle := busiest.Symbol.Name(), expr.Rat(p.given.span(busiest.Symbol).Middle())
	if !slices.ContainsFunc(p.variables, func(v claim.Variable) bool { return v != *busiest && uses[v.Symbol] > 0 }) {
		return fmt.Sprintf("Split the claim at %s = %v with assume lines, to find the part that resists.", name, middle)
	}
	return fmt.Sprintf("Split the claim at %s = %v with assume lines, or scale a parameter away with a set line.", name, middle)
}
