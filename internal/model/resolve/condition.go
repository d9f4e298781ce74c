package resolve

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

var relations = map[string]claim.Relation{
	"<": claim.Less, "<=": claim.LessEq, ">": claim.Greater, ">=": claim.GreaterEq,
	"==": claim.Equal, "!=": claim.Equal,
}

func (e env) connective(n *syntax.Binary) claim.Cond {
	a, b := e.condition(n.X), e.condition(n.Y)
	var c claim.Cond
	switch n.Op {
	case "and":
		c = all(a, b)
	case "or":
		c = either(a, b)
	case "implies":
		c = either(&claim.Not{Text: "not (" + syntax.Bare(n.X).Where().Text() + ")", Cond: a}, b)
	default:
		c = &claim.Iff{A: a, B: b}
	}
	e.run().spend(size(c, maxWork)/16, n)
	return c
}

// size counts the parts of a condition as a tree, up to about most.
func size(c claim.Cond, most int) int {
	if forall, ok := c.(*claim.Forall); ok {
		return 1 + size(forall.Body, most-1)
	}
	n := 1
	for _, part := range claim.Parts(c) {
		if n < most {
			n += size(part, most-n)
		}
	}
	return n
}

// all joins conditions with "and".
func all(conds ...claim.Cond) claim.Cond {
	if len(conds) == 1 {
		return conds[0]
	}
	return &claim.And{Parts: spliced[*claim.And](conds)}
}

// either joins conditions with "or".
func either(conds ...claim.Cond) claim.Cond {
	if len(conds) == 1 {
		return conds[0]
	}
	return &claim.Or{Parts: spliced[*claim.Or](conds)}
}

// spliced replaces each condition of the type T by its parts.
func spliced[T claim.Cond](conds []claim.Cond) (parts []claim.Cond) {
	for _, c := range conds {
		if _, nested := c.(T); nested {
			parts = append(parts, claim.Parts(c)...)
		} else {
			parts = append(parts, c)
		}
	}
	return parts
}

func (e env) chain(n *syntax.Chain) claim.Cond {
	var links []claim.Cond
	right := e.eval(n.Terms[0])
	for i, op := range n.Ops {
		x, y := n.Terms[i], n.Terms[i+1]
		left, span := right, x.Where().To(y)
		right = e.eval(y)
		e.run().spend(len(span.Raw())/cheap, span)
		if _, ok := left.(claim.Cond); ok && op == "==" {
			panic(mismatch(left, "a number", x).Hintf("compare conditions with iff"))
		}
		var link claim.Cond
		switch op {
		case "approx":
			link = approx(span, left, right, x, y)
		case "!=":
			equation := x.Where().Text() + " == " + y.Where().Text()
			link = &claim.Not{Text: span.Text(), Cond: e.compare(equation, claim.Equal, left, right, x, y)}
		default:
			link = e.compare(span.Text(), relations[op], left, right, x, y)
		}
		links = append(links, link)
	}
	return all(links...)
}

// compare relates two numbers, two matrices, or each entry of a matrix and a number.
func (e env) compare(text string, relation claim.Relation, left, right value, x, y syntax.Node) claim.Cond {
	a, leftMatrix := left.(model.Matrix)
	b, rightMatrix := right.(model.Matrix)
	switch {
	case !leftMatrix && !rightMatrix:
		return &claim.Compare{Text: text, Relation: relation, Left: asNumber(left, x), Right: asNumber(right, y)}
	case !leftMatrix:
		a = e.matrix(b, x, func(int, int) expr.Expr { return asNumber(left, x) })
	case !rightMatrix:
		b = e.matrix(a, y, func(int, int) expr.Expr { return asNumber(right, y) })
	}
	checkShapes(a, b, y)
	e.run().spend(len(a)*len(a[0])*(1+len(text)/cheap), y)
	var parts []claim.Cond
	for i := range a {
		for j := range a[i] {
			entry := fmt.Sprintf("%s in entry [%d, %d]", text, i+1, j+1)
			parts = append(parts, &claim.Compare{Text: entry, Relation: relation, Left: a[i][j], Right: b[i][j]})
		}
	}
	// One entry that fails must not hide another that is undefined.
	defined := claim.Defined(text, slices.Concat(a.Entries(), b.Entries())...)
	return provided(defined, all(parts...), "")
}

// provided returns body, made undefined where needs is not true.
func provided(needs, body claim.Cond, otherwise string) claim.Cond {
	if surely(needs, true) {
		return body
	}
	return &claim.Provided{Needs: needs, Body: body, Otherwise: otherwise}
}

// implies returns the condition that b holds if a does.
func implies(a, b claim.Cond) claim.Cond {
	if surely(a, true) {
		return b
	}
	return either(claim.Negation(a), b)
}

func approx(span syntax.Span, left, right value, x, y syntax.Node) claim.Cond {
	if literal(y) == nil {
		left, right, x, y = right, left, y, x
	}
	if literal(y) == nil {
		panic(span.Errorf("approx needs a plain number on one side, whose digits set the tolerance").
			Hintf("write A approx 1.25, A == B, or abs(A - B) < 0.01"))
	}
	half := expr.Rat(new(big.Rat).Mul(literal(y).Unit, big.NewRat(1, 2)))
	return &claim.Approx{Text: span.Text(), Value: asNumber(left, x), Target: asNumber(right, y), Tolerance: half}
}

// literal returns the number that n is, but for its sign, or nil.
func literal(n syntax.Node) *syntax.Number {
	if minus, ok := syntax.Bare(n).(*syntax.Unary); ok {
		n = minus.X
	}
	number, _ := syntax.Bare(n).(*syntax.Number)
	return number
}

// order compares two rational or infinite constants.
func order(a, b expr.Expr) (sign int, known bool) {
	switch i, j := model.Infinity(a), model.Infinity(b); {
	case i == 0 && a.Op() != expr.OpConst, j == 0 && b.Op() != expr.OpConst:
		return 0, false
	case i != 0 || j != 0:
		return max(-1, min(1, i-j)), true
	}
	return a.Rat().Cmp(b.Rat()), true
}

// surely reports whether a condition is made of constants that give it the truth value want.
func surely(c claim.Cond, want bool) bool {
	some := func(parts []claim.Cond) bool {
		return slices.ContainsFunc(parts, func(part claim.Cond) bool { return surely(part, want) })
	}
	every := func(parts []claim.Cond) bool {
		return !slices.ContainsFunc(parts, func(part claim.Cond) bool { return !surely(part, want) })
	}
	switch c := c.(type) {
	case *claim.And:
		return want && every(c.Parts) || !want && some(c.Parts)
	case *claim.Or:
		return want && some(c.Parts) || !want && every(c.Parts)
	case *claim.Compare:
		sign, known := order(c.Left, c.Right)
		return known && c.Relation.Holds(sign) == want
	}
	return false
}
