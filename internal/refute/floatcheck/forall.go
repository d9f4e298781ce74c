package floatcheck

import (
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/sample"
)

const (
	// quickInner and carefulInner are the points that stand for "all" in a
	// quantifier that is not one of the claim's own.
	quickInner, carefulInner = 24, 6144
	// A careful look spends fineRungs of its points on an even ladder, fineDecades
	// either way, since extreme parameters move a narrow failure far out.
	fineRungs, fineDecades = 2048, 24
)

// ladder holds chart positions that every quantifier tries, in decades. Two
// functions that cross only far out do so beyond the scale of any parameter.
var ladder = [...]float64{-60, -20, -8, -4, 4, 8, 20, 60}

// A quantified condition is tested at inner points drawn for each lane.
type quantified struct {
	space *sample.Space
	vars  []expr.Expr
	reads []expr.Expr
	body  test
}

func (p *Program) forall(c *claim.Forall) test {
	q := &quantified{sample.NewSpace(c.Over, reaches[Solving]), claim.Symbols(c.Over), nil, p.compile(c.Body)}
	for _, v := range c.Reads() {
		if t := p.terms[v]; t == nil {
			q.reads = append(q.reads, v)
		} else {
			// A term may read a bound variable, and then has no value out here.
			q.reads = append(q.reads, slices.DeleteFunc(slices.Clone(p.vars), func(u expr.Expr) bool { return !slices.Contains(t.reach, u) })...)
		}
	}
	p.quantified[c] = q
	return test{q.run, max(q.body.cost, Scanning)}
}

// inner returns the frame with m points for each lane of f. They depend on the
// lane's values alone, so a replay meets the same ones.
func (q *quantified) inner(f *frame, m int) (*frame, [][]float64) {
	reads, points := f.values(q.reads), make([][]float64, len(q.vars))
	for i := range points {
		points[i] = f.floats.take(f.n * m)
	}
	for lane := range f.n {
		var r sample.Stream
		for _, values := range reads {
			r = r.Fork(math.Float64bits(values[lane]))
		}
		for j := range m {
			q.space.Draw(sample.KindOf(j), &r, points, lane*m+j)
		}
	}
	steps := ladder[:]
	if m == carefulInner {
		steps = slices.Clone(steps)
		for k := range fineRungs {
			steps = append(steps, fineDecades*float64(2*k-fineRungs)/fineRungs)
		}
	}
	for j, decades := range steps {
		for i := range points {
			x := q.space.Axes[i].At(decades * math.Ln10)
			for lane := range f.n {
				points[i][lane*m+m-1-j] = x
			}
		}
	}
	child := f.repeat(m)
	child.bind(q.vars, points)
	return child, points
}

func (q *quantified) size(f *frame) int {
	if (f.careful || len(q.reads) == 0 && f.n == 1) && q.body.cost < Solving {
		return carefulInner
	}
	return quickInner
}

// run is false where an inner point is, and true where most are true. Floats
// cannot settle the points far out, and a sampled quantifier proves nothing anyway.
func (q *quantified) run(f *frame) Outcomes {
	m := q.size(f)
	child, _ := q.inner(f, m)
	o, body := f.always(), q.body.run(child)
	for lane := range f.n {
		settled := 0
		for row := lane * m; row < (lane+1)*m; row++ {
			if t := body.Truth[row]; t == True || t == False {
				settled++
				o.conjoin(lane, &body, row)
			}
		}
		for row := lane * m; 2*settled < m && row < (lane+1)*m; row++ {
			o.conjoin(lane, &body, row)
		}
	}
	return o
}
