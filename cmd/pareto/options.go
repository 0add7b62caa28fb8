package main

import (
	"errors"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/problems"
)

const maxThreads = 1024

func methodNames() []string {
	return words(pareto.MethodBranchAndBound, pareto.MethodClassic, pareto.MethodWeightedSum,
		pareto.MethodEpsilon, pareto.MethodLexicographic)
}

func refinementNames() []string {
	return words(pareto.RefineOff, pareto.RefineLocal, pareto.RefineFinal, pareto.RefineEager)
}

func algorithmNames() []string {
	return words(pareto.AlgorithmAuto, pareto.AlgorithmLPNLP, pareto.AlgorithmNLPBB, pareto.AlgorithmOA,
		pareto.AlgorithmECP, pareto.AlgorithmGBD, pareto.AlgorithmHybrid)
}

func perspectiveNames() []string {
	return words(pareto.PerspectiveAuto, pareto.PerspectiveOff, pareto.PerspectiveCuts, pareto.PerspectiveAP2R, pareto.PerspectiveP2R)
}

func cutStrategyNames() []string {
	return words(pareto.CutsTree, pareto.CutsTreeOnce, pareto.CutsRoot, pareto.CutsRootOnce)
}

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
		&cli.StringFlag{Name: "step", Usage: "weighted-sum, epsilon: use a uniform grid with `SPACING`, such as 0.1 (default: adaptive)"},
		&cli.StringFlag{Name: "refine", Usage: "bb, classic: `HOW` to improve points: off, local (default), final or eager"},
		&cli.StringFlag{Name: "tolerance", Usage: "the `GAP` to prove, such as 0.001 or 0.1% (default: see pareto check)"},
		&cli.StringFlag{Name: "threads", Usage: "use `N` threads (default: all cores)"},
		&cli.StringFlag{Name: "perspective", Usage: "`HOW` to relax on/off terms: auto (default), off, cuts, ap2r or p2r"},
		&cli.StringFlag{Name: "cut-strategy", Usage: "`WHERE` to separate tangents and perspective cuts: tree (default), tree-once, root or root-once"},
		&cli.StringFlag{Name: "algorithm", Usage: "the single-objective `ALGORITHM`: " + strings.Join(algorithmNames(), ", ") + " (default: auto)"},
		assumeConvexFlag(),
		&cli.BoolFlag{Name: "no-structure", Usage: "use the general search also for a small knapsack with many objectives", DisableDefaultText: true},
		&cli.BoolFlag{Name: "quiet", Usage: "print no progress", DisableDefaultText: true},
	}
}

// searchOptions reads searchFlags, --time-limit and --objectives.
func searchOptions(flags *values) pareto.Options {
	return pareto.Options{
		Step:         flags.step("step"),
		Refine:       pareto.Refine(flags.choice("refine", refinementNames()...)),
		Algorithm:    pareto.Algorithm(flags.choice("algorithm", algorithmNames()...)),
		CutStrategy:  pareto.CutStrategy(flags.choice("cut-strategy", cutStrategyNames()...)),
		AssumeConvex: flags.context.Bool("assume-convex"),
		NoStructure:  flags.context.Bool("no-structure"),
		Tolerance:    flags.fraction("tolerance"),
		TimeLimit:    flags.duration("time-limit"),
		Threads:      flags.count("threads", maxThreads),
		Objectives:   flags.names("objectives"),
		Perspective:  pareto.Perspective(flags.choice("perspective", perspectiveNames()...)),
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
	case len(structure.Objectives) == 1:
		options.Tolerance = tolerance.Tie // One continuous objective is exact up to ties.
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
	return &cli.BoolFlag{
		Name:               "assume-convex",
		Usage:              "take local optima for global ones in a nonconvex model: needs no bounds, proves no gap",
		DisableDefaultText: true,
	}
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
