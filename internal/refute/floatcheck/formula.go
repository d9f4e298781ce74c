package floatcheck

import (
	"math"
	"slices"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// Formulas evaluates a list of expressions with bounds on their errors.
type formulas struct {
	exprs []expr.Expr
	reads []expr.Expr
	// computed lists the expressions that need the tape. A lone variable does
	// not, which also lets it be infinite.
	computed []expr.Expr
	tape     func() *tape.Tape
}

func newFormulas(exprs ...expr.Expr) *formulas {
	fs := &formulas{exprs: exprs, reads: expr.Variables(exprs...)}
	fs.computed = slices.DeleteFunc(slices.Clone(exprs), func(e expr.Expr) bool {
		return e.Op() == expr.OpVar || model.Infinity(e) != 0
	})
	fs.tape = sync.OnceValue(func() *tape.Tape {
		inputs, errs := slices.Clone(fs.reads), map[expr.Expr]expr.Expr{}
		for i, v := range fs.reads {
			errs[v] = expr.Tagged("error of "+v.Name(), -1-i)
			inputs = append(inputs, errs[v])
		}
		return tape.Compile(inputs, slices.Concat(fs.computed, tape.ErrorBound(errs, fs.computed...)))
	})
	return fs
}

// eval returns one column for each expression. Callers must not change them.
func (fs *formulas) eval(f *frame) []column {
	columns := make([]column, len(fs.exprs))
	k := len(fs.computed)
	out := make([][]float64, 2*k)
	next := 0
	for i, e := range fs.exprs {
		switch {
		case next < k && e == fs.computed[next]:
			columns[i] = f.newColumn(f.n)
			out[next], out[k+next] = columns[i].value, columns[i].err
			next++
		case e.Op() == expr.OpVar:
			columns[i] = f.column(e)
		default:
			columns[i] = f.constant(math.Inf(model.Infinity(e)), 0)
		}
	}
	if k > 0 {
		in := make([][]float64, 2*len(fs.reads))
		for i, v := range fs.reads {
			c := f.column(v)
			in[i], in[len(fs.reads)+i] = c.value, c.err
		}
		fs.tape().Batch(in, out, f.n)
	}
	return columns
}

// copies is eval for callers that change the values.
func (fs *formulas) copies(f *frame) [][]float64 {
	values := make([][]float64, len(fs.exprs))
	for i, c := range fs.eval(f) {
		values[i] = f.floats.take(f.n)
		copy(values[i], c.value)
	}
	return values
}

func (f *frame) constant(value, err float64) column {
	c := f.newColumn(f.n)
	for i := range c.value {
		c.value[i], c.err[i] = value, err
	}
	return c
}

// blame turns Close into Unknown in the lanes where one of the variables has no
// value for a stated cause. It does the same to True and False, since a
// condition about a solution that was not found is not settled.
func (f *frame) blame(o *Outcomes, vars []expr.Expr) {
	for _, v := range vars {
		for lane, why := range f.column(v).why {
			if why != "" {
				o.Truth[lane], o.Margin[lane] = model.Unknown, math.NaN()
				o.explain(lane, why)
			}
		}
	}
}
