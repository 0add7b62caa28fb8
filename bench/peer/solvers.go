package main

import (
	"fmt"
	"regexp"
)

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
