package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/command/conditions"
	"github.com/verdict/verdict/internal/model"
)

// maxGrid is the largest matrix that is drawn whole. A larger one is a list of its nonzero entries.
const maxGrid = 8

// A mathWriter sets formulas in one format. Its texts are plain prose.
type mathWriter interface {
	heading(level int, text string)
	text(string)
	// names writes a sentence that ends in a list of names.
	names(lead string, names []expr.Expr)
	equations([]equation)
	matrix(name equation, m model.Matrix)
	conditions([]conditions.Condition)
}

// An equation's left side is a name, perhaps with something in brackets after it.
type equation struct {
	name     expr.Expr
	brackets string // plain ASCII that is the same in LaTeX, as in "(t+1)" or "[1, 2]"
	argument expr.Expr
	value    expr.Expr
	// label, if set, names it in CSV in place of its left side.
	label string
}

func (e equation) left() string {
	if e.argument != (expr.Expr{}) {
		return fmt.Sprintf("%v(%v)", e.name, e.argument)
	}
	return e.name.String() + e.brackets
}

func definitions(list []conditions.Definition) []equation {
	return jsonList(list, func(d conditions.Definition) equation { return equation{name: d.Name, value: d.Value} })
}

func writeMatrix(w mathWriter, name equation, m conditions.Matrix) {
	if len(m.Entries) <= maxGrid {
		w.matrix(name, m.Entries)
	} else {
		var entries []equation
		for i, row := range m.Entries {
			for j, e := range row {
				if !e.IsZero() {
					place := fmt.Sprintf("%s[%d, %d]", name.brackets, i+1, j+1)
					entries = append(entries, equation{name: name.name, brackets: place, value: e})
				}
			}
		}
		w.equations(entries)
		w.text("The other entries are 0.")
	}
	if len(m.Where) > 0 {
		w.equations(definitions(m.Where))
	}
}

func writeSpectrum(w mathWriter, name equation, s conditions.Spectrum) {
	if s.Matrix.Entries != nil {
		writeMatrix(w, name, s.Matrix)
	}
	if len(s.Eigenvalues) > 0 {
		w.text("The matrix is triangular in some order of its rows, with the eigenvalues")
		var values []equation
		for i, e := range s.Eigenvalues {
			values = append(values, equation{name: expr.Var(fmt.Sprintf("%v%d", s.Variable, i+1)), value: e})
		}
		w.equations(values)
	}
	if len(s.Coefficients) > 0 {
		w.text("The characteristic polynomial is")
	}
	writeCriterion(w, s.Criterion)
	for _, b := range s.Boundaries {
		writeBoundary(w, b)
	}
}

func writeCriterion(w mathWriter, c conditions.Criterion) {
	if len(c.Coefficients) > 0 {
		w.equations(append([]equation{{name: c.Name, argument: c.Variable, value: c.Polynomial()}}, definitions(c.Where)...))
		lead := "All its roots are inside the unit circle exactly when"
		if !c.Sufficient {
			lead = "For all its roots to be inside the unit circle it is necessary that"
		}
		if _, constant := c.Coefficients[0].Float(); !constant {
			w.text("Take the first coefficient to be positive; where it is negative, negate them all.")
		}
		if len(c.Conditions) == 0 {
			w.text("All its roots are inside the unit circle.")
		} else {
			w.text(lead)
			w.conditions(c.Conditions)
		}
	}
	for _, what := range c.Omitted {
		w.text("Left out: " + what + ".")
	}
}

// A mathDocument sets formulas as a case file would spell them.
type mathDocument struct{ *document }

func (d mathDocument) text(text string) { d.paragraph(text) }

func (d mathDocument) names(lead string, names []expr.Expr) {
	d.paragraph(lead + " " + strings.Join(jsonList(names, expr.Expr.String), ", ") + ".")
}

func (d mathDocument) equations(list []equation) {
	longest := 0
	for _, e := range list {
		longest = max(longest, width(e.left()))
	}
	var lines []string
	for _, e := range list {
		lead := "  " + e.left() + strings.Repeat(" ", longest-width(e.left())) + " = "
		lines = append(lines, fold(lead, e.value.String())...)
	}
	d.add(code(strings.Join(lines, "\n")))
}

// fold breaks a long formula after operators, where a case file may continue a
// line. It prefers those in the fewest brackets, and then signs.
func fold(lead, text string) (lines []string) {
	const columns, leastRoom = 80, 30
	room, depth, rest := max(columns-width(lead), leastRoom), 0, []rune(text)
	for len(rest) > room {
		end, least, depthAtEnd := 0, 0, 0
		for i := 0; i < len(rest) && (i < room || end == 0); i++ {
			cost := 2 * depth
			switch r := rest[i]; {
			case r == '(':
				depth++
				continue
			case r == ')':
				depth--
				continue
			case r == '*' || r == '/':
				cost++
			case r != '+' && r != '-' || i == 0 || rest[i-1] != ' ':
				continue
			}
			if end < room/5 || cost <= least {
				end, least, depthAtEnd = i+1, cost, depth
			}
		}
		if end == 0 {
			break
		}
		lines = append(lines, lead+string(rest[:end]))
		lead, depth, rest = blank(lead), depthAtEnd, []rune(strings.TrimLeft(string(rest[end:]), " "))
	}
	return append(lines, lead+string(rest))
}

func (d mathDocument) matrix(name equation, m model.Matrix) {
	cells, widths := matrixJSON(m), make([]int, len(m))
	for _, row := range cells {
		for j, cell := range row {
			widths[j] = max(widths[j], width(cell))
		}
	}
	lead := "  " + name.left() + " = ["
	rows := jsonList(cells, func(row []string) string {
		line := "["
		for j, cell := range row[:len(row)-1] {
			line += cell + ", " + strings.Repeat(" ", widths[j]-width(cell))
		}
		return line + row[len(row)-1] + "]"
	})
	d.add(code(lead + strings.Join(rows, ",\n"+blank(lead)) + "]"))
}

func (d mathDocument) conditions(list []conditions.Condition) {
	var lines []string
	for i, c := range list {
		lines = append(lines, fold(fmt.Sprintf("  %*d. ", len(fmt.Sprint(len(list))), i+1), c.Expr.String()+" > 0")...)
	}
	d.add(code(strings.Join(lines, "\n")))
}

// mathRecords sets formulas as rows of section, name and formula.
type mathRecords struct {
	section string
	rows    [][]string
}

func newMathRecords() *mathRecords {
	return &mathRecords{rows: [][]string{{"section", "name", "formula"}}}
}

func (r *mathRecords) heading(_ int, text string) { r.section = text }
func (r *mathRecords) text(string)                {}
func (r *mathRecords) names(string, []expr.Expr)  {}

func (r *mathRecords) equations(list []equation) {
	for _, e := range list {
		r.rows = append(r.rows, []string{r.section, cmp.Or(e.label, e.left()), e.value.String()})
	}
}

func (r *mathRecords) matrix(name equation, m model.Matrix) {
	for i, row := range m {
		for j, e := range row {
			r.rows = append(r.rows, []string{r.section, fmt.Sprintf("%s[%d, %d]", name.left(), i+1, j+1), e.String()})
		}
	}
}

func (r *mathRecords) conditions(list []conditions.Condition) {
	for _, c := range list {
		r.rows = append(r.rows, []string{r.section, "condition " + c.Name, c.Expr.String() + " > 0"})
	}
}

type conditionJSON struct {
	Name     string `json:"name"`
	Positive string `json:"positive"`
}

type spectrumJSON struct {
	Matrix      [][]string         `json:"matrix,omitempty"`
	Eigenvalues []string           `json:"eigenvalues,omitempty"`
	Polynomial  []string           `json:"polynomial"`
	Conditions  []conditionJSON    `json:"conditions"`
	Sufficient  bool               `json:"sufficient"`
	Where       jsonObject[string] `json:"where"`
	Omitted     []string           `json:"omitted,omitempty"`
	Boundaries  []boundaryJSON     `json:"bifurcations,omitempty"`
}

func matrixJSON(m model.Matrix) [][]string {
	return jsonList(m, func(row []expr.Expr) []string { return jsonList(row, expr.Expr.String) })
}

func definitionsJSON(lists ...[]conditions.Definition) (object jsonObject[string]) {
	for _, list := range lists {
		for _, d := range list {
			object.add(d.Name.String(), d.Value.String())
		}
	}
	return object
}

func newSpectrumJSON(s conditions.Spectrum) spectrumJSON {
	return spectrumJSON{
		Matrix: matrixJSON(s.Matrix.Entries), Eigenvalues: jsonList(s.Eigenvalues, expr.Expr.String),
		Polynomial: jsonList(s.Coefficients, expr.Expr.String),
		Conditions: jsonList(s.Conditions, func(c conditions.Condition) conditionJSON {
			return conditionJSON{c.Name, c.Expr.String()}
		}),
		Sufficient: s.Sufficient, Where: definitionsJSON(s.Matrix.Where, s.Where), Omitted: s.Omitted,
		Boundaries: jsonList(s.Boundaries, newBoundaryJSON),
	}
}
