package algebra

import (
	"math"
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/eval/tape"
)

const (
	// branchWork is the most for one search, and maxOpen the most boxes that
	// may be undecided at once. Both end a search along a curve of zeros early.
	branchWork = 1_500_000
	maxOpen    = 2048
	// A box that can be neither excluded nor cut ends all hope of a proof.
	// After maxStuck of them, so does the search for a solution.
	maxStuck = 8
	// maxBranchVariables is where even one cut in each direction is too much.
	maxBranchVariables = 8
)

type box = []interval.Interval

// A brancher encloses a problem's atoms on boxes.
type brancher struct {
	tester
	// slopes computes each atom's gradient in turn.
	slopes    *tape.Tape
	slopeWork int
}

// branchAndBound cuts the box until, on each piece, interval arithmetic shows
// that some atom fails. It goes breadth first and tries a point of each piece
// that is left, so it closes in on solutions too narrow to sample.
func (p *problem) branchAndBound() outcome {
	defer p.limit(branchWork)()
	exprs := p.exprs()
	b := brancher{tester: p.tester()}
	if len(b.vars) > maxBranchVariables || !p.spend(4*nodeWork*b.size*(1+len(b.vars))) {
		return outcome{}
	}
	gradients := make([]expr.Expr, len(exprs)*len(b.vars))
	for j, v := range b.vars {
		for i, slope := range expr.Diff(v, exprs...) {
			gradients[i*len(b.vars)+j] = slope
		}
	}
	b.slopes, b.slopeWork = tape.Compile(b.vars, gradients), nodeWork+intervalWork*len(expr.Nodes(gradients...))

	open, pieces, stuck := []box{p.hull(b.vars)}, 0, 0
	for ; len(open) > 0; open = open[1:] {
		if len(open) > maxOpen || stuck > maxStuck || p.available() == 0 {
			return outcome{}
		}
		excluded, slopes := b.exclude(open[0])
		if excluded {
			pieces++
			continue
		}
		halves := cut(open[0], slopes)
		if at := b.inspect(open[0], halves == nil); at != nil {
			return outcome{point: at}
		}
		if open = append(open, halves...); halves == nil {
			stuck++
		}
	}
	var conditions []formula
	for _, a := range p.atoms {
		conditions = append(conditions, formula{atom: &a})
	}
	how := saying("interval arithmetic", "Interval arithmetic rules out %v.", and(conditions...))
	if pieces > 1 {
		how = saying("interval arithmetic", "Halve the ranges again and again, into %d boxes. On each of them, "+
			"interval arithmetic with the mean value form rules out %v.", pieces, and(conditions...))
	}
	return outcome{refuted: stuck == 0, how: how}
}

// exclude reports whether some atom fails on the whole box. If not, it returns
// for each variable how steeply the undecided atoms depend on it.
func (b *brancher) exclude(x box) (bool, []float64) {
	values := b.evaluate(x)
	for i, a := range b.atoms {
		if signsOf(values[i])&a.signs == 0 {
			return true, nil
		}
	}
	// The mean value theorem needs a bounded, closed box on which all is defined.
	closed := make(box, len(x))
	for j := range x {
		if closed[j] = interval.New(x[j].Lo, x[j].Hi); !floatmath.Finite(x[j].Width()) {
			return false, nil
		}
	}
	if !slices.Equal(closed, x) {
		values = b.evaluate(closed)
	}
	b.spend(b.slopeWork)
	gradients, steepness := make(box, len(b.atoms)*len(x)), make([]float64, len(x))
	tape.Eval(b.slopes, closed, gradients)
	for i, a := range b.atoms {
		gradient := gradients[i*len(x) : (i+1)*len(x)]
		switch {
		case values[i].Defined() && signsOf(values[i]).Within(a.signs):
			continue
		case !values[i].Defined() || slices.ContainsFunc(gradient, func(d interval.Interval) bool { return !d.Defined() }):
			steepness = nil
			continue
		case b.beyond(i, closed, gradient, ratfunc.Positive), b.beyond(i, closed, gradient, ratfunc.Negative):
			return true, nil
		}
		for j := range steepness {
			steepness[j] += gradient[j].Mag() / values[i].Width()
		}
	}
	return false, steepness
}

// beyond reports whether atom i forbids one sign, and its extreme shows that it has no other that it allows.
func (b *brancher) beyond(i int, x, gradient box, sign ratfunc.Signs) bool {
	allowed := b.atoms[i].signs
	return allowed&sign == 0 && signsOf(b.extreme(i, x, gradient, sign))&(allowed|sign.Neg()) == 0
}

// extreme encloses the least value of atom i on a box, or for direction
// Negative the greatest. A variable in which the atom is monotone is fixed at
// the end where that occurs, and the rest enter by the mean value form.
func (b *brancher) extreme(i int, x, gradient box, direction ratfunc.Signs) interval.Interval {
	face, centre := slices.Clone(x), make(box, len(x))
	for j := range x {
		switch slope := signsOf(gradient[j]).Times(direction); {
		case slope.Within(ratfunc.NonNegative):
			face[j] = interval.Point(x[j].Lo)
		case slope.Within(ratfunc.NonPositive):
			face[j] = interval.Point(x[j].Hi)
		}
		centre[j] = interval.Point(face[j].Mid())
	}
	value := b.evaluate(centre)[i]
	for j := range x {
		value = value.Add(gradient[j].Mul(face[j].Sub(centre[j])))
	}
	if !value.Defined() || !slices.Equal(face, x) && !slices.Equal(face, centre) {
		if direct := b.evaluate(face)[i]; !value.Defined() || direct.Width() < value.Width() {
			value = direct
		}
	}
	if !value.Defined() {
		return interval.New(math.Inf(-1), math.Inf(1))
	}
	return value
}

// inspect returns a solution in the box, if its simplest point is one. In a box
// that is too small to cut, a fraction may hit what no decimal does.
func (b *brancher) inspect(x box, smallest bool) point {
	at := make([]*big.Rat, len(x))
	b.spend(2 * nodeWork * len(x))
	for j := range x {
		at[j] = decimal(x[j])
	}
	if found := b.solution(at); found != nil || !smallest {
		return found
	}
	for j := range x {
		if lo, hi := new(big.Rat).SetFloat64(x[j].Lo), new(big.Rat).SetFloat64(x[j].Hi); lo != nil && hi != nil {
			at[j] = ratfunc.Simplest(lo, hi)
		}
	}
	return b.solution(at)
}

// cut halves a box in the direction that matters most, or returns nil if it is
// too small. Without steepness that is the one that is widest for its size.
func cut(x box, steepness []float64) []box {
	best, most := -1, -1.0
	for j := range x {
		if at := cutPoint(x[j]); !(x[j].Lo < at && at < x[j].Hi) {
			continue
		}
		weight := x[j].Width() / (1 + x[j].Mag())
		if !floatmath.Finite(x[j].Width()) {
			weight = 1 / math.Sqrt(1+math.Abs(x[j].Mid()))
		}
		if steepness != nil && floatmath.Finite(steepness[j]) {
			weight = steepness[j] * x[j].Width()
		}
		if weight > most {
			best, most = j, weight
		}
	}
	if best < 0 {
		return nil
	}
	low, high, at := slices.Clone(x), slices.Clone(x), cutPoint(x[best])
	low[best] = x[best].Intersect(interval.New(x[best].Lo, at))
	high[best] = x[best].Intersect(interval.New(at, x[best].Hi))
	return []box{low, high}
}

// cutPoint halves an interval, by magnitude if it covers many.
func cutPoint(x interval.Interval) float64 {
	const wide, tiny = 16, 1.0 / (1 << 16)
	switch {
	case x.Lo < 0 && x.Hi > 0:
		return 0
	case x.Lo < 0:
		return -cutPoint(x.Neg())
	case !floatmath.Finite(x.Hi):
		return min(max(1, 2*x.Lo, x.Lo*x.Lo), math.MaxFloat64/2)
	case x.Lo == 0 && x.Hi < tiny:
		return x.Hi * x.Hi
	case x.Lo == 0 && x.Hi > wide:
		return 1
	case x.Lo > 0 && x.Hi > wide*x.Lo:
		return math.Sqrt(x.Lo) * math.Sqrt(x.Hi)
	}
	return x.Mid()
}
