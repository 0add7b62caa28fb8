package main

import (
	"cmp"
	"math"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/engine/piecewise"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/output"
)

// summaryOf returns the summary of a run with the options.
func summaryOf(options pareto.Options, result *pareto.Result) output.Summary {
	s := output.Summary{
		Method:        string(options.Method),
		Status:        string(result.Status),
		Tolerance:     result.Tolerance,
		Points:        len(result.Points),
		Subproblems:   result.Subproblems,
		Nodes:         result.Nodes,
		HandOvers:     result.HandOvers,
		Tree:          (*output.Tree)(result.Tree),
		Seconds:       reporting.Seconds(result.Elapsed),
		Conflict:      result.Conflict,
		AssumedConvex: options.AssumeConvex,
	}
	if options.Approximate != "" {
		x := cmp.Or(options.Breakpoints[0], piecewise.DefaultBreakpoints)
		s.Approximation = &output.Approximation{Method: string(options.Approximate), Breakpoints: [2]int{x, cmp.Or(options.Breakpoints[1], x)}}
	}
	if gap := max(result.Gap, 0); gap < math.Inf(1) {
		s.Gap = &gap
	}
	for _, o := range result.Objectives {
		s.Objectives = append(s.Objectives, output.Objective{
			Name: o.Name, Sense: string(reporting.SenseOf(o.Maximize)), Unit: o.Unit, Scale: o.Scale, Unbounded: o.Unbounded,
		})
	}
	for _, limit := range options.Where {
		s.Where = append(s.Where, limit.String())
	}
	return s
}
