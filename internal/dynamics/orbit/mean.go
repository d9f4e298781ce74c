package orbit

import (
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
)

// Mean returns the average of a quantity, given for each phase of the forcing,
// over the limit set of each lane's orbit from start, with an estimate of its
// error. Where there is none, the value is NaN and why says so.
func (j *Judge) Mean(ctx context.Context, job Job, start [][]float64, of []expr.Expr) (value, err []float64, why []string) {
	value, err, why = make([]float64, job.N), make([]float64, job.N), make([]string, job.N)
	tapes := j.quantity(of)
	var aperiodic []int
	limits := j.Limits(ctx, job, start)
	for lane, limit := range limits {
		switch limit.fate {
		case settled:
			value[lane], err[lane] = j.cycleMean(tapes, job.lane(lane), limit)
		case wandering:
			aperiodic = append(aperiodic, lane)
		default:
			value[lane], why[lane] = math.NaN(), limit.Why
		}
	}
	columns := tape.Columns(j.dim+len(j.params), len(aperiodic))
	for i, lane := range aperiodic {
		tape.SetRow(columns, i, slices.Concat(limits[lane].Last, job.lane(lane)))
	}
	for i, m := range j.timeMeans(ctx, tapes, columns, len(aperiodic), job.Careful) {
		value[aperiodic[i]], err[aperiodic[i]], why[aperiodic[i]] = m.value, m.err, m.why
	}
	return value, err, why
}

func (j *Judge) cycleMean(tapes []*tape.Tape, params []float64, limit Limit) (mean, err float64) {
	span, out := j.sys.Span(len(limit.Points)), make([]float64, 1)
	for t := range span {
		in := slices.Concat(limit.Points[t%len(limit.Points)], params)
		tapes[t%j.period].Float(in, out)
		y := out[0]
		mean += y
		for i, x := range in[:j.dim] {
			in[i] = x + min(limit.Error, vanishing*math.Abs(x)) + float64(negligible*x)
			tapes[t%j.period].Float(in, out)
			in[i], err = x, err+math.Abs(out[0]-y)
		}
		err += float64(negligible * math.Abs(y))
	}
	return mean / float64(span), err / float64(span)
}

type estimate struct {
	value, err float64
	why        string
}

// timeMeans averages along n orbits, by the method of batch means.
func (j *Judge) timeMeans(ctx context.Context, tapes []*tape.Tape, columns [][]float64, n int, careful bool) []estimate {
	const (
		batches = 16
		// standardErrors makes a miss rarer than one in a million, by Student's t.
		standardErrors = 8
	)
	length := 256 * j.period
	if careful {
		length *= 32
	}
	means, sums, y := make([]estimate, n), tape.Columns(batches, n), tape.Columns(1, n)
	x := make([]float64, j.dim)
	for b := 0; b < batches && n > 0; b++ {
		for t := range length {
			tapes[t%j.period].Batch(columns, y, n)
			j.steps()[t%j.period].Batch(columns, columns[:j.dim], n)
			for i, v := range y[0] {
				sums[b][i] += v
				if isUnderflowing(tape.Row(x[:0], columns[:j.dim], i)) {
					means[i].why = whyUnderflow
				}
			}
		}
		if ctx.Err() != nil {
			return slices.Repeat([]estimate{{math.NaN(), 0, whyCancelled}}, n)
		}
	}
	for i := range means {
		m := &means[i]
		sum, err := meanAndError(tape.Row(nil, sums, i))
		// A cycle too long to be found leaves a part of a period over, the same in each batch.
		m.value = sum / float64(length)
		m.err = (float64(standardErrors*err) + math.Abs(m.value)/batches) / float64(length)
		if m.why != "" {
			m.value = math.NaN()
		}
	}
	return means
}
