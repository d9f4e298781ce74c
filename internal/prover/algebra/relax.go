package algebra

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra/eliminate"
	"github.com/verdict/verdict/internal/prover/algebra/explain"
)

// A relaxation says how much is remembered of the functions when each becomes
// a symbol. Knowing more proves more, but takes more cases.
type relaxation struct {
	// split writes exp of a sum as a product, and takes the log or root of a product apart.
	split bool
	// order is 0 for the range of each function, 1 for its sign and its
	// monotonicity, 2 for its tangent and 3 for a closer bound.
	order int
}

// relaxations returns those to try after the plainest has failed.
func relaxations(nodes []expr.Expr) []relaxation {
	has := func(ops ...expr.Op) bool {
		return slices.ContainsFunc(nodes, func(e expr.Expr) bool { return transcendental(e) && slices.Contains(ops, e.Op()) })
	}
	if !has(expr.OpExp, expr.OpLog) {
		var list []relaxation
		if has(expr.OpSqrt, expr.OpPow) {
			list = append(list, relaxation{split: true})
		}
		if has(expr.OpSin, expr.OpCos, expr.OpAtan, expr.OpTanh) {
			list = append(list, relaxation{order: 1}, relaxation{order: 2}, relaxation{order: 3})
		}
		return list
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
	// facts are what is known about the functions. Those with one case are among the constraints too.
	facts []eliminate.Alternatives
	// contradiction ends the refutation, once there is one.
	contradiction *eliminate.Line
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
				c.Origin = &eliminate.Origin{Posed: a.e, Reason: givenBy{a.source}}
				c.Goal = i == len(p.atoms)-1
				t.constraints = append(t.constraints, c)
				kept = append(kept, a.e)
			})
		}
		t.addLemmas(kept)
		splits := slices.DeleteFunc(slices.Clone(t.facts), func(f eliminate.Alternatives) bool { return len(f.Cases) == 1 })
		result := eliminate.New(r, t.box, t.constraints...).Refute(p.ctx, splits...)
		if t.contradiction = result.Contradiction; t.contradiction != nil {
			o = refutedBy(argument{{method: "elimination", refuted: t}})
			if how.order > 0 {
				o.how[0].method = "bounds on the functions"
			}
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
	return eliminate.Pose(f, signs, nil)
}

// know adds the fact that one of some cases holds, for a reason that can follow "by".
func (t *translation) know(reason string, cases ...[]eliminate.Constraint) {
	origin := &eliminate.Origin{Reason: proof.Text{{Words: reason}}}
	t.facts = append(t.facts, eliminate.Alternatives{Origin: origin, Cases: cases})
	if len(cases) == 1 {
		for _, c := range cases[0] {
			c.Origin = origin
			t.constraints = append(t.constraints, c)
		}
	}
}

// assume adds the fact that f has one of the signs.
func (t *translation) assume(reason string, f ratfunc.Frac, signs ratfunc.Signs) {
	t.know(reason, []eliminate.Constraint{t.constraint(f, signs)})
}

func (t *translation) write(w *explain.Writer) []proof.Step {
	return w.Refutation(t.contradiction, &t.box, t.r.Name)
}
