package analysis

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// Unmarked is why a model that marks no births has no net reproductive number.
const Unmarked = "no term is marked as birth(…)"

// The other reasons why the origin has no rate.
const (
	notFixed     = "the origin is not an equilibrium"
	notSmooth    = "the map has no derivative at "
	immortal     = "without births the population does not die out: some stage never dies"
	notConverged = "its eigenvalue could not be computed"
)

// origin is the linearisation at 0, over one forcing period, as tapes from the parameters.
type origin struct {
	// images gives each phase's image of 0.
	images   *tape.Tape
	jacobian *matrixTape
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
	return matrix.Rows(entries, m.size), exact.AllFinite(entries)
}

func (m *matrixTape) slopesAt(params []float64) []*mat.Dense {
	entries := make([]float64, len(params)*m.size*m.size)
	m.slopes().Float(params, entries)
	square := func(one []float64) *mat.Dense { return mat.NewDense(m.size, m.size, one) }
	return matrix.Map(matrix.Rows(entries, m.size*m.size), square)
}

func newOrigin(sys *model.System) *origin {
	params, path := sys.Params(), sys.Path(sys.Origin(), sys.Period())
	jacobian := newMatrixTape(sys.Monodromy(path[:sys.Period()]), params)
	return &origin{tape.Compile(params, slices.Concat(path[1:]...)), jacobian}
}

// originIsFixed reports whether the origin is an equilibrium at these parameter values.
func (a *Analyzer) originIsFixed(params []exact.Number) bool {
	images := make([]exact.Number, a.sys.Period()*a.sys.Dim())
	tape.Eval(a.origin().images, params, images)
	return !slices.ContainsFunc(images, func(x exact.Number) bool { return !x.IsZero() })
}

// rates returns a result that has only its rates.
func (a *Analyzer) rates(ctx context.Context, params []exact.Number) Result {
	return Result{Netrep: a.netrep(ctx, params), Growth: a.growth(params), Skipped: a.skipped}
}

func none(why string) Rate { return Rate{Value: math.NaN(), Why: why} }

// growth is the spectral radius of the Jacobian at the origin, for one step.
func (a *Analyzer) growth(params []exact.Number) Rate {
	o, steps := a.origin(), float64(a.sys.Period())
	whole, smooth := o.jacobian.at(params)
	switch {
	case !a.originIsFixed(params):
		return none(notFixed)
	case !smooth:
		return none(notSmooth + "the origin")
	}
	m := exact.FloatRows(whole)
	r := Rate{Value: math.Pow(matrix.Radius(m), 1/steps)}
	if math.IsNaN(r.Value) {
		return none(notConverged)
	}
	if a.Sensitivity {
		r.Elasticities = radiusElasticities(dense(m), o.jacobian.slopesAt(exact.Floats(params)), exact.Floats(params))
		for k := range r.Elasticities {
			r.Elasticities[k] /= steps
		}
	}
	return r
}

func dense(rows [][]float64) *mat.Dense {
	return mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...))
}
