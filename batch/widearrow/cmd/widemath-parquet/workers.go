package main

import (
	"cmp"
	"sync"
	"sync/atomic"
)

// inParallel runs the tasks 0 to n−1 on some workers, and tells do which worker it is on.
//
// It returns the error of the lowest task that fails, whatever the timing: tasks start in
// order, so all that are below a failed one have started, and each that starts is finished.
func inParallel(workers, n int, do func(worker, task int) error) error {
	var (
		next     atomic.Int64
		failed   atomic.Bool
		running  sync.WaitGroup
		failures = make([]error, n)
	)
	for worker := range min(workers, n) {
		running.Go(func() {
			for !failed.Load() {
				task := int(next.Add(1) - 1)
				if task >= n {
					return
				}
				failures[task] = do(worker, task)
				if failures[task] != nil {
					failed.Store(true)
				}
			}
		})
	}
	running.Wait()
	return cmp.Or(failures...)
}
