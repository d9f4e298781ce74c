package unitcircle

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/text/syntax"
	"github.com/verdict/verdict/jury"
)

// MaxRows is the size of the largest matrix. The work grows as its fourth power.
const MaxRows = 100

var (
	errZero = errors.New("the polynomial is zero, so every number is a root")

	numeral   = regexp.MustCompile(`^[-+−]?((\d+\.?\d*|\.\d+)([eE][-+−]?\d+)?(/\d+)?|(?i:nan|inf))$`)
	notFinite = regexp.MustCompile(`(?i)\b(nan|inf|infinity)\b|∞`)
	rowBreak  = regexp.MustCompile(`\]\s*,?\s*\[`)
	// function is a left side such as "p(z) =", and equalsZero a right side.
	function   = regexp.MustCompile(`^\pL\w*\s*\(\s*\\?\pL+\s*\)\s*=`)
	equalsZero = regexp.MustCompile(`==?\s*0$`)
	letterE    = regexp.MustCompile(`\be\b`)
)

// A Problem is a polynomial or else a square matrix. Either may hold free symbols.
type Problem struct {
	// Coefficients come highest power first.
	Coefficients []expr.Expr
	Variable     expr.Expr
	Matrix       model.Matrix
}

// Symbols returns the free symbols.
func (p Problem) Symbols() []expr.Expr {
	return expr.Variables(slices.Concat(p.Coefficients, p.Matrix.Entries())...)
}

// Read takes a problem from a command's operands: coefficients, a polynomial or
// a matrix. Each setting is a list such as "a=1,b=2".
func Read(operands, settings []string) (Problem, error) {
	rows, err := layOut(operands)
	if err != nil {
		return Problem{}, err
	}
	entries, err := parse(slices.Concat(rows...), settings)
	if err != nil {
		return Problem{}, err
	}
	p := Problem{Variable: expr.Var("z")}
	switch {
	case len(rows) > 1 || strings.HasPrefix(strings.TrimSpace(operands[0]), "[["):
		for i, row := range rows {
			if len(row) != len(rows) {
				return p, fmt.Errorf("the matrix is not square: row %d has length %d, and the number of rows is %d", i+1, len(row), len(rows))
			}
		}
		if len(rows) > MaxRows {
			return p, fmt.Errorf("the matrix has %d rows, and the limit is %d", len(rows), MaxRows)
		}
		p.Matrix, p.Variable = slices.Collect(slices.Chunk(entries, len(rows))), expr.Var("lambda")
		return p, checkDefined(entries)
	case len(entries) > 1:
		if p.Coefficients = entries; slices.Contains(p.Symbols(), p.Variable) {
			return p, errors.New("a coefficient holds z: put a polynomial in quotes, as one argument")
		}
	default:
		e := entries[0]
		if p.Variable, err = variableOf(e); err != nil {
			return p, err
		}
		if err := checkDefined([]expr.Expr{e}); err != nil {
			return p, err
		}
		if p.Coefficients, err = expand(e, p.Variable); err != nil {
			return p, err
		}
	}
	for len(p.Coefficients) > 0 && p.Coefficients[0].IsZero() {
		p.Coefficients = p.Coefficients[1:]
	}
	switch degree := len(p.Coefficients) - 1; {
	case degree < 0:
		return p, errZero
	case degree == 0:
		return p, errors.New("the polynomial is constant, so it has no roots")
	case degree > jury.MaxDegree:
		return p, errDegree
	}
	return p, checkDefined(p.Coefficients)
}

// layOut cuts the operands into rows of expressions, as text. A list or a
// matrix may be written as in a case file, MATLAB or NumPy.
func layOut(operands []string) ([][]string, error) {
	text := strings.TrimSpace(strings.Join(operands, " "))
	if word := notFinite.FindString(text); word != "" {
		return nil, fmt.Errorf("%s is not a finite number", word)
	}
	bracketed := strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]")
	if len(operands) > 1 && !bracketed {
		row := convert(operands, func(s string) string { return strings.Trim(s, ", ") })
		if slices.ContainsFunc(row, func(s string) bool { return strings.Trim(s, "+-−*/=") == "" }) {
			return nil, errors.New("an argument is not a coefficient: put a polynomial in quotes, as one argument")
		}
		return [][]string{row}, nil
	}
	if bracketed {
		text = strings.Trim(rowBreak.ReplaceAllString(text, ";"), "[]; \t\r\n")
	} else {
		text = function.ReplaceAllString(equalsZero.ReplaceAllString(text, ""), "")
	}
	if text == "" {
		return nil, errors.New("there are no coefficients or entries")
	}
	var rows [][]string
	for line := range strings.SplitSeq(text, ";") {
		cells := splitAtCommas(line)
		for _, cell := range cells {
			words := strings.Fields(cell)
			if len(words) < 2 || slices.ContainsFunc(words, func(w string) bool { return !numeral.MatchString(w) }) {
				continue
			}
			if len(cells) > 1 {
				return nil, fmt.Errorf("%q has both spaces and commas between its numbers: use one of them, and a point for decimals", strings.TrimSpace(line))
			}
			cells = words
		}
		rows = append(rows, cells)
	}
	return rows, nil
}

// splitAtCommas splits at the commas outside brackets.
func splitAtCommas(text string) (parts []string) {
	depth, start := 0, 0
	for i, r := range text {
		switch {
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth--
		case r == ',' && depth == 0:
			parts, start = append(parts, text[start:i]), i+1
		}
	}
	return append(parts, text[start:])
}

// names maps the key of each name to its variable, so that all spellings in
// all the expressions give one.
type names map[string]expr.Expr

func (n names) parse(text string) (expr.Expr, error) {
	e, err := expr.Parse(strings.TrimSpace(text))
	if err != nil {
		return e, err
	}
	with := map[expr.Expr]expr.Expr{}
	for _, v := range expr.Variables(e) {
		with[v] = n.variable(v.Name())
	}
	return e.Substitute(with), nil
}

func (n names) variable(spelling string) expr.Expr {
	key := syntax.Canonical(spelling)
	if _, ok := n[key]; !ok {
		n[key] = expr.Var(spelling)
	}
	return n[key]
}

// parse returns the expressions, with the settings applied.
func parse(texts, settings []string) ([]expr.Expr, error) {
	known, entries := names{}, make([]expr.Expr, len(texts))
	for i, text := range texts {
		var err error
		if entries[i], err = known.parse(text); err != nil {
			return nil, err
		}
	}
	var set, values []expr.Expr
	for _, list := range settings {
		for _, setting := range splitAtCommas(list) {
			name, text, ok := strings.Cut(setting, "=")
			if !ok {
				return nil, fmt.Errorf("--set %s: want NAME=VALUE, with a point for decimals", strings.TrimSpace(setting))
			}
			value, err := known.parse(text)
			if err != nil {
				return nil, err
			}
			set, values = append(set, known.variable(strings.TrimSpace(name))), append(values, value)
		}
	}
	// Beside a, b, c and d, the letter e is one more coefficient.
	_, hasD := known["d"]
	if _, isSet := known["e"]; (hasD || isSet) && letterE.MatchString(strings.Join(texts, " ")) {
		entries = expr.Substitute(map[expr.Expr]expr.Expr{expr.Apply(expr.OpExp, expr.Int(1)): known.variable("e")}, entries...)
	}
	used := expr.Variables(slices.Concat(entries, values)...)
	for i, v := range set {
		switch {
		case slices.Index(set, v) < i:
			return nil, fmt.Errorf("--set gives %v twice", v)
		case !slices.Contains(used, v):
			return nil, fmt.Errorf("--set gives %v, which does not occur", v)
		case slices.Contains(expr.Variables(values[i]), v):
			return nil, fmt.Errorf("--set gives %v in terms of itself", v)
		}
		with := map[expr.Expr]expr.Expr{v: values[i]}
		entries, values = expr.Substitute(with, entries...), expr.Substitute(with, values...)
	}
	return entries, nil
}

// variableOf picks the symbol in which e is a polynomial.
func variableOf(e expr.Expr) (expr.Expr, error) {
	symbols := expr.Variables(e)
	for _, name := range [...]string{"z", "lambda", "x"} {
		i := slices.IndexFunc(symbols, func(v expr.Expr) bool { return syntax.Canonical(v.Name()) == name })
		if i < 0 {
			continue
		}
		for _, other := range symbols {
			if factor, ok := strings.CutSuffix(other.Name(), name); ok && len(strings.TrimRight(factor, "0123456789")) == 1 {
				return e, fmt.Errorf("%v is read as one name: write %s*%s for the product", other, factor, name)
			}
		}
		return symbols[i], nil
	}
	switch len(symbols) {
	case 0:
		return expr.Var("z"), nil
	case 1:
		return symbols[0], nil
	}
	return e, errors.New("the polynomial's variable must be z, lambda or x if there are other symbols")
}

// checkDefined refuses expressions with a constant part that is not a real number.
func checkDefined(list []expr.Expr) error {
	varies := map[expr.Expr]bool{}
	var constants []expr.Expr
	for _, e := range expr.Nodes(list...) {
		a, b := e.Operands()
		if e.Op() == expr.OpDiv && b.IsZero() {
			return errors.New("there is a division by 0")
		}
		if varies[e] = e.Op() == expr.OpVar || varies[a] || varies[b]; !varies[e] && !e.Total() {
			constants = append(constants, e)
		}
	}
	for i, x := range values(constants) {
		if !x.Finite() {
			return fmt.Errorf("%v is not a real number", constants[i])
		}
	}
	return nil
}
