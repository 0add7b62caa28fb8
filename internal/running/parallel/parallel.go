// Package parallel runs work on other goroutines.
package parallel

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"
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

// Await calls do on another goroutine and reports whether it has returned in time:
// before the grace after the end of ctx is over. If not, do is left to finish on its
// own, and its context ends. A panic in time is raised again in the caller.
func Await(ctx context.Context, grace time.Duration, do func(context.Context)) bool {
	wanted, abandon := context.WithCancel(context.WithoutCancel(ctx))
	defer abandon()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, abandon) })()
	var fault fault
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer fault.catch()
		do(wanted)
	}()
	select {
	case <-done:
		fault.raise()
	case <-wanted.Done():
	}
	return wanted.Err() == nil
}

// leastRest is the least pause of Repeat as a multiple of the time that one call takes.
const leastRest = 30

// Repeat calls do after each pause, in the background, until the returned function is called.
// It pauses longer if the calls are slow, as is the gap of a large tree.
func Repeat(pause func() time.Duration, do func()) (stop func()) {
	done := make(chan struct{})
	var group sync.WaitGroup
	group.Go(func() {
		for spent := time.Duration(0); ; {
			select {
			case <-done:
				return
			case <-time.After(max(pause(), leastRest*spent)):
			}
			began := time.Now()
			do()
			spent = time.Since(began)
		}
	})
	return func() {
		close(done)
		group.Wait()
	}
}
