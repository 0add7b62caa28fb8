package slurm

import (
	"slices"
	"testing"
)

func TestArraySizeIsTheTighterLimit(t *testing.T) {
	for config, want := range map[string]int{
		"":                              1001,
		"MaxArraySize            = 4\n": 4,
		"MaxArraySize            = 0\n": 1001,
		"MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=500\n": 500,
	} {
		if got := arraySize(config); got != want {
			t.Errorf("%q gives %d, want %d", config, got, want)
		}
	}
}

func TestQueueHoldsOnlyOurLiveTasks(t *testing.T) {
	got := Jobs{Name: "ours"}.parseQueue(`ours+0 7 1 COMPLETED None
ours+0 7 2 COMPLETING None
other job+0 8 3 RUNNING None
oursx+0 9 3 RUNNING None
ours+1001 10 4 PENDING ReqNodeNotAvail, Reserved for maintenance
ours+1001 10 5 CANCELLED None
`)
	want := []Task{{2, false, "None", "7"}, {1005, true, "ReqNodeNotAvail, Reserved for maintenance", "10"}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestRangesJoinNeighbours(t *testing.T) {
	if got := Ranges([]int{0, 1, 2, 4, 6, 7}, ","); got != "0-2,4,6-7" {
		t.Errorf("got %s", got)
	}
}
