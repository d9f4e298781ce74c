package analysis

import (
	"context"
	"math"
	"runtime"
	"slices"

	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/dynamics/newton"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/parallel"
	"github.com/verdict/verdict/jury"
)

const (
	// manySolutions is the longest list of a large system that is worth trying to prove complete.
	manySolutions = 50
	// clearRadius is how far from 1 a float radius must be to serve as it is.
	clearRadius = 1e-4
)

// describeMany describes a long list, as of many competing species, in float
// intervals where it can. The solver has told its members apart.
func (a *Analyzer) describeMany(ctx context.Context, p *period, params []exact.Number, guesses []newton.Solution) []Solution {
	solutions, rounded := make([]Solution, len(guesses)), matrix.Map(params, exact.Number.Interval)
	parallel.Each(runtime.GOMAXPROCS(0), len(guesses), func(i int) {
		s := Solution{Points: guesses[i].Points, Certified: true}
		if points, ok := p.certifier.Rough(rounded, s.Points); ok && s.placeLoosely(a.roughMonodromy(points, rounded)) {
			a.finish(&s, params, guesses[i].Enclosure)
		} else {
			s = a.describe(ctx, params, p.enclose(ctx, params, guesses[i:i+1], 1)[0])
		}
		solutions[i] = s
	})
	return solutions
}

// placeLoosely counts the eigenvalues rigorously, and takes the other figures from plain floats.
func (s *Solution) placeLoosely(m [][]interval.Interval) bool {
	enclosed := matrix.MapRows(m, func(x interval.Interval) exact.Number {
		if x.Defined() && x.Mag() == 0 {
			return exact.Number{}
		}
		return exact.FromInterval(x)
	})
	if !exact.AllFinite(slices.Concat(enclosed...)) {
		return false
	}
	s.Count, s.Certain = exact.Roots(enclosed)
	s.Jacobian = exact.FloatRows(enclosed)
	s.Eigenvalues, s.Radius = matrix.Eigenvalues(s.Jacobian), matrix.Radius(s.Jacobian)
	s.Margin, s.Polynomial = 1-s.Radius, jury.CharPoly(jury.Floats{}, s.Jacobian)
	s.Table = jury.Jury(jury.Floats{}, s.Polynomial)
	return s.Certain && s.Count.On == 0 && math.Abs(s.Margin) > clearRadius
}
