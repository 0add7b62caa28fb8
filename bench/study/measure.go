package main

import (
	"context"
	"fmt"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/output"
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
	Size                   pareto.Structure
	Off, Final, Eager, Own scoredRun
}

// scoredRun is a run with its indicators among the runs it is compared with.
type scoredRun struct {
	output.Run
	front.Score
}

func measure(ctx context.Context, longest int) (study, error) {
	s := study{Machine: harness.Machine()}
	for hours := 1; hours <= longest; hours++ {
		instance, err := problems.Example("hydro", problems.Options{Periods: hours})
		if err != nil {
			return s, err
		}
		size, err := pareto.Inspect(instance.Model, pareto.Options{})
		if err != nil {
			return s, err
		}
		methods := []method{classic(pareto.RefineOff), classic(pareto.RefineFinal), classic(pareto.RefineEager), {name: "bb"}}
		runs, err := solveAll(ctx, instance, methods...)
		if err != nil {
			return s, err
		}
		scored := score(ctx, runs...)
		h := horizon{Hours: hours, Size: size, Off: scored[0], Final: scored[1], Eager: scored[2], Own: scored[3]}
		if s.Horizons = append(s.Horizons, h); hours == weightedHours {
			sums, err := solveAll(ctx, instance, method{
				fmt.Sprint("weighted-sum:", weightedStep), pareto.Options{Method: pareto.MethodWeightedSum, Step: weightedStep},
			})
			if err != nil {
				return s, err
			}
			s.Weighted = score(ctx, sums[0], h.Eager.Run, h.Own.Run)
		}
	}
	return s, nil
}

// method holds options under the name that pareto compare gives them.
type method struct {
	name    string
	options pareto.Options
}

func classic(refine pareto.Refine) method {
	return method{"classic:" + string(refine), pareto.Options{Method: pareto.MethodClassic, Refine: refine}}
}

// solveAll runs each method to its end, on one thread so that its counts repeat.
func solveAll(ctx context.Context, instance *problems.Instance, methods ...method) ([]output.Run, error) {
	var runs []output.Run
	for _, m := range methods {
		m.options.Threads = 1
		result, err := pareto.Solve(ctx, instance.Model, m.options)
		if err != nil {
			return nil, err
		}
		if result.Status != pareto.Complete && result.Status != pareto.Heuristic {
			return nil, fmt.Errorf("%s ended with the status %s", m.name, result.Status)
		}
		runs = append(runs, output.Run{Name: m.name, Result: result})
	}
	return runs, nil
}

func score(ctx context.Context, runs ...output.Run) (scored []scoredRun) {
	for i, s := range output.Compare(ctx, runs).Metrics.Scores {
		scored = append(scored, scoredRun{runs[i], s})
	}
	return scored
}
