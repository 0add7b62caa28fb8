package main

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/problems"
	"github.com/pareto-minlp/pareto/reform"
)

const maxThreads = 1024

// The words that flags choose from.
var (
	methodNames = words(pareto.MethodBranchAndBound, pareto.MethodClassic, pareto.MethodWeightedSum,
		pareto.MethodEpsilon, pareto.MethodLexicographic)
	refinementNames = words(pareto.RefineOff, pareto.RefineLocal, pareto.RefineFinal, pareto.RefineEager)
	algorithmNames  = words(pareto.AlgorithmAuto, pareto.AlgorithmLPNLP, pareto.AlgorithmNLPBB, pareto.AlgorithmOA,
		pareto.AlgorithmECP, pareto.AlgorithmGBD, pareto.AlgorithmHybrid, pareto.AlgorithmSCMINLP)
	perspectiveNames   = words(pareto.PerspectiveAuto, pareto.PerspectiveOff, pareto.PerspectiveCuts, pareto.PerspectiveAP2R, pareto.PerspectiveP2R)
	cutStrategyNames   = words(pareto.CutsTree, pareto.CutsTreeOnce, pareto.CutsRoot, pareto.CutsRootOnce)
	approximationNames = words(pareto.ApproximateOneDimensional, pareto.ApproximateTriangle, pareto.ApproximateRectangle)
)

func words[T ~string](choices ...T) []string {
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = string(choice)
	}
	return names
}

// searchFlags steer the search, for every command that solves.
func searchFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("step", "weighted-sum, epsilon: use a uniform grid with `SPACING`, such as 0.1 (default: adaptive)"),
		textFlag("refine", "bb, classic: `HOW` to improve points: off, local (default), final or eager"),
		textFlag("tolerance", "the `GAP` to prove, such as 0.001 or 0.1% (default: see pareto check)"),
		textFlag("threads", "use `N` threads (default: all cores)"),
		textFlag("perspective", "`HOW` to relax on/off terms: auto (default), off, cuts, ap2r or p2r"),
		textFlag("cut-strategy", "`WHERE` to separate tangents and perspective cuts: tree (default), tree-once, root or root-once"),
		textFlag("algorithm", "the single-objective `ALGORITHM`: "+strings.Join(algorithmNames, ", ")+" (default: auto)"),
		assumeConvexFlag(),
		switchFlag("no-structure", "use the general search also for a small knapsack with many objectives"),
		switchFlag("quiet", "print no progress"),
	}
}

// searchOptions reads searchFlags, --time-limit and --objectives.
func searchOptions(flags *values) pareto.Options {
	return pareto.Options{
		Step:         flags.step("step"),
		Refine:       pareto.Refine(flags.choice("refine", refinementNames)),
		Algorithm:    pareto.Algorithm(flags.choice("algorithm", algorithmNames)),
		CutStrategy:  pareto.CutStrategy(flags.choice("cut-strategy", cutStrategyNames)),
		AssumeConvex: flags.context.Bool("assume-convex"),
		NoStructure:  flags.context.Bool("no-structure"),
		Tolerance:    flags.fraction("tolerance"),
		TimeLimit:    flags.duration("time-limit"),
		Threads:      flags.count("threads", maxThreads),
		Objectives:   flags.names("objectives"),
		Perspective:  pareto.Perspective(flags.choice("perspective", perspectiveNames)),
	}
}

// fitOptions fails where pareto.Solve would, and translates "--tolerance 0",
// which in Options would ask for the default.
func fitOptions(c *cli.Context, instance *problems.Instance, options *pareto.Options) error {
	structure, err := pareto.Inspect(instance.Model, *options)
	switch {
	case err != nil:
		return explain(instance, *options, err)
	case !c.IsSet("tolerance") || options.Tolerance > 0 || structure.Tolerance == 0:
		return nil
	case len(structure.Objectives) == 1 || options.Vertices:
		options.Tolerance = tolerance.Tie // Finitely many points are exact up to ties.
		return nil
	}
	return errors.New("--tolerance 0: a front with continuous objectives has infinitely many points; " +
		"give a positive gap, such as 0.0001")
}

// explain restates the solver's refusal of an instance with options. It names
// the instance's files only if the default options are refused too.
func explain(instance *problems.Instance, options pareto.Options, refusal error) error {
	plain := pareto.Options{Objectives: options.Objectives, Approximate: options.Approximate, Breakpoints: options.Breakpoints}
	plain.AssumeConvex = options.AssumeConvex && options.Approximate == ""
	if _, err := pareto.Inspect(instance.Model, plain); err != nil {
		return instance.Explain(err)
	}
	return refusal
}

func assumeConvexFlag() cli.Flag {
	return switchFlag("assume-convex", "take local optima for global ones in a nonconvex model: often quicker, but proves no gap")
}

// assumes reports whether a run with the options rests on assumed convexity. With
// nothing to relax it does not, and what is written about the run must not say so.
func assumes(instance *problems.Instance, options pareto.Options) bool {
	if !options.AssumeConvex {
		return false
	}
	structure, err := pareto.Inspect(instance.Model, options)
	return err != nil || relaxed(structure) // Solve reports the error.
}

// relaxed reports whether the proof of a gap needs envelopes of nonconvex terms.
func relaxed(s pareto.Structure) bool {
	return s.Nonconvex != nil && s.Nonconvex.Products+s.Nonconvex.Functions > 0
}

// noPointsNote explains an approximation that has finished without a point.
const noPointsNote = "the approximation has no point that the model accepts, which proves nothing about the model; " +
	"try more --breakpoints, or solve without --approximate"

func approximationFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("approximate", "make the model piecewise linear by `METHOD`: "+strings.Join(approximationNames, ", ")),
		textFlag("breakpoints", fmt.Sprintf("approximate with `N` breakpoints a variable, or NxM for two arguments (default: %d)", reform.DefaultBreakpoints)),
	}
}

// approximation reads approximationFlags.
func (v *values) approximation() (method pareto.Approximation, breakpoints [2]int) {
	method = pareto.Approximation(v.choice("approximate", approximationNames))
	if method == "" {
		v.refuse("breakpoints", "needs --approximate with one of "+strings.Join(approximationNames, ", "))
	}
	for k, text := range strings.SplitN(strings.ToLower(v.context.String("breakpoints")), "x", len(breakpoints)) {
		n, err := strconv.Atoi(text)
		if breakpoints[k] = n; err != nil || n < 2 || n > reform.MostBreakpoints {
			v.refuse("breakpoints", fmt.Sprintf("want a whole number from 2 to %d, or two as in 9x4", reform.MostBreakpoints))
		}
	}
	return method, breakpoints
}

func whereFlag(verb string) cli.Flag {
	return &cli.StringSliceFlag{Name: "where", Usage: verb + " only within a `LIMIT` on an objective, such as 'cost<=1500'"}
}

// limitParts splits a limit at its last relation, since a name may hold one too.
var limitParts = regexp.MustCompile(`^(.*[^<>=\s])\s*([<>=≤≥]+)\s*([^<>=≤≥]*)$`)

// readLimits reads every --where.
func readLimits(c *cli.Context) (limits []pareto.Limit, err error) {
	for _, text := range c.StringSlice("where") {
		parts := limitParts.FindStringSubmatch(strings.TrimSpace(text))
		if parts == nil {
			return nil, fmt.Errorf("--where %s: want 'NAME<=NUMBER' or 'NAME>=NUMBER', in quotes so that the shell leaves < and > alone", text)
		}
		name, relation := parts[1], parts[2]
		value, isNumber := input.ParseNumber(parts[3])
		switch {
		case !slices.Contains([]string{"<=", ">=", "≤", "≥"}, relation):
			return nil, fmt.Errorf("--where %s: the relation must be <= or >=, since a limit includes its value", text)
		case strings.Contains(name, "<=") || strings.Contains(name, ">="):
			return nil, fmt.Errorf("--where %s: give each limit a --where of its own", text)
		case !isNumber:
			return nil, fmt.Errorf("--where %s: want a number such as 1500 or 2.1e7 after %s", text, relation)
		}
		limits = append(limits, pareto.Limit{Objective: name, AtLeast: relation == ">=" || relation == "≥", Value: value})
	}
	return limits, nil
}
