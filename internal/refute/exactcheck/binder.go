package exactcheck

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/floatcheck"
	"github.com/verdict/verdict/internal/refute/sample"
)

// innerTries is how many suspect points of each kind a binder looks at exactly.
// It looks at fewTries if each look takes another binder or a solution.
const innerTries, fewTries = 12, 3

// forall is false, with certainty, if its body is at some inner point. It is
// true, or merely undefined, only as far as samples go.
func (s *scope) forall(c *claim.Forall) outcome {
	point, inputs, _ := s.single(c.Reads())
	tries, algebraic := innerTries, s.program.CostOf(c.Body) == floatcheck.Algebra
	if !algebraic {
		tries = fewTries
	}
	seen, suspects := point.Quantify(c, tries)
	truth, margin, why := seen.Truth[0], seen.Margin[0], seen.Why(0)
	worst := outcome{truth: model.True}
	for _, x := range suspects {
		o := s.bodyAt(c, x)
		if o.truth == model.False && o.basis&reversible == 0 {
			return o
		}
		if o.truth < worst.truth {
			worst = o
		}
	}
	// A suspect of plain algebra that exact arithmetic cannot settle is only a near tie.
	nearTies := algebraic && inputs.Certifies() && worst.basis&Uniqueness == 0
	switch {
	case worst.truth <= model.Undefined:
		worst.basis |= Sampling
		return worst
	case truth == model.True:
	case truth != model.Unknown && (nearTies || worst.truth == model.True):
		margin = 0 // floats saw a failure or could not tell, and exact arithmetic found none
	default:
		o := unsettled(cmp.Or(worst.why, why, tooClose))
		o.basis = Sampling
		return o
	}
	held := c.Text + " held at every point tried"
	return outcome{truth: model.True, margin: margin, basis: Sampling | inputs, details: []string{held}}
}

// bodyAt tests a quantifier's body at one point. It is true outside the ranges.
func (s *scope) bodyAt(c *claim.Forall, x []expr.Expr) outcome {
	inner, names := s.rebinding(claim.Symbols(c.Over)), make([]string, len(x))
	for i, v := range c.Over {
		if !inner.assign(v, x[i]) {
			return outcome{truth: model.True}
		}
		names[i] = v.Symbol.Name() + " = " + sample.Spell(x[i])
	}
	o := inner.test(c.Body)
	o.details = append(o.details, "at "+strings.Join(names, ", "))
	return o
}

// curveAt evaluates the expression of a supremum at the number that a float stands for.
func (s *scope) curveAt(t *claim.Sup, z float64) value {
	axis, inner := sample.NewAxis(t.Over), s.rebinding([]expr.Expr{t.Over.Symbol})
	if !inner.assign(t.Over, axis.Exact(z)) {
		return missing(unsettled(tooClose))
	}
	return inner.evalOne(t.Of)
}

// supremum is an estimate, unless its expression is found to be undefined somewhere.
func (s *scope) supremum(t *claim.Sup) value {
	point, inputs, failure := s.single(t.Reads())
	if failure != nil {
		return value{failure: failure}
	}
	scan := point.Scan(t)
	for _, z := range scan.Gaps[:min(len(scan.Gaps), fewTries)] {
		switch x := s.curveAt(t, z); {
		case x.failure == nil:
		case x.failure.truth == model.Undefined:
			where := fmt.Sprintf("at %s = %s", t.Over.Symbol.Name(), sample.Text(z))
			return value{failure: undefinedBecause(x.failure.basis, append(x.failure.details, where)...)}
		case len(t.Terms) > 0:
			x.failure.basis |= Sampling
			return x
		}
	}
	x := estimated(t.Value, scan.Value, scan.Err, "", Sampling|inputs)
	x.peak = scan.Peak
	return x
}

// exceeded settles a comparison of a supremum with a number that its expression
// exceeds at some point, provided that it is shown to be defined at all others.
func (s *scope) exceeded(c *claim.Compare) (outcome, bool) {
	relation, left, right := c.Relation, c.Left, c.Right
	if _, ok := s.program.Instance.Definer(left).(*claim.Sup); !ok {
		relation, left, right = relation.Mirror(), right, left
	}
	t, ok := s.program.Instance.Definer(left).(*claim.Sup)
	if !ok {
		return outcome{}, false
	}
	bound, axis := s.evalOne(right), sample.NewAxis(t.Over)
	for digits := 1; digits <= sample.MaxDigits && bound.failure == nil; digits += 1 + digits/3 {
		z := axis.Snap(s.value(left).peak, digits)
		x := s.curveAt(t, z)
		if x.failure != nil {
			break
		}
		sign, sure, gap := difference(x.Number, bound.Number)
		if !sure || sign <= 0 {
			continue
		}
		defined := &claim.Forall{Over: []claim.Variable{t.Over}, Terms: t.Terms, Body: claim.Defined("", t.Of)}
		attempt, basis := s.prove(defined)
		detail := fmt.Sprintf("%s: the function is %s at %s = %s, which exceeds %s",
			c.Text, figure(x.Number, 7), t.Over.Symbol.Name(), sample.Text(z), figure(bound.Number, 7))
		o := outcome{truth: model.True, margin: gap, basis: basis | x.basis | bound.basis, details: []string{detail}}
		if relation != claim.Greater && relation != claim.GreaterEq {
			o = o.negated()
		}
		return o, attempt.Proved && o.basis&reversible == 0
	}
	return outcome{}, false
}

// limit is exact for a rational function with rational coefficients.
func (s *scope) limit(t *claim.Limit) value {
	with := map[expr.Expr]expr.Expr{}
	var basis Basis
	for _, v := range t.Reads() {
		if x := s.value(v); x.failure == nil {
			if r, exact := x.Rat(); exact {
				with[v], basis = expr.Rat(r), basis|x.basis
			}
		}
	}
	if len(with) == len(t.Reads()) && len(t.Terms) == 0 {
		if limit, ok := ratfunc.Limit(t.Of.Substitute(with), t.Var); ok {
			return value{Number: exact.Constant(limit), basis: basis}
		}
	}
	s.estimate(t, Sampling)
	return s.values[t.Value]
}

// estimate takes a term's values from the float evaluator.
func (s *scope) estimate(t claim.Term, basis Basis) {
	point, inputs, failure := s.single(t.Reads())
	for _, v := range t.Defines() {
		if s.values[v] = (value{failure: failure}); failure == nil {
			x, err, why := point.Value(v)
			s.values[v] = estimated(v, x, err, why, basis|inputs)
		}
	}
}

// estimated returns the value of a variable that floats put within err of x.
func estimated(v expr.Expr, x, err float64, why string, basis Basis) value {
	switch {
	case math.IsNaN(x + err), math.IsInf(err, 0):
		o := unsettled(cmp.Or(why, "the value of "+v.Name()+" did not settle"))
		o.basis = basis & Sampling
		return missing(o)
	case math.IsInf(x, 1):
		return value{Number: exact.Constant(expr.Inf()), basis: basis}
	case math.IsInf(x, -1):
		return value{Number: exact.Constant(expr.Inf().Neg()), basis: basis}
	}
	return value{Number: exact.Around(x, err), basis: basis}
}
