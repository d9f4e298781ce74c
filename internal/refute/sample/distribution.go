package sample

import (
	"fmt"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/model/claim"
)

// A Quantile turns uniform numbers in (0, 1), in place, into draws from a distribution.
type Quantile func(column []float64)

// NewQuantile returns the quantile function of a variable's distribution, cut
// to its range, or an error if that is not a distribution.
func NewQuantile(v claim.Variable) (Quantile, error) {
	a := NewAxis(v)
	d, name := a.Distribution, a.Symbol.Name()
	lo, hi := max(a.Lo, d.A), min(a.Hi, d.B)
	switch {
	case a.Lo == a.Hi:
		return a.uniform(a.Lo, a.Hi), nil
	case d.Family == claim.OverRange && !a.Bounded():
		return nil, fmt.Errorf("share needs a distribution for %s, whose range is unbounded; "+
			"add one, as in `for %[1]s ~ loguniform(0.1, 10)`", name)
	case d.Family == claim.OverRange:
		return a.uniform(a.Lo, a.Hi), nil
	case d.Family == claim.Uniform && lo < hi:
		return a.uniform(lo, hi), nil
	case d.Family == claim.LogUniform && 0 < lo && lo < hi:
		from, width := floatmath.Log(lo), floatmath.Log(hi)-floatmath.Log(lo)
		return a.each(func(u float64) float64 { return floatmath.Exp(from + float64(width*u)) }), nil
	case d.Family == claim.Normal && d.B > 0:
		// Probabilities keep their precision in the lower tail only, so mirror an upper one.
		sigma := d.B
		if a.Lo > d.A {
			sigma = -sigma
		}
		p, q := distuv.UnitNormal.CDF((a.Lo-d.A)/sigma), distuv.UnitNormal.CDF((a.Hi-d.A)/sigma)
		if p != q {
			return a.each(func(u float64) float64 {
				return d.A + float64(sigma*distuv.UnitNormal.Quantile(p+float64((q-p)*u)))
			}), nil
		}
	}
	return nil, fmt.Errorf("the distribution of %s puts no weight on its range; change one or the other", name)
}

func (a *Axis) uniform(lo, hi float64) Quantile {
	return func(column []float64) {
		for i, u := range column {
			column[i] = a.Clamp(lo + float64((hi-lo)*u))
		}
	}
}

func (a *Axis) each(quantile func(u float64) float64) Quantile {
	return func(column []float64) {
		for i, u := range column {
			column[i] = a.Clamp(quantile(u))
		}
	}
}
