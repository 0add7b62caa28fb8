package main

import (
	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/problems"
)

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
