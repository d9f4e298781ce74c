package resolve

import (
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/text/syntax"
)

// checkNames makes sure that every name is known, even where no claim leads.
// In a file with no param line, it declares the unknown ones as parameters.
func (f *File) checkNames() {
	declared := len(f.order)
	c := checker{plan: &plan{file: f}}
	for _, d := range f.order[:declared] {
		if d.update != nil && d.update.Row == 0 {
			c.check(d.update.Body, nil)
		}
		if d.declared != nil {
			c.variable(d.declared)
		}
		for _, body := range d.formulas {
			c.check(body.body, body.params)
		}
	}
	c.classes()
	for _, e := range f.tree.Starts {
		c.check(e.Body, nil)
	}
	for _, condition := range f.tree.Where {
		c.check(condition, nil)
	}
	lines := 0
	for _, b := range f.tree.Claims {
		c.plan = f.gather(b, nil)
		c.lines()
		if !slices.ContainsFunc(c.plan.lines, func(l line) bool { return l.Keyword == "show" }) {
			panic(b.Errorf("the claim %s shows nothing", b.ID).Hintf("add an indented line: show CONDITION"))
		}
		if lines += len(c.plan.lines); c.visited+lines > maxClaimWork {
			panic(b.Errorf("with their givens put in, the claims are beyond the limit of %d operations", maxClaimWork))
		}
	}
	for _, d := range f.order[declared:] {
		f.checkFlattened(d.name)
		if factors := f.factors(d.name); slices.ContainsFunc(factors, func(d *decl) bool { return d.kind == state }) {
			panic(d.name.Errorf("%s is not declared, and looks like a product", d.name.Spelling).
				Hintf("write %s, or declare the parameters in a param line", strings.Join(spellings(factors), "*")))
		}
	}
}

// A checker looks for unknown names.
type checker struct {
	plan *plan
	// sealed says that the file is loaded, and takes no more parameters.
	sealed  bool
	visited int
	// alone holds the names that the model uses with no bracket after them.
	alone map[string]bool
}

func (c *checker) lines() {
	for _, line := range c.plan.lines {
		c.check(line.Condition, nil)
		for _, item := range line.Items {
			c.check(item, nil)
		}
		for _, v := range line.Variables {
			if c.plan.offered[c.plan.settable(syntax.HeadName(v.Head).Key)] == nil {
				c.variable(v)
			}
		}
		for _, e := range line.Equations {
			if line.Keyword == "set" {
				c.setting(e, nil)
			} else {
				c.check(e.Body, paramsOf(e.Head))
			}
		}
	}
}

func (c *checker) variable(v *syntax.Variable) {
	c.check(v.Value, nil)
	c.check(v.Domain, nil)
	if v.Distribution != nil {
		familyOf(v.Distribution)
		for _, arg := range v.Distribution.Args {
			c.check(arg, nil)
		}
	}
}

func (c *checker) setting(e *syntax.Equation, bound []*syntax.Name) {
	name := syntax.HeadName(e.Head)
	if c.plan.settable(name.Key) == nil && c.mayDeclare() && len(c.plan.file.states) == 0 {
		c.plan.file.declare(&decl{kind: parameter, name: name})
	}
	if s := c.plan.setting(e); s.formula.label == nil {
		c.check(s.formula.body, slices.Concat(bound, s.formula.params))
	}
}

func (c *checker) mayDeclare() bool { return !c.sealed && len(c.plan.file.tree.Params) == 0 }

func (c *checker) check(n syntax.Node, bound []*syntax.Name) {
	known := func(name *syntax.Name) bool {
		return c.plan.lookup(name.Key, true) != nil || slices.ContainsFunc(bound, func(b *syntax.Name) bool { return b.Key == name.Key })
	}
	syntax.Walk(n, func(n syntax.Node) bool {
		c.visited += 1 + len(bound)/cheap
		switch n := n.(type) {
		case *syntax.In:
			if class, named := n.Domain.(*syntax.Name); named {
				c.plan.file.class(class)
				c.check(n.X, bound)
				return false
			}
		case *syntax.With:
			c.check(n.X, bound)
			for _, e := range n.Settings {
				c.setting(e, bound)
			}
			return false
		case *syntax.Binary:
			if base, ok := syntax.Bare(n.X).(*syntax.Name); ok && n.Op == "^" && base.Key == "e" {
				c.check(n.Y, bound)
				return false
			} else if ok && n.Op == "^" && base.Key == "E" && !known(base) {
				c.checkEuler(n)
			}
		case *syntax.Apply:
			if name, ok := n.X.(*syntax.Name); ok && !known(name) && builtins[name.Key].most > 0 {
				inner := slices.Concat(bound, boundBy(name.Key, n.Args))
				for _, arg := range n.Args {
					c.check(arg, inner)
				}
				return false
			} else if ok && !known(name) && builtins[name.Key].eval == nil && name.Key != c.plan.file.tree.Index && n.Open != '_' {
				c.checkCall(name, n, bound)
			}
		case *syntax.Name:
			if !known(n) && n.Key != c.plan.file.tree.Index {
				c.unknown(n, bound)
			}
		}
		return true
	})
}

// unknown deals with a name that nothing declares and that is not being called.
func (c *checker) unknown(name *syntax.Name, bound []*syntax.Name) {
	b, builtin := builtins[name.Key]
	switch {
	case c.mayDeclare() && (builtin || missingFunctions[name.Key] == "") && (!builtin || b.term && b.least > 0 || name.Key == "e"):
		// An e that stands alone keeps its usual value until it is given another.
		c.plan.file.declare(&decl{kind: parameter, name: name})
	case !builtin:
		panic(c.plan.unknown(name, bound))
	}
}

// boundBy returns the names that a call of a built-in function binds.
func boundBy(function string, args []syntax.Node) (names []*syntax.Name) {
	switch {
	case len(args) < 2:
	case function == "limit":
		args = args[1:]
	case function == "forall" || function == "exists" || function == "sup":
		args = args[:len(args)-1]
	default:
		return nil
	}
	for _, arg := range args {
		if in, ok := arg.(*syntax.In); ok {
			arg = in.X
		}
		if name, ok := arg.(*syntax.Name); ok {
			names = append(names, name)
		}
	}
	return names
}

// unknown is the error for a name that is not declared.
func (p *plan) unknown(name *syntax.Name, bound []*syntax.Name) *syntax.Error {
	err := name.Errorf("%s is not declared", name.Spelling)
	if hint := p.suggest(name, bound); hint != "" {
		return err.Hintf("%s", hint)
	}
	return err.Hintf("declare it with param %s, or in a claim with for %[1]s in (0, 1)", name.Spelling)
}

// suggest guesses at what a name was meant to be, or returns "".
func (p *plan) suggest(name *syntax.Name, bound []*syntax.Name) string {
	if hint := missingFunctions[name.Key]; hint != "" {
		return hint
	}
	if factors := p.file.factors(name); factors != nil {
		return "did you mean " + strings.Join(spellings(factors), "*") + "?"
	}
	stem := strings.TrimRight(name.Key, "0123456789")
	if d := p.file.decls[stem]; d != nil && d.kind == state {
		return fmt.Sprintf("write %s(%s) for a time, or %[1]s^%[2]s for a power", d.name.Spelling, name.Key[len(stem):])
	}
	candidates := spellings(slices.DeleteFunc(slices.Concat(p.order, p.file.order), func(d *decl) bool { return d.name.Key == name.Key }))
	for _, b := range bound {
		candidates = append(candidates, b.Spelling)
	}
	for _, b := range sortedKeys(builtins) {
		// Short names are all near each other: sinc is no slip for sin or sinh, but epx is one for exp.
		if len(b) > 4 || strings.Trim(strings.ToLower(name.Key), b) == "" {
			candidates = append(candidates, b)
		}
	}
	if near := syntax.Nearest(name.Spelling, candidates); near != "" {
		return "did you mean " + near + "?"
	}
	return ""
}

// factors splits a name into several that the file knows, or returns nil.
func (f *File) factors(name *syntax.Name) []*decl {
	const longest = 32
	key := name.Key
	if len(key) > longest || syntax.Typeset(key).Greek != "" {
		return nil
	}
	// from[i] is a way to split key[i:].
	from := make([][]*decl, len(key)+1)
	for i := len(key) - 1; i >= 0; i-- {
		for j := i + 1; j <= len(key); j++ {
			if d := f.decls[key[i:j]]; d != nil && j-i < len(key) && (j == len(key) || from[j] != nil) {
				from[i] = append([]*decl{d}, from[j]...)
			}
		}
	}
	return from[0]
}
