// Package smtlib writes the polynomial problems that proofs rest on in SMT-LIB,
// so that another program can check them. It does no algebra: each expression
// is written as it was posed.
package smtlib

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/proof"
)

// Script returns a script that asks whether the problem has a solution. The answer should be unsat.
func Script(p proof.Problem) string {
	s := &script{terms: map[expr.Expr]string{}, taken: map[string]bool{}, uses: map[expr.Expr]int{}}
	var roots []expr.Expr
	for _, a := range p.Assertions {
		roots = append(roots, a.Formula.Exprs()...)
	}
	for _, e := range expr.Nodes(roots...) {
		a, b := e.Operands()
		s.uses[a]++
		s.uses[b]++
	}
	for _, e := range roots {
		s.uses[e]++
	}
	s.comment("Goal: %v", p.About)
	s.WriteString("(set-logic QF_NRA)\n")
	for _, v := range expr.Variables(roots...) {
		if !v.IsFunction() {
			s.term(v)
		}
	}
	for _, a := range p.Assertions {
		if assertion := s.formula(a.Formula); assertion != "true" {
			s.assert(assertion, "%v", a.Reason)
		}
	}
	s.WriteString("(check-sat)\n")
	return s.String()
}

type script struct {
	strings.Builder
	terms map[expr.Expr]string
	taken map[string]bool
	uses  map[expr.Expr]int
}

// Comment returns a comment line, whatever the text holds.
func Comment(text string) string {
	return "; " + strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }), " ") + "\n"
}

func (s *script) comment(format string, args ...any) {
	s.WriteString(Comment(proof.Textf(format, args...).String()))
}

func (s *script) assert(formula, reason string, args ...any) {
	s.comment(reason, args...)
	s.WriteString(list("assert", formula) + "\n")
}

func list(items ...string) string { return "(" + strings.Join(items, " ") + ")" }

func (s *script) formula(f proof.Formula) string {
	if f.Relation != "" {
		return list(relations[f.Relation], s.term(f.Left), "0")
	}
	items, unit := []string{"and"}, "true"
	if f.Any {
		items, unit = []string{"or"}, "false"
	}
	for _, part := range f.Parts {
		items = append(items, s.formula(part))
	}
	switch len(items) {
	case 1:
		return unit
	case 2:
		return items[1]
	}
	return list(items...)
}

var relations = map[string]string{"<": "<", "≤": "<=", "=": "=", "≠": "distinct", "≥": ">=", ">": ">"}

var unsafeInSymbol = regexp.MustCompile(`[^\pL\pN_.()\[\]'-]`)

// symbol returns a new symbol. The question mark keeps it apart from those of the solver.
func (s *script) symbol(name string) string {
	stem := "?" + unsafeInSymbol.ReplaceAllString(name, "_")
	name = stem
	for n := 2; s.taken[name]; n++ {
		name = stem + "!" + strconv.Itoa(n)
	}
	s.taken[name] = true
	if strings.ContainsAny(name, "()[]'") || len(name) != len([]rune(name)) {
		return "|" + name + "|"
	}
	return name
}

func (s *script) declare(name string) string {
	symbol := s.symbol(name)
	s.WriteString(list("declare-const", symbol, "Real") + "\n")
	return symbol
}

// named defines a name for a term that is long, so that it is written once.
func (s *script) named(term string) string {
	const short = 30
	if len(term) <= short || term[0] != '(' {
		return term
	}
	symbol := s.symbol("part")
	s.WriteString(list("define-fun", symbol, "()", "Real", term) + "\n")
	return symbol
}

// term returns an expression, and first writes the declarations that it needs.
func (s *script) term(e expr.Expr) string {
	term, ok := s.terms[e]
	if !ok {
		if term = s.translate(e); s.uses[e] > 1 {
			term = s.named(term)
		}
		s.terms[e] = term
	}
	return term
}

func (s *script) translate(e expr.Expr) string {
	if !proof.Semialgebraic(e) {
		s.comment("an unknown number that stands for %v", e)
		return s.declare(e.Op().String())
	}
	a, b := e.Operands()
	switch e.Op() {
	case expr.OpConst:
		return constant(e.Rat())
	case expr.OpVar:
		return s.declare(e.Name())
	case expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpDiv:
		return list(e.Op().String(), s.term(a), s.term(b))
	case expr.OpNeg:
		return list("-", s.term(a))
	case expr.OpAbs:
		x := s.named(s.term(a))
		return list("ite", list("<", x, "0"), list("-", x), x)
	case expr.OpMin, expr.OpMax:
		x, y := s.named(s.term(a)), s.named(s.term(b))
		if e.Op() == expr.OpMax {
			return list("ite", list("<", x, y), y, x)
		}
		return list("ite", list("<", x, y), x, y)
	case expr.OpSqrt:
		return s.root(a, 2)
	case expr.OpPow:
		c := b.Rat()
		return s.power(s.root(a, int(c.Denom().Int64())), int(c.Num().Int64()))
	}
	panic("smtlib: no translation for " + e.Op().String())
}

// root returns a symbol for the n-th root of e. Where there is none, the symbol may be any number.
func (s *script) root(e expr.Expr, n int) string {
	if n == 1 {
		return s.term(e)
	}
	key := e.Pow(expr.Rat(big.NewRat(1, int64(n))))
	if known, ok := s.terms[key]; ok {
		return known
	}
	x := s.named(s.term(e))
	y := s.declare("root")
	s.assert(list("=>", list(">=", x, "0"), list("and", list(">=", y, "0"), list("=", s.power(y, n), x))), "%s is %v", y, key)
	s.terms[key] = y
	return y
}

func (s *script) power(base string, n int) string {
	switch {
	case n < 0:
		return list("/", "1", s.power(base, -n))
	case n == 0:
		return "1"
	case n == 1:
		return base
	}
	return "(*" + strings.Repeat(" "+s.named(base), n) + ")"
}

func constant(c *big.Rat) string {
	switch {
	case c.Sign() < 0:
		return list("-", constant(new(big.Rat).Neg(c)))
	case c.IsInt():
		return c.Num().String()
	}
	return fmt.Sprintf("(/ %v %v)", c.Num(), c.Denom())
}
