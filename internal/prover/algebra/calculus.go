package algebra

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/prover/algebra/explain"
)

// A descent is the claim, to be refuted, that g is below 0 (or, unless strict,
// is at most 0) at a solution, with the variable along which to argue.
type descent struct {
	*problem
	g, x, slope expr.Expr
	strict      bool
	// others holds the atoms in which x does not occur.
	others *problem
	effort effort
}

// byCalculus refutes an inequality by the mean value theorem: if g is not
// negative where x = a, and does not fall as x moves away from a, then it is
// nowhere negative. That reaches zeros at which intervals only touch.
func (p *problem) byCalculus(e effort) outcome {
	if e.derivatives == 0 {
		return outcome{}
	}
	e.derivatives--
	i := len(p.atoms) - 1
	for i >= 0 && (p.atoms[i].signs == ratfunc.NonZero || !slices.ContainsFunc(expr.Nodes(p.atoms[i].e), transcendental)) {
		i--
	}
	if i < 0 {
		return outcome{}
	}
	target := p.atoms[i]
	var forms []expr.Expr
	for _, side := range []ratfunc.Signs{ratfunc.NonPositive, ratfunc.NonNegative} {
		if g := target.e; target.signs.Within(side) {
			if side == ratfunc.NonNegative {
				g = g.Neg()
			}
			forms = append(forms, slices.Compact([]expr.Expr{g, p.essential(g)})...)
		}
	}
	for _, g := range forms {
		// The variables inside functions are those that algebra could not handle.
		inner := expr.Variables(slices.DeleteFunc(expr.Nodes(g), func(e expr.Expr) bool { return !transcendental(e) })...)
		for _, x := range inner {
			p.spend(4 * nodeWork * len(expr.Nodes(g)))
			d := descent{p, g, x, g.Diff(x), target.signs&ratfunc.Zero == 0, p.only(p.atomsWithout(x)), e}
			for _, a := range d.anchors() {
				if o := p.withWork(p.available()/3, func() outcome { return d.from(a) }); o.refuted {
					return o.after(saying("the mean value theorem",
						"So %v. We rule that out by the derivative of the left side in %v, which is %v.",
						has(g, d.supposed()), x, d.slope))
				}
			}
		}
	}
	return outcome{}
}

// supposed returns the signs of g that are to be ruled out.
func (d descent) supposed() ratfunc.Signs {
	if d.strict {
		return ratfunc.Negative
	}
	return ratfunc.NonPositive
}

// essential returns an expression with the sign of e, where e is defined: e
// without its factors of known sign.
func (g *region) essential(e expr.Expr) expr.Expr {
	g.inRing(false, quickWork, func(r *ratfunc.Ring) {
		var box ratfunc.Box
		f := r.From(e)
		g.cover(r, &box, f)
		kept := ratfunc.Int(int64(f.Scale().Sign()))
		for _, factor := range f.Factors() {
			switch r.Sign(factor.Poly, &box).Pow(factor.Power) {
			case ratfunc.Positive:
			case ratfunc.Negative:
				kept = kept.Neg()
			default:
				kept = r.Mul(kept, ratfunc.Product(factor))
			}
		}
		e = r.Expr(kept)
	})
	return e
}

// roots returns the zeros of those factors of e that are linear in x.
func (b *budget) roots(e, x expr.Expr) (roots []expr.Expr) {
	b.inRing(false, quickWork, func(r *ratfunc.Ring) {
		roots = nil
		v := r.From(x).Symbols()[0]
		for _, factor := range r.From(e).Factors() {
			if factor.Power < 0 || factor.Poly.Degree(v) != 1 {
				continue
			}
			c := r.Coefficients(factor.Poly, v)
			if root := r.Expr(r.Div(c[0], c[1]).Neg()); !slices.Contains(expr.Variables(root), x) {
				roots = append(roots, root)
			}
		}
	})
	return roots
}

// zeros returns candidates for the values of x at which e is zero.
func (b *budget) zeros(e, x expr.Expr) (zeros []expr.Expr) {
	for _, way := range b.isolate(e, []expr.Expr{x}) {
		zeros = append(zeros, way.value)
	}
	return merged(zeros, b.roots(e, x)...)
}

// anchors returns the values of x at which g may be least.
func (d descent) anchors() (anchors []expr.Expr) {
	candidates := d.zeros(d.slope, d.x)
	for _, a := range d.atoms {
		candidates = append(candidates, d.roots(a.e, d.x)...)
	}
	span := d.span(d.x)
	if span.Lo != nil {
		candidates = append(candidates, expr.Rat(span.Lo))
	}
	if span.Hi != nil {
		candidates = append(candidates, expr.Rat(span.Hi))
	}
	// Functions of several variables are most often tight where two are equal.
	closure := &ratfunc.Span{Lo: span.Lo, Hi: span.Hi}
	for _, a := range slices.Concat(candidates, []expr.Expr{zero, one, expr.Rat(span.Middle())}, expr.Variables(d.g)) {
		if c := a.Rat(); !slices.Contains(expr.Variables(a), d.x) && !slices.Contains(anchors, a) && (c == nil || closure.Where(c, ratfunc.Zero) != nil) {
			anchors = append(anchors, a)
		}
	}
	return anchors
}

// from argues from the anchor x = a. For each solution, g is defined at a, at x
// and between them, so it is continuous there: no power with a variable
// exponent is left. Its slope is defined in between, so it is the derivative.
func (d descent) from(a expr.Expr) outcome {
	value := d.substitute(point{d.x: a}, d.g)[0]
	_, undefined := d.domain(a, value)
	atAnchor := func(bad ratfunc.Signs) outcome {
		o := d.others.and(or(undefined, has(value, bad))).refute(0, d.effort)
		return o.under("At %v = %v it has the value %v. Suppose not.", d.x, a, has(value, bad.Complement()))
	}
	if d.others.and(has(value, ratfunc.Negative)).sample() != nil {
		return outcome{}
	}
	argue := func(badValue, badSlope ratfunc.Signs) outcome {
		o := all(
			func() outcome { return d.side(a, ratfunc.Positive, badSlope) },
			func() outcome { return d.side(a, ratfunc.Negative, badSlope) },
			func() outcome { return atAnchor(badValue) })
		o.point = nil
		return o
	}
	if d.strict {
		return argue(ratfunc.Negative, ratfunc.Negative)
	}
	if o := argue(ratfunc.NonPositive, ratfunc.Negative); o.refuted {
		return o
	}
	atA := has(d.x.Sub(a), ratfunc.Zero)
	return all(
		func() outcome {
			return d.and(atA).replacing(point{d.x: a}).refute(0, d.effort).under("The case %v:", atA)
		},
		func() outcome { return argue(ratfunc.Negative, ratfunc.NonPositive) })
}

// side shows that g's slope, in the direction away from a, never has the bad
// signs strictly between a and a solution on the given side of it.
func (d descent) side(a expr.Expr, side, bad ratfunc.Signs) outcome {
	away := has(d.x.Sub(a), side)
	if o := d.quickly(d.only(d.atoms[:len(d.atoms)-1]).and(away)); o.refuted {
		return o.under("The case %v does not occur.", away)
	}
	// The points between lie in the span, unless a itself is beyond one end.
	span := ratfunc.Span{Lo: d.span(d.x).Lo, Hi: d.span(d.x).Hi, LoOpen: true, HiOpen: true}
	near := &span.Lo
	if side == ratfunc.Negative {
		near = &span.Hi
	}
	if *near != nil && !d.quickly(d.others.and(has(expr.Rat(*near).Sub(a), side))).refuted {
		*near = nil
	}
	if span.Single() {
		return outcome{}
	}
	between := (&problem{region: d.with(d.x, &span), atoms: d.others.atoms}).and(away)
	_, undefined := between.domain(d.g, d.slope)
	o := between.and(or(undefined, has(d.slope, bad.Times(side)))).refute(0, d.effort)
	return o.under("Where %v, the derivative is defined and %s 0. Suppose not.",
		away, explain.Relation(bad.Times(side).Complement()))
}
