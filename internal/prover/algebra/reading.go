package algebra

import (
	"maps"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

// A reading holds four formulas, each of which holds at least wherever a
// condition is as the field says. A condition is true, false or undefined.
type reading struct{ yes, no, notYes, notNo formula }

// opaque is the reading of a condition about which algebra knows nothing.
var opaque = reading{always, always, always, always}

func (r reading) not() reading { return reading{r.no, r.yes, r.notNo, r.notYes} }

func both(a, b reading) reading {
	return reading{and(a.yes, b.yes), or(a.no, b.no), or(a.notYes, b.notYes), and(a.notNo, b.notNo)}
}

func either(a, b reading) reading { return both(a.not(), b.not()).not() }

var truth = reading{always, never, never, always}

// A scope reads conditions on a region.
type scope struct {
	*region
	// values maps each variable that may occur to itself, or to what stands for it.
	values map[expr.Expr]expr.Expr
}

// lookup puts in the variables' values, if all are in scope.
func (s scope) lookup(roots ...expr.Expr) ([]expr.Expr, bool) {
	with := map[expr.Expr]expr.Expr{}
	for _, v := range expr.Variables(roots...) {
		value, ok := s.values[v]
		if !ok {
			return nil, false
		}
		if value != v {
			with[v] = value
		}
	}
	return s.substitute(s.fixed, s.substitute(with, roots...)...), true
}

func (s scope) read(c claim.Cond) reading {
	if !s.spend(nodeWork) {
		return opaque
	}
	switch c := c.(type) {
	case *claim.And:
		all := truth
		for _, part := range c.Parts {
			all = both(all, s.read(part))
		}
		return all
	case *claim.Or:
		some := truth.not()
		for _, part := range c.Parts {
			some = either(some, s.read(part))
		}
		return some
	case *claim.Not:
		return s.read(c.Cond).not()
	case *claim.Iff:
		a, b := s.read(c.A), s.read(c.B)
		return either(both(a, b), both(a.not(), b.not()))
	case *claim.Compare:
		return s.compare(c)
	case *claim.Approx:
		return s.compare(&claim.Compare{Text: c.Text, Relation: claim.LessEq, Left: c.Value.Sub(c.Target).Abs(), Right: c.Tolerance})
	case *claim.Spectrum:
		return s.spectrum(c)
	case *claim.Provided:
		needs, body := s.read(c.Needs), s.read(c.Body)
		return reading{
			and(needs.yes, body.yes), and(needs.yes, body.no),
			or(needs.notYes, body.notYes), or(needs.notYes, body.notNo),
		}
	case *claim.Derived:
		return s.read(c.Means)
	case *claim.Forall:
		return s.forall(c)
	case *defined:
		return s.strictly(c.roots, func([]expr.Expr) (yes, no formula) { return always, never })
	case *unproved:
		return reading{s.read(c.Cond).notYes, always, always, always}
	}
	return opaque
}

// strictly reads a condition that is undefined unless all the roots are defined.
func (s scope) strictly(roots []expr.Expr, cases func(roots []expr.Expr) (yes, no formula)) reading {
	roots, ok := s.lookup(roots...)
	if !ok || slices.Contains(expr.Nodes(roots...), expr.Inf()) {
		return opaque
	}
	defined, undefined := s.domain(roots...)
	yes, no := cases(roots)
	yes, no = and(defined, yes), and(defined, no)
	return reading{yes, no, or(undefined, no), or(undefined, yes)}
}

// gapSigns holds the signs of left − right for which each relation is true.
var gapSigns = [...]ratfunc.Signs{
	claim.Less: ratfunc.Negative, claim.LessEq: ratfunc.NonPositive, claim.Equal: ratfunc.Zero,
	claim.Greater: ratfunc.Positive, claim.GreaterEq: ratfunc.NonNegative,
}

// infinity returns the sign of e if it stands for inf or −inf, and else 0.
func (s scope) infinity(e expr.Expr) int {
	switch a, _ := e.Operands(); {
	case e.Op() == expr.OpInf:
		return 1
	case e.Op() == expr.OpNeg:
		return -s.infinity(a)
	case s.values[e] == expr.Inf():
		return 1
	case s.values[e] == expr.Inf().Neg():
		return -1
	}
	return 0
}

func (s scope) compare(c *claim.Compare) reading {
	signs := gapSigns[c.Relation]
	if left, right := s.infinity(c.Left), s.infinity(c.Right); left != 0 || right != 0 {
		finite := slices.DeleteFunc([]expr.Expr{c.Left, c.Right}, func(e expr.Expr) bool { return s.infinity(e) != 0 })
		return s.strictly(finite, func([]expr.Expr) (yes, no formula) {
			if ratfunc.SignOf(left - right).Within(signs) {
				return always, never
			}
			return never, always
		})
	}
	return s.strictly([]expr.Expr{c.Left, c.Right}, func(sides []expr.Expr) (yes, no formula) {
		gap := sides[0].Sub(sides[1])
		if sides[0] == sides[1] {
			gap = zero
		}
		return s.says(gap, signs), s.says(gap, signs.Complement())
	})
}

// Within says that v lies in a range.
func Within(v expr.Expr, r model.Range) claim.Cond {
	relation := map[bool]claim.Relation{true: claim.Greater, false: claim.GreaterEq}
	ends := &claim.And{}
	if r.BoundedBelow() {
		ends.Parts = append(ends.Parts, Is("", v, relation[r.LoOpen], r.Lo))
	}
	if r.BoundedAbove() {
		ends.Parts = append(ends.Parts, Is("", r.Hi, relation[r.HiOpen], v))
	}
	return ends
}

// forall reads a failure as a statement about new variables. That it holds can
// be used only at some chosen points.
func (s scope) forall(c *claim.Forall) reading {
	ranges := &claim.And{}
	for _, v := range c.Over {
		ranges.Parts = append(ranges.Parts, Within(v.Symbol, v.Range))
	}
	inner := scope{s.region, maps.Clone(s.values)}
	for _, v := range c.Over {
		inner.values[v.Symbol] = s.Rename(v.Symbol)
	}
	inRange := inner.read(ranges).yes
	box := (&problem{region: s.region}).and(inRange)
	if box.empty {
		return reading{always, inRange, inRange, always}
	}
	inner.region = box.region
	body := inner.read(c.Body)
	whole := reading{always, and(inRange, body.no), and(inRange, body.notYes), always}
	if failure, _ := whole.notYes.pruned(nil); failure.is(never) {
		return whole
	}
	falsity, _ := body.no.pruned(nil)
	for _, point := range slices.Concat(inner.instances(c, falsity), inner.solutions(c, c.Body)) {
		at := scope{s.region, maps.Clone(s.values)}
		for i, v := range c.Over {
			at.values[v.Symbol] = point[i]
		}
		instance := either(at.read(ranges).not(), at.read(c.Body))
		// A point that is undefined for some parameters says nothing there.
		_, undefined := s.domain(point...)
		whole.yes, whole.notNo = and(whole.yes, or(undefined, instance.yes)), and(whole.notNo, or(undefined, instance.notNo))
	}
	return whole
}

// instances chooses points for the bound variables: the middle, the ends, and
// in each variable either side of a root of the body.
func (s scope) instances(c *claim.Forall, failure formula) (points [][]expr.Expr) {
	const maxRoots = 2
	var middle, low, high []expr.Expr
	var bound []expr.Expr
	for _, v := range c.Over {
		bound = append(bound, s.values[v.Symbol])
		mid := expr.Rat(s.span(s.values[v.Symbol]).Middle())
		end := func(e expr.Expr, open bool) expr.Expr {
			if open {
				return mid
			}
			return e
		}
		middle, low, high = append(middle, mid), append(low, end(v.Range.Lo, v.Range.LoOpen)), append(high, end(v.Range.Hi, v.Range.HiOpen))
	}
	points = slices.CompactFunc([][]expr.Expr{low, middle, high}, slices.Equal)
	others := map[expr.Expr]expr.Expr{}
	for i, v := range bound {
		others[v] = middle[i]
	}
	found := 0
	for _, e := range failure.exprs() {
		for i, v := range bound {
			for _, root := range s.roots(e, v) {
				if root = root.Substitute(others); found == maxRoots || root.IsZero() {
					continue
				}
				found++
				for _, near := range []expr.Expr{root.Mul(expr.Int(2)), root.Div(expr.Int(2))} {
					points = append(points, slices.Replace(slices.Clone(middle), i, i+1, near))
				}
			}
		}
	}
	return points
}

// solutions returns the values of a lone bound variable at which the equations in part of the body may hold.
// That some value meets an equation can be shown only at one of those.
func (s scope) solutions(c *claim.Forall, part claim.Cond) (points [][]expr.Expr) {
	if equation, ok := part.(*claim.Compare); ok && equation.Relation == claim.Equal && len(c.Over) == 1 {
		gap := equation.Left.Sub(equation.Right).Substitute(s.values)
		for _, zero := range s.zeros(gap, s.values[c.Over[0].Symbol]) {
			points = append(points, []expr.Expr{zero})
		}
	}
	if _, nested := part.(*claim.Forall); !nested {
		for _, inner := range claim.Parts(part) {
			points = append(points, s.solutions(c, inner)...)
		}
	}
	return points
}

// defined says that some expressions are defined.
type defined struct{ roots []expr.Expr }

func (c *defined) Reads() []expr.Expr { return expr.Variables(c.roots...) }
func (c *defined) Wording() string    { return "Every term is defined" }

// Defined returns the condition that is true where the expressions are
// defined, and undefined elsewhere.
func Defined(roots ...expr.Expr) claim.Cond { return &defined{roots} }

type unproved struct{ claim.Cond }

func (c *unproved) Wording() string { return "" }

// Unless returns an assumption that c is false or undefined.
func Unless(c claim.Cond) claim.Cond { return &unproved{c} }

// Is returns a comparison.
func Is(text string, left expr.Expr, r claim.Relation, right expr.Expr) claim.Cond {
	return &claim.Compare{Text: text, Relation: r, Left: left, Right: right}
}

// Same says that two vectors are equal.
func Same(x, y []expr.Expr) claim.Cond {
	all := &claim.And{}
	for i := range x {
		all.Parts = append(all.Parts, Is("", x[i], claim.Equal, y[i]))
	}
	return all
}
