package unitcircle

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/text/syntax"
	"github.com/verdict/verdict/jury"
)

// MaxRows is the size of the largest matrix. The work grows as its fourth power.
const MaxRows = 100

var (
	errZero = errors.New("the polynomial is zero, so every number is a root")

	letterE = regexp.MustCompile(`\be\b`)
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

// Read parses a problem. Each setting is a list such as "a=1,b=2".
func Read(l Layout, settings []string) (Problem, error) {
	rows := l.rows
	entries, err := parse(slices.Concat(rows...), settings)
	if err != nil {
		return Problem{}, err
	}
	p := Problem{Variable: expr.Var("z")}
	switch {
	case l.isMatrix:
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
		if err := checkPowers(e, rows[0][0]); err != nil {
			return p, err
		}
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
		for _, setting := range command.SplitAtCommas(list) {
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

// usualVariables lists the names that a polynomial's variable may have beside other symbols.
var usualVariables = []string{"z", "lambda", "x"}

// checkPowers refuses a polynomial such as z3 - z2 + z, whose powers were lost when it was copied. A family of
// symbols would start at z0 or z1, and a power at 2.
func checkPowers(e expr.Expr, text string) error {
	var keys []string
	for _, v := range expr.Variables(e) {
		keys = append(keys, syntax.Canonical(v.Name()))
	}
	usual := slices.IndexFunc(usualVariables, func(name string) bool { return slices.Contains(keys, name) })
	for i, v := range expr.Variables(e) {
		base := strings.TrimRight(v.Name(), "0123456789")
		key := strings.TrimRight(keys[i], "0123456789")
		isVariable := usual < 0 && !strings.Contains(text, v.Name()+"^") || usual >= 0 && usualVariables[usual] == key
		isFamily := slices.Contains(keys, key+"0") || slices.Contains(keys, key+"1")
		if digits := v.Name()[len(base):]; digits != "" && !strings.HasSuffix(base, "_") && isVariable && !isFamily {
			return fmt.Errorf("%v looks like a power that was lost in copying: write %s^%s for the power, "+
				"or %[2]s_%[3]s for a symbol", v, base, digits)
		}
	}
	return nil
}

// variableOf picks the symbol in which e is a polynomial.
func variableOf(e expr.Expr) (expr.Expr, error) {
	symbols := expr.Variables(e)
	for _, name := range usualVariables {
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
