package certify

import (
	"math"
	"slices"

	"github.com/verdict/verdict/internal/interval"
)

const (
	// worthRepeating is the fraction of its width to which a side must shrink for
	// the same narrowing to be tried again.
	worthRepeating = 0.7
	// spread is the ratio of a side's ends beyond which it is cut on a log scale.
	spread = 8
)

// A box has one interval for each state.
type box []interval.Interval

func (b box) empty() bool { return slices.ContainsFunc(b, interval.Interval.Empty) }

// plain forgets where the values that gave the box were defined.
func (b box) plain() box {
	return convert(b, func(x interval.Interval) interval.Interval { return interval.New(x.Lo, x.Hi) })
}

func (b box) intersect(c box) box { return b.combine(c, interval.Interval.Intersect).plain() }

func (b box) combine(c box, op func(x, y interval.Interval) interval.Interval) box {
	out := make(box, len(b))
	for i := range b {
		out[i] = op(b[i], c[i])
	}
	return out
}

// shrunkFrom reports whether b is much narrower than before on some side. A
// side that closes in on 0 could do so for a thousand rounds, and counts only
// if most others shrink too.
func (b box) shrunkFrom(before box) bool {
	towardsZero := 0
	for i, x := range b {
		if x.Width() < worthRepeating*before[i].Width() {
			if !x.Contains(0) {
				return true
			}
			towardsZero++
		}
	}
	return 2*towardsZero > len(b) && slices.ContainsFunc(b, func(x interval.Interval) bool { return x.Mag() > 1 && x.Contains(0) })
}

// bisect cuts the box across side i. It returns nil if that side is too narrow.
func (b box) bisect(i int) []box {
	x := b[i]
	near, far := x.Abs().Lo, x.Mag()
	cut := x.Mid()
	switch {
	case x.Lo < 0 && x.Hi > 0:
		cut = 0
	case near == 0:
		cut = math.Copysign(min(far/4, math.Sqrt(far)), cut)
	case far > spread*near:
		cut = math.Copysign(math.Sqrt(near)*math.Sqrt(far), cut)
	}
	if !(x.Lo < cut && cut < x.Hi) {
		return nil
	}
	lower, upper := slices.Clone(b), slices.Clone(b)
	lower[i], upper[i] = interval.New(x.Lo, cut), interval.New(cut, x.Hi)
	return []box{lower, upper}
}
