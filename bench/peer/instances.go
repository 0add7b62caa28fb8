package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/problems"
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

// built is one of the linear problems below, with its two sizes.
func built(build func(int, int) *model.Model, m, n int) func(context.Context, bench) ([]string, error) {
	return func(_ context.Context, b bench) ([]string, error) {
		path := filepath.Join(b.folder, "instance.lp")
		return []string{path}, save(path, (*program.Program)(build(m, n)))
	}
}

// save writes a model as pareto convert does.
func save(path string, p *program.Program) error {
	if err := p.Err(); err != nil {
		return err
	}
	target, err := format.TargetOf(path)
	if err != nil {
		return err
	}
	contents, err := target.Contents(p)
	if err != nil {
		return err
	}
	for i, path := range target.Paths() {
		if err := os.WriteFile(path, contents[i], 0o600); err != nil {
			return err
		}
	}
	return nil
}

// load reads a model as pareto solve does.
func load(files []string, objectives string) (*program.Program, error) {
	var options problems.Options
	if len(files) > 1 {
		options.Data = files[1]
	}
	in, err := problems.Load(files[0], options)
	if err != nil {
		return nil, err
	}
	return (*program.Program)(in.Model).Select(strings.FieldsFunc(objectives, func(r rune) bool { return r == ',' }))
}

// The rest of this file builds classic linear problems of one objective, on which
// the peers have been tuned for decades.

// dice draws the whole numbers of an instance, the same ones for the same sizes.
type dice struct{ *rand.Rand }

func newDice(m, n int) dice { return dice{rand.New(rand.NewPCG(uint64(m), uint64(n)))} }

func (d dice) roll(least, most int) float64 { return float64(least + d.IntN(most-least+1)) }

// setCover chooses the cheapest sets that cover all elements. Each element is in 5% of the sets.
func setCover(elements, sets int) *model.Model {
	m, d := model.New(), newDice(elements, sets)
	chosen, costs := make([]model.Expr, sets), make([]float64, sets)
	for j := range sets {
		chosen[j], costs[j] = m.Binary(fmt.Sprintf("chosen[%d]", j)), d.roll(1, 100)
	}
	for i := range elements {
		var covering []model.Expr
		for _, j := range d.Perm(sets)[:max(sets/20, 2)] {
			covering = append(covering, chosen[j])
		}
		m.Require(fmt.Sprintf("covered[%d]", i), model.Sum(covering...).AtLeast(model.Const(1)))
	}
	m.Minimize("cost", model.Dot(costs, chosen))
	return m
}

// assignment gives each job to one machine. The machines have 80% of the
// capacity that a random assignment would need.
func assignment(machines, jobs int) *model.Model {
	m, d := model.New(), newDice(machines, jobs)
	var costs []model.Expr
	places := make([][]model.Expr, jobs)
	for i := range machines {
		var load []model.Expr
		total := 0.0
		for j := range jobs {
			placed, size := m.Binary(fmt.Sprintf("placed[%d,%d]", i, j)), d.roll(5, 25)
			places[j], load, total = append(places[j], placed), append(load, placed.Times(size)), total+size
			costs = append(costs, placed.Times(d.roll(10, 50)))
		}
		m.Require(fmt.Sprintf("capacity[%d]", i), model.Sum(load...).AtMost(model.Const(math.Floor(0.8*total/float64(machines)))))
	}
	for j := range jobs {
		m.Require(fmt.Sprintf("once[%d]", j), model.Sum(places[j]...).Equals(model.Const(1)))
	}
	m.Minimize("cost", model.Sum(costs...))
	return m
}

// lotSizing plans the production of items that share a capacity, at the least
// cost of setups and stock. The plain formulation has a weak relaxation.
func lotSizing(items, periods int) *model.Model {
	const leastDemand, mostDemand = 20, 100
	m, d := model.New(), newDice(items, periods)
	capacity := float64(mostDemand * items)
	var costs []model.Expr
	production := make([][]model.Expr, periods)
	for i := range items {
		before, setupCost, stockCost := model.Const(0), d.roll(200, 800), d.roll(1, 4)
		for t := range periods {
			index := fmt.Sprintf("[%d,%d]", i, t)
			made, stock, setup := m.Continuous("made"+index, 0, capacity), m.Continuous("stock"+index, 0, math.Inf(1)), m.Binary("setup"+index)
			m.Require("balance"+index, before.Plus(made).Minus(stock).Equals(model.Const(d.roll(leastDemand, mostDemand))))
			m.Require("ready"+index, made.AtMost(setup.Times(capacity)))
			costs = append(costs, setup.Times(setupCost), stock.Times(stockCost))
			production[t], before = append(production[t], made), stock
		}
	}
	for t := range periods {
		m.Require(fmt.Sprintf("capacity[%d]", t), model.Sum(production[t]...).AtMost(model.Const(capacity)))
	}
	m.Minimize("cost", model.Sum(costs...))
	return m
}
