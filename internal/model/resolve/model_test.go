package resolve

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
)

func load(t *testing.T, text string) *File {
	t.Helper()
	f, err := Load("test.case", text)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func modelOf(t *testing.T, text string, set ...string) *Model {
	t.Helper()
	m, err := load(t, text).Model(Settings{Set: set})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// steps prints a model's updates, with " | " between the phases.
func steps(m *Model) string {
	var phases []string
	for _, step := range m.System.Steps {
		var updates []string
		for i, x := range step {
			updates = append(updates, m.System.States[i].String()+" → "+x.String())
		}
		phases = append(phases, strings.Join(updates, "; "))
	}
	return strings.Join(phases, " | ")
}

func checkSteps(t *testing.T, want string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		f, err := Load("test.case", text)
		if err != nil {
			t.Error(err)
			continue
		}
		if m, err := f.Model(Settings{}); err != nil {
			t.Error(err)
		} else if got := steps(m); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestSpellingsOfAnUpdate(t *testing.T) {
	checkSteps(t, "x → r*x*(1 - x)",
		"x(t+1) = r*x*(1 - x)", "x[t+1] = r x[t] (1 - x[t])", "x' = r x (1 - x)", "x′ = r·x·(1 − x)",
		"x(n+1) = r x(n)(1 - x(n))", "x(k+1) := r*x(k)*[1 - x(k)];", "x(1+t) = r*x*(1-x)", "x' = r*x(t)*(1 - x(t))",
		"x(t) = r*x(t-1)*(1 - x(t-1))", "x_n = r x_{n-1} (1 - x_{n-1})", "x_(n+1) = r*x_(n)*(1 - x_n)",
		"x_{n+1} = rx_n(1-x_n)", "x_{t + 1} = r x_{t} \\left(1 - x_{t}\\right).", "xₙ₊₁ = rxₙ(1 − xₙ)", "𝑥(𝑡+1) = 𝑟 𝑥 (1 − 𝑥)",
		"x(t+1)\u00a0=\u00a0r\u2009×\u2009x\u200b ∗ (1 – x)", "\tx(t+1)\t=\tr*x*(1-x)  # logistic\n\n",
		"$x_{n+1} = r \\cdot x_n \\times (1 - x_n)$", "$$x_{n+1} = r\\,x_n\\,\\bigl(1 - x_n\\bigr)$$", "\\[ x_{n+1} = r x_n \\{1 - x_n\\} \\]",
		"x_{n+1} = r x_n (1 - x_n), \\quad n = 0, 1, 2, \\ldots", "x_{n+1} = r x_n (1 - x_n), n ≥ 0.", "x(t+1) = r x (1 - x),   (1.2)",
		"(3) x(t+1) = r x (1 - x).", "x(t+1) = r*x*\n  (1 - x)", "x(t+1) = r*x*(1\n- x)", "x(t+1) = r*x*(1 -\n\n # crowding\n x)", "x(t+1) = r*x\n  * (1 - x)",
		"\\begin{equation}\\label{eq:1}\nx_{n+1} =\nr x_n % growth\n(1 - x_n) \\tag{1.1}\n\\end{equation}",
		"f(x) = r*x*(1 - x)\nx(t+1) = f(x(t))", "f(n) = r*n*(1 - n)\nx(n+1) = f(x(n))", "g(t) = r*x(t)\nx(t+1) = g(t)*(1 - x)",
		`{\displaystyle x_{n+1}=rx_{n}(1-x_{n}),}`, `{x}_{n+1} = r{x}_{n}\left(1-{x}_{n}\right)`, "x(t + 1) = rx(t)(1 − x(t))", "x(t+1) = r.*x(t).*(1-x(t));",
		`x_{n+1} = r x_n (1 - x_n) \quad n = 0, 1, \ldots`, `x_{n+1} = r x_n (1 - x_n), \quad \forall n \in \mathbb{N}_0`, "x_{t+1} = r x_t (1 - x_t), t ∈ ℤ⁺.",
		`x_{n+1} = r x_n (1 - x_n), \quad \text{for } n \geq 0`,
		"g_n = r x_n\nx_{n+1} = g_n (1 - x_n)")
}

func TestPastedSystems(t *testing.T) {
	checkSteps(t, "x → Phi*z/(1 + c_1*x + z); z → gamma*x + sigma*z",
		`x_{n+1} = \frac{\Phi z_n}{1 + c_1 x_n + z_n} \\ z_{n+1} = \gamma x_n + \sigma z_n`,
		`\begin{align*}
		   x_{n+1} &= \dfrac{\Phi z_n}{1+c_{1}x_n+z_n}, \nonumber \\[2pt]
		   z_{n+1} &= \gamma x_n \\
		           &\quad + \sigma z_{n}. \tag{2}
		 \end{align*}`,
		`\begin{eqnarray} x_{n+1} &=& \frac{\Phi z_n}{1+c_1x_n+z_n} \\ z_{n+1} &=& \gamma x_n+\sigma z_n \end{eqnarray}`,
		`\begin{equation} \begin{cases} x_{n+1} = \frac{\Phi z_n}{1+c_1x_n+z_n}, & \\ z_{n+1} = \gamma x_n + \sigma z_n, & n = 0, 1, \dots \end{cases} \end{equation}`,
		`\[ \left\{ \begin{array}{rcl} x_{n+1} & = & \frac{\Phi z_n}{1+c_1x_n+z_n} \\ z_{n+1} & = & \gamma x_n + \sigma z_n \\ \end{array} \right. \]`,
		`x_{n+1} = \frac{\Phi z_n}{1 + c_1 x_n + z_n} \qquad z_{n+1} = \gamma x_n + \sigma z_n`,
		"x_{n+1} = \\frac{\\Phi z_n}{1 + c_1 x_n + z_n}, \\quad n \\in \\mathbb{Z}^+\nz_{n+1} = \\gamma x_n + \\sigma z_n",
		`{\displaystyle {\begin{array}{rcl}x_{n+1}&=&{\frac {\Phi z_{n}}{1+c_{1}x_{n}+z_{n}}}\\z_{n+1}&=&\gamma x_{n}+\sigma z_{n}\end{array}}}`,
		"⎧ x(n+1) = Phi z/(1 + c_1 x + z),\n⎩ z(n+1) = gamma x + sigma z.",
		"param Phi, c_1, gamma, sigma\nx' = Φ z/(1 + c₁x + z), z' = γ x + σ z")
	checkSteps(t, "N → lambda*N*exp(-a*P); P → c*N*(1 - exp(-a*P))",
		`N_{t+1} = \lambda N_t e^{-aP_t} \\ P_{t+1} = cN_t(1-e^{-aP_t})`,
		`N_{t+1} = \lambda N_te^{-aP_t} \\ P_{t+1} = c N_t \left[1 - \exp\left(-a P_t\right)\right]`,
		`N_{t+1} = \lambda N_t \exp\{-a P_t\} \\ P_{t+1} = c N_t [1 - \mathrm{e}^{-a P_t}]`,
		"N(t+1) = lambda N exp[-a P]\nP(t+1) = c N (1 - e^(-a P))")
	checkSteps(t, "N_1 → b*N_2; N_2 → s*N_1",
		`N_{1,t+1} = b N_{2,t} \\ N_{2,t+1} = s N_{1,t}`, "N_1(t+1) = b N₂(t)\nN_2(t+1) = s N1")
	checkSteps(t, "x → x^2*y; y → x*y", `x_{n+1} = x^2_n y_n \\ y_{n+1} = x_ny_n`, `x_{n+1} = x_n^{2}y_n \\ y_{n+1} = x_{n}y_{n}`, "x' = x²y\ny' = x y")
	checkSteps(t, "x → bhat*x + Rbar0 + xstar",
		"param bhat, Rbar0, xstar\n"+`x_{n+1} = \hat{b} x_n + \bar R_0 + x^*`, "param bhat, Rbar0, xstar\nx' = b̂ x + R̄₀ + x^{*}")
	checkSteps(t, "x → phi*x + fit + mu_max", "param phi, fit, mu_max\nx' = ϕ x + ﬁt + µ_max", "param phi, fit, mu_max\n"+`x' = \varphi x + \mathit{fit} + \mu_{\mathrm{max}}`)
	checkSteps(t, "x → sqrt(x) + abs(x) + log(x) + cbrt(x) + 0.5",
		`x_{n+1} = \sqrt{x_n} + \left|x_n\right| + \ln x_n + \sqrt[3]{x_n} + \frac12`, "x' = √x + |x| + ln(x) + x**(1/3) + 50%")
}

func TestRunTogetherFactors(t *testing.T) {
	checkSteps(t, "x → a*b*x", `x_{n+1} = abx_n`, "param a, b\nx(t+1) = abx(t)", `x_{n+1} = abx_{n}`)
	checkSteps(t, "x → ab*x", "param a, b, ab\n"+`x_{n+1} = abx_n`)
	checkSteps(t, "x → ratex_n", `x_{n+1} = ratex_n`)
	checkSteps(t, "x → x_new", `x_{n+1} = x_new`)
	checkSteps(t, "J → s_A*A; A → s_J*J", `J_{t+1} = s_AA_t \\ A_{t+1} = s_\mathrm{J}J_t`, "J(t+1) = s_AA(t)\nA(t+1) = s_JJ(t)")
	checkSteps(t, "x_1 → r_1*x_2; x_2 → r_2*x_1", `x_1(t+1) = r_1x_2(t) \\ x_2(t+1) = r_2x_1(t)`)
	checkSteps(t, "x → r*x*exp(-x)", `x' = rxe^{-x}`, "f(u) = rue^{-u}\nx_{n+1} = f(x_n)", `x_{n+1} = rx_ne^{-x_n}`)
	checkSteps(t, "x → x*K*exp(-x) + age^2 + x_e^2 + atan(x)", "param K, age, x_e\n"+`x_{n+1} = x_n Ke^{-x_n} + age^{2} + x_e^{2} + \operatorname{atan}{(x_n)}`)
	checkSteps(t, "s → abs(s - 1)", "f(n) = abs(n - 1)\ns(n+1) = f(s)")
	checkSteps(t, "p → exp(p)", "f(t) = exp(t)\np(t+1) = f(p)")
	checkSteps(t, "x → Δt*exp(-x) + a/b", `x_{n+1} = \Delta t\, {\rm e}^{-x_n} + \frac ab`)
}

func TestMatrixUpdates(t *testing.T) {
	checkSteps(t, "J → a*J + b*A; A → c*J",
		"M = [[a, b], [c, 0]]\n[[J(t+1)], [A(t+1)]] = M*[[J], [A]]",
		`\begin{pmatrix} J_{t+1} \\ A_{t+1} \end{pmatrix} = \begin{pmatrix} a & b \\ c & 0 \end{pmatrix} \begin{pmatrix} J_t \\ A_t \end{pmatrix}.`,
		`M = \begin{bmatrix} a & b \\ c & 0 \end{bmatrix}
		 \begin{bmatrix}
		   J_{t+1} \\ A_{t+1}
		 \end{bmatrix} = \begin{bmatrix} 1 & 0 \\ 0 & 1 \end{bmatrix}
		 \begin{bmatrix} a & b \\ c & 0 \end{bmatrix}
		 \begin{bmatrix} J_t \\ A_t \\
		 \end{bmatrix}`,
		`\[ \left[ \begin{array}{c} J(t+1) \\ A(t+1) \end{array} \right] =
		    \left[ \begin{array}{cc} a & b \\ c & 0 \end{array} \right]
		    \left( \begin{array}{c} J(t) \\ A(t) \end{array} \right) \]`)
}

func TestImplicitProducts(t *testing.T) {
	for text, want := range map[string]string{
		"r x(1-x)": "r*x*(1 - x)", "2x": "2*x", "(1-a)(1-b)": "(1 - a)*(1 - b)", "a(1-x)": "a*(1 - x)",
		"a(1-x)^2": "a*(1 - x)^2", "x^a(1-x)^b": "x^a*(1 - x)^b", "x^2(1-x)": "x^2*(1 - x)", "-a(1-x)": "-a*(1 - x)",
		"a x/b": "a*x/b", "exp(x)^2": "exp(x)^2", "2^exp(x)": "2^exp(x)", "a/exp(x)": "a/exp(x)", "x(t)^2": "x^2", "a/x(t)": "a/x",
		"a(2)": "a*2", "x[1 + a]^2": "x*(1 + a)^2", "x(t)[1 - x]^2": "x*(1 - x)^2", "[[a + b]*x + 1]": "(a + b)*x + 1",
		"x(a - 1)": "x*(a - 1)", "x (2a)": "x*(2*a)", "pi(1 + x)": "pi*(1 + x)", "2e1 x": "20*x",
	} {
		checkSteps(t, "x → "+want, "x(t+1) = "+text)
	}
}

func TestUsersNamesHideBuiltins(t *testing.T) {
	names := "e E I beta gamma lambda rho k n mean count origin source title state claim set trace pi if else mod sign floor sinh sech Exp np"
	for name := range strings.FieldsSeq(names) {
		checkSteps(t, "x → "+name+"*(1 - x)", "param "+name+" = 2\nx(t+1) = "+name+"(1 - x)")
		checkSteps(t, "x → a*x", "param a\n"+name+" = a\nx(t+1) = "+name+"*x")
	}
	for name := range strings.FieldsSeq("e E I beta gamma lambda rho k n mean") {
		m := modelOf(t, "x(t+1) = "+name+"*x", name+"=0.25")
		if values, err := m.Values(m.System.Params()); err != nil || fmt.Sprint(values) != "[0.25]" {
			t.Errorf("undeclared %s: got %v, %v", name, values, err)
		}
	}
	m := modelOf(t, "x(t+1) = e*x")
	if values, err := m.Values(m.System.Params()); err != nil || math.Abs(tape.Constant(values[0])-math.E) > 1e-15 {
		t.Errorf("e with no setting: got %v, %v", values, err)
	}
}

func TestDelaysAndHigherOrders(t *testing.T) {
	checkSteps(t, "x → (alpha + beta*x)/(A + x(-1)); x(-1) → x",
		`x_{n+1} = \frac{\alpha + \beta x_n}{A + x_{n-1}}`, "x(t+2) = (alpha + beta*x(t+1))/(A + x)", "x(t) = (alpha + beta*x(t-1))/(A + x(t-2))")
	checkSteps(t, "x → x(-2) + y(-1); y → x; x(-1) → x; y(-1) → y; x(-2) → x(-1)",
		"x(t+1) = x(t-2) + y(t-1)\ny(t+1) = x", "param d = 2\nx(t+1) = x(t-d) + y(t+1-d)\ny(t+1) = x")
	checkSteps(t, "x → x(-1) + y(-1); y → x; x(-1) → x; y(-1) → y", "N = x + y\nx(t+1) = N(t-1)\ny(t+1) = x")
	checkSteps(t, "x → 2*x; y → 2*x + y", "x(t+1) = 2*x\ny(t+1) = x(t+1) + y", "x' = 2x\ny' = x' + y")
}

func TestForcing(t *testing.T) {
	checkSteps(t, "x → 0 | x → 0 | x → b*x", "x(t+1) = pulse(3, b)*x", "x(t+1) = periodic(0, 0, b)*x", "r_t = periodic(0, 0, b)\nx_{t+1} = r_t x_t")
	checkSteps(t, "x → a + x | x → b + x | x → a + 2*x | x → b + x | x → a + x | x → b + 2*x", "x(t+1) = periodic(a, b) + periodic(1, 1, 2)*x")
	checkSteps(t, "x → a*x | x → b*x", "choice r(t) = p: periodic(a, b) | q: a\nx(t+1) = r(t)*x", "choice r_n = p: periodic(a, b) | q: a\nx_{n+1} = r_nx_n")
	for _, set := range []string{"K = periodic(1, 2)", "K_n = periodic(1, 2)", "K(n) = periodic(1, 2)"} {
		m := modelOf(t, "K_n = periodic(3, 4)\nx_{n+1} = K_n x_n\nclaim c\n set "+set+"\n show bounded", set)
		if got := steps(m); got != "x → x | x → 2*x" {
			t.Errorf("%s: got %s", set, got)
		}
	}
	// The equation for x(1) has t = -1.
	checkSteps(t, "x → b*x(-1); x(-1) → x | x → a*x(-1); x(-1) → x", "x(t+2) = periodic(a, b)*x")
	m := modelOf(t, "param b, c\nx(t+1) = b*x", "b=pulse(2, 2*c),c=1")
	if got := steps(m); got != "x → 0 | x → 2*c*x" || len(m.Params) != 1 || m.Params[0].Value != expr.Int(1) {
		t.Errorf("two settings: got %s with %v", got, m.Params)
	}
}

func TestModelValues(t *testing.T) {
	m := modelOf(t, `
state J = K/2, A in [0, inf)
param b = 3, K = 10 in (0, inf)
param p = 2, twice = 2*b, spare
choice births = steady: b | seasonal: pulse(p, p*b)
R0 = twice/K
total = J + A
cap = limit(z/(1 + z), z)
J(t+1) = birth(births*A)
A(t+1) = J/(1 + A(t-1)/K)`, "births=seasonal, K=4", "A=J+1")
	var params []string
	for _, p := range m.Params {
		params = append(params, fmt.Sprint(p.Symbol, p.Value, p.Fixed, p.Range.BoundedBelow()))
	}
	for _, c := range [][2]string{
		{strings.Join(params, ", "), "b 3 false true, K 4 false true, p 2 true false, spare <none> false false"},
		{fmt.Sprint(m.Start), "[2 3 3]"},
		{fmt.Sprint(m.Definitions), "[{R0 2*b/K}]"},
		{fmt.Sprint(m.Picks), "[{births seasonal <none>}]"},
		{fmt.Sprint(m.System.Steps[1][0], m.System.Survival[1][0], m.System.Copies), "2*b*A 0 [0 1 1]"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
	if got, err := m.Quantity("--show", "total*births"); err != nil || fmt.Sprint(got) != "[0 (J + A)*(2*b)]" {
		t.Errorf("quantity: got %v, %v", got, err)
	}
	if _, err := m.Values([]expr.Expr{expr.Var("spare")}); err == nil || !strings.Contains(err.Error(), "--set spare=") {
		t.Errorf("missing value: got %v", err)
	}
	for text, want := range map[string]string{"S_0 = 9, R_0 = 0": "[9 0]", "R_0 = 2.5": "[<none> <none>]", "S0 = 9, R0 = 0, S(0) = 1": "[1 0]"} {
		if got := fmt.Sprint(modelOf(t, "S' = S/2\nR' = R + S/2\n"+text).Start); got != want {
			t.Errorf("%s: got the start %s", text, got)
		}
	}
	if got := fmt.Sprint(modelOf(t, "x(t+1) = x + x(t-1)\nx(0) = 1, x(-1) = 0").Start); got != "[1 0]" {
		t.Errorf("history: got %s", got)
	}
}

func TestFreeKeepsADefinitionAsASymbol(t *testing.T) {
	m, err := load(t, "param b = 2\nr = b^2\nx' = r*x").Model(Settings{Free: []string{"r"}})
	if err != nil {
		t.Fatal(err)
	}
	if r, err := m.Param("r"); err != nil || r.Value != expr.Int(4) || steps(m) != "x → r*x" {
		t.Errorf("got %s with %v, %v", steps(m), r, err)
	}
}

// Putting each function's body in place of its calls must give the model back.
func TestSymbolicKeepsFunctionNames(t *testing.T) {
	f := load(t, `
s(u) = a/(1 + u)
g(u) = u*y
x' = s(s(x)) + s(0) + s'(y)
y' = s(x) + g(x)`)
	symbolic, err := f.Symbolic(Settings{})
	if err != nil {
		t.Fatal(err)
	}
	if calls := expr.Calls(symbolic.System.Steps[0]...); len(calls) != 2 || len(symbolic.Functions) != 1 {
		t.Fatalf("got calls %v of %v", calls, symbolic.Functions)
	}
	s := symbolic.Functions[0]
	m, _ := f.Model(Settings{})
	got := expr.Define(s.Symbol, []expr.Expr{s.Param}, s.Body, symbolic.System.Steps[0]...)
	if !slices.Equal(got, m.System.Steps[0]) {
		t.Errorf("got %v, want %v", got, m.System.Steps)
	}
}

func TestFunctionsInPieces(t *testing.T) {
	const tent = `x_{n+1} = \begin{cases} 2x_n & 0 \le x_n \le 1/2 \\ 2 - 2x_n & 1/2 < x_n \le 1 \end{cases}`
	checkSteps(t, "x → if(x <= 0.5, 2*x, 2 - 2*x)", "state x in [0, 1]\n"+tent, "low = x <= 1/2\nx' = if(low, 2x, 2 - 2x)")
	// Beyond the ends that are printed there is no value.
	checkSteps(t, "x → if(x <= 0.5, 2*x, 2 - 2*x) + 0*sqrt(x) + 0*sqrt(1 - x)", tent)
	checkSteps(t, "x → if(x < 0, 1, if(x > 0, 2, sqrt(-1)))", `x' = \begin{cases} 1 & x < 0 \\ 2 & x > 0 \end{cases}`)
	checkSteps(t, "x → if(x <= 0, a/(1 - x), if(x < a, a, -1))",
		`x' = \begin{cases} a/(1 - x) & x \le 0 \\ a & 0 < x < a \\ -1 & x \ge a \end{cases}`)
	checkSteps(t, "x → r*max(x - h, 0)^2", "x' = r(x - h)_+^2", "x' = r[x - h]^{+}^2")
	checkSteps(t, "x → mod(2*x + y, 1); y → mod(x + y, 1)", "[[x'], [y']] = [[2, 1], [1, 1]]*[[x], [y]] mod 1")
	checkSteps(t, "x → cbrt(x)^2 + sign(x)*abs(x)^0.2 + x^0.2", `x' = x^(2/3) + \sqrt[5]{x} + x^0.2`)
	checkSteps(t, "x → x^(2/3) + x^(1/3)", "state x in [0, inf)\n"+`x' = x^(2/3) + \sqrt[3]{x}`)
}

func TestAnUnknownNameMayBeAFactor(t *testing.T) {
	checkSteps(t, "x → growth*(1 - x) + h*(x - x^2) + r*(x/K)", "x' = growth(1 - x) + h(x - x^2) + r(x/K)")
	checkSteps(t, "x → f*x + f", "x' = f(x) + f", "param f\nx' = f(x) + f")
}
