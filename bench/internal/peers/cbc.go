package peers

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/internal/program"
)

var (
	cbcOutcomes = map[Outcome]*regexp.Regexp{
		Solved:     regexp.MustCompile(`^Optimal`),
		Infeasible: regexp.MustCompile(`^(Infeasible|Integer infeasible)`),
		OutOfTime:  regexp.MustCompile(`^Stopped on (time|iterations)`),
	}
	// The first match is the search's own line. A solve that needs no search has only the total.
	cbcSeconds = regexp.MustCompile(`\(Wallclock seconds\): +(\S+)`)
	cbcNodes   = regexp.MustCompile(`Enumerated nodes: +(\d+)`)
	cbcValue   = regexp.MustCompile(`\sx(\d+)[ \t]+(\S+)`)
)

func findCBC(ctx context.Context) (path, version string, err error) {
	if path, err = exec.LookPath("cbc"); err != nil {
		return "", "", errors.New("it is not on PATH")
	}
	banner, err := harness.Execute(ctx, "", path, "-quit")
	return path, regexp.MustCompile(`\d+\.\d+\.\d+`).FindString(banner.Output), err
}

// cbc solves each request in a process of its own.
func cbc(path, folder string, p *program.Program) SolveFunc {
	modelPath, solutionPath := filepath.Join(folder, "model.lp"), filepath.Join(folder, "solution.txt")
	return func(ctx context.Context, r Request) (Answer, error) {
		if err := errors.Join(harness.Save(modelPath, r.Subproblem(p)), os.WriteFile(solutionPath, nil, 0o600)); err != nil {
			return Answer{}, err
		}
		ctx, cancel := context.WithTimeout(ctx, r.Limit+patience)
		defer cancel()
		process, err := harness.Execute(ctx, folder, path, modelPath,
			"-allowableGap", fmt.Sprint(r.AbsoluteGap), "-ratioGap", fmt.Sprint(r.RelativeGap),
			"-timeMode", "elapsed", "-seconds", fmt.Sprint(r.Limit.Seconds()), "-solve", "-solution", solutionPath)
		if err != nil {
			return Answer{}, err
		}
		solution, err := os.ReadFile(solutionPath)
		if err != nil {
			return Answer{}, err
		}
		return readCBC(process, string(solution), len(p.Variables()))
	}
}

// readCBC interprets what CBC has printed and written.
func readCBC(process harness.Process, solution string, variables int) (Answer, error) {
	seconds, timed := figure(cbcSeconds, process.Output)
	nodes, _ := figure(cbcNodes, process.Output) // A linear program has none.
	a := Answer{Bound: math.Inf(-1), Effort: Effort{seconds, nodes, 1, process.Memory}}
	for outcome, pattern := range cbcOutcomes {
		if pattern.MatchString(solution) {
			a.Outcome = outcome
		}
	}
	if a.Outcome == "" || !timed {
		return Answer{}, fmt.Errorf("it ended without an optimum, a proof of infeasibility or a time: %s", process.LastLine())
	}
	if a.Outcome != Solved {
		return a, nil
	}
	a.X = make([]float64, variables) // Zeros are not listed.
	for _, match := range cbcValue.FindAllStringSubmatch(solution, -1) {
		j, err := strconv.Atoi(match[1])
		if err == nil && j < variables {
			a.X[j], err = strconv.ParseFloat(match[2], 64)
		}
		if err != nil || j >= variables {
			return Answer{}, fmt.Errorf("its solution has the entry %q", strings.TrimSpace(match[0]))
		}
	}
	return a, nil
}

// figure returns the number that the pattern's group captures in its first match.
func figure(pattern *regexp.Regexp, log string) (float64, bool) {
	match := pattern.FindStringSubmatch(log)
	if match == nil {
		return 0, false
	}
	value, err := strconv.ParseFloat(match[1], 64)
	return value, err == nil
}
