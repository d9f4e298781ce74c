package eliminate

import (
	"math/big"

	"github.com/verdict/verdict/internal/eval/ratfunc"
)

const (
	// maxCriticalTerms bounds a polynomial whose critical points are worth
	// finding: its discriminant has about the square of that many terms.
	maxCriticalTerms = 150
	// maxApproach is the most decimal digits by which a solution nears an end.
	maxApproach = 1024
)

// minimum eliminates a symbol that occurs in one inequality only. If p ≤ 0 or
// p < 0 somewhere on the symbol's span, then that is also so at a critical
// point or at a closed end, or else p is negative at an open end or at infinity.
func (h search) minimum(s *System) []func() Result {
	var best fact
	v, least := -1, 0
	for _, f := range s.facts {
		if f.signs == ratfunc.Zero || f.signs == ratfunc.NonZero || f.p.Len() > maxCriticalTerms || len(f.p.Symbols()) == 1 {
			continue
		}
		for _, w := range f.p.Symbols() {
			if s.uses(w) > 1 {
				continue
			}
			// What matters is the degree of the equation for the critical points.
			degree := 0
			for _, factor := range s.ring.Derivative(f.p, w).Factors() {
				if s.known(factor.Poly) == ratfunc.AnySign {
					degree = max(degree, factor.Poly.Degree(w))
				}
			}
			if v < 0 || degree < least {
				best, v, least = f, w, degree
			}
		}
	}
	if v < 0 || least > 1 && (h.tried(Minimum) || least > 3) || h.cuts > 0 && least > 0 {
		return nil
	}
	if least > 1 {
		h = h.after(Minimum)
	}
	return only(func() Result { return h.extremes(s, best, v) })
}

func (h search) extremes(s *System, best fact, v int) Result {
	// A fact that only excludes zeros could exclude the minimum, so it goes.
	var kept []Constraint
	for _, c := range s.without(best.p).constraints() {
		if !c.F.Has(v) {
			kept = append(kept, c)
		}
	}
	rest, span := New(s.ring, s.box, kept...), s.box[v]
	if rest == nil {
		return Result{Refuted: true}
	}
	cases := []func() Result{h.given(rest, best.constraint(), Constraint{s.ring.Derivative(best.p, v), ratfunc.Zero, true})}
	cases = append(cases, h.atEnd(rest, best, v, span.Lo, span.LoOpen, -1)...)
	cases = append(cases, h.atEnd(rest, best, v, span.Hi, span.HiOpen, 1)...)
	result := h.all(Move{Kind: Minimum, Symbol: v}, cases...)
	if result.Solution != nil && !s.solvedBy(result.Solution) {
		return Result{}
	}
	return result
}

// atEnd returns the cases in which a fact holds at or towards one end of v's span.
func (h search) atEnd(rest *System, f fact, v int, end *big.Rat, open bool, side int64) []func() Result {
	r := rest.ring
	towards := func(c Constraint) func() Result {
		return func() Result {
			result := h.run(rest.With(c))
			if result.Solution != nil {
				rest.approach(result.Solution, f, v, end, side)
			}
			return result
		}
	}
	if end != nil {
		c := Constraint{r.Substitute(f.p.Frac(), v, ratfunc.Rat(end)), f.signs, f.goal}
		if open {
			c.Signs &^= ratfunc.Zero
		}
		return []func() Result{towards(c)}
	}
	lead, degree := r.Leading(f.p.Frac(), v)
	cases := []func() Result{towards(Constraint{r.Mul(lead, r.Pow(ratfunc.Int(side), degree)), f.signs &^ ratfunc.Zero, f.goal})}
	if side > 0 || rest.box[v].Hi != nil {
		lower := r.Sub(f.p.Frac(), r.Mul(lead, r.Pow(r.Symbol(v), degree)))
		cases = append(cases, h.given(rest, Constraint{lead, ratfunc.Zero, false}, Constraint{lower, f.signs, f.goal}))
	}
	return cases
}

// approach moves v towards an end of its span until the fact holds.
func (s *System) approach(point *ratfunc.Point, f fact, v int, end *big.Rat, side int64) {
	if end != nil && s.box[v].Where(end, ratfunc.Zero) != nil {
		point[v] = end
		return
	}
	start := s.box[v].Middle()
	for digits := int64(1); digits <= maxApproach; digits *= 2 {
		step := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(digits), nil))
		if end == nil {
			point[v] = step.Add(start, step.Mul(step, big.NewRat(side, 1)))
		} else {
			point[v] = step.Add(end, step.Quo(new(big.Rat).Sub(start, end), step))
		}
		if s.holds(f.constraint(), point) {
			return
		}
	}
}

func (s *System) holds(c Constraint, point *ratfunc.Point) bool {
	value := s.ring.Value(c.F, point)
	return value != nil && ratfunc.SignOf(value.Sign()).Within(c.Signs)
}

func (s *System) solvedBy(point *ratfunc.Point) bool {
	for _, c := range s.constraints() {
		if !s.holds(c, point) {
			return false
		}
	}
	return true
}
