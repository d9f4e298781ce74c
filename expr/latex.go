package expr

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"github.com/verdict/verdict/internal/text/syntax"
)

// LaTeX returns e for LaTeX's math mode, and needs no package. Names are set as
// a paper would set them: gamma1 as \gamma_{1}, and R0hat as \hat{R}_{0}.
func (e Expr) LaTeX() string {
	var text strings.Builder
	e.typeset(&text, sumLevel)
	return text.String()
}

// typeset writes e, in brackets if it binds less tightly than least.
func (e Expr) typeset(w *strings.Builder, least level) {
	if e.typesetLevel() < least {
		w.WriteString(`\left(`)
		defer w.WriteString(`\right)`)
	}
	a, b := e.Operands()
	enclose := func(open string, x Expr, end string) {
		w.WriteString(open)
		x.typeset(w, sumLevel)
		w.WriteString(end)
	}
	switch op := e.Op(); op {
	case OpConst:
		w.WriteString(typesetNumeral(numeral(e.Rat())))
	case OpVar:
		w.WriteString(typesetName(e.Name()))
	case OpIf, OpAbove, OpBelow:
		e.typesetPieces(w)
	case OpCall:
		c, _ := e.Call()
		c.typeset(w)
	case OpPi:
		w.WriteString(`\pi`)
	case OpInf:
		w.WriteString(`\infty`)
	case OpAdd, OpSub:
		enclose("", a, " "+op.String()+" ")
		b.typeset(w, b.afterMinus(productLevel))
	case OpMul:
		a.typeset(w, productLevel)
		if first := b.leading(); first.Op() == OpConst || first.Op() == OpDiv && a.Op() == OpConst {
			w.WriteString(` \cdot`)
		}
		w.WriteByte(' ')
		b.typeset(w, b.afterMinus(productLevel))
	case OpDiv:
		enclose(`\frac{`, a, "}")
		enclose("{", b, "}")
	case OpPow:
		a.typeset(w, atomLevel)
		enclose("^{", b, "}")
	case OpNeg:
		w.WriteByte('-')
		a.typeset(w, a.afterMinus(productLevel))
	case OpAbs:
		enclose(`\left|`, a, `\right|`)
	case OpSqrt:
		enclose(`\sqrt{`, a, "}")
	case OpCbrt:
		enclose(`\sqrt[3]{`, a, "}")
	case OpFloor, OpCeil:
		enclose(`\left\l`+op.String()+" ", a, `\right\r`+op.String()+" ")
	default:
		enclose(cmp.Or(ops[op].latex, `\`+op.String())+`\left(`, a, "")
		if op.Arity() == 2 {
			enclose(", ", b, "")
		}
		w.WriteString(`\right)`)
	}
}

var latexWords = map[string]string{
	"<": "<", ">": ">", "<=": `\le`, ">=": `\ge`, "==": "=", "!=": `\ne`, "and": `\land`, "or": `\lor`, "not": `\lnot`,
}

// typesetPieces writes an If, and those in its last piece, as rows behind a brace.
func (e Expr) typesetPieces(w *strings.Builder) {
	w.WriteString(`\left\{\begin{array}{ll} `)
	for c, piece, rest, ok := e.Pieces(); ok; c, piece, rest, ok = e.Pieces() {
		condition := c.format(Expr.LaTeX, func(word string) string { return latexWords[word] })
		w.WriteString(piece.LaTeX() + " & " + condition + ` \\ `)
		e = rest
	}
	w.WriteString(e.LaTeX() + ` & \mbox{otherwise} \end{array}\right.`)
}

// typesetLevel is like level, but a fraction needs brackets only under a power.
func (e Expr) typesetLevel() level {
	switch op := e.Op(); {
	case op == OpDiv:
		return powerLevel
	case op == OpConst && e.Rat().Sign() < 0:
		return minusLevel
	case op == OpConst && strings.ContainsAny(numeral(e.Rat()), "/e"):
		return productLevel
	}
	return e.level()
}

// leading returns what is typeset first in a product or power.
func (e Expr) leading() Expr {
	for e.Op() == OpMul || e.Op() == OpPow {
		first, _ := e.Operands()
		if e.Op() == OpPow && first.typesetLevel() < atomLevel {
			break
		}
		e = first
	}
	return e
}

// afterMinus raises least if e is typeset with a minus in front.
func (e Expr) afterMinus(least level) level {
	if e.leading().typesetLevel() == minusLevel {
		return powerLevel
	}
	return least
}

func typesetNumeral(text string) string {
	unsigned := strings.TrimPrefix(text, "-")
	sign := text[:len(text)-len(unsigned)]
	if top, bottom, ok := strings.Cut(unsigned, "/"); ok {
		return sign + `\frac{` + top + "}{" + bottom + "}"
	}
	if mantissa, exponent, ok := strings.Cut(unsigned, "e"); ok {
		return sign + strings.TrimPrefix(mantissa+` \cdot 10^{`+exponent+"}", `1 \cdot `)
	}
	return text
}

// latinLookalikes are the Greek letters for which LaTeX has no command.
var latinLookalikes = map[string]string{
	"Alpha": "A", "Beta": "B", "Epsilon": "E", "Zeta": "Z", "Eta": "H", "Iota": "I", "Kappa": "K",
	"Mu": "M", "Nu": "N", "Omicron": "O", "Rho": "P", "Tau": "T", "Chi": "X", "omicron": "o",
}

var latexEscapes = strings.NewReplacer(`\`, `\backslash{}`, "{", `\{`, "}", `\}`, "_", `\_`, "#", `\#`,
	"$", `\$`, "%", `\%`, "&", `\&`, "^", `\hat{}`, "~", `\tilde{}`, " ", `\ `)

func typesetName(name string) string {
	// The time in a name such as x(-1) stays on the line.
	if i := strings.IndexByte(name, '('); i > 0 {
		return typesetName(name[:i]) + latexEscapes.Replace(name[i:])
	}
	s := syntax.Typeset(name)
	text := typesetWord(s, `\mathit`)
	if s.Accent != "" && s.Accent != "star" {
		text = `\` + s.Accent + "{" + text + "}"
	}
	if s.Subscript != "" {
		text += "_{" + typesetWord(syntax.Word(s.Subscript), `\mathrm`) + "}"
	}
	if s.Accent == "star" {
		return "{" + text + "^{*}}"
	}
	return text
}

// typesetWord sets a letter, or a longer word in the given font.
func typesetWord(s syntax.Symbol, font string) string {
	text := latexEscapes.Replace(s.Base)
	switch {
	case latinLookalikes[s.Greek] != "":
		return `\mathrm{` + latinLookalikes[s.Greek] + "}"
	case s.Greek != "":
		return `\` + s.Greek
	case len(s.Base) != utf8.RuneCountInString(s.Base):
		return `\textit{` + text + "}" // math mode has no accented letters
	case len(s.Base) == 1, strings.Trim(s.Base, "0123456789,") == "":
		return text
	}
	return font + "{" + text + "}"
}
