package algebra

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra/explain"
)

// A calculation is the algebra that shows one goal. It is a [proof.Calculation].
type calculation struct {
	goal claim.Cond
	// assumed and failure are the problem as it was posed. They have no common solution, as how shows.
	assumed []assumption
	failure formula
	how     argument
}

// An assumption is a condition on the region, with the formula that it was read as.
type assumption struct {
	claim.Cond
	formula
}

func (c *calculation) exprs() []expr.Expr {
	exprs := c.failure.exprs()
	for _, a := range c.assumed {
		exprs = append(exprs, a.exprs()...)
	}
	return exprs
}

// Steps returns the calculation in full.
func (c *calculation) Steps() []proof.Step {
	return c.how.write(explain.NewWriter(expr.Variables(c.exprs()...)), map[signOn]bool{})
}

// Problems returns the problem as it was posed, if that is one about
// polynomials. If it has exp or the like, what is known of those depends on the
// case, so it returns the polynomial problem that each case came to.
func (c *calculation) Problems() (problems []proof.Problem) {
	about := Statement(c.goal)
	if a := c.failure.atom; a != nil && a.e.Op() == expr.OpConst && !ratfunc.SignOf(a.e.Rat().Sign()).Within(a.signs) {
		return nil // it only compares two fractions
	}
	if len(functionsIn(c.exprs()...)) == 0 {
		var assertions []proof.Assertion
		for _, a := range c.assumed {
			assertions = append(assertions, a.assert(givenBy{a.Cond}.Text()))
		}
		assertions = append(assertions, c.failure.assert(proof.Textf("the goal is false or undefined")))
		return []proof.Problem{{About: about, Assertions: assertions}}
	}
	about = proof.Textf("a step towards %v", about)
	for r := range c.how.remarks {
		if r.refuted != nil {
			problems = append(problems, proof.Problem{About: about, Assertions: r.refuted.assertions()})
		}
		if r.sign == nil {
			continue
		}
		for _, e := range r.sign.multipliedOut(r.sign.e) {
			found := r.sign.known[e]
			contrary := &problem{region: r.sign.region, atoms: []atom{{e: e, signs: found.signs.Complement()}}}
			t := &translation{problem: contrary, r: found.form.ring, box: found.form.box}
			problems = append(problems, proof.Problem{About: about, Assertions: t.assertions()})
		}
	}
	return problems
}

// functionsIn returns the nodes that polynomial conditions cannot define.
func functionsIn(roots ...expr.Expr) []expr.Expr {
	return slices.DeleteFunc(expr.Nodes(roots...), proof.Semialgebraic)
}

// assertions states a problem with its functions as symbols, and what the ring was told of those.
func (t *translation) assertions() (list []proof.Assertion) {
	add := func(f formula, reason string, args ...any) {
		list = append(list, f.assert(proof.Textf(reason, args...)))
	}
	spell := func(f ratfunc.Frac) expr.Expr { return f.Spell(t.r.Name, nil) }
	exprs := t.exprs()
	for _, v := range expr.Variables(exprs...) {
		add(inSpan(v, t.span(v)), "the range of %v", v)
	}
	for _, e := range expr.Nodes(exprs...) {
		if of, requirement := e.Domain(); requirement == expr.NonZero {
			add(has(of, ratfunc.NonZero), "a denominator is not 0")
		} else if requirement == expr.NonNegative {
			add(has(of, ratfunc.NonNegative), "a root is defined")
		}
	}
	for _, e := range functionsIn(exprs...) {
		if e.Op() == expr.OpExp {
			add(has(e, ratfunc.Positive), "the range of exp")
		}
		if image, ok := t.r.Image(e); ok && spell(image) != e {
			add(has(e.Sub(spell(image)), ratfunc.Zero), "the laws of exponents and logarithms, or an equal argument")
		}
	}
	for v, span := range t.box {
		if span != nil && t.r.Name(v).Op() != expr.OpVar {
			add(inSpan(t.r.Name(v), span), "the range of the function")
		}
	}
	for _, fact := range t.facts {
		var cases []formula
		for _, constraints := range fact.Cases {
			var parts []formula
			for _, c := range constraints {
				parts = append(parts, has(spell(c.F), c.Signs))
			}
			cases = append(cases, and(parts...))
		}
		add(or(cases...), "%v", fact.Origin.Reason)
	}
	for _, a := range t.atoms {
		add(formula{atom: &a}, "%v", givenBy{a.source})
	}
	return list
}

func inSpan(e expr.Expr, span *ratfunc.Span) formula { return allOf(spanAtoms(e, span)) }

func (f formula) assert(reason proof.Text) proof.Assertion {
	return proof.Assertion{Reason: reason, Formula: f.exported()}
}

func (f formula) exported() proof.Formula {
	if a := f.atom; a != nil {
		// An empty set of signs is never met, and a full one always.
		if relation := explain.Relation(a.signs); relation != "" {
			return proof.Formula{Relation: relation, Left: a.e}
		}
		return proof.Formula{Any: a.signs == 0}
	}
	whole := proof.Formula{Any: f.some}
	for _, part := range f.parts {
		whole.Parts = append(whole.Parts, part.exported())
	}
	return whole
}
