// Package mathtext sets words with formulas among them, as HTML with MathML and
// as LaTeX. Whatever a user wrote stays text.
package mathtext

import (
	"html"
	"strconv"
	"strings"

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
	rows := make([][]string, len(m))
	for i, row := range m {
		for _, e := range row {
			rows[i] = append(rows[i], strings.Join(terms(e), ""))
		}
	}
	return mathml.Matrix(rows)
}

// terms returns the terms of a sum in MathML. It sets the printed formula, in
// which plain names stand in for those such as E.x. What cannot be read back stays text.
func terms(e expr.Expr) []string {
	plain, names := map[expr.Expr]expr.Expr{}, map[string]string{}
	for i, v := range expr.Variables(e) {
		standIn := "v" + strconv.Itoa(i)
		plain[v], names[standIn] = expr.Var(standIn), v.Name()
	}
	formula, err := syntax.ParseExpr("formula", e.Substitute(plain).String())
	if err != nil {
		return []string{"<mtext>" + html.EscapeString(e.String()) + "</mtext>"}
	}
	return mathml.Terms(formula, names)
}
