package eliminate

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model/proof"
)

// A Line is one statement of a refutation, with the lines that it follows from.
// Most say that F has one of the Signs. One with no Signs is a contradiction,
// unless its rule gives Symbol a Value.
//
// The search makes many lines. The refutation is those that its last one rests on.
type Line struct {
	Rule  Rule
	F     ratfunc.Frac
	Signs ratfunc.Signs
	From  []*Line
	// Scope gives the symbols their ranges and meanings. It is nil if they are as given.
	Scope *Scope

	// The other fields serve the rules that name them.
	Symbol int
	Value  ratfunc.Frac
	Span   *ratfunc.Span
	Cases  []Case
	Origin *Origin
}

// A Rule is the way in which a line follows from others.
type Rule uint8

const (
	Given       Rule = iota // it was posed, and Origin says how
	OnRanges                // a sign certificate shows it, on the ranges that From narrow
	Refactored              // it is From[0], split into more factors
	FactorSigns             // From[0] leaves no other choice, given the signs of its factors
	Product                 // it is the product of the signs of its factors
	Weakened                // it is one half of the equation From[0]
	SlopeIsZero             // it is what is left of From[0], in which Symbol has the coefficient 0
	Remainder               // it is From[0], reduced by the equation From[1] as a polynomial in Symbol
	Substituted             // it is From[0], with the value that From[1] gives
	InRange                 // the value or bound that From[0] gives is compatible with Symbol's range

	Fixed    // Symbol is Value, the one member of its range
	Solved   // Symbol is Value, by the equation From[0]
	Replaced // by From[0], Symbol is Value, in which it stands for a new variable in Span
	Raised   // Symbol stands from now on for Value, a power of it, which lies in Span

	Split    // one of the Cases holds, and each ends in a contradiction
	Extremes // likewise, where the cases are the places at which From[0] may be extreme in Symbol

	Assumed     // it is the hypothesis of a case
	Critical    // likewise: the derivative in Symbol is 0
	AtEnd       // likewise: Symbol is Value, or tends to it
	LeadingTerm // likewise: it is about the leading coefficient, as Symbol tends to Value times ∞
	LowerTerms  // likewise: it is about the other terms
)

// An Origin says where a given line, or a given list of cases, comes from.
type Origin struct {
	// Posed is the expression of which the line holds the normal form, if there is one.
	Posed expr.Expr
	// Reason, if not nil, gives words that can follow "by".
	Reason proof.Texter
}

// A Case is one branch of a refutation: the contradiction End follows from the Hypotheses.
type Case struct {
	Hypotheses []*Line
	End        *Line
}

// A Scope says what the symbols mean, and where they range. It is never changed once built.
type Scope struct {
	Box ratfunc.Box
	// Meanings holds, for each symbol that stands for a new variable, the line that brought that in.
	Meanings [ratfunc.MaxSymbols]*Line
	// narrowings are the lines, on one symbol each, that made Box smaller than it was given.
	narrowings []*Line
}

// narrowed returns the scope in which a line has cut the range of its one symbol to span.
func (s *Scope) narrowed(line *Line, v int, span *ratfunc.Span) *Scope {
	t := *s
	t.Box[v] = span
	t.narrowings = append(slices.Clip(s.narrowings), line)
	return &t
}

// After returns the scope in which a line of rule Replaced or Raised has given its symbol a new meaning.
func (s *Scope) After(change *Line) *Scope {
	t, v := *s, change.Symbol
	t.Box[v], t.Meanings[v] = change.Span, change
	t.narrowings = slices.DeleteFunc(slices.Clone(s.narrowings), func(l *Line) bool { return l.F.Has(v) })
	return &t
}

// ranges returns the lines that the ranges of some symbols rest on.
func (s *Scope) ranges(symbols ...int) (lines []*Line) {
	for _, v := range symbols {
		if s.Meanings[v] != nil {
			lines = append(lines, s.Meanings[v])
		}
		for _, l := range s.narrowings {
			if l.F.Has(v) {
				lines = append(lines, l)
			}
		}
	}
	return lines
}

// line returns the statement that f has one of the signs.
func (s *Scope) line(rule Rule, f ratfunc.Frac, signs ratfunc.Signs, from ...*Line) *Line {
	return &Line{Rule: rule, F: f, Signs: signs, From: from, Scope: s}
}

// assume returns a hypothesis.
func (s *Scope) assume(f ratfunc.Frac, signs ratfunc.Signs, goal bool) Constraint {
	return Constraint{s.line(Assumed, f, signs), goal}
}

// about returns the line, which is new, with a symbol and a value for its rule.
func (l *Line) about(v int, value ratfunc.Frac) *Line {
	l.Symbol, l.Value = v, value
	return l
}

// signLines returns the lines that give f's factors the signs that [System.Signs] knows.
func (s *System) signLines(f ratfunc.Frac) (lines []*Line) {
	for _, factor := range f.Factors() {
		p := factor.Poly
		onBox, known := s.ring.Sign(p, &s.Box), s.known(p)
		if known != onBox {
			fact := s.facts[s.index(p)]
			if lines = append(lines, fact.Line); fact.Signs == known {
				continue
			}
		}
		if onBox != ratfunc.AnySign {
			lines = append(lines, s.line(OnRanges, p.Frac(), onBox, s.ranges(p.Symbols()...)...))
		}
	}
	return lines
}
