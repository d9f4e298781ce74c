package ratfunc

import (
	"math/big"
	"slices"
)

type signOnBox struct {
	spans []*Span
	signs Signs
}

// Sign returns a set that holds every sign that p takes on the box. It is exact
// for one symbol.
//
// Each symbol v in turn is written (lo + hi·u)/(1 + u), or lo + u on a half
// line, so that u runs from 0 to ∞. Up to a positive factor p is then a
// polynomial in u. If its coefficients, which are polynomials in the other
// symbols, all have one sign, then so has p. The first and last of them are p at
// the ends of the span, which decides strictness on closed faces.
func (r *Ring) Sign(p *Poly, box *Box) Signs {
	r.Spend(1 + len(p.signs)/4)
	for _, known := range slices.Backward(p.signs) {
		if slices.EqualFunc(known.spans, p.symbols, func(s *Span, v int) bool { return s == box[v] }) {
			return known.signs
		}
	}
	found := signOnBox{make([]*Span, 0, len(p.symbols)), r.sign(p.terms, box)}
	for _, v := range p.symbols {
		found.spans = append(found.spans, box[v])
	}
	p.signs = append(p.signs, found)
	return found.signs
}

// Signs is Sign for a rational function, where it is defined.
func (r *Ring) Signs(f Frac, box *Box) Signs {
	signs := SignOf(f.scale.Sign())
	for _, factor := range f.factors {
		signs = signs.Times(r.Sign(factor.Poly, box).Pow(factor.Power))
	}
	return signs
}

func (r *Ring) sign(p terms, box *Box) Signs {
	if len(p) == 0 {
		return Zero
	}
	r.Spend(6 + len(p))
	_, degree := p.degrees()
	var buffer [MaxSymbols]int
	symbols := degree.appendSymbols(buffer[:0])
	byTerms := termwise(p, symbols, box)
	if byTerms == Positive || byTerms == Negative {
		return byTerms
	}
	defer r.release(r.used)
	v := firstToMap(symbols, degree, box)
	parts, span := r.collect(p, v, degree.exponent(v)), box[v]
	along := func(s *Span) Signs {
		if len(symbols) == 1 {
			return r.univariate(parts, s)
		}
		return r.coefficientwise(parts, s, box)
	}
	signs := AnySign
	if span.Lo != nil || span.Hi != nil {
		signs = along(span)
	}
	if signs == AnySign && span.Signs() == AnySign {
		halves := span.halves()
		if signs = along(halves[0]); signs != AnySign {
			signs |= along(halves[1])
		}
	}
	return signs & byTerms
}

// firstToMap chooses the symbol to take first. Closed spans go first, so that in
// the end each coefficient is a function on an open box, where it is zero
// everywhere or nowhere. Half lines come next, as they cost nothing, and high
// degrees last, for Sturm's theorem.
func firstToMap(symbols []int, degree monomial, box *Box) int {
	cost := func(v int) int {
		s, n := box[v], degree.exponent(v)
		if s.Lo != nil && s.Hi != nil {
			n += maxExponent
		}
		if !s.loClosed() && !s.hiClosed() {
			n += 2 * maxExponent
		}
		return n
	}
	return slices.MinFunc(symbols, func(v, w int) int { return cost(v) - cost(w) })
}

// halves cuts a span at 0, which both parts keep.
func (s *Span) halves() [2]*Span {
	zero := new(big.Rat)
	return [2]*Span{{zero, s.Hi, false, s.HiOpen}, {s.Lo, zero, s.LoOpen, false}}
}

// closedEnds says whether u = 0 and u = ∞ stand for members of the span.
func (s *Span) closedEnds() (first, last bool) {
	if s.Lo == nil {
		return s.hiClosed(), false
	}
	return s.loClosed(), s.hiClosed()
}

// termwise adds up the signs of the terms.
func termwise(p terms, symbols []int, box *Box) Signs {
	var signs [MaxSymbols]Signs
	for _, v := range symbols {
		signs[v] = box[v].Signs()
	}
	sum := Zero
	for i := 0; i < len(p) && sum != AnySign; i++ {
		product := SignOf(p[i].c.sign())
		for _, v := range symbols {
			if signs[v] != Positive {
				product = product.Times(signs[v].Pow(p[i].m.exponent(v)))
			}
		}
		sum = sum.Plus(product)
	}
	return sum
}

func (r *Ring) coefficientwise(parts []terms, span *Span, box *Box) Signs {
	first, last := span.closedEnds()
	degree := len(parts) - 1
	inside, ends := Zero, Signs(0)
	for i := range parts {
		k := (i + degree) % len(parts) // the two ends first, as they fail soonest
		mark := r.used
		signs := r.sign(r.mapped(parts, span, k), box)
		r.release(mark)
		if inside = inside.Plus(signs); inside == AnySign {
			return AnySign
		}
		if k == 0 && first || k == degree && last {
			ends |= signs
		}
	}
	return inside | ends
}

type change struct {
	span   *Span
	degree int
}

// mapped returns the coefficient of uᵏ in Σ parts[j]·vʲ, its denominator cleared.
func (r *Ring) mapped(parts []terms, span *Span, k int) terms {
	if span.Hi == nil && span.Lo.Sign() == 0 {
		return parts[k]
	}
	var sum terms
	for j, row := range r.powers(change{span, len(parts) - 1}) {
		sum = r.addScaled(sum, parts[j], term{c: row[k]})
	}
	return sum
}

// powers returns, for v = top(u)/bottom(u), the coefficients of each
// topʲ·bottom^(degree − j).
func (r *Ring) powers(c change) [][]integer {
	if rows, ok := r.changes[c]; ok {
		return rows
	}
	r.Spend(20 + c.degree*c.degree*c.degree/4)
	var top, bottom [2]integer
	switch lo, hi := c.span.Lo, c.span.Hi; {
	case hi == nil:
		top, bottom[0] = [2]integer{fromBig(lo.Num()), fromBig(lo.Denom())}, fromBig(lo.Denom())
	case lo == nil:
		top, bottom[0] = [2]integer{fromBig(hi.Num()), fromBig(hi.Denom()).neg()}, fromBig(hi.Denom())
	default:
		top, bottom = [2]integer{fromBig(lo.Num()), fromBig(hi.Num())}, [2]integer{fromBig(lo.Denom()), fromBig(hi.Denom())}
	}
	rows := make([][]integer, c.degree+1)
	for j := range rows {
		row := make([]integer, c.degree+1)
		row[0] = one
		for n := range c.degree {
			line := bottom
			if n < j {
				line = top
			}
			for k := n + 1; k > 0; k-- {
				row[k] = r.plus(r.times(row[k], line[0]), r.times(row[k-1], line[1]))
			}
			row[0] = r.times(row[0], line[0])
		}
		rows[j] = row
	}
	r.changes[c] = rows
	return rows
}
