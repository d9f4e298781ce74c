package algebra

import (
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// An effort says which methods may be used.
type effort struct {
	// derivatives is the number of times that calculus may be applied in turn.
	derivatives int
	intervals   bool
	// folded says that byFolding has had its turn.
	folded bool
}

var thorough = effort{derivatives: 5, intervals: true}

// refute splits the problem's choices, the latest first, and refutes each case.
// The first few are assumptions, which are split only if that proves necessary.
func (p *problem) refute(assumed int, e effort) outcome {
	if p.empty {
		return refutedBy(p.sofar)
	}
	return p.withChoices(len(p.choices)).byCases(assumed, e).after(p.sofar)
}

func (p *problem) byCases(assumed int, e effort) outcome {
	switch {
	case !p.spend(nodeWork):
		return outcome{}
	case len(p.choices) == 0:
		return p.conjunction(e)
	}
	last := len(p.choices) - 1
	if last < assumed {
		o := p.withWork(p.available()/4, func() outcome { return p.conjunction(effort{}) })
		// Often one of them is enough, and the others would only repeat its cases.
		if !o.refuted && last > 0 && e.intervals {
			o = p.withWork(p.available()/2, func() outcome { return p.withChoices(1).byCases(0, e) })
		}
		if o.refuted {
			return o
		}
		assumed = 0
	}
	var cases []func() outcome
	for _, option := range p.choices[last].parts {
		cases = append(cases, func() outcome {
			return p.withChoices(last).andPruned(option, nil).refute(assumed, e).under("The case %v:", option)
		})
	}
	return all(cases...).after(saying("cases", "One of these %d cases holds.", len(cases)))
}

// inCase refutes the part of the problem where a formula holds.
func (p *problem) inCase(f formula, e effort) func() outcome {
	return func() outcome { return p.and(f).refute(len(p.choices), e).under("The case %v:", f) }
}

// conjunction refutes the problem's atoms on its box.
func (p *problem) conjunction(e effort) outcome {
	fixed := point{}
	for _, v := range expr.Variables(p.exprs()...) {
		if span := p.span(v); span.Single() {
			fixed[v] = expr.Rat(span.Lo)
		}
	}
	if len(fixed) > 0 {
		return p.replacing(fixed).refute(0, e)
	}
	if narrower := p.propagated(); narrower != p {
		return narrower.refute(0, e)
	}
	if o := p.byRoughBounds(e); o.refuted {
		return o
	}
	if o := p.byFolding(e); o.refuted {
		return o
	}
	e.folded = true
	if len(p.domains) > 0 && len(expr.Calls(p.exprs()...)) > 0 {
		return p.byLaws(e)
	}
	if o := p.byFaces(); o.refuted {
		return o
	}
	if !e.intervals {
		return p.exactly(e)
	}
	o := p.withWork(p.available()/8*7, func() outcome {
		if at := p.atLandmarks(); at != nil {
			return outcome{point: at}
		}
		return p.exactly(e)
	})
	if !o.settled() {
		o = p.branchAndBound()
	}
	if !o.settled() {
		o = p.byTails(e)
	}
	if o.point != nil {
		o.point = p.rounded(o.point)
	}
	return o
}

// byRoughBounds leaves out assumptions such as r < 1 + sqrt(6), which the
// ranges hold nearly, and whose irrational numbers would only be in the way.
func (p *problem) byRoughBounds(e effort) outcome {
	exact := slices.DeleteFunc(slices.Clone(p.atoms), func(a atom) bool {
		_, _, _, ok := a.irrationalBound()
		return ok && a.source != nil && a.signs != ratfunc.Zero
	})
	if len(exact) == len(p.atoms) || !e.intervals {
		return outcome{}
	}
	defer p.limit(p.available() / 2)()
	o := p.only(exact).conjunction(e)
	o.point = nil
	return o
}

// byTails cuts off the unbounded ends of a lone variable's span. Intervals suit
// the middle, and calculus the tails, where one term has come to dominate.
func (p *problem) byTails(e effort) outcome {
	const tail = 32
	vars := expr.Variables(p.exprs()...)
	if len(vars) != 1 {
		return outcome{}
	}
	x := vars[0]
	for _, far := range []struct {
		end  *big.Rat
		at   int64
		side ratfunc.Signs
	}{{p.span(x).Hi, tail, ratfunc.Positive}, {p.span(x).Lo, -tail, ratfunc.Negative}} {
		if far.end != nil || p.span(x).Where(big.NewRat(far.at, 1), far.side.Neg()) == nil {
			continue
		}
		beyond := x.Sub(expr.Int(far.at))
		return all(p.inCase(has(beyond, far.side), e), p.inCase(has(beyond, far.side.Complement()), e))
	}
	return outcome{}
}

// maxFaceVariables bounds the variables whose closed ends byFaces combines.
const maxFaceVariables = 6

// byFaces refutes a problem whose last atom can only be zero, by signs alone on
// each face of the box. That needs no multiplying out.
func (p *problem) byFaces() outcome {
	if len(p.atoms) == 0 {
		return outcome{}
	}
	last := p.atoms[len(p.atoms)-1]
	closed := slices.DeleteFunc(expr.Variables(last.e), func(v expr.Expr) bool { return !weak(p.span(v).Signs()) })
	if !weak(p.signs(last.e)) || p.signs(last.e)&last.signs != ratfunc.Zero || len(closed) > maxFaceVariables {
		return outcome{}
	}
	var refute func(p *problem, closed []expr.Expr) outcome
	refute = func(p *problem, closed []expr.Expr) outcome {
		if p.empty || len(closed) == 0 || p.available() == 0 {
			return outcome{refuted: p.empty, how: p.sofar}
		}
		face := func(signs ratfunc.Signs) func() outcome {
			where := has(closed[0], signs)
			return func() outcome { return refute(p.and(where), closed[1:]).under("The case %v:", where) }
		}
		return all(face(ratfunc.NonZero), face(ratfunc.Zero))
	}
	return refute(p, closed)
}

func weak(signs ratfunc.Signs) bool {
	return signs == ratfunc.NonNegative || signs == ratfunc.NonPositive
}

// exactly tries the exact methods, from the cheapest up. Between them it looks
// for a solution, since a problem that has one is not worth more work.
func (p *problem) exactly(e effort) outcome {
	nodes := expr.Nodes(p.exprs()...)
	if !slices.ContainsFunc(nodes, transcendental) && !slices.ContainsFunc(nodes, piecewise) {
		return p.relax(relaxation{})
	}
	relaxed := func(share int, r relaxation) outcome {
		return p.withWork(p.available()/share, func() outcome { return p.relax(r) })
	}
	if o := relaxed(4, relaxation{}); o.settled() {
		return o
	}
	if at := p.sample(); at != nil {
		return outcome{point: at}
	}
	if i := slices.IndexFunc(nodes, piecewise); i >= 0 {
		return p.byPieces(nodes[i], e)
	}
	// Calculus and intervals are of little use against equations.
	share := 24
	if e.derivatives == 0 || slices.ContainsFunc(p.atoms, func(a atom) bool { return a.signs == ratfunc.Zero }) {
		share = 4
	}
	for _, r := range relaxations(nodes) {
		if o := relaxed(share, r); o.settled() {
			return o
		}
	}
	if o := p.withWork(p.available()/4, func() outcome { return p.byLogarithms(e) }); o.settled() {
		return o
	}
	return p.byCalculus(e)
}

func transcendental(e expr.Expr) bool {
	switch e.Op() {
	case expr.OpExp, expr.OpLog, expr.OpSin, expr.OpCos, expr.OpAtan, expr.OpTanh, expr.OpSqrt:
		return true
	}
	return e.Op() == expr.OpPow && !integerPower(e)
}

func integerPower(e expr.Expr) bool {
	_, b := e.Operands()
	return b.Op() == expr.OpConst && b.Rat().IsInt()
}

// piecewise reports whether byPieces can rewrite a node in simpler terms.
func piecewise(e expr.Expr) bool {
	if _, b := e.Operands(); e.Op() == expr.OpPow {
		return !integerPower(e) && !ratfunc.IsRoot(b)
	}
	if _, defined := e.Definition(); defined {
		return true
	}
	// An OpIf goes with its two halves, which come before it.
	return slices.Contains([]expr.Op{expr.OpAbs, expr.OpMin, expr.OpMax, expr.OpTan, expr.OpFloor, expr.OpAbove, expr.OpBelow}, e.Op())
}

// byPieces replaces a node by what it equals in each of several cases.
func (p *problem) byPieces(node expr.Expr, e effort) outcome {
	a, b := node.Operands()
	on := func(where formula, values point) func() outcome {
		return func() outcome {
			// The goal stays the last atom.
			last := len(p.atoms) - 1
			narrowed := p.only(p.atoms[:last]).and(where).andPruned(formula{atom: &p.atoms[last]}, nil)
			o := narrowed.replacing(values).refute(0, effort{derivatives: e.derivatives})
			if o.point = p.confirm(o.point); where.is(always) {
				return o
			}
			return o.under("The case %v:", where)
		}
	}
	where := func(f formula, value expr.Expr) func() outcome { return on(f, point{node: value}) }
	if definition, ok := node.Definition(); ok {
		o := p.replacing(point{node: definition}).refute(0, e)
		o.point = p.confirm(o.point)
		return o
	}
	inCases := func(cases ...func() outcome) outcome {
		return all(cases...).after(saying("cases", "Take the cases of %v.", node))
	}
	inPieces := func(pieces []piece) outcome {
		var cases []func() outcome
		for _, piece := range pieces {
			cases = append(cases, on(piece.where, piece.values))
		}
		return all(cases...)
	}
	switch node.Op() {
	case expr.OpAbove, expr.OpBelow:
		return inPieces(p.choicePieces(a)).after(saying("cases", "Take the pieces on the two sides of %v = 0.", a))
	case expr.OpFloor:
		return inPieces(p.floorPieces(node, a)).after(saying("cases", "Take the values of %v.", node))
	case expr.OpAbs:
		return inCases(where(has(a, ratfunc.NonNegative), a), where(has(a, ratfunc.Negative), a.Neg()))
	case expr.OpMin:
		return inCases(where(has(a.Sub(b), ratfunc.NonPositive), a), where(has(a.Sub(b), ratfunc.Positive), b))
	case expr.OpMax:
		return inCases(where(has(a.Sub(b), ratfunc.NonNegative), a), where(has(a.Sub(b), ratfunc.Negative), b))
	case expr.OpTan:
		return where(always, expr.Apply(expr.OpSin, a).Div(expr.Apply(expr.OpCos, a)))()
	}
	return inCases(
		func() outcome {
			if b.Op() == expr.OpConst {
				return refutedBy(saying("", "It is undefined if %v < 0.", a))
			}
			o := p.only(p.atomsWithout(node)).inCase(has(a, ratfunc.Negative), effort{})()
			o.point = nil
			return o
		},
		where(has(a, ratfunc.Positive), positivePower(a, b)),
		where(and(has(a, ratfunc.Zero), has(b, ratfunc.Positive)), zero),
		where(and(has(a, ratfunc.Zero), has(b, ratfunc.Zero)), one))
}

// positivePower returns a^b for a > 0. It takes whole numbers out of the
// exponent, so that a power and its derivative share one exponential.
func positivePower(a, b expr.Expr) expr.Expr {
	x, y := b.Operands()
	if c := b.Rat(); c != nil {
		whole := expr.Rat(new(big.Rat).SetInt(new(big.Int).Div(c.Num(), c.Denom())))
		return a.Pow(whole).Mul(expr.Apply(expr.OpExp, b.Sub(whole).Mul(expr.Apply(expr.OpLog, a))))
	}
	switch b.Op() {
	case expr.OpAdd:
		return positivePower(a, x).Mul(positivePower(a, y))
	case expr.OpSub:
		return positivePower(a, x).Div(positivePower(a, y))
	}
	return expr.Apply(expr.OpExp, b.Mul(expr.Apply(expr.OpLog, a)))
}

// atomsWithout returns the atoms in which a node does not occur.
func (p *problem) atomsWithout(node expr.Expr) []atom {
	return slices.DeleteFunc(slices.Clone(p.atoms), func(a atom) bool { return slices.Contains(expr.Nodes(a.e), node) })
}
