package newton

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model"
)

// A startGroup is a set of starts that are treated alike.
type startGroup struct {
	method method
	// laps is how often each start follows the map round the cycle first.
	laps   int
	starts [][]float64
}

// settlingLaps brings an orbit near its attractor, or at least to its scale.
const settlingLaps = 12

// The kinds of group, as newStartGroups lists them.
const (
	direct = iota
	inLogs
	withFlow
	alongOrbit
	alongOrbitInLogs
	onAttractor
)

func newStartGroups() []startGroup {
	return []startGroup{
		direct:           {method: plain},
		inLogs:           {method: logarithmic},
		withFlow:         {method: guided},
		alongOrbitInLogs: {method: logarithmic, laps: 1},
		alongOrbit:       {method: plain, laps: 1},
		onAttractor:      {method: plain, laps: settlingLaps},
	}
}

func (w *startGroup) add(start []float64) { w.starts = append(w.starts, start) }

// A startSampler draws starts. The same calls give the same starts.
type startSampler struct {
	*Solver
	random *rand.Rand
}

func (s *Solver) newStartSampler() startSampler { return startSampler{s, rand.New(rand.NewPCG(2, 2))} }

func (s startSampler) uniform(lo, hi float64) float64 {
	return lo + float64((hi-lo)*s.random.Float64())
}

// power returns 10 to a power within spread of the given one.
func (s startSampler) power(decade, spread float64) float64 {
	return floatmath.Exp(math.Ln10 * s.uniform(decade-spread, decade+spread))
}

// factors returns such a power for each unknown.
func (s startSampler) factors(decade, spread float64) []float64 {
	return matrix.Map(s.unknowns, func(expr.Expr) float64 { return s.power(decade, spread) })
}

// start returns a point on the face whose components are within spread decades
// of 10^decade, as far as the state space allows. If signed, those that may be
// negative are so half of the time.
func (s startSampler) start(f face, decade, spread float64, signed bool) []float64 {
	x := make([]float64, len(f))
	for i := range x {
		if f[i] == absent {
			continue
		}
		space, size := s.space[s.state[i]], s.power(decade, spread)
		switch {
		case space.Hi <= 0:
			x[i] = space.Hi - size
		case signed && !s.unsigned(i) && s.random.IntN(2) == 0:
			x[i] = -size
		default:
			x[i] = max(space.Lo, 0) + size
		}
		if !space.Holds(x[i]) {
			x[i] = s.uniform(max(space.Lo, min(space.Hi, 0)-size), min(space.Hi, max(space.Lo, 0)+size))
		}
	}
	return x
}

// searchedFaces returns the faces, the origin aside, that can hold a solution
// that passes the filter. The interior comes first.
func (s *Solver) searchedFaces() []face {
	interior := face(strings.Repeat(string(present), len(s.unknowns)))
	if s.filter == model.Positive {
		return []face{interior}
	}
	return slices.Insert(s.boundaryFaces(), 0, interior)
}

// boundaryFaces returns the faces that are neither the origin nor the interior.
func (s *Solver) boundaryFaces() []face {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.faces())), func(f face) bool { return f.size() == 0 || f.size() == len(f) })
}

// startDecades holds the decades that every search starts from.
var startDecades = [...][]float64{
	direct:   {12, -0.3},
	inLogs:   {6, -9},
	withFlow: {1, -6},
}

// A searchPlan is the search that each lane of a batch gets.
type searchPlan struct {
	first []startGroup
	// second holds factors, which make starts from each root that first finds.
	second []startGroup
}

func (s *Solver) newPlan() searchPlan {
	sampler, first, second := s.newStartSampler(), newStartGroups(), newStartGroups()
	repeats := min(s.span/s.forcing, 8)
	for _, f := range s.searchedFaces() {
		for kind, decades := range startDecades {
			for _, decade := range decades {
				first[kind].add(sampler.start(f, decade, 0.1, false))
			}
		}
		if s.signed() {
			for range 8 {
				first[direct].add(sampler.start(f, sampler.uniform(-1, 2), 1, true))
			}
		}
		// Starts by decade hardly differ within a bounded space, so that gets starts all over.
		for k := 0; k < 4*min(f.size(), 2) && slices.ContainsFunc(s.space, Bounds.Finite); k++ {
			first[direct].add(sampler.start(f, 2, 2, true))
		}
		for range repeats - 1 {
			first[onAttractor].add(sampler.start(f, sampler.uniform(-1, 1), 1, true))
		}
	}
	factors := sampler.factors
	// Near a fold, the other root of the pair is close by, along the ray.
	for _, side := range []float64{-1, 1} {
		second[inLogs].add(factors(side, 0.2))
		second[direct].add(factors(0.2*side, 0))
	}
	// An Allee threshold and a carrying capacity may be far apart on it.
	second[alongOrbitInLogs].add(factors(-4, 0))
	second[inLogs].add(factors(7, 0))
	// The starts by decade are much the same at all times, and so lead to
	// solutions of the forcing period. Longer cycles wind about those.
	for k := range 3 * (repeats - 1) {
		second[[...]int{alongOrbit, alongOrbitInLogs, onAttractor}[k%3]].add(factors(0, 0.3))
		second[alongOrbitInLogs].add(factors(-0.5*float64(1+k%3), 0.3))
	}
	return searchPlan{first, second}
}

// newWidePlan adds starts at all scales, and more about the roots that they lead to.
func (s *Solver) newWidePlan() searchPlan {
	const scattered, nearby = 72, 6
	sampler, r := s.newStartSampler(), s.newPlan()
	r.first = append(r.first, sampler.scatter(scattered)...)
	for range nearby {
		r.second[direct].add(sampler.factors(0, 0.3))
	}
	return r
}

// scatter returns about count starts, at all scales and on all faces.
func (s startSampler) scatter(count int) []startGroup {
	faces := s.searchedFaces()
	groups := newStartGroups()
	for k := range count / len(groups) {
		for w := range groups {
			f := faces[0]
			if k%2 == 1 {
				f = faces[s.random.IntN(len(faces))]
			}
			decade := s.uniform(-1, 2)
			if s.random.IntN(2) == 0 {
				decade = s.uniform(-12, 12)
			}
			groups[w].add(s.start(f, decade, s.uniform(0, 2), s.random.IntN(3) > 0))
		}
	}
	return groups
}

// around returns about count starts at the scale of the known roots: beside
// them, where new branches are born, and between and beyond them.
func (s startSampler) around(roots []root, count int) []startGroup {
	reach := make([]float64, s.dim)
	for _, r := range roots {
		for i, x := range r.x {
			reach[s.state[i]] = max(reach[s.state[i]], math.Abs(x))
		}
	}
	groups := newStartGroups()[:onAttractor]
	for k := range count {
		x, other := slices.Clone(roots[s.random.IntN(len(roots))].x), roots[s.random.IntN(len(roots))].x
		kind, size, share := s.random.IntN(4), s.power(-2, 2), s.uniform(0, 1)
		for i := range x {
			switch kind {
			case 0:
				x[i] *= floatmath.Exp(size * s.uniform(-2, 2))
			case 1:
				x[i] += float64(share * (other[i] - x[i]))
			case 2:
				x[i] *= s.power(0, 1)
			default:
				space, far := s.space[s.state[i]], 2*reach[s.state[i]]
				x[i] = s.uniform(max(space.Lo, -far), min(space.Hi, far))
			}
		}
		groups[k%len(groups)].add(x)
	}
	return groups
}
