package smtlib_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/output/smtlib"
	"github.com/verdict/verdict/proofs"
)

// solve returns z3's answer. Its limit on work ends most hard problems, and that on time the rest.
func solve(t *testing.T, script string) string {
	t.Helper()
	if _, err := exec.LookPath("z3"); err != nil {
		t.Skip("z3 is not installed, so no second program checks the proofs")
	}
	z3 := exec.CommandContext(t.Context(), "z3", "-in", "-T:5", "rlimit=200000")
	z3.Stdin = strings.NewReader(script)
	answer, _ := z3.CombinedOutput()
	return strings.TrimSpace(string(answer))
}

func problems(t *testing.T, c *cases.Case, id string) []proof.Problem {
	t.Helper()
	r, err := proofs.Check(t.Context(), c, id, proofs.Options{Samples: 20, Prove: true})
	if err != nil || r.Verdict != proofs.Proved {
		t.Fatalf("%s is %s: %v %v", id, r.Verdict, r.Tried, err)
	}
	found := proof.Problems(r.Steps())
	if len(found) == 0 {
		t.Fatalf("the proof of %s rests on no problem", id)
	}
	return found
}

func parse(t *testing.T, lines string) *cases.Case {
	t.Helper()
	c, err := cases.Parse("test.case", []byte("claim c\n  "+strings.ReplaceAll(lines, "; ", "\n  ")+"\n"))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestZ3FindsNoSolutionInASampleOfTheAudit(t *testing.T) {
	// Long problems are left to the check of the whole audit, which docs/guarantees.md describes.
	const perClaim, maxBytes = 6, 3000
	asked, confirmed := 0, 0
	for name, ids := range map[string][]string{
		"ackleh-chiquet":         {"h1", "theorem2.1a", "theorem2.1b"},
		"ackleh-deleenheer-2008": {"lemma4", "theorem4", "conjecture"},
		"ackleh-dib-jang-2007":   {"eq2.10", "theorem2.3"},
		"carter-predescu-2010":   {"hypotheses", "theorem4.1", "theorem5.2"},
	} {
		source, _ := cases.Source(name)
		c, err := cases.Parse(name, source)
		if err != nil {
			t.Fatal(err)
		}
		for _, id := range ids {
			all := problems(t, c, id)
			for i := len(all) - 1; i >= 0; i -= 1 + len(all)/perClaim {
				script := smtlib.Script(all[i])
				if len(script) > maxBytes {
					continue
				}
				asked++
				switch answer := solve(t, script); answer {
				case "unsat":
					confirmed++
				case "unknown", "timeout":
				default:
					t.Errorf("%s, %s: z3 says %s to\n%s", name, id, answer, script)
				}
			}
		}
	}
	if t.Logf("%d of %d are confirmed", confirmed, asked); confirmed < max(20, asked*4/5) {
		t.Errorf("z3 confirms only %d of %d problems", confirmed, asked)
	}
}

func TestZ3ConfirmsEachWayOfTreatingAFunction(t *testing.T) {
	for _, lines := range []string{
		"show sqrt(8) == 2*sqrt(2)",
		"for x, y in (0, inf); show sqrt(x*y) <= (x + y)/2 and x^(-3/2)*x^2 == sqrt(x)",
		"for a, b in [0, 1]; show abs(a - b) <= max(a, b) and min(a, b) >= a*b",
		"for x in (0, inf); show 1 - exp(-x) < x and log(1 + x) < x and exp(2*x) > exp(x)",
		"for x, c in (0, inf); show x*exp(-c*x) <= 1/(c*e)",
		"for x in (-inf, inf); show sin(x)^2 + cos(x)^2 == 1 and exp(x)*exp(-x) == 1",
		"for α, x_1 in (0, 1); show forall(x in [0, 1], x*α < 1 + x_1)",
	} {
		for _, p := range problems(t, parse(t, lines), "c") {
			if answer := solve(t, smtlib.Script(p)); answer != "unsat" {
				t.Errorf("%s: z3 says %s to\n%s", lines, answer, smtlib.Script(p))
			}
		}
	}
}

func TestZ3SeesAPlantedFalseGoal(t *testing.T) {
	p := problems(t, parse(t, "for x, y in (0, inf); show x/y + y/x + 5 >= 7"), "c")[0]
	if answer := solve(t, smtlib.Script(p)); answer != "unsat" {
		t.Fatalf("z3 says %s to the true goal", answer)
	}
	var plant func(f *proof.Formula)
	plant = func(f *proof.Formula) {
		if f.Relation != "" {
			f.Left = f.Left.Substitute(map[expr.Expr]expr.Expr{expr.Int(7): expr.Int(7001).Div(expr.Int(1000))})
		}
		for i := range f.Parts {
			plant(&f.Parts[i])
		}
	}
	plant(&p.Assertions[len(p.Assertions)-1].Formula)
	if answer := solve(t, smtlib.Script(p)); answer != "sat" {
		t.Errorf("z3 says %s to x/y + y/x ≥ 2.001", answer)
	}
}

func TestNamesAndReasonsStayText(t *testing.T) {
	x, twin := expr.Var("a|b c"), expr.Tagged("a|b c", 1)
	got := smtlib.Script(proof.Problem{About: proof.Source("one\n(assert false)"), Assertions: []proof.Assertion{
		{Reason: proof.Source("two\r(exit)"), Formula: proof.Formula{Relation: "≠", Left: x.Sub(twin)}},
	}})
	const want = `; Goal: one (assert false)
(set-logic QF_NRA)
(declare-const ?a_b_c Real)
(declare-const ?a_b_c!2 Real)
; two (exit)
(assert (distinct (- ?a_b_c ?a_b_c!2) 0))
(check-sat)
`
	if got != want {
		t.Errorf("got\n%s", got)
	}
}
