package conditions

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
)

const (
	// maxGrouped is the most terms for which groupings are searched.
	maxGrouped = 60
	// maxExhaustive is the most terms for which each symbol is tried as the one to
	// group by. Beyond it only the likeliest is.
	maxExhaustive = 10
)

// A term is an expression and the sign before it.
type term struct {
	expr.Expr
	negative bool
}

// A sum keeps signs apart from terms, so that it can be negated and still read well.
type sum []term

// termsOf splits e at its outermost plus and minus signs.
func termsOf(e expr.Expr) sum {
	var terms sum
	for ; e.Op() == expr.OpAdd || e.Op() == expr.OpSub; e, _ = e.Operands() {
		_, last := e.Operands()
		terms = append(terms, term{last, e.Op() == expr.OpSub})
	}
	terms = append(terms, term{Expr: e})
	slices.Reverse(terms)
	return terms
}

func (s sum) negatedIf(negate bool) sum {
	s = slices.Clone(s)
	for i := range s {
		s[i].negative = s[i].negative != negate
	}
	return s
}

func (s sum) has(negative bool) bool {
	return slices.ContainsFunc(s, func(t term) bool { return t.negative == negative })
}

// expr writes the sum out, beginning with a positive term if it has one.
func (s sum) expr() expr.Expr {
	if first := slices.IndexFunc(s, func(t term) bool { return !t.negative }); first > 0 {
		s = slices.Concat(s[first:first+1], s[:first], s[first+1:])
	}
	return s.inOrder()
}

func (s sum) inOrder() expr.Expr {
	total := expr.Int(0)
	for i, t := range s {
		switch {
		case !t.negative:
			total = total.Add(t.Expr)
		case i == 0:
			total = withMinus(t.Expr)
		default:
			total = total.Sub(t.Expr)
		}
	}
	return total
}

// withMinus negates a product at its first factor, where it needs no brackets.
func withMinus(e expr.Expr) expr.Expr {
	if a, b := e.Operands(); e.Op() == expr.OpMul || e.Op() == expr.OpDiv {
		return expr.Apply(e.Op(), withMinus(a), b)
	}
	return e.Neg()
}

// A speller writes the rational functions of one ring as sums of products.
type speller struct {
	*ratfunc.Factorizer
	spelled map[*ratfunc.Poly]sum
}

func newSpeller(r *ratfunc.Ring) *speller {
	return &speller{ratfunc.NewFactorizer(r), map[*ratfunc.Poly]sum{}}
}

// fraction spells f as one term, unless it is just a polynomial. If it is to
// stand alone, a minus sign goes inside a difference: r − 1, not −(1 − r).
func (s *speller) fraction(f ratfunc.Frac, alone bool) sum {
	f = s.Factorize(f)
	factors, scale := f.Factors(), f.Scale()
	if len(factors) != 1 || factors[0].Power != 1 || factors[0].Poly.Len() == 1 {
		return s.product(f, alone)
	}
	if scale.IsInt() && scale.Num().BitLen() == 1 {
		return s.polynomial(factors[0].Poly).negatedIf(scale.Sign() < 0)
	}
	// 0.37*x + 0.2 reads better than 0.01*(37*x + 20).
	if scale.Denom().Cmp(big.NewInt(10)) >= 0 {
		return s.expanded(f)
	}
	return shorter(s.expanded(f), s.product(f, alone))
}

func shorter(a, b sum) sum {
	if size(b.expr()) < size(a.expr()) {
		return b
	}
	return a
}

func (s *speller) product(f ratfunc.Frac, alone bool) sum {
	if f.IsZero() {
		return nil
	}
	factors := slices.SortedStableFunc(slices.Values(f.Factors()), func(a, b ratfunc.Factor) int {
		return cmp.Or(cmp.Compare(a.Poly.Len(), b.Poly.Len()), slices.Compare(a.Poly.Symbols(), b.Poly.Symbols()))
	})
	negative, flipped := f.Scale().Sign() < 0, -1
	for i, factor := range factors {
		canFlip := alone && negative && factor.Power%2 != 0 && s.polynomial(factor.Poly).has(true)
		if canFlip && (flipped < 0 || factor.Power > 0 && factors[flipped].Power < 0) {
			flipped = i
		}
	}
	top, bottom := constantParts(new(big.Rat).Abs(f.Scale()))
	for i, factor := range factors {
		base := s.polynomial(factor.Poly).negatedIf(i == flipped).expr()
		power := base.Pow(expr.Int(int64(max(factor.Power, -factor.Power))))
		if factor.Power > 0 {
			top = top.Mul(power)
		} else {
			bottom = bottom.Mul(power)
		}
	}
	return sum{{top.Div(bottom), negative && flipped < 0}}
}

// constantParts writes c as a decimal if it has one, or else as a quotient.
func constantParts(c *big.Rat) (top, bottom expr.Expr) {
	if _, exact := c.FloatPrec(); exact {
		return expr.Rat(c), expr.Int(1)
	}
	return expr.Rat(new(big.Rat).SetInt(c.Num())), expr.Rat(new(big.Rat).SetInt(c.Denom()))
}

// polynomial spells p in the shortest of its groupings by the powers of one symbol.
func (s *speller) polynomial(p *ratfunc.Poly) sum {
	if known, ok := s.spelled[p]; ok {
		return known
	}
	if p.Len() == 1 {
		return sum{{Expr: s.Symbols()[p.Symbols()[0]].Expr}}
	}
	best := s.expanded(p.Frac())
	for _, v := range s.worthGrouping(p) {
		var grouped sum
		for k, c := range s.Coefficients(p, v) {
			grouped = append(grouped, s.fraction(s.Mul(c, s.Pow(s.Symbol(v), k)), false)...)
		}
		best = shorter(best, grouped)
	}
	s.Spend(50 * p.Len() * len(p.Symbols()))
	s.spelled[p] = best
	return best
}

func (s *speller) worthGrouping(p *ratfunc.Poly) []int {
	switch {
	case p.Len() > maxGrouped || p.Len() == 2:
		return nil
	case p.Len() <= maxExhaustive:
		return p.Symbols()
	}
	left := func(v int) (n int) {
		for _, c := range s.Coefficients(p, v) {
			n += c.Len()
		}
		return n
	}
	return []int{slices.MinFunc(p.Symbols(), func(u, v int) int { return left(u) - left(v) })}
}

// expanded spells a constant times a polynomial term by term, lowest degree first.
func (s *speller) expanded(f ratfunc.Frac) (terms sum) {
	var monomials []ratfunc.Frac
	for _, t := range termsOf(s.Expr(ratfunc.Product(f.Factors()...))) {
		m := s.Mul(s.From(t.Expr), ratfunc.Rat(f.Scale()))
		if t.negative {
			m = m.Neg()
		}
		monomials = append(monomials, m)
	}
	letters := func(m ratfunc.Frac) (symbols []int) {
		for _, factor := range m.Factors() {
			symbols = append(symbols, slices.Repeat(factor.Poly.Symbols(), factor.Power)...)
		}
		return symbols
	}
	slices.SortFunc(monomials, func(a, b ratfunc.Frac) int {
		x, y := letters(a), letters(b)
		return cmp.Or(cmp.Compare(len(x), len(y)), slices.Compare(x, y))
	})
	for _, m := range monomials {
		terms = append(terms, s.product(m, false)...)
	}
	return terms
}
