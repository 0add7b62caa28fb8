// Study repeats the experiments of Cacchiani and D'Ambrosio (2014) on the hydro
// example, and writes docs/study.md with its figures. Run it from the root of
// the repository:
//
//	go run ./bench/study
//
// page.tmpl is the text around the results.
package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"text/template"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/compare"
	"github.com/pareto-minlp/pareto/internal/running/destination"
	"github.com/pareto-minlp/pareto/output"
	"github.com/pareto-minlp/pareto/problems"
)

// longestHorizon is the number of hours of the largest published instance.
const longestHorizon = 7

func main() {
	harness.Main(func(ctx context.Context, _ string) error { return run(ctx, "docs", longestHorizon) })
}

// run measures the horizons from one hour to so many, and writes the page into folder.
func run(ctx context.Context, folder string, hours int) error {
	s, err := measure(ctx, hours)
	if err != nil {
		return err
	}
	return s.write(folder)
}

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

//go:embed page.tmpl
var pageText string

// write writes the page into folder, and its figures into the images folder there.
func (s study) write(folder string) error {
	page := template.Must(template.New("page").Funcs(template.FuncMap{
		"percent": reporting.Percentage,
		"ratio":   func(a, b int64) float64 { return float64(a) / float64(b) },
	}).Parse(pageText))
	h := s.Horizons[weightedHours-1]
	return errors.Join(
		writeFile(filepath.Join(folder, "study.md"), func(w io.Writer) error { return page.Execute(w, s) }),
		writeFile(filepath.Join(folder, "images", "study-refinement.png"), overlay(h.Own, h.Off, h.Eager)),
		writeFile(filepath.Join(folder, "images", "study-weighted-sums.png"), overlay(h.Own, s.Weighted[0], h.Eager)),
	)
}

func writeFile(path string, fill func(io.Writer) error) error {
	file, err := destination.Check(path)
	if err != nil {
		return err
	}
	return file.Write(fill)
}

func overlay(runs ...scoredRun) func(io.Writer) error {
	var series []output.Series
	for _, run := range runs {
		series = append(series, output.Series{Name: run.Name, Front: run.Front()})
	}
	return func(w io.Writer) error { return output.WritePlot(w, "png", series...) }
}

// Last returns the longest horizon.
func (s study) Last() horizon { return s.Horizons[len(s.Horizons)-1] }

// Growth returns the factor by which the last hour multiplies the classic tree.
func (s study) Growth() float64 {
	return float64(s.Last().Off.Tree.Nodes) / float64(s.Horizons[len(s.Horizons)-2].Off.Tree.Nodes)
}

// TopQuarter returns the share of the points in the highest quarter of their range of revenue.
func (r scoredRun) TopQuarter() float64 {
	const revenue = 0
	points := r.Front().Values
	low, high := reporting.Range(points, revenue)
	count := 0
	for _, point := range points {
		if point[revenue] >= high-(high-low)/4 {
			count++
		}
	}
	return float64(count) / float64(len(points))
}
