// Package resolve gives a parsed case file its meaning. It looks names up,
// applies settings and choices, and lowers the model to a [model.System] and
// each claim to [claim.Instance] values.
//
// It is an interpreter whose values are expressions. A scenario is a set of
// settings; a frame says what the states are at each time in that scenario; a run
// is one pass over a claim, under one combination of its choices. Definitions
// and arguments are evaluated where they are used, so one definition serves in
// an update, at an equilibrium and at the initial state.
//
// Mistakes are raised as a panic with a *syntax.Error, and caught at the
// exported functions.
package resolve

import (
	"maps"
	"slices"

	"github.com/verdict/verdict/internal/text/syntax"
)

// A File is a case file whose names are declared. It never changes, and is
// safe for concurrent use.
type File struct {
	name    string
	tree    *syntax.File
	decls   map[string]*decl
	order   []*decl // as they stand in the file; undeclared parameters last
	states  []*decl // in the order of their updates
	starts  map[slot]syntax.Node
	claims  map[string]*syntax.Block
	givens  map[string]*syntax.Block
	classes map[string]*class
}

type kind uint8

const (
	parameter kind = iota
	state
	definition
	choice
	function // any member of a class
	variable // introduced by for
	member   // introduced by for E in SET
	local    // introduced by let
)

func (k kind) String() string {
	return [...]string{"a parameter", "a state", "a definition", "a choice", "a function of a class", "a variable", "a solution", "a local name"}[k]
}

// A decl is what a name stands for.
type decl struct {
	kind kind
	name *syntax.Name
	// declared is the entry in a param, state or for line, if there is one.
	declared *syntax.Variable
	// formulas holds the one body of a definition, or the alternatives of a choice.
	formulas []*formula
	update   *syntax.Equation
	index    int // of a state
}

// A formula is the right side of a definition, an alternative or a setting.
type formula struct {
	syntax.Span
	label   *syntax.Name // of an alternative
	params  []*syntax.Name
	body    syntax.Node
	inClaim bool // it sees the claim's own names
	// class is set, and body is nil, if the formula stands for any member of a class.
	class *class
	// through is set if the formula has one parameter, in place of the several of that class.
	through *class
}

// arity returns the number of a function's parameters, or 0.
func (d *decl) arity() int {
	if len(d.formulas) == 0 {
		return 0
	}
	return len(d.formulas[0].params)
}

// isConstant reports whether d is a definition like r = 3.2, which may as well be a parameter.
func (d *decl) isConstant() bool {
	return d.kind == definition && d.arity() == 0 && len(syntax.Names(d.formulas[0].body)) == 0
}

// Load parses a case file and checks what can be checked without settings.
func Load(name, text string) (f *File, err error) {
	tree, err := syntax.Parse(name, text)
	if err != nil {
		return nil, err
	}
	defer syntax.Catch(&err)
	loaded := &File{name: name, tree: tree, decls: map[string]*decl{}, starts: map[slot]syntax.Node{}}
	loaded.declareStates()
	loaded.declareClasses()
	loaded.declareValues()
	loaded.adoptStarts()
	loaded.claims, loaded.givens = blocksByID(tree.Claims, "claim"), blocksByID(tree.Givens, "given")
	loaded.checkNames()
	loaded.checkLemmas()
	loaded.checkEarly()
	return loaded, nil
}

// Name returns the name that the file was loaded under.
func (f *File) Name() string { return f.name }

// Title returns the text of the title line, or "".
func (f *File) Title() string { return f.tree.Title }

// Citation returns the text of the source line, or "".
func (f *File) Citation() string { return f.tree.Citation }

// Claims returns the claims in the order of the file.
func (f *File) Claims() []*syntax.Block { return f.tree.Claims }

// Notes returns a claim's notes, with those of the blocks that it uses.
func (f *File) Notes(b *syntax.Block) []string {
	var notes []string
	for _, line := range f.expand(b, fromClaim, map[*syntax.Block]bool{}) {
		if line.Keyword == "note" {
			notes = append(notes, line.Word)
		}
	}
	return notes
}

func (f *File) declare(d *decl) {
	if d.name.Primes > 0 && d.kind != state {
		panic(d.name.Errorf("a prime cannot be part of a name").Hintf("f'(x) is the derivative of f; call this d%s or %[1]sp", d.name.Spelling))
	}
	if d.name.Key == f.tree.Index {
		panic(d.name.Errorf("%s counts time in this file, so it cannot also be %v", d.name.Spelling, d.kind).Hintf("rename it, or count time by another of t, n and k"))
	}
	if old := f.decls[d.name.Key]; old != nil {
		panic(redeclared(old, d))
	}
	if len(f.order) == maxNames {
		panic(d.name.Errorf("the file has more than the limit of %d names", maxNames))
	}
	f.decls[d.name.Key] = d
	f.order = append(f.order, d)
}

func redeclared(old, d *decl) *syntax.Error {
	if d.name.Compare(old.name.Span) < 0 {
		old, d = d, old
	}
	err := d.name.Errorf("%s is already %v, on line %d", d.name.Spelling, old.kind, old.name.Line())
	switch {
	case old.name.Spelling != d.name.Spelling:
		err.Hintf("%s and %s are one name", old.name.Spelling, d.name.Spelling)
	case old.kind == state && d.kind == definition, old.kind == definition && d.kind == state:
		err.Hintf("write state %s = … for a start, and %[1]s(t+1) = … for an update", d.name.Spelling)
	case old.kind == parameter && d.kind == definition:
		err.Hintf("give the value in the param line: param %s = …", d.name.Spelling)
	}
	return err
}

func (f *File) declareStates() {
	for i, u := range f.tree.Updates {
		name := syntax.HeadName(u.Head)
		if _, applied := u.Head.(*syntax.Apply); name.Primes > 1 || applied && name.Primes > 0 {
			panic(u.Head.Where().Errorf("derivatives and differential equations cannot be defined").Hintf("f'(x) follows from f(x); write an update as x(t+1) = … or x(t+2) = …"))
		}
		if lead := syntax.Lead(u); lead < 0 {
			panic(u.Head.Where().Errorf("an update cannot define the past").Hintf("put the newest state on the left, as in %s(t+1) = …", name.Spelling))
		} else if lead > maxDelay {
			panic(u.Head.Where().Errorf("this order is beyond the limit of %d steps of delay", maxDelay))
		}
		if i == maxStates {
			panic(u.Head.Where().Errorf("the model has more than the limit of %d states", maxStates))
		}
		d := &decl{kind: state, name: name, update: u, index: i}
		f.declare(d)
		f.states = append(f.states, d)
	}
	for _, v := range f.tree.States {
		s := f.stateSlot(v.Head)
		if s.lag == 0 && s.decl.declared != nil {
			panic(v.Head.Where().Errorf("%s is already in a state line, on line %d", s.name(), s.decl.name.Line()))
		} else if s.lag == 0 {
			s.decl.declared, s.decl.name = v, syntax.HeadName(v.Head)
		}
		if v.Value != nil {
			f.setStart(s, v.Value)
		}
	}
	for _, e := range f.tree.Starts {
		f.setStart(f.stateSlot(e.Head), e.Body)
	}
}

// stateSlot reads x or x(-1) in a state line or a start.
func (f *File) stateSlot(head syntax.Node) slot {
	name := syntax.HeadName(head)
	d := f.decls[name.Key]
	if d == nil {
		err := name.Errorf("%s has no update", name.Spelling).Hintf("write %s(t+1) = …", name.Spelling)
		if near := syntax.Nearest(name.Spelling, spellings(f.states)); near != "" {
			err.Hintf("did you mean %s?", near)
		}
		panic(err)
	}
	return slotOf(d, head)
}

func (f *File) setStart(s slot, value syntax.Node) {
	if f.starts[s] != nil {
		panic(value.Where().Errorf("%s already has a start, on line %d", s.name(), f.starts[s].Where().Line()))
	}
	f.starts[s] = value
}

// adoptStarts takes numbers such as x_0 = 1 for starts if every state has one.
// Alone, the R_0 of an epidemic means something else.
func (f *File) adoptStarts() {
	zeroth := func(s *decl) *decl { return f.decls[s.name.Key+"0"] }
	if slices.ContainsFunc(f.states, func(s *decl) bool { return zeroth(s) == nil || !zeroth(s).isConstant() }) {
		return
	}
	for _, s := range f.states {
		if f.starts[slot{s, 0}] == nil {
			f.starts[slot{s, 0}] = zeroth(s).name
		}
	}
}

func (f *File) declareValues() {
	for _, v := range f.tree.Params {
		name, ok := v.Head.(*syntax.Name)
		if !ok {
			panic(v.Head.Where().Errorf("a parameter is a plain name").Hintf("define a function on a line of its own, as in f(u) = …"))
		}
		f.declare(&decl{kind: parameter, name: name, declared: v})
	}
	for _, e := range f.tree.Definitions {
		f.declare(&decl{kind: definition, name: syntax.HeadName(e.Head), formulas: []*formula{formulaOf(e, false)}})
	}
	for _, c := range f.tree.Choices {
		d := &decl{kind: choice, name: syntax.HeadName(c.Head)}
		params := paramsOf(c.Head)
		for i, alt := range c.Alternatives {
			label := syntax.HeadName(alt.Head)
			if i == maxInstances {
				panic(label.Errorf("this choice has more than the limit of %d alternatives", maxInstances))
			}
			if d.alternative(label) != nil {
				panic(label.Errorf("%s already has an alternative %s", d.name.Spelling, label.Spelling))
			}
			d.formulas = append(d.formulas, &formula{Span: alt.Span, label: label, params: params, body: alt.Body})
			f.offerClass(d, d.formulas[i])
		}
		f.declare(d)
	}
	slices.SortStableFunc(f.order, func(a, b *decl) int { return a.name.Compare(b.name.Span) })
}

// alternative returns the alternative of a choice that n is the label of, or nil.
func (d *decl) alternative(n syntax.Node) *formula {
	if name, ok := n.(*syntax.Name); ok && d.kind == choice {
		for _, alt := range d.formulas {
			if alt.label.Key == name.Key {
				return alt
			}
		}
	}
	return nil
}

func formulaOf(e *syntax.Equation, inClaim bool) *formula {
	return &formula{Span: e.Span, params: paramsOf(e.Head), body: e.Body, inClaim: inClaim}
}

// paramsOf returns the names in the head of a function.
func paramsOf(head syntax.Node) []*syntax.Name {
	a, ok := head.(*syntax.Apply)
	if !ok {
		return nil
	}
	if len(a.Args) == 0 || len(a.Args) > maxStates {
		panic(a.Errorf("a function has between 1 and the limit of %d arguments", maxStates).Hintf("a plain definition needs no brackets"))
	}
	var params []*syntax.Name
	for _, arg := range a.Args {
		name, ok := arg.(*syntax.Name)
		if !ok || name.Primes > 0 || a.Open == '_' {
			panic(arg.Where().Errorf("this is neither a function's argument nor a time").Hintf("write f(u, v) = …, or x(t+1) = … with t, n or k for time"))
		}
		if slices.ContainsFunc(params, func(p *syntax.Name) bool { return p.Key == name.Key }) {
			panic(name.Errorf("two arguments are named %s", name.Spelling))
		}
		params = append(params, name)
	}
	return params
}

func blocksByID(blocks []*syntax.Block, what string) map[string]*syntax.Block {
	byID := map[string]*syntax.Block{}
	for _, b := range blocks {
		if old := byID[b.ID]; old != nil {
			panic(b.Errorf("there is already a %s %s, on line %d", what, b.ID, old.Line()))
		}
		byID[b.ID] = b
		expected := what == "given"
		for _, line := range b.Lines {
			if line.Keyword == "expect" && expected {
				panic(line.Errorf("expect stands once in a claim, and never in a given"))
			}
			expected = expected || line.Keyword == "expect"
		}
	}
	return byID
}

func spellings(decls []*decl) []string {
	names := make([]string, len(decls))
	for i, d := range decls {
		names[i] = d.name.Spelling
	}
	return names
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
