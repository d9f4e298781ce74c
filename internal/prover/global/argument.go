package global

import (
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// An argument is a proof, or else the reason why there is none.
type argument struct {
	steps []proof.Step
	// gaps names the hypotheses that fail. It is empty in a proof.
	gaps []string
	// firm says that a hypothesis is false at a known point, so that splitting
	// the region cannot help.
	firm bool
	// suspect is a point at which a hypothesis is false. The claim may fail there too.
	suspect map[expr.Expr]expr.Expr
}

// A lemma is an argument that is made only when it is needed.
type lemma func() argument

func (a argument) holds() bool { return len(a.gaps) == 0 }

// restated is the lemma of an argument that is already made.
func (a argument) restated() argument { return a }

func (a argument) attempt() claim.Attempt {
	if !a.holds() {
		var tried []proof.Miss
		for _, gap := range a.gaps {
			tried = append(tried, proof.Miss{Obstacle: gap})
		}
		return claim.Attempt{Tried: tried, Suspect: a.suspect}
	}
	return claim.Attempt{Proved: true, Steps: a.steps}
}

func step(format string, args ...any) argument {
	return argument{steps: []proof.Step{proof.Say(format, args...)}}
}

func gap(format string, args ...any) argument {
	return argument{gaps: []string{fmt.Sprintf(format, args...)}}
}

// says is the lemma that needs no check beyond those before it.
func says(format string, args ...any) lemma {
	return func() argument { return step(format, args...) }
}

// chain joins lemmas, and stops at the first that fails.
func chain(lemmas ...lemma) (whole argument) {
	for _, l := range lemmas {
		part := l()
		if !part.holds() {
			return part
		}
		whole.steps = proof.AppendNew(whole.steps, part.steps...)
	}
	return whole
}

// either returns the first lemma that holds, or else the gaps of all.
func either(lemmas ...lemma) argument {
	failed := argument{firm: true}
	for _, l := range lemmas {
		a := l()
		if a.holds() {
			return a
		}
		failed.gaps, failed.firm = slices.Concat(failed.gaps, a.gaps), failed.firm && a.firm
		if a.suspect != nil {
			failed.suspect = a.suspect
		}
	}
	return failed
}

// under puts a label before each gap.
func (a argument) under(label string) argument {
	gaps := make([]string, len(a.gaps))
	for i, g := range a.gaps {
		gaps[i] = label + ": " + g
	}
	a.gaps = gaps
	return a
}

// require checks a hypothesis. If it is false somewhere, the gap is its denial
// followed by the point.
func require(p *algebra.Prover, c claim.Cond, denial string) argument {
	if p.Quick(c) {
		return argument{}
	}
	attempt := p.Prove(c)
	if attempt.Proved {
		return argument{}
	}
	if p.Exhausted() {
		return gap("the work budget ran out")
	}
	if attempt.Suspect == nil {
		return gap("could not rule out: %s", denial)
	}
	var point []string
	reads := c.Reads()
	for _, v := range p.Variables() {
		if value, ok := attempt.Suspect[v.Symbol]; ok && slices.Contains(reads, v.Symbol) {
			point = append(point, fmt.Sprintf("%s = %s", v.Symbol, value))
		}
	}
	if len(point) > 0 {
		denial += " at " + strings.Join(point, ", ")
	}
	return argument{gaps: []string{denial}, firm: true, suspect: attempt.Suspect}
}

var zero, one = expr.Int(0), expr.Int(1)

// The rules word their own steps. A text here spares algebra the printing of formulas.
func atMost(a, b expr.Expr) claim.Cond   { return algebra.Is("a ≤ b", a, claim.LessEq, b) }
func less(a, b expr.Expr) claim.Cond     { return algebra.Is("a < b", a, claim.Less, b) }
func equal(a, b expr.Expr) claim.Cond    { return algebra.Is("a = b", a, claim.Equal, b) }
func positive(e expr.Expr) claim.Cond    { return algebra.Is("e > 0", e, claim.Greater, zero) }
func nonNegative(e expr.Expr) claim.Cond { return atMost(zero, e) }

func each(es []expr.Expr, cond func(expr.Expr) claim.Cond) claim.Cond {
	all := &claim.And{}
	for _, e := range es {
		all.Parts = append(all.Parts, cond(e))
	}
	return all
}

func sum(es []expr.Expr) expr.Expr {
	total := zero
	for _, e := range es {
		total = total.Add(e)
	}
	return total
}

func dot(a, b []expr.Expr) expr.Expr {
	total := zero
	for i := range a {
		total = total.Add(model.Symbols{}.Mul(a[i], b[i]))
	}
	return total
}

// maxSpelled is the length beyond which a formula hinders a reader more than it helps.
const maxSpelled = 240

// spell returns "name = [[…], …]", or just the name if that is too long.
func spell(p *algebra.Prover, name string, m model.Matrix) string {
	if len(expr.Nodes(m.Entries()...)) > maxSpelled {
		return name
	}
	rows := make([]string, len(m))
	for i, row := range m {
		entries := make([]string, len(row))
		for j, e := range row {
			entries[j] = p.Simplify(e).String()
		}
		if rows[i] = strings.Join(entries, ", "); len(row) > 1 {
			rows[i] = "[" + rows[i] + "]"
		}
	}
	text := strings.Join(rows, ", ")
	if len(m) > 1 {
		text = "[" + text + "]"
	}
	if len(text) > maxSpelled {
		return name
	}
	return name + " = " + text
}

// aside returns ": a; b" for some formulas, or nothing if one is too long.
func aside(p *algebra.Prover, formulas ...expr.Expr) string {
	texts := make([]string, len(formulas))
	for i, e := range formulas {
		var ok bool
		if texts[i], ok = algebra.Spelled(p.Simplify(e)); !ok {
			return ""
		}
	}
	return ": " + strings.Join(texts, "; ")
}
