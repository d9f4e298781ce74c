package global

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// A study is what is known of one system on one parameter region, whatever the
// starts. Each of its lemmas is argued once at most.
type study struct {
	// System has the values of the parameters that the region fixes.
	*model.System
	*premises
	stated *model.System
	params *algebra.Prover // the region
	inD    *algebra.Prover // the region times D
	all    set
	reads  map[expr.Expr]set // the states in each expression so far
	// State i is state head[i], delayed by lag[i] steps. heads holds those with no lag.
	head, lag []int
	heads     set
	// mended says that the stated Jacobian is undefined on part of D's boundary.
	mended bool
	// narrowing holds the cases that lead from the claim's region to params.
	narrowing []part
	// stores holds the facts for each condition on the starts.
	stores map[claim.Cond]*orbits

	kept, smooth, bound, extinction, unique lemma

	jacobians    func() []model.Matrix
	linearised   func() []model.Matrix
	face         func() []set
	permanence   func() (schedule, argument)
	monotone     func() (attractor, argument)
	endVariables func() (low, high []expr.Expr)
}

func newStudy(p *algebra.Prover, sys *model.System, premises *premises) *study {
	fixed := map[expr.Expr]expr.Expr{}
	for _, v := range p.Variables() {
		if v.Range.Lo == v.Range.Hi {
			fixed[v.Symbol] = v.Range.Lo
		}
	}
	s := &study{System: sys.Substitute(fixed), premises: premises, stated: sys, params: p, all: single(sys.Dim()) - 1}
	s.inD, s.reads, s.stores = s.positiveOn(0), map[expr.Expr]set{}, map[claim.Cond]*orbits{}
	for i, x := range sys.States {
		s.reads[x] = single(i)
	}
	s.findDelays()
	s.kept, s.smooth = sync.OnceValue(s.proveKept), sync.OnceValue(s.proveSmooth)
	s.bound, s.extinction = sync.OnceValue(s.proveBound), sync.OnceValue(s.proveExtinction)
	s.unique = sync.OnceValue(s.proveUnique)
	s.permanence, s.monotone = sync.OnceValues(s.provePermanence), sync.OnceValues(s.proveMonotone)
	s.jacobians, s.face = sync.OnceValue(s.findJacobians), sync.OnceValue(s.findFace)
	s.linearised, s.endVariables = sync.OnceValue(s.linearise), sync.OnceValues(s.nameEnds)
	return s
}

// orbitsFrom returns the store for the starts that meet a condition.
func (s *study) orbitsFrom(from claim.Cond) *orbits {
	if claim.Everywhere(from) {
		from = everywhere
	}
	if s.stores[from] == nil {
		s.stores[from] = newOrbits(s, from)
	}
	return s.stores[from]
}

var everywhere = allOf()

// findDelays follows each state whose update only copies another back to one that has its own.
func (s *study) findDelays() {
	copied := func(i int) int {
		j := slices.Index(s.States, s.Steps[0][i])
		if j < 0 || s.Space[i] != s.Space[j] ||
			slices.ContainsFunc(s.Steps, func(f []expr.Expr) bool { return f[i] != s.States[j] }) {
			return -1
		}
		return j
	}
	for i := range s.States {
		head, lag := i, 0
		for ; copied(head) >= 0 && lag <= s.Dim(); lag++ {
			head = copied(head)
		}
		if lag > s.Dim() { // the states only pass their values round
			head, lag = i, 0
		}
		s.head, s.lag = append(s.head, head), append(s.lag, lag)
	}
	s.heads = s.all.where(func(i int) bool { return s.head[i] == i })
}

// withCopies returns the states that differ from one of the given ones only by a delay.
func (s *study) withCopies(states set) set {
	var heads set
	for _, i := range states.members() {
		heads |= single(s.head[i])
	}
	return s.all.where(func(i int) bool { return heads.has(s.head[i]) })
}

// nameEnds returns variables for the liminf and the limsup of each state.
func (s *study) nameEnds() (low, high []expr.Expr) {
	low, high = s.Origin(), s.Origin()
	for _, i := range s.heads.members() {
		name := s.States[s.Copies[i]].Name()
		m, M := s.params.Rename(expr.Var("m_"+name)), s.params.Rename(expr.Var("M_"+name))
		for _, j := range s.withCopies(single(i)).members() {
			low[j], high[j] = m, M
		}
	}
	return low, high
}

// phase returns the phase of the forcing at time t, which may be negative.
func (s *study) phase(t int) int { return (t%s.Period() + s.Period()) % s.Period() }

// ranging returns the states as variables on a box.
func (s *study) ranging(box []model.Range) []claim.Variable {
	vars := make([]claim.Variable, len(box))
	for i, r := range box {
		vars[i] = claim.Variable{Symbol: s.States[i], Range: r}
	}
	return vars
}

// over returns the region times a box of states.
func (s *study) over(box []model.Range) *algebra.Prover { return s.params.With(s.ranging(box)) }

// closed returns D, less the faces on which any of the given states is 0.
func (s *study) closed(but set) []model.Range {
	box := make([]model.Range, s.Dim())
	for i, r := range s.Space {
		box[i] = model.Range{Lo: zero, Hi: r.Hi, LoOpen: but.has(i), HiOpen: !r.BoundedAbove()}
	}
	return box
}

// positiveOn returns the region times the part of D where the given states are positive.
func (s *study) positiveOn(states set) *algebra.Prover {
	return s.over(s.closed(states)).With(nil, each(s.Gaps(), nonNegative))
}

// varies reports whether e depends on the state.
func (s *study) varies(e expr.Expr) bool { return s.statesIn(e) != 0 }

func (s *study) statesIn(e expr.Expr) set {
	if _, known := s.reads[e]; !known {
		for _, node := range expr.Nodes(e) {
			a, b := node.Operands()
			s.reads[node] |= s.reads[a] | s.reads[b]
		}
	}
	return s.reads[e]
}

// vanishes reports whether e is zero wherever it is defined.
func (s *study) vanishes(e expr.Expr) bool { return s.params.Simplify(e).IsZero() }

// only returns the substitution that sets all other states to zero.
func (s *study) only(states set) map[expr.Expr]expr.Expr {
	return pairs((s.all &^ states).of(s.States), s.Origin())
}

// everyUpdate checks a hypothesis on each state's update at each step.
func (s *study) everyUpdate(check func(t, i int, f expr.Expr) argument) (whole argument) {
	for t, updates := range s.Steps {
		for i, f := range updates {
			a := check(t, i, f)
			if !a.holds() {
				return a
			}
			whole = whole.then(a)
		}
	}
	return whole
}

// schedule returns the graphs with an edge j → i at step t where that update
// reads state j and the test is passed.
func (s *study) schedule(edge func(t, i, j int) bool) schedule {
	c := make(schedule, s.Period())
	for t, updates := range s.Steps {
		c[t] = make(graph, s.Dim())
		for i, f := range updates {
			for _, j := range s.statesIn(f).members() {
				if edge(t, i, j) {
					c[t][j] |= single(i)
				}
			}
		}
	}
	return c
}

// linearise returns each step's Jacobian at the origin.
func (s *study) linearise() []model.Matrix {
	var steps []model.Matrix
	for _, jacobian := range s.jacobians() {
		at := jacobian.Substitute(s.only(0))
		steps = append(steps, model.NewMatrix(s.Dim(), s.Dim(), func(i, j int) expr.Expr {
			if s.vanishes(at[i][j]) {
				return zero
			}
			return at[i][j]
		}))
	}
	return steps
}

// findFace returns, for each phase, the states that can be nonzero in the long
// run. Out of season a stage may be empty whatever the start, and then the map
// over one period lives on a face of D.
func (s *study) findFace() []set {
	live := []set{s.all}
	for {
		for t, updates := range s.Steps {
			next := expr.Substitute(s.only(live[t]), updates...)
			live = append(live, s.all.where(func(i int) bool { return !s.vanishes(next[i]) }))
		}
		end := live[s.Period()] & live[0]
		if end == live[0] {
			return live[:s.Period()]
		}
		live = []set{end}
	}
}

// onFace tells the reader of the face, if there is one.
func (s *study) onFace() argument {
	if empty := s.all &^ s.face()[0]; empty != 0 {
		return step("In the end every orbit has %s = 0 at the start of each period, so the rest concerns the face "+
			"of %s.",
			strings.ReplaceAll(s.names(empty), ", ", " = "), s.names(s.face()[0]))
	}
	return argument{}
}

func (s *study) names(states set) string {
	var names []string
	for _, x := range states.of(s.States) {
		names = append(names, x.Name())
	}
	return strings.Join(names, ", ")
}

// next names the update of state i.
func (s *study) next(i int) string { return s.States[i].Name() + "′" }

// during names step t of a forced system.
func (s *study) during(t int) string {
	if s.Period() == 1 {
		return ""
	}
	return fmt.Sprintf(" for t mod %d = %d", s.Period(), t)
}
