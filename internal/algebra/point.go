package algebra

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/interval"
	"github.com/verdict/verdict/internal/poly"
	"github.com/verdict/verdict/internal/tape"
)

// A point gives variables constant values.
type point = map[expr.Expr]expr.Expr

// samples is the number of points tried before a costly method.
const samples = 48

// solvedBy reports whether a point surely solves the problem's atoms. It first
// gives a value to each variable of the region that has none.
func (p *problem) solvedBy(at point) bool {
	for v, span := range p.spans {
		if _, ok := at[v]; !ok {
			at[v] = expr.Rat(span.Middle())
		}
	}
	for _, v := range expr.Variables(p.exprs()...) {
		if _, ok := at[v]; !ok {
			at[v] = zero
		}
		if p.span(v).Where(at[v].Rat(), poly.Zero) == nil {
			return false
		}
	}
	for i, e := range p.substitute(at, p.exprs()...) {
		if signs, defined := p.constantSigns(e); !defined || !signs.Within(p.atoms[i].signs) {
			return false
		}
	}
	return true
}

// constantSigns returns a set that holds the sign of an expression with no
// variables, and whether it is surely defined.
func (g *region) constantSigns(e expr.Expr) (poly.Signs, bool) {
	if c := e.Rat(); c != nil {
		return poly.SignOf(c.Sign()), true
	}
	x := g.enclose(e)
	return signsOf(x), x.Defined()
}

// sample returns a solution among some scattered points, or nil.
func (p *problem) sample() point {
	if p == nil || slices.ContainsFunc(p.atoms, func(a atom) bool { return a.signs == poly.Zero }) {
		return nil
	}
	exprs := p.exprs()
	vars, size := expr.Variables(exprs...), len(expr.Nodes(exprs...))
	code, hull := tape.Compile(vars, exprs), p.hull(vars)
	random := rand.New(rand.NewPCG(1, 1))
	at, values := make([]float64, len(vars)), make([]float64, len(exprs))
	for range samples {
		if !p.spend(nodeWork + size) {
			break
		}
		for i, x := range hull {
			at[i] = scatter(random, x)
		}
		code.Float(at, values)
		holds := true
		for i, value := range values {
			holds = holds && value != 0 && signsOf(interval.Point(value))&p.atoms[i].signs != 0
		}
		if !holds {
			continue
		}
		candidate := point{}
		for i, v := range vars {
			candidate[v] = decimal(interval.Point(at[i]).Mul(interval.New(1-nearness, 1+nearness)).Intersect(hull[i]))
		}
		if p.solvedBy(candidate) {
			return candidate
		}
	}
	return nil
}

// nearness is how far, relatively, a sample is moved to make it a short decimal.
const nearness = 1e-3

// scatter returns a point of x, often near an end or far along a half line.
func scatter(random *rand.Rand, x interval.Interval) float64 {
	u := float64(1+random.IntN(999)) / 1000
	if random.IntN(2) == 0 {
		u = u * u * u
	}
	odds := u / (1 - u)
	if random.IntN(2) == 0 {
		u, odds = 1-u, 1/odds
	}
	switch below, above := finite(x.Lo), finite(x.Hi); {
	case below && above:
		return min(x.Hi, max(x.Lo, float64(x.Lo*(1-u))+float64(x.Hi*u)))
	case below:
		return x.Lo + odds
	case above:
		return x.Hi - odds
	}
	return odds * float64(1-2*random.IntN(2))
}

func finite(x float64) bool { return x-x == 0 }

// decimal returns the member of x with the fewest digits.
func decimal(x interval.Interval) expr.Expr {
	const exact = 17 // digits that tell any two floats apart
	if x.Contains(0) || !finite(x.Mid()) {
		return zero
	}
	for digits := 0; ; digits++ {
		text := strconv.FormatFloat(x.Mid(), 'e', digits, 64)
		if f, _ := strconv.ParseFloat(text, 64); x.Contains(f) || digits == exact {
			c, _ := new(big.Rat).SetString(text)
			return expr.Rat(c)
		}
	}
}
