package mathml_test

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/model/resolve"
)

// outline parses MathML strictly, and returns its text with each fraction and
// script as NAME{first|second}. Those must have exactly two parts.
func outline(t *testing.T, element string) string {
	t.Helper()
	type node struct {
		XMLName xml.Name
		Text    string `xml:",chardata"`
		Parts   []node `xml:",any"`
	}
	var root node
	if err := xml.Unmarshal([]byte(element), &root); err != nil {
		t.Fatalf("%s: %v", element, err)
	}
	var text func(n node) string
	text = func(n node) string {
		var parts []string
		for _, part := range n.Parts {
			parts = append(parts, text(part))
		}
		if !slices.Contains([]string{"mfrac", "msub", "msup", "mover"}, n.XMLName.Local) {
			return n.Text + strings.Join(parts, "")
		}
		if len(parts) != 2 {
			t.Errorf("%s has %d parts in %s", n.XMLName.Local, len(parts), element)
		}
		return n.XMLName.Local[1:] + "{" + strings.Join(parts, "|") + "}"
	}
	return text(root)
}

func equations(t *testing.T, source []byte) []string {
	t.Helper()
	c, err := cases.Parse("test", source)
	if err != nil {
		t.Fatal(err)
	}
	return slices.Concat((*resolve.File)(c).Equations())
}

func TestEquation(t *testing.T) {
	for source, want := range map[string]string{
		"x(t+1) = gamma1*x/(1 + k*x)":     "x(t+1)=frac{sub{γ|1}x|1+kx}",
		"x(t+1) = (a/b)^2 - (x - 1)":      "x(t+1)=sup{(frac{a|b})|2}−(x−1)",
		"x(t+1) = a(1 - x)^2":             "x(t+1)=asup{(1−x)|2}",
		"x(t+1) = 2*3*x*-1":               "x(t+1)=2·3x·−1",
		`x_{n+1} = \frac{\hat{b}}{x_n}`:   "sub{x|n+1}=frac{over{b|^}|sub{x|n}}",
		"x' = if(x in [0, 1), 1e-3, ⌊x⌋)": "sup{x|′}={1·sup{10|−3}if\u00a0x∈[0,1)⌊x⌋otherwise",
		"small = a < 1":                   "small=a<1",
	} {
		if got := outline(t, equations(t, []byte(source))[0]); got != want {
			t.Errorf("%s: got %s, want %s", source, got, want)
		}
	}
}

func TestBuiltinCasesAreWellFormed(t *testing.T) {
	for _, name := range cases.Builtin() {
		source, _ := cases.Source(name)
		for _, element := range equations(t, source) {
			if !strings.ContainsAny(outline(t, element), "=∈") {
				t.Errorf("%s: %s is no equation", name, element)
			}
		}
	}
}
