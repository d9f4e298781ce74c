package eliminate

import (
	"context"
	"slices"

	"github.com/verdict/verdict/internal/poly"
)

// A Result is what a search found out about a system.
type Result struct {
	// Refuted says that it has no solution, and Moves how that was shown.
	Refuted bool
	Moves   []Move
	// Solution, if not nil, appears to be one. It is a lead, not a proof.
	Solution *poly.Point
}

// A Move records one step of a refutation.
type Move struct {
	Kind   Kind
	Symbol int
	// Origin is that of the constraint which the move used.
	Origin string
}

// A Kind is a kind of move.
type Kind uint8

const (
	Solve   Kind = iota // an equation was solved for Symbol
	Reduce              // other constraints were divided by an equation, as polynomials in Symbol
	Bound               // an inequality became the range of Symbol
	Minimum             // the ends of Symbol's span and the critical points were examined
	Cases               // a factor's signs were taken in turn
	Order               // each ordering of the symbols was taken in turn
	Face                // a closed end of Symbol's span was taken by itself
	Bisect              // Symbol's span was cut
)

// maxDepth bounds the moves along one branch. Bisection needs about three for
// each decimal digit that separates two roots.
const maxDepth = 120

// A search is the state of one branch.
type search struct {
	ctx   context.Context
	depth int
	// cuts counts the bisections so far, and spent the kinds of move, as bits,
	// that are not worth another try.
	cuts  int
	spent uint
	// reduced has a bit for each symbol in which reduce may not divide.
	reduced uint32
}

// Refute searches for a contradiction. It must run inside the ring's Try.
func (s *System) Refute(ctx context.Context) Result { return search{ctx: ctx}.run(s) }

// A move returns false if it does not apply.
type move func(search, *System) (Result, bool)

func (h search) run(s *System) Result {
	if s == nil {
		return Result{Refuted: true}
	}
	if h.depth++; h.depth > maxDepth {
		return Result{}
	}
	for v, span := range s.box {
		if span != nil && span.Single() && slices.ContainsFunc(s.constraints(), func(c Constraint) bool { return c.F.Has(v) }) {
			return h.run(s.substitute(v, poly.Rat(span.Lo), span))
		}
	}
	if point := s.probe(); point != nil {
		return Result{Solution: point}
	}
	// Each move but the last may use half of the work that is left.
	for _, m := range []move{search.solve, search.reduce, search.alone, search.bound, search.order, search.minimum} {
		var result Result
		applies := true
		share := s.ring.Left() / 2
		if h.depth > 1 || s.hasEquation() {
			share = s.ring.Left() / 8 * 7
		}
		s.ring.Try(h.ctx, share, func() { result, applies = m(h, s) })
		if result.Refuted || result.Solution != nil {
			return result
		}
		if applies && h.cuts > 0 {
			break
		}
	}
	return h.split(s)
}

// all refutes every case, or returns the first that it cannot.
func (h search) all(m Move, cases ...func() Result) Result {
	whole := Result{Refuted: true, Moves: []Move{m}}
	for _, c := range cases {
		result := c()
		if !result.Refuted {
			return result
		}
		for _, m := range result.Moves {
			if !slices.Contains(whole.Moves, m) {
				whole.Moves = append(whole.Moves, m)
			}
		}
	}
	return whole
}

// given is the case in which some further constraints hold.
func (h search) given(s *System, more ...Constraint) func() Result {
	return func() Result { return h.run(s.With(more...)) }
}

// replacing is the case in which v is value, and a solution is mapped back.
func (h search) replacing(s *System, v int, value poly.Frac, span *poly.Span, more ...Constraint) func() Result {
	return func() Result {
		result := h.run(s.substitute(v, value, span, more...))
		if point := result.Solution; point != nil {
			if point[v] = s.ring.Value(value, point); point[v] == nil {
				return Result{}
			}
		}
		return result
	}
}

// bySign takes the signs of f's shortest unsettled factor in turn.
func (h search) bySign(s *System, f poly.Frac, origin string) Result {
	var shortest *poly.Poly
	for _, factor := range f.Factors() {
		if !strict(s.known(factor.Poly)) && (shortest == nil || factor.Poly.Len() < shortest.Len()) {
			shortest = factor.Poly
		}
	}
	if shortest == nil || s.known(shortest) == poly.Zero {
		return Result{}
	}
	var cases []func() Result
	for _, sign := range []poly.Signs{poly.Positive, poly.Negative, poly.Zero} {
		if s.known(shortest)&sign != 0 {
			cases = append(cases, h.given(s, Constraint{shortest.Frac(), sign, ""}))
		}
	}
	return h.all(Move{Kind: Cases, Origin: origin}, cases...)
}

func (s *System) hasEquation() bool {
	return slices.ContainsFunc(s.constraints(), func(c Constraint) bool { return c.Signs == poly.Zero })
}

func (h search) tried(k Kind) bool { return h.spent&(1<<k) != 0 }

func (h search) after(k Kind) search {
	h.spent |= 1 << k
	return h
}
