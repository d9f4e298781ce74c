package exactcheck

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

const (
	// agreement is the width, relative to the sides or absolute against zero, below
	// which an enclosure of zero counts as equality. Simulated values need this much.
	agreement = 1e-6

	tooClose = "two sides were too close to order, even in higher precision"
)

func (s *scope) compare(c *claim.Compare) outcome {
	o := unsettled(tooClose)
	if !s.careful {
		o = s.order(c, rough)
	}
	if o.truth == model.Unknown {
		o = s.order(c, usualPrecision)
	}
	if o.truth == model.Unknown && o.why == tooClose && o.basis == 0 {
		o = s.order(c, highPrecision)
	}
	if o.basis&Counting == 0 {
		return o
	}
	// The comparison is safe if it comes out the same for any higher count.
	open := s.rebinding(nil)
	for _, v := range c.Reads() {
		if x := s.value(v); x.basis&Counting != 0 {
			atLeast := big.NewRat(int64(x.certified), 1)
			open.values[v] = value{Number: exact.Between(atLeast, big.NewRat(math.MaxInt64, 1))}
		}
	}
	if sure := open.order(c, usualPrecision); sure.truth == o.truth && sure.basis&Rounding == 0 {
		o.basis = sure.basis
	}
	return o
}

func (s *scope) order(c *claim.Compare, precision uint) outcome {
	sides, basis, failure := s.eval(formulaKey{pair: [2]expr.Expr{c.Left, c.Right}}, precision)
	if failure != nil {
		return *failure
	}
	left, right := sides[0], sides[1]
	sign, sure, gap := difference(left, right)
	if c.Left == c.Right || s.twins != nil && c.Left.Substitute(s.twins) == c.Right.Substitute(s.twins) {
		sign, sure, gap = 0, true, 0
	}
	o := outcome{margin: gap, basis: basis}
	if c.Relation == claim.Less || c.Relation == claim.LessEq {
		sign, o.margin = -sign, -gap
	}
	switch {
	case c.Relation == claim.Equal && sure && sign != 0:
		o.truth, o.margin = model.False, -math.Abs(gap)
	case c.Relation == claim.Equal && sure:
		o.truth, o.margin = model.True, math.Inf(1)
	case c.Relation == claim.Equal && (basis&Statistics != 0 || agree(left, right)):
		o.truth, o.margin, o.basis = model.True, math.Inf(1), basis|Rounding
	case !sure:
		o.truth, o.margin, o.why = model.Unknown, math.NaN(), closeCause(basis)
		return o
	default:
		o.truth = model.TruthOf(sign > 0 || sign == 0 && !c.Relation.Strict())
	}
	if s.careful {
		o.details = []string{describeSides(c.Text, left, right, gap)}
	}
	return o
}

func closeCause(basis Basis) string {
	if basis&Statistics != 0 {
		return "the confidence interval of a share lies on both sides of the bound; more samples would narrow it"
	}
	return tooClose
}

// difference returns the sign of a − b, whether that is sure, and its size.
func difference(a, b exact.Number) (sign int, sure bool, gap float64) {
	if a.IsInf() != 0 || b.IsInf() != 0 {
		if sign = cmp.Compare(a.IsInf(), b.IsInf()); sign != 0 {
			gap = math.Inf(sign)
		}
		return sign, true, gap
	}
	d := a.Sub(b)
	sign, sure = d.Sign()
	return sign, sure, d.Float()
}

func agree(a, b exact.Number) bool {
	d := a.Sub(b).Interval()
	size := max(math.Abs(a.Float()), math.Abs(b.Float()))
	if d.Hi-d.Lo >= size {
		size = agreement
	}
	return d.Hi-d.Lo <= agreement*size
}

func (s *scope) approx(c *claim.Approx) outcome {
	sides, basis, failure := s.eval(formulaKey{pair: [2]expr.Expr{c.Value, c.Target}}, usualPrecision)
	if failure != nil {
		return *failure
	}
	o := outcome{truth: model.False, basis: basis, margin: math.Inf(-1)}
	if sides[0].IsInf() == 0 {
		sign, sure, slack := difference(exact.Constant(c.Tolerance), sides[0].Sub(sides[1]).Abs())
		switch {
		case sure:
			o.truth, o.margin = model.TruthOf(sign >= 0), slack
		case basis&Statistics != 0:
			// The figure is consistent with the interval.
			o.truth, o.margin, o.basis = model.True, math.Inf(1), basis|Rounding
		default:
			o = unsettled(tooClose)
			o.basis = basis
			return o
		}
	}
	if s.careful {
		o.details = []string{fmt.Sprintf("%s: the value is %s", c.Text, figure(sides[0], 7))}
	}
	return o
}

func describeSides(text string, left, right exact.Number, gap float64) string {
	if gap == 0 && left.Float() == right.Float() {
		return fmt.Sprintf("%s: both sides are %s", text, figure(left, 7))
	}
	digits := 7
	for digits < 17 && figure(left, digits) == figure(right, digits) {
		digits++
	}
	sides := fmt.Sprintf("%s: the left side is %s and the right side %s",
		text, figure(left, digits), figure(right, digits))
	if left.Float() == 0 || right.Float() == 0 || math.IsInf(gap, 0) {
		return sides
	}
	return fmt.Sprintf("%s, which differ by %.3g", sides, math.Abs(gap))
}

// figure prints a number, or its enclosure if that shows in the digits.
func figure(x exact.Number, digits int) string {
	if sign := x.IsInf(); sign != 0 {
		return map[int]string{1: "inf", -1: "-inf"}[sign]
	}
	if box := x.Interval(); box.Hi-box.Lo > 1e-4*math.Abs(x.Float()) && box.Hi-box.Lo > 1e-12 {
		return fmt.Sprintf("between %.4g and %.4g", box.Lo, box.Hi)
	}
	return strconv.FormatFloat(x.Float()+0, 'g', digits, 64)
}
