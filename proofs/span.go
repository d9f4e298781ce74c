package proofs

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/claim"
)

const (
	// keptFailures bounds the failing samples that are kept for each trial.
	keptFailures = 2000
	// extremeTries is how many of the most extreme failures are offered for confirmation.
	extremeTries = 6
	// endDecades is how near an end a failure must come to count as reaching it.
	endDecades = 3
)

// failures returns, for each trial, the samples that fail in floats, or that
// floats cannot settle and exact arithmetic refutes. A witness is among them.
func (s *study) failures(ctx context.Context, witness Point) [][]lead {
	failures := make([][]lead, len(s.trials))
	if t, x := s.locate(witness); t != nil && len(x) == len(t.sampled.Variables) {
		failures[t.index] = []lead{{Instance: t.index, X: x}}
	}
	fold(ctx, s.Options, 0, s.units(), func(w *worker, u int) (found []lead) {
		t, first, n := s.unit(u)
		if n <= 0 || t.hasNoVolume(w) {
			return nil
		}
		points, looks := t.draw(w, first, n), t.effort().confirmations
		for lane, status := range w.Judge(t.program(), points, n).Status {
			at := lead{Instance: t.index, X: tape.Row(nil, points, lane)}
			if status == claim.Recheck && looks > 0 {
				if looks--; t.fails(ctx, at.X) {
					status = claim.Fails
				}
			}
			if status == claim.Fails {
				found = append(found, at)
			}
		}
		return found
	}, func(found []lead) bool {
		for _, at := range found {
			if len(failures[at.Instance]) < keptFailures {
				failures[at.Instance] = append(failures[at.Instance], at)
			}
		}
		return true
	})
	for k, t := range s.trials {
		first := failures[k][:min(len(failures[k]), extremeTries)]
		if !slices.ContainsFunc(first, func(at lead) bool { return t.fails(ctx, at.X) }) {
			failures[k] = nil
		}
	}
	return failures
}

func (t *trial) fails(ctx context.Context, x []float64) bool {
	return t.checker().Quick(ctx, t.program().Space.Exact(x)).Status == claim.Fails
}

// locate returns the trial that a point belongs to, if any, and its stated variables' values.
func (s *study) locate(p Point) (*trial, []float64) {
	differs := func(pick claim.Pick) bool { return p.find(pick.Name).Text != pick.Text }
	for _, t := range s.trials {
		if slices.ContainsFunc(t.stated.Picks, differs) {
			continue
		}
		x := make([]float64, len(t.stated.Variables))
		for i, v := range t.stated.Variables {
			x[i] = t.program().Space.Axes[i].Clamp(p.find(v.Symbol.Name()).Value)
		}
		return t, x
	}
	return nil, nil
}

func (p Point) find(name string) Coordinate {
	if i := slices.IndexFunc(p, func(c Coordinate) bool { return c.Name == name }); i >= 0 {
		return p[i]
	}
	return Coordinate{Value: math.NaN()}
}

// A choiceSpan lists a choice's alternatives, by whether a failure was found with them.
type choiceSpan struct {
	Span
	spared []string
}

func (s *study) failingChoices(failures [][]lead) []choiceSpan {
	var spans []choiceSpan
	for k, t := range s.trials {
		for _, pick := range t.stated.Picks {
			i := slices.IndexFunc(spans, func(c choiceSpan) bool { return c.Name == pick.Name })
			if i < 0 {
				i = len(spans)
				spans = append(spans, choiceSpan{Span: Span{Name: pick.Name, Low: math.NaN(), High: math.NaN()}})
			}
			c := &spans[i]
			if !slices.Contains(c.spared, pick.Text) {
				c.spared = append(c.spared, pick.Text)
			}
			if len(failures[k]) > 0 && !slices.Contains(c.Labels, pick.Text) {
				c.Labels = append(c.Labels, pick.Text)
			}
		}
	}
	for i := range spans {
		c := &spans[i]
		c.Range = strings.Join(c.spared, ", ")
		c.spared = slices.DeleteFunc(c.spared, func(label string) bool { return slices.Contains(c.Labels, label) })
	}
	return slices.DeleteFunc(spans, func(c choiceSpan) bool { return len(c.Labels) == 0 })
}

// A quantity is a variable, or a formula that an assumption bounds, such as R0.
type quantity struct {
	name      string
	of        expr.Expr
	low, high float64
	within    string
}

func (s *study) quantities() []quantity {
	var all []quantity
	add := func(q quantity) {
		if !slices.ContainsFunc(all, func(other quantity) bool { return other.name == q.name }) {
			all = append(all, q)
		}
	}
	for _, t := range s.trials {
		for _, a := range t.program().Space.Axes[:len(t.stated.Variables)] {
			if !t.drawing.isShape(a.Symbol) {
				add(quantity{a.Symbol.Name(), a.Symbol, a.Lo, a.Hi, a.Range.String()})
			}
		}
	}
	isTerm := func(v expr.Expr) bool { return s.trials[0].stated.Definer(v) != nil }
	for _, a := range s.trials[0].stated.Assumptions {
		c, ok := a.Cond.(*claim.Compare)
		if !ok || c.Relation == claim.Equal || slices.ContainsFunc(c.Reads(), isTerm) {
			continue
		}
		limit, constant := c.Right.Float()
		if name, _, found := strings.Cut(c.Text, c.Relation.String()); found && constant && len(c.Reads()) > 1 {
			q := quantity{strings.TrimSpace(name), c.Left, limit, math.Inf(1), c.Text}
			if c.Relation == claim.Less || c.Relation == claim.LessEq {
				q.low, q.high = math.Inf(-1), limit
			}
			add(q)
		}
	}
	return all
}

// at returns the quantity's value at a reported point.
func (q quantity) at(p Point) float64 {
	vars := expr.Variables(q.of)
	in, out := make([]float64, len(vars)), []float64{0}
	for i, v := range vars {
		in[i] = p.find(v.Name()).Value
	}
	tape.Compile(vars, []expr.Expr{q.of}).Float(in, out)
	return out[0]
}

// span returns the least and greatest value of a quantity at confirmed failures.
func (s *study) span(ctx context.Context, q quantity, failures [][]lead) (Span, bool) {
	low, high := s.extreme(ctx, q, failures, 1), -s.extreme(ctx, q, failures, -1)
	near := math.Pow10(-endDecades) * min(1, q.high-q.low)
	if low-q.low < near || math.IsInf(q.low, -1) && low < -1/near {
		low = q.low
	}
	if q.high-high < near || math.IsInf(q.high, 1) && high > 1/near {
		high = q.high
	}
	return Span{Name: q.name, Low: low, High: high, Range: q.within}, low <= high
}

// extreme returns the least value of sign·q at a confirmed failure, or NaN. It
// pushes the most extreme failing samples further by a local search.
func (s *study) extreme(ctx context.Context, q quantity, failures [][]lead, sign int64) float64 {
	var ranked []lead
	tapes := make([]*tape.Tape, len(s.trials))
	for k, t := range s.trials {
		vars := claim.Symbols(t.sampled.Variables)
		if len(failures[k]) == 0 || len(expr.Variables(append(vars, q.of)...)) > len(vars) {
			continue
		}
		tapes[k] = tape.Compile(vars, []expr.Expr{q.of.Mul(expr.Int(sign))})
		for _, at := range failures[k] {
			value := []float64{0}
			tapes[k].Float(at.X, value)
			ranked = keep(ranked, lead{k, at.X, value[0]})
		}
	}
	w := newWorker(ctx)
	for i := range ranked[:min(len(ranked), 2)] {
		t, walker := s.trials[ranked[i].Instance], []lead{ranked[i]}
		r, e := t.stream.Fork(searchStream), t.effort()
		e.rounds, e.candidates = 2*e.rounds, 2*e.candidates
		descend(t.program().Space, &r, walker, e, func(points [][]float64, n int) []float64 {
			values := make([]float64, n)
			tapes[t.index].Batch(points, [][]float64{values}, n)
			for lane, status := range w.Judge(t.program(), points, n).Status {
				if status != claim.Fails {
					values[lane] = math.NaN()
				}
			}
			return values
		})
		ranked = append(ranked, walker...)
	}
	slices.SortStableFunc(ranked, byMargin)
	for _, at := range ranked {
		if s.trials[at.Instance].fails(ctx, at.X) {
			return at.Margin
		}
	}
	return math.NaN()
}
