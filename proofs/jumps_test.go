package proofs

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

// A stepped is a formula in x and y with jumps, and its exact value, which is nil where it is undefined.
type stepped struct {
	text string
	at   func(x, y *big.Rat) *big.Rat
}

func floorOf(a *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(a.Num(), a.Denom())) }

// steppedOperations may return nil for a result that is undefined.
var steppedOperations = []struct {
	format string
	apply  func(a, b *big.Rat) *big.Rat
}{
	{"(%s + %s)", func(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }},
	{"(%s - %s)", func(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }},
	{"(%s*%s)", func(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }},
	{"(%s/%s)", func(a, b *big.Rat) *big.Rat {
		if b.Sign() == 0 {
			return nil
		}
		return new(big.Rat).Quo(a, b)
	}},
	{"floor(%s + %s)", func(a, b *big.Rat) *big.Rat { return floorOf(new(big.Rat).Add(a, b)) }},
	{"(-ceil(%s - %s))", func(a, b *big.Rat) *big.Rat { return floorOf(new(big.Rat).Sub(b, a)) }},
	{"sign(%s - %s)", func(a, b *big.Rat) *big.Rat { return big.NewRat(int64(a.Cmp(b)), 1) }},
	{"heaviside(%s - %s)", func(a, b *big.Rat) *big.Rat { return big.NewRat(int64(min(a.Cmp(b)+1, 1)), 1) }},
	{"(cbrt(%s)^3 - %s)", func(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }},
	{"mod(%s, %s)", func(a, b *big.Rat) *big.Rat {
		if b.Sign() == 0 {
			return nil
		}
		whole := floorOf(new(big.Rat).Quo(a, b))
		return whole.Sub(a, whole.Mul(whole, b))
	}},
}

func (p planter) stepped(depth int) stepped {
	if depth == 0 {
		c := big.NewRat(p.Int64N(9)-2, 4)
		return []stepped{
			{"x", func(x, _ *big.Rat) *big.Rat { return x }},
			{"y", func(_, y *big.Rat) *big.Rat { return y }},
			{"(" + c.String() + ")", func(_, _ *big.Rat) *big.Rat { return c }},
		}[p.IntN(4)%3]
	}
	a, b := p.stepped(depth-1), p.stepped(p.IntN(depth))
	if p.IntN(3) > 0 {
		op := steppedOperations[p.IntN(len(steppedOperations))]
		return stepped{fmt.Sprintf(op.format, a.text, b.text), func(x, y *big.Rat) *big.Rat {
			if u, v := a.at(x, y), b.at(x, y); u != nil && v != nil {
				return op.apply(u, v)
			}
			return nil
		}}
	}
	left, right, relation := p.stepped(p.IntN(depth)), p.stepped(0), p.pick("<", "<=", ">", ">=", "==", "!=")
	return stepped{fmt.Sprintf("if(%s %s %s, %s, %s)", left.text, relation, right.text, a.text, b.text), func(x, y *big.Rat) *big.Rat {
		u := left.at(x, y)
		if u == nil {
			return nil
		}
		holding := [...]string{" < <= != ", " <= >= == ", " > >= != "}[u.Cmp(right.at(x, y))+1]
		if strings.Contains(holding, " "+relation+" ") {
			return a.at(x, y)
		}
		return b.at(x, y)
	}}
}

// The quarters of the square [0, 2]² lie on most borders, so the least value
// among them is often taken at one point alone.
func TestNothingFalseIsProvedAcrossAJump(t *testing.T) {
	t.Parallel()
	const formulas = 300
	proved := 0
	for seed := range uint64(formulas) {
		p := planter{rand.New(rand.NewPCG(seed, 13))}
		g, defined := p.stepped(1+p.IntN(3)), true
		var least *big.Rat
		for i := range int64(81) {
			value := g.at(big.NewRat(i/9, 4), big.NewRat(i%9, 4))
			if defined = defined && value != nil; value != nil && (least == nil || value.Cmp(least) < 0) {
				least = value
			}
		}
		if least == nil {
			continue
		}
		claim := func(form string) string {
			return "claim c\n  for x, y in [0, 2]\n  show x + y >= 0 and " + fmt.Sprintf(form, g.text, least)
		}
		if text := claim(p.pick("%s > %v", "%s != %v", "exp(%s) > exp(%v)")); unsampled(t, text) == Proved {
			t.Errorf("seed %d: this is false, and is proved:\n%s", seed, text)
		}
		if text := claim("%s > %v - 1"); unsampled(t, text) == Proved {
			if proved++; !defined {
				t.Errorf("seed %d: this is undefined at some point, and is proved:\n%s", seed, text)
			}
		}
	}
	if proved < formulas/2 {
		t.Errorf("only %d bounds are proved", proved)
	}
}

// Each of these would follow from the slopes or the limits of its pieces, if it had no jump.
func TestNoTheoremForContinuousMapsCrossesAJump(t *testing.T) {
	t.Parallel()
	for _, c := range [][2]string{
		{"if(x == 3/7, x, x/2)", "attracts(origin)"},
		{"if(x <= 1, x/2, (x + 1)/2)", "attracts(origin)"}, // x(1) < x, but orbits from above tend to 1
		{"x/2 + ceil(x)/2 - sign(x)/2", "attracts(origin)"},
		{"x/2 + floor(x)/2", "count(equilibria) == 1"},
		{"x/2 + floor(x)", "bounded"},
		{"x/2 + heaviside(x - 1)", "attracts(origin)"},
		{"if(x < 1, 2*x/(1 + x/4), x/4)", "count(positive(equilibria)) == 1"},
		{"if(x < 1, (1 + x)/2, 1/4)", "count(equilibria) == 1"},
		{"if(x < 1, 2, 1/2)", "count(cycles(2)) == 0"},
		{"if(x == 3/7, 0, 2*x/(1 + x))", "persistent(x)"},
		{"if(x == 3/7, 0, 2*x/(1 + x))", "attracts(point(x = 1), x > 0)"},
		{"if(x == 0, 0, 1)", "stable(origin)"},
		{"x/2 + sign(x)", "stable(origin)"},
		{"mod(x, 1)", "monotone"},
		{"if(x < 1, x, x/2)", "monotone"},
		{"if(x == 0, 0, 1/x)", "bounded"},
		{"x", "forall(z in [0, 2], exp(z) - 3*floor(z) >= 1)"},
		{"x", "forall(z in [0, 1], exp(z) - 2*sign(z) >= 1)"},
		{"x", "limit(ceil(1/z), z) == 0"},
		{"x", "limit(if(1/z > 0, 1, 0), z) == 0"},
		{"x", "limit(mod(z, 1)/1, z) == 0"},
		{"x", "sup(z in [0, 1), z + floor(z)) == 2"},
		{"x", "sup(z in [0, 1], if(z > 0, 1/z, 0)) < inf"},
		{"x", "diff(floor(x), x) == 0"},
	} {
		text := "state x in [0, inf)\nx(t+1) = " + c[0] + "\nclaim c\n  show " + c[1]
		if unsampled(t, text) == Proved {
			t.Errorf("this is false, and is proved:\n%s", text)
		}
	}
}
