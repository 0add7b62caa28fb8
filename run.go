package pareto

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/running/memory"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
)

const progressPeriod = 100 * time.Millisecond

// run is one call of Solve. It may take several solves, each on a core of its own.
type run struct {
	source     *program.Program
	options    Options
	start      time.Time
	result     *Result
	statistics schedule.Statistics
	stops      []func()

	mutex sync.Mutex
	cores []*core.Core
}

// begin starts the watches on time, memory and progress, and returns the context that they end.
func begin(ctx context.Context, source *program.Program, options Options) (context.Context, *run) {
	r := &run{source: source, options: options, start: time.Now(), result: &Result{Objectives: describeObjectives(source)}}
	ctx, stopClock := withTimeLimit(ctx, options.TimeLimit)
	ctx, mostWorkers, stopWatching := memory.Watch(ctx, options.MemoryLimit, source, func(frugal bool) {
		r.eachCore(func(c *core.Core) { c.DepthFirst.Store(frugal) })
	})
	if mostWorkers < core.Workers(options.Threads) {
		r.options.Threads = mostWorkers
	}
	if r.stops = []func(){stopWatching, stopClock}; options.Progress != nil {
		r.stops = append(r.stops, parallel.Repeat(func() time.Duration { return progressPeriod }, func() { options.Progress(r.progress()) }))
	}
	return ctx, r
}

func (r *run) end() {
	for _, stop := range r.stops {
		stop()
	}
}

// withTimeLimit is context.WithTimeout, except that zero means no limit.
func withTimeLimit(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, limit)
}

// follow makes a core the one that is at work.
func (r *run) follow(c *core.Core) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.cores = append(r.cores, c); r.options.Statistics {
		c.Statistics = &r.statistics
	}
}

func (r *run) eachCore(do func(*core.Core)) {
	r.mutex.Lock()
	cores := r.cores
	r.mutex.Unlock()
	for _, c := range cores {
		do(c)
	}
}

func (r *run) progress() Progress {
	var last *core.Core
	p := Progress{Gap: math.Inf(1)}
	r.eachCore(func(c *core.Core) { last, p.Nodes = c, p.Nodes+c.Nodes.Load() })
	if last != nil && len(last.Form.Objectives) == len(r.source.Objectives()) { // and not the optimum at an edge
		p.Points, p.Gap = last.Progress()
		p.Expected = int(last.Expected.Load())
	}
	if p.Elapsed = time.Since(r.start); r.options.Approximate != "" {
		p.Gap = math.Inf(1)
	}
	return p
}

// report translates what was found into the user's terms.
func (r *run) report(ctx context.Context, found front.Result) {
	result, found := r.result, r.tidy(found)
	switch result.Gap = found.Gap; {
	case found.Infeasible:
		result.Status = Infeasible
	case found.Unbounded != nil:
		result.Status = Unbounded
	case found.Heuristic:
		result.Status = Heuristic
	case found.Gap <= result.Tolerance:
		result.Status = Complete
	case errors.Is(context.Cause(ctx), memory.ErrLimit):
		result.Status = MemoryLimit
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		result.Status = TimeLimit
	case ctx.Err() != nil:
		result.Status = Interrupted
	default:
		result.Status = Stalled
	}
	for k, scale := range found.Scale {
		result.Objectives[k].Scale = scale
	}
	for k, unbounded := range found.Unbounded {
		result.Objectives[k].Unbounded = unbounded
	}
	f := front.New(result.Front().Objectives, found.Points)
	for i, values := range f.Values {
		result.Points = append(result.Points, Point{Objectives: values, Variables: f.Solutions[i]})
	}
	if result.Status == Complete {
		if c := r.source.Unresolved(f.Solutions); c != nil {
			result.Status, result.Gap = Stalled, math.Inf(1)
			result.Obstacle = fmt.Sprintf("the numbers in constraint %q are too large for floating point to tell whether it holds; use a smaller big-M, or an indicator", c.Name)
		}
	}
	r.eachCore(func(c *core.Core) {
		result.Subproblems += c.Subproblems.Load()
		result.Nodes += c.Nodes.Load()
		result.HandOvers += c.HandOvers.Load()
		if c.Missing != nil && found.Gap > result.Tolerance && !found.Infeasible && found.Unbounded == nil {
			result.MissingBound = missingBound(c)
		} else if result.Status == Stalled {
			result.Obstacle = cmp.Or(result.Obstacle, c.Obstacle())
		}
	})
	for _, c := range r.statistics.Called() {
		result.Statistics = append(result.Statistics, Statistic{c.Kind, c.Name, c.Calls.Load(), c.Successes.Load(), time.Duration(c.Nanoseconds.Load())})
	}
}
