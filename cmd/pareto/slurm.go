package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/running/parts"
	"github.com/pareto-minlp/pareto/internal/running/slurm"
	"github.com/pareto-minlp/pareto/problems"
)

const (
	// The pauses between calls of squeue grow with the wait, since the controller serves the whole cluster.
	firstPoll, longestPoll, pollShare = 500 * time.Millisecond, 30 * time.Second, 10
	// longestOutage is how long squeue may fail, as it does while the controller restarts.
	longestOutage = 5 * time.Minute
	// longestStop is how long cancelled tasks get to save themselves. Slurm's default for KillWait is 30 seconds.
	longestStop = 40 * time.Second
	// splitTimeDivisor keeps most of a time limit for the parts.
	splitTimeDivisor = 4
)

// sbatchOptions pairs flags with the options of sbatch that they stand for.
var sbatchOptions = [][2]string{
	{"slurm-partition", "--partition"}, {"slurm-account", "--account"}, {"slurm-time", "--time"}, {"slurm-memory", "--mem"}, {"threads", "--cpus-per-task"},
}

func slurmFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("slurm", "split into `N` parts, run them as a Slurm job array, wait, and merge"),
		textFlag("dir", "slurm: keep the run in `FOLDER`, which all nodes must see (default: a new one here)"),
		textFlag("slurm-partition", "slurm: submit to the partition `NAME`"),
		textFlag("slurm-account", "slurm: charge the account `NAME`"),
		textFlag("slurm-time", "slurm: the `TIME` of each part, as sbatch --time takes it: 2:00:00"),
		textFlag("slurm-memory", "slurm: the `SIZE` of each part's memory, as sbatch --mem takes it: 4G"),
		&cli.StringSliceFlag{Name: "slurm-option", Usage: "slurm: any other `OPTION` of sbatch, as in --slurm-option=--qos=long"},
	}
}

// refuseSlurmFlags is for a run without --slurm.
func refuseSlurmFlags(c *cli.Context) error {
	for _, flag := range slurmFlags() {
		if name := flag.Names()[0]; c.IsSet(name) {
			return fmt.Errorf("--%s applies only with --slurm N", name)
		}
	}
	return nil
}

// solveOnCluster splits, has Slurm run the parts that are neither finished nor in its queue, and merges.
func solveOnCluster(c *cli.Context, instance *problems.Instance, options pareto.Options) (*pareto.Result, error) {
	flags := values{context: c}
	wanted := newManifest(c, instance, flags.count("slurm", parts.Most))
	if flags.err != nil {
		return nil, flags.err
	}
	for _, option := range c.StringSlice("slurm-option") {
		if err := slurm.CheckOption(option); err != nil {
			return nil, fmt.Errorf("--slurm-option %s: %w", option, err)
		}
	}
	if err := slurm.Check(); err != nil {
		return nil, fmt.Errorf("--slurm: %w; run this on a login node of the cluster, or use pareto split, work and merge with another scheduler", err)
	}
	folder := cmp.Or(c.String("dir"), defaultFolder(wanted))
	ctx, coarse := cancelOnSignal(), options
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, launch.Add(options.TimeLimit))
		defer cancel()
		coarse.TimeLimit /= splitTimeDivisor
	}
	result, err := splitInstance(c, instance, coarse, wanted, folder)
	if err != nil || result.Parts == nil {
		return result, err
	}
	run, err := newClusterRun(c, folder)
	if err != nil {
		return nil, err
	}
	run.tell(splitLine(folder, result))
	// A task that was killed or cancelled is not submitted again unasked, but an outdated part is.
	open := slices.Concat(partsIn(result.Parts, pareto.PartMissing), partsIn(result.Parts, pareto.PartUnfinished),
		partsIn(result.Parts, pareto.PartDamaged), partsIn(result.Parts, pareto.PartOutdated))
	for slices.Sort(open); len(open) > 0; {
		if err := run.solve(ctx, open); err != nil {
			return nil, err
		}
		before := result.Gap
		if result, err = pareto.Merge(instance.Model, folder, options); err != nil {
			return nil, err
		}
		if open = partsIn(result.Parts, pareto.PartOutdated); ctx.Err() != nil || result.Gap == before {
			break
		}
	}
	if result.Status == pareto.Interrupted {
		if note("the same command submits the unfinished parts again; their logs are in " + filepath.Join(folder, "logs")); errors.Is(ctx.Err(), context.DeadlineExceeded) {
			result.Status = pareto.TimeLimit
		}
	}
	result.Elapsed = time.Since(launch)
	return result, nil
}

// defaultFolder names a folder that the same command finds again, and that one with other data or flags does not.
func defaultFolder(m manifest) string {
	return fmt.Sprintf("%s-%.4x.run", strings.TrimSuffix(m.Name, filepath.Ext(m.Name)), sha256.Sum256([]byte(m.task())))
}

// clusterRun is the parts of a folder as Slurm's tasks.
type clusterRun struct {
	jobs    slurm.Jobs
	folder  *parts.Folder
	watcher *parts.Watcher
	latest  map[int]parts.Record // by part, without the solutions
	display *progress            // or nil
}

func newClusterRun(c *cli.Context, path string) (*clusterRun, error) {
	folder, err := parts.Open(path)
	if err != nil {
		return nil, err
	}
	program, err := os.Executable()
	if err == nil {
		path, err = filepath.Abs(path)
	}
	if err != nil {
		return nil, failed(err)
	}
	jobs := slurm.Jobs{
		// A copy of the folder has jobs of its own.
		Name:   fmt.Sprintf("pareto-%.4x", sha256.Sum256([]byte(folder.Coarse.Run+path))),
		Folder: path, Command: []string{program, "work", path, "--threads", cmp.Or(c.String("threads"), "1")},
	}
	if c.IsSet("memory-limit") {
		jobs.Command = append(jobs.Command, "--memory-limit", c.String("memory-limit"))
	}
	jobs.Command = append(jobs.Command, "--part")
	for _, pair := range sbatchOptions {
		if c.IsSet(pair[0]) {
			jobs.Options = append(jobs.Options, pair[1]+"="+c.String(pair[0]))
		}
	}
	jobs.Options = append(jobs.Options, c.StringSlice("slurm-option")...)
	run := &clusterRun{jobs: jobs, folder: folder, watcher: folder.Watch(), latest: map[int]parts.Record{}}
	if !c.Bool("quiet") {
		run.display = newProgress(c.Bool("verbose"))
	}
	return run, nil
}

func (r *clusterRun) tell(line string) {
	if r.display != nil {
		r.display.clear()
		say(line)
	}
}

// solve submits those of the parts that are not in the queue, and waits until that is empty. At the end of ctx it cancels them.
func (r *clusterRun) solve(ctx context.Context, open []int) error {
	err := r.submit(ctx, open)
	if err == nil {
		err = r.wait(ctx)
	}
	if ctx.Err() == nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), longestStop)
	defer cancel()
	tasks, err := r.jobs.Queue(ctx)
	if len(tasks) > 0 {
		r.tell("cancelling " + input.Counted(len(tasks), "task"))
		if err = slurm.Cancel(ctx, tasks); err == nil {
			err = r.wait(ctx)
		}
	}
	if err != nil {
		note(fmt.Sprintf("jobs named %s may still be in the queue: %v", r.jobs.Name, err))
	}
	return nil
}

func (r *clusterRun) submit(ctx context.Context, open []int) error {
	queued, err := r.jobs.Queue(ctx)
	if err != nil {
		return fmt.Errorf("--slurm: the cluster does not answer: %w", err)
	}
	if len(queued) > 0 {
		r.tell("waiting for " + input.Counted(len(queued), "task") + " already in the queue")
	}
	open = slices.DeleteFunc(slices.Clone(open), func(part int) bool {
		return slices.ContainsFunc(queued, func(task slurm.Task) bool { return task.Number == part })
	})
	// An sbatch that is stopped halfway could leave a job that nobody cancels.
	arrays, err := r.jobs.Submit(context.WithoutCancel(ctx), open)
	switch {
	case err != nil && len(arrays) > 0:
		return fmt.Errorf("--slurm: Slurm took job %s, which goes on, and rejected the rest: %w; the same command submits the rest", strings.Join(arrays, ", "), err)
	case err != nil:
		return fmt.Errorf("--slurm: Slurm rejected the job: %w; the split is kept for the next try", err)
	case len(open) > 0:
		r.tell(fmt.Sprintf("submitted %s (%s) as job %s", input.Counted(len(open), "part"), slurm.Ranges(open, ", "), strings.Join(arrays, ", ")))
	}
	return nil
}

func (r *clusterRun) wait(ctx context.Context) error {
	if r.display != nil {
		defer r.display.clear()
	}
	for began, answered := time.Now(), time.Now(); ; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(min(max(firstPoll, time.Since(began)/pollShare), longestPoll)):
		}
		switch tasks, err := r.jobs.Queue(ctx); {
		case err != nil && time.Since(answered) > longestOutage:
			return failed(fmt.Errorf("--slurm: the cluster does not answer: %w; the jobs go on, and the same command waits for them", err))
		case err != nil:
		case len(tasks) == 0:
			return nil
		default:
			answered = time.Now()
			r.show(tasks)
		}
	}
}

// show displays the progress from the queue and the parts' files. Its gap refers to the scale of the coarse front.
func (r *clusterRun) show(tasks []slurm.Task) {
	if r.display == nil {
		return
	}
	coarse := r.folder.Coarse
	state, ended := pareto.Progress{Elapsed: time.Since(launch), Nodes: coarse.Nodes}, 0
	for part := 1; part <= r.folder.Parts; part++ {
		for _, record := range r.watcher.News(part) {
			record.Solutions, record.Proven = nil, nil
			r.latest[part] = *record
		}
		gap := coarse.Gap
		if record, begun := r.latest[part]; begun {
			gap = min(gap, archive.Rescale(record.Gap, record.Scale, coarse.Scale))
			if state.Points, state.Nodes = state.Points+record.Inside, state.Nodes+record.Nodes; record.Ended {
				ended++
			}
		}
		state.Gap = max(state.Gap, gap)
	}
	waiting := slices.DeleteFunc(slices.Clone(tasks), func(task slurm.Task) bool { return !task.Waiting })
	r.display.label = fmt.Sprintf("%d of %d parts done, %d running, %d waiting", ended, r.folder.Parts, len(tasks)-len(waiting), len(waiting))
	if len(waiting) > 0 && waiting[0].Reason != "None" {
		r.display.label += " (" + waiting[0].Reason + ")"
	}
	r.display.label += "; "
	state.Points = max(state.Points, len(coarse.Solutions))
	r.display.update(state)
}
