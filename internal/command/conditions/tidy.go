// Package conditions derives stability conditions as formulas that are fit to print.
//
// Every formula equals the quantity that it stands for wherever that is defined.
// How it is spelled is a matter of search, within a budget of work.
package conditions

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/ratfunc"
)

const (
	// The budgets, in operations on terms, for one formula and for one part of a
	// report. A million take some 50 ms.
	formulaWork = 1_000_000
	partWork    = 20_000_000
	// nodeWork is the charge for each node of a formula that is tidied.
	nodeWork = 100
	// vast is the size at which the counting of a formula stops.
	vast = 1 << 20
)

// A writer tidies formulas, within one budget.
type writer struct {
	ctx  context.Context
	work int
	// untidy says that the work ran out.
	untidy bool
	// rank orders the factors of a product. Variables that it lacks come first, by name.
	rank map[expr.Expr]int
	// taken holds the names that an abbreviation must avoid.
	taken  map[string]bool
	tidied map[expr.Expr]expr.Expr
	// argumentNames holds the file's names for the arguments of calls, and arguments those that are in use.
	argumentNames map[expr.Expr]string
	arguments     []Definition
	// ranges holds those of the parameters.
	ranges map[expr.Expr]*ratfunc.Span
	// through, once R0 is known, gives a parameter in terms of it.
	through map[expr.Expr]expr.Expr
}

func newWriter(ctx context.Context, roots ...expr.Expr) *writer {
	w := &writer{
		ctx: ctx, work: partWork, rank: map[expr.Expr]int{}, taken: map[string]bool{},
		tidied: map[expr.Expr]expr.Expr{}, ranges: map[expr.Expr]*ratfunc.Span{}, argumentNames: map[expr.Expr]string{},
	}
	for _, v := range expr.Variables(roots...) {
		w.taken[v.Name()] = true
	}
	return w
}

// renew gives the next part of a report its own budget.
func (w *writer) renew() { w.work = partWork }

// try runs f in a new ring, and reports whether it finished.
func (w *writer) try(f func(r *ratfunc.Ring)) bool {
	r := ratfunc.NewRing()
	finished := r.Try(w.ctx, min(formulaWork, w.work), func() { f(r) })
	w.work -= r.Spent()
	return finished
}

// size measures how much there is to read in e: 2 for a name or a function, more
// for a call, and less for a number or a sign.
func size(e expr.Expr) int {
	sizes := map[expr.Expr]int{}
	for _, node := range expr.Nodes(e) {
		a, b := node.Operands()
		own := 2
		switch node.Op() {
		case expr.OpConst:
			own = 1 + len(node.String())/3
		case expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpDiv, expr.OpPow:
			own = 0
		case expr.OpVar:
			own += strings.Count(node.Name(), "(")
		case expr.OpNeg:
			own = 1
		case expr.OpCall:
			own, a, b = 2+len(expr.Calls(node)), expr.Expr{}, expr.Expr{}
		}
		sizes[node] = min(vast, own+sizes[a]+sizes[b])
	}
	return sizes[e]
}

// shortest returns the first of the spellings that no other beats.
func shortest(spellings ...expr.Expr) expr.Expr {
	return slices.MinFunc(spellings, func(a, b expr.Expr) int { return size(a) - size(b) })
}

// tidy returns a short spelling of e.
func (w *writer) tidy(e expr.Expr) expr.Expr {
	if e.Op().Arity() == 0 {
		return e
	}
	if known, ok := w.tidied[e]; ok {
		return known
	}
	if w.work <= 0 || w.ctx.Err() != nil {
		w.untidy = true
		return e
	}
	w.work -= nodeWork * len(expr.Nodes(e))
	best := w.rational(e)
	// The ring also knows how exp, log and roots cancel.
	mayCancel := func(f expr.Expr) bool { return f.Op() == expr.OpLog || f.Op() == expr.OpSqrt }
	if slices.ContainsFunc(expr.Nodes(e), mayCancel) {
		var cancelled expr.Expr
		if w.try(func(r *ratfunc.Ring) { cancelled = r.Expr(r.From(e)) }) {
			best = shortest(best, w.rational(cancelled))
		}
	}
	w.tidied[e] = best
	return best
}

// brief is tidy, but in terms of R0 where that is clearly shorter.
func (w *writer) brief(e expr.Expr) expr.Expr {
	plain := w.tidy(e)
	if other := plain.Substitute(w.through); other != plain && size(plain) > inlineSize/2 {
		if other = w.tidy(other); 10*size(other) < 9*size(plain) {
			return other
		}
	}
	return plain
}

// operand is tidy, but keeps the user's spelling unless there is a shorter one.
func (w *writer) operand(e expr.Expr) expr.Expr { return shortest(e, w.tidy(e)) }

func (w *writer) tidyAll(list []expr.Expr) []expr.Expr { return matrix.Map(list, w.tidy) }

// rational tidies e as a rational function of its variables and function values.
// It tries e as one fraction, and term by term.
func (w *writer) rational(e expr.Expr) expr.Expr {
	hidden, functions := w.hideFunctions(e)
	variables := expr.Variables(hidden)
	rank := func(v expr.Expr) int {
		if value, ok := functions[v]; ok && value.Op() == expr.OpCall {
			return callRank
		} else if ok {
			return vast + size(value)
		}
		return w.rank[v]
	}
	name := func(v expr.Expr) string {
		if rank(v) == callRank {
			return functions[v].String()
		}
		return v.Name()
	}
	slices.SortStableFunc(variables, func(a, b expr.Expr) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(name(a), name(b)))
	})
	var spellings []expr.Expr
	spell := func(terms sum) {
		w.try(func(r *ratfunc.Ring) {
			for _, v := range variables {
				r.From(v)
			}
			s := newSpeller(r)
			var spelled sum
			for _, t := range terms {
				spelled = append(spelled, s.fraction(r.From(t.Expr), len(terms) == 1).negatedIf(t.negative)...)
			}
			spellings = append(spellings, spelled.expr().Substitute(functions))
		})
	}
	spell(sum{{Expr: hidden}})
	if terms := termsOf(hidden); len(terms) > 1 && len(terms) <= maxGrouped {
		spell(terms)
	}
	if len(spellings) == 0 {
		return signsOut(hidden).Substitute(functions)
	}
	// The original wins only by a clear margin, since it may have stray signs.
	original := hidden.Substitute(functions)
	if 3*size(original) < 2*size(shortest(spellings...)) {
		return original
	}
	return shortest(spellings...)
}

// signsOut cancels the minus signs within products, which is all that can be
// done for a formula that is too large for a ring.
func signsOut(e expr.Expr) expr.Expr {
	terms := map[expr.Expr]term{}
	for _, f := range expr.Nodes(e) {
		x, y := f.Operands()
		switch a, b := terms[x], terms[y]; f.Op() {
		case expr.OpNeg:
			terms[f] = term{a.Expr, !a.negative}
		case expr.OpMul:
			terms[f] = term{chained(a.Expr, b.Expr), a.negative != b.negative}
		case expr.OpDiv:
			terms[f] = term{a.Div(b.Expr), a.negative != b.negative}
		case expr.OpAdd, expr.OpSub:
			b.negative = b.negative != (f.Op() == expr.OpSub)
			both := a.negative && b.negative
			terms[f] = term{sum{a, b}.negatedIf(both).expr(), both}
		default:
			terms[f] = term{Expr: f}
		}
	}
	return sum{terms[e]}.expr()
}

// chained multiplies a by the factors of b in turn, which needs no brackets.
func chained(a, b expr.Expr) expr.Expr {
	if first, last := b.Operands(); b.Op() == expr.OpMul && size(b) <= maxSize {
		return chained(a, first).Mul(last)
	}
	return a.Mul(b)
}

// hideFunctions puts a variable for each outermost function value in e, and
// returns the values, with tidy operands. The ring would write exp(−x) as 1/exp(x).
func (w *writer) hideFunctions(e expr.Expr) (hidden expr.Expr, functions map[expr.Expr]expr.Expr) {
	functions = map[expr.Expr]expr.Expr{}
	with, named, seen := map[expr.Expr]expr.Expr{}, map[expr.Expr]expr.Expr{}, map[expr.Expr]bool{}
	var visit func(f expr.Expr)
	visit = func(f expr.Expr) {
		if seen[f] || f.Op().Arity() == 0 {
			return
		}
		seen[f] = true
		a, b := f.Operands()
		operands := []expr.Expr{a, b}[:f.Op().Arity()]
		if isRational(f) {
			for _, operand := range operands {
				visit(operand)
			}
			return
		}
		for i := 0; i < len(operands) && f.Op() != expr.OpCall; i++ {
			operands[i] = w.operand(operands[i])
		}
		value := expr.Apply(f.Op(), operands...)
		if _, ok := named[value]; !ok && value.Op().Arity() == 0 {
			named[value] = value
		} else if !ok {
			named[value] = expr.Tagged("", -1-len(functions))
			functions[named[value]] = value
		}
		with[f] = named[value]
	}
	visit(e)
	return e.Substitute(with), functions
}

// isRational reports whether the operation at the root of e is a field's.
func isRational(e expr.Expr) bool {
	switch _, b := e.Operands(); e.Op() {
	case expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpDiv, expr.OpNeg:
		return true
	case expr.OpPow:
		_, whole := b.Int()
		return whole
	}
	return false
}
