package conditions

import (
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/resolve"
)

// derive analyses a built-in case, or a model whose lines are joined by semicolons.
func derive(t *testing.T, text string, set ...string) (*resolve.Model, *Derivation) {
	t.Helper()
	source, ok := cases.Source(text)
	if !ok {
		source = []byte(strings.ReplaceAll(text, ";", "\n"))
	}
	c, err := cases.Parse("test", source)
	if err != nil {
		t.Fatal(err)
	}
	plain, err := (*resolve.File)(c).Model(resolve.Settings{Set: set})
	if err != nil {
		t.Fatal(err)
	}
	kept, err := (*resolve.File)(c).Symbolic(resolve.Settings{Set: set})
	if err != nil {
		t.Fatal(err)
	}
	d, err := Derive(t.Context(), plain, kept)
	if err != nil {
		t.Fatal(err)
	}
	return plain, d
}

// A reader evaluates a derivation's formulas as someone would from the page.
type reader struct {
	*Derivation
	values map[expr.Expr]float64
	where  []Definition
}

func (r reader) with(lists ...[]Definition) reader {
	r.where = slices.Concat(append(lists, r.where)...)
	return r
}

func (r reader) value(e expr.Expr) float64 {
	for _, f := range r.Functions {
		e = expr.Define(f.Symbol, []expr.Expr{f.Param}, f.Body, e)[0]
	}
	inputs := expr.Variables(e)
	in, out := make([]float64, len(inputs)), []float64{0}
	for i, v := range inputs {
		in[i] = r.variable(v)
	}
	tape.Compile(inputs, []expr.Expr{e}).Float(in, out)
	return out[0]
}

func (r reader) variable(v expr.Expr) float64 {
	if x, ok := r.values[v]; ok {
		return x
	}
	return r.value(r.where[slices.IndexFunc(r.where, func(d Definition) bool { return d.Name == v })].Value)
}

// check compares a spectrum with a matrix that was found by finite differences.
func (r reader) check(t *testing.T, s Spectrum, want *mat.Dense) (stable bool) {
	t.Helper()
	r = r.with(s.Where, s.Matrix.Where)
	for i, row := range s.Matrix.Entries {
		for j, e := range row {
			if got := r.value(e); !(math.Abs(got-want.At(i, j)) < 1e-5*(1+math.Abs(got))) {
				t.Fatalf("entry (%d, %d) is %v = %v, want %v", i, j, e, got, want.At(i, j))
			}
		}
	}
	var eigen mat.Eigen
	eigen.Factorize(want, mat.EigenNone)
	radius := 0.0
	for _, z := range eigen.Values(nil) {
		p, size := complex(0, 0), 0.0
		for _, c := range s.Coefficients {
			p, size = p*z+complex(r.value(c), 0), size*cmplx.Abs(z)+math.Abs(r.value(c))
		}
		if radius = max(radius, cmplx.Abs(z)); !(cmplx.Abs(p) < 1e-4*(1+size)) {
			t.Fatalf("the eigenvalue %v is no root of %v", z, s.Polynomial())
		}
	}
	holds := !slices.ContainsFunc(s.Conditions, func(c Condition) bool { return !(r.value(c.Expr) > 0) })
	if math.Abs(radius-1) > 1e-4 && holds != (radius < 1) {
		t.Fatalf("the radius is %v, but the conditions say %v: %v", radius, holds, s.Conditions)
	}
	return holds
}

func TestFormulasAgreeWithNumbers(t *testing.T) {
	random, counts := rand.New(rand.NewPCG(1, 2)), map[bool]int{}
	for text, equilibria := range map[string]int{
		"ackleh-deleenheer-2008": 1, "carter-predescu-2010": 2, "kon-saito-takeuchi": 2,
		"x' = 4*r*x*(1 - x)":                                                2,
		"x' = 1 - a*x^2 + y; y' = b*x":                                      2,
		"x' = x*exp(4*r*(1 - (x/K)^theta))":                                 2,
		"x' = 9*r*x/(1 + a*x)^b":                                            2,
		"f(p) = exp(-a*p); H' = 3*R*H*f(P); P' = c*H*(1 - f(P))":            2,
		"f(u) = u/(1 + u); g(u) = r*u^2; x' = f(g(x(t-1) + x)) + a*f(x)":    1,
		"x' = min(3*r*x, K)*max(0.4, y); y' = max(a*x, b*y) + 1":            0,
		"x' = a*x + b*x(t-2) - c*x(t-5)":                                    1,
		"x' = x*exp(periodic(a, 3*b) - x - y); y' = c*x + periodic(a, b)*y": 1,
	} {
		t.Run(text, func(t *testing.T) {
			m, d := derive(t, text)
			if len(d.Equilibria) != equilibria {
				t.Errorf("got %d equilibria, want %d", len(d.Equilibria), equilibria)
			}
			sys, params := m.System, m.System.Params()
			for range 8 {
				r := reader{d, map[expr.Expr]float64{}, d.Arguments}
				values := make([]float64, len(params))
				for k, p := range params {
					if values[k] = 0.05 + 0.9*random.Float64(); p.Name() == "Phi" || p.Name() == "phi" {
						values[k] *= 100
					}
					r.values[p] = values[k]
				}
				step := func(t int, y, x []float64) {
					tape.Compile(slices.Concat(sys.States, params), sys.Steps[t]).Float(slices.Concat(x, values), y)
				}
				period := func(y, x []float64) {
					copy(y, x)
					for t := range sys.Period() {
						step(t, y, y)
					}
				}
				jacobian := func(x []float64) *mat.Dense {
					j := mat.NewDense(len(x), len(x), nil)
					fd.Jacobian(j, period, x, &fd.JacobianSettings{Formula: fd.Central})
					return j
				}
				if d.NetRep != nil {
					r = r.with([]Definition{d.NetRep.Definition})
				}
				for _, e := range d.Equilibria {
					x, y := make([]float64, sys.Dim()), make([]float64, sys.Dim())
					for i := range x {
						x[i] = r.value(e.Point[sys.Copies[i]].Value)
					}
					// Finite differences need a smooth neighbourhood of moderate size.
					if j := jacobian(x); mat.Norm(j, 1) < 1e3 && slices.Max(x) < 1e3 && (x[0] == 0 || math.Abs(x[0]) > 1e-2) {
						if period(y, x); !mat.EqualApprox(mat.NewVecDense(len(x), x), mat.NewVecDense(len(y), y), 1e-9) {
							t.Fatalf("%v moves to %v", x, y)
						}
						counts[r.check(t, e.Spectrum, j)]++
					}
				}
				x := make([]float64, sys.Dim())
				r.values = maps.Clone(r.values)
				for i := range x {
					x[i] = random.Float64()
					r.values[d.States[i]] = x[i]
				}
				want := jacobian(x)
				for t, phase := range d.Phases {
					for i, state := range sys.States {
						r.values[expr.Var(fmt.Sprintf("%v(%d)", state, t))] = x[i]
					}
					r = r.with(phase.Where)
					step(t, x, x)
				}
				counts[r.check(t, d.General, want)]++
			}
		})
	}
	if counts[true] < 30 || counts[false] < 30 {
		t.Errorf("too few stable or unstable points were tried: %v", counts)
	}
}

func TestNetRep(t *testing.T) {
	var leslie strings.Builder
	leslie.WriteString("x0' = birth(f*x35)")
	for i := range 35 {
		fmt.Fprintf(&leslie, "; x%d' = s%d*x%d", i+1, i, i)
	}
	for _, c := range []struct{ model, set, want string }{
		{"carter-predescu-2010", "", "Phi*gamma^2/(1 - sigma)"},
		{"ackleh-deleenheer-2008", "gamma1=1,gamma2=1", "b*a1*a2/(1 - a2)"},
		{"ackleh-dib-jang-2007", "births=seasonal,p=3", "3*b*a1*a2/(1 - a3^3)"},
		{"x' = birth(a*x); y' = birth(b*y)", "", "max(a, b)"},
		{"x' = birth(a*y); y' = birth(b*x)", "", "sqrt(a*b)"},
		{"x' = birth(a*x + b*y); y' = birth(c*x + d*y)", "", "(a + d + sqrt((a - d)^2 + 4*b*c))/2"},
	} {
		if _, d := derive(t, c.model, c.set); d.NetRep == nil || d.NetRep.Value.String() != c.want {
			t.Errorf("%s: got %v, want %s", c.model, d.NetRep, c.want)
		}
	}
	if _, d := derive(t, leslie.String()); d.NetRep == nil || strings.Contains(d.NetRep.Value.String(), "-") || len(expr.Variables(d.NetRep.Value)) != 36 {
		t.Errorf("got %v, want the product of all 36 rates", d.NetRep)
	}
	if _, d := derive(t, "x' = birth(b*y); y' = x/2 + y"); d.NetRep != nil || !strings.Contains(d.Omitted[0], "never dies") {
		t.Errorf("got %v and %q for a stage that never dies", d.NetRep, d.Omitted)
	}
}

// Written out, this map has 2^40 terms.
func TestWorkLimit(t *testing.T) {
	text := "a0 = x"
	for i := range 40 {
		text += fmt.Sprintf("; a%d = r*a%d*(1 - a%[2]d)", i+1, i)
	}
	if _, d := derive(t, text+"; x' = a40"); d.Steps != nil || !strings.Contains(strings.Join(d.Omitted, ""), "too long") {
		t.Errorf("got the omissions %q", d.Omitted)
	}
}
