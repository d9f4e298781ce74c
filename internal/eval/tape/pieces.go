package tape

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/interval"
)

// maxForks bounds the borders that one call of EvalPieces takes both sides of.
const maxForks = 8

// EvalPieces encloses the outputs on a box, as [Eval] does, but in one result
// for each side of a jump that the box lies across. Every value is in one of
// the results, while the gap that the jump leaps need not be.
func EvalPieces(t *Tape, in []interval.Interval) (results [][]interval.Interval) {
	forks := 0
	var from func(first int, slots []interval.Interval)
	from = func(first int, slots []interval.Interval) {
		for i := first; i < len(t.code); i++ {
			c := t.code[i]
			if below, above, ok := sides(c.op, slots[c.a]); !ok || forks == maxForks {
				run(t.code[i:i+1], slots)
			} else {
				forks++
				other := slices.Clone(slots)
				c.onSide(other, below, false)
				from(i+1, other)
				c.onSide(slots, above, true)
			}
		}
		out := make([]interval.Interval, len(t.outputs))
		for i, slot := range t.outputs {
			out[i] = slots[slot]
		}
		results = append(results, out)
	}
	pool := scratchFor[interval.Interval](t)
	scratch := pool.Get().(*[]interval.Interval)
	slots := slices.Clone(*scratch)
	pool.Put(scratch)
	copy(slots, in[:t.inputs])
	from(0, slots)
	return results
}

// sides cuts the operand of a choice or a floor at the jump in it, if there is just one.
func sides(op expr.Op, x interval.Interval) (below, above interval.Interval, ok bool) {
	switch {
	case op == expr.OpIf && x.Lo < 0 && (x.Hi > 0 || x.Contains(0)):
		return x.Intersect(interval.New(x.Lo, 0)).WithoutZero(), x.Intersect(interval.New(0, x.Hi)), true
	case op == expr.OpFloor && x.Floor().Width() == 1:
		at := x.Floor().Hi
		return x.Intersect(interval.New(x.Lo, at)), x.Intersect(interval.New(at, x.Hi)), true
	}
	return x, x, false
}

// onSide runs c with its operand on one side of its jump. Later choices by the same margin then agree with it.
func (c instruction) onSide(slots []interval.Interval, side interval.Interval, above bool) {
	slots[c.a] = side
	run([]instruction{c}, slots)
	if c.op == expr.OpFloor && !above {
		// The side is closed at the integer, which does not belong to it.
		slots[c.dst] = slots[c.dst].Intersect(interval.Point(slots[c.dst].Lo))
	}
}
