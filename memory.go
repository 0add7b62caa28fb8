package pareto

import (
	"context"
	"errors"
	"runtime/metrics"
	"time"

	"github.com/pareto-minlp/pareto/singleobj"
)

const (
	// The shares of the memory limit at which live data turn the search depth-first, and stop it.
	frugalShare, stoppingShare = 0.4, 0.6
	memoryPeriod               = 20 * time.Millisecond
)

var errMemory = errors.New("the memory limit is near")

// watchMemory returns a context that ends with the cause errMemory if the process comes near a positive limit.
func watchMemory(ctx context.Context, core *singleobj.Core, limit int64) (_ context.Context, stop func()) {
	if limit == 0 {
		return ctx, func() {}
	}
	ctx, cancel := context.WithCancelCause(ctx)
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	look := func() {
		metrics.Read(live)
		share := float64(live[0].Value.Uint64()) / float64(limit)
		if core.Frugal.Store(share > frugalShare); share > stoppingShare {
			cancel(errMemory)
		}
	}
	look()
	stopLooking := repeat(func() time.Duration { return memoryPeriod }, look)
	return ctx, func() {
		stopLooking()
		cancel(nil)
	}
}
