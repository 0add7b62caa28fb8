package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

// instance is a model to measure.
type instance struct {
	name string
	// write returns the model's file, and its data file if it has one.
	write func(context.Context, bench) ([]string, error)
	// objectives selects among the model's, as --objectives does.
	objectives string
	// quick says that -quick includes it.
	quick bool
}

var builtIn = []instance{
	{name: "hydro-day", write: written("example hydro-day")},
	{name: "hydro-week", write: written("example hydro"), quick: true},
	{name: "hydro-week-4-units", write: written("generate hydro --units 4 --seed 1")},
	{name: "hydro-month", write: written("generate hydro --periods 720 --seed 1")},
	{name: "hydro-year", write: written("generate hydro --periods 8760 --seed 1")},
	{name: "valley-3-day", write: written("generate hydro --reservoirs 3 --periods 24 --seed 1")},
	{name: "valley-5-week", write: written("generate hydro --reservoirs 5 --seed 1")},
	{name: "linear-river-15-week", write: built(river, 15, 168)},
	{name: "knapsack-50", write: written("example knapsack"), quick: true},
	{name: "knapsack-200", write: written("generate knapsack --items 200 --seed 1")},
	{name: "knapsack-mixed-30", write: written("generate knapsack --items 30 --shape mixed --seed 1")},
	{name: "thermal-4x8", write: written("example thermal"), quick: true},
	{name: "sensors-100", write: written("generate sensors --sensors 100 --seed 1"), quick: true},
	{name: "network-20", write: written("generate network --nodes 20 --seed 1")},
	{name: "facility-8x15", write: written("example facility")},
	{name: "portfolio-30", write: written("generate portfolio --assets 30 --seed 1"), quick: true},
	{name: "single-thermal-10x24", write: written("generate thermal --units 10 --seed 1"), objectives: "cost"},
	{name: "single-knapsack-60x5", write: written("generate knapsack --items 60 --limits 5 --seed 1"), objectives: "profit1"},
	{name: "single-cover-300x600", write: built(setCover, 300, 600)},
	{name: "single-assignment-8x50", write: built(assignment, 8, 50), quick: true},
	{name: "single-lots-8x12", write: built(lotSizing, 8, 12)},
}

// instances returns the files that were named, or else the built-in instances.
func (s *settings) instances() ([]instance, error) {
	var all []instance
	for rest := s.files; len(rest) > 0; {
		if _, err := os.Stat(rest[0]); err != nil {
			return nil, fmt.Errorf("%w; flags go before the files", err)
		}
		files := rest[:1]
		if len(rest) > 1 && filepath.Ext(rest[0]) == ".mod" && filepath.Ext(rest[1]) == ".dat" {
			files = rest[:2]
		}
		rest = rest[len(files):]
		all = append(all, instance{
			name: filepath.Base(files[len(files)-1]), objectives: s.objectives, quick: true,
			write: func(context.Context, bench) ([]string, error) { return files, nil },
		})
	}
	if len(all) == 0 {
		if s.objectives != "" {
			return nil, fmt.Errorf("-objectives %s needs a file to apply to", s.objectives)
		}
		all = slices.Clone(builtIn)
	}
	all = slices.DeleteFunc(all, func(in instance) bool { return s.quick && !in.quick || !s.only.MatchString(in.name) })
	if len(all) == 0 {
		return nil, fmt.Errorf("no instance matches -only %s", &s.only)
	}
	return all, nil
}

// written is the instance that a command line of pareto writes.
func written(line string) func(context.Context, bench) ([]string, error) {
	return func(ctx context.Context, b bench) ([]string, error) { return b.pareto.Write(ctx, line) }
}

// built is one of the problems of models.go, with its two sizes.
func built(build func(int, int) *model.Model, m, n int) func(context.Context, bench) ([]string, error) {
	return func(_ context.Context, b bench) ([]string, error) {
		path := filepath.Join(b.folder, "instance.lp")
		return []string{path}, harness.Save(path, (*program.Program)(build(m, n)))
	}
}
