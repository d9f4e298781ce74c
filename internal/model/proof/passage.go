package proof

import (
	"maps"
	"regexp"
	"slices"
	"unicode/utf8"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
)

// A Passage is a step as a reader gets it, with names for the long parts of its formulas.
type Passage struct {
	Sentence Text
	// Where defines the names that the sentence is the first to use. Each may use those before it.
	Where   []Definition
	Support []Passage
}

// A Definition gives a part of a formula a name.
type Definition struct{ Name, Value expr.Expr }

// Text returns the definition as an equation.
func (d Definition) Text() Text { return Textf("%v = %v", d.Name, d.Value) }

// String returns the sentence and its definitions as plain text.
func (p Passage) String() string {
	if len(p.Where) == 0 {
		return p.Sentence.spell(expr.Expr.String)
	}
	var definitions []Text
	for _, d := range p.Where {
		definitions = append(definitions, d.Text())
	}
	return Textf("%v Here %v.", p.Sentence, Join(definitions, "; ")).spell(expr.Expr.String)
}

// Outline returns the steps at the top of a proof as plain text.
func Outline(steps []Step) (lines []string) {
	for _, p := range WriteOut(steps, false) {
		lines = append(lines, p.String())
	}
	return lines
}

// WriteOut returns the outline of a proof, and if whole is set all that it rests
// on. A name holds in the passages beside and below the one that defines it.
func WriteOut(steps []Step, whole bool) []Passage {
	var formulas []expr.Expr
	var gather func(steps []Step) []Passage
	gather = func(steps []Step) (passages []Passage) {
		for _, step := range steps {
			p := Passage{Sentence: step.Sentence()}
			formulas = append(formulas, p.Sentence.mentions()...)
			if whole {
				p.Support = gather(step.Support())
			}
			passages = append(passages, p)
		}
		return passages
	}
	passages := gather(steps)
	abbreviator{NewNamer(expr.Variables(formulas...)), map[expr.Expr]expr.Expr{}}.abbreviate(passages)
	return passages
}

var namePattern = regexp.MustCompile(`\pL[\pL\pN_]*`)

// mentions returns the formulas of a text, and the names in its quotations from the case file.
func (t Text) mentions() (formulas []expr.Expr) {
	for _, part := range t {
		for _, name := range namePattern.FindAllString(part.Source, -1) {
			formulas = append(formulas, expr.Var(name))
		}
		if part.Formula != (expr.Expr{}) {
			formulas = append(formulas, part.Formula)
		}
		formulas = append(formulas, slices.Concat(part.Matrix...)...)
	}
	return formulas
}

// Sizes of formulas, in nodes as written out.
const (
	// A sum of minRepeated that occurs twice in a long formula is named, and so is anything twice that size.
	minRepeated = 12
	// A sum of maxBracketed is named, if it would stand in brackets or in a fraction.
	maxBracketed = 50
	// A product of maxUnbroken, which no line has room for, has its further factors named.
	maxUnbroken = 70
	// An entry of a matrix has room for maxEntry.
	maxEntry = 16
)

// An abbreviator names the long parts of formulas.
type abbreviator struct {
	namer *Namer
	names map[expr.Expr]expr.Expr
}

func (a abbreviator) abbreviate(passages []Passage) {
	for i := range passages {
		p := &passages[i]
		p.Sentence = slices.Clone(p.Sentence)
		for j, part := range p.Sentence {
			if part.Formula != (expr.Expr{}) {
				p.Sentence[j].Formula = a.shorten(part.Formula, false, p)
			}
			if m := part.Matrix; m != nil {
				entry := func(i, j int) expr.Expr { return a.shorten(m[i][j], true, p) }
				p.Sentence[j].Matrix = model.NewMatrix(len(m), len(m[0]), entry)
			}
		}
	}
	for _, p := range passages {
		if len(p.Support) > 0 {
			abbreviator{a.namer.fork(), maps.Clone(a.names)}.abbreviate(p.Support)
		}
	}
}

// A shortened expression has names in it, and is that many nodes long.
type shortened struct {
	e    expr.Expr
	size int
}

// shorten returns a formula with names for its long parts, and adds the new ones to the passage.
func (a abbreviator) shorten(root expr.Expr, isEntry bool, p *Passage) expr.Expr {
	if root = tidy(root); Short(root) && !isEntry {
		return root
	}
	nodes, uses := expr.Nodes(root), map[expr.Expr]int{}
	for _, e := range nodes {
		x, y := e.Operands()
		uses[x]++
		uses[y]++
	}
	done := map[expr.Expr]shortened{}
	var short func(e expr.Expr) shortened
	name := func(e expr.Expr) shortened {
		a.names[e] = a.namer.Next("A")
		p.Where = append(p.Where, Definition{a.names[e], done[e].e})
		return short(e)
	}
	short = func(e expr.Expr) shortened {
		if known, ok := a.names[e]; ok {
			return shortened{known, 1}
		}
		if e.Op() == expr.OpConst {
			return shortened{e, max(1, len(e.String())-1)}
		}
		if e.Op().Arity() == 0 {
			// A name such as equilibrium.x takes the room of several symbols.
			return shortened{e, max(1, utf8.RuneCountInString(e.Name())/2-1)}
		}
		if known, ok := done[e]; ok {
			return known
		}
		x, y := e.Operands()
		var operands []expr.Expr
		size := 1
		for _, operand := range []expr.Expr{x, y}[:e.Op().Arity()] {
			s := short(operand)
			repeated := uses[operand] > 1 && s.size >= minRepeated && (isSum(operand) || s.size >= 2*minRepeated)
			bracketed := s.size >= maxBracketed && !(isSum(e) && operand == x) && (isSum(operand) || !isSum(e))
			overflows := !isSum(e) && size+s.size >= maxUnbroken
			if (repeated || bracketed || overflows) && s.e.Op().Arity() > 0 && isNumber(operand) {
				s = name(operand)
			}
			operands, size = append(operands, s.e), size+s.size
		}
		done[e] = shortened{expr.Apply(e.Op(), operands...), size}
		return done[e]
	}
	if whole := short(root); isEntry && whole.size >= maxEntry && whole.e.Op().Arity() > 0 {
		return name(root).e
	}
	return short(root).e
}

// tidy drops the terms that are 0 and the double signs that differentiation leaves.
func tidy(root expr.Expr) expr.Expr {
	tidied := map[expr.Expr]expr.Expr{}
	for _, e := range expr.Nodes(root) {
		if tidied[e] = e; e.Op().Arity() == 0 {
			continue
		}
		x, y := e.Operands()
		x, y = tidied[x], tidied[y]
		switch opposite, negative := withoutMinus(y); {
		case e.Op() == expr.OpMul && (x.IsZero() || y.IsZero()):
			tidied[e] = expr.Int(0)
		case e.Op() == expr.OpMul && negative:
			tidied[e] = negated(x.Mul(opposite))
		case e.Op() == expr.OpNeg:
			tidied[e] = negated(x)
		case e.Op() == expr.OpAdd && negative:
			tidied[e] = x.Sub(opposite)
		case e.Op() == expr.OpSub && negative:
			tidied[e] = x.Add(opposite)
		default:
			tidied[e] = expr.Apply(e.Op(), []expr.Expr{x, y}[:e.Op().Arity()]...)
		}
	}
	return tidied[root]
}

func negated(e expr.Expr) expr.Expr {
	if opposite, negative := withoutMinus(e); negative {
		return opposite
	}
	return e.Neg()
}

// withoutMinus returns −e, if e is a term that starts with a minus sign.
func withoutMinus(e expr.Expr) (expr.Expr, bool) {
	if e == (expr.Expr{}) {
		return e, false
	}
	switch x, y := e.Operands(); e.Op() {
	case expr.OpNeg:
		return x, true
	case expr.OpConst:
		return e.Neg(), e.Rat().Sign() < 0
	case expr.OpMul, expr.OpDiv:
		if opposite, negative := withoutMinus(x); negative {
			return expr.Apply(e.Op(), opposite, y), true
		}
	}
	return e, false
}

func isSum(e expr.Expr) bool { return e.Op() == expr.OpAdd || e.Op() == expr.OpSub }

// isNumber tells the nodes that have a value from those that only hold a function's operands together.
func isNumber(e expr.Expr) bool { return e.Op() != expr.OpArguments && e.Op() != expr.OpPartial }
