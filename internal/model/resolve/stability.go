package resolve

import (
	"context"
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// monodromy returns the product of the Jacobians over a solution, from its
// shift on. It may leave out the birth terms.
func (s *solution) monodromy(withoutBirths bool, at syntax.Node) model.Matrix {
	r := s.frame.scenario.run
	if o := s.target.Orbit; o != nil {
		if withoutBirths || s.shift != 0 {
			panic(at.Where().Errorf("this needs a point, an equilibrium or a cycle, not an orbit"))
		}
		return intern(r, fmt.Sprintf("monodromy %p", o), func() *claim.OrbitMonodromy {
			n := s.system.Dim()
			r.spend(n*n, at)
			return &claim.OrbitMonodromy{Orbit: o, Entries: model.NewMatrix(n, n, func(i, j int) expr.Expr {
				return r.partial(fmt.Sprintf("jacobian(%s)[%d, %d]", o.Text, i+1, j+1))
			})}
		}).Entries
	}
	// A given point need not come back, so its frame follows its orbit.
	points := make([][]expr.Expr, s.system.Span(len(s.target.Points)))
	r.spend(len(points)*s.system.Dim(), at)
	for t := range points {
		if s.target.Solution != nil {
			points[t] = s.target.Points[(s.shift+t)%len(s.target.Points)]
		} else {
			points[t] = s.frame.vector(s.system, s.shift+t, at)
		}
	}
	steps := s.system.Steps
	if withoutBirths {
		steps = s.system.Survival
	}
	phase := s.shift % len(steps)
	rotated := model.System{States: s.system.States, Steps: slices.Concat(steps[phase:], steps[:phase])}
	key := r.shared.key(fmt.Sprint(s.system.key, withoutBirths, phase), points...)
	if r.matrices[key] == nil {
		r.spendOnJacobians(len(points), &rotated, at)
		if len(points) > 1 {
			r.spendOnProducts(len(points)-1, rotated.Jacobian(0), at)
		}
		m := rotated.Monodromy(points)
		sources := points[0][:1]
		// A solution is where the map is defined, but a given point may not be.
		for t := 0; t < len(points) && s.isGiven(); t++ {
			sources = slices.Concat(sources, points[t], rotated.Step(t, points[t]))
		}
		r.matrices[key] = definedWith(m, sources...)
	}
	return r.matrices[key]
}

// definedWith returns m, made undefined wherever one of the sources is. A matrix
// is undefined if any entry is, so one entry carries what no other needs.
func definedWith(m model.Matrix, sources ...expr.Expr) model.Matrix {
	sum := expr.Int(0)
	for _, entry := range m.Entries() {
		sum = sum.Add(entry)
	}
	if claim.Strict(sum, sources...) != sum {
		m[0][0] = claim.Strict(m[0][0], sources...)
	}
	return m
}

// spendOnJacobians charges for the Jacobians at some number of times.
func (r *run) spendOnJacobians(times int, sys *model.System, at syntax.Node) {
	for t := range times {
		n := sys.Dim()
		r.spend(n*len(expr.Nodes(sys.Steps[t%sys.Period()]...))/4+n*n*n/cheap, at)
	}
}

func (e env) jacobian(c call) value { return e.solution(c.args[0]).monodromy(false, c) }

// linear evaluates a solution's monodromy, or a matrix, which has no solution.
func (e env) linear(c call) (model.Matrix, *solution) {
	switch v := e.eval(c.args[0]).(type) {
	case *solution:
		return v.monodromy(false, c), v
	case model.Matrix:
		return asSquare(v, c.args[0]), nil
	default:
		err := mismatch(v, "a solution or a matrix", c.args[0])
		if _, ok := v.(expr.Expr); ok {
			err.Hintf("write point(x = …) for a state; to use this name for a parameter, declare it with param")
		}
		panic(err)
	}
}

// spectrum returns the built-in term that places the eigenvalues.
func spectrum(name string, is *claim.Placement) builtin {
	return builtin{name + "(E)", 1, 1, true, func(e env, c call) value {
		m, s := e.linear(c)
		placed := &claim.Spectrum{Text: c.Text(), Is: is, Matrix: m}
		if s == nil {
			return placed
		}
		if s.target.Solution != nil || s.shift == 0 {
			placed.Of = s.target
		}
		return e.atSolution(s, placed, c.args[0])
	}}
}

// identityWork bounds the algebra that is spent on seeing that a point is an equilibrium.
const identityWork = 200_000

// atSolution returns c, made undefined if s is a given point that the map, over
// one period of its forcing, does not bring back.
func (e env) atSolution(s *solution, c claim.Cond, at syntax.Node) claim.Cond {
	if !s.isGiven() {
		return c
	}
	sys, fixed := s.system, &claim.And{}
	for i, image := range s.frame.vector(sys, sys.Period(), at) {
		x, ring, identical := s.target.Points[0][i], ratfunc.NewRing(), false
		ring.Try(context.Background(), identityWork, func() { identical = ring.From(image.Sub(x)).IsZero() })
		e.run().spend(ring.Spent()/cheap, at)
		if !identical {
			text := sys.slots[i].at(sys.Period()) + " == " + sys.slots[i].name()
			fixed.Parts = append(fixed.Parts, &claim.Compare{Text: text, Relation: claim.Equal, Left: image, Right: x})
		}
	}
	return provided(fixed, c, at.Where().Text()+" is no equilibrium")
}

func (e env) charpoly(c call) value {
	r := e.run()
	m, _ := e.linear(c)
	key := r.shared.key("charpoly", m.Entries())
	if r.matrices[key] == nil {
		r.spendOnProducts((len(m)+3)/4, m, c)
		r.matrices[key] = definedWith(model.Matrix{m.CharPoly()}, m.Entries()...)
	}
	return polynomial(r.matrices[key][0])
}

func (e env) rho(c call) value {
	m, _ := e.linear(c)
	return e.run().radius(claim.Radius{Text: c.Text(), Matrix: m, Needs: &claim.And{}}).Value
}

func (r *run) radius(t claim.Radius) *claim.Radius {
	key := r.shared.key(fmt.Sprint("radius", t.IsNetrep), t.Matrix.Entries(), compared(t.Needs))
	return intern(r, key, func() *claim.Radius {
		t.Value = r.partial(t.Text)
		return &t
	})
}

// compared lists the expressions in what a radius needs.
func compared(c claim.Cond) (exprs []expr.Expr) {
	switch c := c.(type) {
	case *claim.Compare:
		return []expr.Expr{c.Left, c.Right}
	case *claim.Spectrum:
		return c.Matrix.Entries()
	}
	for _, part := range claim.Parts(c) {
		exprs = append(exprs, compared(part)...)
	}
	return exprs
}

func (e env) netrep(c call) value {
	r := e.run()
	var s *solution
	if len(c.args) > 0 {
		s = e.solution(c.args[0])
	} else {
		s = e.origin(c).(*solution)
	}
	if s.system.Survival == nil {
		r.remediable = true
		panic(c.Errorf("netrep needs to know which terms are births").Hintf("mark them in the updates, as in J(t+1) = birth(b*A) + …"))
	}
	var exists claim.Cond
	if len(c.args) > 0 {
		exists = e.atSolution(s, &claim.And{}, c.args[0])
	} else {
		s, exists = e.birthFree(s.system, c)
	}
	whole, transitions := s.monodromy(false, c), s.monodromy(true, c)
	key := r.shared.key("generation", whole.Entries(), transitions.Entries())
	if r.matrices[key] == nil {
		r.spendOnDeterminants(len(whole), transitions, c)
		r.matrices[key] = model.NextGeneration(whole, transitions)
	}
	diesOut := claim.Needing(&claim.Spectrum{Text: "stability without births", Is: claim.Stable, Matrix: transitions},
		"without births the population does not die out, so there is no net reproductive number")
	needs := all(exists, claim.Defined("the Jacobian in "+c.Text(), whole.Entries()...), diesOut)
	return r.radius(claim.Radius{Text: c.Text(), Matrix: r.matrices[key], Needs: needs, IsNetrep: true}).Value
}

// birthFree returns where the net reproductive number is taken, and a condition
// that is undefined where there is no such place.
func (e env) birthFree(sys *system, at syntax.Node) (*solution, claim.Cond) {
	switch base := sys.NetrepBase(context.Background()); {
	case base.MustVanish != nil:
		var fixed []claim.Cond
		for _, x := range base.MustVanish {
			fixed = append(fixed, &claim.Compare{Text: "the origin is fixed", Relation: claim.Equal, Left: x, Right: expr.Int(0)})
		}
		return e.given(sys, sys.Origin()), claim.Needing(all(fixed...), "the origin is no equilibrium")
	case base.IsOrigin:
		return e.given(sys, sys.Origin()), &claim.And{}
	case base.Points != nil:
		inside := claim.InSpace(sys.System, base.Points[0], "")
		return e.given(sys, base.Points[0]), provided(inside, &claim.And{}, base.Name()+" lies outside the state space")
	case base.Face != nil:
		face := e.run().share(base.Face, sys.slots)
		t := (&set{claim.Set{Text: base.Name(), System: face.System, Period: 1}, face, e.scenario}).term(nil, at)
		return e.given(sys, expr.Substitute(sys.At(t.Points[0]), base.OnFace...)), &claim.And{}
	default:
		return e.given(sys, sys.Origin()), claim.Needing(&claim.Or{}, base.Why)
	}
}
