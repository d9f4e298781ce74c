package algebra

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/jury"
)

// A dichotomy holds two formulas: yes holds at least wherever a statement is true,
// and no at least wherever it is false.
type dichotomy struct{ yes, no formula }

// spectrum reads a condition on where a matrix's eigenvalues lie.
func (s scope) spectrum(c *claim.Spectrum) reading {
	if _, ok := s.lookup(c.Reads()...); !ok {
		return opaque
	}
	return s.strictly(needs(c), func(roots []expr.Expr) (yes, no formula) {
		n := len(c.Matrix)
		test, ok := s.juryCriterion(slices.Collect(slices.Chunk(roots[:n*n], n)))
		switch {
		case !ok:
			return always, always
		case c.Is == claim.Stable:
			return s.stable(test)
		}
		outside := s.someOutside(test)
		if c.Is == claim.Unstable {
			return outside.yes, outside.no
		}
		facts := [3]dichotomy{s.someInside(test, n), s.someOnCircle(test), outside}
		return placed(facts, c.Is.Holds, true), placed(facts, c.Is.Holds, false)
	})
}

// stable returns formulas that hold wherever a matrix is stable, and wherever it is not.
//
// Papers state the criterion for a cubic in several ways. Given the first three
// conditions, Jury's fourth and each middle coefficient of Hurwitz's polynomial
// have one sign, so all three are stated, and any may meet the paper's.
func (s scope) stable(test criterion) (yes, no formula) {
	failures := s.each(test.conditions, ratfunc.NonPositive)
	if len(test.polynomials) == 1 && len(test.closing) > 0 {
		last := len(failures) - 1
		failures[last] = and(and(s.each(test.closing, ratfunc.NonPositive)...), failures[last])
	}
	return and(s.each(slices.Concat(test.conditions, test.closing), ratfunc.Positive)...), or(failures...)
}

// placed returns a formula that holds wherever a placement has the wanted truth.
// The facts say whether some eigenvalue is inside, on and outside the circle.
func placed(facts [3]dichotomy, holds func(jury.Count) bool, want bool) formula {
	// Bit k of a pattern says whether fact k is true. Some eigenvalue is somewhere, so 0 is no pattern.
	var wanted []int
	for pattern := 1; pattern < 8; pattern++ {
		if holds(jury.Count{Inside: pattern & 1, On: pattern >> 1 & 1, Outside: pattern >> 2}) == want {
			wanted = append(wanted, pattern)
		}
	}
	says := func(k, bit int) formula { return [2]formula{facts[k].no, facts[k].yes}[bit] }
	// A fact that settles it alone stands for all its patterns, which keeps the formula small.
	var cases []formula
	left := slices.Clone(wanted)
	for k := range facts {
		for bit := range 2 {
			agrees := func(pattern int) bool { return pattern>>k&1 == bit }
			settles := true
			for pattern := 1; pattern < 8; pattern++ {
				settles = settles && (!agrees(pattern) || slices.Contains(wanted, pattern))
			}
			if settles {
				cases = append(cases, says(k, bit))
				left = slices.DeleteFunc(left, agrees)
			}
		}
	}
	for _, pattern := range left {
		cases = append(cases, and(says(0, pattern&1), says(1, pattern>>1&1), says(2, pattern>>2)))
	}
	return or(cases...)
}

func (s scope) someOutside(test criterion) dichotomy {
	all := slices.Concat(test.conditions, test.closing)
	none := and(s.each(all, ratfunc.NonNegative)...)
	if test.sharp {
		return dichotomy{or(s.each(all, ratfunc.Negative)...), none}
	}
	return dichotomy{or(s.each(test.conditions, ratfunc.NonPositive)...), none}
}

// someInside uses that a root is inside the circle if it is 0, or its reciprocal is outside.
func (s scope) someInside(test criterion, size int) dichotomy {
	whole := dichotomy{never, always}
	for _, p := range test.polynomials {
		n := len(p) - 1
		if size -= n; n == 0 {
			continue
		}
		// The companion matrix of the reversed polynomial has the reciprocals as its eigenvalues.
		reversed, ok := s.juryCriterion(model.NewMatrix(n, n, func(i, j int) expr.Expr {
			switch i {
			case 0:
				return p[n-1-j].Div(p[n]).Neg()
			case j + 1:
				return one
			}
			return zero
		}))
		if !ok {
			return dichotomy{always, always}
		}
		outside := s.someOutside(reversed)
		whole.yes = or(whole.yes, s.says(p[n], ratfunc.Zero), outside.yes)
		whole.no = and(whole.no, s.says(p[n], ratfunc.NonZero), outside.no)
	}
	if size > 0 { // the roots that the polynomials leave out are 0
		return dichotomy{always, never}
	}
	return whole
}

// someOnCircle uses that a root on the circle is 1, −1, or one of a pair whose
// product is 1. Jury's last Δ⁻ vanishes where there is such a pair.
func (s scope) someOnCircle(test criterion) dichotomy {
	whole := dichotomy{never, always}
	for _, p := range test.polynomials {
		conditions := jury.Conditions(model.Symbols{}, p)
		if len(conditions) == 0 {
			continue
		}
		whole.yes = or(whole.yes, or(s.each(conditions[:2], ratfunc.Zero)...))
		whole.no = and(whole.no, and(s.each(conditions[:2], ratfunc.NonZero)...))
		switch degree := len(p) - 1; {
		case degree == 2:
			// With a product of 1, the two roots are complex exactly if p(1) and p(−1) are positive.
			ends := conditions[:2]
			whole.yes = or(whole.yes, and(s.says(conditions[2], ratfunc.Zero), and(s.each(ends, ratfunc.Positive)...)))
			whole.no = and(whole.no, or(s.says(conditions[2], ratfunc.NonZero), or(s.each(ends, ratfunc.Negative)...)))
		case degree > 2:
			whole.yes = or(whole.yes, s.says(conditions[len(conditions)-2], ratfunc.Zero))
		}
	}
	return whole
}
