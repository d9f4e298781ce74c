// Package explain puts the algebra's refutations and sign certificates into
// steps that a reader can redo. It proves nothing itself.
package explain

import (
	"fmt"
	"maps"
	"math/big"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model/proof"
)

// maxPrinted is the most terms of a polynomial that is written out. A longer
// one gets a name, and the step says how to compute it.
const maxPrinted = 60

// A Writer writes one calculation. It numbers the lines, makes up names, and
// remembers what it has told the reader.
type Writer struct {
	names *proof.Namer
	lines int
	// ranges holds the ranges last stated, in the present case.
	ranges map[expr.Expr]*ratfunc.Span
	// supposed holds the left sides of the suppositions that have been stated.
	supposed []expr.Expr
}

// NewWriter returns a writer whose new names differ from those of the variables.
func NewWriter(variables []expr.Expr) *Writer {
	return &Writer{names: proof.NewNamer(variables), ranges: map[expr.Expr]*ratfunc.Span{}}
}

// Within writes the steps of a case. What they state is forgotten afterwards.
func (w *Writer) Within(write func() []proof.Step) []proof.Step {
	outer := maps.Clone(w.ranges)
	defer func() { w.ranges = outer }()
	return write()
}

// Suppose notes that the reader has been given suppositions with these left sides.
func (w *Writer) Suppose(exprs ...expr.Expr) { w.supposed = append(w.supposed, exprs...) }

func (w *Writer) nextLabel() string {
	w.lines++
	return fmt.Sprintf("(%d)", w.lines)
}

var relations = map[ratfunc.Signs]string{
	ratfunc.Negative: "<", ratfunc.NonPositive: "≤", ratfunc.Zero: "=",
	ratfunc.NonZero: "≠", ratfunc.NonNegative: "≥", ratfunc.Positive: ">",
}

// Relation returns the symbol that compares a number of those signs with 0.
func Relation(signs ratfunc.Signs) string { return relations[signs] }

// Compare says that e has one of the signs.
func Compare(e expr.Expr, signs ratfunc.Signs) proof.Text {
	switch signs {
	case 0:
		return proof.Textf("%v is undefined", e)
	case ratfunc.AnySign:
		return proof.Textf("%v is defined", e)
	}
	return proof.Textf("%v %s 0", e, relations[signs])
}

// InSpan says that e lies in a span.
func InSpan(e expr.Expr, span *ratfunc.Span) proof.Text {
	less := map[bool]string{true: "<", false: "≤"}
	switch {
	case span.Single():
		return proof.Textf("%v = %v", e, expr.Rat(span.Lo))
	case span.Lo != nil && span.Hi != nil:
		return proof.Textf("%v %s %v %s %v", expr.Rat(span.Lo), less[span.LoOpen], e, less[span.HiOpen], expr.Rat(span.Hi))
	case span.Lo != nil:
		return proof.Textf("%v %s %v", e, map[bool]string{true: ">", false: "≥"}[span.LoOpen], expr.Rat(span.Lo))
	case span.Hi != nil:
		return proof.Textf("%v %s %v", e, less[span.HiOpen], expr.Rat(span.Hi))
	}
	return proof.Textf("%v is real", e)
}

// Ranges states the ranges of some quantities, but for those that the reader has been told.
func (w *Writer) Ranges(quantities []expr.Expr, span func(i int) *ratfunc.Span) []proof.Step {
	var texts []proof.Text
	for i, e := range quantities {
		known, now := w.ranges[e], span(i)
		if known == nil {
			known = ratfunc.Line
		}
		if !sameSpan(known, now) {
			w.ranges[e] = now
			texts = append(texts, InSpan(e, now))
		}
	}
	if len(texts) == 0 {
		return nil
	}
	return []proof.Step{proof.Say("Here %v.", proof.List(texts))}
}

func sameSpan(a, b *ratfunc.Span) bool {
	same := func(x, y *big.Rat) bool { return x == y || x != nil && y != nil && x.Cmp(y) == 0 }
	return same(a.Lo, b.Lo) && same(a.Hi, b.Hi) && a.LoOpen == b.LoOpen && a.HiOpen == b.HiOpen
}

func (w *Writer) symbolRanges(symbols []int, names ratfunc.Names, box *ratfunc.Box) []proof.Step {
	return w.Ranges(named(symbols, names), func(i int) *ratfunc.Span { return box[symbols[i]] })
}

func named(symbols []int, names ratfunc.Names) []expr.Expr {
	list := make([]expr.Expr, len(symbols))
	for i, v := range symbols {
		list[i] = names(v)
	}
	return list
}

// A notation spells the rational functions in which the symbols have one meaning.
type notation struct {
	*Writer
	symbol ratfunc.Names
	long   map[*ratfunc.Poly]expr.Expr
}

func (w *Writer) notation(names ratfunc.Names) notation {
	return notation{w, names, map[*ratfunc.Poly]expr.Expr{}}
}

// spell returns f, and a sentence on each polynomial that it has just named as too long to print.
func (n notation) spell(f ratfunc.Frac) (e expr.Expr, sizes proof.Text) {
	e = f.Spell(n.symbol, func(p *ratfunc.Poly) (expr.Expr, bool) {
		if _, known := n.long[p]; !known && p.Len() > maxPrinted {
			n.long[p] = n.names.Next("P")
			sizes = proof.Textf("%v %v is a polynomial of %d terms in %v.",
				sizes, n.long[p], p.Len(), proof.Formulas(named(p.Symbols(), n.symbol)...))
		}
		name, long := n.long[p]
		return name, long
	})
	return e, sizes
}

// evident reports whether the sign of p on the box can be read from its terms, or from the range of its one symbol.
func evident(p *ratfunc.Poly, box *ratfunc.Box) bool {
	symbols := p.Symbols()
	return ratfunc.OneSignTermwise(p, box) || len(symbols) == 1 && p.Degree(symbols[0]) == 1
}

// Factored shows that e has some signs on a box, by its normal form f and the sign of each factor.
func (w *Writer) Factored(e expr.Expr, signs ratfunc.Signs, f ratfunc.Frac, box *ratfunc.Box, names ratfunc.Names) []proof.Step {
	if f.IsZero() {
		return []proof.Step{proof.Say("%v = 0, as all terms cancel over a common denominator.", e)}
	}
	n := w.notation(names)
	steps := w.symbolRanges(f.Symbols(), names, box)
	form, sizes := n.spell(f)
	statement := Compare(e, signs)
	if form != e {
		statement = proof.Textf("%v = %v", e, Compare(form, signs))
	}
	var factors []proof.Step
	for _, factor := range f.Factors() {
		p := factor.Poly
		if evident(p, box) {
			continue
		}
		if c := ratfunc.Certify(p, box); c.Signs != ratfunc.AnySign {
			spelled, _ := n.spell(p.Frac())
			factors = append(factors, n.certified(spelled, c))
		}
	}
	if only := f.Factors(); len(only) == 1 && e == only[0].Poly.Frac().Spell(names, nil) && len(factors) == 1 {
		return append(steps, factors...)
	}
	if form == e && len(factors) == 0 {
		return steps // it is plain from the ranges
	}
	return append(steps, proof.Say("%v, by the signs of its factors.%v", statement, sizes).On(factors...))
}
