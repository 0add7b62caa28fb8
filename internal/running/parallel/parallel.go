// Package parallel runs work on other goroutines.
package parallel

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// For calls do(worker, i) for each i in [0, n) and waits for all calls. Calls
// with the same worker, which lies in [0, workers), never overlap. A panic is
// raised again in the caller, where it can be recovered.
func For(n, workers int, do func(worker, i int)) {
	var (
		group sync.WaitGroup
		taken atomic.Int64
		fault fault
	)
	for worker := range min(workers, n) {
		group.Go(func() {
			defer fault.catch()
			for i := int(taken.Add(1)) - 1; i < n; i = int(taken.Add(1)) - 1 {
				do(worker, i)
			}
		})
	}
	group.Wait()
	fault.raise()
}

// fault carries the first panic of some goroutines to the one that waits for them.
type fault struct{ report atomic.Pointer[string] }

// catch must be deferred.
func (f *fault) catch() {
	if cause := recover(); cause != nil {
		report := fmt.Sprintf("%v\n%s", cause, debug.Stack())
		f.report.CompareAndSwap(nil, &report)
	}
}

func (f *fault) raise() {
	if report := f.report.Load(); report != nil {
		panic(*report)
	}
}
