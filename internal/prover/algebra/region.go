package algebra

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/eval/tape"
)

var zero, one = expr.Int(0), expr.Int(1)

// A region is a box of variables, which remembers the signs of expressions.
// A variable that it does not list ranges over the whole line.
type region struct {
	*budget
	spans map[expr.Expr]*ratfunc.Span
	known map[expr.Expr]estimate
	theory
}

// An estimate is what the signs of its operands, or a little algebra, show of an expression.
type estimate struct {
	signs ratfunc.Signs
	// large says that it is too much work to multiply out in passing.
	large bool
	// form is set if it took the normal form to find the signs.
	form *normalForm
}

// A normalForm is an expression as a product of polynomials, with the ranges of their symbols.
type normalForm struct {
	ratfunc.Frac
	ring *ratfunc.Ring
	box  ratfunc.Box
}

func (g *region) span(v expr.Expr) *ratfunc.Span {
	if span, ok := g.spans[v]; ok {
		return span
	}
	return ratfunc.Line
}

// with returns the region in which v ranges over span instead.
func (g *region) with(v expr.Expr, span *ratfunc.Span) *region {
	if span == g.span(v) {
		return g
	}
	g.spend(nodeWork + len(g.spans))
	spans := maps.Clone(g.spans)
	spans[v] = span
	return &region{g.budget, spans, map[expr.Expr]estimate{}, g.theory}
}

// signs returns a set that holds every sign of e where it is defined. It works
// up from the variables, and multiplies out only sums of mixed signs, so it
// copes with deeply nested expressions.
func (g *region) signs(e expr.Expr) ratfunc.Signs { return g.estimate(e).signs }

func (g *region) estimate(e expr.Expr) estimate {
	if known, ok := g.known[e]; ok {
		return known
	}
	g.left -= nodeWork / 4
	if e.Op() == expr.OpCall {
		return estimate{signs: g.callSpan(e).Signs()}
	}
	var x, y estimate
	a, b := e.Operands()
	if e.Op().Arity() > 0 {
		x = g.estimate(a)
	}
	if e.Op().Arity() > 1 {
		y = g.estimate(b)
	}
	found := estimate{signs: g.combine(e, x.signs, y.signs), large: x.large || y.large}
	if found.signs == ratfunc.AnySign && !found.large && e.Op() != expr.OpMul && e.Op() != expr.OpDiv && e.Op() != expr.OpVar {
		found.large = !g.inRing(false, estimateWork, func(r *ratfunc.Ring) {
			var box ratfunc.Box
			f := r.From(e)
			g.cover(r, &box, f)
			if found.signs = r.Signs(f, &box); found.signs != ratfunc.AnySign {
				found.form = &normalForm{f, r, box}
			}
		})
	}
	g.known[e] = found
	return found
}

// combine gives the signs of e from those of its operands.
func (g *region) combine(e expr.Expr, x, y ratfunc.Signs) ratfunc.Signs {
	a, b := e.Operands()
	switch e.Op() {
	case expr.OpConst:
		return ratfunc.SignOf(e.Rat().Sign())
	case expr.OpVar:
		return g.span(e).Signs()
	case expr.OpPi, expr.OpExp:
		return ratfunc.Positive
	case expr.OpAdd:
		return x.Plus(y)
	case expr.OpSub:
		return x.Plus(y.Neg())
	case expr.OpMul:
		return x.Times(y)
	case expr.OpDiv:
		return x.Times(y &^ ratfunc.Zero)
	case expr.OpNeg:
		return x.Neg()
	case expr.OpAbs:
		return x.Pow(2)
	case expr.OpSqrt:
		return x &^ ratfunc.Negative
	case expr.OpLog:
		return g.signs(a.Sub(one))
	case expr.OpAbove, expr.OpBelow:
		return y | ratfunc.Zero
	case expr.OpIf:
		_, above, below, _ := e.Choice()
		return g.signs(above) | g.signs(below)
	case expr.OpMax:
		return greater(x, y)
	case expr.OpMin:
		return greater(x.Neg(), y.Neg()).Neg()
	case expr.OpPow:
		if n, ok := b.Int(); ok {
			return x.Pow(n)
		}
		if x&ratfunc.Negative == 0 {
			return x | ratfunc.Positive
		}
	default:
		if e.Op().Increasing() && expr.Apply(e.Op(), zero).IsZero() {
			return x
		}
	}
	return ratfunc.AnySign
}

// greater returns the signs of max(x, y).
func greater(x, y ratfunc.Signs) ratfunc.Signs {
	least := max(x&-x, y&-y) // signs are bits in increasing order
	return (x | y) &^ (least - 1)
}

// cover gives each symbol of f a span that holds its values where it is defined.
func (g *region) cover(r *ratfunc.Ring, box *ratfunc.Box, f ratfunc.Frac) {
	for _, v := range f.Symbols() {
		if box[v] != nil {
			continue
		}
		s := r.Symbols()[v]
		if s.Expr.Op() == expr.OpVar {
			box[v] = g.span(s.Expr)
			continue
		}
		if s.Expr.Op() == expr.OpCall {
			box[v] = g.callSpan(s.Expr)
			continue
		}
		span := ratfunc.Line
		if s.Expr.Op() != expr.OpPi {
			g.cover(r, box, s.Operand)
			span = functionSpan(r, box, s)
		}
		if op := s.Expr.Op(); op == expr.OpSin || op == expr.OpCos || len(expr.Variables(s.Expr)) == 0 {
			r.Spend(20 * nodeWork)
			span = narrowed(span, g.enclose(s.Expr))
		}
		box[v] = span
	}
}

// spanOf holds, for each set of signs, the span of the numbers that have them,
// and of their exponentials.
var spanOf, expSpanOf = func() (plain, exp [ratfunc.AnySign + 1]*ratfunc.Span) {
	for signs := range ratfunc.AnySign + 1 {
		plain[signs], exp[signs] = ratfunc.Line, ratfunc.OpenHalfLine
		if signs != 0 {
			plain[signs] = ratfunc.Line.Where(new(big.Rat), signs)
			exp[signs] = ratfunc.OpenHalfLine.Where(big.NewRat(1, 1), signs)
		}
	}
	return plain, exp
}()

func functionSpan(r *ratfunc.Ring, box *ratfunc.Box, s ratfunc.Symbol) *ratfunc.Span {
	signs := r.Signs(s.Operand, box)
	switch op := s.Expr.Op(); {
	case s.Root > 0:
		return spanOf[signs&^ratfunc.Negative]
	case op == expr.OpExp:
		return expSpanOf[signs]
	case op == expr.OpLog:
		return spanOf[r.Signs(r.Sub(s.Operand, ratfunc.Int(1)), box)]
	case op == expr.OpAbs:
		return spanOf[signs.Pow(2)]
	case op == expr.OpAtan:
		return narrowed(spanOf[signs], interval.New(math.Inf(-1), math.Inf(1)).Atan())
	case op == expr.OpTanh:
		return spanOf[signs].Where(big.NewRat(-1, 1), ratfunc.Positive).Where(big.NewRat(1, 1), ratfunc.Negative)
	case op == expr.OpPow && signs&ratfunc.Negative == 0:
		return spanOf[signs|ratfunc.Positive]
	}
	return ratfunc.Line
}

// narrowed returns the part of a span that lies in x, or the span if there is none.
func narrowed(span *ratfunc.Span, x interval.Interval) *ratfunc.Span {
	part := span
	if lo := new(big.Rat).SetFloat64(x.Lo); lo != nil {
		part = part.Where(lo, ratfunc.NonNegative)
	}
	if hi := new(big.Rat).SetFloat64(x.Hi); hi != nil && part != nil {
		part = part.Where(hi, ratfunc.NonPositive)
	}
	if part == nil {
		return span
	}
	return part
}

// enclose returns an interval that holds the values of e on the region.
func (g *region) enclose(e expr.Expr) interval.Interval {
	vars := expr.Variables(e)
	if slices.ContainsFunc(vars, expr.Expr.IsFunction) {
		return interval.New(math.Inf(-1), math.Inf(1))
	}
	value := make([]interval.Interval, 1)
	tape.Eval(tape.Compile(vars, []expr.Expr{e}), g.hull(vars), value)
	return value[0]
}

// hull returns intervals that hold the variables' spans.
func (g *region) hull(vars []expr.Expr) []interval.Interval {
	box := make([]interval.Interval, len(vars))
	for i, v := range vars {
		span, lo, hi := g.span(v), math.Inf(-1), math.Inf(1)
		if span.Lo != nil {
			lo = box[i].FromRat(span.Lo).Lo
		}
		if span.Hi != nil {
			hi = box[i].FromRat(span.Hi).Hi
		}
		if box[i] = interval.New(lo, hi); span.Signs()&ratfunc.Zero == 0 {
			box[i] = box[i].WithoutZero()
		}
	}
	return box
}

// signsOf returns the signs of an interval's members.
func signsOf(x interval.Interval) (signs ratfunc.Signs) {
	if x.Lo < 0 {
		signs |= ratfunc.Negative
	}
	if x.Contains(0) {
		signs |= ratfunc.Zero
	}
	if x.Hi > 0 {
		signs |= ratfunc.Positive
	}
	return signs
}
