// Package mathml typesets a case file's equations, as the user wrote them, for
// a web page.
package mathml

import (
	"html"
	"strings"
	"unicode/utf8"

	"github.com/verdict/verdict/internal/text/syntax"
)

// Equation returns head = body, or the head alone, as a <math> element, with a label
// after it if one is given. isProduct tells a(1 - x) from a call.
func Equation(head, body syntax.Node, label string, isProduct func(*syntax.Apply) bool) string {
	w := &writer{isProduct: isProduct}
	w.WriteString(`<math displaystyle="true">`)
	w.node(head)
	if body != nil {
		w.leaf("mo", "=")
		w.node(body)
	}
	if label != "" {
		w.WriteString(`<mspace width="2em"></mspace>`)
		w.leaf("mtext", "("+label+")")
	}
	w.WriteString("</math>")
	return w.String()
}

type writer struct {
	strings.Builder
	isProduct func(*syntax.Apply) bool
	tall      bool // it holds a fraction or a matrix
}

var operators = map[string]string{
	"-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "approx": "≈", "implies": "⟹", "iff": "⟺",
}

var accents = map[string]string{"hat": "^", "bar": "¯", "tilde": "~"}

func (w *writer) leaf(tag, text string) {
	w.WriteString("<" + tag + ">" + html.EscapeString(text) + "</" + tag + ">")
}

// in writes an element around what the parts write.
func (w *writer) in(tag string, parts func()) {
	w.WriteString("<" + tag + ">")
	parts()
	w.WriteString("</" + tag + ">")
}

func (w *writer) operator(op string) {
	if symbol, ok := operators[op]; ok {
		op = symbol
	}
	w.leaf("mo", op)
}

func (w *writer) fenced(open, end string, items ...syntax.Node) {
	inner := &writer{isProduct: w.isProduct}
	for i, item := range items {
		if i > 0 {
			inner.leaf("mo", ",")
		}
		inner.node(item)
	}
	// Brackets that may stretch are set wide, so only those round something tall do.
	fence := `<mo stretchy="false">`
	if w.tall = w.tall || inner.tall; inner.tall {
		fence = "<mo>"
	}
	w.WriteString("<mrow>" + fence + open + "</mo>" + inner.String() + fence + end + "</mo></mrow>")
}

// node writes n as one element.
func (w *writer) node(n syntax.Node) {
	if first, rest := syntax.Factors(n, w.isProduct); first != nil {
		n = &syntax.Binary{Op: syntax.Beside, X: first, Y: rest}
	}
	switch n := n.(type) {
	case *syntax.Number:
		w.number(n)
	case *syntax.Name:
		w.name(n)
	case *syntax.Group:
		if quotient, ok := n.X.(*syntax.Binary); ok && quotient.Op == "/" {
			w.node(quotient)
		} else {
			w.fenced("(", ")", n.X)
		}
	case *syntax.Binary:
		w.binary(n)
	case *syntax.Builtin:
		w.function(n.Function, n.Args...)
	case *syntax.Pieces:
		w.pieces(n)
	case *syntax.Apply:
		w.apply(n)
	case *syntax.Matrix:
		w.matrix(n)
	case *syntax.Interval:
		w.fenced(map[bool]string{true: "(", false: "["}[n.LoOpen], map[bool]string{true: ")", false: "]"}[n.HiOpen], n.Lo, n.Hi)
	case *syntax.Finite:
		w.fenced("{", "}", n.Items...)
	default:
		w.in("mrow", func() { w.row(n) })
	}
}

// row writes the nodes that are a plain sequence of parts.
func (w *writer) row(n syntax.Node) {
	infix := func(x syntax.Node, op string, y syntax.Node) {
		w.node(x)
		w.operator(op)
		w.node(y)
	}
	switch n := n.(type) {
	case *syntax.Unary:
		w.operator(n.Op)
		w.node(n.X)
	case *syntax.Chain:
		w.node(n.Terms[0])
		for i, op := range n.Ops {
			w.operator(op)
			w.node(n.Terms[i+1])
		}
	case *syntax.In:
		infix(n.X, "∈", n.Domain)
	case *syntax.Equation:
		infix(n.Head, "=", n.Body)
	case *syntax.Field:
		infix(n.X, ".", n.Name)
	}
}

func (w *writer) number(n *syntax.Number) {
	// A number that was raised or lowered in the source has no text of its own.
	if text := n.Raw(); strings.Trim(text, "0123456789.eE+-%") == "" {
		w.leaf("mn", text)
	} else {
		places, _ := n.Value.FloatPrec()
		w.leaf("mn", n.Value.FloatString(places))
	}
}

func (w *writer) name(n *syntax.Name) {
	s := syntax.Typeset(n.Spelling)
	if n.Key == "inf" {
		s.Base = "∞"
	}
	raised := strings.Repeat("′", n.Primes)
	if s.Accent == "star" {
		raised += "∗"
	}
	base := func() { w.leaf("mi", s.Base) }
	script := func(tag, leaf, text string) {
		if inner := base; text != "" {
			base = func() {
				w.in(tag, func() {
					inner()
					w.leaf(leaf, text)
				})
			}
		}
	}
	script("mover", "mo", accents[s.Accent])
	script("msub", map[bool]string{true: "mn", false: "mi"}[strings.Trim(s.Subscript, "0123456789") == ""], syntax.Word(s.Subscript).Base)
	script("msup", "mo", raised)
	base()
}

func (w *writer) binary(n *syntax.Binary) {
	switch n.Op {
	case "/":
		w.tall = true
		w.in("mfrac", func() {
			w.node(syntax.Bare(n.X))
			w.node(syntax.Bare(n.Y))
		})
	case "^":
		w.in("msup", func() {
			if group, ok := n.X.(*syntax.Group); ok {
				w.fenced("(", ")", syntax.Bare(group))
			} else {
				w.node(n.X)
			}
			w.node(syntax.Bare(n.Y))
		})
	default:
		w.in("mrow", func() { w.sequence(n) })
	}
}

// sequence writes a sum or product flat, however long it is.
func (w *writer) sequence(n *syntax.Binary) {
	if left, ok := n.X.(*syntax.Binary); ok && left.Op != "/" && left.Op != "^" {
		w.sequence(left)
	} else {
		w.node(n.X)
	}
	switch {
	case n.Op != "*" && n.Op != syntax.Beside:
		w.operator(n.Op)
	case needsDot(n.Y):
		w.operator("·")
	default:
		w.WriteString(`<mspace width="0.17em"></mspace>`)
	}
	w.node(n.Y)
}

// needsDot reports whether a factor would run into the one before it.
func needsDot(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Number, *syntax.Unary:
		return true
	case *syntax.Name:
		return utf8.RuneCountInString(syntax.Typeset(n.Spelling).Base) > 1
	case *syntax.Binary:
		return needsDot(n.X)
	case *syntax.Group:
		quotient, ok := n.X.(*syntax.Binary)
		return ok && quotient.Op == "/" && needsDot(quotient.X)
	}
	return false
}

// brackets are those of the functions that are written as a pair of them.
var brackets = map[string][2]string{"abs": {"|", "|"}, "floor": {"⌊", "⌋"}, "ceil": {"⌈", "⌉"}}

func (w *writer) function(name string, args ...syntax.Node) {
	switch pair, fenced := brackets[name]; {
	case len(args) == 1 && name == "sqrt":
		w.in("msqrt", func() { w.node(syntax.Bare(args[0])) })
	case len(args) == 1 && fenced:
		w.fenced(pair[0], pair[1], syntax.Bare(args[0]))
	default:
		w.in("mrow", func() {
			w.leaf("mi", name)
			w.fenced("(", ")", args...)
		})
	}
}

// pieces writes a function in pieces as rows behind a brace.
func (w *writer) pieces(n *syntax.Pieces) {
	const cell = `<mtd style="text-align: left">`
	w.tall = true
	w.WriteString("<mrow><mo>{</mo><mtable>")
	for _, row := range n.Rows {
		w.WriteString("<mtr>" + cell)
		w.node(row.Value)
		w.WriteString("</mtd>" + cell)
		if row.Condition == nil {
			w.leaf("mtext", "otherwise")
		} else {
			w.leaf("mtext", "if\u00a0")
			w.node(syntax.Bare(row.Condition))
		}
		w.WriteString("</mtd></mtr>")
	}
	w.WriteString("</mtable></mrow>")
}

func (w *writer) apply(n *syntax.Apply) {
	switch name, _ := n.X.(*syntax.Name); {
	case name != nil && len(n.Args) == 1 && (name.Key == "sqrt" || name.Key == "abs"):
		w.function(name.Key, n.Args[0])
	case n.Open == '_' && len(n.Args) == 1:
		w.in("msub", func() {
			w.node(n.X)
			w.node(n.Args[0])
		})
	default:
		w.in("mrow", func() {
			if w.node(n.X); n.Open == '[' {
				w.fenced("[", "]", n.Args...)
			} else {
				w.fenced("(", ")", n.Args...)
			}
		})
	}
}

func (w *writer) matrix(n *syntax.Matrix) {
	w.tall = true
	w.WriteString("<mrow><mo>(</mo><mtable>")
	for _, row := range n.Rows {
		w.in("mtr", func() {
			for _, entry := range row {
				w.in("mtd", func() { w.node(entry) })
			}
		})
	}
	w.WriteString("</mtable><mo>)</mo></mrow>")
}
