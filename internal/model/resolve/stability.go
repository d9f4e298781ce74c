package resolve

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// monodromy returns the product of the Jacobians over a solution, from its
// shift on. If barren, it leaves out the birth terms.
func (s *solution) monodromy(barren bool, at syntax.Node) model.Matrix {
	r := s.frame.world.run
	if o := s.target.Orbit; o != nil {
		if barren || s.shift != 0 {
			panic(at.Where().Errorf("this needs a point, an equilibrium or a cycle, not an orbit"))
		}
		return intern(r, fmt.Sprintf("monodromy %p", o), func() *claim.OrbitMonodromy {
			n := s.system.Dim()
			r.spend(n*n, at)
			return &claim.OrbitMonodromy{Orbit: o, Entries: model.NewMatrix(n, n, func(i, j int) expr.Expr {
				return r.fresh(fmt.Sprintf("jacobian(%s)[%d, %d]", o.Text, i+1, j+1))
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
	if barren {
		steps = s.system.Survival
	}
	phase := s.shift % len(steps)
	rotated := model.System{States: s.system.States, Steps: slices.Concat(steps[phase:], steps[:phase])}
	key := r.shared.key(fmt.Sprint(s.system.key, barren, phase), points...)
	if r.matrices[key] == nil {
		r.spendOnJacobians(len(points), &rotated, at)
		if len(points) > 1 {
			r.spendOnProducts(len(points)-1, rotated.Jacobian(0), at)
		}
		r.matrices[key] = rotated.Monodromy(points)
		// A solution is where the map is defined, but a given point may not be.
		for t := 0; t < len(points) && s.target.Solution == nil; t++ {
			r.matrices[key] = r.matrices[key].DefinedWith(rotated.Step(t, points[t])...)
		}
		if m := r.matrices[key]; !barren {
			m[0][0] = s.provided(m[0][0], at, m.Entries()...)
		}
	}
	return r.matrices[key]
}

// provided returns x, made undefined where "the" solution does not exist, unless
// one of the values already reads that solution.
func (s *solution) provided(x expr.Expr, at syntax.Node, values ...expr.Expr) expr.Expr {
	t := s.target.Solution
	if t == nil || t.Each || slices.ContainsFunc(expr.Variables(values...), func(v expr.Expr) bool { return slices.Contains(t.Defines(), v) }) {
		return x
	}
	return env{frame: s.frame}.keepDomain(x, at, t.Points[0][0])
}

// spendOnJacobians charges for the Jacobians at some number of times.
func (r *run) spendOnJacobians(times int, sys *model.System, at syntax.Node) {
	for t := range times {
		n := sys.Dim()
		r.spend(n*len(expr.Nodes(sys.Steps[t%sys.Period()]...))/4+n*n*n/cheap, at)
	}
}

func (e env) jacobian(c call) value { return e.solution(c.args[0]).monodromy(false, c) }

// linear evaluates a solution's monodromy, or a matrix, which has no target.
func (e env) linear(c call) (model.Matrix, *claim.Target) {
	switch v := e.eval(c.args[0]).(type) {
	case *solution:
		if v.target.Solution == nil && v.shift != 0 {
			return v.monodromy(false, c), nil
		}
		return v.monodromy(false, c), v.target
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
		m, of := e.linear(c)
		return &claim.Spectrum{Text: c.Text(), Is: is, Matrix: m, Of: of}
	}}
}

func (e env) charpoly(c call) value {
	r := e.run()
	m, _ := e.linear(c)
	key := r.shared.key("charpoly", m.Entries())
	if r.matrices[key] == nil {
		r.spendOnProducts((len(m)+3)/4, m, c)
		r.matrices[key] = model.Matrix{m.CharPoly()}
	}
	return polynomial(r.matrices[key][0])
}

func (e env) rho(c call) value {
	m, _ := e.linear(c)
	return e.run().radius(claim.Radius{Text: c.Text(), Matrix: m}).Value
}

func (r *run) radius(t claim.Radius) *claim.Radius {
	return intern(r, r.shared.key("radius", t.Matrix.Entries(), t.Whole.Entries(), t.Transitions.Entries()), func() *claim.Radius {
		t.Value = r.fresh(t.Text)
		return &t
	})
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
	whole, transitions := s.monodromy(false, c), s.monodromy(true, c)
	key := r.shared.key("generation", whole.Entries(), transitions.Entries())
	if r.matrices[key] == nil {
		r.spendOnDeterminants(len(whole), transitions, c)
		r.matrices[key] = model.NextGeneration(whole, transitions)
	}
	return r.radius(claim.Radius{Text: c.Text(), Matrix: r.matrices[key], Whole: whole, Transitions: transitions}).Value
}

func (e env) stable(c call) value   { return spectrum("stable", claim.Stable).eval(e, c) }
func (e env) unstable(c call) value { return spectrum("unstable", claim.Unstable).eval(e, c) }
