// Package parallel spreads a loop over several threads.
package parallel

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// For calls do for 0 … n−1, starting them in that order on at most the given
// number of goroutines. After an error it starts no more, and it returns the
// error with the least index, which is the same on every run. A panic in do is
// raised again in the caller, where it can be recovered.
func For(workers, n int, do func(i int) error) error {
	errs := make([]error, n)
	var next atomic.Int64
	var failed atomic.Bool
	var fault atomic.Pointer[string]
	var group sync.WaitGroup
	for range min(workers, n) {
		group.Go(func() {
			defer func() {
				if r := recover(); r != nil {
					fault.Store(new(fmt.Sprintf("%v\n%s", r, debug.Stack())))
					failed.Store(true)
				}
			}()
			for !failed.Load() {
				i := int(next.Add(1)) - 1
				if i >= n {
					return
				}
				if errs[i] = do(i); errs[i] != nil {
					failed.Store(true)
				}
			}
		})
	}
	group.Wait()
	if text := fault.Load(); text != nil {
		panic(*text)
	}
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

// Each is For for work that cannot fail.
func Each(workers, n int, do func(i int)) {
	_ = For(workers, n, func(i int) error {
		do(i)
		return nil
	})
}
