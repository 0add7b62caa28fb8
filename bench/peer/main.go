package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"runtime"
	"time"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/bench/internal/peers"
)

// The time of one peer on one instance, by default and with -quick.
const defaultBudget, quickBudget = 8 * time.Second, 2 * time.Second

// settings are the flags and the arguments.
type settings struct {
	binary, tolerance, objectives string
	budget, limit                 time.Duration
	quick                         bool
	only, peers                   regexp.Regexp
	files                         []string
}

func main() {
	var s settings
	everything := regexp.MustCompile("")
	flag.StringVar(&s.binary, "pareto", "", "measure this `binary` instead of building the checkout")
	flag.StringVar(&s.tolerance, "tolerance", "", "the `gap` to prove, as for pareto solve")
	flag.StringVar(&s.objectives, "objectives", "", "use only these `names` of the files' objectives")
	flag.DurationVar(&s.budget, "budget", 0, fmt.Sprintf(
		"the time of one peer on one instance; a longer loop is estimated (default %v, or %v with -quick)", defaultBudget, quickBudget))
	flag.DurationVar(&s.limit, "limit", 0, "the time limit of pareto (default twice the budget)")
	flag.BoolVar(&s.quick, "quick", false, "fewer instances and a smaller budget")
	flag.TextVar(&s.only, "only", everything, "only the instances whose names match this `pattern`")
	flag.TextVar(&s.peers, "peers", everything, "only the peers whose names match this `pattern`")
	flag.Parse()
	s.files = flag.Args()
	if s.quick {
		s.budget = cmp.Or(s.budget, quickBudget)
	}
	s.budget = cmp.Or(s.budget, defaultBudget)
	s.limit = cmp.Or(s.limit, 2*s.budget)
	harness.Main(func(ctx context.Context, folder string) error { return s.run(ctx, folder, os.Stdout) })
}

// run measures every instance. One that fails does not stop the others.
func (s *settings) run(ctx context.Context, folder string, w io.Writer) error {
	if s.budget <= 0 || s.limit <= 0 {
		return errors.New("-budget and -limit must be positive")
	}
	instances, err := s.instances()
	if err != nil {
		return err
	}
	binary, err := harness.NewPareto(ctx, s.binary, folder)
	if err != nil {
		return err
	}
	b := bench{s, binary, peers.Installed(ctx, &s.peers, w), folder}
	r := newReport(w, b.solvers, s.budget)
	var failures []error
	for _, in := range instances {
		err := b.measure(ctx, in, r)
		if ctx.Err() != nil {
			return errors.New("interrupted")
		}
		if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", in.name, err))
		}
	}
	r.finish()
	return errors.Join(failures...)
}

// bench is what all instances are measured with.
type bench struct {
	*settings
	pareto  harness.Pareto
	solvers []peers.Solver
	folder  string
}

// measure runs pareto and then each peer on an instance.
func (b bench) measure(ctx context.Context, in instance, r *report) error {
	files, err := in.write(ctx, b)
	if err != nil {
		r.skip(in.name, err)
		return nil
	}
	model, err := harness.Load(files, in.objectives)
	if err != nil {
		return err
	}
	args := append([]string{"--"}, files...)
	for name, value := range map[string]string{"--objectives": in.objectives, "--tolerance": b.tolerance} {
		if value != "" {
			args = append([]string{name, value}, args...)
		}
	}
	ours, err := b.pareto.Solve(ctx, 1, b.limit, args...)
	if err != nil {
		return err
	}
	r.addOurs(in.name, ours)
	if !ours.Stopped() { // Otherwise there is no speed-up to tell.
		parallel, err := b.pareto.Solve(ctx, runtime.NumCPU(), b.limit, args...)
		if err != nil {
			return err
		}
		r.addParallel(parallel)
	}
	switch objectives, points := len(ours.Objectives), len(ours.Front); {
	case objectives > 2:
		r.table.Row("", "no peer: the loop takes two objectives")
		return nil
	case objectives == 2 && (points == 0 || points == 1 && ours.Stopped()):
		r.table.Row("", "no peer: the loop needs the ranges of pareto's front")
		return nil
	}

	p := newProblem(model, ours)
	var failures []error
	for _, s := range b.solvers {
		if !s.Takes(p.model) {
			continue
		}
		var bands []*band
		err := s.With(ctx, b.folder, p.model, func(solve peers.SolveFunc) (err error) {
			bands, err = p.sweep(ctx, solve, b.budget)
			return err
		})
		if err == nil {
			err = p.check(bands)
		}
		if err != nil {
			r.table.Row("", s.Name, "failed")
			failures = append(failures, fmt.Errorf("%s: %w", s.Name, err))
			continue
		}
		r.addPeer(s.Name, p.total(bands))
	}
	return errors.Join(failures...)
}
