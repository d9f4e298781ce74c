package algebra

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// A point gives variables constant values.
type point = map[expr.Expr]expr.Expr

const (
	// samples and landmarks are the numbers of points tried before a costly method.
	samples, landmarks = 48, 100
	// A constant with this many bits before or after the point hints at
	// behaviour on a scale of its own.
	extremeBits = 20
)

// sample returns a solution among some scattered points, or nil.
func (p *problem) sample() point {
	if p.empty || slices.ContainsFunc(p.atoms, func(a atom) bool { return a.signs == ratfunc.Zero }) {
		return nil
	}
	t := p.tester()
	hull, random := p.hull(t.vars), rand.New(rand.NewPCG(1, 1))
	at, values := make([]float64, len(t.vars)), make([]float64, len(p.atoms))
	for range samples {
		if !p.spend(nodeWork + t.size) {
			break
		}
		for i, x := range hull {
			at[i] = scatter(random, x)
		}
		t.code.Float(at, values)
		holds := true
		for i, value := range values {
			holds = holds && value != 0 && signsOf(interval.Point(value))&p.atoms[i].signs != 0
		}
		if !holds {
			continue
		}
		x := make([]*big.Rat, len(at))
		for i := range x {
			x[i] = decimal(interval.Point(at[i]).Mul(interval.New(1-nearness, 1+nearness)).Intersect(hull[i]))
		}
		if found := t.solution(x); found != nil {
			return found
		}
	}
	return nil
}

// atLandmarks returns a solution whose coordinates are ends of their spans or
// constants of the formulas, or nil. Poles and narrow dips tend to lie there.
func (p *problem) atLandmarks() point {
	// Several equations at once are not met by chance.
	if len(slices.DeleteFunc(slices.Clone(p.atoms), func(a atom) bool { return a.signs != ratfunc.Zero })) > 1 {
		return nil
	}
	defer p.limit(quickWork)()
	t := p.tester()
	var constants []*big.Rat
	for _, e := range expr.Nodes(p.exprs()...) {
		if c := e.Rat(); c != nil {
			constants = append(constants, c)
			if size := c.Num().BitLen() - c.Denom().BitLen(); max(size, -size) > extremeBits {
				beyond := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(size, -size)/3+1)), nil))
				constants = append(constants, beyond, new(big.Rat).Inv(beyond))
			}
		}
	}
	marks, combinations := make([][]*big.Rat, len(t.vars)), 1
	for j, v := range t.vars {
		span := p.span(v)
		p.spend(nodeWork * len(constants))
		marks[j] = slices.DeleteFunc(append([]*big.Rat{span.Middle(), span.Lo, span.Hi}, constants...), func(c *big.Rat) bool {
			return c == nil || span.Where(c, ratfunc.Zero) == nil
		})
		combinations = min(combinations*len(marks[j]), landmarks+1)
	}
	x, random := make([]*big.Rat, len(t.vars)), rand.New(rand.NewPCG(1, 1))
	for i := 0; i < min(combinations, landmarks) && p.available() > 0; i++ {
		rest := i
		for j, m := range marks {
			if combinations > landmarks && i > 0 {
				rest = random.IntN(len(m))
			}
			x[j], rest = m[rest%len(m)], rest/len(m)
		}
		if found := t.solution(x); found != nil {
			return found
		}
	}
	return nil
}

// rounded returns a solution with its coordinates made short decimals, as far
// as it stays one, and with values for the region's other variables.
func (p *problem) rounded(at point) point {
	t := p.tester()
	x := t.coordinates(at)
	for j, exact := range x {
		for _, slack := range []float64{0.5, 0.05, nearness} {
			if x[j] = decimal(interval.Interval{}.FromRat(exact).Mul(interval.New(1-slack, 1+slack))); x[j].Cmp(exact) == 0 {
				break
			}
			if found := t.solution(x); found != nil {
				at = found
				break
			}
			x[j] = exact
		}
	}
	for v, span := range p.spans {
		if _, ok := at[v]; !ok {
			at[v] = expr.Rat(span.Middle())
		}
	}
	return at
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
	switch below, above := floatmath.Finite(x.Lo), floatmath.Finite(x.Hi); {
	case below && above:
		return min(x.Hi, max(x.Lo, float64(x.Lo*(1-u))+float64(x.Hi*u)))
	case below:
		return x.Lo + odds
	case above:
		return x.Hi - odds
	}
	return odds * float64(1-2*random.IntN(2))
}

// decimal returns the member of x with the fewest digits.
func decimal(x interval.Interval) *big.Rat {
	const exact = 17 // digits that tell any two floats apart
	if x.Contains(0) || !floatmath.Finite(x.Mid()) {
		return new(big.Rat)
	}
	for digits := 0; ; digits++ {
		text := strconv.FormatFloat(x.Mid(), 'e', digits, 64)
		if f, _ := strconv.ParseFloat(text, 64); x.Contains(f) || digits == exact {
			c, _ := new(big.Rat).SetString(text)
			return c
		}
	}
}
