package conditions

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
)

// A NetRep is the net reproductive number.
type NetRep struct {
	// Value is the zero Expr if there is no formula for the spectral radius of Generation.
	Definition
	// Generation has the nonzero eigenvalues of F(I − T)⁻¹. It is left empty if it has one entry.
	Generation     Matrix
	GenerationName expr.Expr
	// At gives the state at time 0 of the solution at which the births vanish, unless that is the origin.
	At []Definition
	// Unsolved lists the states that have no formula there, and so stay in the formulas above.
	Unsolved []expr.Expr
}

// netRep returns the net reproductive number, or else why there is none.
func (w *writer) netRep(sys *model.System) (r *NetRep, why string) {
	if sys.Survival == nil {
		return nil, "which needs the births marked, as in birth(b*x)"
	}
	base := sys.NetrepBase(w.ctx)
	if base.Why != "" {
		return nil, "as " + base.Why
	}
	points := base.Points
	if points == nil {
		points = [][]expr.Expr{base.OnFace}
	}
	whole, ok := w.evaluated(sys.Monodromy(points))
	transitions, _ := w.evaluated(sys.Transitions(points))
	if !ok {
		return nil, "as the Jacobian is undefined at " + base.Name()
	}
	k := w.tidyMatrix(model.NextGeneration(w.tidyMatrix(whole), w.tidyMatrix(transitions)))
	if slices.ContainsFunc(k.Entries(), model.IsUndefined) {
		return nil, "which is undefined because some stage never dies"
	}
	if slices.ContainsFunc(k.Entries(), func(e expr.Expr) bool { return size(e) > maxPrinted/10 }) {
		return nil, "which is too long"
	}
	r = &NetRep{Definition: Definition{Name: expr.Var("R0")}, GenerationName: expr.Var(w.freeLetter("K", "Q", "N"))}
	if w.taken["R0"] {
		r.Name = expr.Var("netrep")
	}
	for i, x := range points[0][:sys.Named] {
		if x == sys.States[i] {
			r.Unsolved = append(r.Unsolved, x)
		} else if !base.IsOrigin {
			r.At = append(r.At, Definition{sys.States[i], w.tidy(x)})
		}
	}
	if len(k) == 1 {
		r.Value = k[0][0]
		if r.Unsolved == nil {
			w.through = w.solved(r.Definition)
		}
	} else {
		r.Generation = w.display(k)
		r.Value = w.perronRoot(r.Generation.Entries)
	}
	return r, ""
}

// solved gives the first parameter to which a quantity is proportional, if any, in terms of it.
func (w *writer) solved(d Definition) map[expr.Expr]expr.Expr {
	params := expr.Variables(d.Value)
	slices.SortFunc(params, func(a, b expr.Expr) int { return w.rank[a] - w.rank[b] })
	for _, p := range params {
		if factor := w.tidy(d.Value.Div(p)); !slices.Contains(expr.Variables(factor), p) {
			return map[expr.Expr]expr.Expr{p: d.Name.Div(factor)}
		}
	}
	return nil
}

// perronRoot returns the spectral radius of a non-negative matrix, which is its
// greatest real eigenvalue, or the zero Expr if it has no short formula.
func (w *writer) perronRoot(k model.Matrix) (root expr.Expr) {
	if eigenvalues, ok := k.Triangular(); ok {
		root = expr.Int(0)
		for _, e := range eigenvalues {
			if root.IsZero() {
				root = e
			} else if !e.IsZero() {
				root = expr.Apply(expr.OpMax, root, e)
			}
		}
		return root
	}
	if len(k) > 2 {
		return root
	}
	trace, across, two := w.tidy(k[0][0].Add(k[1][1])), w.tidy(k[0][1].Mul(k[1][0])), expr.Int(2)
	switch {
	case w.tidy(k.Det()).IsZero():
		return trace
	case k[0][0].IsZero() && k[1][1].IsZero():
		return expr.Apply(expr.OpSqrt, across)
	}
	discriminant := w.tidy(k[0][0].Sub(k[1][1])).Pow(two).Add(w.tidy(expr.Int(4).Mul(across)))
	return trace.Add(expr.Apply(expr.OpSqrt, discriminant)).Div(two)
}
