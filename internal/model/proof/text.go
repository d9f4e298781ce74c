package proof

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
)

// A Text is words with formulas among them.
type Text []Part

// A Part of a text has one of its fields set.
type Part struct {
	Words string
	// Source is a piece of the case file, in the user's spelling.
	Source  string
	Formula expr.Expr
	Matrix  model.Matrix
}

// A Texter can describe itself. It lets a text be put off until it is read.
type Texter interface{ Text() Text }

// Text returns t, so that a text is a Texter too.
func (t Text) Text() Text { return t }

// Source returns a piece of the case file as a text.
func Source(text string) Text { return Text{{Source: text}} }

// verbPattern matches a verb of package fmt: its flags, its argument's number if any, and its letter.
var verbPattern = regexp.MustCompile(`%([-+#.\d]*)(?:\[(\d+)\])?([a-zA-Z%])`)

// Textf is like [fmt.Sprintf], but keeps formulas as they are. Those are
// arguments of type expr.Expr, []expr.Expr (a point), model.Matrix, Text and Texter.
func Textf(format string, args ...any) (text Text) {
	done, next := 0, 0
	for _, at := range verbPattern.FindAllStringSubmatchIndex(format, -1) {
		text = text.append(Part{Words: format[done:at[0]]})
		done = at[1]
		verb := "%" + format[at[2]:at[3]] + format[at[6]:at[7]]
		if at[4] >= 0 {
			number, _ := strconv.Atoi(format[at[4]:at[5]])
			next = number - 1
		}
		if verb == "%%" {
			text = text.append(Part{Words: "%"})
			continue
		}
		text = text.append(textOf(verb, args[next])...)
		next++
	}
	return text.append(Part{Words: format[done:]})
}

func textOf(verb string, arg any) Text {
	switch arg := arg.(type) {
	case Texter:
		return arg.Text()
	case expr.Expr:
		return Text{{Formula: arg}}
	case model.Matrix:
		if len(arg) == 1 && len(arg[0]) == 1 {
			return Text{{Formula: arg[0][0]}}
		}
		return Text{{Matrix: arg}}
	case []expr.Expr:
		if len(arg) == 1 {
			return Formulas(arg...)
		}
		return Textf("(%v)", Formulas(arg...))
	}
	return Text{{Words: fmt.Sprintf(verb, arg)}}
}

// Formulas lists expressions, with commas between them.
func Formulas(formulas ...expr.Expr) Text {
	texts := make([]Text, len(formulas))
	for i, e := range formulas {
		texts[i] = Text{{Formula: e}}
	}
	return Join(texts, ", ")
}

// Join puts words between texts.
func Join(texts []Text, separator string) (joined Text) {
	for i, text := range texts {
		if i > 0 {
			joined = joined.append(Part{Words: separator})
		}
		joined = joined.append(text...)
	}
	return joined
}

// List joins texts with commas, and the last with "and".
func List(texts []Text) Text {
	if last := len(texts) - 1; last > 0 {
		return Textf("%v and %v", Join(texts[:last], ", "), texts[last])
	}
	return Join(texts, "")
}

// append joins words that meet, so that equal texts have equal parts.
func (t Text) append(parts ...Part) Text {
	for _, part := range parts {
		last := len(t) - 1
		switch {
		case part.equal(Part{}):
		case part.Words != "" && last >= 0 && t[last].Words != "":
			t[last].Words += part.Words
		default:
			t = append(t, part)
		}
	}
	return t
}

func (t Text) withoutFullStop() Text {
	t = slices.Clone(t)
	if last := len(t) - 1; last >= 0 {
		t[last].Words = strings.TrimSuffix(t[last].Words, ".")
	}
	return t
}

// Equal reports whether two texts have the same words and formulas.
func (t Text) Equal(u Text) bool { return slices.EqualFunc(t, u, Part.equal) }

func (p Part) equal(q Part) bool {
	return p.Words == q.Words && p.Source == q.Source && p.Formula == q.Formula &&
		slices.EqualFunc(p.Matrix, q.Matrix, slices.Equal)
}

// String returns the text with its formulas as a case file spells them. It
// leaves out those that are too long, as a [Passage] does not.
func (t Text) String() string { return t.spell(Brief) }

func (t Text) spell(formula func(expr.Expr) string) string {
	var plain strings.Builder
	for _, part := range t {
		switch {
		case part.Formula != expr.Expr{}:
			plain.WriteString(formula(part.Formula))
		case part.Matrix != nil:
			rows := make([]string, len(part.Matrix))
			for i, row := range part.Matrix {
				rows[i] = "[" + Formulas(row...).spell(formula) + "]"
			}
			plain.WriteString("[" + strings.Join(rows, ", ") + "]")
		default:
			plain.WriteString(part.Words + part.Source)
		}
	}
	return plain.String()
}

// A formula beyond these sizes does not fit into a sentence.
const maxShortNodes, maxShortRunes = 80, 160

// Short reports whether a formula fits into a sentence.
func Short(e expr.Expr) bool {
	return WrittenSizes(e, maxShortNodes)[e] < maxShortNodes && utf8.RuneCountInString(e.String()) <= maxShortRunes
}

// WrittenSizes returns how many nodes each node of e has when written out, or the limit.
func WrittenSizes(e expr.Expr, limit int) map[expr.Expr]int {
	sizes := map[expr.Expr]int{}
	for _, node := range expr.Nodes(e) {
		a, b := node.Operands()
		sizes[node] = min(1+sizes[a]+sizes[b], limit)
	}
	return sizes
}

// Brief prints an expression, or says that it is long.
func Brief(e expr.Expr) string {
	if !Short(e) {
		return "(a long formula)"
	}
	return e.String()
}
