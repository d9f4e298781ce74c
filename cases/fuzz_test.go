package cases

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/resolve"
)

// FuzzParse takes a file and a value of --set as far as the model and the
// claims' instances. Any error will do, but no panic.
func FuzzParse(f *testing.F) {
	examples, _ := filepath.Glob("../docs/examples/*.case")
	mistakes, _ := filepath.Glob("../internal/model/resolve/testdata/*.errors")
	for _, name := range append(examples, mistakes...) {
		data, err := os.ReadFile(name)
		if err != nil {
			f.Fatal(err)
		}
		for chunk := range strings.SplitSeq(string(data), "\n---\n") {
			f.Add([]byte(chunk), "")
		}
	}
	f.Add([]byte("\xff\xfex\x00'\x00=\x00x\x00"), "x=1")
	f.Add([]byte(`\begin{align} x_{n+1} &= \frac{\hat{b} y_{n-1}}{1 + \left|x_n\right|^2}, \\ y_{n+1} &= e^{-γ₁ x_n²}. \tag{1} \end{align}`), "bhat=pulse(2, γ₁)")
	f.Add([]byte(`param a = 2 in (0, 9) ~ normal(1, 2), p in {1, 2}
choice G(w) = u: exp(-w) | v: 1/(1 + w)
M = [[a, 1], [0, G'(a)]]
x(t+1) = birth(pulse(p, a)*x(t-1))*G(x) + periodic(0.1, 0.2)*x
claim c
  for C in nonzero(cycles(2))
  let m = mean(x, orbit(x = 1)) with a = 3
  assume det(inv(M)^2) > 0 implies forall(z in (0, a), G(z) < sup(w in [0, z], limit(w/y, y)))
  show diff(C[1].x + netrep, a) > charpoly(C)[0] iff rho(jacobian(C)) approx 1.5
  show share(x(20) > m) > 0 or absorbing(x < 1, 2) and invariant(x in {1}) and monotone and permanent
  show attracts(point(x = 1), count(equilibria) != 2)`), "G=v, a=1")
	f.Fuzz(func(t *testing.T, source []byte, set string) {
		c, err := Parse("fuzz.case", source)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "fuzz.case:") {
				t.Errorf("the error does not name the file: %v", err)
			}
			return
		}
		file, settings := c.file(), resolve.Settings{Set: []string{set}}
		errs := []error{}
		if m, err := file.Model(settings); err != nil {
			errs = append(errs, err)
		} else {
			for _, step := range m.System.Steps {
				if len(step) != m.System.Dim() || len(expr.Nodes(step...)) == 0 {
					t.Errorf("%d updates for %d states", len(step), m.System.Dim())
				}
			}
			_, errValues := m.Values(m.System.Params())
			_, errSymbolic := file.Symbolic(settings)
			errs = append(errs, errValues, errSymbolic)
		}
		file.Equations()
		for _, claim := range c.Claims() {
			_, err := file.Instances(claim.ID, settings)
			errs = append(errs, err)
		}
		for _, err := range errs {
			if err != nil && err.Error() == "" {
				t.Error("an error has no message")
			}
		}
	})
}
