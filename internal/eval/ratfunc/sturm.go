package ratfunc

import "slices"

// univariate returns exactly the signs of Σ parts[j]·vʲ, whose coefficients are
// constants, on a span with a finite end.
func (r *Ring) univariate(parts []terms, span *Span) Signs {
	first, last := span.closedEnds()
	var p terms
	var ends Signs
	coefficients := Zero
	for k := range slices.Backward(parts) {
		signs := Zero
		if c := r.mapped(parts, span, k); len(c) > 0 {
			p, signs = append(p, term{unit(0, k), c[0].c}), SignOf(c[0].c.sign())
		}
		coefficients = coefficients.Plus(signs)
		if k == 0 && first || k == len(parts)-1 && last {
			ends |= signs
		}
	}
	if coefficients != AnySign {
		return coefficients | ends
	}
	if p[0].c.sign() != p[len(p)-1].c.sign() {
		return AnySign
	}
	signs := SignOf(p[0].c.sign()) | ends
	// A root of multiplicity m is a root of the first m of p, gcd(p, p′), …,
	// so the alternating sum counts the roots at which the sign changes.
	crossings := 0
	for weight := 1; len(p) > 1; weight = -weight {
		var roots int
		if roots, p = r.sturm(p); roots == 0 {
			break
		}
		signs |= Zero
		crossings += weight * roots
	}
	if crossings > 0 {
		return AnySign
	}
	return signs
}

// sturm returns the number of distinct positive roots of a polynomial in
// symbol 0, and its gcd with its derivative. The signs of the lowest and the
// highest terms are those just above 0 and near ∞.
func (r *Ring) sturm(p terms) (roots int, gcd terms) {
	next := r.derivative(p, 0)
	for len(next) > 0 {
		if p[len(p)-1].c.sign() != next[len(next)-1].c.sign() {
			roots++
		}
		if p[0].c.sign() != next[0].c.sign() {
			roots--
		}
		p, next = next, r.negatedRemainder(p, next)
	}
	return roots, p
}

// negatedRemainder returns a positive multiple of −(p mod d).
func (r *Ring) negatedRemainder(p, d terms) terms {
	for len(p) > 0 && d[0].m.divides(&p[0].m) {
		scale, lead := d[0].c, p[0].c.neg()
		if scale.sign() < 0 {
			scale, lead = scale.neg(), lead.neg()
		}
		p = r.addScaled(r.addScaled(nil, p, term{c: scale}), d, term{p[0].m.over(d[0].m), lead})
	}
	return r.divided(p, term{c: r.content(p).neg()})
}
