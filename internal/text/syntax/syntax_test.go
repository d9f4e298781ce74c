package syntax

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// tree writes a node with every operation in brackets, and its operator first.
func tree(n Node) string {
	form := func(head string, nodes ...Node) string {
		for _, child := range nodes {
			head += " " + tree(child)
		}
		return "(" + head + ")"
	}
	switch n := n.(type) {
	case nil:
		return "otherwise"
	case *Number:
		return n.Value.RatString()
	case *Name:
		return n.Key + strings.Repeat("'", n.Primes)
	case *Group:
		return tree(n.X)
	case *Unary:
		return form(n.Op, n.X)
	case *Binary:
		return form(strings.Replace(n.Op, Beside, "·", 1), n.X, n.Y)
	case *Chain:
		return form(strings.Join(n.Ops, ""), n.Terms...)
	case *Apply:
		return form(tree(n.X)+":", n.Args...)
	case *Builtin:
		return form(n.Function, n.Args...)
	case *Pieces:
		var parts []Node
		for _, row := range n.Rows {
			parts = append(parts, row.Condition, row.Value)
		}
		return form("pieces", parts...)
	case *Field:
		return form(".", n.X, n.Name)
	case *Matrix:
		rows := "matrix"
		for _, row := range n.Rows {
			rows += " " + form("row", row...)
		}
		return form(rows)
	case *In:
		return form("in", n.X, n.Domain)
	case *Interval:
		return form(fmt.Sprint("interval ", n.LoOpen, n.HiOpen), n.Lo, n.Hi)
	}
	panic(fmt.Sprintf("no form for %T", n))
}

func TestExpressions(t *testing.T) {
	for want, texts := range map[string][]string{
		"(- (- a b) c)":                      {"a - b - c", "a − b – c"},
		"(^ a (^ b c))":                      {"a^b^c", "a**b**c", "a^{b^c}"},
		"(- (^ a 2))":                        {"-a^2", "−a²"},
		"(+ a (* b c))":                      {"a + b*c", `a + b \cdot c`, "a + b×c", "a + b.*c"},
		"(· (· 2 a) b)":                      {"2a b", `2\,a\;b`},
		"(/ a (+ 1 b))":                      {"a/(1 + b)", `\frac{a}{1+b}`, `\dfrac {a} {1 + b}`},
		"(a: (- 1 x))":                       {"a(1 - x)", `a\left(1-x\right)`, "a[1 - x]"},
		"(x: (- n 1))":                       {"x_{n-1}", "xₙ₋₁", "x _ { n - 1 }", "{x}_{n-1}", "x_(n-1)"},
		"alpha1":                             {"α₁", "alpha_1", `\alpha_{1}`, `\alpha _{1}`, `{\alpha }_1`},
		"xstar":                              {"x^*", `x^{\ast }`, "x ^ { * }"},
		"1/400":                              {"0.0025", "2.5e-3", "0.25%"},
		"(implies (or a (and b (not c))) d)": {"a or b and not c implies d", "a || b && !c => d"},
		"(<<= 0 x 1)":                        {"0 < x <= 1", `0 \lt x \leq 1`},
		"(in x (interval false true 0 1))":   {"x in [0, 1)", `x \in [0,1)`},
		"(matrix (row a b) (row c d))":       {"[[a, b], [c, d]]", `\begin{pmatrix} a & b \\ c & d \end{pmatrix}`},
		"(. E x)":                            {"E.x"},
		"(exp: x)":                           {"exp(x)", "np.exp(x)", "math.exp(x)", "Math.exp(x)"},
		"(exp x)":                            {"Exp[x]", `\exp x`, `\exp\left\{x\right\}`, `\operatorname{exp}(x)`},
		"(max a b)":                          {"np.maximum(a, b)", "pmax(a, b)", "Max[a, b]", `\max\{a, b\}`},
		"(sign x)":                           {"sgn(x)", `\operatorname{sgn} x`, `\mathrm{sign}(x)`, "np.sign(x)"},
		"(floor x)":                          {"floor(x)", "⌊x⌋", `\lfloor x \rfloor`, `\left\lfloor x \right\rfloor`},
		"(cbrt x)":                           {`\sqrt[3]{x}`, "∛x", "np.cbrt(x)"},
		"(log10 x)":                          {`\log_{10} x`, "log10(x)"},
		"(^ (sin x) 2)":                      {`\sin^2 x`, `\sin ^{2}(x)`},
		"(- 1 (· a (abs x)))":                {"1 - a|x|", `1 - a\left|x\right|`, `1 - a\lvert x\rvert`},
		"(+ (max (- x 1) 0) 3)":              {"(x - 1)^+ + 3", "[x - 1]_+ + 3", "(x - 1)^{+} + 3", "(x - 1)₊ + 3", "(x - 1)⁺ + 3"},
		"(mod (+ x a) 1)": {
			"mod(x + a, 1)", "x + a mod 1", "x + a (mod 1)", "x + a, mod 1", `x + a \pmod{1}`, `x + a \bmod 1`,
			`x + a \quad (\mathrm{mod}\ 1)`, `x + a \text{ (mod 1)}`, "Mod[x + a, 1]",
		},
		"(pieces (< x 1) a otherwise b)": {
			"if(x < 1, a, b)", "ifelse(x < 1, a, b)", "If[x < 1, a, b]", "np.where(x < 1, a, b)", "a if x < 1 else b",
			"if (x < 1) a else b", "if(x<1)then(a)else(b)", "Piecewise[{{a, x < 1}}, b]", "Piecewise((a, x < 1), (b, True))",
			`\begin{cases} a & x < 1 \\ b & \text{otherwise} \end{cases}`,
			`\begin{cases} a, & \text{if $x < 1$,} \\ b, & \text{otherwise.} \\ \end{cases}`,
			`\left\{ \begin{array}{ll} a & \mbox{for } x < 1 \\ b & {\rm else} \end{array} \right.`,
			`\left\{ {\begin{array}{*{20}{c}} {a} & {{\rm{if}}\; x < 1} \\ {b} & {{\rm{otherwise}}} \end{array}} \right.`,
		},
		"(pieces (and (== x 0) (> y 0)) a)":    {`\begin{cases} a & x = 0,\ y > 0 \end{cases}`},
		"(* (pieces (< x 1) 1 otherwise 0) a)": {"(x < 1)*a", "(x < 1).*a"},
	} {
		for _, text := range texts {
			if n, err := ParseExpr("test", text); err != nil {
				t.Error(err)
			} else if got := tree(n); got != want {
				t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
			}
		}
	}
}

// summary lists a file's statements.
func summary(f *File) string {
	var lines []string
	for kind, variables := range [][]*Variable{f.Params, f.States} {
		for _, v := range variables {
			lines = append(lines, []string{"param ", "state "}[kind]+tree(v.Head)+" "+tree(v.Value))
		}
	}
	for kind, equations := range [][]*Equation{f.Updates, f.Definitions, f.Starts} {
		for _, e := range equations {
			lines = append(lines, []string{"update ", "define ", "start "}[kind]+tree(e.Head)+" "+tree(e.Body))
		}
	}
	for _, b := range f.Claims {
		lines = append(lines, "claim "+b.ID)
	}
	return strings.Join(lines, "; ")
}

const xppMap = `" a remark
# the delayed logistic map
U'=G*u*(1-\
 v)
dv/dt=U
f(w)=Heav(w>0&w<c)
!c=2*g
par g=2.5 h=-1,
number k=3
i u=.3
v(0)=1
aux total=u+v
@ total=100, METH=discrete
done
what follows is not read?
claim small
  show g < 3
`

func TestFiles(t *testing.T) {
	for text, want := range map[string]string{
		"x(t+1) = N\nN(t) = 2x(t)\nx(0) = 1": "update (x: (+ t 1)) N; define N (· 2 (x: t)); start (x: 0) 1",
		"x[i+1] <- r*x[i]":                   "update (x: (+ i 1)) (* r (x: i))",
		"x_{n+1} = f(x_n) = rx_n":            "update (x: (+ n 1)) (· r (x: n))",
		"x' = E^(Sin[Pi x])":                 "update x' (^ e (sin (· pi x)))",
		`\left. \begin{array}{l} u' = v \\ v' = u \end{array} \right\}`: "update u' v; update v' u",
		"u' = v ⎫\nv' = u ⎭": "update u' v; update v' u",
		// The words of other languages give way to the file's own names.
		"param if = 1, mod = 2\nx' = if(x) + (mod x)": "param if 1; param mod 2; update x' (+ (if: x) (· mod x))",
		"Exp(u) = u\nsign' = Exp(sign(t))":            "update sign' (Exp: (sign: t)); define (Exp: u) u",
		"x' = mod*x + if":                             "update x' (+ (* mod x) if)",
		"choice G(w) = a: w |\n b: 2|w|\nx' = G(x)":   "update x' (G: x)",
		"x' = 1 +\ndone":                              "update x' (+ 1 done)",
		xppMap: "param G 5/2; param h (- 1); param k 3; state U 3/10; update U' (* (* G U) (- 1 v)); update v' U; " +
			"define (f: w) (heaviside (and (> w 0) (< w c))); define c (* 2 G); start (v: 0) 1; claim small",
	} {
		if f, err := Parse("test.case", text); err != nil {
			t.Error(err)
		} else if got := summary(f); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

// Each error points at its cause, here the text after the ▸, and names it.
func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"x' = a/2▸x":                    "ambiguous",
		"x' = x < 1 ▸? a : b":           "if(CONDITION, A, B)",
		"x' = ▸? x":                     "UTF-8",
		"x' = (x + a) ▸% 1":             "mod(a, b)",
		"x' = c + (x + a) ▸mod 1":       "how much of the sum",
		"x' = ▸if(x < 1, a)":            "a condition and two values",
		"x' = (x - 1)^▸- + 3":           "negative part",
		"x' = x^▸+ + 3":                 "label",
		"x' = (x - 1)▸^+3":              "positive part or a power",
		"x' = x(1 + a x)▸−b":            "lost its raised type",
		"x(n+1) = x_n (1 - ▸x_n-1)":     "x_{n-1}",
		"x(n+1) = r/(1+▸x_n-2)":         "x_{n-2}",
		"x_{n+1} = x_n (1 - ▸x_n-1)":    "x_{n-1}",
		"x(n+1) = y_n\ny(n+1) = ▸x_n+1": "x_{n+1}",
		`▸\Delta x_n = r x_n`:           "for a change",
		"x(n+1) = x_n - ▸x_n-k":         "x_{n-k}",
		"x' = a x, x ▸< 1":              "if(CONDITION",
		`x' = \begin{cases} a & n ▸\text{ is even} \end{cases}`: "periodic",
		"x▸, y = y, x":      "an update of its own",
		`x' = {a ▸\over b}`: `\frac`,
		`x' = \begin{cases} ▸a \\ b & x > 0 \end{cases}`:      "needs one condition",
		`\begin{cases} x' = a ▸& x < 1 \\ x' = b \end{cases}`: "inside one equation",
		`▸\left\{ \begin{array}{l} x' = x \end{array}`:        `no \right`,
		"▸x'=-a*x\npar a=1\ndone":                             "differential equation",
		"▸dx/dt=-x\n@ meth=cvode":                             "differential equation",
		"x(t+1)=x+w\n▸wiener w\ndone":                         "is not read",
		"▸x[1..9](t+1)=x[j]\ndone":                            "write arrays out",
		"x' = a*x\n▸par a=1":                                  "XPPAUT",
		"x' = ▸" + `\begin{cases}` + strings.Repeat(`1 & x < 1 \\`, maxPieces+1) + `\end{cases}`: "limit of 100 pieces",
	} {
		before, after, _ := strings.Cut(text, "▸")
		_, err := Parse("test.case", before+after)
		var got *Error
		if !errors.As(err, &got) || got.start != len(before) || !strings.Contains(got.Message+"\n"+got.Hint, want) {
			t.Errorf("%s\ngot %v\nwant %s", text, err, want)
		}
	}
}

// In LaTeX, and wherever it has spaces, x_n - 1 is a difference.
func TestDifferencesThatAreNoDelays(t *testing.T) {
	for _, text := range []string{
		"x(n+1) = x_n - 1", "x(n+1) = x_{n}-1", "x(n+1) = x_n/(x_n+1)", "x(n+1) = x_n-2x_n^2", "x_{n+1} = r(x_n-1)",
	} {
		if _, err := Parse("test.case", text); err != nil {
			t.Error(err)
		}
	}
}

// FuzzParse accepts any error that can be printed, and reads each text as an XPPAUT file too.
func FuzzParse(f *testing.F) {
	f.Add(xppMap)
	f.Add(`x_{n+1} = \left\{ {\begin{array}{ll} (x_n)^+ & {\rm if}\ 0 \le x_n < 1, \\ \lfloor x_n \rfloor \pmod 1 & \text{otherwise} \end{array}} \right.`)
	f.Add("x[i+1] <- np.where(x[i] < 1, a|x|, Exp[x]) if (x > 0)*b > 1 else Piecewise[{{1, x < 2}}, 2] (mod 1)")
	f.Add(`\left. \begin{aligned} u' &= \log _{2} v \text{, } \\ v' &= \sin^2 u \end{aligned} \right\}`)
	f.Fuzz(parseBothWays)
}

func parseBothWays(t *testing.T, text string) {
	for _, name := range []string{"fuzz.case", "fuzz.ode"} {
		if _, err := Parse(name, text); err != nil && !strings.HasPrefix(err.Error(), name+":") {
			t.Errorf("the error does not name the file: %v", err)
		}
	}
}

var rounds = flag.Int("rounds", 10_000, "the number of shuffled texts to read")

// Byte-wise fuzzing seldom gets a whole construct right, so this strings their parts together.
func TestShuffledNotationNeverPanics(t *testing.T) {
	parts := strings.Split(`x' = ¦x_{n+1} = ¦x_n¦-1¦ a ¦2¦(¦)¦[¦]¦{¦}¦|¦,¦.¦<¦=¦^¦_¦+¦-¦&¦\\¦$¦$$¦\[¦\]¦ if ¦ else ¦ then ¦ mod ¦np.¦`+
		`Exp[¦Piecewise¦^+¦_+¦⁺¦⌊¦\left¦\right¦\{¦\}¦\begin{cases}¦\end{cases}¦\begin{array}{l}¦\end{array}¦\begin{pmatrix}¦`+
		`\end{pmatrix}¦\text{if ¦{\rm else}¦\text{¦\pmod¦\log_¦\sin^¦\sqrt¦\frac¦\quad¦\operatorname{f}¦par ¦done¦@ meth=d¦dx/dt¦!¦`+
		"\n¦\n¦claim c\n  show ", "¦")
	random := rand.New(rand.NewPCG(1, 1))
	for range *rounds {
		text := []string{"", "x' = ", `x' = \begin{cases}`}[random.IntN(3)]
		for range random.IntN(10) {
			text += parts[random.IntN(len(parts))]
		}
		func() {
			defer func() {
				if r := recover(); r != nil {
					t.Fatalf("%q: %v", text, r)
				}
			}()
			parseBothWays(t, text)
		}()
	}
}
