package main

import (
	"sync"
	"sync/atomic"
)

// inParallel calls do for 0 … n−1, starting them in that order on at most the
// given number of goroutines. After an error or a panic it starts no more, and
// it returns the error with the least index, which is the same on every run.
func inParallel(workers, n int, do func(i int) error) error {
	errs := make([]error, n)
	var next atomic.Int64
	var failed atomic.Bool
	var group sync.WaitGroup
	for range min(workers, n) {
		group.Go(func() {
			for !failed.Load() {
				i := int(next.Add(1)) - 1
				if i >= n {
					return
				}
				if errs[i] = guarded(func() error { return do(i) }); errs[i] != nil {
					failed.Store(true)
				}
			}
		})
	}
	group.Wait()
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}
