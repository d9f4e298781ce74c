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
	if h.ordered || len(s.facts) == 0 {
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
	h.ordered = true
	var cases []branch
	var extend func(chain, rest []int)
	extend = func(chain, rest []int) {
		if len(rest) == 0 {
			cases = append(cases, h.descending(s, chain))
		}
		for i, v := range rest {
			extend(append(slices.Clip(chain), v), slices.Delete(slices.Clone(rest), i, i+1))
		}
	}
	extend(nil, symbols)
	return only(func() Result { return all(&Line{Rule: Split}, cases...) })
}

// descending is the case in which each symbol of the chain is at least the next.
func (h search) descending(s *System, chain []int) branch {
	var hypotheses []Constraint
	for i, v := range chain[1:] {
		gap := s.ring.Sub(s.ring.Symbol(chain[i]), s.ring.Symbol(v))
		hypotheses = append(hypotheses, s.assume(gap, ratfunc.NonNegative, true))
	}
	return branch{hypotheses, func() Result {
		replaced := false
		for i, hypothesis := range hypotheses {
			v := chain[i]
			if s.contradiction != nil || s.Box[v].Hi != nil {
				s = s.With(hypothesis)
				continue
			}
			// The greater symbol now means the difference. Its own lower end is forgotten.
			change := &Line{Rule: Replaced, From: []*Line{hypothesis.Line}, Scope: s.Scope, Span: ratfunc.ClosedHalfLine}
			s = s.substitute(change.about(v, s.ring.Add(s.ring.Symbol(chain[i+1]), s.ring.Symbol(v))))
			replaced = true
		}
		result := h.run(s)
		if replaced {
			result.Solution = nil
		}
		return result
	}}
}

// split cuts a span. Certificates sharpen as the box shrinks.
func (h search) split(s *System) Result {
	symbols := s.symbols()
	var tight *ratfunc.Poly
	for _, f := range s.facts {
		if f.Signs == ratfunc.Zero && s.ring.Sign(f.p, &s.Box) != ratfunc.AnySign {
			tight = f.p
		}
	}
	cut := func(v int, at *big.Rat, signs ...ratfunc.Signs) Result {
		var cases []branch
		for _, sign := range signs {
			cases = append(cases, h.given(s, s.assume(s.ring.Sub(s.ring.Symbol(v), ratfunc.Rat(at)), sign, false)))
		}
		return all(&Line{Rule: Split}, cases...)
	}
	// A polynomial of one sign is most often zero on closed faces only.
	if tight != nil {
		for _, v := range tight.Symbols() {
			for _, end := range []*big.Rat{s.Box[v].Lo, s.Box[v].Hi} {
				if end != nil && s.Box[v].Where(end, ratfunc.Zero) != nil {
					return cut(v, end, ratfunc.NonZero, ratfunc.Zero)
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
	h.ordered, h.minimized, h.separated, h.sifted = true, true, true, true
	if separate {
		return cut(v, s.Box[v].Middle(), ratfunc.Zero, ratfunc.Negative, ratfunc.Positive)
	}
	return cut(v, s.Box[v].Middle(), ratfunc.NonPositive, ratfunc.Positive)
}
