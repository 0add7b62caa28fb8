package pareto

import (
	"math"
	"sync"
	"sync/atomic"
	"time"
)

const (
	progressPeriod = 100 * time.Millisecond
	// progressRest is the least pause between reports as a multiple of the time
	// that one takes, since the gap of a large tree is not cheap.
	progressRest = 50
)

// monitor reports the progress of whichever phase of a run is under way.
type monitor struct {
	source atomic.Pointer[func() Progress]
}

// watch makes source the origin of the reports. It is called from another goroutine.
func (m *monitor) watch(source func() Progress) { m.source.Store(&source) }

// start reports until the returned function is called. A nil report does nothing.
func (m *monitor) start(since time.Time, report func(Progress)) (stop func()) {
	if report == nil {
		return func() {}
	}
	m.watch(func() Progress { return Progress{Gap: math.Inf(1)} })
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
			progress := (*m.source.Load())()
			pause = max(progressPeriod, progressRest*time.Since(began))
			progress.Elapsed = time.Since(since)
			report(progress)
		}
	})
	return func() {
		close(done)
		group.Wait()
	}
}
