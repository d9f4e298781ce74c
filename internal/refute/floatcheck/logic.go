package floatcheck

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

// A test evaluates a condition in every lane of a frame.
type test struct {
	run  func(*frame) Outcomes
	cost Cost
}

// compile returns the test of a condition, and records it for use on single points.
func (p *Program) compile(c claim.Cond) test {
	if t, ok := p.tests[c]; ok {
		return t
	}
	var t test
	switch c := c.(type) {
	case *claim.Compare:
		t = p.comparison(c)
	case *claim.Approx:
		t = p.approximation(c)
	case *claim.And:
		t = conjunction(matrix.Map(c.Parts, p.compile))
	case *claim.Or:
		parts := matrix.Map(c.Parts, p.compile)
		t = negation(conjunction(matrix.Map(parts, negation)))
	case *claim.Not:
		t = negation(p.compile(c.Cond))
	case *claim.Iff:
		t = equivalence(p.compile(c.A), p.compile(c.B))
	case *claim.Provided:
		t = provided(p.compile(c.Needs), p.compile(c.Body))
	case *claim.Derived:
		t = p.compile(c.Means)
	case *claim.Unknown:
		t = unknown(c.Why)
	case *claim.Spectrum:
		t = p.spectrum(c)
	case *claim.Forall:
		t = p.forall(c)
	case claim.Global:
		t = p.global(c)
	default:
		panic(fmt.Sprintf("floatcheck: no test for %T", c))
	}
	for _, v := range c.Reads() {
		if term := p.terms[v]; term != nil {
			t.cost = max(t.cost, term.cost)
		}
	}
	if t.cost > Algebra && p.constant(c) {
		t.run = p.once(t.run)
	}
	p.tests[c] = t
	return t
}

// constant reports whether a condition is the same at every point.
func (p *Program) constant(c claim.Cond) bool {
	return !slices.ContainsFunc(p.Instance.Reach(c.Reads()), func(v expr.Expr) bool { return p.terms[v] == nil })
}

// once shares one quick evaluation of a constant condition among all lanes.
func (p *Program) once(run func(*frame) Outcomes) func(*frame) Outcomes {
	var (
		first  sync.Once
		shared Outcomes
	)
	return func(f *frame) Outcomes {
		if f.careful {
			return run(f)
		}
		first.Do(func() { shared = run(NewWorker(context.WithoutCancel(f.ctx)).root(p, nil, nil, 1)) })
		o := f.always()
		for lane := range f.n {
			o.conjoin(lane, &shared, 0)
		}
		return o
	}
}

func negation(t test) test {
	return test{func(f *frame) Outcomes { return t.run(f).negated() }, t.cost}
}

// conjunction runs the cheap parts first, and the others only where needed.
func conjunction(parts []test) test {
	if len(parts) == 1 {
		return parts[0]
	}
	parts = slices.Clone(parts)
	cheapFirst(parts)
	t := test{run: func(f *frame) Outcomes {
		o := f.always()
		f.cursor().require(parts, &o)
		return o
	}}
	for _, part := range parts {
		t.cost = max(t.cost, part.cost)
	}
	return t
}

// require conjoins the tests to o, and returns the cursor that the last one ran on.
func (c cursor) require(tests []test, o *Outcomes) cursor {
	for _, t := range tests {
		if t.cost > Algebra {
			c = c.narrow(o)
		}
		if c.n == 0 {
			break
		}
		part := t.run(c.frame)
		for row, lane := range c.lanes {
			o.conjoin(int(lane), &part, row)
		}
	}
	return c
}

// provided leaves it to exact arithmetic to say that a condition is undefined.
func provided(needs, body test) test {
	return test{func(f *frame) Outcomes {
		met, o := needs.run(f), body.run(f)
		for lane, t := range met.Truth {
			if t != model.True {
				o.lacksValue(lane)
			}
			if t == model.Unknown {
				o.Truth[lane] = model.Unknown
				o.explain(lane, met.Why(lane))
			}
		}
		return o
	}, max(needs.cost, body.cost)}
}

// unknown has the cost of a quantifier, so that it is tested last.
func unknown(why string) test {
	return test{func(f *frame) Outcomes {
		o := f.outcomes()
		for lane := range f.n {
			o.Truth[lane], o.Margin[lane] = model.Unknown, math.NaN()
			o.explain(lane, why)
		}
		return o
	}, Scanning}
}

func equivalence(a, b test) test {
	return test{func(f *frame) Outcomes {
		left, right := a.run(f), b.run(f)
		for i, l := range left.Truth {
			r := right.Truth[i]
			left.Margin[i] = min(math.Abs(left.Margin[i]), math.Abs(right.Margin[i]))
			switch {
			case l == model.Unknown:
			case r == model.Unknown:
				left.Truth[i] = model.Unknown
				left.explain(i, right.Why(i))
			case l == model.Close || r == model.Close:
				if left.Truth[i] = model.Close; right.mayBeUndefined(i) {
					left.lacksValue(i)
				}
			case l == r:
				left.Truth[i] = model.True
			default:
				left.Truth[i], left.Margin[i] = model.False, -left.Margin[i]
			}
		}
		return left
	}, max(a.cost, b.cost)}
}
