package eliminate

import (
	"context"
	"slices"

	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// A Result is what a search found out about a system.
type Result struct {
	// Contradiction, if not nil, is the last line of a proof that it has no solution.
	Contradiction *Line
	// Solution, if not nil, appears to be one. It is a lead, not a proof.
	Solution *ratfunc.Point
}

// maxDepth bounds the moves along one branch. Bisection needs about three for
// each decimal digit that separates two roots.
const maxDepth = 120

// A search is the state of one branch.
type search struct {
	ctx   context.Context
	depth int
	// cutting allows bisection in several symbols, and cuts counts it. Without
	// it dead ends come soon, so there is time to try other moves instead.
	cutting bool
	cuts    int
	// ordered, minimized and separated say that those moves are not worth another try.
	ordered, minimized, separated bool
	// reduced has a bit for each symbol in which reduce may not divide.
	reduced uint32
	// sifted says that core has chosen among the constraints already.
	sifted bool
}

// Alternatives are lists of constraints of which one is known to hold.
type Alternatives struct {
	Origin *Origin
	Cases  [][]Constraint
}

// Refute searches for a contradiction under each combination of the
// alternatives. It must run inside the ring's Try.
func (s *System) Refute(ctx context.Context, known ...Alternatives) (result Result) {
	if s.contradiction != nil {
		return Result{Contradiction: s.contradiction}
	}
	if len(known) > 0 {
		var cases []branch
		for _, constraints := range known[0].Cases {
			// A line is the hypothesis of one case only, and these may be taken in several.
			var hypotheses []Constraint
			for _, c := range constraints {
				hypotheses = append(hypotheses, Pose(c.F, c.Signs, nil))
			}
			refute := func() Result { return s.With(hypotheses...).Refute(ctx, known[1:]...) }
			cases = append(cases, branch{hypotheses, refute})
		}
		return all(&Line{Rule: Split, Origin: known[0].Origin}, cases...)
	}
	s.ring.Try(ctx, s.ring.Left()/4*3, func() { result = search{ctx: ctx}.run(s) })
	if result.settled() {
		return result
	}
	return search{ctx: ctx, cutting: true}.run(s)
}

func (r Result) settled() bool { return r.Contradiction != nil || r.Solution != nil }

// A move returns the ways in which it applies, the most promising first.
type move func(search, *System) []func() Result

func (h search) run(s *System) Result {
	if s.contradiction != nil {
		return Result{Contradiction: s.contradiction}
	}
	if h.depth++; h.depth > maxDepth {
		return Result{}
	}
	for _, v := range s.symbols() {
		if span := s.Box[v]; span.Single() {
			fixed := &Line{Rule: Fixed, From: s.ranges(v), Scope: s.Scope}
			return h.run(s.substitute(fixed.about(v, ratfunc.Rat(span.Lo))))
		}
	}
	if point := s.probe(); point != nil {
		return Result{Solution: point}
	}
	// An equation that can be solved always is.
	if ways := h.solve(s); len(ways) > 0 {
		return h.first(s, ways)
	}
	for _, m := range []move{
		search.reduce, search.core, search.bound, search.power, search.weaken, search.order, search.minimum,
		search.separate,
	} {
		ways := m(h, s)
		if result := h.first(s, ways); result.settled() || h.cutting && h.cuts > 0 && len(ways) > 0 {
			return result
		}
	}
	return h.split(s)
}

// first tries the ways in turn, each with part of the work that is left.
func (h search) first(s *System, ways []func() Result) (result Result) {
	for _, way := range ways {
		share := s.ring.Left() / 8 * 7
		if h.depth == 1 {
			share = s.ring.Left() / 3 * 2
		}
		if s.ring.Try(h.ctx, share, func() { result = way() }); result.settled() || h.cutting {
			break
		}
	}
	return result
}

func only(way func() Result) []func() Result { return []func() Result{way} }

// A branch is a case that has yet to be refuted.
type branch struct {
	hypotheses []Constraint
	refute     func() Result
}

// all refutes every case of a split, or returns the first that it cannot.
func all(split *Line, cases ...branch) Result {
	for _, c := range cases {
		result := c.refute()
		if result.Contradiction == nil {
			return result
		}
		done := Case{End: result.Contradiction}
		for _, hypothesis := range c.hypotheses {
			done.Hypotheses = append(done.Hypotheses, hypothesis.Line)
		}
		split.Cases = append(split.Cases, done)
	}
	return Result{Contradiction: split}
}

// given is the case in which some further constraints hold.
func (h search) given(s *System, hypotheses ...Constraint) branch {
	return branch{hypotheses, func() Result { return h.run(s.With(hypotheses...)) }}
}

// replace goes on with the value that a line gives its symbol, and maps a solution back.
func (h search) replace(s *System, change *Line, more ...Constraint) Result {
	result := h.run(s.substitute(change, more...))
	if point, v := result.Solution, change.Symbol; point != nil {
		if point[v] = s.ring.Value(change.Value, point); point[v] == nil {
			return Result{}
		}
	}
	return result
}

// bySign takes the signs of f's shortest unsettled factor in turn.
func (h search) bySign(s *System, f ratfunc.Frac, goal bool) Result {
	var shortest *ratfunc.Poly
	for _, factor := range f.Factors() {
		if !strict(s.known(factor.Poly)) && (shortest == nil || factor.Poly.Len() < shortest.Len()) {
			shortest = factor.Poly
		}
	}
	if shortest == nil || s.known(shortest) == ratfunc.Zero {
		return Result{}
	}
	var cases []branch
	for _, sign := range []ratfunc.Signs{ratfunc.Positive, ratfunc.Negative, ratfunc.Zero} {
		if s.known(shortest)&sign != 0 {
			cases = append(cases, h.given(s, s.assume(shortest.Frac(), sign, goal)))
		}
	}
	return all(&Line{Rule: Split, From: s.signLines(shortest.Frac())}, cases...)
}

func (s *System) hasEquation() bool {
	return slices.ContainsFunc(s.constraints(), func(c Constraint) bool { return c.Signs == ratfunc.Zero })
}
