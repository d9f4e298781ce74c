package jury

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/arith/multiprec"
)

// MaxDegree is the highest degree, and the largest size of a matrix, for which
// roots are counted.
const MaxDegree = 200

const (
	// The range of precisions, in bits, tried between floats and exact integers.
	firstPrecision, lastPrecision = 256, 16384
	// maxExactSize bounds degree² × the bits of a coefficient, for a table in
	// integers. At this size it takes some seconds.
	maxExactSize = 1 << 23
)

// Roots counts the roots of a polynomial, given highest power first. Leading
// zeros are dropped.
//
// The count is exact for the floats as given. The float 0.1 is not 1/10, so
// rounding may have moved a root off the circle: [RootsRat] takes such
// coefficients exactly.
func Roots(poly []float64) (Count, error) {
	exact, bad := rationals(poly)
	if bad >= 0 {
		return Count{}, fmt.Errorf("coefficient %d is %v, which is not a finite number", bad+1, poly[bad])
	}
	return RootsRat(exact)
}

// RootsRat is [Roots] for rational coefficients.
func RootsRat(poly []*big.Rat) (Count, error) {
	start, _ := leading(Rationals{}, poly)
	poly = poly[start:]
	switch {
	case len(poly) == 0:
		return Count{}, errors.New("the polynomial is zero, so every number is a root")
	case len(poly)-1 > MaxDegree:
		return Count{}, fmt.Errorf("the degree is %d, and the limit is %d", len(poly)-1, MaxDegree)
	}
	if r := SchurCohn(interval.Field{}, convert(poly, interval.Interval{}.FromRat)); r.Decided {
		return r.Count, nil
	}
	whole, _ := clearDenominators(poly)
	return countIntegers(whole)
}

// countIntegers counts the roots of a polynomial that floats could not decide.
//
// No precision decides a root on the circle. But such roots are in the factor
// that p shares with its reverse, which is counted through its derivative.
func countIntegers(p []*big.Int) (Count, error) {
	if shared, rest := splitSelfInversive(p); len(shared) > 1 {
		slope, err := countIntegers(derivative(integers{}, shared))
		if err != nil {
			return Count{}, err
		}
		count, err := countIntegers(rest)
		return count.Add(selfInversive(slope)), err
	}
	exact := convert(p, func(c *big.Int) *big.Rat { return new(big.Rat).SetInt(c) })
	// The entries of the exact table grow to about this many bits.
	growth := 2 * len(p) * bitLen(p)
	for bits := uint(firstPrecision); bits <= lastPrecision && int(bits) < growth; bits *= 4 {
		enclosed := convert(exact, func(c *big.Rat) multiprec.Interval { return multiprec.Rat(c, bits) })
		if r := SchurCohn(multiprec.Field{Precision: bits}, enclosed); r.Decided {
			return r.Count, nil
		}
	}
	if degree := len(p) - 1; degree*degree*bitLen(p) > maxExactSize {
		return Count{}, fmt.Errorf("this polynomial needs an exact table, "+
			"and at degree %d the limit for that is coefficients of %d bits, not %d",
			degree, maxExactSize/(degree*degree), bitLen(p))
	}
	return Jury(Rationals{}, exact).Count, nil
}

// Eigenvalues counts the eigenvalues of a square matrix, given by rows. As
// with [Roots], the count is exact for the floats as given.
func Eigenvalues(m [][]float64) (Count, error) {
	exact := make([][]*big.Rat, len(m))
	for i, row := range m {
		var bad int
		if exact[i], bad = rationals(row); bad >= 0 {
			return Count{}, fmt.Errorf("the entry in row %d, column %d is %v, which is not a finite number",
				i+1, bad+1, row[bad])
		}
	}
	return EigenvaluesRat(exact)
}

// EigenvaluesRat is [Eigenvalues] for rational entries.
func EigenvaluesRat(m [][]*big.Rat) (Count, error) {
	poly, err := CharPolyRat(m)
	if err != nil {
		return Count{}, err
	}
	return RootsRat(poly)
}

// CharPolyRat is [CharPoly] for rational entries. It checks the matrix, and is
// far quicker on a large one.
func CharPolyRat(m [][]*big.Rat) ([]*big.Rat, error) {
	switch {
	case len(m) == 0:
		return nil, errors.New("the matrix is empty")
	case len(m) > MaxDegree:
		return nil, fmt.Errorf("the matrix has %d rows, and the limit is %d", len(m), MaxDegree)
	}
	for i, row := range m {
		if len(row) != len(m) {
			return nil, fmt.Errorf("the matrix is not square: row %d has length %d, and the number of rows is %d",
				i+1, len(row), len(m))
		}
	}
	entries, denominator := clearDenominators(slices.Concat(m...))
	scale := big.NewInt(1)
	var poly []*big.Rat
	for _, c := range CharPoly(integers{}, slices.Collect(slices.Chunk(entries, len(m)))) {
		poly = append(poly, new(big.Rat).SetFrac(c, scale))
		scale.Mul(scale, denominator)
	}
	return poly, nil
}

// rationals converts floats exactly. It also returns the index of the first
// that is not finite, or −1.
func rationals(floats []float64) ([]*big.Rat, int) {
	exact := convert(floats, func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) })
	return exact, slices.Index(exact, nil)
}

func convert[S, T any](list []S, f func(S) T) []T {
	out := make([]T, len(list))
	for i, x := range list {
		out[i] = f(x)
	}
	return out
}
