package pareto

import (
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/pareto-minlp/pareto/internal/singleobj"
)

const (
	progressPeriod = 100 * time.Millisecond
	// progressRest is the least pause between reports as a multiple of the time
	// that one takes, since the gap of a large tree is not cheap.
	progressRest = 50
)

// monitor reports the progress of whichever phase of a run is under way.
type monitor struct {
	source atomic.Pointer[func() (points int, gap float64)]
}

// watch makes source the origin of the reports. It is called from another goroutine.
func (m *monitor) watch(source func() (points int, gap float64)) { m.source.Store(&source) }

// start reports until the returned function is called. A nil report does nothing.
func (m *monitor) start(since time.Time, core *singleobj.Core, report func(Progress)) (stop func()) {
	if report == nil {
		return func() {}
	}
	m.watch(func() (int, float64) { return 0, math.Inf(1) })
	done := make(chan struct{})
	var group sync.WaitGroup
	group.Go(func() {
		for pause := progressPeriod; ; {
			select {
			case <-done:
				return
			case <-time.After(pause):
			}
			began := time.Now()
			points, gap := (*m.source.Load())()
			pause = max(progressPeriod, progressRest*time.Since(began))
			report(Progress{Elapsed: time.Since(since), Points: points, Nodes: core.Nodes.Load(), Gap: gap})
		}
	})
	return func() {
		close(done)
		group.Wait()
	}
}
