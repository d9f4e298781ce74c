package floatcheck

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/dynamics/newton"
	"github.com/verdict/verdict/internal/dynamics/orbit"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

// leastNormal is the least error of an inexact input, as tapes flush less to zero.
const leastNormal = 0x1p-1022

// A Worker holds the scratch memory of one goroutine. What its methods return
// is valid until the next call.
type Worker struct {
	ctx      context.Context
	careful  bool
	floats   arena[float64]
	truths   arena[model.Truth]
	indices  arena[int32]
	statuses arena[claim.Status]
	found    newton.Found
}

// NewWorker returns a worker whose long computations end early, as unknown, with ctx.
func NewWorker(ctx context.Context) *Worker { return &Worker{ctx: ctx} }

// An arena hands out slices, with stale contents, that are all given back at once.
type arena[T float64 | model.Truth | claim.Status | int32] struct {
	block []T
	used  int
}

func (a *arena[T]) take(n int) []T {
	if a.used+n > len(a.block) {
		a.block = make([]T, 2*(a.used+n))
	}
	a.used += n
	return a.block[a.used-n : a.used : a.used]
}

// A column holds a number and a bound on its error for each lane. Where a term
// has no value the number is NaN, and why, if it is not nil, may give the cause.
type column struct {
	value, err []float64
	why        []string
}

// A frame gives values to variables over a batch of lanes. A child frame
// selects or repeats rows of its parent, and may bind further variables.
type frame struct {
	*Worker
	program *Program
	n       int
	parent  *frame
	rows    []int32
	bound   []expr.Expr
	columns map[expr.Expr]column
	limits  map[*claim.Orbit][]orbit.Limit
}

func (w *Worker) root(p *Program, vars []expr.Expr, values [][]float64, n int) *frame {
	w.floats.used, w.truths.used, w.indices.used, w.statuses.used = 0, 0, 0, 0
	f := &frame{Worker: w, program: p, n: n, columns: make(map[expr.Expr]column, 2*len(vars))}
	f.bind(vars, values)
	return f
}

func (f *frame) child(rows []int32) *frame {
	columns := map[expr.Expr]column{}
	return &frame{Worker: f.Worker, program: f.program, n: len(rows), parent: f, rows: rows, columns: columns}
}

// scratch runs work, which uses child frames, and then takes back its memory,
// unless it has left new columns in f or above.
func (f *frame) scratch(work func()) {
	stored := func() (n int) {
		for g := f; g != nil; g = g.parent {
			n += len(g.columns)
		}
		return n
	}
	before, floats, truths, indices := stored(), f.floats.used, f.truths.used, f.indices.used
	work()
	if stored() == before {
		f.floats.used, f.truths.used, f.indices.used = floats, truths, indices
	}
}

// mostRows bounds the rows that a binder evaluates at once, and so its memory.
const mostRows = 1 << 15

// inChunks does work on consecutive parts of f, so small that they may be repeated m times.
func (f *frame) inChunks(m int, work func(part *frame, firstLane int)) {
	size := max(1, mostRows/m)
	for first := 0; first < f.n && f.ctx.Err() == nil; first += size {
		f.scratch(func() {
			part := f
			if size < f.n {
				part = f.child(f.cursor().lanes[first:min(first+size, f.n)])
			}
			work(part, first)
		})
	}
}

// repeat returns the child in which each lane of f stands m times in a row.
func (f *frame) repeat(m int) *frame {
	rows := f.indices.take(f.n * m)
	for i := range rows {
		rows[i] = int32(i / m)
	}
	return f.child(rows)
}

// bind gives the variables float values, each of which stands for its shortest decimal.
func (f *frame) bind(vars []expr.Expr, values [][]float64) {
	for i, v := range vars {
		c := column{value: values[i][:f.n], err: f.floats.take(f.n)}
		for lane, x := range c.value {
			c.err[lane] = math.Abs(x) * 0x1p-53
			if c.err[lane] < leastNormal {
				c.err[lane] = leastNormal
			}
			if x == float64(int32(x)) {
				c.err[lane] = 0
			}
		}
		f.columns[v] = c
	}
	f.bound = vars
}

// column returns the values of a variable, computing its term on first use.
func (f *frame) column(v expr.Expr) column {
	if c, ok := f.columns[v]; ok {
		return c
	}
	if t := f.program.terms[v]; t != nil && f.computes(t, v) {
		for i, c := range t.compute(f) {
			f.columns[t.defines[i]] = c
		}
	} else {
		f.columns[v] = f.gather(f.parent.column(v), f.rows)
	}
	return f.columns[v]
}

// computes reports whether f is the frame in which to compute a term: the
// smallest in which it has not yet been computed and varies from lane to lane.
func (f *frame) computes(t *term, v expr.Expr) bool {
	switch {
	case f.parent == nil, t.reads(f.bound):
		return true
	case len(f.bound) > 0:
		return false
	}
	return !f.parent.has(t, v)
}

func (f *frame) has(t *term, v expr.Expr) bool {
	if _, ok := f.columns[v]; ok {
		return true
	}
	return f.parent != nil && !t.reads(f.bound) && f.parent.has(t, v)
}

func (f *frame) gather(c column, rows []int32) column {
	out := f.newColumn(len(rows))
	for i, row := range rows {
		out.value[i], out.err[i] = c.value[row], c.err[row]
	}
	if c.why != nil {
		out.why = make([]string, len(rows))
		for i, row := range rows {
			out.why[i] = c.why[row]
		}
	}
	return out
}

func (f *frame) newColumn(n int) column {
	return column{value: f.floats.take(n), err: f.floats.take(n)}
}

func (f *frame) newColumns(count int) []column {
	columns := make([]column, count)
	for i := range columns {
		columns[i] = f.newColumn(f.n)
	}
	return columns
}

// fail marks a lane as having no value, for a cause that exact arithmetic
// would not remove, or for none.
func (c *column) fail(lane int, why string) {
	c.value[lane], c.err[lane] = math.NaN(), math.NaN()
	if why != "" {
		if c.why == nil {
			c.why = make([]string, len(c.value))
		}
		c.why[lane] = why
	}
}

func (c column) cause(lane int) string {
	if c.why == nil {
		return ""
	}
	return c.why[lane]
}

func (f *frame) values(vars []expr.Expr) [][]float64 {
	values := make([][]float64, len(vars))
	for i, v := range vars {
		values[i] = f.column(v).value
	}
	return values
}

// cause returns why one of the variables has no value in a lane, or "".
func (f *frame) cause(vars []expr.Expr, lane int) string {
	for _, v := range vars {
		if why := f.column(v).cause(lane); why != "" {
			return why
		}
	}
	return ""
}

// always returns outcomes that are true in every lane, with no margin.
func (f *frame) always() Outcomes {
	o := f.outcomes()
	for i := range o.Truth {
		o.Truth[i], o.Margin[i] = model.True, math.Inf(1)
	}
	return o
}

func (f *frame) outcomes() Outcomes {
	return Outcomes{Truth: f.truths.take(f.n), Margin: f.floats.take(f.n)}
}

// A cursor is a frame that narrows as its lanes are settled, and knows which
// lane of the first frame each of its own stands for.
type cursor struct {
	*frame
	lanes []int32
}

func (f *frame) cursor() cursor {
	lanes := f.indices.take(f.n)
	for i := range lanes {
		lanes[i] = int32(i)
	}
	return cursor{f, lanes}
}

// narrow drops the lanes that are false in o, which is indexed by first lanes.
func (c cursor) narrow(o *Outcomes) cursor {
	if !slices.ContainsFunc(c.lanes, func(lane int32) bool { return o.Truth[lane] == model.False }) {
		return c
	}
	rows, lanes := c.indices.take(c.n)[:0], c.indices.take(c.n)[:0]
	for row, lane := range c.lanes {
		if o.Truth[lane] != model.False {
			rows, lanes = append(rows, int32(row)), append(lanes, lane)
		}
	}
	return cursor{c.child(rows), lanes}
}
