package floatcheck

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/sample"
)

// A Cost ranks conditions by the work that one point takes.
type Cost uint8

const (
	Algebra    Cost = iota
	Scanning        // many points of a formula
	Solving         // equilibria, cycles or eigenvalues
	Simulating      // long orbits
)

// reaches says how closely samples approach ends and boundaries. It is less
// where the methods would only answer "unknown" any closer.
var reaches = [...]sample.Reach{
	Algebra:    {4, 14, 150},
	Scanning:   {3, 8, 12},
	Solving:    {3, 6, 9},
	Simulating: {2, 3.5, 6},
}

// A Program is a compiled instance of a claim. It is safe for concurrent use.
type Program struct {
	Instance *claim.Instance
	Space    *sample.Space
	Cost     Cost
	// InnerWork is about how many formulas one point's sampled binders are worth.
	InnerWork int
	// Filters are the assumptions cheap enough to steer sampling.
	Filters    []claim.Statement
	FilterCost Cost

	vars    []expr.Expr
	filters []test
	stages  []stage
	shows   []test
	blind   bool
	solves  bool
	shares  Estimates

	tests      map[claim.Cond]test
	terms      map[expr.Expr]*term
	quantified map[*claim.Forall]*quantified
	suprema    map[*claim.Sup]*supremum
	// lacking holds the causes which say that "the" solution of a set was not found, or was not alone.
	lacking sync.Map
}

// A stage tests some assumptions, and then ranges over a set of solutions or,
// if it is the last, tests the shows.
type stage struct {
	assumptions []test
	each        *quantifier
}

// A term computes the columns of the variables that it defines.
type term struct {
	compute func(*frame) []column
	cost    Cost
	defines []expr.Expr
	reach   []expr.Expr
}

func (t *term) reads(vars []expr.Expr) bool {
	return slices.ContainsFunc(vars, func(v expr.Expr) bool { return slices.Contains(t.reach, v) })
}

// An Estimate is the confidence interval of a share.
type Estimate struct{ Low, High float64 }

// Estimates holds one for each share of an instance.
type Estimates map[*claim.Share]Estimate

// Compile prepares an instance, given an estimate of each share that it compares.
func Compile(in *claim.Instance, shares Estimates) *Program {
	p := &Program{
		Instance: in, shares: shares, vars: claim.Symbols(in.Variables), stages: make([]stage, 1),
		tests: map[claim.Cond]test{}, terms: map[expr.Expr]*term{},
		quantified: map[*claim.Forall]*quantified{},
		suprema:    map[*claim.Sup]*supremum{},
	}
	for _, t := range in.Terms {
		if s, ok := t.(*claim.Solution); ok && s.Each {
			p.stages[len(p.stages)-1].each = &quantifier{s.Defines(), p.solve(&s.Set)}
			p.stages, p.Cost = append(p.stages, stage{}), Solving
		} else {
			p.addTerm(t)
		}
	}
	for _, a := range in.Assumptions {
		t, at := p.compile(a.Cond), p.Stage(a.Cond)
		p.stages[at].assumptions = append(p.stages[at].assumptions, t)
		if at == 0 && t.cost < Solving {
			p.Filters, p.filters, p.FilterCost = append(p.Filters, a), append(p.filters, t), max(p.FilterCost, t.cost)
		}
		p.Cost = max(p.Cost, t.cost)
	}
	for _, s := range in.Shows {
		t := p.compile(s.Cond)
		p.shows, p.Cost = append(p.shows, t), max(p.Cost, t.cost)
	}
	for _, s := range p.stages {
		cheapFirst(s.assumptions)
	}
	cheapFirst(p.filters)
	cheapFirst(p.shows)
	for _, s := range slices.Concat(in.Assumptions, in.Shows) {
		p.InnerWork += p.innerWork(s.Cond)
	}
	p.Space = sample.NewSpace(in.Variables, reaches[p.Cost])
	return p
}

func cheapFirst(tests []test) {
	slices.SortStableFunc(tests, func(a, b test) int { return int(a.cost) - int(b.cost) })
}

// Stage returns how many of the sets that the claim ranges over must have a
// member chosen before the condition can be tested.
func (p *Program) Stage(c claim.Cond) int {
	reach := p.Instance.Reach(c.Reads())
	at, isRead := len(p.stages)-1, func(v expr.Expr) bool { return slices.Contains(reach, v) }
	for at > 0 && !slices.ContainsFunc(p.stages[at-1].each.points, isRead) {
		at--
	}
	return at
}

// CostOf returns the cost of one of the instance's conditions.
func (p *Program) CostOf(c claim.Cond) Cost { return p.tests[c].cost }

// HasBlindSpot reports whether floats may pass a point that fails: by an equation
// that holds only to rounding, or from a start on the very edge of a condition.
func (p *Program) HasBlindSpot() bool { return p.blind }

// LacksSolution reports whether a cause of Unknown is that a set was not found to
// have exactly one member. A closer look may show that the claim is undefined there.
func (p *Program) LacksSolution(why string) bool {
	_, lacks := p.lacking.Load(why)
	return lacks
}

func (p *Program) addTerm(t claim.Term) {
	var compiled *term
	switch t := t.(type) {
	case *claim.Solution:
		compiled = p.solution(t)
	case *claim.Count:
		compiled = p.count(t)
	case *claim.Radius:
		compiled = p.radius(t)
	case *claim.Cases:
		compiled = p.cases(t)
	case *claim.Iterate:
		compiled = p.iterate(t)
	case *claim.OrbitState:
		compiled = p.orbitState(t)
	case *claim.OrbitMean:
		compiled = p.orbitMean(t)
	case *claim.OrbitMonodromy:
		compiled = p.orbitMonodromy(t)
	case *claim.Sup:
		compiled = p.supremum(t)
	case *claim.Limit:
		compiled = p.limit(t)
	case *claim.Share:
		e := p.shares[t]
		compiled = &term{compute: func(f *frame) []column {
			return []column{f.constant((e.Low+e.High)/2, (e.High-e.Low)/2)}
		}}
	default:
		panic(fmt.Sprintf("floatcheck: no evaluation for %T", t))
	}
	compiled.defines, compiled.reach = t.Defines(), p.Instance.Reach(t.Reads())
	for _, v := range compiled.reach {
		if used := p.terms[v]; used != nil {
			compiled.cost = max(compiled.cost, used.cost)
		}
	}
	if len(compiled.reach) == 0 && compiled.cost > Algebra {
		compiled.compute = p.computeOnce(compiled.compute)
	}
	for _, v := range compiled.defines {
		p.terms[v] = compiled
	}
}

// computeOnce shares one quick evaluation of a term that reads nothing among all lanes.
func (p *Program) computeOnce(compute func(*frame) []column) func(*frame) []column {
	var (
		first  sync.Once
		shared []column
	)
	return func(f *frame) []column {
		if f.careful {
			return compute(f)
		}
		first.Do(func() { shared = compute(NewWorker(context.WithoutCancel(f.ctx)).root(p, nil, nil, 1)) })
		rows, columns := f.indices.take(f.n), make([]column, len(shared))
		clear(rows)
		for i, c := range shared {
			columns[i] = f.gather(c, rows)
		}
		return columns
	}
}
