package bifurcation

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
)

// equations returns the values and the derivative of all that vanishes on the
// curve: F(u) − x, and then the conditions for its kind of bifurcation.
// Differences serve for the derivative of those, since it affects the speed of
// Newton's method and not its limit.
func (c *curve) equations(u, units []float64) (g []float64, slope [][]float64) {
	const difference = 1e-7
	g, slope = c.residual(u, units, c.span)
	if c.kind == "" {
		return g, slope
	}
	conditions := c.conditions(slope, units)
	values := conditions(u)
	rows := tape.Columns(len(values), len(u))
	for k := range u {
		ahead, behind := slices.Clone(u), slices.Clone(u)
		ahead[k] += float64(difference * units[k])
		if u[k] != 0 { // the map may be undefined below 0
			behind[k] -= float64(difference * units[k])
		}
		forth, back := conditions(ahead), conditions(behind)
		for i, row := range rows {
			row[k] = (forth[i] - back[i]) * units[k] / (ahead[k] - behind[k])
		}
	}
	if len(values) == 1 { // a product over many multipliers may be of any size
		size := length(rows[0])
		values[0], rows[0] = values[0]/size, scaled(rows[0], 1/size)
	}
	return append(g, values...), append(slope, rows...)
}

// conditions returns the function that vanishes at the curve's kind of
// bifurcation, near a point where F − x has the given derivative.
func (c *curve) conditions(slope [][]float64, units []float64) func(u []float64) []float64 {
	hasRoot := func(z complex128, roots func([]complex128) []complex128) func([]float64) []float64 {
		return func(u []float64) []float64 {
			multipliers := matrix.Eigenvalues(c.jacobian(u, units, c.span))
			if multipliers == nil {
				return []float64{math.NaN()}
			}
			return []float64{rootTest(roots(multipliers), z)[0]}
		}
	}
	switch c.kind {
	case Fold:
		return hasRoot(1, slices.Clone)
	case Flip:
		return hasRoot(-1, slices.Clone)
	case NeimarkSacker:
		return hasRoot(1, pairProducts)
	case Transcritical:
		_, side, _ := singular(slope)
		return func(u []float64) []float64 { return c.branchTest(u, units, side) }
	}
	panic("no curve of the kind " + c.kind)
}

// rootTest returns the value and the derivative at z of the polynomial with the given roots,
// scaled so that they cannot overflow. The value vanishes where a root is z, and then the
// derivative where a second is. Unlike the roots themselves, both are accurate where two meet.
func rootTest(roots []complex128, z complex128) [2]float64 {
	value, slope := complex(1, 0), complex(0, 0)
	for _, w := range roots {
		scale := complex(max(cmplx.Abs(w), 1), 0)
		value, slope = value*(z-w)/scale, (slope*(z-w)+value)/scale
	}
	return [2]float64{real(value), real(slope)}
}

func pairProducts(multipliers []complex128) []complex128 {
	var products []complex128
	for i, z := range multipliers {
		for _, w := range multipliers[:i] {
			products = append(products, z*w)
		}
	}
	return products
}

// cosine returns half the sum of the two multipliers whose product is nearest 1.
// That is cos θ for a pair exp(±iθ), and beyond ±1 for a real pair.
func cosine(multipliers []complex128) float64 {
	half, least := math.NaN(), math.Inf(1)
	for i, z := range multipliers {
		for _, w := range multipliers[:i] {
			if miss := cmplx.Abs(z*w - 1); miss < least {
				half, least = real(z+w)/2, miss
			}
		}
	}
	return half
}

// branchTest vanishes where two sheets of solutions cross, so that the derivative
// G′ of F − x loses rank. It is pᵀG′, for the least left singular vector p on the
// given side. A test of the multipliers would leave Newton's method singular there.
func (c *curve) branchTest(u, units, side []float64) []float64 {
	_, slope := c.residual(u, units, c.span)
	_, p, _ := singular(slope)
	if p == nil || side == nil {
		return slices.Repeat([]float64{math.NaN()}, len(u))
	}
	test, sign := make([]float64, len(u)), math.Copysign(1, dot(p, side))
	for i, row := range slope {
		for k, entry := range row {
			test[k] += float64(sign * p[i] * entry)
		}
	}
	return test
}

// isBranchPoint reports whether another sheet of solutions goes through a node.
func (c *curve) isBranchPoint(n node) bool {
	_, slope := c.residual(n.u, c.units(n.u), c.span)
	values, _, _ := singular(slope)
	return values == nil || values[0] < rankDeficient
}
