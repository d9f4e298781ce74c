package orbit

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// A Readout computes the quantities that are shown of a state.
type Readout struct {
	Names []string
	// Of holds each quantity at each phase of the forcing, in terms of the
	// system's states and parameters.
	Of     [][]expr.Expr
	sys    *model.System
	phases []*tape.Tape
}

// NewReadout returns the readout of the named quantities.
func NewReadout(sys *model.System, names []string, of [][]expr.Expr) *Readout {
	phases := make([][]expr.Expr, sys.Period())
	for phase := range phases {
		phases[phase] = matrix.Map(of, func(q []expr.Expr) expr.Expr { return q[phase%len(q)] })
	}
	return &Readout{names, of, sys, tape.CompileEach(slices.Concat(sys.States, sys.Params()), phases)}
}

// Along returns the quantities at the states at times 0, 1, ….
func (r *Readout) Along(params []float64, path [][]float64) [][]float64 {
	rows, in := tape.Columns(len(path), len(r.Names)), slices.Concat(make([]float64, r.sys.Dim()), params)
	for t, x := range path {
		copy(in, x)
		r.phases[t%len(r.phases)].Float(in, rows[t])
	}
	return rows
}

// Around returns the quantities on a cycle, until it and the forcing both repeat.
func (r *Readout) Around(params []float64, cycle [][]float64) [][]float64 {
	return r.Along(params, slices.Repeat(cycle, r.sys.Span(len(cycle))/len(cycle)))
}

// Mean returns the quantities' averages over a cycle.
func (r *Readout) Mean(params []float64, cycle [][]float64) []float64 {
	rows, mean := r.Around(params, cycle), make([]float64, len(r.Names))
	for k := range mean {
		mean[k], _ = meanAndError(tape.Row(nil, rows, k))
	}
	return mean
}
