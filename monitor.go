package pareto

import (
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/pareto-minlp/pareto/singleobj"
)

const (
	progressPeriod = 100 * time.Millisecond
	// leastRest is the least pause between reports or saves as a multiple of the time
	// that one takes, since the gap of a large tree is not cheap.
	leastRest = 30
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
	return repeat(func() time.Duration { return progressPeriod }, func() {
		points, gap := (*m.source.Load())()
		report(Progress{Elapsed: time.Since(since), Points: points, Nodes: core.Nodes.Load(), Gap: gap})
	})
}

// repeat calls do after each pause, in the background, until the returned function is called.
func repeat(pause func() time.Duration, do func()) (stop func()) {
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
