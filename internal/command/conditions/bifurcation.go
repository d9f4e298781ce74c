package conditions

import (
	"cmp"
	"maps"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/normalform"
)

// maxExpanded is the most states, and the most steps, of a map whose normal forms are worked out.
const maxExpanded = 4

// A Crossing is a way for multipliers to reach the unit circle.
type Crossing string

const (
	Unit          Crossing = "unit-multiplier"
	Flip          Crossing = "flip"
	NeimarkSacker Crossing = "neimark-sacker"
)

// A Boundary is a set of values on which multipliers are on the unit circle.
type Boundary struct {
	Kind Crossing
	// Zero is the formula that is 0 there.
	Zero expr.Expr
	// Solved, if its Name is set, gives a parameter's value there. The formulas below then use it.
	Solved Definition
	// Sum is that of a Neimark–Sacker pair, 2 cos θ, or the zero Expr.
	Sum expr.Expr
	// Coefficient is that of the normal form, or the zero Expr if it has no short formula.
	Coefficient expr.Expr
}

// boundaries returns those of a tidy Jacobian that the parameters' ranges do not rule out.
// If it is that of a system at a given fixed point, they are solved for a parameter.
func (w *writer) boundaries(m model.Matrix, sys *model.System, point []expr.Expr) []Boundary {
	if len(m) > maxInnerDegree {
		return nil
	}
	poly := m.CharPoly()
	kinds := []Crossing{Unit, Flip}
	factorings := []normalform.Factoring{normalform.FactorReal(poly, 1), normalform.FactorReal(poly, -1)}
	if _, triangular := m.Triangular(); !triangular {
		kinds, factorings = append(kinds, NeimarkSacker), append(factorings, normalform.FactorPair(poly))
	}
	var all []Boundary
	for k, kind := range kinds {
		for _, b := range w.vanishingFactors(factorings[k].Gap, point != nil) {
			b.Kind = kind
			with := map[expr.Expr]expr.Expr{}
			if b.Solved != (Definition{}) {
				with[b.Solved.Name] = b.Solved.Value
			}
			at := w.tidyAll(expr.Substitute(with, point...))
			if slices.ContainsFunc(at, model.IsUndefined) {
				continue
			}
			if kind == NeimarkSacker && point != nil {
				b.Sum = w.ifReadable(factorings[k].Sum.Substitute(with))
			}
			if kind != Unit && len(with) > 0 && max(sys.Dim(), sys.Period()) <= maxExpanded {
				b.Coefficient = w.ifReadable(w.coefficient(kind, sys.Substitute(with), at))
			}
			all = append(all, b)
		}
	}
	return all
}

// ifReadable returns e tidied, or the zero Expr if that is long or undefined.
func (w *writer) ifReadable(e expr.Expr) expr.Expr {
	finished := w.try(func(r *ratfunc.Ring) { e = r.Expr(r.From(e)) })
	if !finished || size(e) > maxSize {
		return expr.Expr{}
	}
	if e = w.tidy(e); size(e) > 2*readableSize || model.IsUndefined(e) {
		return expr.Expr{}
	}
	return e
}

// vanishingFactors returns a boundary for each readable factor of e that may be 0. With solve, it
// is solved for the parameter that gives the shortest formula among those in which it is linear.
func (w *writer) vanishingFactors(e expr.Expr, solve bool) (found []Boundary) {
	var solutions [][]Definition
	hidden, functions := w.hideFunctions(e)
	inFunctions := expr.Variables(slices.Collect(maps.Values(functions))...)
	finished := w.try(func(r *ratfunc.Ring) {
		f := ratfunc.NewFactorizer(r).Factorize(r.From(hidden))
		var box ratfunc.Box
		for v, symbol := range r.Symbols() {
			box[v] = cmp.Or(w.ranges[symbol.Expr], ratfunc.Line)
			if value, ok := functions[symbol.Expr]; ok && value.Op() == expr.OpExp {
				box[v] = ratfunc.OpenHalfLine
			}
		}
		for _, factor := range f.Factors() {
			// Beside other factors, a parameter alone is mostly a rate or a step, and 0 makes the model trivial.
			isRate := factor.Poly.Len() == 1 && len(f.Numerator().Factors()) > 1
			if factor.Power < 0 || isRate || r.Sign(factor.Poly, &box)&ratfunc.Zero == 0 {
				continue
			}
			var ways []Definition
			for _, v := range factor.Poly.Symbols() {
				name := r.Symbols()[v].Expr
				if solve && w.ranges[name] != nil && factor.Poly.Degree(v) == 1 && !slices.Contains(inFunctions, name) {
					c := r.Coefficients(factor.Poly, v)
					ways = append(ways, Definition{name, r.Expr(r.Div(c[0].Neg(), c[1])).Substitute(functions)})
				}
			}
			found = append(found, Boundary{Zero: r.Expr(factor.Poly.Frac()).Substitute(functions)})
			solutions = append(solutions, ways)
		}
	})
	if !finished {
		return nil
	}
	for k := range found {
		b := &found[k]
		b.Zero = w.tidy(b.Zero)
		for _, way := range solutions[k] {
			way.Value = w.tidy(way.Value)
			if b.Solved == (Definition{}) || size(way.Value) < size(b.Solved.Value) {
				b.Solved = way
			}
		}
	}
	return slices.DeleteFunc(found, func(b Boundary) bool { return size(b.Zero) > maxSize/2 })
}

// coefficient returns that of the normal form at a fixed point.
func (w *writer) coefficient(kind Crossing, sys *model.System, point []expr.Expr) expr.Expr {
	e, of := normalform.At(sys, point, 0, sys.Period(), normalform.Parameter{}), (*normalform.Expansion).Flip
	if kind == NeimarkSacker {
		of = (*normalform.Expansion).NeimarkSacker
	}
	return w.plainPowers([]expr.Expr{of(e).Value})[0]
}

// spanOf returns the least span with rational ends that is known to hold a range.
func spanOf(r model.Range) *ratfunc.Span {
	lo, hi := r.Lo.Rat(), r.Hi.Rat()
	return &ratfunc.Span{Lo: lo, Hi: hi, LoOpen: lo == nil || r.LoOpen, HiOpen: hi == nil || r.HiOpen}
}
