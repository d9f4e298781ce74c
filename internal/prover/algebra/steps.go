package algebra

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
)

// The ways in which an argument ends.
const (
	bySigns        = "the signs of the coefficients settle it, once each range is mapped to (0, ∞)"
	byIdentity     = "the difference of the sides reduces to 0"
	byIntervals    = "interval arithmetic confirms it"
	byValue        = "exact or interval arithmetic confirms it"
	byEarlierValue = "this follows from the values above"
)

// A means is one thing that a refutation did.
type means struct {
	// phrase may have a %s, for the expressions that it was done on.
	phrase string
	on     expr.Expr
	// relation, if not empty, compares on with value.
	relation string
	value    expr.Expr
	boxes    int
}

// merged appends the items that are new.
func merged[T comparable](items []T, more ...T) []T {
	for _, item := range more {
		if !slices.Contains(items, item) {
			items = append(slices.Clip(items), item)
		}
	}
	return items
}

// argument puts the means into words, each kind once.
func argument(how []means, ending string) string {
	var kinds []string
	subjects, boxes := map[string][]expr.Expr{}, 0
	for _, m := range how {
		if boxes += m.boxes; m.phrase != byIntervals {
			kinds = merged(kinds, m.phrase)
		}
		if m.on != (expr.Expr{}) {
			subjects[m.phrase] = merged(subjects[m.phrase], m.on)
		}
	}
	for i, phrase := range kinds {
		var texts []string
		for _, on := range subjects[phrase] {
			texts = append(texts, quote(how, phrase, on))
		}
		if len(texts) > 0 {
			kinds[i] = fmt.Sprintf(phrase, list(texts))
		}
	}
	if boxes > 0 {
		intervals := byIntervals
		if boxes > 1 {
			intervals += fmt.Sprintf(" on each of %d boxes", boxes)
		}
		if ending = "the signs of the coefficients settle it, or " + intervals; len(kinds) == 0 {
			ending = intervals
		}
	}
	if len(kinds) == 0 {
		return ending
	}
	return "suppose not, and " + strings.Join(kinds, "; ") + ". Then " + ending
}

// quote names what a means was used on, with its value if every case had the same.
func quote(how []means, phrase string, on expr.Expr) string {
	uses := slices.DeleteFunc(slices.Clone(how), func(m means) bool { return m.phrase != phrase || m.on != on })
	if len(uses) == 1 && uses[0].relation != "" {
		if value, ok := Spelled(uses[0].value); ok {
			return fmt.Sprintf("%s %s %s", Brief(on), uses[0].relation, value)
		}
	}
	return Brief(on)
}

// A record collects the steps of an attempt.
type record struct {
	steps   []step
	tried   []proof.Miss
	suspect point
	// quiet is set when nobody will read the words.
	quiet bool
}

// A step gives the argument for some goals, or else is a sentence by itself.
type step struct {
	goals    []string
	argument string
}

func (p *record) say(sentences ...string) {
	for _, sentence := range sentences {
		p.steps = append(p.steps, step{argument: sentence})
	}
}

// reason says why a condition holds, given the means that refuted its failure.
func (p *Prover) reason(c claim.Cond, how []means) string {
	compare, ok := c.(*claim.Compare)
	switch reads := c.Reads(); {
	case len(how) == 0 && len(reads) == 0:
		return byValue
	case denied(c):
		return "it fails at an end or the middle of the range, or beside a root, where " + bySigns
	case !ok:
		return argument(how, bySigns)
	case len(how) == 0 && compare.Right == expr.Inf():
		return "it is defined, and so finite"
	case len(how) == 0 && !slices.ContainsFunc(reads, func(v expr.Expr) bool { return p.values[v] == v || len(expr.Variables(p.values[v])) > 0 }):
		return byEarlierValue
	case len(how) > 0 && compare.Relation == claim.Equal:
		return argument(how, "the sides agree in every case that the signs allow")
	case len(how) > 0:
		return argument(how, bySigns)
	}
	gap, ok := p.scope().lookup(compare.Left.Sub(compare.Right))
	if !ok {
		return bySigns
	}
	factored := p.simplified(gap[0], glanceWork)
	text, short := Spelled(factored)
	switch {
	case compare.Relation == claim.Equal && short && !factored.IsZero():
		return "this follows from the equations that are given"
	case compare.Relation == claim.Equal:
		return byIdentity
	case factored.IsZero():
		return "the sides are equal"
	case !short:
		return bySigns
	case compare.Right.IsZero():
		return "the left side is " + text + ", and each factor keeps its sign on the region"
	}
	return "the left side less the right is " + text + ", and each factor keeps its sign on the region"
}

// denied reports whether c says that a quantified condition is false.
func denied(c claim.Cond) bool {
	not, ok := c.(*claim.Not)
	if ok {
		_, ok = not.Cond.(*claim.Forall)
	}
	return ok
}

// add adds a goal to the step with the same argument, if there is one since
// the last sentence.
func (p *record) add(goal, text string) {
	for i := len(p.steps) - 1; i >= 0 && len(p.steps[i].goals) > 0; i-- {
		if p.steps[i].argument == text {
			p.steps[i].goals = merged(p.steps[i].goals, goal)
			return
		}
	}
	p.steps = append(p.steps, step{[]string{goal}, text})
}

func (p *record) fail(goal string, suspect point, exhausted bool) {
	why := "neither sign certificates nor interval arithmetic settle it"
	switch {
	case suspect != nil:
		why = "it appears to fail at a point of the region"
	case exhausted:
		why = "the work budget ran out"
	}
	p.tried, p.suspect = append(p.tried, proof.Miss{Obstacle: fmt.Sprintf("%s: %s.", goal, why)}), suspect
}

func (p *record) attempt() claim.Attempt {
	if len(p.tried) > 0 {
		return claim.Attempt{Tried: p.tried, Suspect: p.suspect}
	}
	a := claim.Attempt{Proved: true}
	for _, s := range p.steps {
		if len(s.goals) == 0 {
			a.Steps = proof.AppendNew(a.Steps, proof.Say("%s", s.argument))
		} else {
			a.Steps = proof.AppendNew(a.Steps, proof.Say("%s: %s.", list(s.goals), s.argument))
		}
	}
	return a
}

// Wording returns a condition in the user's words, as far as it has them.
func Wording(c claim.Cond) string {
	join := func(word string, parts ...claim.Cond) string {
		texts := make([]string, len(parts))
		for i, part := range parts {
			texts[i] = Wording(part)
			switch part.(type) {
			case *claim.And, *claim.Or, *claim.Iff:
				texts[i] = "(" + texts[i] + ")"
			}
		}
		return strings.Join(slices.Compact(texts), word)
	}
	switch c := c.(type) {
	case *claim.And:
		return join(" and ", c.Parts...)
	case *claim.Or:
		return join(" or ", c.Parts...)
	case *claim.Iff:
		return join(" iff ", c.A, c.B)
	case *claim.Not:
		return cmp.Or(c.Text, "not ("+Wording(c.Cond)+")")
	case *claim.Compare:
		if c.Text == "" {
			return fmt.Sprintf("%s %v %s", Brief(c.Left), c.Relation, Brief(c.Right))
		}
		return c.Text
	case *claim.Forall:
		return cmp.Or(c.Text, Wording(c.Body))
	case *claim.Provided:
		return Wording(c.Body)
	}
	return c.Wording()
}

// Spelled prints an expression, if it is short.
func Spelled(e expr.Expr) (text string, ok bool) {
	if !proof.Short(e) {
		return "", false
	}
	return e.String(), true
}

// Brief prints an expression, or says that it is long.
func Brief(e expr.Expr) string { return proof.Brief(e) }

// list joins the first few items with commas.
func list(items []string) string {
	const maxItems = 6
	if len(items) > maxItems {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:maxItems-1], ", "), len(items)-maxItems+1)
	}
	return strings.Join(items, ", ")
}

// Statement returns a condition as the text of a step.
func Statement(c claim.Cond) proof.Text { return proof.Source(Wording(c)) }
