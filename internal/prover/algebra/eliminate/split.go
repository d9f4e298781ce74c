package eliminate

import (
	"math/big"
	"slices"

	"github.com/verdict/verdict/internal/eval/ratfunc"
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
func (h search) order(s *System) []func() Result {
	if h.tried(Order) || len(s.facts) == 0 {
		return nil
	}
	f := s.facts[len(s.facts)-1]
	symbols := f.p.Symbols()
	if len(symbols) < 2 || len(symbols) > maxOrdered || f.p.Len() > maxCriticalTerms {
		return nil
	}
	diagonal := f.p.Frac()
	for _, v := range symbols[1:] {
		diagonal = s.ring.Substitute(diagonal, v, s.ring.Symbol(symbols[0]))
	}
	if s.Signs(diagonal)&ratfunc.Zero == 0 || s.Signs(diagonal) == ratfunc.AnySign {
		return nil
	}
	var cases []func() Result
	var extend func(chain, rest []int)
	extend = func(chain, rest []int) {
		if len(rest) == 0 {
			cases = append(cases, func() Result { return h.after(Order).altering(chain...).descending(s, chain) })
		}
		for i, v := range rest {
			extend(append(slices.Clip(chain), v), slices.Delete(slices.Clone(rest), i, i+1))
		}
	}
	extend(nil, symbols)
	return only(func() Result { return h.all(Move{Kind: Order}, cases...) })
}

// descending is the case in which each symbol of the chain is at least the next.
func (h search) descending(s *System, chain []int) Result {
	if s == nil || len(chain) == 1 {
		return h.run(s)
	}
	v, next := s.ring.Symbol(chain[0]), s.ring.Symbol(chain[1])
	if s.box[chain[0]].Hi != nil {
		return h.descending(s.With(Constraint{s.ring.Sub(v, next), ratfunc.NonNegative, true}), chain[1:])
	}
	// The greater symbol now means the difference. Its own lower end is forgotten.
	result := h.descending(s.substitute(chain[0], s.ring.Add(next, v), ratfunc.ClosedHalfLine), chain[1:])
	result.Solution = nil
	return result
}

// split cuts a span. Certificates sharpen as the box shrinks.
func (h search) split(s *System) Result {
	symbols := s.symbols()
	var tight *ratfunc.Poly
	for _, f := range s.facts {
		if f.signs == ratfunc.Zero && s.ring.Sign(f.p, &s.box) != ratfunc.AnySign {
			tight = f.p
		}
	}
	cut := func(kind Kind, v int, at *big.Rat, signs ...ratfunc.Signs) Result {
		var cases []func() Result
		for _, sign := range signs {
			cases = append(cases, h.given(s, Constraint{s.ring.Sub(s.ring.Symbol(v), ratfunc.Rat(at)), sign, false}))
		}
		return h.all(Move{Kind: kind, Symbol: v}, cases...)
	}
	// A polynomial of one sign is most often zero on closed faces only.
	if tight != nil {
		for _, v := range tight.Symbols() {
			for _, end := range []*big.Rat{s.box[v].Lo, s.box[v].Hi} {
				if end != nil && s.box[v].Where(end, ratfunc.Zero) != nil {
					return cut(Face, v, end, ratfunc.NonZero, ratfunc.Zero)
				}
			}
		}
	}
	// Where each constraint has one symbol, cutting soon separates their roots.
	separate := !slices.ContainsFunc(s.constraints(), func(c Constraint) bool { return len(c.F.Symbols()) > 1 })
	if len(symbols) == 0 || !separate && (!h.cutting || h.cuts >= cutsPerSymbol*len(symbols)) {
		return Result{}
	}
	v := symbols[h.cuts%len(symbols)]
	h.cuts++
	h.spent, h.cored = ^uint(0), true
	if separate {
		return cut(Bisect, v, s.box[v].Middle(), ratfunc.Zero, ratfunc.Negative, ratfunc.Positive)
	}
	return cut(Bisect, v, s.box[v].Middle(), ratfunc.NonPositive, ratfunc.Positive)
}
