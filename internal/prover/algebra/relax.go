package algebra

import (
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/prover/algebra/eliminate"
)

// A relaxation says how much is remembered of the functions when each becomes
// a symbol. Knowing more proves more, but takes more cases.
type relaxation struct {
	// split writes exp of a sum as a product, and log of a product as a sum.
	split bool
	// order is 0 for the range of each function, 1 for its sign and its
	// monotonicity, 2 for its tangent and 3 for a closer bound.
	order int
}

// relaxations returns those to try after the plainest has failed.
func relaxations(nodes []expr.Expr) []relaxation {
	if !slices.ContainsFunc(nodes, func(e expr.Expr) bool { return e.Op() == expr.OpExp || e.Op() == expr.OpLog }) {
		return []relaxation{{order: 1}, {order: 2}, {order: 3}}
	}
	return []relaxation{{split: true}, {order: 1}, {order: 2}, {split: true, order: 1}, {split: true, order: 2}, {order: 3}}
}

// A translation is a problem in a ring.
type translation struct {
	*problem
	relaxation
	r           *ratfunc.Ring
	box         ratfunc.Box
	constraints []eliminate.Constraint
	// splits are known facts about the functions, each a list of cases.
	splits [][][]eliminate.Constraint
	how    []means
}

// relax refutes the problem as one about rational functions.
func (p *problem) relax(how relaxation) (o outcome) {
	var candidate point
	p.inRing(how.split, p.available(), func(r *ratfunc.Ring) {
		t := &translation{problem: p, relaxation: how, r: r}
		var kept []expr.Expr
		for i, a := range slices.Backward(p.atoms) {
			// An atom that is too large is left out.
			r.Try(p.ctx, r.Left()/2, func() {
				c := t.constraint(r.From(a.e), a.signs)
				c.Goal = i == len(p.atoms)-1
				t.constraints = append(t.constraints, c)
				kept = append(kept, a.e)
			})
		}
		t.addLemmas(kept)
		result := t.cases(eliminate.New(r, t.box, t.constraints...), t.splits)
		if result.Refuted {
			o = outcome{refuted: true, how: merged(t.how, t.describe(result.Moves)...)}
		} else if result.Solution != nil {
			candidate = point{}
			for v, s := range r.Symbols() {
				if s.Expr.Op() == expr.OpVar && result.Solution[v] != nil {
					candidate[s.Expr] = expr.Rat(result.Solution[v])
				}
			}
		}
	})
	o.point = p.confirm(candidate)
	return o
}

func (t *translation) constraint(f ratfunc.Frac, signs ratfunc.Signs) eliminate.Constraint {
	t.cover(t.r, &t.box, f)
	return eliminate.Constraint{F: f, Signs: signs}
}

func (t *translation) assume(f ratfunc.Frac, signs ratfunc.Signs) {
	t.constraints = append(t.constraints, t.constraint(f, signs))
}

func (t *translation) use(phrase string) { t.how = merged(t.how, means{phrase: phrase}) }

// cases refutes the system under each combination of the splits.
func (t *translation) cases(s *eliminate.System, splits [][][]eliminate.Constraint) eliminate.Result {
	if s == nil || len(splits) == 0 {
		return s.Refute(t.ctx)
	}
	whole := eliminate.Result{Refuted: true}
	for _, c := range splits[0] {
		result := t.cases(s.With(c...), splits[1:])
		if !result.Refuted {
			return result
		}
		whole.Moves = append(whole.Moves, result.Moves...)
	}
	return whole
}

func (t *translation) describe(moves []eliminate.Move) (how []means) {
	for _, m := range moves {
		used, symbol := means{phrase: movePhrases[m.Kind]}, t.r.Symbols()[m.Symbol].Expr
		if strings.Contains(used.phrase, "%s") {
			used.on = symbol
		}
		if m.Value != (expr.Expr{}) {
			used.relation, used.value = relations[m.Signs], m.Value
		}
		how = merged(how, used)
	}
	return how
}

var relations = map[ratfunc.Signs]string{ratfunc.Negative: "<", ratfunc.NonPositive: "≤", ratfunc.Zero: "=", ratfunc.NonNegative: "≥", ratfunc.Positive: ">"}

var movePhrases = map[eliminate.Kind]string{
	eliminate.Solve:   "solve the equations for %s",
	eliminate.Reduce:  "divide by the equations, as polynomials in %s",
	eliminate.Bound:   "solve the inequalities for %s",
	eliminate.Minimum: "look for the extremes in %s at the ends and the critical points",
	eliminate.Power:   "take a power of %s as the variable",
	eliminate.Cases:   "take the signs of the factors in turn",
	eliminate.Order:   "take each ordering of the variables in turn",
	eliminate.Face:    "take the closed ends of %s by themselves",
	eliminate.Bisect:  "cut the range of %s into pieces",
}
