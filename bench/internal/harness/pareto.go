package harness

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/reading/results"
	"github.com/pareto-minlp/pareto/internal/reporting"
)

const (
	// A solve is repeated so often, unless its runs have taken repeatFor already.
	mostRuns  = 3
	repeatFor = 2 * time.Second
	// These exit statuses of pareto solve still leave a summary.
	exitNoFront, exitStopped = 3, 4
)

// Pareto is a pareto binary with a folder for its files.
type Pareto struct{ binary, folder string }

// NewPareto returns the binary at a path or, if that is empty, one built from the checkout.
func NewPareto(ctx context.Context, path, folder string) (Pareto, error) {
	if path == "" {
		path = filepath.Join(folder, "pareto.exe") // Windows needs the extension, and the others do not mind.
		if _, err := Execute(ctx, "", "go", "build", "-o", path, "github.com/pareto-minlp/pareto/cmd/pareto"); err != nil {
			return Pareto{}, fmt.Errorf("%w; run this inside the repository, or name a binary with -pareto", err)
		}
	}
	path, err := exec.LookPath(path)
	return Pareto{path, folder}, err
}

// Write runs a command line of pareto example or pareto generate in a new
// folder. It returns the files that pareto solve takes, without their tables.
func (p Pareto) Write(ctx context.Context, line string) ([]string, error) {
	folder, err := os.MkdirTemp(p.folder, "instance")
	if err != nil {
		return nil, err
	}
	if _, err := Execute(ctx, "", p.binary, append(strings.Fields(line), "--dir", folder)...); err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(folder)
	var files []string
	for _, entry := range slices.Backward(entries) { // .mod before .dat
		if filepath.Ext(entry.Name()) != ".csv" {
			files = append(files, filepath.Join(folder, entry.Name()))
		}
	}
	return files, err
}

// Run is one run of pareto solve: its summary, its front and its peak memory.
type Run struct {
	Status pareto.Status
	// Gap is nil if nothing is proven.
	Gap        *float64
	Tolerance  float64
	Nodes      int64
	Seconds    float64
	Objectives []struct{ Scale float64 }
	Front      [][]float64 `json:"-"`
	Memory     int64       `json:"-"`
}

// Stopped reports whether the run ended before it had proven what was asked.
func (r Run) Stopped() bool {
	return r.Status != pareto.Complete && r.Status != pareto.Infeasible && r.Status != pareto.Unbounded
}

// Time prints the solving time, and why the run ended if it is not complete.
func (r Run) Time() string {
	switch {
	case r.Status == pareto.Complete:
		return Number(r.Seconds)
	case !r.Stopped():
		return fmt.Sprintf("%s (%s)", Number(r.Seconds), r.Status)
	case r.Gap == nil:
		return fmt.Sprintf("> %s (%s)", Number(r.Seconds), r.Status)
	}
	return fmt.Sprintf("> %s (%s, gap %s)", Number(r.Seconds), r.Status, reporting.Percentage(*r.Gap))
}

// Effort is the columns that all tables of runs have.
type Effort struct {
	Seconds string `csv:"seconds"`
	Memory  string `csv:"MB"`
	Nodes   string `csv:"nodes"`
}

// Effort prints what the run took.
func (r Run) Effort() Effort { return Effort{r.Time(), Megabytes(r.Memory), Count(r.Nodes)} }

// Solve runs pareto solve with the arguments. Quick runs are repeated, and the
// one with the median time is returned.
func (p Pareto) Solve(ctx context.Context, threads int, limit time.Duration, args ...string) (Run, error) {
	var runs []Run
	for start := time.Now(); len(runs) < mostRuns && time.Since(start) < repeatFor; {
		run, err := p.SolveOnce(ctx, threads, limit, args...)
		if err != nil {
			return run, err
		}
		runs = append(runs, run)
	}
	slices.SortFunc(runs, func(a, b Run) int { return cmp.Compare(a.Seconds, b.Seconds) })
	return runs[len(runs)/2], nil
}

// SolveOnce is Solve without the repeats.
func (p Pareto) SolveOnce(ctx context.Context, threads int, limit time.Duration, args ...string) (Run, error) {
	args = append([]string{"--threads", fmt.Sprint(threads), "--time-limit", limit.String()}, args...)
	summaryPath, frontPath := filepath.Join(p.folder, "summary.json"), filepath.Join(p.folder, "front.csv")
	process, err := Execute(ctx, "", p.binary,
		append([]string{"solve", "--quiet", "--summary", summaryPath, "--out", frontPath}, args...)...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && (exit.ExitCode() == exitNoFront || exit.ExitCode() == exitStopped) {
		err = ctx.Err()
	}
	if err != nil {
		return Run{}, err
	}
	summary, err := os.ReadFile(summaryPath)
	if err != nil {
		return Run{}, err
	}
	front, err := results.ReadFront(frontPath)
	if err != nil {
		return Run{}, err
	}
	run := Run{Front: front.Points, Memory: process.Memory}
	err = json.Unmarshal(summary, &run)
	return run, err
}
