package main

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/bench/internal/harness"
)

func TestTableHasFactorsWhereThereIsARunBefore(t *testing.T) {
	s := settings{hours: []float64{2, 4}, tolerances: []float64{0.1, 0.05}, threads: 1, limit: time.Minute}
	var text strings.Builder
	if err := s.run(t.Context(), t.TempDir(), &text); err != nil {
		t.Fatal(err)
	}
	const figures, factor = `( \S+ \|){4}`, ` [\d.]+ / \S+ / \S+ \|`
	want := `\| 2 \| 0.1 \|` + figures + `  \|  \|\n\| 2 \| 0.05 \|` + figures + `  \|` + factor +
		`\n\| 4 \| 0.1 \|` + figures + factor + `  \|\n\| 4 \| 0.05 \|` + figures + factor + factor + `\n$`
	if !regexp.MustCompile(want).MatchString(text.String()) {
		t.Errorf("got\n%s", &text)
	}
}

func TestFactorsOfAStoppedRunAreBounds(t *testing.T) {
	before := harness.Run{Status: pareto.Complete, Seconds: 2, Memory: 10, Nodes: 4}
	run := harness.Run{Status: pareto.TimeLimit, Seconds: 30, Memory: 25, Nodes: 4000}
	if got := factors(run, before); got != "> 15 / > 2.5 / > 1,000" {
		t.Errorf("got %s", got)
	}
}
