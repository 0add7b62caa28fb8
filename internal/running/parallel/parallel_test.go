package parallel

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestEachIndexRunsOnce(t *testing.T) {
	calls := make([]int, 100)
	For(len(calls), 3, func(_, i int) { calls[i]++ })
	if !slices.Equal(calls, slices.Repeat([]int{1}, len(calls))) {
		t.Errorf("calls by index: %v", calls)
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.HasPrefix(cause, "fault") {
			t.Errorf("recovered %q", cause)
		}
	}()
	For(4, 2, func(int, int) { panic("fault") })
}

func TestAwaitWaitsThroughTheGrace(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	var err error
	if !Await(ended, time.Hour, func(ctx context.Context) { err = ctx.Err() }) || err != nil {
		t.Errorf("the call was abandoned within the grace: %v", err)
	}
}

func TestAwaitAbandonsWhatOutlastsTheGrace(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	told := make(chan struct{})
	inTime := Await(ctx, 0, func(wanted context.Context) {
		cancel()
		<-wanted.Done()
		told <- struct{}{}
	})
	if <-told; inTime {
		t.Error("a call that had not returned counts as in time")
	}
}

func TestAwaitPassesOnAPanic(t *testing.T) {
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.HasPrefix(cause, "fault") {
			t.Errorf("recovered %q", cause)
		}
	}()
	Await(t.Context(), 0, func(context.Context) { panic("fault") })
}
