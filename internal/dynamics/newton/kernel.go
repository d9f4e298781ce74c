package newton

import (
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

const (
	// maxInlined is the most rotated entries that go into a tape. Past that,
	// building the tape takes longer than it saves.
	maxInlined = 400
	// denseRows is the number of samples whose matrices are held at once.
	denseRows = 16
)

// A kernel solves a linear system for each sample of a batch, and computes
// outputs from the solution. For a small system all of that is one tape.
type kernel struct {
	// after gives the outputs, from the inputs and then the solution. It is
	// the whole kernel if before is nil.
	after *tape.Tape
	// before gives the entries of the augmented matrix that are not 0, and
	// places says where they go.
	before      *tape.Tape
	places      []int
	size, width int
}

// newKernel returns the kernel for the augmented matrix [A | B]. Its outputs
// are finish(A⁻¹B). A's rows should be of like size.
func newKernel(inputs []expr.Expr, system model.Matrix, finish func(model.Matrix) []expr.Expr) *kernel {
	k := &kernel{size: len(system), width: len(system[0])}
	if rotations(system) <= maxInlined {
		k.after = tape.Compile(inputs, finish(backSubstitute(triangulate(system, rotate))))
		return k
	}
	var entries []expr.Expr
	for place, entry := range system.Entries() {
		if !entry.IsZero() {
			entries, k.places = append(entries, entry), append(k.places, place)
		}
	}
	solution := variables("solution", k.size*(k.width-k.size))
	k.before = tape.Compile(inputs, entries)
	k.after = tape.Compile(slices.Concat(inputs, solution), finish(matrix.Rows(solution, k.width-k.size)))
	return k
}

// run computes the outputs for n samples. An output column may be an input's.
func (k *kernel) run(in, out [][]float64, n int) {
	if k.before == nil {
		k.after.Batch(in, out, n)
		return
	}
	sides := k.width - k.size
	entries, solution := tape.Columns(len(k.places), min(n, denseRows)), tape.Columns(k.size*sides, min(n, denseRows))
	dense := make([]float64, k.size*k.width)
	for first := 0; first < n; first += denseRows {
		rows, inputs := min(denseRows, n-first), from(in, first)
		k.before.Batch(inputs, entries, rows)
		for row := range rows {
			clear(dense)
			for e, place := range k.places {
				dense[place] = entries[e][row]
			}
			solveDense(dense, k.size, k.width)
			for e, column := range solution {
				column[row] = dense[e/sides*k.width+k.size+e%sides]
			}
		}
		k.after.Batch(append(inputs, solution...), from(out, first), rows)
	}
}

// solveDense replaces B by A⁻¹B in the augmented matrix m, by Gaussian
// elimination with partial pivoting. A singular A gives values that are not finite.
func solveDense(m []float64, size, width int) {
	row := func(i, from int) []float64 { return m[i*width+from : (i+1)*width] }
	subtract := func(dst, src []float64, factor float64) {
		if factor != 0 {
			for j, x := range src[:len(dst)] {
				dst[j] -= float64(factor * x)
			}
		}
	}
	for k := range size {
		best := k
		for i := k + 1; i < size; i++ {
			if math.Abs(m[i*width+k]) > math.Abs(m[best*width+k]) {
				best = i
			}
		}
		pivot := row(k, k)
		if best != k {
			for j, x := range row(best, k) {
				m[best*width+k+j], pivot[j] = pivot[j], x
			}
		}
		for i := k + 1; i < size; i++ {
			subtract(row(i, k+1), pivot[1:], m[i*width+k]/pivot[0])
		}
	}
	for k := size - 1; k >= 0; k-- {
		x := row(k, size)
		for j := range x {
			x[j] /= m[k*width+k]
		}
		for i := range k {
			subtract(row(i, size), x, m[i*width+k])
		}
	}
}

// triangulate clears each entry below the diagonal, by a row operation that
// gets the two rows from that entry's column on.
func triangulate(system model.Matrix, clearEntry func(pivot, row []expr.Expr)) model.Matrix {
	m := model.NewMatrix(len(system), len(system[0]), func(i, j int) expr.Expr { return system[i][j] })
	for k := range m {
		for _, row := range m[k+1:] {
			if !row[k].IsZero() {
				clearEntry(m[k][k:], row[k:])
			}
		}
	}
	return m
}

// rotate is a Givens rotation, up to a factor. It is as stable as pivoting,
// and needs no branch.
func rotate(pivot, row []expr.Expr) {
	// The nudge leaves the rows as they are if both entries are 0.
	lead := pivot[0].Add(number(nudge))
	scale := one.Div(greater(lead.Abs(), row[0].Abs()))
	c, s := lead.Mul(scale), row[0].Mul(scale)
	for j := range pivot {
		pivot[j], row[j] = times(c, pivot[j]).Add(times(s, row[j])), times(c, row[j]).Sub(times(s, pivot[j]))
	}
}

// eliminate is Gauss's row operation, with no regard to the pivot's size.
func eliminate(pivot, row []expr.Expr) {
	factor := row[0].Mul(one.Div(pivot[0]))
	for j := range pivot {
		row[j] = row[j].Sub(times(factor, pivot[j]))
	}
}

// rotations counts the entries that triangulating the system would rotate.
func rotations(system model.Matrix) int {
	count := 0
	triangulate(system, func(pivot, row []expr.Expr) {
		for j := range pivot {
			if !pivot[j].IsZero() || !row[j].IsZero() {
				pivot[j], row[j] = one, one
				count++
			}
		}
	})
	return count
}

func backSubstitute(m model.Matrix) model.Matrix {
	size := len(m)
	x := make(model.Matrix, size)
	for i := size - 1; i >= 0; i-- {
		for side, sum := range m[i][size:] {
			for j := i + 1; j < size; j++ {
				sum = sum.Sub(times(m[i][j], x[j][side]))
			}
			x[i] = append(x[i], times(sum, one.Div(m[i][i])))
		}
	}
	return x
}

// from returns the columns without their first rows.
func from(columns [][]float64, first int) [][]float64 {
	rest := make([][]float64, len(columns))
	for i, column := range columns {
		rest[i] = column[first:]
	}
	return rest
}
