// Package memory keeps a run within a limit on its memory.
package memory

import (
	"context"
	"errors"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
)

const (
	// programSize is about what the program's code takes, which the garbage collector does not count.
	programSize = 20 << 20
	// The shares of the budget at which live data turn the search depth-first, and stop it.
	frugalShare, stoppingShare = 0.4, 0.6
	period, collectorPeriod    = 20 * time.Millisecond, time.Second
	// Most of a large run is solutions, which the collector need not scan, so it can run more often.
	mostGarbage, leastGarbageShare = 256 << 20, 0.2
)

// ErrLimit is the cause with which Watch ends a context.
var ErrLimit = errors.New("the memory limit is near")

// budget is the part of a limit that is left for data.
func budget(limit int64) int64 { return limit - min(programSize, limit/2) }

// Confine tells the garbage collector of the process about a limit, if that is positive.
// Unless GOGC is set, it also keeps the garbage of a large run below mostGarbage or leastGarbageShare of its data.
func Confine(limit int64) {
	if limit > 0 {
		debug.SetMemoryLimit(budget(limit))
	}
	if os.Getenv("GOGC") == "" {
		parallel.Repeat(func() time.Duration { return collectorPeriod }, func() { debug.SetGCPercent(garbagePercent(liveBytes())) })
	}
}

func garbagePercent(live float64) int {
	return int(100 * min(max(mostGarbage/live, leastGarbageShare), 1))
}

func liveBytes() float64 {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	return float64(live[0].Value.Uint64())
}

// workerBytes is about what one worker takes for its LP, in which a nonlinear term gets a column and cuts.
func workerBytes(p *program.Program) float64 {
	const perRowOrColumn, perOperation, perTerm = 300, 60, 1000
	bytes := perRowOrColumn * (1 + len(p.Variables()) + len(p.Constraints()))
	count := func(n *expr.Node) {
		if bytes += perOperation; len(n.Args) > 0 && n.Op != expr.OpSum {
			bytes += perTerm
		}
	}
	for _, c := range p.Constraints() {
		c.Body.Walk(count)
	}
	for _, o := range p.Objectives() {
		o.Body.Walk(count)
	}
	return float64(bytes)
}

// workersWithin returns how many workers stay below the share at which a run stops,
// but one if that at least fits into the budget. The reformulation counts as half a worker.
func workersWithin(budget, live, worker float64) int {
	if live += worker / 2; live+worker > budget {
		return 0
	}
	return int(min(max(1, (stoppingShare*budget-live)/worker), math.MaxInt32))
}

// Watch returns a context that ends with the cause ErrLimit if the process comes near a positive limit.
// It tells frugal, again and again, whether the search had better turn depth-first.
// A worker cannot be stopped while it builds its LP, so Watch also says how many of them p has room for.
func Watch(ctx context.Context, limit int64, p *program.Program, frugal func(bool)) (_ context.Context, mostWorkers int, stop func()) {
	if limit == 0 {
		return ctx, math.MaxInt, func() {}
	}
	ctx, cancel := context.WithCancelCause(ctx)
	runtime.GC() // which counts the live data
	if mostWorkers = workersWithin(float64(budget(limit)), liveBytes(), workerBytes(p)); mostWorkers == 0 {
		cancel(ErrLimit)
	}
	look := func() {
		share := liveBytes() / float64(budget(limit))
		if frugal(share > frugalShare); share > stoppingShare {
			cancel(ErrLimit)
		}
	}
	look()
	stopLooking := parallel.Repeat(func() time.Duration { return period }, look)
	return ctx, max(1, mostWorkers), func() {
		stopLooking()
		cancel(nil)
	}
}
