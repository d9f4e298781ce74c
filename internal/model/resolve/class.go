package resolve

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/text/syntax"
)

// A class is a set of functions: those that meet its lines at all their arguments.
type class struct {
	*syntax.Class
	arguments []*syntax.Variable
	// lines are its assumptions, split at "and" and at the links of a chain.
	lines []hypothesis
	// total, if there is one, is what a formula of a single argument is applied to.
	total *syntax.Equation
}

func (c *class) argumentNames() []*syntax.Name {
	names := make([]*syntax.Name, len(c.arguments))
	for i, v := range c.arguments {
		names[i] = syntax.HeadName(v.Head)
	}
	return names
}

// declareClasses reads the classes, and declares the names of the function lines.
func (f *File) declareClasses() {
	f.classes = map[string]*class{}
	for _, tree := range f.tree.Classes {
		if old := f.classes[tree.Name.Key]; old != nil {
			panic(tree.Name.Errorf("there is already a class %s, on line %d", tree.ID, old.Line()))
		}
		f.classes[tree.Name.Key] = newClass(tree)
	}
	for _, v := range f.tree.Functions {
		name, c := syntax.HeadName(v.Head), f.class(v.Domain.(*syntax.Name))
		whole := &formula{Span: name.Span, params: c.argumentNames(), class: c}
		f.declare(&decl{kind: function, name: name, formulas: []*formula{whole}})
	}
}

func newClass(tree *syntax.Class) *class {
	c, split := &class{Class: tree}, &plan{}
	taken := []string{tree.Member.Key}
	for _, line := range tree.Lines {
		for _, v := range line.Variables {
			name, plain := v.Head.(*syntax.Name)
			_, ranged := v.Domain.(*syntax.Interval)
			if !plain || !ranged || v.Value != nil || v.Distribution != nil || name.Primes > 0 {
				panic(v.Head.Where().Errorf("a for line of a class gives each argument an interval").
					Hintf("write for z in [0, inf)"))
			}
			if slices.Contains(taken, name.Key) {
				panic(name.Errorf("the class %s already has a %s", tree.ID, name.Spelling))
			}
			c.arguments, taken = append(c.arguments, v), append(taken, name.Key)
		}
		for _, let := range line.Equations {
			if _, plain := let.Head.(*syntax.Name); c.total != nil || !plain {
				panic(let.Errorf("a class has at most one let, of a plain name").
					Hintf("it says what a formula of one argument reads, as in let total = x + y"))
			}
			c.total = let
		}
		if line.Condition != nil {
			split.assume(line.Condition)
		}
	}
	if len(c.arguments) == 0 || len(c.arguments) > maxStates {
		panic(tree.Name.Errorf("a class names between 1 and %d arguments", maxStates).
			Hintf("add an indented line, such as: for z in [0, inf)"))
	}
	for _, h := range split.hypotheses {
		h.text, h.class = h.text+" in "+tree.ID, c
		c.lines = append(c.lines, h)
	}
	return c
}

// class returns the class of a name, which must be one.
func (f *File) class(name *syntax.Name) *class {
	c := f.classes[name.Key]
	if c == nil {
		panic(name.Errorf("there is no class %s", name.Spelling).Hintf(
			"%s; a range is written (0, 1), and a set of solutions goes in a for line",
			among(name.Spelling, sortedKeys(f.classes), "classes")))
	}
	return c
}

// offerClass makes an alternative that names a class stand for all of it.
func (f *File) offerClass(d *decl, alternative *formula) {
	name, ok := alternative.body.(*syntax.Name)
	if !ok || f.classes[name.Key] == nil {
		return
	}
	alternative.class, alternative.body = f.classes[name.Key], nil
	alternative.class.checkArity(d.name, len(alternative.params), name)
}

func (c *class) checkArity(function *syntax.Name, arity int, at syntax.Node) {
	if arity != len(c.arguments) {
		panic(at.Where().Errorf("a member of %s takes %s, but %s takes %s",
			c.ID, count(len(c.arguments), "argument"), function.Spelling, count(arity, "argument")))
	}
}

// classes makes sure that the classes read only their own names and the parameters.
func (c *checker) classes() {
	f := c.plan.file
	for _, tree := range f.tree.Classes {
		if d := f.decls[tree.Name.Key]; d != nil {
			panic(tree.Name.Errorf("%s is already %v, on line %d", tree.ID, d.kind, d.name.Line()))
		}
		class := f.classes[tree.Name.Key]
		own := append(class.argumentNames(), tree.Member)
		for _, v := range class.arguments {
			for _, name := range syntax.Names(v.Domain) {
				if name.Key != "inf" && name.Key != "pi" {
					panic(name.Errorf("the range of an argument has plain numbers for its ends"))
				}
			}
		}
		if class.total != nil {
			c.check(class.total.Body, class.argumentNames())
			own = append(own, syntax.HeadName(class.total.Head))
		}
		for _, line := range class.lines {
			c.check(line.condition, own)
			for _, name := range syntax.Names(line.condition) {
				isOwn := slices.ContainsFunc(own, func(n *syntax.Name) bool { return n.Key == name.Key })
				if d := f.decls[name.Key]; !isOwn && d != nil && d.kind == state {
					panic(name.Errorf("a class cannot read the state %s", name.Spelling).
						Hintf("make it an argument, in a for line of the class"))
				}
			}
		}
	}
}

// wholeClass returns the formula that stands for a function's whole class. It is
// nil if the function has no class, or a choice of several.
func (d *decl) wholeClass() (whole *formula) {
	for _, f := range d.formulas {
		if f.class != nil && whole != nil {
			return nil
		} else if f.class != nil {
			whole = f
		}
	}
	return whole
}

// readThroughTotal lets a setting with one parameter stand for a function of
// several arguments, if its class says what that one is.
func (s *setting) readThroughTotal() bool {
	whole := s.decl.wholeClass()
	if whole == nil || whole.class.total == nil || len(s.formula.params) != 1 || s.decl.arity() == 1 {
		return false
	}
	isParameter := func(name *syntax.Name) bool { return name.Key == s.formula.params[0].Key }
	if slices.ContainsFunc(whole.params, isParameter) {
		return false // it may mean that argument alone
	}
	s.formula.through = whole.class
	return true
}

// totalOf evaluates a class's let at some arguments.
func (e env) totalOf(c *class, arguments []syntax.Node) expr.Expr {
	inner := env{frame: e.frame, time: e.time}
	for i, name := range c.argumentNames() {
		inner = inner.bind(name, e.number(arguments[i]))
	}
	return inner.number(c.total.Body)
}

// restrict handles "for G in {ricker, rational}", which leaves a choice some of its alternatives.
func (p *plan) restrict(d *decl, v *syntax.Variable) {
	finite, ok := v.Domain.(*syntax.Finite)
	if !ok || v.Distribution != nil {
		panic(v.Head.Where().Errorf("%s is a choice, and claims already range over it", d.name.Spelling).
			Hintf("fix it with set, list some of its labels in braces, or rename the variable"))
	}
	var listed []*formula
	for _, item := range finite.Items {
		if d.alternative(item) == nil {
			panic(item.Where().Errorf("%s has no alternative %s", d.name.Spelling, item.Where().Brief()))
		}
		listed = append(listed, d.alternative(item))
	}
	unlisted := func(f *formula) bool { return !slices.Contains(listed, f) }
	left := slices.DeleteFunc(slices.Clone(p.alternatives(d)), unlisted)
	if len(left) == 0 {
		panic(finite.Errorf("with the claim's other lines, this leaves %s no alternative", d.name.Spelling))
	}
	p.offered[d] = left
}

// alternatives returns those of a choice that a claim ranges over.
func (p *plan) alternatives(d *decl) []*formula {
	if offered := p.offered[d]; offered != nil {
		return offered
	}
	return d.formulas
}

// ranges evaluates the ranges of a class's arguments.
func (r *run) ranges(c *class) []model.Range {
	ranges := make([]model.Range, len(c.arguments))
	for i, v := range c.arguments {
		ranges[i] = env{frame: r.base.initial()}.interval(v.Domain.(*syntax.Interval))
		if isEmpty(ranges[i]) || ranges[i].Lo == ranges[i].Hi {
			panic(v.Domain.Where().Errorf("the range of an argument must hold more than one number"))
		}
	}
	return ranges
}

// holdsZero reports whether 0 surely lies in a range.
func holdsZero(r model.Range) bool {
	below, knownBelow := order(r.Lo, expr.Int(0))
	above, knownAbove := order(r.Hi, expr.Int(0))
	return knownBelow && knownAbove && (below < 0 || below == 0 && !r.LoOpen) && (above > 0 || above == 0 && !r.HiOpen)
}
