package eliminate

import (
	"context"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// A Result is what a search found out about a system.
type Result struct {
	// Refuted says that it has no solution, and Moves how that was shown.
	Refuted bool
	Moves   []Move
	// Solution, if not nil, appears to be one. It is a lead, not a proof.
	Solution *ratfunc.Point
}

// A Move records one step of a refutation.
type Move struct {
	Kind   Kind
	Symbol int
	// Value is what Solve found or where Bound cut, if that is short and in
	// terms of the symbols as they were given. Otherwise it is the zero Expr.
	Value expr.Expr
	// Signs are those of Symbol − Value after a Bound.
	Signs ratfunc.Signs
}

// A Kind is a kind of move.
type Kind uint8

const (
	Solve   Kind = iota // an equation was solved for Symbol
	Reduce              // other constraints were divided by an equation, as polynomials in Symbol
	Bound               // an inequality became the range of Symbol
	Minimum             // the ends of Symbol's span and the critical points were examined
	Power               // a power of Symbol became the symbol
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
	// cutting allows bisection in several symbols, and cuts counts it. Without
	// it dead ends come soon, so there is time to try other moves instead.
	cutting bool
	cuts    int
	// spent has a bit for each kind of move that is not worth another try.
	spent uint
	// reduced has a bit for each symbol in which reduce may not divide.
	reduced uint32
	// cored says that the constraints have been sifted already.
	cored bool
	// altered has a bit for each symbol that has taken a new meaning.
	altered uint32
}

// Refute searches for a contradiction. It must run inside the ring's Try.
func (s *System) Refute(ctx context.Context) (result Result) {
	if s == nil {
		return Result{Refuted: true}
	}
	s.ring.Try(ctx, s.ring.Left()/4*3, func() { result = search{ctx: ctx}.run(s) })
	if result.settled() {
		return result
	}
	return search{ctx: ctx, cutting: true}.run(s)
}

func (r Result) settled() bool { return r.Refuted || r.Solution != nil }

// A move returns the ways in which it applies, the most promising first.
type move func(search, *System) []func() Result

func (h search) run(s *System) Result {
	if s == nil {
		return Result{Refuted: true}
	}
	if h.depth++; h.depth > maxDepth {
		return Result{}
	}
	for _, v := range s.symbols() {
		if span := s.box[v]; span.Single() {
			return h.run(s.substitute(v, ratfunc.Rat(span.Lo), span))
		}
	}
	if point := s.probe(); point != nil {
		return Result{Solution: point}
	}
	// An equation that can be solved always is.
	if ways := h.solve(s); len(ways) > 0 {
		return h.first(s, ways)
	}
	for _, m := range []move{search.reduce, search.core, search.bound, search.power, search.weaken, search.order, search.minimum} {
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

// maxQuoted is the most terms in a value that a Move quotes.
const maxQuoted = 24

// quoting gives a root's value to the first move of a refutation.
func (h search) quoting(s *System, r root, result Result) Result {
	altered := func(v int) bool { return h.altered&(1<<v) != 0 }
	if result.Refuted && r.value.Len() <= maxQuoted && !slices.ContainsFunc(r.p.Symbols(), altered) {
		result.Moves[0].Value, result.Moves[0].Signs = s.ring.Expr(r.value), r.signs.Times(s.Signs(r.slope))
	}
	return result
}

func (h search) altering(symbols ...int) search {
	for _, v := range symbols {
		h.altered |= 1 << v
	}
	return h
}

// given is the case in which some further constraints hold.
func (h search) given(s *System, more ...Constraint) func() Result {
	return func() Result { return h.run(s.With(more...)) }
}

// replacing is the case in which v is value, and a solution is mapped back.
func (h search) replacing(s *System, v int, value ratfunc.Frac, span *ratfunc.Span, more ...Constraint) func() Result {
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
	var cases []func() Result
	for _, sign := range []ratfunc.Signs{ratfunc.Positive, ratfunc.Negative, ratfunc.Zero} {
		if s.known(shortest)&sign != 0 {
			cases = append(cases, h.given(s, Constraint{shortest.Frac(), sign, goal}))
		}
	}
	return h.all(Move{Kind: Cases}, cases...)
}

func (s *System) hasEquation() bool {
	return slices.ContainsFunc(s.constraints(), func(c Constraint) bool { return c.Signs == ratfunc.Zero })
}

func (h search) tried(k Kind) bool { return h.spent&(1<<k) != 0 }

func (h search) after(k Kind) search {
	h.spent |= 1 << k
	return h
}
