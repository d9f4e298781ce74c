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
		if f.Signs == ratfunc.Zero || f.Signs == ratfunc.NonZero || f.p.Len() > maxCriticalTerms || len(f.p.Symbols()) == 1 {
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
	if v < 0 || least > 1 && (h.minimized || least > 3) || h.cuts > 0 && least > 0 {
		return nil
	}
	h.minimized = h.minimized || least > 1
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
	rest, span := s.only(kept...), s.Box[v]
	if rest.contradiction != nil {
		return h.run(rest)
	}
	critical := s.line(Critical, s.ring.Derivative(best.p, v), ratfunc.Zero).about(v, ratfunc.Frac{})
	cases := []branch{h.given(rest, s.assume(best.F, best.Signs, best.Goal), Constraint{critical, true})}
	cases = append(cases, h.atEnd(rest, best, v, span.Lo, span.LoOpen, -1)...)
	cases = append(cases, h.atEnd(rest, best, v, span.Hi, span.HiOpen, 1)...)
	from := append([]*Line{best.Line}, s.ranges(v)...)
	result := all(&Line{Rule: Extremes, From: from, Scope: s.Scope, Symbol: v}, cases...)
	if result.Solution != nil && !s.solvedBy(result.Solution) {
		return Result{}
	}
	return result
}

// atEnd returns the cases in which a fact holds at or towards one end of v's span.
func (h search) atEnd(rest *System, f fact, v int, end *big.Rat, open bool, side int64) []branch {
	r := rest.ring
	towards := func(hypothesis *Line) branch {
		c := Constraint{hypothesis, f.Goal}
		return branch{[]Constraint{c}, func() Result {
			result := h.run(rest.With(c))
			if result.Solution != nil {
				rest.approach(result.Solution, f, v, end, side)
			}
			return result
		}}
	}
	signs := f.Signs
	if open || end == nil {
		signs &^= ratfunc.Zero
	}
	if end != nil {
		at := ratfunc.Rat(end)
		return []branch{towards(rest.line(AtEnd, r.Substitute(f.F, v, at), signs).about(v, at))}
	}
	lead, degree := r.Leading(f.F, v)
	direction := ratfunc.Int(side)
	far := rest.line(LeadingTerm, r.Mul(lead, r.Pow(direction, degree)), signs)
	cases := []branch{towards(far.about(v, direction))}
	if side > 0 || rest.Box[v].Hi != nil {
		lower := rest.line(LowerTerms, r.Sub(f.F, r.Mul(lead, r.Pow(r.Symbol(v), degree))), f.Signs)
		cases = append(cases, h.given(rest, rest.assume(lead, ratfunc.Zero, false), Constraint{lower, f.Goal}))
	}
	return cases
}

// approach moves v towards an end of its span until the fact holds.
func (s *System) approach(point *ratfunc.Point, f fact, v int, end *big.Rat, side int64) {
	if end != nil && s.Box[v].Where(end, ratfunc.Zero) != nil {
		point[v] = end
		return
	}
	start := s.Box[v].Middle()
	for digits := int64(1); digits <= maxApproach; digits *= 2 {
		step := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(digits), nil))
		if end == nil {
			point[v] = step.Add(start, step.Mul(step, big.NewRat(side, 1)))
		} else {
			point[v] = step.Add(end, step.Quo(new(big.Rat).Sub(start, end), step))
		}
		if s.holds(f.Constraint, point) {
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
