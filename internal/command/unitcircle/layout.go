package unitcircle

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/text/decode"
	"github.com/verdict/verdict/internal/text/paramtable"
)

var (
	numeral   = regexp.MustCompile(`^[-+−]?((\d+\.?\d*|\.\d+)([eE][-+−]?\d+)?(/\d+)?|(?i:nan|inf))$`)
	notFinite = regexp.MustCompile(`(?i)\b(nan|inf|infinity)\b|∞`)
	rowBreak  = regexp.MustCompile(`\]\s*,?\s*\[`)
	// leftSide is such as "p(z) =" or the "A =" before a matrix, and equalsZero a right side.
	leftSide   = regexp.MustCompile(`^\pL\w*\s*(?:\(\s*\\?\pL+\s*\)\s*=\s*|=\s*(\[|\{\{|\\begin|np\.))`)
	equalsZero = regexp.MustCompile(`==?\s*0$`)
	numPyArray = regexp.MustCompile(`(?s)^(?:np\.|numpy\.)?(?:array|[mM]atrix)\((.*)\)$`)
	latexArray = regexp.MustCompile(`(?s)^\\begin\{[pb]?matrix\}(.*)\\end\{[pb]?matrix\}$`)
	lineEnd    = regexp.MustCompile(`[ \t]*;?[ \t]*\n`)
	power      = regexp.MustCompile(`\^|\*\*|[²³⁴-⁹]`)
)

// A Layout is the text of a problem, cut into rows of expressions.
type Layout struct {
	rows [][]string
	// isMatrix tells a matrix with one entry from a polynomial.
	isMatrix bool
	// Notes say what was assumed in reading it.
	Notes []string
}

// LayOutFile cuts up a workbook, or a text file that holds what [LayOut] takes.
func LayOutFile(src []byte) (Layout, error) {
	if paramtable.IsWorkbook(src) {
		return layOutTable(src)
	}
	text, err := decode.Text(src)
	if err != nil {
		return Layout{}, err
	}
	return LayOut([]string{text})
}

// LayOut cuts up a command's operands: coefficients, a polynomial or a matrix. A list or a matrix may be
// written as in a case file, MATLAB, NumPy, Mathematica or LaTeX, or with one row to a line.
func LayOut(operands []string) (Layout, error) {
	whole := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.Join(operands, " "))
	if word := notFinite.FindString(whole); word != "" {
		return Layout{}, fmt.Errorf("%s is not a finite number", word)
	}
	text := equalsZero.ReplaceAllString(strings.TrimSpace(whole), "")
	text = withSquareBrackets(leftSide.ReplaceAllString(text, "$1"))
	switch {
	case strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]"):
		// A line ends a row, unless each row has brackets of its own.
		rows := strings.ReplaceAll(rowBreak.ReplaceAllString(text, ";"), "\n", " ")
		if !rowBreak.MatchString(text) {
			rows = lineEnd.ReplaceAllString(strings.Trim(text, "[] \t\n"), ";")
		}
		l, err := layOutRows(strings.Trim(rows, "[]; \t"))
		l.isMatrix = l.isMatrix || strings.HasPrefix(text, "[[")
		return l, err
	case len(operands) > 1:
		row := make([]string, len(operands))
		for i, operand := range operands {
			if row[i] = strings.Trim(operand, ", "); strings.Trim(row[i], "+-−*/=") == "" {
				return Layout{}, errors.New("an argument is not a coefficient: put a polynomial in quotes, as one argument")
			}
		}
		return Layout{rows: [][]string{row}}, nil
	case strings.Contains(text, "\n"):
		// A tab before the first name may be the empty corner of the table.
		if strings.TrimSpace(whole) == text {
			text = whole
		}
		l, err := layOutTable([]byte(lineEnd.ReplaceAllString(text+"\n", "\n")))
		if (err == nil && len(l.rows) > 1) || !power.MatchString(text) || strings.ContainsAny(text, ",;\t") {
			return l, err
		}
		// It is a long polynomial, on several lines.
		text = strings.Join(strings.Fields(text), " ")
	}
	return layOutRows(text)
}

// withSquareBrackets respells a matrix from NumPy, Mathematica or LaTeX.
func withSquareBrackets(text string) string {
	if found := latexArray.FindStringSubmatch(text); found != nil {
		return "[" + strings.NewReplacer("&", ",", `\\`, ";", "\n", " ").Replace(found[1]) + "]"
	}
	if strings.HasPrefix(text, "{{") && strings.HasSuffix(text, "}}") {
		return strings.NewReplacer("{", "[", "}", "]").Replace(text)
	}
	return numPyArray.ReplaceAllString(text, "$1")
}

// layOutTable reads one row to a line. A single row or column is a list of coefficients.
func layOutTable(src []byte) (Layout, error) {
	m, err := paramtable.ReadMatrix(src)
	if err != nil {
		return Layout{}, err
	}
	if len(m.Rows[0]) > 1 && len(m.Rows) > 1 {
		return Layout{rows: m.Rows, isMatrix: true, Notes: m.Notes}, nil
	}
	row := slices.Concat(m.Rows...)
	return Layout{rows: [][]string{row}, isMatrix: len(row) == 1, Notes: m.Notes}, nil
}

// layOutRows reads rows between semicolons, with commas or spaces between their entries.
func layOutRows(text string) (l Layout, err error) {
	if text == "" {
		return l, errors.New("there are no coefficients or entries")
	}
	lines := strings.Split(text, ";")
	for _, line := range lines {
		cells := command.SplitAtCommas(line)
		for _, cell := range cells {
			words := strings.Fields(cell)
			// Between semicolons, as in MATLAB, spaces also separate entries with symbols.
			if len(cells) == 1 && len(words) == len(lines) && len(lines) > 1 && !slices.ContainsFunc(words, isFragment) {
				cells = words
				continue
			}
			if len(words) < 2 || slices.ContainsFunc(words, func(w string) bool { return !numeral.MatchString(w) }) {
				continue
			}
			if len(cells) > 1 {
				return l, fmt.Errorf("%q has both spaces and commas between its numbers: "+
					"use one of them, and a point for decimals", strings.TrimSpace(line))
			}
			cells = words
		}
		l.rows = append(l.rows, cells)
	}
	l.isMatrix = len(l.rows) > 1
	return l, nil
}

// isFragment reports whether a word cannot be a whole entry, as in 1 - a.
func isFragment(word string) bool {
	return strings.TrimRight(word, "+-−*/^") != word || strings.TrimLeft(word, "*/^") != word ||
		strings.Count(word, "(") != strings.Count(word, ")")
}
