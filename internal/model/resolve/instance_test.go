package resolve

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

// instances lowers a claim with the given lines, which ";" separates.
func instances(t *testing.T, model, lines string, s Settings) []*claim.Instance {
	t.Helper()
	all, err := load(t, model+"\nclaim c\n "+strings.ReplaceAll(lines, ";", "\n")).Instances("c", s)
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func formatRange(r model.Range) string {
	brackets := map[bool]string{true: "()", false: "[]"}
	return fmt.Sprintf("%c%v, %v%c", brackets[r.LoOpen][0], r.Lo, r.Hi, brackets[r.HiOpen][1])
}

func formatCond(c claim.Cond) string {
	join := func(word string, parts []claim.Cond) string {
		var texts []string
		for _, part := range parts {
			texts = append(texts, formatCond(part))
		}
		return word + "(" + strings.Join(texts, ", ") + ")"
	}
	switch c := c.(type) {
	case *claim.Compare:
		return fmt.Sprint(c.Left, c.Relation, c.Right)
	case *claim.Approx:
		return fmt.Sprintf("%v is %v ± %v", c.Value, c.Target, c.Tolerance)
	case *claim.And:
		return join("and", c.Parts)
	case *claim.Or:
		return join("or", c.Parts)
	case *claim.Not:
		return join("not", []claim.Cond{c.Cond})
	case *claim.Iff:
		return join("iff", []claim.Cond{c.A, c.B})
	case *claim.Forall:
		word := "forall"
		for _, v := range c.Over {
			word += " " + v.Symbol.Name() + formatRange(v.Range)
		}
		return word + ": " + formatCond(c.Body)
	case *claim.Spectrum:
		return fmt.Sprint("stable ", c.Matrix)
	case *claim.Attracts:
		return fmt.Sprint("attracts ", c.Target.Points, " from ", formatCond(c.From))
	case *claim.Persistent:
		return fmt.Sprint("persistent ", c.Of)
	case *claim.Absorbing:
		return join("absorbing", c.Set)
	case *claim.Derived:
		return formatCond(c.Criteria[0])
	case *claim.Provided:
		return formatCond(c.Body) + " provided " + formatCond(c.Needs)
	}
	return fmt.Sprintf("%T", c)
}

// format prints an instance as "picks and variables | assumptions ⇒ shows".
func format(in *claim.Instance) string {
	var given, assumed, shown []string
	for _, p := range slices.Concat(in.Picks, in.Pinned) {
		given = append(given, p.Name+"="+p.Text)
	}
	for _, v := range in.Variables {
		given = append(given, v.Symbol.Name()+formatRange(v.Range))
	}
	for _, s := range in.Assumptions {
		assumed = append(assumed, formatCond(s.Cond))
	}
	for _, s := range in.Shows {
		shown = append(shown, formatCond(s.Cond))
	}
	return strings.Join(strings.Fields(strings.Join(given, " ")+" | "+strings.Join(assumed, "; ")+" ⇒ "+strings.Join(shown, "; ")), " ")
}

const algebra = `
param a = 0.5, b in (0, 1]
param c = 3
choice G(w) = line: w | square: w^2
k = 2
given wide
  set c = 4
  assume a < b`

const growth = `
state x in [0, inf)
param r in (0, 4)
N = 2*x
x(t+1) = r*x`

func TestLowering(t *testing.T) {
	for _, c := range []struct{ model, lines, set, want string }{
		{algebra, "show 0.1 + 0.2 == 0.3", "", "| ⇒ 0.3 == 0.3"},
		{algebra, "show a*c > 0", "b=1", "a(0, 1] | ⇒ a*3 > 0"},
		{algebra, "for a in [0.5, 2); show 0 < a < 1", "", "a[0.5, 1] | ⇒ and(0 < a, a < 1)"},
		{algebra, "for a in (2, 3); show a > 0", "", "a(0, 1] | a > 2 ⇒ a > 0"},
		{algebra, "for u in (0, a); show u < 1", "", "a(0, 1] u(0, inf) | u < a ⇒ u < 1"},
		{algebra, "for u in (0, a); show u < 1", "u=2", "u=2 a(0, 1] | 2 < a ⇒ 2 < 1"},
		{algebra, "for u in [0, pi]; for k, c in (1, 2); show u < k*c", "", "c(1, 2) k(1, 2) u[0, pi] | ⇒ u < k*c"},
		{algebra, "for a in {0, 0.5, 1}; show a > 0", "", "a=0.5 | ⇒ 0.5 > 0 // a=1 | ⇒ 1 > 0"},
		{algebra, "show G(a) > 0", "", "G=line a(0, 1] | ⇒ a > 0 // G=square a(0, 1] | ⇒ a^2 > 0"},
		{algebra, "set G(z) = k*z, a = 2*b; show G(a) > 0", "k=5", "k=5 b(0, 1] | 2*b > 0; 2*b <= 1 ⇒ 5*(2*b) > 0"},
		{algebra, "set a = 2; show 1 > 0", "a=2.0", "| 2 <= 1 ⇒ 1 > 0"},
		{algebra, "use wide; set c = 5; show c > 0", "", "a(0, 1] b(0, 1] | a < b ⇒ 5 > 0"},
		{algebra, "let m = G(a) with G = square, a = a/2; set G = line; show m < G(a)", "", "a(0, 1] | ⇒ (a/2)^2 < a"},
		{algebra, "let m = 2*a; let n = m with a = 0; show n < m", "", "a(0, 1] | ⇒ 0 < 2*a"},
		{algebra, "show a != 1 implies not b > 0 or a in (0, 1) iff b > 0", "a=1,b=1", "a=1 b=1 | ⇒ iff(or(not(not(1 == 1)), not(1 > 0), and(1 > 0, 1 < 1)), 1 > 0)"},
		{algebra, "show a approx 18.78% and -1.50e2 ≈ a", "", "a(0, 1] | ⇒ and(a is 0.1878 ± 0.00005, a is -150 ± 0.5)"},
		{algebra, "show forall(u, v in (0, a), w in {1, 2}, u < v*w)", "a=1", "a=1 | ⇒ forall u(0, 1) v(0, 1): and(u < v, u < v*2)"},
		{algebra, "show forall(u in (0, a), u < 1)", "", "a(0, 1] | ⇒ forall u(0, inf): or(not(u < a), u < 1)"},
		{algebra, "let M = [[1, 2], [3, 4]]; show det(M) < trace(M^2) < (2M*inv(M) - M)[2, 2]", "", "| ⇒ and(-2 < 29, 29 < -2)"},
		{algebra, `show \begin{pmatrix} a & 1 \\ \end{pmatrix} >= 0`, "", "a(0, 1] | ⇒ and(a >= 0, 1 >= 0)"},
		{algebra, "set a = 0.5; show diff(a^2*b, a) > 0", "", "b(0, 1] | ⇒ b > 0"},
		{algebra, "set b = a^2; show diff(b, a) > 0", "a=1", "a=1 | ⇒ 2 > 0"},
		{algebra, "let slope(v) = diff(v, a); show slope(a*c) > 0", "a=1", "a=1 | ⇒ 3 > 0"},
		{algebra, "show diff(ln(a), a) > 0", "", "a(0, 1] | ⇒ 1/a + 0*log(a) > 0"},
		{algebra, "show G''(a) > 0", "G=square", "G=square | ⇒ 2 > 0"},
		{growth, "show x(2) > N(1)", "", "r(0, 4) x[0, inf) | ⇒ r*(r*x) > 2*(r*x)"},
		{growth, "for n in {1, 2}; show x(n) > x(n - 1)", "r=3,x=1", "n=1 r=3 x=1 | ⇒ 3 > 1 // n=2 r=3 x=1 | ⇒ 9 > 3"},
		{growth, "for n in {1}; show x(2n + 1) > x(1 - n)", "r=3,x=2", "n=1 r=3 x=2 | ⇒ 54 > 0"},
		{growth, "show forall(m in {1, 2}, x(m) > 0)", "r=3,x=2", "r=3 x=2 | ⇒ and(6 > 0, 18 > 0)"},
		{growth, "show forall(x in (1, 2), x(1) < N)", "", "r(0, 4) | ⇒ forall x(1, 2): r*x < 2*x"},
		{growth, "show forall(r in {1, 2}, x(1) > 0)", "x=3", "x=3 | ⇒ and(3 > 0, 6 > 0)"},
		{growth, "let above(u) = forall(x in {1}, u > x); show above(N)", "x=3", "x=3 | ⇒ 6 > 1"},
		{"E' = E/2", "for E in equilibria; show E.E > 0", "", "| ⇒ E.E > 0"},
		{growth, "show x(r) > 0", "r=3,x=2", "r=3 x=2 | ⇒ 6 > 0"},
		{growth, "show diff(x(20), x) > 0", "r=2", "r=2 | ⇒ 1048576 > 0"},
		{growth, "for x in (1, 2); let big = N > 1; show attracts(origin, big)", "", "r(0, 4) | ⇒ attracts [[0]] from 2*x > 1"},
		{growth, "show invariant(x <= 1)", "", "r(0, 4) | ⇒ and(forall x[0, inf): and(r*x >= 0), forall x[0, inf): or(not(x <= 1), r*x <= 1))"},
		{growth, "show monotone", "", "r(0, 4) | ⇒ forall x[0, inf): and(r >= 0)"},
		{growth, "show permanent", "r=periodic(1, 2)", "r=periodic(1, 2) | ⇒ and(*claim.Bounded, persistent [x x])"},
		{growth, "show absorbing(x < 1, 1)", "r=periodic(2, 3)", "r=periodic(2, 3) | ⇒ and(forall x[0, inf): and(2*x >= 0, 3*x >= 0), forall x[0, inf): and(2*x < 1, 3*(2*x) < 1))"},
		{growth, "for s in (0, 9); set r = pulse(2, s); show stable(origin)", "", "s(0, 9) | s > 0; s < 4 ⇒ stable [[0]]"},
		{growth, "for C in cycles(2); show mean(N, C) > C[3].x", "", "r(0, 4) | ⇒ (2*C.x + 2*C[1].x)/2 > C[1].x"},
		{"x' = periodic(1, 2)*x^2", "show jacobian(point(x = 3)) > 0", "", "| ⇒ 216 > 0"},
		{"x' = y\ny' = 2x + 3y", "show charpoly(origin)[0] < charpoly(origin)[1]", "", "| ⇒ -2 < -3"},
		{"x(t+1) = x + x(t-1)", "show x(3) > 0", "x(-1)=1", "x(-1)=1 x(-inf, inf) | ⇒ x + 1 + x + (x + 1) > 0"},
		{"r = 2\nx' = r*x", "for r in (0, 1); show stable(origin)", "", "r(0, 1) | ⇒ stable [[r]]"},
	} {
		var got []string
		for _, in := range instances(t, c.model, c.lines, Settings{Set: []string{c.set}}) {
			got = append(got, format(in))
		}
		if strings.Join(got, " // ") != c.want {
			t.Errorf("%s with %q\ngot  %s\nwant %s", c.lines, c.set, strings.Join(got, " // "), c.want)
		}
	}
}

func TestTermsAreShared(t *testing.T) {
	in := instances(t, growth, `for E in equilibria; let m = equilibrium.x with r = r
 show m + equilibrium.N + limit(1/u, u) + limit(1/v, v) + x(100) + N(100) + orbit(x = 1).x > rho(origin)`, Settings{})[0]
	const want = "[*claim.Solution *claim.Solution *claim.Limit *claim.Iterate *claim.OrbitState *claim.Radius]"
	var got []string
	for _, term := range in.Terms {
		got = append(got, fmt.Sprintf("%T", term))
	}
	if fmt.Sprint(got) != want || !in.Terms[0].(*claim.Solution).Each || in.Terms[0].(*claim.Solution).System != in.Terms[3].(*claim.Iterate).System {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestHypotheses(t *testing.T) {
	f := load(t, algebra+"\nclaim c\n for a, u in (0, 0.5)\n use wide\n assume (0.1 < b < 0.9 and (a > 0.2 or u > 0.2))\n show u > 0")
	got, err := f.Hypotheses("c", Settings{})
	if want := []string{"a in (0, 0.5)", "a < b", "0.1 < b", "b < 0.9", "a > 0.2 or u > 0.2"}; err != nil || !slices.Equal(got, want) {
		t.Fatalf("got %q, %v", got, err)
	}
	all, err := f.Instances("c", Settings{Without: []string{got[0], "0.1<b", got[4]}, Assuming: []string{"u <= 0.25"}})
	if want := "a(0, 1] b(0, 1] u(0, 0.5) | a < b; b < 0.9; u <= 0.25 ⇒ u > 0"; err != nil || format(all[0]) != want {
		t.Errorf("got %s, %v", format(all[0]), err)
	}
}

func TestDistributions(t *testing.T) {
	const params = "param a = 1 ~ uniform(0, 2)\nparam b in (0, inf) ~ normal(8, 3)"
	in := instances(t, params, "for b ~ loguniform(1, 10); show share(a < b) > 0.5", Settings{})[0]
	if got := fmt.Sprint(in.Variables); got != fmt.Sprint([]claim.Variable{
		{Symbol: expr.Var("a"), Range: model.Range{Lo: expr.Int(0), Hi: expr.Int(2)}, Typical: 1, Distribution: claim.Distribution{Family: claim.Uniform, B: 2}},
		{Symbol: expr.Var("b"), Range: model.Range{Lo: expr.Int(0), Hi: expr.Inf(), LoOpen: true, HiOpen: true}, Typical: math.NaN(), Distribution: claim.Distribution{Family: claim.LogUniform, A: 1, B: 10}},
	}) {
		t.Errorf("got %s", got)
	}
	if got := format(instances(t, params, "show a < b", Settings{})[0]); got != "b(0, inf) | ⇒ 1 < b" {
		t.Errorf("without a share: got %s", got)
	}
}

// The expected slopes are those of the closed forms, which the test puts in for the solution.
func TestDiffThroughSolutions(t *testing.T) {
	const r = 3.2
	root := math.Sqrt((r - 3) * (r + 1))
	low, high := (r+1-root)/(2*r), (r+1+root)/(2*r)
	const logistic, forced = "x' = r*x*(1 - x)", "x' = periodic(r, 1)*x/(1 + x)"
	for _, c := range []struct {
		model, left string
		points      []float64
		want        float64
	}{
		{logistic, "diff(equilibrium.x, r)", []float64{1 - 1/r}, 1 / (r * r)},
		{logistic, "diff(diff(equilibrium.x, r), r)", []float64{1 - 1/r}, -2 / (r * r * r)},
		{logistic, "diff(mean(x, cycle(2)), r)", []float64{low, high}, -1 / (2 * r * r)},
		{logistic, "diff(det(jacobian(cycle(2))), r)", []float64{low, high}, 2 - 2*r},
		{forced, "diff(cycle(2).x, r)", []float64{(r - 1) / (r + 1), (r - 1) / 2}, 2 / ((r + 1) * (r + 1))},
		{forced, "diff(cycle(2)[1].x, r)", []float64{(r - 1) / (r + 1), (r - 1) / 2}, 0.5},
		{"x' = r*x(t-1)/(1 + x)", "diff(equilibrium.x, r)", []float64{r - 1, r - 1}, 1},
	} {
		for _, set := range []string{"", "r=3.2"} {
			in := instances(t, "param r in (3, 4)\n"+c.model, "show "+c.left+" > 0", Settings{Set: []string{set}})[0]
			if len(in.Terms) != 1 {
				t.Fatalf("%s: got the terms %v", c.left, in.Terms)
			}
			inputs := append(in.Terms[0].Defines(), expr.Var("r"))
			got := []float64{0}
			tape.Compile(inputs, []expr.Expr{in.Shows[0].Cond.(*claim.Compare).Left}).Float(append(c.points, r), got)
			if math.Abs(got[0]-c.want) > 1e-12 {
				t.Errorf("%s with %q: got %v, want %v", c.left, set, got[0], c.want)
			}
		}
	}
}

func TestReplayLeavesNothingOpen(t *testing.T) {
	f := load(t, `
param a, b in (0, 1)
param d in {1, 2}
choice G(w) = line: w | square: w^2
x(t+1) = a*G(x(t-d))
claim c
  for u in (0, b)
  show diff(x(1), a) > u
claim other
  for v in (0, 1)
  show v > 0`)
	all, err := f.Instances("c", Settings{})
	if err != nil || len(all) != 4 {
		t.Fatalf("got %d instances, %v", len(all), err)
	}
	for _, in := range all {
		set := []string{"v=1"}
		for _, p := range in.Picks {
			set = append(set, p.Name+"="+p.Text)
		}
		for _, v := range in.Variables {
			set = append(set, v.Symbol.Name()+"=0.25")
		}
		again, err := f.Instances("c", Settings{Set: set})
		if err != nil || len(again) != 1 || len(again[0].Variables)+len(again[0].Picks) > 0 || len(again[0].Pinned) != len(set)-1 {
			t.Errorf("%q: got %s, %v", set, format(again[0]), err)
		}
	}
}
