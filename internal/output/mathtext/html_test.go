package mathtext

import (
	"html"
	"regexp"
	"testing"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/proof"
)

func TestFormulasInHTML(t *testing.T) {
	x, odd := expr.Var("E.x"), expr.Var("<b>")
	slope := expr.Call{Function: expr.Function("s", 0, true), Partials: []int{0}, Arguments: []expr.Expr{x}}.Expr()
	layout := regexp.MustCompile(`</?(math|mrow|mi|mo|mn|mtext|mspace)( [^>]*)?>`)
	for e, want := range map[expr.Expr]string{
		x.Div(expr.Int(1).Add(x)).Sub(odd): "<mfrac>E.x1+E.x</mfrac><wbr>−&lt;b&gt;<wbr>",
		slope.Mul(expr.Pi()):               "<msup>s′</msup>(E.x)π<wbr>",
	} {
		if got := layout.ReplaceAllString(HTML(proof.Text{{Formula: e}}, html.EscapeString), ""); got != want {
			t.Errorf("%v: got %s, want %s", e, got, want)
		}
	}
}
