package report

import (
	"bufio"
	"fmt"
	"regexp"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/command/conditions"
	"github.com/verdict/verdict/internal/model"
)

const latexPreamble = `\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath}
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\begin{document}
`

// latexLine is about how many letters a displayed line has room for.
const latexLine = 75

// writeLaTeX writes the derivation as a whole document, whose displays need only amsmath.
func (d Derivation) writeLaTeX(out *bufio.Writer) {
	// In a comment any text is safe, in any script.
	fmt.Fprintf(out, "%% %s\n", oneLine(d.Title))
	for _, pick := range d.Picks {
		fmt.Fprintf(out, "%% %s\n", oneLine(pick))
	}
	out.WriteString(latexPreamble)
	d.write(latexWriter{out})
	out.WriteString("\n\\end{document}\n")
}

// A latexWriter sets formulas in LaTeX.
type latexWriter struct{ out *bufio.Writer }

func (l latexWriter) heading(_ int, text string) { fmt.Fprintf(l.out, "\n\\section*{%s}\n", text) }

func (l latexWriter) text(text string) {
	fmt.Fprintln(l.out, strings.ReplaceAll(text, "_", `\_`))
}

func (l latexWriter) names(lead string, names []expr.Expr) {
	fmt.Fprintf(l.out, "%s $%s$.\n", lead, strings.Join(jsonList(names, expr.Expr.LaTeX), "$, $"))
}

func (l latexWriter) left(e equation) string {
	if e.argument != (expr.Expr{}) {
		return e.name.LaTeX() + "(" + e.argument.LaTeX() + ")"
	}
	return e.name.LaTeX() + e.brackets
}

var (
	latexLayout = regexp.MustCompile(`\\(left|right|frac|math..)|[_^{} ]`)
	latexSymbol = regexp.MustCompile(`\\[a-zA-Z]+`)
)

// letters estimates the width of a typeset formula.
func letters(text string) int {
	return len(latexSymbol.ReplaceAllString(latexLayout.ReplaceAllString(text, ""), "x"))
}

// lines typesets a formula, broken between terms or factors wherever a line is full.
func (l latexWriter) lines(e expr.Expr) string {
	var text strings.Builder
	used := 0
	for _, piece := range l.pieces(e) {
		if used += letters(piece); used > latexLine && text.Len() > 0 {
			text.WriteString(" \\\\\n  &\\quad")
			if used = letters(piece); !strings.HasPrefix(piece, " + ") && !strings.HasPrefix(piece, " - ") {
				piece = ` \times` + strings.TrimPrefix(piece, ` \cdot`)
			}
		}
		text.WriteString(piece)
	}
	return text.String()
}

// pieces cuts a typeset formula before each term, and within a long one before each factor.
func (l latexWriter) pieces(e expr.Expr) []string {
	whole := e.LaTeX()
	a, b := e.Operands()
	sum := e.Op() == expr.OpAdd || e.Op() == expr.OpSub
	if !sum && (e.Op() != expr.OpMul || letters(whole) <= latexLine) {
		return []string{whole}
	}
	// An operand that has gained brackets stays in one piece.
	first := a.LaTeX()
	if bracketed := `\left(` + first + `\right)`; strings.HasPrefix(whole, bracketed) {
		return []string{bracketed, whole[len(bracketed):]}
	}
	last := []string{whole[len(first):]}
	if sign, ok := strings.CutSuffix(last[0], b.LaTeX()); ok && sum {
		last = l.pieces(b)
		last[0] = sign + last[0]
	}
	return append(l.pieces(a), last...)
}

func (l latexWriter) display(rows []string) {
	fmt.Fprintf(l.out, "\\begin{align*}\n  %s\n\\end{align*}\n", strings.Join(rows, " \\\\\n  "))
}

func (l latexWriter) equations(list []equation) {
	l.display(jsonList(list, func(e equation) string { return l.left(e) + " &= " + l.lines(e.value) }))
}

func (l latexWriter) matrix(name equation, m model.Matrix) {
	rows := jsonList(m, func(row []expr.Expr) string { return strings.Join(jsonList(row, expr.Expr.LaTeX), " & ") })
	fmt.Fprintf(l.out, "\\[\n  %s = \\begin{pmatrix}\n    %s\n  \\end{pmatrix}\n\\]\n", l.left(name), strings.Join(rows, " \\\\\n    "))
}

func (l latexWriter) conditions(list []conditions.Condition) {
	l.display(jsonList(list, func(c conditions.Condition) string { return "0 &< " + l.lines(c.Expr) }))
}
