package analyze

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/dynamics/newton"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// Unmarked is why a model that marks no births has no net reproductive number.
const Unmarked = "no term is marked as birth(…)"

// The other reasons why the origin has no rate.
const (
	notFixed     = "the origin is not an equilibrium"
	notSmooth    = "the map has no derivative at the origin"
	immortal     = "without births the population does not die out: some stage never dies"
	notConverged = "its eigenvalue could not be computed"
)

// origin is the linearisation at 0, over one forcing period, as tapes from the parameters.
type origin struct {
	// images gives each phase's image of 0.
	images *tape.Tape
	// whole is the Jacobian. Transitions is that without the births, which
	// are the rest. Both are nil if no birth is marked.
	whole               *matrixTape
	transitions, births *matrixTape
}

// A matrixTape computes a square matrix, and its derivative by each parameter.
type matrixTape struct {
	size    int
	entries *tape.Tape
	slopes  func() *tape.Tape
}

func newMatrixTape(m model.Matrix, params []expr.Expr) *matrixTape {
	return &matrixTape{len(m), tape.Compile(params, m.Entries()), sync.OnceValue(func() *tape.Tape {
		var slopes []expr.Expr
		for _, p := range params {
			slopes = append(slopes, expr.Diff(p, m.Entries()...)...)
		}
		return tape.Compile(params, slopes)
	})}
}

// at returns the matrix, and whether it is defined.
func (m *matrixTape) at(params []exact.Number) ([][]exact.Number, bool) {
	entries := make([]exact.Number, m.size*m.size)
	tape.Eval(m.entries, params, entries)
	return slices.Collect(slices.Chunk(entries, m.size)), !slices.ContainsFunc(entries, func(x exact.Number) bool { return !x.Finite() })
}

func (m *matrixTape) slopesAt(params []float64) []*mat.Dense {
	entries := make([]float64, len(params)*m.size*m.size)
	m.slopes().Float(params, entries)
	var slopes []*mat.Dense
	for one := range slices.Chunk(entries, m.size*m.size) {
		slopes = append(slopes, mat.NewDense(m.size, m.size, one))
	}
	return slopes
}

func newOrigin(sys *model.System) *origin {
	params, path := sys.Params(), sys.Path(sys.Origin(), sys.Period())
	whole := sys.Monodromy(path[:sys.Period()])
	o := &origin{images: tape.Compile(params, slices.Concat(path[1:]...)), whole: newMatrixTape(whole, params)}
	if sys.Survival != nil {
		transitions := sys.Transitions(path[:sys.Period()])
		o.transitions, o.births = newMatrixTape(transitions, params), newMatrixTape(whole.Sub(transitions), params)
	}
	return o
}

// atOrigin returns a result that has only its rates.
func (a *Analyzer) atOrigin(params []exact.Number) Result {
	return Result{Netrep: a.netrep(params), Growth: a.growth(params), Skipped: a.skipped}
}

func none(why string) Rate { return Rate{Value: math.NaN(), Why: why} }

// growth is the spectral radius of the Jacobian at the origin, for one step.
func (a *Analyzer) growth(params []exact.Number) Rate {
	o, steps := a.origin(), float64(a.sys.Period())
	images := make([]exact.Number, a.sys.Period()*a.sys.Dim())
	tape.Eval(o.images, params, images)
	whole, smooth := o.whole.at(params)
	switch {
	case slices.ContainsFunc(images, func(x exact.Number) bool { return !x.IsZero() }):
		return none(notFixed)
	case !smooth:
		return none(notSmooth)
	}
	m := exact.FloatRows(whole)
	r := Rate{Value: math.Pow(newton.Radius(m), 1/steps)}
	if math.IsNaN(r.Value) {
		return none(notConverged)
	}
	if a.Sensitivity {
		r.Elasticities = radiusElasticities(dense(m), o.whole.slopesAt(exact.Floats(params)), exact.Floats(params))
		for k := range r.Elasticities {
			r.Elasticities[k] /= steps
		}
	}
	return r
}

func (a *Analyzer) netrep(params []exact.Number) Rate {
	o := a.origin()
	if o.transitions == nil {
		return none(Unmarked)
	}
	transitions, smooth := o.transitions.at(params)
	births, alsoSmooth := o.births.at(params)
	if !smooth || !alsoSmooth {
		return none(notSmooth)
	}
	r, generation, lifetimes := nextGeneration(exact.FloatRows(births), transitions)
	if r.Why != "" {
		return r
	}
	if a.Sensitivity {
		// d(F·N) = (dF + F·N·dT)·N.
		slopes := o.births.slopesAt(exact.Floats(params))
		for k, dT := range o.transitions.slopesAt(exact.Floats(params)) {
			dT.Mul(generation, dT)
			slopes[k].Add(slopes[k], dT)
			slopes[k].Mul(slopes[k], lifetimes)
		}
		r.Elasticities = radiusElasticities(generation, slopes, exact.Floats(params))
	}
	return r
}

// netrepAt returns the net reproductive number at a solution where the map is smooth, or NaN.
func (a *Analyzer) netrepAt(params []exact.Number, points [][]exact.Number) float64 {
	births, transitions := monodromy(a, a.jacobians, exact.Field{}, points, params), monodromy(a, a.survivals, exact.Field{}, points, params)
	for i, row := range births {
		for j := range row {
			row[j] = row[j].Sub(transitions[i][j])
		}
	}
	r, _, _ := nextGeneration(exact.FloatRows(births), transitions)
	return r.Value
}

// nextGeneration returns ρ(F·N) with F·N and N, where F holds the births and
// N = (I − T)⁻¹ the time spent in each stage.
func nextGeneration(births [][]float64, transitions [][]exact.Number) (r Rate, generation, lifetimes *mat.Dense) {
	if count, _ := exact.Roots(transitions); count.Inside < len(transitions) {
		return none(immortal), nil, nil
	}
	// I − T is formed before rounding, as survival may be very near 1.
	rest := dense(exact.FloatRows(transitions))
	rest.Scale(-1, rest)
	for i, row := range transitions {
		rest.Set(i, i, exact.Int(1).Sub(row[i]).Float())
	}
	generation, lifetimes = new(mat.Dense), new(mat.Dense)
	if c, ill := lifetimes.Inverse(rest).(mat.Condition); ill && math.IsInf(float64(c), 0) {
		return none(notConverged), nil, nil
	}
	generation.Mul(dense(births), lifetimes)
	if r.Value = newton.Radius(slices.Collect(slices.Chunk(generation.RawMatrix().Data, len(births)))); math.IsNaN(r.Value) {
		return none(notConverged), nil, nil
	}
	return r, generation, lifetimes
}

func dense(rows [][]float64) *mat.Dense {
	return mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...))
}
