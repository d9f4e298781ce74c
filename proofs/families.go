package proofs

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover"
	"github.com/verdict/verdict/internal/refute/family"
	"github.com/verdict/verdict/internal/refute/floatcheck"
	"github.com/verdict/verdict/internal/refute/sample"
)

const (
	// maxFamilies bounds the families that are drawn from for one class.
	maxFamilies = 10
	// probes is the number of shapes at which floats test whether a family is in a class.
	probes = 32
)

// A membership lowers the statement that a formula is in one function's class.
type membership func(*claim.Formula) *claim.Instance

// Many claims read one class, and each would find the same families and proofs.
var (
	knownFamilies memo[[]claim.Formula]
	knownProofs   memo[[]int]
)

// families returns the families that have members in a class, the mildest first.
func (m membership) families(arguments []claim.Variable) []claim.Formula {
	var domain []model.Range
	for _, argument := range arguments {
		domain = append(domain, argument.Range)
	}
	return knownFamilies.get(fingerprint(m(nil)), func() (admitted []claim.Formula) {
		for _, candidate := range family.For(domain) {
			for _, f := range m.scaled(candidate) {
				// A line that fixes the scale at 0 makes many families one.
				isZero := func(g claim.Formula) bool { return g.Body.IsZero() }
				if !isZero(f) || !slices.ContainsFunc(admitted, isZero) {
					admitted = append(admitted, f)
				}
			}
		}
		spread := make([]claim.Formula, min(len(admitted), maxFamilies))
		for i := range spread {
			spread[i] = admitted[i*len(admitted)/len(spread)]
		}
		return spread
	})
}

// scaled returns a family with the ranges of its scale that suit the class, if any do.
func (m membership) scaled(f claim.Formula) (fitting []claim.Formula) {
	whole := m(&f)
	if scale, ok := fixedScale(whole, f.Shape[0].Symbol); ok {
		f.Body, f.Shape = f.Body.Substitute(map[expr.Expr]expr.Expr{f.Shape[0].Symbol: scale}), f.Shape[1:]
		if scale.IsZero() {
			f.Body, f.Shape = scale, nil
		}
		if whole = m(&f); probe(whole).some {
			f.Unproved = unproved(whole)
			fitting = append(fitting, f)
		}
		return fitting
	}
	within := func(r model.Range) (claim.Formula, *claim.Instance) {
		g, in := f, *whole
		g.Shape, in.Variables = slices.Clone(f.Shape), slices.Clone(whole.Variables)
		g.Shape[0].Range = r
		in.Variables[slices.Index(claim.Symbols(in.Variables), f.Shape[0].Symbol)].Range = r
		return g, &in
	}
	for _, r := range []model.Range{family.Positive, family.Negative} {
		g, in := within(r)
		found := probe(in)
		if !found.some {
			continue
		}
		g.Unproved = unproved(in)
		// Where only fractions will do, as for a probability, a narrower range spares a line.
		for _, narrower := range []model.Range{family.UpToOne, family.Fraction} {
			if h, in := within(narrower); r == family.Positive && !found.aboveOne && len(g.Unproved) > 0 {
				if h.Unproved = unproved(in); len(h.Unproved) < len(g.Unproved) {
					g = h
				}
			}
		}
		fitting = append(fitting, g)
	}
	return fitting
}

// fixedScale solves a line such as f(0) == 1 for a family's scale.
func fixedScale(in *claim.Instance, scale expr.Expr) (expr.Expr, bool) {
	isTerm := func(v expr.Expr) bool { return in.Definer(v) != nil }
	for _, line := range in.Shows {
		c, ok := line.Cond.(*claim.Compare)
		if !ok || c.Relation != claim.Equal || slices.ContainsFunc(c.Reads(), isTerm) {
			continue
		}
		gap := c.Left.Sub(c.Right)
		if slope := gap.Diff(scale); !slope.IsZero() && !slices.Contains(expr.Variables(slope), scale) {
			rest := gap.Substitute(map[expr.Expr]expr.Expr{scale: expr.Int(0)})
			if rest.IsZero() {
				return rest, true
			}
			return rest.Neg().Div(slope), true
		}
	}
	return expr.Expr{}, false
}

// A sighting says whether floats saw members of a class in a family, and any with a scale above 1.
type sighting struct{ some, aboveOne bool }

func probe(in *claim.Instance) (seen sighting) {
	p, stream := floatcheck.Compile(in, nil), sample.NewStream(0, "family")
	points, scale := p.Space.Columns(probes), slices.IndexFunc(in.Variables, family.IsScale)
	for lane := range probes {
		p.Space.Draw(sample.Interior, &stream, points, lane)
	}
	for lane, status := range floatcheck.NewWorker(context.Background()).Judge(p, points, probes).Status {
		if status != claim.Fails {
			seen.some, seen.aboveOne = true, seen.aboveOne || scale >= 0 && points[scale][lane] > 1
		}
	}
	return seen
}

// unproved lists the shows of a membership that are not proved on all of its ranges.
func unproved(in *claim.Instance) []int {
	return knownProofs.get(fingerprint(in), func() (open []int) {
		for i := range in.Shows {
			one := *in
			one.Shows = in.Shows[i : i+1]
			if !prover.Instance(context.Background(), &one).Proved {
				open = append(open, i)
			}
		}
		return open
	})
}

// fingerprint returns a text that two memberships share only if they say the same.
// It is empty for one that holds more than comparisons, limits and suprema.
func fingerprint(in *claim.Instance) string {
	var text strings.Builder
	numbers, plain := map[expr.Expr]int{}, true
	var write func(roots ...expr.Expr)
	write = func(roots ...expr.Expr) {
		for _, e := range expr.Nodes(roots...) {
			if numbers[e] > 0 {
				continue
			}
			numbers[e] = len(numbers) + 1
			a, b := e.Operands()
			fmt.Fprint(&text, "(", int(e.Op()), numbers[a], numbers[b], e.Rat(), ")")
			switch t := in.Definer(e).(type) {
			case nil:
				if e == expr.Var(e.Name()) {
					text.WriteString(e.Name()) // a family may come to read a claim's own variable
				}
			case *claim.Limit:
				text.WriteString("limit")
				write(t.Var, t.Of)
			case *claim.Sup:
				fmt.Fprint(&text, "sup", t.Over.Range)
				write(t.Over.Symbol, t.Of)
			default:
				plain = false
			}
		}
		for _, root := range roots {
			fmt.Fprint(&text, numbers[root], ";")
		}
	}
	ranges := func(variables []claim.Variable) {
		for _, v := range variables {
			write(v.Symbol)
			fmt.Fprint(&text, v.Range)
		}
	}
	var describe func(c claim.Cond)
	describe = func(c claim.Cond) {
		fmt.Fprintf(&text, "%T[", c)
		switch c := c.(type) {
		case *claim.Compare:
			text.WriteString(c.Relation.String())
			write(c.Left, c.Right)
		case *claim.Forall:
			ranges(c.Over)
			describe(c.Body)
		case *claim.And, *claim.Or, *claim.Not, *claim.Iff:
			for _, part := range claim.Parts(c) {
				describe(part)
			}
		default:
			plain = false
		}
		text.WriteString("]")
	}
	ranges(in.Variables)
	for _, v := range in.Members() {
		ranges(v.Member.Arguments)
	}
	if describe(&claim.And{Parts: claim.Conds(in.Shows)}); !plain {
		return ""
	}
	return text.String()
}

// A memo keeps the results of a function for the life of the process.
type memo[T any] struct {
	mutex   sync.Mutex
	results map[string]func() T
}

// maxRemembered is the size at which a memo starts afresh.
const maxRemembered = 4096

// get returns the result for a key, which is computed only once unless the key is empty.
func (m *memo[T]) get(key string, compute func() T) T {
	if key == "" {
		return compute()
	}
	m.mutex.Lock()
	if len(m.results) == 0 || len(m.results) == maxRemembered {
		m.results = map[string]func() T{}
	}
	if m.results[key] == nil {
		m.results[key] = sync.OnceValue(compute)
	}
	result := m.results[key]
	m.mutex.Unlock()
	return result()
}
