package krawczyk

import (
	"math"
	"slices"

	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
)

const (
	// nearby is the relative distance within which a box is taken together with a
	// known solution. Rounding hides the sign of the residual closer in.
	nearby = 1e-9
	// patience is how many times a box may be found to hold at most one solution,
	// none known, before that solution is looked for.
	patience = 5
	// discoveryCost is the cost of that, in evaluations on intervals.
	discoveryCost = 200
)

// covers reports whether every solution that starts in a bounded region is
// accounted for. It narrows and bisects until each box either holds none, or
// holds at most one and contains a known one.
func (s *search) covers(region box) bool {
	s.work = interiorWork
	return s.exhaust([]task{{box: region}}, s.examine)
}

func (s *search) examine(t task) ([]task, bool) {
	s.work -= s.stepCost
	x := s.narrow(t.box)
	if x.empty() {
		return nil, true
	}
	s.work -= 2*s.stepCost + (2+s.period)*s.dim*s.dim*s.dim
	around, holdsKnown := s.withNeighbour(x)
	newton := s.linearize(around)
	if x = x.intersect(newton.image); x.empty() || newton.regular && holdsKnown {
		return nil, true
	}
	if newton.regular {
		t.regular++
	}
	more := t.next(x, sideToCut(x, newton.derivative, t.depth))
	if t.regular == patience || len(more) == 0 {
		if s.discover(x) {
			return []task{{box: x}}, true
		}
		for i := range more {
			more[i].regular = 0
		}
	}
	return more, len(more) > 0 && s.missed == nil
}

// narrow keeps the part of a box that its orbits can return to, through the state space.
func (s *search) narrow(start box) box {
	if s.jumps {
		return s.narrowByPieces(start)
	}
	x := start
	for t := range s.sys.Span(s.period) {
		if x = s.whole.intersect(step(s.equations, t, x, s.rounded)); x.empty() {
			return x
		}
		if (t+1)%s.period == 0 {
			start = start.intersect(x)
			x = start
		}
	}
	return start
}

// narrowByPieces is narrow for a map that jumps. It follows each side of a jump
// apart, since no solution lies in the gap between them.
func (s *search) narrowByPieces(start box) box {
	const maxParts = 16
	parts := []box{start}
	for t := range s.period {
		var next []box
		for _, part := range parts {
			for _, image := range tape.EvalPieces(s.phase(t).step, slices.Concat(part, s.rounded)) {
				s.work -= s.phase(t).size
				if x := s.whole.intersect(image); !x.empty() {
					next = append(next, x)
				}
			}
		}
		if parts = next; len(parts) > maxParts {
			parts = []box{hullOf(parts, start)}
		}
	}
	return hullOf(slices.DeleteFunc(matrix.Map(parts, start.intersect), box.empty), start)
}

// hullOf returns the least box that holds the parts, which have the shape of like.
func hullOf(parts []box, like box) box {
	hull := box(matrix.Map(like, func(interval.Interval) interval.Interval { return interval.Point(math.NaN()) }))
	for _, part := range parts {
		hull = hull.combine(part, interval.Interval.Hull)
	}
	return hull.plain()
}

// withNeighbour extends x to a solution that is in it or close by, if there is one.
func (s *search) withNeighbour(x box) (box, bool) {
	for _, known := range s.accounted {
		hull := x.combine(known, interval.Interval.Hull).plain()
		if slices.EqualFunc(hull, x, func(h, side interval.Interval) bool {
			return h.Width() <= float64(2*side.Width())+float64(nearby*h.Mag())+math.SmallestNonzeroFloat64
		}) {
			return hull, true
		}
	}
	return x, false
}

// A linearization is what the derivative of G = f^period − identity tells of a box.
type linearization struct {
	derivative [][]interval.Interval // nil unless G is smooth on the box
	image      box                   // holds every zero of G in the box
	regular    bool                  // G is one-to-one on the box
}

// linearize applies Krawczyk's operator. If |Y·G′ − I| has spectral radius below
// 1, each matrix in G′ is invertible, so by the mean value theorem G is one-to-one.
func (s *search) linearize(x box) linearization {
	var a arithmetic[interval.Interval] = floats{}
	mid := box(matrix.Map(x, a.mid))
	end, midEnd := x, mid
	var monodromy [][]interval.Interval
	for t := range s.period {
		slope := jacobian(s.equations, t, end, s.rounded)
		end, midEnd = step(s.equations, t, end, s.rounded), step(s.equations, t, midEnd, s.rounded)
		if !allDefined(end) || !allDefined(slices.Concat(slope...)) {
			return linearization{image: x}
		}
		if t > 0 {
			slope = product(a, slope, monodromy)
		}
		monodromy = slope
	}
	l := linearization{derivative: lessIdentity(a, monodromy), image: x}
	inverse, ok := approximateInverse(a, l.derivative, make([]int, s.dim))
	if !ok {
		return l
	}
	defect := lessIdentity(a, product(a, inverse, l.derivative))
	image := mid.combine(matrix.Apply(a, inverse, midEnd.combine(mid, interval.Interval.Sub)), interval.Interval.Sub).
		combine(matrix.Apply(a, defect, x.combine(mid, interval.Interval.Sub)), interval.Interval.Sub)
	if allDefined(image) {
		l.image, l.regular = image, contracts(defect)
	}
	return l
}

// contracts reports whether |m| has spectral radius below 1, which is so if
// elimination on I − |m| meets only positive pivots. That needs no scaling.
func contracts(m [][]interval.Interval) bool {
	rest := matrix.MapRows(m, func(x interval.Interval) interval.Interval { return interval.Point(-x.Mag()) })
	for i, row := range rest {
		row[i] = row[i].Add(interval.Point(1))
	}
	return matrix.PositivePivots(rest)
}

// sideToCut picks the side that has the greatest share in the widths of the
// equations' values. Without a finite derivative the sides take turns.
func sideToCut(x box, derivative [][]interval.Interval, depth int) int {
	shares := make([]float64, len(x))
	for _, row := range derivative {
		parts, total := make([]float64, len(x)), 0.0
		for j, entry := range row {
			parts[j] = float64(entry.Mag() * x[j].Width())
			total += parts[j]
		}
		for j := 0; j < len(x) && total != 0; j++ {
			shares[j] += parts[j] / total
		}
	}
	best := slices.Index(shares, slices.Max(shares))
	if best >= 0 && shares[best] > 0 && x.bisect(best) != nil {
		return best
	}
	for i := range x {
		if side := (depth + i) % len(x); x.bisect(side) != nil {
			return side
		}
	}
	return 0
}

// discover looks for the solution in a small box. It reports whether it found a
// new one that the list need not have. One that it should have goes to missed.
func (s *search) discover(x box) bool {
	s.work -= discoveryCost * s.stepCost
	var guess []float64
	for t := range s.period {
		for _, side := range x {
			if guess = append(guess, side.Mid()); side.Contains(0) {
				guess[len(guess)-1] = 0
			}
		}
		x = step(s.equations, t, x, s.rounded)
	}
	for _, period := range append(properDivisors(s.period), s.period) {
		c := &Certifier{s.equations, period}
		found, ok := c.enclose(s.params, guess[:period*s.dim])
		if !ok {
			continue
		}
		cycle := matrix.Rows(found, s.dim)
		start := box(matrix.Map(cycle[0], floats{}.from))
		if slices.ContainsFunc(s.accounted, func(known box) bool { return !known.intersect(start).empty() }) {
			continue
		}
		inside, outside := c.InSpace(found, s.params)
		if period < s.period || outside {
			s.account(cycle)
			return true
		}
		if inside && c.hasLeastPeriod(found) {
			s.missed = cycle
		}
	}
	return false
}
