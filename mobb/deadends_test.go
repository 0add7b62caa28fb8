package mobb_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/pareto-minlp/pareto/mobb"
	"github.com/pareto-minlp/pareto/model"
)

// fullMachine returns jobs that just fill one machine, a few of them with a set start, and their least weighted start.
func fullMachine(r *rand.Rand) (m *model.Model, least float64) {
	const jobs = 7
	m = model.New()
	var lengths, weights, set []float64
	horizon := 0.0
	for range jobs {
		lengths, weights, set = append(lengths, float64(3+r.IntN(12))), append(weights, r.Float64()), append(set, horizon)
		horizon += lengths[len(lengths)-1]
	}
	isSet := func(j int) bool { return j == jobs/2 }
	var starts []model.Expr
	for j := range jobs {
		if starts = append(starts, m.Continuous(fmt.Sprint("start", j), 0, horizon-lengths[j])); isSet(j) {
			m.Require("set", starts[j].Equals(model.Const(set[j])))
		}
		for i := range j {
			first := m.Binary(fmt.Sprint("first", i, "_", j))
			m.Require("before", starts[i].Plus(first.Times(horizon)).AtMost(starts[j].Plus(model.Const(horizon-lengths[i]))))
			m.Require("after", starts[j].Plus(model.Const(lengths[j])).AtMost(starts[i].Plus(first.Times(horizon))))
		}
	}
	m.Minimize("waiting", model.Dot(weights, starts))
	least = math.Inf(1)
	for _, order := range combin.Permutations(jobs, jobs) {
		at, sum := 0.0, 0.0
		for _, j := range order {
			if isSet(j) && at != set[j] {
				sum = math.Inf(1)
			}
			at, sum = at+lengths[j], sum+weights[j]*at
		}
		least = min(least, sum)
	}
	return m, least
}

// The windows get a turn at any node, so they reach local optima and take detours.
func TestDeadEndsAndDetoursLeaveTheOptimumIntact(t *testing.T) {
	var failFirsts int64
	for seed := range uint64(4) {
		m, least := fullMachine(rand.New(rand.NewPCG(seed, 0)))
		solver, statistics := withEagerWindows(t, m, 1+int(seed%2), 10)
		result, err := mobb.Solve(t.Context(), solver, mobb.Settings{Tolerance: 1e-6})
		if err != nil || len(result.Points) != 1 || math.Abs(result.Points[0].Objectives[0]-least) > 1e-5*least {
			t.Fatalf("seed %d: got %+v, want %g: %v", seed, result, least, err)
		}
		for _, counter := range statistics.Called() {
			if counter.Name == "fail first" {
				failFirsts += counter.Successes.Load()
			}
		}
	}
	if failFirsts == 0 {
		t.Error("no split was chosen for its dead ends")
	}
}
