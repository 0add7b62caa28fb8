package promise

import (
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/problems"
)

func benchmarkExample(b *testing.B, name string) {
	instance, err := problems.Example(name, problems.Options{})
	if err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	var result *pareto.Result
	for b.Loop() {
		if result = solve(b, instance.Model, pareto.Options{}); result.Status != pareto.Complete {
			b.Fatalf("status %s", result.Status)
		}
	}
	b.ReportMetric(float64(len(result.Points)), "points")
	b.ReportMetric(float64(result.Nodes), "nodes")
}

func BenchmarkHydroWeek(b *testing.B)       { benchmarkExample(b, "hydro") }
func BenchmarkHydroDay(b *testing.B)        { benchmarkExample(b, "hydro-day") }
func BenchmarkKnapsack(b *testing.B)        { benchmarkExample(b, "knapsack") }
func BenchmarkConcaveKnapsack(b *testing.B) { benchmarkExample(b, "knapsack-concave") }
