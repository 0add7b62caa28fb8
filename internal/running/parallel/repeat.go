package parallel

import (
	"sync"
	"time"
)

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
