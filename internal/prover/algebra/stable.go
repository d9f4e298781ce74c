package algebra

import (
	"strconv"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/jury"
)

// maxJury is the largest block whose conditions are worth writing out.
const maxJury = 8

// A criterion lists expressions that are all positive exactly where a matrix
// is stable. Where one is negative, the matrix is unstable.
type criterion struct {
	conditions []expr.Expr
	// polynomials are those of the blocks, highest power first.
	polynomials [][]expr.Expr
	// closing are positive wherever the conditions are. If sharp is set, every
	// unstable matrix makes one of the conditions or of these negative.
	closing []expr.Expr
	sharp   bool
}

// juryCriterion applies Jury's test to each diagonal block of a matrix.
func (b *budget) juryCriterion(m model.Matrix) (criterion, bool) {
	c := criterion{sharp: true}
	for _, block := range matrix.IrreducibleBlocks(m, expr.Expr.IsZero) {
		n := len(block)
		if n > maxJury || !b.spend(nodeWork*n*n*n*n) {
			return c, false
		}
		p := block.CharPoly()
		for len(p) > 1 && p[len(p)-1].IsZero() {
			p = p[:len(p)-1]
		}
		c.conditions, c.sharp = append(c.conditions, jury.Conditions(model.Symbols{}, p)...), c.sharp && len(p) <= 4
		c.polynomials = append(c.polynomials, p)
		if len(p) == 4 {
			// These are the middle coefficients of the cubic in w = (z − 1)/(z + 1).
			// With all four ≥ 0, Hurwitz's condition holds on the boundary too.
			even, odd := expr.Int(3).Sub(p[2]), p[1].Sub(expr.Int(3).Mul(p[3]))
			c.closing = append(c.closing, even.Add(odd), even.Sub(odd))
		}
	}
	return c, true
}

// needs returns what must be defined for a matrix's stability to be: its
// entries, and the map itself where they are its derivatives.
func needs(c *claim.Spectrum) []expr.Expr {
	roots := c.Matrix.Entries()
	if c.Of != nil && len(c.Of.Points) > 0 {
		for t := range c.Of.System.Span(len(c.Of.Points)) {
			roots = append(roots, c.Of.System.Step(t, c.Of.Points[t%len(c.Of.Points)])...)
		}
	}
	return roots
}

func (s scope) each(conditions []expr.Expr, signs ratfunc.Signs) (parts []formula) {
	for _, e := range conditions {
		parts = append(parts, s.says(e, signs))
	}
	return parts
}

// juryName returns the name of Jury's i-th condition, counted from 0.
func juryName(i int) expr.Expr { return expr.Var("J" + strconv.Itoa(i+1)) }

// jurySteps states Jury's conditions in terms of the coefficients, and then those.
func (p *Prover) jurySteps(c *claim.Spectrum, test criterion) []proof.Step {
	entries := proof.Say("The matrix is %v.", c.Matrix)
	if len(test.conditions) == 0 {
		return []proof.Step{proof.Say("%v: every eigenvalue is 0.", Statement(c)).On(entries)}
	}
	var polynomials, conditions, values []proof.Text
	names, lambda, short := proof.NewNamer(c.Reads()), expr.Var("λ"), true
	for _, coefficients := range test.polynomials {
		n := len(coefficients) - 1
		generic, polynomial := []expr.Expr{one}, lambda.Pow(expr.Int(int64(n)))
		for k := 1; k <= n; k++ {
			generic = append(generic, names.Next("C"))
			polynomial = polynomial.Add(generic[k].Mul(lambda.Pow(expr.Int(int64(n - k)))))
			value := p.simplified(coefficients[k], estimateWork)
			if !proof.Short(value) {
				value, short = coefficients[k], false
			}
			values = append(values, proof.Textf("%v = %v", generic[k], value))
		}
		if n > 0 {
			polynomials = append(polynomials, proof.Formulas(polynomial))
		}
		for _, condition := range jury.Conditions(model.Symbols{}, generic) {
			conditions = append(conditions, proof.Textf("%v = %v", juryName(len(conditions)), p.simplified(condition, estimateWork)))
		}
	}
	criterion := proof.Say("For %v, write the nonzero eigenvalues as the roots of %v. "+
		"By Jury's test they are inside the unit circle if these are positive: %v.",
		Statement(c), proof.Join(polynomials, " and of "), proof.Join(conditions, ", ")).On(entries)
	coefficients := proof.Say("Here %v.", proof.Join(values, ", "))
	if short {
		return []proof.Step{criterion, coefficients}
	}
	return []proof.Step{criterion.On(coefficients)}
}
