package krawczyk

import (
	"math"
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// chanceBits is how much shorter a fraction must be than any that would lie in
// an enclosure by chance, to be worth trying as the exact value.
const chanceBits = 12

// guessErrors are the relative errors of a float guess at a simple, a double
// and a triple root.
var guessErrors = [...]float64{1e-13, 1e-7, 1e-4}

// sharpen makes exact what it can of a solution's enclosure.
func (c *Certifier) sharpen(x, params []exact.Number) []exact.Number {
	if !slices.ContainsFunc(x, func(v exact.Number) bool { return !v.Exact() }) {
		return x
	}
	if exact, ok := c.rationalSolution(x, params, chanceBits); ok {
		return exact
	}
	// A solution is its own image, so a constant equation gives an exact component.
	for k, v := range c.image(x, params) {
		if v.Exact() {
			x[k] = v
		}
	}
	return x
}

// simpleSolution looks for an exact solution in the simplest fractions near a
// guess, allowing each component at least the given absolute error.
func (c *Certifier) simpleSolution(params []exact.Number, guess []float64, floor float64) ([]exact.Number, bool) {
	for _, relative := range guessErrors {
		x := matrix.Map(guess, func(g float64) exact.Number { return exact.Around(g, max(floor, relative*math.Abs(g))) })
		if exact, ok := c.rationalSolution(x, params, 0); ok {
			return exact, true
		}
	}
	return nil, false
}

// rationalSolution tries the simplest fraction in each component of x.
func (c *Certifier) rationalSolution(x, params []exact.Number, spareBits int) ([]exact.Number, bool) {
	fractions := slices.Clone(x)
	for k, v := range x {
		if v.Exact() {
			continue
		}
		r, ok := simplest(v, spareBits)
		if !ok {
			return nil, false
		}
		fractions[k] = v.FromRat(r)
	}
	return fractions, slices.EqualFunc(c.image(fractions, params), fractions, func(a, b exact.Number) bool { return a.Sub(b).IsZero() })
}

// simplest returns the fraction with the least denominator in x's enclosure. It
// fails unless its square is smaller by spareBits than the reciprocal of the width.
func simplest(x exact.Number, spareBits int) (*big.Rat, bool) {
	// Beyond this exponent the ends are too long to write as fractions.
	const maxExponent = 1 << 12
	if sign, _ := x.Sign(); sign == 0 {
		return new(big.Rat), true
	} else if sign < 0 {
		r, ok := simplest(x.Neg(), spareBits)
		return r.Neg(r), ok
	}
	box := x.Enclosure()
	lo, hi := box.Ends()
	if e := box.Exponent(); e > maxExponent || e < -maxExponent || lo.MantExp(nil) < e-1 {
		return new(big.Rat), false
	}
	from, _ := lo.Rat(nil)
	to, _ := hi.Rat(nil)
	fraction := ratfunc.Simplest(from, to)
	room := -new(big.Float).Sub(hi, lo).MantExp(nil) - spareBits
	return fraction, spareBits == 0 || lo.Cmp(hi) == 0 || 2*fraction.Denom().BitLen() <= room
}

// solvesLaterPhases reports whether a solution of the first steps also solves the
// others, which differ if the forcing period does not divide the cycle's.
//
// Each later equation must hold exactly, or be the same as the earlier one once
// all exact values are put in.
func (c *Certifier) solvesLaterPhases(x, params []exact.Number) bool {
	for t := c.period; t < c.sys.Span(c.period); t++ {
		with := map[expr.Expr]expr.Expr{}
		values := slices.Concat(at(c, x, t), params)
		for i, v := range slices.Concat(c.sys.States, c.params) {
			if r, exact := values[i].Rat(); exact {
				with[v] = expr.Rat(r)
			}
		}
		for i, v := range step(c.equations, t, at(c, x, t), params) {
			if v.Sub(at(c, x, t+1)[i]).IsZero() {
				continue
			}
			pair := expr.Substitute(with, c.sys.Steps[t%c.sys.Period()][i], c.sys.Steps[t%c.period%c.sys.Period()][i])
			if pair[0] != pair[1] {
				return false
			}
		}
	}
	return true
}
