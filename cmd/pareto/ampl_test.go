package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/reading/format/nl"
)

func TestResultCodes(t *testing.T) {
	for status, want := range map[pareto.Status][2]int{ // Without a point, and with one.
		pareto.Complete: {500, 0}, pareto.Heuristic: {500, 100}, pareto.Infeasible: {200, 200}, pareto.Unbounded: {300, 300},
		pareto.TimeLimit: {470, 400}, pareto.Interrupted: {471, 401}, pareto.Stalled: {472, 402},
	} {
		for points, code := range want {
			if got := resultCode(&pareto.Result{Status: status, Points: make([]pareto.Point, points)}); got != code {
				t.Errorf("%s with %d points: got %d, want %d", status, points, got, code)
			}
		}
	}
}

func TestOptionsAsClientsGiveThem(t *testing.T) {
	for _, c := range []struct{ environment, arguments, want string }{
		{"", `out="my front.csv"|plot='a.png'|quiet|html=it's.html`, "--out=my front.csv|--plot=a.png|--quiet|--html=it's.html"},
		{"where=cost<=3 out=a=b.csv", "where=cost<=3", "--out=a=b.csv|--where=cost<=3"},
		{`where cost<=3 where = "my gain >= 1" where='x[1]<=2' out ="a=b"`, "quiet", "--where=cost<=3|--where=my gain >= 1|--where=x[1]<=2|--out=a=b|--quiet"},
		{"timelim 5 outlev=1 wantsol=8 multiobj=1", "outlev=0|mipgap=0.01|lim:time=2.5", "--time-limit=5|--quiet|--tolerance=0.01|--time-limit=2.5"},
	} {
		got, err := amplOptions(amplFlags(), c.environment, strings.Split(c.arguments, "|"))
		if err != nil || strings.Join(got, "|") != c.want {
			t.Errorf("%q and %q: got %q, %v", c.environment, c.arguments, got, err)
		}
	}
}

func TestOnlyAPointMakesATimeLimitFeasible(t *testing.T) {
	for points := range 2 {
		result := &pareto.Result{Status: pareto.TimeLimit, Objectives: []pareto.Objective{{Name: "cost"}}}
		for range points {
			result.Points = append(result.Points, pareto.Point{Objectives: []float64{1}, Variables: []float64{1}})
		}
		var text strings.Builder
		err := (&answer{header: &nl.Header{}}).write(&text, result)
		if err != nil || strings.Contains(text.String(), "time limit, feasible solution") != (points > 0) {
			t.Errorf("with %d points: got %v and\n%s", points, err, &text)
		}
	}
}

// TestPyomo runs the manual's Python, and then testdata/pyomo_checks.py, with the interpreter that PARETO_PYTHON names.
func TestPyomo(t *testing.T) {
	python := os.Getenv("PARETO_PYTHON")
	if python == "" {
		t.Skip("PARETO_PYTHON names no Python with Pyomo and pandas")
	}
	t.Parallel()
	read := func(path string) string {
		data, err := os.ReadFile(filepath.FromSlash(path))
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(data), "\r", "")
	}
	script := ""
	for _, block := range regexp.MustCompile("(?s)```python\n(.*?)```").FindAllStringSubmatch(read("../../docs/modelling.md"), -1) {
		script += block[1]
	}
	command := exec.CommandContext(t.Context(), python, "-c", script+read("testdata/pyomo_checks.py"))
	command.Dir = t.TempDir()
	if printed, err := command.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, printed)
	}
}
