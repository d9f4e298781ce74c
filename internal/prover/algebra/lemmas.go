package algebra

import (
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/prover/algebra/eliminate"
)

// maxCompared bounds the values of one function that are compared pairwise,
// as each pair makes three cases.
const maxCompared = 4

// addLemmas adds polynomial facts about the functions in the constraints. Each
// is true wherever its function is defined, as it is at every solution.
func (t *translation) addLemmas(roots []expr.Expr) {
	if t.split {
		t.splitLogs()
		t.splitRoots()
	}
	for v, s := range t.r.Symbols() {
		if t.box[v] == nil {
			continue
		}
		value, op := t.r.Symbol(v), s.Expr.Op()
		switch {
		case s.Root > 0:
			t.assume("the meaning of a root", t.r.Sub(t.r.Pow(value, s.Root), s.Operand), ratfunc.Zero)
			for w := range v {
				if relation, ok := t.r.RootRelation(v, w); ok && t.box[w] != nil {
					t.assume("the laws of exponents", relation, ratfunc.Zero)
				}
			}
		case op == expr.OpSin:
			t.pythagoras(value, s)
		case op == expr.OpLog:
			t.assume("the domain of log", s.Operand, ratfunc.Positive)
		}
		if l, ok := lemmas[op]; ok && t.order > 0 && len(expr.Variables(s.Expr)) > 0 {
			t.aroundCentre(l, s.Operand, value)
		}
	}
	if t.order > 0 && !t.split {
		t.monotonicity(expr.Nodes(roots...))
	}
}

// A lemma bounds a function y = f(w) on either side of a point (centre, value).
type lemma struct {
	centre, value int64
	// bounds returns quantities that are positive if w − centre has the sign side.
	bounds func(r *ratfunc.Ring, w, y ratfunc.Frac, side int64, order int) []ratfunc.Frac
	// text names the bounds of each order, in words that can follow "by".
	text [3]string
}

var lemmas = map[expr.Op]lemma{
	expr.OpExp: {0, 1, expBounds, [3]string{"the monotonicity of exp", "the tangent of exp at 0", byTaylor}},
	expr.OpLog: {1, 0, logBounds, [3]string{
		"the monotonicity of log", "the bounds 1 - 1/w ≤ log(w) ≤ w - 1",
		"the bounds 2(w - 1)/(w + 1) ≤ log(w) ≤ w - 1 for w ≥ 1",
	}},
	expr.OpSin:  {0, 0, oddBounds(false, 6), [3]string{"the value of sin(0)", "the tangent of sin at 0", byTaylor}},
	expr.OpCos:  {0, 1, cosBounds, [3]string{"the value of cos(0)", byTaylor, byTaylor}},
	expr.OpAtan: {0, 0, oddBounds(true, 3), [3]string{"the monotonicity of atan", "the tangent of atan at 0", byTaylor}},
	expr.OpTanh: {0, 0, oddBounds(true, 3), [3]string{"the monotonicity of tanh", "the tangent of tanh at 0", byTaylor}},
}

const byTaylor = "Taylor's theorem"

func (t *translation) aroundCentre(l lemma, w, y ratfunc.Frac) {
	offset := t.r.Sub(w, ratfunc.Int(l.centre))
	var cases [][]eliminate.Constraint
	for _, side := range []int64{1, -1} {
		c := []eliminate.Constraint{t.constraint(offset, ratfunc.SignOf(int(side)))}
		for _, f := range l.bounds(t.r, w, y, side, t.order) {
			c = append(c, t.constraint(f, ratfunc.Positive))
		}
		cases = append(cases, c)
	}
	centre := []eliminate.Constraint{t.constraint(offset, ratfunc.Zero), t.constraint(t.r.Sub(y, ratfunc.Int(l.value)), ratfunc.Zero)}
	t.know(l.text[t.order-1], append(cases, centre)...)
}

// series returns Σ wᵏ/divisors[k], without the terms whose divisor is 0.
func series(r *ratfunc.Ring, w ratfunc.Frac, divisors ...int64) ratfunc.Frac {
	sum := ratfunc.Int(0)
	for _, d := range slices.Backward(divisors) {
		if sum = r.Mul(sum, w); d != 0 {
			sum = r.Add(sum, ratfunc.Rat(big.NewRat(1, d)))
		}
	}
	return sum
}

// expBounds uses that exp(w) exceeds each of its Taylor polynomials for w > 0,
// and each of odd degree for w < 0.
func expBounds(r *ratfunc.Ring, w, y ratfunc.Frac, side int64, order int) []ratfunc.Frac {
	w, y = r.Mul(w, ratfunc.Int(side)), r.Pow(y, int(side))
	switch order {
	case 1:
		return []ratfunc.Frac{r.Sub(y, ratfunc.Int(1))}
	case 2:
		return []ratfunc.Frac{r.Sub(y, series(r, w, 1, 1))}
	}
	return []ratfunc.Frac{r.Sub(y, series(r, w, 1, 1, 2, 6, 24)), r.Sub(r.Pow(y, -1), series(r, w.Neg(), 1, 1))}
}

func logBounds(r *ratfunc.Ring, w, y ratfunc.Frac, side int64, order int) []ratfunc.Frac {
	w, y = r.Pow(w, int(side)), r.Mul(y, ratfunc.Int(side))
	excess := r.Sub(w, ratfunc.Int(1))
	switch order {
	case 1:
		return []ratfunc.Frac{y}
	case 2:
		return []ratfunc.Frac{r.Sub(y, r.Div(excess, w)), r.Sub(excess, y)}
	}
	return []ratfunc.Frac{r.Sub(y, r.Div(r.Add(excess, excess), r.Add(w, ratfunc.Int(1)))), r.Sub(excess, y)}
}

// oddBounds is for an odd function with w − w³/cubic < y < w for w > 0.
func oddBounds(increasing bool, cubic int64) func(*ratfunc.Ring, ratfunc.Frac, ratfunc.Frac, int64, int) []ratfunc.Frac {
	return func(r *ratfunc.Ring, w, y ratfunc.Frac, side int64, order int) (bounds []ratfunc.Frac) {
		w, y = r.Mul(w, ratfunc.Int(side)), r.Mul(y, ratfunc.Int(side))
		if increasing {
			bounds = append(bounds, y)
		} else if order > 1 {
			bounds = append(bounds, r.Add(w, y))
		}
		if order > 1 {
			bounds = append(bounds, r.Sub(w, y))
		}
		if order > 2 {
			bounds = append(bounds, r.Sub(y, series(r, w, 0, 1, 0, -cubic)))
		}
		return bounds
	}
}

func cosBounds(r *ratfunc.Ring, w, y ratfunc.Frac, _ int64, order int) []ratfunc.Frac {
	return []ratfunc.Frac{r.Sub(y, series(r, w, 1, 0, -2)), r.Sub(series(r, w, 1, 0, -2, 0, 24), y)}[:order-1]
}

func (t *translation) pythagoras(sine ratfunc.Frac, s ratfunc.Symbol) {
	w, _ := s.Expr.Operands()
	for v, other := range t.r.Symbols() {
		if t.box[v] != nil && other.Expr == expr.Apply(expr.OpCos, w) {
			squares := t.r.Add(t.r.Pow(sine, 2), t.r.Pow(t.r.Symbol(v), 2))
			t.assume("Pythagoras's theorem", t.r.Sub(squares, ratfunc.Int(1)), ratfunc.Zero)
		}
	}
}

// splitLogs equates the log of a product with the sum of its factors' logs,
// where the box gives each factor a sign.
func (t *translation) splitLogs() {
	for v, s := range t.r.Symbols() {
		if t.box[v] == nil || s.Expr.Op() != expr.OpLog {
			continue
		}
		log := func(f ratfunc.Frac) ratfunc.Frac { return t.r.From(expr.Apply(expr.OpLog, t.r.Expr(f))) }
		sum, rest := ratfunc.Int(0), s.Operand
		for _, factor := range s.Operand.Factors() {
			f := factor.Poly.Frac()
			if t.r.Sign(factor.Poly, &t.box) == ratfunc.Negative {
				f = f.Neg()
			}
			if t.r.Signs(f, &t.box) == ratfunc.Positive {
				sum, rest = t.r.Add(sum, t.r.Mul(ratfunc.Int(int64(factor.Power)), log(f))), t.r.Div(rest, t.r.Pow(f, factor.Power))
			}
		}
		if gap := t.r.Sub(t.r.Symbol(v), t.r.Add(sum, log(rest))); !gap.IsZero() {
			t.assume("the rule for the log of a product", gap, ratfunc.Zero)
		}
	}
}

// splitRoots equates the root of a product with the product of its factors'
// roots, where the box gives each factor a sign.
func (t *translation) splitRoots() {
	for v, s := range t.r.Symbols() {
		if t.box[v] == nil || s.Root == 0 {
			continue
		}
		operand := t.r.Refactor(s.Operand)
		// A factor that may be 0 comes out only if what is left then has a root too.
		signed := t.r.Signs(operand, &t.box).Within(ratfunc.NonNegative) && t.r.Signs(operand, &t.box) != ratfunc.Zero
		product, rest := ratfunc.Int(1), operand
		for _, factor := range operand.Factors() {
			f, signs := factor.Poly.Frac(), t.r.Sign(factor.Poly, &t.box)
			if signs.Within(ratfunc.NonPositive) {
				f, signs = f.Neg(), signs.Neg()
			}
			if signs == ratfunc.Positive || signs == ratfunc.NonNegative && signed {
				product = t.r.Mul(product, t.r.Pow(f, factor.Power/s.Root))
				if left := factor.Power % s.Root; left != 0 {
					product = t.r.Mul(product, t.r.Pow(t.r.Root(f, s.Root), left))
				}
				rest = t.r.Div(rest, t.r.Pow(f, factor.Power))
			}
		}
		if gap := t.r.Sub(t.r.Symbol(v), t.r.Mul(product, t.r.Root(rest, s.Root))); !gap.IsZero() {
			t.assume("the rule for the root of a product", gap, ratfunc.Zero)
		}
	}
}

// monotonicity compares the points (x, y) that the nodes put on the graph of
// one increasing function. Logarithms lie on the graph of exp.
func (t *translation) monotonicity(nodes []expr.Expr) {
	type pair struct{ x, y ratfunc.Frac }
	graphs := map[expr.Op][]pair{}
	for _, e := range nodes {
		a, b := e.Operands()
		op := e.Op()
		var at pair
		switch {
		case op == expr.OpExp || op == expr.OpAtan || op == expr.OpTanh:
			at = pair{t.r.From(a), t.r.From(e)}
		case op == expr.OpLog:
			op, at = expr.OpExp, pair{t.r.From(e), t.r.From(a)}
		case op == expr.OpPow && a.Op() == expr.OpExp:
			w, _ := a.Operands()
			op, at = expr.OpExp, pair{t.r.From(w.Mul(b)), t.r.From(e)}
		default:
			continue
		}
		if t.cover(t.r, &t.box, at.x); op == expr.OpExp && t.r.Signs(at.x, &t.box).Within(ratfunc.NonPositive) {
			at = pair{at.x.Neg(), t.r.Pow(at.y, -1)}
		}
		if !slices.ContainsFunc(graphs[op], func(known pair) bool { return t.r.Sub(known.x, at.x).IsZero() }) {
			graphs[op] = append(graphs[op], at)
		}
	}
	// The ratio of two exponentials is one too, and has the same bounds.
	if two := graphs[expr.OpExp]; len(two) == 2 && t.order > 1 {
		t.aroundCentre(lemmas[expr.OpExp], t.r.Sub(two[0].x, two[1].x), t.r.Div(two[0].y, two[1].y))
		delete(graphs, expr.OpExp)
	}
	for _, op := range []expr.Op{expr.OpExp, expr.OpAtan, expr.OpTanh} {
		for i, a := range graphs[op] {
			for _, b := range graphs[op][:i] {
				if len(graphs[op]) > maxCompared {
					break
				}
				var cases [][]eliminate.Constraint
				for _, sign := range []ratfunc.Signs{ratfunc.Positive, ratfunc.Negative, ratfunc.Zero} {
					cases = append(cases, []eliminate.Constraint{t.constraint(t.r.Sub(a.x, b.x), sign), t.constraint(t.r.Sub(a.y, b.y), sign)})
				}
				t.know(lemmas[op].text[0], cases...)
			}
		}
	}
}
