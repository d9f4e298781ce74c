package algebra

import (
	"math"
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// An atom says that e is defined and has one of the signs.
type atom struct {
	e     expr.Expr
	signs ratfunc.Signs
}

// A formula is an atom, or else says that all of its parts hold, or some.
type formula struct {
	atom  *atom
	some  bool
	parts []formula
}

var always, never = formula{}, formula{some: true}

func (f formula) is(constant formula) bool {
	return f.atom == nil && len(f.parts) == 0 && f.some == constant.some
}

func and(parts ...formula) formula { return join(false, parts) }
func or(parts ...formula) formula  { return join(true, parts) }

func join(some bool, parts []formula) formula {
	joined := formula{some: some}
	for _, part := range parts {
		switch {
		case part.is(formula{some: !some}):
			return part
		case part.atom == nil && part.some == some:
			joined.parts = append(joined.parts, part.parts...)
		default:
			joined.parts = append(joined.parts, part)
		}
	}
	if len(joined.parts) == 1 {
		return joined.parts[0]
	}
	return joined
}

func has(e expr.Expr, signs ratfunc.Signs) formula { return formula{atom: &atom{e, signs}} }

// says returns an atom, or a constant if the signs on the region settle it.
func (g *region) says(e expr.Expr, signs ratfunc.Signs) formula {
	switch possible := g.signs(e); {
	case possible&signs == 0:
		return never
	case possible.Within(signs):
		return always
	}
	return has(e, signs)
}

// domain returns formulas that hold wherever all the roots are defined, and
// wherever one is not. Some node then lacks what it needs of defined operands.
func (g *region) domain(roots ...expr.Expr) (defined, undefined formula) {
	var needs, lacks []formula
	seen := map[atom]bool{}
	need := func(e expr.Expr, signs ratfunc.Signs) {
		if !seen[atom{e, signs}] {
			seen[atom{e, signs}] = true
			needs, lacks = append(needs, g.says(e, signs)), append(lacks, g.says(e, signs.Complement()))
		}
	}
	for _, e := range expr.Nodes(slices.DeleteFunc(slices.Clone(roots), expr.Expr.Total)...) {
		g.left -= nodeWork / 4
		switch of, requirement := e.Domain(); requirement {
		case expr.Nothing:
		case expr.NonZero:
			need(of, ratfunc.NonZero)
		case expr.NonNegative:
			need(of, ratfunc.NonNegative)
		case expr.Positive:
			need(of, ratfunc.Positive)
		case expr.PowerBase:
			_, exponent := e.Operands()
			pole := and(g.says(of, ratfunc.Zero), g.says(exponent, ratfunc.Negative))
			lacks = append(lacks, g.says(of, ratfunc.Negative), pole)
		default:
			panic("algebra: unknown requirement of " + e.Op().String())
		}
	}
	return and(needs...), or(lacks...)
}

// A problem is a conjunction: a box, atoms, and choices that are yet to be
// split. It is never changed once built. The nil problem has no solution.
type problem struct {
	*region
	atoms   []atom
	choices []formula
}

// and returns the problem with a further formula.
func (p *problem) and(f formula) *problem {
	if p == nil || f.is(never) {
		return nil
	}
	q := &problem{p.region, slices.Clone(p.atoms), slices.Clone(p.choices)}
	if !q.add(f) {
		return nil
	}
	for _, a := range q.atoms {
		if q.signs(a.e)&a.signs == 0 {
			return nil
		}
	}
	return q
}

func (p *problem) add(f formula) bool {
	switch {
	case f.atom != nil:
		return p.addAtom(*f.atom)
	case f.some:
		p.choices = append(p.choices, f)
		return len(f.parts) > 0
	}
	return !slices.ContainsFunc(f.parts, func(part formula) bool { return !p.add(part) })
}

func (p *problem) addAtom(a atom) bool {
	if v, c, signs, ok := a.bound(); ok {
		span := p.span(v).Where(c, signs)
		if span == nil {
			return false
		}
		if p.region = p.with(v, span); span.Where(c, signs.Complement()) == nil || signs != ratfunc.NonZero {
			return true
		}
	}
	p.narrowRoughly(a)
	for i := range p.atoms {
		if p.atoms[i].e == a.e {
			a.signs &= p.atoms[i].signs
			p.atoms = slices.Delete(p.atoms, i, i+1)
			break
		}
	}
	p.atoms = append(p.atoms, a)
	return a.signs != 0
}

// narrowRoughly narrows the span of a variable that an atom compares with an
// irrational constant.
func (p *problem) narrowRoughly(a atom) {
	v, c := a.e.Operands()
	if a.e.Op() != expr.OpSub {
		return
	}
	if c.Op() == expr.OpVar {
		v, c, a.signs = c, v, a.signs.Neg()
	}
	if v.Op() != expr.OpVar || a.signs == ratfunc.NonZero || len(expr.Variables(c)) > 0 {
		return
	}
	x := p.enclose(c)
	lo, hi := x.Lo, x.Hi
	if a.signs&ratfunc.Negative != 0 {
		lo = math.Inf(-1)
	}
	if a.signs&ratfunc.Positive != 0 {
		hi = math.Inf(1)
	}
	p.region = p.with(v, narrowed(p.span(v), interval.New(lo, hi)))
}

// bound reads an atom as saying that v − c has one of the signs.
func (a atom) bound() (v expr.Expr, c *big.Rat, signs ratfunc.Signs, ok bool) {
	x, y := a.e.Operands()
	switch op := a.e.Op(); {
	case op == expr.OpVar:
		return a.e, new(big.Rat), a.signs, true
	case op == expr.OpNeg && x.Op() == expr.OpVar:
		return x, new(big.Rat), a.signs.Neg(), true
	case op == expr.OpSub && x.Op() == expr.OpVar && y.Op() == expr.OpConst:
		return x, y.Rat(), a.signs, true
	case op == expr.OpSub && x.Op() == expr.OpConst && y.Op() == expr.OpVar:
		return y, x.Rat(), a.signs.Neg(), true
	}
	return v, nil, 0, false
}

func (p *problem) exprs() []expr.Expr {
	exprs := make([]expr.Expr, len(p.atoms))
	for i, a := range p.atoms {
		exprs[i] = a.e
	}
	return exprs
}

// replacing returns the problem with nodes replaced by values that they equal
// at its solutions. Its choices are dropped.
func (p *problem) replacing(with map[expr.Expr]expr.Expr) *problem {
	if p == nil {
		return nil
	}
	var parts []formula
	for i, e := range p.substitute(with, p.exprs()...) {
		parts = append(parts, has(e, p.atoms[i].signs))
	}
	return (&problem{region: p.region}).and(and(parts...))
}
