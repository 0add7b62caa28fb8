package main

import (
	"context"
	"fmt"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/reporting/compare"
	"github.com/pareto-minlp/pareto/problems"
)

// The published comparison with weighted sums has this horizon and this step.
const (
	weightedHours = 3
	weightedStep  = 0.001
)

// study holds all that the page reports.
type study struct {
	Machine  string
	Horizons []horizon
	// Weighted compares weighted sums with classic and bb.
	Weighted []scoredRun
}

// horizon holds the runs on the first hours of the plant.
type horizon struct {
	Hours                  int
	Off, Final, Eager, Own scoredRun
}

// scoredRun is a run with its indicators among the runs it is compared with.
type scoredRun struct {
	compare.Run
	front.Score
}

func measure(ctx context.Context, longest int) (study, error) {
	s := study{Machine: harness.Machine()}
	for hours := 1; hours <= longest; hours++ {
		instance, err := problems.Example("hydro", problems.Options{Periods: hours})
		if err != nil {
			return s, err
		}
		runs, err := solveAll(ctx, instance, classic(pareto.RefineOff), classic(pareto.RefineFinal), classic(pareto.RefineEager),
			pareto.Options{Method: pareto.MethodBranchAndBound})
		if err != nil {
			return s, err
		}
		scored := score(ctx, runs...)
		h := horizon{Hours: hours, Off: scored[0], Final: scored[1], Eager: scored[2], Own: scored[3]}
		if s.Horizons = append(s.Horizons, h); hours == weightedHours {
			sums, err := solveAll(ctx, instance, pareto.Options{Method: pareto.MethodWeightedSum, Step: weightedStep})
			if err != nil {
				return s, err
			}
			s.Weighted = score(ctx, sums[0], h.Eager.Run, h.Own.Run)
		}
	}
	return s, nil
}

func classic(refine pareto.Refine) pareto.Options {
	return pareto.Options{Method: pareto.MethodClassic, Refine: refine}
}

// solveAll runs each method to its end, on one thread so that its counts repeat.
func solveAll(ctx context.Context, instance *problems.Instance, methods ...pareto.Options) ([]compare.Run, error) {
	var runs []compare.Run
	for _, options := range methods {
		options.Threads = 1
		result, err := pareto.Solve(ctx, instance.Model, options)
		if err != nil {
			return nil, err
		}
		if result.Status != pareto.Complete && result.Status != pareto.Heuristic {
			return nil, fmt.Errorf("%s ended with the status %s", compare.Name(options), result.Status)
		}
		runs = append(runs, compare.Run{Name: compare.Name(options), Result: result})
	}
	return runs, nil
}

func score(ctx context.Context, runs ...compare.Run) (scored []scoredRun) {
	for i, s := range compare.Runs(ctx, runs).Metrics.Scores {
		scored = append(scored, scoredRun{runs[i], s})
	}
	return scored
}
