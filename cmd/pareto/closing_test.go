package main

import (
	"testing"
	"time"

	"github.com/pareto-minlp/pareto"
)

func TestEffortReport(t *testing.T) {
	if got := effortReport(&pareto.Result{}); got != "" {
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
	if got := effortReport(result); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if got := summaryOf(pareto.Options{}, result).HandOvers; got != 2 {
		t.Errorf("the summary has %d hand-overs", got)
	}
}
