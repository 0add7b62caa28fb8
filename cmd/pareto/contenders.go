package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reporting/compare"
)

// defaultContenders puts the slowest last, so that Ctrl-C loses least.
const defaultContenders = "bb,epsilon,weighted-sum,lexicographic,classic"

// readContenders reads --methods. The step and the refinement among the shared
// options go to the entries that take one and have none of their own.
func readContenders(flags *values, shared pareto.Options) []pareto.Options {
	entries := flags.names("methods")
	if entries == nil {
		entries = splitNames(defaultContenders)
	}
	var contenders []pareto.Options
	var stepUsed, refineUsed bool
	for _, entry := range entries {
		next, err := parseContender(entry, shared)
		switch {
		case err != nil:
			flags.refuse("methods", err.Error())
		case slices.ContainsFunc(contenders, func(c pareto.Options) bool { return compare.Name(c) == compare.Name(next) }):
			flags.refuse("methods", compare.Name(next)+" is chosen twice")
		case !strings.Contains(entry, ":"):
			stepUsed, refineUsed = stepUsed || next.Step > 0, refineUsed || next.Refine != ""
		}
		contenders = append(contenders, next)
	}
	if !stepUsed {
		flags.refuse("step", "applies to none of the methods; it is for weighted-sum and epsilon without a step of their own")
	}
	if !refineUsed {
		flags.refuse("refine", "applies to none of the methods; it is for bb and classic without a refinement of their own")
	}
	return contenders
}

// parseContender reads METHOD or METHOD:OPTION.
func parseContender(entry string, shared pareto.Options) (pareto.Options, error) {
	method, option, hasOption := strings.Cut(entry, ":")
	c := shared
	c.Method, c.Step, c.Refine = pareto.Method(method), 0, ""
	switch c.Method {
	case pareto.MethodBranchAndBound, pareto.MethodClassic:
		if hasOption && !slices.Contains(refinementNames, option) {
			return c, fmt.Errorf("after %s: want a refinement: %s", method, strings.Join(refinementNames, ", "))
		}
		c.Refine = cmp.Or(pareto.Refine(option), shared.Refine)
	case pareto.MethodWeightedSum, pareto.MethodEpsilon:
		step, ok := parseStep(option)
		if hasOption && !ok {
			return c, fmt.Errorf("after %s: %s", method, wantStep)
		}
		c.Step = cmp.Or(step, shared.Step)
	case pareto.MethodLexicographic:
		if hasOption {
			return c, fmt.Errorf("%s takes no option", method)
		}
	default:
		return c, fmt.Errorf("unknown method %q; %s", method, input.Suggest(method, methodNames))
	}
	return c, nil
}
