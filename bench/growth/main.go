// Growth measures how the time, the memory and the nodes of a hydro front grow
// with the horizon and as the tolerance shrinks, and prints a Markdown table:
//
//	go run ./bench/growth
//	go run ./bench/growth -hours 24,168 -tolerances 1e-2,1e-3
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
)

// settings are the flags.
type settings struct {
	binary            string
	hours, tolerances []float64
	threads           int
	limit             time.Duration
}

type row struct {
	Hours     string `csv:"hours"`
	Tolerance string `csv:"tolerance"`
	harness.Effort
	Points      string `csv:"points"`
	ByHours     string `csv:"factor by hours"`
	ByTolerance string `csv:"factor by tolerance"`
}

func main() {
	s := settings{hours: []float64{24, 168, 1680}, tolerances: []float64{1e-2, 1e-3, 1e-4}}
	flag.StringVar(&s.binary, "pareto", "", "measure this `binary` instead of building the checkout")
	flag.Func("hours", "the horizons, as a `list` (default 24,168,1680)", listOf(&s.hours))
	flag.Func("tolerances", "the tolerances, as a `list` (default 1e-2,1e-3,1e-4)", listOf(&s.tolerances))
	flag.IntVar(&s.threads, "threads", 1, "the `number` of threads")
	flag.DurationVar(&s.limit, "limit", 5*time.Minute, "the time limit of each run")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	harness.Main(func(ctx context.Context, folder string) error { return s.run(ctx, folder, os.Stdout) })
}

// listOf returns the parser of a flag that lists positive numbers.
func listOf(list *[]float64) func(string) error {
	return func(text string) error {
		*list = nil
		for field := range strings.SplitSeq(text, ",") {
			value, err := strconv.ParseFloat(field, 64)
			if err != nil || !(value > 0) {
				return fmt.Errorf("%q is not a positive number", field)
			}
			*list = append(*list, value)
		}
		return nil
	}
}

func (s settings) run(ctx context.Context, folder string, w io.Writer) error {
	binary, err := harness.NewPareto(ctx, s.binary, folder)
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "`pareto generate hydro --seed 1 --periods HOURS`, solved with `--threads %d` on %s.\n", s.threads, harness.Machine())
	fmt.Fprint(w, "A factor is the growth of time / memory / nodes from the horizon or the tolerance before.\n\n")
	table := harness.NewTable(w, 0, harness.Header[row]()...)
	runs := make([][]harness.Run, len(s.hours))
	for i, hours := range s.hours {
		files, err := binary.Write(ctx, fmt.Sprint("generate hydro --seed 1 --periods ", hours))
		if err != nil {
			return err
		}
		for j, tolerance := range s.tolerances {
			run, err := binary.Solve(ctx, s.threads, s.limit, append(files, "--tolerance", fmt.Sprint(tolerance))...)
			if err != nil {
				return err
			}
			runs[i] = append(runs[i], run)
			r := row{Hours: harness.Count(int(hours)), Tolerance: fmt.Sprint(tolerance), Effort: run.Effort(), Points: harness.Count(len(run.Front))}
			if i > 0 {
				r.ByHours = factors(run, runs[i-1][j])
			}
			if j > 0 {
				r.ByTolerance = factors(run, runs[i][j-1])
			}
			table.Row(harness.Cells(r)...)
		}
	}
	return nil
}

// factors prints how many times more time, memory and nodes a run took than another.
func factors(run, before harness.Run) string {
	factor := func(a, b float64) string { return harness.Ratio(a, run.Stopped(), b, before.Stopped()) }
	return factor(run.Seconds, before.Seconds) + " / " + factor(float64(run.Memory), float64(before.Memory)) +
		" / " + factor(float64(run.Nodes), float64(before.Nodes))
}
