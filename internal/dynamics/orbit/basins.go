package orbit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/parallel"
)

// basinRounds holds the steps after which, in turn, each orbit is compared with the known attractors.
var basinRounds = [...]int{32, 32, 64, 128, 256, 512, 1024}

const (
	// basinBatch is the number of orbits that one thread takes at a time.
	basinBatch = 2048
	// Before each round some orbits are followed for probeSteps, to find attractors that are not yet known.
	// More are after the last, as they then decide the fate of the orbits that are left.
	probes, lastProbes, probeSteps = 6, 64, 16_384
	// shortProbe is the number of forcing periods after which such an orbit is first looked at.
	shortProbe = 512
	// mostSimulations bounds the attractors that are named, each of which takes some 50 ms. An orbit that stays
	// undecided takes as long as several more.
	mostSimulations, undecidedCost = 16, 4
	// leastFamily is the number of neutral limit sets of one kind that are taken to be part of a family.
	leastFamily = 3
	// An orbit has reached a cloud once it is in it after cloudRounds rounds in a row, since it may only be passing.
	cloudRounds = 3
	// farOut is the multiple of the starts' size beyond which a growing orbit joins others that diverge.
	farOut = 100
)

const whyTooMany = "there are more limit sets than can be told apart"

// Basins says where each of many starts ends up.
type Basins struct {
	// Attractors is in order of the number of starts, the greatest first.
	Attractors []*Attractor
	// Of holds the attractor of each start, or nil if that is outside the state space. Inside counts the others.
	Of     []*Attractor
	Inside int
}

// A basinSearch is the state of one call of Basins.
type basinSearch struct {
	*Judge
	Basins
	ctx    context.Context
	values []float64
	loop   *tape.Loop
	// starts and states have a column for each state.
	starts, states [][]float64
	// size is each state's greatest magnitude among the starts.
	size []float64
	// open lists the starts whose fate is not known yet.
	open []int
	// inCloud counts, for each start, the latest rounds after which it was in a cloud.
	inCloud     []uint8
	simulations int

	diverges, undefined *Attractor
	// divergesSlowly says that an orbit was found to diverge before it overflowed.
	divergesSlowly bool
}

// Basins follows the orbit of each start, which has a column for each state, on the given number of threads.
// It tells progress how many more starts have a fate.
//
// Simulate names each attractor from one orbit. All the others are stepped together until they reach a known
// attractor. Those that are too slow for that get the fate of the nearest orbit that was followed to its end.
func (j *Judge) Basins(
	ctx context.Context, params []float64, starts [][]float64, threads int, progress func(int),
) (Basins, error) {
	s := j.newBasinSearch(ctx, params, starts)
	for _, steps := range basinRounds {
		s.probe(probes)
		batches := slices.Collect(slices.Chunk(s.open, basinBatch))
		parallel.Each(threads, len(batches), func(k int) {
			if ctx.Err() == nil {
				s.advance(batches[k], (steps+j.period-1)/j.period*j.period)
			}
		})
		before := len(s.open)
		s.open = slices.DeleteFunc(s.open, func(k int) bool { return s.Of[k] != nil })
		progress(before - len(s.open))
	}
	s.followNearest(s.probe(lastProbes), threads)
	if ctx.Err() != nil {
		return Basins{}, ctx.Err()
	}
	for _, a := range s.Of {
		if a != nil {
			a.Starts++
		}
	}
	s.Attractors = slices.DeleteFunc(s.Attractors, func(a *Attractor) bool { return a.Starts == 0 })
	slices.SortStableFunc(s.Attractors, func(a, b *Attractor) int { return b.Starts - a.Starts })
	return s.Basins, nil
}

func (j *Judge) newBasinSearch(ctx context.Context, params []float64, starts [][]float64) *basinSearch {
	n := len(starts[0])
	s := &basinSearch{
		Judge: j, ctx: ctx, values: params, starts: starts, inCloud: make([]uint8, n),
		diverges:  &Attractor{Behavior: Divergence, Lyapunov: math.NaN()},
		undefined: &Attractor{Behavior: Undefined, Lyapunov: math.NaN()},
	}
	s.Of, s.Attractors = make([]*Attractor, n), []*Attractor{s.diverges, s.undefined}
	margins := slices.Repeat([]float64{1}, n)
	if where := j.where(Job{Params: matrix.Rows(params, 1), N: 1}); where != nil {
		where(make([]int32, n), starts, 0, margins)
	}
	for k, margin := range margins {
		if margin > 0 {
			s.open = append(s.open, k)
		}
	}
	s.Inside = len(s.open)
	for _, column := range starts {
		s.states = append(s.states, slices.Clone(column))
		s.size = append(s.size, cmp.Or(floatmath.MaxAbs(column), 1))
	}
	s.loop = tape.CompileLoop(j.params, j.sys.States, j.clamped())
	return s
}

// advance steps the orbits of some starts, and gives a fate to those that then have one.
func (s *basinSearch) advance(batch []int, steps int) {
	params, states := tape.Columns(len(s.values), len(batch)), tape.Columns(s.dim, len(batch))
	for lane, k := range batch {
		tape.SetRow(params, lane, s.values)
		for i := range states {
			states[i][lane] = s.states[i][k]
		}
	}
	s.loop.Run(params, states, len(batch), steps)
	x, in := make([]float64, s.dim), slices.Concat(make([]float64, s.dim), s.values)
	for lane, k := range batch {
		x = tape.Row(x[:0], states, lane)
		if !(floatmath.MaxAbs(x) < nearOverflow) {
			tape.Row(in[:0], s.states, k)
			s.Of[k] = s.breakdown(in, steps)
			continue
		}
		tape.SetRow(s.states, k, x)
		s.Of[k] = s.reached(k, x)
	}
}

// breakdown returns the fate of an orbit that ceases to be finite within the given steps from a state, which the
// parameters follow. An overflow often ends in NaN too, so the last finite state decides.
func (s *basinSearch) breakdown(in []float64, steps int) *Attractor {
	tapes := s.steps()
	for t := 0; t <= steps && floatmath.Finite(in[:s.dim]...); t++ {
		if hasEscaped(in[:s.dim]) {
			return s.diverges
		}
		tapes[t%s.period].Float(in, in[:s.dim])
	}
	return s.undefined
}

// reached returns the attractor that start k has reached, now that it is at x, or nil.
func (s *basinSearch) reached(k int, x []float64) *Attractor {
	for _, a := range s.Attractors {
		switch {
		case s.hasReachedCycle(a, x):
			return a
		case a.cloud != nil && a.cloud.holds(x):
			if s.inCloud[k]++; s.inCloud[k] >= cloudRounds {
				return a
			}
			return nil
		}
	}
	s.inCloud[k] = 0
	return nil
}

func (s *basinSearch) hasReachedCycle(a *Attractor, x []float64) bool {
	return a.Lyapunov < -marginal && s.isOnCycle(a, x)
}

func (s *basinSearch) isOnCycle(a *Attractor, x []float64) bool {
	return a.nearCycle(x, s.size, reachedCycle, reachedZero)
}

// probe follows up to n of the open starts, evenly spread, to their end. It returns them.
func (s *basinSearch) probe(n int) (chosen []int) {
	for i := range min(n, len(s.open)) {
		// Multiples of the golden ratio fall into no rows or columns of a grid.
		_, share := math.Modf(float64(s.simulations+i+1) * math.Phi)
		k := s.open[int(share*float64(len(s.open)))]
		if len(s.open) <= n {
			k = s.open[i]
		}
		if s.Of[k] == nil && s.ctx.Err() == nil {
			s.Of[k], chosen = s.fateOf(k), append(chosen, k)
		}
	}
	s.open = slices.DeleteFunc(s.open, func(k int) bool { return s.Of[k] != nil })
	return chosen
}

// fateOf returns the attractor of one start, which may be a new one.
func (s *basinSearch) fateOf(k int) *Attractor {
	// Most orbits reach a known cycle early, which spares the long run.
	if early := s.Strobe(s.values, tape.Row(nil, s.states, k), shortProbe); len(early) == shortProbe {
		for _, a := range s.Attractors {
			if s.hasReachedCycle(a, early[shortProbe-1]) {
				return a
			}
		}
	}
	periods := max(probeSteps/s.period, longestCycle)
	path := s.Strobe(s.values, tape.Row(nil, s.states, k), periods)
	last := path[len(path)-1]
	if len(path) < periods || hasEscaped(last) {
		return s.breakdown(slices.Concat(last, s.values), s.period)
	}
	if a := s.recognize(path); a != nil {
		return a
	}
	if s.simulations++; s.simulations > mostSimulations {
		return s.undecided(whyTooMany)
	}
	// An error is the context's, which Basins returns.
	simulation, _ := s.Simulate(s.ctx, s.values, tape.Row(nil, s.starts, k), 0)
	return s.add(simulation, last)
}

// recognize returns the known attractor at which a long path ends, or nil.
func (s *basinSearch) recognize(path [][]float64) *Attractor {
	late := path[len(path)-longestCycle:]
	last := late[len(late)-1]
	for _, a := range s.Attractors {
		if s.isOnCycle(a, last) || a.cloud != nil && a.cloud.matches(path[len(path)/2:]) {
			return a
		}
	}
	atRest := distanceTo(late[:len(late)-1], last) <= repeatDistance*floatmath.MaxAbs(last)
	for _, a := range s.Attractors {
		closingIn := distanceTo(a.cycle, last) < distanceTo(a.cycle, path[len(path)/2]) && !atRest
		switch {
		case a.Family && atRest == (a.Behavior != ToCurve):
			return a
		case math.Abs(a.Lyapunov) < weakRate && closingIn && a.nearCycle(last, s.size, nearWeak, nearWeak):
			return a
		}
	}
	size := floatmath.MaxAbs(last)
	growing := size > farOut*floatmath.MaxAbs(s.size) && size > floatmath.MaxAbs(path[len(path)/2])
	if growing && s.divergesSlowly {
		return s.diverges
	}
	return nil
}

// undecided returns the one attractor that stands for unknown fates. It keeps the first reason.
func (s *basinSearch) undecided(why string) *Attractor {
	for _, a := range s.Attractors {
		if a.Behavior == Undecided {
			return a
		}
	}
	a := &Attractor{Behavior: Undecided, Lyapunov: math.NaN(), Why: why}
	s.Attractors = append(s.Attractors, a)
	return a
}

// add returns the attractor of a simulated orbit, of which late is a late state.
func (s *basinSearch) add(simulation Simulation, late []float64) *Attractor {
	a := &Attractor{
		Behavior: simulation.Behavior, Period: len(simulation.Points), Points: simulation.Points,
		Lyapunov: simulation.Lyapunov,
	}
	switch {
	case a.Behavior == Divergence:
		s.divergesSlowly = true
		return s.diverges
	case a.Behavior == Undefined:
		return s.undefined
	case a.Behavior == Undecided:
		s.simulations += undecidedCost
		return s.undecided(simulation.Why)
	case a.Period > 0:
		for t := 0; t < s.sys.Span(a.Period); t += s.period {
			a.cycle = append(a.cycle, a.Points[t%a.Period])
		}
	default:
		points := s.Strobe(s.values, late, cloudPoints)
		a.cloud, a.Points = newCloud(points, s.size), points[max(0, len(points)-drawnPoints):]
	}
	for _, known := range s.Attractors {
		sameCycle := a.Period > 0 && s.isOnCycle(known, a.cycle[0])
		sameCloud := a.cloud != nil && known.cloud != nil && known.cloud.matches(a.Points)
		if sameCycle || sameCloud {
			return known
		}
	}
	s.Attractors = append(s.Attractors, a)
	return s.joinFamily(a)
}

// joinFamily makes one attractor of a and the others of its kind, if they are neutral and many. It returns
// the attractor that a is then part of.
func (s *basinSearch) joinFamily(a *Attractor) *Attractor {
	alike := func(b *Attractor) bool { return b.neutral() && b.Behavior == a.Behavior && b.Period == a.Period }
	members := slices.DeleteFunc(slices.Clone(s.Attractors), func(b *Attractor) bool { return !alike(b) })
	if !a.neutral() || len(members) < leastFamily {
		return a
	}
	family := &Attractor{Behavior: a.Behavior, Period: a.Period, Family: true}
	for _, member := range members {
		family.Points = append(family.Points, member.Points...)
	}
	for k, b := range s.Of {
		if slices.Contains(members, b) {
			s.Of[k] = family
		}
	}
	s.Attractors = append(slices.DeleteFunc(s.Attractors, alike), family)
	return family
}

// followNearest gives each open start the fate of the probed one whose state is now nearest to its own.
func (s *basinSearch) followNearest(probed []int, threads int) {
	batches := slices.Collect(slices.Chunk(s.open, basinBatch))
	parallel.Each(threads, len(batches), func(b int) {
		for _, k := range batches[b] {
			least := math.Inf(1)
			for _, p := range probed {
				distance := 0.0
				for i, column := range s.states {
					distance += math.Abs(column[k]-column[p]) / s.size[i]
				}
				if distance < least || s.Of[k] == nil {
					least, s.Of[k] = distance, s.Of[p]
				}
			}
		}
	})
}
