package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"time"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/bench/internal/peers"
	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/figure"
)

const (
	// finest is the tolerance of the reference run and of the loop, and the floor of the figure.
	finest = 1e-4
	// rounding is the relative difference between two ways to evaluate an objective.
	rounding = 1e-9
)

// moments are the times at which the methods are judged, as shares of the limit.
var moments = []float64{0.01, 0.03, 0.1, 0.3, 1}

// settings are the flags.
type settings struct {
	binary, plot string
	limit        time.Duration
	seed         int
	only         regexp.Regexp
}

// snapshot is what a method has after some time.
type snapshot struct {
	seconds float64
	points  []*front.Point
	// gap is infinite if nothing is proven, and distance if there are no points.
	gap, distance float64
}

// trace is the snapshots of a method, one for each moment.
type trace struct {
	method    string
	snapshots []snapshot
}

// comparison is what was measured on one instance.
type comparison struct {
	title     string
	limit     time.Duration
	reference snapshot
	traces    []trace
}

func main() {
	var s settings
	flag.StringVar(&s.binary, "pareto", "", "measure this `binary` instead of building the checkout")
	flag.StringVar(&s.plot, "plot", "quality.png", "draw the figure in this `file`: .png, .svg or .pdf")
	flag.DurationVar(&s.limit, "limit", 10*time.Second, "the time of one method on one instance")
	flag.IntVar(&s.seed, "seed", 1, "the `seed` of the instances and of NSGA-II")
	flag.TextVar(&s.only, "only", regexp.MustCompile(""), "only the instances whose titles match this `pattern`")
	flag.Parse()
	harness.Main(func(ctx context.Context, folder string) error {
		if flag.NArg() > 0 {
			return errors.New("this takes no files, since NSGA-II needs an encoding for each model")
		}
		return s.run(ctx, folder, os.Stdout)
	})
}

// run measures every instance. One that fails does not stop the others.
func (s *settings) run(ctx context.Context, folder string, w io.Writer) error {
	format, err := figure.FormatOf(s.plot)
	if err != nil {
		return err
	}
	if _, err := os.Stat(filepath.Dir(s.plot)); err != nil {
		return err
	}
	if s.limit <= 0 || s.seed < 0 {
		return errors.New("-limit must be positive, and -seed not negative")
	}
	chosen := slices.DeleteFunc(instances(s.seed), func(in instance) bool { return !s.only.MatchString(in.title) })
	if len(chosen) == 0 {
		return fmt.Errorf("no instance matches -only %s", &s.only)
	}
	b := bench{settings: s, folder: folder}
	if b.pareto, err = harness.NewPareto(ctx, s.binary, folder); err != nil {
		return err
	}
	b.solvers, b.nsga = peers.Installed(ctx, regexp.MustCompile("highs|scip"), w), findNSGA(ctx, w)
	fmt.Fprintf(w, "%s. Solvers: %s. NSGA-II: %s.\n\n", harness.Machine(), peers.Versions(b.solvers), b.nsga.version)
	table := harness.NewTable(w, 2, "instance", "method", "seconds", "points", "distance", "proven gap")
	var all []comparison
	var failures []error
	for _, in := range chosen {
		c, err := b.measure(ctx, in)
		if ctx.Err() != nil {
			return errors.New("interrupted")
		}
		if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", in.title, err))
		}
		if len(c.traces) > 0 {
			c.print(table)
			all = append(all, c)
		}
	}
	if len(all) > 0 {
		failures = append(failures, writeFigure(s.plot, format, all))
	}
	return errors.Join(failures...)
}

// bench is what all instances are measured with.
type bench struct {
	*settings
	pareto  harness.Pareto
	solvers []peers.Solver
	nsga    nsga
	folder  string
}

// measure runs each method on an instance. A peer that fails is left out, with an error.
func (b bench) measure(ctx context.Context, in instance) (c comparison, err error) {
	p, path := in.program(), filepath.Join(b.folder, "instance.nl")
	if err := harness.Save(path, p); err != nil {
		return c, err
	}
	ours := trace{method: "pareto"}
	var times []float64
	for _, share := range moments {
		times = append(times, share*b.limit.Seconds())
		s, err := b.solve(ctx, 1, time.Duration(share*float64(b.limit)), path)
		if err != nil {
			return c, err
		}
		ours.snapshots = append(ours.snapshots, s)
	}
	if c.reference, err = b.solve(ctx, runtime.NumCPU(), b.limit, path, "--tolerance", fmt.Sprint(in.tolerance)); err != nil {
		return c, err
	}
	c.title, c.limit, c.traces = in.title, b.limit, []trace{ours}

	var failures []error
	add := func(method string, run func() ([]snapshot, error)) {
		if snapshots, err := run(); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", method, err))
		} else {
			c.traces = append(c.traces, trace{method, snapshots})
		}
	}
	for _, s := range b.solvers {
		if s.Takes(p) {
			add(s.Name+" loop", func() (snapshots []snapshot, err error) {
				err = s.With(ctx, b.folder, p, func(solve peers.SolveFunc) (err error) {
					snapshots, err = bisect(ctx, solve, p, times)
					return err
				})
				return snapshots, err
			})
		}
	}
	if b.nsga.python != "" {
		add("NSGA-II", func() ([]snapshot, error) { return b.nsga.run(ctx, b.folder, in, b.seed, times) })
	}
	c.judge(ctx)
	return c, errors.Join(failures...)
}

// solve runs pareto. A run that overshoots its limit counts at the time when it ended.
func (b bench) solve(ctx context.Context, threads int, limit time.Duration, args ...string) (snapshot, error) {
	run, err := b.pareto.SolveOnce(ctx, threads, limit, args...)
	s := snapshot{seconds: max(run.Seconds, limit.Seconds()), gap: math.Inf(1)}
	if run.Gap != nil {
		s.gap = *run.Gap
	}
	for _, y := range run.Front {
		s.points = append(s.points, &front.Point{Objectives: y})
	}
	return s, err
}

// pointOf checks a solution of a peer, and evaluates it.
func pointOf(p *program.Program, x []float64) (*front.Point, error) {
	// SCIP allows each row pareto's own tolerance, but measures it otherwise.
	const allowed = 100 * program.Feasibility
	y, err := p.Accept(x, allowed)
	if err != nil {
		return nil, fmt.Errorf("one of its solutions is infeasible: %w", err)
	}
	return &front.Point{Objectives: y}, nil
}

// judge sets the distances, and adds the best points of all methods to the reference.
func (c *comparison) judge(ctx context.Context) {
	all := c.reference.points
	for _, t := range c.traces {
		for _, s := range t.snapshots {
			all = append(all, s.points...)
		}
	}
	c.reference.points = nondominated(all)
	for _, t := range c.traces {
		for i, s := range t.snapshots {
			t.snapshots[i].distance = math.Inf(1)
			if len(s.points) > 0 {
				t.snapshots[i].distance = max(front.Assess(ctx, [][]*front.Point{s.points, c.reference.points}).Scores[0].Epsilon, 0)
			}
		}
	}
}

func nondominated(points []*front.Point) []*front.Point {
	return front.RoundingOf(points, 2).Nondominated(points)
}

func (c *comparison) print(table harness.Table) {
	percentage := func(share float64) string {
		if math.IsInf(share, 1) {
			return harness.Unknown
		}
		if share < rounding {
			share = 0
		}
		return reporting.Percentage(share)
	}
	table.Row(c.title, "reference", "", harness.Count(len(c.reference.points)), "", percentage(c.reference.gap))
	for _, t := range c.traces {
		for _, s := range t.snapshots {
			table.Row("", t.method, harness.Number(s.seconds), harness.Count(len(s.points)), percentage(s.distance), percentage(s.gap))
		}
	}
}
