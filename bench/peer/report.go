package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/bench/internal/peers"
)

const legend = `
The ratio is the peer's time over pareto's: below 1, pareto loses. ~ marks an estimate from short runs in bands of the front, where the points are only those found and checked. > marks a time that rests on solves that were cut off. A peer without a row cannot take the model.
`

// report prints the table for one thread as it is measured, and then the ones
// for the best loop and for all cores.
type report struct {
	w       io.Writer
	table   harness.Table
	results []*result
}

// result is what was measured on one instance.
type result struct {
	name     string
	ours     harness.Run
	parallel *harness.Run
	loops    []loop
}

// loop is the total of one peer.
type loop struct {
	peer string
	total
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

func newReport(w io.Writer, solvers []peers.Solver, budget time.Duration) *report {
	fmt.Fprintf(w, "%s. Peers: %s. Each has %v for an instance.\n\nOne thread against one thread:\n\n",
		harness.Machine(), peers.Versions(solvers), budget)
	return &report{w: w, table: harness.NewTable(w, 2, append(harness.Header[serialRow](), "ratio")...)}
}

func (r *report) skip(name string, reason error) {
	r.table.Row(name, "skipped, since it could not be written: "+reason.Error())
}

// addOurs begins an instance.
func (r *report) addOurs(name string, ours harness.Run) {
	if ours.Tolerance == 0 {
		name += ", exact"
	} else {
		name += fmt.Sprint(", gap ", ours.Tolerance)
	}
	r.table.Row(harness.Cells(serialRow{name, "pareto", ours.Effort(), "", harness.Count(len(ours.Front))})...)
	r.results = append(r.results, &result{name: name, ours: ours})
}

func (r *report) current() *result { return r.results[len(r.results)-1] }

func (r *report) addParallel(run harness.Run) { r.current().parallel = &run }

func (r *report) addPeer(name string, t total) {
	count := func(value float64) string { return harness.Count(int64(math.Round(value))) }
	if t.estimated {
		count = func(value float64) string { return "~" + harness.Number(math.Round(value)) }
	}
	effort := harness.Effort{Seconds: t.time(), Memory: harness.Megabytes(t.Memory), Nodes: count(t.Nodes)}
	r.table.Row(append(harness.Cells(serialRow{"", name, effort, count(t.Solves), harness.Count(t.points)}), t.ratio(r.current().ours))...)
	r.current().loops = append(r.current().loops, loop{name, t})
}

func (r *report) finish() {
	fmt.Fprintf(r.w, "%s\nAgainst the best loop:\n\n", legend)
	table := harness.NewTable(r.w, 2, "instance", "best peer", "pareto, seconds", "peer, seconds", "ratio")
	for _, in := range r.results {
		if len(in.loops) == 0 {
			table.Row(in.name, "none", in.ours.Time())
			continue
		}
		// A loop that was cut off counts with its lower bound, so the ratio is never too high.
		best := slices.MinFunc(in.loops, func(a, b loop) int { return cmp.Compare(a.Seconds, b.Seconds) })
		table.Row(in.name, best.peer, in.ours.Time(), best.time(), best.ratio(in.ours))
	}
	fmt.Fprintf(r.w, "\npareto on all %d cores, where it finished on one:\n\n", runtime.NumCPU())
	table = harness.NewTable(r.w, 1, harness.Header[parallelRow]()...)
	for _, in := range r.results {
		if run := in.parallel; run != nil {
			speedUp := harness.Ratio(in.ours.Seconds, false, run.Seconds, run.Stopped())
			table.Row(harness.Cells(parallelRow{in.name, run.Effort(), harness.Count(len(run.Front)), speedUp})...)
		}
	}
}

func (t total) time() string {
	if t.cut {
		return t.marked("> " + harness.Number(t.Seconds))
	}
	return t.marked(harness.Number(t.Seconds))
}

func (t total) ratio(ours harness.Run) string {
	return t.marked(harness.Ratio(t.Seconds, t.cut, ours.Seconds, ours.Stopped()))
}

// marked puts a ~ before the number in a cell, if that is an estimate.
func (t total) marked(cell string) string {
	if digit := strings.IndexAny(cell, "0123456789"); t.estimated && digit >= 0 {
		return cell[:digit] + "~" + cell[digit:]
	}
	return cell
}
