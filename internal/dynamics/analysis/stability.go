package analysis

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/dynamics/newton"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/jury"
)

const (
	// maxConditions is the largest system whose margin is its least Jury
	// condition, as in claims. Beyond it the margin is 1 − radius.
	maxConditions = 5
	// maxQuick is the largest system tried in float intervals, which lose a few bits for each row.
	maxQuick = 12
	// bitsPerRow is the precision that allows for the same loss in longer numbers.
	bitsPerRow = 16
	// printedError is the relative error that would show in printed digits.
	printedError = 1e-9
)

// describe linearises the map about a solution.
func (a *Analyzer) describe(ctx context.Context, params []exact.Number, e enclosure) Solution {
	s := Solution{Points: e.rounded, Certified: e.certified, Count: jury.Count{On: a.sys.Dim()}, Radius: math.NaN(), Margin: math.NaN()}
	points, rounded := matrix.MapRows(e.points, exact.Number.Interval), matrix.Map(params, exact.Number.Interval)
	if !s.placeQuickly(a.roughMonodromy(points, rounded)) {
		s.place(ctx, matrix.Monodromy(exact.Field{}, tape.Eval[exact.Number], a.jacobians(), e.points, params))
	}
	a.finish(&s, params, func() [][]exact.Number { return e.points })
	return s
}

// roughly describes the solutions in float intervals alone, if those are enough for all of them.
func (a *Analyzer) roughly(p *period, params []exact.Number, guesses []newton.Solution) ([]Solution, bool) {
	solutions, rounded := make([]Solution, len(guesses)), matrix.Map(params, exact.Number.Interval)
	for i, g := range guesses {
		points, ok := p.certifier.Rough(rounded, g.Points)
		// Solutions that close together may be one.
		ok = ok && !slices.ContainsFunc(guesses[:i], func(other newton.Solution) bool { return resembles(g.Points, other.Points) })
		s := &solutions[i]
		if s.Points, s.Certified = g.Points, true; !ok || !s.placeQuickly(a.roughMonodromy(points, rounded)) {
			return nil, false
		}
		a.finish(s, params, g.Enclosure)
	}
	return solutions, true
}

// finish adds to a solution what does not bear on its stability.
func (a *Analyzer) finish(s *Solution, params []exact.Number, points func() [][]exact.Number) {
	s.Netrep = math.NaN()
	if s.Jacobian == nil {
		return
	}
	onFace := slices.Contains(s.Points[0], 0) && floatmath.MaxAbs(s.Points[0]) > 0
	if a.sys.Survival != nil && len(s.Points) == 1 && onFace {
		s.Netrep = a.splitOnStates().netrep(slices.Concat(params, points()[0]), false, "").Value
	}
	if a.Sensitivity {
		s.Elasticities = a.cycleElasticities(exact.Floats(params), s.Points)
	}
}

func (a *Analyzer) roughMonodromy(points [][]interval.Interval, params []interval.Interval) [][]interval.Interval {
	return matrix.Monodromy(interval.Field{}, tape.Eval[interval.Interval], a.jacobians(), points, params)
}

// placeQuickly fills in the spectrum from float intervals. It fails, and sets
// nothing, unless they give every figure to its printed digits.
func (s *Solution) placeQuickly(m [][]interval.Interval) bool {
	if len(m) > maxQuick {
		return false
	}
	field, sharp := interval.Field{}, true
	centres := func(list []interval.Interval) []float64 {
		values := make([]float64, len(list))
		for i, x := range list {
			values[i] = x.Mid()
			sharp = sharp && x.Defined() && x.Width() <= printedError*x.Mag()
		}
		return values
	}
	poly := jury.CharPoly(field, m)
	table := jury.Jury(field, poly)
	q := *s
	q.Count, q.Certain, q.Polynomial = table.Count, true, centres(poly)
	q.Table = jury.Table[float64]{Count: table.Count, Decided: true}
	if len(m) <= maxConditions {
		q.Margin = slices.Min(centres(jury.Conditions(field, poly)))
	}
	q.Jacobian = matrix.Map(m, centres)
	for _, row := range table.Rows {
		q.Table.Rows = append(q.Table.Rows, jury.Row[float64]{Kind: row.Kind, Entries: centres(row.Entries)})
	}
	if !sharp || !table.Decided || table.Count.On > 0 {
		return false
	}
	if q.Eigenvalues = matrix.Eigenvalues(q.Jacobian); q.Eigenvalues == nil {
		return false
	}
	if q.Radius = cmplx.Abs(q.Eigenvalues[0]); len(m) > maxConditions {
		q.Margin = 1 - q.Radius
	}
	against := func(factor float64) jury.Recursion[interval.Interval] {
		scaled, power := slices.Clone(poly), interval.Point(1)
		for i := range scaled {
			scaled[i], power = scaled[i].Div(power), power.Mul(interval.Point(q.Radius*factor))
		}
		return jury.SchurCohn(field, scaled)
	}
	inner, outer := against(1-printedError), against(1+printedError)
	if !inner.Decided || !outer.Decided || inner.Count.Outside == 0 || outer.Count.Outside > 0 {
		return false
	}
	*s = q
	return true
}

// place fills in the spectrum in high precision.
func (s *Solution) place(ctx context.Context, m [][]exact.Number) {
	if !exact.AllFinite(slices.Concat(m...)) {
		return
	}
	s.Count, s.Certain = exact.Roots(m)
	s.Jacobian = exact.FloatRows(m)
	s.Eigenvalues, s.Radius = matrix.Eigenvalues(s.Jacobian), matrix.Radius(s.Jacobian)
	var poly []exact.Number
	if len(m) <= exact.MaxTabled {
		poly = jury.CharPoly(exact.Field{}, s.shortened(m))
		s.Polynomial, s.Table = exact.Floats(poly), exact.RoundedTable(jury.Jury(exact.Field{}, poly))
	}
	if s.Count.Stability() == "marginal" {
		if s.Margin = 0; s.Certain {
			s.Radius = 1
		}
		return
	}
	if s.Certified && poly != nil {
		s.Radius = sharpenRadius(ctx, poly, s.Radius)
	}
	if s.Margin = 1 - s.Radius; len(m) <= maxConditions {
		s.Margin = slices.Min(exact.Floats(jury.Conditions(exact.Field{}, poly)))
	}
	// A radius within rounding of 1 may be on the wrong side of it.
	if stable := s.Count.Outside == 0; s.Margin > 0 != stable {
		s.Margin = 0
	}
}

// shortened returns a large matrix as enclosures, since exact fractions would
// grow long. A marginal one stays exact, so that its table shows its zeros.
func (s *Solution) shortened(m [][]exact.Number) [][]exact.Number {
	if len(m) <= maxConditions || s.Count.On > 0 {
		return m
	}
	return matrix.MapRows(m, func(x exact.Number) exact.Number {
		if x.IsZero() {
			return x
		}
		return exact.Enclosed(x.WithPrecision(x.Precision() + bitsPerRow*uint(len(m))).Enclosure())
	})
}

// sharpenRadius returns the estimate if it is right to its printed digits, as
// it is not at a repeated root, and otherwise a better one.
func sharpenRadius(ctx context.Context, poly []exact.Number, estimate float64) float64 {
	if estimate > 0 && !math.IsInf(estimate, 0) {
		inner, _ := exact.RootsAgainst(poly, exact.Around(estimate*(1-printedError), 0))
		outer, _ := exact.RootsAgainst(poly, exact.Around(estimate*(1+printedError), 0))
		if inner.Outside > 0 && outer.Inside == len(poly)-1 {
			return estimate
		}
	}
	if radius := exact.RootRadius(ctx, poly); !math.IsNaN(radius) {
		return radius
	}
	return estimate
}
