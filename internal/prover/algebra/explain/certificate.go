package explain

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model/proof"
)

// maxExpanded is the most terms of an expansion that is written out. Its terms are long.
const maxExpanded = 24

// certified shows the sign of the polynomial p, which may be only a name.
func (n notation) certified(p expr.Expr, c ratfunc.Certificate) proof.Step {
	statement := Compare(p, c.Signs)
	switch c.Kind {
	case ratfunc.Termwise:
		return proof.Say("%v, as its terms have one sign.", statement)
	case ratfunc.Expanded:
		return n.expanded(statement, c)
	case ratfunc.Sturm:
		v := c.Mapped[0]
		found := "no root"
		if c.Signs&ratfunc.Zero != 0 {
			found = "no inner root of odd multiplicity"
		}
		return proof.Say("%v where %v, as Sturm's theorem finds %s there.", statement, InSpan(n.symbol(v), c.Box[v]), found)
	case ratfunc.Coefficientwise:
		step := proof.Say("%v: put %v, and clear the denominator. The coefficients of the powers of that variable "+
			"have one sign.", statement, n.substitutions(c))
		for _, part := range c.Parts {
			step = step.On(n.certified(n.coefficient(part), part))
		}
		return step
	case ratfunc.Halves:
		step, v := proof.Say("%v on either side of %v = 0.", statement, n.symbol(c.Mapped[0])), c.Mapped[0]
		for _, part := range c.Parts {
			step = step.On(proof.Say("Let %v.", InSpan(n.symbol(v), part.Box[v])).On(n.certified(p, part)))
		}
		return step
	}
	panic("explain: unknown kind of certificate")
}

func (n notation) expanded(statement proof.Text, c ratfunc.Certificate) proof.Step {
	strictness := ""
	if c.Signs&ratfunc.Zero == 0 && slices.ContainsFunc(c.Mapped, func(v int) bool { return c.Box[v].HasClosedEnd() }) {
		strictness = " They do not all vanish at any closed end of the ranges."
	}
	_, terms := c.Len()
	if terms <= maxExpanded {
		return proof.Say("%v, as it equals %v, whose terms have one sign.%s", statement, c.Expansion(n.symbol), strictness)
	}
	sign := "positive"
	if c.Signs&ratfunc.Negative != 0 {
		sign = "negative"
	}
	return proof.Say("%v: put %v, and clear the denominators. That gives %d terms, all %s.%s",
		statement, n.substitutions(c), terms, sign, strictness)
}

// substitutions maps the range of each of a certificate's symbols to (0, ∞).
func (n notation) substitutions(c ratfunc.Certificate) proof.Text {
	var texts []proof.Text
	var variables []expr.Expr
	for _, v := range c.Mapped {
		w := n.names.Next("w")
		texts = append(texts, proof.Textf("%v = %v", n.symbol(v), c.Box[v].Substitution(w)))
		variables = append(variables, w)
	}
	return proof.Textf("%v, with %v > 0", proof.List(texts), proof.Formulas(variables...))
}

// coefficient returns the polynomial of a part of a certificate, or a name if it is too long.
func (n notation) coefficient(c ratfunc.Certificate) expr.Expr {
	if terms, _ := c.Len(); terms > maxPrinted {
		return n.names.Next("P")
	}
	return c.Polynomial(n.symbol)
}
