package parallel

import (
	"context"
	"time"
)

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
