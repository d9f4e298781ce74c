package exact

import (
	"math/big"
	"slices"

	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/jury"
)

const (
	// maxFloatSize is the largest matrix tried in float intervals, which lose
	// a few bits for each row.
	maxFloatSize = 12
	// bitsPerRow is the precision that is added to allow for that loss.
	bitsPerRow = 8
)

// annulusWidths are the distances from the unit circle, as negative powers of
// 2, at which roots are counted when the circle itself does not decide. The
// wider ones are for repeated roots and for wide enclosures.
var annulusWidths = [...]uint{80, 30, 12, 5}

// Roots counts the eigenvalues of a square matrix inside, on and outside the
// unit circle, and reports whether that is certain.
//
// If not, Inside and Outside count those that surely are, and On the rest.
func Roots(m [][]Number) (jury.Count, bool) {
	if !AllFinite(slices.Concat(m...)) {
		return jury.Count{On: len(m)}, false
	}
	total, sure := jury.Count{}, true
	for _, block := range matrix.IrreducibleBlocks(m, Number.IsZero) {
		count, decided := blockRoots(block)
		total, sure = total.Add(count), sure && decided
	}
	return total, sure
}

func blockRoots(m [][]Number) (jury.Count, bool) {
	if len(m) <= maxFloatSize {
		floats := interval.Field{}
		if r := jury.SchurCohn(floats, jury.CharPoly(floats, matrix.MapRows(m, Number.Interval))); r.Decided {
			return r.Count, true
		}
	}
	if !slices.ContainsFunc(slices.Concat(m...), func(x Number) bool { return x.kind != exact }) {
		if count, err := jury.EigenvaluesRat(matrix.MapRows(m, Number.value)); err == nil {
			return count, true
		}
	}
	return PolynomialRoots(jury.CharPoly(Field{}, matrix.MapRows(m, func(x Number) Number {
		return x.WithPrecision(x.Precision() + bitsPerRow*uint(len(m)))
	})))
}

// PolynomialRoots is [Roots] for a polynomial, given highest power first, whose
// coefficients are finite and whose first is surely not 0.
func PolynomialRoots(poly []Number) (jury.Count, bool) {
	if r := jury.SchurCohn(Field{}, poly); r.Decided {
		return r.Count, true
	}
	// A pivot can vanish with no root on the circle. Then circles on either side agree.
	var count jury.Count
	for _, bits := range annulusWidths {
		width := one.FromRat(new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), bits)))
		inner, _ := RootsAgainst(poly, one.Sub(width))
		outer, _ := RootsAgainst(poly, one.Add(width))
		count.Inside, count.Outside = max(count.Inside, inner.Inside), max(count.Outside, outer.Outside)
		if count.On = len(poly) - 1 - count.Inside - count.Outside; count.On == 0 {
			return count, true
		}
	}
	return count, false
}

// RootsAgainst counts roots relative to a circle of the given radius, in
// interval arithmetic. The count is empty if that does not decide it.
func RootsAgainst(poly []Number, radius Number) (count jury.Count, decided bool) {
	scaled, power := make([]Number, len(poly)), Enclosed(one.Enclosure())
	for i, c := range slices.Backward(poly) {
		power = power.inPrecisionOf(c)
		scaled[i], power = c.Mul(power), power.Mul(radius)
	}
	r := jury.SchurCohn(Field{}, scaled)
	return r.Count, r.Decided
}
