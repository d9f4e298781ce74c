package algebra

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/claim"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/poly"
	"github.com/verdict/verdict/jury"
)

// maxJury is the largest block whose conditions are worth writing out.
const maxJury = 8

// A criterion lists expressions that are all positive exactly where a matrix
// is stable. Where one is negative, the matrix is unstable.
type criterion struct {
	conditions []atom
	// sharp says that an unstable matrix also makes one of them negative.
	sharp bool
}

// juryCriterion applies Jury's test to each diagonal block of a matrix.
func (b *budget) juryCriterion(m model.Matrix) (criterion, bool) {
	c := criterion{sharp: true}
	blocks := DiagonalBlocks(m)
	for k, block := range blocks {
		n := len(block)
		if n > maxJury || !b.spend(nodeWork*n*n*n*n) {
			return c, false
		}
		p := block.CharPoly()
		for len(p) > 1 && p[len(p)-1].IsZero() {
			p = p[:len(p)-1]
		}
		c.sharp = c.sharp && len(p) <= 3
		for i, e := range jury.Conditions(model.Symbols{}, p) {
			text := fmt.Sprintf("Jury condition %d", i+1)
			if len(blocks) > 1 {
				text += fmt.Sprintf(" of block %d", k+1)
			}
			c.conditions = append(c.conditions, atom{e, poly.Positive, text})
		}
	}
	return c, true
}

// DiagonalBlocks returns the irreducible blocks of m, which share out its eigenvalues.
func DiagonalBlocks(m model.Matrix) (blocks []model.Matrix) {
	reaches := make([][]bool, len(m))
	for i, row := range m {
		for j, e := range row {
			reaches[i] = append(reaches[i], i == j || !e.IsZero())
		}
	}
	for k := range m {
		for i := range m {
			for j := range m {
				reaches[i][j] = reaches[i][j] || reaches[i][k] && reaches[k][j]
			}
		}
	}
	for i := range m {
		var members []int
		for j := range m {
			if reaches[i][j] && reaches[j][i] {
				members = append(members, j)
			}
		}
		if members[0] == i {
			blocks = append(blocks, model.NewMatrix(len(members), len(members), func(i, j int) expr.Expr { return m[members[i]][members[j]] }))
		}
	}
	return blocks
}

// needs returns what must be defined for a matrix's stability to be: its
// entries, and the map itself where they are its derivatives.
func needs(c *claim.Stable) []expr.Expr {
	roots := c.Matrix.Entries()
	if c.Of != nil && len(c.Of.Points) > 0 {
		for t := range c.Of.System.Span(len(c.Of.Points)) {
			roots = append(roots, c.Of.System.Step(t, c.Of.Points[t%len(c.Of.Points)])...)
		}
	}
	return roots
}

// spectral reads a condition on a matrix. Its cases get a function which says
// that all of Jury's conditions have certain signs, and one which says that some has.
func (s scope) spectral(c *claim.Stable, cases func(all, some func(poly.Signs) formula, sharp bool) (yes, no formula)) reading {
	if _, ok := s.lookup(c.Reads()...); !ok {
		return opaque
	}
	return s.strictly(needs(c), func(roots []expr.Expr) (yes, no formula) {
		n := len(c.Matrix)
		test, ok := s.juryCriterion(slices.Collect(slices.Chunk(roots[:n*n], n)))
		if !ok {
			return always, always
		}
		each := func(signs poly.Signs) (parts []formula) {
			for _, a := range test.conditions {
				parts = append(parts, s.says(a.e, signs, a.text))
			}
			return parts
		}
		return cases(func(signs poly.Signs) formula { return and(each(signs)...) },
			func(signs poly.Signs) formula { return or(each(signs)...) }, test.sharp)
	})
}

func (s scope) stable(c *claim.Stable) reading {
	return s.spectral(c, func(all, some func(poly.Signs) formula, _ bool) (yes, no formula) {
		return all(poly.Positive), some(poly.NonPositive)
	})
}

func (s scope) unstable(c *claim.Unstable) reading {
	return s.spectral((*claim.Stable)(c), func(all, some func(poly.Signs) formula, sharp bool) (yes, no formula) {
		if sharp {
			return some(poly.Negative), all(poly.NonNegative)
		}
		return some(poly.NonPositive), all(poly.NonNegative)
	})
}
