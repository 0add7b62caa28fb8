package main

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/pareto-minlp/pareto"
)

func TestPlainProgressGrowsSparse(t *testing.T) {
	var said strings.Builder
	p := progress{w: &said, nextLine: firstLine, longestPause: longestPause}
	for elapsed := time.Duration(0); elapsed < 200*time.Second; elapsed += 100 * time.Millisecond {
		p.update(pareto.Progress{Elapsed: elapsed, Points: 1, Nodes: 7, Gap: 0.01234})
	}
	p.clear()
	want := ""
	for _, seconds := range strings.Fields("1 2 4 8 16 32 64 124 184") {
		want += seconds + ".0 s: 1 point, proven gap 1.23%, 7 nodes\n"
	}
	if said.String() != want {
		t.Errorf("got\n%swant\n%s", &said, want)
	}
}

func TestLiveLineCoversItselfAndNeverWraps(t *testing.T) {
	var said strings.Builder
	columns := 80
	p := progress{w: &said, columns: func() int { return columns }}
	p.update(pareto.Progress{Points: 1000, Gap: math.Inf(1)})
	p.update(pareto.Progress{Points: 10, Gap: 0.5})
	columns = 11
	p.update(pareto.Progress{Points: 10})
	p.clear()
	want := "\r0.0 s: 1000 points, no proven gap, 0 nodes" +
		"\r0.0 s: 10 points, proven gap 50%, 0 nodes " +
		"\r0.0 s: 10 " +
		"\r          \r"
	if said.String() != want {
		t.Errorf("got %q, want %q", &said, want)
	}
}

func TestClosingLine(t *testing.T) {
	two := make([]pareto.Objective, 2)
	for want, result := range map[string]pareto.Result{
		"complete: 0 points, the exact front (":    {Status: pareto.Complete, Objectives: two},
		"complete: 0 points, optimal (":            {Status: pareto.Complete, Objectives: two[:1]},
		"complete: 0 points, proven gap 0.0987% (": {Status: pareto.Complete, Objectives: two, Gap: 0.000987},
		"time-limit: 0 points, no proven gap (":    {Status: pareto.TimeLimit, Gap: math.Inf(1), Tolerance: 0.001},
		"stalled: 0 points, proven gap 2%, which rounding errors keep above the tolerance of 0.1% (": {
			Status: pareto.Stalled, Gap: 0.02, Tolerance: 0.001,
		},
		"unbounded: objective g can be improved without limit": {
			Status: pareto.Unbounded, Objectives: []pareto.Objective{{Name: "f"}, {Name: "g", Unbounded: true}},
		},
		"infeasible: no solution within the bounds satisfies these constraints together: a, b": {Status: pareto.Infeasible, Conflict: []string{"a", "b"}},
	} {
		if got := closingLine(&result, false); !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want it to start with %q", got, want)
		}
	}
}

func TestEffortReport(t *testing.T) {
	if got := effortReport(nil, &pareto.Result{}); got != "" {
		t.Errorf("a plain run reports %q", got)
	}
	result := &pareto.Result{HandOvers: 2, Statistics: []pareto.Statistic{
		{Kind: "separator", Name: "gomory", Calls: 1200, Successes: 31, Time: 1500 * time.Millisecond},
		{Kind: "heuristic", Name: "feasibility pump", Calls: 4, Time: 12 * time.Millisecond},
	}}
	want := `note: the decomposition could not finish 2 subproblems and handed over to branch-and-cut
kind       name              calls  successes  seconds
separator  gomory             1200         31    1.500
heuristic  feasibility pump      4          0    0.012
`
	if got := effortReport(nil, result); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if got := summaryOf(pareto.Options{}, result).HandOvers; got != 2 {
		t.Errorf("the summary has %d hand-overs", got)
	}
}

func TestAVeryLargeFrontIsAnnouncedOnce(t *testing.T) {
	var said strings.Builder
	p := &progress{w: &said, nextLine: time.Hour}
	for _, expected := range []int{0, 5000, 38_000, 41_000} {
		p.update(pareto.Progress{Expected: expected})
	}
	if got := said.String(); strings.Count(got, "\n") != 1 || !strings.Contains(got, "some 40000 points; a larger --tolerance") {
		t.Errorf("got %q", got)
	}
}
