// Study repeats the experiments of Cacchiani and D'Ambrosio (2014) on the hydro
// example, and writes docs/study.md with its figures. Run it from the root of
// the repository:
//
//	go run ./bench/study
//
// measure.go runs the methods, and page.tmpl is the text around the results.
package main

import (
	"context"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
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
