package normalform

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
)

func fraction(random *rand.Rand) expr.Expr { return expr.Rat(big.NewRat(random.Int64N(1999)-999, 337)) }

func product(p, q []expr.Expr) []expr.Expr {
	out := slices.Repeat([]expr.Expr{zero}, len(p)+len(q)-1)
	for i, a := range p {
		for j, b := range q {
			out[i+j] = out[i+j].Add(a.Mul(b))
		}
	}
	return out
}

func TestFactorsAreRecovered(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for degree := range 7 {
		others, sum := []expr.Expr{one}, fraction(random)
		for range degree {
			others = append(others, fraction(random))
		}
		poly := product([]expr.Expr{one, sum.Neg(), one}, others)
		if f := FactorPair(poly); !f.Gap.IsZero() || f.Sum != sum || !slices.Equal(f.Others, others) {
			t.Errorf("%v: got %v, want the sum %v and the factor %v", poly, f, sum, others)
		}
		if poly[len(poly)-1] = poly[len(poly)-1].Add(one); FactorPair(poly).Gap.IsZero() {
			t.Errorf("%v has no pair with the product 1", poly)
		}
		for _, z := range []int{1, -1} {
			f := FactorReal(product([]expr.Expr{one, expr.Int(int64(-z))}, others), z)
			if !f.Gap.IsZero() || !slices.Equal(f.Others, others) {
				t.Errorf("at %d: got %v, want the factor %v", z, f, others)
			}
		}
	}
}

// hidden expands a scalar map of u, beside η ↦ η/3, in the coordinates x = 3u − v and y = 4u + v,
// where v = η − u² − mu. The critical eigenvector is then (3, 4), of length 5.
func hidden(t *testing.T, scalar string) *Expansion {
	t.Helper()
	parse := func(text string) expr.Expr {
		e, err := expr.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		return e
	}
	with := func(e expr.Expr, u, v expr.Expr) expr.Expr {
		return e.Substitute(map[expr.Expr]expr.Expr{expr.Var("u"): u, expr.Var("v"): v})
	}
	u, v := parse("(x + y)/7"), parse("(3*y - 4*x)/7")
	next := parse(scalar)
	nextV := parse("(v + u^2 + mu)/3 - mu").Sub(next.Mul(next))
	var step []expr.Expr
	for _, coordinate := range []string{"3*u - v", "4*u + v"} {
		step = append(step, with(with(parse(coordinate), next, nextV), u, v))
	}
	sys := &model.System{States: []expr.Expr{expr.Var("x"), expr.Var("y")}, Steps: [][]expr.Expr{step}}
	return At(sys, sys.Origin(), 0, 1, Parameter{expr.Var("mu"), zero})
}

func TestCoefficientsSurviveAChangeOfCoordinates(t *testing.T) {
	want := func(what string, got expr.Expr, a, b int64) {
		t.Helper()
		if got != expr.Rat(big.NewRat(a, b)) {
			t.Errorf("%s is %v, want %d/%d", what, got, a, b)
		}
	}
	want("the flip's coefficient", hidden(t, "-u + 2*u^2 - 7*u^3").Flip().Value, 2*2-7, 25)
	want("the pitchfork's coefficient", hidden(t, "u + 5*mu*u - 7*u^3").Unit().Cubic.Value, -7, 25)
	want("its speed", hidden(t, "u + 5*mu*u - 7*u^3").Unit().Mixed, 5, 1)
	want("the discriminant", hidden(t, "u + 2*u^2 + 5*mu*u + 3*mu^2").Unit().Discriminant, 5*5-4*2*3, 1)
}
