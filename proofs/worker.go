package proofs

import (
	"context"
	"sync"

	"github.com/verdict/verdict/internal/parallel"
	"github.com/verdict/verdict/internal/refute/floatcheck"
	"github.com/verdict/verdict/internal/refute/sample"
)

// unitSize is the number of samples that are evaluated together. Results depend
// on it, so a change makes new shards differ from stored ones.
const unitSize = 512

// A worker holds one goroutine's scratch memory.
type worker struct {
	*floatcheck.Worker
	ctx           context.Context
	points, spare [][]float64
	streams       [unitSize]sample.Stream
}

func newWorker(ctx context.Context) *worker {
	return &worker{Worker: floatcheck.NewWorker(ctx), ctx: ctx}
}

// columns returns two sets of columns for a unit of a space's points.
func (w *worker) columns(space *sample.Space) (points, spare [][]float64) {
	dim := len(space.Axes)
	if len(w.points) < dim {
		w.points, w.spare = space.Columns(unitSize), space.Columns(unitSize)
	}
	return w.points[:dim], w.spare[:dim]
}

// portion returns the units of part i of n. Parts are consecutive, so joining
// them in order is the same as doing all units in order.
func portion(units, i, n int) (from, to int) {
	edge := func(i int) int { return units/n*i + min(i, units%n) }
	return edge(i), edge(i + 1)
}

// fold does the units from … to − 1 in parallel, and passes their results to add
// in that order, until it returns false or ctx ends.
func fold[T any](ctx context.Context, o Options, from, to int, do func(*worker, int) T, add func(T) bool) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var (
		mutex        sync.Mutex
		waiting      = map[int]T{}
		taken, added = from, from
	)
	take := func() (int, bool) {
		mutex.Lock()
		defer mutex.Unlock()
		taken++
		return taken - 1, taken <= to && ctx.Err() == nil
	}
	deliver := func(unit int, result T) {
		mutex.Lock()
		defer mutex.Unlock()
		waiting[unit] = result
		for next, ok := waiting[added]; ok && ctx.Err() == nil; next, ok = waiting[added] {
			delete(waiting, added)
			if added++; !add(next) {
				stop()
			}
			if o.Progress != nil {
				o.Progress(float64(added-from) / float64(to-from))
			}
		}
	}
	work := func() (err error) {
		defer guard(&err)
		w := newWorker(ctx)
		for unit, ok := take(); ok; unit, ok = take() {
			deliver(unit, do(w, unit))
		}
		return nil
	}
	failure := parallel.For(o.Jobs, min(o.Jobs, to-from), func(int) error {
		err := work()
		if err != nil {
			stop()
		}
		return err
	})
	if failure != nil {
		panic(relayed{failure})
	}
}
