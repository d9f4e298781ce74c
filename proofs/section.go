package proofs

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/sample"
)

const (
	// sectionSide is the number of cells along an axis.
	sectionSide = 49
	// sectionDecades is how far an unbounded axis reaches either side of the witness.
	sectionDecades = 2
)

// Slice returns a picture of a claim through the point at, which is a result's
// witness. It picks the variables along which the outcome changes most.
func Slice(ctx context.Context, c *cases.Case, id string, o Options, at Point) (section Section, err error) {
	defer guard(&err)
	s, err := newStudy(c, id, o.fixing(at))
	if err != nil {
		return section, err
	}
	t, centre := s.locate(at)
	if len(centre) == 0 {
		return section, nil
	}
	t = t.variant(t.stated.Assumptions, t.stated.Shows)
	w, order, interest := newWorker(ctx), tape.Indices[int](len(centre)), make([]int, len(centre))
	for i := range centre {
		var cells [Unsettled + 1]int
		for _, cell := range t.section(w, centre, i).Cells {
			cells[cell]++
		}
		interest[i] = sectionSide*min(cells[Holds], cells[Fails]) + min(cells[Outside], cells[Fails])
	}
	slices.SortStableFunc(order, func(i, j int) int { return interest[j] - interest[i] })
	chosen := order[:min(2, len(order))]
	slices.Sort(chosen)
	return t.section(w, centre, chosen...), ctx.Err()
}

func (t *trial) section(w *worker, centre []float64, axes ...int) Section {
	var section Section
	p, size := t.program(), 1
	for _, i := range axes {
		section.Axes = append(section.Axes, sectionAxis(&p.Space.Axes[i], centre[i]))
		size *= sectionSide
	}
	points, _ := w.columns(p.Space)
	for first := 0; first < size; first += sectionSide {
		for lane := range sectionSide {
			tape.SetRow(points, lane, centre)
			for k, index := range []int{lane, first / sectionSide}[:len(axes)] {
				points[axes[k]][lane] = section.Axes[k].Values[index]
			}
		}
		looks := t.effort().confirmations / 4
		row := slices.Clone(w.Judge(p, points, sectionSide).Status[:sectionSide])
		for lane, status := range row {
			// A failure in floats with none beside it may be an accident, so it gets a closer look.
			if status == claim.Fails && !failsBeside(row, lane) && looks > 0 {
				status = claim.Recheck
			}
			if x := tape.Row(nil, points, lane); slices.Equal(x, centre) {
				status = claim.Fails
			} else if status == claim.Recheck && looks > 0 {
				looks--
				status = t.checker().Quick(w.ctx, p.Space.Exact(x)).Status
			}
			section.Cells = append(section.Cells, cellOf[status])
		}
	}
	return section
}

func failsBeside(row []claim.Status, i int) bool {
	return i > 0 && row[i-1] == claim.Fails || i+1 < len(row) && row[i+1] == claim.Fails
}

var cellOf = [...]Cell{
	claim.Outside: Outside, claim.Excluded: Outside, claim.Holds: Holds, claim.Fails: Fails,
	claim.Unsettled: Unsettled, claim.Recheck: Unsettled, claim.Doubtful: Unsettled, claim.Undefined: Unsettled,
}

// sectionAxis lays a grid over a range, or around the witness if the range is
// unbounded. The witness is on the grid, so that a failure on a face shows.
func sectionAxis(a *sample.Axis, witness float64) Axis {
	axis := Axis{Name: a.Symbol.Name(), Witness: witness, Log: !a.Bounded() && a.Lo >= 0 && witness > 0}
	lo, hi := a.Lo, a.Hi
	if reach := 2 * max(1, math.Abs(witness)); axis.Log {
		lo, hi = max(lo, witness*math.Pow10(-sectionDecades)), witness*math.Pow10(sectionDecades)
	} else if !a.Bounded() {
		lo, hi = max(lo, witness-reach), min(hi, witness+reach)
	}
	nearest := 0
	for i := range sectionSide {
		// An open end has no outcome, so the grid keeps a little away from it.
		u := float64(i)
		if i == 0 && lo == a.Lo && a.Range.LoOpen {
			u += 0.25
		} else if i == sectionSide-1 && hi == a.Hi && a.Range.HiOpen {
			u -= 0.25
		}
		x := lo + float64((hi-lo)*u/(sectionSide-1))
		if axis.Log {
			x = lo * math.Pow(hi/lo, u/(sectionSide-1))
		}
		axis.Values = append(axis.Values, a.Clamp(floatmath.RoundDigits(x, sample.MaxDigits-3)))
		if math.Abs(axis.Values[i]-witness) < math.Abs(axis.Values[nearest]-witness) {
			nearest = i
		}
	}
	axis.Values[nearest] = witness
	return axis
}
