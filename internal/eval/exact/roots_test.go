package exact

import (
	"testing"

	"github.com/verdict/verdict/jury"
)

func TestRoots(t *testing.T) {
	var (
		zero     Number
		root2    = Int(2).Sqrt()
		cos, sin = one.Cos(), one.Sin()
		nearOne  = one.Sub(rat("-100").Exp())
	)
	for name, test := range map[string]struct {
		m    [][]Number
		want jury.Count
		sure bool
	}{
		"a stochastic matrix":            {[][]Number{{rat("0.1"), rat("0.9")}, {rat("0.7"), rat("0.3")}}, jury.Count{Inside: 1, On: 1}, true},
		"an exact block beside another":  {[][]Number{{one, root2}, {zero, cos}}, jury.Count{Inside: 1, On: 1}, true},
		"a root 4e-44 inside":            {[][]Number{{zero, nearOne}, {one, zero}}, jury.Count{Inside: 2}, true},
		"a pivot that may be 0":          {[][]Number{{root2, root2}, {one.Div(root2), zero}}, jury.Count{Inside: 1, Outside: 1}, true},
		"a rotation":                     {[][]Number{{cos, sin.Neg()}, {sin, cos}}, jury.Count{On: 2}, false},
		"one root outside, one in doubt": {[][]Number{{Int(2), root2}, {root2, Int(3)}}, jury.Count{On: 1, Outside: 1}, false},
		"an undefined entry":             {[][]Number{{zero, zero.Log()}, {zero, zero}}, jury.Count{On: 2}, false},
	} {
		if got, sure := Roots(test.m); got != test.want || sure != test.sure {
			t.Errorf("%s: got %v, %v, want %v, %v", name, got, sure, test.want, test.sure)
		}
	}
}
