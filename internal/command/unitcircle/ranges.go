package unitcircle

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/normalform"
	"github.com/verdict/verdict/jury"
)

const (
	// MaxRanged is the highest degree for which the stable ranges are sought.
	MaxRanged = 60
	// boundaryWork, in operations on terms, is the most for finding the ends exactly: a second or two.
	boundaryWork = 30_000_000
	// A scan tries perDecade values in each factor of 10, from 10^−scanDecades to
	// 10^scanDecades on both sides of 0. It locates an end to scanDigits.
	perDecade, scanDecades, scanDigits = 25, 6, 13
)

// A Range is an open interval. An end may be infinite.
type Range struct{ From, To float64 }

// Ranges says for which values of a problem's one symbol all roots are inside the circle.
type Ranges struct {
	Symbol expr.Expr
	Stable []Range
	// Complete is false if they come from a scan, which can miss a narrow range or gap.
	Complete bool
}

// StableRanges returns those of a problem, or nil unless it has one symbol and a degree up to MaxRanged.
//
// Stability can change only where a root is 1 or −1, two roots have the product 1, or
// the degree falls or a coefficient is undefined. If the coefficients are rational
// functions, those places are the roots of polynomials, which Sturm's theorem
// isolates. One value then decides each interval between them.
func StableRanges(ctx context.Context, p Problem) *Ranges {
	if len(p.Symbols()) != 1 || max(len(p.Matrix), len(p.Coefficients)-1) > MaxRanged {
		return nil
	}
	poly := p.Coefficients
	if p.Matrix != nil {
		poly = p.Matrix.CharPoly()
	}
	r := &Ranges{Symbol: p.Symbols()[0]}
	test := stabilityTest(r.Symbol, poly, p.Matrix.Entries())
	ends, ok := boundaries(ctx, poly, slices.Concat(p.Coefficients, p.Matrix.Entries()))
	if r.Complete = ok; !ok {
		r.Stable = scan(ctx, test)
		return r
	}
	ends = slices.Concat([]float64{math.Inf(-1)}, ends, []float64{math.Inf(1)})
	for k := 1; k < len(ends); k++ {
		stable, sure := test(inside(ends[k-1], ends[k]))
		if stable {
			r.Stable = append(r.Stable, Range{ends[k-1], ends[k]})
		}
		r.Complete = r.Complete && sure
	}
	return r
}

// stabilityTest returns the function that decides stability at one value of the symbol.
// Where the polynomial or one of the entries is undefined, it is not stable.
func stabilityTest(symbol expr.Expr, poly, entries []expr.Expr) func(float64) (stable, sure bool) {
	program := tape.Compile([]expr.Expr{symbol}, slices.Concat(poly, entries))
	bits := uint(128 + 8*len(poly))
	return func(x float64) (stable, sure bool) {
		values := make([]exact.Number, len(poly)+len(entries))
		tape.Eval(program, []exact.Number{exact.Around(x, 0).WithPrecision(bits)}, values)
		if slices.ContainsFunc(values, exact.Number.Undefined) {
			return false, true
		}
		sign, _ := values[0].Sign()
		if sign == 0 || !exact.AllFinite(values) {
			return false, false
		}
		if fractions, ok := rationals(values[:len(poly)]); ok {
			count, err := jury.RootsRat(fractions)
			return count.Inside == len(poly)-1, err == nil
		}
		count, sure := exact.PolynomialRoots(values[:len(poly)])
		return count.Inside == len(poly)-1, sure || count.Outside > 0
	}
}

// inside returns a number within an interval.
func inside(lo, hi float64) float64 {
	switch {
	case math.IsInf(lo, 0) && math.IsInf(hi, 0):
		return 0
	case math.IsInf(lo, 0):
		return hi - math.Abs(hi) - 1
	case math.IsInf(hi, 0):
		return lo + math.Abs(lo) + 1
	}
	return lo/2 + hi/2
}

// boundaries returns, in order and rounded, the values at which stability may change, given
// the polynomial and the formulas as they were typed. It fails unless all are rational functions.
func boundaries(ctx context.Context, poly, typed []expr.Expr) (ends []float64, ok bool) {
	tests := []expr.Expr{poly[0], normalform.FactorReal(poly, 1).Gap, normalform.FactorReal(poly, -1).Gap}
	if len(poly) > 2 {
		tests = append(tests, normalform.PairEquations(poly).Det())
	}
	for _, e := range expr.Nodes(typed...) {
		if operand, requirement := e.Domain(); requirement != expr.Nothing {
			tests = append(tests, operand)
		}
	}
	ring, rational := ratfunc.NewRing(), true
	finished := ring.Try(ctx, boundaryWork, func() {
		for _, e := range typed {
			ring.From(e)
		}
		if symbols := ring.Symbols(); len(symbols) != 1 || symbols[0].Expr.Op() != expr.OpVar {
			rational = false
			return
		}
		for _, test := range tests {
			for _, factor := range ring.From(test).Factors() {
				ends = append(ends, realRoots(ring, factor.Poly, math.Inf(-1), math.Inf(1))...)
			}
		}
	})
	slices.Sort(ends)
	return slices.Compact(ends), finished && rational
}

// realRoots returns the floats nearest to the roots of p strictly between lo and hi, by bisection.
func realRoots(ring *ratfunc.Ring, p *ratfunc.Poly, lo, hi float64) []float64 {
	rat := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) } // nil if infinite
	hasRoot := func(span ratfunc.Span) bool { return ring.Sign(p, &ratfunc.Box{&span})&ratfunc.Zero != 0 }
	if !hasRoot(ratfunc.Span{Lo: rat(lo), Hi: rat(hi), LoOpen: true, HiOpen: true}) {
		return nil
	}
	if p.Degree(0) == 1 {
		c := ring.Coefficients(p, 0)
		root, _ := ring.Div(c[0].Neg(), c[1]).Scale().Float64()
		return []float64{root}
	}
	cut := inside(lo, hi)
	if cut == lo || cut == hi {
		middle := new(big.Rat).Add(rat(lo), rat(hi))
		if hasRoot(ratfunc.Span{Lo: rat(lo), Hi: middle.Quo(middle, big.NewRat(2, 1)), LoOpen: true}) {
			return []float64{lo}
		}
		return []float64{hi}
	}
	roots := append(realRoots(ring, p, lo, cut), realRoots(ring, p, cut, hi)...)
	if !math.IsInf(cut, 0) && hasRoot(ratfunc.Span{Lo: rat(cut), Hi: rat(cut)}) {
		roots = append(roots, cut)
	}
	return roots
}

// scan finds the stable ranges from the values at which stability can be decided, among many.
func scan(ctx context.Context, test func(float64) (stable, sure bool)) []Range {
	var values []float64
	for k := -perDecade * scanDecades; k <= perDecade*scanDecades; k++ {
		x := floatmath.Pow(10, (float64(k)+0.37)/perDecade) // not round, as ends often are
		values = append(values, x, -x)
	}
	slices.Sort(values)
	var ranges []Range
	last, wasStable := math.Inf(-1), false
	for _, x := range values {
		stable, sure := test(x)
		if ctx.Err() != nil {
			return nil
		}
		if !sure {
			continue
		}
		if stable && !wasStable {
			ranges = append(ranges, Range{locateEnd(test, x, last), math.Inf(1)})
		} else if wasStable && !stable {
			ranges[len(ranges)-1].To = locateEnd(test, last, x)
		}
		last, wasStable = x, stable
	}
	return ranges
}

// locateEnd bisects between a stable value and one that is not.
func locateEnd(test func(float64) (stable, sure bool), stable, other float64) float64 {
	const halvings = 50
	if math.IsInf(other, 0) {
		return other
	}
	for range halvings {
		middle := stable/2 + other/2
		if is, _ := test(middle); is {
			stable = middle
		} else {
			other = middle
		}
	}
	if stable*other <= 0 {
		return 0
	}
	return floatmath.RoundDigits(stable, scanDigits)
}
