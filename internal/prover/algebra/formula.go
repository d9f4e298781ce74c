package algebra

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra/explain"
)

// An atom says that e is defined and has one of the signs.
type atom struct {
	e     expr.Expr
	signs ratfunc.Signs
	// source is the assumption that it comes from, or nil if an argument supposes it.
	source claim.Cond
}

// A formula is an atom, or else says that all of its parts hold, or some.
type formula struct {
	atom *atom
	// on, if not nil, is a region that holds all points of interest, and whose signs may settle the atom.
	on    *region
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

func has(e expr.Expr, signs ratfunc.Signs) formula { return formula{atom: &atom{e: e, signs: signs}} }

// says returns an atom about points of the region.
func (g *region) says(e expr.Expr, signs ratfunc.Signs) formula {
	f := has(e, signs)
	f.on = g
	return f
}

// pruned returns the formula without the atoms that the signs on their regions
// settle, and the signs that rule out alternatives. The atoms get the source.
func (f formula) pruned(source claim.Cond) (formula, argument) {
	if f.atom != nil {
		a := *f.atom
		a.source = source
		switch {
		case f.on == nil:
		case f.on.signs(a.e)&a.signs == 0:
			return never, argument{{sign: &signOn{f.on, a.e}}}
		case f.on.signs(a.e).Within(a.signs):
			return always, nil
		}
		return formula{atom: &a}, nil
	}
	parts := make([]formula, len(f.parts))
	var ruledOut argument
	for i, part := range f.parts {
		var why argument
		if parts[i], why = part.pruned(source); parts[i].is(formula{some: !f.some}) {
			return parts[i], why
		}
		ruledOut = append(ruledOut, why...)
	}
	return join(f.some, parts), ruledOut
}

// exprs returns the expressions of the formula's atoms.
func (f formula) exprs() (exprs []expr.Expr) {
	if f.atom != nil {
		return []expr.Expr{f.atom.e}
	}
	for _, part := range f.parts {
		exprs = append(exprs, part.exprs()...)
	}
	return exprs
}

// domain returns formulas that hold wherever all the roots are defined, and
// wherever one is not. Some node then lacks what it needs of defined operands.
func (g *region) domain(roots ...expr.Expr) (defined, undefined formula) {
	var needs, lacks []formula
	seen := map[atom]bool{}
	need := func(e expr.Expr, signs ratfunc.Signs) {
		if a := (atom{e: e, signs: signs}); !seen[a] {
			seen[a] = true
			needs, lacks = append(needs, g.says(e, signs)), append(lacks, g.says(e, signs.Complement()))
		}
	}
	for _, e := range expr.Nodes(slices.DeleteFunc(slices.Clone(roots), expr.Expr.Total)...) {
		g.left -= nodeWork / 4
		for _, inside := range g.callDomain(e) {
			need(inside.e, inside.signs)
		}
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
// split. It is never changed once built.
type problem struct {
	*region
	atoms   []atom
	choices []formula
	// sofar is how it came from the problem that was posed. If empty is set, that shows that it has no solution.
	sofar argument
	empty bool
}

// and returns the problem with a further formula.
func (p *problem) and(f formula) *problem {
	f, ruledOut := f.pruned(nil)
	return p.andPruned(f, ruledOut)
}

// andPruned is and for a formula that has been pruned, with the argument that leads to it.
func (p *problem) andPruned(f formula, how argument) *problem {
	if p.empty {
		return p
	}
	q := &problem{
		region: p.region, atoms: slices.Clone(p.atoms), choices: slices.Clone(p.choices),
		sofar: slices.Concat(p.sofar, how),
	}
	q.add(f)
	for _, a := range q.atoms {
		if !q.empty && q.signs(a.e)&a.signs == 0 {
			q.sofar = append(q.sofar, remark{sign: &signOn{q.region, a.e}})
			q.contradict("That contradicts %v.", has(a.e, a.signs))
		}
	}
	return q
}

// only returns the problem of some atoms on the same box.
func (p *problem) only(atoms []atom) *problem { return &problem{region: p.region, atoms: atoms} }

// withChoices returns the problem with only its first n choices.
func (p *problem) withChoices(n int) *problem {
	return &problem{region: p.region, atoms: p.atoms, choices: p.choices[:n]}
}

func (p *problem) contradict(format string, args ...any) {
	p.empty, p.sofar = true, append(p.sofar, saying("", format, args...)...)
}

func (p *problem) add(f formula) {
	switch {
	case p.empty:
	case f.atom != nil:
		p.addAtom(*f.atom)
	case f.is(never):
		p.empty = true
	case f.some:
		p.choices = append(p.choices, f)
	default:
		for _, part := range f.parts {
			p.add(part)
		}
	}
}

func (p *problem) addAtom(a atom) {
	if v, c, signs, ok := a.bound(); ok {
		span := p.span(v).Where(c, signs)
		if span == nil {
			p.contradict("But %v cannot hold where %v.", has(a.e, a.signs), explain.InSpan(v, p.span(v)))
			return
		}
		// A span cannot leave out an inner point.
		if p.region = p.with(v, span); signs != ratfunc.NonZero || span.Where(c, ratfunc.Zero) == nil {
			return
		}
	}
	p.narrowRoughly(a)
	if i := slices.IndexFunc(p.atoms, func(b atom) bool { return b.e == a.e }); i >= 0 {
		earlier := p.atoms[i]
		if a.signs&earlier.signs == 0 {
			p.contradict("That contradicts %v, which holds by %v.", has(a.e, earlier.signs), givenBy{earlier.source})
		}
		if earlier.signs.Within(a.signs) {
			a.source = earlier.source
		}
		a.signs &= earlier.signs
		p.atoms = slices.Delete(p.atoms, i, i+1)
	}
	p.atoms = append(p.atoms, a)
}

// narrowRoughly narrows the span of a variable that an atom compares with an
// irrational constant.
func (p *problem) narrowRoughly(a atom) {
	v, c, signs, ok := a.irrationalBound()
	if !ok {
		return
	}
	// A simple fraction just beyond the constant keeps coefficients small. The atom itself stays.
	const slack = 0.001
	x, span := p.enclose(c), p.span(v)
	beyond := func(from, to float64, side ratfunc.Signs) {
		if lo, hi := new(big.Rat).SetFloat64(from), new(big.Rat).SetFloat64(to); lo != nil && hi != nil && from <= to {
			span = cmp.Or(span.Where(ratfunc.Simplest(lo, hi), side), span)
		}
	}
	if signs&ratfunc.Negative == 0 {
		beyond(x.Lo-slack*x.Mag(), x.Lo, ratfunc.NonNegative)
	}
	if signs&ratfunc.Positive == 0 {
		beyond(x.Hi, x.Hi+slack*x.Mag(), ratfunc.NonPositive)
	}
	p.region = p.with(v, span)
}

// irrationalBound is bound for a constant that is no fraction.
func (a atom) irrationalBound() (v, c expr.Expr, signs ratfunc.Signs, ok bool) {
	if a.e.Op() != expr.OpSub || a.signs == ratfunc.NonZero {
		return v, c, 0, false
	}
	v, c = a.e.Operands()
	if signs = a.signs; c.Op() == expr.OpVar {
		v, c, signs = c, v, signs.Neg()
	}
	return v, c, signs, v.Op() == expr.OpVar && len(expr.Variables(c)) == 0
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
	if p.empty {
		return p
	}
	var parts []formula
	for i, e := range p.substitute(with, p.exprs()...) {
		parts = append(parts, formula{atom: &atom{e, p.atoms[i].signs, p.atoms[i].source}})
	}
	return p.only(nil).andPruned(and(parts...), slices.Concat(p.sofar, saying("", "Put %v.", equations(with))))
}
