package floatcheck

import (
	"math"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

func (p *Program) comparison(c *claim.Compare) test {
	low, high := c.Sides()
	sides, strict := newFormulas(high, low), c.Relation.Strict()
	// Both tests below need one side only to be defined when the two are the same.
	same := high == low
	identity := c.Relation == claim.Equal
	p.blind = p.blind || identity && !same
	return test{run: func(f *frame) Outcomes {
		o, columns := f.outcomes(), sides.eval(f)
		a, b := columns[0], columns[1]
		for i := range o.Truth {
			gap, err := a.value[i]-b.value[i], a.err[i]+b.err[i]
			if a.value[i] == b.value[i] {
				gap = 0 // also between equal infinities
			}
			switch {
			case !floatmath.Finite(err):
				o.lacksValue(i)
			case same && gap == 0 && strict:
				o.Truth[i], o.Margin[i] = model.False, 0
			case same && gap == 0:
				o.Truth[i], o.Margin[i] = model.True, math.Inf(1)
			case !identity:
				o.Truth[i], o.Margin[i] = decide(gap, err, strict), gap
			case math.Abs(gap) > err:
				o.Truth[i], o.Margin[i] = model.False, -math.Abs(gap)
			case math.Abs(gap) <= err:
				o.Truth[i], o.Margin[i] = model.True, math.Inf(1)
			default:
				o.lacksValue(i)
			}
		}
		f.blame(&o, sides.reads)
		return o
	}}
}

func (p *Program) approximation(c *claim.Approx) test {
	slack := newFormulas(c.Tolerance.Sub(c.Value.Sub(c.Target).Abs()))
	return positive(slack, false)
}

// positive tests that every one of the formulas is above zero, or at least zero.
func positive(fs *formulas, strict bool) test {
	return test{run: func(f *frame) Outcomes {
		o := f.always()
		for _, c := range fs.eval(f) {
			for i, gap := range c.value {
				if !floatmath.Finite(c.err[i]) {
					o.lacksValue(i)
				}
				if !o.mayBeUndefined(i) {
					o.Truth[i] = min(o.Truth[i], decide(gap, c.err[i], strict))
				}
				if gap < o.Margin[i] {
					o.Margin[i] = gap
				}
			}
		}
		f.blame(&o, fs.reads)
		return o
	}}
}
