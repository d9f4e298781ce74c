package bifurcation

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/dynamics/orbit"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model"
)

// An attractor is a limit set. The zero value is none.
type attractor struct {
	name  string
	rank  int         // orders the kinds, the simplest first
	cycle [][]float64 // its points, if it is a cycle that was recognised
}

// The names of cells that hold no population.
const (
	Origin     = "origin"
	Divergence = string(orbit.Divergence)
	NoneFound  = "none found"
)

// The kinds that have no list of points.
var (
	aperiodicAttractors = map[orbit.Behavior]attractor{
		orbit.ToCycle: {name: "longer cycle", rank: 1 << 20},
		orbit.ToCurve: {name: string(orbit.ToCurve), rank: 1<<20 + 1},
		orbit.Chaos:   {name: string(orbit.Chaos), rank: 1<<20 + 2},
	}
	unbounded = attractor{name: Divergence, rank: 1<<20 + 3}
	nothing   = attractor{name: NoneFound, rank: 1<<20 + 4}
)

// exponent returns the logarithm of a cycle's spectral radius, for each step, at the parameters of u.
func (f *family) exponent(cycle [][]float64, u []float64) float64 {
	span := f.System.Span(len(cycle))
	jacobian := f.jacobian(f.withState(cycle[0], u), ones(f.dim), span)
	return math.Log(matrix.Radius(jacobian)) / float64(span)
}

func (f *family) attracts(cycle [][]float64, u []float64) bool {
	return f.exponent(cycle, u) < -converged
}

func (f *family) cycleAttractor(cycle [][]float64) attractor {
	return attractor{Name(f.System, cycle), min(len(cycle), 1<<9)<<10 - len(absentOn(f.System, cycle)), cycle}
}

// absentOn returns the names of the states that are always 0 on a cycle.
func absentOn(sys *model.System, cycle [][]float64) []string {
	var absent []string
	for i, state := range sys.States[:sys.Named] {
		if !slices.ContainsFunc(cycle, func(x []float64) bool { return x[i] != 0 }) {
			absent = append(absent, state.Name())
		}
	}
	return absent
}

// Name returns "origin", "equilibrium" or "3-cycle", with the states that are
// always 0 on the solution, as in "equilibrium (y = 0)".
func Name(sys *model.System, cycle [][]float64) string {
	absent := absentOn(sys, cycle)
	name := PeriodName(len(cycle))
	switch len(absent) {
	case 0:
		return name
	case sys.Named:
		return Origin
	}
	return fmt.Sprintf("%s (%s = 0)", name, strings.Join(absent, " = "))
}

// PeriodName returns "equilibrium" or "3-cycle".
func PeriodName(period int) string {
	if period == 1 {
		return "equilibrium"
	}
	return fmt.Sprintf("%d-cycle", period)
}
