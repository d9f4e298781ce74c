package algebra

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// maxGuesses bounds the closed forms returned for one system.
const maxGuesses = 16

// Guess returns closed forms for the unknowns at which the expressions may all
// be zero. They are candidates only: some may be wrong, and some missing.
func (p *Prover) Guess(equations, unknowns []expr.Expr) [][]expr.Expr {
	defer p.limit(4 * quickWork)()
	return p.guess(equations, unknowns, unknowns)
}

// guess solves for the unknowns that are open. The values of the rest are in terms of those.
func (b *budget) guess(equations, open, values []expr.Expr) (found [][]expr.Expr) {
	if len(open) == 0 {
		return [][]expr.Expr{values}
	}
	var best []isolated
	for _, e := range equations {
		if ways := b.isolate(e, open); len(ways) > 0 && (best == nil || size(ways) < size(best)) {
			best = ways
		}
	}
	for _, way := range best {
		with := point{way.x: way.value}
		rest := slices.DeleteFunc(slices.Clone(open), func(v expr.Expr) bool { return v == way.x })
		if found = append(found, b.guess(b.substitute(with, equations...), rest, b.substitute(with, values...))...); len(found) > maxGuesses {
			return found[:maxGuesses]
		}
	}
	return found
}

// isolated says that x has a value in which it does not occur.
type isolated struct{ x, value expr.Expr }

func size(ways []isolated) (n int) {
	for _, way := range ways {
		n += len(expr.Nodes(way.value))
	}
	return n
}

// isolate returns the ways for e to be zero, or nil unless each of its factors
// can be solved for some unknown.
func (b *budget) isolate(e expr.Expr, unknowns []expr.Expr) (ways []isolated) {
	if !b.inRing(false, quickWork, func(r *ratfunc.Ring) { ways = isolate(r, r.From(e), unknowns) }) {
		return nil
	}
	return ways
}

func isolate(r *ratfunc.Ring, f ratfunc.Frac, unknowns []expr.Expr) (ways []isolated) {
	for _, factor := range f.Numerator().Factors() {
		var best []isolated
		solvable := true
		for _, x := range unknowns {
			holders := slices.DeleteFunc(slices.Clone(factor.Poly.Symbols()), func(v int) bool {
				return !slices.Contains(expr.Variables(r.Symbols()[v].Expr), x)
			})
			if len(holders) > 0 && best == nil {
				solvable = false
			}
			if len(holders) != 1 {
				continue
			}
			if found, ok := invert(r, factor.Poly, holders[0], x); ok && (best == nil || size(found) < size(best)) {
				best, solvable = found, true
			}
		}
		if !solvable {
			return nil
		}
		ways = append(ways, best...)
	}
	return ways
}

// invert solves p = 0 for symbol v, and then for the x inside it.
func invert(r *ratfunc.Ring, p *ratfunc.Poly, v int, x expr.Expr) (ways []isolated, ok bool) {
	var roots []expr.Expr
	switch c := r.Coefficients(p, v); len(c) {
	case 2:
		roots = []expr.Expr{r.Expr(r.Div(c[0], c[1]).Neg())}
	case 3:
		discriminant := r.Sub(r.Pow(c[1], 2), r.Mul(ratfunc.Int(4), r.Mul(c[0], c[2])))
		// Squares come out of the root. Their signs only exchange the two solutions.
		outside := ratfunc.Int(1)
		for _, factor := range discriminant.Factors() {
			outside = r.Mul(outside, r.Pow(factor.Poly.Frac(), factor.Power/2))
		}
		width := r.Expr(outside).Mul(expr.Apply(expr.OpSqrt, r.Expr(r.Div(discriminant, r.Pow(outside, 2)))))
		linear, twice := r.Expr(c[1].Neg()), r.Expr(r.Add(c[2], c[2]))
		roots = slices.Compact([]expr.Expr{linear.Add(width).Div(twice), linear.Sub(width).Div(twice)})
	default:
		return nil, false
	}
	s := r.Symbols()[v]
	for _, root := range roots {
		a, b := s.Expr.Operands()
		switch op := s.Expr.Op(); {
		case op == expr.OpVar:
			ways = append(ways, isolated{x, root})
			continue
		case op == expr.OpExp && root.IsZero():
			continue
		case op == expr.OpExp:
			root = expr.Apply(expr.OpLog, root)
		case op == expr.OpLog:
			root = expr.Apply(expr.OpExp, root)
		case s.Root > 0:
			root = root.Pow(expr.Int(int64(s.Root)))
		case op == expr.OpPow && !slices.Contains(expr.Variables(b), x):
			root = root.Pow(one.Div(b))
		default:
			return nil, false
		}
		ways = append(ways, isolate(r, r.From(a.Sub(root)), []expr.Expr{x})...)
	}
	return ways, true
}
