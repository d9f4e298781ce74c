package resolve

import (
	"slices"

	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/text/syntax"
)

// A Control is a name that a user would set in order to explore the model.
type Control struct {
	Name string
	// Head is the left side of its setting: the name, or f(z) for a function of a class. Class names that class.
	Head, Class string
	// IsState says that setting the name gives a state its start.
	IsState bool
	// Value is the file's own text for it, or "".
	Value string
	// Options lists the alternatives of a choice, or the values of a finite range.
	Options []string
}

// Controls returns the file's parameters, choices, functions and states, in the order of the text.
func (f *File) Controls() []Control {
	var controls []Control
	for _, d := range f.order {
		c := Control{Name: d.name.Spelling, Head: d.name.Spelling, IsState: d.kind == state}
		switch {
		case d.kind == choice:
			for _, alternative := range d.formulas {
				if alternative.class == nil { // a whole class has no numbers
					c.Options = append(c.Options, alternative.text())
				}
			}
			c.Value = d.formulas[0].text()
		case d.kind == function:
			c.Head, c.Class = d.signature(), d.formulas[0].class.ID
		case d.kind == state:
			c.Value = textOf(f.starts[slot{d, 0}])
		case d.isConstant():
			c.Value = d.formulas[0].text()
		case d.kind != parameter || d.arity() > 0:
			continue
		case d.declared != nil:
			c.Value = textOf(d.declared.Value)
			if finite, ok := d.declared.Domain.(*syntax.Finite); ok {
				c.Options = matrix.Map(finite.Items, textOf)
			}
		}
		controls = append(controls, c)
	}
	return controls
}

func textOf(n syntax.Node) string {
	if n == nil {
		return ""
	}
	return n.Where().Text()
}

// An Assignment is one item of --set, such as b = 2 or f(z) = 1/(1 + z).
type Assignment struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// AtWitness returns the settings that put the model at a point of a claim's region: the point's own values, and the
// claim's set lines. Those may read the claim's variables, which the model does not know, so their values are put in.
func (f *File) AtWitness(id string, s Settings, point []Assignment) ([]Assignment, error) {
	p, err := f.planClaim(id, s)
	if err != nil {
		return nil, err
	}
	return p.assignments(point), nil
}

// Given returns the settings of some given blocks.
func (f *File) Given(names []string) ([]Assignment, error) {
	p, err := f.plan(nil, Settings{Use: names})
	if err != nil {
		return nil, err
	}
	return p.assignments(nil), nil
}

func (p *plan) assignments(point []Assignment) []Assignment {
	var settings []Assignment
	variables := map[string]string{}
	for _, a := range point {
		if key := syntax.Canonical(a.Name); p.locals[key] != nil {
			variables[key] = a.Value
		} else {
			settings = append(settings, a)
		}
	}
	var spellOut func(*formula) string
	spellOut = func(of *formula) string {
		if of.label != nil {
			return of.text()
		}
		return syntax.Rewrite(of.body, func(name *syntax.Name) string {
			d := p.locals[name.Key]
			switch {
			case d == nil || slices.ContainsFunc(of.params, func(arg *syntax.Name) bool { return arg.Key == name.Key }):
				return ""
			case variables[name.Key] != "":
				return "(" + variables[name.Key] + ")"
			case d.kind == local && d.arity() == 0:
				return "(" + spellOut(d.formulas[0]) + ")"
			}
			return ""
		})
	}
	for _, slot := range p.setOrder {
		if set := p.settings[slot]; p.locals[slot.decl.name.Key] != slot.decl {
			settings = append(settings, Assignment{set.head(), spellOut(set.formula)})
		}
	}
	return settings
}
