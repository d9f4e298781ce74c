package proof

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/expr"
)

func TestNamesStandForTheWholeFormula(t *testing.T) {
	// Written out, the 40th iterate has 2⁴⁰ terms. The first name that comes to mind is taken.
	x, r := expr.Var("x"), expr.Var("A_1")
	iterate := x
	for range 40 {
		iterate = r.Mul(iterate).Div(expr.Int(1).Add(iterate))
	}
	p := WriteOut([]Step{Say("%v > 0.", iterate)}, true)[0]
	if text := p.String(); len(text) > 2000 || strings.Contains(text, "long formula") || strings.Contains(text, "A1 =") {
		t.Errorf("written as %s", text)
	}
	restored := p.Sentence[0].Formula
	for _, d := range slices.Backward(p.Where) {
		restored = restored.Substitute(map[expr.Expr]expr.Expr{d.Name: d.Value})
	}
	if restored != iterate {
		t.Errorf("the definitions in %s give another formula", p)
	}
}

func TestDoubleSignsAreTidied(t *testing.T) {
	for typed, want := range map[string]string{
		"1 + (-x)": "1 - x", "1 - (-x*y)/z": "1 + x*y/z", "y + 0*(1/x)": "y",
		"1 - x*(-y)": "1 + x*y", "-(x*(-(y*(-z))))": "-(x*(y*z))", "y - (-x)^2": "y - (-x)^2",
	} {
		e, err := expr.Parse(typed)
		if got := Outline([]Step{Say("%v", e)})[0]; err != nil || got != want {
			t.Errorf("%s is written %s, want %s (%v)", typed, got, want, err)
		}
	}
}

func TestCasesShareTheirCommonSteps(t *testing.T) {
	label := func(cases []int) string { return fmt.Sprint(cases) }
	merged := MergeCases(label, []Step{Say("a"), Say("b"), Say("d")}, []Step{Say("a"), Say("c"), Say("d")})
	if got, want := Outline(merged), []string{"a", "[[0]] b", "[[1]] c", "d"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestOnlyTheNearestMissIsExplained(t *testing.T) {
	got := Explain([]Miss{
		{Method: "far", Met: 1, Obstacle: "no", Advice: "Try this."},
		{Method: "near", Met: 3, Obstacle: "nearly"},
		{Method: "later", Met: 3, Obstacle: "nearly too"},
	})
	if want := []string{"near: nearly", "Try this."}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
