package boxes

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/matrix"
)

const (
	// Radii from largestRadius down to leastRadius are tried, in units of the states' sizes.
	largestRadius, leastRadius, shrink = 4.0, 1e-8, 0.8
	// mostContraction is the largest factor that counts as a contraction.
	mostContraction = 1 - 1e-6
	// settlingSteps is how long floats are iterated to find a target that has no formula.
	settlingSteps = 100_000
	// settled is the relative change at which they have found it, and extinct the size of a state that is then 0.
	settled, extinct = 1e-13, 1e-40
)

// A shape is a norm about a centre: ‖x‖ = |R(x − centre)|, where R is upper triangular.
type shape struct {
	centre []float64
	// inverse encloses R⁻¹.
	r, inverse [][]interval.Interval
}

// An ellipsoid is the part of the region with ‖x‖ ≤ radius. On it the map over one forcing period shrinks all
// distances by a factor below 1, and moves the centre so little that it takes the ellipsoid into ‖x‖ ≤ radius. So
// the orbits that are there, at a multiple of the forcing period, converge to one and the same solution.
type ellipsoid struct {
	*shape
	radius, factor float64
	// hull is the least box about it.
	hull Box
}

// findEllipsoid returns an ellipsoid about the target, for parameters that are points.
func (s *search) findEllipsoid(params Box, guess []float64) (*ellipsoid, error) {
	centre := s.locate(params, guess)
	if centre == nil {
		return nil, errors.New("orbits do not settle on an equilibrium, or a cycle of the forcing period")
	}
	e := s.newEnclosure()
	if e.image(0, len(s.phases), points(centre), params); !e.smooth {
		return nil, errors.New("the map has no derivative at the target")
	}
	sh := newShape(centre, matrix.Rows(e.jacobian.middle(), e.dim), unitsOf(centre, s.Region))
	if sh == nil {
		return nil, errors.New("the target is not a sink")
	}
	if found := s.fit(sh, params); found != nil {
		return found, nil
	}
	return nil, errors.New("the map is not shown to contract on any neighbourhood of the target")
}

// locate returns the target's state in floats, or nil.
func (s *search) locate(params Box, guess []float64) []float64 {
	n := len(guess)
	x := slices.Concat(guess, params.middle())
	found := s.Target != nil
	if found {
		copy(x, s.Target(params).middle())
	}
	for t := 0; t < settlingSteps && !found; t += len(s.phases) {
		before := slices.Clone(x)
		s.iterate(x, len(s.phases))
		found = slices.EqualFunc(x, before, func(a, b float64) bool {
			return math.Abs(a-b) <= settled*math.Abs(a) || math.Abs(a) < extinct
		})
	}
	if !found || !floatmath.Finite(x...) {
		return nil
	}
	for i, side := range s.Region {
		if math.Abs(x[i]) < extinct {
			x[i] = 0
		}
		x[i] = min(max(x[i], side.Lo), side.Hi)
	}
	return x[:n]
}

// newShape returns a norm in which the matrix A contracts, or nil. With states in their units, it solves
// BᵀPB − P = −I for B = A/γ, where γ is halfway from A's spectral radius to 1, and takes RᵀR = P.
func newShape(centre []float64, a [][]float64, units []float64) *shape {
	const doublings = 30
	n, radius := len(a), matrix.Radius(a)
	if !(radius < mostContraction) {
		return nil
	}
	b, p := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	for i, row := range a {
		p.Set(i, i, 1)
		for j, entry := range row {
			b.Set(i, j, entry*units[j]/units[i]/((1+radius)/2))
		}
	}
	// P is the sum of (Bᵏ)ᵀBᵏ, of which each round doubles the terms.
	for range doublings {
		var later mat.Dense
		later.Product(b.T(), p, b)
		p.Add(p, &later)
		b.Mul(b, b)
	}
	var factors mat.Cholesky
	if !floatmath.Finite(p.RawMatrix().Data...) || !factors.Factorize(mat.NewSymDense(n, p.RawMatrix().Data)) {
		return nil
	}
	sh := &shape{centre: centre, r: matrix.Rows(make(Box, n*n), n), inverse: matrix.Rows(make(Box, n*n), n)}
	for i := range n {
		for j := i; j < n; j++ {
			sh.r[i][j] = interval.Point(floatmath.RoundDigits(factors.RawU().At(i, j)/units[j], shownDigits))
		}
	}
	// Back substitution.
	for j := range n {
		sh.inverse[j][j] = interval.Point(1).Div(sh.r[j][j])
		for i := j - 1; i >= 0; i-- {
			sum := interval.Point(0)
			for k := i + 1; k <= j; k++ {
				sum = sum.Add(sh.r[i][k].Mul(sh.inverse[k][j]))
			}
			sh.inverse[i][j] = sum.Neg().Div(sh.r[i][i])
		}
	}
	return sh
}

// norm bounds ‖x‖ on a box from above. It is NaN if the box is undefined somewhere.
func (sh *shape) norm(box Box) float64 {
	var squares interval.Interval
	for i, row := range sh.r {
		var sum interval.Interval
		for j := i; j < len(row); j++ {
			sum = sum.Add(row[j].Mul(box[j].Sub(interval.Point(sh.centre[j]))))
		}
		squares = squares.Add(sum.PowInt(2))
	}
	if !squares.Defined() {
		return math.NaN()
	}
	return squares.Sqrt().Hi
}

// around returns a box that holds all x with ‖x‖ ≤ radius.
func (sh *shape) around(radius float64) Box {
	box := points(sh.centre)
	for i, row := range sh.inverse {
		var squares interval.Interval
		for _, entry := range row {
			squares = squares.Add(entry.PowInt(2))
		}
		box[i] = box[i].Add(squares.Sqrt().Mul(interval.New(-radius, radius)))
	}
	return box
}

// holds reports whether a part of the region lies in the ellipsoid.
func (e *ellipsoid) holds(box Box) bool { return e.hull.holds(box) && e.norm(box) <= e.radius }

// fit returns the largest ellipsoid of a shape that it finds to serve for all the parameters' values, or nil.
func (s *search) fit(sh *shape, params Box) *ellipsoid {
	e := s.newEnclosure()
	drift := sh.norm(e.image(0, len(s.phases), points(sh.centre), params))
	least := max(leastRadius, drift)
	if s.Target != nil {
		target := s.Target(params)
		if least = max(least, sh.norm(target)); !s.Region.holds(target) {
			return nil
		}
	}
	for size := largestRadius; size > least; size *= shrink {
		s.Work -= len(s.phases) * s.phases[0].cost
		radius := floatmath.RoundDigits(size, 2)
		hull := sh.around(radius)
		// The hull is to show that a positive solution is so.
		tooLarge := false
		for i, side := range s.Region {
			tooLarge = tooLarge || side.Lo >= 0 && sh.centre[i] > 0 && hull[i].Lo <= 0
			hull[i] = hull[i].Intersect(side)
		}
		if radius <= least || s.Target == nil && tooLarge {
			continue
		}
		if e.image(0, len(s.phases), hull, params); !e.smooth {
			continue
		}
		// ‖f(x)‖ ≤ factor·radius + drift must not exceed the radius.
		most := min(interval.Point(1).Sub(interval.Point(drift).Div(interval.Point(radius))).Lo, mostContraction)
		if factor, ok := sh.contraction(matrix.Rows(e.jacobian, e.dim), most); ok {
			return &ellipsoid{sh, radius, factor, hull}
		}
	}
	return nil
}

// contraction returns a bound, of at most the given one, on the norm of every matrix J in an interval matrix. The
// norm is at most q if q²I − MᵀM is positive definite, where M = RJR⁻¹.
func (sh *shape) contraction(jacobian [][]interval.Interval, most float64) (float64, bool) {
	const halvings = 10
	field := interval.Field{}
	m := matrix.Mul(field, matrix.Mul(field, sh.r, jacobian), sh.inverse)
	bounds := func(q float64) bool {
		rest := matrix.Rows(make(Box, len(m)*len(m)), len(m))
		for i := range m {
			rest[i][i] = interval.Point(q).PowInt(2)
			for j := range m {
				for _, row := range m {
					rest[i][j] = rest[i][j].Sub(row[i].Mul(row[j]))
				}
			}
		}
		return matrix.PositivePivots(rest)
	}
	lo, hi := 0.0, most
	if !(hi > 0) || !bounds(hi) {
		return 0, false
	}
	for range halvings {
		if q := (lo + hi) / 2; bounds(q) {
			hi = q
		} else {
			lo = q
		}
	}
	return hi, true
}
