package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

const (
	// The files through which a solver is told its settings and answers.
	settingsFile, solutionFile = "settings.txt", "solution.txt"
	// A solver is killed if it overruns its time limit by this much.
	patience = time.Minute
)

// request asks for the minimum of a model's only objective, to within either gap.
type request struct {
	model                    *program.Program
	absoluteGap, relativeGap float64
	limit                    time.Duration
}

// outcome is how a solve ended.
type outcome int

const (
	solved outcome = iota
	infeasible
	outOfTime
)

// answer is the result of one solve. x is the solution if it is solved.
type answer struct {
	outcome outcome
	x       []float64
	effort
}

type solveFunc func(context.Context, request) (answer, error)

// solver describes the command line and the output of a single-objective solver.
type solver struct {
	name, version string
	// nonlinear says that it reads .nl files, and special that it reads
	// semi-continuous variables and ordered sets from LP files.
	nonlinear, special bool
	// versionArgs make it print its version.
	versionArgs []string
	// command returns its arguments and the text of the settingsFile.
	command func(modelFile string, r request) (args []string, settings string)
	// outcomes tell how it ended, from its log followed by its solutionFile. The first match counts.
	outcomes [outOfTime + 1]*regexp.Regexp
	// seconds and nodes find those figures in its log.
	seconds, nodes *regexp.Regexp
}

var (
	versionPattern = regexp.MustCompile(`\d+\.\d+\.\d+`)
	// valuePattern finds a variable's number and value in the solutionFile of any of the solvers.
	valuePattern = regexp.MustCompile(`(?m)(?:^|\s)x(\d+)[ \t]+(\S+)`)
)

// installed returns the solvers on PATH whose names match.
func installed(ctx context.Context, names *regexp.Regexp) (found []solver) {
	for _, s := range solvers {
		if _, err := exec.LookPath(s.name); err == nil && names.MatchString(s.name) {
			banner, _ := harness.Execute(ctx, "", s.name, s.versionArgs...) // A broken solver shows in its first solve.
			if s.version = versionPattern.FindString(banner.Output); strings.Contains(banner.Output, "Ipopt") {
				s.version += " with Ipopt"
			} else if s.nonlinear {
				s.version += " without Ipopt"
			}
			found = append(found, s)
		}
	}
	return found
}

// takes reports whether the solver can be given a model.
func (s solver) takes(p *program.Program) bool {
	special := len(p.Semicontinuous())+len(p.OrderedSets()) > 0
	if !anyBody(p, isNonlinear) {
		return s.special || !special
	}
	return s.nonlinear && !special && !anyBody(p, hasMaximum)
}

func anyBody(p *program.Program, is func(*expr.Node) bool) bool {
	return slices.ContainsFunc(p.Constraints(), func(c program.Constraint) bool { return is(c.Body) }) ||
		slices.ContainsFunc(p.Objectives(), func(o program.Objective) bool { return is(o.Body) })
}

// hasMaximum reports whether n has a max or a min, which SCIP does not read.
func hasMaximum(n *expr.Node) (found bool) {
	n.Walk(func(n *expr.Node) { found = found || n.Op == expr.OpMax })
	return found
}

// in returns the solver as a function that keeps its files in a folder.
func (s solver) in(folder string) solveFunc {
	return func(ctx context.Context, r request) (answer, error) {
		modelFile := "model.lp"
		if anyBody(r.model, isNonlinear) {
			modelFile = "model.nl"
		}
		args, settings := s.command(modelFile, r)
		solutionPath := filepath.Join(folder, solutionFile)
		if err := errors.Join(
			save(filepath.Join(folder, modelFile), r.model),
			os.WriteFile(filepath.Join(folder, settingsFile), []byte(settings), 0o600),
			os.RemoveAll(solutionPath),
		); err != nil {
			return answer{}, err
		}
		ctx, cancel := context.WithTimeout(ctx, r.limit+patience)
		defer cancel()
		process, err := harness.Execute(ctx, folder, s.name, args...)
		if err != nil {
			return answer{}, err
		}
		solution, err := os.ReadFile(solutionPath)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return answer{}, err
		}
		return s.read(process, string(solution), len(r.model.Variables()))
	}
}

// read interprets what the solver has printed and written.
func (s solver) read(process harness.Process, solution string, variables int) (answer, error) {
	all := process.Output + "\n" + solution
	found := slices.IndexFunc(s.outcomes[:], func(pattern *regexp.Regexp) bool { return pattern.MatchString(all) })
	seconds, timed := figure(s.seconds, process.Output)
	if found < 0 || !timed {
		return answer{}, fmt.Errorf("it ended without an optimum, a proof of infeasibility or a time: %s", process.LastLine())
	}
	nodes, _ := figure(s.nodes, process.Output) // A linear program has none.
	a := answer{outcome: outcome(found), effort: effort{seconds, nodes, 1, process.Memory}}
	if a.outcome != solved {
		return a, nil
	}
	if solution == "" {
		return a, errors.New("it wrote no solution")
	}
	a.x = make([]float64, variables) // Zeros are not listed.
	primal, _, _ := strings.Cut(solution, "# Dual solution")
	for _, match := range valuePattern.FindAllStringSubmatch(primal, -1) {
		j, err := strconv.Atoi(match[1])
		if err == nil && j < variables {
			a.x[j], err = strconv.ParseFloat(match[2], 64)
		}
		if err != nil || j >= variables {
			return a, fmt.Errorf("its solution has the entry %q", strings.TrimSpace(match[0]))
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

// solvers are the peers. Each runs on one thread and reports wall-clock time, as pareto does.
var solvers = []solver{scip, highs, cbc}

var scip = solver{
	name: "scip", nonlinear: true, special: true,
	versionArgs: []string{"--version"},
	command: func(modelFile string, r request) ([]string, string) {
		return []string{"-s", settingsFile, "-c", "read " + modelFile + " optimize write solution " + solutionFile + " quit"},
			fmt.Sprintf("limits/absgap = %g\nlimits/gap = %g\nlimits/time = %g\n", r.absoluteGap, r.relativeGap, r.limit.Seconds())
	},
	outcomes: [...]*regexp.Regexp{
		solved:     regexp.MustCompile(`SCIP Status.*\[(optimal solution found|gap limit reached)\]`),
		infeasible: regexp.MustCompile(`SCIP Status.*\[infeasible\]`),
		outOfTime:  regexp.MustCompile(`SCIP Status.*\[time limit reached\]`),
	},
	seconds: regexp.MustCompile(`Solving Time \(sec\) *: (\S+)`),
	nodes:   regexp.MustCompile(`Solving Nodes *: (?:\d+ \(total of )?(\d+)`),
}

var highs = solver{
	name:        "highs",
	versionArgs: []string{"--version"},
	command: func(modelFile string, r request) ([]string, string) {
		return []string{"--model_file", modelFile, "--options_file", settingsFile, "--solution_file", solutionFile},
			fmt.Sprintf("mip_abs_gap = %g\nmip_rel_gap = %g\ntime_limit = %g\nthreads = 1\n", r.absoluteGap, r.relativeGap, r.limit.Seconds())
	},
	outcomes: [...]*regexp.Regexp{
		solved:     regexp.MustCompile(`Model status\s+Optimal`),
		infeasible: regexp.MustCompile(`Model status\s+Infeasible`),
		outOfTime:  regexp.MustCompile(`Model status\s+Time limit reached`),
	},
	seconds: regexp.MustCompile(`(?m)^ *(?:Timing|HiGHS run time *:) +(\S+)`),
	nodes:   regexp.MustCompile(`(?m)^ *Nodes +(\d+)`),
}

var cbc = solver{
	name:        "cbc",
	versionArgs: []string{"-quit"},
	command: func(modelFile string, r request) ([]string, string) {
		return []string{
			modelFile, "-allowableGap", fmt.Sprint(r.absoluteGap), "-ratioGap", fmt.Sprint(r.relativeGap),
			"-timeMode", "elapsed", "-seconds", fmt.Sprint(r.limit.Seconds()), "-solve", "-solution", solutionFile,
		}, ""
	},
	outcomes: [...]*regexp.Regexp{
		solved:     regexp.MustCompile(`(?m)^Optimal.* - objective value`),
		infeasible: regexp.MustCompile(`(?m)^(Infeasible|Integer infeasible) - objective value`),
		outOfTime:  regexp.MustCompile(`(?m)^Stopped on (time|iterations)`),
	},
	// The first match is the search's own line. A solve that needs no search has only the total.
	seconds: regexp.MustCompile(`\(Wallclock seconds\): +(\S+)`),
	nodes:   regexp.MustCompile(`Enumerated nodes: +(\d+)`),
}
