package unitcircle

import (
	"fmt"
	"strings"
	"testing"
)

// readAs returns a problem's matrix or coefficients, or the reason why it was refused.
func readAs(text string) string {
	l, err := LayOut([]string{text})
	if err != nil {
		return err.Error()
	}
	p, err := Read(l, nil)
	switch {
	case err != nil:
		return err.Error()
	case p.Matrix != nil:
		return fmt.Sprint(p.Matrix)
	}
	return fmt.Sprint(p.Coefficients)
}

var sameMatrix = []string{
	"1\t2\n3\t4", "1,2\n3,4\n", "1 2;\n3 4;", "1 2; 3 4", "[1 2\n 3 4]", "A = [1, 2;\n 3, 4]", "[[1 2]\n [3 4]]",
	"[[1,\n 2],\n [3, 4]]", "np.array([[1, 2], [3, 4]])", "{{1, 2}, {3, 4}}", "\tJ\tA\nJ\t1\t2\nA\t3\t4",
	"\\begin{pmatrix}\n1 & 2 \\\\\n3 & 4\n\\end{pmatrix}",
}

func TestMatricesAsPeopleWriteThem(t *testing.T) {
	for _, text := range sameMatrix {
		if got := readAs(text); got != "[[1 2] [3 4]]" {
			t.Errorf("%q reads as %s", text, got)
		}
	}
}

func TestSymbolsBetweenSpaces(t *testing.T) {
	for text, want := range map[string]string{
		"[0 k; 3 -s]":           "[[0 k] [3 -s]]",
		"[0, 2 k; 1 - s, 0]":    "[[0 2*k] [1 - s 0]]",
		"[1 - s; 0 1 0; 0 0 1]": "the matrix is not square: row 1 has length 1, and the number of rows is 3",
	} {
		if got := readAs(text); got != want {
			t.Errorf("%q reads as %s, want %s", text, got, want)
		}
	}
}

func TestPolynomialsAsPeopleWriteThem(t *testing.T) {
	for _, text := range []string{"1 -2 3", "1\n-2\n3", "[1, -2, 3]", "z^2 - 2*z\n + 3", "z^2-2*z\n+3", "p(z) = z² - 2z + 3 = 0", "u2^2 - 2*u2 + 3"} {
		if got := readAs(text); got != "[1 -2 3]" {
			t.Errorf("%q reads as %s", text, got)
		}
	}
}

func TestLostPowers(t *testing.T) {
	for text, lost := range map[string]bool{
		"z3 - 1.5z2 + 0.75z - 0.1": true, "z2 - 0.5": true, "λ2 - a*λ + b": true, "mu2 - mu + 0.1": true, "z^3 - z2": true,
		"z^2 + a1*z + a2": false, "x^2 - x1*x + x2": false, "z^2 - z_2": false,
	} {
		if got := readAs(text); strings.Contains(got, "lost in copying") != lost {
			t.Errorf("%q reads as %s", text, got)
		}
	}
}

// Whatever the text, a problem is a square matrix or a polynomial with a root.
func FuzzRead(f *testing.F) {
	for _, text := range sameMatrix {
		f.Add(text)
	}
	f.Add("z^2 - a*z\n + b")
	f.Fuzz(func(t *testing.T, text string) {
		l, err := LayOut([]string{text})
		if err != nil {
			return
		}
		p, err := Read(l, nil)
		if err == nil && len(p.Coefficients) < 2 && (p.Matrix == nil || len(p.Matrix[0]) != len(p.Matrix)) {
			t.Fatalf("got %v", p)
		}
	})
}
