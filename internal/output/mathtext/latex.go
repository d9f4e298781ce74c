package mathtext

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/text/syntax"
)

// LaTeX returns a text for a paragraph, in ASCII. It needs only amsmath.
func LaTeX(text proof.Text) string {
	var out strings.Builder
	for _, part := range text {
		switch {
		case part.Formula != expr.Expr{}:
			out.WriteString("$" + formula(part.Formula) + "$")
		case part.Matrix != nil:
			var rows []string
			for _, row := range part.Matrix {
				cells := make([]string, len(row))
				for j, e := range row {
					cells[j] = formula(e)
				}
				rows = append(rows, strings.Join(cells, " & "))
			}
			// An array has no limit on its columns, as pmatrix has.
			fmt.Fprintf(&out, `$\left(\begin{array}{*{%d}{c}}%s\end{array}\right)$`,
				len(part.Matrix[0]), strings.Join(rows, ` \\{} `))
		case part.Source != "":
			out.WriteString(LaTeXCode(part.Source))
		default:
			out.WriteString(LaTeXWords(part.Words))
		}
	}
	// TeX reads a line at a time, into a buffer of limited size.
	return longLine.ReplaceAllString(out.String(), "$1\n")
}

var (
	longLine = regexp.MustCompile(`(.{100}[^ ]*[^\\ ]) `)
	// A name such as E.x would run into the factor after it.
	dottedName = regexp.MustCompile(`(\\mathit\{[^{}]*\.[^{}]*\}) `)
	nonASCII   = regexp.MustCompile(`[^\x00-\x7f]+`)
)

func formula(e expr.Expr) string {
	return nonASCII.ReplaceAllStringFunc(dottedName.ReplaceAllString(e.LaTeX(), `$1\, `), func(letters string) string {
		return `\text{` + LaTeXWords(letters) + "}"
	})
}

// LaTeXWords escapes prose.
func LaTeXWords(text string) string {
	return escape(text, func(r rune) string {
		switch r {
		case '<', '>', '|':
			return `\ensuremath{` + string(r) + "}"
		case '#', '%', '&', '_':
			return `\` + string(r)
		case '-', '`', '\'':
			return string(r) + "{}" // no ligature
		case '\\', '{', '}', '$', '^', '~', '"':
			return LaTeXCode(string(r))
		}
		return string(r)
	})
}

// LaTeXCode sets a piece of a case file or a command in typewriter type, where a line may break after an operator.
func LaTeXCode(text string) string {
	return `\texttt{` + escape(text, func(r rune) string {
		switch {
		case strings.ContainsRune("\\{}$&#^_%~\"`", r):
			return fmt.Sprintf(`\symbol{%d}`, r)
		case strings.ContainsRune("*/,=", r):
			return string(r) + `\allowbreak{}`
		}
		return string(r)
	}) + "}"
}

// escape writes any text in ASCII. What pdfLaTeX's own fonts lack appears as its code point.
func escape(text string, ascii func(rune) string) string {
	var out strings.Builder
	for _, r := range norm.NFC.String(text) {
		parts := []rune(norm.NFD.String(string(r)))
		plain := []rune(norm.NFKC.String(string(r)))
		switch greek := syntax.Typeset(string(r)).Greek; {
		case unicode.IsSpace(r):
			out.WriteByte(' ')
		case r < unicode.MaxASCII && unicode.IsPrint(r):
			// Brackets and stars could be read as part of the command before them.
			if strings.ContainsRune("[]*", r) && out.Len() == 0 {
				out.WriteString("{}")
			}
			out.WriteString(ascii(r))
		case textSymbols[r] != "":
			out.WriteString(textSymbols[r])
		case mathSymbols[r] != "":
			out.WriteString(`\ensuremath{` + mathSymbols[r] + "}")
		case strings.ContainsRune(superscripts, r):
			out.WriteString(`\textsuperscript{` + escape(string(plain), ascii) + "}")
		case strings.ContainsRune(subscripts, r):
			out.WriteString(`\textsubscript{` + escape(string(plain), ascii) + "}")
		case greek != "":
			out.WriteString(`\ensuremath{` + expr.Var(greek).LaTeX() + "}")
		case len(parts) == 2 && accents[parts[1]] != "":
			out.WriteString(accents[parts[1]] + "{" + escape(string(parts[0]), ascii) + "}")
		case string(plain) != string(r):
			out.WriteString(escape(string(plain), ascii))
		default:
			fmt.Fprintf(&out, "{[U+%04X]}", r)
		}
	}
	return out.String()
}

const (
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵏᵀᵖᵗᵐʲ"
	subscripts   = "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₙᵢⱼₖₜₘₚ"
)

var accents = map[rune]string{
	'\u0300': "\\`", '\u0301': `\'`, '\u0302': `\^`, '\u0303': `\~`, '\u0304': `\=`, '\u0306': `\u`, '\u0307': `\.`,
	'\u0308': `\"`, '\u030a': `\r`, '\u030b': `\H`, '\u030c': `\v`, '\u0327': `\c`,
}

var textSymbols = map[rune]string{
	'–': "--", '—': "---", '‘': "`", '’': "'", '“': "``", '”': "''", '…': `\dots{}`, '§': `\ensuremath{\mathsection}`,
	'ß': `\ss{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
	'\u0302': `\^{}`, '\u0304': `\={}`, '\u0303': `\~{}`,
}

var mathSymbols = map[rune]string{
	'−': "-", '≤': `\le`, '≥': `\ge`, '≠': `\ne`, '≈': `\approx`, '±': `\pm`, '×': `\times`, '·': `\cdot`, '÷': `\div`,
	'∞': `\infty`, '→': `\to`, '↦': `\mapsto`, '⇒': `\Rightarrow`, '⇔': `\Leftrightarrow`, '∂': `\partial`,
	'∈': `\in`, '∉': `\notin`, '⊂': `\subset`, '⊆': `\subseteq`, '∪': `\cup`, '∩': `\cap`, '∘': `\circ`,
	'√': `\surd`, '∑': `\sum`, '∏': `\prod`, '′': "{}'", '″': "{}''", '∗': "*", '‖': `\|`, '≡': `\equiv`, '≫': `\gg`,
	'≪': `\ll`, '∇': `\nabla`, '°': `{}^\circ`, 'ℋ': `\mathcal{H}`, 'ℝ': `\mathbf{R}`, '⟨': `\langle`, '⟩': `\rangle`,
}
