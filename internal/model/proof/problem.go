package proof

import (
	"math/big"

	"github.com/verdict/verdict/expr"
)

// A Problem is a list of assertions about real numbers that cannot all hold.
// Each function in them that is not [Semialgebraic] counts as an unknown number,
// of which nothing is known but what is asserted.
type Problem struct {
	// About says what follows from the contradiction.
	About      Text
	Assertions []Assertion
}

// An Assertion is a formula, with the reason why it may be assumed.
type Assertion struct {
	Reason  Text
	Formula Formula
}

// A Formula compares an expression with 0, or else joins other formulas.
type Formula struct {
	// Relation is <, ≤, =, ≠, ≥ or >. It is empty unless the formula is a comparison.
	Relation string
	Left     expr.Expr
	// Any says that one of the Parts holds. Otherwise all do.
	Any   bool
	Parts []Formula
}

// Exprs returns the expressions that the formula compares with 0.
func (f Formula) Exprs() (exprs []expr.Expr) {
	if f.Relation != "" {
		return []expr.Expr{f.Left}
	}
	for _, part := range f.Parts {
		exprs = append(exprs, part.Exprs()...)
	}
	return exprs
}

// Problems returns the polynomial problems that some steps rest on.
func Problems(steps []Step) (problems []Problem) {
	for _, step := range steps {
		problems = append(problems, Problems(step.RestsOn)...)
		if step.Algebra != nil {
			problems = append(problems, step.Algebra.Problems()...)
		}
	}
	return problems
}

// maxDegree bounds the numerator and the denominator of an exponent that counts as semialgebraic.
const maxDegree = 128

// Semialgebraic reports whether polynomial conditions can define a node from its operands.
func Semialgebraic(e expr.Expr) bool {
	switch e.Op() {
	case expr.OpConst, expr.OpVar, expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpDiv, expr.OpNeg,
		expr.OpAbs, expr.OpMin, expr.OpMax, expr.OpSqrt:
		return true
	case expr.OpPow:
		_, exponent := e.Operands()
		c, limit := exponent.Rat(), big.NewInt(maxDegree)
		return c != nil && c.Num().CmpAbs(limit) <= 0 && c.Denom().Cmp(limit) <= 0
	}
	return false
}
