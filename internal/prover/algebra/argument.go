package algebra

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra/explain"
)

// An argument records why a problem has no solution. Most are never read, so
// it keeps what is needed to write its steps, and not the steps.
type argument []remark

// A remark is one part of an argument. It has a sentence, a sign or a refutation.
type remark struct {
	// method names the technique for the outline, in words that can follow "by". It may be empty.
	method string
	// format and args are those of [proof.Say]. The steps of the case, if there is one, go under that sentence.
	format string
	args   []any
	inCase argument
	// introduces, if set, is what the sentence is about. It is left out if no later step reads that.
	introduces []expr.Expr
	// sign is an expression whose sign on a region rules out an alternative.
	sign *signOn
	// refuted is a polynomial problem that elimination has refuted.
	refuted *translation
}

type signOn struct {
	*region
	e expr.Expr
}

func saying(method, format string, args ...any) argument {
	return argument{{method: method, format: format, args: args}}
}

// An outcome is the result of trying to refute a problem.
type outcome struct {
	refuted bool
	how     argument
	// point, if not nil, is a solution.
	point point
}

func refutedBy(how argument) outcome { return outcome{refuted: true, how: how} }

// settled reports whether nothing more is worth trying.
func (o outcome) settled() bool { return o.refuted || o.point != nil }

// after returns the outcome with more at the start of its argument.
func (o outcome) after(start argument) outcome {
	if o.refuted && len(start) > 0 {
		o.how = slices.Concat(start, o.how)
	}
	return o
}

// under returns the outcome with its argument as a case, under a sentence.
func (o outcome) under(format string, args ...any) outcome {
	if o.refuted {
		o.how = argument{{format: format, args: args, inCase: o.how}}
	}
	return o
}

// all refutes every case, or returns the first that it cannot.
func all(cases ...func() outcome) outcome {
	whole := outcome{refuted: true}
	for _, c := range cases {
		o := c()
		if !o.refuted {
			return o
		}
		whole.how = append(whole.how, o.how...)
	}
	return whole
}

// remarks yields the remarks of an argument and of its cases.
func (a argument) remarks(yield func(remark) bool) { a.visit(yield) }

func (a argument) visit(yield func(remark) bool) bool {
	for _, r := range a {
		if !yield(r) || !r.inCase.visit(yield) {
			return false
		}
	}
	return true
}

// onlyRanges reports whether an argument uses nothing but the signs of variables and numbers.
func (a argument) onlyRanges() bool {
	return !slices.ContainsFunc(a, func(r remark) bool { return r.sign == nil || len(expr.Nodes(r.sign.e)) > 2 })
}

// methods names the techniques that an argument uses, each once.
func (a argument) methods() (methods []string) {
	for r := range a.remarks {
		if r.method != "" {
			methods = merged(methods, r.method)
		}
	}
	return methods
}

// merged appends the items that are new.
func merged[T comparable](items []T, more ...T) []T {
	for _, item := range more {
		if !slices.Contains(items, item) {
			items = append(slices.Clip(items), item)
		}
	}
	return items
}

// write returns the steps. Signs that it has shown on a region are not shown again.
func (a argument) write(w *explain.Writer, shown map[signOn]bool) (steps []proof.Step) {
	introductions := map[int][]expr.Expr{}
	for i := 0; i < len(a); i++ {
		switch r := a[i]; {
		case r.refuted != nil:
			steps = append(steps, r.refuted.write(w)...)
		case r.sign != nil:
			exprs := []expr.Expr{r.sign.e}
			for ; i+1 < len(a) && a[i+1].sign != nil && a[i+1].sign.region == r.sign.region; i++ {
				exprs = merged(exprs, a[i+1].sign.e)
			}
			steps = append(steps, r.sign.writeSigns(w, exprs, shown)...)
		default:
			step := proof.Say(r.format, r.args...)
			for _, arg := range r.args {
				if supposition, ok := arg.(formula); ok {
					w.Suppose(supposition.exprs()...)
				}
			}
			step.RestsOn = w.Within(func() []proof.Step { return r.inCase.write(w, map[signOn]bool{}) })
			introductions[len(steps)] = r.introduces
			steps = append(steps, step)
		}
	}
	for i := len(steps) - 1; i >= 0; i-- {
		if subjects := introductions[i]; subjects != nil && !proof.Mention(steps[i+1:], subjects...) {
			steps = slices.Delete(steps, i, i+1)
		}
	}
	return steps
}

// writeSigns shows the signs that the region has found for some expressions. It
// first shows those of the parts that had to be multiplied out.
func (g *region) writeSigns(w *explain.Writer, exprs []expr.Expr, shown map[signOn]bool) []proof.Step {
	steps := g.writeRanges(w, exprs...)
	for _, e := range g.multipliedOut(exprs...) {
		if found := g.known[e]; !shown[signOn{g, e}] {
			shown[signOn{g, e}] = true
			steps = append(steps, w.Factored(e, found.signs, found.form.Frac, &found.form.box, found.form.ring.Name)...)
		}
	}
	var plain []proof.Text
	for _, e := range exprs {
		if !shown[signOn{g, e}] && e.Op().Arity() > 0 {
			shown[signOn{g, e}] = true
			plain = append(plain, explain.Compare(e, g.known[e].signs))
		}
	}
	if len(plain) > 0 {
		steps = append(steps, proof.Say("By the signs of the terms and factors, %v.", proof.List(plain)))
	}
	return steps
}

func (g *region) writeRanges(w *explain.Writer, exprs ...expr.Expr) []proof.Step {
	quantities := slices.Concat(expr.Variables(exprs...), expr.Calls(exprs...))
	return w.Ranges(quantities, func(i int) *ratfunc.Span {
		if quantities[i].Op() == expr.OpCall {
			return g.callSpan(quantities[i])
		}
		return g.span(quantities[i])
	})
}

// multipliedOut returns the expressions whose normal forms the signs of the roots rest on, inner ones first.
func (g *region) multipliedOut(roots ...expr.Expr) (found []expr.Expr) {
	seen := map[expr.Expr]bool{}
	var visit func(e expr.Expr)
	visit = func(e expr.Expr) {
		known, ok := g.known[e]
		if !ok || seen[e] || known.signs == ratfunc.AnySign {
			return
		}
		seen[e] = true
		switch a, b := e.Operands(); {
		case known.form != nil:
			found = append(found, e)
		case e.Op() == expr.OpLog:
			visit(a.Sub(one))
		case e.Op() != expr.OpExp:
			visit(a)
			visit(b)
		}
	}
	for _, e := range roots {
		visit(e)
	}
	return found
}
