package conditions

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/jury"
)

const (
	// The sizes up to which a formula stays within a matrix or a polynomial, is
	// preferred to one in abbreviations, and is printed at all.
	inlineSize   = 12
	readableSize = 48
	maxSize      = 400
	// maxPrinted bounds the formulas that cannot be left out, such as the updates.
	maxPrinted = 100_000
	// maxInnerDegree is the highest degree for which inner determinants are worked out.
	maxInnerDegree = 8
	// maxTableDegree is the highest for which Jury's table is written out instead.
	maxTableDegree = 12
)

// A Definition gives a formula a name.
type Definition struct{ Name, Value expr.Expr }

// A Condition is a formula that must be positive.
type Condition struct {
	expr.Expr
	// Name says which of Jury's conditions it is, as in "p(1)".
	Name string
}

// A Criterion says when all roots of a polynomial are inside the unit circle:
// exactly if every condition holds.
type Criterion struct {
	// Name and Variable are the polynomial's, as in p(z). Coefficients come highest power first.
	Name, Variable expr.Expr
	Coefficients   []expr.Expr
	Conditions     []Condition
	// Sufficient is false if some conditions were left out.
	Sufficient bool
	// Where defines the abbreviations in the coefficients and conditions, each
	// in terms of earlier ones.
	Where []Definition
	// Omitted says what was too long to write out.
	Omitted []string
}

// Polynomial returns the polynomial as one expression.
func (c Criterion) Polynomial() expr.Expr {
	var terms sum
	for i, coefficient := range c.Coefficients {
		power := c.Variable.Pow(expr.Int(int64(len(c.Coefficients) - 1 - i)))
		parts := signed(coefficient)
		switch {
		case coefficient.IsZero():
		case i == len(c.Coefficients)-1:
			terms = append(terms, parts...)
		case parts.has(false):
			terms = append(terms, term{Expr: coefficient.Mul(power)})
		default:
			terms = append(terms, term{parts.negatedIf(true).expr().Mul(power), true})
		}
	}
	return terms.inOrder()
}

// signed is termsOf with the first term's minus sign taken out too.
func signed(e expr.Expr) sum {
	terms := termsOf(e)
	first := terms[0].Expr
	for first.Op() == expr.OpMul || first.Op() == expr.OpDiv {
		first, _ = first.Operands()
	}
	if first.Op() == expr.OpNeg || first.Op() == expr.OpConst && first.Rat().Sign() < 0 {
		terms[0] = term{withMinus(terms[0].Expr), true}
	}
	return terms
}

// OfPolynomial returns the criterion for a polynomial in the given variable,
// highest power first. It holds where the first coefficient is positive, which
// a constant one is made to be.
func OfPolynomial(ctx context.Context, variable expr.Expr, coefficients []expr.Expr) Criterion {
	w := newWriter(ctx, append(slices.Clone(coefficients), variable)...)
	coefficients = w.tidyAll(coefficients)
	if first := coefficients[0]; len(expr.Variables(first)) == 0 {
		if sign, _ := exact.Constant(first).Sign(); sign < 0 {
			coefficients = matrix.Map(coefficients, expr.Expr.Neg)
		}
	}
	return w.criterion(variable, coefficients)
}

// criterion takes one or more spellings of the coefficients, the most explicit first.
// For each formula it picks the first that is readable.
func (w *writer) criterion(variable expr.Expr, spellings ...[]expr.Expr) Criterion {
	n := len(spellings[0]) - 1
	c := Criterion{Name: expr.Var(w.freeLetter("p", "P", "chi")), Variable: variable, Sufficient: true}
	letter := w.freeLetter("c", "q", "u")
	names := make([]expr.Expr, n+1)
	var definitions []Definition
	for i := range names {
		value := w.readable(len(spellings), func(k int) expr.Expr { return spellings[k][i] })
		if names[i] = value; size(value) > 2 {
			names[i] = expr.Var(fmt.Sprint(letter, n-i))
			definitions = append(definitions, Definition{names[i], value})
		}
		if c.Coefficients = append(c.Coefficients, value); size(value) > inlineSize {
			c.Coefficients[i] = names[i]
		}
	}
	spellings = append(spellings, names)

	conditions := make([][]expr.Expr, len(spellings))
	for k, coefficients := range spellings {
		if conditions[k] = endConditions(coefficients); n <= maxInnerDegree {
			conditions[k] = jury.Conditions(model.Symbols{}, coefficients)
		}
	}
	for i := range conditions[0] {
		next := w.readable(len(spellings), func(k int) expr.Expr { return conditions[k][i] })
		if i >= 2 && size(next) > 2*readableSize {
			break
		}
		c.Conditions = append(c.Conditions, Condition{next, conditionName(n, i)})
	}
	if n > maxInnerDegree || len(c.Conditions) < len(conditions[0]) {
		c.Conditions = c.Conditions[:2]
		if n > maxTableDegree {
			c.Sufficient = false
			c.Omitted = []string{fmt.Sprintf("the other conditions, as the degree is above %d", maxTableDegree)}
		} else {
			rows, pivots := w.table(names)
			definitions, c.Conditions = append(definitions, rows...), append(c.Conditions, pivots...)
		}
	}
	c.Conditions = slices.DeleteFunc(c.Conditions, func(condition Condition) bool {
		return condition.Op() == expr.OpConst && condition.Rat().Sign() > 0
	})
	c.define(definitions)
	return c
}

// readable returns the first of n spellings that is readable once tidied, or else the shortest.
func (w *writer) readable(n int, spelling func(k int) expr.Expr) expr.Expr {
	var tried []expr.Expr
	for k := range n {
		e := w.brief(spelling(k))
		if size(e) <= readableSize {
			return e
		}
		tried = append(tried, e)
	}
	return shortest(tried...)
}

// endConditions returns p(1) and (−1)ⁿp(−1).
func endConditions(coefficients []expr.Expr) []expr.Expr {
	var atOne, atMinusOne sum
	for i, c := range coefficients {
		atOne, atMinusOne = append(atOne, term{Expr: c}), append(atMinusOne, term{c, i%2 == 1})
	}
	return []expr.Expr{atOne.inOrder(), atMinusOne.inOrder()}
}

// conditionName names entry i of jury.Conditions for degree n.
func conditionName(n, i int) string {
	switch i {
	case 0:
		return "p(1)"
	case 1:
		return strings.Repeat("-", n%2) + "p(-1)"
	}
	return fmt.Sprintf("inner %d%c", 1+n%2+(i-2)/2*2, "-+"[i%2])
}

// table writes out Jury's table down to the row of two entries, naming each
// entry. The two end conditions settle the last pivot.
func (w *writer) table(row []expr.Expr) (entries []Definition, pivots []Condition) {
	letter, degree := w.freeLetter("d", "r", "v"), len(row)-1
	for r := 1; len(row) > 2; r++ {
		above, last, times := row, len(row)-1, model.Symbols{}.Mul
		row = make([]expr.Expr, last)
		for j := range row {
			if row[j] = w.tidy(times(above[0], above[j]).Sub(times(above[last], above[last-j]))); size(row[j]) > 2 {
				entries = append(entries, Definition{indexed(letter, r, j, degree), row[j]})
				row[j] = entries[len(entries)-1].Name
			}
		}
		pivots = append(pivots, Condition{Expr: row[0], Name: fmt.Sprint("pivot ", r)})
	}
	return entries, pivots
}

// define keeps the definitions that the formulas need. One that is too long is left out.
func (c *Criterion) define(definitions []Definition) {
	needed := expr.Variables(c.formulas()...)
	var long []string
	for _, d := range slices.Backward(definitions) {
		switch {
		case !slices.Contains(needed, d.Name):
		case size(d.Value) > maxSize:
			long = slices.Insert(long, 0, d.Name.Name())
		default:
			c.Where, needed = slices.Insert(c.Where, 0, d), append(needed, expr.Variables(d.Value)...)
		}
	}
	if len(long) > 0 {
		c.Omitted = append(c.Omitted, "the formulas for "+strings.Join(long, ", ")+", which are too long")
	}
}

func (c *Criterion) formulas() []expr.Expr {
	all := slices.Clone(c.Coefficients)
	for _, condition := range c.Conditions {
		all = append(all, condition.Expr)
	}
	for _, d := range c.Where {
		all = append(all, d.Value)
	}
	return all
}

// freeLetter returns the first of the letters, doubled if need be, with which no
// name begins that is otherwise digits.
func (w *writer) freeLetter(letters ...string) string {
	for n := 1; ; n++ {
	search:
		for _, letter := range letters {
			letter = strings.Repeat(letter, n)
			for name := range w.taken {
				if strings.TrimRight(name, "0123456789_") == letter {
					continue search
				}
			}
			return letter
		}
	}
}

// indexed names entry (i, j) of an array whose indices go up to most.
func indexed(letter string, i, j, most int) expr.Expr {
	if most < 10 {
		return expr.Var(fmt.Sprintf("%s%d%d", letter, i, j))
	}
	return expr.Var(fmt.Sprintf("%s%d_%d", letter, i, j))
}
