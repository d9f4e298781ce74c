// Package mathtext sets words with formulas among them, as HTML with MathML and
// as LaTeX. Whatever a user wrote stays text.
package mathtext

import (
	"html"
	"strings"
	"unicode/utf8"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/text/mathml"
	"github.com/verdict/verdict/internal/text/syntax"
)

// HTML returns a text as phrasing content. Escape makes its words safe.
func HTML(text proof.Text, escape func(string) string) string {
	var out strings.Builder
	for _, part := range text {
		switch {
		case part.Formula != expr.Expr{}:
			// Browsers do not break a formula, so each term of a sum is one of its own.
			for _, term := range terms(part.Formula) {
				out.WriteString("<math>" + term + "</math><wbr>")
			}
		case part.Matrix != nil:
			out.WriteString("<math>" + matrix(part.Matrix) + "</math>")
		case part.Source != "":
			out.WriteString("<code>" + escape(part.Source) + "</code>")
		default:
			out.WriteString(escape(part.Words))
		}
	}
	return strings.ReplaceAll(out.String(), "<wbr>.", ".")
}

func matrix(m model.Matrix) string {
	var rows strings.Builder
	for _, row := range m {
		rows.WriteString("<mtr>")
		for _, e := range row {
			rows.WriteString(tag("mtd", element(e)))
		}
		rows.WriteString("</mtr>")
	}
	return "<mo>(</mo>" + tag("mtable", rows.String()) + "<mo>)</mo>"
}

func tag(name string, parts ...string) string {
	return "<" + name + ">" + strings.Join(parts, "") + "</" + name + ">"
}

// How tightly the typeset form of an expression binds.
const (
	sumLevel = iota
	productLevel
	fractionLevel
	atomLevel
)

func level(e expr.Expr) int {
	switch e.Op() {
	case expr.OpAdd, expr.OpSub, expr.OpNeg:
		return sumLevel
	case expr.OpMul:
		return productLevel
	case expr.OpDiv, expr.OpPow:
		return fractionLevel
	case expr.OpConst:
		if e.Rat().Sign() < 0 {
			return sumLevel
		}
		if strings.ContainsAny(e.String(), "/e") {
			return productLevel
		}
	}
	return atomLevel
}

// terms returns the terms of a sum, each but the first with its sign in front.
func terms(e expr.Expr) []string {
	a, b := e.Operands()
	if e.Op() != expr.OpAdd && e.Op() != expr.OpSub {
		return []string{row(e)}
	}
	sign := `<mo form="infix">+</mo>`
	if e.Op() == expr.OpSub {
		sign = `<mo form="infix">−</mo>`
	}
	return append(terms(a), sign+following(b))
}

// following sets a term or factor that comes after an operator.
func following(e expr.Expr) string {
	if first := leading(e); level(e) < productLevel || first.Op() == expr.OpNeg || first.Op() == expr.OpConst && level(first) == sumLevel {
		return bracketed("(", ")", e)
	}
	return row(e)
}

// leading returns the first factor of a product.
func leading(e expr.Expr) expr.Expr {
	for e.Op() == expr.OpMul {
		e, _ = e.Operands()
	}
	return e
}

func bracketed(open, end string, items ...expr.Expr) string {
	rows := make([]string, len(items))
	for i, item := range items {
		rows[i] = row(item)
	}
	inner := strings.Join(rows, "<mo>,</mo>")
	// Brackets that may stretch are set wide, so only those round something tall do.
	fence := `<mo stretchy="false">`
	if strings.Contains(inner, "<mfrac>") {
		fence = "<mo>"
	}
	return tag("mrow", fence, open, "</mo>", inner, fence, end, "</mo>")
}

// element sets an expression as one MathML element.
func element(e expr.Expr) string {
	if level(e) == fractionLevel || level(e) == atomLevel && e.Op().Arity() == 0 {
		return row(e)
	}
	return tag("mrow", row(e))
}

// row sets an expression as a sequence of MathML elements.
func row(e expr.Expr) string {
	a, b := e.Operands()
	switch e.Op() {
	case expr.OpConst:
		return numeral(e.String())
	case expr.OpVar:
		return name(e.Name(), 0)
	case expr.OpPi:
		return "<mi>π</mi>"
	case expr.OpInf:
		return "<mi>∞</mi>"
	case expr.OpAdd, expr.OpSub:
		return strings.ReplaceAll(strings.Join(terms(e), ""), ` form="infix"`, "")
	case expr.OpNeg:
		return "<mo>−</mo>" + following(a)
	case expr.OpMul:
		if a.Op() == expr.OpAdd || a.Op() == expr.OpSub {
			return bracketed("(", ")", a) + times(a, b) + following(b)
		}
		return row(a) + times(a, b) + following(b)
	case expr.OpDiv:
		return tag("mfrac", element(a), element(b))
	case expr.OpPow:
		if level(a) < atomLevel {
			return tag("msup", bracketed("(", ")", a), element(b))
		}
		return tag("msup", element(a), element(b))
	case expr.OpSqrt:
		return tag("msqrt", row(a))
	case expr.OpAbs:
		return bracketed("|", "|", a)
	}
	if call, ok := e.Call(); ok && len(call.Arguments) == 1 {
		return name(call.Function.Name(), len(call.Partials)) + bracketed("(", ")", call.Arguments...)
	}
	for _, op := range expr.Functions() {
		if op == e.Op() {
			return tag("mi", op.String()) + bracketed("(", ")", []expr.Expr{a, b}[:op.Arity()]...)
		}
	}
	return tag("mtext", html.EscapeString(e.String()))
}

// times returns what stands between two factors: a dot only if they would run into each other.
func times(a, b expr.Expr) string {
	if a.Op() == expr.OpMul {
		_, a = a.Operands()
	}
	if b = leading(b); b.Op() == expr.OpPow {
		b, _ = b.Operands()
	}
	isWord := func(e expr.Expr) bool {
		return e.Op() == expr.OpVar && utf8.RuneCountInString(syntax.Typeset(e.Name()).Base) > 1
	}
	if b.Op() == expr.OpConst || b.Op() == expr.OpDiv && a.Op() == expr.OpConst || isWord(b) || isWord(a) {
		return "<mo>·</mo>"
	}
	return ""
}

func numeral(text string) string {
	if unsigned, negative := strings.CutPrefix(text, "-"); negative {
		return "<mo>−</mo>" + numeral(unsigned)
	}
	if top, bottom, ok := strings.Cut(text, "/"); ok {
		return tag("mfrac", tag("mn", top), tag("mn", bottom))
	}
	if mantissa, exponent, ok := strings.Cut(text, "e"); ok {
		return tag("mn", mantissa) + "<mo>·</mo>" + tag("msup", "<mn>10</mn>", tag("mrow", numeral(exponent)))
	}
	return tag("mn", text)
}

// name sets a variable. The time in x(-1) stays on the line, and so does the solution in E.x.
func name(spelling string, primes int) string {
	if i := strings.LastIndexByte(spelling, '.'); i > 0 {
		return tag("mrow", tag("mtext", html.EscapeString(spelling[:i+1])), name(spelling[i+1:], primes))
	}
	if i := strings.IndexAny(spelling, "(["); i > 0 {
		return tag("mrow", name(spelling[:i], primes), tag("mtext", html.EscapeString(spelling[i:])))
	}
	return mathml.Name(spelling, primes)
}
