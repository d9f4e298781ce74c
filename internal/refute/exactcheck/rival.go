package exactcheck

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/model/claim"
)

// attracts judges from orbits. Those cannot start on the very edge of the
// condition, which is often a threshold equilibrium, so that is tried exactly.
func (s *scope) attracts(c *claim.Attracts) outcome {
	o := s.simulated(c, c.Target.System)
	if o.truth == no || o.truth == undefined || c.Target.Orbit != nil || !claim.HasClosedEdge(c.From) {
		return o
	}
	set := &claim.Set{System: c.Target.System, Period: 1}
	members, _ := s.members(set)
	for _, m := range members {
		inner := s.rebinding(set.System.States)
		for i, v := range set.System.States {
			inner.values[v] = value{Number: m.points[0][i], basis: m.basis}
		}
		admitted := inner.test(c.From)
		if admitted.truth != yes || !admitted.basis.Certifies() || !m.basis.Certifies() {
			continue
		}
		if basis, differs := s.apart(m.points[0], c.Target.Points); differs {
			return outcome{truth: no, basis: basis | admitted.basis | m.basis, details: []string{"an orbit that starts " + m.describe(set) + " stays there"}}
		}
	}
	return o
}

// apart reports whether the state x is surely none of the points.
func (s *scope) apart(x []exact.Number, points [][]expr.Expr) (Basis, bool) {
	var basis Basis
	for _, point := range points {
		differs := make([]bool, len(point))
		for i, component := range point {
			y, inputs, failure := s.eval(formulaKey{pair: [2]expr.Expr{component, component}}, usualPrecision)
			if failure != nil {
				return 0, false
			}
			sign, sure, _ := difference(x[i], y[0])
			basis, differs[i] = basis|inputs, sure && sign != 0
		}
		if !slices.Contains(differs, true) {
			return 0, false
		}
	}
	return basis, true
}
