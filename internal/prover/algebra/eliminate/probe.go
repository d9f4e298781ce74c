package eliminate

import (
	"math/big"
	"slices"

	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// probes is the number of points tried in each system. Most that have a
// solution show one at once, which saves the whole search below them.
const probes = 24

// Probes lie at these thousandths of a bounded span, and at these thousandths
// of a unit from the end of a half line.
var (
	fractions = [...]int64{500, 100, 900, 300, 700, 10, 990, 1, 999}
	distances = [...]int64{1000, 100, 10_000, 500, 2000, 10, 100_000, 1, 1_000_000}
)

// A sample is one of a system's probes in floating point.
type sample = [ratfunc.MaxSymbols]float64

// A probeSet holds the probes of the box that was last asked about. All systems of a search share one.
type probeSet struct {
	box    ratfunc.Box
	points *[probes]sample
}

// A place puts a symbol at base + scale·thousandths/1000.
type place struct {
	base, scale      *big.Rat
	bounded, twoWays bool
}

func placement(span *ratfunc.Span) place {
	switch {
	case span.Lo != nil && span.Hi != nil:
		return place{base: span.Lo, scale: new(big.Rat).Sub(span.Hi, span.Lo), bounded: true}
	case span.Lo != nil:
		return place{base: span.Lo, scale: big.NewRat(1, 1)}
	case span.Hi != nil:
		return place{base: span.Hi, scale: big.NewRat(-1, 1)}
	}
	return place{base: new(big.Rat), scale: big.NewRat(1, 1), twoWays: true}
}

// thousandths scatters the probes by a hash. The first is central.
func (p place) thousandths(probe, v int) int64 {
	mix := uint32(probe) * uint32(2*v+probe+1) * 0x9e3779b1
	mix = (mix ^ mix>>15) * 0x85ebca6b >> 16
	switch k := int(mix) % len(fractions); {
	case p.bounded:
		return fractions[k]
	case p.twoWays && mix>>8&1 == 1:
		return -distances[k]
	default:
		return distances[k]
	}
}

// samples returns the probes. Each symbol's coordinates depend on its span alone.
func (s *System) samples() *[probes]sample {
	p := s.probes
	if p.points == nil {
		p.points = new([probes]sample)
	}
	for v, span := range s.Box {
		if span == nil || span == p.box[v] {
			continue
		}
		s.ring.Spend(30 + probes)
		at := placement(span)
		base, _ := at.base.Float64()
		scale, _ := at.scale.Float64()
		for i := range p.points {
			p.points[i][v] = base + float64(scale*float64(at.thousandths(i, v))/1000)
		}
		p.box[v] = span
	}
	return p.points
}

// guess returns the sign of f at a probe, or AnySign if that is unclear.
func (s *System) guess(f ratfunc.Frac, at *sample) ratfunc.Signs {
	signs := ratfunc.SignOf(f.Scale().Sign())
	for _, factor := range f.Factors() {
		signs = signs.Times(s.ring.Guess(factor.Poly, at).Pow(factor.Power))
	}
	return signs
}

// seen returns the signs that p clearly takes at the probes.
func (s *System) seen(p *ratfunc.Poly) (signs ratfunc.Signs) {
	points := s.samples()
	for i := 0; i < probes && signs != ratfunc.NonZero; i++ {
		if guess := s.ring.Guess(p, &points[i]); guess != ratfunc.AnySign {
			signs |= guess
		}
	}
	return signs
}

// probe returns a point that appears to be a solution, or nil.
func (s *System) probe() *ratfunc.Point {
	if s.hasEquation() {
		return nil
	}
	constraints, points := s.constraints(), s.samples()
	for i := range probes {
		if slices.ContainsFunc(constraints, func(c Constraint) bool { return !s.guess(c.F, &points[i]).Within(c.Signs) }) {
			continue
		}
		var point ratfunc.Point
		for v, span := range s.Box {
			if span != nil {
				at := placement(span)
				point[v] = big.NewRat(at.thousandths(i, v), 1000)
				point[v].Add(at.base, point[v].Mul(point[v], at.scale))
			}
		}
		return &point
	}
	return nil
}
