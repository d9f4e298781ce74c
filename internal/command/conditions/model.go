package conditions

import (
	"context"
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/resolve"
)

const (
	// maxStates is the largest model whose Jacobian is formed.
	maxStates = 100
	// maxSolved is the largest whose equilibria and R0 are sought.
	maxSolved = 40
	// maxPhases is the longest forcing period whose Jacobians are written out.
	maxPhases = 12
)

// In a product the parameters come first, as the file has them, then calls, then states.
const callRank, stateRank = 1 << 16, 1 << 17

// A Derivation is a model's linear stability analysis in formulas.
type Derivation struct {
	// States holds the user's states, and then their delayed copies.
	States []expr.Expr
	// Steps holds the updates of the user's states, for each phase of the forcing.
	Steps     [][]expr.Expr
	Functions []resolve.Function
	// Arguments defines the names that calls have as arguments.
	Arguments []Definition

	// JacobianName is a name that the model does not use.
	JacobianName expr.Expr
	// Phases holds a forced model's Jacobian at each time.
	Phases []Matrix
	// General is for the Jacobian at any state, or for the product of Phases.
	General    Spectrum
	Equilibria []Equilibrium
	// NetRep is nil if no birth is marked, or if it is omitted.
	NetRep *NetRep
	// Omitted says what is left out, and why.
	Omitted []string
}

// An Equilibrium is one in closed form, with the spectrum there.
type Equilibrium struct {
	Point []Definition
	Spectrum
}

// Derive analyses a model, given once with its calls written out and once with
// them kept. The parameters that the settings fix take their values.
func Derive(ctx context.Context, plain *resolve.Model, kept *resolve.Symbolic) (*Derivation, error) {
	if plain.System.Dim() > maxStates {
		return nil, fmt.Errorf("the model has %d states, and the limit for formulas is %d",
			plain.System.Dim(), maxStates)
	}
	w, set := newWriter(ctx, plain.System.States...), map[expr.Expr]expr.Expr{}
	for i, p := range plain.Params {
		w.taken[p.Symbol.Name()], w.rank[p.Symbol], w.ranges[p.Symbol] = true, 1+i, spanOf(p.Range)
		if p.Set && p.Value != (expr.Expr{}) {
			set[p.Symbol] = p.Value
		}
	}
	for arg, name := range kept.ArgumentNames {
		w.argumentNames[arg.Substitute(set)] = name
	}
	sys, d := kept.System.Substitute(set), &Derivation{States: slices.Clone(kept.System.States)}
	for i, x := range sys.States {
		w.rank[x] = stateRank + i
	}
	for _, f := range kept.Functions {
		w.taken[f.Symbol.Name()], f.Body = true, f.Body.Substitute(set)
		d.Functions = append(d.Functions, f)
	}
	d.JacobianName = expr.Var(w.freeLetter("J", "A", "D", "L"))
	if sys.Period() <= maxPhases {
		d.linearise(w, sys)
	} else {
		d.omit("the Jacobians, as the forcing period is above %d", maxPhases)
	}
	d.Arguments = w.arguments
	if sys = plain.System.Substitute(set); sys.Dim() <= maxSolved && sys.Period() <= maxPhases {
		var why string
		w.renew()
		if d.NetRep, why = w.netRep(sys); d.NetRep == nil {
			d.omit("R0, %s", why)
		}
		w.renew()
		d.solve(w, sys)
	} else {
		d.omit("R0 and the equilibria, which are sought for up to %d states and period %d", maxSolved, maxPhases)
	}
	if w.untidy {
		d.omit("the simplification of some formulas, as the work limit was reached")
	}
	if d.length() > maxPrinted {
		d.Phases, d.General = nil, Spectrum{}
		d.omit("the Jacobian, which is too long; functions of one variable, such as f(N), would shorten it")
	}
	if d.length() > maxPrinted {
		d.Steps, d.Functions, d.Arguments = nil, nil, nil
	}
	return d, ctx.Err()
}

func (d *Derivation) omit(format string, args ...any) {
	d.Omitted = append(d.Omitted, fmt.Sprintf(format, args...))
}

// linearise fills in what holds at any state.
func (d *Derivation) linearise(w *writer, sys *model.System) {
	now := moment{states: map[expr.Expr]expr.Expr{}}
	for i, x := range sys.States[sys.Named:] {
		i += sys.Named
		d.States[i] = expr.Var(fmt.Sprintf("%v(t-%d)", sys.States[sys.Copies[i]], lagOf(sys, i)))
		now.states[x], w.rank[d.States[i]] = d.States[i], stateRank+i
	}
	for _, step := range sys.Steps {
		updates := make([]expr.Expr, sys.Named)
		for i := range updates {
			updates[i] = withoutZeros(w.spell(step[i], now))
		}
		d.Steps = append(d.Steps, updates)
	}
	if sys.Period() == 1 {
		jacobian := w.jacobian(sys.Steps[0], sys.States, now)
		d.General = w.spectrum(jacobian)
		d.General.Boundaries = w.boundaries(w.tidyMatrix(jacobian), nil, nil)
		return
	}
	product := model.Identity(sys.Dim())
	for t, step := range sys.Steps {
		at := moment{map[expr.Expr]expr.Expr{}, fmt.Sprintf("(%d)", t)}
		for i, x := range sys.States {
			at.states[x] = expr.Var(fmt.Sprintf("%v(%d)", sys.States[sys.Copies[i]], t-lagOf(sys, i)))
			w.rank[at.states[x]] = stateRank + i
		}
		jacobian := w.tidyMatrix(w.jacobian(step, sys.States, at))
		short := w.abbreviate(jacobian)
		for _, entry := range short.Where {
			w.taken[entry.Name.Name()] = true
		}
		d.Phases, product = append(d.Phases, short), short.Entries.Mul(product)
	}
	d.General = w.spectrum(product)
}

// lagOf returns how many steps state i is behind the one that it copies.
func lagOf(sys *model.System, i int) (lag int) {
	for _, of := range sys.Copies[:i] {
		if of == sys.Copies[i] {
			lag++
		}
	}
	return lag
}

// withoutZeros drops the products with a factor 0 that settings and seasons leave.
func withoutZeros(e expr.Expr) expr.Expr {
	with := map[expr.Expr]expr.Expr{}
	for _, f := range expr.Nodes(e) {
		a, b := f.Operands()
		zero := func(x expr.Expr) bool { return x.IsZero() || with[x] == expr.Int(0) }
		if f.Op() == expr.OpMul && (zero(a) || zero(b)) || f.Op() == expr.OpDiv && zero(a) {
			with[f] = expr.Int(0)
		}
	}
	return e.Substitute(with)
}

// evaluated finishes a derivative at a point, and reports whether it can be defined there.
func (w *writer) evaluated(m model.Matrix) (model.Matrix, bool) {
	m = slices.Collect(slices.Chunk(w.plainPowers(m.Entries()), len(m)))
	return m, !slices.ContainsFunc(m.Entries(), model.IsUndefined)
}

func (d *Derivation) solve(w *writer, sys *model.System) {
	for _, point := range w.equilibria(sys) {
		var e Equilibrium
		for i, x := range point[:sys.Named] {
			e.Point = append(e.Point, Definition{sys.States[i], w.brief(x)})
		}
		if m, ok := w.evaluated(sys.Monodromy([][]expr.Expr{point})); ok {
			e.Spectrum = w.spectrum(m)
			e.Boundaries = w.boundaries(w.tidyMatrix(m), sys, point)
		} else {
			e.Omitted = []string{"the conditions, as the Jacobian is undefined here"}
		}
		d.Equilibria = append(d.Equilibria, e)
	}
}

// length returns the size of the formulas that have no shorter stand-in.
func (d *Derivation) length() (total int) {
	formulas, matrices := slices.Concat(d.Steps...), append(slices.Clone(d.Phases), d.General.Matrix)
	for _, f := range d.Functions {
		formulas = append(formulas, f.Body)
	}
	for _, argument := range d.Arguments {
		formulas = append(formulas, argument.Value)
	}
	for _, m := range matrices {
		formulas = append(formulas, m.Entries.Entries()...)
		for _, entry := range m.Where {
			formulas = append(formulas, entry.Value)
		}
	}
	for _, e := range formulas {
		total += size(e)
	}
	return total
}
