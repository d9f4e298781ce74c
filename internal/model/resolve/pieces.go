package resolve

import (
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// maxComparisons bounds the parts of a condition that chooses between pieces.
const maxComparisons = 50

// notation evaluates a function that no name can hide, such as \ln x or Exp[x].
func (e env) notation(n *syntax.Builtin) value {
	if n.Function == "mod" && len(n.Args) == 2 {
		modulus := e.number(n.Args[1])
		return e.entrywise(e.eval(n.Args[0]), n.Args[0], func(x expr.Expr) expr.Expr {
			return expr.Apply(expr.OpMod, x, modulus)
		})
	}
	if n.Function == "cbrt" && strings.HasPrefix(n.Raw(), `\sqrt`) {
		return e.realPower(e.number(n.Args[0]), big.NewRat(1, 3), n)
	}
	if _, ok := builtins[n.Function]; ok {
		return e.callBuiltin(&syntax.Name{Span: n.Span, Spelling: n.Function, Key: n.Function}, call{n.Span, n.Args})
	}
	if len(n.Args) != 1 {
		panic(n.Errorf("%s is given %s", n.Function, count(len(n.Args), "argument")).Hintf("write %s(x)", n.Function))
	}
	// The rest, such as sech, are shorthand that package expr spells out.
	formula, err := expr.Parse(n.Function + "(x)")
	if err != nil || len(expr.Variables(formula)) != 1 {
		panic(n.Errorf("the function %s is not known", n.Function))
	}
	return formula.Substitute(map[expr.Expr]expr.Expr{expr.Var("x"): e.number(n.Args[0])})
}

// pieces evaluates a function in pieces.
func (e env) pieces(n *syntax.Pieces) value {
	var conditions []claim.Cond
	var values []expr.Expr
	for _, row := range n.Rows {
		if values = append(values, e.number(row.Value)); row.Condition != nil {
			conditions = append(conditions, e.condition(row.Condition))
		}
	}
	var ends []*claim.Compare
	if len(conditions) == len(values) {
		if borders, outer, ok := partition(conditions); ok {
			conditions, ends = borders, outer
		} else {
			values = append(values, expr.Undefined())
		}
	}
	x := values[len(conditions)]
	for i, c := range slices.Backward(conditions) {
		e.run().spendOn(4, n, values[i], x)
		x = expr.If(e.selector(c, n.Rows[i].Condition), values[i], x)
	}
	for _, end := range ends {
		// These terms are 0 inside the ends, and undefined beyond them.
		if gap := e.enclose(end.Gap(), n); end.Relation.Strict() && !gap.Positive() {
			x = x.Add(expr.Int(0).Mul(expr.Apply(expr.OpLog, end.Gap())))
		} else if !(gap.Lo >= 0) {
			x = x.Add(expr.Int(0).Mul(expr.Apply(expr.OpSqrt, end.Gap())))
		}
	}
	return x
}

// selector returns a condition in the form that chooses between pieces.
func (e env) selector(c claim.Cond, at syntax.Node) expr.Condition {
	join := func(parts []claim.Cond, both func(a, b expr.Condition) expr.Condition) expr.Condition {
		joined := e.selector(parts[0], at)
		for _, part := range parts[1:] {
			joined = both(joined, e.selector(part, at))
		}
		return joined
	}
	if size(c, maxComparisons+1) > maxComparisons {
		panic(at.Where().Errorf("this condition is beyond the limit of %d comparisons", maxComparisons))
	}
	switch c := c.(type) {
	case *claim.Compare:
		e.run().spendOn(4, at, c.Left, c.Right)
		comparison, _ := expr.Compare(c.Left, c.Relation.String(), c.Right)
		return comparison
	case *claim.Not:
		return e.selector(c.Cond, at).Not()
	case *claim.And:
		if len(c.Parts) > 0 {
			return join(c.Parts, expr.Condition.And)
		}
	case *claim.Or:
		if len(c.Parts) > 0 {
			return join(c.Parts, expr.Condition.Or)
		}
	}
	panic(at.Where().Errorf("%s cannot choose between pieces", at.Where().Brief()).
		Hintf("compare numbers, and join the comparisons with and, or and not"))
}

// partition recognises rows such as 0 <= x < T and T <= x <= 1, which cut one
// interval into pieces. It returns the condition that ends each row but the
// last, and the ends of the interval. An end is no border between pieces: the
// tent map has a slope at 0.
func partition(rows []claim.Cond) (borders []claim.Cond, ends []*claim.Compare, ok bool) {
	var middle expr.Expr
	bounds := make([][]*claim.Compare, len(rows))
	for i, row := range rows {
		parts := spliced[*claim.And]([]claim.Cond{row})
		for _, part := range parts {
			c, ok := part.(*claim.Compare)
			if !ok || c.Relation == claim.Equal || len(parts) > 2 {
				return nil, nil, false
			}
			bounds[i] = append(bounds[i], c)
		}
		if len(parts) == 2 {
			between, ok := bracketed(bounds[i][0], bounds[i][1])
			if !ok || middle != (expr.Expr{}) && between != middle {
				return nil, nil, false
			}
			middle = between
		}
	}
	for i := range rows[1:] {
		border := -1
		for j, c := range bounds[i] {
			if k := slices.IndexFunc(bounds[i+1], func(next *claim.Compare) bool { return covers(c, next) }); k >= 0 {
				border, bounds[i+1] = j, slices.Delete(bounds[i+1], k, k+1)
				break
			}
		}
		if border < 0 {
			return nil, nil, false
		}
		borders = append(borders, bounds[i][border])
		bounds[i] = slices.Delete(bounds[i], border, border+1)
	}
	return borders, slices.Concat(bounds...), true
}

// bracketed returns the number that one inequality bounds from below and the other from above.
func bracketed(a, b *claim.Compare) (expr.Expr, bool) {
	aLow, aHigh := a.Sides()
	bLow, bHigh := b.Sides()
	if aHigh == bLow {
		return aHigh, true
	}
	return aLow, aLow == bHigh
}

// covers reports whether, by their form, b holds wherever a fails.
func covers(a, b *claim.Compare) bool {
	aLow, aHigh := a.Sides()
	bLow, bHigh := b.Sides()
	return aLow == bHigh && aHigh == bLow && !(a.Relation.Strict() && b.Relation.Strict())
}

// raise returns a power. An exponent that is written as a fraction with an odd
// denominator takes the real root, which a negative base has too.
func (e env) raise(base, exponent expr.Expr, written syntax.Node) expr.Expr {
	c := exponent.Rat()
	fraction := strings.ContainsAny(written.Where().Raw(), `/\`) && len(syntax.Names(written)) == 0
	if c == nil || c.IsInt() || c.Denom().Bit(0) == 0 || !fraction {
		return base.Pow(exponent)
	}
	return e.realPower(base, c, written)
}

// realPower returns base^c, where c has an odd denominator. The provers know
// most about a plain power, so that serves wherever the base cannot be negative.
func (e env) realPower(base expr.Expr, c *big.Rat, at syntax.Node) expr.Expr {
	exponent := expr.Rat(c)
	switch size := base.Abs().Pow(exponent); {
	case e.enclose(base, at).Lo >= 0:
		return base.Pow(exponent)
	case c.Denom().Cmp(big.NewInt(3)) == 0:
		return expr.Apply(expr.OpCbrt, base).Pow(exponent.Mul(expr.Int(3)))
	case c.Num().Bit(0) == 0:
		return size
	default:
		return expr.Apply(expr.OpSign, base).Mul(size)
	}
}

// enclose bounds x by the ranges that are declared with plain numbers for its variables.
func (e env) enclose(x expr.Expr, at syntax.Node) interval.Interval {
	reals := interval.New(math.Inf(-1), math.Inf(1))
	if len(expr.Calls(x)) > 0 {
		return reals
	}
	variables := expr.Variables(x)
	box := make([]interval.Interval, len(variables)+1)
	for i, v := range variables {
		box[i] = reals
		name, _, _ := strings.Cut(v.Name(), "(") // a delayed state has the range of the state
		d := e.run().plan.lookup(syntax.Canonical(name), true)
		if d == nil || v != expr.Var(v.Name()) && v != expr.Tagged(v.Name(), stateTag) {
			continue
		}
		for _, domain := range e.run().plan.domains(slot{d, 0}) {
			if r, ok := domain.(*syntax.Interval); ok {
				box[i] = box[i].Intersect(interval.New(plainNumber(r.Lo, -1), plainNumber(r.Hi, 1)))
				if r.LoOpen && plainNumber(r.Lo, -1) == 0 {
					box[i] = box[i].WithoutZero()
				}
			}
		}
	}
	e.run().spendOn(2, at, x)
	tape.Eval(tape.Compile(variables, []expr.Expr{x}), box, box[len(variables):])
	return box[len(variables)]
}

// plainNumber returns the end of a range on the given side, which is infinite unless n is a literal.
func plainNumber(n syntax.Node, side int) float64 {
	number, ok := n.(*syntax.Number)
	if !ok {
		return math.Inf(side)
	}
	x := interval.Interval{}.FromRat(number.Value)
	if side < 0 {
		return x.Lo
	}
	return x.Hi
}
