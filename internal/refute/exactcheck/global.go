package exactcheck

import (
	"cmp"
	"math/big"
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
	// And where they settle nothing, the cause may be a multiple root, which floats can miss.
	fails, open := o.truth == model.False, s.careful && t != model.True && t != model.False
	if fails && s.proving&Simulation != 0 || !fails && claim.HasClosedEdge(claim.Starts(c)) || open {
		if rival, ok := s.rival(c, o); ok {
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
func (s *scope) rival(c claim.Global, simulated outcome) (outcome, bool) {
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
			how, basis, broken := s.breaks(c, m)
			if basis |= m.basis; !broken || basis&(reversible|Simulation) != 0 {
				continue
			}
			detail := "an orbit that starts " + m.describe(set) + " stays there"
			admitted := s.at(sys, m.points[0], m.basis).test(claim.Starts(c))
			if _, persistence := c.(*claim.Persistent); persistence && !m.isNonzero() {
				admitted.truth = model.False // persistence is about the other orbits
			}
			var example []string
			if admitted.truth != model.True && s.proving&Simulation != 0 {
				// That argument names no start, so the simulated orbit serves as an example.
				if simulated.truth == model.False {
					example = simulated.details
				}
				admitted = s.attractsStarts(c, m)
				detail = "the eigenvalues " + m.describe(set) + " are inside the unit circle, " +
					"so admissible starts close enough to it tend to it"
			}
			if admitted.truth == model.True && admitted.basis&reversible == 0 {
				basis = (basis | admitted.basis) &^ CycleStart
				return outcome{truth: model.False, basis: basis, details: append([]string{detail + how}, example...)}, true
			}
		}
	}
	return outcome{}, false
}

// attractsStarts is true if a solution that is no admissible start is the limit of
// some that are: it is stable, and they come arbitrarily close to it along a ray.
func (s *scope) attractsStarts(c claim.Global, m member) outcome {
	sys, inner := c.Model(), s.rebinding(nil)
	points := make([][]expr.Expr, len(m.points))
	for t, point := range m.points {
		for i, x := range point {
			v := expr.Tagged(sys.States[i].Name(), rivalTag-t)
			points[t], inner.values[v] = append(points[t], v), value{Number: x, basis: m.basis}
		}
	}
	monodromy := sys.Monodromy(points)
	for t := range sys.Span(len(points)) { // a product may drop a factor that is undefined, as at a kink
		step := sys.Jacobian(t).Substitute(sys.At(points[t%len(points)]))
		monodromy[0][0] = claim.Strict(monodromy[0][0], step.Entries()...)
	}
	jacobian, basis, failure := inner.matrix(&monodromy)
	if failure != nil || !isContinuous(c) || !claim.IsAlgebra(claim.Starts(c)) {
		return unsettled(tooClose)
	}
	if count, ok := exact.Roots(jacobian); !ok || !claim.Stable.Holds(count) {
		return unsettled(tooClose)
	}
	// The ray raises the states that are 0. It leaves the others, or lowers them to make room.
	distance := expr.Tagged("distance", rivalTag)
	short := model.Range{Lo: expr.Int(0), Hi: expr.Rat(big.NewRat(1, 1e9)), LoOpen: true}
	for _, lowering := range []int64{0, -1000} {
		start := slices.Clone(points[0])
		for i, x := range m.points[0] {
			if start[i] = start[i].Mul(expr.Int(1).Add(expr.Int(lowering).Mul(distance))); x.IsZero() {
				start[i] = distance
			}
		}
		admissible := claim.InSpace(sys, start, "")
		admissible.Parts = append(admissible.Parts, claim.Substitute(claim.Starts(c), sys.At(start)))
		ray := &claim.Forall{Over: []claim.Variable{{Symbol: distance, Range: short}}, Body: admissible}
		if attempt, inputs := inner.prove(ray); attempt.Proved {
			return outcome{truth: model.True, basis: basis | inputs}
		}
	}
	return unsettled(tooClose)
}

func (m member) isNonzero() bool {
	nonzero, sure := m.passes(model.Nonzero)
	return nonzero && sure
}

// rivalTag, and the tags below it, mark the variables for the points of a rival.
const rivalTag = -1 << 20

// isContinuous reports whether the map has no jumps, nor the quantity that c follows.
func isContinuous(c claim.Global) bool {
	formulas := slices.Concat(c.Model().Steps...)
	switch c := c.(type) {
	case *claim.Persistent:
		formulas = append(formulas, c.Of...)
	case *claim.Tends:
		formulas = append(formulas, c.Of...)
	}
	return len(expr.Jumps(c.Model().States, formulas...)) == 0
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
