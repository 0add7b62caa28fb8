// Package memory keeps a run within a limit on its memory.
package memory

import (
	"context"
	"errors"
	"runtime/metrics"
	"time"

	"github.com/pareto-minlp/pareto/internal/running/parallel"
)

const (
	// The shares of the memory limit at which live data turn the search depth-first, and stop it.
	frugalShare, stoppingShare = 0.4, 0.6
	period                     = 20 * time.Millisecond
)

// ErrLimit is the cause with which Watch ends a context.
var ErrLimit = errors.New("the memory limit is near")

// Watch returns a context that ends with the cause ErrLimit if the process comes near a positive limit.
// It tells frugal, again and again, whether the search had better turn depth-first.
func Watch(ctx context.Context, limit int64, frugal func(bool)) (_ context.Context, stop func()) {
	if limit == 0 {
		return ctx, func() {}
	}
	ctx, cancel := context.WithCancelCause(ctx)
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	look := func() {
		metrics.Read(live)
		share := float64(live[0].Value.Uint64()) / float64(limit)
		if frugal(share > frugalShare); share > stoppingShare {
			cancel(ErrLimit)
		}
	}
	look()
	stopLooking := parallel.Repeat(func() time.Duration { return period }, look)
	return ctx, func() {
		stopLooking()
		cancel(nil)
	}
}
