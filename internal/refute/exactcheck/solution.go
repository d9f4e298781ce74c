package exactcheck

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/dynamics/krawczyk"
	"github.com/verdict/verdict/internal/dynamics/newton"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/floatcheck"
)

// maxDoubtful is how many members of a list that is in doubt are worth certifying.
const maxDoubtful = 16

// A member is one solution of a set, as points[time][state].
type member struct {
	points  [][]exact.Number
	basis   Basis
	failure *outcome
}

// A finder holds what it takes to list and certify a set.
type finder struct {
	params    []expr.Expr
	certifier *krawczyk.Certifier
}

func (c *Checker) finder(set *claim.Set) *finder {
	if f, ok := c.cycles.Load(*set); ok {
		return f.(*finder)
	}
	f, _ := c.cycles.LoadOrStore(*set, &finder{set.System.Params(), krawczyk.New(set.System, set.Period)})
	return f.(*finder)
}

func (s *scope) parameters(f *finder) ([]exact.Number, Basis, *outcome) {
	params := make([]exact.Number, len(f.params))
	var basis Basis
	for i, v := range f.params {
		x := s.value(v)
		if x.failure != nil {
			return nil, 0, x.failure
		}
		params[i], basis = x.Number, basis|x.basis
	}
	return params, basis, nil
}

// members returns the solutions found, each certified if it can be, and the
// reason if the list cannot be relied on.
func (s *scope) members(set *claim.Set) ([]member, *outcome) {
	f := s.finder(set)
	params, basis, failure := s.parameters(f)
	if failure != nil {
		return nil, failure
	}
	guesses, doubt := s.guess(set, exact.Floats(params))
	var members []member
	for k, g := range guesses {
		if s.ctx.Err() != nil || doubt != "" && (k >= maxDoubtful || !s.careful) {
			break
		}
		m := member{basis: basis}
		if points, ok := f.certifier.Cycle(params, g.Points); ok {
			m.points, s.solved = points, true
		} else {
			m.points, m.basis = g.Enclosure(), basis|Uncertified
		}
		passes, sure := m.passes(set.Filter)
		if !sure {
			m.basis |= Uncertified
		}
		if (passes || !sure) && !slices.ContainsFunc(members, m.meets) {
			members = append(members, m)
		}
	}
	if doubt != "" {
		failure = missing(unsettled(doubt)).failure
	}
	return members, failure
}

// guess finds the set in floats: as the screen did, or thoroughly on a careful visit.
func (s *scope) guess(set *claim.Set, params []float64) ([]newton.Solution, string) {
	solver := s.program.Solver(set)
	if s.careful {
		all := solver.All(s.ctx, params)
		if all.Continuum && all.Doubt == "" {
			all.Doubt = "the solutions form a continuum"
		}
		return all.Solutions, all.Doubt
	}
	var found newton.Found
	solver.Batch(slices.Collect(slices.Chunk(params, 1)), 1, &found)
	solutions := make([]newton.Solution, len(found.Lane))
	for row := range solutions {
		solutions[row] = found.Solution(row, set.System.Dim())
	}
	return solutions, found.Doubt[0]
}

// passes reports whether the member passes a filter, and whether that is sure.
func (m member) passes(filter model.Filter) (passes, sure bool) {
	if filter == model.All {
		return true, true
	}
	sure = true
	for _, x := range slices.Concat(m.points...) {
		sign, known := x.Sign()
		switch {
		case !known:
			sure = false
		case filter == model.Positive && sign <= 0:
			return false, true
		case filter == model.Nonzero && sign != 0:
			return true, true
		}
	}
	return filter == model.Positive, sure
}

// meets reports whether two certified members could be one solution, which must not count twice.
func (m member) meets(other member) bool {
	return (m.basis|other.basis)&Uncertified == 0 && krawczyk.Overlap(m.points, other.points)
}

// only returns the one member of a set.
func (s *scope) only(set *claim.Set) member {
	members, failure := s.members(set)
	switch {
	case failure != nil:
		return member{failure: failure}
	case len(members) == 0:
		return member{failure: missing(unsettled(floatcheck.NoSolution(set))).failure}
	case len(members) > 1:
		return member{failure: missing(unsettled(floatcheck.SeveralSolutions(set))).failure}
	}
	members[0].basis |= Listing
	return members[0]
}

// place gives a solution's variables the values of a member.
func (s *scope) place(t *claim.Solution, m member) {
	for time, point := range t.Points {
		for i, v := range point {
			if s.values[v] = (value{basis: m.basis, failure: m.failure}); m.failure == nil {
				s.values[v] = value{Number: m.points[time][i], basis: m.basis}
			}
		}
	}
	if m.failure == nil {
		s.recordSteps(t.System, m.points)
	}
}

// pair records it if an earlier quantifier over the same set has the member m too.
func (s *scope) pair(t *claim.Solution, m member, earlier []*claim.Solution) {
	for _, other := range earlier {
		if other.System != t.System || other.Period != t.Period || other.Filter != t.Filter || m.basis&Uncertified != 0 {
			continue
		}
		// The set's members are distinct, and are listed the same way each time.
		if slices.EqualFunc(other.Defines(), slices.Concat(m.points...), func(v expr.Expr, x exact.Number) bool {
			sign, sure := s.values[v].Sub(x).Sign()
			return s.values[v].basis&Uncertified == 0 && (sign == 0 || !sure)
		}) {
			s.twins = maps.Clone(s.twins)
			if s.twins == nil {
				s.twins = map[expr.Expr]expr.Expr{}
			}
			for i, v := range t.Defines() {
				s.twins[v] = other.Defines()[i]
			}
			return
		}
	}
}

func (s *scope) count(set *claim.Set) value {
	members, failure := s.members(set)
	x := value{basis: Counting}
	for _, m := range members {
		if x.basis |= m.basis; m.basis&Uncertified == 0 {
			x.certified++
		}
	}
	if failure != nil {
		return value{failure: failure}
	}
	x.Number = exact.Constant(expr.Int(int64(len(members))))
	if s.careful && x.certified == len(members) && s.exhausted(set) == len(members) {
		x.basis &^= Counting
	}
	return x
}

// exhausted returns the size of a set if all the solutions of its period, in the
// whole state space, are certified and there are provably no others. Otherwise it returns −1.
func (s *scope) exhausted(set *claim.Set) int {
	whole := *set
	whole.Filter = model.All
	members, failure := s.members(&whole)
	var known [][][]exact.Number
	size := 0
	for _, m := range members {
		passes, sure := m.passes(set.Filter)
		if !sure || m.basis&Uncertified != 0 {
			return -1
		}
		if known = append(known, m.points); passes {
			size++
		}
	}
	if failure != nil {
		return -1
	}
	f := s.finder(set)
	params, _, _ := s.parameters(f)
	if c := f.certifier.Complete(s.ctx, params, known); !c.Proved || !c.Whole {
		return -1
	}
	return size
}

func (m member) describe(set *claim.Set) string {
	sys := set.System
	parts := make([]string, sys.Named)
	for i := range parts {
		parts[i] = fmt.Sprintf("%s = %s", sys.States[i].Name(), figure(m.points[0][i], 7))
	}
	if set.Period > 1 {
		return fmt.Sprintf("on the %d-cycle through %s", set.Period, strings.Join(parts, ", "))
	}
	return "at the equilibrium " + strings.Join(parts, ", ")
}
