package resolve

import (
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/text/syntax"
)

// Settings change a file from outside.
type Settings struct {
	// Set and Use are the values of --set, each perhaps a list, and of --use.
	Set, Use []string
	// Cells holds the settings in a row of a parameter table. They override Set.
	Cells []string
	// Without lists those of a claim's Hypotheses that are to be left out.
	Without []string
	// Assuming holds further assumptions.
	Assuming []string
	// Free names parameters or definitions that a Model must keep as symbols.
	Free []string
	// Unknowns lets a Model keep the members of classes as symbols.
	Unknowns bool
}

// A slot is something that can be set: a name, or an earlier value of a state.
type slot struct {
	decl *decl
	lag  int
}

func (s slot) name() string {
	if s.lag > 0 {
		return fmt.Sprintf("%s(%d)", s.decl.name.Spelling, -s.lag)
	}
	return s.decl.name.Spelling
}

// slotOf reads the head x, x(0) or x(-1) of a state, or any head of another name.
func slotOf(d *decl, head syntax.Node) slot {
	a, applied := head.(*syntax.Apply)
	if applied && d.kind == state && len(a.Args) == 1 {
		if time, ok := syntax.Integer(a.Args[0]); ok && time <= 0 {
			return slot{d, -time}
		}
	}
	if d.kind == state && applied || syntax.HeadName(head).Primes > 0 {
		panic(head.Where().Errorf("%s cannot be given a value", head.Where().Brief()).
			Hintf("the initial state is x, and with delays also x(-1), x(-2) and so on"))
	}
	return slot{d, 0}
}

// An origin says where a line or setting comes from.
type origin uint8

const (
	fromGiven origin = iota // a block that the claim uses
	fromClaim
	fromUseFlag
	fromSetFlag
	fromTable
)

type line struct {
	*syntax.Line
	origin origin
}

// A setting puts a formula in a slot.
type setting struct {
	slot
	formula *formula
	origin  origin
}

// A hypothesis is an assumption, or a range that a for line gives a slot.
type hypothesis struct {
	text      string
	condition syntax.Node
	narrows   *syntax.Variable
	// class is set for a line of a class, which is assumed of each member.
	class *class
}

// A plan is a claim with its givens and the user's settings put in. Its
// declarations and settings hold for the whole claim, whatever their order.
type plan struct {
	file       *File
	lines      []line
	locals     map[string]*decl
	order      []*decl // the locals
	ranges     map[slot][]*syntax.Variable
	settings   map[slot]*setting
	setOrder   []slot
	hypotheses []hypothesis
	dropped    map[*syntax.Variable]bool
	// offered holds the alternatives that for lines leave a choice.
	offered map[*decl][]*formula
}

// expand returns a block's lines with those of its givens, each once.
func (f *File) expand(b *syntax.Block, from origin, seen map[*syntax.Block]bool) []line {
	var lines []line
	var insert func(b *syntax.Block, from origin, depth int)
	insert = func(b *syntax.Block, from origin, depth int) {
		seen[b] = false // it is being inserted
		for _, l := range b.Lines {
			given := f.givens[l.Word]
			done, met := seen[given]
			switch {
			case l.Keyword != "use":
				lines = append(lines, line{l, from})
			case given == nil:
				panic(l.Errorf("there is no given %s", l.Word).Hintf("%s", among(l.Word, sortedKeys(f.givens), "givens")))
			case met && !done:
				panic(l.Errorf("the given %s uses itself", l.Word))
			case depth > maxDelay:
				panic(l.Errorf("givens are nested beyond the limit of %d levels", maxDelay))
			case !met && from == fromClaim:
				insert(given, fromGiven, depth+1)
			case !met:
				insert(given, from, depth+1)
			}
		}
		seen[b] = true
	}
	if !seen[b] {
		insert(b, from, 0)
	}
	return lines
}

// among suggests one of some names in place of a word, or else lists them.
func among(word string, names []string, plural string) string {
	const most = 12
	if near := syntax.Nearest(word, names); near != "" {
		return "did you mean " + near + "?"
	}
	switch {
	case len(names) == 0:
		return "the file has no " + plural
	case len(names) > most:
		names = append(names[:most:most], "…")
	}
	return "the " + plural + " are " + strings.Join(names, ", ")
}

// gather collects the lines of a claim, which may be nil, and of further
// givens, and declares the names that they introduce.
func (f *File) gather(claim *syntax.Block, givens []*syntax.Block) *plan {
	p := &plan{file: f, locals: map[string]*decl{}, ranges: map[slot][]*syntax.Variable{}, offered: map[*decl][]*formula{}}
	seen := map[*syntax.Block]bool{}
	if claim != nil {
		p.lines = f.expand(claim, fromClaim, seen)
	}
	for _, b := range givens {
		p.lines = append(p.lines, f.expand(b, fromUseFlag, seen)...)
	}
	for _, l := range p.lines {
		for _, v := range l.Variables {
			p.quantify(v)
		}
		if l.Keyword == "let" {
			for _, e := range l.Equations {
				p.declare(&decl{kind: local, name: syntax.HeadName(e.Head), formulas: []*formula{formulaOf(e, true)}})
			}
		}
		if l.Keyword == "assume" {
			p.assume(l.Condition)
		}
	}
	for _, c := range f.tree.Classes {
		p.hypotheses = append(p.hypotheses, f.classes[c.Name.Key].lines...)
	}
	return p
}

func (p *plan) declare(d *decl) {
	if old := p.locals[d.name.Key]; old != nil {
		panic(redeclared(old, d))
	}
	if d.name.Primes > 0 {
		panic(d.name.Errorf("a prime cannot be part of a name"))
	}
	p.locals[d.name.Key] = d
	p.order = append(p.order, d)
}

// quantify handles one name of a for line.
func (p *plan) quantify(v *syntax.Variable) {
	name := syntax.HeadName(v.Head)
	if v.Value != nil || v.Domain == nil && v.Distribution == nil {
		panic(name.Errorf("for gives %s a range", name.Spelling).Hintf("write for %s in (0, 1), or set %[1]s = …", name.Spelling))
	}
	d := p.settable(name.Key)
	if _, applied := v.Head.(*syntax.Apply); applied && (d == nil || d.kind != state) {
		panic(v.Head.Where().Errorf("for takes names, and earlier states such as x(-1)"))
	}
	if v.Domain != nil && !isRange(v.Domain) {
		p.declare(&decl{kind: member, name: name, declared: v})
		return
	}
	switch {
	case d == nil || d.arity() > 0 && d.kind != choice:
		d = &decl{kind: variable, name: name}
		p.declare(d)
	case d.kind == choice:
		p.restrict(d, v)
		return
	case d.kind == definition && !d.isConstant():
		panic(name.Errorf("%s is defined by a formula, on line %d", name.Spelling, d.name.Line()).
			Hintf("write assume %s in …, or rename the variable", name.Spelling))
	case d.kind == parameter && v.Domain != nil && d.declared != nil && d.declared.Domain != nil:
		p.hypotheses = append(p.hypotheses, hypothesis{text: name.Spelling + " in " + v.Domain.Where().Text(), narrows: v})
	}
	s := slotOf(d, v.Head)
	p.ranges[s] = append(p.ranges[s], v)
}

func isRange(n syntax.Node) bool {
	switch n.(type) {
	case *syntax.Interval, *syntax.Finite:
		return true
	}
	return false
}

// assume adds a condition, split at each outermost "and" and link of a chain.
func (p *plan) assume(n syntax.Node) {
	switch c := syntax.Bare(n).(type) {
	case *syntax.Binary:
		if c.Op == "and" {
			p.assume(c.X)
			p.assume(c.Y)
			return
		}
	case *syntax.Chain:
		for i := range c.Ops {
			link := &syntax.Chain{Span: c.Terms[i].Where().To(c.Terms[i+1]), Ops: c.Ops[i : i+1], Terms: c.Terms[i : i+2]}
			p.hypotheses = append(p.hypotheses, hypothesis{text: link.Text(), condition: link})
		}
		return
	}
	p.hypotheses = append(p.hypotheses, hypothesis{text: syntax.Bare(n).Where().Text(), condition: n})
}

// lookup returns what a name stands for in a claim's lines, or in the model.
func (p *plan) lookup(key string, inClaim bool) *decl {
	if d := p.locals[key]; d != nil && inClaim {
		return d
	}
	return p.file.decls[key]
}

// settable is lookup for the left side of a setting, which let does not hide.
func (p *plan) settable(key string) *decl {
	if d := p.locals[key]; d != nil && d.kind == variable {
		return d
	}
	return p.file.decls[key]
}

// setting checks that an equation fits the name that it sets.
func (p *plan) setting(e *syntax.Equation) *setting {
	name := syntax.HeadName(e.Head)
	d := p.settable(name.Key)
	if d == nil {
		panic(p.unsettable(name))
	}
	if a, ok := e.Head.(*syntax.Apply); ok && len(a.Args) == 1 && d.kind != state && d.arity() == 0 {
		// The time in b(t) = periodic(…) is only for show.
		if index, offset, ok := syntax.Offset(a.Args[0]); ok && index == p.file.tree.Index && offset == 0 {
			e = &syntax.Equation{Span: e.Span, Head: name, Body: e.Body}
		}
	}
	s := &setting{slot: slotOf(d, e.Head)}
	other, _ := e.Body.(*syntax.Name)
	switch _, bare := e.Head.(*syntax.Name); {
	case d.kind == state:
		s.formula = &formula{Span: e.Span, body: e.Body, inClaim: true}
	case bare && d.alternative(e.Body) != nil:
		s.formula = d.alternative(e.Body)
	case bare && d.kind == choice && other != nil && p.lookup(other.Key, true) == nil && builtins[other.Key].eval == nil:
		labels := matrix.Map(d.formulas, (*formula).text)
		panic(other.Errorf("%s has no alternative %s", name.Spelling, other.Spelling).Hintf("%s", among(other.Spelling, labels, "alternatives")))
	case bare && d.arity() > 0 && other != nil && p.lookup(other.Key, true) != nil && p.lookup(other.Key, true).arity() == d.arity():
		// f = g means f(u) = g(u).
		call := &syntax.Apply{Span: other.Span, X: other, Open: '(', Brackets: other.Span}
		for _, param := range d.formulas[0].params {
			call.Args = append(call.Args, param)
		}
		s.formula = &formula{Span: e.Span, params: d.formulas[0].params, body: call, inClaim: true}
	default:
		s.formula = formulaOf(e, true)
	}
	if len(s.formula.params) != d.arity() && !s.readThroughTotal() {
		panic(e.Head.Where().Errorf("%s takes %s", name.Spelling, count(d.arity(), "argument")).Hintf("write %s = …", d.signature()))
	}
	return s
}

// signature writes a name with its parameters, if it is a function.
func (d *decl) signature() string {
	if len(d.formulas) == 0 {
		return d.name.Spelling
	}
	return withParameters(d.name.Spelling, d.formulas[0].params)
}

func withParameters(name string, params []*syntax.Name) string {
	if len(params) == 0 {
		return name
	}
	var spelled []string
	for _, p := range params {
		spelled = append(spelled, p.Spelling)
	}
	return name + "(" + strings.Join(spelled, ", ") + ")"
}

// head returns the left side of a setting. That of a label has no parameters.
func (s *setting) head() string {
	if s.formula.label != nil {
		return s.name()
	}
	return withParameters(s.name(), s.formula.params)
}

func count(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	}
	return fmt.Sprint(n, " ", noun, "s")
}

func (p *plan) unsettable(name *syntax.Name) *syntax.Error {
	if d := p.locals[name.Key]; d != nil {
		return name.Errorf("%s is %v, which cannot be set", name.Spelling, d.kind)
	}
	err := name.Errorf("the file has no %s to set", name.Spelling)
	for _, d := range p.file.order {
		if d.kind == parameter && d.declared == nil && len(name.Key) < len(d.name.Key) && strings.HasPrefix(d.name.Key, name.Key) && p.file.decls[d.name.Key[len(name.Key):]] != nil {
			return err.Hintf("line %d has %s; if that is a product, write %s*%s", d.name.Line(), d.name.Spelling, name.Spelling, d.name.Key[len(name.Key):])
		}
	}
	if near := syntax.Nearest(name.Spelling, spellings(slices.Concat(p.order, p.file.order))); near != "" {
		return err.Hintf("did you mean %s?", near)
	}
	return err.Hintf("%s", among(name.Spelling, p.file.Settable(), "parameters"))
}
