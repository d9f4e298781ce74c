package exactcheck

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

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
	solver    *newton.Solver
	certifier *krawczyk.Certifier

	// searches holds the latest thorough searches. Simplifying a witness and
	// proving it look at the same values of the parameters again and again.
	mutex    sync.Mutex
	searches []search
}

// A search is the outcome of a thorough search at some values of the parameters.
type search struct {
	params []float64
	newton.Result
}

const keptSearches = 16

func (f *finder) searchAll(ctx context.Context, params []float64) newton.Result {
	f.mutex.Lock()
	known := f.searches
	f.mutex.Unlock()
	if i := slices.IndexFunc(known, func(s search) bool { return slices.Equal(s.params, params) }); i >= 0 {
		return known[i].Result
	}
	all := f.solver.All(ctx, params)
	if ctx.Err() == nil {
		f.mutex.Lock()
		defer f.mutex.Unlock()
		f.searches = append([]search{{params, all}}, known[:min(len(known), keptSearches-1)]...)
	}
	return all
}

func (c *Checker) finder(set *claim.Set) *finder {
	key := *set
	key.Text = ""
	if f, ok := c.cycles.Load(key); ok {
		return f.(*finder)
	}
	f, _ := c.cycles.LoadOrStore(key, &finder{
		params: set.System.Params(), solver: newton.NewSolver(set.System, set.Period, set.Filter),
		certifier: krawczyk.New(set.System, set.Period),
	})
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
			m.startAtLeast(set.System)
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
		failure = new(unsettled(doubt))
	}
	return members, failure
}

// guess finds the set in floats: as the screen did, or thoroughly on a careful visit.
func (s *scope) guess(set *claim.Set, params []float64) ([]newton.Solution, string) {
	f := s.finder(set)
	if s.careful {
		all := f.searchAll(s.ctx, params)
		if all.Continuum && all.Doubt == "" {
			all.Doubt = "the solutions form a continuum"
		}
		return all.Solutions, all.Doubt
	}
	var found newton.Found
	f.solver.Batch(slices.Collect(slices.Chunk(params, 1)), 1, &found)
	solutions := make([]newton.Solution, len(found.Lane))
	for row := range solutions {
		solutions[row] = found.Solution(row, set.System.Dim())
	}
	return solutions, found.Doubt[0]
}

// startAtLeast turns a cycle to start at the lexicographically least of its points
// that the forcing allows. Floats may have chosen another that is nearly equal.
func (m *member) startAtLeast(sys *model.System) {
	period, least := len(m.points), 0
	compare := func(a, b exact.Number) int {
		sign, sure := a.Sub(b).Sign()
		if !sure {
			m.basis |= CycleStart
		}
		return sign
	}
	for t := sys.Period(); t < sys.Span(period); t += sys.Period() {
		if slices.CompareFunc(m.points[t%period], m.points[least], compare) < 0 {
			least = t % period
		}
	}
	m.points = slices.Concat(m.points[least:], m.points[:least])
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

// only returns the one member of a set, which is undefined if it surely has none or several.
func (s *scope) only(set *claim.Set) member {
	members, failure := s.members(set)
	if failure != nil && failure.truth == model.Undefined {
		return member{failure: failure}
	}
	size := -1
	if certified(members) > 1 {
		size = len(members)
	} else if s.proving&Uniqueness != 0 {
		size = s.size(set, members)
	}
	open := unsettled(floatcheck.NoSolution(set))
	switch {
	case size == 0:
		return member{failure: undefinedBecause(0, "there is no solution for "+set.Text)}
	case size > 1:
		return member{failure: undefinedBecause(0, "there are several solutions for "+set.Text)}
	case size == 1 && len(members) == 1:
		return members[0]
	case failure != nil:
		open.why = failure.why
	case len(members) == 1:
		members[0].basis |= Uniqueness
		return members[0]
	case len(members) > 1:
		open.why = floatcheck.SeveralSolutions(set)
	}
	open.basis = Uniqueness
	return member{failure: &open}
}

func certified(members []member) (n int) {
	for _, m := range members {
		if m.basis&Uncertified == 0 {
			n++
		}
	}
	return n
}

// size returns the size of a set in which some members were found, or −1 if it
// cannot be proved.
func (s *scope) size(set *claim.Set, found []member) int {
	if n := s.exhausted(set); n >= 0 {
		return n
	}
	for _, n := range []int{len(found), len(found) + 1} {
		if s.provesSize(set, n) {
			return n
		}
	}
	return -1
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
		sameSet := other.System == t.System && other.Period == t.Period && other.Filter == t.Filter
		if !sameSet || m.basis&Uncertified != 0 {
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
	if failure != nil {
		return value{failure: failure}
	}
	x := value{Number: exact.Int(len(members)), certified: certified(members)}
	_, x.basis, _ = s.parameters(s.finder(set))
	switch {
	case s.proving&Counting != 0:
		if n := s.size(set, members); n >= 0 {
			x.Number, x.certified = exact.Int(n), n
			return x
		}
	case s.careful && x.certified == len(members) && s.exhausted(set) == len(members):
		return x
	}
	if x.basis |= Counting; x.certified < len(members) {
		x.basis |= Uncertified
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
