package expr

import (
	"strings"
	"testing"
)

func parse(t *testing.T, text string) Expr {
	t.Helper()
	e, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"-2^2": "-4", "-2**2": "-4", "2^2^3": "256", "2^-1": "0.5", "7+-3": "4", "8/4/2": "1", "1 - 2 - 3": "-4", "2*-3": "-6",
		"1e-3": "0.001", ".5": "0.5", "5.": "5", "1.5E+2": "150", "1e−3": "0.001", "18.78%": "0.1878", "0.1 + 0.2 - 0.3": "0",
		"1/3": "1/3", "1e-30": "1e-30", "12e20": "1.2e21", "2.5×10⁻³": "0.0025", `2 \times 10^{3}`: "2000",
		"r x(1-x)": "r*x*(1 - x)", "2x": "2*x", "(1-a)(1-b)": "(1 - a)*(1 - b)", "a(1-x)^2": "a*(1 - x)^2",
		"x² − a·b × c": "x^2 - a*b*c", "a\u00a0+\u00a0∞": "a + inf", "γ₁ + γ_1 + γ1 + \\gamma_{1} + gamma1": "γ1 + γ1 + γ1 + γ1 + γ1", "ϕ/φ": "φ/φ",
		`$\frac{a}{b}\cdot\left(1 + e^{-x}\right)$`: "a/b*(1 + exp(-x))", "e": "exp(1)", "π/2": "pi/2",
		"ln(x) + pow(x, y) + min(a, b, c) + |x|": "log(x) + x^y + min(min(a, b), c) + abs(x)",
	} {
		if got := parse(t, text).String(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestParseErrors(t *testing.T) {
	for text, want := range map[string]string{
		"": "expected a number", "a/b c": "a/(b*c) or (a/b)*c", "a/b(c)": "ambiguous", "0,5": "write 0.5", "a ~= 1": "!=",
		"a < b": "not a number", "[[1]]": "not a number", "exp": "needs brackets", "f(a, b)": "not a function",
		"min(a)": "number of arguments", "9^9^9": "limit of 100000", "1e1001": "limit of 1000",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestSimplifyingKeepsTheDomain(t *testing.T) {
	for text, want := range map[string]string{
		"0*x": "0", "x - x": "0", "x^0": "1", "1*x/1 + 0": "x", "--x": "x", "0*(x/2)": "0",
		"0*(1/x)": "0*(1/x)", "x/x": "x/x", "0/x": "0/x", "log(x) - log(x)": "log(x) - log(x)", "sqrt(x)^0": "sqrt(x)^0",
		"1/0": "1/0", "0^-1": "0^(-1)", "exp(log(x))": "exp(log(x))", "inf - inf": "inf - inf", "0*tan(x)": "0*tan(x)",
	} {
		if got := parse(t, text).String(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestLaTeX(t *testing.T) {
	for text, want := range map[string]string{
		"R0hat + xstar + mu_max + rate": `\hat{R}_{0} + {x^{*}} + \mu_{\mathrm{max}} + \mathit{rate}`,
		"(a/b)^2*2":                     `\left(\frac{a}{b}\right)^{2} \cdot 2`,
		"a - (b - c)*(-d)":              `a - \left(b - c\right) \left(-d\right)`,
		"sqrt(abs(x))*1e-9":             `\sqrt{\left|x\right|} \cdot 10^{-9}`,
	} {
		if got := parse(t, text).LaTeX(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
