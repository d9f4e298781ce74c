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
	_, triangular := c.Matrix.Triangular()
	symbolic := triangular || len(c.Matrix) <= maxSymbolicOrder
	t, reads := byEigenvalues(c), c.Reads()
	switch {
	case symbolic && c.Is == claim.Stable:
		t = byJury(c.Matrix)
	case symbolic && c.Is == claim.Unstable:
		// The two differ only for a root on the circle, which is Close.
		t = negation(byJury(c.Matrix))
	}
	return test{cost: t.cost, run: func(f *frame) Outcomes {
		o := t.run(f)
		f.blame(&o, reads)
		return o
	}}
}

// byJury is true where all roots are surely inside the unit circle, and false
// where one is surely outside.
func byJury(m model.Matrix) test {
	inside := sync.OnceValue(func() test {
		var conditions []expr.Expr
		if radius, ok := m.Radius(); ok {
			conditions = []expr.Expr{expr.Int(1).Sub(radius)}
		} else {
			conditions = jury.Conditions(model.Symbols{}, m.CharPoly())
		}
		conditions[0] = claim.Strict(conditions[0], m.Entries()...)
		return positive(newFormulas(conditions...), true)
	})
	return test{run: func(f *frame) Outcomes {
		o := inside().run(f)
		for i, margin := range o.Margin {
			if o.Truth[i] == model.False && margin >= 0 {
				o.Truth[i] = model.Close
			}
		}
		return o
	}}
}

func byEigenvalues(c *claim.Spectrum) test {
	each := eachMatrix(c.Matrix)
	return test{cost: Solving, run: func(f *frame) Outcomes {
		o := f.outcomes()
		each(f, o.lacksValue, func(lane int, values [][]float64, err float64) {
			o.Truth[lane], o.Margin[lane] = place(c.Is, values, err)
		})
		return o
	}}
}

// place judges a placement from float eigenvalues. The margin is the least
// distance of one from the unit circle, or for stability that of the largest.
func place(is *claim.Placement, values [][]float64, err float64) (model.Truth, float64) {
	var count jury.Count
	nearest, radius := math.Inf(1), 0.0
	for _, z := range matrix.Eigenvalues(values) {
		size := math.Sqrt(float64(real(z)*real(z)) + float64(imag(z)*imag(z)))
		nearest, radius = min(nearest, math.Abs(size-1)), max(radius, size)
		if size < 1 {
			count.Inside++
		} else {
			count.Outside++
		}
	}
	if count.Inside+count.Outside < len(values) {
		return model.Close, math.NaN()
	}
	if is == claim.Stable || is == claim.Unstable {
		nearest = math.Abs(radius - 1)
	}
	if !is.Holds(count) {
		nearest = -nearest
	}
	return decide(nearest, err+float64(eigenDoubt*radius), true), nearest
}

// A matrixVisitor gets a matrix's values in one lane, and the sum of their errors.
type matrixVisitor func(lane int, values [][]float64, err float64)

// eachMatrix returns a function that visits a matrix in each lane where it has a value.
func eachMatrix(m model.Matrix) func(f *frame, missing func(lane int), visit matrixVisitor) {
	// A large matrix is mostly zeros, which are not worth a column each.
	var places []int
	var nonzero []expr.Expr
	for place, entry := range m.Entries() {
		if !entry.IsZero() {
			places, nonzero = append(places, place), append(nonzero, entry)
		}
	}
	entries, n := newFormulas(nonzero...), len(m)
	return func(f *frame, missing func(lane int), visit matrixVisitor) {
		columns, all := entries.eval(f), make([]float64, n*n)
		values := slices.Collect(slices.Chunk(all, n))
		for lane := range f.n {
			var err float64
			for k, c := range columns {
				all[places[k]] = c.value[lane]
				err += c.err[lane]
			}
			if floatmath.Finite(err) && f.ctx.Err() == nil {
				visit(lane, values, err)
			} else {
				missing(lane)
			}
		}
	}
}

func (p *Program) radius(t *claim.Radius) *term {
	needs, reads, each := p.compile(t.Needs), t.Reads(), eachMatrix(t.Matrix)
	radius := func(f *frame) column {
		c := f.newColumn(f.n)
		each(f, func(lane int) { c.fail(lane, "") }, func(lane int, values [][]float64, err float64) {
			r := matrix.Radius(values)
			c.value[lane], c.err[lane] = r, err+float64(eigenDoubt*r)
		})
		return c
	}
	if formula, ok := t.Matrix.Radius(); ok {
		closed := newFormulas(claim.Strict(formula, t.Matrix.Entries()...))
		radius = func(f *frame) column { return closed.eval(f)[0] }
	}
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
