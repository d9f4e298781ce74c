package floatcheck

import (
	"math"
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/jury"
)

const (
	// maxSymbolicOrder is the largest matrix whose Jury conditions are compiled
	// as formulas. Beyond it their degree costs floats all their precision.
	maxSymbolicOrder = 5
	// eigenDoubt is the relative error allowed for a spectral radius that comes
	// from float eigenvalues, which lose half their digits at a double root. It is
	// an estimate and not a bound, which is enough to support but not to refute.
	eigenDoubt = 1e-7
)

func (p *Program) spectrum(c *claim.Spectrum) test {
	switch c.Is {
	case claim.Stable:
		return p.stability(c)
	case claim.Unstable:
		// The two differ only for a root on the circle, which is Close.
		return negation(p.stability(c))
	}
	entries, reads := newFormulas(c.Matrix.Entries()...), c.Reads()
	return test{cost: Solving, run: func(f *frame) Outcomes {
		o, columns := f.outcomes(), entries.eval(f)
		all := make([]float64, len(columns))
		rows := slices.Collect(slices.Chunk(all, len(c.Matrix)))
		for lane := range f.n {
			var err float64
			for k, column := range columns {
				all[k] = column.value[lane]
				err += column.err[lane]
			}
			if o.Truth[lane], o.Margin[lane] = place(c.Is, rows, err); !floatmath.Finite(err) {
				o.lacksValue(lane)
			}
		}
		f.blame(&o, reads)
		return o
	}}
}

// place judges a placement from float eigenvalues. The margin is the least
// distance of one from the unit circle.
func place(is *claim.Placement, rows [][]float64, err float64) (model.Truth, float64) {
	if !floatmath.Finite(err) {
		return model.Close, math.NaN()
	}
	var count jury.Count
	nearest, radius := math.Inf(1), 0.0
	for _, z := range matrix.Eigenvalues(rows) {
		size := math.Sqrt(float64(real(z)*real(z)) + float64(imag(z)*imag(z)))
		nearest, radius = min(nearest, math.Abs(size-1)), max(radius, size)
		if size < 1 {
			count.Inside++
		} else {
			count.Outside++
		}
	}
	if !is.Holds(count) {
		nearest = -nearest
	}
	if count.Inside+count.Outside < len(rows) {
		return model.Close, math.NaN()
	}
	return decide(nearest, err+float64(eigenDoubt*radius), true), nearest
}

// stability is true where all roots are surely inside the unit circle, and
// false where one is surely outside.
func (p *Program) stability(c *claim.Spectrum) test {
	reads := c.Reads()
	inner := sync.OnceValue(func() test { return stableMatrix(c.Matrix) })
	t := test{run: func(f *frame) Outcomes {
		o := inner().run(f)
		for i, m := range o.Margin {
			if o.Truth[i] == model.False && m >= 0 {
				o.Truth[i] = model.Close
			}
		}
		f.blame(&o, reads)
		return o
	}}
	if len(c.Matrix) > maxSymbolicOrder {
		t.cost = Solving
	}
	return t
}

func stableMatrix(m model.Matrix) test {
	one := expr.Int(1)
	if radius, ok := m.Radius(); ok {
		return positive(newFormulas(claim.Strict(one.Sub(radius), m.Entries()...)), true)
	}
	if len(m) <= maxSymbolicOrder {
		conditions := jury.Conditions(model.Symbols{}, m.CharPoly())
		conditions[0] = claim.Strict(conditions[0], m.Entries()...)
		return positive(newFormulas(conditions...), true)
	}
	radius := spectralRadius(m)
	return test{run: func(f *frame) Outcomes {
		o, c := f.outcomes(), radius(f)
		for i, r := range c.value {
			if o.Truth[i], o.Margin[i] = decide(1-r, c.err[i], true), 1-r; !floatmath.Finite(c.err[i]) {
				o.lacksValue(i)
			}
		}
		return o
	}}
}

// spectralRadius returns a new column each time that it is called.
func spectralRadius(m model.Matrix) func(*frame) column {
	if radius, ok := m.Radius(); ok {
		closed := newFormulas(claim.Strict(radius, m.Entries()...))
		return func(f *frame) column { return closed.eval(f)[0] }
	}
	// A large matrix is mostly zeros, which are not worth a column each.
	var places []int
	var nonzero []expr.Expr
	for place, entry := range m.Entries() {
		if !entry.IsZero() {
			places, nonzero = append(places, place), append(nonzero, entry)
		}
	}
	entries, n := newFormulas(nonzero...), len(m)
	return func(f *frame) column {
		columns, out := entries.eval(f), f.newColumn(f.n)
		all := make([]float64, n*n)
		rows := slices.Collect(slices.Chunk(all, n))
		for lane := range f.n {
			var err float64
			for k, c := range columns {
				all[places[k]] = c.value[lane]
				err += c.err[lane]
			}
			if !floatmath.Finite(err) || f.ctx.Err() != nil {
				out.fail(lane, "")
				continue
			}
			r := matrix.Radius(rows)
			out.value[lane], out.err[lane] = r, err+float64(eigenDoubt*math.Abs(r))
		}
		return out
	}
}

func (p *Program) radius(t *claim.Radius) *term {
	radius, needs, reads := spectralRadius(t.Matrix), p.compile(t.Needs), t.Reads()
	return &term{compute: func(f *frame) []column {
		c, met := radius(f), needs.run(f)
		for lane, err := range c.err {
			if !floatmath.Finite(err) || met.Truth[lane] != model.True {
				c.fail(lane, f.cause(reads, lane))
			}
		}
		return []column{c}
	}}
}
