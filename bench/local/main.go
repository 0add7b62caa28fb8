package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"time"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
)

// sameValue is the relative difference up to which two local optima count as one.
const sameValue = 1e-4

// settings are the flags and the arguments.
type settings struct {
	binary      string
	seed, count int
	limit       time.Duration
	details     bool
	only        regexp.Regexp
	files       []string
}

func main() {
	var s settings
	flag.StringVar(&s.binary, "pareto", "", "measure this `binary` instead of building the checkout")
	flag.IntVar(&s.seed, "seed", 1, "the `seed` of the instances and their starts")
	flag.IntVar(&s.count, "count", 6, "the `number` of instances in a family, of growing size")
	flag.DurationVar(&s.limit, "limit", 2*time.Second, "the time limit of one solve")
	flag.BoolVar(&s.details, "details", false, "also print a row for each instance, as is done for files")
	flag.TextVar(&s.only, "only", regexp.MustCompile(""), "only the families whose names match this `pattern`")
	flag.Parse()
	s.files = flag.Args()
	harness.Main(func(ctx context.Context, folder string) error { return s.run(ctx, folder, os.Stdout) })
}

// run solves every instance. One that fails does not stop the others.
func (s *settings) run(ctx context.Context, folder string, w io.Writer) error {
	if s.count <= 0 || s.limit <= 0 {
		return errors.New("-count and -limit must be positive")
	}
	groups, unread := s.groups()
	if len(groups) == 0 {
		return unread
	}
	binary, err := harness.NewPareto(ctx, s.binary, folder)
	if err != nil {
		return err
	}
	b := bench{pareto: binary, folder: folder, limit: s.limit}
	b.findIpopt(ctx, w)
	failures, tallies := []error{unread}, make([]tally, len(groups))
	row := func(...string) {}
	if s.details || len(s.files) > 0 {
		row = harness.NewTable(w, 1, "instance", "variables", "constraints", "pareto", "Ipopt").Row
	}
	for i, g := range groups {
		for _, in := range g.instances {
			ours, theirs, err := b.solve(ctx, in)
			if ctx.Err() != nil {
				return errors.New("interrupted")
			}
			if err != nil {
				failures = append(failures, fmt.Errorf("%s: %w", in.name, err))
			}
			tallies[i].add(ours.value, theirs.value)
			row(in.name, harness.Count(len(in.start)), harness.Count(len(in.model.Constraints())), in.describe(ours), in.describe(theirs))
		}
	}
	fmt.Fprintln(w)
	printTallies(w, groups, tallies, b.ipopt != "")
	return errors.Join(failures...)
}

// tally counts the instances, those on which each solver has a feasible point, and
// of those on which both have one, where pareto's is better, the same and worse.
type tally [6]int

const (
	instanceCount = iota
	oursFeasible
	theirsFeasible
	better
	same
	worse
)

// add takes two values to minimize, which are infinite without a feasible point.
func (t *tally) add(ours, theirs float64) {
	t[instanceCount]++
	weHave, theyHave := !math.IsInf(ours, 1), !math.IsInf(theirs, 1)
	if weHave {
		t[oursFeasible]++
	}
	if theyHave {
		t[theirsFeasible]++
	}
	switch {
	case !weHave || !theyHave:
	case math.Abs(ours-theirs) <= sameValue*max(math.Abs(ours), math.Abs(theirs), 1):
		t[same]++
	case ours < theirs:
		t[better]++
	default:
		t[worse]++
	}
}

func printTallies(w io.Writer, groups []group, tallies []tally, withIpopt bool) {
	header := []string{"family", "instances", "pareto feasible", "Ipopt feasible", "pareto better", "same", "pareto worse"}
	if !withIpopt {
		header = header[:1+theirsFeasible]
	}
	table := harness.NewTable(w, 1, header...)
	row := func(name string, t tally) {
		cells := []string{name}
		for _, count := range t[:len(header)-1] {
			cells = append(cells, harness.Count(count))
		}
		table.Row(cells...)
	}
	var all tally
	for i, t := range tallies {
		row(groups[i].name, t)
		for k := range t {
			all[k] += t[k]
		}
	}
	if len(groups) > 1 {
		row("all", all)
	}
	if withIpopt {
		fmt.Fprintf(w, "\nThe last three columns count the instances on which both are feasible. Values within %g of their size, or of 1, are the same.\n", sameValue)
	}
}
