package exactcheck

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/sample"
	"github.com/verdict/verdict/jury"
)

const nearCircle = "an eigenvalue was too close to the unit circle to place"

// bracketWidths are the relative widths at which a float radius is tried as an
// enclosure. The later ones allow for multiple roots.
var bracketWidths = [...]float64{1e-14, 1e-11, 1e-7, 1e-3}

func (s *scope) matrix(m *model.Matrix) ([][]exact.Number, Basis, *outcome) {
	entries, basis, failure := s.eval(formulaKey{matrix: m}, usualPrecision)
	if failure != nil {
		return nil, 0, failure
	}
	return slices.Collect(slices.Chunk(entries, len(*m))), basis, nil
}

func (s *scope) spectrum(c *claim.Spectrum) outcome {
	point, solution, failure := s.single(c.Reads())
	if failure != nil {
		return *failure
	}
	_, margin, _ := point.Test(c)
	m, basis, failure := s.matrix(&c.Matrix)
	if failure != nil {
		return *failure
	}
	count, ok := exact.Roots(m)
	if !ok {
		return unsettled(nearCircle)
	}
	o := outcome{truth: model.TruthOf(c.Is.Holds(count)), margin: margin, basis: basis | solution}
	if c.Of != nil {
		o.basis &^= CycleStart // the eigenvalues are the same from each point of a cycle
	}
	floatsAgree := o.truth == model.True && margin > 0 || o.truth == model.False && margin < 0
	if !floatsAgree || count.On > 0 && count.Outside == 0 {
		o.margin = 0
	}
	if s.careful {
		o.details = []string{describeSpectrum(c.Text, count, matrix.Radius(exact.FloatRows(m)))}
	}
	return o
}

func describeSpectrum(text string, count jury.Count, radius float64) string {
	digits := 7
	for digits < 15 && floatmath.RoundDigits(radius, digits) == 1 {
		digits++
	}
	where := "all eigenvalues inside"
	if count.Outside > 0 {
		where = fmt.Sprintf("%d of the eigenvalues outside", count.Outside)
	} else if count.On > 0 {
		where, radius = fmt.Sprintf("%d of the eigenvalues on", count.On), 1
	}
	return fmt.Sprintf("%s: the spectral radius is %.*g, with %s the unit circle", text, digits, radius, where)
}

func (s *scope) radius(t *claim.Radius) value {
	needs := s.test(t.Needs)
	if needs.truth != model.True {
		return missing(needs)
	}
	m, basis, failure := s.matrix(&t.Matrix)
	if failure != nil {
		return value{failure: failure}
	}
	if closed, ok := t.Matrix.Radius(); ok {
		x := s.evalOne(closed)
		x.basis |= needs.basis | basis
		return x
	}
	radius, ok := encloseRadius(m)
	if !ok {
		return missing(unsettled("a spectral radius could not be enclosed"))
	}
	return value{Number: radius, basis: needs.basis | basis}
}

// encloseRadius brackets the float estimate: ρ < r exactly if all roots of m/r
// are inside the unit circle, and ρ > r exactly if one is outside.
func encloseRadius(m [][]exact.Number) (exact.Number, bool) {
	estimate := matrix.Radius(exact.FloatRows(m))
	if !(estimate < math.MaxFloat64/2) {
		return exact.Number{}, false
	}
	against := func(r *big.Rat) (jury.Count, bool) {
		by := exact.Constant(expr.Rat(r))
		return exact.Roots(matrix.MapRows(m, func(x exact.Number) exact.Number { return x.Div(by) }))
	}
	if short, _ := new(big.Rat).SetString(sample.Text(floatmath.RoundDigits(estimate, 10))); short.Sign() > 0 {
		if count, ok := against(short); ok && count.On > 0 && count.Outside == 0 {
			return exact.Between(short, short), true
		}
	}
	for _, width := range bracketWidths {
		lo := new(big.Rat).SetFloat64(estimate * (1 - width))
		hi := new(big.Rat).SetFloat64(max(estimate*(1+width), width*width))
		if count, ok := against(hi); !ok || count.Inside < len(m) {
			continue
		}
		if lo.Sign() == 0 {
			return exact.Between(lo, hi), true
		}
		if count, ok := against(lo); ok && count.Outside > 0 {
			return exact.Between(lo, hi), true
		}
	}
	return exact.Number{}, false
}
