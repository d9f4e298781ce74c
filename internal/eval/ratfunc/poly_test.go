package ratfunc

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/verdict/verdict/expr"
)

var variables = []expr.Expr{expr.Var("x"), expr.Var("y"), expr.Var("z")}

func rat(a, b int) *big.Rat { return big.NewRat(int64(a), int64(b)) }

// inRing runs f in a ring whose first symbols are the variables.
func inRing(t *testing.T, f func(r *Ring)) {
	t.Helper()
	r := NewRing()
	if !r.Try(t.Context(), 1e8, func() {
		for _, v := range variables {
			r.From(v)
		}
		f(r)
	}) {
		t.Fatal("the ring gave up")
	}
}

func randomPolynomial(random *rand.Rand, vars, depth int) expr.Expr {
	if depth == 0 {
		if random.IntN(3) == 0 {
			return expr.Rat(rat(random.IntN(9)-4, 1+random.IntN(3)))
		}
		return variables[random.IntN(vars)]
	}
	op := []expr.Op{expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpAdd}[random.IntN(4)]
	return expr.Apply(op, randomPolynomial(random, vars, depth-1), randomPolynomial(random, vars, random.IntN(depth)))
}

// valueAt evaluates by package expr's own folding of constants. It returns nil
// where e is undefined.
func valueAt(e expr.Expr, point *Point) *big.Rat {
	with := map[expr.Expr]expr.Expr{}
	for v, x := range variables {
		with[x] = expr.Rat(point[v])
	}
	return e.Substitute(with).Rat()
}

func randomPoint(random *rand.Rand) *Point {
	var point Point
	for v := range variables {
		point[v] = rat(random.IntN(41)-20, 1+random.IntN(7))
	}
	return &point
}

func TestArithmeticKeepsValues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		inRing(t, func(r *Ring) {
			for range 8 {
				a, b, point := randomPolynomial(random, 3, 4), randomPolynomial(random, 3, 2), randomPoint(random)
				huge := expr.Int(3).Pow(expr.Int(int64(random.IntN(90))))
				e := a.Mul(huge).Div(b).Add(b.Pow(expr.Int(2))).Sub(a.Div(huge))
				inner := randomPolynomial(random, 3, 2).Div(b)
				composed := e.Substitute(map[expr.Expr]expr.Expr{variables[0]: inner})
				want := valueAt(composed, point)
				if want == nil || valueAt(e, point) == nil || valueAt(inner, point) == nil {
					continue
				}
				f := r.Substitute(r.From(e), 0, r.From(inner))
				if got := r.Value(f, point); got == nil || got.Cmp(want) != 0 {
					t.Fatalf("%v at %v: got %v, want %v", composed, point[:3], got, want)
				}
				if got := valueAt(r.Expr(r.From(e)), point); got == nil || got.Cmp(valueAt(e, point)) != 0 {
					t.Fatalf("%v is spelled %v", e, r.Expr(r.From(e)))
				}
				if !r.Sub(f, r.From(composed)).IsZero() {
					t.Fatalf("two forms of %v differ", composed)
				}
			}
		})
	}
}

func TestDerivativeRemainderAndRefactor(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	x := variables[0]
	for range 300 {
		inRing(t, func(r *Ring) {
			// d has the root x = y, whatever its other factor is.
			other, point := randomPolynomial(random, 3, 2), randomPoint(random)
			point[0] = point[1]
			d := r.factor(r.expand(one, r.From(x.Sub(variables[1]).Mul(other).Add(x).Sub(x)).Numerator().factors))
			for _, factor := range r.From(randomPolynomial(random, 3, 4)).Factors() {
				p := factor.Poly
				if !r.Sub(r.Derivative(p, 0), r.From(r.Expr(p.Frac()).Diff(x))).IsZero() {
					t.Fatalf("wrong derivative of %v", r.Expr(p.Frac()))
				}
				if !r.Sub(r.Refactor(p.Frac()), p.Frac()).IsZero() {
					t.Fatalf("wrong factors of %v", r.Expr(p.Frac()))
				}
				for _, divisor := range d.Factors() {
					if divisor.Poly.Degree(0) == 0 || r.Value(divisor.Poly.Frac(), point).Sign() != 0 {
						continue
					}
					got := r.Value(r.remainder(p, divisor.Poly, 0), point)
					if got != nil && got.Cmp(r.Value(p.Frac(), point)) != 0 {
						t.Fatalf("wrong remainder of %v by %v", r.Expr(p.Frac()), r.Expr(divisor.Poly.Frac()))
					}
				}
			}
		})
	}
}

func TestLaterFactorsSplitEarlierOnes(t *testing.T) {
	x, y := variables[0], variables[1]
	inRing(t, func(r *Ring) {
		p := r.From(x.Mul(x).Sub(y.Mul(y))).Factors()[0].Poly
		r.From(x.Sub(y))
		if got := r.Refactor(p.Frac()); len(got.Factors()) != 2 {
			t.Errorf("x² − y² splits into %v", r.Expr(got))
		}
	})
}

func TestFunctionsShareSymbols(t *testing.T) {
	x, y := variables[0], variables[1]
	call := func(op expr.Op, e expr.Expr) expr.Expr { return expr.Apply(op, e) }
	two := expr.Int(2)
	for _, c := range []struct {
		left, right expr.Expr
		split, same bool
	}{
		{call(expr.OpExp, x.Add(y)), call(expr.OpExp, y.Add(x)), false, true},
		{call(expr.OpExp, two.Mul(x)).Mul(call(expr.OpExp, x.Neg())), call(expr.OpExp, x), false, true},
		{call(expr.OpExp, x.Add(y)), call(expr.OpExp, x).Mul(call(expr.OpExp, y)), true, true},
		{call(expr.OpExp, call(expr.OpLog, x)), x, false, true},
		{call(expr.OpLog, two.Div(x)), call(expr.OpLog, x.Div(two)).Neg(), false, true},
		{call(expr.OpSqrt, x).Add(y).Pow(two), x.Add(two.Mul(y).Mul(call(expr.OpSqrt, x))).Add(y.Mul(y)), false, true},
		{call(expr.OpSqrt, x.Mul(x)), x, false, false},
		{call(expr.OpLog, x.Mul(x)), two.Mul(call(expr.OpLog, x)), true, false},
	} {
		inRing(t, func(r *Ring) {
			r.SplitExponents = c.split
			if got := r.From(c.left.Sub(c.right)).IsZero(); got != c.same {
				t.Errorf("%v == %v: %v", c.left, c.right, got)
			}
		})
	}
}

func randomSpan(random *rand.Rand) *Span {
	lo := random.IntN(7) - 3
	s := &Span{rat(lo, 2), rat(lo+1+random.IntN(4), 2), random.IntN(2) == 0, random.IntN(2) == 0}
	if random.IntN(4) == 0 {
		s.Lo, s.LoOpen = nil, true
	}
	if random.IntN(4) == 0 {
		s.Hi, s.HiOpen = nil, true
	}
	return s
}

func member(s *Span, c *big.Rat) bool {
	return (s.Lo == nil || s.Lo.Cmp(c) < 0 || s.Lo.Cmp(c) == 0 && !s.LoOpen) &&
		(s.Hi == nil || s.Hi.Cmp(c) > 0 || s.Hi.Cmp(c) == 0 && !s.HiOpen)
}

// grid returns the span's multiples of 1/4 from −5 to 5, among which are its ends.
func grid(s *Span) (members []*big.Rat) {
	for k := -20; k <= 20; k++ {
		if member(s, rat(k, 4)) {
			members = append(members, rat(k, 4))
		}
	}
	return members
}

func TestSignHoldsEveryValue(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	settled := 0
	for range 500 {
		inRing(t, func(r *Ring) {
			e := randomPolynomial(random, 1+random.IntN(3), 3)
			box := Box{randomSpan(random), randomSpan(random), randomSpan(random)}
			signs := r.Signs(r.From(e), &box)
			if signs == AnySign {
				return
			}
			settled++
			for range 20 {
				var point Point
				for v := range variables {
					members := grid(box[v])
					point[v] = members[[]int{0, len(members) - 1, random.IntN(len(members))}[random.IntN(3)]]
				}
				if value := valueAt(e, &point); !SignOf(value.Sign()).Within(signs) {
					t.Fatalf("%v is %v at %v, outside the signs %03b", e, value, point[:3], signs)
				}
			}
		})
	}
	if settled < 200 {
		t.Errorf("only %d signs were settled", settled)
	}
}

// The roots are multiples of 1/2, so the grid meets every sign.
func TestSignIsExactForOneSymbol(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 400 {
		inRing(t, func(r *Ring) {
			product := r.From(variables[0].Mul(variables[0]).Add(expr.Int(1))).factors[0].Poly.terms
			for range 1 + random.IntN(3) {
				linear := terms{{unit(0, 1), integer{small: 2}}, {c: integer{small: int64(2*random.IntN(7) - 7)}}}
				for range 1 + random.IntN(3) {
					product = r.product(product, linear)
				}
			}
			p, box := r.intern(product), Box{randomSpan(random)}
			var want Signs
			for _, c := range grid(box[0]) {
				want |= SignOf(valueAt(r.Expr(p.Frac()), &Point{c, c, c}).Sign())
			}
			if got := r.Sign(p, &box); got != want {
				t.Fatalf("%v on %v: signs %03b, want %03b", r.Expr(p.Frac()), *box[0], got, want)
			}
		})
	}
}

func TestSpans(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for range 3000 {
		s, c, signs := randomSpan(random), rat(random.IntN(13)-6, 2), 1+Signs(random.IntN(7))
		if middle := s.Middle(); !member(&Span{s.Lo, s.Hi, true, true}, middle) {
			t.Fatalf("the middle of %v is %v", *s, middle)
		}
		part := s.Where(c, signs)
		for _, x := range grid(Line) {
			want := member(s, x) && SignOf(x.Cmp(c)).Within(signs)
			if got := part != nil && member(part, x); got != want && (want || signs != NonZero) {
				t.Fatalf("%v where x − %v has signs %03b is %v, wrong at %v", *s, c, signs, part, x)
			}
		}
	}
	if got := Simplest(rat(31415, 10000), rat(31416, 10000)); got.Cmp(rat(333, 106)) != 0 {
		t.Errorf("the simplest fraction near π is %v", got)
	}
}

func TestTryGivesUp(t *testing.T) {
	sum := variables[0].Add(variables[1]).Add(variables[2]).Add(expr.Int(1))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for name, c := range map[string]struct {
		ctx context.Context
		e   expr.Expr
	}{
		"too much work":    {t.Context(), sum.Pow(expr.Int(100)).Add(expr.Int(1))},
		"too high a power": {t.Context(), variables[0].Pow(expr.Int(200)).Add(expr.Int(1))},
		"division by zero": {t.Context(), sum.Div(sum.Sub(sum))},
		"an ended context": {ended, sum},
	} {
		if r := NewRing(); r.Try(c.ctx, 100_000, func() { r.From(c.e) }) || r.Spent() > 100_000 {
			t.Errorf("%s: finished, or spent %d", name, r.Spent())
		}
	}
}
