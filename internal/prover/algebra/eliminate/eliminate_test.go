package eliminate

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
)

var variables = []expr.Expr{expr.Var("x"), expr.Var("y"), expr.Var("z")}

func small(random *rand.Rand) *big.Rat { return big.NewRat(random.Int64N(9)-4, 1+random.Int64N(3)) }

func randomFunction(random *rand.Rand, vars, depth int) expr.Expr {
	if depth == 0 {
		if random.IntN(4) == 0 {
			return expr.Rat(small(random))
		}
		return variables[random.IntN(vars)]
	}
	op := []expr.Op{expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpDiv}[random.IntN(7)]
	return expr.Apply(op, randomFunction(random, vars, depth-1), randomFunction(random, vars, random.IntN(depth)))
}

// spanAround returns a span that holds c, often as a closed end.
func spanAround(random *rand.Rand, c *big.Rat) *ratfunc.Span {
	end := func(side int64) (*big.Rat, bool) {
		switch random.IntN(4) {
		case 0:
			return nil, true
		case 1:
			return c, false
		}
		return new(big.Rat).Add(c, big.NewRat(side, 1+random.Int64N(3))), random.IntN(2) == 0
	}
	var s ratfunc.Span
	s.Lo, s.LoOpen = end(-1)
	s.Hi, s.HiOpen = end(1)
	return &s
}

// Each system is built around a solution, at which most constraints are tight,
// so that the solution is often the only one.
func TestSystemsWithASolutionAreNotRefuted(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const systems = 1500
	found := 0
	for range systems {
		r, vars := ratfunc.NewRing(), 1+random.IntN(3)
		r.Try(t.Context(), 200_000, func() {
			var box ratfunc.Box
			at := map[expr.Expr]expr.Expr{}
			for v, x := range variables {
				r.From(x)
				at[x] = expr.Rat(small(random))
				box[v] = spanAround(random, at[x].Rat())
			}
			text := fmt.Sprint(at, *box[0], *box[1], *box[2])
			var constraints []Constraint
			for range 1 + random.IntN(4) {
				e := expr.Int(0)
				for squares := range 1 + random.IntN(2) {
					part := randomFunction(random, vars, 1+random.IntN(3))
					if random.IntN(4) > 0 {
						part = part.Sub(part.Substitute(at))
					}
					if squares == 1 {
						e, part = e.Mul(e), part.Mul(part)
					}
					e = e.Add(part)
				}
				if value := e.Substitute(at).Rat(); value != nil {
					signs := ratfunc.SignOf(value.Sign()) | ratfunc.SignOf(random.IntN(3)-1)
					constraints, text = append(constraints, Pose(r.From(e), signs, nil)), fmt.Sprintf("%s\n%v in %03b", text, e, signs)
				}
			}
			result := New(r, box, constraints...).Refute(t.Context())
			if result.Contradiction != nil {
				t.Fatalf("refuted:\n%s", text)
			}
			if result.Solution != nil && (&System{ring: r, products: constraints}).solvedBy(result.Solution) {
				found++
			}
		})
	}
	if found < systems*3/4 {
		t.Errorf("solutions were found for only %d of %d systems", found, systems)
	}
	t.Logf("solutions were found for %d of %d systems", found, systems)
}

// The lines that a refutation rests on are all that a reader sees. So the given
// ones among them must be contradictory by themselves, at every point tried.
func TestARefutationNamesAllThatItNeeds(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	refuted := 0
	for range 400 {
		r := ratfunc.NewRing()
		r.Try(t.Context(), 100_000, func() {
			var box ratfunc.Box
			for v, x := range variables {
				r.From(x)
				box[v] = spanAround(random, small(random))
			}
			var constraints []Constraint
			for range 6 {
				e, signs := randomFunction(random, 2, 2), ratfunc.Signs(1+random.IntN(6))
				constraints = append(constraints, Pose(r.From(e), signs, &Origin{Posed: e}))
			}
			end := New(r, box, constraints...).Refute(t.Context()).Contradiction
			if end == nil {
				return
			}
			refuted++
			var needed []Constraint
			for _, l := range NewDependencies().Lines(end) {
				if l.Rule == Given {
					needed = append(needed, Constraint{Line: l})
				}
			}
			for range 30 {
				point := ratfunc.Point{small(random), small(random)}
				inBox := box[0].Where(point[0], ratfunc.Zero) != nil && box[1].Where(point[1], ratfunc.Zero) != nil
				if inBox && (&System{ring: r, products: needed}).solvedBy(&point) {
					t.Fatalf("the %d lines that are named hold at %v", len(needed), point[:2])
				}
			}
		})
	}
	if refuted < 200 {
		t.Errorf("only %d systems were refuted", refuted)
	}
}
