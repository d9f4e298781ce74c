package bifurcation

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// An expansion is the map over a span near a fixed point, in that point's units.
//
// The coefficients below are those of Kuznetsov, Elements of Applied
// Bifurcation Theory: A, B and C are the map's first three derivatives, and q and
// p are the critical right and left eigenvectors. Here p is a row, with pq = 1.
type expansion struct {
	*family
	u, units   []float64
	span       int
	multiplier complex128
	a          [][]float64
	q, p       []complex128
}

func (f *family) expand(u []float64, span int, multiplier complex128) (expansion, bool) {
	g := expansion{family: f, u: u, units: f.units(u), span: span, multiplier: multiplier}
	g.a = f.jacobian(u, g.units, span)
	g.q = eigenvector(multiplier, g.entry, f.dim)
	g.p = eigenvector(multiplier, func(i, k int) complex128 { return g.entry(k, i) }, f.dim)
	overlap := dot(g.p, g.q)
	for i := range g.p {
		g.p[i] /= overlap
	}
	return g, !cmplx.IsNaN(overlap)
}

func (g expansion) entry(i, k int) complex128 { return complex(g.a[i][k], 0) }

// compileJet returns the tape that takes one step from x + Σ εₖ·dₖ. The index k from 1 to 7
// is a set of three infinitesimals, whose squares are 0, and εₖ is their product. The
// inputs are x, the dₖ and the parameters, and the outputs are the new x and dₖ.
func compileJet(sys *model.System, step []expr.Expr) *tape.Tape {
	epsilon := func(bit int) expr.Expr { return expr.Tagged("infinitesimal", 1+bit) }
	inputs, start := slices.Clone(sys.States), slices.Clone(sys.States)
	products, vanish := []expr.Expr{expr.Int(1)}, map[expr.Expr]expr.Expr{}
	for k := 1; k < jetParts; k++ {
		products = append(products, products[k&(k-1)].Mul(epsilon(bits.TrailingZeros(uint(k)))))
		for i := range start {
			inputs = append(inputs, expr.Tagged("displacement", len(inputs)))
			start[i] = start[i].Add(products[k].Mul(inputs[len(inputs)-1]))
		}
	}
	outputs := expr.Substitute(sys.At(start), step...)
	for bit := range 3 {
		outputs, vanish[epsilon(bit)] = append(outputs, expr.Diff(epsilon(bit), outputs...)...), expr.Int(0)
	}
	return tape.Compile(append(inputs, sys.Params()...), expr.Substitute(vanish, outputs...))
}

const jetParts = 8

// form returns B or C at two or three vectors. Each choice of their real or imaginary parts adds a term.
func (g expansion) form(vectors ...[]complex128) []complex128 {
	sum, jets, n := make([]complex128, g.dim), g.jets(), g.dim
	for imaginary := range 1 << len(vectors) {
		in, factor := slices.Insert(g.inputs(g.u), n, make([]float64, (jetParts-1)*n)...), complex(1, 0)
		for k, v := range vectors {
			part := complex(1, 0)
			if imaginary&(1<<k) != 0 {
				part = 1i
			}
			displacement := in[n<<k:][:n]
			for i, z := range v {
				displacement[i] = real(z/part) * g.units[i]
			}
			if factor *= part; floatmath.MaxAbs(displacement) == 0 {
				factor = 0
			}
		}
		for t := 0; t < g.span && factor != 0; t++ {
			copy(in, g.fromAbove(jets[t%len(jets)], in, jetParts*n))
		}
		for i, x := range in[(1<<len(vectors)-1)*n:][:n] {
			if math.Abs(x/g.units[i]) > 1/negligibleSlope {
				x = math.NaN() // the limit at a state of 0 is infinite
			}
			sum[i] += factor * complex(x/g.units[i], 0)
		}
	}
	return sum
}

// resolve returns (zI − A)⁻¹v.
func (g expansion) resolve(z complex128, v []complex128) []complex128 {
	return resolvent(z, g.entry, v)
}

// A coefficient is a sum, with the size of its terms to tell whether it is 0.
type coefficient struct{ sum, size float64 }

// add adds Re(factor·pv).
func (c *coefficient) add(factor complex128, p, v []complex128) {
	c.sum += real(factor * dot(p, v))
	for i := range p {
		c.size += cmplx.Abs(factor * p[i] * v[i])
	}
}

func (c coefficient) vanishes() bool { return !(math.Abs(c.sum) > cancelled*c.size) }

// value returns the sum, or 0 if that is only rounding.
func (c coefficient) value() float64 {
	if math.Abs(c.sum) <= cancelled*c.size {
		return 0
	}
	return c.sum
}

// criticality reads a coefficient that is negative where the new branch attracts
// along the critical direction.
func (c coefficient) criticality() Criticality {
	switch {
	case c.vanishes():
		return Degenerate
	case c.sum < 0:
		return Supercritical
	}
	return Subcritical
}

// flip returns −c in the normal form ξ ↦ −ξ + cξ³.
func (g expansion) flip() coefficient {
	var c coefficient
	c.add(-1.0/6, g.p, g.form(g.q, g.q, g.q))
	c.add(-1.0/2, g.p, g.form(g.q, g.resolve(1, g.form(g.q, g.q))))
	return c
}

// neimarkSacker returns Re d in the normal form z ↦ λz(1 + d|z|²).
func (g expansion) neimarkSacker() coefficient {
	conjugate, back := matrix.Map(g.q, cmplx.Conj), cmplx.Conj(g.multiplier)
	var d coefficient
	d.add(back/2, g.p, g.form(g.q, g.q, conjugate))
	d.add(back, g.p, g.form(g.q, g.resolve(1, g.form(g.q, conjugate))))
	d.add(back/2, g.p, g.form(conjugate, g.resolve(g.multiplier*g.multiplier, g.form(g.q, g.q))))
	return d
}

// quadratic returns a in the normal form ξ ↦ ξ + aξ² + cξ³.
func (g expansion) quadratic() (a coefficient) {
	a.add(0.5, g.p, g.form(g.q, g.q))
	return a
}

// cubic returns c in that normal form, where a is 0.
func (g expansion) cubic() (c coefficient) {
	// Taking qp from A makes I − A regular, and changes nothing on its range.
	deflated := func(i, k int) complex128 { return g.entry(i, k) - g.q[i]*g.p[k] }
	c.add(1.0/6, g.p, g.form(g.q, g.q, g.q))
	c.add(1.0/2, g.p, g.form(g.q, resolvent(1, deflated, g.form(g.q, g.q))))
	return c
}

// normalForm returns the coefficient that decides a bifurcation, for an
// eigenvector of length 1 in the states' own units. A real one points into the
// state space if the solution is on its edge, and otherwise has its greatest entry positive.
func (g expansion) normalForm(kind Kind) float64 {
	size, leading, onEdge := 0.0, 0.0, false
	for i, z := range g.q {
		entry := z * complex(g.units[i], 0)
		size = math.Hypot(size, cmplx.Abs(entry))
		leaves := g.u[i] == 0 && g.lo[i] == 0 && cmplx.Abs(z) > same
		if leaves && !onEdge || leaves == onEdge && math.Abs(real(entry)) > math.Abs(leading) {
			leading, onEdge = real(entry), leaves
		}
	}
	value := g.decisive(kind).value()
	switch kind {
	case Fold, Transcritical:
		return value / math.Copysign(size, leading)
	case Flip:
		value = -value
	}
	return value / (size * size)
}

// decisive returns the coefficient that decides a kind of bifurcation.
func (g expansion) decisive(kind Kind) coefficient {
	switch kind {
	case Fold, Transcritical:
		return g.quadratic()
	case Pitchfork:
		return g.cubic()
	case Flip:
		return g.flip()
	case NeimarkSacker:
		return g.neimarkSacker()
	}
	panic("no normal form for " + kind)
}

// branchPoint tells a transcritical point from a pitchfork.
func (g expansion) branchPoint() (Kind, Criticality) {
	a, c := g.quadratic(), g.cubic()
	// Rounding in the point itself leaves an a that is a tiny multiple of c.
	if a.vanishes() || math.Abs(a.sum) < cancelled*c.size {
		if math.IsNaN(a.sum) {
			return Transcritical, ""
		}
		return Pitchfork, c.criticality()
	}
	// Only where the new branch has a side that is a population, and one that is
	// not, is there a forward and a backward case.
	side := 0.0
	for i, z := range g.q {
		if along := real(z); g.u[i] == 0 && math.Abs(along) > same {
			if side*along < 0 {
				return Transcritical, ""
			}
			side = along
		}
	}
	if side == 0 {
		return Transcritical, ""
	}
	a.sum *= math.Copysign(1, side)
	return Transcritical, a.criticality()
}

// resonance returns the k ≤ 4 for which the multiplier is a k-th root of unity, or 0.
func resonance(multiplier complex128) int {
	power := complex(1, 0)
	for k := 1; k <= 4; k++ {
		if power *= multiplier; cmplx.Abs(power-1) < resonant {
			return k
		}
	}
	return 0
}

// hasOneEigenvector reports whether a real multiplier of the cycle through u has
// only one. A double multiplier of 1 or −1 is then a 1:1 or 1:2 resonance.
func (f *family) hasOneEigenvector(u []float64, span int, multiplier float64) bool {
	a := f.jacobian(u, f.units(u), span)
	for i := range a {
		a[i][i] -= multiplier
	}
	values, _, _ := singular(a)
	return len(values) > 1 && values[1] > rankDeficient
}
