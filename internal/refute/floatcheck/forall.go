package floatcheck

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/sample"
)

const (
	// quickInner and carefulInner are the points that stand for "all" in a
	// quantifier that is not one of the claim's own.
	quickInner, carefulInner = 24, 6144
	// A careful look spends a third of its points on an even ladder, fineDecades
	// either way, since extreme parameters move a narrow failure far out.
	fineDecades = 24
)

// ladder holds chart positions that every quantifier tries, in decades. Two
// functions that cross only far out do so beyond the scale of any parameter.
var ladder = [...]float64{-60, -20, -8, -4, 4, 8, 20, 60}

// A quantified condition is tested at inner points drawn for each lane.
type quantified struct {
	space       *sample.Space
	vars, reads []expr.Expr
	body        test
	special     []specialValue
	// careful is the number of points for a careful look, which is less for a costly body.
	careful int
	// constant says that it is tested once for all samples, and so may as well be tested carefully.
	constant bool
}

func (p *Program) forall(c *claim.Forall) test {
	q := &quantified{
		space: sample.NewSpace(c.Over, reaches[Solving]), vars: claim.Symbols(c.Over), reads: c.Reads(),
		body: p.compile(c.Body), careful: max(quickInner, carefulInner/p.work(c.Body)), constant: p.constant(c),
	}
	q.special = specialValues(q.space, c.Body)
	p.quantified[c] = q
	return test{q.run, max(q.body.cost, Scanning)}
}

func (q *quantified) size(f *frame) int {
	if f.n == 1 && (f.careful || q.constant) {
		return q.careful
	}
	return quickInner
}

// rungsOf returns the chart positions, in decades, of the last of m inner points.
func rungsOf(m int) []float64 {
	steps := slices.Clone(ladder[:])
	for k, fine := 0, m/3; m > quickInner && k < fine; k++ {
		steps = append(steps, fineDecades*float64(2*k-fine)/float64(fine))
	}
	return steps
}

// inner returns the frame with m points for each lane of f. They depend on the
// lane's values alone, so a replay meets the same ones.
func (q *quantified) inner(f *frame, m int) (*frame, [][]float64) {
	reads, points, rungs := f.values(q.reads), make([][]float64, len(q.vars)), rungsOf(m)
	for i := range points {
		points[i] = f.floats.take(f.n * m)
	}
	for lane := range f.n {
		var r sample.Stream
		for _, values := range reads {
			r = r.Fork(math.Float64bits(values[lane]))
		}
		for j := range m - len(rungs) {
			q.space.Draw(sample.KindOf(j), &r, points, lane*m+j)
			if sample.KindOf(j) != sample.Boundary || len(reads) == 0 {
				continue
			}
			// A condition such as z <= u is likeliest to fail where z is u.
			if i, u := r.Below(len(points)), reads[r.Below(len(reads))][lane]; q.space.Axes[i].Contains(u) {
				points[i][lane*m+j] = u
			}
		}
	}
	rows := specialRows(m - len(rungs))
	for k, v := range q.special[:min(len(q.special), len(rows))] {
		for lane := range f.n {
			points[v.axis][lane*m+rows[k]] = v.value
		}
	}
	for j, decades := range rungs {
		for i := range points {
			x := q.space.Axes[i].At(decades * math.Ln10)
			// The middle rungs take one variable at a time, with the others towards their opposite ends.
			if size := math.Abs(decades); j < len(ladder) && (size == 8 || size == 20) && i != j%len(points) {
				x = q.space.Axes[i].At(-math.Copysign(4, decades) * math.Ln10)
			}
			for lane := range f.n {
				points[i][lane*m+m-1-j] = x
			}
		}
	}
	child := f.repeat(m)
	child.bind(q.vars, points)
	return child, points
}

// test runs the body on inner points. Those are many, so each gets a quick look
// only; the exact check looks carefully at the ones that seem to fail.
func (q *quantified) test(inner *frame) Outcomes {
	careful := inner.careful
	inner.careful = false
	defer func() { inner.careful = careful }()
	return q.body.run(inner)
}

func (q *quantified) run(f *frame) Outcomes {
	o, m := f.always(), q.size(f)
	f.inChunks(m, func(g *frame, first int) {
		child, _ := q.inner(g, m)
		body, drawn := q.test(child), m-len(rungsOf(m))
		for lane := range g.n {
			f.program.conjoinInner(&o, first+lane, &body, lane*m, drawn, m)
		}
	})
	return o
}

// conjoinInner sums up the m rows of body from first on, the drawn ones of which
// come before the ladder. Floats cannot settle the points far out, and a sampled
// quantifier proves nothing anyway, so it is enough that most are true. But an
// ordinary point at which the body may be undefined always counts.
func (p *Program) conjoinInner(o *Outcomes, lane int, body *Outcomes, first, drawn, m int) {
	settled, failsNearby, several := 0, false, ""
	for j := range m {
		t, ordinary := body.Truth[first+j], j < drawn && sample.KindOf(j) != sample.Approach
		switch {
		case t == model.True || t == model.False:
			settled++
			failsNearby = failsNearby || ordinary && t == model.False
		case ordinary && p.mayBeUndefined(body, first+j):
			if why := body.Why(first + j); several == "" && strings.HasPrefix(why, severalFound) {
				several = why
			}
		default:
			continue
		}
		o.conjoin(lane, body, first+j)
	}
	for j := 0; 2*settled < m && j < m; j++ {
		o.conjoin(lane, body, first+j)
	}
	// Far out, a quick search may find just one of several solutions. If ordinary points
	// have several, a failure that is seen only far out settles nothing.
	mayFail := o.Truth[lane] == model.False || o.Truth[lane] == model.Close
	if mayFail && several != "" && !failsNearby {
		o.Truth[lane], o.Margin[lane] = model.Unknown, math.NaN()
		o.explain(lane, several)
	}
}

func (p *Program) mayBeUndefined(o *Outcomes, row int) bool {
	return o.Truth[row] == model.Close && o.mayBeUndefined(row) ||
		o.Truth[row] == model.Unknown && p.LacksSolution(o.Why(row))
}

// Quantify tests a quantifier. It also returns, as exact values, up to most inner
// points of each kind that deserve a closer look: where the body is false, where
// it may be undefined, and where it is Close. The shortest to write come first.
func (s Single) Quantify(c *claim.Forall, most int) (o Outcomes, suspects [][]expr.Expr) {
	p := s.f.program
	q := p.quantified[c]
	m := q.size(s.f)
	child, points := q.inner(s.f, m)
	o, body := s.f.always(), q.test(child)
	p.conjoinInner(&o, 0, &body, 0, m-len(rungsOf(m)), m)

	var kinds [3][]int
	for row, t := range body.Truth {
		switch {
		case t == model.False:
			kinds[0] = append(kinds[0], row)
		case p.mayBeUndefined(&body, row):
			kinds[1] = append(kinds[1], row)
		case t == model.Close:
			kinds[2] = append(kinds[2], row)
		}
	}
	length := make([]float64, m)
	for _, rows := range kinds {
		// The drawn points come first, and the first few hundred hold all the round ones.
		rows = rows[:min(len(rows), 32*most)]
		for _, row := range rows {
			for _, column := range points {
				length[row] += float64(len(sample.Text(column[row]))) + math.Abs(math.Logb(math.Abs(column[row])+1))
			}
		}
		slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(length[a], length[b]) })
		for limit := len(suspects) + most; len(rows) > 0 && len(suspects) < limit; rows = rows[1:] {
			x := q.space.Exact(tape.Row(nil, points, rows[0]))
			if !slices.ContainsFunc(suspects, func(y []expr.Expr) bool { return slices.Equal(x, y) }) {
				suspects = append(suspects, x)
			}
		}
	}
	return o, suspects
}
