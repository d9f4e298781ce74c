package ratfunc

import (
	"math/big"
	"testing"

	"github.com/verdict/verdict/expr"
)

func TestCertificates(t *testing.T) {
	unit := &Span{Lo: new(big.Rat), Hi: big.NewRat(1, 1)}
	thirds := &Span{Lo: big.NewRat(1, 3), Hi: big.NewRat(5, 2)}
	above, below := &Span{Lo: big.NewRat(3, 2), HiOpen: true}, &Span{Hi: big.NewRat(-2, 3), LoOpen: true}
	for _, test := range []struct {
		polynomial string
		x, y       *Span
		kind       CertificateKind
		signs      Signs
	}{
		{"1 + x*y", unit, OpenHalfLine, Termwise, Positive},
		{"1 - x*y", unit, unit, Expanded, NonNegative},
		{"7 - x^2*y", thirds, unit, Expanded, Positive},
		{"1 + x^2*y", above, below, Expanded, Negative},
		{"1 - x + x^2", OpenHalfLine, unit, Sturm, Positive},
		{"1 - x + x^2 + y", OpenHalfLine, ClosedHalfLine, Coefficientwise, Positive},
		{"1 + x^2 + x*y", Line, unit, Coefficientwise, Positive},
	} {
		r := NewRing()
		r.Try(t.Context(), 100_000, func() {
			r.From(expr.Var("x"))
			r.From(expr.Var("y"))
			e, _ := expr.Parse(test.polynomial)
			c := Certify(r.From(e).Factors()[0].Poly, &Box{test.x, test.y})
			if c.Kind != test.kind || c.Signs != test.signs {
				t.Errorf("%v: kind %d with signs %03b, want %d with %03b", e, c.Kind, c.Signs, test.kind, test.signs)
			}
			if c.Kind == Expanded && !r.From(c.Expansion(r.Name).Sub(e)).IsZero() {
				t.Errorf("%v is not %v", e, c.Expansion(r.Name))
			}
		})
	}
}
