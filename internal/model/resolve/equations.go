package resolve

import (
	"slices"

	"github.com/verdict/verdict/internal/text/mathml"
	"github.com/verdict/verdict/internal/text/syntax"
)

// Equations returns the file's updates, and its definitions with the
// alternatives of its choices, each as a MathML element.
func (f *File) Equations() (updates, definitions []string) {
	add := func(head, body syntax.Node, label string) {
		definitions = append(definitions, f.typeset(head, body, label))
	}
	for _, u := range f.tree.Updates {
		if u.Column == nil {
			updates = append(updates, f.typeset(u.Head, u.Body, ""))
		} else if u.Row == 0 {
			add(u.Column, u.Body, "")
		}
	}
	heads := map[*syntax.Name]syntax.Node{}
	for _, e := range f.tree.Definitions {
		heads[syntax.HeadName(e.Head)] = e.Head
	}
	for _, c := range f.tree.Choices {
		heads[syntax.HeadName(c.Head)] = c.Head
	}
	for _, d := range f.order {
		for _, formula := range d.formulas {
			head, label := heads[d.name], ""
			if formula.class != nil {
				head = &syntax.In{X: d.name, Domain: formula.class.Name}
			}
			if formula.label != nil {
				label = formula.label.Spelling
			}
			add(head, formula.body, label)
		}
	}
	return updates, definitions
}

func (f *File) typeset(head, body syntax.Node, label string) (element string) {
	// A call and a product look alike unless a power follows, so it is enough
	// to know the names that are plain numbers.
	isProduct := func(a *syntax.Apply) bool {
		name, ok := a.X.(*syntax.Name)
		if !ok || a.Open != '(' || len(a.Args) != 1 || a == head {
			return false
		}
		_, whole := syntax.Integer(a.Args[0])
		_, _, timed := syntax.Offset(a.Args[0])
		d := f.decls[name.Key]
		return d == nil && builtins[name.Key].most == 0 || d != nil && d.arity() == 0 && (d.kind == parameter || !whole && !timed)
	}
	var err error
	func() {
		defer syntax.Catch(&err)
		element = mathml.Equation(head, body, label, isProduct)
	}()
	if err != nil { // an ambiguous power, in a definition that nothing uses
		return mathml.Equation(head, body, label, func(*syntax.Apply) bool { return false })
	}
	return element
}

// Declarations returns the file's state and param lines, and then its classes and given blocks.
func (f *File) Declarations() []string {
	lines := slices.Concat(declarationLines("state ", f.tree.States), declarationLines("param ", f.tree.Params))
	for _, c := range f.tree.Classes {
		lines = append(lines, "", c.Raw())
	}
	for _, b := range f.tree.Givens {
		lines = append(lines, "", b.Raw())
	}
	return lines
}

// declarationLines puts the variables that share a range on one line.
func declarationLines(keyword string, variables []*syntax.Variable) (lines []string) {
	line := keyword
	for i, v := range variables {
		if line += v.Head.Where().Text(); v.Value != nil {
			line += " = " + v.Value.Where().Text()
		}
		if i+1 < len(variables) && variables[i+1].Domain == v.Domain && variables[i+1].Distribution == v.Distribution {
			line += ", "
			continue
		}
		if v.Domain != nil {
			line += " in " + v.Domain.Where().Text()
		}
		if v.Distribution != nil {
			line += " ~ " + v.Distribution.Text()
		}
		lines, line = append(lines, line), keyword
	}
	return lines
}
