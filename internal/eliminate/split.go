package eliminate

import (
	"math/big"
	"slices"

	"github.com/verdict/verdict/internal/poly"
)

const (
	// maxOrdered symbols have 24 orderings.
	maxOrdered = 4
	// cutsPerSymbol bounds bisection in several symbols, which never ends
	// beside a zero that no cut passes through.
	cutsPerSymbol = 8
)

// order takes each ordering of the symbols in turn, for an inequality that is
// tight where they are all equal, as the symmetric inequalities are. Each
// ordering is linear, and turns that diagonal into a corner.
func (h search) order(s *System) (Result, bool) {
	if h.tried(Order) || len(s.facts) == 0 {
		return Result{}, false
	}
	f := s.facts[len(s.facts)-1]
	symbols := f.p.Symbols()
	if len(symbols) < 2 || len(symbols) > maxOrdered || f.p.Len() > maxCriticalTerms {
		return Result{}, false
	}
	diagonal := f.p.Frac()
	for _, v := range symbols[1:] {
		diagonal = s.ring.Substitute(diagonal, v, s.ring.Symbol(symbols[0]))
	}
	if s.Signs(diagonal)&poly.Zero == 0 || s.Signs(diagonal) == poly.AnySign {
		return Result{}, false
	}
	var cases []func() Result
	var extend func(chain []Constraint, last int, rest []int)
	extend = func(chain []Constraint, last int, rest []int) {
		if len(rest) == 0 {
			cases = append(cases, h.after(Order).given(s, chain...))
		}
		for i, v := range rest {
			longer := slices.Clone(chain)
			if last >= 0 {
				longer = append(longer, Constraint{s.ring.Sub(s.ring.Symbol(v), s.ring.Symbol(last)), poly.NonNegative, ""})
			}
			extend(longer, v, slices.Delete(slices.Clone(rest), i, i+1))
		}
	}
	extend(nil, -1, symbols)
	return h.all(Move{Kind: Order, Origin: f.origin}, cases...), true
}

// split cuts a span. Certificates sharpen as the box shrinks.
func (h search) split(s *System) Result {
	var symbols []int
	var tight *poly.Poly
	for _, c := range s.constraints() {
		for _, factor := range c.F.Factors() {
			if c.Signs == poly.Zero && s.ring.Sign(factor.Poly, &s.box) != poly.AnySign {
				tight = factor.Poly
			}
			for _, v := range factor.Poly.Symbols() {
				if !slices.Contains(symbols, v) {
					symbols = append(symbols, v)
				}
			}
		}
	}
	if len(symbols) == 0 || len(symbols) > 1 && h.cuts >= cutsPerSymbol*len(symbols) {
		return Result{}
	}
	cut := func(kind Kind, v int, at *big.Rat, signs ...poly.Signs) Result {
		var cases []func() Result
		for _, sign := range signs {
			cases = append(cases, h.given(s, Constraint{s.ring.Sub(s.ring.Symbol(v), poly.Rat(at)), sign, ""}))
		}
		return h.all(Move{Kind: kind, Symbol: v}, cases...)
	}
	// A polynomial of one sign is most often zero on closed faces only.
	if tight != nil {
		for _, v := range tight.Symbols() {
			for _, end := range []*big.Rat{s.box[v].Lo, s.box[v].Hi} {
				if end != nil && s.box[v].Where(end, poly.Zero) != nil {
					return cut(Face, v, end, poly.NonZero, poly.Zero)
				}
			}
		}
	}
	slices.Sort(symbols)
	v := symbols[h.cuts%len(symbols)]
	h.cuts++
	h.spent = ^uint(0)
	if len(symbols) == 1 {
		return cut(Bisect, v, s.box[v].Middle(), poly.Zero, poly.Negative, poly.Positive)
	}
	return cut(Bisect, v, s.box[v].Middle(), poly.NonPositive, poly.Positive)
}
