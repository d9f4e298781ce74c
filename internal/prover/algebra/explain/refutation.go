package explain

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra/eliminate"
)

type line = eliminate.Line

// A refutation is being written out.
type refutation struct {
	*Writer
	*eliminate.Dependencies
	given ratfunc.Names
	// labels holds, for each line that has been stated, the numbers by which to cite it.
	labels map[*line][]string
	// printed holds, for a line that is another times a constant, that other one.
	printed map[*line]*line
	// stated holds the labels of the signs certified in the present case.
	stated map[statement]string
	// variables holds the new variable that each change of variable brings in.
	variables map[*line]expr.Expr
	notations map[[ratfunc.MaxSymbols]*line]notation
}

type statement struct {
	e     expr.Expr
	signs ratfunc.Signs
}

// Refutation writes the lines that lead to a contradiction, for symbols that start in the box.
func (w *Writer) Refutation(contradiction *line, box *ratfunc.Box, names ratfunc.Names) []proof.Step {
	r := &refutation{
		Writer: w, Dependencies: eliminate.NewDependencies(), given: names,
		labels: map[*line][]string{}, stated: map[statement]string{}, variables: map[*line]expr.Expr{},
		printed: map[*line]*line{}, notations: map[[ratfunc.MaxSymbols]*line]notation{},
	}
	var symbols []int
	for _, l := range r.Lines(contradiction) {
		symbols = append(symbols, l.F.Symbols()...)
	}
	slices.Sort(symbols)
	return append(w.symbolRanges(slices.Compact(symbols), names, box), r.until(contradiction)...)
}

// until writes what a contradiction rests on. Lines that need a further hypothesis wait for its case.
func (r *refutation) until(contradiction *line) (steps []proof.Step) {
	for _, l := range r.Lines(contradiction) {
		if !r.done(l) && !slices.ContainsFunc(r.Hypotheses(l), func(h *line) bool { return !r.done(h) }) {
			steps = append(steps, r.write(l)...)
		}
	}
	return steps
}

func (r *refutation) done(l *line) bool {
	_, ok := r.labels[l]
	return ok
}

// in returns the notation of a scope.
func (r *refutation) in(scope *eliminate.Scope) notation {
	if scope == nil {
		scope = &eliminate.Scope{}
	}
	if _, ok := r.notations[scope.Meanings]; !ok {
		r.notations[scope.Meanings] = r.notation(func(v int) expr.Expr {
			if change := scope.Meanings[v]; change != nil {
				return r.variable(change)
			}
			return r.given(v)
		})
	}
	return r.notations[scope.Meanings]
}

func (r *refutation) variable(change *line) expr.Expr {
	if _, ok := r.variables[change]; !ok {
		r.variables[change] = r.names.Next("u")
	}
	return r.variables[change]
}

func (r *refutation) number(l *line) string {
	r.labels[l] = []string{r.nextLabel()}
	return r.labels[l][0]
}

func (r *refutation) cited(lines []*line) (labels []string) {
	for _, l := range lines {
		for _, label := range r.labels[l] {
			if !slices.Contains(labels, label) {
				labels = append(labels, label)
			}
		}
	}
	return labels
}

// cite lists the numbers of some lines between two texts, or returns "" if they have none.
func (r *refutation) cite(before string, lines []*line, after string) string {
	if labels := r.cited(lines); len(labels) > 0 {
		slices.SortFunc(labels, func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
		return before + strings.Join(labels, ", ") + after
	}
	return ""
}

func (r *refutation) write(l *line) []proof.Step {
	switch l.Rule {
	case eliminate.OnRanges:
		return r.onRanges(l)
	case eliminate.Split, eliminate.Extremes:
		return r.cases(l)
	case eliminate.Fixed, eliminate.Solved, eliminate.Replaced, eliminate.Raised:
		return []proof.Step{r.change(l)}
	}
	if l.Signs == 0 {
		return []proof.Step{r.contradiction(l)}
	}
	if source := l.From; l.Rule == eliminate.FactorSigns && isMultiple(l, source[0]) {
		r.labels[l], r.printed[l] = r.labels[source[0]], cmp.Or(r.printed[source[0]], source[0])
		return nil
	}
	e, sizes := r.in(l.Scope).spell(l.F)
	reason := r.reason(l, e)
	return []proof.Step{proof.Say("%s %v%v.%v", r.number(l), Compare(e, l.Signs), reason, sizes)}
}

// isMultiple reports whether two lines differ only by a constant factor.
func isMultiple(l, m *line) bool {
	ratio := ratfunc.SignOf(l.F.Scale().Sign() * m.F.Scale().Sign())
	return slices.Equal(l.F.Factors(), m.F.Factors()) && l.Signs == m.Signs.Times(ratio)
}

// reason says, in words that follow it, why a line holds. Its left side is spelled e.
func (r *refutation) reason(l *line, e expr.Expr) proof.Text {
	symbol := func() expr.Expr { return r.in(l.Scope).symbol(l.Symbol) }
	from := func(i int) string { return r.cite("", l.From[i:i+1], "") }
	switch l.Rule {
	case eliminate.Given:
		return r.origin(l, e)
	case eliminate.Refactored:
		return proof.Textf(", which is %s in more factors", from(0))
	case eliminate.FactorSigns:
		return proof.Textf(", from %s by %s", from(0), r.signsOfFactors(l.From[0], l.From[1:]))
	case eliminate.Product:
		return proof.Textf(", by %s", r.signsOfFactors(l, l.From))
	case eliminate.Weakened:
		return proof.Textf(", by %s", from(0))
	case eliminate.SlopeIsZero:
		return proof.Textf(", by %s, where the coefficient of %v is 0%s", from(0), symbol(), r.cite(" by ", l.From[1:], ""))
	case eliminate.Remainder:
		return proof.Textf(", which is %s with its factors divided by %s as polynomials in %v, and the remainders kept%s",
			from(0), from(1), symbol(), r.cite("; the leading coefficient is not 0 by ", l.From[2:], ""))
	case eliminate.Substituted:
		return proof.Textf(", by putting %s into %s", from(1), from(0))
	case eliminate.InRange:
		return proof.Textf(", by %s and since %v", r.cite("", l.From, ""), InSpan(symbol(), l.Scope.Box[l.Symbol]))
	case eliminate.Assumed:
		return nil
	case eliminate.Critical:
		return proof.Textf(", which is the derivative in %v", symbol())
	case eliminate.AtEnd:
		return proof.Textf(", at the end %v = %v", symbol(), expr.Rat(l.Value.Scale()))
	case eliminate.LeadingTerm:
		return proof.Textf(", which has the sign of the leading term as %v → %v", symbol(), infinity(l.Value))
	case eliminate.LowerTerms:
		return proof.Textf(", which is what is left without the leading term")
	}
	panic("explain: unknown rule")
}

// signsOfFactors cites the lines that give the factors of l their signs.
func (r *refutation) signsOfFactors(l *line, premises []*line) string {
	if cited := r.cite("", premises, ""); cited != "" && len(l.F.Factors()) == 1 {
		return cited
	}
	return r.cite("", premises, " and ") + "the signs of the factors"
}

func infinity(direction ratfunc.Frac) expr.Expr {
	if direction.Scale().Sign() < 0 {
		return expr.Inf().Neg()
	}
	return expr.Inf()
}

func (r *refutation) origin(l *line, e expr.Expr) (text proof.Text) {
	if l.Origin == nil {
		return nil
	}
	if reason := l.Origin.Reason; reason != nil {
		text = proof.Textf(", by %v", reason)
	}
	switch posed := l.Origin.Posed; {
	case posed == expr.Expr{} || posed == e:
	case slices.Contains(r.supposed, posed):
		text = proof.Textf("%v, multiplied out and factored", text)
	default:
		text = proof.Textf("%v: it is %v, multiplied out and factored", text, Compare(posed, l.Signs))
	}
	return text
}

func (r *refutation) contradiction(l *line) proof.Step {
	r.labels[l] = nil
	shown := cmp.Or(r.printed[l.From[0]], l.From[0])
	broken, signs := r.cite("", l.From[:1], ""), ratfunc.SignOf(shown.F.Scale().Sign())
	for _, factor := range l.F.Factors() {
		known := ratfunc.AnySign
		for _, premise := range l.From[1:] {
			if premise.F.Same(factor.Poly.Frac()) {
				known &= premise.Signs
			}
		}
		signs = signs.Times(known.Pow(factor.Power))
	}
	switch reasons := r.signsOfFactors(l, l.From[1:]); {
	case len(l.F.Factors()) == 0:
		return proof.Say("But %s is false.", broken)
	case signs == 0 || signs&shown.Signs != 0:
		return proof.Say("But by %s, %s is false or undefined.", reasons, broken)
	default:
		return proof.Say("But by %s, the left side of %s is %s 0: a contradiction.", reasons, broken, relations[signs])
	}
}

// onRanges shows the sign of a polynomial, unless its terms do.
func (r *refutation) onRanges(l *line) []proof.Step {
	p, n := l.F.Factors()[0].Poly, r.in(l.Scope)
	if evident(p, &l.Scope.Box) {
		r.labels[l] = r.cited(slices.DeleteFunc(slices.Clone(l.From), func(from *line) bool { return from.Signs == 0 }))
		return nil
	}
	e, sizes := n.spell(l.F)
	key := statement{e, l.Signs}
	if label, ok := r.stated[key]; ok {
		r.labels[l] = []string{label}
		return nil
	}
	r.stated[key] = r.number(l)
	step := n.certified(e, ratfunc.Certify(p, &l.Scope.Box))
	step.Goal = proof.Textf("%s %v%s%v", r.stated[key], step.Goal, r.cite(" The ranges are as in ", l.From, "."), sizes)
	return []proof.Step{step}
}

// change writes a line that gives a symbol a value or a new meaning.
func (r *refutation) change(l *line) proof.Step {
	before := r.in(l.Scope)
	v, label := before.symbol(l.Symbol), r.number(l)
	if l.Rule == eliminate.Replaced {
		value, sizes := r.in(l.Scope.After(l)).spell(l.Value)
		return proof.Say("%s %v = %v for some %v with %v, by %s.%v",
			label, v, value, r.variable(l), InSpan(r.variable(l), l.Span), r.cite("", l.From, ""), sizes)
	}
	value, sizes := before.spell(l.Value)
	switch l.Rule {
	case eliminate.Fixed:
		return proof.Say("%s %v = %v%s.", label, v, value, r.cite(", by ", l.From, ""))
	case eliminate.Raised:
		return proof.Say("%s Write %v = %v, so that %v.", label, r.variable(l), value, InSpan(r.variable(l), l.Span))
	}
	return proof.Say("%s %v = %v, by solving %s%s.%v", label, v, value,
		r.cite("", l.From[:1], ""), r.cite(", where the coefficient is not 0 by ", l.From[1:], ""), sizes)
}

func (r *refutation) cases(l *line) []proof.Step {
	r.labels[l] = nil
	lead := proof.Say("One of %d cases holds%s.", len(l.Cases), r.cite(", given ", l.From, ""))
	if l.Origin != nil {
		lead = proof.Say("One of %d cases holds, by %v.", len(l.Cases), l.Origin.Reason)
	}
	if l.Rule == eliminate.Extremes {
		lead = proof.Say("If %s holds for some %v, it does where the left side is extreme in %[2]v: "+
			"at a critical point, or at or near an end of the range. That makes %d cases.",
			r.cite("", l.From[:1], ""), r.in(l.Scope).symbol(l.Symbol), len(l.Cases))
	}
	steps := []proof.Step{lead}
	for i, c := range l.Cases {
		outer := maps.Clone(r.stated)
		var hypotheses []proof.Text
		var allSizes proof.Text
		for _, h := range c.Hypotheses {
			e, sizes := r.in(h.Scope).spell(h.F)
			hypotheses = append(hypotheses, proof.Textf("%s %v%v", r.number(h), Compare(e, h.Signs), r.reason(h, e)))
			allSizes = proof.Textf("%v%v", allSizes, sizes)
		}
		step := proof.Say("Case %d: %v.%v", i+1, proof.Join(hypotheses, ", and "), allSizes)
		step.RestsOn = r.until(c.End)
		steps, r.stated = append(steps, step), outer
	}
	return steps
}
