package parallel

import (
	"fmt"
	"slices"
	"strings"
	"testing"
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
