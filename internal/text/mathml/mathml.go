// Package mathml typesets formulas for a web page, as they were written.
package mathml

import (
	"cmp"
	"html"
	"strings"
	"unicode/utf8"

	"github.com/verdict/verdict/internal/text/syntax"
)

// Equation returns head = body, or the head alone, as a <math> element, with a label
// after it if one is given. isProduct tells a(1 - x) from a call.
func Equation(head, body syntax.Node, label string, isProduct func(*syntax.Apply) bool) string {
	w := writer{isProduct: isProduct}
	content := w.node(head)
	if body != nil {
		content += operator("=") + w.node(body)
	}
	if label != "" {
		content += `<mspace width="2em"></mspace>` + leaf("mtext", "("+label+")")
	}
	return `<math displaystyle="true">` + content + "</math>"
}

// Terms returns the terms of a sum, each but the first with its sign in front.
// The formula has no implicit products, and each name stands for the one that it maps to.
func Terms(formula syntax.Node, names map[string]string) []string {
	w := writer{func(*syntax.Apply) bool { return false }, names}
	if sum, ok := formula.(*syntax.Binary); ok && (sum.Op == "+" || sum.Op == "-") {
		return append(Terms(sum.X, names), `<mo form="infix">`+cmp.Or(operators[sum.Op], sum.Op)+"</mo>"+w.node(sum.Y))
	}
	return []string{w.node(formula)}
}

// Matrix returns rows of elements in round brackets.
func Matrix(rows [][]string) string {
	var table strings.Builder
	for _, row := range rows {
		table.WriteString(tag("mtr", tag("mtd", strings.Join(row, "</mtd><mtd>"))))
	}
	return fenced("(", ")", tag("mtable", table.String()))
}

type writer struct {
	isProduct func(*syntax.Apply) bool
	names     map[string]string
}

var (
	operators = map[string]string{
		"-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "approx": "≈", "implies": "⟹", "iff": "⟺",
	}
	accents = map[string]string{"hat": "^", "bar": "¯", "tilde": "~"}
	// These map whether the end of a range is open to its bracket.
	lowEnds  = map[bool]string{true: "(", false: "["}
	highEnds = map[bool]string{true: ")", false: "]"}
	// brackets are those of the functions that are written as a pair of them.
	brackets = map[string][2]string{"abs": {"|", "|"}, "floor": {"⌊", "⌋"}, "ceil": {"⌈", "⌉"}}
)

func tag(name string, parts ...string) string {
	return "<" + name + ">" + strings.Join(parts, "") + "</" + name + ">"
}

func leaf(name, text string) string { return tag(name, html.EscapeString(text)) }

func operator(op string) string { return leaf("mo", cmp.Or(operators[op], op)) }

// fenced puts brackets round a list of elements.
func fenced(open, end string, items ...string) string {
	inner := strings.Join(items, operator(","))
	// Brackets that may stretch are set wide, so only those round something tall do.
	fence := `<mo stretchy="false">`
	if strings.Contains(inner, "<mfrac>") || strings.Contains(inner, "<mtable>") {
		fence = "<mo>"
	}
	return tag("mrow", fence, open, "</mo>", inner, fence, end, "</mo>")
}

func (w writer) each(nodes []syntax.Node) []string {
	elements := make([]string, len(nodes))
	for i, n := range nodes {
		elements[i] = w.node(n)
	}
	return elements
}

// node returns n as one element.
func (w writer) node(n syntax.Node) string {
	if first, rest := syntax.Factors(n, w.isProduct); first != nil {
		n = &syntax.Binary{Op: syntax.Beside, X: first, Y: rest}
	}
	switch n := n.(type) {
	case *syntax.Number:
		return number(n)
	case *syntax.Name:
		return name(w.spelling(n), n.Primes)
	case *syntax.Group:
		if quotient, ok := n.X.(*syntax.Binary); ok && quotient.Op == "/" {
			return w.node(quotient)
		}
		return fenced("(", ")", w.node(n.X))
	case *syntax.Unary:
		return tag("mrow", operator(n.Op), w.node(n.X))
	case *syntax.Binary:
		return w.binary(n)
	case *syntax.Chain:
		terms := w.each(n.Terms)
		for i, op := range n.Ops {
			terms[i] += operator(op)
		}
		return tag("mrow", terms...)
	case *syntax.Builtin:
		return w.function(n.Function, n.Args)
	case *syntax.Pieces:
		return w.pieces(n)
	case *syntax.Apply:
		return w.apply(n)
	case *syntax.Matrix:
		rows := make([][]string, len(n.Rows))
		for i, row := range n.Rows {
			rows[i] = w.each(row)
		}
		return Matrix(rows)
	case *syntax.Interval:
		return fenced(lowEnds[n.LoOpen], highEnds[n.HiOpen], w.node(n.Lo), w.node(n.Hi))
	case *syntax.Finite:
		return fenced("{", "}", w.each(n.Items)...)
	case *syntax.In:
		return tag("mrow", w.node(n.X), operator("∈"), w.node(n.Domain))
	case *syntax.Equation:
		return tag("mrow", w.node(n.Head), operator("="), w.node(n.Body))
	case *syntax.Field:
		return tag("mrow", w.node(n.X), operator("."), w.node(n.Name))
	}
	return leaf("mtext", n.Where().Text())
}

func (w writer) spelling(n *syntax.Name) string { return cmp.Or(w.names[n.Key], n.Spelling) }

func number(n *syntax.Number) string {
	// A number that was raised or lowered in the source has no text of its own.
	text := n.Raw()
	if strings.Trim(text, "0123456789.eE+-%") != "" {
		places, _ := n.Value.FloatPrec()
		text = n.Value.FloatString(places)
	}
	if mantissa, exponent, ok := strings.Cut(text, "e"); ok {
		power := tag("msup", leaf("mn", "10"), leaf("mn", strings.Replace(exponent, "-", "−", 1)))
		return tag("mrow", leaf("mn", mantissa), operator("·"), power)
	}
	return leaf("mn", text)
}

// name sets a name with its accent and subscript. The time in x(-1) stays on
// the line, and so does the solution in E.x.
func name(spelling string, primes int) string {
	if i := strings.LastIndexByte(spelling, '.'); i > 0 {
		return tag("mrow", leaf("mtext", spelling[:i+1]), name(spelling[i+1:], primes))
	}
	if i := strings.IndexAny(spelling, "(["); i > 0 {
		return tag("mrow", name(spelling[:i], primes), leaf("mtext", spelling[i:]))
	}
	s, raised := syntax.Typeset(spelling), strings.Repeat("′", primes)
	if spelling == "inf" {
		s.Base = "∞"
	}
	element := leaf("mi", s.Base)
	if s.Accent == "star" {
		raised += "∗"
	} else if s.Accent != "" {
		element = tag("mover", element, leaf("mo", accents[s.Accent]))
	}
	if strings.Trim(s.Subscript, "0123456789") != "" {
		element = tag("msub", element, leaf("mi", syntax.Word(s.Subscript).Base))
	} else if s.Subscript != "" {
		element = tag("msub", element, leaf("mn", s.Subscript))
	}
	if raised != "" {
		element = tag("msup", element, leaf("mo", raised))
	}
	return element
}

func (w writer) binary(n *syntax.Binary) string {
	switch group, bracketed := n.X.(*syntax.Group); {
	case n.Op == "/":
		return tag("mfrac", w.node(syntax.Bare(n.X)), w.node(syntax.Bare(n.Y)))
	case n.Op == "^" && bracketed:
		return tag("msup", fenced("(", ")", w.node(syntax.Bare(group))), w.node(syntax.Bare(n.Y)))
	case n.Op == "^":
		return tag("msup", w.node(n.X), w.node(syntax.Bare(n.Y)))
	}
	return tag("mrow", w.sequence(n)...)
}

// sequence returns a sum or product flat, however long it is.
func (w writer) sequence(n syntax.Node) []string {
	last, ok := n.(*syntax.Binary)
	if !ok || last.Op == "/" || last.Op == "^" {
		return []string{w.node(n)}
	}
	between := `<mspace width="0.17em"></mspace>`
	if last.Op != "*" && last.Op != syntax.Beside {
		between = operator(last.Op)
	} else if w.needsDot(last.Y) {
		between = operator("·")
	}
	return append(w.sequence(last.X), between, w.node(last.Y))
}

// needsDot reports whether a factor would run into the one before it.
func (w writer) needsDot(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Number, *syntax.Unary:
		return true
	case *syntax.Name:
		return utf8.RuneCountInString(syntax.Typeset(w.spelling(n)).Base) > 1
	case *syntax.Binary:
		return w.needsDot(n.X)
	case *syntax.Group:
		quotient, ok := n.X.(*syntax.Binary)
		return ok && quotient.Op == "/" && w.needsDot(quotient.X)
	}
	return false
}

func (w writer) function(name string, args []syntax.Node) string {
	switch pair, paired := brackets[name]; {
	case len(args) == 1 && name == "sqrt":
		return tag("msqrt", w.node(syntax.Bare(args[0])))
	case len(args) == 1 && paired:
		return fenced(pair[0], pair[1], w.node(syntax.Bare(args[0])))
	}
	return tag("mrow", leaf("mi", name), fenced("(", ")", w.each(args)...))
}

// pieces sets a function in pieces as rows behind a brace.
func (w writer) pieces(n *syntax.Pieces) string {
	const cell = `<mtd style="text-align: left">`
	var rows []string
	for _, row := range n.Rows {
		where := leaf("mtext", "otherwise")
		if row.Condition != nil {
			where = leaf("mtext", "if\u00a0") + w.node(syntax.Bare(row.Condition))
		}
		rows = append(rows, tag("mtr", cell, w.node(row.Value), "</mtd>", cell, where, "</mtd>"))
	}
	return tag("mrow", operator("{"), tag("mtable", rows...))
}

func (w writer) apply(n *syntax.Apply) string {
	switch name, _ := n.X.(*syntax.Name); {
	case name != nil && (name.Key == "sqrt" || name.Key == "abs"):
		return w.function(name.Key, n.Args)
	case n.Open == '_' && len(n.Args) == 1:
		return tag("msub", w.node(n.X), w.node(n.Args[0]))
	case n.Open == '[':
		return tag("mrow", w.node(n.X), fenced("[", "]", w.each(n.Args)...))
	}
	return tag("mrow", w.node(n.X), fenced("(", ")", w.each(n.Args)...))
}
