package resolve

import (
	"encoding/binary"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// A run is one evaluation of a plan.
type run struct {
	plan   *plan
	shared *shared
	base   *scenario
	// asModel is set when the run makes a Model instead of an Instance.
	asModel *modelling
	// early says that the user's settings are not known yet, and remediable
	// that the error being raised may go away with them.
	early, remediable bool

	// path holds the index of each alternative taken, in the order of asking.
	// Beyond its end, the first is taken.
	path  []int
	picks []*pick
	// variant, if it has picks, takes the place of the path.
	variant Variant

	unknowns    []*unknown
	classesRead []*class
	// bodies holds what each function that has a class has come to, where it was given by a formula.
	bodies map[*decl][]expr.Expr

	variables map[slot]*claim.Variable
	implied   []claim.Statement // assumptions that come from ranges
	read      []*setting        // the plan's settings that were used

	terms    []claim.Term
	bound    []claim.Term // those that belong to a binder
	termKeys map[string]claim.Term
	definer  map[expr.Expr]claim.Term
	owner    map[*claim.Solution]*decl // the name of an each-solution
	orbits   map[string]*claim.Orbit
	matrices map[string]model.Matrix

	tags, depth, work int
}

// shared is what the runs of one claim have in common.
type shared struct {
	ids     map[expr.Expr]int
	systems map[string]*model.System
	slots   map[*model.System][]slot
	items   map[*syntax.Finite][]expr.Expr
	work    int
}

func newShared() *shared {
	return &shared{ids: map[expr.Expr]int{}, systems: map[string]*model.System{}, slots: map[*model.System][]slot{}, items: map[*syntax.Finite][]expr.Expr{}}
}

// key returns a string that is equal for equal lists of expressions.
func (s *shared) key(label string, lists ...[]expr.Expr) string {
	key := append([]byte(label), 0)
	for _, list := range lists {
		for _, e := range list {
			if s.ids[e] == 0 {
				s.ids[e] = len(s.ids) + 1
			}
			key = binary.AppendUvarint(key, uint64(s.ids[e]))
		}
		key = append(key, 0)
	}
	return string(key)
}

func newRun(p *plan, s *shared, path []int) *run {
	r := &run{
		plan: p, shared: s, path: path, tags: stateTag,
		bodies:    map[*decl][]expr.Expr{},
		variables: map[slot]*claim.Variable{}, termKeys: map[string]claim.Term{}, definer: map[expr.Expr]claim.Term{},
		owner: map[*claim.Solution]*decl{}, orbits: map[string]*claim.Orbit{}, matrices: map[string]model.Matrix{},
	}
	r.base = &scenario{run: r, settings: p.settings}
	return r
}

// top returns the environment of a claim's own lines.
func (r *run) top() env { return env{frame: r.base.initial(), inClaim: true} }

// stateTag marks the states of every system. Later tags mark one symbol each.
const stateTag = 1

func (r *run) fresh(name string) expr.Expr {
	r.tags++
	return expr.Tagged(name, r.tags)
}

// partial returns a new variable for a term, which may be undefined.
func (r *run) partial(name string) expr.Expr {
	r.tags++
	return expr.Partial(name, r.tags)
}

// A pick is a choice or finite range that the run has met.
type pick struct {
	slot
	index, of int
	claim.Pick
}

// pick chooses among alternatives, the same way each time that it is asked.
func (r *run) pick(s slot, alternatives int, describe func(i int) claim.Pick) *pick {
	if p := r.picked(s); p != nil {
		return p
	}
	p := &pick{slot: s, of: alternatives}
	if n := len(r.picks); n < len(r.path) {
		p.index = r.path[n]
	}
	for i := 0; len(r.variant.Picks) > 0 && i < alternatives; i++ {
		if slices.Contains(r.variant.Picks, describe(i)) {
			p.index = i
		}
	}
	p.Pick = describe(p.index)
	r.picks = append(r.picks, p)
	return p
}

func (r *run) picked(s slot) *pick {
	if i := slices.IndexFunc(r.picks, func(p *pick) bool { return p.slot == s }); i >= 0 {
		return r.picks[i]
	}
	return nil
}

// nextPath returns the path of the next combination, or nil after the last.
func (r *run) nextPath() []int {
	for n, p := range slices.Backward(r.picks) {
		if p.index+1 < p.of {
			path := make([]int, n+1)
			for i := range path {
				path[i] = r.picks[i].index
			}
			path[n]++
			return path
		}
	}
	return nil
}

// intern returns the term with the given key, and makes it if there is none.
func intern[T claim.Term](r *run, key string, build func() T) T {
	if t, ok := r.termKeys[key]; ok {
		return t.(T)
	}
	t := build()
	r.termKeys[key] = t
	r.terms = append(r.terms, t)
	for _, v := range t.Defines() {
		r.definer[v] = t
	}
	return t
}

// reach returns the variables that the roots depend on, through terms too,
// and those terms in an order in which they can be evaluated.
func (r *run) reach(at syntax.Node, roots ...expr.Expr) (map[expr.Expr]bool, []claim.Term) {
	reached, used := map[expr.Expr]bool{}, map[claim.Term]bool{}
	for queue := expr.Variables(roots...); len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		reached[v] = true
		t := r.definer[v]
		if t == nil || used[t] {
			continue
		}
		used[t] = true
		reads := t.Reads()
		if share, ok := t.(*claim.Share); ok {
			reads = share.Of.Reads()
		}
		r.spend(len(reads), at)
		queue = append(queue, reads...)
	}
	r.spend(len(r.terms)/cheap, at)
	return reached, slices.DeleteFunc(slices.Clone(r.terms), func(t claim.Term) bool { return !used[t] })
}

// termsOf returns the terms under the roots that depend on a binder's variables.
func (r *run) termsOf(vars []expr.Expr, at syntax.Node, roots ...expr.Expr) []claim.Term {
	_, reached := r.reach(at, roots...)
	var terms []claim.Term
	for _, t := range reached {
		if slices.ContainsFunc(t.Reads(), func(v expr.Expr) bool { return slices.Contains(vars, v) }) {
			terms, vars = append(terms, t), slices.Concat(vars, t.Defines())
		}
	}
	r.bound = append(r.bound, terms...)
	return terms
}

// compareSlots orders slots as the file declares them, with states last.
func compareSlots(a, b slot) int {
	rank := func(s slot) int {
		switch s.decl.kind {
		case state:
			return 2 + s.lag*maxStates + s.decl.index
		case variable:
			return 1
		}
		return 0
	}
	if rank(a) != rank(b) {
		return rank(a) - rank(b)
	}
	return a.decl.name.Compare(b.decl.name.Span)
}
