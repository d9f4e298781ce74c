package eliminate

import (
	"math/big"
	"slices"

	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// power makes vⁿ the symbol, where v occurs only in powers of that. It may
// make a constraint linear.
func (h search) power(s *System) []func() Result {
	constraints := s.constraints()
	for _, v := range s.symbols() {
		var fracs []ratfunc.Frac
		for _, c := range constraints {
			fracs = append(fracs, c.F)
		}
		n := s.ring.Stride(v, fracs...)
		if n < 2 || !slices.ContainsFunc(fracs, func(f ratfunc.Frac) bool { return f.Has(v) && len(f.Symbols()) > 1 }) {
			continue
		}
		return only(func() Result {
			raised := &Line{Rule: Raised, From: s.ranges(v), Scope: s.Scope, Span: s.powers(s.Box[v], n)}
			scope := s.After(raised.about(v, s.ring.Pow(s.ring.Symbol(v), n)))
			for i, c := range constraints {
				if c.F.Has(v) {
					constraints[i].Line = scope.line(Substituted, s.ring.Deflate(c.F, v, n), c.Signs, c.Line, raised)
				}
			}
			result := h.run(s.in(scope, constraints))
			result.Solution = nil // its root is seldom rational
			return result
		})
	}
	return nil
}

// powers returns a span that holds the n-th powers of a span's members.
func (s *System) powers(span *ratfunc.Span, n int) *ratfunc.Span {
	raise := func(c *big.Rat) *big.Rat {
		if c == nil {
			return nil
		}
		return s.ring.Pow(ratfunc.Rat(c), n).Scale()
	}
	lo, hi := raise(span.Lo), raise(span.Hi)
	switch {
	case n%2 == 1 || span.Signs().Within(ratfunc.NonNegative):
		return &ratfunc.Span{Lo: lo, Hi: hi, LoOpen: span.LoOpen, HiOpen: span.HiOpen}
	case span.Signs().Within(ratfunc.NonPositive):
		return &ratfunc.Span{Lo: hi, Hi: lo, LoOpen: span.HiOpen, HiOpen: span.LoOpen}
	case lo == nil || hi == nil:
		return ratfunc.ClosedHalfLine
	}
	return &ratfunc.Span{Lo: new(big.Rat), Hi: slices.MaxFunc([]*big.Rat{lo, hi}, (*big.Rat).Cmp), HiOpen: span.LoOpen && span.HiOpen}
}
