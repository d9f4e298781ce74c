package analysis

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// A splitJacobian is the Jacobian over one forcing period, split into the births and the rest.
type splitJacobian struct{ births, transitions *matrixTape }

func newSplitJacobian(sys *model.System, points [][]expr.Expr, inputs []expr.Expr) splitJacobian {
	transitions := sys.Transitions(points)
	births := sys.Monodromy(points).Sub(transitions)
	return splitJacobian{newMatrixTape(births, inputs), newMatrixTape(transitions, inputs)}
}

// A birthFree computes the net reproductive number where the origin is no equilibrium.
type birthFree struct {
	model.NetrepBase
	// split takes the parameters, and then the states if the base has no formula.
	split splitJacobian
	// points computes a base that has a formula.
	points *tape.Tape
	// face finds a base that has no formula. Its parameters are those at faceParams.
	face       *Analyzer
	faceParams []int
}

func newBirthFree(sys *model.System, o Options) *birthFree {
	// The result serves every later call, so no one caller may cancel it. Its work is bounded.
	b := &birthFree{NetrepBase: sys.NetrepBase(context.Background())}
	params := sys.Params()
	if b.Points != nil {
		b.split = newSplitJacobian(sys, b.Points, params)
		b.points = tape.Compile(params, slices.Concat(b.Points...))
	} else if b.Face != nil {
		b.split = newSplitJacobian(sys, [][]expr.Expr{b.OnFace}, slices.Concat(params, sys.States))
		b.face = New(b.Face, Options{Period: 1, Sensitivity: o.Sensitivity})
		b.faceParams = matrix.Map(b.Face.Params(), func(p expr.Expr) int { return slices.Index(params, p) })
	}
	return b
}

// netrep returns the net reproductive number: at the origin if that is an
// equilibrium, and otherwise at the one equilibrium at which the births vanish.
func (a *Analyzer) netrep(ctx context.Context, params []exact.Number) Rate {
	if a.sys.Survival == nil {
		return none(Unmarked)
	}
	if a.originIsFixed(params) {
		return a.originSplit().netrep(params, a.Sensitivity, "the origin")
	}
	b := a.birthFree()
	switch {
	case b.Why != "":
		return none(b.Why)
	case b.IsOrigin:
		return none("the origin is no equilibrium at these values")
	case b.Points == nil:
		return b.netrepOnFace(ctx, params)
	}
	points := make([]exact.Number, len(b.Points)*a.sys.Dim())
	tape.Eval(b.points, params, points)
	if _, outside := a.periods[0].certifier.InSpace(points, params); outside || !exact.AllFinite(points) {
		return none(model.NoBirthFreeEquilibrium)
	}
	return b.split.netrep(params, a.Sensitivity, b.Name())
}

// netrepOnFace searches for the equilibrium at which the births vanish.
func (b *birthFree) netrepOnFace(ctx context.Context, params []exact.Number) Rate {
	own := matrix.Map(b.faceParams, func(k int) exact.Number { return params[k] })
	p := b.face.periods[0]
	found := p.solver().All(ctx, exact.Floats(own))
	list := p.enclose(ctx, own, found.Solutions, 1)
	switch {
	case found.Continuum || len(list) > 1:
		return none(model.SeveralBirthFreeEquilibria)
	case len(list) == 0:
		return none(model.NoBirthFreeEquilibrium)
	}
	r := b.split.netrep(slices.Concat(params, list[0].points[0]), b.face.Sensitivity, b.Name())
	if r.Elasticities == nil {
		return r
	}
	// The chain rule: parameters also act by moving the equilibrium.
	byState := r.Elasticities[len(params):]
	r.Elasticities = r.Elasticities[:len(params)]
	moves := b.face.cycleElasticities(exact.Floats(own), list[0].rounded)
	for j, k := range b.faceParams {
		for i, x := range list[0].rounded[0] {
			if x != 0 {
				r.Elasticities[k] += byState[i] * moves[0][i][j]
			}
		}
	}
	return r
}

// netrep returns the net reproductive number at the named place, with its elasticity to each input if asked.
func (s splitJacobian) netrep(inputs []exact.Number, sensitivity bool, place string) Rate {
	transitions, smooth := s.transitions.at(inputs)
	births, alsoSmooth := s.births.at(inputs)
	if !smooth || !alsoSmooth {
		return none(notSmooth + place)
	}
	r, generation, lifetimes := nextGeneration(exact.FloatRows(births), transitions)
	if r.Why != "" || !sensitivity {
		return r
	}
	// d(F·N) = (dF + F·N·dT)·N.
	values := exact.Floats(inputs)
	slopes := s.births.slopesAt(values)
	for k, dT := range s.transitions.slopesAt(values) {
		dT.Mul(generation, dT)
		slopes[k].Add(slopes[k], dT)
		slopes[k].Mul(slopes[k], lifetimes)
	}
	r.Elasticities = radiusElasticities(generation, slopes, values)
	return r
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
	if r.Value = matrix.Radius(matrix.Rows(generation.RawMatrix().Data, len(births))); math.IsNaN(r.Value) {
		return none(notConverged), nil, nil
	}
	return r, generation, lifetimes
}
