package algebra

import (
	"maps"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model/proof"
)

// byFolding uses each equation e = v, where v is a variable, to write v for e
// in the other atoms. On a cycle that turns a function of the image of one
// point into the same function of the next point, which keeps polynomials small.
func (p *problem) byFolding(e effort) outcome {
	last := len(p.atoms) - 1
	// For an inequality between known functions, elimination does as well.
	if e.folded || last < 0 || len(p.domains) == 0 && p.atoms[last].signs != ratfunc.NonZero {
		return outcome{}
	}
	with := p.foldable()
	if len(with) == 0 {
		return outcome{}
	}
	var parts []formula
	for _, a := range p.atoms {
		others := with
		if _, v, ok := a.definition(); ok {
			// The equation must not turn into v = v.
			others = maps.Clone(with)
			maps.DeleteFunc(others, func(_, value expr.Expr) bool { return value == v })
		}
		a.e = p.substitute(others, a.e)[0]
		parts = append(parts, formula{atom: &a})
	}
	defer p.limit(p.available() / 2)()
	e.folded = true
	how := saying("", "By the equations that are assumed, put %v.", equations(with))
	o := p.only(nil).andPruned(and(parts...), how).refute(0, e)
	o.point = nil
	return o
}

// definition reads an atom as saying that a compound expression equals a variable.
func (a atom) definition() (side, v expr.Expr, ok bool) {
	if a.signs != ratfunc.Zero || a.e.Op() != expr.OpSub {
		return side, v, false
	}
	if side, v = a.e.Operands(); side.Op() == expr.OpVar {
		side, v = v, side
	}
	return side, v, v.Op() == expr.OpVar && side.Op().Arity() > 0
}

// foldable returns, for the nodes that equal one side of an equation, the
// variable on its other side. It returns nil unless the goal has such a node.
func (p *problem) foldable() (with point) {
	var sides, variables []expr.Expr
	for _, a := range p.atoms {
		if side, v, ok := a.definition(); ok {
			sides, variables = append(sides, side), append(variables, v)
		}
	}
	if len(sides) == 0 {
		return nil
	}
	// A node that is much larger than a side will not equal it.
	const maxSide = 100
	goal := p.atoms[len(p.atoms)-1].e
	sizes := proof.WrittenSizes(goal, maxSide)
	// A ring of its own keeps these many symbols and factors out of the shared one.
	r := ratfunc.NewRing()
	with = point{}
	for _, node := range expr.Nodes(goal) {
		if node == goal || node.Op().Arity() == 0 || sizes[node] == maxSide || node.Op() == expr.OpPartial {
			continue
		}
		r.Try(p.ctx, min(estimateWork, p.available()/4-r.Spent()), func() {
			f := r.From(node)
			if i := slices.IndexFunc(sides, func(side expr.Expr) bool { return r.From(side).Same(f) }); i >= 0 {
				with[node], with[sides[i]] = variables[i], variables[i]
			}
		})
	}
	p.spend(r.Spent())
	return with
}

// propagated returns the problem in which a variable that equals an expression
// has only that expression's signs, or p if that says nothing new. It takes a
// solution that is not 0 in one state off the other faces, where its equations do.
func (p *problem) propagated() *problem {
	for _, a := range p.atoms {
		side, v, ok := a.definition()
		if !ok || !weak(p.signs(v)) {
			continue
		}
		if signs := p.signs(side) & p.signs(v); signs != p.signs(v) && signs != 0 {
			how := argument{{sign: &signOn{p.region, side}}}
			how = append(how, saying("", "So %v, as %v = %v.", has(v, signs), v, side)...)
			return p.only(p.atoms).andPruned(has(v, signs), how)
		}
	}
	return p
}
