package algebra

import (
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra/explain"
)

// Statement returns a condition in the user's words, as far as it has them, and otherwise in formulas.
func Statement(c claim.Cond) proof.Text {
	join := func(word string, parts ...claim.Cond) proof.Text {
		texts := make([]proof.Text, len(parts))
		for i, part := range parts {
			texts[i] = Statement(part)
			switch part.(type) {
			case *claim.And, *claim.Or, *claim.Iff:
				texts[i] = proof.Textf("(%v)", texts[i])
			}
		}
		return proof.Join(slices.CompactFunc(texts, proof.Text.Equal), word)
	}
	switch c := c.(type) {
	case *claim.Provided:
		return Statement(c.Body)
	case *defined:
		return proof.Textf("%s", c.Wording())
	}
	if c.Wording() != "" {
		return proof.Source(c.Wording())
	}
	switch c := c.(type) {
	case *claim.And:
		return join(" and ", c.Parts...)
	case *claim.Or:
		if len(c.Parts) == 0 {
			return proof.Textf("The assumptions cannot all hold")
		}
		return join(" or ", c.Parts...)
	case *claim.Iff:
		return join(" iff ", c.A, c.B)
	case *claim.Not:
		return proof.Textf("not (%v)", Statement(c.Cond))
	case *claim.Compare:
		return proof.Textf("%v %s %v", c.Left, explain.Relation(gapSigns[c.Relation]), c.Right)
	case *claim.Forall:
		return Statement(c.Body)
	case *claim.Derived:
		return Statement(c.Means)
	}
	return proof.Textf("the condition")
}

// Wording is Statement as plain text.
func Wording(c claim.Cond) string { return Statement(c).String() }

// givenBy names the assumption that an atom comes from. It is nil for one that an argument supposes.
type givenBy struct{ assumption claim.Cond }

func (g givenBy) Text() proof.Text {
	switch {
	case g.assumption == nil:
		return proof.Textf("the supposition")
	case g.assumption.Wording() == "":
		if c, ok := g.assumption.(*claim.Compare); ok && c.Relation != claim.Equal && proof.Short(c.Left.Sub(c.Right)) {
			return proof.Textf("the assumption %v", Statement(c))
		}
		return proof.Textf("the assumptions")
	}
	return proof.Textf("the hypothesis %v", Statement(g.assumption))
}

// Text returns the formula as a clause.
func (f formula) Text() proof.Text {
	if f.atom != nil {
		return explain.Compare(f.atom.e, f.atom.signs)
	}
	var texts []proof.Text
	for _, part := range f.parts {
		text := part.Text()
		if part.atom == nil {
			text = proof.Textf("[%v]", text)
		}
		texts = append(texts, text)
	}
	if f.some {
		return proof.Join(texts, " or ")
	}
	return proof.Join(texts, " and ")
}

// equations say that some nodes have the given values.
type equations map[expr.Expr]expr.Expr

func (with equations) Text() proof.Text {
	var texts []proof.Text
	for e, value := range with {
		texts = append(texts, proof.Textf("%v = %v", e, value))
	}
	slices.SortFunc(texts, func(a, b proof.Text) int { return strings.Compare(a.String(), b.String()) })
	return proof.List(texts)
}
