package algebra

import (
	"context"
	"maps"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
)

// A Prover proves conditions on a region. It and its sub-regions share one
// budget, and are for one goroutine.
//
// A condition that reads a variable from outside the region, or that is not
// algebra, is never proved, and is ignored as an assumption.
type Prover struct {
	*budget
	variables []claim.Variable
	values    map[expr.Expr]expr.Expr
	// assumed holds the ranges and assumptions as they were read, and given the problem that they make.
	assumed []assumption
	given   *problem
}

// New returns a prover for the points of the ranges at which the assumptions
// are defined and true.
func New(ctx context.Context, vars []claim.Variable, assumptions []claim.Statement) *Prover {
	b := &budget{ctx: ctx, left: regionWork, renamed: map[expr.Expr]expr.Expr{}}
	everywhere := &region{budget: b, spans: map[expr.Expr]*ratfunc.Span{}, known: map[expr.Expr]estimate{}}
	conds := make([]claim.Cond, len(assumptions))
	for i, a := range assumptions {
		conds[i] = a.Cond
	}
	return (&Prover{budget: b, values: point{}, given: &problem{region: everywhere}}).With(vars, conds...)
}

// With returns a sub-region with further variables and assumptions. A variable
// that the region has already is narrowed.
func (p *Prover) With(vars []claim.Variable, assumptions ...claim.Cond) *Prover {
	q := &Prover{p.budget, slices.Clone(p.variables), maps.Clone(p.values), slices.Clip(p.assumed), p.given}
	for _, v := range vars {
		if i := slices.IndexFunc(q.variables, func(w claim.Variable) bool { return w.Symbol == v.Symbol }); i >= 0 {
			q.variables[i] = v
		} else if !q.Knows(v.Symbol) {
			q.variables, q.values[v.Symbol] = append(q.variables, v), v.Symbol
		}
		if v.Member != nil {
			q.declare(v)
		}
		q.assume(Within(v.Symbol, v.Range))
		if v.Range.Lo == v.Range.Hi {
			q.values[v.Symbol] = v.Range.Lo
		}
	}
	for _, c := range assumptions {
		q.assume(c)
	}
	return q
}

// Let returns the region with a name for an expression, which may be infinite.
// It returns p itself if the expression reads a variable from outside.
func (p *Prover) Let(name, value expr.Expr) *Prover {
	values, ok := scope{&region{budget: p.budget}, p.values}.lookup(value)
	if !ok {
		return p
	}
	q := *p
	q.values = maps.Clone(p.values)
	q.values[name] = values[0]
	return &q
}

// Knows reports whether v is one of the region's variables or names.
func (p *Prover) Knows(v expr.Expr) bool {
	_, ok := p.values[v]
	return ok
}

func (p *Prover) assume(c claim.Cond) {
	if p.given.empty {
		return
	}
	if all, ok := c.(*claim.And); ok {
		for _, part := range all.Parts {
			p.assume(part)
		}
		return
	}
	if len(p.given.domains) > 0 && slices.ContainsFunc(c.Reads(), expr.Expr.IsFunction) {
		defer p.conclude()
		if p.learn(c) {
			return
		}
	}
	f := p.scope().read(c).yes
	p.assumed = append(p.assumed, assumption{c, f})
	p.given = p.given.andPruned(f.pruned(c))
}

func (p *Prover) scope() scope { return scope{p.given.region, p.values} }

// Variables returns the region's variables, each with the range last given for it.
func (p *Prover) Variables() []claim.Variable { return slices.Clone(p.variables) }

// Reserve sees to it that work for a few goals is left, for a last resort that must not depend on what the
// methods before it have spent. The function that it returns takes back what it gave.
func (p *Prover) Reserve() (restore func()) {
	before := p.left
	p.left = max(p.left, p.floor+2*goalWork)
	return func() { p.left = min(p.left, before) }
}

// Context returns the one that ends the work.
func (p *Prover) Context() context.Context { return p.ctx }

// Exhausted reports whether the budget is spent or the context has ended.
func (p *Prover) Exhausted() bool { return p.available() == 0 }

// Build charges for some nodes of expressions that the caller is about to make,
// and reports whether it may.
func (p *Prover) Build(nodes int) bool { return p.spend(nodeWork * nodes) }

// Prove tries to show that a condition is defined and true on the whole region.
// Where it is not, Suspect is often a point that shows it.
func (p *Prover) Prove(c claim.Cond) claim.Attempt {
	var r record
	p.prove(c, thorough, goalWork, &r)
	return r.attempt()
}

// Quick is Prove with little work and the cheaper methods, for trying candidates.
func (p *Prover) Quick(c claim.Cond) bool {
	return p.prove(c, effort{}, quickWork, nil)
}

// Show is Quick, but returns the steps, for a rule to rest on.
func (p *Prover) Show(c claim.Cond) ([]proof.Step, bool) {
	var r record
	ok := p.prove(c, effort{}, quickWork, &r)
	return r.attempt().Steps, ok
}

// Sign returns a set that holds the signs of e on the region, as far as Quick
// can tell. It is AnySign unless e is shown to be defined.
func (p *Prover) Sign(e expr.Expr) ratfunc.Signs {
	if !p.Quick(Defined(e)) || p.given.empty {
		return ratfunc.AnySign
	}
	// On an empty region anything is defined, even if it reads unknown variables.
	value, known := p.scope().lookup(e)
	if !known {
		return ratfunc.AnySign
	}
	signs := p.given.signs(value[0])
	for _, sign := range []ratfunc.Signs{ratfunc.Negative, ratfunc.Positive, ratfunc.Zero} {
		if signs&sign == 0 || signs == sign || sign == ratfunc.Zero && signs == ratfunc.AnySign {
			continue
		}
		refute := func() outcome { return p.given.and(has(value[0], sign)).refute(len(p.given.choices), effort{}) }
		if p.withWork(quickWork, refute).refuted {
			signs &^= sign
		}
	}
	return signs
}

// Simplify returns e as a product of factors, which equals e wherever that is
// defined. It returns e itself if that takes too long.
func (p *Prover) Simplify(e expr.Expr) expr.Expr {
	return p.simplified(p.substitute(p.given.fixed, e)[0], quickWork)
}

func (p *Prover) simplified(e expr.Expr, work int) expr.Expr {
	p.inRing(false, work, func(r *ratfunc.Ring) { e = r.Expr(r.From(e)) })
	return e
}

// prove takes a condition apart into the goals that must all hold.
func (p *Prover) prove(c claim.Cond, e effort, work int, r *record) bool {
	each := func(parts ...claim.Cond) bool {
		for _, part := range parts {
			if !p.prove(part, e, work, r) {
				return false
			}
		}
		return true
	}
	if p.given.empty {
		r.proved(p, &claim.Or{}, always, p.given.sofar)
		return true
	}
	switch c := c.(type) {
	case *claim.And:
		return each(c.Parts...)
	case *claim.Forall:
		if !slices.ContainsFunc(c.Over, func(v claim.Variable) bool { return p.Knows(v.Symbol) }) {
			return p.With(c.Over).prove(entitled(c.Body, c.Text), e, work, r)
		}
	case *claim.Compare:
		if c.Relation == claim.Equal && r != nil && p.byOutline(c, r) {
			return true
		}
	case *claim.Provided:
		return each(c.Needs, c.Body)
	case *claim.Spectrum:
		if c.Is != claim.Stable {
			break
		}
		if test, ok := p.juryCriterion(c.Matrix); ok {
			if r != nil {
				r.add(p.jurySteps(c, test)...)
			}
			parts := []claim.Cond{Defined(append(needs(c), c.Reads()...)...)}
			for i, condition := range test.conditions {
				parts = append(parts, Is(juryName(i).Name()+" > 0", condition, claim.Greater, zero))
			}
			return each(parts...)
		}
	}
	defer p.limit(work)()
	failure := p.scope().read(c).notYes
	left, how := failure.pruned(nil)
	if left.is(always) && !algebraic(c, p.values) {
		e = effort{} // only an empty region could help
	}
	if !left.is(always) && !left.is(never) {
		how = append(how, saying("", "Suppose that the goal fails, so that %v.", left)...)
	}
	o := p.given.andPruned(left, how).refute(len(p.given.choices), e)
	if o.refuted {
		r.proved(p, c, failure, o.how)
	} else if r != nil {
		r.failed(p, c, p.suspect(c, o.point), p.available() < work/16)
	}
	return o.refuted
}

// entitled gives a disjunction, which has no words of its own, a text.
func entitled(c claim.Cond, text string) claim.Cond {
	if _, ok := c.(*claim.Or); !ok || text == "" {
		return c
	}
	return &claim.Not{Text: text, Cond: &claim.Not{Cond: c}}
}

// suspect turns a solution of the formula for a failure into values for the
// region's variables, unless the formula is too loose for that to mean much.
func (p *Prover) suspect(c claim.Cond, at point) point {
	if at == nil || !algebraic(c, p.values) || len(p.given.domains) > 0 {
		return nil
	}
	values := point{}
	for fresh, v := range p.renamed {
		// Several may stand for one bound variable, and then none is reported.
		if value, ok := at[fresh]; ok {
			if _, again := values[v]; again {
				value = expr.Expr{}
			}
			values[v] = value
		}
	}
	maps.DeleteFunc(values, func(_, value expr.Expr) bool { return value == expr.Expr{} })
	for _, v := range p.variables {
		value, ok := at[v.Symbol]
		if p.values[v.Symbol] != v.Symbol {
			value = p.values[v.Symbol]
		} else if !ok {
			value = expr.Rat(p.given.span(v.Symbol).Middle())
		}
		values[v.Symbol] = value
	}
	return values
}

// algebraic reports whether the formula for a condition's failure is exact.
func algebraic(c claim.Cond, known point) bool {
	var exact func(c claim.Cond, positive bool) bool
	every := func(parts []claim.Cond, positive bool) bool {
		return !slices.ContainsFunc(parts, func(part claim.Cond) bool { return !exact(part, positive) })
	}
	exact = func(c claim.Cond, positive bool) bool {
		switch c := c.(type) {
		case *claim.And:
			return every(c.Parts, positive)
		case *claim.Or:
			return every(c.Parts, positive)
		case *claim.Not:
			return exact(c.Cond, !positive)
		case *claim.Iff:
			return every([]claim.Cond{c.A, c.B}, true) && every([]claim.Cond{c.A, c.B}, false)
		case *claim.Forall:
			return positive && exact(c.Body, true)
		case *claim.Provided:
			return exact(c.Needs, true) && exact(c.Body, positive)
		case *claim.Derived:
			return exact(c.Means, positive)
		case *claim.Spectrum:
			return len(c.Matrix) <= 3 || c.Is == claim.Stable && len(c.Matrix) <= maxJury
		case *claim.Compare, *claim.Approx, *defined:
			return true
		}
		return false
	}
	return exact(c, true) && !slices.ContainsFunc(c.Reads(), func(v expr.Expr) bool { _, ok := known[v]; return !ok })
}
