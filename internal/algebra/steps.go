package algebra

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/claim"
)

// The ways in which an argument ends.
const (
	bySigns     = "each factor has one sign, as its coefficients show once the ranges are mapped to (0, ∞)"
	byIdentity  = "both sides have the same normal form"
	byIntervals = "interval arithmetic confirms it"
	byValue     = "exact or interval arithmetic confirms it"
)

// A means is one thing that a refutation did.
type means struct {
	// phrase may have a %s, for the expressions that it was done on.
	phrase string
	on     expr.Expr
	boxes  int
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
	names, boxes := map[string][]string{}, 0
	for _, m := range how {
		if boxes += m.boxes; m.phrase != byIntervals {
			kinds = merged(kinds, m.phrase)
		}
		if m.on != (expr.Expr{}) {
			names[m.phrase] = merged(names[m.phrase], Brief(m.on))
		}
	}
	for i, phrase := range kinds {
		if len(names[phrase]) > 0 {
			kinds[i] = fmt.Sprintf(phrase, list(names[phrase]))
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
	return strings.Join(kinds, "; ") + "; then " + ending
}

// A proof collects the steps of an attempt.
type proof struct {
	steps   []step
	tried   []string
	suspect point
	// quiet is set when nobody will read the words.
	quiet bool
}

// A step gives the argument for some goals, or else is a sentence by itself.
type step struct {
	goals    []string
	argument string
}

func (p *proof) say(sentence string) { p.steps = append(p.steps, step{argument: sentence}) }

// record adds a goal to the step with the same argument, if there is one since
// the last sentence.
func (p *proof) record(c claim.Cond, goal string, how []means) {
	if _, ok := c.(*defined); ok && len(how) == 0 {
		return
	}
	ending := bySigns
	if compare, ok := c.(*claim.Compare); ok && compare.Relation == claim.Equal {
		ending = byIdentity
	} else if len(c.Reads()) == 0 && len(how) == 0 {
		ending = byValue
	}
	text := argument(how, ending)
	for i := len(p.steps) - 1; i >= 0 && len(p.steps[i].goals) > 0; i-- {
		if p.steps[i].argument == text {
			p.steps[i].goals = merged(p.steps[i].goals, goal)
			return
		}
	}
	p.steps = append(p.steps, step{[]string{goal}, text})
}

func (p *proof) fail(goal string, suspect point, exhausted bool) {
	why := "neither sign certificates nor interval arithmetic settle it"
	switch {
	case suspect != nil:
		why = "it appears to fail at a point of the region"
	case exhausted:
		why = "the work budget ran out"
	}
	p.tried, p.suspect = append(p.tried, fmt.Sprintf("%s: %s.", goal, why)), suspect
}

func (p *proof) attempt() claim.Attempt {
	if len(p.tried) > 0 {
		return claim.Attempt{Tried: p.tried, Suspect: p.suspect}
	}
	a := claim.Attempt{Proved: true}
	for _, s := range p.steps {
		if len(s.goals) == 0 {
			a.Steps = merged(a.Steps, s.argument)
		} else {
			a.Steps = merged(a.Steps, fmt.Sprintf("%s: %s.", list(s.goals), s.argument))
		}
	}
	return a
}

func juryStep(c *claim.Stable, conditions int) string {
	if conditions == 0 {
		return Wording(c) + ": every eigenvalue is 0."
	}
	return fmt.Sprintf("By Jury's test, %s holds if the quantities J1 to J%d, from its characteristic polynomial, are positive.", Wording(c), conditions)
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
		return cmp.Or(c.Text, "not "+join("", c.Cond))
	case *claim.Compare:
		if c.Text == "" {
			return fmt.Sprintf("%s %v %s", Brief(c.Left), c.Relation, Brief(c.Right))
		}
		return c.Text
	case *claim.Approx:
		return c.Text
	case *claim.Stable:
		return cmp.Or(c.Text, "stability")
	case *claim.Unstable:
		return cmp.Or(c.Text, "instability")
	case *claim.Forall:
		return cmp.Or(c.Text, Wording(c.Body))
	case *claim.Attracts:
		return c.Text
	case *claim.Bounded:
		return c.Text
	case *claim.Persistent:
		return c.Text
	case *claim.Absorbing:
		return c.Text
	}
	return "Every term is defined"
}

// Brief prints an expression, or only its start if it is long.
func Brief(e expr.Expr) string {
	const maxNodes, maxRunes = 60, 60
	if len(expr.Nodes(e)) > maxNodes {
		return "…"
	}
	text := e.String()
	if utf8.RuneCountInString(text) > maxRunes {
		return string([]rune(text)[:maxRunes]) + "…"
	}
	return text
}

// list joins the first few items with commas.
func list(items []string) string {
	const maxItems = 6
	if len(items) > maxItems {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:maxItems-1], ", "), len(items)-maxItems+1)
	}
	return strings.Join(items, ", ")
}
