package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"runtime"
	"strings"
	"time"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
)

const legend = `
The ratio is the peer's time over pareto's: below 1, pareto loses. ~ marks an estimate from short runs in bands of the front, where the points are only those found and checked. > marks a time that rests on solves that were cut off. A peer without a row cannot take the model.

`

// report prints the table for one thread as it is measured, and then the one for all cores.
type report struct {
	w        io.Writer
	table    harness.Table
	parallel []parallelRow
}

// serialRow is a row of the table for one thread. That of a peer ends with a ratio.
type serialRow struct {
	Instance string `csv:"instance"`
	Solver   string `csv:"solver"`
	harness.Effort
	Solves string `csv:"solves"`
	Points string `csv:"points"`
}

type parallelRow struct {
	Instance string `csv:"instance"`
	harness.Effort
	Points  string `csv:"points"`
	SpeedUp string `csv:"speed-up"`
}

func newReport(w io.Writer, peers []solver, budget time.Duration) *report {
	var names []string
	for _, s := range peers {
		names = append(names, strings.TrimSpace(s.name+" "+s.version))
	}
	fmt.Fprintf(w, "%s. Peers: %s. Each has %v for an instance.\n\nOne thread against one thread:\n\n",
		harness.Machine(), cmp.Or(strings.Join(names, ", "), "none found on PATH"), budget)
	return &report{w: w, table: harness.NewTable(w, 2, append(harness.Header[serialRow](), "ratio")...)}
}

func (r *report) addOurs(name string, ours, parallel harness.Run) {
	if ours.Tolerance == 0 {
		name += ", exact"
	} else {
		name += fmt.Sprint(", gap ", ours.Tolerance)
	}
	r.table.Row(harness.Cells(serialRow{name, "pareto", ours.Effort(), "", harness.Count(len(ours.Front))})...)
	if len(ours.Objectives) > 2 {
		r.table.Row("", "no peer: the loop takes two objectives")
	}
	r.parallel = append(r.parallel, parallelRow{
		name, parallel.Effort(), harness.Count(len(parallel.Front)),
		harness.Ratio(ours.Seconds, ours.Stopped(), parallel.Seconds, parallel.Stopped()),
	})
}

func (r *report) addPeer(name string, t total, ours harness.Run) {
	count := func(value float64) string { return harness.Count(int64(math.Round(value))) }
	seconds, ratio := harness.Number(t.seconds), harness.Ratio(t.seconds, t.cut, ours.Seconds, ours.Stopped())
	if t.estimated {
		count = func(value float64) string { return "~" + harness.Number(math.Round(value)) }
		seconds = "~" + seconds
		if digit := strings.IndexAny(ratio, "0123456789"); digit >= 0 {
			ratio = ratio[:digit] + "~" + ratio[digit:]
		}
	}
	if t.cut {
		seconds = "> " + seconds
	}
	effort := harness.Effort{Seconds: seconds, Memory: harness.Megabytes(t.memory), Nodes: count(t.nodes)}
	r.table.Row(append(harness.Cells(serialRow{"", name, effort, count(t.solves), harness.Count(t.points)}), ratio)...)
}

func (r *report) finish() {
	fmt.Fprintf(r.w, "%spareto on all %d cores:\n\n", legend, runtime.NumCPU())
	table := harness.NewTable(r.w, 1, harness.Header[parallelRow]()...)
	for _, row := range r.parallel {
		table.Row(harness.Cells(row)...)
	}
}
