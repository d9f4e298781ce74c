package ratfunc

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
)

// A Certificate shows a reader why a polynomial has the signs on a box that [Ring.Sign] finds.
type Certificate struct {
	Kind  CertificateKind
	Signs Signs
	Box   Box
	// Mapped lists the symbols that are written in terms of the ends of their spans.
	Mapped []int
	// Parts are the certificates of the coefficients, or of the two halves.
	Parts []Certificate

	// image is the polynomial after the substitution for the Mapped symbols.
	polynomial, image terms
}

// A CertificateKind is a way to see the sign of a polynomial.
type CertificateKind uint8

const (
	// Termwise: all terms have one sign.
	Termwise CertificateKind = iota
	// Expanded: all terms have one sign, once the Mapped symbols are written in terms of the ends of their spans.
	Expanded
	// Sturm: there is one symbol, and Sturm's theorem counts the roots.
	Sturm
	// Coefficientwise: after that substitution for one symbol, its coefficients have one sign.
	Coefficientwise
	// Halves: the span of one symbol is cut at 0.
	Halves
)

const (
	// expansionWork bounds one attempt to map all symbols at once.
	expansionWork = 20_000_000
	// maxSifted is the most terms for which it is worth looking for the fewest symbols to map.
	maxSifted = 300
)

// OneSignTermwise reports whether the terms of p have one sign on the box, and so need no certificate.
func OneSignTermwise(p *Poly, box *Box) bool { return termwise(p.terms, p.symbols, box) != AnySign }

// Certify returns the certificate of p on a box. It changes nothing of p's ring.
func Certify(p *Poly, box *Box) (c Certificate) {
	r := NewRing()
	r.Try(context.Background(), math.MaxInt32, func() { c = r.certify(p.terms, *box) })
	return c
}

func (r *Ring) certify(p terms, box Box) Certificate {
	c := Certificate{Signs: r.sign(p, &box), Box: box, polynomial: slices.Clone(p)}
	_, degree := p.degrees()
	symbols := degree.symbols()
	if termwise(p, symbols, &box) == c.Signs {
		return c
	}
	// On a half line from 0 the substitution changes nothing, and the whole line has none.
	mappable := slices.DeleteFunc(slices.Clone(symbols), func(v int) bool {
		return box[v].Hi == nil && (box[v].Lo == nil || box[v].Lo.Sign() == 0)
	})
	if r.expands(&c, mappable) {
		for _, v := range mappable {
			if len(p) <= maxSifted {
				r.expands(&c, slices.DeleteFunc(slices.Clone(c.Mapped), func(w int) bool { return w == v }))
			}
		}
		return c
	}
	v := firstToMap(symbols, degree, &box)
	span, parts := box[v], r.collect(p, v, degree.exponent(v))
	c.Mapped = []int{v}
	switch {
	case len(symbols) == 1:
		c.Kind = Sturm
	case (span.Lo != nil || span.Hi != nil) && r.coefficientwise(parts, span, &box) != AnySign:
		c.Kind = Coefficientwise
		for k := range parts {
			if coefficient := r.mapped(parts, span, k); len(coefficient) > 0 {
				c.Parts = append(c.Parts, r.certify(coefficient, box))
			}
		}
	default:
		c.Kind = Halves
		for _, box[v] = range span.halves() {
			c.Parts = append(c.Parts, r.certify(p, box))
		}
	}
	return c
}

// expands maps some symbols to (0, ∞), and if all terms then have one sign makes that the certificate.
func (r *Ring) expands(c *Certificate, mapped []int) (ok bool) {
	r.Try(r.ctx, expansionWork, func() {
		image, box := c.polynomial, c.Box
		_, degree := image.degrees()
		for _, v := range mapped {
			parts := r.collect(image, v, degree.exponent(v))
			image = nil
			for k := range parts {
				if k > 0 && c.Box[v].Single() {
					break // the first coefficient is the value there
				}
				image = r.addScaled(image, r.mapped(parts, c.Box[v], k), term{unit(v, k), one})
			}
			box[v] = OpenHalfLine
		}
		if ok = termwise(image, degree.symbols(), &box) != AnySign; ok {
			c.Kind, c.Mapped, c.image = Expanded, mapped, slices.Clone(image)
		}
	})
	return ok
}

// Len returns the number of terms of the polynomial, and of its expansion.
func (c Certificate) Len() (polynomial, expansion int) { return len(c.polynomial), len(c.image) }

// Polynomial returns the polynomial whose signs are shown.
func (c Certificate) Polynomial(names Names) expr.Expr { return c.polynomial.spell(false, names.power) }

// Expansion returns the polynomial of an Expanded certificate as a sum of
// products of the Mapped symbols' distances from the ends of their spans.
func (c Certificate) Expansion(names Names) expr.Expr {
	_, degree := c.polynomial.degrees()
	// The substitution's variable is above/below, and each symbol of degree n left a factor widthⁿ.
	var above, below [MaxSymbols]expr.Expr
	divisor := expr.Int(1)
	for _, v := range c.Mapped {
		var width expr.Expr
		switch x, lo, hi := names(v), c.Box[v].Lo, c.Box[v].Hi; {
		case hi == nil || c.Box[v].Single():
			above[v], width = x.Sub(expr.Rat(lo)), whole(lo.Denom())
		case lo == nil:
			above[v], width = expr.Rat(hi).Sub(x), whole(hi.Denom())
		default:
			above[v] = whole(lo.Denom()).Mul(x).Sub(whole(lo.Num()))
			below[v] = whole(hi.Num()).Sub(whole(hi.Denom()).Mul(x))
			width = whole(lo.Denom()).Mul(whole(hi.Num())).Sub(whole(hi.Denom()).Mul(whole(lo.Num())))
		}
		divisor = divisor.Mul(raised(width, degree.exponent(v)))
	}
	sum := c.image.spell(false, func(product expr.Expr, v, k int) expr.Expr {
		if !slices.Contains(c.Mapped, v) {
			return names.power(product, v, k)
		}
		if k > 0 {
			product = product.Mul(raised(above[v], k))
		}
		if rest := degree.exponent(v) - k; rest > 0 && below[v] != (expr.Expr{}) {
			product = product.Mul(raised(below[v], rest))
		}
		return product
	})
	return sum.Div(divisor)
}

// Substitution returns the function of u that takes (0, ∞) onto the inside of a span with a finite end.
func (s *Span) Substitution(u expr.Expr) expr.Expr {
	switch {
	case s.Single():
		return expr.Rat(s.Lo)
	case s.Hi == nil:
		return expr.Rat(s.Lo).Add(u)
	case s.Lo == nil:
		return expr.Rat(s.Hi).Sub(u)
	}
	return whole(s.Lo.Num()).Add(whole(s.Hi.Num()).Mul(u)).Div(whole(s.Lo.Denom()).Add(whole(s.Hi.Denom()).Mul(u)))
}
