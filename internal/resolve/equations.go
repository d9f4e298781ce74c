package resolve

import (
	"slices"

	"github.com/verdict/verdict/internal/mathml"
	"github.com/verdict/verdict/internal/syntax"
)

// Equations returns the file's updates, and after them its definitions and the
// alternatives of its choices, each as a MathML element.
func (f *File) Equations() []string {
	var equations []string
	add := func(head, body syntax.Node, label string) {
		equations = append(equations, f.typeset(head, body, label))
	}
	for _, u := range f.tree.Updates {
		if u.Column == nil {
			add(u.Head, u.Body, "")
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
			if formula.label == nil {
				add(heads[d.name], formula.body, "")
			} else {
				add(heads[d.name], formula.body, formula.label.Spelling)
			}
		}
	}
	return equations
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

// Declarations returns the file's states and parameters, one to a line, with
// their values and ranges.
func (f *File) Declarations() []string {
	var lines []string
	for _, v := range slices.Concat(f.tree.States, f.tree.Params) {
		line := "param "
		if len(lines) < len(f.tree.States) {
			line = "state "
		}
		line += v.Head.Where().Text()
		if v.Value != nil {
			line += " = " + v.Value.Where().Text()
		}
		if v.Domain != nil {
			line += " in " + v.Domain.Where().Text()
		}
		if v.Distribution != nil {
			line += " ~ " + v.Distribution.Text()
		}
		lines = append(lines, line)
	}
	return lines
}
