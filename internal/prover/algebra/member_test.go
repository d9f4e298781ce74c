package algebra

import (
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

var halfLine = model.Range{Lo: zero, Hi: expr.Inf(), HiOpen: true}

func density(name string) claim.Variable {
	return claim.Variable{Symbol: expr.Var(name), Range: halfLine}
}

// survivorships returns the region of u, v ≥ 0 and of functions that fall, stay
// in (0, 1), and have a z·s(z) that rises to a finite limit, named after them.
func survivorships(t *testing.T, functions ...expr.Expr) *Prover {
	z := claim.Variable{Symbol: expr.Var("z"), Range: halfLine}
	p := New(t.Context(), []claim.Variable{density("u"), density("v")}, nil)
	for _, f := range functions {
		s := at(f, z.Symbol)
		member := claim.Variable{Symbol: f, Range: model.Reals(), Member: &claim.Member{Arguments: []claim.Variable{z}}}
		p = p.With([]claim.Variable{member})
		p = p.With(nil, &claim.Forall{Over: []claim.Variable{z}, Body: &claim.And{Parts: []claim.Cond{
			Is("", s, claim.Greater, zero), Is("", s, claim.Less, one), Is("", s.Diff(z.Symbol), claim.Less, zero),
			Is("", z.Symbol.Mul(s).Diff(z.Symbol), claim.Greater, zero),
		}}})
		p = p.WithLimit(&claim.Limit{Value: expr.Var("cap" + f.Name()), Var: z.Symbol, Of: z.Symbol.Mul(s)})
	}
	return p
}

func at(f, u expr.Expr) expr.Expr { return expr.Call{Function: f, Arguments: []expr.Expr{u}}.Expr() }

func TestWhatFollowsFromAClass(t *testing.T) {
	f := expr.Function("s", 0, true)
	u, v, limit := expr.Var("u"), expr.Var("v"), expr.Var("caps")
	s := func(x expr.Expr) expr.Expr { return at(f, x) }
	h := func(x expr.Expr) expr.Expr { return x.Mul(s(x)) }
	less := func(x, y expr.Expr) claim.Cond { return Is("", x, claim.Less, y) }
	atMost := func(x, y expr.Expr) claim.Cond { return Is("", x, claim.LessEq, y) }
	equal := func(x, y expr.Expr) claim.Cond { return Is("", x, claim.Equal, y) }
	for name, test := range map[string]struct{ given, goal claim.Cond }{
		"s falls":                      {less(u, v), less(s(v), s(u))},
		"z·s rises":                    {less(u, v), less(h(u), h(v))},
		"s is greatest at 0":           {&claim.And{}, atMost(s(u), s(zero))},
		"equal arguments":              {equal(u, v), equal(s(u), s(v))},
		"equal values":                 {equal(h(u), h(v)), equal(u, v)},
		"the limit is a bound":         {&claim.And{}, less(h(u), limit)},
		"the limit is positive":        {&claim.And{}, less(zero, limit)},
		"a composition rises":          {&claim.And{}, less(zero, h(h(u).Add(v)).Diff(u))},
		"three points":                 {less(u, v), less(s(v).Sub(s(zero)), s(u).Sub(s(zero)))},
		"false: s is convex":           {&claim.And{}, atMost(s(u.Add(v)).Add(s(zero)).Neg(), s(u).Add(s(v)).Neg())},
		"false: s falls strictly":      {&claim.And{}, less(s(u), s(zero))},
		"false: z²·s falls":            {less(u, v), less(v.Mul(h(v)), u.Mul(h(u)))},
		"false: √z·s rises":            {less(u, v), less(h(u).Mul(s(u)), h(v).Mul(s(v)))},
		"false: the slope is above −1": {&claim.And{}, less(one.Neg(), s(u).Diff(u))},
		"false: s is defined below 0":  {&claim.And{}, less(zero, s(u.Sub(one)))},
		"false: the limit is below 1":  {&claim.And{}, less(limit, one)},
	} {
		proved := survivorships(t, f).With(nil, test.given).Prove(test.goal).Proved
		if proved == strings.HasPrefix(name, "false") {
			t.Errorf("%s: proved is %v", name, proved)
		}
	}
}

func TestLimitsOfMembers(t *testing.T) {
	f, w := expr.Function("s", 0, true), expr.Var("w")
	p, twice := survivorships(t, f), w.Add(w)
	for e, want := range map[expr.Expr]expr.Expr{
		at(f, w):                   zero,
		w.Mul(at(f, twice)):        expr.Var("caps").Div(expr.Int(2)),
		w.Mul(w).Mul(at(f, w)):     expr.Inf(),
		at(f, w.Mul(at(f, w))):     at(f, expr.Var("caps")),
		at(f, one.Div(w)).Add(one): at(f, zero).Add(one),
	} {
		if got, ok := p.Limit(e, w); !ok || got != want && !p.Quick(Is("", got, claim.Equal, want)) {
			t.Errorf("the limit of %v is %v (%v), want %v", e, got, ok, want)
		}
	}
}

func TestADifferenceThatCannotRiseIsZero(t *testing.T) {
	f, g := expr.Function("f", 0, true), expr.Function("g", 0, true)
	z, u := density("z"), expr.Var("u")
	z.Range.LoOpen = true
	rising := survivorships(t, f, g).With(nil, &claim.Forall{
		Over: []claim.Variable{z},
		Body: Is("", at(f, z.Symbol).Diff(z.Symbol), claim.LessEq, at(g, z.Symbol).Diff(z.Symbol)),
	})
	same := Is("", at(f, u), claim.Equal, at(g, u))
	if rising.Prove(same).Proved || !rising.Prove(Is("", at(g, u), claim.LessEq, at(f, u))).Proved {
		t.Error("g − f rises to 0, so it is at most 0, but it need not be 0")
	}
	both := rising.With(nil, Is("", at(f, zero), claim.LessEq, at(g, zero)))
	if !both.Prove(same).Proved || !both.Prove(Is("", at(f, u).Diff(u), claim.Equal, at(g, u).Diff(u))).Proved {
		t.Error("g − f starts at or above 0 and rises to 0, so it is 0")
	}
}

func TestDecayOfMembers(t *testing.T) {
	s, f := expr.Function("s", 0, true), expr.Function("f", 0, true)
	u, v := expr.Var("u"), expr.Var("v")
	over := []claim.Variable{{Symbol: expr.Var("x"), Range: halfLine}, {Symbol: expr.Var("y"), Range: halfLine}}
	general := expr.Call{Function: f, Arguments: claim.Symbols(over)}.Expr()
	call := expr.Call{Function: f, Arguments: []expr.Expr{u, v}}.Expr()
	assuming := func(p *Prover, left expr.Expr, r claim.Relation, right expr.Expr) *Prover {
		return p.With(nil, &claim.Forall{Over: over, Body: Is("", left, r, right)})
	}
	member := claim.Variable{Symbol: f, Range: model.Reals(), Member: &claim.Member{Arguments: over}}
	p := survivorships(t, s).With([]claim.Variable{member})
	positive := assuming(p, general, claim.Greater, zero)
	factor := assuming(positive, general, claim.LessEq, one)
	for name, test := range map[string]struct {
		p       *Prover
		call    expr.Expr
		bounded bool
		inverse []expr.Expr
	}{
		"a survivorship": {p, at(s, u), true, []expr.Expr{u}},
		"its slope":      {p, at(s, u).Diff(u), false, nil},
		"positive":       {positive, call, false, nil},
		"a factor":       {factor, call, true, nil},
		"capped":         {assuming(factor, over[1].Symbol.Mul(general), claim.LessEq, u), call, true, []expr.Expr{v}},
		"not capped":     {assuming(factor, over[1].Symbol.Mul(general), claim.GreaterEq, u.Neg()), call, true, nil},
	} {
		bounded, inverse := test.p.Decay(test.call)
		if bounded != test.bounded || !slices.Equal(inverse, test.inverse) {
			t.Errorf("%s: got %v and %v", name, bounded, inverse)
		}
	}
}
