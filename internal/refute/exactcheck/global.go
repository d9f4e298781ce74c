package exactcheck

import (
	"cmp"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/sample"
)

// global judges a condition on all orbits by simulating some. It is false for
// certain if it fails on a certified solution, which is an orbit too.
func (s *scope) global(c claim.Global) outcome {
	point, inputs, failure := s.single(c.Reads())
	if failure != nil {
		return *failure
	}
	if s.noOrbits {
		return unsettled("no orbit was followed")
	}
	t, margin, why := point.Test(c)
	o := unsettled(cmp.Or(why, tooClose))
	if t == model.True || t == model.False {
		o = outcome{truth: model.TruthOf(t == model.True), margin: margin, basis: Simulation | inputs&^CycleStart}
		if why != "" {
			o.details = []string{why}
		}
	}
	s.recordSomeStep(c.Model())
	// Simulated orbits cannot start on the very edge of a condition, which is often a threshold equilibrium.
	if o.truth == model.False && s.proving&Simulation != 0 || o.truth != model.False && claim.HasClosedEdge(claim.Starts(c)) {
		if rival, ok := s.rival(c); ok {
			rival.margin = min(margin, 0)
			return rival
		}
	}
	return o
}

// recordSomeStep gives the second opinion, which cannot follow orbits, the
// model's equations at one state.
func (s *scope) recordSomeStep(sys *model.System) {
	state := make([]exact.Number, sys.Dim())
	for i := 0; s.careful && i < len(state); i++ {
		axis := sample.NewAxis(claim.Variable{Range: sys.Space[i]})
		state[i] = exact.Constant(axis.Exact(axis.At(float64(i+1) / float64(len(state)))))
	}
	s.recordSteps(sys, [][]exact.Number{state})
}

// rival looks among the shortest solutions for one that is an admissible start, and breaks c.
func (s *scope) rival(c claim.Global) (outcome, bool) {
	sys := c.Model()
	periods := []int{1}
	if s.proving != 0 {
		periods = slices.Compact([]int{1, sys.Period(), 2 * sys.Period()})
	}
	for _, period := range periods {
		if period*sys.Dim() > maxRivalUnknowns && period > 1 {
			break
		}
		set := &claim.Set{System: sys, Period: period}
		members, _ := s.members(set)
		for _, m := range members {
			admitted := s.at(sys, m.points[0], m.basis).test(claim.Starts(c))
			if admitted.truth != model.True || (admitted.basis|m.basis)&reversible != 0 {
				continue
			}
			if how, basis, ok := s.breaks(c, m); ok && basis&(reversible|Simulation) == 0 {
				detail := "an orbit that starts " + m.describe(set) + " stays there" + how
				return outcome{truth: model.False, basis: (basis | admitted.basis | m.basis) &^ CycleStart, details: []string{detail}}, true
			}
		}
	}
	return outcome{}, false
}

// maxRivalUnknowns bounds the states times the period of a cycle that is solved for.
const maxRivalUnknowns = 24

// at returns the scope in which a system's states have the given values.
func (s *scope) at(sys *model.System, x []exact.Number, basis Basis) *scope {
	inner := s.rebinding(sys.States)
	for i, v := range sys.States {
		inner.values[v] = value{Number: x[i], basis: basis}
	}
	return inner
}

// breaks reports whether a condition on all orbits surely fails on the solution m.
func (s *scope) breaks(c claim.Global, m member) (how string, basis Basis, ok bool) {
	switch c := c.(type) {
	case *claim.Attracts:
		basis, ok = s.apart(m.points[0], c.Target.Points)
		return "", basis, ok && c.Target.Orbit == nil
	case *claim.Persistent:
		if nonzero, sure := m.passes(model.Nonzero); !nonzero || !sure {
			return "", 0, false
		}
		basis, ok = s.somewhere(c.System, m, c.Of, func(x exact.Number) bool {
			sign, sure := x.Sign()
			return sure && sign <= 0
		})
		return ", where the quantity is not positive", basis, ok
	case *claim.Tends:
		limit := s.evalOne(c.Value)
		basis, ok = s.somewhere(c.System, m, c.Of, func(x exact.Number) bool {
			sign, sure, _ := difference(x, limit.Number)
			return sure && sign != 0
		})
		return ", where the quantity has another value", basis | limit.basis, ok && limit.failure == nil
	case *claim.AttractsSet:
		return ", outside the set", 0, !slices.ContainsFunc(c.Sets, func(set claim.Set) bool {
			passes, sure := m.passes(set.Filter)
			return set.Period == len(m.points) && (passes || !sure)
		})
	case *claim.Absorbing:
		// A limit on the edge of the set counts as inside it.
		o := s.at(c.System, m.points[0], m.basis).test(c.Set[0])
		return ", outside the set", o.basis, o.truth == model.False && o.margin < 0
	}
	return "", 0, false
}

// somewhere reports whether a quantity passes a test at some time on a solution.
func (s *scope) somewhere(sys *model.System, m member, of []expr.Expr, test func(exact.Number) bool) (Basis, bool) {
	for t := range sys.Span(len(m.points)) {
		x := s.at(sys, m.points[t%len(m.points)], m.basis).evalOne(of[t%len(of)])
		if x.failure == nil && test(x.Number) {
			return x.basis, true
		}
	}
	return 0, false
}

// apart reports whether the state x is surely none of the points.
func (s *scope) apart(x []exact.Number, points [][]expr.Expr) (basis Basis, ok bool) {
	for _, point := range points {
		differs := false
		for i, component := range point {
			y := s.evalOne(component)
			if y.failure != nil {
				return 0, false
			}
			sign, sure, _ := difference(x[i], y.Number)
			basis, differs = basis|y.basis, differs || sure && sign != 0
		}
		if !differs {
			return 0, false
		}
	}
	return basis, true
}
